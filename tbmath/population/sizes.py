"""What a file says about the size of a population, and who its susceptibles are."""

import sympy as sp

from ..algebra.expressions import Symbols
from ..model import Model, as_tabled
from .flows import transfers


def population_size(model: Model) -> float:
    """Estimate the population's size, as a scale for numerical searches."""
    return float(sum(model.initial.values())) or 1000.0


def is_given(model: Model, group: Symbols) -> bool:
    """Tell whether `disease_free` gives this population a size."""
    return any(x != 0 and model.written_out(k).has(*group) for k, x in model.disease_free.items())


def susceptible(model: Model, group: Symbols) -> sp.Symbol:
    """Choose a population's main uninfected compartment: the first from which people fall ill."""
    well = [x for x in group if x not in model.infected]
    at_risk = [x for x in well if any((x, y) in transfers(model) for y in model.infected)]
    unfed = [x for x in at_risk if not any((y, x) in transfers(model) for y in model.infected)]
    return (unfed or at_risk or well or group)[0]


def start_total(model: Model, total: sp.Expr, group: Symbols) -> sp.Expr | None:
    """Return a sum's initial value, as a parameter N if one equals it; None if it is unknown."""
    named = [x for x in model.parameters if str(x).startswith("N")]
    if susceptible(model, group) not in model.initial:
        is_everyone = total == sp.Add(*group) and set(model.infected) <= set(group)
        divisors = [x for x in named if model.rhs.has(1 / x)]
        return divisors[0] if is_everyone and len(divisors) == 1 else None
    size = total.xreplace({x: model.initial.get(x, sp.S.Zero) for x in model.states})
    # Where the table's N is the start's total, another N is another population.
    tables = (model.values, as_tabled(model).values) if named else ()
    return next((x for values in tables for x in named if values.get(x) == size), size)
