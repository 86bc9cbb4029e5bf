"""A threshold printed as a condition on its parameter, as in "the disease dies out if v > 0.093".

It is right if it ends at the threshold and R0 is below 1 where it holds. It is wrong if R0 is on
both sides of 1 there, whatever the paper concludes from it.
"""

from contextlib import suppress
from dataclasses import replace

from tbmath.errors import TbcoreError
from tbmath.notation import number
from tbmath.reproduction.next_generation import next_generation
from tbmath.reproduction.threshold import threshold

from ..agreement import unit_of_last_digit
from ..matching import RELATIONS, Match, printed_value
from ..quantities.reproduction import with_parameter
from ..question import Question

NEAR = 1e-6  # relative


def as_condition(question: Question, match: Match) -> Match:
    """Judge a condition such as v > 0.093, given the match of its end with the threshold."""
    if match.agrees is not None and match.answer.value is not None:
        with suppress(TbcoreError):
            return _judged(question, match)
        return replace(match, agrees=None).noted("To check its end, print that value alone.")
    return match


def _judged(question: Question, match: Match) -> Match:
    claim, name = question.claim, question.subject
    found = threshold(with_parameter(question, name), name)
    end, holds = printed_value(question, match.answer), RELATIONS[claim.relation]
    nearest = min(found.crossings, key=lambda x: abs(x - end))
    step = unit_of_last_digit(claim.number) if claim.number else 0
    is_rounded_to_be_safe = holds(end, nearest) and abs(end - nearest) < step
    is_at_threshold = bool(match.agrees or is_rounded_to_be_safe)
    inside = [
        x for x in found.crossings if holds(x, end) and not (is_at_threshold and x == nearest)
    ]
    condition = f"{name} {claim.relation} {number(end, 4)}"
    if inside := [x for x in inside if not found.remark(x)]:
        note = f"Where {condition}, R0 is on both sides of 1: it crosses at {number(inside[0], 4)}."
        return replace(match, agrees=False).noted(note)
    if is_at_threshold and abs(end) < 10 * step and holds(nearest, end) and nearest != end:
        note = f"One digit is too few: R0 crosses 1 at {number(nearest, 4)}, where {condition}."
        return replace(match, agrees=None).noted(note)
    edge = float(nearest if is_at_threshold else end)
    within = edge + (NEAR if ">" in claim.relation else -NEAR) * (abs(edge) or 1)
    is_below = next_generation(found.model).at({name: within}) < 1
    if is_at_threshold and is_below:
        return replace(match, agrees=True).assuming("the condition is the one for R0 < 1")
    side = f"Where {condition}, R0 is {'below' if is_below else 'above'} 1"
    doubt = (
        "so it is a condition for an outbreak" if is_at_threshold else "but it is not the threshold"
    )
    advice = "To check the threshold, print its value alone."
    return replace(match, agrees=None).noted(f"{side}, {doubt}.", advice)
