"""Turn formulas into numbers: many digits for one value, or code that computes in floats.

`as_code` writes all such code: for NumPy's arrays, Python's floats, numba and the browser.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, reduce
from typing import Any, TypeAlias

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray
from sympy.printing.codeprinter import CodePrinter
from sympy.printing.numpy import NumPyPrinter

from ..model import Model, jacobian
from ..subexpressions import distinct_parts, symbols_in
from .expressions import Symbols

DIGITS = 60

Array: TypeAlias = NDArray[np.float64]
ArrayFunction: TypeAlias = Callable[[ArrayLike], Array]


def precise(number: sp.Expr) -> sp.Rational | None:
    """Convert a real number to a rational, exactly or to many digits; return None if not real."""
    if number.is_Rational:
        return number
    value = sp.N(number, DIGITS, chop=sp.Float(10) ** -DIGITS)
    return sp.Rational(value) if value.is_Float or value.is_Rational else None


def as_code(
    entries: Sequence[sp.Expr], variables: Mapping[sp.Symbol, str], printer: CodePrinter
) -> tuple[list[str], list[str]]:
    """Return assignments that compute each shared part once, and then the code of each entry.

    `variables` gives the code of each symbol, so no name from a file appears. The printer spells
    only the functions, since SymPy's `lambdify` and `cse` take ten times as long for the rest.
    """
    names, lines = dict(variables), list[str]()
    uses = Counter([*entries, *(x for y in distinct_parts(sp.Tuple(*entries)) for x in y.args)])

    def factor(part: sp.Expr) -> str:
        return f"/{code(part.base)}" if part.is_Pow and part.exp == -1 else f"*{code(part)}"

    def code(part: sp.Expr) -> str:
        if part in names:
            return names[part]
        if part.is_Symbol:
            raise TypeError(f"no value is given for {part}")
        if isinstance(part, sp.DiracDelta):  # the slope on either side of a step
            return "0.0"
        if part.is_number:  # as a float, for compiled integers have only 64 bits; NaN if not real
            value = float(part) if part.is_Number or part.evalf().is_Number else math.nan
            return f"({value})".replace("nan", "inf - inf").replace("inf", "1e999")
        if part.is_Add:
            text = " + ".join(map(code, part.args))
        elif part.is_Mul:
            text = ("1" + "".join(map(factor, part.args))).removeprefix("1*")
        elif part.is_Pow and part.exp.is_Integer:
            text = f"{'1/' * (part.exp.p < 0)}{code(part.base)}**{abs(part.exp)}"
        else:
            is_plain = all(isinstance(x, sp.Expr) for x in part.args)
            inner = (x for x in (part.args if is_plain else part.free_symbols) if x != sp.S.Half)
            text = printer.doprint(part.xreplace({x: sp.Symbol(code(x)) for x in inner}))
        if uses[part] == 1:
            return f"({text})"
        names[part] = f"c{len(lines)}"
        lines.append(f"{names[part]} = {text}")
        return names[part]

    return lines, list(map(code, entries))


def defined(head: str, body: Sequence[str], **known: object) -> Any:
    """Make the Python function `f` from its generated lines, which may use these names too."""
    namespace = {"math": math, "numpy": np, **known}
    exec("\n    ".join([head, *body]), namespace)
    return namespace["f"]


def list_function(
    entries: Sequence[sp.Expr], variables: Sequence[sp.Symbol], printer: CodePrinter
) -> Callable[[Any], list[Any]]:
    """Compile a function from the variables' values to a list of the entries."""
    names = [f"v{k}" for k in range(len(variables))]
    lines, results = as_code(entries, dict(zip(variables, names, strict=True)), printer)
    body = [f"[{', '.join(names)}] = values", *lines, f"return [{', '.join(results)}]"]
    return defined("def f(values):", body)


class _ArrayPrinter(NumPyPrinter):
    """Prints NumPy code in which min and max can compare an array with a number."""

    def _print_Min(self, expression: sp.Expr) -> str:
        return reduce("numpy.minimum({}, {})".format, map(self._print, expression.args))

    def _print_Max(self, expression: sp.Expr) -> str:
        return reduce("numpy.maximum({}, {})".format, map(self._print, expression.args))


def array_function(matrix: sp.Matrix, variables: Sequence[sp.Symbol]) -> ArrayFunction:
    """Compile a matrix to a function of the variables' values, in floats.

    Each value may be an array of points, whose axes then follow the matrix's in the result.
    """
    entries, shape = matrix.todok(), matrix.shape  # the entries that are not zero
    places = np.array([i * matrix.cols + j for i, j in entries], dtype=int)
    compiled = list_function(list(entries.values()), variables, _ArrayPrinter())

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


@lru_cache(maxsize=16)
def linearisation(rates: sp.Matrix, variables: Symbols, constants: Symbols = ()) -> ArrayFunction:
    """Compile the Jacobian by these variables, with the rates themselves in one more column."""
    return array_function(jacobian(rates, variables).row_join(rates), variables + constants)


@lru_cache(maxsize=256)
def _compiled(matrix: sp.ImmutableMatrix) -> tuple[list[sp.Symbol], ArrayFunction]:
    used = sorted(symbols_in(matrix), key=lambda x: x.name)
    return used, array_function(matrix, used)


_as_float = lru_cache(maxsize=1024)(float)  # SymPy's conversion takes longer than the matrix


def at_values(matrix: sp.ImmutableMatrix, model: Model) -> Array:
    """Evaluate a matrix of parameters in floats, at the model's values."""
    used, function = _compiled(matrix)
    values = model.values
    if not values.keys() >= set(used):
        model.require_values(used)
    return function([_as_float(values[name]) for name in used])
