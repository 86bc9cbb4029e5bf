"""What changes along a branch: folds, Hopf points, and the points where another branch leaves.

At a fold p turns back and a real eigenvalue crosses zero. At a Hopf point a complex pair crosses
the imaginary axis. At a branch point a compartment that is empty becomes able to grow.
Yu. A. Kuznetsov, Elements of Applied Bifurcation Theory, Springer (2004), chapter 10.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ..algebra.evaluation import Array
from ..algebra.stability import spectrum
from ..tolerances import RESIDUAL, ROUNDING
from .continuation import FLAT_SLOPE

HALVINGS = 36


@dataclass(frozen=True, eq=False)
class CurvePoint:
    """An equilibrium at some place on a branch."""

    place: float
    point: Array
    slope: float  # of p along the branch
    jacobian: Array
    eigenvalues: NDArray[np.complex128]  # the largest real part first
    stable: bool | None
    is_population: bool

    @property
    def growing(self) -> int:
        """The number of unstable directions."""
        noise = 10 * ROUNDING * np.abs(self.eigenvalues).max(initial=0)
        return int((self.eigenvalues.real > noise).sum())

    @property
    def signature(self) -> tuple[int, bool, bool]:
        """What stays the same along a branch until a bifurcation or a border is crossed."""
        return self.growing, self.slope > 0, self.is_population


@dataclass(frozen=True, eq=False)
class Crossing:
    """A change along a branch, with the point just before it."""

    kind: str  # "fold", "hopf", "branch point" or "other"
    before: CurvePoint


def curve_point(
    place: float, point: Array, slope: float, slopes: Array, is_inside: bool
) -> CurvePoint:
    """Make a point with its eigenvalues, which are none if the equations have no derivative."""
    eigenvalues, stable = np.array([], dtype=complex), None
    if np.isfinite(slopes).all():
        eigenvalues, stable = spectrum(slopes)
    return CurvePoint(place, point, slope, slopes, eigenvalues, stable, is_inside)


def crossings(
    samples: Sequence[CurvePoint], visit: Callable[[float], CurvePoint]
) -> Iterator[Crossing]:
    """Locate each change between neighbouring samples by bisection."""
    for start, end in pairwise(samples):
        is_tail = (
            max(abs(start.slope), abs(end.slope)) < 10 * FLAT_SLOPE
        )  # where signs are rounding
        if is_tail or not (start.is_population or end.is_population):
            continue
        after = start
        for _ in range(6):
            if after.signature == end.signature:
                break
            before, after = _first_change(after, end, visit)
            yield Crossing(_kind(start, before, after, end), before)


def invaders(at: CurvePoint) -> Array:
    """Return the null vector among the empty compartments, or zeros if there is none."""
    empty, shares = np.flatnonzero(at.point[:-1] == 0), np.zeros(len(at.jacobian))
    growth, vectors = np.linalg.eig(at.jacobian[np.ix_(empty, empty)])
    if np.abs(growth).min(initial=np.inf) < RESIDUAL * np.abs(at.eigenvalues).max():
        mix = np.abs(vectors[:, np.abs(growth).argmin()])
        shares[empty] = mix / mix.max()
    return shares


def _first_change(
    before: CurvePoint, after: CurvePoint, visit: Callable[[float], CurvePoint]
) -> tuple[CurvePoint, CurvePoint]:
    for _ in range(HALVINGS):
        middle = visit((before.place + after.place) / 2)
        before, after = (
            (middle, after) if middle.signature == before.signature else (before, middle)
        )
    return before, after


def _kind(start: CurvePoint, before: CurvePoint, after: CurvePoint, end: CurvePoint) -> str:
    if not (before.is_population and after.is_population):
        return "other"
    if (before.slope > 0) != (after.slope > 0):
        # The side branch of a pitchfork turns back too, but no eigenvalue crosses there.
        return "fold" if start.growing != end.growing else "other"
    if not all(len(each.eigenvalues) for each in (start, before, after, end)):
        return "other"
    if invaders(before).any():
        return "branch point"
    k = min(before.growing, after.growing)
    crossing = before.eigenvalues[k]
    is_pair = abs(before.growing - after.growing) > 1
    is_on_axis = abs(crossing.real) < 1e-4 * abs(crossing.imag)  # not so where a switch jumps it
    is_centre = max(abs(each.eigenvalues[k].real) for each in (start, end)) < RESIDUAL * abs(
        crossing
    )
    return "hopf" if is_pair and is_on_axis and not is_centre else "other"
