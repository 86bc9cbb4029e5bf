"""A sample is a number of many digits for each symbol. One can refute a formula."""

from typing import Any

import sympy as sp

Sample = dict[sp.Symbol, sp.Expr]

DIGITS = 80


def value_of(expression: Any, sample: Sample) -> Any:
    """An expression or matrix in numbers of many digits."""
    return expression.xreplace(sample).evalf(DIGITS)
