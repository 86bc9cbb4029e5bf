"""Move one parameter off its table value, so that a coincidence there does not carry over.

With d = 0 a total may be conserved, but a branch in d must not be followed within that total.
"""

import math
from dataclasses import replace

import sympy as sp

from ..algebra.evaluation import precise
from ..errors import TbcoreError, Undecided
from ..model import Model
from .rest import NotAtRest
from .state_space import StateSpace, state_space


def at_general_value(model: Model, parameter: sp.Symbol, low: float, high: float) -> Model:
    """Return the model at a value whose state space serves for nearly all from `low` to `high`."""
    first, second = (
        moved_to(model, parameter, float(f"{low + share * (high - low):.12g}"))
        for share in (1 / math.pi, 1 / math.sqrt(2))
    )
    if not is_same_space(state_space(first), state_space(second)):
        raise Undecided(f"what the equations conserve changes with {parameter}")
    return first


def moved_to(model: Model, parameter: sp.Symbol, value: sp.Rational | float) -> Model:
    """Set a parameter. If the file's `disease_free` is then not at rest, keep only its totals."""
    if value == model.values.get(parameter):
        return model
    moved = model.with_values({parameter: value})
    try:
        _ = state_space(moved).rest
    except NotAtRest:
        start = {x: precise(model.evaluate(size)) for x, size in state_space(model).rest.items()}
        return replace(moved, disease_free={}, initial=start)
    except TbcoreError:
        pass  # there may be endemic points all the same
    return moved


def is_same_space(one: StateSpace, other: StateSpace) -> bool:
    """Tell whether two state spaces have the same compartments and equations."""
    return (one.states, one.rhs, one.implied) == (other.states, other.rhs, other.implied)
