"""What happens as a parameter varies: the direction at R0 = 1, folds and Hopf points."""

from collections.abc import Iterator
from contextlib import suppress

import sympy as sp

from tbmath.bifurcations.branches import landmarks
from tbmath.bifurcations.centre_manifold import bifurcation
from tbmath.bifurcations.survey import Survey
from tbmath.errors import NotApplicable, Undecided
from tbmath.notation import as_decimal, number
from tbmath.reproduction.next_generation import next_generation
from tbmath.reproduction.threshold import threshold
from tbmath.tolerances import CONVERGED

from ..agreement import allowed
from ..question import Answer, Question


def direction(question: Question) -> Iterator[Answer]:
    """Yield "forward" or "backward", by the centre manifold."""
    model, name = question.model, question.subject
    try:
        found = bifurcation(model, name)
    except NotApplicable:
        strains = next_generation(model).strains
        if len(strains) > 1 and any(each.F.row_join(each.V).has(name) for each in strains):
            raise Undecided(f"no value of {name} brings every strain's number down to 1") from None
        raise
    yield Answer(found.direction, note=threshold(model, name).remark())


def folds(question: Question) -> Iterator[Answer]:
    """Yield each value at which two endemic points meet, and R0 there, as papers often give."""
    for answer in _landmarks(question, "folds", "fold"):
        yield answer
        note = f"This is R0 at the fold, where {question.claim.subject} = {number(answer.value)}."
        with suppress(NotApplicable):
            R0 = next_generation(question.model).at({question.subject: answer.value})
            if not question.claim.relation:
                yield Answer(R0, note=note, is_far_fetched=True, error=CONVERGED * R0)


def hopf_points(question: Question) -> Iterator[Answer]:
    """Yield each value at which a pair of eigenvalues crosses the imaginary axis."""
    return _landmarks(question, "hopfs", "Hopf point")


def _landmarks(question: Question, kind: str, word: str) -> Iterator[Answer]:
    """Search the usual span, and then around the printed value: only that can refute it."""
    model, name = question.model, question.subject

    def answers(found: Survey, note: str = "", is_unsure: bool = False) -> Iterator[Answer]:
        for value in (each.value for each in getattr(found, kind)):
            yield Answer(value, note=note, is_unsure=is_unsure, error=CONVERGED * abs(value))

    found = landmarks(model, name)
    yield from answers(found)
    if found.exact and kind == "folds":
        if not found.folds:
            raise NotApplicable(f"there is no fold as {name} varies")
        return
    found = landmarks(model, name, _printed_span(question))
    is_sure = found.sure and not question.claim.relation
    yield from answers(found, "" if is_sure else " ".join(found.notes), not is_sure)
    if not getattr(found, kind):
        span = f"from {number(found.span.low, 4)} to {number(found.span.high, 4)}"
        raise Undecided(f"a numerical search {span} found no {word}")


def _printed_span(question: Question) -> tuple[sp.Rational, sp.Rational]:
    claim = question.claim
    if claim.number:
        low, high = allowed(claim.number, claim.within)
    else:
        if not (value := question.disease_free.number(claim.formula)).is_real:
            raise Undecided("at the table's values the formula is no real number")
        middle = as_decimal(value, 8)
        low, high = (middle + side * (claim.tolerance(middle) or 0) for side in (-1, 1))
    margin = max(abs(low), abs(high)) / 10**4
    return low - margin, high + margin
