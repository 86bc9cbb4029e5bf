"""Normalised sensitivity indices, (p/R0) ∂R0/∂p: the percentage change in R0 for 1% in p."""

import sympy as sp

from ..errors import NotApplicable
from ..model import Model, Name, find
from .reproduction import next_generation

STEP = sp.Rational(1, 10**5)


def sensitivity(model: Model) -> dict[sp.Symbol, float]:
    """The index of each parameter; by central differences where R0 has no closed form."""
    generation = next_generation(model)
    if generation.value == 0:
        raise NotApplicable("R0 is zero at these values, so it has no relative change")
    indices = {}
    for name, value in model.values.items():
        if (formula := sensitivity_formula(model, name)) is not None:
            indices[name] = float(model.evaluate(formula))
            continue
        above, below = (
            next_generation(model.with_values({name: value * (1 + step)})).value
            for step in (STEP, -STEP)
        )
        indices[name] = (above - below) / (2 * float(STEP) * generation.value)
    return indices


def sensitivity_formula(model: Model, parameter: Name) -> sp.Expr | None:
    """One index in symbols, if R0 has a closed form."""
    symbol = find(parameter, model.parameters, "parameter")
    R0 = next_generation(model).dominant
    return None if R0 is None else symbol * R0.diff(symbol) / R0
