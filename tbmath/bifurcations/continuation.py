"""Pseudo-arclength continuation: follow f(x, p) = 0 as a curve, also where it turns back in p.

Each step goes along the tangent, and Newton's method returns to the curve at right angles to it.
E. L. Allgower and K. Georg, Introduction to Numerical Continuation Methods, SIAM (2003).

On each face the equations are f(x)/x = 0, in the coordinates log x and, but for values next to
zero, log p. So a rare disease is resolved as well as a common one, and no size can turn negative. A
branch that leaves its face, as the endemic one does at R0 = 1, is a straight tail along which p has
stopped moving. A point is the sizes of all compartments followed by p.
"""

from dataclasses import dataclass

import numpy as np

from ..algebra.evaluation import Array, ArrayFunction
from ..algebra.newton import newton
from ..equilibria.faces import Face
from ..tolerances import CANCELLATION, TINY

LONGEST_STEP = 0.35  # in any one coordinate
SHORTEST_STEP = 1e-8
WIDEST_TURN = 0.15  # radians a step
STEPS_ACROSS = 50  # at least, from one end of the span to the other
MOST_STEPS = 2000
FLAT_SLOPE = 1e-8  # the slope of p along a tail
VANISHED = 1e-7  # a share of the population
MOST_STARTS, STARTED_SIZES = 8, 160  # at each value; a face of more than 20 compartments gets fewer
ASTRAY = 57  # the logarithm of a size, over that of the population, at which a search is given up


class Span:
    """The values that p takes, and their coordinate. It is logarithmic well above `unit`."""

    def __init__(self, low: float, high: float, tabled: float) -> None:
        self.low, self.high = low, high
        # A millionth of the span is resolved, or less if an end or the table's value needs that.
        scales = [1e-6 * max(abs(low), abs(high)), abs(low), abs(high), 1e-3 * abs(tabled)]
        self.unit = unit = min(filter(None, scales))
        # A narrow span is magnified, so that its turns are seen.
        self._stretch = max(1.0, 2 / (np.arcsinh(high / unit) - np.arcsinh(low / unit)))
        # An end at zero is not quite reached, as many models break there.
        self.ends = self.coordinate(low or 1e-3 * unit), self.coordinate(high or -1e-3 * unit)

    def __contains__(self, value: float) -> bool:
        return bool(self.low <= value <= self.high)

    def coordinate(self, value: float | Array) -> Array:
        return self._stretch * np.arcsinh(value / self.unit)

    def value(self, coordinate: float | Array) -> Array:
        return self.unit * np.sinh(coordinate / self._stretch)

    def slope(self, value: Array) -> Array:
        """Return the derivative of the value by its coordinate."""
        return np.hypot(value, self.unit) / self._stretch

    def grid(self, count: int) -> Array:
        """Return values spread evenly, and as many spread evenly in the coordinate."""
        spread = self.value(np.linspace(*self.ends, count))
        return np.unique([*spread, *np.linspace(self.low, self.high, count)[1:-1]])


@dataclass(frozen=True, eq=False)
class LogCoordinates:
    """Coordinates z on one face: the logarithms of its sizes, and then the coordinate of p."""

    table: ArrayFunction  # from a point to the derivatives of f by the sizes and by p, and then f
    count: int  # of all compartments
    size: float  # of the population
    span: Span
    face: Face

    def coordinates(self, point: Array) -> Array:
        return np.append(np.log(point[self.face]), self.span.coordinate(point[-1]))

    def point(self, z: Array) -> Array:
        """Return the point at z, or one for each row of z."""
        point = np.zeros((*z.shape[:-1], self.count + 1))
        point[..., self.face], point[..., -1] = np.exp(z[..., :-1]), self.span.value(z[..., -1])
        return point

    def corrected(self, z: Array, normal: Array, tries: int = 7) -> tuple[Array, Array] | None:
        """Find where the curve meets the plane through z with this normal, and its tangent."""
        found = newton(lambda z: self._linearised(z, normal), z, tries=tries, longest_step=1)
        if not found:
            return None
        tangent = np.linalg.solve(found[1], np.eye(len(z))[-1])
        return found[0], tangent / np.linalg.norm(tangent)

    def tangent(self, z: Array) -> Array | None:
        """Return a unit tangent; None if the equilibria there form no single curve."""
        slopes = self._linearised(z, np.zeros(len(z)))[1][:-1]
        if not np.isfinite(slopes).all():
            return None
        _, sizes, directions = np.linalg.svd(slopes)
        return directions[-1] if sizes.min(initial=1) > 1e-11 else None

    def search(self, values: Array) -> list[Array]:
        """Seek equilibria by Newton's method, from scattered starts at each of these values."""
        values = values.repeat(np.clip(STARTED_SIZES // len(self.face), 1, MOST_STARTS))
        shares = 10 ** np.random.default_rng(0).uniform(-4, 0, (len(values), len(self.face)))
        starts = np.column_stack([np.log(self.size * shares), self.span.coordinate(values)])
        held = np.eye(len(self.face) + 1)[-1]

        def linearised(z: Array) -> tuple[Array, Array]:
            rates, slopes = self._linearised(z, held)
            rates[(np.abs(z[:, :-1] - np.log(self.size)) > ASTRAY).any(axis=1)] = np.nan
            return rates, slopes

        found = newton(linearised, starts, tries=60, longest_step=1.5)
        return list({tuple(z.round(4)): self.point(z) for z in found[0]}.values()) if found else []

    @np.errstate(all="ignore")
    def _linearised(self, z: Array, normal: Array) -> tuple[Array, Array]:
        """Compute f/x and its derivatives by z, each row scaled to 1, with the normal beneath."""
        point, live, diagonal = self.point(z), self.face, np.arange(len(self.face))
        table = self.table(point.T).T.swapaxes(-1, -2)  # with the axis of the points first
        if len(live) < self.count:
            table = table[..., live, :][..., [*live, -2, -1]]
        scales = point[..., [*live, -1]]
        scales[..., -1] = self.span.slope(point[..., -1])
        rates, slopes = np.zeros(z.shape), np.empty((*z.shape, z.shape[-1]))
        slopes[..., :-1, :], slopes[..., -1, :] = table[..., :-1] * scales[..., None, :], normal
        rates[..., :-1] = table[..., -1]
        slopes[..., diagonal, diagonal] -= rates[..., :-1]
        widths = np.abs(slopes).max(axis=-1, initial=TINY)
        return rates / widths, slopes / widths[..., None]


@dataclass(frozen=True, eq=False)
class Curve:
    """A branch. A place on it is a number: k at the k-th node, and fractions in between."""

    axes: LogCoordinates
    nodes: Array
    is_complete: bool  # followed to its ends

    def at(self, place: float) -> tuple[Array, float]:
        """Return the equilibrium at a place, and the slope of p's coordinate there."""
        k = min(int(place), len(self.nodes) - 2)
        chord = self.nodes[k + 1] - self.nodes[k]
        guess, along = self.nodes[k] + (place - k) * chord, chord / np.linalg.norm(chord)
        z, tangent = self.axes.corrected(guess, along) or (guess, along)
        return self.axes.point(z), tangent[-1]

    def place_of(self, point: Array) -> float | None:
        """Locate an equilibrium of the same face on this branch; None if it is not on it."""
        z = self.axes.coordinates(point)
        shares, gaps = _projections(self.nodes, z)
        k = int(gaps.argmin())
        if gaps[k] > LONGEST_STEP:
            return None
        found = self.axes.coordinates(self.at(k + shares[k])[0])
        return float(k + shares[k]) if np.abs(found - z).max() < 1e-5 else None


def follow(axes: LogCoordinates, z: Array) -> Curve | None:
    """Trace the branch through an equilibrium; return None if it lies in a continuum."""
    if (tangent := axes.tangent(z)) is None:
        return None
    ahead, is_complete = _one_way(axes, z, tangent)
    is_loop = len(ahead) > 1 and ahead[-1] is z
    behind, is_complete_behind = ([z], True) if is_loop else _one_way(axes, z, -tangent)
    nodes = np.array([*behind[:0:-1], *ahead])
    if np.ptp(nodes[:, -1]) < FLAT_SLOPE:
        return None
    return Curve(axes, nodes, is_complete and is_complete_behind)


def _one_way(axes: LogCoordinates, z: Array, tangent: Array) -> tuple[list[Array], bool]:
    """Trace the nodes from z onwards, and tell whether the branch's end was reached."""
    nodes, length = [z], 0.02
    for _ in range(MOST_STEPS):
        if _has_ended(axes, z, tangent):
            return nodes, True
        length = min(length, LONGEST_STEP / np.abs(tangent).max())
        if length < SHORTEST_STEP:
            found, ratio, length = _round_corner(axes, z, tangent), 1.0, 1e-3
            if found is None:  # next to p = 0, rounding may well leave no curve to follow
                return nodes, bool(abs(axes.span.value(z[-1])) < axes.span.unit)
        else:
            found = _step(axes, z, tangent, length)
            ratio = _relative_step(axes.span, z, tangent, *found) if found else np.inf
        if found is None or ratio > 1.5:
            length /= 2
            continue
        if len(nodes) > 8 and _passes(z, found[0], nodes[0]):
            return [*nodes, nodes[0]], True
        (z, tangent), length = found, length / max(ratio, 0.5)
        nodes.append(z)
    return nodes, False


def _has_ended(axes: LogCoordinates, z: Array, tangent: Array) -> bool:
    """Tell whether z is at an end of the span, or far along a tail of vanishing or huge sizes."""
    low, high = axes.span.ends
    if tangent[-1] and (high - z[-1] if tangent[-1] > 0 else z[-1] - low) <= CANCELLATION:
        return True
    moving = np.abs(tangent[:-1]) > 0.1 * np.abs(tangent).max()
    distances = ((z[:-1] - np.log(axes.size)) * np.sign(tangent[:-1]))[moving]
    is_far = distances.min(initial=np.inf) > -np.log(VANISHED)
    return bool((is_far and abs(tangent[-1]) < FLAT_SLOPE) or distances.max(initial=0) > 100)


def _step(
    axes: LogCoordinates, z: Array, tangent: Array, length: float
) -> tuple[Array, Array] | None:
    low, high = axes.span.ends
    guess, normal = z + length * tangent, tangent
    if not low <= guess[-1] <= high:
        guess = z + tangent * (np.clip(guess[-1], low, high) - z[-1]) / tangent[-1]
        normal = np.sign(tangent[-1]) * np.eye(len(z))[-1]
    found = axes.corrected(guess, normal)
    return found if found and low - CANCELLATION <= found[0][-1] <= high + CANCELLATION else None


def _relative_step(span: Span, z: Array, tangent: Array, reached: Array, onward: Array) -> float:
    """Measure a step's turn and advance, as a multiple of what is aimed at."""
    chord = (reached - z) / np.linalg.norm(reached - z)
    turn = np.arccos(np.clip(min(tangent @ onward, tangent @ chord), -1, 1))
    moved = abs(span.value(reached[-1]) - span.value(z[-1])) / (span.high - span.low)
    return float(max(turn / WIDEST_TURN, moved * STEPS_ACROSS))


def _round_corner(axes: LogCoordinates, z: Array, tangent: Array) -> tuple[Array, Array] | None:
    """Step past a switch of min or max, along the tangent of its other side."""
    beyond = axes.tangent(z + 1e-6 * tangent)
    for way in () if beyond is None or abs(beyond @ tangent) > 0.999 else (beyond, -beyond):
        found = axes.corrected(z + 1e-5 * way, way)
        if found and found[1] @ way > 0.9999:
            return found
    return None


def _passes(start: Array, end: Array, z: Array) -> bool:
    """Tell whether the step from start to end passes through z, which closes a loop."""
    (share,), (gap,) = _projections(np.array([start, end]), z)
    return bool(share > 0 and gap < 0.05 * np.linalg.norm(end - start))


def _projections(nodes: Array, z: Array) -> tuple[Array, Array]:
    """Project z on each chord: return how far along it the nearest point is, and how near."""
    chords, offsets = np.diff(nodes, axis=0), z - nodes[:-1]
    shares = np.clip((offsets * chords).sum(axis=1) / (chords**2).sum(axis=1), 0, 1)
    return shares, np.linalg.norm(offsets - shares[:, None] * chords, axis=1)
