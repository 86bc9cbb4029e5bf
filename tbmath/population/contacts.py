"""Which terms of the infected equations are new infections.

A contact is a gain that is the product of something infectious and a pool of susceptibles, as in
β S I/N or β I (1 - I). Progression, relapse, shedding and births to the infected are transitions.
"""

from collections.abc import Iterator
from functools import cache

import sympy as sp

from ..algebra.caching import from_equations
from ..algebra.expressions import Symbols, by_variable_part
from ..model import Model
from .flows import all_rates, flows
from .table_signs import is_negative

Gain = tuple[sp.Symbol, sp.Expr]  # a compartment, and a term of its equation


@from_equations
def contacts(model: Model, infected: Symbols) -> list[Gain]:
    """Find the contact terms; if there is none, take the flows from uninfected to infected."""
    reader = _Terms(model, infected)
    found = [
        (x, term)
        for x in infected
        for term in reader.contacts(reader.rates[x])
        if not reader.is_transfer(term, x)
    ]
    if any(term.has(*reader.uninfected) for _, term in found):
        # Then r B (1 - B/K) is the growth of bacteria, though it has the form of an SIS model.
        found = [(x, term) for x, term in found if term.free_symbols & set(model.states) != {x}]
    return found or [
        (flow.target, gain)
        for flow in flows(model, written_out=True)
        if flow.target in infected and flow.source not in infected and flow.rate.has(*infected)
        if (gain := reader.without_losses(flow.rate)) != 0
    ]


def by_compartment(gains: list[Gain], infected: Symbols) -> dict[sp.Symbol, sp.Expr]:
    """Sum the gains of each compartment that has some."""
    sums = {x: sp.Add(*(term for target, term in gains if target == x)) for x in infected}
    return {x: rate for x, rate in sums.items() if rate != 0}


@from_equations
def other_gains(model: Model, infected: Symbols) -> list[Gain]:
    """Find the gains of the infected from one another that are not contacts."""
    reader, counted = _Terms(model, infected), contacts(model, infected)
    pieces = {(x, piece) for x, term in counted for piece in reader.pieces(term)}
    return [
        (x, piece)
        for x in infected
        for piece in reader.pieces(reader.rates[x])
        if (x, piece) not in pieces and piece.has(*infected) and not is_negative(piece, model)
    ]


@from_equations
def implicit_susceptibles(model: Model) -> list[sp.Expr]:
    """Find the susceptible pools that have no equation, being the rest of a total: 1 - I - R."""
    reader = _Terms(model, model.infected)
    pools = (reader.pools(term) for _, term in contacts(model, model.infected))
    alone = (each[0].as_base_exp()[0] for each in pools if len(each) == 1)
    # Its compartments must have equal weights, unlike those of S + σ R - p E.
    parts = {x: by_variable_part(x, model.states).items() for x in alone if reader.losses(x)}
    return [x for x, terms in parts.items() if len({abs(k) for y, k in terms if y != 1}) == 1]


class _Terms:
    """Classifies the terms and factors of one model's equations."""

    def __init__(self, model: Model, infected: Symbols) -> None:
        self.model, self.infected = model, infected
        self.states, self.rates = model.states, all_rates(model)
        self.uninfected = [x for x in self.states if x not in self.infected]
        self.losses = cache(self._losses)

    def contacts(self, rate: sp.Expr) -> Iterator[sp.Expr]:
        """Yield a rate's contacts, multiplied out only until a pool is a factor of each."""
        for term in sp.Add.make_args(rate):
            sums = [x for x in sp.Mul.make_args(term) if x.is_Add and x.has(*self.states)]
            if pools := self.pools(term):
                force = term / sp.Mul(*pools)
                if force.has(*self.infected) and not is_negative(force, self.model):
                    yield term
            elif sums:
                for part in sums[0].args:
                    yield from self.contacts(part * (term / sums[0]))

    def pieces(self, rate: sp.Expr) -> Iterator[sp.Expr]:
        """Yield a rate's terms, leaving whole any share (1 - p), pool or crowding factor."""
        for term in sp.Add.make_args(rate):
            sums = [x for x in sp.Mul.make_args(term) if x.is_Add and not self.stays_whole(x)]
            if not sums:
                yield term
            for part in sums[0].args if sums else ():
                yield from self.pieces(part * (term / sums[0]))

    def without_losses(self, rate: sp.Expr) -> sp.Expr:
        """Drop a rate's negative terms: (β - γ) I becomes β I."""
        losses = [each for each in self.pieces(rate) if is_negative(each, self.model)]
        return sp.Add(*(x for x in self.pieces(rate) if x not in losses)) if losses else rate

    def stays_whole(self, factor: sp.Expr) -> bool:
        return any(each.is_number for each in factor.args) or self.is_remainder(factor)

    def pools(self, term: sp.Expr) -> list[sp.Expr]:
        return [factor for factor in sp.Mul.make_args(term) if self.is_pool(factor)]

    def is_pool(self, factor: sp.Expr) -> bool:
        """Tell whether a factor counts susceptibles, as S, S + σ V and N - I - R do."""
        base, exponent = factor.as_base_exp()
        parts = by_variable_part(base, self.states)
        if is_negative(exponent, self.model) or not parts.keys() <= {*self.states, 1}:
            return False
        if not self.losses(base):
            return any(part in self.uninfected for part in parts)
        return self.is_remainder(base) and not self.limits_births(base)

    def is_remainder(self, factor: sp.Expr) -> bool:
        """Tell whether a factor is a total less some compartments, one of them infected."""
        parts, taken = by_variable_part(factor, self.states), self.losses(factor)
        constants = [each for each in sp.Add.make_args(factor) if not each.has(*self.states)]
        one_total = constants == ([parts[1]] if 1 in parts else [])  # unlike β (1 - I) - γ
        is_linear = parts.keys() <= {*self.states, 1}
        return is_linear and one_total and 1 not in taken and not taken.isdisjoint(self.infected)

    def limits_births(self, remainder: sp.Expr) -> bool:
        """Tell whether it is the crowding of logistic growth, as in r S (1 - (S + I)/K)."""
        return any(
            (term / factor).has(x) and not sp.cancel(factor / remainder).has(*self.states)
            for x in self.losses(remainder) & set(self.uninfected)
            for term in sp.Add.make_args(self.rates[x])
            for factor in sp.Mul.make_args(term)
            if factor.is_Add
        )

    def is_transfer(self, term: sp.Expr, target: sp.Symbol) -> bool:
        """Tell whether only the infected lose by a term, as in treatment by scarce nurses."""
        gained = by_variable_part(term, self.states).keys() - self.losses(term)
        parts = {part for part in gained if sp.numer(part).has(*self.uninfected)}
        losers = {x for x in self.states if x != target and parts & self.losses(self.rates[x])}
        return bool(losers) and losers <= set(self.infected)

    def _losses(self, expression: sp.Expr) -> set[sp.Expr]:
        """Return the products of compartments that have a negative coefficient."""
        parts = by_variable_part(expression, self.states)
        return {part for part, factor in parts.items() if is_negative(factor, self.model)}
