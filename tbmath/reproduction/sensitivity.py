"""Normalised sensitivity indices, (p/R0) ∂R0/∂p: the percentage change in R0 for 1% in p."""

from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp

from ..algebra.evaluation import at_values
from ..errors import NotApplicable, Undecided
from ..model import Model, Name, derivative, find
from ..tolerances import CANCELLATION, RESIDUAL
from .next_generation import Strain, next_generation

NO_DERIVATIVE = "R0 has no derivative at a tie: it rises with either number, but falls with neither"
TIED = f"the strongest strains have the same number, and {NO_DERIVATIVE}"


def sensitivity(model: Model, strain: Name | Strain | None = None) -> dict[sp.Symbol, float]:
    """The index of each parameter, for R0 or for the strain that a compartment carries.

    An exponent of the infected has none, since R0 jumps when it moves.
    """
    generation = next_generation(model)
    strains = [generation.strain(strain)] if strain else _strongest(model)
    first, *others = map(_indices, strains)
    if any(not np.allclose(list(each.values()), list(first.values())) for each in others):
        raise Undecided(TIED)
    return {name: index for name, index in first.items() if name not in generation.exponents}


def index_of(model: Model, name: sp.Symbol, strain: Strain | None = None) -> float:
    """One index. It exists at a tie too, if the parameter moves the tied strains alike."""
    generation = next_generation(model)
    if name in generation.exponents:
        raise Undecided(f"R0 jumps when the exponent {name} moves, so it has no index")
    strains = [generation.strain(strain)] if strain else _strongest(model)
    first, *others = (_indices(each)[name] for each in strains)
    if not np.allclose(others, first):
        raise Undecided(TIED)
    return first


def sensitivity_formula(
    model: Model, parameter: Name, strain: Name | Strain | None = None
) -> sp.Expr | None:
    """One index in symbols, if the reproduction number has a closed form."""
    symbol, generation = find(parameter, model.parameters, "parameter"), next_generation(model)
    R0 = generation.strain(strain).formula if strain else generation.dominant
    return None if R0 is None else symbol * derivative(R0, symbol) / R0


def _strongest(model: Model) -> list[Strain]:
    generation = next_generation(model)
    if generation.value == 0:
        raise NotApplicable("R0 is zero at these values, so it has no relative change")
    largest = max(each.value for each in generation.strains)
    return [each for each in generation.strains if each.value >= largest * (1 - CANCELLATION)]


def _indices(strain: Strain) -> dict[sp.Symbol, float]:
    """If v and w are the null vectors of F - R V, then dR = v (dF - R dV) w / (v V w)."""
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
def _slopes(F: Any, V: Any) -> tuple[list[tuple[sp.Symbol, int, int]], sp.ImmutableMatrix]:
    """Each parameter and entry that it is in, with a row of its derivatives in F and in V."""
    places = [
        (name, i, j)
        for i, j in np.ndindex(F.shape)
        for name in sorted(F[i, j].free_symbols | V[i, j].free_symbols, key=str)
    ]
    slopes = [derivative(matrix[i, j], name) for name, i, j in places for matrix in (F, V)]
    return places, sp.ImmutableMatrix(len(places), 2, slopes)
