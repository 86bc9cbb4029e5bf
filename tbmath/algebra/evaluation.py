"""Turn formulas into numbers: many digits for one value, or floats for whole arrays."""

from collections.abc import Callable, Sequence
from functools import lru_cache, partial, reduce
from typing import TypeAlias

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray
from sympy.printing.numpy import NumPyPrinter
from sympy.simplify.cse_main import tree_cse

from ..model import Model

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


def array_function(matrix: sp.Matrix, variables: Sequence[sp.Symbol]) -> ArrayFunction:
    """Compile a matrix to a function of the variables' values, in floats.

    Each value may be an array of points, whose axes then follow the matrix's in the result.
    """
    # Renamed, so that no name from a user's file reaches the generated code.
    plain = sp.symbols(f"v:{len(variables)}")
    flat = dict.fromkeys(matrix.atoms(sp.DiracDelta), sp.S.Zero)  # on either side of a step
    rows = sp.Matrix(matrix).xreplace(flat | dict(zip(variables, plain, strict=True))).tolist()
    entries = [entry for row in rows for entry in row]
    # Putting terms in order, to print them or to share them, would take most of the time.
    printer = _ArrayPrinter({"order": "none", "fully_qualified_modules": False})
    shared = partial(tree_cse, symbols=sp.numbered_symbols("c"), order="none")
    compiled = sp.lambdify([plain], entries, "numpy", printer, cse=shared, docstring_limit=0)

    def at(values: ArrayLike) -> Array:
        values = np.asarray(values, dtype=float)
        with np.errstate(all="ignore"):
            found = compiled(values)
        if values.ndim == 1:
            return np.array(found, dtype=float).reshape(matrix.shape)
        table = np.empty((len(found), *values.shape[1:]))
        for row, entry in enumerate(found):  # this repeats a constant entry for each point
            table[row] = entry
        return table.reshape(matrix.shape + values.shape[1:])

    return at


def at_values(matrix: sp.ImmutableMatrix, model: Model) -> Array:
    """Evaluate a matrix of parameters in floats, at the model's values."""
    used, function = _compiled(matrix)
    values = model.values
    if not values.keys() >= set(used):
        model.require_values(used)
    return function([values[name] for name in used])


@lru_cache(maxsize=256)
def _compiled(matrix: sp.ImmutableMatrix) -> tuple[list[sp.Symbol], ArrayFunction]:
    used = sorted(matrix.free_symbols, key=str)
    return used, array_function(matrix, used)
