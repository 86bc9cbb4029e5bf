"""The equations read as flows: who moves where, who enters and who leaves."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import permutations

import sympy as sp

from ..algebra.caching import from_equations
from ..algebra.expressions import by_variable_part
from ..algebra.graphs import components
from ..model import Model
from .table_signs import is_negative


@dataclass(frozen=True)
class Flow:
    """A rate of movement. No source means entry into the population; no target, exit from it."""

    source: sp.Symbol | None
    target: sp.Symbol | None
    rate: sp.Expr


@from_equations
def flows(model: Model, *, written_out: bool = False) -> list[Flow]:
    """Pair each term that leaves a compartment with the terms that arrive elsewhere.

    Definitions that depend on the state, such as N, keep their names unless `written_out`.
    """
    varying = [name for name in model.definitions if model.written_out(name).has(*model.states)]
    hidden = {} if written_out else {name: sp.Dummy() for name in varying}
    names = {dummy: name for name, dummy in hidden.items()}
    groups: dict[sp.Expr, dict[sp.Symbol, sp.Expr]] = {}
    # Counters come last, so that one which tallies a flow is not taken for where it goes.
    for state in sorted(model.states, key=counters(model).__contains__):
        rate = model.written_out(model.equations[state].xreplace(hidden)).xreplace(names)
        for part, coefficient in by_variable_part(rate, [*model.states, *varying]).items():
            groups.setdefault(part, {})[state] = coefficient
    return [
        Flow(source, target, sp.factor_terms(coefficient) * part)
        for part, coefficients in groups.items()
        for source, target, coefficient in _balance(model, coefficients)
        if coefficient != 0
    ]


@from_equations
def counters(model: Model) -> tuple[sp.Symbol, ...]:
    """Find the compartments that nothing depends on, such as cumulative deaths."""
    active = dict(zip(model.states, model.rhs, strict=True))
    while True:
        used = set(model.infected).union(*(rate.free_symbols for rate in active.values()))
        if used >= active.keys():
            return tuple(state for state in model.states if state not in active)
        active = {state: rate for state, rate in active.items() if state in used}


@from_equations
def transfers(model: Model) -> list[tuple[sp.Symbol, sp.Symbol]]:
    """List the pairs of compartments with a flow from the first to the second."""
    found = flows(model, written_out=True)
    return list(dict.fromkeys((x.source, x.target) for x in found if x.source and x.target))


@from_equations
def populations(model: Model) -> list[tuple[sp.Symbol, ...]]:
    """Group the compartments among which individuals move, such as hosts and vectors."""
    return components(model.states, transfers(model))


def _balance(
    model: Model, coefficients: Mapping[sp.Symbol, sp.Expr]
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
    else:
        yield from _pair(moving)


def _pair(moving: Mapping[sp.Symbol, sp.Expr]) -> Iterator[tuple[sp.Symbol, sp.Symbol, sp.Expr]]:
    """With several donors, match each loss with gains of the same product of parameters."""
    left = {state: dict(each.as_coefficients_dict()) for state, each in moving.items()}
    for source, target in permutations(left, 2):
        for monomial in sorted(left[source].keys() & left[target].keys(), key=str):
            if (moved := min(-left[source][monomial], left[target][monomial])) > 0:
                left[source][monomial] += moved
                left[target][monomial] -= moved
                yield source, target, moved * monomial
