"""The equilibria: their coordinates, their stability and their number."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp

from tbmath.algebra.stability import stability_word
from tbmath.equilibria.points import CONTINUUM, Equilibria, Equilibrium, equilibria
from tbmath.errors import NotApplicable, Undecided
from tbmath.identities.place import settled
from tbmath.model import Model, time_symbol
from tbmath.notation import as_decimal, number
from tbmath.population.rest import NeverAtRest
from tbmath.population.state_space import disease_free, state_space
from tbmath.reproduction.next_generation import next_generation
from tbmath.reproduction.other_populations import other_readings
from tbmath.reproduction.sensitivity import sensitivity
from tbmath.tolerances import LINEAR_SOLVE

from ..question import NEGLIGIBLE, Answer, Question

IN_COUNTS = "the printed value is a number of people, which a growing population never keeps"


def disease_free_coordinate(question: Question) -> Iterator[Answer]:
    """Yield a coordinate of the disease-free point."""
    _refuse_counts(question)
    if question.claim.is_symbolic:
        yield Answer(question.disease_free.read(question.subject))
        return
    model, rest = question.model, disease_free(question.model)
    sizes = (x.xreplace(model.values) for x in rest.values())
    answer = Answer(negligible=negligible(question, sum(float(x) for x in sizes if x.is_number)))
    yield question.valued(answer.of(model.written_out(question.subject).xreplace(rest)))


def endemic_coordinate(question: Question) -> Iterator[Answer]:
    """Yield a coordinate of each endemic point. In symbols, it is tested on the equations there."""
    _refuse_counts(question)
    model, printed, space = question.model, question.claim.formula, state_space(question.model)
    formula = model.written_out(question.subject)
    if idle := [x for x in space.counters if formula.has(x)]:
        raise Undecided(f"{idle[0]} is a counter, which never comes to rest")
    if printed is not None and question.claim.is_symbolic:
        names = printed.free_symbols & model.definitions.keys()
        has_total = any(set(model.written_out(x).args) & set(model.states) for x in names)
        in_counts = has_total and space.in_proportions
        for base in places(question, "endemic"):
            yield replace(base, value=formula, is_unsure=base.is_unsure or in_counts)
        return

    def follow(point: Equilibrium, model: Model) -> float:
        state = settled(space, point.state, model.values)
        if min(state.values()) < -LINEAR_SOLVE * max(state.values()):
            raise NotApplicable("the endemic point has left")
        return float(formula.xreplace(model.values | state))

    for point, base in _endemic_points(question):
        value = float(model.evaluate(formula).xreplace(point.state))
        yield replace(
            base,
            value=value,
            error=LINEAR_SOLVE * abs(value),
            follow=partial(follow, point),
            formula=lambda: formula,
            negligible=negligible(question, sum(point.state.values())),
        )


def stability(question: Question) -> Iterator[Answer]:
    """Yield "stable" or "unstable" for each point, by its eigenvalues."""
    model = question.model
    if question.claim.subject == "endemic":
        for point, base in _endemic_points(question):
            yield replace(base, value=stability_word(point.stable))
        return
    disease_free(model)  # or the reason why there is none
    yield Answer(stability_word(equilibria(model).disease_free.stable))
    for reading in other_readings(model) if state_space(model).in_proportions else ():
        with suppress(NotApplicable):
            word = stability_word(next_generation(reading.model).value < 1)
            yield Answer(word, note=f"That is with {reading.description}.", is_far_fetched=True)


def count(question: Question) -> Iterator[Answer]:
    """Yield the number of endemic points. A numerical search gives only a lower bound."""
    found, claim = equilibria(question.model), question.claim
    if CONTINUUM.format("endemic") in found.notes:
        raise Undecided("the endemic points form a continuum")
    if not found.endemic:
        _require_a_size(found)
    size, note = len(found.endemic), "" if found.exact else " ".join(found.notes)
    said = claim.number.value if claim.number else question.place().number(claim.formula)
    is_lower_bound = claim.relation in (">", ">=")
    is_exceeded = size >= said if claim.relation == "<" else size > said
    is_unsure = not found.exact and (is_lower_bound or not is_exceeded)
    is_far_fetched = not (found.exact or is_lower_bound)
    yield Answer(size, note=note, is_far_fetched=is_far_fetched, is_unsure=is_unsure)
    full = [x for x in found.endemic if all(x[name] > 0 for name in question.model.infected)]
    if 0 < len(full) < size:
        note = f"That leaves out {size - len(full)} at which some infected compartment is empty."
        yield Answer(len(full), note=note, is_far_fetched=True)


def negligible(question: Question, population: float) -> float:
    """Return the largest size that a printed 0 stands for. For the infected, that is noise."""
    is_infected = question.model.written_out(question.subject).has(*question.model.infected)
    return population * (LINEAR_SOLVE if is_infected else NEGLIGIBLE)


def places(question: Question, kind: str) -> Iterator[Answer]:
    """Yield an answer that has a place, but no value yet, for each point of this kind.

    A formula for an endemic point is a general statement, so it is tested also where the table has
    no such point: at a larger R0, or at an equilibrium that is negative.
    """
    if kind == "disease_free":
        yield Answer(None, question.disease_free)
        return
    every, claim = equilibria(question.model), question.claim
    negative = [each for each in every.negative if claim.is_symbolic and each.kind == "endemic"]
    if claim.is_symbolic and not every.endemic and (raised := _with_larger_R0(question)):
        yield from (base for _, base in _endemic_points(raised, is_table=False))
        for point in (each for each in equilibria(raised.model).negative if each.kind == "endemic"):
            note = "It describes an equilibrium that is negative where R0 is above 1."
            yield Answer(None, raised.place(point=point.state), note, is_far_fetched=True)
    elif every.endemic or not negative:
        yield from (base for _, base in _endemic_points(question, not question.guessed))
    if negative and every.endemic and not question.guessed:
        powers = question.model.written_out(claim.formula).atoms(sp.Pow)
        if any(each.exp.is_Rational and each.exp.q > 1 for each in powers):
            return  # of the roots of one equation, the table picks the admissible one
    for point in negative:
        note = "It is tested at an equilibrium that is negative at the table's values."
        is_other = bool(every.endemic) or len(negative) > 1
        yield Answer(None, question.place(point=point.state), note, is_far_fetched=is_other)


def places_to_linearise(question: Question) -> list[Answer]:
    """List the `places`. A linear system has its one Jacobian even without such a point."""
    model = question.model
    try:
        return list(places(question, question.claim.subject))
    except NotApplicable as absence:
        if model.jacobian.xreplace(question.fixed).has(*model.states, time_symbol(model)):
            raise
        note = f"{absence.sentence} But the system is linear: its Jacobian is the same everywhere."
        return [Answer(None, question.place(), note)]


def _endemic_points(
    question: Question, is_table: bool = True
) -> Iterator[tuple[Equilibrium, Answer]]:
    every = equilibria(question.model)
    doubts = [x for x in every.notes if x != CONTINUUM.format("disease-free")]
    if not (total := len(every.endemic)):
        if doubts:
            raise Undecided(f"no endemic point was found. {' '.join(doubts)[:-1]}")
        _require_a_size(every)
        raise NotApplicable("there is no endemic point at these values")
    is_unsure = CONTINUUM.format("endemic") in doubts
    is_guess = total > 1 and is_table and not question.point
    for k, point in enumerate(every.endemic, 1):
        if question.point not in (None, k):
            continue
        state = ", ".join(f"{x} = {number(point[x], 4)}" for x in question.model.infected)
        which = f"endemic point {k} of {total} ({state}; {stability_word(point.stable)})"
        note = " ".join([f"Compared with {which}."] * (total > 1) + doubts) * is_table
        assumes = (f"it is about endemic point {k}",) * is_guess
        place = question.place(point=point.state)
        yield point, Answer(None, place, note, is_unsure=is_unsure, assumes=assumes)


def _require_a_size(found: Equilibria) -> None:
    """Give up if the numbers never rest, since the paper's point may be one of proportions."""
    if isinstance(found.absence, NeverAtRest):
        raise Undecided(f"there is no endemic point in numbers, but {found.absence}")


def _with_larger_R0(question: Question) -> Question | None:
    """Move a parameter that R0 is nearly proportional to, until R0 is about 2."""
    model = question.model
    with suppress(NotApplicable):
        generation, indices = next_generation(model), sensitivity(model)
        others = sp.Tuple(*disease_free(model).values(), *generation.V).free_symbols
        free = [x for x, k in indices.items() if abs(k) > 0.1 and x not in question.fixed]
        for name in sorted(free, key=lambda x: (x in others, abs(indices[x] - 1)))[:3]:
            value = float(model.values[name]) * (2 / generation.value) ** (1 / indices[name])
            raised = model.with_values({name: as_decimal(value, 5)})
            with suppress(NotApplicable):
                if equilibria(raised).endemic:
                    return replace(question, model=raised, guessed=question.guessed | {name})
    return None


def _refuse_counts(question: Question) -> None:
    """Give up on a printed number of people if the model is analysed in proportions."""
    claim, model = question.claim, question.model
    used = set() if claim.formula is None else model.written_out(claim.formula).free_symbols
    has_size = used & (model.parameters.keys() - model.rhs.free_symbols)
    is_count = has_size or (claim.number and abs(claim.number.value) > 1)
    if state_space(model).in_proportions and is_count:
        raise Undecided(IN_COUNTS)
