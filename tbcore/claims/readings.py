"""A claim is false only if it fails under every reasonable reading of its model."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

import sympy as sp

from ..analysis.readings import other_readings
from ..analysis.reproduction import next_generation
from ..analysis.state_space import state_space
from ..errors import NotApplicable, TbcoreError, Undecided
from .matching import Match, best, is_in_numbers
from .quantities import Quantity
from .question import Answer, Question

IN_DOUBT = "It depends on a total that the file gives in two ways, so it is not refuted."


def kindest(question: Question, quantity: Quantity) -> tuple[Question, Match]:
    """The reading that is kindest to the claim, and the answer there that fits it best."""
    question, match = matched(question, quantity)
    if quantity.is_of_a_run:
        return question, match
    try:
        space = state_space(question.model)
    except TbcoreError:  # a Jacobian needs no more than the equations
        return question, match
    remarks = [*space.warnings, *(space.notes[-1:] if space.in_proportions else ())]
    others = []
    for reading in other_readings(question.model) if match.agrees is not True else ():
        if reading.only_R0 and not quantity.is_of_R0:
            continue
        with suppress(TbcoreError):
            others.append(other := matched(replace(question, model=reading.model), quantity))
            if other[1].agrees or (other[1].fits and not match.fits):
                fits = replace(other[1], agrees=None) if reading.is_far_fetched else other[1]
                return other[0], _noted(fits, f"It holds with {reading.description}.", *remarks)
    if match.agrees is False and space.total_in_doubt:
        outcome = _outcome(question, match)
        if not others or any(_outcome(*other) != outcome for other in others):
            return question, _noted(replace(match, agrees=None), *remarks, IN_DOUBT)
    return question, _noted(match, *remarks)


def matched(question: Question, quantity: Quantity) -> tuple[Question, Match]:
    """To claim a thing that the model does not have is to disagree."""
    claim, answers = question.claim, quantity.answers
    if claim.formula is not None and not is_in_numbers(claim) and not quantity.is_of_a_run:
        question = question.in_symbols()
    try:
        if quantity.formulas and claim.formula is not None and not is_in_numbers(claim):
            if formulas := list(quantity.formulas(question)):
                return question, best(question, formulas)
            if question.guessed:
                raise Undecided("no closed form was found, and the table lacks values to test it")
        return question, best(question, answers(question))
    except NotApplicable as reason:
        is_sure = not (isinstance(reason, Undecided) or question.guessed)
        return question, Match(Answer(None), False if is_sure else None, reason.sentence)


def _outcome(question: Question, match: Match) -> Any:
    """What must be the same under both totals if the claim does not depend on them."""
    value, place = match.answer.value, match.answer.place
    if isinstance(value, sp.Basic) and value.free_symbols:
        return (place or question.at_rest).read(value), place and place.point
    if value is None or isinstance(value, str) or question.name == "endemic":
        with suppress(NotApplicable):
            return value, round(next_generation(question.model).value, 9)
    return value if isinstance(value, sp.Basic | str | None) else f"{value:.9g}"


def _noted(match: Match, *sentences: str) -> Match:
    return replace(match, note=" ".join(filter(None, [match.note, *sentences])))
