"""Arithmetic on one number from each of many solutions at once, as vector instructions.

A flat array holds rows of LANES numbers. In compiled code, `get` and `put` move a whole row, and
+, -, * and / work on it. Plain loops over the lanes are much slower, as the compiler cannot
tell that rows never overlap.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import njit, types
from numba.extending import intrinsic, models, overload, register_model

from ..algebra.evaluation import Array

LANES = 32
VECTOR = ir.VectorType(ir.DoubleType(), LANES)
FUSED = {"contract"}  # fused multiply-add is the only liberty: NaN and infinity keep their meaning

# Without the wrappers that would let Python call them, inner functions compile sooner.
_UNWRAPPED: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
inner = njit(error_model="numpy", fastmath=FUSED, **_UNWRAPPED)

_intrinsic: Any = intrinsic  # its stubs count the first argument, which numba itself supplies


class RowType(types.Type):
    """numba's name for the vector."""


ROW = RowType("row of lanes")
register_model(RowType)(lambda manager, kind: models.PrimitiveModel(manager, kind, VECTOR))


@inner
def rows(count: int) -> Array:
    """Zeros that begin a cache line, since a vector that straddles two is slow to load."""
    padded = np.zeros(count * LANES + 8)
    skipped = -np.int64(padded.ctypes.data) % 64 // 8
    return padded[skipped : skipped + count * LANES]


@inner
def at(row: int, lane: int) -> np.uint64:
    """The place of one number: unsigned, so that no test for a negative index is compiled."""
    return np.uint64(row * LANES + lane)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, arguments[0])
    return builder.gep(builder.bitcast(array.data, VECTOR.as_pointer()), [arguments[1]])


@_intrinsic
def get(_: Any, array: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, *call: Any) -> Any:
        return builder.load(_address(context, builder, *call), align=8)

    return ROW(array, types.intp), emit


@_intrinsic
def put(_: Any, array: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        builder.store(arguments[2], _address(context, builder, signature, arguments), align=8)

    return types.void(array, types.intp, ROW), emit


def _spread(builder: Any, value: Any) -> Any:
    """A single number stands for the same number in every lane."""
    if value.type == VECTOR:
        return value
    first = builder.insert_element(VECTOR(None), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _kinds(*operands: Any) -> list[Any]:
    return [ROW if each == ROW else types.float64 for each in operands]


@_intrinsic
def if_at_most(_: Any, left: Any, right: Any, then: Any, otherwise: Any) -> Any:
    """In each lane, `then if left <= right else otherwise`."""

    def emit(_: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        a, b, *choices = (_spread(builder, each) for each in arguments)
        return builder.select(builder.fcmp_ordered("<=", a, b), *choices)

    return ROW(*_kinds(left, right, then, otherwise)), emit


@_intrinsic
def size(_: Any, value: Any) -> Any:
    """The absolute value."""

    def emit(_: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        bits = ir.VectorType(ir.IntType(64), LANES)
        unsigned = builder.and_(builder.bitcast(arguments[0], bits), bits([2**63 - 1] * LANES))
        return builder.bitcast(unsigned, VECTOR)

    return ROW(ROW), emit


@_intrinsic
def prefer_widest_vectors(_: Any) -> Any:
    """For the loops of the calling function; for Intel's chips LLVM would use half the width."""

    def emit(_: Any, builder: Any, *call: Any) -> None:
        set.add(builder.function.attributes, '"prefer-vector-width"="512"')

    return types.void(), emit


def _define(operation: Callable[[Any, Any], Any], instruction: str) -> None:
    def emit(_: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        operands = (_spread(builder, each) for each in arguments)
        return getattr(builder, instruction)(*operands, flags=tuple(FUSED))

    @_intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        return ROW(*_kinds(left, right)), emit

    overload(operation)(lambda a, b: (lambda a, b: apply(a, b)) if ROW in (a, b) else None)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
