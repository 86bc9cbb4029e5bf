"""The spectral radius of F V⁻¹ as a formula, for one cycle of infection."""

from collections.abc import Callable
from functools import lru_cache

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..algebra.budget import within_budget
from ..algebra.expressions import READABLE_SIZE, abbreviated, factor_in_pieces, size_of, vanishes
from ..algebra.stability import characteristic_polynomial
from ..subexpressions import substituted, symbols_in

STEPS = 4_000_000
PRIME = 2**61 - 1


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

    return None if _is_too_hard(F, V) else within_budget(derive, STEPS)


def _is_too_hard(F: sp.ImmutableMatrix, V: sp.ImmutableMatrix) -> bool:
    """Tell whether the radius is known to solve neither a binomial nor a quadratic.

    A coefficient that is not zero at one point, modulo a prime, is not zero as a formula.
    """
    infectious = sorted({j for _, j in F.todok()})
    if len(infectious) <= 2:
        return False
    names = sorted(symbols_in(F) | symbols_in(V), key=str)
    point = {x: sp.Rational(1, 31 + 6 * k) for k, x in enumerate(names)}
    numbers = substituted(V.row_join(F[:, infectious]), point).tolist()
    if not all(x.is_Rational and x.q % PRIME for row in numbers for x in row):
        return False
    field = sp.GF(PRIME)
    rows = [[field(x.p) / field(x.q) for x in row] for row in numbers]
    solved, pivots = DomainMatrix.from_list(rows, field).to_sparse().rref()
    if pivots != tuple(range(V.rows)):
        return False
    coefficients = solved.extract(infectious, range(V.rows, solved.shape[1])).charpoly()
    degrees = [k for k, each in enumerate(coefficients) if each]
    return len(degrees) > 2 and degrees[-1] > 2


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
