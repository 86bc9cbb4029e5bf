"""What `simulate`, `sweep` and the browser agree on: the longest step, underflow and negativity.

The browser is given the constants of this module as data.
"""

import numpy as np
from numpy.typing import NDArray

from ..algebra.evaluation import Array

Mask = NDArray[np.bool_]

# The longest step. A solver stops at each time that `stops` finds. Besides, with t or a switch in
# the equations it takes at least so many steps: more, if some of those times could not be found.
FEWEST_STEPS, FEWEST_BLIND_STEPS = 200, 2000
# Times that differ by this share are the same but for rounding.
TIME_BLUR = 1e-14

# Underflow. Absolute tolerances, as shares of the smallest initial value. An infection can fall
# very low and still come back, so the deep one is the rule. The shallow one serves while a
# compartment fills from zero, and where the deep one is not needed or fails.
DEEP_FLOOR, SHALLOW_FLOOR = 1e-256, 1e-20
LEAST_FLOOR = 1e-290
# A rate that is a small difference of large terms, such as N - S - I, may defeat both. The floor is
# then this share of the largest value.
ROUGH_FLOOR = 1e-14
# No step is short enough to follow, digit for digit, an empty compartment whose rate jumps. Such a
# moment is crossed within this share of the largest initial value, in a step of this share of t.
CROSSING_FLOOR, CROSSING_STEP = 1e-13, 1e-12
# A compartment that has fallen to within this factor of the floor has lost its digits. The run is
# refused if it should then grow by RETURN_FACTOR, or if in one step it moves another compartment by
# FELT_SHARE of the smallest initial value, as it can through a ratio.
LOST_FACTOR, RETURN_FACTOR, FELT_SHARE = 1e6, 1e10, 1e-6

# Negativity. Below zero by this share of a compartment's peak is the model's doing. Less is the
# solver's error, and is given as zero.
NEGATIVE_SHARE = 1e-8

NOT_FINITE = "the solution or its rate of change is not finite"
RETURNS = "and then grows again, which cannot be followed; choose an earlier end"
STILL_FELT = "and still affects the rest, which cannot be followed; choose an earlier end"


def smallest_start(starts: Array) -> Array:
    """Return the smallest value in the last axis that is not zero, or 1 if all are."""
    smallest = np.abs(starts).min(axis=-1, where=starts != 0, initial=np.inf)
    return np.where(smallest < np.inf, smallest, 1.0)


def floor_of(starts: Array, share: float) -> Array:
    """Return the absolute tolerance for these initial values."""
    return np.maximum(share * smallest_start(starts), LEAST_FLOOR)


def below_zero(values: Array, starts: Array) -> Mask:
    """Mark the values that are truly negative. The last two axes are time and compartment."""
    peaks = np.fmax(np.fmax.reduce(np.abs(values), axis=-2), np.abs(starts))
    peaks = np.maximum(peaks, NEGATIVE_SHARE**2 * peaks.max(axis=-1, keepdims=True))
    return values < -NEGATIVE_SHARE * peaks[..., None, :]


def without_negative_noise(values: Array, negative: Mask) -> Array:
    """Set values below zero to zero, in each compartment that is never truly `negative`."""
    return np.where((values < 0) & ~negative.any(axis=-2, keepdims=True), 0.0, values)


def next_stop(stops: Array, t: float, end: float) -> float:
    """Find the first stop after t. A row holds a time, and the period of its return or else 0."""
    for row in range(len(stops)):
        time, period = stops[row, 0], stops[row, 1]
        if period > 0:
            time += period * np.floor((t - time) / period)
            for _ in range(2):
                time += period if time <= t * (1 + TIME_BLUR) else 0.0
        if t < time < end:
            end = time
    return end


def failure_report(t: float, cause: str) -> str:
    """Say that a run ended early."""
    return f"the solver failed near t = {t:.6g}: {cause}"
