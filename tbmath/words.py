"""Formulas and lists as they stand in a sentence."""

from collections.abc import Iterable, Mapping

import sympy as sp
from sympy.printing.str import StrPrinter

from .notation import label, number
from .subexpressions import symbols_in

LONGEST_FORMULA = 110  # characters; a longer one is described, not shown
USUAL_ORDER = "SVELIJQTRN"
STAR = "\0"  # stands for the star of S* while signs of multiplication are taken out


def text(expression: sp.Expr | int) -> str:
    """A formula in plain text: β S* I/(γ + μ). Long fractions become four digits."""
    expression = sp.S(expression)
    long = (x for x in expression.atoms(sp.Rational) if x.q > 4 or abs(x.p) >= 10**7)
    written = _TextPrinter({"order": "none"}).doprint(
        expression.xreplace({x: sp.Float(x) for x in long})
    )
    for old, new in (("**2", "²"), ("**", "^"), ("*", " "), (STAR, "*"), ("-", "−"), ("log", "ln")):
        written = written.replace(old, new)
    return written


def if_short(expression: sp.Expr | int, otherwise: str) -> str:
    """Write a formula as `text` does or, if that is too long for a sentence, `otherwise`."""
    if 2 * len(symbols_in(sp.S(expression))) > LONGEST_FORMULA + 1:  # a letter and a sign each
        return otherwise
    written = text(expression)
    return written if len(written) <= LONGEST_FORMULA else otherwise


def as_factor(expression: sp.Expr, otherwise: str = "k") -> str:
    """Write a formula as `if_short` does, in brackets where a factor needs them."""
    shown = if_short(expression, otherwise)
    return f"({shown})" if shown != otherwise and (expression.is_Add or "/" in shown) else shown


def rate_of(quantity: sp.Expr) -> str:
    """Write a rate of change: S′, or (S + I)′."""
    return f"{as_factor(quantity)}′"


def listed(items: Iterable[str | sp.Expr], word: str = "and") -> str:
    """Join words or formulas as in "a, b and c"."""
    *first, last = [each if isinstance(each, str) else text(each) for each in items]
    return f"{', '.join(first)} {word} {last}" if first else last


def coordinates(state: Mapping[sp.Symbol, float | sp.Expr]) -> str:
    return ", ".join(f"{label(x)} = {number(float(size), 4)}" for x, size in state.items())


def sentences(*parts: str | None) -> str:
    return " ".join(filter(None, parts))


class _TextPrinter(StrPrinter):
    def _print_Symbol(self, expr: sp.Symbol) -> str:
        return label(expr).replace("*", STAR)

    def _print_Float(self, expr: sp.Float) -> str:
        return number(float(expr), 4).replace("−", "-")

    def _print_Mul(self, expr: sp.Expr) -> str:
        coefficient, others = expr.as_coeff_Mul()  # whole, or −2 would be written as −1 2
        factors = sorted(others.as_ordered_factors(), key=_place)
        factors = [coefficient] * (coefficient != 1) + factors
        return str(super()._print_Mul(sp.Mul(*factors, evaluate=False)))

    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        terms = sorted(expr.as_ordered_terms(), key=_place)
        return sorted(terms, key=lambda term: term.could_extract_minus_sign())


def _place(expression: sp.Expr) -> int:
    """Numbers, then rates, then compartments."""
    names = (label(x).lstrip("(")[0] for x in expression.free_symbols)
    return max((USUAL_ORDER.find(x) for x in names), default=-2)
