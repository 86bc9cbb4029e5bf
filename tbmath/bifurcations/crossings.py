"""What changes along a branch: folds, Hopf points, and the points where another branch leaves.

At a fold p turns back and a real eigenvalue crosses zero. At a Hopf point a complex pair crosses
the imaginary axis. At a branch point a compartment that is empty becomes able to grow.
Yu. A. Kuznetsov, Elements of Applied Bifurcation Theory, Springer (2004), chapter 10.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

import numpy as np

from ..algebra.evaluation import Array
from ..algebra.stability import spectrum
from ..tolerances import RESIDUAL, ROUNDING
from .continuation import FLAT_SLOPE, Curve, Span

HALVINGS = 36
MOST_CHANGES = 6  # between two samples


class BranchSample:
    """An equilibrium at some place on a branch, where p has this `slope` along it."""

    def __init__(
        self, place: float, point: Array, slope: float, jacobian: Array, is_population: bool
    ) -> None:
        self.place, self.point, self.slope = place, point, slope
        self.jacobian, self.is_population = jacobian, is_population
        self.eigenvalues, self.stable = spectrum(jacobian)
        self.fastest = np.abs(self.eigenvalues).max(initial=0)
        self.growing = int((self.eigenvalues.real > 10 * ROUNDING * self.fastest).sum())
        # This stays the same along a branch until a bifurcation or a border is crossed.
        self.signature = self.growing, slope > 0, is_population

    def invaders(self) -> Array:
        """Return the null vector among the empty compartments, or zeros if there is none."""
        empty, shares = np.flatnonzero(self.point[:-1] == 0), np.zeros(len(self.jacobian))
        growth, vectors = np.linalg.eig(self.jacobian[np.ix_(empty, empty)])
        if np.abs(growth).min(initial=np.inf) < RESIDUAL * self.fastest:
            mix = np.abs(vectors[:, np.abs(growth).argmin()])
            shares[empty] = mix / mix.max()
        return shares


class Branch:
    """Samples in order along a branch, and the changes between them."""

    def __init__(
        self, visit: Callable[[float], BranchSample], places: Iterable[float], curve: Curve | None
    ) -> None:
        self.visit, self.samples, self.curve = visit, list(map(visit, places)), curve
        self.changes: dict[BranchSample, str] = {}  # the kind of each, by the sample just before it

    def examine(self, samples: Sequence[BranchSample]) -> list[BranchSample]:
        """Locate each change between these samples by bisection, and return the branch points."""
        found = {}
        for start, end in pairwise(samples):
            is_tail = max(abs(start.slope), abs(end.slope)) < 10 * FLAT_SLOPE  # signs are rounding
            if is_tail or not (start.is_population or end.is_population):
                continue
            after = start
            for _ in range(MOST_CHANGES):
                if after.signature != end.signature:
                    before, after = self._first_change(after, end)
                    found[before] = _kind(start, before, after, end)
        self.changes |= found
        return [each for each, kind in found.items() if kind == "branch point"]

    def insert(self, place: float) -> list[BranchSample]:
        """Sample and `examine` one more place, between two changes that may cancel in one step."""
        k = sum(each.place < place for each in self.samples)
        if not 0 < k < len(self.samples):
            return []
        self.samples.insert(k, self.visit(place))
        three = self.samples[k - 1 : k + 2]
        return self.examine(three) if three[0].signature == three[2].signature else []

    def segments(self, span: Span) -> list[tuple[bool | None, list[BranchSample]]]:
        """Cut the branch into segments of one stability and one direction in p.

        A point whose stability is too close to call takes that of its segment.
        """
        changes = sorted(self.changes, key=lambda each: each.place)
        segments: list[tuple[bool | None, list[BranchSample]]] = []
        previous = None
        for start, end in pairwise([self.samples[0], *changes, self.samples[-1]]):
            if abs(span.coordinate(end.point[-1]) - span.coordinate(start.point[-1])) < FLAT_SLOPE:
                continue
            inner = [each for each in self.samples if start.place < each.place < end.place]
            middle = self.visit((start.place + end.place) / 2)
            stable = next((x.stable for x in (middle, *inner) if x.stable is not None), None)
            signature = stable, end.point[-1] > start.point[-1], middle.is_population
            samples = [each for each in (start, *inner, end) if each.is_population]
            if middle.is_population and signature == previous:
                segments[-1][1].extend(samples[1:])
            elif middle.is_population and len(samples) > 1:
                segments.append((stable, samples))
            previous = signature if segments else None
        return segments

    def _first_change(
        self, before: BranchSample, after: BranchSample
    ) -> tuple[BranchSample, BranchSample]:
        for _ in range(HALVINGS):
            middle = self.visit((before.place + after.place) / 2)
            is_same = middle.signature == before.signature
            before, after = (middle, after) if is_same else (before, middle)
        return before, after


def _kind(start: BranchSample, before: BranchSample, after: BranchSample, end: BranchSample) -> str:
    """Name a change: "fold", "hopf", "branch point" or "other"."""
    if not (before.is_population and after.is_population):
        return "other"
    if (before.slope > 0) != (after.slope > 0):
        # The side branch of a pitchfork turns back too, but no eigenvalue crosses there.
        return "fold" if start.growing != end.growing else "other"
    if not all(len(each.eigenvalues) for each in (start, before, after, end)):
        return "other"
    if before.invaders().any():
        return "branch point"
    k = min(before.growing, after.growing)
    crossing = before.eigenvalues[k]
    is_pair = abs(before.growing - after.growing) > 1
    is_on_axis = abs(crossing.real) < 1e-4 * abs(crossing.imag)  # not so where a switch jumps it
    is_centre = all(abs(x.eigenvalues[k].real) < RESIDUAL * abs(crossing) for x in (start, end))
    return "hopf" if is_pair and is_on_axis and not is_centre else "other"
