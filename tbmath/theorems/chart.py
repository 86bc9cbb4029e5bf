"""Signs of formulas on a set that is cut out by equations and inequalities.

A polynomial whose coefficients are all positive is positive wherever its variables are. So each
condition is used up by a change of variable that keeps the variables positive. One that cannot be
used up is left out, which makes a proof harder to find but never wrong.

G. Pólya, Vierteljahrsschrift der Naturforschenden Gesellschaft in Zürich 73 (1928), 141-145.
"""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import sympy as sp
from sympy.polys.rings import PolyElement, PolyRing

from .functions import SPARE, as_rational
from .ring_arithmetic import Arithmetic, Intractable, Substitution, stripped
from .solving import SLACKS, Conditions, Fact, Relation, Sign

MOST_TERMS_TO_DIVIDE = 400


@dataclass(frozen=True, eq=False)
class Chart(Conditions):
    """A semialgebraic set, parametrised by positive variables so that signs can be read off."""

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
        return replace(self, steps=(*self.steps, Substitution(self.indices([symbol]), top, bottom)))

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
        chart = chart.solved(among, may_scale=solve_for is None)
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
        if found := self.by_coefficients(polynomial):
            return found
        for known, relation in self.facts if len(polynomial) <= MOST_TERMS_TO_DIVIDE else ():
            quotient, remainder = polynomial.div(known)
            if not remainder and relation == "=":
                return Sign(0, False)
            if not remainder and (found := self.by_coefficients(quotient)):
                return Sign(found.value, found.is_strict and relation == ">")
        return None

    def _signed(self, expression: sp.Expr | int, is_strict: bool) -> Sign | None:
        value, is_nonzero, is_known = 1, True, True
        for factor in sp.Mul.make_args(as_rational(sp.S(expression), self, is_strict)):
            try:
                top, belows = self._fraction(factor)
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

    def _fraction(self, expression: sp.Expr) -> tuple[PolyElement, list[PolyElement]]:
        """In the chart's variables: the numerator, and each divisor that can affect the sign."""
        work = Arithmetic(self.ring)
        top, below = work.fraction(expression)
        parts = [top, *(each for each, power in below.items() if power % 2)]
        for k, step in enumerate(self.steps):
            parts = [
                each
                if k and not step.changes(each)
                else stripped(work.substituted(each, step), self.weak)
                for each in parts
            ]
        if not all(parts[1:]):
            raise Intractable
        return stripped(parts[0], self.weak), parts[1:]

    def _fact(self, expression: sp.Expr, relation: Relation) -> Fact:
        top, belows = self._fraction(sp.S(expression))
        for below in belows if relation != "=" else ():
            top *= known.value if (known := self.by_coefficients(below)) else below
        return Fact(top, relation)
