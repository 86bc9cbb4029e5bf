"""Using up conditions by changes of variable that keep every variable positive.

With a, b > 0: a v = b gives v = b/a; a v > b gives v = (1 + s) b/a; and a v < b gives
v = b/(a (1 + s)), so that 0 < p < 1 becomes p = 1/(1 + s). Where a sum such as S + I + R meets a
bound, all its members are scaled together. If b has no evident sign, b > 0 is used up first.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal, NamedTuple, Self

import sympy as sp
from sympy.polys.rings import PolyElement, PolyRing

from ..algebra.signs import coefficient_sign
from .ring_arithmetic import (
    Arithmetic,
    Intractable,
    Substitution,
    TermTable,
    common_scale,
    irreducible_factors,
    layers,
    stripped,
)

SLACKS = tuple(sp.Dummy() for _ in range(3))
MOST_MOVES, MOST_TERMS_TO_CANCEL, MOST_TERMS_TO_FACTOR = 60, 80, 150

Relation = Literal["=", ">=", ">"]


class Sign(NamedTuple):
    value: int
    is_strict: bool


class Fact(NamedTuple):
    """A polynomial, and how it stands to zero."""

    polynomial: PolyElement
    relation: Relation


Move = int | frozenset[int] | Fact  # solve for a variable, scale some, or add a consequence
Offer = Move | Callable[[], Fact | None]  # a consequence is worked out only if it is wanted
Cost = tuple[int, ...]  # the least is tried first


@dataclass(frozen=True, eq=False)
class Conditions:
    """A set of points, given as changes of variable and the conditions that remain.

    Every variable is positive, except the `weak` ones, which may be zero.
    """

    ring: PolyRing
    steps: tuple[Substitution, ...] = ()
    weak: frozenset[int] = frozenset()
    facts: tuple[Fact, ...] = ()  # not used up
    is_empty: bool = False  # the conditions contradict one another
    slacks_used: int = 0

    def by_coefficients(self, polynomial: PolyElement) -> Sign | None:
        found = coefficient_sign(polynomial)
        is_strict = any(not any(powers[k] for k in self.weak) for powers in polynomial)
        return None if found is None else Sign(found, is_strict)

    def without_positive_factors(self, polynomial: PolyElement) -> PolyElement:
        if polynomial.is_linear or len(polynomial) > MOST_TERMS_TO_FACTOR:
            return polynomial
        for factor in irreducible_factors(polynomial):
            if side := self._strict_sign(factor):
                polynomial = polynomial.exquo(side * factor)
        return polynomial

    def in_original_variables(self, polynomial: PolyElement) -> PolyElement:
        """With the changes of variable undone, up to a factor. Raises `Intractable` if long."""
        work, slacks = Arithmetic(self.ring), [self.ring.symbols.index(x) for x in SLACKS]
        for variables, top, bottom, scales in reversed(self.steps):
            # Solve old = top/bottom for the new variable; or, for a scale, 1 = top/bottom.
            used = [
                k for k in (slacks if scales else variables) if top.degree(k) or bottom.degree(k)
            ]
            if not used:
                continue
            k, old = used[-1], 1 if scales else self.ring.gens[used[-1]]
            zero = self.ring.zero
            (t0, t1, *_), (b0, b1, *_) = ([*layers(x, [k]), zero] for x in (top, bottom))
            inverse = Substitution(frozenset([k]), t0 - old * b0, old * b1 - t1)
            polynomial = stripped(work.substituted(polynomial, inverse), frozenset())
        return polynomial

    def solved(self, among: frozenset[int], may_scale: bool) -> Self:
        """Eliminate as many conditions as possible, the shortest equation first."""
        found = self._pruned()
        for _ in range(MOST_MOVES):
            if found.is_empty or not (move := found._cheapest_move(among, may_scale)):
                break
            try:
                found = found._after(*move)._pruned()
            except Intractable:
                break
        return found

    def _pruned(self) -> Self:
        """Drop the conditions that always hold, and notice one that never does."""
        left = []
        for fact in dict.fromkeys(self.facts):
            found = self.by_coefficients(fact.polynomial)
            if found is None:
                left.append(fact)
                continue
            possible = {found.value} if found.is_strict else {found.value, 0}
            allowed = {"=": {0}, ">=": {0, 1}, ">": {1}}[fact.relation]
            if possible.isdisjoint(allowed):
                return replace(self, is_empty=True)
            left += [] if possible <= allowed else [fact]
        return replace(self, facts=tuple(left))

    def _strict_sign(self, polynomial: PolyElement) -> int:
        found = self.by_coefficients(polynomial)
        return found.value if found and found.is_strict else 0

    def _moves(self, among: frozenset[int], may_scale: bool) -> Iterator[tuple[Cost, Fact, Offer]]:
        """The ways to use up a fact by a change of the variables `among`, each with its cost."""
        tables = [TermTable(fact.polynomial, self.weak) for fact in self.facts]
        for order, (fact, table) in enumerate(zip(self.facts, tables, strict=True)):
            is_inequality = fact.relation != "="
            size = order if is_inequality else len(fact.polynomial)
            for k in (k for k in sorted(among - self.weak) if table.degrees[k] == 1):
                signs, lengths = table.linear_parts(k)
                if sorted(signs) == [-1, 1]:
                    uses = sum(each.degrees[k] > 0 for each in tables)
                    yield (0, is_inequality, size, uses, lengths[1]), fact, k
                elif sum(signs) == -1 or (sum(signs) == 1 and not is_inequality):
                    cost = 2, is_inequality, lengths[signs.index(0)], order
                    yield cost, fact, partial(self._implied, fact, k, signs)
            has_slack = not is_inequality or self.slacks_used < len(SLACKS)
            for side in (-1, 1) if may_scale and has_slack else ():
                scaled = common_scale(fact.polynomial, side, among)
                if scaled and self._strict_sign(layers(fact.polynomial, scaled, True)[0]):
                    yield (1, is_inequality, size), fact, scaled

    def _implied(self, fact: Fact, k: int, signs: list[int]) -> Fact | None:
        """Return what a fact a + b v says of whichever of a and b has no sign; None if not new."""
        part = layers(fact.polynomial, [k])[signs.index(0)]
        implied = Fact(stripped(-sum(signs) * part, self.weak), ">")
        is_new = implied not in self.facts and self._strict_sign(implied.polynomial) != 1
        return implied if is_new else None

    def _cheapest_move(self, among: frozenset[int], may_scale: bool) -> tuple[Fact, Move] | None:
        for _, fact, offer in sorted(self._moves(among, may_scale), key=lambda each: each[0]):
            if (move := offer() if callable(offer) else offer) is not None:
                return fact, move
        return None

    def _after(self, fact: Fact, move: Move) -> Self:
        if isinstance(move, Fact):
            plainer = Fact(self.without_positive_factors(move.polynomial), move.relation)
            return replace(self, facts=(*self.facts, plainer, move))
        scales = not isinstance(move, int)
        variables = frozenset([move]) if isinstance(move, int) else move
        top, bottom = layers(fact.polynomial, variables, are_kept=scales)
        rises = next(iter(bottom.values())) > 0
        top, bottom = (-top, bottom) if rises else (top, -bottom)
        found, slack = self, min(variables)
        if not scales:
            top, bottom = self._cancelled(top, bottom)
        if fact.relation != "=" and scales:
            slack = self.ring.symbols.index(SLACKS[self.slacks_used])
            found, extra = replace(self, slacks_used=self.slacks_used + 1), self.ring.gens[slack]
            top, bottom = (top + extra, bottom) if rises else (top, bottom + extra)
        elif fact.relation != "=":
            factor = 1 + self.ring.gens[slack]
            top, bottom = (top * factor, bottom) if rises else (top, bottom * factor)
        step, work = Substitution(variables, top, bottom, scales), Arithmetic(self.ring)
        weak = self.weak | {slack} if fact.relation == ">=" else self.weak
        others = (each for each in self.facts if each != fact)
        facts = tuple(Fact(stripped(work.substituted(x, step), weak), how) for x, how in others)
        return replace(found, steps=(*self.steps, step), weak=weak, facts=facts)

    def _cancelled(self, top: PolyElement, bottom: PolyElement) -> tuple[PolyElement, PolyElement]:
        if min(len(top), len(bottom)) > 1 and len(top) + len(bottom) <= MOST_TERMS_TO_CANCEL:
            _, above, below = top.cofactors(bottom)
            if self._strict_sign(above) == self._strict_sign(below) == 1:
                return above, below
        return top, bottom
