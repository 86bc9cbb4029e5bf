"""The outcome of a run in words, from the total of its infected compartments.

words.js applies the same rule in the browser. A sentence claims no more than the run shows.
"""

import numpy as np

from tbmath.algebra.evaluation import Array
from tbmath.simulation.trajectory import Trajectory

LATE_SHARE = 0.25  # the part of the run that is looked at
# The total has levelled off if it then moves by SMALL_SHARE of itself and of all its movement, or
# by FLAT_SHARE of itself. It is nearly gone at SMALL_SHARE of its peak.
SMALL_SHARE, FLAT_SHARE = 0.01, 1e-6
SETTLING_SHARE = 0.1  # of itself: it has almost levelled off, and its curve looks flat
KEPT_PACE = 0.8  # of its late rate of decay, at the end; a slower fall may stop above zero
WAVES = 2.5  # it comes in waves if it crosses its late range so many times

SENTENCES = {
    "absent": "Nobody is infected.",
    "persists": "The infection persists.",
    "dies": "The infection dies out.",
    "ebbs": "The infection has nearly gone.",
    "settles": "The infection has almost levelled off.",
    "returns": "Cases are few at the end, but rising again.",
    "waves": "The infection comes in waves.",
    "rises": "Cases are still rising at the end.",
    "falls": "Cases are still falling at the end.",
}


def outcome(run: Trajectory, R0: float) -> str:
    """Word how the run ends. The infection dies out only if R0 < 1; it is NaN for none."""
    if not run.model.infected:
        return ""
    cases = np.sum([run[x] for x in run.model.infected], axis=0)
    is_late = run.t >= (1 - LATE_SHARE) * run.t[-1]
    late = cases[is_late]
    peak, last, change = cases.max(), cases[-1], np.ptp(late)
    if peak == 0:
        return SENTENCES["absent"]
    if last > 0 and change <= max(SMALL_SHARE * min(last, np.ptp(cases)), FLAT_SHARE * last):
        return SENTENCES["persists"]
    gone = last <= SMALL_SHARE * peak and (last < late[0] or last == 0)
    if gone and R0 < 1 and _keeps_falling(run.t[is_late], late):
        return SENTENCES["dies"]
    if not gone and change <= min(SMALL_SHARE * np.ptp(cases), SETTLING_SHARE * last):
        return SENTENCES["settles"]
    if np.abs(np.diff(late)).sum() > WAVES * change:
        return SENTENCES["waves"]
    if gone:
        return SENTENCES["ebbs"]
    if last <= late[-2]:
        return SENTENCES["falls"]
    return SENTENCES["returns" if last <= SMALL_SHARE * peak else "rises"]


def _keeps_falling(t: Array, cases: Array) -> bool:
    if cases.min() <= 0:
        return True
    mean, final = (np.log(cases[k] / cases[-1]) / (t[-1] - t[k]) for k in (0, -2))
    return bool(final >= KEPT_PACE * mean)
