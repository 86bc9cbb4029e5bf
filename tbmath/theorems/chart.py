"""Signs of formulas on a set that is cut out by equations and inequalities.

A polynomial whose coefficients are all positive is positive wherever its variables are. So each
condition is used up by a change of variable that keeps the variables positive. One that cannot be
used up is left out, which makes a proof harder to find but never wrong.

With a, b > 0: a v = b gives v = b/a; a v > b gives v = (1 + s) b/a; and a v < b gives
v = b/(a (1 + s)), so that 0 < p < 1 becomes p = 1/(1 + s). Where a sum such as S + I + R meets a
bound, all its members are scaled together. If b has no evident sign, b > 0 is used up first.

G. Pólya, Vierteljahrsschrift der Naturforschenden Gesellschaft in Zürich 73 (1928), 141-145.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from operator import itemgetter
from typing import Literal, NamedTuple

import sympy as sp
from sympy.polys.rings import PolyElement, PolyRing

from ..algebra.expressions import is_rational
from ..algebra.signs import coefficient_sign
from .ring_arithmetic import (
    Arithmetic,
    Intractable,
    TermTable,
    VariableChange,
    common_scale,
    irreducible_factors,
    layers,
    stripped,
)

SLACKS = tuple(sp.Dummy() for _ in range(3))  # the s of an inequality on a sum
SPARE = tuple(sp.Dummy() for _ in range(4))  # to stand for functions such as exp
MOST_MOVES = 60
MOST_TERMS_TO_CANCEL, MOST_TERMS_TO_FACTOR, MOST_TERMS_TO_DIVIDE = 80, 150, 400

Relation = Literal["=", ">=", ">"]


class Sign(NamedTuple):
    value: int
    is_strict: bool


class Fact(NamedTuple):
    """A polynomial, and how it stands to zero."""

    polynomial: PolyElement
    relation: Relation


Move = Callable[[], "Chart | None"]  # is worked out only if it is wanted
Cost = tuple[int, ...]  # the least is tried first


@dataclass(frozen=True, eq=False)
class Chart:
    """A semialgebraic set, given as changes of variable and the conditions that remain.

    Every variable is positive, except the `weak` ones, which may be zero.
    """

    ring: PolyRing
    steps: tuple[VariableChange, ...] = ()
    weak: frozenset[int] = frozenset()
    signed: frozenset[int] = frozenset()  # can be negative until a step has shifted them
    facts: tuple[Fact, ...] = ()  # not used up
    slacks_used: int = 0
    is_empty: bool = False  # the conditions contradict one another
    is_complete: bool = True  # every condition could be read

    @classmethod
    def over(cls, symbols: Iterable[sp.Symbol]) -> "Chart":
        return cls(PolyRing(list(dict.fromkeys([*symbols, *SPARE, *SLACKS])), sp.ZZ))

    @property
    def is_exact(self) -> bool:
        """Whether every condition was eliminated, which shows that the set is not empty."""
        return self.is_complete and not (self.facts or self.is_empty)

    def indices(self, symbols: Iterable[sp.Symbol]) -> frozenset[int]:
        return frozenset(map(self.ring.symbols.index, symbols))

    def closed(self, symbols: Iterable[sp.Symbol]) -> "Chart":
        """Allow these variables, on which there is no condition yet, to be zero."""
        return replace(self, weak=self.weak | self.indices(symbols))

    def shifted(self, symbol: sp.Symbol, low: sp.Rational) -> "Chart":
        """Let this variable range from `low` instead of from zero."""
        top, bottom = low.q * self.ring(symbol) + low.p, self.ring(low.q)
        step = VariableChange(self.indices([symbol]), top, bottom)
        signed = self.signed | step.variables if low < 0 else self.signed
        return replace(self, steps=(*self.steps, step), signed=signed)

    def given(
        self,
        *,
        zero: Iterable[sp.Expr] = (),
        nonnegative: Iterable[sp.Expr] = (),
        positive: Iterable[sp.Expr] = (),
        solve_for: Iterable[sp.Symbol] | None = None,
    ) -> "Chart":
        """The part of the set where these hold."""
        chart = self
        kinds: dict[Relation, Iterable[sp.Expr]] = {"=": zero, ">=": nonnegative, ">": positive}
        for relation, expressions in kinds.items():
            for each in expressions:
                try:
                    chart = replace(chart, facts=(*chart.facts, self._fact(each, relation)))
                except Intractable:
                    chart = replace(chart, is_complete=False)
        among = self.indices(self.ring.symbols if solve_for is None else solve_for)
        chart = chart._solved(among, may_scale=solve_for is None)
        return replace(self, is_empty=True) if chart.is_empty else chart

    def sign(self, expression: sp.Expr | int) -> int | None:
        """1, -1 or 0 if that is the sign wherever the expression is defined; None if not proved."""
        found = self._signed(expression, is_strict=True)
        return found.value if found and (found.is_strict or not found.value) else None

    def positive(self, expression: sp.Expr | int) -> bool:
        return self.sign(expression) == 1

    def nonnegative(self, expression: sp.Expr | int) -> bool:
        found = self._signed(expression, is_strict=False)
        return found is not None and found.value >= 0

    def sample(self) -> dict[sp.Symbol, sp.Rational]:
        """One point of the chart, with no coincidence among its coordinates."""
        values = [sp.Rational(sp.prime(k + 12), 59) for k in range(self.ring.ngens)]
        for variables, top, bottom, scales in reversed(self.steps):
            at = dict(zip(self.ring.symbols, values, strict=True))
            ratio = top.as_expr().xreplace(at) / bottom.as_expr().xreplace(at)
            for k in variables:
                values[k] = ratio * values[k] if scales else ratio
        return dict(zip(self.ring.symbols, values, strict=True))

    def sign_of_polynomial(self, polynomial: PolyElement) -> Sign | None:
        """Find the sign of a polynomial in the chart's own variables, if it has one."""
        if found := self._by_coefficients(polynomial):
            return found
        for known, relation in self.facts if len(polynomial) <= MOST_TERMS_TO_DIVIDE else ():
            quotient, remainder = polynomial.div(known)
            if not remainder and relation == "=":
                return Sign(0, False)
            if not remainder and (found := self._by_coefficients(quotient)):
                return Sign(found.value, found.is_strict and relation == ">")
        return None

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
        for changed, top, bottom, scales in reversed(self.steps):
            # Solve old = top/bottom for the new variable; or, for a scale, 1 = top/bottom.
            used = [k for k in (slacks if scales else changed) if top.degree(k) or bottom.degree(k)]
            if not used:
                continue
            k, old = used[-1], 1 if scales else self.ring.gens[used[-1]]
            zero = self.ring.zero
            (t0, t1, *_), (b0, b1, *_) = ([*layers(x, [k]), zero] for x in (top, bottom))
            inverse = VariableChange(frozenset([k]), t0 - old * b0, old * b1 - t1)
            polynomial = stripped(work.substituted(polynomial, inverse), frozenset())
        return polynomial

    def _by_coefficients(self, polynomial: PolyElement) -> Sign | None:
        found = coefficient_sign(polynomial)
        is_strict = any(not any(powers[k] for k in self.weak) for powers in polynomial)
        return None if found is None else Sign(found, is_strict)

    def _strict_sign(self, polynomial: PolyElement) -> int:
        found = self._by_coefficients(polynomial)
        return found.value if found and found.is_strict else 0

    def _signed(self, expression: sp.Expr | int, is_strict: bool) -> Sign | None:
        value, is_nonzero, is_known = 1, True, True
        for factor in sp.Mul.make_args(_as_rational(sp.S(expression), self, is_strict)):
            try:
                top, *belows = self._fraction(factor)
            except Intractable:
                is_known = False
                continue
            if not top:
                return Sign(0, False)
            first, *others = map(self.sign_of_polynomial, (top, *belows))
            if first is None or None in others:
                is_square = factor.is_Pow and factor.exp.is_even
                is_known, is_nonzero = is_known and bool(is_square), False
                continue
            is_nonzero = is_nonzero and first.is_strict
            for each in filter(None, (first, *others)):
                value *= each.value
        return Sign(value, is_nonzero) if is_known else None

    def _fraction(self, expression: sp.Expr) -> list[PolyElement]:
        """The numerator, then each divisor that can affect the sign, up to positive factors."""
        work = Arithmetic(self.ring)
        top, below = work.fraction(expression)
        parts = []
        for part in (top, *(each for each, power in below.items() if power % 2)):
            for step in self.steps:
                if step.changes(part):
                    # Steps keep the variables positive, so an evident sign needs no more of them.
                    if not self.signed and (side := self._strict_sign(part)):
                        part = self.ring(side)
                    part = work.substituted(stripped(part, self.weak | self.signed), step)
            parts.append(stripped(part, self.weak))
        if not all(parts[1:]):
            raise Intractable
        return parts

    def _fact(self, expression: sp.Expr, relation: Relation) -> Fact:
        top, *belows = self._fraction(sp.S(expression))
        for below in belows if relation != "=" else ():
            top *= known.value if (known := self._by_coefficients(below)) else below
        return Fact(top, relation)

    def _solved(self, among: frozenset[int], may_scale: bool) -> "Chart":
        """Use up as many conditions as possible, by the cheapest move each time."""
        found = self._pruned()
        with suppress(Intractable):
            for _ in range(MOST_MOVES):
                moves = [] if found.is_empty else found._moves(among, may_scale)
                results = (move() for _, move in sorted(moves, key=itemgetter(0)))
                if not (moved := next(filter(None, results), None)):
                    break
                found = moved._pruned()
        return found

    def _pruned(self) -> "Chart":
        """Drop the conditions that always hold, and notice one that never does."""
        left = []
        for fact in dict.fromkeys(self.facts):
            found = self._by_coefficients(fact.polynomial)
            if found is None:
                left.append(fact)
                continue
            possible = {found.value} if found.is_strict else {found.value, 0}
            allowed = {"=": {0}, ">=": {0, 1}, ">": {1}}[fact.relation]
            if possible.isdisjoint(allowed):
                return replace(self, is_empty=True)
            left += [] if possible <= allowed else [fact]
        return replace(self, facts=tuple(left))

    def _moves(self, among: frozenset[int], may_scale: bool) -> Iterator[tuple[Cost, Move]]:
        """The ways to use up a fact by a change of the variables `among`, each with its cost."""
        tables = [TermTable(fact.polynomial, self.weak) for fact in self.facts]
        for order, (fact, table) in enumerate(zip(self.facts, tables, strict=True)):
            is_inequality = fact.relation != "="
            size = order if is_inequality else len(fact.polynomial)
            for k in (k for k in sorted(among - self.weak) if table.degrees[k] == 1):
                signs, lengths = table.linear_parts(k)
                if sorted(signs) == [-1, 1]:
                    uses = sum(each.degrees[k] > 0 for each in tables)
                    move = partial(self._used_up, fact, frozenset([k]), scales=False)
                    yield (0, is_inequality, size, uses, lengths[1]), move
                elif sum(signs) == -1 or (sum(signs) == 1 and not is_inequality):
                    cost = 2, is_inequality, lengths[signs.index(0)], order
                    yield cost, partial(self._with_implied, fact, k, signs)
            has_slack = not is_inequality or self.slacks_used < len(SLACKS)
            for side in (-1, 1) if may_scale and has_slack else ():
                scaled = common_scale(fact.polynomial, side, among)
                if scaled and self._strict_sign(layers(fact.polynomial, scaled, True)[0]):
                    move = partial(self._used_up, fact, scaled, scales=True)
                    yield (1, is_inequality, size), move

    def _with_implied(self, fact: Fact, k: int, signs: list[int]) -> "Chart | None":
        """Add what a fact a + b v says of whichever of a and b has no sign; None if not new."""
        part = stripped(-sum(signs) * layers(fact.polynomial, [k])[signs.index(0)], self.weak)
        if Fact(part, ">") in self.facts or self._strict_sign(part) == 1:
            return None
        implied = (Fact(each, ">") for each in (self.without_positive_factors(part), part))
        return replace(self, facts=(*self.facts, *implied))

    def _used_up(self, fact: Fact, variables: frozenset[int], scales: bool) -> "Chart":
        """Make a fact hold by itself, by solving it for one variable or by scaling several."""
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
        step, work = VariableChange(variables, top, bottom, scales), Arithmetic(self.ring)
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


def _as_rational(expression: sp.Expr, signs: Chart, is_strict: bool) -> sp.Expr:
    """Replace each function by a rational expression that takes every value that the function can.

    Unless `is_strict`, it need only come arbitrarily near each value.
    """
    if is_rational([expression]):
        return expression
    found: dict[sp.Expr, sp.Expr] = {}
    for node in (walk := sp.preorder_traversal(expression)):
        is_root = node.is_Pow and not node.exp.is_Integer
        if is_root or node.is_Function or isinstance(node, sp.Min | sp.Max):
            walk.skip()
            if node not in found and len(found) < len(SPARE):
                found[node] = _stand_in(node, SPARE[len(found)], signs, is_strict)
    return expression.xreplace(found)


def _stand_in(node: sp.Expr, variable: sp.Symbol, signs: Chart, is_strict: bool) -> sp.Expr:
    first, share = node.args[0], 1 / (1 + variable)
    holds = signs.positive if is_strict else signs.nonnegative
    if isinstance(node, sp.Min | sp.Max):
        side = 1 if isinstance(node, sp.Min) else -1
        for each in node.args:
            if is_rational([each]) and all(signs.nonnegative(side * (x - each)) for x in node.args):
                return each
        return variable if (all if side == 1 else any)(map(holds, node.args)) else node
    if isinstance(node, sp.exp):
        return share if holds(-first) else variable
    if node.is_Pow and first == 0 and signs.positive(node.exp):
        return sp.S.Zero
    if node.is_Pow:
        return variable if holds(first) else node
    if is_strict:
        return node
    if isinstance(node, sp.sin | sp.cos):
        return 2 * share - 1
    if isinstance(node, sp.log) and signs.nonnegative(first - 1):
        return variable
    return {sp.Heaviside: share, sp.Abs: variable}.get(node.func, node)
