"""Other populations that a paper may mean, where its file leaves room for doubt."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import sympy as sp

from ..algebra.expressions import emptied
from ..errors import TbcoreError
from ..model import Model
from ..population.flows import counters, populations
from ..population.proportions import growth_rate, in_proportions
from ..population.rest import imported
from ..population.state_space import state_space
from ..population.totals import susceptible
from .next_generation import next_generation


@dataclass(frozen=True, eq=False)
class Reading:
    """A model as the paper may mean it. `description` completes "It holds with ...".

    If `only_R0`, no result of it but R0 has a meaning.
    """

    model: Model
    description: str
    only_R0: bool = False
    is_far_fetched: bool = False  # a claim that fits it is undecided, not confirmed


def other_readings(model: Model) -> list[Reading]:
    """List the readings whose disease-free point or R0 differs from that of `state_space`."""
    space = state_space(model)
    if space.in_proportions:
        return _in_numbers(model)
    if not space.sized_by_file:
        return _without_inflow(model)
    offered = [
        Reading(replace(model, disease_free={}), "the total that 'initial' gives"),
        *_at_the_start(_before_vaccination(model)),
    ]
    found, seen = [], [_sizes(model)]
    for reading in offered:
        if (sizes := _sizes(reading.model)) and sizes not in seen:
            seen.append(sizes)
            found.append(reading)
    if shares := in_proportions(space.model):  # births may equal deaths only at the table
        found.append(Reading(shares, "the compartments as shares of the population", only_R0=True))
    return found


def _without_inflow(model: Model) -> list[Reading]:
    """Switch off infected immigration, as papers do in order to have an R0."""
    try:
        state = state_space(model).rest
    except TbcoreError:
        return []
    inflow, size = imported(model, state), sp.Add(*state.values())
    shares = [x for x in model.values if inflow.has(x) and _is_left(size, model, x)]
    if inflow.xreplace(model.values) == 0 or not shares:
        return []
    words = f"{' = '.join(map(str, shares))} = 0, so that no infection enters"
    return [Reading(model.with_values(dict.fromkeys(shares, 0)), words, True, is_far_fetched=True)]


def _is_left(size: sp.Expr, model: Model, parameter: sp.Symbol) -> bool:
    return bool(size.xreplace(model.values | {parameter: sp.S.Zero}).is_positive)


def _before_vaccination(model: Model) -> Model:
    """Freeze the disease-free flows if they would leave no susceptible, so that the start rests."""
    sizes = dict(zip(model.states, _sizes(model), strict=False))
    if sizes.get(susceptible(model, model.states)) != 0:
        return model
    empty = dict.fromkeys(model.infected, sp.S.Zero)
    rates = zip(model.states, model.rhs, strict=True)
    return replace(model, equations={x: rate - emptied(rate, empty) for x, rate in rates})


def _at_the_start(model: Model) -> Iterator[Reading]:
    """Yield the readings behind R0 = β S(0)/γ, and β S(0)/(γ N) with the first cases in N."""
    well = {x: size for x, size in model.initial.items() if x not in model.infected}
    words = "the uninfected at their initial values"
    yield Reading(replace(model, disease_free=well), words, True)
    for group in populations(model):
        ill = sum(model.initial.get(x, 0) for x in group if x in model.infected)
        for x in (x for x in group if ill and x in well and x not in counters(model)):
            state = well | {x: well[x] + ill}
            yield Reading(
                replace(model, disease_free=state), f"{words}, and the first cases in {x}", True
            )


def _sizes(model: Model) -> list[sp.Expr]:
    try:
        return [each.xreplace(model.values) for each in state_space(model).rest.values()]
    except TbcoreError:
        return []


def _in_numbers(model: Model) -> list[Reading]:
    """Read R0 as the growth of the number of cases, which can rise while their share falls."""
    shares, infected = state_space(model).model, next_generation(model).infected
    growth = growth_rate(model)
    rates = {x: f + growth * x if x in infected else f for x, f in shares.equations.items()}
    description = "cases counted in numbers, and not as shares of a growing population"
    return [Reading(replace(shares, equations=rates), description, only_R0=True)]
