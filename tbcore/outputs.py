"""Formulas and tables as notebook outputs, each with a plain-text form that tests can compare."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise
from numbers import Complex, Integral

import sympy as sp

from tbmath.algebra.stability import stability_word
from tbmath.equilibria.points import equilibria
from tbmath.formulas.characters import keyboard
from tbmath.model import Model, Name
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

    def _repr_mimebundle_(self, **_: object) -> dict[str, str]:
        return {"text/plain": self.plain, self.mime: self.rich}


def show(named: Mapping[Name, object] | None = None, /, **more: object) -> Output:
    """Typeset formulas one below the other, each after its name.

    Parameters
    ----------
    named, more
        Each name, which is a symbol or LaTeX of your own, and its formula. A list is a chain of
        equal things, such as a formula and its value.

    Returns
    -------
    A notebook output, typeset in Jupyter and plain text elsewhere.

    Examples
    --------
    >>> beta, gamma = sp.symbols("beta gamma")
    >>> tb.show(R_0=[beta / gamma, 2.5])
    R_0 = \\frac{\\beta}{\\gamma} = 2.5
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
    """Typeset the model's equations, and then the definitions that they use.

    Parameters
    ----------
    model
        The model, as from `load` or `Model.with_equations`.

    Returns
    -------
    A notebook output, typeset in Jupyter and plain text elsewhere.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> len(str(tb.equations(model)).splitlines())
    3
    """
    return _aligned(equation_rows(model))


def equation_rows(model: Model) -> dict[str, str]:
    """The two sides of each of `equations`, in LaTeX."""
    rows = {f"{{{latex(state)}}}'": rate for state, rate in model.equations.items()}
    rows |= {latex(name): model.definitions[name] for name in model.used_definitions}
    return {name: latex(value, model.states) for name, value in rows.items()}


def table(header: Sequence[object], rows: Iterable[Sequence[object]], digits: int = 6) -> Output:
    """Make a table in which SymPy objects are typeset, numbers are rounded and text stays text.

    Parameters
    ----------
    header, rows
        The cells of the heading, and those of each row.
    digits
        How many significant digits a number keeps.

    Returns
    -------
    A notebook output, typeset in Jupyter and plain text elsewhere.

    Examples
    --------
    >>> tb.table(["name", "value"], [("R0", 2 / 3)], digits=3)
    name | value
    R0 | 0.667
    """
    cells = [[_cell(each, digits) for each in row] for row in (header, *rows)]

    def line(row: list[tuple[str, str]], tag: str) -> str:
        tagged = ((tag if plain else "td", rich) for plain, rich in row)  # no empty heading
        return "<tr>" + "".join(f'<{x} style="{CELL}">{rich}</{x}>' for x, rich in tagged) + "</tr>"

    body = "".join(line(row, "td") for row in cells[1:])
    head = line(cells[0], "th")
    html = scrolling(f"<table><thead>{head}</thead><tbody>{body}</tbody></table>")
    return Output("\n".join(" | ".join(x for x, _ in row) for row in cells), "text/html", html)


def parameter_table(model: Model) -> Output:
    """Tabulate each parameter's meaning, its value as printed, and its source if those differ.

    Parameters
    ----------
    model
        The model, as from `load` or `Model.with_equations`.

    Returns
    -------
    A notebook output, typeset in Jupyter and plain text elsewhere.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> str(tb.parameter_table(model)).splitlines()[0]
    ' | meaning | value | source'
    """
    return full_parameter_table(model, str)


def full_parameter_table(
    model: Model, say: Callable[[str], str], read_as: Sequence[str] = ()
) -> Output:
    """Make `parameter_table` with its words translated by `say`, and how each value was read."""
    rows = model.parameters.values()
    values = [legible(row.number.text) if row.number else "" for row in rows]
    sources = [say(row.source) for row in rows]
    columns = {
        "meaning": [say(row.meaning) for row in rows],
        "value": [f"{x} {say(row.unit)}".strip() for x, row in zip(values, rows, strict=True)],
        "source": sources if len(set(sources)) > 1 else [],
        "read as": read_as,
    }
    columns = {say(name): cells for name, cells in columns.items() if any(cells)}
    return table(["", *columns], zip(model.parameters, *columns.values(), strict=True))


def equilibrium_table(model: Model) -> Output:
    """Tabulate every non-negative equilibrium as a column, with its stability.

    Parameters
    ----------
    model
        The model, as from `load` or `Model.with_equations`.

    Returns
    -------
    A notebook output, typeset in Jupyter and plain text elsewhere.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> str(tb.equilibrium_table(model)).splitlines()[-1]
    ' | unstable | stable'
    """
    points = equilibria(model)
    rows = [[x, *(point.state.get(x, "") for point in points)] for x in model.states]
    rows.append(["", *(stability_word(point.stable) for point in points)])
    return table(["", *("trivial" if point.trivial else point.kind for point in points)], rows)


def legible(typed: str) -> str:
    """A number with the digits that were typed, but without the markup of its power of ten."""
    found = re.search(r"[\\$^{]", typed) and POWER.fullmatch(keyboard(typed))
    if not found:
        return typed
    digits, power = found.group("digits", "power")
    return f"{digits} × 10{power.translate(SUPERSCRIPTS)}" if power else digits


def table_html(titles: Iterable[str], rows: Iterable[str]) -> str:
    """Put rows that are HTML already under a heading, for a page's style sheet to lay out."""
    head = "".join(f"<th>{each}</th>" for each in titles)
    return f"<table><thead><tr>{head}</tr></thead><tbody>{''.join(rows)}</tbody></table>"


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


def _cell(value: object, digits: int) -> tuple[str, str]:
    if isinstance(value, sp.Basic | sp.MatrixBase) and not getattr(value, "is_number", False):
        return str(value), math_html(latex(value))
    if isinstance(value, Complex | sp.Expr) and not isinstance(value, bool):
        text = f"{int(value):,}" if isinstance(value, Integral) else number(value, digits)
        return text, f'<span style="white-space:nowrap">{text}</span>'
    return str(value), text_html(str(value))
