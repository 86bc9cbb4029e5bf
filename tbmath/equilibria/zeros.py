"""The states at which a model's equations vanish, by the surest method that finishes."""

from dataclasses import dataclass, field

import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.evaluation import Array
from ..algebra.expressions import Symbols, is_defined, is_rational
from ..algebra.real_roots import NotIsolated, RationalPoint, real_solutions
from ..algebra.root_search import is_isolated, search
from ..population.flows import all_rates
from ..population.state_space import StateSpace
from ..population.totals import population_size
from ..tolerances import CANCELLATION
from .forces import linear_form, solve_by_forces, states_at_trial_forces

STEPS = 4_000_000  # for each exact method
# In compartments. Beyond the first a Gröbner basis comes at once or not at all, and beyond the
# second half the budget goes on even a linear chain.
SMALL_MODEL, LARGE_MODEL = 7, 40
CONSTANT_DIGITS = 40  # of a constant such as √10
TRIAL_FORCES = 60


@dataclass
class Zeros:
    """The isolated points, and the kinds ("disease-free", "endemic") that form a continuum."""

    points: list[RationalPoint] = field(default_factory=list)
    continua: list[str] = field(default_factory=list)
    complete: bool = True


def zeros(space: StateSpace, size: float) -> Zeros:
    """Find the equilibria, with their implied compartments. `size` is the population's, or 0."""
    model = space.model
    implied = {x: _in_rationals(model.evaluate(each)) for x, each in space.implied.items()}
    # Putting the implied compartments in would hide who loses by each term.
    whole = {x: x - implied[x] if x in implied else f for x, f in all_rates(model).items()}
    states = [x for x in whole if x in space.states or x in implied]
    form = linear_form([_in_rationals(model.evaluate(whole[x])) for x in states], states)
    if (solved := within_budget(lambda: solve_by_forces(form), STEPS)) is not None:
        found = Zeros(solved)
    else:
        kept = [states.index(x) for x in space.states]
        starts = [each[kept] for each in states_at_trial_forces(form, TRIAL_FORCES)]
        found = _by_kind(space, size or population_size(model), starts)
    for point in found.points:
        point |= {x: _implied(each, point, found.complete) for x, each in implied.items()}
    return found


def _by_kind(space: StateSpace, size: float, starts: list[Array]) -> Zeros:
    """Solve with and without infection apart, since either set may fail to be isolated."""
    rates = _in_rationals(space.model.evaluate(space.rhs))
    infected = [x for x in space.model.infected if x in space.states]
    without = rates.xreplace(dict.fromkeys(infected, sp.S.Zero))
    cases = {
        "disease-free": ([*(without if is_defined(without) else rates), *infected], sp.S.One),
        "endemic": (list(rates), sp.Add(*infected)),
    }
    found, searched = Zeros(), None
    for kind, (equations, nonzero) in cases.items():
        is_curve = False
        try:
            if (points := _exactly(equations, space.states, nonzero)) is not None:
                found.points += points
                continue
        except NotIsolated:
            is_curve = True
        if is_curve and kind == "disease-free":
            found.continua.append(kind)
            continue
        # A curve of endemic solutions may lie among negative states, beside isolated points.
        found.complete = False
        if searched is None:
            searched = search(list(rates), space.states, size, starts)
        points = [x for x in searched if any(map(x.get, infected)) == (kind == "endemic")]
        isolated = [x for x in points if is_isolated(rates, space.states, x, size)]
        is_continuum = len(points) - len(isolated) > (0 if is_curve else 2)
        found.continua += [kind] if is_continuum else []
        found.points += isolated if is_continuum else points
    return found


def _exactly(
    equations: list[sp.Expr], unknowns: Symbols, nonzero: sp.Expr
) -> list[RationalPoint] | None:
    if len(unknowns) > LARGE_MODEL or not is_rational(equations):
        return None
    steps = STEPS if len(unknowns) <= SMALL_MODEL else STEPS // 3
    return within_budget(lambda: real_solutions(equations, unknowns, nonzero), steps)


def _in_rationals(expression: sp.Basic) -> sp.Basic:
    """Round each constant such as √10 or exp(-1/5), far beyond the digits of any result."""
    constants = (x for x in expression.atoms(sp.Pow, sp.Function, sp.NumberSymbol) if x.is_number)
    return expression.xreplace(
        {x: sp.Rational(str(x.evalf(CONSTANT_DIGITS))) for x in constants if x.is_real}
    )


def _implied(total: sp.Expr, point: RationalPoint, is_exact: bool) -> sp.Rational:
    """Evaluate what is left of a total, as 0 if that is within the other entries' rounding."""
    value = total.xreplace(point)
    noise = (1e-35 if is_exact else CANCELLATION) * sum(map(abs, point.values()))
    return value if abs(value) > noise else sp.S.Zero
