"""Sums of compartments that the equations hold fixed, and the size that a file gives them.

A sum c·x is conserved if c·f(x) = 0 everywhere, and the plane c·x = k is invariant if
c·f(x) = 0 on it. Both may hold only at the table's values, as when births equal deaths.
"""

from dataclasses import replace

import numpy as np
import sympy as sp

from ..algebra.caching import from_equations
from ..algebra.expressions import (
    Symbols,
    by_variable_part,
    collected,
    denominators,
    is_rational,
    vanishes,
)
from ..algebra.signs import sign
from ..model import Model, as_tabled
from ..subexpressions import distinct_parts, substituted
from .contacts import implicit_susceptibles
from .flows import active_rates, all_rates, counters, populations, transfers
from .table_signs import is_negative, with_stand_ins

ROUNDED_START = sp.Rational(1, 100)  # how far printed shares may miss their sum


def conserved_totals(model: Model) -> list[sp.Expr]:
    """Find a basis of the conserved sums, each led by an uninfected compartment if possible."""
    order, table = _coefficients(model)
    table = substituted(table, with_stand_ins(model))
    if not is_rational(table.values()):  # with √2 or exp(-3), exact elimination can take minutes
        floats = np.nan_to_num(np.array(table, dtype=complex))
        if np.linalg.matrix_rank(floats) == len(order):
            return []
    weights = table.nullspace()
    return list(sp.Matrix.hstack(*weights).T.rref()[0] * sp.Matrix(order)) if weights else []


@from_equations
def _coefficients(model: Model) -> tuple[list[sp.Symbol], sp.Matrix]:
    """Tabulate the coefficients: a row for each product of compartments, a column an equation."""
    rates, rows = active_rates(model), dict[sp.Expr, int]()
    order = sorted(rates, key=model.infected.__contains__)
    entries = {
        (rows.setdefault(part, len(rows)), column): coefficient
        for column, x in enumerate(order)
        for part, coefficient in by_variable_part(rates[x], model.states).items()
    }
    return order, sp.Matrix.from_dok(len(rows), len(order), entries)


def binding_planes(model: Model) -> dict[sp.Expr, sp.Expr]:
    """Find the sums that stay at their starting level, but are not drawn to it from elsewhere.

    An equilibrium off such a plane, or an instability across it, says nothing about the model.
    """
    planes, values, initial = {}, with_stand_ins(model), as_tabled(model).initial
    for members, change in _sums(model):
        total, first = sp.Add(*members), members[0]
        change = change.xreplace(values)
        levels = [sp.S.One]  # tried first, unless the start is clearly elsewhere
        if initial.keys() >= set(members):
            start, ill = (sum(initial.get(x, 0) for x in xs) for xs in (members, model.infected))
            levels = [*levels, start] if abs(start - 1) <= max(ill, ROUNDED_START) else [start]
        for level in levels if change.has(*members) else ():
            on_plane = {first: level - (total - first)}
            if vanishes(change.xreplace(on_plane)) and not vanishes(change):
                if sign(change.diff(first).xreplace(on_plane)) != -1:
                    planes[total] = level
                break
    return planes


@from_equations
def _sums(model: Model) -> list[tuple[Symbols, sp.Expr]]:
    """List each population's members, the uninfected first, with their sum's rate of change."""
    rates = active_rates(model)
    groups = ([x for x in group if x in rates] for group in populations(model))
    ordered = (tuple(sorted(group, key=model.infected.__contains__)) for group in groups)
    return [(x, collected(sp.Add(*map(rates.get, x)), model.states)) for x in ordered if len(x) > 1]


@from_equations
def totals_with_equations(model: Model) -> dict[sp.Symbol, tuple[Symbols, bool]]:
    """Map each compartment such as N to those that it counts, and whether they are all of it.

    N - Σx must stay at 0, or at least not fall below it, as when R has no equation.
    """
    rates, divisors, found = all_rates(model), denominators(model.rhs, model.states), {}
    in_pools = {x for pool in implicit_susceptibles(model) for x in pool.args}
    moving = {x for ends in transfers(model) for x in ends}
    for name in (x for x in model.states if x not in model.infected):
        acts_as_total = name in divisors or name in in_pools
        for members in _groups_without(model, name) if acts_as_total or name not in moving else ():
            gap = collected(rates[name] - sp.Add(*map(rates.get, members)), model.states)
            gap = collected(gap.xreplace({name: sp.Add(*members)}), model.states)
            is_all = vanishes(gap.xreplace(with_stand_ins(model)))
            falls = any(is_negative(k, model) for k in by_variable_part(gap, model.states).values())
            if is_all or (acts_as_total and not falls):
                # In a closed population, anything that never changes keeps step with the total.
                if rates[name] != 0 or name in divisors or _starts_as_sum(model, name, members):
                    found[name] = members, is_all
                break
    return found


def _groups_without(model: Model, name: sp.Symbol) -> list[Symbols]:
    """List the populations with disease that there would be without one equation."""
    others = replace(model, equations={x: f for x, f in model.equations.items() if x != name})
    groups = [each for each in populations(others) if not set(each).isdisjoint(model.infected)]
    living = [tuple(x for x in each if x not in counters(model)) for each in groups]
    return list(dict.fromkeys([*groups, *living]))


def _starts_as_sum(model: Model, name: sp.Symbol, members: Symbols) -> bool:
    start = sp.Add(*members).xreplace(model.initial)
    is_known = start.is_number and name in model.initial
    return bool(is_known and abs(model.initial[name] - start) <= ROUNDED_START * start)


@from_equations
def remainders(model: Model) -> list[sp.Expr]:
    """Find the compartments with no equation, being the rest of a total: 1 - s - i, N - S - I."""
    counted = totals_with_equations(model)
    hidden = [x - sp.Add(*of) for x, (of, is_all) in counted.items() if not is_all]
    living = active_rates(model).keys() - counted.keys()
    sums = [sp.Add(*living & {*x}) for x in populations(model) if {*x} & {*model.infected}]

    def is_total(size: sp.Expr) -> bool:
        is_constant = size != 0 and not size.has(*model.states)
        return size in counted or (is_constant and not is_negative(size, model))

    products = (each for each in distinct_parts(model.rhs) if each.is_Mul)
    factors = {x for term in products for x in term.args if x.is_Add}
    ordered = sorted(factors, key=sp.default_sort_key)
    left_over = [x for x in ordered if any(is_total(x + each) for each in sums)]
    dropped = [1 - sp.Add(*of) for of, change in _sums(model) if _lacks_a_share(model, of, change)]
    return list(dict.fromkeys([*implicit_susceptibles(model), *left_over, *hidden, *dropped]))


def _lacks_a_share(model: Model, members: Symbols, change: sp.Expr) -> bool:
    """Tell whether these are shares of which one is left out, as r = 1 - s - i may be.

    Then (s + i)' = (b - d i)(1 - s - i) - γ i, say: deaths add d i (s + i) to the shares, and
    where the sum is 1 only a linear loss remains.
    """
    parts = by_variable_part(change, members)
    if all(part == 1 or part in members or is_negative(k, model) for part, k in parts.items()):
        return False
    on_plane = change.xreplace({members[0]: 1 - sp.Add(*members[1:])})
    if not by_variable_part(on_plane, model.states).keys() <= {1, *members}:
        return False
    corners = [sp.expand(on_plane.xreplace({y: int(y == x) for y in members})) for x in members]
    return any(corners) and all(each == 0 or is_negative(each, model) for each in corners)


def population_size(model: Model) -> float:
    """Estimate the population's size, as a scale for numerical searches."""
    return float(sum(model.initial.values())) or 1000.0


def is_given(model: Model, group: Symbols) -> bool:
    """Tell whether `disease_free` gives this population a size."""
    return any(x != 0 and model.written_out(k).has(*group) for k, x in model.disease_free.items())


def susceptible(model: Model, group: Symbols) -> sp.Symbol:
    """Choose a population's main uninfected compartment: the first from which people fall ill."""
    well, moves = [x for x in group if x not in model.infected], set(transfers(model))
    at_risk = [x for x in well if any((x, y) in moves for y in model.infected)]
    unfed = [x for x in at_risk if not any((y, x) in moves for y in model.infected)]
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
