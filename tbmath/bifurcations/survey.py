"""Find the branches of equilibria in a span of one parameter, and follow each once.

A branch is entered at a branch point of another, at an equilibrium that is already known, or at
one that a search of each face finds. One that none of these touches is missed.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from itertools import pairwise

import numpy as np

from ..algebra.evaluation import Array
from ..tolerances import CANCELLATION
from .continuation import FLAT_SLOPE, STEPS_ACROSS, Curve, LogCoordinates, Span, follow
from .crossings import Crossing, CurvePoint, crossings, curve_point, invaders
from .family import Face, ParameterFamily

SEARCHED_VALUES, STARTS = 17, 8
MOST_BRANCHES = 60

Path = Callable[[float], tuple[Array, float]]  # from a place to the point and the slope of p


@dataclass(eq=False)
class Branch:
    """Sample points in order along a branch, and the changes between them."""

    visit: Callable[[float], CurvePoint]
    samples: list[CurvePoint]
    curve: Curve | None = None
    crossings: list[Crossing] = field(default_factory=list)


@dataclass(eq=False)
class Survey:
    """The branches found so far."""

    family: ParameterFamily
    span: Span
    is_population: Callable[[Array], bool]
    branches: list[Branch] = field(default_factory=list)
    is_complete: bool = True  # no branch was lost on the way

    def add_formula(self, sizes: Callable[[float], Array]) -> None:
        """Add a branch that is known in closed form. It may be one of a continuum."""
        self._add(lambda value: (np.append(sizes(value), value), 1.0), self.span.grid(STEPS_ACROSS))

    def search(self, faces: Iterable[Face], tabled: float) -> None:
        """Follow what Newton's method finds in these faces, with more starts at the table."""
        values = np.append(self.span.grid(SEARCHED_VALUES), [tabled] * 4 if tabled else [])
        for face in faces:
            for point in self.family.search(face, values, STARTS):
                self.enter(point)

    def enter(self, point: Array, *, stop_there: bool = False) -> bool:
        """Follow the branch through an equilibrium if it is new; tell whether there is one."""
        face = tuple(np.flatnonzero(point[:-1]).tolist())
        if not (self.span.low <= point[-1] <= self.span.high and self.is_population(point)):
            return False
        if known := self._locate(face, point):
            if stop_there:
                self._insert_point(*known)
            return True
        if face != self.family.closure(face):
            return False
        if len(self.branches) >= MOST_BRANCHES:
            self.is_complete = False
            return False
        axes = LogCoordinates(self.family, face, self.span)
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
            is_alike = branch.curve and branch.curve.axes.face == face
            if is_alike and branch.curve and (place := branch.curve.place_of(point)) is not None:
                return branch, place
        return None

    def _visit(self, path: Path, place: float) -> CurvePoint:
        point, slope = path(place)
        slopes = self.family.linearised(point)[1][:, :-1]
        return curve_point(place, point, slope, slopes, self.is_population(point))

    def _add(self, path: Path, places: Iterable[float], curve: Curve | None = None) -> None:
        visit = partial(self._visit, path)
        self.branches.append(branch := Branch(visit, list(map(visit, places)), curve))
        self._examine(branch, branch.samples)

    def _insert_point(self, branch: Branch, place: float) -> None:
        """Sample one more place, which can reveal two changes that cancel within one step."""
        k = sum(each.place < place for each in branch.samples)
        if 0 < k < len(branch.samples):
            before, after = branch.samples[k - 1 : k + 1]
            branch.samples.insert(k, branch.visit(place))
            if before.signature == after.signature:
                self._examine(branch, branch.samples[k - 1 : k + 2])

    def _examine(self, branch: Branch, samples: list[CurvePoint]) -> None:
        found = list(crossings(samples, branch.visit))
        branch.crossings += found
        for each in found:
            if each.kind == "branch point":
                self._switch(each.before)

    def _switch(self, at: CurvePoint) -> None:
        """Enter the branch that leaves along the null vector, into compartments that were empty."""
        empty, shares = np.flatnonzero(at.point[:-1] == 0), invaders(at)
        face = self.family.closure(np.flatnonzero(at.point[:-1] + (shares > CANCELLATION)).tolist())
        axes = LogCoordinates(self.family, face, self.span)
        held = np.eye(len(face) + 1)[face.index(shares.argmax())]
        for few in 1e-6, 1e-10:
            guess = at.point.copy()
            guess[empty] = few * self.family.size * np.maximum(shares[empty], few)
            found = axes.corrected(axes.coordinates(guess), held, tries=30)
            if found and self.enter(axes.point(found[0])):
                return


def segments_of(branch: Branch, span: Span) -> list[tuple[bool | None, list[CurvePoint]]]:
    """Cut a branch into segments of one stability and one direction in p.

    A point whose stability is too close to call takes that of its segment.
    """
    changes = sorted((each.before for each in branch.crossings), key=lambda each: each.place)
    segments: list[tuple[bool | None, list[CurvePoint]]] = []
    previous = None
    for start, end in pairwise([branch.samples[0], *changes, branch.samples[-1]]):
        if abs(span.coordinate(end.point[-1]) - span.coordinate(start.point[-1])) < FLAT_SLOPE:
            continue
        inner = [each for each in branch.samples if start.place < each.place < end.place]
        middle = branch.visit((start.place + end.place) / 2)
        stable = next((x.stable for x in (middle, *inner) if x.stable is not None), None)
        signature = stable, end.point[-1] > start.point[-1], middle.is_population
        samples = [each for each in (start, *inner, end) if each.is_population]
        if middle.is_population and signature == previous:
            segments[-1][1].extend(samples[1:])
        elif middle.is_population and len(samples) > 1:
            segments.append((stable, samples))
        previous = signature if segments else None
    return segments
