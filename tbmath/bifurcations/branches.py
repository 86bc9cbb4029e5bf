"""Equilibria as one parameter varies: branches with their stability, folds and Hopf points."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import sympy as sp

from ..algebra.evaluation import Array
from ..errors import NotApplicable
from ..model import Model, Name, find
from ..reproduction.next_generation import next_generation
from ..reproduction.threshold import threshold
from .survey import Survey

Interval = tuple[sp.Rational | float, sp.Rational | float]


@dataclass(frozen=True, eq=False)
class Segment:
    """A stretch of a branch with one stability."""

    kind: str
    stable: bool | None
    parameter: Array
    states: dict[sp.Symbol, Array]


@dataclass(frozen=True, eq=False)
class Landmark:
    """A fold, a Hopf point or a branch point."""

    value: float
    state: dict[sp.Symbol, float]


@dataclass(frozen=True, eq=False, repr=False)
class Branches:
    """A bifurcation diagram. If `exact`, there is no other fold, even outside the range."""

    model: Model
    parameter: sp.Symbol
    compartment: sp.Symbol  # the one to draw
    segments: tuple[Segment, ...]
    folds: tuple[Landmark, ...]
    hopfs: tuple[Landmark, ...]
    exact: bool
    branch_points: tuple[Landmark, ...] = ()  # where a disease or a strain can first invade


def branches(model: Model, parameter: Name, low: float, high: float) -> Branches:
    """Follow the non-negative equilibria as one parameter varies.

    Parameters
    ----------
    model : Model
    parameter : str or Symbol
    low, high : float
        The range of the parameter.

    Returns
    -------
    Branches
        It has `segments` of one stability, `folds`, `hopfs` and `branch_points`.
        `plot_branches` draws it.

    Examples
    --------
    >>> found = tb.branches(tb.load("treatment").model, "alpha", 0.1, 1)
    >>> round(found.branch_points[0].value, 4), found.folds
    (0.6345, ())
    """
    return diagram_of(Survey(model, parameter, low, high))


def diagram_of(survey: Survey) -> Branches:
    """Collect the segments and the special points that a survey has found."""
    drawn = survey.model.infected[-1]
    with suppress(NotApplicable):
        drawn = next_generation(survey.general, strict=False).transmitter
    segments = tuple(_segments(survey))
    folds, hopfs, forks = (_marked(survey, kind) for kind in ("fold", "hopf", "branch point"))
    exact = survey.proved is not None and len(folds) == len(survey.proved)
    return Branches(survey.model, survey.parameter, drawn, segments, folds, hopfs, exact, forks)


def _segments(survey: Survey) -> Iterator[Segment]:
    for stable, samples in (x for each in survey.branches for x in each.segments(survey.span)):
        points = np.array([each.point for each in samples])
        points = points if points[0, -1] < points[-1, -1] else points[::-1]
        sizes = dict(zip(survey.names, np.array(list(map(survey.sizes, points))).T, strict=False))
        is_endemic = any(sizes[x].any() for x in survey.model.infected if x in sizes)
        yield Segment("endemic" if is_endemic else "disease-free", stable, points[:, -1], sizes)


def _marked(survey: Survey, kind: str) -> tuple[Landmark, ...]:
    """List the distinct points of one kind, in the order of the parameter."""
    points = [x.point for each in survey.branches for x in each.changes if each.changes[x] == kind]
    distinct: list[Array] = []
    for point in (survey.proved or []) + points if kind == "fold" else points:
        if not any(np.allclose(point, other, rtol=1e-5, atol=0) for other in distinct):
            distinct.append(point)
    return tuple(
        Landmark(float(x[-1]), dict(zip(survey.names, survey.sizes(x).tolist(), strict=False)))
        for x in sorted(distinct, key=lambda point: point[-1])
    )


@dataclass(frozen=True, eq=False)
class Landmarks:
    """The folds and Hopf points that were found from `low` to `high`."""

    folds: tuple[Landmark, ...]
    hopfs: tuple[Landmark, ...]
    low: float
    high: float
    exact: bool  # the folds are proved to be all, also outside the span
    sure: bool  # every equilibrium at both ends of `near` is proved, and its branch was followed
    notes: tuple[str, ...]
    survey: Survey


@lru_cache(maxsize=64)
def landmarks(model: Model, parameter: Name, near: Interval | None = None) -> Landmarks:
    """Search the usual span, widened to take in the interval `near`."""
    low, high = usual_span(model, parameter)
    if near:
        first, last = map(float, near)
        low, high = min(low, first / 2, 2 * first), max(high, last / 2, 2 * last)
    survey = Survey(model, parameter, low, high)
    proved = [survey.add_equilibria_at(value) for value in near or ()]
    found, notes = diagram_of(survey), []
    if not found.exact:
        notes.append("Folds and Hopf points were sought numerically, and may be incomplete.")
    if not survey.is_complete:
        notes.append("A branch of equilibria could not be followed to its end.")
    if survey.space.in_proportions:
        notes.append(f"As {parameter} varies, the branches are those of the proportions.")
    sure = bool(proved) and all(proved) and survey.is_complete
    return Landmarks(found.folds, found.hopfs, low, high, found.exact, sure, tuple(notes), survey)


def usual_span(model: Model, parameter: Name) -> tuple[float, float]:
    """Return the parameter's range, or 0 to twice the larger of its value and its threshold."""
    symbol = find(parameter, model.parameters, "parameter")
    if bounds := model.parameters[symbol].range:
        return bounds
    value = float(model.values.get(symbol, 0))
    widest = abs(value)
    with suppress(NotApplicable):
        widest = max(widest, threshold(model, symbol).value)
    return min(0.0, 2 * value), 2 * widest or 1.0
