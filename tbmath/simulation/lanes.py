"""Arithmetic on one number from each of many solutions at once, as vector instructions.

A flat array holds rows of LANES numbers. In compiled code, `get` and `put` move a whole row, and
+, -, * and / work on it. Plain loops over the lanes are much slower, as the compiler cannot
tell that rows never overlap.
"""

import operator
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.core.base import BaseContext
from numba.core.types import Type
from numba.core.typing import Signature
from numba.extending import intrinsic, models, overload, register_model

from ..algebra.evaluation import Array

LANES = 32
VECTOR, BITS = (ir.VectorType(x, LANES) for x in (ir.DoubleType(), ir.IntType(64)))
FUSED = {"contract"}  # fused multiply-add is the only liberty: NaN and infinity keep their meaning

# Without the wrappers that would let Python call them, inner functions compile sooner.
_UNWRAPPED: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
inner = njit(error_model="numpy", fastmath=FUSED, **_UNWRAPPED)

_intrinsic: Any = intrinsic  # its stubs count the first argument, which numba itself supplies
Definition: TypeAlias = tuple[Signature, Callable[..., object]]  # the types, and what emits code


class RowType(Type):
    """numba's name for the vector."""


ROW = RowType("row of lanes")
register_model(RowType)(lambda manager, kind: models.PrimitiveModel(manager, kind, VECTOR))


@inner
def rows(count: int) -> Array:
    """Allocate rows of zeros aligned to a cache line, since unaligned vectors are slow to load."""
    padded = np.zeros(count * LANES + 8)
    skipped = -np.int64(padded.ctypes.data) % 64 // 8
    return padded[skipped : skipped + count * LANES]


@inner
def at(row: int, lane: int) -> np.uint64:
    """Index one number, unsigned so that no test for a negative index is compiled."""
    return np.uint64(row * LANES + lane)


def _on_rows(body: Callable[..., ir.Value], *kinds: Type) -> Definition:
    """Define what `body(builder, *vectors)` emits. A single number is repeated in every lane."""

    def emit(_: object, builder: ir.IRBuilder, call: Signature, operands: Sequence[Any]) -> Any:
        def spread(value: ir.Value) -> ir.Value:
            first = builder.insert_element(VECTOR(None), value, ir.IntType(32)(0))
            return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))

        return body(builder, *(x if x.type == VECTOR else spread(x) for x in operands))

    return ROW(*(ROW if each == ROW else types.float64 for each in kinds)), emit


def _move(context: BaseContext, builder: ir.IRBuilder, call: Signature, operands: Any) -> Any:
    """Emit the load of an array's row, or its store if a value is given."""
    array, row, *value = operands
    data = context.make_array(call.args[0])(context, builder, array).data
    address = builder.gep(builder.bitcast(data, VECTOR.as_pointer()), [row])
    if not value:
        return builder.load(address, align=8)
    builder.store(*value, address, align=8)
    return None


@_intrinsic
def get(_: object, array: Type, row: Type) -> Definition:
    """Load one row of an array."""
    return ROW(array, types.intp), _move


@_intrinsic
def put(_: object, array: Type, row: Type, value: Type) -> Definition:
    """Store one row in an array."""
    return types.void(array, types.intp, ROW), _move


@_intrinsic
def if_at_most(_: object, left: Type, right: Type, then: Type, otherwise: Type) -> Definition:
    """Compute `then if left <= right else otherwise` in each lane."""

    def choose(builder: ir.IRBuilder, a: ir.Value, b: ir.Value, *choices: ir.Value) -> ir.Value:
        return builder.select(builder.fcmp_ordered("<=", a, b), *choices)

    return _on_rows(choose, left, right, then, otherwise)


@_intrinsic
def size(_: object, value: Type) -> Definition:
    """Take the absolute value in each lane."""

    def clear_sign(builder: ir.IRBuilder, row: ir.Value) -> ir.Value:
        unsigned = builder.and_(builder.bitcast(row, BITS), BITS([2**63 - 1] * LANES))
        return builder.bitcast(unsigned, VECTOR)

    return _on_rows(clear_sign, value)


@_intrinsic
def prefer_widest_vectors(_: object) -> Definition:
    """Make the caller's loops use 512-bit vectors, where LLVM would use half that width."""
    wish = '"prefer-vector-width"="512"'
    return types.void(), lambda _, builder, *call: set.add(builder.function.attributes, wish)


def _define(operation: Callable[..., object], instruction: Callable[..., ir.Value]) -> None:
    @_intrinsic
    def apply(_: object, left: Type, right: Type) -> Definition:
        return _on_rows(lambda *operands: instruction(*operands, flags=tuple(FUSED)), left, right)

    overload(operation)(lambda a, b: (lambda a, b: apply(a, b)) if ROW in (a, b) else None)


_define(operator.add, ir.IRBuilder.fadd)
_define(operator.sub, ir.IRBuilder.fsub)
_define(operator.mul, ir.IRBuilder.fmul)
_define(operator.truediv, ir.IRBuilder.fdiv)
