"""Equilibria that are proved to exist, each inside a tiny box.

If K(X) = x - Y f(x) + (I - Y J(X))(X - x) lies inside the box X, then f has one zero in X.
R. Krawczyk, Computing 4 (1969), 187-201.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations
from typing import Any

import numpy as np
import sympy as sp

from ...algebra.budget import within_budget
from ...equilibria.points import equilibria
from ...errors import TbcoreError
from ...model import jacobian
from ...tolerances import RESIDUAL
from ..setting import Setting
from ..system import Symbols, System
from .batch import Array, in_floats
from .intervals import Interval, NoEnclosure, enclose, is_stable, iv, middle, sign_at, sign_of
from .search import Goal, Search

RADIUS = "1e-60"
MOST_NEWTON_STEPS = 30
MOST_STRAINS_TOGETHER = 3
STEPS_TO_LIST_ALL = 4_000_000


@dataclass(frozen=True, eq=False)
class Point:
    system: System
    box: dict[sp.Symbol, Interval]
    absent: Symbols = ()

    @property
    def state(self) -> dict[sp.Symbol, float]:
        return {x: middle(self.box[x]) for x in self.system.states}

    @cached_property
    def stable(self) -> bool | None:
        return is_stable(self.system.jacobian, self.box)


def supports(system: System) -> list[Symbols]:
    """For each kind of endemic point, the compartments that are empty there; all strains first."""
    strains = system.strains
    sizes = (
        range(len(strains), 0, -1) if len(strains) <= MOST_STRAINS_TOGETHER else (len(strains), 1)
    )
    kinds = [system.left_empty(x) for size in sizes for x in combinations(strains, size)]
    return list(dict.fromkeys(kinds)) or [()]


def disease_free_point(setting: Setting) -> Point | None:
    system = setting.system
    with suppress(NoEnclosure):
        box = {x: enclose(size, {}) for x, size in (system.rest or {}).items()}
        if box and all(sign_of(each) in (0, 1) for each in box.values()):
            return Point(system, box)
    return None


@lru_cache(maxsize=16)
def endemic_points(setting: Setting, hint: tuple[float, ...] = ()) -> list[Point]:
    """Find and verify the endemic points that Newton's method reaches; perhaps not all."""
    found: list[Point] = []
    for absent in supports(setting.system):
        search = Search(in_floats(setting), Goal(lambda x: np.ones(len(x)), absent))
        trials = search.random_starts()[0]
        guesses = [*([np.array(hint)] if hint else []), *trials.point.T]
        seen = [np.array(list(each.state.values())) for each in found]
        for guess in guesses:
            is_new = not any(np.allclose(guess, each, 1e-4, 0) for each in seen)
            if np.isfinite(guess).all() and is_new and len(seen) < len(found) + 4:
                seen.append(guess)
                point = _verified(setting.system, absent, guess)
                found += [point] if point and not any(_overlap(point, x) for x in found) else []
    inside = (each for each in found if is_within_bounds(setting, each.box))
    return sorted(inside, key=lambda each: sum(each.state[x] for x in setting.system.infected))


def is_within_bounds(setting: Setting, box: Mapping[sp.Symbol, Interval]) -> bool:
    """Whether the paper is about this state. A box that touches a closed border is inside."""
    idle = dict.fromkeys(setting.system.counters, sp.S.Zero)
    signs = ((x, sign_at(x.gap.xreplace(idle), box)) for x in setting.bounds)
    return all(found == 1 if each.is_strict else found != -1 for each, found in signs)


def are_all(setting: Setting, points: list[Point]) -> bool:
    """Whether exact algebra confirms that there is no other endemic point."""
    if not all(each.is_Rational for each in setting.fixed.values()):
        return False
    with suppress(TbcoreError):
        model = setting.model.with_values(setting.fixed)
        every = within_budget(lambda: equilibria(model), STEPS_TO_LIST_ALL)
        is_whole = (
            every is not None and every.exact and not any("endemic" in x for x in every.notes)
        )
        if every is not None and is_whole:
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


def _overlap(one: Point, other: Point) -> bool:
    return not any(sign_of(one.box[x] - other.box[x]) for x in one.box)


def _verified(system: System, absent: Symbols, guess: Array) -> Point | None:
    empty = dict.fromkeys(absent, sp.S.Zero)
    if any(system.rates[x].xreplace(empty) != 0 for x in absent):
        return None
    rates, implied = system.without(absent).reduced()
    start = {
        x: iv.mpf(float(size)) for x, size in zip(system.states, guess, strict=True) if x in rates
    }
    with suppress(NoEnclosure, np.linalg.LinAlgError, ValueError):
        if box := _krawczyk(sp.ImmutableMatrix(list(rates.values())), start):
            box |= {x: enclose(each, box) for x, each in implied.items()}
            if all(sign_of(each) == 1 for each in box.values()):
                return Point(system, box | {x: iv.mpf(0) for x in absent}, absent)
    return None


def _krawczyk(
    rates: sp.Matrix, centre: dict[sp.Symbol, Interval]
) -> dict[sp.Symbol, Interval] | None:
    def at(matrix: sp.Matrix, box: dict[sp.Symbol, Interval]) -> Any:
        return iv.matrix([[enclose(each, box) for each in row] for row in matrix.tolist()])

    slopes = jacobian(rates, tuple(centre))
    floats = [[middle(each) for each in row] for row in at(slopes, centre).tolist()]
    inverse = iv.matrix(np.linalg.inv(floats).tolist())
    for _ in range(MOST_NEWTON_STEPS):
        step = inverse * at(rates, centre)
        radii = iv.matrix([iv.mpf([-1, 1]) * iv.mpf(RADIUS) * x for x in centre.values()])
        if all(abs(step[k]).b * 100 < radii[k].b for k in range(len(centre))):
            box = {x: size + radii[k] for k, (x, size) in enumerate(centre.items())}
            spread = iv.matrix([box[x] - centre[x] for x in centre])
            image = (iv.eye(len(centre)) - inverse * at(slopes, box)) * spread - step
            return (
                box if all(abs(image[k]).b * 2 < radii[k].b for k in range(len(centre))) else None
            )
        centre = {x: (size - step[k]).mid for k, (x, size) in enumerate(centre.items())}
    return None
