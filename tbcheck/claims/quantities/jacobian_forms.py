"""The forms in which a paper may print a Jacobian: in full, or simplified by a constant total."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import reduce
from itertools import islice, product

import sympy as sp

from tbmath.algebra.expressions import Symbols, collected, denominators
from tbmath.errors import TbcoreError
from tbmath.model import Model, jacobian
from tbmath.population.flows import all_rates, counters, populations
from tbmath.population.state_space import state_space

from ..question import Answer

MOST_SYSTEMS = 40


@dataclass(frozen=True, eq=False)
class Linearisation:
    """A Jacobian in symbols, meant to hold where the compartments of `on` take these values."""

    states: Symbols
    jacobian: sp.ImmutableMatrix
    note: str = ""
    on: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    is_far_fetched: bool = False

    def answer(self, base: Answer) -> Answer:
        """Add this form's note and caveat to an answer."""
        is_far_fetched = base.is_far_fetched or self.is_far_fetched
        return replace(base, is_far_fetched=is_far_fetched).guessing(self.note)


def jacobian_forms(model: Model, any_dropped: bool = True) -> Iterator[Linearisation]:
    """Yield the Jacobian as written, and then with totals held or replacing a compartment.

    Which compartment a total replaces does not change the spectrum, so without `any_dropped` only
    the first is tried.
    """
    yield Linearisation(model.states, model.jacobian)
    totals = dict(_steady_totals(model))
    on = {group[0]: level - sp.Add(*group[1:]) for group, level in totals.items() if level}
    held = list(_with_totals_held(model, totals, on))
    yield from held
    choices = [[None, *(group if any_dropped else group[:1])] for group in totals]
    for dropped in islice(product(*choices), 1, MOST_SYSTEMS):
        pairs = [(x, group) for x, group in zip(dropped, totals, strict=True) if x]
        for form in [Linearisation(model.states, model.jacobian, on=on), *held]:
            if len(pairs) < len(totals) or not form.note or form.is_far_fetched:
                yield reduce(_without, pairs, form)
    with suppress(TbcoreError):
        space = state_space(model)
        for each in jacobian_forms(space.model, any_dropped) if space.in_proportions else ():
            yield replace(each, note=f"This is in proportions. {each.note}".strip())
        if space.implied:
            note = f"This is for the system in {', '.join(map(str, space.states))}."
            yield Linearisation(space.states, space.jacobian, note, space.implied)


def _steady_totals(model: Model) -> Iterator[tuple[Symbols, sp.Expr | None]]:
    """Yield each population whose sum is steady whatever the disease does, with its level."""
    rest, rates = {}, all_rates(model)
    with suppress(TbcoreError):
        rest = {} if state_space(model).in_proportions else state_space(model).rest
    for whole in populations(model):
        living = tuple(x for x in whole if x not in counters(model))
        for group in (each for each in (whole, living) if len(each) > 1):
            level = sp.Add(*group).xreplace(rest) if rest else None
            change = collected(sp.Add(*map(rates.get, group)), model.states).xreplace(model.values)
            if level is not None:
                first = level.xreplace(model.values) - sp.Add(*group[1:])
                change = change.xreplace({group[0]: first})
            if sp.cancel(change) == 0:
                yield group, level
                break


def _with_totals_held(
    model: Model, steady: Mapping[Symbols, sp.Expr | None], on: Mapping[sp.Symbol, sp.Expr]
) -> Iterator[Linearisation]:
    """Yield the Jacobian with N taken for a constant: everywhere, or only where it divides."""

    def is_total(formula: sp.Expr) -> bool:
        parts = set(formula.args)
        return formula.is_Add and parts <= set(model.states) and not parts <= set(model.infected)

    named = {x: total for x in model.definitions if is_total(total := model.written_out(x))}
    dividing = {sp.Dummy(): x for x in denominators(model.rhs, model.states) if is_total(x)}
    unnamed = {x: f for x, f in model.definitions.items() if x not in named}
    others = replace(model, definitions=unnamed)
    everywhere = others.written_out(sp.ImmutableMatrix(list(model.equations.values())))
    below = model.rhs.xreplace({1 / total: 1 / name for name, total in dividing.items()})
    seen = []
    for rates, held in ((everywhere, named), (below, dividing), (model.rhs, {})):
        slopes = jacobian(rates, model.states).xreplace(held)
        if slopes in seen or (slopes == model.jacobian and (held or not on)):
            continue
        seen.append(slopes)
        totals = [total for name, total in held.items() if rates.has(name)]
        varies = any(x not in [sp.Add(*group) for group in steady] for x in totals)
        end = ", although it varies." if varies else "."
        note = f"This holds {' and '.join(map(str, totals))} constant{end}" if totals else ""
        yield Linearisation(model.states, slopes, note, on, is_far_fetched=varies)


def _without(form: Linearisation, dropped: tuple[sp.Symbol, Symbols]) -> Linearisation:
    """Eliminate a compartment as its group's total less the others, by the chain rule."""
    x, group = dropped
    k, slopes = form.states.index(x), sp.Matrix(form.jacobian)
    for j in (form.states.index(y) for y in group if y != x):
        slopes[:, j] -= slopes[:, k]
    kept = [j for j in range(slopes.rows) if j != k]
    note = f"{form.note} This takes {x} as the total less the rest.".strip()
    smaller = sp.ImmutableMatrix(slopes.extract(kept, kept))
    return replace(form, states=tuple(form.states[j] for j in kept), jacobian=smaller, note=note)
