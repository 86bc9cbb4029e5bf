"""Newton's method for one system of equations, from a start near its solution.

SciPy's solvers work only in floats and take no bound on the step, and importing them takes longer
than most of the checks that need this.
"""

from collections.abc import Callable

import numpy as np

from .evaluation import Array


def newton(
    linearised: Callable[[Array], tuple[Array, Array]],
    x: Array,
    tolerance: Callable[[Array], Array | float],
    tries: int = 20,
    longest_step: float = np.inf,
) -> tuple[Array, Array] | None:
    """Return the root and the last Jacobian, or None if no step falls within `tolerance(x)`.

    `linearised` gives the residuals and the Jacobian in floats, while `x` may hold numbers of many
    digits. A singular Jacobian raises LinAlgError.
    """
    for _ in range(tries):
        residuals, slopes = linearised(x)
        if not np.isfinite(step := np.linalg.solve(slopes, residuals)).all():
            return None
        x = x - np.clip(step, -longest_step, longest_step)
        if (np.abs(step) <= tolerance(x)).all():
            return x, slopes
    return None
