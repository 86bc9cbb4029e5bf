"""Prove the sign of a formula whose symbols are all positive."""

from collections.abc import Callable

import sympy as sp
from sympy.polys.rings import PolyRing

from .expressions import is_rational


def sign(expression: sp.Expr) -> int | None:
    """1, -1 or 0 if that is the sign whenever every symbol is positive; None if not proved.

    The sign is strict, so (a - b)² has none. The proof is that each factor, multiplied out, has
    coefficients of one sign.
    """
    return _sign_of_fraction(expression, _sign_of_factor)


def weak_sign(expression: sp.Expr) -> int | None:
    """As `sign`, but 1 only says that it is never negative, and -1 that it is never positive."""

    def of_factor(factor: sp.Expr) -> int | None:
        found = _sign_of_factor(factor)
        return 1 if found is None and _in_positives(factor).is_nonnegative else found

    return _sign_of_fraction(expression, of_factor)


def _sign_of_fraction(
    expression: sp.Expr, of_factor: Callable[[sp.Expr], int | None]
) -> int | None:
    top, bottom = sp.fraction(sp.together(expression))
    above, below = (list(map(of_factor, sp.Mul.make_args(each))) for each in (top, bottom))
    if 0 in below:
        return None
    if 0 in above:
        return 0
    return None if None in above + below else (-1) ** (above + below).count(-1)


def _in_positives(expression: sp.Expr) -> sp.Expr:
    return expression.xreplace({x: sp.Dummy(positive=True) for x in expression.free_symbols})


def _sign_of_factor(factor: sp.Expr) -> int | None:
    if is_rational([factor]):
        # Arithmetic in a polynomial ring is far quicker than expanding an expression.
        ring = PolyRing(sorted(factor.free_symbols, key=str), sp.QQ)
        signs = {1 if each > 0 else -1 for each in ring.from_expr(factor).coeffs()} or {0}
        return signs.pop() if len(signs) == 1 else None
    value = _in_positives(factor)
    return 1 if value.is_positive else -1 if value.is_negative else 0 if value.is_zero else None
