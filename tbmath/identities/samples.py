"""A sample is a number of many digits for each symbol. One can refute a formula."""

import sympy as sp

Sample = dict[sp.Symbol, sp.Expr]

DIGITS = 80


def value_of(expression: sp.Expr, sample: Sample) -> sp.Expr:
    """An expression or matrix in numbers of many digits."""
    return expression.xreplace(sample).evalf(DIGITS)


def is_same(left: sp.Expr, right: sp.Expr) -> bool | None:
    """Whether two numbers of many digits are one; None if either is undefined."""
    if not (left.is_finite and right.is_finite):
        return None
    return bool(abs(left - right) <= 1e-35 * (abs(left) + abs(right)) + 1e-55)


def differ(left: sp.Expr, right: sp.Expr, sample: Sample) -> bool:
    """Whether they have different values at the sample."""
    return is_same(value_of(left, sample), value_of(right, sample)) is False
