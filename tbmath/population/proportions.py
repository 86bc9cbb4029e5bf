"""A population that grows or shrinks for ever has no equilibrium, but its proportions may.

If f(cx) = c f(x), as with standard incidence and births in proportion to N, then y = x/N obeys
y' = f(y) - g(y) y, where g = N'/N. Nothing is approximated.
"""

from dataclasses import replace

import sympy as sp

from ..algebra.caching import derived_once
from ..algebra.expressions import collected
from ..model import Model, as_tabled
from .contacts import by_compartment, contacts
from .flows import active_rates, populations
from .table_signs import with_stand_ins
from .totals import susceptible, totals_with_equations


def in_proportions(model: Model) -> Model | None:
    """Rewrite the model in shares, under the same names; None if size affects more than scale."""
    total = _total(model)
    if total is None or (shares := _rescaled(model, total)) is None:
        return None
    start = as_tabled(model).initial
    size = total.xreplace(start)
    initial = {x: start[x] / size for x in shares.states if x in start and size.is_positive}
    initial = initial or {susceptible(model, shares.states): sp.S.One}
    replaced = {x: old for x, old in model.replaced.items() if x in model.parameters}
    return replace(shares, parameters=model.parameters, initial=initial, replaced=replaced)


def growth_rate(model: Model) -> sp.Expr:
    """Return the population's growth rate N'/N, in terms of the shares."""
    total = _total(model)
    assert total is not None
    rates = active_rates(model)
    first = next(x for x in sorted(rates, key=model.infected.__contains__) if total.has(x))
    change = collected(sp.Add(*map(rates.get, sp.Add.make_args(total))), model.states)
    return sp.expand(change.xreplace({first: 1 - (total - first)}))


@derived_once
def _rescaled(model: Model, total: sp.Expr) -> Model | None:
    rates = active_rates(model)
    column = sp.Matrix(list(rates.values())).xreplace(with_stand_ins(model))
    point = {x: sp.Rational(sp.prime(k + 3), 53) for k, x in enumerate(rates)}
    gap = column.xreplace({x: 7 * size for x, size in point.items()}) - 7 * column.xreplace(point)
    if any(sp.N(each, 40, chop=1e-30) != 0 for each in gap):  # f(cx) ≠ c f(x) at a general point
        return None
    growth = growth_rate(model)
    # The terms that the change of variables adds are no contacts, though some look like them.
    new = model.new_infections or by_compartment(contacts(model, model.infected), model.infected)

    def at_unit_size(rate: sp.Expr) -> sp.Expr:
        return model.written_out(rate).xreplace({total: sp.S.One})

    return replace(
        model,
        equations={x: at_unit_size(f) - growth * x for x, f in rates.items() if x != total},
        definitions={**model.definitions, **({total: sp.S.One} if total in rates else {})},
        new_infections={x: at_unit_size(rate) for x, rate in new.items()},
        disease_free={},
    )


def _total(model: Model) -> sp.Expr | None:
    """Return the sum that is the host population; None if there are two, which grow apart."""
    rates, counted = active_rates(model), totals_with_equations(model)
    groups = [[x for x in group if x in rates and x not in counted] for group in populations(model)]
    hosts = [group for group in groups if not set(group) <= set(model.infected)]
    if len(hosts) > 1 or len(counted) > 1:
        return None
    return next(iter(counted), sp.Add(*hosts[0]) if hosts else None)
