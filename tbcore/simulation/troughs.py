"""Notice an infection that sinks below the solver's tolerance and ought to come back.

Down there a value has no right digits, so the solver would bring it back too soon, or never.
"""

import numpy as np
from numpy.typing import NDArray

from ..analysis.algebra import array_function
from ..errors import SimulationError
from ..model import Model, time_symbol

MARGIN = 1e3  # within this factor of the tolerance, a value is lost
RETURN = 1e10  # and by this factor above it, back


def sunk(visited: NDArray[np.float64], level: float) -> NDArray[np.bool_]:
    """Where a compartment is below a level that it has been above. A row is a time and a state."""
    above = np.abs(visited[:, 1:]) > level
    return np.logical_or.accumulate(above) & ~above


def refuse_lost_returns(model: Model, visited: NDArray[np.float64], floor: float) -> None:
    """Raise if that happens in a run whose absolute tolerance is `floor`."""
    visited = visited[np.isfinite(visited).all(axis=1)]
    t, sizes = visited[:, 0], np.abs(visited[:, 1:])
    lost, large = sunk(visited, MARGIN * floor), sizes > RETURN * floor
    if not lost.any():
        return
    returned = (np.logical_or.accumulate(lost & (sizes > 0)) & large).any()
    if returned or _growth(model, visited, lost) > np.log(RETURN):
        row, column = np.argwhere(lost)[0]
        raise SimulationError(
            f"{model.states[column]} falls below {floor:.0e} near t = {t[row]:.6g} and then "
            "grows again, which cannot be followed; choose an earlier end"
        )


def _growth(model: Model, visited: NDArray[np.float64], lost: NDArray[np.bool_]) -> float:
    """The logarithm of the most that the lost compartments would grow, by their linearisation."""
    jacobian = array_function(model.evaluate(model.jacobian), [time_symbol(model), *model.states])
    rows = np.flatnonzero(lost.any(axis=1))
    blocks = (np.nan_to_num(jacobian(visited[k])[np.ix_(lost[k], lost[k])]) for k in rows)
    rates = np.array([np.linalg.eigvals(block).real.max() for block in blocks])
    return float(np.cumsum(np.diff(visited[rows, 0]) * (rates[1:] + rates[:-1]) / 2).max(initial=0))
