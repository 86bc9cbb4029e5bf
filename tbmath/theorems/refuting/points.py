"""Equilibria that are proved to exist, each inside a tiny box.

If K(X) = x - Y f(x) + (I - Y J(X))(X - x) lies inside the box X, then f has one zero in X.
R. Krawczyk, Computing 4 (1969), 187-201.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np
import sympy as sp

from ...algebra.budget import within_budget
from ...algebra.expressions import Symbols
from ...equilibria.points import equilibria
from ...errors import TbcoreError
from ...model import jacobian
from ...tolerances import RESIDUAL
from ..setting import Setting
from ..system import System
from .batch import Array, Formula, Trials, in_floats
from .intervals import Box, NoEnclosure, enclose, is_stable, iv, middle, sign_at, sign_of
from .search import Goal, Search

RADIUS = "1e-60"
MOST_NEWTON_STEPS = 30
MOST_STRAINS_TOGETHER = 3
STEPS_TO_LIST_ALL = 4_000_000


@dataclass(frozen=True, eq=False)
class VerifiedPoint:
    """An equilibrium that surely lies in the box."""

    system: System
    box: Box
    absent: Symbols = ()

    @property
    def state(self) -> dict[sp.Symbol, float]:
        return {x: middle(self.box[x]) for x in self.system.states}

    @cached_property
    def stable(self) -> bool | None:
        return is_stable(self.system.jacobian, self.box)

    def is_apart_from(self, other: "VerifiedPoint") -> bool:
        return any(sign_of(self.box[x] - other.box[x]) for x in self.box)


def absences(system: System) -> list[Symbols]:
    """For each kind of endemic point, the compartments that are empty there; all strains first."""
    strains, count = system.strains, len(system.strains)
    sizes = range(count, 0, -1) if count <= MOST_STRAINS_TOGETHER else (count, 1)
    kinds = [system.left_empty(x) for size in sizes for x in combinations(strains, size)]
    return list(dict.fromkeys(kinds)) or [()]


def any_endemic_point(setting: Setting, excess: Formula = Goal.excess) -> list[Goal]:
    """A goal for each kind of endemic point."""
    return [Goal(excess, absent) for absent in absences(setting.system)]


def disease_free_point(setting: Setting) -> VerifiedPoint | None:
    system = setting.system
    with suppress(NoEnclosure):
        box = {x: enclose(size, {}) for x, size in (system.rest or {}).items()}
        if box and all(sign_of(each) in (0, 1) for each in box.values()):
            return VerifiedPoint(system, box)
    return None


@lru_cache(maxsize=16)
def endemic_points(setting: Setting, hint: tuple[float, ...] = ()) -> list[VerifiedPoint]:
    """Find and verify the endemic points that Newton's method reaches; perhaps not all."""
    found: list[VerifiedPoint] = []
    for absent in absences(setting.system):
        trials, _ = Search(in_floats(setting), Goal(absent=absent)).random_starts()
        guesses = [*([np.array(hint)] if hint else []), *trials.point.T]
        seen = [np.array(list(each.state.values())) for each in found]
        for guess in guesses:
            is_new = not any(np.allclose(guess, each, 1e-4, 0) for each in seen)
            if np.isfinite(guess).all() and is_new and len(seen) < len(found) + 4:
                seen.append(guess)
                point = _verified(setting.system, absent, guess)
                found += [point] if point and all(map(point.is_apart_from, found)) else []
    inside = (each for each in found if is_within_bounds(setting, each.box))
    return sorted(inside, key=lambda each: sum(each.state[x] for x in setting.system.infected))


def points_at(values: Setting, trial: Trials | None) -> list[VerifiedPoint]:
    return endemic_points(values, () if trial is None else tuple(trial.point[:, 0]))


def is_within_bounds(setting: Setting, box: Box) -> bool:
    """Whether the paper is about this state. A box that touches a closed border is inside."""
    idle = dict.fromkeys(setting.system.counters, sp.S.Zero)
    signs = ((x, sign_at(x.gap.xreplace(idle), box)) for x in setting.bounds)
    return all(found == 1 if each.is_strict else found != -1 for each, found in signs)


def are_all(setting: Setting, points: list[VerifiedPoint]) -> bool:
    """Whether exact algebra confirms that there is no other endemic point."""
    if not all(each.is_Rational for each in setting.fixed.values()):
        return False
    with suppress(TbcoreError):
        model = setting.model.with_values(setting.fixed)
        every = within_budget(lambda: equilibria(model), STEPS_TO_LIST_ALL)
        if every is not None and every.exact and not any("endemic" in x for x in every.notes):
            return sum(_may_be_inside(setting, x.state) for x in every.endemic) == len(points)
    return False


def _may_be_inside(setting: Setting, state: Mapping[sp.Symbol, float]) -> bool:
    """Whether a point in floats, given in the file's compartments, may be within the bounds."""
    if not state.keys() >= set(setting.system.states):
        return True
    spread = 1 + iv.mpf([-RESIDUAL, RESIDUAL])
    box = {x: size * spread for x, size in state.items()}
    signs = ((x, sign_at(x.gap, box)) for x in setting.bounds)
    return not any(found == -1 or (found == 0 and each.is_strict) for each, found in signs)


def _verified(system: System, absent: Symbols, guess: Array) -> VerifiedPoint | None:
    empty = dict.fromkeys(absent, sp.S.Zero)
    if any(system.rates[x].xreplace(empty) != 0 for x in absent):
        return None
    rates, implied = system.without(absent).reduced()
    start = {x: iv.mpf(float(guess[system.states.index(x)])) for x in rates}
    with suppress(NoEnclosure, np.linalg.LinAlgError, ValueError):
        if box := _krawczyk(sp.ImmutableMatrix(list(rates.values())), start):
            box |= {x: enclose(each, box) for x, each in implied.items()}
            if all(sign_of(each) == 1 for each in box.values()):
                return VerifiedPoint(system, box | {x: iv.mpf(0) for x in absent}, absent)
    return None


def _krawczyk(rates: sp.Matrix, centre: Box) -> Box | None:
    """A box that surely holds one zero of the rates, found by Newton's method from the centre."""

    def at(matrix: sp.Matrix, box: Box) -> Array:
        return np.array([[enclose(each, box) for each in row] for row in matrix.tolist()])

    def is_less(left: Array, right: Array) -> bool:
        return all(abs(x).b < y.b for x, y in zip(left, right, strict=True))

    slopes, x = jacobian(rates, tuple(centre)), np.array(list(centre.values()))
    inverse = np.linalg.inv(np.vectorize(middle)(at(slopes, centre))).astype(object)
    for _ in range(MOST_NEWTON_STEPS):
        step = inverse @ at(rates, dict(zip(centre, x, strict=True)))[:, 0]
        radii = x * (iv.mpf([-1, 1]) * iv.mpf(RADIUS))
        if is_less(100 * step, radii):
            box = dict(zip(centre, x + radii, strict=True))
            contraction = np.eye(len(x), dtype=object) - inverse @ at(slopes, box)
            image = contraction @ ((x + radii) - x) - step
            return box if is_less(2 * image, radii) else None
        x = np.array([each.mid for each in x - step])
    return None
