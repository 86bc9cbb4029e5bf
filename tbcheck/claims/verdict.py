"""From the answer that fits a claim best to its finding, with an error explained and assessed."""

from dataclasses import replace
from functools import partial

import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.errors import TbcoreError
from tbmath.model import Model
from tbmath.notation import number

from .agreement import allowed
from .explanation import explain_formula, explain_number
from .finding import Finding, with_note
from .matching import Match, printed_value
from .meanings.readings import match_as_written
from .quantities import QUANTITIES
from .question import Question
from .rounding import range_under_rounding
from .typesetting.sides import with_sides

STEPS = 4_000_000  # for a slip; a run with one rate ten times smaller can take very long


def verdict(question: Question, match: Match) -> Finding:
    """Make the finding from the best match. For an error, add its likely cause and its effect."""
    claim, answer = question.claim, match.answer
    found = with_note(with_note(with_sides(question, match), match.note), answer.note)
    # What is false under every answer rests on none of their guesses.
    found = replace(found, assumes=match.assumes + answer.assumes * (match.agrees is not False))
    if match.agrees is not None and (isinstance(answer.value, str) or claim.relation):
        return replace(found, flips_conclusion=not match.agrees)
    if match.agrees is not False:
        return found
    if not claim.entries:
        found = _explained(question, match, found)
    quantity = QUANTITIES[claim.kind]
    if quantity.is_conclusion:
        return replace(found, flips_conclusion=True)
    return quantity.assess(question, answer, found) if quantity.assess else found


def _explained(question: Question, match: Match, found: Finding) -> Finding:
    """Add to a finding the slip, or the rounding of the table, that could explain its error."""
    claim, answer = question.claim, match.answer
    ours = _formula(match)
    if claim.number:
        search = partial(explain_number, question.paper, claim, question.model, ours, answer.follow)
        agrees_with = partial(_agrees_with, question, ours is not None)
        slip = within_budget(partial(search, agrees_with), STEPS)
        found = replace(found, explanation=slip)
        return _under_rounding(question, match, found) if answer.follow else found
    place = answer.place or question.disease_free
    printed = place.read(claim.formula).xreplace(place.closed_form)
    if place.knows(printed) and not claim.is_numeric:
        value = printed_value(question, answer)
        said = number(value) if value.is_real else "no real number"
        found = with_note(found, f"At the table's values the printed formula gives {said}.")
    if ours is None:
        return found
    return replace(found, explanation=explain_formula(question.model, printed, place.read(ours)))


def _agrees_with(question: Question, has_formula: bool, model: Model) -> bool:
    """Whether the claim holds at changed values. Where it has no answer, trust the formula."""
    try:
        match = match_as_written(replace(question, model=model, point=None))[1]
    except TbcoreError:
        return has_formula
    return has_formula if match.answer.value is None else bool(match.agrees)


def _formula(match: Match) -> sp.Expr | None:
    answer = match.answer
    if not isinstance(answer.value, sp.Expr):
        try:
            return answer.formula() if answer.formula else None
        except TbcoreError:
            return None
    if answer.place and answer.place.point:
        state = answer.place.closed_form
        return answer.place.read(answer.value).xreplace(state) if state else None
    return answer.value


def _under_rounding(question: Question, match: Match, found: Finding) -> Finding:
    """Note whether the rounding of the table's values can reach the printed number."""
    claim, follow = question.claim, match.answer.follow
    assert claim.number and follow
    if (span := range_under_rounding(question.model, follow)) is None:
        return with_note(found, "The effect of the parameters' rounding could not be bounded.")
    low, high = allowed(claim.number, claim.within)
    explains = bool(span[0] <= high and low <= span[1])
    if explains and (found.explanation or found.cause):  # a known slip is the likelier reason
        return replace(found, rounding_explains=True)
    return with_note(
        found,
        f"Rounding in the printed parameters {'could' if explains else 'cannot'} explain it: "
        f"it allows values from {number(span[0], 4)} to {number(span[1], 4)}.",
        rounding_explains=explains,
    )
