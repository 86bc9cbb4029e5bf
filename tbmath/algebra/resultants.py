"""The real common zeros of polynomials in one or two unknowns, with none missed.

Each coordinate of a common zero is a root of the resultant that eliminates the other. Those roots
are isolated exactly, and the pairs at which every polynomial vanishes are kept.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import product

import mpmath
import sympy as sp
from sympy.polys.rings import PolyElement

from .signs import coefficient_sign

BITS = 200  # of each root
NOISE = 1e-45  # the share of its terms below which a sum is zero

Zero = tuple[mpmath.mpf, ...]


def common_zeros(polynomials: Sequence[PolyElement]) -> list[Zero] | None:
    """Find the real common zeros; return None if they may form a curve.

    A curve of zeros that has no non-negative point is ignored.
    """
    if not all(polynomials):
        return None
    shared = reduce(PolyElement.gcd, polynomials)
    if shared.ring.ngens == 1:
        return [(root,) for root in _real_roots(shared)]
    if not has_no_zero(shared):
        return None
    first, second = (each.exquo(shared).primitive()[1] for each in polynomials)
    swapped = [first.ring({x[::-1]: y for x, y in each.items()}) for each in (first, second)]
    roots = [_real_roots(f.resultant(g)) for f, g in (swapped, (first, second))]
    return [x for x in product(*roots) if not (value_at_root(first, x) or value_at_root(second, x))]


def has_no_zero(polynomial: PolyElement) -> bool:
    """Prove that it has no non-negative zero: its terms have one sign, and one is constant."""
    return bool(coefficient_sign(polynomial)) and polynomial.coeff(1) != 0


def value_at_root(polynomial: PolyElement, zero: Zero) -> sp.Rational:
    """Evaluate a polynomial at a zero, giving 0 if its terms cancel within the zero's accuracy."""
    with mpmath.workprec(BITS):
        terms = [
            int(factor) * mpmath.fprod(map(pow, zero, powers))
            for powers, factor in polynomial.terms()
        ]
        total = mpmath.fsum(terms)
        if abs(total) <= NOISE * mpmath.fsum(terms, absolute=True):
            return sp.S.Zero
    return sp.Rational(sp.Float(total, precision=BITS))


def _real_roots(polynomial: PolyElement) -> list[mpmath.mpf]:
    if polynomial.is_ground:
        return []
    simple = sp.Poly(polynomial.to_dense(), sp.Dummy(), domain=sp.ZZ).sqf_part()
    coefficients = list(map(int, simple.all_coeffs()))
    return [_narrowed(coefficients, *ends) for ends in simple.intervals(sqf=True, fast=True)]


def _narrowed(coefficients: list[int], low: sp.Rational, high: sp.Rational) -> mpmath.mpf:
    """Bisect in whole numbers: the root times `scale` lies between left/2ⁿ and right/2ⁿ."""
    scale, n = int(low.q * high.q), 0
    left, right = int(low * scale), int(high * scale)
    scaled = [each * scale**k for k, each in enumerate(coefficients)]
    slopes = [each * power for power, each in enumerate(reversed(scaled))][:0:-1]
    # An end may be another root, and then the slope there tells the sign just inside.
    rises = (_scaled_value(scaled, left, 0) or _scaled_value(slopes, left, 0)) < 0
    while (right - left) << BITS > max(abs(left), abs(right)):
        middle, n = left + right, n + 1
        if (value := _scaled_value(scaled, middle, n)) == 0:
            left = right = middle
        else:
            left, right = (middle, 2 * right) if (value < 0) == rises else (2 * left, middle)
    with mpmath.workprec(BITS):
        return mpmath.mpf(left) / (scale << n)


def _scaled_value(coefficients: list[int], top: int, n: int) -> int:
    """Return a whole number with the sign of the polynomial at top/2ⁿ."""
    total = 0
    for k, each in enumerate(coefficients):
        total = total * top + (each << k * n)
    return total
