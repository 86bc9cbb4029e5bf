"""States for a counterexample: inside the invariant region, under any reading that we know.

So a state has no more people than there are without disease, keeps within every bound that is
proved, and lies on each plane to which a total tends.
"""

from collections.abc import Callable

import numpy as np
import sympy as sp

from ...algebra.expressions import by_variable_part
from ...notation import as_decimal
from ...tolerances import CANCELLATION
from ..proofs.comparison import region, stated_ceilings
from ..setting import Setting
from ..system import State
from .batch import Array, Formula, Trials, in_floats
from .intervals import enclose, sign_at
from .points import is_within_bounds
from .search import MOST_DIGITS

Limits = list[tuple[sp.Expr, sp.Expr, sp.Expr]]  # a sum, its least and its greatest value


def _limits(setting: Setting, has_floors: bool) -> Limits:
    system, known = setting.system, region(setting)
    found = [(x.quantity, sp.S.Zero, x.level) for x in (*known.totals, *known.classes) if x.level]
    found += [(x.quantity, sp.S.Zero, x.level) for x in stated_ceilings(setting)]
    limits = {x.quantity: x.level for x in known.totals if x.is_limit and has_floors}
    planes = system.planes | limits
    for group in system.groups:
        total = sp.Add(*(x for x in group if x in system.rates))
        if total != 0 and not any(each.has(*group) for each in planes):
            size = total.xreplace(system.rest) if system.rest else sp.S.Zero
            floor = _floor(setting, total) if has_floors else sp.S.Zero
            found.append((total, floor, sp.Abs(size, evaluate=False) if size != 0 else sp.oo))
    return [*found, *((total, level, level) for total, level in planes.items())]


def _floor(setting: Setting, total: sp.Expr) -> sp.Expr:
    """Return the lower bound Λ/k of a total with N′ ≥ Λ - k N, or else 0."""
    parts = by_variable_part(setting.system.rate_of(total), setting.system.states)
    members = setting.system.members(total)
    if parts.keys() != {1, *members} or not all(setting.chart.positive(-parts[x]) for x in members):
        return sp.S.Zero
    return parts[1] / sp.Max(*dict.fromkeys(-parts[x] for x in members), evaluate=False)


def placer(setting: Setting, face: sp.Symbol | None = None, *, has_floors: bool = True) -> Formula:
    """Scales each sum of a trial's state until it is within its limits; nan if that fails."""
    system, every = setting.system, _limits(setting, has_floors)
    floats = in_floats(setting)
    ends = floats.formula([x for _, *both in every for x in both])
    weights = floats.formula([total.diff(x) for total, _, _ in every for x in system.states])

    def place(trials: Trials) -> Array:
        state = trials.state * np.array([[x != face] for x in system.states])
        rows = weights(trials).reshape(len(every), *state.shape)
        low, high = ends(trials)[::2], ends(trials)[1::2]
        inset = 1e-3 * (np.minimum(high, 2 * low + (low == 0) * high) - low)
        inset = np.where(np.isfinite(inset), inset, 0)
        for row, least, most in zip(rows, low + inset * (low > 0), high - inset, strict=True):
            size = (row * state).sum(axis=0)
            scaled = state * np.clip(size, least, most) / size
            state = np.where((row > 0) & (size > 0), scaled, state)
        sizes = (rows * state).sum(axis=1)
        is_inside = (sizes >= low * (1 - CANCELLATION)) & (sizes <= high * (1 + CANCELLATION))
        return np.where(is_inside.all(axis=0), state, np.nan)

    return place


def shortest(
    setting: Setting, trial: Trials, fails: Callable[[State], object], has_floors: bool = True
) -> State | None:
    """The trial's state in the fewest digits with which it is inside the region and fails."""
    every = _limits(setting, has_floors)
    sizes = dict(zip(setting.system.states, trial.state[:, 0], strict=True))
    gaps = [*sizes, *(total - low for total, low, _ in every)]
    gaps += [high - total for total, _, high in every if high != sp.oo]

    def attempt(digits: dict[sp.Symbol, int]) -> State | None:
        state = {x: as_decimal(size, digits[x]) for x, size in sizes.items()}
        for total, level in ((x, low) for x, low, high in every if low == high):
            x = max(setting.system.members(total), key=sizes.__getitem__)
            state[x] += (level - total.xreplace(state)) / total.diff(x)
        if not all(sign_at(gap.xreplace(state), {}) in (0, 1) for gap in gaps):
            return None
        is_inside = is_within_bounds(setting, {x: enclose(size, {}) for x, size in state.items()})
        is_on_same_face = all((state[x] > 0) == bool(size > 0) for x, size in sizes.items())
        return state if is_inside and is_on_same_face and fails(state) else None

    # A climb drifts to extremes, but a compartment need seldom be a millionth of the others.
    largest = max(sizes.values())
    for x in list(sizes):
        for k in (k for k in (1, 2, 3) if 0 < sizes[x] < largest / 10 ** (k + 1)):
            sizes[x], size = largest / 10**k, sizes[x]
            if attempt(dict.fromkeys(sizes, MOST_DIGITS)):
                break
            sizes[x] = size

    for most in range(1, MOST_DIGITS + 3):
        digits = dict.fromkeys(sizes, most)
        if attempt(digits):
            for x in sizes:
                digits[x] = next(n for n in range(1, most + 1) if attempt(digits | {x: n}))
            return attempt(digits)
    return None
