"""Reduce a model to its independent compartments. All analysis starts from the result.

It sets counters aside, reads a compartment such as N as the sum that it is, turns a growing
population into proportions, and drops one compartment for each total that is held fixed. What is
dropped would add equilibria and eigenvalues that say nothing about the disease.
"""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial

import sympy as sp

from ..algebra.caching import from_equations
from ..algebra.evaluation import precise
from ..algebra.expressions import Symbols, is_defined
from ..errors import InputError, NotApplicable, TbcoreError, Undecided
from ..model import Model, as_tabled, jacobian, time_symbol
from ..subexpressions import distinct_parts, symbols_in
from .flows import Pairs, State, active_rates, counters
from .proportions import in_proportions
from .rest import NeverAtRest, NotAtRest, Rest, SizeUndetermined, imported, rest
from .totals import (
    binding_planes,
    conserved_totals,
    is_given,
    remainders,
    start_total,
    totals_with_equations,
)

WITHIN_PLANE = "Solutions stay on {} = {}, so equilibria and stability are taken within it."


@dataclass(frozen=True, eq=False)
class StateSpace:
    """Equations for `states`; `implied` gives each compartment that a total fixes."""

    model: Model  # what is analysed: in proportions if the population grows
    states: tuple[sp.Symbol, ...]
    rhs: sp.ImmutableMatrix
    implied: State
    counters: tuple[sp.Symbol, ...]
    remainders: tuple[sp.Expr, ...]  # compartments with no equation, such as 1 - I - R; each ≥ 0
    resting: State | TbcoreError = field(repr=False)
    sized_by_file: bool = False  # some total comes from `initial` or `disease_free`
    is_rest_numerical: bool = False  # `rest` holds only at the table's values
    in_proportions: bool = False
    total_in_doubt: bool = False
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def jacobian(self) -> sp.ImmutableMatrix:
        return jacobian(self.rhs, self.states)

    @property
    def rest(self) -> State:
        """Where the uninfected compartments rest when the infected ones are held at zero."""
        if isinstance(self.resting, TbcoreError):
            raise self.resting.with_traceback(None)
        return dict(self.resting)


def require_analysable(model: Model) -> None:
    """Refuse a model to which the theory of equilibria does not apply."""
    if time_symbol(model) in symbols_in(model.rhs):
        raise Undecided(
            "the equations depend on the time t, so equilibria, R0, stability, sensitivity "
            "and bifurcations do not apply; the model can still be simulated"
        )
    if not model.infected:
        raise InputError("the analysis needs the infected compartments, as in infected: [E, I]")
    if not is_defined(_may_be_undefined(model).xreplace(model.values)):
        raise InputError("at these parameter values the equations divide by zero")


@from_equations
def _may_be_undefined(model: Model) -> sp.Tuple:
    parts = distinct_parts(model.rhs)
    return sp.Tuple(*(x for x in parts if x.func == sp.log or (x.is_Pow and not x.exp.is_positive)))


@lru_cache(maxsize=256)
def state_space(model: Model) -> StateSpace:
    """Reduce a model to the smallest system with the same dynamics."""
    require_analysable(model)
    if model.new_infections:  # only the change to proportions looks at them
        plain = state_space(replace(model, new_infections={}))
        if not plain.in_proportions:
            return replace(plain, model=replace(plain.model, new_infections=model.new_infections))
    sums = {x: sp.Add(*of) for x, (of, is_all) in totals_with_equations(model).items() if is_all}
    counted = replace(
        model,
        equations={x: rate for x, rate in model.equations.items() if x not in sums},
        definitions={**model.definitions, **sums},
        initial={x: size for x, size in model.initial.items() if x not in sums},
    )
    try:
        space = _space(counted)
    except SizeUndetermined as reason:
        space = _as_shares(counted, reason)
    else:
        if isinstance(space.resting, NeverAtRest | SizeUndetermined):
            with suppress(NeverAtRest, SizeUndetermined):
                space = _as_shares(counted, space.resting)
    return _with_all_compartments(space, model, sums)


def _as_shares(model: Model, reason: TbcoreError) -> StateSpace:
    """Return the state space of the proportions, or raise `reason` if they do not rest either."""
    shares = in_proportions(model)
    if shares is None or isinstance((space := _space(shares)).resting, TbcoreError):
        raise reason
    why = "Nothing gives the population's size"
    if isinstance(reason, NeverAtRest):
        why = "Without infection the population grows or shrinks for ever"
    note = f"{why}, so it is analysed in proportions: each compartment stands for its share."
    return replace(space, in_proportions=True, counters=counters(model), notes=(note,))


def _with_all_compartments(space: StateSpace, model: Model, sums: State) -> StateSpace:
    """Give back the compartments that have become definitions."""
    defined = {x: space.model.written_out(x) for x in model.states if x in space.model.definitions}
    known = {x: f.xreplace(space.implied) for x, f in defined.items() if not f.has(*space.counters)}
    resting = space.resting
    if not isinstance(resting, TbcoreError):
        at = dict.fromkeys(space.counters, sp.S.Zero) | resting
        resting = {x: defined.get(x, x).xreplace(at) for x in model.states}
    notes = [f"{x} is read as the total {of}, not as a compartment." for x, of in sums.items()]
    return replace(
        space,
        implied=space.implied | known,
        counters=(*space.counters, *(x for x in defined if x not in known)),
        resting=resting,
        notes=(*notes, *space.notes),
    )


def _space(model: Model) -> StateSpace:
    """Fix the totals of a model that is read in numbers of people, and find its rest."""
    planes, conserved = binding_planes(model), conserved_totals(model)
    resting: State | TbcoreError
    try:
        found, warnings = _reconciled(model, partial(rest, planes=planes, conserved=conserved))
        resting = found.state
    except (NotApplicable, InputError) as reason:
        if not model.initial.keys() >= sp.Tuple(*conserved).free_symbols:
            raise
        found, warnings, resting = Rest(dict(model.initial), []), [], reason  # for the totals
    levels = planes | {total: total.xreplace(found.state) for total in conserved}
    states, rhs, implied = _reduced(model, tuple(levels.items()))
    return StateSpace(
        model,
        states,
        rhs,
        implied,
        counters(model),
        tuple(dict.fromkeys(x.xreplace(implied) for x in remainders(model))),
        resting,
        sized_by_file=bool(found.sized),
        is_rest_numerical=found.is_numerical,
        total_in_doubt=bool(warnings),
        notes=tuple(WITHIN_PLANE.format(*each) for each in planes.items()),
        warnings=tuple(warnings),
    )


def _reconciled(model: Model, rest_of: Callable[[Model], Rest]) -> tuple[Rest, list[str]]:
    """Find the state of rest, and warn if `disease_free` and `initial` give different totals.

    `disease_free` prevails, unless it only repeats a start that has since been changed.
    """
    try:
        found = _rest_in_general(model, rest_of)
    except NotAtRest:
        try:
            rest_of(replace(model, disease_free={}))
        except NeverAtRest:
            raise  # no state would be at rest, so the file's is not at fault
        except TbcoreError:
            pass
        raise
    given, warnings, tabled = dict(model.disease_free), [], as_tabled(model)
    for group in (each for each in found.sized if is_given(model, each)):
        total = sp.Add(*group)
        size = total.xreplace(found.state).xreplace(model.values)
        start = start_total(tabled, total, group)
        start = size if start is None else start.xreplace(tabled.values)
        ill = sum(tabled.initial.get(x, 0) for x in group if x in model.infected)
        if size.is_number and abs(size - start) > ill:
            warnings.append(
                f"'disease_free' makes {total} = {float(size):.7g}, but 'initial' makes it "
                f"{float(start):.7g}. The first is used; remove it to use the second."
            )
        elif model.replaced.keys() & set(group) and start_total(model, total, group) is not None:
            given = {x: given[x] for x in given if not model.written_out(x).has(*group)}
    is_changed = given != model.disease_free
    return rest_of(replace(model, disease_free=given)) if is_changed else found, warnings


def _rest_in_general(model: Model, rest_of: Callable[[Model], Rest]) -> Rest:
    """Take only the totals from a `disease_free` in numbers, so that S = Λ/μ follows Λ and μ."""

    def sizes(case: Model) -> State:
        state = rest_of(case).state
        return {x: each.xreplace(case.values) for x, each in state.items()}

    if any(given := model.disease_free.values()) and all(each.is_number for each in given):
        with suppress(TbcoreError):
            start = sizes(tabled := as_tabled(model))
            is_known = all(each.is_Rational for each in start.values())
            if is_known and sizes(replace(tabled, disease_free={}, initial=start)) == start:
                replaced = {x: old for x, old in model.replaced.items() if x in model.parameters}
                free = replace(model, disease_free={}, initial=start, replaced=replaced)
                return rest_of(free)
    return rest_of(model)


@from_equations
def _reduced(model: Model, levels: Pairs) -> tuple[Symbols, sp.ImmutableMatrix, State]:
    """Eliminate one compartment for each fixed total, an uninfected one if possible."""
    rates = active_rates(model)
    order = sorted(rates, key=model.infected.__contains__)
    implied: State = {}
    for total, level in levels:
        excess = (total - level).xreplace(implied)
        if leader := next((x for x in order if excess.has(x)), None):
            solved = {leader: leader - excess / excess.diff(leader)}
            implied = {x: each.xreplace(solved) for x, each in implied.items()} | solved
    states = tuple(x for x in rates if x not in implied)
    return states, sp.ImmutableMatrix([rates[x] for x in states]).xreplace(implied), implied


def disease_free(model: Model) -> State:
    """Find the disease-free equilibrium. Raise NotApplicable if the model has none.

    Parameters
    ----------
    model : Model

    Returns
    -------
    dict
        Each compartment's size, in symbols where it has a closed form.

    Examples
    --------
    >>> tb.disease_free(tb.load("treatment").model)
    {s: lambda/mu, e: 0, i: 0}
    """
    space = state_space(model)
    if imported(space.model, space.rest).xreplace(model.values) != 0:
        raise NotApplicable(
            "infection enters from outside even when nobody is infected, "
            "so there is no disease-free point, no R0 and no threshold"
        )
    return space.rest


def at_general_value(model: Model, parameter: sp.Symbol, low: float, high: float) -> Model:
    """Return the model at a value whose state space serves for nearly all from `low` to `high`."""
    first, second = (
        moved_to(model, parameter, float(f"{low + share * (high - low):.12g}"))
        for share in (1 / math.pi, 1 / math.sqrt(2))
    )
    if not is_same_space(state_space(first), state_space(second)):
        raise Undecided(f"what the equations conserve changes with {parameter}")
    return first


def moved_to(model: Model, parameter: sp.Symbol, value: sp.Rational | float) -> Model:
    """Set a parameter. If the file's `disease_free` is then not at rest, keep only its totals."""
    if value == model.values.get(parameter):
        return model
    moved = model.with_values({parameter: value})
    try:
        _ = state_space(moved).rest
    except NotAtRest:
        start = {x: precise(model.evaluate(size)) for x, size in state_space(model).rest.items()}
        return replace(moved, disease_free={}, initial=start)
    except TbcoreError:
        pass  # there may be endemic points all the same
    return moved


def is_same_space(one: StateSpace, other: StateSpace) -> bool:
    """Tell whether two state spaces have the same compartments and equations."""
    return (one.states, one.rhs, one.implied) == (other.states, other.rhs, other.implied)
