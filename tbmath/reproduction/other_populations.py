"""Other populations that a paper may mean, where its file leaves room for doubt."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import sympy as sp

from ..algebra.expressions import emptied
from ..errors import TbcoreError
from ..model import Model
from ..population.flows import all_rates, counters, populations
from ..population.inference import population_names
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
    by_sizes: dict[tuple[sp.Expr, ...], Reading] = {}
    given = Reading(replace(model, disease_free={}), "the total that 'initial' gives")
    for reading in (given, *_at_the_start(model)):
        by_sizes.setdefault(_sizes(reading.model), reading)
    found = [reading for sizes, reading in by_sizes.items() if sizes not in ((), _sizes(model))]
    if shares := in_proportions(space.model):  # births may equal deaths only at the table
        found.append(Reading(shares, "the compartments as shares of the population", only_R0=True))
    return [*found, *at_named_size(model)]


def at_named_size(model: Model) -> Iterator[Reading]:
    """Scale a start that does not add up to the model's N, or in shares to 1."""
    start, values = model.initial, model.values
    totals = {x: sum(start.get(y, 0) for y in x) for x in populations(model)}
    named = {x: values[x] for x in population_names(model) if x in values and str(x)[0] == "N"}
    is_open = not (model.disease_free or model.replaced.keys() & start.keys())
    for group, total in totals.items() if is_open and state_space(model).sized_by_file else ():
        for name, size in (named or ({1: 1} if total < 2 else {})).items():
            if total not in (0, *named.values()) and size not in totals.values():
                scaled = {x: y * size / total if x in group else y for x, y in start.items()}
                yield Reading(replace(model, initial=scaled), f"a population of {name}")


def _without_inflow(model: Model) -> list[Reading]:
    """Switch off infected immigration, as papers do in order to have an R0."""
    space = state_space(model)
    if isinstance(space.resting, TbcoreError):
        return []
    inflow, values = imported(model, space.rest), model.values
    sizes = {sp.Add(*(space.rest.get(x, 0) for x in each)) for each in populations(model)} - {0}
    cases = {x: values | {x: sp.S.Zero} for x in values if inflow.has(x)}
    shares = [x for x in cases if all(size.xreplace(cases[x]).is_positive for size in sizes)]
    if inflow.xreplace(values) == 0 or not shares:
        return []
    words = f"{' = '.join(map(str, shares))} = 0, so that no infection enters"
    return [Reading(model.with_values(dict.fromkeys(shares, 0)), words, True, is_far_fetched=True)]


def _at_the_start(model: Model) -> Iterator[Reading]:
    """Yield the readings behind R0 = β S(0)/γ, and β S(0)/(γ N) with the first cases in N."""
    sizes = dict(zip(model.states, _sizes(model), strict=False))
    if sizes.get(susceptible(model, model.states)) == 0:
        # Vaccination would leave no susceptible. Without the disease-free flows, the start rests.
        empty = dict.fromkeys(model.infected, sp.S.Zero)
        frozen = {x: rate - emptied(rate, empty) for x, rate in all_rates(model).items()}
        model = replace(model, equations=frozen)
    well = {x: size for x, size in model.initial.items() if x not in model.infected}
    words = "the uninfected at their initial values"
    yield Reading(replace(model, disease_free=well), words, True)
    for group in populations(model):
        ill = sum(model.initial.get(x, 0) for x in group if x in model.infected)
        for x in (x for x in group if ill and x in well and x not in counters(model)):
            healed = replace(model, disease_free=well | {x: well[x] + ill})
            yield Reading(healed, f"{words}, and the first cases in {x}", True)


def _sizes(model: Model) -> tuple[sp.Expr, ...]:
    """Return the state of rest at the table's values; nothing if there is none."""
    try:
        return tuple(each.xreplace(model.values) for each in state_space(model).rest.values())
    except TbcoreError:
        return ()


def _in_numbers(model: Model) -> list[Reading]:
    """Read R0 as the growth of the number of cases, which can rise while their share falls."""
    shares, infected = state_space(model).model, next_generation(model).infected
    growth = growth_rate(model)
    rates = {x: f + growth * x if x in infected else f for x, f in shares.equations.items()}
    description = "cases counted in numbers, and not as shares of a growing population"
    return [Reading(replace(shares, equations=rates), description, only_R0=True)]
