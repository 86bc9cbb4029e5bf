"""Normalised sensitivity indices, (p/R0) ∂R0/∂p: the percentage change in R0 for 1% in p."""

from typing import Any

import numpy as np
import sympy as sp

from ..errors import NotApplicable
from ..model import Model, Name, find
from .reproduction import next_generation


def sensitivity(model: Model) -> dict[sp.Symbol, float]:
    """The index of each parameter. It needs no formula for R0.

    If v and w are the null vectors of F - R0 V, then dR0 = v (dF - R0 dV) w / (v V w).
    """
    generation = next_generation(model)
    R0 = generation.value
    if R0 == 0:
        raise NotApplicable("R0 is zero at these values, so it has no relative change")

    def numbers(matrix: Any) -> Any:
        return np.array(model.evaluate(matrix), dtype=float)

    F, V = generation.F, generation.V
    left, _, right = np.linalg.svd(numbers(F) - R0 * numbers(V))
    v, w = left[:, -1], right[-1]
    scale = R0 * (v @ numbers(V) @ w)
    indices = {
        name: float(value) * (v @ (numbers(F.diff(name)) - R0 * numbers(V.diff(name))) @ w) / scale
        for name, value in model.values.items()
    }
    # An index that is exactly 0 or 1 should not show rounding error.
    return {name: round(float(index), 12) + 0.0 for name, index in indices.items()}


def sensitivity_formula(model: Model, parameter: Name) -> sp.Expr | None:
    """One index in symbols, if R0 has a closed form."""
    symbol = find(parameter, model.parameters, "parameter")
    R0 = next_generation(model).dominant
    return None if R0 is None else symbol * R0.diff(symbol) / R0
