"""Interval arithmetic: each result is an interval that surely holds the true value.

R. E. Moore, R. B. Kearfott and M. J. Cloud, Introduction to Interval Analysis (SIAM, 2009).
"""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import add, mul
from typing import TypeAlias

import numpy as np
import sympy as sp
from mpmath.ctx_iv import MPIntervalContext, ivmpf

from ...algebra.stability import routh_rows

DIGITS = 120
LARGEST_EXPONENT = 10**9  # beyond it, as where Newton's method diverges, exp would overflow
iv = MPIntervalContext()
iv.dps = DIGITS
# mpmath rounds + − × ÷ outwards, but a transcendental function can miss by its last digit:
# https://github.com/mpmath/mpmath/issues/1181
MARGIN = 1 + iv.mpf([-1, 1]) / 10 ** (DIGITS - 10)

Interval: TypeAlias = ivmpf
Box = dict[sp.Symbol, Interval]


class NoEnclosure(Exception):
    """The expression may be undefined there."""


def enclose(expression: sp.Expr, box: Box) -> Interval:
    if expression in box:
        return box[expression]
    if expression.is_Rational:
        return iv.mpf(expression.p) / expression.q
    if isinstance(expression, sp.CRootOf) and expression.is_real:
        width = sp.Rational(1, 10**40)
        return enclose(expression.eval_rational(width), box) + iv.mpf([-1, 1]) * enclose(width, box)
    if expression in (sp.pi, sp.E):
        return MARGIN * (iv.pi if expression == sp.pi else iv.e)
    parts = [enclose(each, box) for each in expression.args]
    if expression.is_Add or expression.is_Mul:
        return reduce(add if expression.is_Add else mul, parts)
    if expression.is_Pow:
        return _power(parts[0], parts[1], expression.exp)
    return _function(expression.func, parts)


def _power(base: Interval, exponent: Interval, exact: sp.Expr) -> Interval:
    if exact.is_Integer and (exact >= 0 or sign_of(base)):
        return base ** int(exact)
    if base.a > 0:
        return _exp(exponent * _widened(iv.log, base))
    if sign_of(base) == 0 and exponent.a > 0:
        return base
    raise NoEnclosure


def _exp(exponent: Interval) -> Interval:
    if abs(exponent).b > LARGEST_EXPONENT:
        raise NoEnclosure
    return _widened(iv.exp, exponent)


def _widened(function: Callable[[Interval], Interval], argument: Interval) -> Interval:
    """A sure enclosure of exp, log, sin or cos. At 0 they are exact, and log(1) = 0 stays so."""
    return function(argument) * (1 if sign_of(argument) == 0 else MARGIN)


def _function(kind: type[sp.Expr], parts: list[Interval]) -> Interval:
    if kind in (sp.Min, sp.Max):
        choose = min if kind is sp.Min else max
        return iv.mpf([choose(x.a for x in parts), choose(x.b for x in parts)])
    if kind in (sp.Heaviside, sp.DiracDelta) and sign_of(parts[0]):
        return iv.mpf(int(kind is sp.Heaviside and parts[0].a > 0))
    if kind is sp.log and parts[0].a > 0:
        return _widened(iv.log, parts[0])
    if kind in (sp.sin, sp.cos):
        return _widened(iv.sin if kind is sp.sin else iv.cos, parts[0])
    if kind is sp.exp:
        return _exp(parts[0])
    if kind is sp.Abs:
        return abs(parts[0])
    raise NoEnclosure


def sign_of(interval: Interval) -> int | None:
    if interval.a > 0 or interval.b < 0:
        return 1 if interval.a > 0 else -1
    return 0 if interval.a == 0 == interval.b else None


def sign_at(expression: sp.Expr, box: Box) -> int | None:
    try:
        return sign_of(enclose(expression, box))
    except NoEnclosure:
        return None


def middle(interval: Interval) -> float:
    return float(interval.mid.a)


def is_stable(matrix: sp.Matrix, box: Box) -> bool | None:
    """By Routh's table for each block; None at an eigenvalue on or very near the imaginary axis."""
    blocks = (matrix.extract(rows, rows) for rows in matrix.strongly_connected_components())
    try:
        verdicts = [_routh(_characteristic(each, box)) for each in blocks]
    except NoEnclosure:
        return None
    return False if False in verdicts else None if None in verdicts else True


def _characteristic(block: sp.Matrix, box: Box) -> list[Interval]:
    """The coefficients of the characteristic polynomial, by the method of Faddeev and LeVerrier."""
    entries = {place: enclose(entry, box) for place, entry in block.todok().items()}
    found, power = [iv.mpf(1)], np.full(block.shape, iv.mpf(0))
    for k in range(1, block.rows + 1):
        power[np.diag_indices(block.rows)] += found[-1]
        last, power = power, np.full(block.shape, iv.mpf(0))
        for (i, j), entry in entries.items():  # most are zero, so this beats a product of matrices
            power[i] += last[j] * entry
        found.append(-power.trace() / k)
    return found


def _routh(coefficients: Sequence[Interval]) -> bool | None:
    if -1 in map(sign_of, coefficients):
        return False
    for row in routh_rows(coefficients):
        if (found := sign_of(row[0])) != 1:
            return False if found == -1 else None
    return True
