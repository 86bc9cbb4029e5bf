"""Every fold of a small rational model, with proof that none is missed.

The endemic points lie on a plane curve P(x, p) = 0, which folds where ∂P/∂x = 0 and ∂P/∂p ≠ 0.
"""

import numpy as np
import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.evaluation import DIGITS, Array
from ..algebra.expressions import Symbols, is_defined, is_rational
from ..algebra.resultants import common_zeros, value_at_root
from ..algebra.signs import sign
from ..equilibria.elimination import Elimination, eliminate
from ..equilibria.faces import Face
from ..errors import NotApplicable
from ..model import Model
from ..population.flows import State
from ..population.state_space import state_space

# Beyond these sizes the algebra is slow, so it is not begun.
MOST_COMPARTMENTS = 6
MOST_DEGREES = 30  # of P in x, times that in p
STEPS = 4_000_000


def exact_folds(model: Model, parameter: sp.Symbol, faces: list[Face]) -> list[Array] | None:
    """Find all folds with p ≥ 0 on these faces, as the sizes and then p; None without proof."""
    space = state_space(model)
    if len(space.states) > MOST_COMPARTMENTS:
        return None
    held = {name: value for name, value in model.values.items() if name != parameter}
    rates = dict(zip(space.states, space.rhs.xreplace(held), strict=True))

    def prove() -> list[Array] | None:
        folds = []
        empties = (tuple(x for k, x in enumerate(rates) if k not in face) for face in faces)
        for empty in (each for each in empties if not _never_rests(rates, each)):
            found = eliminate(model, None, held, empty)
            if not (found and _loses_nothing(found)) or (turns := _turns(found, parameter)) is None:
                return None
            folds += [np.array([turn[x] for x in (*rates, parameter)], float) for turn in turns]
        return folds

    try:
        return within_budget(prove, STEPS) if is_rational(rates.values()) else None
    except NotApplicable:
        return None


def _never_rests(rates: State, empty: Symbols) -> bool:
    """Prove that with these empty, a compartment or the sum of all only grows or only shrinks."""
    changes = [rates[x].xreplace(dict.fromkeys(empty, sp.S.Zero)) for x in rates if x not in empty]
    return bool(empty) and any(not is_defined(x) or sign(x) for x in (*changes, sp.Add(*changes)))


def _loses_nothing(found: Elimination) -> bool:
    """Check that in each step a x = b, a or b has a sign: points with a = b = 0 would be lost."""
    return all(any(map(sign, sp.fraction(value))) for _, value in found.steps)


def _turns(found: Elimination, parameter: sp.Symbol) -> list[State] | None:
    ring, x, p = sp.ring([found.variable, parameter], sp.ZZ)
    curve = sp.Poly(found.polynomial.primitive()[1].as_expr(), *ring.symbols)
    P = ring(curve.clear_denoms(convert=True)[1].as_dict()).sqf_part()
    if P.degree(x) < 2 or P.degree(p) < 1:
        return []
    if P.degree(x) * P.degree(p) > MOST_DEGREES or (zeros := common_zeros([P, P.diff(x)])) is None:
        return None
    turns = [
        dict(zip(ring.symbols, (value_at_root(x, zero), value_at_root(p, zero)), strict=True))
        for zero in zeros
        if zero[0] > 0 and zero[1] >= 0 and value_at_root(P.diff(p), zero)
    ]
    for turn in turns:
        for unknown, value in found.steps:
            turn[unknown] = value.xreplace(turn).evalf(DIGITS)
    return [turn for turn in turns if is_defined(sp.Tuple(*turn.values()))]
