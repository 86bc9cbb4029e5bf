"""The boundaries on which an endemic point can lie, as where one of two strains is absent.

A set of compartments stays empty if nothing enters it while it is empty: it is a siphon.
"""

import sympy as sp

from ..algebra.caching import from_equations
from ..algebra.expressions import Symbols, by_variable_part, emptied
from ..model import Model
from ..population.state_space import state_space
from ..population.table_signs import is_negative
from ..population.totals import active_rates

MOST_FACES = 200  # that are looked at; ten strains would have a thousand


def endemic_faces(model: Model) -> list[Symbols]:
    """List the sets of compartments that may be empty at an endemic point, smallest first."""
    return _faces(state_space(model).model)


@from_equations
def _faces(model: Model) -> list[Symbols]:
    rates = active_rates(model)
    gains = {
        x: [part for part, k in by_variable_part(f, rates).items() if not is_negative(k, model)]
        for x, f in rates.items()
    }
    needs = {x: [_needed(part, rates) for part in parts] for x, parts in gains.items()}

    def fed(present: frozenset[sp.Symbol]) -> set[sp.Symbol]:
        return {x for x in rates if any(all(present & y for y in each) for each in needs[x])}

    def closed(present: frozenset[sp.Symbol]) -> frozenset[sp.Symbol]:
        while more := fed(present) - present:
            present |= more
        return present

    found = [closed(frozenset())]
    for present in found:
        grown = dict.fromkeys(closed(present | {x}) for x in rates if x not in present)
        found += [each for each in grown if each not in found and len(found) < MOST_FACES]
    lasting = (x for x in found if x & set(model.infected) and x & set(model.infected) <= fed(x))
    faces = {tuple(x for x in rates if x not in present) for present in lasting} | {()}
    return sorted(faces, key=lambda face: (len(face), str(face)))


def _needed(part: sp.Expr, states: dict[sp.Symbol, sp.Expr]) -> list[set[sp.Symbol]]:
    """List, for each factor that vanishes when its compartments do, those compartments."""
    factors = ((x, x.free_symbols & states.keys()) for x in sp.Mul.make_args(part))
    return [used for x, used in factors if emptied(x, dict.fromkeys(used, sp.S.Zero)) == 0]
