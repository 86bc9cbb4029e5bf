"""Many solutions side by side, compiled with numba.

Each member has a lane, with its own time and step size. All lanes take their steps together, and a
lane that finishes is given the next member. Nothing here depends on the model, so it is compiled
once and kept on disk.
"""

from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

import numpy as np
from numba import njit, types
from numpy.typing import NDArray

from ..algebra.evaluation import Array
from . import rules
from .compiled import compile_model
from .lane_rules import CROSSING, FELT, SHALLOW, accept, effects, growth_bound, mark_lost, measure
from .lanes import FUSED, LANES, at, inner, rows
from .numerical_model import NumericalModel
from .rodas import STAGES
from .rosenbrock import FLAT, MODEL_SIGNATURE, ModelFunction, factorise, growths, interpolate, step
from .rules import CROSSING_STEP, Mask

MOST_STEPS = 200_000
FINISHED, STEP_VANISHED, BLOWN_UP, TOO_MANY_STEPS, IN_DOUBT, RUNNING = range(6)
FAILURES = {BLOWN_UP: rules.NOT_FINITE, TOO_MANY_STEPS: f"{MOST_STEPS:,} steps were not enough"}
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
    zeros = np.zeros(len(starts))
    largest = np.abs(starts).max(axis=1)
    levels = np.column_stack(
        [
            rules.floor_of(starts, rules.SHALLOW_FLOOR),
            rules.floor_of(starts, rules.DEEP_FLOOR),
            rules.CROSSING_FLOOR * np.where(largest > 0, largest, 1.0),
            rules.FELT_SHARE * rules.smallest_start(starts),
        ]
    )
    p = np.column_stack([settings, zeros])
    if numerical.plain.has(
        numerical.y[-1]
    ):  # the method knows no time, so that is one more variable
        starts = np.column_stack([starts, zeros])
    ends = Ends(zeros, zeros.astype(np.int64), zeros.astype(bool))
    compiled = compile_model(numerical, starts.shape[1])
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
def _why_stalled(y: Array, count: int, lane: int, crossing_floor: float) -> int:
    for i in range(count):
        if abs(y[at(i, lane)]) > BLOWN_UP_FACTOR * crossing_floor / rules.CROSSING_FLOOR:
            return BLOWN_UP
    return STEP_VANISHED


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
    levels, floors, lost = rows(all_levels.shape[1]), rows(count), rows(count + 1)
    t, stop, wanted, h, per_step, last = rows(1), rows(1), rows(1), rows(1), rows(1), rows(1)
    slack, error, growth, doubts = rows(1), rows(1), rows(1), rows(1)
    member, written = np.zeros(LANES, np.int64), np.zeros(LANES, np.int64)
    steps = np.zeros(LANES, np.int64)  # the attempt that a lane is at; 0 while it is free
    block = np.zeros((count, count))
    begun = done = 0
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
        if mark_lost(y, levels, floors, lost):
            effects(rates, y, p, lost, floors, new, k)
            for lane in range(LANES):
                if lost[at(count, lane)] and steps[lane]:
                    rate = k[lane] / levels[at(FELT, lane)]
                    rate += growth_bound(matrix, n, lost, lane, block)
                    doubts[lane] += rate * max(last[lane], h[lane])
        factorise(matrix, filled, per_step)
        step(rates, matrix, filled, y, p, per_step, k, new)
        measure(y, new, k, relative, floors, slack, error)
        growths(error, growth)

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
                        value = interpolate(y, new, k, n, i, lane, share)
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
                outcome = _why_stalled(y, count, lane, levels[at(CROSSING, lane)])
            if outcome == RUNNING and steps[lane] == MOST_STEPS:
                outcome = TOO_MANY_STEPS
            wanted[lane], steps[lane] = min(following, longest), steps[lane] + 1
            if outcome != RUNNING:
                reached[m], outcomes[m], steps[lane], done = t[lane], outcome, 0, done + 1
        accept(y, new, error)
