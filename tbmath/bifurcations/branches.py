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
from .survey import Landmark, Survey

Interval = tuple[sp.Rational | float, sp.Rational | float]


@dataclass(frozen=True, eq=False)
class Segment:
    """A stretch of a branch with one stability."""

    kind: str
    stable: bool | None
    parameter: Array
    states: dict[sp.Symbol, Array]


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
    found = tuple(_segments(survey)), survey.folds, survey.hopfs, survey.exact
    return Branches(survey.model, survey.parameter, drawn, *found, survey.marked("branch point"))


def _segments(survey: Survey) -> Iterator[Segment]:
    for stable, samples in (x for each in survey.branches for x in each.segments(survey.span)):
        points = np.array([each.point for each in samples])
        points = points if points[0, -1] < points[-1, -1] else points[::-1]
        sizes = dict(zip(survey.names, np.array(list(map(survey.sizes, points))).T, strict=False))
        is_endemic = any(sizes[x].any() for x in survey.model.infected if x in sizes)
        yield Segment("endemic" if is_endemic else "disease-free", stable, points[:, -1], sizes)


@lru_cache(maxsize=64)
def landmarks(model: Model, parameter: Name, near: Interval | None = None) -> Survey:
    """Seek folds and Hopf points in the usual span, widened to take in the interval `near`."""
    low, high = usual_span(model, parameter)
    if near:
        first, last = map(float, near)
        low, high = min(low, first / 2, 2 * first), max(high, last / 2, 2 * last)
    return Survey(model, parameter, low, high, near=near or ())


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
