"""Local stability: eigenvalues, and the Routh-Hurwitz tests that avoid computing them."""

from typing import Any

import mpmath
import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..errors import NotApplicable
from .evaluation import DIGITS

# Shares of the largest eigenvalue below which a real part cannot be told from zero.
FLOAT_NOISE = 1e-7
PRECISE_NOISE = 1e-20


def characteristic_polynomial(matrix: Any, variable: sp.Symbol) -> sp.Poly:
    """det(variable · Id - matrix), with leading coefficient 1."""
    return sp.Poly(sp.Matrix(matrix).charpoly(sp.Dummy()).all_coeffs(), variable)


def hurwitz_determinants(polynomial: sp.Poly) -> list[sp.Expr]:
    """D1 to Dn of the monic polynomial: all are positive exactly when every root is stable."""
    a = dict(enumerate(each / polynomial.LC() for each in polynomial.all_coeffs()))
    n = polynomial.degree()
    hurwitz = sp.Matrix(n, n, lambda i, j: a.get(2 * j - i + 1, 0))
    return [hurwitz[:k, :k].det(method="laplace") for k in range(1, n + 1)]


def routh_array(polynomial: sp.Poly) -> sp.Matrix:
    """Routh's table: each change of sign down its first column is one unstable root."""
    a = polynomial.all_coeffs()
    width = (len(a) + 1) // 2
    rows = [(a[start::2] + [sp.S.Zero] * width)[: width + 1] for start in (0, 1)]
    while len(rows) < len(a):
        above, last = rows[-2:]
        if last[0] == 0:
            raise NotApplicable("Routh's table stops at a zero: not every root is stable")
        entries = (above[k + 1] - above[0] * last[k + 1] / last[0] for k in range(width))
        rows.append([*map(sp.factor, entries), sp.S.Zero])
    return sp.Matrix(rows)[: len(a), :width]


def spectrum(matrix: Any, *, precise: bool = False) -> tuple[NDArray[np.complex128], bool | None]:
    """Eigenvalues, largest real part first, and the verdict: None at a zero real part.

    If `precise`, a close call in a SymPy matrix is settled with many more digits.
    """
    values = np.linalg.eigvals(np.array(matrix, dtype=float)).astype(complex)
    noise = FLOAT_NOISE * np.abs(values).max()
    if precise and np.abs(values.real).min() <= noise:
        with mpmath.workdps(DIGITS):
            entries = mpmath.matrix(matrix.evalf(DIGITS).tolist())
            values = np.array(list(mpmath.eig(entries)[0]), dtype=complex)
        noise = PRECISE_NOISE * np.abs(values).max()
        values.real[np.abs(values.real) <= noise] = 0
        values.imag[np.abs(values.imag) <= noise] = 0
    values = np.sort_complex(values)[::-1]
    leading = values[0].real
    return values, None if abs(leading) <= noise else bool(leading < 0)


def stability_word(stable: bool | None) -> str:
    """The verdict in a word."""
    return "undecided" if stable is None else "stable" if stable else "unstable"
