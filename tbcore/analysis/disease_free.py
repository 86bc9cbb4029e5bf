"""The disease-free point: the population at rest with every infected compartment empty."""

from collections.abc import Mapping
from functools import lru_cache

import numpy as np
import sympy as sp

from ..errors import InputError, NotApplicable, Undecided
from ..model import Model, depends_on_time
from .algebra import is_defined, precise, tidy
from .budget import within_budget
from .flows import counters
from .root_search import search

State = dict[sp.Symbol, sp.Expr]


class Undetermined(InputError):
    """The equations alone do not fix the size of the population."""

    def __init__(self, example: sp.Symbol) -> None:
        super().__init__(
            "the equations do not fix a populated disease-free state, as in a closed population; "
            f"give it under 'disease_free', for example disease_free: {{{example}: 1000}}"
        )


def disease_free(model: Model) -> State:
    """The disease-free equilibrium, in symbols where it has a closed form."""
    state = disease_free_state(model)
    inflow = imported(model, state).xreplace(model.values)
    if inflow != 0:
        raise NotApplicable(
            "infection enters from outside even when nobody is infected, "
            "so there is no disease-free point, no R0 and no threshold"
        )
    return state


def imported(model: Model, state: State) -> sp.Expr:
    """The rate at which the infected compartments fill when they are empty."""
    rates = dict(zip(model.states, model.rhs, strict=True))
    return tidy(sp.Add(*(rates[each].xreplace(state) for each in model.infected)))


def require_analysable(model: Model) -> None:
    """Refuse a model to which the theory of equilibria does not apply."""
    if depends_on_time(model):
        raise Undecided(
            "the equations depend on the time t, so equilibria, R0, stability, sensitivity "
            "and bifurcations do not apply; the model can still be simulated"
        )
    if not model.infected:
        raise InputError("the analysis needs the infected compartments, as in infected: [E, I]")
    if not is_defined(model.rhs.xreplace(model.values)):
        raise InputError("at these parameter values the equations divide by zero")


def population_size(model: Model) -> float:
    """A rough scale for numerical searches."""
    return float(sum(model.initial.values())) or 1000.0


@lru_cache(maxsize=32)
def disease_free_state(model: Model) -> State:
    """Where the uninfected compartments rest when the infected ones are held at zero."""
    require_analysable(model)
    given = {name: model.written_out(value) for name, value in model.disease_free.items()}
    idle = counters(model)
    fixed = {**dict.fromkeys((*model.infected, *idle), sp.S.Zero), **given}
    rates = {
        state: rate.xreplace(fixed)
        for state, rate in zip(model.states, model.rhs, strict=True)
        if state not in (*model.infected, *idle)
    }
    unknowns = tuple(state for state in rates if state not in fixed)
    equations = tuple(rates[state] for state in unknowns)
    if not all(map(is_defined, rates.values())):
        raise NotApplicable("the equations divide by zero when nobody is infected")

    solutions = _in_symbols(equations, unknowns)
    if solutions is None:
        numeric = [model.evaluate(each) for each in equations]
        solutions = search(numeric, unknowns, population_size(model))
    # What is still free is empty if the file gave the rest, and undetermined if it did not.
    free = dict.fromkeys(unknowns, sp.S.Zero)
    states = [
        {**fixed, **free, **{name: value.xreplace(free) for name, value in solution.items()}}
        for solution in solutions
        if given or len(solution) == len(unknowns)
    ]
    populated = any(
        x.xreplace(model.values) not in (0, sp.nan) for each in states for x in each.values()
    )
    states = [state for state in states if _is_population(model, state) or not rates]
    if populated and not states:
        raise NotApplicable(
            "without infection the model rests only at states that are no population, "
            "so there is no disease-free point and no R0"
        )
    if not states:
        raise Undetermined(next(iter(rates)))
    best = max(states, key=lambda state: _merit(model, state, unknowns, equations))
    for name in given.keys() & rates.keys():
        change = rates[name].xreplace(best).xreplace(model.values)
        if change.is_number and precise(change) != 0:
            raise InputError(
                f"the state under 'disease_free' is not at rest: {name}' = {sp.N(change, 6)} there"
            )
    return {state: best[state] for state in model.states}


@lru_cache(maxsize=32)
def _in_symbols(
    equations: tuple[sp.Expr, ...], unknowns: tuple[sp.Symbol, ...]
) -> list[State] | None:
    def solve() -> list[State] | None:
        system = [top for each in equations if (top := sp.numer(sp.cancel(each))) != 0]
        if not system:
            return [{}]
        try:
            solutions = sp.solve(system, unknowns, dict=True, simplify=False, check=False)
        except NotImplementedError:
            return None
        return [{name: tidy(value) for name, value in each.items()} for each in solutions]

    return within_budget(solve)


def _is_population(model: Model, state: Mapping[sp.Symbol, sp.Expr]) -> bool:
    sizes = [each.xreplace(model.values) for each in state.values()]
    numbers = [precise(each) for each in sizes if not each.free_symbols]
    possible = all(each is not None and each >= 0 for each in numbers)
    return possible and any(each != 0 for each in sizes) and is_defined(model.rhs.xreplace(state))


def _merit(
    model: Model, state: State, unknowns: tuple[sp.Symbol, ...], equations: tuple[sp.Expr, ...]
) -> tuple[int, bool]:
    """Prefer the fullest state, then one that is stable without disease: the others are trivial."""
    occupied = sum(each != 0 for each in state.values())
    if not unknowns:
        return occupied, True
    slopes = sp.Matrix(equations).jacobian(unknowns).xreplace(state).xreplace(model.values)
    if slopes.free_symbols or not is_defined(slopes):
        return occupied, False
    return occupied, bool(np.linalg.eigvals(np.array(slopes, dtype=float)).real.max() < 0)
