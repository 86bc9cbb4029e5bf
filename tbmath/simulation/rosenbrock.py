"""One step of the method in `rodas`, taken in all `lanes` at once, on a compiled model."""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numba
import numpy as np
import sympy as sp
from sympy.printing.pycode import PythonCodePrinter

from ..algebra.evaluation import Array, as_code, defined
from .lanes import FUSED, LANES, at, get, if_at_most, inner, prefer_widest_vectors, put, size
from .numerical_model import NumericalModel
from .rodas import DENSE, GAMMA, STAGES, A, C
from .rules import Mask

# A model's function reads the state and the parameters and fills its third argument, all in rows.
FLAT = numba.float64[::1]
MODEL_SIGNATURE = numba.void(FLAT, FLAT, FLAT)
ModelFunction = Callable[[Array, Array, Array], None]
FULL_STAGES = 6  # each later stage starts from the result of the one before


@lru_cache(maxsize=64)
def compile_model(numerical: NumericalModel, n: int) -> tuple[ModelFunction, ModelFunction, Mask]:
    """Compile f and -J of the first n variables, and mark the entries that J's LU factors fill."""
    slopes = numerical.jacobian[:n, :n]
    filled = np.array([entry != 0 for entry in slopes]).reshape(n, n)
    for j in range(n):
        filled[j + 1 :, j + 1 :] |= np.outer(filled[j + 1 :, j], filled[j, j + 1 :])
    rates = _compiled(numerical, numerical.rates[:n], finite=False)
    return rates, _compiled(numerical, list(-slopes), finite=True), filled


def _compiled(numerical: NumericalModel, entries: Sequence[sp.Expr], finite: bool) -> ModelFunction:
    """Compile entries. If `finite`, an infinite one, such as the slope of √I at 0, gives 0."""
    used = sp.Tuple(*entries).free_symbols
    body = [
        f"{x} = {array}[{row * LANES} + lane]"
        for array, symbols in (("y", numerical.y), ("p", numerical.p))
        for row, x in enumerate(symbols)
        if x in used
    ]
    lines, results = as_code(entries, {x: str(x) for x in used}, PythonCodePrinter())
    for row, (entry, code) in enumerate(zip(entries, results, strict=True)):
        value = f"finite({code})" if finite and not entry.is_polynomial() else code
        lines.append(f"out[{row * LANES} + lane] = {value}")
    loop = ["widest()", f"for lane in range({LANES}):", *(f"    {x}" for x in body + lines)]
    function = defined("def f(y, p, out):", loop, widest=prefer_widest_vectors, finite=_finite)
    flags = FUSED | {"arcp"}  # many divisions by one total become products with its inverse
    return numba.cfunc(MODEL_SIGNATURE, error_model="numpy", fastmath=flags)(function)


@inner
def _finite(value: float) -> float:
    return value if abs(value) < np.inf else 0.0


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
