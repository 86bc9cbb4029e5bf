"""Many solutions side by side, compiled with numba.

Each member has a lane, with its own time and step size. All lanes take their steps together, and a
lane that finishes is given the next member. Nothing here depends on the model, so it is compiled
once and kept on disk.

A compartment has the shallow floor of the `rules` while it fills from zero, and the deep one after
that. What lies near its floor is lost. A member goes on only while it is plain that this does not
matter, and is otherwise left to LSODA.
"""

import math
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numba import njit, types
from numpy.typing import NDArray

from ..algebra.evaluation import Array
from . import rosenbrock, rules
from .lanes import FUSED, LANES, at, get, if_at_most, inner, put, rows, size
from .numerical_model import NumericalModel
from .rodas import STAGES
from .rosenbrock import FLAT, MODEL_SIGNATURE, ModelFunction
from .rules import CROSSING_STEP, LOST_FACTOR, Mask

MOST_STEPS = 200_000
FINISHED, IN_DOUBT, BLOWN_UP, TOO_MANY_STEPS, RUNNING = range(5)
SHALLOW, DEEP, CROSSING, FELT, HUGE = range(5)  # the rows of a member's `levels`
BLOWN_UP_FACTOR = 1e10  # times the largest initial value

_next_stop = inner(rules.next_stop)


class Ends(NamedTuple):
    """For each member, the time `reached`, its outcome, and whether a value was below zero."""

    reached: Array
    outcomes: NDArray[np.int64]
    dipped: Mask


def solve(
    numerical: NumericalModel,
    starts: Array,
    settings: Array,
    times: Array,
    relative: float,
    values: Array,
) -> Ends:
    """Fill each member's `values` at the times up to the one that it reaches."""
    zeros, largest = np.zeros(len(starts)), np.abs(starts).max(axis=1)
    largest[largest == 0] = 1.0
    floors = [rules.floor_of(starts, x) for x in (rules.SHALLOW_FLOOR, rules.DEEP_FLOOR)]
    crossing, felt = rules.CROSSING_FLOOR * largest, rules.FELT_SHARE * rules.smallest_start(starts)
    levels = np.column_stack([*floors, crossing, felt, BLOWN_UP_FACTOR * largest])
    p = np.column_stack([settings, zeros])
    if numerical.plain.has(numerical.y[-1]):  # the method knows no time, so that is a variable
        starts = np.column_stack([starts, zeros])
    ends = Ends(zeros, zeros.astype(np.int64), zeros.astype(bool))
    compiled = rosenbrock.compile_model(numerical, starts.shape[1])
    tables = starts, p, levels, np.ascontiguousarray(numerical.stops_at(list(p.T)))
    integrator()(*compiled, *tables, times, relative, numerical.fewest_steps, values, *ends)
    return ends


@cache
def integrator() -> Callable[..., None]:
    """Compile `_integrate`, or load it from the disk."""
    model = types.FunctionType(MODEL_SIGNATURE)
    table, tables = types.f8[:, ::1], types.f8[:, :, ::1]
    inputs = (model, model, types.b1[:, ::1], table, table, table, tables, FLAT, types.f8, types.i8)
    signature = types.void(*inputs, tables, FLAT, types.i8[::1], types.b1[::1])
    # The cache is filed under this name, and would not notice an edit to another file.
    sources = b"".join(file.read_bytes() for file in sorted(Path(__file__).parent.glob("*.py")))
    _integrate.__qualname__ = f"integrate_{crc32(sources):x}"
    try:
        return njit(signature, cache=True, error_model="numpy", fastmath=FUSED)(_integrate)
    except (RuntimeError, OSError):  # no folder for the cache can be written
        return njit(signature, error_model="numpy", fastmath=FUSED)(_integrate)


@inner
def _load(table: Array, member: int, lanes: Array, lane: int) -> None:
    for i in range(table.shape[1]):
        lanes[at(i, lane)] = table[member, i]


@inner
def _mark_lost(y: Array, levels: Array, floors: Array, lost: Array) -> bool:
    """Deepen the floors, mark what is `lost` by 1, and tell whether anything is."""
    n, deep = len(y) // LANES, get(levels, DEEP)
    total = 0 * deep
    for i in range(len(floors) // LANES):
        value, floor = size(get(y, i)), get(floors, i)
        floor = if_at_most(value, LOST_FACTOR * floor, floor, deep)
        ever_filled = if_at_most(value, 0, if_at_most(floor, deep, 1, 0), 1)
        put(floors, i, floor)
        put(lost, i, if_at_most(value, LOST_FACTOR * floor, ever_filled, 0))
        total = total + get(lost, i)
    put(lost, n, total)  # one more row counts them
    found = False
    for lane in range(LANES):
        found |= lost[at(n, lane)] > 0
    return found


@inner
def _effects(
    rates: ModelFunction, y: Array, p: Array, lost: Array, floors: Array, nudged: Array, k: Array
) -> None:
    """Put in the first row of `k` how much the rates move with the lost compartments' errors."""
    n = len(y) // LANES
    for i in range(n):
        put(nudged, i, get(y, i))
    for i in range(len(floors) // LANES):
        put(nudged, i, get(y, i) + math.sqrt(i + math.pi) * get(lost, i) * get(floors, i))
    rates(y, p, k)
    rates(nudged, p, k[n * LANES :])
    put(k, 0, size(get(k, n) - get(k, 0)))
    for i in range(1, n):
        put(k, 0, get(k, 0) + size(get(k, n + i) - get(k, i)))


@inner
def _bound_growth(matrix: Array, filled: Mask, lost: Array, block: Array, bound: Array) -> None:
    """Store a `bound` on the rate at which the lost compartments may grow.

    They decay if their block of -J, with every entry off the diagonal made negative, has positive
    pivots, for it is then an M-matrix. Otherwise Gershgorin's discs give a bound.
    """
    n, zero = len(filled), 0 * get(lost, 0)
    widest, decays = zero, zero + 1
    for j in range(n):
        disc = zero
        for i in range(n):
            entry = get(matrix, i * n + j) * get(lost, i) * get(lost, j)
            put(block, i * n + j, entry if i == j else 0 - size(entry))
            disc = disc - get(block, i * n + j)
        widest = if_at_most(widest, disc, disc, widest)
    put(bound, 0, zero + 1e-300)  # on the diagonal: a compartment that stands still does not grow
    rosenbrock.factorise(block, filled, bound)
    for j in range(n):
        decays = if_at_most(1e-300, get(block, j * n + j), decays, 0)
    put(bound, 0, if_at_most(decays, 0, widest, 0))


def _integrate(
    rates: ModelFunction,
    minus_jacobian: ModelFunction,
    filled: Mask,
    starts: Array,
    parameters: Array,
    all_levels: Array,
    stops: Array,
    times: Array,
    relative: float,
    fewest_steps: int,
    values: Array,
    reached: Array,
    outcomes: NDArray[np.int64],
    dipped: Mask,
) -> None:
    (members, n), count, held = starts.shape, values.shape[2], parameters.shape[1] - 1
    end, longest = times[-1], times[-1] / fewest_steps
    y, new, k, p, matrix = rows(n), rows(n), rows(STAGES * n), rows(held + 1), rows(n * n)
    levels, floors, lost = rows(all_levels.shape[1]), rows(count), rows(n + 1)
    t, stop, wanted, h, per_step, last = rows(1), rows(1), rows(1), rows(1), rows(1), rows(1)
    slack, error, growth, doubts = rows(1), rows(1), rows(1), rows(1)
    member, written = np.zeros(LANES, np.int64), np.zeros(LANES, np.int64)
    steps = np.zeros(LANES, np.int64)  # the attempt that a lane is at; 0 while it is free
    block, begun, done = rows(n * n), 0, 0
    while done < members:
        for lane in range(LANES):
            if not steps[lane] and begun < members:
                _load(starts, begun, y, lane)
                _load(parameters, begun, p, lane)
                _load(all_levels, begun, levels, lane)
                for i in range(count):
                    floors[at(i, lane)] = all_levels[begun, SHALLOW]
                member[lane], written[lane], steps[lane], wanted[lane] = begun, 0, 1, 1e-6 * end
                t[lane] = stop[lane] = last[lane] = doubts[lane] = 0.0
                begun += 1
            if steps[lane] and t[lane] == stop[lane] < end:
                stop[lane] = _next_stop(stops[member[lane]], t[lane], end)
                p[at(held, lane)] = (t[lane] + stop[lane]) / 2
        for lane in range(LANES):
            h[lane] = min(wanted[lane], stop[lane] - t[lane])
            per_step[lane] = 1 / h[lane]
            slack[lane] = levels[at(CROSSING, lane)] * (h[lane] < CROSSING_STEP * t[lane])

        minus_jacobian(y, p, matrix)
        if _mark_lost(y, levels, floors, lost):
            _effects(rates, y, p, lost, floors, new, k)
            _bound_growth(matrix, filled, lost, block, growth)
            for lane in range(LANES):
                if lost[at(n, lane)]:
                    rate = k[lane] / levels[at(FELT, lane)] + growth[lane]
                    doubts[lane] += rate * max(last[lane], h[lane])
        rosenbrock.factorise(matrix, filled, per_step)
        rosenbrock.step(rates, matrix, filled, y, p, per_step, k, new)
        rosenbrock.measure(y, new, k, relative, floors, slack, error)
        rosenbrock.growths(error, growth)

        for lane in range(LANES):
            if not steps[lane]:
                continue
            m, before, following, outcome = member[lane], t[lane], h[lane] * growth[lane], RUNNING
            if not doubts[lane] <= 1:
                outcome = IN_DOUBT
            elif before == end:  # one round late, so that the last state has been looked at too
                outcome = FINISHED
            elif error[lane] <= 1:
                t[lane] = stop[lane] if h[lane] >= stop[lane] - before else before + h[lane]
                row, last[lane] = written[lane], h[lane]
                while row < len(times) and times[row] <= t[lane]:
                    share = (times[row] - before) * per_step[lane]
                    for i in range(count):
                        value = rosenbrock.interpolate(y, new, k, n, i, lane, share)
                        if value < floors[at(i, lane)]:
                            value = value if value < -floors[at(i, lane)] else 0.0
                            dipped[m] |= value < 0
                        values[m, row, i] = value
                    row += 1
                written[lane] = row
                if n > count:
                    new[at(count, lane)] = t[lane]
                if h[lane] < wanted[lane]:  # it was cut short by a stop
                    following = wanted[lane]
            if outcome == RUNNING and following < 1e-15 * before + 1e-100:
                outcome = IN_DOUBT
                for i in range(count):
                    outcome = BLOWN_UP if abs(y[at(i, lane)]) > levels[at(HUGE, lane)] else outcome
            if outcome == RUNNING and steps[lane] == MOST_STEPS:
                outcome = TOO_MANY_STEPS
            wanted[lane], steps[lane] = min(following, longest), steps[lane] + 1
            if outcome != RUNNING:
                reached[m], outcomes[m], steps[lane], done = t[lane], outcome, 0, done + 1
        for i in range(n):  # move on in each lane whose error is within its tolerance
            put(y, i, if_at_most(get(error, 0), 1, get(new, i), get(y, i)))
