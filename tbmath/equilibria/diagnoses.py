"""Common faults in a published model, found without being asked for."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import sympy as sp

from ..algebra.expressions import emptied, terms
from ..algebra.signs import has_no_minus
from ..errors import NotApplicable
from ..model import Model
from ..population.totals import remainders, totals_with_equations
from ..reproduction.next_generation import next_generation
from ..subexpressions import substituted
from .points import Equilibrium, equilibria


def faults_of_equations(model: Model) -> Iterator[str]:
    """Report unused parameters, and compartments that keep losing people when they are empty."""
    used = model.rhs.free_symbols.union(
        *(model.written_out(each).free_symbols for each in model.disease_free.values())
    )
    for name in model.parameters:
        if name not in used:
            yield f"The parameter {name} is unused: it appears in no equation."
    sums = totals_with_equations(model)
    for state, rate in zip(model.states, model.rhs, strict=True):
        when_empty = emptied(rate, {state: sp.S.Zero})
        if state not in sums and _can_be_negative(model, when_empty.xreplace(model.values), state):
            yield f"{state} can go negative: when {state} = 0, {state}' = {when_empty}."


def faults_of_equilibria(model: Model) -> Iterator[str]:
    """Report disease that persists below the threshold, and equilibria with negative entries."""
    found = equilibria(model)
    with suppress(NotApplicable):
        generation = next_generation(model)
        if generation.value < 1 and any(point.stable for point in found.endemic):
            yield (
                f"A stable endemic point exists although R0 = {generation.value:.6g} < 1: "
                "bringing R0 below 1 does not end the disease."
            )
        if added := [str(x) for x in generation.infected if x not in model.infected]:
            names = ", ".join(added)
            yield f"R0 counts {names} as infected too: illness follows with no new contact."
    if found.negative:
        yield _negative_equilibria(found.negative)


def _negative_equilibria(points: Sequence[Equilibrium]) -> str:
    below = [{x: size for x, size in point.state.items() if size < 0} for point in points]
    if len(points) > 1:
        names = ", ".join(str(x) for x in points[0].state if any(x in each for each in below))
        where = f" (in {names})" if names else ""
        return f"{len(points)} equilibria have negative entries{where}: they are no populations."
    entries = ", ".join(f"{x} = {size:.6g}" for x, size in below[0].items())
    entries = entries or "in the compartment that has no equation"
    return f"An equilibrium has negative entries ({entries}): it is no population."


def _can_be_negative(model: Model, rate: sp.Expr, empty: sp.Symbol) -> bool:
    """Look for a state where the rate is negative, with one compartment large or all alike."""
    if rate.free_symbols & set(model.parameters):
        return all(term.could_extract_minus_sign() for term in terms(rate)) and rate != 0
    if has_no_minus(rate):
        return False
    sums = {x: sp.Add(*of) for x, (of, _) in totals_with_equations(model).items()}
    others = [state for state in model.states if state != empty]
    sizes = [sp.Rational(1, 1000), sp.Rational(1, 20), sp.Integer(1000), sp.Integer(10**9)]
    counts = sp.Matrix([*map(model.written_out, model.definitions), *remainders(model)])
    counts, rate = counts.xreplace(model.values | sums), rate.xreplace(sums)
    for large in (None, *others):
        for size in sizes:
            point = {x: size if large in (None, x) else size / 10**6 for x in others}
            point = {**dict.fromkeys(rate.free_symbols, sp.S.One), **point, empty: sp.S.Zero}
            # A state at which a definition such as r = 1 - s - i is negative is out of bounds.
            if rate.xreplace(point).is_negative and not any(
                each.is_negative for each in substituted(counts, point)
            ):
                return True
    return False
