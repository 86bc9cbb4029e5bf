"""Take a formula apart into terms, factor it, and measure it."""

import math
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from itertools import product
from typing import TypeAlias

import sympy as sp

from ..subexpressions import distinct_parts, substituted, symbols_in

READABLE_SIZE = 600  # parts; a longer formula is for computing, not for reading

Symbols: TypeAlias = tuple[sp.Symbol, ...]


@lru_cache(maxsize=4096)
def terms(expression: sp.Expr) -> tuple[sp.Expr, ...]:
    """List the terms of an expression, with products multiplied out and denominators intact."""
    if expression.is_Add:
        return tuple(term for part in expression.args for term in terms(part))
    if expression.is_Mul:
        return tuple(sp.Mul(*factors) for factors in product(*map(terms, expression.args)))
    return (expression,)


def by_variable_part(expression: sp.Expr, variables: Iterable[sp.Symbol]) -> dict[sp.Expr, sp.Expr]:
    """Map each product of the variables that occurs in a sum to its coefficient."""
    return dict(_by_variable_part(expression, frozenset(variables)))


@lru_cache(maxsize=4096)
def _by_variable_part(
    expression: sp.Expr, variables: frozenset[sp.Symbol]
) -> dict[sp.Expr, sp.Expr]:
    parts: dict[sp.Expr, sp.Expr] = {}
    for term in terms(expression):
        factors = sp.Mul.make_args(term)
        varying = [x for x in factors if not variables.isdisjoint(symbols_in(x))]
        coefficient, part = sp.Mul(*(x for x in factors if x not in varying)), sp.Mul(*varying)
        parts[part] = parts.get(part, sp.S.Zero) + coefficient
    return {part: total for part, total in parts.items() if total != 0}


def collected(expression: sp.Expr, variables: Iterable[sp.Symbol]) -> sp.Expr:
    """Rewrite a sum with its like terms joined, so that those which cancel are gone."""
    return sp.Add(*(part * k for part, k in by_variable_part(expression, variables).items()))


def denominators(expression: sp.Basic, variables: Iterable[sp.Symbol]) -> list[sp.Expr]:
    """List the divisors that contain one of the variables."""
    variables = tuple(variables)
    powers = (each for each in distinct_parts(expression) if each.is_Pow)
    found = {power.base for power in powers if power.exp.is_negative and power.has(*variables)}
    return sorted(found, key=sp.default_sort_key)


def is_rational(expressions: Iterable[sp.Expr]) -> bool:
    """Tell whether all are ratios of polynomials with rational coefficients."""
    return all(
        node.is_Symbol
        or node.is_Rational
        or node.is_Add
        or node.is_Mul
        or (node.is_Pow and node.exp.is_Integer)
        for expression in expressions
        for node in distinct_parts(expression)
    )


def vanishes(expression: sp.Expr) -> bool:
    """Tell whether it is identically zero. Trying one point nearly always spares the algebra."""
    symbols = sorted(expression.free_symbols, key=str)
    value = expression.xreplace({x: sp.Rational(1, 31 + 6 * k) for k, x in enumerate(symbols)})
    return not (value.is_Rational and value != 0) and sp.cancel(expression) == 0


def is_defined(expression: sp.Basic) -> bool:
    """Tell whether an expression or matrix is free of infinities and NaN."""
    return distinct_parts(expression).isdisjoint([sp.nan, sp.zoo, sp.oo, -sp.oo])


def emptied(expression: sp.Basic, state: Mapping[sp.Symbol, sp.Expr]) -> sp.Basic:
    """Substitute a state with empty compartments, taking a power such as I^p to be 0 too."""
    found = substituted(expression, state)
    powers = (x for x in distinct_parts(found) if x.is_Pow and x.base == 0)
    return substituted(found, dict.fromkeys(powers, sp.S.Zero))


@lru_cache(maxsize=1024)
def factor_in_pieces(expression: sp.Expr) -> sp.Expr:
    """Factor a fraction piece by piece, which is far quicker than factoring it whole."""
    pieces = []
    for piece in sp.Mul.make_args(sp.factor_terms(sp.together(expression))):
        base, exponent = piece.as_base_exp()
        rivals = [base, sp.factor(base)] if _is_quick_to_factor(base) else [base]
        best = min(rivals, key=lambda form: (str(form).count("- "), sp.count_ops(form)))
        pieces.append(best**exponent)
    return sp.Mul(*pieces)


def _is_quick_to_factor(expression: sp.Expr) -> bool:
    count = term_count(expression)
    return count < 12 or (count < 60 and len(expression.free_symbols) <= 10)


def size_of(expression: sp.Basic) -> int:
    """Count the symbols, numbers and operations in an expression or matrix."""
    return _size_of(sp.Tuple(*expression) if expression.is_Matrix else expression)


@lru_cache(maxsize=4096)
def _size_of(expression: sp.Basic) -> int:
    return 1 + sum(map(_size_of, expression.args))


def term_count(expression: sp.Expr) -> int:
    """Count the `terms` without writing them down."""
    if expression.is_Add:
        return sum(map(term_count, expression.args))
    return math.prod(map(term_count, expression.args)) if expression.is_Mul else 1


def abbreviated(
    matrix: sp.Matrix, is_long: Callable[[sp.Expr], bool] = lambda entry: not entry.is_Atom
) -> tuple[sp.Matrix, dict[sp.Dummy, sp.Expr]]:
    """Put a new symbol for each long entry, which keeps algebra quick and its result factored.

    Return the short matrix and what each symbol stands for.
    """
    names = {entry: sp.Dummy() for entry in matrix if is_long(entry)}
    short = sp.Matrix(matrix).applyfunc(lambda entry: names.get(entry, entry))
    return short, {name: entry for entry, name in names.items()}
