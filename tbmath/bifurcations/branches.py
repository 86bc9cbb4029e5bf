"""Equilibria as one parameter varies: branches with their stability, folds and Hopf points."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import sympy as sp

from ..algebra.evaluation import Array, array_function
from ..equilibria.points import equilibria
from ..errors import InputError, NotApplicable, TbcoreError
from ..model import Model, Name, find
from ..population.state_space import at_general_value, is_same_space, moved_to, state_space
from ..population.totals import population_size
from ..reproduction.next_generation import next_generation
from ..tolerances import CANCELLATION, CONVERGED
from .continuation import Span
from .exact_folds import exact_folds
from .family import Face, ParameterFamily
from .survey import Branch, Survey, segments_of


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
    return BifurcationDiagram(model, parameter, low, high).branches()


class BifurcationDiagram:
    """A model's branches in a span of one parameter, to which more can be added."""

    def __init__(
        self, model: Model, parameter: Name, low: float, high: float, wider: Survey | None = None
    ) -> None:
        self.model, self.parameter = model, find(parameter, model.parameters, "parameter")
        if not (low < high and math.isfinite(high - low)):
            raise InputError(
                f"the range of {self.parameter} must run upwards, not from {low} to {high}"
            )
        tabled = float(model.values.get(self.parameter, 0))
        span = _span(float(low), float(high), tabled)
        self.general = at_general_value(model, self.parameter, span.low, span.high)
        self.space = space = state_space(self.general)
        self.general.require_values(space.rhs.free_symbols)
        self._held = {x: value for x, value in model.values.items() if x != self.parameter}
        self._variables = (*space.states, self.parameter)
        self._names = [x for x in model.states if x in (*space.states, *space.implied)]
        sizes = sp.Matrix([*(space.implied.get(x, x) for x in self._names), *space.remainders])
        self._all_sizes = array_function(sizes.xreplace(self._held), self._variables)

        typical = float(self.general.values[self.parameter])
        rates = space.rhs.xreplace(self._held)
        family = ParameterFamily(rates, space.states, self.parameter, _size(self.general), typical)
        self.survey = Survey(family, span, self._is_population)
        infected = {k for k, x in enumerate(space.states) if x in model.infected}
        faces = [face for face in family.faces if infected.intersection(face)]
        self._add_disease_free()
        if wider:  # its branches are all that a search of this part of its span would find
            for each in (x for branch in wider.branches if branch.curve for x in branch.samples):
                self.survey.enter(each.point)
        else:
            self.survey.search(faces, tabled)
        self._proved = self._exact_folds(faces)
        for point in self._proved or ():
            self.survey.enter(point)
        # A branch that meets no other and has no fold here crosses the span, so any value has it.
        seed = model if span.low < tabled < span.high else self.general
        self.add_equilibria_at(seed.values.get(self.parameter, typical), stop_there=False)

    def add_equilibria_at(self, value: sp.Rational | float, *, stop_there: bool = True) -> bool:
        """Follow the endemic points at one value, and tell whether they are proved to be all."""
        if not self.survey.span.low <= value <= self.survey.span.high:
            return False
        try:
            model = moved_to(self.model, self.parameter, value)
            if not is_same_space(state_space(model), self.space):
                return False
            found = equilibria(model)
        except TbcoreError:
            return False
        points = ([*(each[x] for x in self.space.states), float(value)] for each in found.endemic)
        entered = [self.survey.enter(np.array(point), stop_there=stop_there) for point in points]
        return found.exact and not found.notes and all(entered)

    def branches(self) -> Branches:
        """Collect the segments and special points that have been found."""
        segments = [each for branch in self.survey.branches for each in self._segments(branch)]
        folds = self._landmarks([*(self._proved or ()), *self._points("fold")])
        return Branches(
            self.model,
            self.parameter,
            _compartment_to_plot(self.general),
            tuple(segments),
            folds,
            self._landmarks(self._points("hopf")),
            self._proved is not None and len(folds) == len(self._proved),
            self._landmarks(self._points("branch point")),
        )

    def _sizes(self, point: Array) -> Array:
        """Compute each compartment and then each remainder, with negative rounding set to 0."""
        sizes = self._all_sizes(point).ravel()
        return np.where((sizes < 0) & (sizes > -CANCELLATION * np.abs(sizes).max()), 0, sizes)

    def _is_population(self, point: Array) -> bool:
        sizes = self._sizes(point)
        return bool(np.isfinite(sizes).all() and sizes.min() >= 0)

    def _add_disease_free(self) -> None:
        if isinstance(self.space.resting, TbcoreError):
            return
        column = sp.Matrix([self.space.rest[x] for x in self.space.states])
        formula = array_function(column.xreplace(self._held), [self.parameter])
        family = self.survey.family

        def is_at_rest(value: float) -> bool:
            point = np.append(formula([value]), value)
            rates, slopes = family.linearised(point)
            turnover = np.abs(np.nan_to_num(slopes[:, :-1])) @ np.abs(point[:-1])
            return not np.any(np.abs(rates) > CONVERGED * turnover)

        span = self.survey.span
        if all(map(is_at_rest, np.linspace(span.low, span.high, 5)[1:-1])):
            self.survey.add_formula(lambda value: formula([value]).ravel())
        elif is_at_rest(family.typical):  # it has no closed form, and was solved at this value
            self.survey.enter(np.append(formula([family.typical]), family.typical))

    def _exact_folds(self, faces: list[Face]) -> list[Array] | None:
        occupied = [tuple(self.space.states[k] for k in face) for face in faces]
        if (found := exact_folds(self.general, self.parameter, occupied)) is None:
            return None
        points = (np.array([float(turn[x]) for x in self._variables]) for turn in found)
        return list(filter(self._is_population, points))

    def _points(self, kind: str) -> list[Array]:
        found = (each for branch in self.survey.branches for each in branch.crossings)
        return [each.before.point for each in found if each.kind == kind]

    def _landmarks(self, points: Sequence[Array]) -> tuple[Landmark, ...]:
        distinct: list[Array] = []
        for point in points:
            if not any(np.allclose(point, other, rtol=1e-5, atol=0) for other in distinct):
                distinct.append(point)
        return tuple(
            Landmark(float(x[-1]), dict(zip(self._names, self._sizes(x).tolist(), strict=False)))
            for x in sorted(distinct, key=lambda point: point[-1])
        )

    def _segments(self, branch: Branch) -> Iterator[Segment]:
        for stable, samples in segments_of(branch, self.survey.span):
            points = np.array([each.point for each in samples])
            points = points if points[0, -1] < points[-1, -1] else points[::-1]
            sizes = dict(zip(self._names, np.array(list(map(self._sizes, points))).T, strict=False))
            is_endemic = any(sizes[x].any() for x in self.model.infected if x in sizes)
            yield Segment("endemic" if is_endemic else "disease-free", stable, points[:, -1], sizes)


def _span(low: float, high: float, tabled: float) -> Span:
    """Resolve a range down to a millionth of its size, or further if an end or the table needs."""
    scales = [1e-6 * max(abs(low), abs(high)), abs(low), abs(high), 1e-3 * abs(tabled)]
    return Span(low, high, min(filter(None, scales)))


def _size(model: Model) -> float:
    """Estimate the population's size."""
    with suppress(TbcoreError):
        if size := sum(abs(model.evaluate(each)) for each in state_space(model).rest.values()):
            return float(size)
    return 1.0 if state_space(model).remainders else population_size(model)


def _compartment_to_plot(model: Model) -> sp.Symbol:
    with suppress(NotApplicable):
        return next_generation(model, strict=False).transmitter
    return model.infected[-1]
