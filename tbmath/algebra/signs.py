"""Prove the sign of a formula whose symbols are all positive."""

from itertools import chain, product

import sympy as sp
from sympy.polys.rings import PolyElement, PolyRing

from .expressions import is_rational


def sign(expression: sp.Expr, *, strict: bool = True) -> int | None:
    """Prove the sign that an expression has whenever every symbol is positive.

    The proof is that each factor, multiplied out, has coefficients of one sign.

    Parameters
    ----------
    expression : SymPy expression
    strict : bool
        If false, 1 means "never negative" and -1 "never positive", so that (a - b)² has a sign.

    Returns
    -------
    1, -1 or 0, or None if no sign was proved.

    Examples
    --------
    >>> a, b = sp.symbols("a b")
    >>> tb.sign(a / (a + b) - 1), tb.sign(a - b)
    (-1, None)
    """
    above, below = (
        [_sign_of_factor(factor, strict) for factor in sp.Mul.make_args(side)]
        for side in sp.fraction(sp.together(expression))
    )
    if 0 in below:
        return None
    if 0 in above:
        return 0
    return None if None in above + below else (-1) ** (above + below).count(-1)


def has_no_minus(expression: sp.Expr) -> bool:
    """Tell whether it only adds, multiplies and divides symbols and numbers that are at least 0."""
    if expression.is_Add or expression.is_Mul:
        return all(map(has_no_minus, expression.args))
    if expression.is_Pow and expression.exp.is_Number:
        return has_no_minus(expression.base)
    return bool(expression.is_Symbol or (expression.is_Rational and expression >= 0))


def terms_by_sign(expression: sp.Expr) -> list[sp.Expr]:
    """Split it into the sum of its evident gains, that of its evident losses, and other terms."""
    if has_no_minus(expression) or not (expression.is_Add or expression.is_Mul):
        return [expression]
    parts = list(map(terms_by_sign, expression.args))
    found = list(chain(*parts)) if expression.is_Add else [sp.Mul(*x) for x in product(*parts)]
    gains = [x for x in found if has_no_minus(x)]
    losses = [x for x in found if x not in gains and has_no_minus(-x)]
    others = [x for x in found if x not in gains + losses]
    return [*(sp.Add(*each) for each in (gains, losses) if each), *others]


def coefficient_sign(polynomial: PolyElement) -> int | None:
    """Return the sign that all its coefficients share: 0 if there are none, None if they differ."""
    signs = {1 if each > 0 else -1 for each in polynomial.values()} or {0}
    return signs.pop() if len(signs) == 1 else None


def _in_positives(expression: sp.Expr) -> sp.Expr:
    return expression.xreplace({x: sp.Dummy(positive=True) for x in expression.free_symbols})


def _sign_of_factor(factor: sp.Expr, strict: bool) -> int | None:
    if is_rational([factor]):
        # Arithmetic in a polynomial ring is far quicker than expanding an expression.
        ring = PolyRing(sorted(factor.free_symbols, key=str), sp.QQ)
        found = coefficient_sign(ring.from_expr(factor))
    else:
        value = _in_positives(factor)
        found = (
            1 if value.is_positive else -1 if value.is_negative else 0 if value.is_zero else None
        )
    return 1 if found is None and not strict and _in_positives(factor).is_nonnegative else found
