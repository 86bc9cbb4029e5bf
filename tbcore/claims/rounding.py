"""How far a result can move while every parameter still rounds to its printed digits."""

from collections.abc import Callable
from typing import Any

import sympy as sp

from ..analysis.budget import within_budget
from ..errors import NotApplicable
from ..model import Model


def range_under_rounding(
    model: Model, quantity: Callable[[Model], Any]
) -> tuple[float, float] | None:
    """The result at the two corners of the rounding box that push it furthest.

    That is its whole range if it is monotone in each parameter. None if it cannot be computed.
    """
    ends = {}
    for name, row in model.parameters.items():
        if row.number and row.number.step and row.number.value and model.rhs.has(name):
            low, high = map(sp.Rational, row.range) if row.range else (-sp.oo, sp.oo)
            value, half = row.number.value, row.number.step / 2
            ends[name] = (max(value - half, min(low, value)), min(value + half, max(high, value)))

    def at(values: dict[sp.Symbol, Any]) -> float:
        return float(quantity(model.with_values(values)))

    def corners() -> tuple[float, float]:
        centre = at({})
        lowering, raising = {}, {}
        for name, (low, high) in ends.items():
            nudge = (high - low) / (1000 if model.values[name] < high else -1000)
            rises = (at({name: model.values[name] + nudge}) - centre) * nudge > 0
            lowering[name], raising[name] = (low, high) if rises else (high, low)
        reached = [centre, towards(lowering), towards(raising)]
        return min(reached), max(reached)

    def towards(corner: dict[sp.Symbol, Any]) -> float:
        """An endemic point may vanish before the corner; then go as far as it lasts."""
        for share in (sp.Rational(1, 2**k) for k in range(6)):
            try:
                return at({x: (1 - share) * model.values[x] + share * corner[x] for x in corner})
            except NotApplicable:
                continue
        return at({})

    try:
        return within_budget(corners)
    except NotApplicable:
        return None
