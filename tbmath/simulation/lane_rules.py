"""The `rules` for underflow, applied in all `lanes` at once.

A compartment has the shallow floor while it fills from zero, and the deep one after that. What lies
near its floor is lost. A sweep goes on only while it is plain that the lost part does not matter.
"""

import math

from ..algebra.evaluation import Array
from .lanes import LANES, at, get, if_at_most, inner, put, size
from .rodas import STAGES
from .rosenbrock import ModelFunction
from .rules import LOST_FACTOR

SHALLOW, DEEP, CROSSING, FELT = range(4)  # the rows of a member's `levels`


@inner
def measure(
    y: Array, new: Array, k: Array, relative: float, floors: Array, slack: Array, error: Array
) -> None:
    """Store each lane's squared error in units of its tolerance, or NaN if it is not finite."""
    last_stage, total = (STAGES - 1) * (len(y) // LANES), 0 * get(slack, 0)
    for i in range(len(floors) // LANES):
        before, after = size(get(y, i)), size(get(new, i))
        larger = if_at_most(after, before, before, after)
        share = get(k, last_stage + i) / (get(floors, i) + get(slack, 0) + relative * larger)
        total = total + share * share + 0 * after
    put(error, 0, total)


@inner
def accept(y: Array, new: Array, error: Array) -> None:
    """Move on in each lane whose error is within its tolerance."""
    for i in range(len(y) // LANES):
        put(y, i, if_at_most(get(error, 0), 1, get(new, i), get(y, i)))


@inner
def mark_lost(y: Array, levels: Array, floors: Array, lost: Array) -> bool:
    """Deepen the floors, and say if anything is `lost`: 1 or 0 in a row each, then their sum."""
    count, deep = len(floors) // LANES, get(levels, DEEP)
    total = 0 * deep
    for i in range(count):
        value, floor = size(get(y, i)), get(floors, i)
        floor = if_at_most(value, LOST_FACTOR * floor, floor, deep)
        ever_filled = if_at_most(value, 0, if_at_most(floor, deep, 1, 0), 1)
        is_lost = if_at_most(value, LOST_FACTOR * floor, ever_filled, 0)
        total = total + is_lost
        put(floors, i, floor)
        put(lost, i, is_lost)
    put(lost, count, total)
    found = False
    for lane in range(LANES):
        found |= lost[at(count, lane)] > 0
    return found


@inner
def effects(
    rates: ModelFunction, y: Array, p: Array, lost: Array, floors: Array, nudged: Array, k: Array
) -> None:
    """Put in the first row of `k` how much the rates move with the lost compartments' errors."""
    n, count = len(y) // LANES, len(floors) // LANES
    for i in range(n):
        put(nudged, i, get(y, i))
    for i in range(count):
        put(nudged, i, get(y, i) + math.sqrt(i + math.pi) * get(lost, i) * get(floors, i))
    rates(y, p, k[LANES:])
    rates(nudged, p, k[(n + 1) * LANES :])
    put(k, 0, size(get(k, n + 1) - get(k, 1)))
    for i in range(1, count):
        put(k, 0, get(k, 0) + size(get(k, n + 1 + i) - get(k, 1 + i)))


@inner
def growth_bound(minus_slopes: Array, n: int, lost: Array, lane: int, block: Array) -> float:
    """Bound the rate at which the lost compartments may grow.

    They decay if their block of -J, with every entry off the diagonal made negative, has positive
    pivots, for it is then an M-matrix. Otherwise Gershgorin's discs give a bound.
    """
    bound = 0.0
    for j in range(len(block)):
        column = 0.0
        for i in range(len(block)):
            entry = minus_slopes[at(i * n + j, lane)] * lost[at(i, lane)] * lost[at(j, lane)]
            block[i, j] = entry if i == j else -abs(entry)
            column -= block[i, j]
        block[j, j] += 1e-300  # a compartment that stands still does not grow
        bound = max(bound, column)
    return 0.0 if _has_positive_pivots(block) else bound


@inner
def _has_positive_pivots(block: Array) -> bool:
    for j in range(len(block)):
        if not block[j, j] > 0:
            return False
        for i in range(j + 1, len(block)):
            factor = block[i, j] / block[j, j]
            for column in range(j + 1, len(block)):
                block[i, column] -= factor * block[j, column]
    return True
