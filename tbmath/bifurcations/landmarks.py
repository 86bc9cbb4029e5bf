"""The folds and Hopf points in a parameter, over the values that a reader would try."""

from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from ..errors import NotApplicable
from ..model import Model, Name, find
from ..reproduction.threshold import threshold
from .branches import BifurcationDiagram, Landmark
from .survey import Survey

Interval = tuple[sp.Rational | float, sp.Rational | float]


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
    diagram = BifurcationDiagram(model, parameter, low, high)
    proved = [diagram.add_equilibria_at(value) for value in near or ()]
    found, is_complete = diagram.branches(), diagram.survey.is_complete
    notes = []
    if not found.exact:
        notes.append("Folds and Hopf points were sought numerically, and may be incomplete.")
    if not is_complete:
        notes.append("A branch of equilibria could not be followed to its end.")
    if diagram.space.in_proportions:
        notes.append(f"As {parameter} varies, the branches are those of the proportions.")
    sure = bool(proved) and all(proved) and is_complete
    return Landmarks(
        found.folds, found.hopfs, low, high, found.exact, sure, tuple(notes), diagram.survey
    )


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
