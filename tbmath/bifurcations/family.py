"""Equilibria face by face, in floats.

A face is a set of occupied compartments that leaves the others empty, as when one strain is
absent. Every equilibrium lies inside one face. There it solves f(x)/x = 0 in the logarithms of
the sizes, so a rare disease is resolved as well as a common one, and no size can turn negative.
"""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np
import sympy as sp

from ..algebra.evaluation import Array, array_function
from ..model import jacobian
from ..tolerances import CONVERGED, TINY

Face = tuple[int, ...]  # the positions of the occupied compartments

MOST_FACES = 64


class ParameterFamily:
    """The equations x' = f(x, p). A point is the sizes followed by p, or a stack of such rows."""

    def __init__(
        self,
        rates: sp.ImmutableMatrix,
        states: Sequence[sp.Symbol],
        parameter: sp.Symbol,
        size: float,
        typical: float,
    ) -> None:
        self.count, self.size, self.typical = len(states), size, typical
        variables = (*states, parameter)
        self._table = array_function(rates.row_join(jacobian(rates, variables)), variables)

    def linearised(self, point: Array) -> tuple[Array, Array]:
        """Compute f, and its derivatives by the sizes and by p."""
        table = self._table(point.T)
        table = table if point.ndim == 1 else np.moveaxis(table, -1, 0)
        return table[..., 0], table[..., 1:]

    def per_head(self, face: Face, point: Array) -> tuple[Array, Array]:
        """Compute f/x on a face, and its derivatives by log x and by p."""
        rates, slopes = self.linearised(point)
        live, diagonal = list(face), np.arange(len(face))
        sizes = point[..., live]
        if len(face) < self.count:
            rates, slopes = rates[..., live], slopes[..., live, :][..., [*live, -1]]
        rates = rates / sizes
        slopes /= sizes[..., None]
        slopes[..., :-1] *= sizes[..., None, :]
        slopes[..., diagonal, diagonal] -= rates
        return rates, slopes

    @cached_property
    def faces(self) -> list[Face]:
        """Every face, the smallest first; of very many, only the smallest and the whole."""
        found = [self.closure(())]
        for face in found:
            wider = (self.closure((*face, k)) for k in range(self.count) if k not in face)
            if len(found) < MOST_FACES:
                found += [each for each in dict.fromkeys(wider) if each not in found]
        return sorted({*found, tuple(range(self.count))}, key=lambda face: (len(face), face))

    def closure(self, occupied: Sequence[int]) -> Face:
        """Return the smallest face in which these compartments are occupied."""
        face = set(occupied)
        while True:
            rates, _ = self.linearised(self._scattered(tuple(face), 1)[0])
            filled = {k for k in range(self.count) if abs(rates[k]) > 0}
            if filled <= face:
                return tuple(sorted(face))
            face |= filled

    def search(self, face: Face, values: Array, starts: int) -> list[Array]:
        """Seek equilibria in a face at some values of p, by Newton's method on many starts."""
        points = self._scattered(face, starts * len(values))
        points[:, -1] = np.repeat(values, starts)
        found: dict[tuple[float, ...], Array] = {}
        for _ in range(60):
            with np.errstate(all="ignore"):
                steps = _newton_steps(*self.per_head(face, points))
                points[:, face] *= np.exp(np.clip(steps, -1.5, 1.5))
            lengths = np.abs(steps).max(axis=1, initial=0)
            for point in points[lengths < CONVERGED]:
                found[point[-1], *np.log(point[list(face)]).round(4)] = point
            is_lost = (np.abs(np.log10(points[:, face] / self.size)) > 25).any(axis=1)
            points = points[(lengths >= CONVERGED) & ~is_lost]
            if not len(points):
                break
        return list(found.values())

    def _scattered(self, face: Face, count: int) -> Array:
        points = np.zeros((count, self.count + 1))
        shares = 10 ** np.random.default_rng(0).uniform(-4, 0, (count, len(face)))
        points[:, face], points[:, -1] = self.size * shares, self.typical
        return points


def _newton_steps(rates: Array, slopes: Array) -> Array:
    """Compute a Newton step at fixed p for each point of a stack; NaN where it is singular."""
    square = slopes[..., :-1]
    scale = np.abs(square).max(axis=-1, keepdims=True, initial=TINY)
    square, steps = square / scale, np.full(rates.shape, np.nan)
    wanted = -rates[..., None] / scale
    with suppress(np.linalg.LinAlgError):
        return np.linalg.solve(square, wanted)[..., 0]
    regular = np.abs(np.linalg.det(square)) > 0
    steps[regular] = np.linalg.solve(square[regular], wanted[regular])[..., 0]
    return steps
