"""Formulas as a paper lays them out: unevaluated trees, set in LaTeX without moving a term.

In such a tree a - b is Add(a, Mul(-1, b)) and a/b is Mul(a, Pow(b, -1)).
"""

from collections.abc import Iterable
from functools import partial

import sympy as sp

from tbmath.notation import as_decimal, latex

FUNCTIONS = {"log": r"\ln", "Min": r"\min", "Max": r"\max", "Heaviside": r"\operatorname{step}"}
OPERATIONS = (sp.Add, sp.Mul, sp.Pow, sp.exp, sp.log, sp.sin, sp.cos, sp.Min, sp.Max, sp.Heaviside)

# These multiply and add without reordering.
product = partial(sp.Mul, evaluate=False)
total = partial(sp.Add, evaluate=False)


class Marked(sp.Function):
    """A part that is drawn in a box, since it differs."""


def over(denominator: sp.Expr) -> sp.Expr:
    """Return 1/denominator, unevaluated."""
    return sp.Pow(denominator, -1, evaluate=False)


def negated(tree: sp.Expr) -> sp.Expr:
    """Flip the sign of a tree, and leave it otherwise as it stands."""
    if tree.is_Number:
        return -tree
    return product(*tree.args[1:]) if tree.is_Mul and tree.args[0] == -1 else product(-1, tree)


def divides(factor: sp.Expr) -> bool:
    """Whether a factor is a denominator."""
    return bool(factor.is_Pow and factor.exp == -1)


def can_lay_out(formula: sp.Basic) -> bool:
    """Whether it holds only what a paper file could: no piecewise function, no implicit root."""
    if formula.is_Matrix:
        return all(map(can_lay_out, formula))
    if isinstance(formula, OPERATIONS):
        return all(map(can_lay_out, formula.args))
    return bool(formula.is_Symbol or (formula.is_Atom and formula.is_finite))


def evaluated(tree: sp.Expr) -> sp.Expr:
    """Turn a tree into an ordinary SymPy expression, with its decimals exact."""
    if tree.is_Float:
        return as_decimal(tree, 15)
    return tree.func(*map(evaluated, tree.args)) if tree.args else tree


def arranged(expression: sp.Expr, like: sp.Expr) -> sp.Expr:
    """Turn an expression into a tree whose parts come in the order that they have in `like`."""
    parts = [(evaluated(each), each) for each in sp.preorder_traversal(like)]
    sums = {value: tree for value, tree in reversed(parts) if tree.is_Add}
    places = {value: k for k, (value, _) in reversed(list(enumerate(parts)))}

    def place(part: sp.Expr) -> tuple[int, str]:
        first = min((places.get(x, len(parts)) for x in part.free_symbols), default=-1)
        return (-1 if part.is_number else places.get(part, first)), str(part)

    def rank(term: sp.Expr) -> tuple:
        return term.has(sp.I), term.could_extract_minus_sign(), place(term)

    def arrange(part: sp.Expr) -> sp.Expr:
        if part in sums:
            return sums[part]
        if part.is_Add:
            return total(*map(arrange, sorted(part.args, key=rank)))
        top, bottom = sp.fraction(part)
        if bottom != 1:
            return product(arrange(top), over(arrange(bottom)))
        if part.is_Mul:
            return product(*map(arrange, sorted(part.args, key=place)))
        return part.func(*map(arrange, part.args), evaluate=False) if part.args else part

    return arrange(expression)


def tree_latex(tree: sp.Basic) -> str:
    """Write a tree, or a matrix of them, in LaTeX."""
    if tree.is_Matrix and len(tree) == 1:
        return tree_latex(tree[0])
    if tree.is_Matrix:
        rows = r" \\[3pt] ".join(" & ".join(map(tree_latex, row)) for row in tree.tolist())
        return _bracketed(rf"\begin{{matrix}}{rows}\end{{matrix}}")
    if tree.is_Add:
        return tree_latex(tree.args[0]) + "".join(map(_further_term, tree.args[1:]))
    if tree.is_Mul or divides(tree):
        return _product(tree)
    if tree.is_Pow and tree.exp == sp.S.Half:
        return rf"\sqrt{{{tree_latex(tree.base)}}}"
    if tree.is_Pow:
        base = tree_latex(tree.base)
        is_plain = not tree.base.args and not any(sign in base for sign in ("^", "-", r"\frac"))
        return f"{base if is_plain else _bracketed(base)}^{{{tree_latex(tree.exp)}}}"
    if isinstance(tree, Marked):
        return rf"\boxed{{{tree_latex(tree.args[0])}}}"
    if tree.is_Float:  # with all its digits
        mantissa, _, power = f"{float(tree):.15g}".partition("e")
        return rf"{mantissa} \times 10^{{{int(power)}}}" if power else mantissa
    if not tree.args:
        return latex(tree)
    name = type(tree).__name__
    arguments = tree.args[:1] if name == "Heaviside" else tree.args
    command = FUNCTIONS.get(name, rf"\operatorname{{{name}}}")
    return command + _bracketed(", ".join(map(tree_latex, arguments)))


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


def _is_negative(factor: sp.Expr) -> bool:
    return bool(factor.is_Number and factor < 0)


def _further_term(term: sp.Expr) -> str:
    text = tree_latex(term)
    if text.startswith(r"\boxed{-"):
        return rf" \; {text}"
    if term.is_Add:
        return f" + {_bracketed(text)}"
    return f" - {text[1:].lstrip()}" if text.startswith("-") else f" + {text}"


def _factors(tree: sp.Expr) -> list[sp.Expr]:
    """List the factors from left to right. A fraction further on stays one of its own."""
    if not tree.is_Mul:
        return [tree]
    first, *rest = tree.args
    found = _factors(first)
    for each in rest:
        inner = _factors(each)
        is_fraction = any(map(divides, inner)) and found != [-1]
        found += [each] if is_fraction or _is_negative(inner[0]) else inner
    return found


def _product(tree: sp.Expr) -> str:
    factors, sign = _factors(tree), ""
    if _is_negative(factors[0]):
        factors, sign = [-factors[0]] * (factors[0] != -1) + factors[1:], "- "
    fractions: list[tuple[list[sp.Expr], list[sp.Expr]]] = [([], [])]
    for each in factors:
        if divides(each):
            fractions[-1][1].append(each.base)
        elif fractions[-1][1]:
            fractions.append(([each], []))
        else:
            fractions[-1][0].append(each)
    return sign + _joined(
        rf"\frac{{{_run(top, alone=True)}}}{{{_run(bottom, alone=True)}}}" if bottom else _run(top)
        for top, bottom in fractions
    )


def _run(factors: list[sp.Expr], *, alone: bool = False) -> str:
    """Write factors side by side. One that is `alone` above or below a bar needs no brackets."""
    if alone and len(factors) == 1:
        return tree_latex(factors[0])
    texts = []
    for each in factors:
        text, is_sum = tree_latex(each), (each.args[0] if isinstance(each, Marked) else each).is_Add
        texts.append(_bracketed(text) if is_sum or text.startswith(("-", r"\boxed{-")) else text)
    return _joined(texts)


def _joined(texts: Iterable[str]) -> str:
    """Join factors, with a dot before a number so that it does not run into the last one."""
    first, *rest = [*texts] or ["1"]
    numeric = (x.removeprefix(r"\boxed{").removeprefix(r"\frac{")[0].isdigit() for x in rest)
    return first + "".join(r" \cdot" * dot + f" {x}" for x, dot in zip(rest, numeric, strict=True))
