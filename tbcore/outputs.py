"""Formulas and tables as notebook outputs, each with a plain-text form that tests can compare."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise
from numbers import Complex, Integral
from typing import Any

import sympy as sp

from tbmath.algebra.stability import stability_word
from tbmath.equilibria.points import equilibria
from tbmath.formulas.characters import keyboard
from tbmath.model import Model
from tbmath.notation import SUPERSCRIPTS, latex, number

SCROLL = "overflow-x:auto;overflow-y:hidden;max-width:100%"
POWER = re.compile(r"(?P<digits>-?[\d.,]+%?)( ?\* ?10\^[{(]?(?P<power>-?\d+)[})]?)?")
CELL = "text-align:left;padding:.25em .6em"


@dataclass(frozen=True, repr=False)
class Output:
    """Something to show in a notebook."""

    plain: str
    mime: str
    rich: str

    def __repr__(self) -> str:
        return self.plain

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return {"text/plain": self.plain, self.mime: self.rich}


def show(named: Mapping[Any, Any] | None = None, /, **more: Any) -> Output:
    """Formulas one below the other, each after its name: a symbol, or LaTeX of your own.

    A list is a chain of equal things, such as a formula and its value.
    """
    rows, formulas = {}, {**(named or {}), **more}
    # In a system of equations, as in `equations`, rates come before compartments.
    is_system = len(formulas) > 1 and all(re.fullmatch(r"\w+'", str(x)) for x in formulas)
    states = [sp.Symbol(str(name)[:-1]) for name in formulas] if is_system else []
    for name, value in formulas.items():
        chain = (latex(each, states) for each in (value if isinstance(value, list) else [value]))
        rows[name if isinstance(name, str) else latex(name)] = " = ".join(chain)
    return _aligned(rows)


def equations(model: Model) -> Output:
    """The model's equations, then the definitions that they use."""
    return _aligned(equation_rows(model))


def equation_rows(model: Model) -> dict[str, str]:
    """The two sides of each of `equations`, in LaTeX."""
    rows = {f"{{{latex(state)}}}'": rate for state, rate in model.equations.items()}
    used = set().union(*(rate.free_symbols for rate in model.equations.values()))
    for name in [*model.definitions] * len(model.definitions):
        if name in used:
            rows[latex(name)] = model.definitions[name]
            used |= model.definitions[name].free_symbols
    return {name: latex(value, model.states) for name, value in rows.items()}


def table(header: Sequence[Any], rows: Iterable[Sequence[Any]], digits: int = 6) -> Output:
    """A table in which SymPy objects are typeset, numbers rounded, and text stays text."""
    cells = [[_cell(each, digits) for each in row] for row in (header, *rows)]

    def line(row: list[tuple[str, str]], tag: str) -> str:
        tagged = ((tag if plain else "td", rich) for plain, rich in row)  # no empty heading
        return "<tr>" + "".join(f'<{x} style="{CELL}">{rich}</{x}>' for x, rich in tagged) + "</tr>"

    body = "".join(line(row, "td") for row in cells[1:])
    head = line(cells[0], "th")
    html = scrolling(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
    return Output("\n".join(" | ".join(x for x, _ in row) for row in cells), "text/html", html)


def parameter_table(model: Model) -> Output:
    """Each parameter with its meaning, its value as printed, and its source if those differ."""
    columns = parameter_columns(model)
    return table(["", *columns], zip(model.parameters, *columns.values(), strict=True))


def parameter_columns(model: Model) -> dict[str, list[str]]:
    """Those columns of `parameter_table` that hold something."""
    rows = model.parameters.values()
    sources = [row.source for row in rows]
    columns = {
        "meaning": [row.meaning for row in rows],
        "value": [
            f"{legible(row.number.text) if row.number else ''} {row.unit}".strip() for row in rows
        ],
        "source": sources if len(set(sources)) > 1 else [],
    }
    return {name: cells for name, cells in columns.items() if any(cells)}


def equilibrium_table(model: Model) -> Output:
    """Every non-negative equilibrium as a column, with its stability."""
    points = equilibria(model)
    rows = [[x, *(point.state.get(x, "") for point in points)] for x in model.states]
    rows.append(["", *(stability_word(point.stable) for point in points)])
    return table(["", *("trivial" if point.trivial else point.kind for point in points)], rows)


def legible(typed: str) -> str:
    """A number with the digits that were typed, but without the markup of its power of ten."""
    found = re.search(r"[\\$^{]", typed) and POWER.fullmatch(keyboard(typed))
    if not found:
        return typed
    return found["digits"] + (
        f" × 10{found['power'].translate(SUPERSCRIPTS)}" if found["power"] else ""
    )


def scrolling(html: str) -> str:
    """A box that scrolls sideways if it must, and that the keyboard can reach."""
    return f'<div tabindex="0" style="{SCROLL}">{html}</div>'


def text_html(text: str) -> str:
    """Text that neither the browser nor MathJax will interpret."""
    safe = escape(text).replace("$", "<span>$</span>").replace("\\", "<span>\\</span>")
    return f'<span class="mathjax_ignore tex2jax_ignore">{safe}</span>'


def math_html(tex: str) -> str:
    """Inline maths at display size. Each term of a sum is set apart, so that a line can break."""
    depth, cuts = 0, [0]
    for token in re.finditer(r"{|}|\\left\b|\\right\b|\\begin|\\end| [-+=] ", tex):
        depth += (token[0] in ("{", r"\left", r"\begin")) - (token[0] in ("}", r"\right", r"\end"))
        if depth == 0 and token[0][0] == " ":
            cuts.append(token.start())
    return "<wbr>".join(
        rf'<span class="math">\(\displaystyle {"{}" * bool(a)}{escape(tex[a:b])}\)</span>'
        for a, b in pairwise([*cuts, len(tex)])
    )


def _aligned(rows: Mapping[str, str]) -> Output:
    lines = r" \\[4pt] ".join(f"{name} &= {value}" for name, value in rows.items())
    plain = "\n".join(f"{name} = {value}" for name, value in rows.items())
    return Output(plain, "text/latex", rf"$$\begin{{aligned}} {lines} \end{{aligned}}$$")


def _cell(value: Any, digits: int) -> tuple[str, str]:
    if isinstance(value, sp.Basic | sp.MatrixBase) and not getattr(value, "is_number", False):
        return str(value), math_html(latex(value))
    if isinstance(value, Complex | sp.Expr) and not isinstance(value, bool):
        text = f"{int(value):,}" if isinstance(value, Integral) else number(value, digits)
        return text, f'<span style="white-space:nowrap">{text}</span>'
    return str(value), text_html(str(value))
