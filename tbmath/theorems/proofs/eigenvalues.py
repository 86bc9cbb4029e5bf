"""Tests that every eigenvalue has a negative real part, and the sign of R0 - 1.

By the Routh-Hurwitz test in the form of Liénard and Chipart, that is so exactly when the
coefficients of the characteristic polynomial and every other Hurwitz determinant are positive. If
no entry off the diagonal is negative, it is so exactly when the leading minors of -J are positive.
If F ≥ 0 and V is a nonsingular M-matrix, the leading eigenvalue of F - V has the sign of R0 - 1.

F. R. Gantmacher, The Theory of Matrices, volume 2 (Chelsea, 1959), chapters XIII and XV.
P. van den Driessche and J. Watmough, Mathematical Biosciences 180 (2002), 29-48, Theorem 2.
"""

from dataclasses import replace
from functools import lru_cache
from itertools import permutations

import sympy as sp

from ...algebra.stability import characteristic_coefficients, hurwitz_determinants
from ...model import R0
from ..chart import Chart
from ..setting import Condition, Setting

LARGEST_BLOCK = 5  # for Hurwitz determinants in symbols
ANY = frozenset({-1, 0, 1})


def blocks(matrix: sp.Matrix, chart: Chart) -> list[tuple[list[int], sp.Matrix]]:
    """The diagonal blocks of its triangular form, with their rows."""
    matrix = matrix.applyfunc(lambda entry: 0 if chart.sign(entry) == 0 else entry)
    found = map(sorted, matrix.strongly_connected_components())
    return [(rows, matrix.extract(rows, rows)) for rows in found]


def is_cooperative(matrix: sp.Matrix, chart: Chart) -> bool:
    return all(chart.nonnegative(matrix[place]) for place in permutations(range(matrix.rows), 2))


def coefficients(matrix: sp.Matrix) -> list[sp.Expr]:
    """The coefficients of the characteristic polynomial after its leading 1, not multiplied out."""
    return characteristic_coefficients(matrix)[1:]


def leading_minors(matrix: sp.Matrix) -> list[sp.Expr]:
    return [coefficients(-matrix[:k, :k])[-1] for k in range(1, matrix.rows + 1)]


def stability_tests(block: sp.Matrix, chart: Chart) -> list[sp.Expr] | None:
    """Formulas that are all positive exactly when the block is stable; None if it is too large."""
    if is_cooperative(block, chart):
        return leading_minors(-block)
    if block.rows > LARGEST_BLOCK:
        return None
    names = [sp.Dummy() for _ in range(block.rows)]
    values = dict(zip(names, coefficients(block), strict=True))
    determinants = hurwitz_determinants(sp.Poly([1, *names], sp.Dummy()))[-2:0:-2]
    return [each.xreplace(values) for each in (*reversed(names), *reversed(determinants))]


def is_beyond_tests(matrix: sp.Matrix, chart: Chart) -> bool:
    """Tell whether a block is too large to test, and not cooperative, on each part of the chart."""
    if matrix.rows <= LARGEST_BLOCK:
        return False
    signs = sp.Matrix(*matrix.shape, lambda i, j: (i != j and chart.sign(matrix[i, j])) or 0)
    found = signs.strongly_connected_components()
    return any(len(rows) > LARGEST_BLOCK and min(signs[rows, rows]) < 0 for rows in found)


def is_stable_block(block: sp.Matrix, chart: Chart) -> bool:
    tests = stability_tests(block, chart)
    return tests is not None and all(map(chart.positive, tests))


def is_stable(matrix: sp.Matrix, chart: Chart) -> bool:
    return all(is_stable_block(block, chart) for _, block in blocks(matrix, chart))


@lru_cache(maxsize=32)
def growth_signs(setting: Setting) -> list[frozenset[int]]:
    """For each strain, the signs that its R0 - 1 can have."""
    stated = stated_signs(setting)
    count = len(setting.system.cycles)
    if count > 1:  # R0 is the largest of the strains' numbers
        stated = frozenset(k for k in ANY if k <= max(stated, default=-1))
    conditions = (*setting.when, *setting.assumed)
    if len(stated) == 1 or (setting.free and all(each.has(R0) for each in conditions)):
        return [stated] * count
    return [stated & _derived_signs(setting, k) for k in range(count)]


def exceeds_one(setting: Setting) -> bool:
    return stated_signs(setting) == {1} or {1} in growth_signs(setting)


@lru_cache(maxsize=32)
def is_R0_defined(setting: Setting) -> bool:
    F, V, chart = setting.system.F, setting.system.V, setting.chart
    if F is None or not all(map(chart.nonnegative, F)):
        return False
    return is_cooperative(-V, chart) and is_stable(-V, chart)


def with_R0_named(setting: Setting) -> Setting:
    """Put the symbol R0 into each hypothesis that compares its formula, or its square, with 1."""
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


def stated_signs(setting: Setting) -> frozenset[int]:
    """The signs of R0 - 1 that are left by the hypotheses which compare R0 with a number."""
    signs = ANY
    for each in setting.when if setting.free else ():
        if each.small == R0 and each.large.is_number and each.large <= 1:
            signs &= {-1} if each.is_strict or each.large < 1 else {-1, 0}
        if each.large == R0 and each.small.is_number and each.small >= 1:
            signs &= {1} if each.is_strict or each.small > 1 else {0, 1}
    return signs


def _derived_signs(setting: Setting, strain: int) -> frozenset[int]:
    chart = setting.chart
    if not is_R0_defined(setting) or (radius := setting.radii[strain]) is None:
        return ANY
    if radius.is_number:
        return frozenset({int(found)}) if (found := sp.sign(radius - 1)).is_Integer else ANY
    excess = Condition(sp.S.One, radius).gap
    if (found := chart.sign(excess)) is not None:
        return frozenset({found})
    return ANY - {-k for k in (1, -1) if chart.nonnegative(k * excess)}
