"""The cycles of infection in F and V, and the spectral radius of F V⁻¹ as a formula."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache

import numpy as np
import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.evaluation import array_function
from ..algebra.expressions import READABLE_SIZE, abbreviated, factor_in_pieces, size_of, vanishes
from ..algebra.stability import characteristic_polynomial
from ..subexpressions import symbols_in
from ..tolerances import RESIDUAL, TINY

STEPS = 4_000_000


def cycles(F: sp.Matrix, V: sp.Matrix) -> list[list[int]]:
    """List the rows through which each strain renews itself: a strong component with a gain."""
    linked = sp.Matrix.from_dok(*F.shape, dict.fromkeys([*F.todok(), *V.todok()], 1))
    blocks = map(sorted, linked.strongly_connected_components())
    return [rows for rows in blocks if any(F[rows, rows])]


def largest(radii: Sequence[sp.Expr | None], power: int = 1) -> sp.Expr | None:
    """Write R0 as the largest of the strains' radii to this power, if each has a formula."""
    if None in radii or not radii:
        return None
    return sp.Max(*(sp.Pow(each, power) for each in radii), evaluate=False)


@lru_cache(maxsize=64)
def radius_formula(F: sp.ImmutableMatrix, V: sp.ImmutableMatrix) -> sp.Expr | None:
    """Derive one cycle's ρ(F V⁻¹); None if it solves no binomial or quadratic, or takes long."""

    def derive() -> sp.Expr | None:
        # F = C R has as few rows in R as there are ways to be infected; R V⁻¹ C has R0 as well.
        C, R = F.rank_decomposition(iszerofunc=lambda entry: sp.cancel(entry) == 0)
        short, names = abbreviated(V, lambda entry: entry.has(sp.Add))
        if (stays := _solved(short, C)) is None:
            return None
        K = sp.ImmutableMatrix(R * stays)
        tidy = factor_in_pieces if size_of(K) <= READABLE_SIZE else sp.sympify
        return _largest_root(K.applyfunc(lambda x: tidy(tidy(x).xreplace(names))), tidy)

    return None if _is_too_hard(F, V) else within_budget(derive, STEPS)


def _is_too_hard(F: sp.ImmutableMatrix, V: sp.ImmutableMatrix) -> bool:
    """Tell whether the radius is seen, at one point, to solve neither binomial nor quadratic."""
    names = sorted(symbols_in(F) | symbols_in(V), key=str)
    point = np.random.default_rng(0).uniform(0.1, 0.4, len(names))
    with suppress(np.linalg.LinAlgError):
        K = np.linalg.solve(*(array_function(each, names)(point) for each in (V, F)))
        coefficients = np.poly(K / (np.abs(K).sum(axis=0).max() + TINY))
        degrees = np.flatnonzero(np.abs(coefficients) > RESIDUAL)
        return len(degrees) > 2 and degrees[-1] > 2
    return False


def _solved(V: sp.Matrix, C: sp.Matrix) -> sp.Matrix | None:
    """Compute V⁻¹ C one group of compartments after another, so that nothing has to cancel."""
    X = sp.zeros(*C.shape)
    for rows in V.strongly_connected_components():
        adjugate, determinant = (block := V.extract(rows, rows).to_DM()).adj_det()
        if not determinant:
            return None
        entering = C[rows, :] - V[rows, :] * X
        solved = adjugate.to_Matrix() * entering / block.domain.to_sympy(determinant)
        for k, row in enumerate(rows):
            X[row, :] = solved[k, :]
    return X


def _largest_root(K: sp.Matrix, tidy: Callable[[sp.Expr], sp.Expr]) -> sp.Expr | None:
    short, names = abbreviated(K, lambda entry: entry.has(sp.Add))
    _, polynomial = characteristic_polynomial(short, sp.Dummy()).terms_gcd()
    coefficients = [-each.xreplace(names) for each in polynomial.all_coeffs()][1:]
    while len(coefficients) > 1 and vanishes(coefficients[-1]):  # K may have a lower rank than F
        coefficients.pop()
    *middle, last = coefficients or [sp.S.Zero]
    if not any(middle):
        return tidy(last) ** sp.Rational(1, len(middle) + 1)
    if len(middle) == 1:
        return (middle[0] + sp.sqrt(middle[0] ** 2 + 4 * last)) / 2
    return None
