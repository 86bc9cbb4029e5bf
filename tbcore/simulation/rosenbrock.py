"""Many solutions side by side, by the Rosenbrock method Rodas5P, compiled with numba.

A step of size h from y solves, for each of eight stages,

    (I/(γh) - J) k_i = f(y + Σ A_ij k_j) + Σ C_ij k_j / h.

The method is of order 5 and stable however stiff the model, so one method serves every member
(G. Steinebach, BIT Numerical Mathematics 63:27, 2023). Each member has a lane, with its own time
and step size. All lanes take their steps together, and a lane that finishes is given the next
member. Nothing here depends on the model, so it is compiled once and kept on disk.
"""

from typing import Any

import numpy as np
from numba import njit, types
from numpy.typing import NDArray

from .lanes import FUSED, LANES, get, put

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

STAGES = 8
GAMMA = 0.21193756319429014
# fmt: off
_SIXTH = [-7.502846399306121, 2.561846144803919, -11.627539656261098, -0.18268767659942256,
          0.030198172008377946]
A, C, DENSE = (np.array([row + [0.0] * (STAGES - len(row)) for row in rows]) for rows in (
    [[],
     [3.0],
     [2.849394379747939, 0.45842242204463923],
     [-6.954028509809101, 2.489845061869568, -10.358996098473584],
     [2.8029986275628964, 0.5072464736228206, -0.3988312541770524, -0.04721187230404641],
     _SIXTH, [*_SIXTH, 1.0], [*_SIXTH, 1.0, 1.0]],
    [[],
     [-14.155112264123755],
     [-17.97296035885952, -2.859693295451294],
     [147.12150275711716, -1.41221402718213, 71.68940251302358],
     [165.43517024871676, -0.4592823456491126, 42.90938336958603, -5.961986721573306],
     [24.854864614690072, -3.0009227002832186, 47.4931110020768, 5.5814197821558125,
      -0.6610691825249471],
     [30.91273214028599, -3.1208243349937974, 77.79954646070892, 34.28646028294783,
      -19.097331116725623, -28.087943162872662],
     [37.80277123390563, -3.2571969029072276, 112.26918849496327, 66.9347231244047,
      -40.06618937091002, -54.66780262877968, -9.48861652309627]],
    [[25.948786856663858, -2.5579724845846235, 10.433815404888879, -2.3679251022685204,
      0.524948541321073, 1.1241088310450404, 0.4272876194431874, -0.17202221070155493],
     [-9.91568850695171, -0.9689944594115154, 3.0438037242978453, -24.495224566215796,
      20.176138334709044, 15.98066361424651, -6.789040303419874, -6.710236069923372],
     [11.419903575922262, 2.8879645146136994, 72.92137995996029, 80.12511834622643,
      -52.072871366152654, -59.78993625266729, -0.15582684282751913, 4.883087185713722]],
))
# fmt: on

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
