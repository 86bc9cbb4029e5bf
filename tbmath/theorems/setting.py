"""What a theorem is about: a system, the parameters that are free, and the hypotheses on them."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache

import sympy as sp

from ..algebra.expressions import Symbols, denominators, is_rational
from ..model import R0, Model, starred, time_symbol
from ..notation import as_decimal
from ..reproduction.radius import largest, radius_formula
from .chart import Chart
from .system import State, System

AUXILIARY = sp.Dummy()  # a positive variable that a proof may define by an equation


@dataclass(frozen=True)
class Condition:
    """small < large, or small ≤ large."""

    small: sp.Expr
    large: sp.Expr
    is_strict: bool = True

    def put(self, values: Mapping[sp.Expr, sp.Expr]) -> "Condition":
        return replace(self, small=self.small.xreplace(values), large=self.large.xreplace(values))

    def has(self, *symbols: sp.Symbol) -> bool:
        return bool(self.small.has(*symbols) or self.large.has(*symbols))

    @property
    def gap(self) -> sp.Expr:
        """Give large - small, with a root raised to its power if that makes it rational."""
        factors = (*sp.Mul.make_args(self.small), *sp.Mul.make_args(self.large))
        if all(x.is_positive or (x.is_Pow and x.exp.is_Rational and x.exp.q > 1) for x in factors):
            for power in range(1, 5):
                if is_rational([gap := self.large**power - self.small**power]):
                    return gap
        return self.large - self.small

    def narrowed(self, chart: Chart) -> Chart:
        """The part of a chart where it holds."""
        gaps = [self.gap]
        return chart.given(positive=gaps) if self.is_strict else chart.given(nonnegative=gaps)


@dataclass(frozen=True, eq=False)
class Setting:
    """A system with its free parameters and hypotheses. With none free, it is one set of values."""

    model: Model  # its values are where a search starts
    system: System
    free: Symbols = ()
    fixed: State = field(default_factory=dict)  # each other parameter, as a value or by a relation
    limits: tuple[sp.Expr, ...] = ()  # positive for admissible parameters
    when: tuple[Condition, ...] = ()
    printed: sp.Expr = sp.S.Zero  # the claim's formula
    power: int = 1  # R0 is the spectral radius to this power
    auxiliary: tuple[sp.Expr, ...] = ()  # is zero, and so defines AUXILIARY
    assumed: tuple[Condition, ...] = ()  # of the parameters, throughout the paper
    bounds: tuple[Condition, ...] = ()  # on the states that the paper is about
    preface: str = ""  # how a proof came to this system from the paper's

    def put(self, values: Mapping[sp.Symbol, sp.Expr]) -> "Setting":
        """Fix some of the free parameters at these values."""
        return replace(
            self,
            system=self.system.put(values),
            free=tuple(x for x in self.free if x not in values),
            fixed={x: each.xreplace(values) for x, each in self.fixed.items()} | dict(values),
            limits=tuple(each.xreplace(values) for each in self.limits),
            when=tuple(each.put(values) for each in self.when),
            printed=self.printed.xreplace(values),
            assumed=tuple(each.put(values) for each in self.assumed),
            bounds=tuple(each.put(values) for each in self.bounds),
        )

    @cached_property
    def radii(self) -> list[sp.Expr | None]:
        """Each strain's spectral radius, as a formula or an exact number."""
        F, V = self.system.F, self.system.V
        return [_radius(F.extract(x, x), V.extract(x, x)) for x in self.system.cycles]

    @property
    def R0(self) -> sp.Expr | None:
        return largest([each for each in self.radii if each != 0] or self.radii, self.power)

    def explicit(self, expression: sp.Expr) -> sp.Expr:
        """Write R0 out in an expression, if it has a formula."""
        if not expression.has(R0) or self.R0 is None:
            return expression
        return expression.xreplace({R0: self.R0})

    @cached_property
    def admissible(self) -> Chart:
        """The set of admissible parameters, together with any positive state and equilibrium."""
        states = (*self.system.rates, *self.system.counters)
        others = (*map(starred, self.system.rates), time_symbol(self.model), AUXILIARY)
        chart = Chart.over([*self.free, *states, *others])
        for name in self.free:
            if low := span(self.model, name)[0]:
                chart = chart.shifted(name, low)
        chart = chart.given(positive=[each for each in self.limits if each.free_symbols])
        for each in self.assumed if self.free else ():
            chart = each.narrowed(chart)
        return chart.given(zero=self.auxiliary, solve_for=self.free)

    def assuming(self, chart: Chart, *, on_R0: bool | None = None) -> Chart:
        """The part of a chart where the hypotheses hold: all, or those with or without R0."""
        for each in sorted(self.when, key=lambda x: sp.count_ops(x.gap)) if self.free else ():
            if on_R0 in (None, each.has(R0)):
                small, large = self.explicit(each.small), self.explicit(each.large)
                chart = Condition(small, large, each.is_strict).narrowed(chart)
        return chart

    @cached_property
    def chart(self) -> Chart:
        """The admissible set under the hypotheses that do not mention R0, whose formula is long."""
        return self.assuming(self.admissible, on_R0=False)

    @cached_property
    def full_chart(self) -> Chart:
        """The admissible set under all the hypotheses."""
        return self.assuming(self.chart, on_R0=True)

    @lru_cache(maxsize=32)  # noqa: B019
    def endemic(self, absent: Symbols = (), *, with_R0: bool = False) -> Chart:
        """The set of parameters and equilibria (starred) at which all but `absent` are positive."""
        if with_R0:
            return self.assuming(self.endemic(absent), on_R0=True)
        face = self.system.without(absent)
        equations = sp.Tuple(*face.rates.values(), *face.plane_equations).xreplace(face.stars)
        return self.assuming(self.admissible.given(zero=equations), on_R0=False)

    def cases(self) -> Iterator["Setting"]:
        """Split into cases, in each of which every min or max is one of its arguments."""
        sides = sp.Tuple(*(x for each in self.when for x in (each.small, each.large)))
        choices = sp.Tuple(self.printed, sides).atoms(sp.Min, sp.Max)
        choices = {x for x in choices if x.free_symbols <= {R0, *self.free}}
        if not choices:
            yield from self._by_divisors(sides)
            return
        choice = min(choices, key=sp.default_sort_key)
        for chosen in choice.args:
            order = 1 if isinstance(choice, sp.Min) else -1
            pairs = ((chosen, other)[::order] for other in choice.args if other != chosen)
            added = tuple(Condition(small, large, is_strict=False) for small, large in pairs)
            when = (*(each.put({choice: chosen}) for each in self.when), *added)
            printed = self.printed.xreplace({choice: chosen})
            yield from replace(self, when=when, printed=printed).cases()

    def _by_divisors(self, sides: sp.Tuple) -> Iterator["Setting"]:
        """If a hypothesis divides by something of either sign, each sign is a case."""
        divisors = (x for x in denominators(sides, self.free) if self.admissible.sign(x) is None)
        if (divisor := next(divisors, None)) is None:
            yield self
            return
        for signed in (Condition(sp.S.Zero, divisor), Condition(divisor, sp.S.Zero)):
            yield replace(self, when=(*self.when, signed))


def _radius(F: sp.Matrix, V: sp.Matrix) -> sp.Expr | None:
    if not all(each.is_Rational for each in (*F, *V)):
        return radius_formula(F, V)
    F, V = F.to_DM(sp.QQ), V.to_DM(sp.QQ)
    if not V.det():
        return None
    roots = sp.Poly((F.to_dense() * V.to_dense().inv()).charpoly(), sp.Dummy()).real_roots()
    return roots[-1] if roots else None


def span(model: Model, name: sp.Symbol) -> tuple[sp.Rational, sp.Expr]:
    """The ends of a parameter's range; with none, zero or a stated negative floor, and infinity."""
    if not (ends := model.parameters[name].range):
        floors = (x.lts for x in negative_floors(model.assume) if x.gts == name)
        return max(floors, default=sp.S.Zero), sp.oo
    low, high = ends
    return as_decimal(low), as_decimal(high) if math.isfinite(high) else sp.oo


def negative_floors(relations: Iterable[sp.Rel]) -> list[sp.Rel]:
    """Pick the relations such as -1 < k, which say that k need not be positive."""
    return [x for x in relations if x.rel_op != "==" and x.lts.is_Rational and x.lts < 0]
