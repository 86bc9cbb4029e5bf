"""The endemic points in closed form, where they have one."""

from collections.abc import Mapping
from contextlib import suppress
from functools import lru_cache

import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.expressions import Symbols, is_defined
from ..errors import NotApplicable
from ..model import Model
from ..population.flows import State
from ..population.state_space import state_space
from .elimination import eliminate
from .faces import endemic_faces

READABLE_TERMS = 500  # of a polynomial whose roots are wanted
STEPS = 3_000_000  # for all faces together
MOST_SYMBOLS = 16  # that SymPy's general solver is given


def endemic_formulas(model: Model, fixed: Mapping[sp.Symbol, sp.Rational]) -> list[State]:
    """Solve on every face with some values fixed. Points may be negative, and some missing."""
    return _on_all_faces(model, tuple(fixed.items()))


@lru_cache(maxsize=32)
def _on_all_faces(model: Model, fixed: tuple[tuple[sp.Symbol, sp.Rational], ...]) -> list[State]:
    found: list[State] = []

    def solve() -> None:
        # The emptiest faces are the quickest, and should not wait for the others.
        for empty in reversed(endemic_faces(model)):
            found[:0] = _on_face(model, dict(fixed), empty)

    within_budget(solve, STEPS)
    return found


def _on_face(model: Model, fixed: dict[sp.Symbol, sp.Rational], empty: Symbols) -> list[State]:
    with suppress(NotApplicable):
        if found := eliminate(model, None, fixed, empty, READABLE_TERMS):
            roots = sp.roots(found.polynomial, cubics=False, quartics=False)
            state = found.state if roots else {}
            return [{x: state[x].xreplace({found.variable: root}) for x in state} for root in roots]
    space, zeros = state_space(model), dict.fromkeys(empty, sp.S.Zero)
    implied = {x: each.xreplace(zeros) for x, each in space.implied.items()}
    equations = sp.Tuple(*space.rhs.xreplace(zeros), *(implied[x] for x in empty if x in implied))
    unknowns = [x for x in space.states if x not in empty]
    if len(equations.free_symbols) > MOST_SYMBOLS:
        return []
    try:
        points = sp.solve(list(equations.xreplace(fixed)), unknowns, dict=True, simplify=False)
    except NotImplementedError:
        return []
    states = (zeros | x | {y: f.xreplace(x) for y, f in implied.items()} for x in points)
    return [
        state
        for state in states
        if any(state.get(x) != 0 for x in model.infected) and is_defined(sp.Tuple(*state.values()))
    ]
