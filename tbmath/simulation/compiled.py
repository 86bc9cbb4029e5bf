"""A model's right-hand side and Jacobian as machine code, in the form that `rosenbrock` calls."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import cast

import numba
import numpy as np
import sympy as sp
from numba.core.ccallback import CFunc
from sympy.printing.pycode import PythonCodePrinter

from .lanes import FUSED, LANES, inner, prefer_widest_vectors
from .numerical_model import NumericalModel
from .rosenbrock import MODEL_SIGNATURE, ModelFunction
from .rules import Mask

MOST_FACTORS = 8


@lru_cache(maxsize=64)
def compile_model(numerical: NumericalModel, n: int) -> tuple[CFunc, CFunc, Mask]:
    """Compile f and -J of the first n variables, and mark the entries that J's LU factors fill."""
    y, p, rates, slopes = (
        numerical.y[:n],
        numerical.p,
        numerical.rates[:n],
        numerical.jacobian[:n, :n],
    )
    filled = np.array([entry != 0 for entry in slopes]).reshape(n, n)
    for j in range(n):
        filled[j + 1 :, j + 1 :] |= np.outer(filled[j + 1 :, j], filled[j, j + 1 :])
    return _function(rates, y, p, finite=False), _function(-slopes, y, p, finite=True), filled


def _function(
    entries: Iterable[sp.Expr], y: Iterable[sp.Symbol], p: Iterable[sp.Symbol], finite: bool
) -> CFunc:
    """Compile entries. If `finite`, an infinite one, such as the slope of √I at 0, gives 0."""
    formulas = sp.Tuple(*entries)
    shared, results = sp.cse(list(formulas))
    code, used = _FloatPrinter().doprint, formulas.free_symbols
    body = [f"{x} = y[{row * LANES} + lane]" for row, x in enumerate(y) if x in used]
    body += [f"{x} = p[{row * LANES} + lane]" for row, x in enumerate(p) if x in used]
    body += [f"{name} = {code(value)}" for name, value in shared]
    for row, (formula, result) in enumerate(zip(formulas, results, strict=True)):
        value = code(result)
        if finite and not formula.is_polynomial():
            value = f"finite({value})"
        body.append(f"out[{row * LANES} + lane] = {value}")
    head = f"def f(y, p, out):\n    widest()\n    for lane in range({LANES}):"
    source = "\n        ".join([head, *body])
    namespace = {
        "math": math,
        "widest": prefer_widest_vectors,
        "finite": _finite,
    }
    exec(source, namespace)
    return numba.cfunc(MODEL_SIGNATURE, error_model="numpy", fastmath=FUSED)(
        cast(ModelFunction, namespace["f"])
    )


@inner
def _finite(value: float) -> float:
    return value if abs(value) < math.inf else 0.0


class _FloatPrinter(PythonCodePrinter):
    """Writes every number as a float: numba's integers overflow at 64 bits."""

    def _print_Rational(self, number: sp.Rational) -> str:
        return repr(float(number)).replace("inf", "math.inf")

    _print_Integer = _print_Half = _print_Zero = _print_Rational

    def _print_Pow(self, power: sp.Pow, rational: bool = False) -> str:
        """A whole power is written as a product, which vectorises."""
        if not (power.exp.is_Integer and abs(power.exp) <= MOST_FACTORS):
            return super()._print_Pow(power, rational)
        product = "*".join([f"({self._print(power.base)})"] * abs(int(power.exp)))
        return f"({product})" if power.exp > 0 else f"(1.0/({product}))"
