"""The smallest system with the model's dynamics: no counters, and no conserved total.

Both would add a zero eigenvalue that says nothing about the disease.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import sympy as sp

from ..model import Model
from .algebra import by_variable_part
from .disease_free import disease_free_state
from .flows import counters


@dataclass(frozen=True, eq=False)
class Reduction:
    """Equations for `states`; `implied` gives each compartment that a conserved total fixes."""

    states: tuple[sp.Symbol, ...]
    rhs: sp.ImmutableMatrix
    implied: dict[sp.Symbol, sp.Expr]

    @cached_property
    def jacobian(self) -> Any:
        return self.rhs.jacobian(self.states)


@lru_cache(maxsize=32)
def reduced(model: Model) -> Reduction:
    """Drop the counters, and one compartment for each total that never changes."""
    idle = counters(model)
    rates = {x: rate for x, rate in zip(model.states, model.rhs, strict=True) if x not in idle}
    order = sorted(rates, key=lambda state: state in model.infected)
    collected = [by_variable_part(rates[x].xreplace(model.values), order) for x in order]
    parts = list(dict.fromkeys(part for each in collected for part in each))
    table = sp.Matrix(len(parts), len(order), lambda i, j: collected[j].get(parts[i], 0))
    implied = {}
    if totals := table.nullspace():
        rest = disease_free_state(model)
        weights, pivots = sp.Matrix.hstack(*totals).T.rref()
        excess = weights * sp.Matrix([state - rest[state] for state in order])
        implied = {order[j]: order[j] - excess[i] for i, j in enumerate(pivots)}
    states = tuple(state for state in rates if state not in implied)
    return Reduction(
        states, sp.ImmutableMatrix([rates[x] for x in states]).xreplace(implied), implied
    )
