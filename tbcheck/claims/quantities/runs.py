"""What papers read off a simulation."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache, partial

import sympy as sp

from tbmath.equilibria.points import equilibria
from tbmath.errors import TbcoreError
from tbmath.model import Model, starred, time_symbol
from tbmath.population.totals import population_size
from tbmath.simulation import features
from tbmath.tolerances import HALF_PRECISION

from ..question import NEGLIGIBLE, Answer, Question
from .points import negligible

NEARBY = 5  # times the time of the peak


def value(question: Question) -> Iterator[Answer]:
    """Yield the value at the claim's time `at`."""
    time = float(question.claim.at or 0)
    yield _answer(question, partial(features.value_at, expression=question.subject, t=time))


def peak_size(question: Question) -> Iterator[Answer]:
    """Yield the largest value of the run."""
    read = partial(features.peak_value, expression=question.subject)
    yield _peak(question, read, HALF_PRECISION, lambda x: _nearby_peak(question, x)[1])


def peak_time(question: Question) -> Iterator[Answer]:
    """Yield the time at which the largest value is reached."""
    read = partial(_time_of_peak, subject=question.subject)
    yield _peak(question, read, 10 * HALF_PRECISION, lambda x: _nearby_peak(question, x)[0])


def _peak(
    question: Question, read: Callable[..., float], noise: float, follow: Callable[[Model], float]
) -> Answer:
    """Read the peak. If the run cannot be followed to its limit, take a wave that has passed."""
    if until := question.claim.until:
        return _answer(question, partial(read, until=float(until)), noise)
    try:
        return replace(_answer(question, partial(read, until=None), noise), follow=follow)
    except features.Unsettled as reason:
        end = reason.reached
        if not end or NEARBY * features.peak(question.model, question.subject, end)[0] > end:
            raise
    return replace(
        _answer(question, partial(read, until=end), noise),
        note=f"The run cannot be followed far beyond t = {end:.3g}; `until` says where it ends.",
        assumes=(f"the peak is the highest up to t = {end:.3g}",),
        is_unsure=True,
        is_far_fetched=bool(question.claim.relation),
    )


def _nearby_peak(question: Question, model: Model) -> tuple[float, float]:
    """Find the peak at nearby values by a short run, if it comes at much the same time."""
    end = NEARBY * _time_of_peak(question.model, question.subject)
    if end and (found := features.peak(model, question.subject, end))[0] < end:
        return found
    return features.peak(model, question.subject)


@lru_cache(maxsize=16)
def _time_of_peak(model: Model, subject: sp.Expr, until: float | None = None) -> float:
    return features.peak(model, subject, until)[0]


def final(question: Question) -> Iterator[Answer]:
    """Yield the limit of the run. At nearby values, one run of the same length stands for it."""
    found = _answer(question, partial(features.limit, expression=question.subject))
    end = features.settling_time(question.model, question.subject)
    follow = partial(features.value_at, expression=question.subject, t=end)
    small = negligible(question, population_size(question.model))
    yield replace(found, follow=follow, negligible=small)


def final_formulas(question: Question) -> Iterator[Answer]:
    """Yield the coordinate in symbols, at the stable equilibrium where the run ends."""
    model = question.model
    formula, limit = model.written_out(question.subject), features.limit(model, question.subject)
    with suppress(TbcoreError):
        for point in (each for each in equilibria(model) if each.stable and not each.trivial):
            size = model.evaluate(formula).xreplace(point.state)
            if sp.sympify(size).is_number and math.isclose(
                size, limit, rel_tol=10 * HALF_PRECISION
            ):
                place = question.place(point=point.state) if point.kind == "endemic" else None
                yield Answer(formula, place)


def _answer(
    question: Question, read: Callable[[Model], float], noise: float = HALF_PRECISION
) -> Answer:
    """Read a run. In a printed formula, S is the start, S^* the limit, and t the claim's time."""
    model, claim = question.model, question.claim
    found, place = float(read(model)), None
    if claim.formula is not None:
        ends = [x for x in model.states if claim.formula.has(starred(x))]
        meanings = {starred(x): sp.Float(features.limit(model, x)) for x in ends}
        time = {} if claim.at is None else {time_symbol(model): claim.at}
        place = question.place({**model.initial, **meanings, **time})
    small = NEGLIGIBLE * population_size(model)
    return Answer(found, place, error=noise * abs(found), follow=read, negligible=small)
