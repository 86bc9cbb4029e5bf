"""Which terms of the infected equations are new infections.

A contact is a gain that is the product of something infectious and a pool of susceptibles, as in
β S I/N or β I (1 - I). Progression, relapse, shedding and births to the infected are transitions.
"""

from collections.abc import Iterator

import sympy as sp

from ..model import Model
from .algebra import by_variable_part
from .flows import flows, looks_negative

Symbols = tuple[sp.Symbol, ...]


def new_infections(model: Model, infected: Symbols) -> dict[sp.Symbol, sp.Expr]:
    """The contacts by compartment; with none, whatever the infected draw in from outside."""
    rates = dict(zip(model.states, model.rhs, strict=True))
    losses = {x: _losses(rate, model.states) for x, rate in rates.items()}
    gains = [
        (x, term)
        for x in infected
        for term in _contacts(model, infected, rates[x])
        if not _is_transfer(term, x, infected, losses)
    ] or [
        (flow.target, flow.rate)
        for flow in flows(model, written_out=True)
        if flow.target in infected and flow.source not in infected and flow.rate.has(*infected)
    ]
    new = {x: sp.Add(*(term for target, term in gains if target == x)) for x in infected}
    return {x: rate for x, rate in new.items() if rate != 0}


def _contacts(model: Model, infected: Symbols, rate: sp.Expr) -> Iterator[sp.Expr]:
    """Multiply out only as far as it takes to lay a pool bare, so that a contact stays whole."""
    for term in sp.Add.make_args(rate):
        factors = sp.Mul.make_args(term)
        pools = [each for each in factors if _is_pool(each, model.states, infected)]
        sums = [each for each in factors if each.is_Add and each.has(*model.states)]
        if pools:
            force = term / sp.Mul(*pools)
            rare = force.xreplace(dict.fromkeys(model.states, sp.Rational(1, 10**6)))
            if force.has(*infected) and not looks_negative(rare):
                yield term
        elif sums:
            for part in sums[0].args:
                yield from _contacts(model, infected, part * (term / sums[0]))


def _is_pool(factor: sp.Expr, states: Symbols, infected: Symbols) -> bool:
    """S, a sum such as S + σ V, or what is left of a total, such as N - I - R."""
    base, exponent = factor.as_base_exp()
    parts = by_variable_part(base, states)
    if looks_negative(exponent) or not parts.keys() <= {*states, 1}:
        return False
    taken = _losses(base, states)
    if not taken:
        return any(part in states and part not in infected for part in parts)
    constants = [each for each in sp.Add.make_args(base) if not each.has(*states)]
    one_total = constants == ([parts[1]] if 1 in parts else [])  # unlike β (1 - I) - γ
    return one_total and 1 not in taken and not taken.isdisjoint(infected)


def _is_transfer(
    term: sp.Expr, target: sp.Symbol, infected: Symbols, losses: dict[sp.Symbol, set[sp.Expr]]
) -> bool:
    """Whether only the infected lose by it, as when treatment depends on the number of nurses."""
    states = tuple(losses)
    uninfected = [x for x in states if x not in infected]
    gained = by_variable_part(term, states).keys() - _losses(term, states)
    parts = {part for part in gained if sp.numer(part).has(*uninfected)}
    losers = {x for x in states if x != target and parts & losses[x]}
    return bool(losers) and losers <= set(infected)


def _losses(expression: sp.Expr, states: Symbols) -> set[sp.Expr]:
    """The products of compartments that come with a minus sign."""
    parts = by_variable_part(expression, states)
    return {part for part, coefficient in parts.items() if looks_negative(coefficient)}
