"""Normalised sensitivity indices, (p/R0) ∂R0/∂p: the percentage change in R0 for 1% in p."""

from functools import lru_cache

import numpy as np
import sympy as sp

from ..algebra.evaluation import at_values
from ..errors import NotApplicable, Undecided
from ..model import Model, Name, derivative, find
from ..subexpressions import symbols_in
from ..tolerances import CANCELLATION, RESIDUAL
from .next_generation import Strain, next_generation

NO_DERIVATIVE = "R0 has no derivative at a tie: it rises with either number, but falls with neither"
TIED = f"the strongest strains have the same number, and {NO_DERIVATIVE}"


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
    generation = next_generation(model)
    first, *others = map(_indices, _leading(model, strain))
    if any(not np.allclose(list(each.values()), list(first.values())) for each in others):
        raise Undecided(TIED)
    return {name: index for name, index in first.items() if name not in generation.exponents}


def index_of(model: Model, name: sp.Symbol, strain: Strain | None = None) -> float:
    """Compute one index. It exists at a tie too, if the parameter moves the tied strains alike."""
    generation = next_generation(model)
    if name in generation.exponents:
        raise Undecided(f"R0 jumps when the exponent {name} moves, so it has no index")
    first, *others = (_indices(each)[name] for each in _leading(model, strain))
    if not np.allclose(others, first):
        raise Undecided(TIED)
    return first


def sensitivity_formula(
    model: Model, parameter: Name, strain: Name | Strain | None = None
) -> sp.Expr | None:
    """Derive one index in symbols; None if the reproduction number has no closed form."""
    symbol, generation = find(parameter, model.parameters, "parameter"), next_generation(model)
    R0 = generation.strain(strain).formula if strain else generation.dominant
    return None if R0 is None else symbol * derivative(R0, symbol) / R0


def _leading(model: Model, strain: Name | Strain | None) -> list[Strain]:
    """Return the strain that is named, or else those whose number is R0."""
    generation = next_generation(model)
    if strain:
        return [generation.strain(strain)]
    if generation.value == 0:
        raise NotApplicable("R0 is zero at these values, so it has no relative change")
    largest = max(each.value for each in generation.strains)
    return [each for each in generation.strains if each.value >= largest * (1 - CANCELLATION)]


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
    places, slopes = _slopes(strain.F, strain.V)
    indices, values = dict.fromkeys(model.values, 0.0), model.values
    for (name, i, j), (dF, dV) in zip(places, at_values(slopes, model), strict=True):
        if values[name]:
            indices[name] += float(values[name]) * v[i] * (dF - R * dV) * w[j] / (R * (v @ V @ w))
    # An index that is exactly 0 or 1 should not show rounding error.
    return {name: round(float(index), 12) + 0.0 for name, index in indices.items()}


@lru_cache(maxsize=64)
def _slopes(
    F: sp.ImmutableMatrix, V: sp.ImmutableMatrix
) -> tuple[list[tuple[sp.Symbol, int, int]], sp.ImmutableMatrix]:
    """List each parameter with each entry that holds it, and the derivatives of F and V there."""
    places = [
        (name, i, j)
        for i, j in np.ndindex(F.shape)
        for name in sorted(symbols_in(F[i, j]) | symbols_in(V[i, j]), key=lambda x: x.name)
    ]
    slopes = [derivative(matrix[i, j], name) for name, i, j in places for matrix in (F, V)]
    return places, sp.ImmutableMatrix(len(places), 2, slopes)
