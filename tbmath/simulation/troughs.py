"""Notice a compartment that falls below the solver's tolerance and still matters.

Down there a value has no right digits, so the solver would bring an infection back too soon, or
never. The lost compartments are too small to be anything but linear, so their growth rate is the
largest real part of an eigenvalue of their block of the Jacobian.
"""

import numpy as np

from ..algebra.evaluation import Array
from ..errors import SimulationError
from ..model import Model
from .numerical_model import constants, numerical_model
from .rules import FELT_SHARE, LOST_FACTOR, RETURN_FACTOR, RETURNS, STILL_FELT, Mask, smallest_start


def fallen_below(states: Array, level: Array) -> Mask:
    """Mark where a compartment is below a level that it has been above. A row is a step."""
    above = np.abs(states) > level
    return np.logical_or.accumulate(above) & ~above


def refuse_lost_digits(model: Model, t: Array, states: Array, floors: Array) -> None:
    """Raise if a compartment is needed after it has fallen near its absolute tolerance."""
    level = LOST_FACTOR * floors
    lost = fallen_below(states, level)
    rows = np.flatnonzero(lost[:-1].any(axis=1))
    if not rows.size:
        return
    numerical, p = numerical_model(model), constants(model)[:-1]
    spans, middles = t[rows + 1] - t[rows], (t[rows + 1] + t[rows]) / 2
    was, now = lost[rows], lost[rows + 1]
    slopes = [numerical.slopes_at([*states[k].T, t[k]], [*p, middles]) for k in (rows, rows + 1)]

    # By a difference, since a ratio's slope overflows down there. Uneven nudges move any ratio.
    nudged = states[rows] + was * floors * np.sqrt(np.arange(len(floors)) + np.pi)
    flows = [
        numerical.rates_on_arrays([*y.T, t[rows]], [*p, middles]) for y in (states[rows], nudged)
    ]
    moved = np.abs(flows[1] - flows[0]).max(axis=1) * spans
    felt = was & (moved[:, None] > np.maximum(FELT_SHARE * smallest_start(states[0]), level))
    # A compartment that others fill again owes nothing to its lost digits.
    emptied = np.where(was, 0.0, states[rows + 1])
    fed = numerical.rates_on_arrays([*emptied.T, t[rows + 1]], [*p, middles]) != 0
    rates = (_growth_rates(slopes[0], was) + _growth_rates(slopes[1], was)) / 2
    unfed = (rates > 0) & ~(fed & was).any(axis=1)
    grown = _totals_while(was, rates * spans) > np.log(RETURN_FACTOR)
    returns = (was & ~now & unfed[:, None]) | (grown & now)

    for faults, cause in (felt, STILL_FELT), (returns, RETURNS):
        if faults.any():
            column = np.argwhere(faults)[0, 1]
            name, since = model.states[column], t[lost[:, column].argmax()]
            raise SimulationError(
                f"{name} falls below {level[column]:.0e} near t = {since:.6g} {cause}"
            )


def _growth_rates(slopes: Array, lost: Mask) -> Array:
    rates = np.empty(len(lost))
    for chosen in np.unique(lost, axis=0):
        rows = (lost == chosen).all(axis=1)
        rates[rows] = np.linalg.eigvals(slopes[np.ix_(rows, chosen, chosen)]).real.max(axis=1)
    return rates


def _totals_while(lost: Mask, amounts: Array) -> Array:
    """Sum the amounts for each compartment, starting again whenever it is not lost."""
    totals, running = np.zeros(lost.shape), np.zeros(lost.shape[1])
    for row, amount in enumerate(amounts):
        totals[row] = running = (running + amount) * lost[row]
    return totals
