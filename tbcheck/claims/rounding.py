"""How far a result can move while every parameter still rounds to its printed digits."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.errors import TbcoreError
from tbmath.model import Model, Number

STEPS = 4_000_000


def rounding_box(model: Model) -> dict[sp.Symbol, tuple[sp.Rational, sp.Rational]]:
    """Return for each rounded parameter the ends of the values that round to its digits."""
    ends, used = {}, model.rhs.free_symbols
    for name, row in model.parameters.items():
        if row.number and row.number.step and row.number.value and name in used:
            low, high = map(sp.Rational, row.range) if row.range else (-sp.oo, sp.oo)
            value, half = row.number.value, row.number.step / 2
            half /= 10 if abs(value) == row.number.step == 1 else 1  # read as 1.0, as a result is
            ends[name] = (max(value - half, min(low, value)), min(value + half, max(high, value)))
    return ends


def range_under_rounding(
    model: Model, quantity: Callable[[Model], float]
) -> tuple[float, float] | None:
    """Compute the result at the two corners of the rounding box that push it furthest.

    That is its whole range if it is monotone in each parameter. None if it cannot be computed.
    """
    ends, table = rounding_box(model), model.values

    def at(values: dict[sp.Symbol, sp.Expr | float]) -> float:
        return float(quantity(moved(model, values)))

    def corners() -> tuple[float, float]:
        centre = at({})
        lowering, raising = {}, {}
        for name, (low, high) in ends.items():
            nudge = (high - low) / (100 if table[name] < high else -100)
            rises = (at({name: table[name] + nudge}) - centre) * nudge > 0
            lowering[name], raising[name] = (low, high) if rises else (high, low)
        reached = [centre, towards(lowering), towards(raising)]
        return min(reached), max(reached)

    def towards(corner: dict[sp.Symbol, sp.Expr | float]) -> float:
        """Compute at a corner or, if an endemic point vanishes on the way, short of it."""
        for share in (sp.Rational(1, 2**k) for k in range(6)):
            try:
                return at({x: (1 - share) * table[x] + share * corner[x] for x in corner})
            except TbcoreError:
                continue
        return at({})

    try:
        return within_budget(corners, STEPS)
    except TbcoreError:
        return None


def moved(model: Model, values: dict[sp.Symbol, sp.Expr | float]) -> Model:
    """Change parameters as `Model.with_values` does, quickly enough for hundreds of calls."""
    rows, old = dict(model.parameters), dict(model.replaced)
    for name, value in values.items():
        old.setdefault(name, rows[name].number)
        rows[name] = replace(rows[name], number=Number("", sp.Rational(value)))
    return replace(model, parameters=rows, replaced=old)
