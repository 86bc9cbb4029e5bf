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
VECTOR = ir.VectorType(ir.DoubleType(), LANES)
FUSED = {"contract"}  # fused multiply-add is the only liberty: NaN and infinity keep their meaning

# Without the wrappers that would let Python call them, inner functions compile sooner.
_UNWRAPPED: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
inner = njit(error_model="numpy", fastmath=FUSED, **_UNWRAPPED)

_intrinsic: Any = intrinsic  # its stubs count the first argument, which numba itself supplies

Builder: TypeAlias = ir.IRBuilder
Operands: TypeAlias = Sequence[ir.Value]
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


def _address(
    context: BaseContext, builder: Builder, call: Signature, operands: Operands
) -> ir.Value:
    array = context.make_array(call.args[0])(context, builder, operands[0])
    return builder.gep(builder.bitcast(array.data, VECTOR.as_pointer()), [operands[1]])


@_intrinsic
def get(_: object, array: Type, row: Type) -> Definition:
    """Load one row of an array."""

    def emit(
        context: BaseContext, builder: Builder, call: Signature, operands: Operands
    ) -> ir.Value:
        return builder.load(_address(context, builder, call, operands), align=8)

    return ROW(array, types.intp), emit


@_intrinsic
def put(_: object, array: Type, row: Type, value: Type) -> Definition:
    """Store one row in an array."""

    def emit(context: BaseContext, builder: Builder, call: Signature, operands: Operands) -> None:
        builder.store(operands[2], _address(context, builder, call, operands), align=8)

    return types.void(array, types.intp, ROW), emit


def _spread(builder: Builder, value: ir.Value) -> ir.Value:
    """Repeat a single number in every lane."""
    if value.type == VECTOR:
        return value
    first = builder.insert_element(VECTOR(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _kinds(*operands: Type) -> list[Type]:
    return [ROW if each == ROW else types.float64 for each in operands]


@_intrinsic
def if_at_most(_: object, left: Type, right: Type, then: Type, otherwise: Type) -> Definition:
    """Compute `then if left <= right else otherwise` in each lane."""

    def emit(_: object, builder: Builder, call: Signature, operands: Operands) -> ir.Value:
        a, b, *choices = (_spread(builder, each) for each in operands)
        return builder.select(builder.fcmp_ordered("<=", a, b), *choices)

    return ROW(*_kinds(left, right, then, otherwise)), emit


@_intrinsic
def size(_: object, value: Type) -> Definition:
    """Take the absolute value in each lane."""

    def emit(_: object, builder: Builder, call: Signature, operands: Operands) -> ir.Value:
        bits = ir.VectorType(ir.IntType(64), LANES)
        unsigned = builder.and_(builder.bitcast(operands[0], bits), bits([2**63 - 1] * LANES))
        return builder.bitcast(unsigned, VECTOR)

    return ROW(ROW), emit


@_intrinsic
def prefer_widest_vectors(_: object) -> Definition:
    """Make the caller's loops use 512-bit vectors, where LLVM would use half that width."""

    def emit(_: object, builder: Builder, *call: object) -> None:
        set.add(builder.function.attributes, '"prefer-vector-width"="512"')

    return types.void(), emit


def _define(operation: Callable[..., object], instruction: str) -> None:
    def emit(_: object, builder: Builder, call: Signature, operands: Operands) -> ir.Value:
        vectors = (_spread(builder, each) for each in operands)
        return getattr(builder, instruction)(*vectors, flags=tuple(FUSED))

    @_intrinsic
    def apply(_: object, left: Type, right: Type) -> Definition:
        return ROW(*_kinds(left, right)), emit

    overload(operation)(lambda a, b: (lambda a, b: apply(a, b)) if ROW in (a, b) else None)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
