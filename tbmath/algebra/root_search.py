"""Search for equilibria with SciPy from many seeded starts, for when exact algebra fails."""

from collections.abc import Sequence

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..tolerances import RESIDUAL, ROUNDING
from .evaluation import Array, array_function, linearisation
from .expressions import Symbols
from .real_roots import RationalPoint

STARTS = 100


def search(
    equations: Sequence[sp.Expr], unknowns: Symbols, size: float, starts: Sequence[Array] = ()
) -> list[RationalPoint]:
    """Find non-negative solutions in a population of about `size`. Others may exist."""
    from scipy.optimize import root  # slow to import, and seldom needed

    matrix = sp.ImmutableMatrix(equations)
    column, table = array_function(matrix, unknowns), linearisation(matrix, unknowns)

    def rates(point: Array) -> Array:
        return column(point).ravel()

    def jacobian(point: Array) -> Array:
        return table(point)[:, :-1]

    def sizes(logarithms: Array, live: NDArray[np.bool_]) -> Array:
        point = np.zeros(len(live))
        point[live] = np.exp(logarithms)
        return point

    def per_head(logarithms: Array, live: NDArray[np.bool_]) -> Array:
        return rates(sizes(logarithms, live))[live] / np.exp(logarithms)

    def per_head_slopes(logarithms: Array, live: NDArray[np.bool_]) -> Array:
        rows, x = table(sizes(logarithms, live))[live], np.exp(logarithms)
        return (rows[:, :-1][:, live] * x - np.diag(rows[:, -1])) / x[:, None]

    def solves(point: Array) -> bool:
        slopes = np.nan_to_num(jacobian(point), posinf=0, neginf=0)  # √I has none at I = 0
        turnover = np.abs(slopes) @ np.abs(point)
        if not (point.min() >= 0 and np.all(np.abs(rates(point)) <= RESIDUAL * turnover)):
            return False
        # At a threshold, points a hair from the disease-free one all but solve the equations.
        live = (point > 0) & (turnover > 0)
        if not np.any(point[live] < 1e-6 * size):
            return True
        scaled = (slopes * point)[np.ix_(live, live)] / turnover[live, None]
        return bool(np.isfinite(scaled).all() and np.linalg.cond(scaled) < 1e6)

    found: list[Array] = []
    random = size * 10 ** np.random.default_rng(0).uniform(-5, 0.3, (STARTS, len(unknowns)))
    for start in [*(each for each in starts if each.any()), *random]:
        with np.errstate(all="ignore"):
            # Rates per head, in logarithms, keep away from the disease-free point.
            inner = root(per_head, np.log(start[start > 0]), (start > 0,), jac=per_head_slopes).x
            for guess in start, sizes(inner, start > 0):
                point = root(rates, guess, jac=jacobian, tol=ROUNDING).x
                point[np.abs(point) < 10 * ROUNDING * size] = 0
                known = any(np.allclose(point, other, rtol=1e-5, atol=0) for other in found)
                if not known and solves(point):
                    found.append(point)
    return [dict(zip(unknowns, map(sp.Rational, point), strict=True)) for point in found]


def is_isolated(
    equations: sp.ImmutableMatrix, unknowns: Symbols, point: RationalPoint, size: float
) -> bool:
    """Tell whether the Jacobian is regular at a solution, which it cannot be on a curve of them."""
    state = np.array([point[x] for x in unknowns], dtype=float)
    slopes = linearisation(equations, unknowns)(state)[:, :-1] * np.where(state > 0, state, size)
    if not np.isfinite(slopes).all():
        return True
    rows = np.abs(slopes).max(axis=1, keepdims=True)
    return bool(rows.all() and np.linalg.cond(slopes / rows) < 1e11)
