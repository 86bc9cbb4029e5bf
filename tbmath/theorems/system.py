"""The equations as a theorem sees them: every compartment explicit, and fixed totals as planes."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import Any

import sympy as sp

from ..algebra.expressions import Symbols, by_variable_part
from ..algebra.signs import sign
from ..errors import InputError, NotApplicable, Undecided
from ..model import Model, derivative, jacobian, starred
from ..population.flows import all_rates, populations
from ..population.state_space import StateSpace, disease_free, state_space
from ..population.totals import totals_with_equations
from ..reproduction.next_generation import next_generation
from ..reproduction.radius import cycles
from ..subexpressions import substituted
from ..words import text

State = dict[sp.Symbol, sp.Expr]


@dataclass(frozen=True, eq=False)
class System:
    """The equations x′ = rates, restricted to the `planes` on which conserved totals are fixed."""

    rates: State
    groups: tuple[Symbols, ...]  # the populations
    meanings: State  # each compartment and definition of the file, in these compartments
    planes: dict[sp.Expr, sp.Expr] = field(default_factory=dict)
    counters: State = field(default_factory=dict)
    rest: State | None = None  # the disease-free point
    infected: Symbols = ()
    F: sp.Matrix = None  # with V, over `infected`; None where there is no R0
    V: sp.Matrix = None

    @property
    def states(self) -> Symbols:
        return tuple(self.rates)

    @property
    def stars(self) -> State:
        return {x: starred(x) for x in self.rates}

    @property
    def plane_equations(self) -> list[sp.Expr]:
        return [total - level for total, level in self.planes.items()]

    def members(self, total: sp.Expr) -> list[sp.Symbol]:
        return [x for x in self.rates if total.has(x)]

    def rate_of(self, quantity: sp.Expr) -> sp.Expr:
        """Differentiate a function of the compartments along solutions."""
        return sp.Add(*(derivative(quantity, x) * self.rates[x] for x in self.members(quantity)))

    def put(self, values: Mapping[sp.Symbol, sp.Expr]) -> "System":
        """Give some parameters these values."""

        def within(mapping: State) -> State:
            return {x.xreplace(values): substituted(sp.S(y), values) for x, y in mapping.items()}

        changed: dict[str, Any] = {
            name: within(getattr(self, name))
            for name in ("rates", "meanings", "planes", "counters")
        }
        if self.F is not None:
            changed |= {"F": substituted(self.F, values), "V": substituted(self.V, values)}
        return replace(self, rest=self.rest and within(self.rest), **changed)

    def without(self, absent: Iterable[sp.Symbol]) -> "System":
        """Restrict the system to the face on which these compartments are empty."""
        empty = dict.fromkeys(absent, sp.S.Zero)
        rows = [k for k, x in enumerate(self.infected) if x not in empty]
        groups = (tuple(x for x in each if x not in empty) for each in self.groups)
        face = replace(
            self,
            rates={x: rate for x, rate in self.rates.items() if x not in empty},
            groups=tuple(filter(None, groups)),
            rest=self.rest and {x: size for x, size in self.rest.items() if x not in empty},
            infected=tuple(self.infected[k] for k in rows),
            F=None if self.F is None else self.F.extract(rows, rows),
            V=None if self.V is None else self.V.extract(rows, rows),
        )
        return face.put(empty)

    def on_planes(self, planes: Mapping[sp.Expr, sp.Expr]) -> "System":
        """Write each total as its level, so that βSI/N is mass action and μN a constant."""
        rates = {x: rate.xreplace(planes) for x, rate in self.rates.items()}
        for total, level in planes.items():
            for x in self.members(total):
                shared = self._gain_from_all(x, rates[x], total)
                rates[x] = self.collected(rates[x] - shared * (total - level))
        return replace(self, rates=rates, planes={**self.planes, **planes})

    def _gain_from_all(self, x: sp.Symbol, rate: sp.Expr, total: sp.Expr) -> sp.Expr:
        """The least rate at which x gains from any other member of its total."""
        parts = by_variable_part(rate, self.states)
        gains = [parts.get(y, 0) / total.diff(y) for y in self.members(total) if y != x]
        for k in gains:
            if sign(k) == 1 and all(sign(y - k, strict=False) in (0, 1) for y in gains):
                return k
        return sp.S.Zero

    def collected(self, expression: sp.Expr) -> sp.Expr:
        """Collect an expression into one term for each product of compartments."""
        parts = by_variable_part(expression, self.states)
        return sp.Add(*(part * sp.factor_terms(factor) for part, factor in parts.items()))

    def regrouped(self, model: Model) -> "System":
        """Find the populations again, from these equations instead of the model's."""
        explicit = replace(model, equations=self.rates | self.counters, definitions={})
        return replace(self, groups=tuple(populations(explicit)))

    def reduced(self, dropped: Iterable[sp.Symbol] | None = None) -> tuple[State, State]:
        """Eliminate one member of each plane; give the other rates, and what it equals."""

        def is_minor(x: sp.Symbol) -> tuple[bool, bool]:
            return x in self.infected, (self.rest or {}).get(x) == 0

        if dropped is None:
            dropped = (min(self.members(total), key=is_minor) for total in self.planes)
        pairs = zip(dropped, self.plane_equations, strict=True)
        implied = {x: -gap.xreplace({x: 0}) / gap.diff(x) for x, gap in pairs}
        return {x: f.xreplace(implied) for x, f in self.rates.items() if x not in implied}, implied

    @cached_property
    def jacobian(self) -> sp.Matrix:
        """The Jacobian matrix of the reduced equations."""
        rates, _ = self.reduced()
        return jacobian(sp.ImmutableMatrix(list(rates.values())), tuple(rates))

    @cached_property
    def jacobian_at_point(self) -> sp.Matrix:
        return self.jacobian.xreplace(self.stars)

    @property
    def point_equations(self) -> sp.Tuple:
        """What is zero at an equilibrium (starred), without the rates that the planes imply."""
        rates = [self.rates[x] for x in self.reduced()[0]]
        return sp.Tuple(*rates, *self.plane_equations).xreplace(self.stars)

    @cached_property
    def cycles(self) -> list[list[int]]:
        """For each strain, the rows of F and V through which it renews itself."""
        return [] if self.F is None else cycles(self.F, self.V)

    @property
    def strains(self) -> list[Symbols]:
        return [tuple(self.infected[k] for k in rows) for rows in self.cycles]

    def left_empty(self, strains: Iterable[Symbols]) -> Symbols:
        """Find the compartments that stay empty when only these strains are present."""
        present = {x for strain in strains for x in strain}
        empty = [x for x, size in (self.rest or {}).items() if size == 0 and x not in present]
        for x in empty * len(empty):
            if x in empty and self.rates[x].xreplace(dict.fromkeys(empty, sp.S.Zero)) != 0:
                empty.remove(x)
        return tuple(empty)


def plain_system(model: Model) -> System:
    """The equations as they stand, for a model that has no state space."""
    meanings = {x: model.written_out(x) for x in (*model.states, *model.definitions)}
    return System(all_rates(model), (*populations(model),), meanings)


@lru_cache(maxsize=32)
def system_of(model: Model) -> System:
    """The model's state space, with the compartments that it implies given back."""
    space = state_space(model)
    system = plain_system(space.model)
    gaps = [x - value for x, value in space.implied.items() if x in system.rates]
    system = replace(
        system,
        rates={x: rate for x, rate in system.rates.items() if x not in space.counters},
        counters={x: rate for x, rate in system.rates.items() if x in space.counters},
        planes=dict(_plane(gap, system.states) for gap in gaps),
        infected=model.infected,
    )
    with suppress(NotApplicable, InputError):
        system = replace(system, rest={x: disease_free(model)[x] for x in system.rates})
        generation = next_generation(model)
        if set(generation.infected) <= set(system.rates):
            system = replace(system, infected=generation.infected, F=generation.F, V=generation.V)
    for remainder in _remainders(space, system):
        system = _with_remainder(system, remainder)
    members = [x for total in system.planes for x in system.members(total)]
    if len(set(members)) < len(members):
        raise Undecided("the conserved totals overlap, which the methods of proof do not cover")
    return system if set(system.rates) <= set(space.model.states) else system.regrouped(space.model)


def _plane(gap: sp.Expr, states: Symbols) -> tuple[sp.Expr, sp.Expr]:
    parts = by_variable_part(gap, states)
    level = -parts.pop(1, sp.S.Zero)
    if any(x not in states or sign(weight) != 1 for x, weight in parts.items()):
        raise Undecided("what is conserved is no sum, which the methods of proof do not cover")
    return sp.Add(*(x * weight for x, weight in parts.items())), level


def _remainders(space: StateSpace, system: System) -> list[sp.Expr]:
    """Compartments with no equation: susceptibles 1 - I - R, or the recovered in ω (N - S - I)."""
    wholes = totals_with_equations(space.model)
    taken = {x for total in system.planes for x in system.members(total)}
    kept = []
    for each in space.remainders:
        members = system.members(each)
        is_rest = all(x in wholes or sign(each.diff(x)) == -1 for x in members)
        if members and is_rest and taken.isdisjoint(members):
            kept.append(each)
            taken.update(members)
    return kept


def _with_remainder(system: System, remainder: sp.Expr) -> System:
    named = (x for x, meaning in system.meanings.items() if meaning == remainder)
    name = next(named, sp.Symbol(f"({text(remainder)})"))
    rates, planes = system.rates | {name: system.rate_of(remainder)}, dict(system.planes)
    rest = system.rest and system.rest | {name: remainder.xreplace(system.rest)}
    change = {remainder: name}
    if whole := next((x for x in system.members(remainder) if remainder.diff(x) == 1), None):
        change = {whole: name + whole - remainder}
    else:
        planes.update([_plane(name - remainder, (*system.states, name))])
    system = replace(
        system,
        rates={x: rate.xreplace(change) for x, rate in rates.items() if x != whole},
        meanings={x: each.xreplace(change) for x, each in system.meanings.items()},
        counters={x: rate.xreplace(change) for x, rate in system.counters.items()},
        planes=planes,
        rest=rest and {x: size for x, size in rest.items() if x != whole},
    )
    return replace(system, rates=system.rates | {name: system.collected(system.rates[name])})
