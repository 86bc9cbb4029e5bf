"""What papers read off a simulation."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp

from tbmath.equilibria.points import equilibria
from tbmath.errors import TbcoreError, Undecided
from tbmath.model import Model, starred, time_symbol
from tbmath.population.state_space import state_space
from tbmath.population.totals import population_size
from tbmath.simulation import features
from tbmath.tolerances import HALF_PRECISION

from ..question import NEGLIGIBLE, Answer, Question
from .points import negligible

NEARBY = 5  # times the time of the peak


def value(question: Question) -> Iterator[Answer]:
    """Yield the value at the claim's time `at`."""
    time = float(question.claim.at or 0)
    _require_totals_kept(question.model, time)
    yield _answer(question, partial(features.value_at, expression=question.subject, t=time))


def peak(question: Question) -> Iterator[Answer]:
    """Yield the peak's size or time. If the run has no known limit, take a wave that has passed."""
    claim, subject, is_time = question.claim, question.subject, question.claim.kind == "peak_time"

    def up_to(until: float | None) -> Answer:
        _require_totals_kept(question.model, features.highest(question.model, subject, until)[0])
        read = partial(_time_of_peak if is_time else features.peak_value, expression=subject)
        noise = 10 * HALF_PRECISION if is_time else HALF_PRECISION
        return _answer(question, partial(read, until=until), noise)

    def follow(model: Model) -> float:
        """Find the peak at nearby values by a short run, if it comes at much the same time."""
        end = NEARBY * _time_of_peak(question.model, expression=subject, until=None)
        if not end or (found := features.peak(model, subject, end))[0] >= end:
            found = features.peak(model, subject)
        return found[0 if is_time else 1]

    if claim.until:
        yield up_to(float(claim.until))
        return
    try:
        yield replace(up_to(None), follow=follow)
    except features.Unsettled as reason:
        end = reason.reached
        if not end or NEARBY * features.peak(question.model, subject, end)[0] > end:
            raise
        yield up_to(end).noted(
            f"The run cannot be followed far beyond t = {end:.3g}; `until` says where it ends.",
            assumes=(f"the peak is the highest up to t = {end:.3g}",),
            is_unsure=True,
            is_far_fetched=bool(claim.relation),
        )


def _time_of_peak(model: Model, expression: sp.Expr, until: float | None) -> float:
    return features.peak(model, expression, until)[0]


def final(question: Question) -> list[Answer]:
    """List the limit of the run or, for a formula, the stable equilibria at which it ends."""
    model, subject = question.model, question.subject
    formula, limit, found = model.written_out(subject), features.limit(model, subject), []
    _require_totals_kept(model, end := features.settling_time(model, subject))
    with suppress(TbcoreError):
        points = equilibria(model) if question.claim.is_symbolic else ()
        for point in (each for each in points if each.stable and not each.trivial):
            size = sp.sympify(model.evaluate(formula).xreplace(point.state))
            if size.is_number and math.isclose(size, limit, rel_tol=10 * HALF_PRECISION):
                place = question.place(point=point.state) if point.kind == "endemic" else None
                found.append(Answer(formula, place))
    if found:
        return found
    follow = partial(features.value_at, expression=subject, t=end)  # long enough at nearby values
    small = negligible(question, population_size(model))
    return [replace(_answer(question, lambda _: limit), follow=follow, negligible=small)]


def _require_totals_kept(model: Model, time: float) -> None:
    """Refuse a run that has left a plane such as s + i + r = 1, which no true solution does.

    Where the plane repels, rounding errors grow until the run settles somewhere else.
    """
    gaps = []
    with suppress(TbcoreError):
        if not (space := state_space(model)).in_proportions:
            gaps = [model.evaluate(x - size) for x, size in space.implied.items()]
    for gap in (each for each in gaps if each.xreplace(model.initial) == 0):
        drift = abs(features.value_at(model, gap, time))
        if drift > 10 * HALF_PRECISION * float(sum(model.initial.values())):
            raise Undecided(
                f"solutions keep {gap} = 0, but rounding errors carry the run away from it; "
                "replace one compartment by the total less the others"
            )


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
