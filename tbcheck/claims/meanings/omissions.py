"""A printed R0 that leaves out a cycle of infection: a strain, a reservoir, a route or a relapse.

Such a number is no threshold, since what it leaves out can keep the infection going alone.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, combinations, product
from typing import NamedTuple

import numpy as np
import sympy as sp

from tbmath.identities.samples import Sample
from tbmath.reproduction.next_generation import NextGeneration, next_generation
from tbmath.tolerances import LINEAR_SOLVE
from tbmath.words import listed

from ..agreement import digits_agree
from ..question import Question

MOST_STRAINS_LEFT_OUT = 3


class Omission(NamedTuple):
    """What is left out, as in "the cycle of infection in Y and Z", and the number of the rest."""

    words: str
    formula: sp.Expr | None


def omission(question: Question) -> Omission | None:
    """Find what the claim's R0 leaves out. A mere number shows only a whole cycle's absence."""
    claim, place = question.claim, question.disease_free
    whole = next_generation(place.model)
    if claim.number:
        for words, rest in chain([("", whole)], _without_strains(whole)):
            if digits_agree(claim.number, rest.value**question.power, claim.within):
                if rest is whole:
                    break
                return Omission(words, rest.formula and rest.formula**question.power)
        return None
    printed = place.read(claim.formula)

    def is_number_of(generation: NextGeneration, sample: Sample) -> bool:
        F, V = (place.floats(each, sample).real for each in (generation.F, generation.V))
        try:
            radius = float(np.abs(np.linalg.eigvals(np.linalg.solve(V, F))).max()) or math.nan
        except np.linalg.LinAlgError:
            return False
        said = place.floats(sp.ImmutableMatrix([printed]), sample)[0, 0].real
        powers = (radius**k for k in (1, 2, question.power))
        return any(math.isclose(said, each, rel_tol=LINEAR_SOLVE) for each in powers)

    def fits(rest: NextGeneration) -> bool:
        """Whether the printed R0 is that of `rest`, and uses no name that only the cut has."""
        own = _names(whole) - _names(rest) - place.fixed.keys()
        return not printed.has(*own) and is_number_of(rest, place.table if own else place.perturbed)

    cases = max((len(each.args) for each in printed.atoms(sp.Max)), default=1)
    if cases >= len(whole.strains) and is_number_of(whole, place.perturbed):
        return None
    routes = () if is_number_of(whole, place.table) else _without_routes(whole)
    cuts = (*_without_strains(whole), *routes)
    return next((Omission(words, printed) for words, rest in cuts if fits(rest)), None)


def _without_strains(whole: NextGeneration) -> Iterator[tuple[str, NextGeneration]]:
    """Yield F and V with some strains cut out, and words for those. The most go first."""
    count = len(whole.strains)
    sizes = {count - 1, *range(1, min(count, MOST_STRAINS_LEFT_OUT + 1))} - {0, -1}
    for size in sorted(sizes, reverse=True):
        for strains in combinations(whole.strains, size):
            columns = [whole.infected.index(x) for each in strains for x in each.cycle]
            cycles = (f"the cycle of infection in {listed(each.cycle)}" for each in strains)
            yield ", and ".join(cycles), _cut(whole, columns, range(whole.F.rows))


def _without_routes(whole: NextGeneration) -> Iterator[tuple[str, NextGeneration]]:
    """Yield F and V without what comes from one compartment, all but one, or one link."""
    names, every = whole.infected, range(whole.F.rows)
    sources = [k for k in every if any(whole.F[:, k])]
    all_but_one = [[j for j in sources if j != k] for k in sources] if sources[2:] else []
    for k in [*sources, *(k for k in every if k not in sources)]:
        yield f"the cases that come from {names[k]}", _cut(whole, [k], every, with_moves=True)
    for columns in all_but_one:
        words = f"the infections caused by {listed([names[k] for k in columns])}"
        yield words, _cut(whole, columns, every)
    for i, j in whole.F.todok():
        yield f"the infections of {names[i]} caused by {names[j]}", _cut(whole, [j], [i])


def _cut(
    whole: NextGeneration, columns: Sequence[int], rows: Sequence[int], with_moves: bool = False
) -> NextGeneration:
    F, V = whole.F.as_mutable(), whole.V.as_mutable()
    for i, j in product(rows, columns):
        F[i, j] = 0
        V[i, j] = 0 if with_moves and i != j else V[i, j]
    return replace(whole, F=F.as_immutable(), V=V.as_immutable())


def _names(generation: NextGeneration) -> set[sp.Symbol]:
    return {x for each in generation.strains for x in each.F.free_symbols | each.V.free_symbols}
