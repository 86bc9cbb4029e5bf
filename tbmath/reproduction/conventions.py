"""The numbers that papers call R0. All cross 1 together, and they differ elsewhere.

Births to the infected, shedding and relapse may each count as new infections (in F) or as
transitions (in V). Where infection alternates between hosts and vectors, R0 is the growth over one
step, a root, or over the whole round. The default has contacts alone in F, and takes the root.

A split that puts a whole cycle of infection into V is no convention: that cycle can make the
disease-free point unstable while the number stays below 1.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations

import numpy as np
import sympy as sp

from ..algebra.caching import derived_once
from ..algebra.expressions import Symbols, by_variable_part, emptied, terms
from ..algebra.graphs import reachable
from ..errors import NotApplicable
from ..model import Model, derivative
from ..population.contacts import Gain, by_compartment, contacts, other_gains
from ..population.flows import State, all_rates, flows, populations, transfers
from ..population.table_signs import is_negative
from ..subexpressions import symbols_in
from .next_generation import NextGeneration, next_generation

BIRTHS = "births to the infected"
MOST_CHOICES_COMBINED = 4  # in every way; of more, each is tried alone and all together

Choice = tuple[str, list[Gain]]  # its words, and the terms that it moves into F or out of it


@dataclass(frozen=True, eq=False)
class Convention:
    """One definition of R0: the spectral radius for `model`, raised to `power`."""

    model: Model
    power: int = 1
    description: str = ""  # completes "R0 is taken with ..."; empty for the default


def conventions(model: Model) -> Iterator[Convention]:
    """Yield the conventions, the default first. A file that names its new infections has one."""
    default, seen = next_generation(model, strict=False), set()
    if model.new_infections:
        yield Convention(with_every_cycle(model))
        return
    for words, new in [("", {}), *_splits(model, default.infected)]:
        case = replace(model, new_infections=new) if new else model
        try:
            generation = next_generation(case, strict=False)
            if generation.F in seen or _missed(generation, default):
                continue
            if new and symbols_in(generation.F) | symbols_in(generation.V) <= model.values.keys():
                _ = generation.value  # which checks the method's hypotheses
        except NotApplicable:
            continue
        seen.add(generation.F)
        yield Convention(case, 1, words)
        if (steps := _steps(generation)) > 1:
            power = {2: "square", 3: "cube"}.get(steps, f"{steps}th power")
            whole = f"a whole round of infection as one generation (the {power} of the radius)"
            yield Convention(case, steps, " and ".join(filter(None, [words, whole])))


def has_several(model: Model) -> bool:
    """Tell whether papers may define the R0 of this model in more than one way."""
    generation = next_generation(model)
    is_open = _splits(model, generation.infected) or _steps(generation) > 1
    return bool(is_open and not model.new_infections)


def with_every_cycle(model: Model) -> Model:
    """Add to `new_infections` the contacts of each cycle of infection that they leave out."""
    if not model.new_infections:
        return model
    usual = next_generation(replace(model, new_infections={}))
    missed = _missed(next_generation(model), usual)
    added = {x: rate for x, rate in usual.new_infections.items() if x in missed}
    return replace(model, new_infections={**added, **model.new_infections})


def _missed(generation: NextGeneration, usual: NextGeneration) -> set[sp.Symbol]:
    """Return the compartments of the cycles of infection that have no term in F."""
    own, every = ({x for s in each.strains for x in s.cycle} for each in (generation, usual))
    return every - own


@lru_cache(maxsize=256)
def _steps(generation: NextGeneration) -> int:
    """Return the greatest common divisor of the lengths of the cycles, in generations."""
    F, V = (np.array(x, dtype=object) != 0 for x in (generation.F, generation.V))
    step = F @ np.linalg.matrix_power(V | np.eye(len(V), dtype=bool), len(V))
    return math.gcd(*(k for k in range(1, len(V) + 1) if np.linalg.matrix_power(step, k).trace()))


@derived_once
def _splits(model: Model, infected: Symbols) -> list[tuple[str, State]]:
    """List the other choices of new infections, each with the words for it."""
    usual, kinds = contacts(model, infected), _kinds(model, infected)

    def joining(kind: str, gains: list[Gain]) -> Choice:
        return f"{kind} ({sp.Add(*(term for _, term in gains))}) counted as new infections", gains

    choices = [joining(*each) for each in kinds.items()]
    by_population = [[gain for gain in usual if gain[0] in group] for group in populations(model)]
    for gains in filter(None, by_population) if sum(map(bool, by_population)) == 2 else ():
        names = ", ".join(dict.fromkeys(str(x) for x, _ in gains))
        choices.append((f"infections into {names} counted as transitions", gains))
    count = len(choices)
    sizes = range(1, count + 1) if count <= MOST_CHOICES_COMBINED else [1, count]
    combined = [each for size in sizes for each in combinations(choices, size)]
    for kind, gains in kinds.items():  # a paper may count the births to I, and not those to E
        if 1 < len(gains) <= MOST_CHOICES_COMBINED:
            combined += [(joining(kind, [gain]),) for gain in gains]
    splits = []
    for chosen in combined:
        moved = [gain for _, gains in chosen for gain in gains]
        counted = [gain for gain in usual + moved if (gain in usual) != (gain in moved)]
        if new := by_compartment(counted, infected):
            splits.append((" and ".join(words for words, _ in chosen), new))
    return splits


def _kinds(model: Model, infected: Symbols) -> dict[str, list[Gain]]:
    """Sort the gains that some papers count as new infections by their kind."""
    stages = _Stages(model, infected)
    kinds: dict[str, list[Gain]] = {}
    for gain in other_gains(model, infected):
        if kind := stages.kind(*gain):
            kinds.setdefault(kind, []).append(gain)
    if BIRTHS not in kinds and (hidden := _births_within_losses(model, infected)):
        kinds[BIRTHS] = hidden
    return kinds


def _births_within_losses(model: Model, infected: Symbols) -> list[Gain]:
    """Find births to the infected that are written as a smaller loss: p b I in -(1 - p) b I."""
    entering = (x.rate for x in flows(model) if x.source is None and x.target not in infected)
    births = sp.Add(*entering).free_symbols & model.parameters.keys()
    rates, contact = all_rates(model), by_compartment(contacts(model, infected), infected)
    per_head = {x: by_variable_part(rates[x] - contact.get(x, 0), model.states) for x in infected}
    return [
        (x, term * x)
        for x in infected
        for term in terms(per_head[x].get(x, sp.S.Zero))
        if term.free_symbols & births and not is_negative(term, model)
    ]


class _Stages:
    """The course of an infection while cases are rare: where it enters, and how it moves on."""

    def __init__(self, model: Model, infected: Symbols) -> None:
        self.model, self.infected = model, infected
        self.empty = dict.fromkeys(infected, sp.S.Zero)
        usual = [(x, self.source(term)) for x, term in contacts(model, infected)]
        self.entries = {x for x, sources in usual if sources}
        self.infectious = {x for _, sources in usual for x in sources}
        gains = other_gains(model, infected)
        linear = {(x, target) for target, term in gains for x in self.source(term)}
        self.moves = [ends for ends in transfers(model) if ends in linear]

    def source(self, term: sp.Expr) -> list[sp.Symbol]:
        """List the infected that a term is linear in. Reinfection needs two, and so has none."""
        used = [x for x in self.infected if x in symbols_in(term)]
        slopes = emptied(sp.Tuple(*(derivative(term, x) for x in used)), self.empty)
        return [x for x, slope in zip(used, slopes, strict=True) if slope != 0]

    def kind(self, target: sp.Symbol, term: sp.Expr) -> str | None:
        """Name the kind of a gain that some papers count as new infection; None for the others."""
        if not (sources := self.source(term)):
            return None
        if (sources[0], target) in self.moves:
            return f"relapse from {sources[0]}" if self.goes_back(sources[0], target) else None
        group = next(each for each in populations(self.model) if target in each)
        if sources[0] in group:
            return BIRTHS
        return "shedding" if self.entries.isdisjoint(group) else None

    def goes_back(self, source: sp.Symbol, target: sp.Symbol) -> bool:
        """Tell whether a move leads from a stage after the illness back to it or to its start."""
        after_illness = source in reachable(self.moves, self.infectious) - self.entries
        onward = reachable(self.moves, [target])
        is_loop = target in self.infectious | self.entries and source in onward
        is_earlier = self.depth(target) < self.depth(source) + (source not in self.infectious)
        return after_illness and is_loop and is_earlier

    def depth(self, stage: sp.Symbol) -> int:
        """Count the moves from new infection to a stage."""
        reached, steps = set(self.entries), 0
        while stage not in reached and steps < len(self.infected):
            reached |= {target for source, target in self.moves if source in reached}
            steps += 1
        return steps
