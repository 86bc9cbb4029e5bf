"""Arithmetic on polynomials with whole coefficients, with a cap on the work that it may take."""

from collections import Counter
from collections.abc import Collection
from functools import reduce
from itertools import chain
from math import gcd
from operator import itemgetter, or_
from typing import NamedTuple

import numpy as np
import sympy as sp
from sympy.polys.rings import PolyElement, PolyRing

from ..algebra.budget import spend

MOST_PRODUCTS = 400_000  # of two terms, for one question; about a second


class Intractable(Exception):
    """The expression is no ratio of polynomials, or is too long to multiply out."""


class VariableChange(NamedTuple):
    """Replaces the variables with these indices by top/bottom or, if it `scales`, multiplies."""

    variables: frozenset[int]
    top: PolyElement
    bottom: PolyElement
    scales: bool = False

    def changes(self, polynomial: PolyElement) -> bool:
        """Tell whether the polynomial holds one of the variables."""
        return any(any(map(itemgetter(k), polynomial)) for k in self.variables)


class Arithmetic:
    """Operations on polynomials that count their work, and so give up alike on every machine."""

    def __init__(self, ring: PolyRing) -> None:
        self.ring, self.left = ring, MOST_PRODUCTS
        self.variables = dict(zip(ring.symbols, ring.gens, strict=True))

    def times(self, left: PolyElement, right: PolyElement) -> PolyElement:
        self.left -= len(left) * len(right)
        if self.left < 0:
            raise Intractable
        return left * right

    def product(self, powers: Counter[PolyElement]) -> PolyElement:
        return reduce(self.times, powers.elements(), self.ring.one)

    def fraction(self, expression: sp.Expr) -> tuple[PolyElement, Counter[PolyElement]]:
        """The numerator, and the factors of the denominator. Nothing is cancelled."""
        if expression in self.variables:
            return self.variables[expression], Counter()
        if expression.is_Rational:
            return self.ring(expression.p), Counter({self.ring(expression.q)} - {self.ring.one})
        if expression.is_Pow and expression.exp.is_Integer:
            top, below = self.fraction(expression.base)
            if expression.exp < 0:
                top, below = self.product(below), Counter([top])
            power = abs(int(expression.exp))
            return self.product(Counter({top: power})), Counter([*below.elements()] * power)
        if not (expression.is_Add or expression.is_Mul):
            raise Intractable
        tops, belows = zip(*map(self.fraction, expression.args), strict=True)
        if expression.is_Mul:
            return reduce(self.times, tops), sum(belows, Counter())
        common = reduce(or_, belows)
        parts = (self.times(x, self.product(common - y)) for x, y in zip(tops, belows, strict=True))
        return sum(parts, self.ring.zero), common

    def substituted(self, polynomial: PolyElement, step: VariableChange) -> PolyElement:
        """The numerator after the substitution, by Horner's rule."""
        *lower, result = layers(polynomial, step.variables, are_kept=step.scales)
        power = self.ring.one
        for layer in reversed(lower):
            power = self.times(power, step.bottom)
            result = self.times(result, step.top) + self.times(layer, power)
        return result


class TermTable:
    """A polynomial's exponents and signs as arrays, so that its parts need not be written out."""

    def __init__(self, polynomial: PolyElement, weak: Collection[int]) -> None:
        flat = np.fromiter(chain.from_iterable(polynomial), np.int32)
        self.powers = flat.reshape(-1, polynomial.ring.ngens)
        self.degrees = self.powers.max(axis=0, initial=0).tolist()
        self.is_positive = np.array([each > 0 for each in polynomial.values()], dtype=bool)
        self.is_nonzero = self.powers[:, list(weak)].sum(axis=1) == 0

    def linear_parts(self, variable: int) -> tuple[list[int], list[int]]:
        """For a + b v, return the strict signs of a and b (0 if unknown), and their lengths."""
        spend(2 * len(self.powers))
        signs, lengths = [], []
        for rows in (self.powers[:, variable] == 0, self.powers[:, variable] == 1):
            positive = self.is_positive[rows]
            sign = 1 if positive.all() else 0 if positive.any() else -1
            signs.append(sign if self.is_nonzero[rows].any() else 0)
            lengths.append(len(positive))
        return signs, lengths


def layers(
    polynomial: PolyElement, variables: Collection[int], are_kept: bool = False
) -> list[PolyElement]:
    """Split a polynomial by its degree in some variables, lowest first.

    The variables themselves are left out of the parts, unless `are_kept`.
    """
    spend(2 * len(polynomial))
    found = [polynomial.ring.zero]
    for powers, coefficient in polynomial.items():
        degree, left = sum(powers[k] for k in variables), list(powers)
        found += [polynomial.ring.zero for _ in range(len(found), degree + 1)]
        for k in () if are_kept else variables:
            left[k] = 0
        found[degree][tuple(left)] = coefficient
    return found


def common_factor(polynomial: PolyElement, variable: int) -> PolyElement:
    """The greatest common divisor of its coefficients as a polynomial in that variable."""
    return reduce(PolyElement.gcd, sorted(filter(None, layers(polynomial, [variable])), key=len))


def irreducible_factors(polynomial: PolyElement) -> list[PolyElement]:
    """List the irreducible factors with their multiplicities, up to a constant.

    SymPy factors with random numbers, and an unlucky draw takes minutes. So common factors are
    taken out first; what is then linear in some variable is irreducible.
    """
    for degree, k in sorted((n, k) for k, n in enumerate(polynomial.degrees()) if n > 0):
        if not (common := common_factor(polynomial, k)).is_ground:
            return irreducible_factors(common) + irreducible_factors(polynomial.exquo(common))
        if degree == 1:
            return [polynomial]
    return [factor for factor, power in polynomial.factor_list()[1] for _ in range(power)]


def common_scale(polynomial: PolyElement, side: int, among: Collection[int]) -> frozenset[int]:
    """Variables of which each term of this sign has just one, and no other term has any."""
    own = [powers for powers, each in polynomial.items() if each * side > 0]
    others = [powers for powers, each in polynomial.items() if each * side < 0]
    chosen: list[int] = []
    for k in sorted(among, reverse=True):
        if any(x[k] for x in own) and not any(x[k] for x in others):
            chosen += [k] * all(sum(x[j] for j in (*chosen, k)) <= 1 for x in own)
    return frozenset(chosen if all(any(x[k] for k in chosen) for x in own) else ())


def stripped(polynomial: PolyElement, kept: frozenset[int]) -> PolyElement:
    """Divide out the polynomial's content and common monomial, except for the `kept` variables."""
    if not polynomial:
        return polynomial
    lowest = map(min, zip(*polynomial.keys(), strict=True))
    common = tuple(0 if k in kept else power for k, power in enumerate(lowest))
    content = gcd(*polynomial.values())
    return polynomial.quo_term((common, content)) if content > 1 or any(common) else polynomial
