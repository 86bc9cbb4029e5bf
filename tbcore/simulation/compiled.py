"""A model's right-hand side and Jacobian as machine code, in the form that `rosenbrock` calls."""

import math
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

import numba
import sympy as sp
from sympy.printing.pycode import PythonCodePrinter

from .lanes import FUSED, LANES
from .rosenbrock import MODEL_SIGNATURE


@lru_cache(maxsize=64)
def compile_model(
    rhs: sp.ImmutableMatrix, states: tuple[sp.Symbol, ...], parameters: tuple[sp.Symbol, ...]
) -> tuple[Any, Any]:
    """The functions f and -J."""
    # Every symbol is renamed, so that no name from a user's file reaches the generated code.
    y = sp.symbols(f"y:{len(states)}", real=True)
    p = sp.symbols(f"p:{len(parameters)}", real=True)
    rates = rhs.xreplace(dict(zip((*states, *parameters), (*y, *p), strict=True)))
    # An infinite slope, such as that of sqrt(I) at 0, is left to the control of the step size.
    finite = "value if abs(value) < math.inf else 0.0"
    return _function(rates, y, p, "value"), _function(-rates.jacobian(y), y, p, finite)


def _function(
    entries: Iterable[sp.Expr], y: Iterable[sp.Symbol], p: Iterable[sp.Symbol], stored: str
) -> Any:
    shared, results = sp.cse(list(entries))
    code = _FloatPrinter().doprint
    body = [f"{name} = y[{row * LANES} + lane]" for row, name in enumerate(y)]
    body += [f"{name} = p[{row * LANES} + lane]" for row, name in enumerate(p)]
    body += [f"{name} = {code(value)}" for name, value in shared]
    for row, value in enumerate(results):
        body += [f"value = {code(value)}", f"out[{row * LANES} + lane] = {stored}"]
    source = "\n        ".join([f"def f(y, p, out):\n    for lane in range({LANES}):", *body])
    namespace: dict[str, Any] = {"math": math}
    exec(source, namespace)
    return numba.cfunc(MODEL_SIGNATURE, error_model="numpy", fastmath=FUSED)(namespace["f"])


class _FloatPrinter(PythonCodePrinter):
    """Writes every number as a float: numba's integers overflow at 64 bits."""

    def _print_Rational(self, number: sp.Rational) -> str:
        return repr(float(number)).replace("inf", "math.inf")

    _print_Integer = _print_Half = _print_Zero = _print_Rational
