"""The equations read as flows: who moves where, who enters and who leaves."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import permutations

import sympy as sp

from ..algebra.caching import from_equations
from ..algebra.expressions import Symbols, by_variable_part
from ..algebra.graphs import components
from ..model import Model
from ..subexpressions import symbols_in
from .table_signs import is_negative

State = dict[sp.Symbol, sp.Expr]  # a formula for each compartment
Pairs = tuple[tuple[sp.Expr, sp.Expr], ...]  # the items of a dict, which a cache can hold


@dataclass(frozen=True)
class Flow:
    """A rate of movement. No source means entry into the population; no target, exit from it."""

    source: sp.Symbol | None
    target: sp.Symbol | None
    coefficient: sp.Expr
    part: sp.Expr  # a product of compartments

    @property
    def rate(self) -> sp.Expr:
        return sp.factor_terms(self.coefficient) * self.part


def all_rates(model: Model) -> State:
    """Return each compartment's equation, with the definitions written out."""
    return dict(zip(model.states, model.rhs.flat(), strict=True))


@from_equations
def active_rates(model: Model) -> State:
    """Return the equations of the compartments that matter: all but the `counters`."""
    active = all_rates(model)
    for _ in model.states:  # a counter may feed another
        used = set(model.infected).union(*map(symbols_in, active.values()))
        active = {x: rate for x, rate in active.items() if x in used}
    return active


def counters(model: Model) -> Symbols:
    """Find the compartments that nothing depends on, such as cumulative deaths."""
    active = active_rates(model)
    return tuple(x for x in model.states if x not in active)


@from_equations
def flows(model: Model, *, written_out: bool = False) -> list[Flow]:
    """Pair each term that leaves a compartment with the terms that arrive elsewhere.

    Definitions that depend on the state, such as N, keep their names unless `written_out`.
    """
    varying = (x for x in model.definitions if model.written_out(x).has(*model.states))
    kept = [] if written_out else list(varying)
    others = {x: formula for x, formula in model.definitions.items() if x not in kept}
    rates = all_rates(replace(model, definitions=others))
    groups: dict[sp.Expr, State] = {}
    # Counters come last, so that one which tallies a flow is not taken for where it goes.
    for x in (*active_rates(model), *counters(model)):
        for part, coefficient in by_variable_part(rates[x], [*model.states, *kept]).items():
            groups.setdefault(part, {})[x] = coefficient
    return [
        Flow(source, target, coefficient, part)
        for part, coefficients in groups.items()
        for source, target, coefficient in _balance(model, coefficients)
        if coefficient != 0
    ]


@from_equations
def transfers(model: Model) -> list[tuple[sp.Symbol, sp.Symbol]]:
    """List the pairs of compartments with a flow from the first to the second."""
    found = flows(model, written_out=True)
    return list(dict.fromkeys((x.source, x.target) for x in found if x.source and x.target))


@from_equations
def populations(model: Model) -> list[Symbols]:
    """Group the compartments among which individuals move, such as hosts and vectors."""
    return components(model.states, transfers(model))


def _balance(
    model: Model, coefficients: State
) -> Iterator[tuple[sp.Symbol | None, sp.Symbol | None, sp.Expr]]:
    """Split the coefficients of one product, such as S*I, into entries, exits and transfers."""
    if len(coefficients) > 1 and not any(is_negative(x, model) for x in coefficients.values()):
        yield from ((None, state, each) for state, each in coefficients.items())
        return
    unmatched = sp.Add(*coefficients.values())
    moving = {}
    for state, coefficient in reversed(list(coefficients.items())):
        entering = leaving = sp.S.Zero
        for monomial, count in coefficient.as_coefficients_dict().items():
            spare = unmatched.as_coefficients_dict().get(monomial, 0)
            if spare * count > 0:
                share = min(abs(spare), abs(count)) * monomial
                entering += share if count > 0 else 0
                leaving += share if count < 0 else 0
        unmatched -= entering - leaving
        moving[state] = coefficient - entering + leaving
        yield from ((None, state, entering), (state, None, leaving))
    donors = [state for state, each in moving.items() if is_negative(each, model)]
    if len(donors) == 1:
        yield from ((donors[0], x, each) for x, each in moving.items() if x not in donors)
        return
    # With several donors, match each loss with gains of the same product of parameters.
    left = {state: dict(each.as_coefficients_dict()) for state, each in moving.items()}
    for source, target in permutations(left, 2):
        for monomial in sorted(left[source].keys() & left[target].keys(), key=str):
            if (moved := min(-left[source][monomial], left[target][monomial])) > 0:
                left[source][monomial] += moved
                left[target][monomial] -= moved
                yield source, target, moved * monomial
