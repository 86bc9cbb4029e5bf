"""When every eigenvalue has a negative real part.

By the Routh-Hurwitz test in the form of Liénard and Chipart, that is so exactly when the
coefficients of the characteristic polynomial and every other Hurwitz determinant are positive. If
no entry off the diagonal is negative, it is so exactly when the leading minors of -J are positive.

F. R. Gantmacher, The Theory of Matrices, volume 2 (Chelsea, 1959), chapters XIII and XV.
"""

from itertools import permutations

import sympy as sp

from ...algebra.stability import (
    characteristic_coefficients,
    hurwitz_determinants,
)
from ..chart import Chart

LARGEST_BLOCK = 5  # for Hurwitz determinants in symbols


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
