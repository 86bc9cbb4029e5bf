"""Sums of compartments that the equations hold fixed.

A sum c·x is conserved if c·f(x) = 0 everywhere, and the plane c·x = k is invariant if
c·f(x) = 0 on it. Both may hold only at the table's values, as when births equal deaths.
"""

from collections.abc import Container
from dataclasses import replace

import numpy as np
import sympy as sp

from ..algebra.caching import from_equations
from ..algebra.evaluation import ArrayFunction, array_function
from ..algebra.expressions import Symbols, by_variable_part, collected, vanishes
from ..algebra.signs import sign
from ..model import Model, as_tabled
from ..tolerances import RESIDUAL, ROUNDING, TINY
from .contacts import implicit_susceptibles
from .flows import counters, populations, transfers
from .table_signs import is_negative, with_stand_ins

ROUNDED_START = sp.Rational(1, 100)  # how far printed shares may miss their sum


def active_rates(model: Model) -> dict[sp.Symbol, sp.Expr]:
    """Return the equations of all compartments but the counters."""
    idle = counters(model)
    return {x: rate for x, rate in zip(model.states, model.rhs, strict=True) if x not in idle}


def conserved_totals(model: Model) -> list[sp.Expr]:
    """Find a basis of the conserved sums, each led by an uninfected compartment if possible."""
    order, table, in_floats = _coefficients(model)
    values = with_stand_ins(model)
    numbers = np.nan_to_num(in_floats([values[x] for x in model.parameters]))
    scaled = numbers / np.abs(numbers).max(axis=1, keepdims=True, initial=TINY)
    # Rounding cannot hide a sum that is conserved, unless it leaves a trace of a cancelled term.
    traces = np.abs(numbers).max(axis=1, initial=0) < 10 * ROUNDING * np.abs(numbers).max(initial=0)
    rank = np.linalg.matrix_rank(np.vstack([scaled[~traces], np.zeros(len(order))]), RESIDUAL)
    if rank == len(order):
        return []
    if not (weights := table.xreplace(values).nullspace()):
        return []
    return list(sp.Matrix.hstack(*weights).T.rref()[0] * sp.Matrix(order))


@from_equations
def _coefficients(model: Model) -> tuple[list[sp.Symbol], sp.Matrix, ArrayFunction]:
    """Tabulate the coefficients: a row for each product of compartments, a column an equation."""
    rates = active_rates(model)
    order = sorted(rates, key=lambda state: state in model.infected)
    collected = [by_variable_part(rates[x], order) for x in order]
    parts = list(dict.fromkeys(part for each in collected for part in each))
    table = sp.Matrix(len(parts), len(order), lambda i, j: collected[j].get(parts[i], 0))
    return order, table, array_function(table, list(model.parameters))


def binding_planes(model: Model) -> dict[sp.Expr, sp.Expr]:
    """Find the sums that stay at their starting level, but are not drawn to it from elsewhere.

    An equilibrium off such a plane, or an instability across it, says nothing about the model.
    """
    planes, values = {}, with_stand_ins(model)
    for members, change in _sums(model):
        total, first = sp.Add(*members), members[0]
        change = change.xreplace(values)
        for level in _levels(model, members) if change.has(*members) else ():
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


def _levels(model: Model, members: Symbols) -> list[sp.Expr]:
    """List the levels to try: 1, unless the start is clearly elsewhere, and the start's sum."""
    initial = as_tabled(model).initial
    if not initial.keys() >= set(members):
        return [sp.S.One]
    start, ill = (sum(initial.get(x, 0) for x in each) for each in (members, model.infected))
    return [sp.S.One, start] if abs(start - 1) <= max(ill, ROUNDED_START) else [start]


@from_equations
def totals_with_equations(model: Model) -> dict[sp.Symbol, tuple[Symbols, bool]]:
    """Map each compartment such as N to those that it counts, and whether they are all of it.

    N - Σx must stay at 0, or at least not fall below it, as when R has no equation.
    """
    rates, found = dict(zip(model.states, model.rhs, strict=True)), {}
    divisors = {each.base for each in model.rhs.atoms(sp.Pow) if each.exp.is_negative}
    in_pools = {x for pool in implicit_susceptibles(model) for x in pool.args}
    moving = {x for ends in transfers(model) for x in ends}
    for name in (x for x in model.states if x not in model.infected):
        acts_as_total = name in divisors or name in in_pools
        if name in moving and not acts_as_total:
            continue
        for members in _groups_without(model, name):
            gap = collected(rates[name] - sp.Add(*map(rates.get, members)), model.states)
            gap = collected(gap.xreplace({name: sp.Add(*members)}), model.states)
            is_all = vanishes(gap.xreplace(with_stand_ins(model)))
            if is_all or (acts_as_total and _only_gains(model, gap)):
                found[name] = members, is_all
                break
    # In a closed population, anything that never changes keeps step with the total.
    return {name: each for name, each in found.items() if _counts(model, name, each[0], divisors)}


@from_equations
def remainders(model: Model) -> list[sp.Expr]:
    """Find the compartments with no equation, being the rest of a total: 1 - s - i, N - S - I."""
    counted = totals_with_equations(model)
    hidden = [x - sp.Add(*of) for x, (of, is_all) in counted.items() if not is_all]
    groups = [
        set(each) & active_rates(model).keys() - counted.keys() for each in populations(model)
    ]
    factors = {x for term in model.rhs.atoms(sp.Mul) for x in term.args if x.is_Add}
    left_over = [
        factor
        for factor in sorted(factors, key=sp.default_sort_key)
        for group in groups
        if group & set(model.infected) and _is_total(factor + sp.Add(*group), model, counted)
    ]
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


def _is_total(size: sp.Expr, model: Model, counted: Container[sp.Symbol]) -> bool:
    is_constant = not size.has(*model.states) and size != 0 and not is_negative(size, model)
    return is_constant or size in counted


def _counts(model: Model, name: sp.Symbol, members: Symbols, divisors: set[sp.Expr]) -> bool:
    if model.initial.keys() >= {name, *members}:
        start = sum(model.initial[x] for x in members)
        if abs(model.initial[name] - start) <= ROUNDED_START * start:
            return True
    is_still = model.rhs[model.states.index(name)] == 0
    return name in divisors or not is_still


def _groups_without(model: Model, name: sp.Symbol) -> list[Symbols]:
    others = replace(model, equations={x: f for x, f in model.equations.items() if x != name})
    groups = [each for each in populations(others) if not set(each).isdisjoint(model.infected)]
    living = [tuple(x for x in each if x not in counters(model)) for each in groups]
    return list(dict.fromkeys([*groups, *living]))


def _only_gains(model: Model, rate: sp.Expr) -> bool:
    return not any(is_negative(x, model) for x in by_variable_part(rate, model.states).values())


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
