"""Where the uninfected compartments rest when nobody is infected.

The equations alone may not say, as in a closed population. So conditions are taken in order of
authority, each only if it adds something: what the file gives, the totals that are held, the
equations, and last the start with its infected counted as susceptible.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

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
from ..algebra.stability import spectrum
from ..errors import InputError, NotApplicable, Undecided
from ..model import Model, jacobian
from ..tolerances import RESIDUAL
from .contacts import contacts
from .flows import Pairs, State, active_rates, counters, populations, transfers
from .table_signs import is_negative, with_stand_ins
from .totals import is_given, population_size, start_total, susceptible

FEW_UNKNOWNS = 4  # solved together, these give the tidiest formulas
NEVER_AT_REST = (
    "without infection the population never comes to rest, but grows or dies out, and its "
    "proportions depend on its size; so there is no disease-free point and no one R0"
)


class SizeUndetermined(InputError):
    """Nothing fixes the size of the population."""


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


class _Constraint(NamedTuple):
    """An equation, left = level, that may help to fix the state of rest."""

    left: sp.Expr
    level: sp.Expr | None  # None where the file does not say
    population: Symbols = ()  # the one whose size it sets


def rest(model: Model, planes: State, conserved: list[sp.Expr]) -> Rest:
    """Solve for the state of rest with the infected compartments and the counters empty."""
    rates = _without_disease(model)[1]
    given = [_Constraint(*map(model.written_out, row)) for row in model.disease_free.items()]
    given = [each for each in given if each.left.has(*rates)]
    held = [_Constraint(*each) for each in planes.items()]
    totals, defaults = [_at_start(model, total) for total in conserved], list(_defaults(model))
    # Reversed, so that the equation dropped from a conserved total is that of the births.
    balance = [_Constraint(rate, sp.S.Zero) for rate in reversed(rates.values())]
    own = _independent(model, [*held, *totals, *balance, *defaults])
    sized = [each.population for each in own if each.population]

    settled = {x for group in populations(model) if is_given(model, group) for x in group}
    totals, defaults = (
        [each for each in some if each.level is not None and not each.left.has(*settled)]
        for some in (totals, defaults)
    )
    vacant = [_Constraint(x, sp.S.Zero) for x in reversed(rates) if settled]
    chosen = _independent(model, [*given, *held, *totals, *balance, *defaults, *vacant])
    lacks_start = any(start_total(model, sp.Add(*group), group) is None for group in sized)
    if len(chosen) < len(rates) or (lacks_start and not settled):
        example = susceptible(model, sized[0]) if sized else next(iter(rates))
        raise SizeUndetermined(
            "the equations do not fix the size of the population, as in a closed one; give the "
            "start under 'initial', or give it under 'disease_free', for example "
            f"disease_free: {{{example}: 1000}}"
        )
    solutions, is_numerical = _solutions(model, chosen)
    state = _best(model, solutions)
    if len(solutions) == 1 and not given and _lacks_a_population(model, state, sized):
        raise NeverAtRest(NEVER_AT_REST)
    if not (conserved and imported(model, state).xreplace(model.values) != 0):
        _require_rest(model, state, is_given=bool(given))
    return Rest(state, sized, is_numerical)


def imported(model: Model, state: State) -> sp.Expr:
    """Return the rate at which the infected compartments fill when they are empty."""
    return _imported(model, tuple(state.items()))


@from_equations
def _imported(model: Model, state: Pairs) -> sp.Expr:
    rates = active_rates(model)
    return factor_in_pieces(sp.Add(*(emptied(rates[each], dict(state)) for each in model.infected)))


@from_equations
def _without_disease(model: Model) -> tuple[State, State]:
    """Return the compartments that are empty, and the equations of the others."""
    empty = dict.fromkeys((*model.infected, *counters(model)), sp.S.Zero)
    rates = {x: emptied(f, empty) for x, f in active_rates(model).items() if x not in empty}
    if not all(map(is_defined, rates.values())):
        raise NotApplicable("the equations divide by zero when nobody is infected")
    return empty, rates


def _at_start(model: Model, total: sp.Expr) -> _Constraint:
    """Hold a sum at its initial value."""
    leader = next(x for x in sorted(model.states, key=model.infected.__contains__) if total.has(x))
    group = next(each for each in populations(model) if leader in each)
    return _Constraint(total, start_total(model, total, group), group)


def _defaults(model: Model) -> Iterator[_Constraint]:
    """Yield defaults: what only disease fills is empty, totals stay, and the rest stay put."""
    rates, groups = _without_disease(model)[1], populations(model)
    for x in (x for x, rate in rates.items() if rate == 0):
        parts = by_variable_part(active_rates(model)[x], model.states).items()
        gains = any(part.has(*model.infected) and not is_negative(k, model) for part, k in parts)
        if gains and not any(x == susceptible(model, each) for each in groups if len(each) > 1):
            yield _Constraint(x, sp.S.Zero)
    yield from (_at_start(model, sp.Add(*group)) for group in groups)
    for x in sorted(rates, key=lambda x: model.initial.get(x, 0)):
        yield _Constraint(x, model.initial.get(x, sp.S.Zero) if model.initial else None)


def _independent(model: Model, conditions: list[_Constraint]) -> list[_Constraint]:
    """Keep the conditions that do not follow from earlier ones, judged at one general state."""
    empty, rates = _without_disease(model)
    slopes = jacobian(sp.ImmutableMatrix([x.left.xreplace(empty) for x in conditions]), (*rates,))
    point = {x: sp.Rational(sp.prime(k + 4), 47) for k, x in enumerate(rates)}
    numbers = slopes.xreplace(with_stand_ins(model) | point).applyfunc(lambda x: precise(x) or 0)
    return [conditions[k] for k in numbers.T.to_DM(field=True).rref()[1]]


def _solutions(model: Model, conditions: list[_Constraint]) -> tuple[list[State], bool]:
    """Solve the conditions, and tell whether that was possible only in numbers."""
    empty, rates = _without_disease(model)
    # A level has a name while the equations are solved, so that another start needs no algebra.
    names = [x.level and sp.Symbol(f"level {k}") for k, x in enumerate(conditions)]
    levels = {name: x.level for name, x in zip(names, conditions, strict=True) if name}
    equations = [x.left.xreplace(empty) - name for name, x in zip(names, conditions, strict=True)]
    solutions = _in_symbols(tuple(equations), tuple(rates))
    is_numerical = solutions is None
    if solutions is None:
        numeric = [model.evaluate(each.xreplace(levels)) for each in equations]
        solutions = search(numeric, tuple(rates), population_size(model))
    levels |= dict.fromkeys(model.states, sp.S.Zero)  # what is still free is empty
    states = [{x: each.get(x, x).xreplace(levels) for x in model.states} for each in solutions]
    return states, is_numerical


@lru_cache(maxsize=64)
def _in_symbols(equations: tuple[sp.Expr, ...], unknowns: Symbols) -> list[State] | None:
    def solve() -> list[State]:
        states: list[State] = [{}]
        system = [top for each in equations if (top := sp.numer(sp.cancel(each))) != 0]
        for block, names in _blocks(system, unknowns):
            # Each competing species gives X (r - a X - b Y), so each choice of factors is linear.
            states = [
                known | {x: factor_in_pieces(size.xreplace(known)) for x, size in each.items()}
                for case in product(*(_factors(top, names) for top in block))
                for each in sp.solve(list(case), names, dict=True, simplify=False, check=False)
                for known in states
            ]
        return states

    try:
        return within_budget(solve)
    except NotImplementedError:
        return None


def _blocks(system: list[sp.Expr], unknowns: Symbols) -> Iterator[tuple[list[sp.Expr], Symbols]]:
    """Split a large linear system into parts to be solved in turn, such as one age at a time.

    Solved together, n such equations give denominators of 2ⁿ terms.
    """
    is_split = len(unknowns) > FEW_UNKNOWNS and all(_is_linear(x, unknowns) for x in system)
    while system:
        needs = {each: each.free_symbols & set(unknowns) for each in system}
        parts = ((x, [each for each in system if needs[each] <= x]) for x in needs.values())
        closed = ((x, block) for x, block in parts if is_split and len(x) == len(block))
        names, block = next(closed, (unknowns, system))
        yield block, tuple(x for x in unknowns if x in names)
        system = [each for each in system if each not in block]
        unknowns = tuple(x for x in unknowns if x not in names)


def _is_linear(polynomial: sp.Expr, unknowns: Symbols) -> bool:
    return by_variable_part(polynomial, unknowns).keys() <= {1, *unknowns}


def _factors(top: sp.Expr, unknowns: Symbols) -> list[sp.Expr]:
    if not is_rational([top]) or _is_linear(top, unknowns):
        return [top]
    return [each for each, _ in sp.factor_list(top)[1] if each.has(*unknowns)]


def _best(model: Model, states: list[State]) -> State:
    """Choose the state with the most occupied compartments, and among those a stable one."""
    values, rates = model.values, _without_disease(model)[1]
    sizes = [{x: each.xreplace(values) for x, each in state.items()} for state in states]
    possible = [k for k, size in enumerate(sizes) if _is_population(model, size)]
    if not possible:
        raise _why_no_population(model, states, sizes)

    def rank(k: int) -> tuple[int, bool]:
        slopes = jacobian(sp.ImmutableMatrix(list(rates.values())), tuple(rates))
        slopes = slopes.xreplace(values | sizes[k])
        stable = not slopes.free_symbols and spectrum(slopes, precise=True)[1]
        return sum(each != 0 for each in sizes[k].values()), bool(stable)

    return states[max(possible, key=rank) if len(possible) > 1 else possible[0]]


def _why_no_population(model: Model, states: list[State], sizes: list[State]) -> NotApplicable:
    if all(x in (0, sp.nan, sp.zoo) for size in sizes for x in size.values()):
        return NeverAtRest(NEVER_AT_REST)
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


def _require_rest(model: Model, state: State, is_given: bool) -> None:
    values, rates = model.values, _without_disease(model)[1]
    sizes = {x: each.xreplace(values) for x, each in state.items()}
    for name, rate in rates.items():
        terms = [term.xreplace(values | sizes) for term in sp.Add.make_args(rate)]
        if (change := sp.Add(*terms)) == 0 or not change.is_number:
            continue
        if abs(sp.N(change, 30, chop=1e-40)) <= RESIDUAL * sum(abs(sp.N(each)) for each in terms):
            continue  # a numerical solution's rounding
        if not is_given:
            raise NeverAtRest(NEVER_AT_REST)
        raise NotAtRest(
            f"the state under 'disease_free' is not at rest: {name}' = {sp.N(change, 6)} there"
        )
