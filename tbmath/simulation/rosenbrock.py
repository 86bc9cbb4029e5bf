"""One step of the method in `rodas`, taken in all `lanes` at once."""

from collections.abc import Callable

import numpy as np
from numba import types

from ..algebra.evaluation import Array
from .lanes import LANES, at, get, inner, put
from .rodas import DENSE, GAMMA, STAGES, A, C
from .rules import Mask

# A model's function reads the state and the parameters and fills its third argument, all in rows.
FLAT = types.float64[::1]
MODEL_SIGNATURE = types.void(FLAT, FLAT, FLAT)
ModelFunction = Callable[[Array, Array, Array], None]
FULL_STAGES = 6  # each later stage starts from the result of the one before


@inner
def factorise(matrix: Array, filled: Mask, per_step: Array) -> None:
    """Turn -J into the LU factors of I/(γh) - J, with the diagonal inverted.

    The lanes cannot swap rows apart. A poor pivot spoils the error estimate too, so the step is
    tried again with a smaller h, which makes the diagonal dominant. Entries that are not `filled`
    are zero throughout.
    """
    n = len(filled)
    for j in range(n):
        inverse = 1 / (get(matrix, j * n + j) + get(per_step, 0) * (1 / GAMMA))
        put(matrix, j * n + j, inverse)
        for i in range(j + 1, n):
            if not filled[i, j]:
                continue
            factor = get(matrix, i * n + j) * inverse
            put(matrix, i * n + j, factor)
            for column in range(j + 1, n):
                if filled[j, column]:
                    entry = i * n + column
                    put(matrix, entry, get(matrix, entry) - factor * get(matrix, j * n + column))


@inner
def step(
    rates: ModelFunction,
    matrix: Array,
    filled: Mask,
    y: Array,
    p: Array,
    per_step: Array,
    k: Array,
    new: Array,
) -> None:
    """Fill the stages `k`, of which the last is the error estimate, and the `new` state."""
    n = len(filled)
    for stage in range(STAGES):
        first = stage * n
        for i in range(n):
            if stage < FULL_STAGES:
                total = get(y, i)
                for j in range(stage):
                    total = total + A[stage, j] * get(k, j * n + i)
            else:
                total = get(new, i) + get(k, first - n + i)
            put(new, i, total)
        rates(new, p, k[first * LANES :])
        # Complete the right-hand side while substituting forwards, and then substitute back.
        for i in range(n):
            total = 0 * get(per_step, 0)
            for j in range(stage):
                total = total + C[stage, j] * get(k, j * n + i)
            total = total * get(per_step, 0) + get(k, first + i)
            for j in range(i):
                if filled[i, j]:
                    total = total - get(matrix, i * n + j) * get(k, first + j)
            put(k, first + i, total)
        for i in range(n - 1, -1, -1):
            total = get(k, first + i)
            for j in range(n - 1, i, -1):
                if filled[i, j]:
                    total = total - get(matrix, i * n + j) * get(k, first + j)
            put(k, first + i, total * get(matrix, i * n + i))
    for i in range(n):
        put(new, i, get(new, i) + get(k, (STAGES - 1) * n + i))


@inner
def growths(error: Array, growth: Array) -> None:
    """Store the factors for the next step sizes: about error^(-1/10), by roots, which vectorise."""
    for lane in range(LANES):
        root = np.sqrt(np.sqrt(np.sqrt(np.float32(error[lane] + 1e-20))))
        factor = np.float32(0.9) * np.sqrt(np.sqrt(root)) / root
        growth[lane] = min(factor, 6.0) if factor > 0.2 else 0.2


@inner
def interpolate(y: Array, new: Array, k: Array, n: int, i: int, lane: int, share: float) -> float:
    """Interpolate compartment i at some share of the way through a step."""
    bend = 0.0
    for j in range(STAGES):
        weight = DENSE[0, j] + share * (DENSE[1, j] + share * DENSE[2, j])
        bend += weight * k[at(j * n + i, lane)]
    return (1 - share) * y[at(i, lane)] + share * (new[at(i, lane)] + (1 - share) * bend)
