"""Local stability: eigenvalues, and the Routh-Hurwitz tests that avoid computing them."""

from collections.abc import Callable, Iterator, Sequence

import mpmath
import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..errors import NotApplicable
from ..tolerances import HALF_PRECISION
from .evaluation import DIGITS, Array
from .expressions import abbreviated, is_defined

PRECISE_NOISE = 1e-20  # of an eigenvalue in many digits, as a share of the largest


def characteristic_polynomial(matrix: sp.Matrix, variable: sp.Symbol) -> sp.Poly:
    """Compute det(variable · Id - matrix), whose roots are the eigenvalues.

    Parameters
    ----------
    matrix : square SymPy matrix
    variable : Symbol

    Returns
    -------
    Poly
        Its leading coefficient is 1.

    Examples
    --------
    >>> tb.characteristic_polynomial(sp.Matrix([[-1, 2], [0, -3]]), sp.Symbol("x")).as_expr()
    x**2 + 4*x + 3
    """
    return sp.Poly(sp.Matrix(matrix).charpoly(sp.Dummy()).all_coeffs(), variable)


def characteristic_coefficients(matrix: sp.Matrix) -> list[sp.Expr]:
    """Return the characteristic polynomial's coefficients, with each entry of the matrix whole."""
    short, meanings = abbreviated(matrix)
    return [x.xreplace(meanings) for x in characteristic_polynomial(short, sp.Dummy()).all_coeffs()]


def hurwitz_determinants(polynomial: sp.Poly) -> list[sp.Expr]:
    """Compute the Hurwitz determinants of a polynomial, after dividing by its first coefficient.

    Parameters
    ----------
    polynomial : Poly

    Returns
    -------
    list of expressions
        D1 to Dn. All are positive exactly when every root has a negative real part.

    Examples
    --------
    >>> a, b, c, x = sp.symbols("a b c x")
    >>> tb.hurwitz_determinants(sp.Poly([1, a, b, c], x))[:2]
    [a, a*b - c]
    """
    a = dict(enumerate(each / polynomial.LC() for each in polynomial.all_coeffs()))
    n = polynomial.degree()
    hurwitz = sp.Matrix(n, n, lambda i, j: a.get(2 * j - i + 1, 0))
    return [hurwitz[:k, :k].det(method="laplace") for k in range(1, n + 1)]


def routh_array(polynomial: sp.Poly) -> sp.Matrix:
    """Compute Routh's table. Raise NotApplicable if a zero in its first column stops it.

    Parameters
    ----------
    polynomial : Poly

    Returns
    -------
    Matrix
        Each change of sign down its first column is one root with a positive real part.

    Examples
    --------
    >>> a, b, c, x = sp.symbols("a b c x")
    >>> list(tb.routh_array(sp.Poly([1, a, b, c], x))[:, 0])
    [1, a, (a*b - c)/a, c]
    """
    table = sp.zeros(polynomial.degree() + 1, polynomial.degree() // 2 + 1)
    for k, row in enumerate(routh_rows(polynomial.all_coeffs(), sp.factor)):
        if row[0] == 0 and k < table.rows - 1:
            raise NotApplicable("Routh's table stops at a zero: not every root is stable")
        table[k, : len(row)] = [row]
    return table


def routh_rows(
    coefficients: Sequence[sp.Expr], simplify: Callable[[sp.Expr], sp.Expr] = lambda entry: entry
) -> Iterator[list[sp.Expr]]:
    """Yield the rows of Routh's table, in formulas or intervals. Stop at one that begins with 0."""
    above, last = list(coefficients[::2]), list(coefficients[1::2])
    yield above
    while last:
        yield last
        pairs = zip(above[1:], [*last[1:], 0], strict=False)
        above, last = last, [simplify(x - above[0] * y / last[0]) for x, y in pairs]


def spectrum(
    matrix: sp.Matrix | Array, *, precise: bool = False
) -> tuple[NDArray[np.complex128], bool | None]:
    """Return the eigenvalues, largest real part first, and the stability: None if that is 0.

    A matrix with an entry that is no real number has neither. If `precise`, a close call in a
    SymPy matrix is settled with many more digits.
    """
    is_real = isinstance(matrix, np.ndarray) or (is_defined(matrix) and not matrix.has(sp.I))
    if not (is_real and np.isfinite(floats := np.array(matrix, dtype=float)).all()):
        return np.array([], dtype=complex), None
    values = np.linalg.eigvals(floats).astype(complex)
    noise = HALF_PRECISION * np.abs(values).max()
    if precise and np.abs(values.real).min() <= noise:
        with mpmath.workdps(DIGITS):
            entries = mpmath.matrix(sp.Matrix(matrix).evalf(DIGITS).tolist())
            values = np.array(list(mpmath.eig(entries)[0]), dtype=complex)
        noise = PRECISE_NOISE * np.abs(values).max()
        values.real[np.abs(values.real) <= noise] = 0
        values.imag[np.abs(values.imag) <= noise] = 0
    values = np.sort_complex(values)[::-1]
    leading = values[0].real
    return values, None if abs(leading) <= noise else bool(leading < 0)


def stability_word(stable: bool | None) -> str:
    """Name a stability for the reader."""
    return "undecided" if stable is None else "stable" if stable else "unstable"
