"""Whether a term is a gain or a loss, judged by the table's values and ranges."""

import sympy as sp

from ..algebra.caching import from_equations
from ..model import Model
from ..subexpressions import substituted, symbols_in

RARE = sp.Rational(1, 10**6)


def is_negative(expression: sp.Expr, model: Model) -> bool:
    """Tell whether it is negative at the table's values, with every compartment small.

    Where that gives zero, as 1 - q does at q = 1, the values move a little into their ranges.
    """
    for values in _trial_values(model):
        point = {name: values.get(name, RARE) for name in symbols_in(expression)}
        number = substituted(expression, point)
        if number.is_negative or number.is_positive:
            return bool(number.is_negative)
    return False


def with_stand_ins(model: Model) -> dict[sp.Symbol, sp.Rational]:
    """Return the values, giving each missing one a distinct stand-in: in its range, or small."""
    values = model.values
    for k, (name, row) in enumerate(model.parameters.items()):
        if name not in values:
            small = sp.Rational(1, sp.prime(25 + k))
            low, high = map(sp.Rational, row.range or (0, 1))
            values[name] = low + (high - low) * (small + sp.S.Half if row.range else small)
    return values


@from_equations
def _trial_values(model: Model) -> tuple[dict[sp.Symbol, sp.Rational], ...]:
    values, moved = with_stand_ins(model), {}
    for k, (name, value) in enumerate(values.items()):
        bounds = model.parameters[name].range
        inward = sp.Rational(sum(bounds) / 2) if bounds else value / 2 or sp.S.One
        moved[name] = value + (inward - value) * RARE / (k + 1)
    return values, moved
