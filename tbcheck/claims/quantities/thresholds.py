"""The value of a parameter at which R0 = 1, printed alone or as the end of a condition."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import mpmath
import sympy as sp

from tbmath.errors import NotApplicable, TbcoreError, Undecided
from tbmath.model import Model
from tbmath.notation import number
from tbmath.reproduction.next_generation import Strain, next_generation
from tbmath.reproduction.threshold import threshold, threshold_formulas
from tbmath.tolerances import CANCELLATION, LINEAR_SOLVE

from ..agreement import unit_of_last_digit
from ..finding import Finding
from ..matching import RELATIONS, Match
from ..question import Answer, Question
from .reproduction import largest_number, strain_name, with_parameter, with_side

NEAR = 1e-6  # relative


def thresholds(question: Question) -> Iterator[Answer]:
    """Yield each threshold at the table or, for a formula that it cannot pick, each solution."""
    name = question.subject
    model = with_parameter(question, name)
    strains = next_generation(model).strains
    formulas = (x for each in strains for x in threshold_formulas(model, name, each))
    solutions = (Answer(each, is_far_fetched=len(strains) > 1) for each in formulas)
    at_table = map(question.valued, _at_table(question, model))
    try:
        yield from solutions if question.guessed else at_table
    except NotApplicable:
        if not (question.claim.is_symbolic and (found := list(solutions))):
            raise
        yield from found


def assess(match: Match, found: Finding) -> Finding:
    """Note whether the table's value lies between the printed and the true threshold."""
    return with_side(match, found, match.question.subject, "R₀")


def as_condition(match: Match) -> Match:
    """Judge a condition such as v > 0.093, given the match of its end with the threshold.

    It is right if it ends at the threshold and R0 is below 1 where it holds. It is wrong if R0 is
    on both sides of 1 there, whatever the paper concludes from it.
    """
    if match.agrees is None or match.answer.value is None:
        return match
    with suppress(TbcoreError):
        return _judged_condition(match)
    return match.noted("To check its end, print that value alone.", agrees=None)


def _judged_condition(match: Match) -> Match:
    claim, name = match.question.claim, match.question.subject
    found = threshold(with_parameter(match.question, name), name)
    end, holds = match.printed_value, RELATIONS[claim.relation]
    nearest = min(found.crossings, key=lambda x: abs(x - end))
    step = unit_of_last_digit(claim.number) if claim.number else 0
    is_rounded_to_be_safe = holds(end, nearest) and abs(end - nearest) < step
    is_at_threshold = bool(match.agrees or is_rounded_to_be_safe)
    others = [x for x in found.crossings if not (is_at_threshold and x == nearest)]
    condition = f"{name} {claim.relation} {number(end, 4)}"
    if inside := [x for x in others if holds(x, end) and not found.remark(x)]:
        note = f"Where {condition}, R0 is on both sides of 1: it crosses at {number(inside[0], 4)}."
        return match.noted(note, agrees=False)
    if is_at_threshold and abs(end) < 10 * step and holds(nearest, end) and nearest != end:
        note = f"One digit is too few: R0 crosses 1 at {number(nearest, 4)}, where {condition}."
        return match.noted(note, agrees=None)
    edge = float(nearest if is_at_threshold else end)
    within = edge + (NEAR if ">" in claim.relation else -NEAR) * (abs(edge) or 1)
    is_below = next_generation(found.model).at({name: within}) < 1
    if is_at_threshold and is_below:
        return replace(match, agrees=True).assuming("the condition is the one for R0 < 1")
    why = "so it is a condition for an outbreak" if is_at_threshold else "but it is no threshold"
    note = f"Where {condition}, R0 is {'below' if is_below else 'above'} 1, {why}."
    return match.noted(note, "To check the threshold, print its value alone.", agrees=None)


def _at_table(question: Question, model: Model) -> Iterator[Answer]:
    """Yield each value that gives R0 = 1, and then those that make one strain's number 1."""
    strains, name = next_generation(model).strains, question.subject
    absence, seen = None, []
    for strain in (None, *(strains if len(strains) > 1 else ())):
        try:
            found = threshold(model, name, strain and strain.cycle[0])
        except NotApplicable as reason:
            absence = absence or reason
            continue
        for crossing in (x for x in found.crossings if x not in seen):
            seen.append(crossing)
            value, alone = float(crossing), replace(found, crossings=(crossing,))
            follow = partial(_followed, (strain,) if strain else strains, name, value)
            answer = Answer(
                value,
                note=found.remark(crossing),
                error=10 * LINEAR_SOLVE * value,
                follow=follow if model is question.model else None,
                formula=partial(getattr, alone, "formula"),
            )
            if strain:
                largest = next_generation(model).at({name: crossing})
                note = (
                    f"At {name} = {number(value, 4)} the number of {strain_name(strain)} is 1, "
                    f"but another strain still has R = {number(largest, 4)}."
                )
                answer = answer.noted(note, is_far_fetched=True)
            yield answer
    if absence and not seen:
        yield _negative(question, model, absence)


def _negative(question: Question, model: Model, absence: NotApplicable) -> Answer:
    """Find a negative threshold, as a paper may print the coverage 1 - 1/R0 when R0 < 1."""
    may_be_meant = question.claim.number is None or question.claim.number.value < 0
    if may_be_meant and len(next_generation(model).strains) == 1:
        for formula in threshold_formulas(model, question.subject):
            if (value := question.disease_free.number(formula)).is_negative:
                note = f"It is negative at the table's values: {absence}."
                error, closed = -10 * LINEAR_SOLVE * float(value), partial(sp.sympify, formula)
                return Answer(float(value), note=note, error=error, formula=closed)
    raise absence


def _followed(strains: Sequence[Strain], name: sp.Symbol, start: float, model: Model) -> float:
    """Follow the threshold to the values of `model`, by the secant method from `start`."""

    def excess(value: float) -> float:
        return largest_number(strains, 1, model.with_values({name: value})) - 1

    starts = start * 1.001 or 1e-9, start
    with suppress(ValueError):  # raised unless the square of the excess ends below `tol`
        return mpmath.fp.findroot(excess, starts, solver="secant", tol=CANCELLATION**2)
    raise Undecided(f"the threshold of {name} could not be followed")
