"""A printed point, or a row of a table, is about one equilibrium under one reading.

Each of its entries is a claim, and taken alone each might fit another equilibrium.
"""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

from tbmath.errors import TbcoreError

from ...paper import Claim, Paper
from ..matching import Match
from ..quantities.points import places
from ..question import Question
from .convention import ask
from .readings import best_reading, match_as_written

MIXED = "But other entries beside it do not, so the whole is no one point."


def match_whole_point(question: Question) -> Match:
    """Match a claim at the one equilibrium that best fits its whole printed point or row."""
    paper, claim = question.paper, question.claim
    parts = _parts(paper, claim.whole, _point_of(claim))
    if len(parts) < 2 or claim not in parts:
        return best_reading(question)
    point = _endemic_point(paper, claim.whole) if _point_of(claim) == "endemic" else None
    match = best_reading(replace(question, point=point))
    if point:
        match = match.assuming(f"its point or row is about endemic point {point}")
    rest = match.question.model.disease_free
    if match.agrees and rest != question.model.disease_free:
        for other in (replace(ask(paper, each), point=point) for each in parts):
            moved = replace(other, model=replace(other.model, disease_free=rest))
            if _match(other).agrees and not _match(moved).agrees:
                return match.noted(MIXED, agrees=None)
    return match


def _point_of(claim: Claim) -> str:
    """Return "endemic" or "disease_free" if the claim is about such a point, or else ""."""
    if claim.is_theorem or claim.kind == "count":
        return ""
    return next((x for x in (claim.kind, claim.subject) if x in ("endemic", "disease_free")), "")


def _parts(paper: Paper, whole: str, point: str) -> list[Claim]:
    claims = paper.claims.values() if whole and point else ()
    return [each for each in claims if each.whole == whole and _point_of(each) == point]


@lru_cache(maxsize=64)
def _endemic_point(paper: Paper, whole: str) -> int | None:
    """Pick the endemic point that most values fit, or the nearest. Words only break a tie."""
    questions, count = [], 0
    for claim in _parts(paper, whole, "endemic"):
        with suppress(TbcoreError):  # the claim's own finding will report it
            questions.append(question := ask(paper, claim))
            found = places(question.in_symbols(), "endemic")
            count = max(count, sum(not each.is_far_fetched for each in found))

    def fit(point: int) -> tuple[int, float, int]:
        matches = [_match(replace(each, point=point)) for each in questions]
        values = [each for each in matches if not isinstance(each.answer.value, str)]
        numbers = [x for x in values if isinstance(x.answer.value, float) and x.distance]
        gaps = sum(x.distance / (x.distance + abs(x.answer.value)) for x in numbers)
        return sum(x.fits for x in values), -gaps, sum(x.fits for x in matches)

    return max(range(1, count + 1), key=fit) if count > 1 else None


def _match(question: Question) -> Match:
    with suppress(TbcoreError):
        return match_as_written(question)
    return Match(question)
