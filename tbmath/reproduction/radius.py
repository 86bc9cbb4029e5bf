"""The spectral radius of F V⁻¹ as a formula, for one cycle of infection."""

from collections.abc import Callable
from functools import lru_cache

import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.expressions import READABLE_SIZE, abbreviated, factor_in_pieces, size_of, vanishes
from ..algebra.stability import characteristic_polynomial

STEPS = 4_000_000


@lru_cache(maxsize=64)
def radius_formula(F: sp.ImmutableMatrix, V: sp.ImmutableMatrix) -> sp.Expr | None:
    """Derive ρ(F V⁻¹); None if it is no root of a binomial or a quadratic, or takes too long."""

    def derive() -> sp.Expr | None:
        # F = C R has as few rows in R as there are ways to be infected; R V⁻¹ C has R0 as well.
        C, R = F.rank_decomposition(iszerofunc=lambda entry: sp.cancel(entry) == 0)
        short, names = abbreviated(V, _has_sum)
        if (stays := _solved(short, C)) is None:
            return None
        K = sp.ImmutableMatrix(R * stays)
        if size_of(K) > READABLE_SIZE:
            return _largest_root(K.xreplace(names), sp.sympify)
        return _largest_root(
            K.applyfunc(lambda x: factor_in_pieces(factor_in_pieces(x).xreplace(names))),
            factor_in_pieces,
        )

    return within_budget(derive, STEPS)


def _solved(V: sp.Matrix, C: sp.Matrix) -> sp.Matrix | None:
    """Compute V⁻¹ C one group of compartments after another, so that nothing has to cancel."""
    X = sp.zeros(*C.shape)
    for rows in V.strongly_connected_components():
        adjugate, determinant = (block := V.extract(rows, rows).to_DM()).adj_det()
        if not determinant:
            return None
        entering = (C - V * X).extract(rows, list(range(C.cols)))
        solved = adjugate.to_Matrix() * entering / block.domain.to_sympy(determinant)
        for k, row in enumerate(rows):
            X[row, :] = solved[k, :]
    return X


def _largest_root(K: sp.Matrix, finish: Callable[[sp.Expr], sp.Expr]) -> sp.Expr | None:
    short, names = abbreviated(K, _has_sum)
    _, polynomial = characteristic_polynomial(short, sp.Dummy()).terms_gcd()
    coefficients = [-each.xreplace(names) for each in polynomial.all_coeffs()][1:]
    while len(coefficients) > 1 and vanishes(coefficients[-1]):  # K may have a lower rank than F
        coefficients.pop()
    *middle, last = coefficients or [sp.S.Zero]
    if not any(middle):
        return finish(last) ** sp.Rational(1, len(middle) + 1)
    if len(middle) == 1:
        return (middle[0] + sp.sqrt(middle[0] ** 2 + 4 * last)) / 2
    return None


def _has_sum(entry: sp.Expr) -> bool:
    return entry.has(sp.Add)
