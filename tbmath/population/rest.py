"""Where the uninfected compartments rest when nobody is infected.

The equations alone may not say, as in a closed population. So conditions are taken in order of
authority, each only if it adds something: what the file gives, the totals that are held, the
equations, and last the start with its infected counted as susceptible.
"""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.caching import from_equations
from ..algebra.evaluation import precise
from ..algebra.expressions import (
    Symbols,
    by_variable_part,
    denominators,
    emptied,
    factor_in_pieces,
    is_defined,
    is_rational,
)
from ..algebra.root_search import search
from ..algebra.signs import sign
from ..errors import InputError, NotApplicable, Undecided
from ..model import Model, jacobian
from ..tolerances import RESIDUAL
from .contacts import contacts
from .flows import counters, populations, transfers
from .table_signs import is_negative, with_stand_ins
from .totals import active_rates, is_given, population_size, start_total, susceptible

FEW_UNKNOWNS = 4  # solved together, these give the tidiest formulas

State = dict[sp.Symbol, sp.Expr]


class SizeUndetermined(InputError):
    """Nothing fixes the size of the population."""

    def __init__(self, example: sp.Symbol) -> None:
        super().__init__(
            "the equations do not fix the size of the population, as in a closed one; give the "
            "start under 'initial', or give it under 'disease_free', for example "
            f"disease_free: {{{example}: 1000}}"
        )


class NotAtRest(InputError):
    """The state that the file gives under `disease_free` is not an equilibrium."""


class NeverAtRest(Undecided):
    """Without disease the population grows or shrinks for ever."""


class NegativeAtTable(NotApplicable):
    """The state of rest is negative at the table's values, and need not be at others."""


class Rest(NamedTuple):
    """The state at which the population rests without disease."""

    state: State
    sized: list[Symbols]  # the populations whose size the equations leave open
    is_numerical: bool = False  # then it holds only at the table's values


class _Condition(NamedTuple):
    """An equation, left = level, that may help to fix the state of rest."""

    left: sp.Expr
    level: sp.Expr | None  # None where the file does not say
    population: Symbols = ()  # the one whose size it sets


def rest(model: Model, planes: Mapping[sp.Expr, sp.Expr], conserved: list[sp.Expr]) -> Rest:
    """Solve for the state of rest with the infected compartments and the counters empty."""
    empty, rates = _without_disease(model)
    unknowns = tuple(rates)
    given = [_Condition(*map(model.written_out, row)) for row in model.disease_free.items()]
    given = [each for each in given if each.left.has(*unknowns)]
    held = [_Condition(*each) for each in planes.items()]
    totals = [_conserved(model, total) for total in conserved]
    # Reversed, so that the equation dropped from a conserved total is that of the births.
    balance = [_Condition(rate, sp.S.Zero) for rate in reversed(rates.values())]
    defaults = list(_from_start(model, rates))
    own = _independent(model, [*held, *totals, *balance, *defaults], empty, unknowns)
    sized = [each.population for each in own if each.population]

    settled = {x for group in populations(model) if is_given(model, group) for x in group}
    totals, defaults = (
        [each for each in some if each.level is not None and not each.left.has(*settled)]
        for some in (totals, defaults)
    )
    vacant = [_Condition(x, sp.S.Zero) for x in reversed(unknowns) if settled]
    offered = [*given, *held, *totals, *balance, *defaults, *vacant]
    chosen = _independent(model, offered, empty, unknowns)
    if len(chosen) < len(unknowns) or (sized and not (settled or _has_start(model, sized))):
        raise SizeUndetermined(susceptible(model, sized[0]) if sized else unknowns[0])

    solutions, is_numerical = _solutions(model, chosen, empty, unknowns)
    state = _best(model, solutions, rates)
    if len(solutions) == 1 and not given and _lacks_a_population(model, state, sized):
        raise _never_at_rest()
    if not (conserved and imported(model, state).xreplace(model.values) != 0):
        _require_rest(model, state, rates, len(given) > 0)
    return Rest(state, sized, is_numerical)


def imported(model: Model, state: State) -> sp.Expr:
    """Return the rate at which the infected compartments fill when they are empty."""
    return _imported(model, tuple(state.items()))


@from_equations
def _imported(model: Model, state: tuple[tuple[sp.Symbol, sp.Expr], ...]) -> sp.Expr:
    rates = active_rates(model)
    return factor_in_pieces(sp.Add(*(emptied(rates[each], dict(state)) for each in model.infected)))


def _has_start(model: Model, groups: list[Symbols]) -> bool:
    return all(start_total(model, sp.Add(*group), group) is not None for group in groups)


@from_equations
def _without_disease(model: Model) -> tuple[State, State]:
    empty = dict.fromkeys((*model.infected, *counters(model)), sp.S.Zero)
    rates = {x: emptied(f, empty) for x, f in active_rates(model).items() if x not in empty}
    if not all(map(is_defined, rates.values())):
        raise NotApplicable("the equations divide by zero when nobody is infected")
    return empty, rates


def _conserved(model: Model, total: sp.Expr) -> _Condition:
    leader = next(x for x in sorted(model.states, key=model.infected.__contains__) if total.has(x))
    group = next(each for each in populations(model) if leader in each)
    return _Condition(total, start_total(model, total, group), group)


def _from_start(model: Model, rates: State) -> Iterator[_Condition]:
    """Yield defaults: what only disease fills is empty, totals stay, and the rest stay put."""
    for x in _filled_by_disease(model):
        yield _Condition(x, sp.S.Zero)
    for group in populations(model):
        total = sp.Add(*group)
        yield _Condition(total, start_total(model, total, group), group)
    for x in sorted(rates, key=lambda x: model.initial.get(x, 0)):
        yield _Condition(x, model.initial.get(x, sp.S.Zero) if model.initial else None)


@from_equations
def _filled_by_disease(model: Model) -> list[sp.Symbol]:
    full, (_, rates) = active_rates(model), _without_disease(model)
    main = [susceptible(model, group) for group in populations(model) if len(group) > 1]

    def gains(x: sp.Symbol) -> bool:
        parts = by_variable_part(full[x], model.states).items()
        return any(part.has(*model.infected) and not is_negative(k, model) for part, k in parts)

    return [x for x, rate in rates.items() if rate == 0 and x not in main and gains(x)]


def _independent(
    model: Model, conditions: list[_Condition], empty: State, unknowns: Symbols
) -> list[_Condition]:
    """Keep the conditions that do not follow from earlier ones, judged at one general state."""
    if not (unknowns and conditions):
        return []
    slopes = jacobian(sp.ImmutableMatrix([x.left.xreplace(empty) for x in conditions]), unknowns)
    point = {x: sp.Rational(sp.prime(k + 4), 47) for k, x in enumerate(unknowns)}
    numbers = slopes.xreplace(with_stand_ins(model) | point).applyfunc(lambda x: precise(x) or 0)
    return [conditions[k] for k in numbers.T.to_DM(field=True).rref()[1]]


def _solutions(
    model: Model, conditions: list[_Condition], empty: State, unknowns: Symbols
) -> tuple[list[State], bool]:
    """Solve the conditions, and tell whether that was possible only in numbers."""
    # A level has a name while the equations are solved, so that another start needs no algebra.
    names = [x.level and sp.Symbol(f"level {k}") for k, x in enumerate(conditions)]
    levels = {name: x.level for name, x in zip(names, conditions, strict=True) if name}
    equations = [x.left.xreplace(empty) - name for name, x in zip(names, conditions, strict=True)]
    solutions = _in_symbols(tuple(equations), unknowns)
    is_numerical = solutions is None
    if solutions is None:
        numeric = [model.evaluate(each.xreplace(levels)) for each in equations]
        solutions = search(numeric, unknowns, population_size(model))
    levels |= dict.fromkeys(unknowns, sp.S.Zero)  # what is still free is empty
    return [
        {x: (empty | each).get(x, x).xreplace(levels) for x in model.states} for each in solutions
    ], is_numerical


@lru_cache(maxsize=64)
def _in_symbols(equations: tuple[sp.Expr, ...], unknowns: Symbols) -> list[State] | None:
    def solve() -> list[State] | None:
        system = [top for each in equations if (top := sp.numer(sp.cancel(each))) != 0]
        if not system:
            return [{}]
        if len(unknowns) > FEW_UNKNOWNS and (state := _block_by_block(system, unknowns)):
            return [state]
        # Each competing species gives X (r - a X - b Y), so each choice of factors is linear.
        factors = [_factors(top, unknowns) for top in system]
        cases = product(*factors) if sum(len(each) > 1 for each in factors) > 1 else [system]
        try:
            solutions = [
                each
                for case in cases
                for each in sp.solve(list(case), unknowns, dict=True, simplify=False, check=False)
            ]
        except NotImplementedError:
            return None
        return [
            {name: factor_in_pieces(value) for name, value in each.items()} for each in solutions
        ]

    return within_budget(solve)


def _block_by_block(system: list[sp.Expr], unknowns: Symbols) -> State | None:
    """Solve linear equations a few at a time, as from each age group to the next; None if not.

    Solved together, n such equations give denominators of 2ⁿ terms.
    """
    if not all(by_variable_part(each, unknowns).keys() <= {1, *unknowns} for each in system):
        return None
    state: State = {}
    while left := set(unknowns) - state.keys():
        needs = {each: used for each in system if (used := each.free_symbols & left)}
        blocks = ((x, [each for each in needs if needs[each] <= x]) for x in needs.values())
        names, block = next(((x, block) for x, block in blocks if len(x) == len(block)), ((), []))
        if not block or not (solved := sp.solve(block, names, dict=True, simplify=False)):
            return None
        if len(solved[0]) < len(names):
            return None
        state |= {x: factor_in_pieces(value.xreplace(state)) for x, value in solved[0].items()}
    return state


def _factors(top: sp.Expr, unknowns: Symbols) -> list[sp.Expr]:
    if not is_rational([top]) or by_variable_part(top, unknowns).keys() <= {1, *unknowns}:
        return [top]
    return [each for each, _ in sp.factor_list(top)[1] if each.has(*unknowns)]


def _best(model: Model, states: list[State], rates: State) -> State:
    """Choose the state with the most occupied compartments, and among those a stable one."""
    values = model.values
    sizes = [{x: each.xreplace(values) for x, each in state.items()} for state in states]
    possible = [k for k, size in enumerate(sizes) if _is_population(model, size)]
    if not possible:
        raise _why_no_population(model, states, sizes)

    def rank(k: int) -> tuple[int, bool]:
        slopes = jacobian(sp.ImmutableMatrix(list(rates.values())), tuple(rates))
        slopes = slopes.xreplace(values | sizes[k])
        known = not slopes.free_symbols and is_defined(slopes)
        stable = known and np.linalg.eigvals(np.array(slopes, dtype=float)).real.max() < 0
        return sum(each != 0 for each in sizes[k].values()), bool(stable)

    return states[max(possible, key=rank) if len(possible) > 1 else possible[0]]


def _why_no_population(model: Model, states: list[State], sizes: list[State]) -> NotApplicable:
    if all(x in (0, sp.nan, sp.zoo) for size in sizes for x in size.values()):
        return _never_at_rest()
    for size in sizes:
        if empty := [x for x in _divisors(model) if x.xreplace(model.values | size) == 0]:
            return NeverAtRest(
                f"without infection the model rests only where {empty[0]} = 0, and the equations "
                "divide by that; so there is no disease-free point and no one R0"
            )
    cause = (
        "without infection the model rests only at states that are no population, "
        "so there is no disease-free point and no R0"
    )
    signs = ({sign(each) for each in state.values()} for state in states)
    if any(None in each and -1 not in each for each in signs):
        return NegativeAtTable(f"at the table's values, {cause}")
    return NotApplicable(cause)


def _lacks_a_population(model: Model, state: State, sized: list[Symbols]) -> bool:
    """Tell whether a population at risk is empty, as hosts born in proportion to N would be."""
    at_risk = {x for x, y in transfers(model) if y in model.infected and x not in model.infected}
    groups = [each for each in populations(model) if at_risk & set(each) and each not in sized]
    has_empty_group = any(all(state[x] == 0 for x in each) for each in groups)
    return has_empty_group and not _spreads_when_empty(model)


def _is_population(model: Model, sizes: State) -> bool:
    numbers = [precise(each) for each in sizes.values() if not each.free_symbols]
    if not all(each is not None and each >= 0 for each in numbers):
        return False
    if any(each.xreplace(model.values | sizes) == 0 for each in _divisors(model)):
        return False
    return any(each != 0 for each in sizes.values()) or _spreads_when_empty(model)


@from_equations
def _divisors(model: Model) -> list[sp.Expr]:
    return denominators(sp.Tuple(*active_rates(model).values()), model.states)


@from_equations
def _spreads_when_empty(model: Model) -> bool:
    """Tell whether infection spreads with every compartment 0, as when S has no equation."""
    force = sp.Add(*(term for _, term in contacts(model, model.infected)))
    empty = dict.fromkeys(model.states, sp.S.Zero)
    return not _without_disease(model)[1] or any(
        force.diff(x).xreplace(empty) not in (0, sp.nan) for x in model.infected
    )


def _require_rest(model: Model, state: State, rates: State, is_given: bool) -> None:
    values = model.values
    sizes = {x: each.xreplace(values) for x, each in state.items()}
    for name, rate in rates.items():
        terms = [term.xreplace(values | sizes) for term in sp.Add.make_args(rate)]
        if (change := sp.Add(*terms)) == 0 or not change.is_number:
            continue
        if abs(sp.N(change, 30, chop=1e-40)) <= RESIDUAL * sum(abs(sp.N(each)) for each in terms):
            continue  # a numerical solution's rounding
        if not is_given:
            raise _never_at_rest()
        raise NotAtRest(
            f"the state under 'disease_free' is not at rest: {name}' = {sp.N(change, 6)} there"
        )


def _never_at_rest() -> NeverAtRest:
    return NeverAtRest(
        "without infection the population never comes to rest, but grows or dies out, and its "
        "proportions depend on its size; so there is no disease-free point and no one R0"
    )
