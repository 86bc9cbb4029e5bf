"""Exact random points of an equilibrium: most names are drawn, and the others solved for.

The equations are seldom linear in the state, but nearly always in as many names of some kind. They
must be solvable for those at the sample too, which keeps the point on the sample's own branch.
"""

from collections.abc import Collection, Iterable, Sequence
from functools import cache
from random import Random
from typing import NamedTuple

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..model import derivative
from .samples import Sample, value_of

NOISE = 1e-50  # as a share of the terms that cancel
ORDERS_TRIED = 30


class Stage(NamedTuple):
    """Polynomials that are zero, and as many names in which they are linear together."""

    equations: list[sp.Expr]
    unknowns: list[sp.Symbol]


def degrees(fraction: sp.Expr, names: Collection[sp.Symbol] | None = None) -> tuple[int, int]:
    """Bounds on the degrees of its numerator and its denominator, by default in all names."""

    @cache
    def of(part: sp.Expr) -> tuple[int, int]:
        if not part.args:
            return int(part.is_Symbol and (names is None or part in names)), 0
        if part.is_Pow:
            top, bottom = (abs(int(part.exp)) * each for each in of(part.base))
            return (top, bottom) if part.exp > 0 else (bottom, top)
        parts = list(map(of, part.args))
        top, bottom = map(sum, zip(*parts, strict=True))
        return top if part.is_Mul else bottom + max(x - y for x, y in parts), bottom

    return of(fraction)


def stages(equations: Sequence[sp.Expr], sample: Sample) -> list[Stage] | None:
    """How to solve the polynomials, one linear system after another; None if no way was found.

    An equation that has a name to itself waits until the end. The others are solved together.
    """
    slopes = {each: _slopes(each, sample) for each in equations}
    left, last = list(slopes), list[Stage]()
    while own := next(
        (
            Stage([each], [x])
            for each in left
            for x in slopes[each]
            if not any(other.has(x) for other in left if other is not each)
        ),
        None,
    ):
        left.remove(own.equations[0])
        last.insert(0, own)
    if not left:
        return last
    names, random = [x for x in sample if any(x in slopes[each] for each in left)], Random(0)
    for _ in range(ORDERS_TRIED):
        columns = {x: [slopes[each].get(x, sp.S.Zero) for each in left] for x in reversed(names)}
        if len(unknowns := _independent(left, columns)) == len(left):
            return [Stage(left, unknowns), *last]
        random.shuffle(names)
    return None


def solution(order: Iterable[Stage], drawn: Sample) -> Sample | None:
    """The drawn numbers, with those of the unknowns replaced; None where a system is singular."""
    point = dict(drawn)
    for equations, unknowns in order:
        known = {x: value for x, value in point.items() if x not in unknowns}
        matrix, right = sp.linear_eq_to_matrix([x.xreplace(known) for x in equations], unknowns)
        reduced, pivots = DomainMatrix.from_Matrix(matrix.row_join(right)).to_field().rref()
        if pivots != tuple(range(len(unknowns))):
            return None
        point |= zip(unknowns, reduced.to_Matrix()[:, -1], strict=True)
    return point


def _slopes(equation: sp.Expr, sample: Sample) -> Sample:
    """At the sample, by each name that it is linear in and that it determines there."""
    found = {}
    for x in (x for x in sample if equation.has(x) and degrees(equation, [x])[0] == 1):
        slope = derivative(equation, x)
        value = value_of(slope, sample)
        if value.is_finite and abs(value) > NOISE * _size(slope, sample):
            found[x] = value
    return found


def _size(polynomial: sp.Expr, sample: Sample) -> sp.Expr:
    """Its value if nothing cancelled."""
    if not polynomial.args:
        return abs(sample.get(polynomial, polynomial))
    return polynomial.func(*(_size(each, sample) for each in polynomial.args))


def _independent(
    equations: list[sp.Expr], columns: dict[sp.Symbol, list[sp.Expr]]
) -> list[sp.Symbol]:
    """By Gauss's elimination, each name that adds to the rank and keeps the equations linear."""
    chosen: dict[sp.Symbol, tuple[int, list[sp.Expr]]] = {}
    for x, column in columns.items():
        if any(degrees(each, [*chosen, x])[0] > 1 for each in equations if each.has(x)):
            continue
        for row, earlier in chosen.values():
            parts = [each * column[row] / earlier[row] for each in earlier]
            pairs = zip(column, parts, strict=True)
            column = [a - b if abs(a - b) > NOISE * abs(b) else sp.S.Zero for a, b in pairs]
        if any(column):
            chosen[x] = max(range(len(column)), key=lambda k: abs(column[k])), column
    return list(chosen)
