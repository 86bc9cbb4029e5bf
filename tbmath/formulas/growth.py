"""Build SymPy expressions, refusing beforehand any step that SymPy would not finish."""

import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

import sympy as sp

from ..errors import InputError
from . import limits
from .limits import TooLarge, at_most


class DivisionByZero(InputError):
    """A formula has no finite value."""


class _Size(NamedTuple):
    operations: int
    levels: int
    terms: int  # at most this many, were it multiplied out; or just beyond the limit
    degree: float  # what its exponents come to; a factor that has none adds nothing
    digits: float  # of its longest number


def build(operation: Callable[..., sp.Expr], *arguments: sp.Expr) -> sp.Expr:
    """Build a sum, product, power or function, within the limits."""
    if operation is sp.sqrt:
        return build(sp.Pow, *arguments, sp.S.Half)
    if operation is sp.Pow:
        _check_power(*arguments)
    elif operation in (sp.exp, sp.sin, sp.cos):
        _check_argument(*arguments)
    else:  # numbers may yet cancel, so this is only to bound the work
        at_most(limits.DIGITS, sum(_size(each).digits for each in arguments) / 10, "digits")
    if operation in (sp.Min, sp.Max, sp.Heaviside) and any(map(is_complex, arguments)):
        raise InputError("min, max and step need real numbers")
    result = operation(*arguments)
    _size(result)
    return result


def is_complex(expression: sp.Expr) -> bool:
    """Whether it holds a root or logarithm of a negative number."""
    parts = expression.atoms(sp.Pow, sp.log)
    return expression.has(sp.I) or any(x.is_number and x.is_real is False for x in parts)


def substitute(expression: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> sp.Expr:
    """Substitute as `xreplace` does, within the limits."""
    if not expression.args:
        return values.get(expression, expression)
    arguments = tuple(substitute(each, values) for each in expression.args)
    return expression if arguments == expression.args else build(expression.func, *arguments)


def check_powers(expression: sp.Expr, values: Mapping[sp.Symbol, sp.Expr]) -> None:
    """Refuse a^b where the values, not the formula, put it beyond the limits."""
    for part in expression.atoms(sp.Pow, sp.Function):
        if not (part.is_Pow and part.exp == -1):
            with suppress(DivisionByZero):
                substitute(part, values)


def check_terms(rate: sp.Expr) -> None:
    """Refuse an equation with too many terms, since it is multiplied out to find its flows."""
    at_most(limits.EXPANDED_TERMS, _size(rate).terms, "terms, were this multiplied out")


def _check_power(base: sp.Expr, exponent: sp.Expr) -> None:
    if base is sp.E:
        _check_argument(exponent)
    elif exponent.is_number:
        size = abs(complex(exponent))
        at_most(limits.EXPONENT, size, "on an exponent")
        at_most(limits.DIGITS, _size(base).digits * size, "digits")
        # SymPy takes a q-th root of a number by way of powers as high as the q-th.
        coefficient = base.as_independent(*base.free_symbols, as_Add=False)[0]
        if _size(coefficient).digits > 500 * limits.DIGITS / getattr(exponent, "q", 1):
            raise TooLarge("this power of a number is beyond the limits; round its exponent")
    else:
        for number in exponent.atoms(sp.Rational):
            at_most(limits.FUNCTION_ARGUMENT, abs(number), "on a number inside an exponent")


def _check_argument(argument: sp.Expr) -> None:
    if argument.is_number:
        at_most(limits.FUNCTION_ARGUMENT, abs(complex(argument)), "inside exp, sin or cos")
    for product in argument.atoms(sp.Mul):  # SymPy turns exp(n*log(x)) into x^n
        for logarithm in product.atoms(sp.log):
            _check_power(logarithm.args[0], product.as_independent(sp.Symbol, sp.log)[0])


@lru_cache(maxsize=4096)
def _size(expression: sp.Expr) -> _Size:
    if expression.is_Rational:
        length = math.log10(max(abs(expression.p), expression.q))
        at_most(limits.DIGITS, length, "digits")
        if abs(expression.p) > expression.q * 10**limits.POWER_OF_TEN:
            raise TooLarge(f"beyond the limit on a number's size, 1e{limits.POWER_OF_TEN}")
        return _Size(0, 0, 1, 0, length)
    if expression in (sp.zoo, sp.nan, sp.oo, -sp.oo):
        raise DivisionByZero("this divides by zero, or takes the logarithm of zero")
    if not expression.args:
        return _Size(0, 0, 1, 1, 0)

    operations, levels, terms, degrees, digits = zip(*map(_size, expression.args), strict=True)
    count, degree = 1, max(degrees)
    if expression.is_Add:
        count = sum(terms)
    elif expression.is_Mul:
        count, degree = math.prod(terms), 1 + sum(max(each - 1, 0) for each in degrees)
    elif expression.is_Pow:
        digits = digits[:1]
        if expression.exp.is_Rational:
            power = float(abs(expression.exp))
            degree = degrees[0] * power
            at_most(limits.EXPONENT, power, "on an exponent")
            count = _terms_of_power(terms[0], power)
            own = _terms_of_power(len(sp.Add.make_args(expression.base)), power)
            at_most(limits.EXPANDED_TERMS, own, "terms, were this power multiplied out")
    count = min(count, limits.EXPANDED_TERMS + 1)
    size = _Size(sum(operations) + len(operations), max(levels) + 1, count, degree, max(digits))
    at_most(limits.EXPONENT, size.degree, "on the exponents of a term, taken together")
    at_most(limits.OPERATIONS, size.operations, "operations, with definitions written out")
    at_most(limits.LEVELS, size.levels, "nested operations, with definitions written out")
    return size


def _terms_of_power(terms: int, power: float) -> int:
    return math.comb(terms + math.ceil(power) - 1, math.ceil(power))
