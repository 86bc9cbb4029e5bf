"""Known faults of mpmath and SymPy do not reach a proof."""

import mpmath
import numpy as np
import pytest
import sympy as sp
from scipy.optimize import linprog

from tbmath.theorems.proofs.goh_volterra import least_weights
from tbmath.theorems.refuting.intervals import enclose, iv, sign_at

x = sp.Symbol("x")


@pytest.mark.parametrize(
    ("expression", "centre"),
    [(sp.exp(x), 0), (sp.log(x), 1), (sp.sin(x), 0), (sp.cos(x), 0), (sp.cbrt(x), 1)],
    ids=str,
)
def test_an_enclosure_holds_the_true_value_at_a_tiny_distance(expression, centre):
    true = sp.lambdify(x, expression, "mpmath")
    with mpmath.workprec(2000):
        for argument in (centre + mpmath.ldexp(s, -k) for s in (1, -1) for k in range(1, 400, 2)):
            found = enclose(expression, {x: iv.mpf(argument)})
            assert mpmath.mpf(found.a) <= true(argument) <= mpmath.mpf(found.b)
            assert found.delta < 1e-100


def test_exact_values_of_functions_stay_exact():
    for zero in (sp.exp(x) - 1, sp.log(1 + x), sp.sin(x), sp.cos(x) - 1, sp.sqrt(1 + x) - 1):
        assert sign_at(zero, {x: iv.mpf(0)}) == 0


def programmes():
    """SymPy's `linprog`, asked directly, breaks a constraint of each of the first two."""
    yield [[2, 2, -2], [1, -2, 2], [0, -2, 2], [-1, 1, 1], [0, 1, 1]]
    yield [[2, 0, -1, 0], [0, -2, 1, 1], [1, -1, 2, 2], [-2, 1, -1, 1]]
    yield [[1, -2], [-1, 1]]  # has no solution
    yield [[1, 2], [0, 1]]  # any weights will do
    yield from np.random.default_rng(5).integers(-2, 4, (30, 5, 3)).tolist()


def test_the_least_weights_are_feasible_and_as_small_as_those_of_highs():
    for rows in map(sp.Matrix, programmes()):
        floors = sp.Matrix([1000] + [1] * (rows.cols - 1))
        bounds = [(int(each), None) for each in floors]
        best = linprog(np.ones(rows.cols), -np.array(rows), np.zeros(rows.rows), bounds=bounds)
        found = least_weights(rows, floors)
        assert (found is not None) == best.success
        if best.success:
            assert min(*(rows * found), *(found - floors)) >= 0
            assert float(sum(found)) == pytest.approx(best.fun)
