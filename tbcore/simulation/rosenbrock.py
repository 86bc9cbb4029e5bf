"""Many solutions side by side, by the method in `rodas`, compiled with numba.

Each member has a lane, with its own time and step size. All lanes take their steps together, and a
lane that finishes is given the next member. Nothing here depends on the model, so it is compiled
once and kept on disk.
"""

from typing import Any

import numpy as np
from numba import njit, types
from numpy.typing import NDArray

from .lanes import FUSED, LANES, get, put
from .rodas import DENSE, GAMMA, STAGES, A, C

Array = NDArray[np.float64]

MOST_STEPS = 200_000
FINISHED, STEP_VANISHED, TOO_MANY_STEPS = range(3)
FAILURES = {
    STEP_VANISHED: "the solution or its rate of change is not finite",
    TOO_MANY_STEPS: f"{MOST_STEPS:,} steps were not enough",
}

# A model's function reads the state and the parameters and fills its third argument. All three
# are flat, with entry i of a lane at [i * LANES + lane].
FLAT = types.float64[::1]
MODEL_SIGNATURE = types.void(FLAT, FLAT, FLAT)

# Without the wrappers that would let Python call them, the inner functions compile sooner.
_UNWRAPPED: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
_inner = njit(error_model="numpy", fastmath=FUSED, **_UNWRAPPED)


@_inner
def _at(row: int, lane: int) -> np.uint64:
    """Unsigned, so that no test for a negative index stands in the way of vectorising."""
    return np.uint64(row * LANES + lane)


@_inner
def _factorise(matrix: Array, n: int, per_step: Array) -> None:
    """Turn -J into the LU factors of I/(γh) - J, with the diagonal inverted.

    The lanes cannot swap rows apart. A poor pivot spoils the error estimate too, so the step is
    tried again with a smaller h, which makes the diagonal dominant.
    """
    for j in range(n):
        inverse = 1 / (get(matrix, j * n + j) + get(per_step, 0) * (1 / GAMMA))
        put(matrix, j * n + j, inverse)
        for i in range(j + 1, n):
            factor = get(matrix, i * n + j) * inverse
            put(matrix, i * n + j, factor)
            for column in range(j + 1, n):
                at = i * n + column
                put(matrix, at, get(matrix, at) - factor * get(matrix, j * n + column))


@_inner
def _step(
    rates: Any, matrix: Array, n: int, y: Array, p: Array, per_step: Array, k: Array, new: Array
) -> None:
    """Fill the stages `k`, of which the last is the error estimate, and the `new` state."""
    for stage in range(STAGES):
        first = stage * n
        for i in range(n):
            total = get(y, i)
            for j in range(stage):
                total = total + A[stage, j] * get(k, j * n + i)
            put(new, i, total)
        rates(new, p, k[first * LANES :])
        # Complete the right-hand side while substituting forwards, and then substitute back.
        for i in range(n):
            total = 0 * get(per_step, 0)
            for j in range(stage):
                total = total + C[stage, j] * get(k, j * n + i)
            total = total * get(per_step, 0) + get(k, first + i)
            for j in range(i):
                total = total - get(matrix, i * n + j) * get(k, first + j)
            put(k, first + i, total)
        for i in range(n - 1, -1, -1):
            total = get(k, first + i)
            for j in range(n - 1, i, -1):
                total = total - get(matrix, i * n + j) * get(k, first + j)
            put(k, first + i, total * get(matrix, i * n + i))
    for i in range(n):
        put(new, i, get(new, i) + get(k, (STAGES - 1) * n + i))


@_inner
def _measure(y: Array, new: Array, k: Array, relative: float, floor: Array, error: Array) -> None:
    """The squared error of each lane, in units of its tolerance; NaN if it is not finite."""
    for lane in range(LANES):
        error[lane] = 0.0
    n = len(y) // LANES
    for i in range(n):
        for lane in range(LANES):
            at = _at(i, lane)
            allowed = floor[lane] + relative * max(abs(y[at]), abs(new[at]))
            estimate = k[_at((STAGES - 1) * n + i, lane)]
            error[lane] += (estimate / allowed) ** 2 + 0 * new[at]


@_inner
def _growth(error: float) -> float:
    """The factor for the next step size. Square roots give about error^(-1/10), and vectorise."""
    root = np.sqrt(np.sqrt(np.sqrt(error + 1e-20)))
    factor = 0.9 * np.sqrt(np.sqrt(root)) / root
    return min(factor, 6.0) if factor > 0.2 else 0.2


@_inner
def _interpolate(y: Array, new: Array, k: Array, lane: int, share: float, row: Array) -> None:
    """The state at some share of the way through a step."""
    n = len(y) // LANES
    for i in range(len(row)):
        at, bend = _at(i, lane), 0.0
        for j in range(STAGES):
            bend += (DENSE[0, j] + share * (DENSE[1, j] + share * DENSE[2, j])) * k[
                _at(j * n + i, lane)
            ]
        row[i] = (1 - share) * y[at] + share * (new[at] + (1 - share) * bend)


@_inner
def _load(row: Array, lanes: Array, lane: int) -> None:
    for i in range(len(row)):
        lanes[_at(i, lane)] = row[i]


_MODEL, _TABLE = types.FunctionType(MODEL_SIGNATURE), types.float64[:, ::1]
_INPUTS = (_MODEL, _MODEL, _TABLE, _TABLE, FLAT, types.float64, FLAT)
_OUTPUTS = (types.float64[:, :, ::1], FLAT, types.int64[::1])


@njit(types.void(*_INPUTS, *_OUTPUTS), cache=True, error_model="numpy", fastmath=FUSED)
def integrate(
    rates: Any,
    minus_jacobian: Any,
    starts: Array,
    parameters: Array,
    times: Array,
    relative: float,
    absolute: Array,
    values: Array,
    reached: Array,
    outcomes: NDArray[np.int64],
) -> None:
    """Fill, for each member, its `values` at the times up to the one `reached`, and its outcome."""
    (members, n), end = starts.shape, times[-1]
    y, new, k = np.zeros(n * LANES), np.zeros(n * LANES), np.zeros(STAGES * n * LANES)
    p, matrix = np.zeros(parameters.shape[1] * LANES), np.zeros(n * n * LANES)
    h, per_step, growth = np.zeros(LANES), np.zeros(LANES), np.zeros(LANES)
    floor, error = np.zeros(LANES), np.zeros(LANES)
    member, written = np.zeros(LANES, np.int64), np.zeros(LANES, np.int64)
    steps = np.zeros(LANES, np.int64)  # the attempt that a lane is at; 0 while it is free
    begun = done = 0
    while done < members:
        for lane in range(LANES):
            if not steps[lane] and begun < members:
                _load(starts[begun], y, lane)
                _load(parameters[begun], p, lane)
                member[lane], written[lane], steps[lane] = begun, 0, 1
                reached[begun], h[lane], floor[lane] = 0.0, 1e-6 * end, absolute[begun]
                begun += 1
        for lane in range(LANES):
            per_step[lane] = 1 / h[lane] if steps[lane] else 1.0
        minus_jacobian(y, p, matrix)
        _factorise(matrix, n, per_step)
        _step(rates, matrix, n, y, p, per_step, k, new)
        _measure(y, new, k, relative, floor, error)
        for lane in range(LANES):
            growth[lane] = _growth(error[lane])
        for lane in range(LANES):
            if not steps[lane]:
                continue
            m, row = member[lane], written[lane]
            t = reached[m]
            if error[lane] <= 1:
                reached[m] = end if h[lane] >= end - t else t + h[lane]
                while row < len(times) and times[row] <= reached[m]:
                    share = (times[row] - t) * per_step[lane]
                    _interpolate(y, new, k, lane, share, values[m, row])
                    row += 1
                for i in range(n):
                    y[_at(i, lane)] = new[_at(i, lane)]
            h[lane] *= growth[lane]
            if row == len(times):
                outcomes[m] = FINISHED
            elif h[lane] < 1e-15 * reached[m] + 1e-100:
                outcomes[m] = STEP_VANISHED
            elif steps[lane] == MOST_STEPS:
                outcomes[m] = TOO_MANY_STEPS
            else:
                h[lane] = min(h[lane], end - reached[m])
                written[lane], steps[lane] = row, steps[lane] + 1
                continue
            steps[lane], done = 0, done + 1
