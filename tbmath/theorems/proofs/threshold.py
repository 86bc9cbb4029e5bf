"""What the hypotheses say of R0, and so of the growth of a rare infection.

If F ≥ 0 and V is a nonsingular M-matrix, the leading eigenvalue of F - V has the sign of R0 - 1.
P. van den Driessche and J. Watmough, Mathematical Biosciences 180 (2002), 29-48, Theorem 2.
"""

from dataclasses import replace
from functools import lru_cache

import sympy as sp

from ...model import R0
from ..setting import Condition, Setting
from .matrices import is_cooperative, is_stable

ANY = frozenset({-1, 0, 1})


@lru_cache(maxsize=32)
def sides(setting: Setting) -> list[frozenset[int]]:
    """For each strain, the signs that its R0 - 1 can have."""
    stated = _stated(setting)
    count = len(setting.system.cycles)
    if count > 1:  # R0 is the largest of the strains' numbers
        stated = frozenset(k for k in ANY if k <= max(stated, default=-1))
    conditions = (*setting.when, *setting.assumed)
    if len(stated) == 1 or (setting.free and all(each.has(R0) for each in conditions)):
        return [stated] * count
    return [stated & _derived(setting, k) for k in range(count)]


def exceeds_one(setting: Setting) -> bool:
    return _stated(setting) == {1} or {1} in sides(setting)


@lru_cache(maxsize=32)
def is_R0_defined(setting: Setting) -> bool:
    F, V, chart = setting.system.F, setting.system.V, setting.chart
    if F is None or not all(map(chart.nonnegative, F)):
        return False
    return is_cooperative(-V, chart) and is_stable(-V, chart)


def with_R0_named(setting: Setting) -> Setting:
    """A hypothesis that compares R0's own formula, or its square, with 1 is one about R0."""
    ones = [x for x in setting.when if 1 in (x.small, x.large) and not x.has(R0)]
    bare = replace(setting, when=())
    if not (setting.free and ones and is_R0_defined(bare)) or len(bare.radii) != 1:
        return setting
    if (radius := bare.radii[0]) is None:
        return setting
    ours, when = Condition(sp.S.One, radius).gap, list(setting.when)
    for each in ones:
        stated = each.small if each.large == 1 else each.large
        if bare.chart.sign(Condition(sp.S.One, stated).gap - ours) == 0:
            when[when.index(each)] = each.put({stated: R0})
    return replace(setting, when=tuple(when))


def _stated(setting: Setting) -> frozenset[int]:
    signs = ANY
    for each in setting.when if setting.free else ():
        if each.small == R0 and each.large.is_number and each.large <= 1:
            signs &= {-1} if each.is_strict or each.large < 1 else {-1, 0}
        if each.large == R0 and each.small.is_number and each.small >= 1:
            signs &= {1} if each.is_strict or each.small > 1 else {0, 1}
    return signs


def _derived(setting: Setting, strain: int) -> frozenset[int]:
    chart = setting.chart
    if not is_R0_defined(setting) or (radius := setting.radii[strain]) is None:
        return ANY
    if radius.is_number:
        return frozenset({int(found)}) if (found := sp.sign(radius - 1)).is_Integer else ANY
    excess = Condition(sp.S.One, radius).gap
    if (found := chart.sign(excess)) is not None:
        return frozenset({found})
    return ANY - {-k for k in (1, -1) if chart.nonnegative(k * excess)}
