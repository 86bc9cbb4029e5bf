"""Normalised sensitivity indices, (p/R0) ∂R0/∂p: the percentage change in R0 for 1% in p."""

import math
from functools import cache, lru_cache

import numpy as np
import sympy as sp

from ..algebra.evaluation import Array, at_values, precise
from ..algebra.expressions import emptied
from ..errors import NotApplicable, Undecided
from ..model import Model, Name, derivative, find
from ..subexpressions import symbols_in
from ..tolerances import CANCELLATION, RESIDUAL
from .next_generation import Strain, next_generation

NO_DERIVATIVE = "R0 has no derivative at a tie: it rises with either number, but falls with neither"


def sensitivity(model: Model, strain: Name | Strain | None = None) -> dict[sp.Symbol, float]:
    """Compute (p/R0) ∂R0/∂p for each parameter p: the percentage change in R0 for 1% in p.

    Parameters
    ----------
    model : Model
    strain : str or Symbol, optional
        A compartment. The number of the strain that it carries then takes the place of R0.

    Returns
    -------
    dict
        Each parameter's index. An exponent of the infected has none: R0 jumps when it moves.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> round(tb.sensitivity(model)[model.symbol("beta")], 4)
    -0.8511
    """
    first, exponents = _leading(model, strain)[0], next_generation(model).exponents
    names = [x for x in first if x not in exponents and math.isfinite(first[x])]
    return {name: index_of(model, name, strain) for name in names}


def index_of(model: Model, name: sp.Symbol, strain: Name | Strain | None = None) -> float:
    """Compute one index. It exists at a tie too, if the parameter moves the tied strains alike."""
    if name in next_generation(model).exponents:
        raise Undecided(f"R0 jumps when the exponent {name} moves, so it has no index")
    first, *others = (indices[name] for indices in _leading(model, strain))
    if not math.isfinite(first):
        raise Undecided(f"at these values no derivative of R0 by {name} was found")
    if not np.allclose(others, first):
        raise Undecided(f"the strongest strains have the same number, and {NO_DERIVATIVE}")
    return first


def sensitivity_formula(
    model: Model, parameter: Name, strain: Name | Strain | None = None
) -> sp.Expr | None:
    """Derive one index in symbols; None if the reproduction number has no closed form."""
    symbol, generation = find(parameter, model.parameters, "parameter"), next_generation(model)
    R0 = generation.strain(strain).formula if strain else generation.dominant
    return None if R0 is None else symbol * derivative(R0, symbol) / R0


@lru_cache(maxsize=16)
def _leading(model: Model, strain: Name | Strain | None) -> list[dict[sp.Symbol, float]]:
    """Compute the indices of the strain that is named, or else of each whose number is R0."""
    generation = next_generation(model)
    if strain:
        return [_indices(generation.strain(strain))]
    if generation.value == 0:
        raise NotApplicable("R0 is zero at these values, so it has no relative change")
    largest = max(each.value for each in generation.strains)
    return [_indices(x) for x in generation.strains if x.value >= largest * (1 - CANCELLATION)]


def _indices(strain: Strain) -> dict[sp.Symbol, float]:
    """Compute dR = v (dF - R dV) w / (v V w), where v and w are the null vectors of F - R V."""
    model, R = strain.model, strain.value
    if R == 0:
        raise NotApplicable("this number is zero at these values, so it has no relative change")
    F, V = at_values(strain.F, model), at_values(strain.V, model)
    if np.sum(np.abs(np.linalg.eigvals(np.linalg.solve(V, F)) / R - 1) < RESIDUAL) > 1:
        raise Undecided(f"two cycles of infection have the same number, and {NO_DERIVATIVE}")
    left, _, right = np.linalg.svd(F - R * V)
    v, w = left[:, -1], right[-1]
    dF, dV = (_responses(matrix, model, np.outer(v, w)) for matrix in (strain.F, strain.V))
    # An index that is exactly 0 or 1 should not show rounding error.
    indices = np.round((dF - R * dV) / (R * (v @ V @ w)), 12) + 0.0
    return dict(zip(model.values, indices.tolist(), strict=True))


def _responses(matrix: sp.Matrix, model: Model, weights: Array) -> Array:
    """Compute p ∂/∂p of a weighted sum of the entries for each parameter p, by the chain rule."""
    values, zeros = model.values, {x: value for x, value in model.values.items() if not value}
    number = cache(lambda part: np.float64(precise(part.xreplace(values))))  # NaN if not real

    @cache
    def response(part: sp.Expr) -> Array:
        if part.is_Add:
            return np.sum(list(map(response, part.args)), axis=0)
        if part.is_Mul:
            factors = list(map(number, part.args))
            others = [math.prod(factors[:k] + factors[k + 1 :]) for k in range(len(factors))]
            return np.array(others) @ list(map(response, part.args))
        used = symbols_in(part := emptied(part, zeros))  # at u = 0, u^n does not move with n
        return np.array([number(x * derivative(part, x)) if x in used else 0.0 for x in values])

    changes = (weights[place] * response(entry) for place, entry in matrix.todok().items())
    return sum(changes, np.zeros(len(values)))
