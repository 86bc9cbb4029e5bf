"""Turn formulas into numbers: many digits for one value, or floats for whole arrays."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache, reduce
from typing import TypeAlias

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray
from sympy.printing.numpy import NumPyPrinter

from ..model import Model
from ..subexpressions import distinct_parts, symbols_in

DIGITS = 60

Array: TypeAlias = NDArray[np.float64]
ArrayFunction: TypeAlias = Callable[[ArrayLike], Array]


def precise(number: sp.Expr) -> sp.Rational | None:
    """Convert a real number to a rational, exactly or to many digits; return None if not real."""
    if number.is_Rational:
        return number
    value = sp.N(number, DIGITS, chop=sp.Float(10) ** -DIGITS)
    return sp.Rational(value) if value.is_Float or value.is_Rational else None


class _ArrayPrinter(NumPyPrinter):
    """Prints NumPy code in which min and max can compare an array with a number."""

    def _print_Integer(self, number: sp.Integer) -> str:
        """Print a huge integer as a float, since NumPy cannot take its root."""
        return str(number if abs(number.p) < 2**63 else sp.Float(number, 17))

    def _print_Min(self, expression: sp.Expr) -> str:
        return reduce("minimum({}, {})".format, map(self._print, expression.args))

    def _print_Max(self, expression: sp.Expr) -> str:
        return reduce("maximum({}, {})".format, map(self._print, expression.args))


def _source(entries: Sequence[sp.Expr], variables: Sequence[sp.Symbol]) -> str:
    """Write a Python function of the variables, in which each distinct part is computed once.

    SymPy's `lambdify` does the same ten times more slowly. No name from a file reaches the code.
    """
    names = {x: f"v{k}" for k, x in enumerate(variables)}
    plain = {x: sp.Symbol(name) for x, name in names.items()}
    lines = [f"[{', '.join(f'v{k}' for k in range(len(variables)))}] = values"]
    uses = Counter([*entries, *(x for y in distinct_parts(sp.Tuple(*entries)) for x in y.args)])
    printer = _ArrayPrinter({"order": "none", "fully_qualified_modules": False})

    def code(part: sp.Expr) -> str:
        if part in names:
            return names[part]
        if part.is_Add:
            text = " + ".join(map(code, part.args))
        elif part.is_Mul:
            factors = (f"/{code(x.base)}" if _is_inverse(x) else f"*{code(x)}" for x in part.args)
            text = ("1" + "".join(factors)).removeprefix("1*")
        elif part.is_Pow and part.exp.is_Integer:
            text = f"{code(part.base)}**{float(part.exp)}"
        elif part.is_Rational:
            return repr(float(part))
        elif unknown := part.free_symbols - plain.keys():
            raise TypeError(f"no value is given for {unknown}")
        else:
            flat = dict.fromkeys(part.atoms(sp.DiracDelta), sp.S.Zero)  # on either side of a step
            text = printer.doprint(part.xreplace(flat | plain))
        if uses[part] == 1:
            return f"({text})"
        names[part] = f"c{len(lines)}"
        lines.append(f"{names[part]} = {text}")
        return names[part]

    result = f"return [{', '.join(map(code, entries))}]"
    imports = (f"from {x} import {', '.join(used)}\n" for x, used in printer.module_imports.items())
    return "".join(imports) + "\n    ".join(["def compiled(values):", *lines, result])


def _is_inverse(factor: sp.Expr) -> bool:
    return factor.is_Pow and factor.exp is sp.S.NegativeOne


def array_function(matrix: sp.Matrix, variables: Sequence[sp.Symbol]) -> ArrayFunction:
    """Compile a matrix to a function of the variables' values, in floats.

    Each value may be an array of points, whose axes then follow the matrix's in the result.
    """
    entries = matrix.todok()  # those that are not zero
    places = np.array([i * matrix.cols + j for i, j in entries], dtype=int)
    namespace = dict(vars(np))
    exec(_source(list(entries.values()), variables), namespace)
    compiled, shape = namespace["compiled"], matrix.shape

    def at(values: ArrayLike) -> Array:
        values = np.asarray(values, dtype=float)
        with np.errstate(all="ignore"):
            found = compiled(values)
        table = np.zeros((shape[0] * shape[1], *values.shape[1:]))
        if values.ndim == 1:
            table[places] = np.array(found, dtype=float)
        else:
            for place, entry in zip(places, found, strict=True):
                table[place] = entry  # this repeats a constant entry for each point
        return table.reshape(shape + values.shape[1:])

    return at


def at_values(matrix: sp.ImmutableMatrix, model: Model) -> Array:
    """Evaluate a matrix of parameters in floats, at the model's values."""
    used, function = _compiled(matrix)
    values = model.values
    if not values.keys() >= set(used):
        model.require_values(used)
    return function([_as_float(values[name]) for name in used])


_as_float = lru_cache(maxsize=1024)(float)  # SymPy's conversion takes longer than the matrix


@lru_cache(maxsize=256)
def _compiled(matrix: sp.ImmutableMatrix) -> tuple[list[sp.Symbol], ArrayFunction]:
    used = sorted(symbols_in(matrix), key=lambda x: x.name)
    return used, array_function(matrix, used)
