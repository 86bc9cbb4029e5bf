"""Newton's method, from one start or from many at once.

SciPy's solvers take one start at a time, work only in floats and put no bound on the step.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..tolerances import CONVERGED
from .evaluation import Array


def newton(
    linearised: Callable[[Array], tuple[Array, Array]],
    x: Array,
    tolerance: Callable[[Array], Array | float] = lambda _: CONVERGED,
    tries: int = 20,
    longest_step: float = np.inf,
) -> tuple[Array, Array] | None:
    """Return the root and the last Jacobian, or None if no step falls within `tolerance(x)`.

    `linearised` gives the residuals and the Jacobian in floats, while `x` may hold numbers of many
    digits. If `x` has a start in each row, the results have a row for each that arrived.
    """
    roots, jacobians = [], []
    for _ in range(tries):
        residuals, slopes = linearised(x)
        step = _solved(slopes, residuals)
        if not (is_finite := np.isfinite(step).all(axis=-1)).any():
            break
        x = x - step.clip(-longest_step, longest_step)
        arrived = (np.abs(step) <= tolerance(x)).all(axis=-1)
        if x.ndim > 1:
            roots += list(x[arrived])
            jacobians += list(slopes[arrived])
            x = x[is_finite & ~arrived]
        elif arrived:
            return x, slopes
    return (np.array(roots), np.array(jacobians)) if roots else None


def _solved(matrices: Array, vectors: Array) -> Array:
    """Solve one linear system or a stack of them, giving NaN for each that is singular."""
    with suppress(np.linalg.LinAlgError):
        return np.asarray(np.linalg.solve(matrices, vectors[..., None]))[..., 0]
    return np.array(list(map(_solved, matrices, vectors))) if vectors.ndim > 1 else vectors * np.nan
