"""Every real solution of a system of rational equations, with none missed.

A Gröbner basis reduces the system to one polynomial in a linear combination of the unknowns, and
gives each unknown as a polynomial in that combination. The real roots are then isolated exactly.
"""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import sympy as sp
from sympy.polys.orderings import ReversedGradedLexOrder, grevlex

AGREEMENT = sp.Rational(1, 10**45)

RationalPoint = dict[sp.Symbol, sp.Rational]


class NotIsolated(Exception):
    """The solutions form a curve or a surface."""


class _CachedOrder(ReversedGradedLexOrder):
    """SymPy's grevlex, which would work out a monomial's key anew at every comparison."""

    __call__ = staticmethod(lru_cache(maxsize=2**14)(grevlex))


def real_solutions(
    equations: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol], nonzero: sp.Expr = sp.S.One
) -> list[RationalPoint] | None:
    """Find the points where the equations vanish and `nonzero` does not; None on failure.

    A rational coordinate, zero included, is exact. Any other has 45 digits.
    """
    guard, mix = sp.Dummy(), sp.Dummy()
    polynomials, reciprocals = _without_division([*equations, guard * nonzero - 1])
    polynomials.append(mix - sum(sp.prime(k + 1) * each for k, each in enumerate(unknowns)))
    variables = [guard, *reciprocals, *unknowns, mix]
    basis = sp.groebner(polynomials, *variables, order=_CachedOrder(), domain=sp.QQ)
    if basis.exprs == [1]:
        return []
    if not basis.is_zero_dimensional:
        raise NotIsolated
    *solved, last = basis.fglm("lex").exprs
    in_mix = [each - row for each, row in zip(variables, solved, strict=False)]
    if len(solved) != len(variables) - 1 or any(row.free_symbols - {mix} for row in in_mix):
        return None  # the combination does not tell two solutions apart
    coordinates = [sp.Poly(row, mix, domain=sp.QQ) for row in in_mix[1 + len(reciprocals) :]]
    return [
        dict(zip(unknowns, values, strict=True))
        for factor, _ in sp.Poly(last, mix, domain=sp.QQ).factor_list()[1]
        for values in _at_real_roots([each.rem(factor) for each in coordinates], factor)
    ]


def _without_division(equations: Sequence[sp.Expr]) -> tuple[list[sp.Expr], list[sp.Dummy]]:
    """Name each 1/D and add the equation that defines it, which also rules out D = 0."""
    names: dict[sp.Expr, sp.Dummy] = {}
    polynomials = [
        equation.replace(
            lambda node: node.is_Pow and node.exp.is_negative,
            lambda node: names.setdefault(node.base, sp.Dummy()) ** -node.exp,
        )
        for equation in equations
    ]
    return polynomials + [name * base - 1 for base, name in names.items()], list(names.values())


def _at_real_roots(coordinates: list[sp.Poly], factor: sp.Poly) -> Iterator[list[sp.Rational]]:
    """Narrow each root's interval until the coordinates agree at both of its ends."""
    if factor.degree() == 1:
        yield [each.as_expr() for each in coordinates]
        return
    for (low, high), _ in factor.intervals():
        width = AGREEMENT
        while True:
            low, high = factor.refine_root(low, high, eps=width, fast=True)
            ends = [(each.eval(low), each.eval(high)) for each in coordinates]
            if all(abs(left - right) <= AGREEMENT * abs(left) for left, right in ends):
                break
            width *= AGREEMENT
        yield [left for left, _ in ends]
