"""Arithmetic on one number from each of many solutions at once, as vector instructions.

A flat array holds rows of LANES numbers. In compiled code, `get` and `put` move a whole row, and
+, -, * and / work on it. Plain loops over the lanes are much slower, as the compiler cannot
tell that rows never overlap. numba's cache of `rosenbrock` does not notice an edit to this file.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

LANES = 32
VECTOR = ir.VectorType(ir.DoubleType(), LANES)
FUSED = {"contract"}  # fused multiply-add is the only liberty: NaN and infinity keep their meaning

_intrinsic: Any = intrinsic  # its stubs count the first argument, which numba itself supplies


class RowType(types.Type):
    """numba's name for the vector."""


ROW = RowType("row of lanes")
register_model(RowType)(lambda manager, kind: models.PrimitiveModel(manager, kind, VECTOR))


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


def _define(operation: Callable[[Any, Any], Any], instruction: str) -> None:
    def emit(_: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        operands = (_spread(builder, each) for each in arguments)
        return getattr(builder, instruction)(*operands, flags=tuple(FUSED))

    @_intrinsic
    def apply(_: Any, left: Any, right: Any) -> Any:
        return ROW(*(ROW if each == ROW else types.float64 for each in (left, right))), emit

    overload(operation)(lambda a, b: (lambda a, b: apply(a, b)) if ROW in (a, b) else None)


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")
