"""The equations read as flows: who moves where, who enters and who leaves."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import permutations
from typing import Any

import sympy as sp

from ..model import Model
from .algebra import by_variable_part


@dataclass(frozen=True)
class Flow:
    """A rate of movement. No source means entry into the population; no target, exit from it."""

    source: sp.Symbol | None
    target: sp.Symbol | None
    rate: sp.Expr


def flows(model: Model, *, written_out: bool = False) -> list[Flow]:
    """Pair each term that leaves a compartment with the terms that arrive elsewhere.

    Definitions that depend on the state, such as N, keep their names unless `written_out`.
    """
    varying = [name for name in model.definitions if model.written_out(name).has(*model.states)]
    hidden = {} if written_out else {name: sp.Dummy() for name in varying}
    names = {dummy: name for name, dummy in hidden.items()}
    groups: dict[sp.Expr, dict[sp.Symbol, sp.Expr]] = {}
    for state, rate in model.equations.items():
        rate = model.written_out(rate.xreplace(hidden)).xreplace(names)
        for part, coefficient in by_variable_part(rate, [*model.states, *varying]).items():
            groups.setdefault(part, {})[state] = coefficient
    return [
        Flow(source, target, sp.factor_terms(coefficient) * part)
        for part, coefficients in groups.items()
        for source, target, coefficient in _balance(coefficients)
        if coefficient != 0
    ]


def counters(model: Model) -> tuple[sp.Symbol, ...]:
    """Compartments that nothing depends on, such as cumulative deaths."""
    active = dict(zip(model.states, model.rhs, strict=True))
    while True:
        used = set(model.infected).union(*(rate.free_symbols for rate in active.values()))
        if used >= active.keys():
            return tuple(state for state in model.states if state not in active)
        active = {state: rate for state, rate in active.items() if state in used}


def _balance(
    coefficients: Mapping[sp.Symbol, sp.Expr],
) -> Iterator[tuple[sp.Symbol | None, sp.Symbol | None, sp.Expr]]:
    """Split the coefficients of one product, such as S*I, into entries, exits and transfers."""
    if len(coefficients) > 1 and not any(map(looks_negative, coefficients.values())):
        yield from ((None, state, each) for state, each in coefficients.items())
        return
    unmatched = sp.Add(*coefficients.values())
    transfers = {}
    for state, coefficient in reversed(list(coefficients.items())):
        entering = leaving = sp.S.Zero
        for monomial, count in coefficient.as_coefficients_dict().items():
            spare = unmatched.as_coefficients_dict().get(monomial, 0)
            if spare * count > 0:
                share = min(abs(spare), abs(count)) * monomial
                entering += share if count > 0 else 0
                leaving += share if count < 0 else 0
        unmatched -= entering - leaving
        transfers[state] = coefficient - entering + leaving
        yield from ((None, state, entering), (state, None, leaving))
    donors = [state for state, each in transfers.items() if looks_negative(each)]
    if len(donors) == 1:
        yield from ((donors[0], x, each) for x, each in transfers.items() if x not in donors)
    else:
        yield from _pair(transfers)


def _pair(transfers: Mapping[sp.Symbol, sp.Expr]) -> Iterator[tuple[Any, Any, sp.Expr]]:
    """With several donors, match each loss with gains of the same product of parameters."""
    left = {state: dict(each.as_coefficients_dict()) for state, each in transfers.items()}
    for source, target in permutations(left, 2):
        for monomial in sorted(left[source].keys() & left[target].keys(), key=str):
            if (moved := min(-left[source][monomial], left[target][monomial])) > 0:
                left[source][monomial] += moved
                left[target][monomial] -= moved
                yield source, target, moved * monomial


def looks_negative(coefficient: sp.Expr) -> bool:
    """Judged with every parameter small, so that 1 - q counts as positive."""
    small = dict.fromkeys(coefficient.free_symbols, sp.Rational(1, 97))
    return bool(coefficient.xreplace(small).is_negative)
