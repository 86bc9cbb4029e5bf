"""Equilibria by Newton's method from many seeded starts, for when the algebra gives out."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from .algebra import array_function
from .real_roots import Point

STARTS = 150


def search(equations: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol], size: float) -> list[Point]:
    """Some non-negative solutions, in a population of about `size`. Others may exist."""
    from scipy.optimize import root  # slow to import, and seldom needed

    system = sp.Matrix(equations)
    column = array_function(system, unknowns)
    jacobian = array_function(system.jacobian(unknowns), unknowns)

    def rates(point: NDArray[Any]) -> NDArray[Any]:
        return column(point).ravel()

    def solves(point: NDArray[Any]) -> bool:
        turnover = np.abs(jacobian(point)) @ np.abs(point)
        if not (point.min() >= 0 and np.all(np.abs(rates(point)) <= 1e-9 * turnover)):
            return False
        # At a threshold, points a hair from the disease-free one all but solve the equations.
        live = (point > 0) & (turnover > 0)
        if not np.any(point[live] < 1e-6 * size):
            return True
        scaled = (jacobian(point) * point)[np.ix_(live, live)] / turnover[live, None]
        return bool(np.isfinite(scaled).all() and np.linalg.cond(scaled) < 1e6)

    found: list[NDArray[Any]] = []
    for start in size * 10 ** np.random.default_rng(0).uniform(-5, 0.3, (STARTS, len(unknowns))):
        with np.errstate(all="ignore"):
            # Rates per head, in logarithms, keep away from the disease-free point.
            inner = np.exp(root(lambda y: rates(np.exp(y)) / np.exp(y), np.log(start)).x)
            for guess in (start, inner):
                point = root(rates, guess, jac=jacobian, tol=1e-14).x
                point[np.abs(point) < 1e-13 * size] = 0
                known = any(np.allclose(point, other, rtol=1e-5, atol=0) for other in found)
                if not known and solves(point):
                    found.append(point)
    return [dict(zip(unknowns, map(sp.Rational, point), strict=True)) for point in found]
