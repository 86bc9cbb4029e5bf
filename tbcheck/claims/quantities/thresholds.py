"""The value of a parameter at which R0 = 1."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import mpmath
import sympy as sp

from tbmath.errors import NotApplicable, Undecided
from tbmath.model import Model
from tbmath.notation import number
from tbmath.reproduction.next_generation import Strain, next_generation
from tbmath.reproduction.threshold import threshold, threshold_formulas
from tbmath.tolerances import CANCELLATION, CONVERGED, LINEAR_SOLVE

from ..finding import Finding, with_note
from ..matching import printed_value
from ..question import Answer, Question
from ..rounding import moved
from .reproduction import largest_number, strain_name, with_parameter


def numbers(question: Question) -> Iterator[Answer]:
    """Yield each value that gives R0 = 1, and then those that make one strain's number 1."""
    model = with_parameter(question, question.subject)
    strains, name = next_generation(model).strains, question.subject
    absence, seen = None, []
    for strain in (None, *(strains if len(strains) > 1 else ())):
        try:
            found = threshold(model, name, strain and strain.cycle[0])
        except NotApplicable as reason:
            absence = absence or reason
            continue
        own = (strain,) if strain else strains
        for crossing in (x for x in found.crossings if x not in seen):
            seen.append(crossing)
            notes = [found.remark(crossing), _others(strain, name, crossing) if strain else ""]
            value = float(crossing)
            yield Answer(
                value,
                note=" ".join(filter(None, notes)),
                is_far_fetched=strain is not None,
                error=10 * LINEAR_SOLVE * value,
                follow=partial(_crossing, own, name, value) if model is question.model else None,
                formula=partial(_formula_for, question, model, own, value),
            )
    if absence and not seen:
        yield from _negative(question, model, absence)


def formulas(question: Question) -> Iterator[Answer]:
    """Yield the formula of each such value or, if the table has none, each solution of R0 = 1."""
    model = with_parameter(question, question.subject)
    found = []
    with suppress(NotApplicable):
        found = [replace(x, value=x.formula(), follow=None) for x in numbers(question) if x.formula]
    if found and not question.guessed:
        return iter([] if any(each.value is None for each in found) else found)
    strains = next_generation(model).strains
    every = (x for each in strains for x in threshold_formulas(model, question.subject, each))
    return (Answer(each, is_far_fetched=len(strains) > 1) for each in every)


def assess(question: Question, answer: Answer, found: Finding) -> Finding:
    """Note whether the table's value lies between the printed and the true threshold."""
    place, claim = answer.place or question.disease_free, question.claim
    sides = sp.Tuple(question.subject, answer.value, 0 if claim.number else claim.formula)
    if not place.knows(sides) or not (said := printed_value(question, answer)).is_real:
        return found
    current, computed = map(place.number, sides[:2])
    flips = bool((computed - current) * (said - current) < 0)
    effect = "moves" if flips else "does not move"
    return with_note(found, f"The difference {effect} R₀ across 1.", flips_conclusion=flips)


def _others(strain: Strain, name: sp.Symbol, value: sp.Rational) -> str:
    largest = next_generation(strain.model).at({name: value})
    return (
        f"At {name} = {number(value, 4)} the number of {strain_name(strain)} is 1, "
        f"but another strain still has R = {number(largest, 4)}."
    )


def _negative(question: Question, model: Model, absence: NotApplicable) -> Iterator[Answer]:
    """Yield a negative threshold, as a paper may print the coverage 1 - 1/R0 when R0 < 1."""
    is_printed_so = question.claim.number is None or question.claim.number.value < 0
    for formula in threshold_formulas(model, question.subject) if is_printed_so else ():
        value = question.disease_free.number(formula)
        if value.is_negative and len(next_generation(model).strains) == 1:
            note = f"It is negative at the table's values: {absence}."
            size = float(value)
            yield Answer(
                size,
                note=note,
                error=-10 * LINEAR_SOLVE * size,
                formula=partial(sp.sympify, formula),
            )
            return
    raise absence


def _formula_for(
    question: Question, model: Model, strains: tuple[Strain, ...], value: float
) -> sp.Expr | None:
    for strain in strains:
        for each in threshold_formulas(model, question.subject, strain):
            size = sp.N(each.xreplace(model.values), 30)
            if size.is_real and math.isclose(size, value, rel_tol=CONVERGED):
                return each
    return None


def _crossing(strains: tuple[Strain, ...], name: sp.Symbol, start: float, model: Model) -> float:
    """Follow the threshold to the values of `model`, by the secant method from `start`."""

    def excess(value: float) -> float:
        return largest_number(strains, 1, moved(model, {name: value})) - 1

    starts = start * 1.001 or 1e-9, start
    with suppress(ValueError):  # raised unless the square of the excess ends below `tol`
        return mpmath.fp.findroot(excess, starts, solver="secant", tol=CANCELLATION**2)
    raise Undecided(f"the threshold of {name} could not be followed")
