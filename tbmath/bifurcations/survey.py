"""Find the branches of equilibria in a span of one parameter, and follow each once.

A branch is entered at a branch point of another, at an equilibrium that is already known, or at
one that a search of each face finds. One that none of these touches is missed.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np
import sympy as sp

from ..algebra.evaluation import Array, array_function, linearisation
from ..equilibria.faces import Face, Faces
from ..equilibria.points import equilibria
from ..errors import InputError, TbcoreError
from ..model import Model, Name, find
from ..population.state_space import at_general_value, is_same_space, moved_to, state_space
from ..population.totals import population_size
from ..subexpressions import substituted
from ..tolerances import CANCELLATION, CONVERGED
from .continuation import STEPS_ACROSS, Curve, LogCoordinates, Span, follow
from .crossings import Branch, BranchSample
from .exact_folds import exact_folds

SEARCHED_VALUES, SEARCHED_FACES, MOST_BRANCHES = 17, 64, 60

Parametrisation = Callable[[float], tuple[Array, float]]  # to a point and the slope of p


@dataclass(frozen=True, eq=False)
class Landmark:
    """A fold, a Hopf point or a branch point."""

    value: float
    state: dict[sp.Symbol, float]


class Survey:
    """The `branches` from `low` to `high`. Those of a `wider` survey spare the search.

    If `exact`, the `folds` are proved to be all, also outside the span. If `sure`, every
    equilibrium at the values `near` is proved, and its branch was followed.
    """

    def __init__(
        self,
        model: Model,
        parameter: Name,
        low: float,
        high: float,
        wider: "Survey | None" = None,
        near: Sequence[sp.Rational | float] = (),
    ) -> None:
        self.model = model
        self.parameter = p = find(parameter, model.parameters, "parameter")
        if not (low < high and math.isfinite(high - low)):
            raise InputError(f"the range of {p} must run upwards, not from {low} to {high}")
        tabled = float(model.values.get(p, 0))
        self.span = span = Span(float(low), float(high), tabled)
        self.general = at_general_value(model, p, span.low, span.high)
        self.space = space = state_space(self.general)
        self.general.require_values(space.rhs.free_symbols)
        self.branches: list[Branch] = []
        self.is_complete = True  # no branch was lost on the way

        held, variables = {x: y for x, y in model.values.items() if x != p}, (*space.states, p)
        self.names = [x for x in model.states if x in (*space.states, *space.implied)]
        sizes = sp.Matrix([*(space.implied.get(x, x) for x in self.names), *space.remainders])
        self._sizes = array_function(sizes.xreplace(held), variables)
        self._table = linearisation(substituted(space.rhs, held), variables)
        self._size = _size(self.general)
        self._axes = partial(LogCoordinates, self._table, len(space.states), self._size, span)
        self._faces = Faces(substituted(space.rhs, self.general.values), space.states, self._size)

        if isinstance(space.resting, dict):
            column = sp.Matrix([space.rest[x] for x in space.states] + [p])
            self._add_disease_free(array_function(column.xreplace(held), [p]))
        proved = self._add_endemic(tabled, wider)
        followed = [self._add_equilibria_at(value, stop_there=True) for value in near]

        self.folds, self.hopfs = self.marked("fold", proved or ()), self.marked("hopf")
        self.exact = proved is not None and len(self.folds) == len(proved)
        self.sure = bool(near) and all(followed) and self.is_complete

    @property
    def notes(self) -> Iterator[str]:
        """What a reader should know of these results."""
        if not self.exact:
            yield "Folds and Hopf points were sought numerically, and may be incomplete."
        if not self.is_complete:
            yield "A branch of equilibria could not be followed to its end."
        if self.space.in_proportions:
            yield f"As {self.parameter} varies, the branches are those of the proportions."

    def marked(self, kind: str, known: Sequence[Array] = ()) -> tuple[Landmark, ...]:
        """List the distinct points of one kind of change, in the order of the parameter."""
        found = (x.point for each in self.branches for x in each.changes if each.changes[x] == kind)
        distinct: list[Array] = []
        for point in *known, *found:
            if not any(np.allclose(point, other, rtol=1e-5, atol=0) for other in distinct):
                distinct.append(point)
        return tuple(
            Landmark(float(x[-1]), dict(zip(self.names, self.sizes(x).tolist(), strict=False)))
            for x in sorted(distinct, key=lambda point: point[-1])
        )

    def _add_equilibria_at(self, value: sp.Rational | float, stop_there: bool) -> bool:
        """Follow the endemic points at one value, and tell whether they are proved to be all."""
        if value not in self.span:
            return False
        try:
            model = moved_to(self.model, self.parameter, value)
            if not is_same_space(state_space(model), self.space):
                return False
            found = equilibria(model)
        except TbcoreError:
            return False
        points = ([*(each[x] for x in self.space.states), float(value)] for each in found.endemic)
        entered = [self._enter(np.array(point), stop_there) for point in points]
        return found.exact and not found.notes and all(entered)

    def sizes(self, point: Array) -> Array:
        """Compute each of `names` and then each remainder, with negative rounding set to 0."""
        sizes = self._sizes(point).ravel()
        return np.where((sizes < 0) & (sizes > -CANCELLATION * np.abs(sizes).max()), 0, sizes)

    def _is_population(self, point: Array) -> bool:
        sizes = self.sizes(point)
        return bool(np.isfinite(sizes).all() and sizes.min() >= 0)

    def _add_disease_free(self, formula: Callable[[list[float]], Array]) -> None:
        """Add the branch whose points this formula in p gives. It may be one of a continuum."""

        def is_at_rest(value: float) -> bool:
            table = self._table(point := formula([value]).ravel())
            turnover = np.abs(np.nan_to_num(table[:, :-2])) @ np.abs(point[:-1])
            return not np.any(np.abs(table[:, -1]) > CONVERGED * turnover)

        if all(map(is_at_rest, np.linspace(self.span.low, self.span.high, 5)[1:-1])):
            self._add(lambda value: (formula([value]).ravel(), 1.0), self.span.grid(STEPS_ACROSS))
        elif is_at_rest(value := float(self.general.values[self.parameter])):
            self._enter(formula([value]).ravel())  # it has no closed form, and was solved there

    def _add_endemic(self, tabled: float, wider: "Survey | None") -> list[Array] | None:
        """Add the branches with infection, and return their folds if these are proved to be all."""
        infected = {k for k, x in enumerate(self.space.states) if x in self.model.infected}
        faces = [x for x in self._faces.listed(SEARCHED_FACES) if infected.intersection(x)]
        if wider:
            points = [x.point for each in wider.branches if each.curve for x in each.samples]
        else:  # across the span, with more starts at the table's value
            values = np.append(self.span.grid(SEARCHED_VALUES), [tabled] * 4 if tabled else [])
            points = [x for face in faces for x in self._axes(face).search(values)]
        folds = exact_folds(self.general, self.parameter, faces)
        for point in points + (folds or []):
            self._enter(point)
        # A branch that meets no other and has no fold here crosses the span, so any value has it.
        is_inside = self.span.low < tabled < self.span.high and self.parameter in self.model.values
        seed = self.model if is_inside else self.general
        self._add_equilibria_at(seed.values[self.parameter], stop_there=False)
        return folds and list(filter(self._is_population, folds))

    def _enter(self, point: Array, stop_there: bool = False) -> bool:
        """Follow the branch through an equilibrium if it is new; tell whether there is one."""
        if not (point[-1] in self.span and self._is_population(point)):
            return False
        face = np.flatnonzero(point[:-1]).tolist()
        if known := self._locate(face, point):
            branch, place = known
            self._switch(branch.insert(place) if stop_there else [])
            return True
        if face != self._faces.closure(face):
            return False
        if len(self.branches) >= MOST_BRANCHES:
            self.is_complete = False
            return False
        axes = self._axes(face)
        if (curve := follow(axes, axes.coordinates(point))) is None:
            return False
        # A point far along a tail may lie beyond the last node of a branch that is known.
        steepest = np.abs(np.diff(curve.nodes[:, -1])).argmax()
        if not self._locate(face, axes.point(curve.nodes[steepest])):
            self.is_complete &= curve.is_complete
            self._add(curve.at, range(len(curve.nodes)), curve)
        return True

    def _locate(self, face: Face, point: Array) -> tuple[Branch, float] | None:
        for branch in self.branches:
            curve = branch.curve
            if curve and curve.axes.face == face and (place := curve.place_of(point)) is not None:
                return branch, place
        return None

    def _add(
        self, path: Parametrisation, places: Iterable[float], curve: Curve | None = None
    ) -> None:
        def visit(place: float) -> BranchSample:
            point, slope = path(place)
            jacobian = self._table(point)[:, :-2]
            return BranchSample(place, point, slope, jacobian, self._is_population(point))

        self.branches.append(branch := Branch(visit, places, curve))
        self._switch(branch.examine(branch.samples))

    def _switch(self, branch_points: list[BranchSample]) -> None:
        """Enter the branches that leave along the null vectors, into empty compartments."""
        for each in branch_points:
            shares, sizes = each.invaders(), each.point[:-1]
            face = self._faces.closure(np.flatnonzero(sizes + (shares > CANCELLATION)))
            axes, held = self._axes(face), np.append(np.equal(face, shares.argmax()), 0.0)
            for few in 1e-6, 1e-10:
                guess = np.where(sizes, sizes, few * self._size * np.maximum(shares, few))
                found = axes.corrected(axes.coordinates(np.append(guess, each.point[-1])), held, 30)
                if found and self._enter(axes.point(found[0])):
                    break


def _size(model: Model) -> float:
    """Estimate the population's size."""
    with suppress(TbcoreError):
        if size := sum(abs(model.evaluate(each)) for each in state_space(model).rest.values()):
            return float(size)
    return 1.0 if state_space(model).remainders else population_size(model)
