"""The two things that every verdict rests on: signs on a chart, and intervals."""

import numpy as np
import sympy as sp

from tbmath.theorems.chart import Chart
from tbmath.theorems.refuting.intervals import is_stable, iv, sign_at

x, y, z = variables = sp.symbols("x y z")
POSITIVE = Chart.over(variables)


def test_a_boundary_counts_only_where_it_is_included():
    room = 1 - x - y - z
    assert POSITIVE.given(positive=[room]).positive(room)
    closed = POSITIVE.given(nonnegative=[room])
    assert closed.nonnegative(room)
    assert not closed.positive(room)
    assert closed.positive(1 - x - y)
    assert not closed.nonnegative(sp.S.Half - x)


def test_contradictory_conditions_are_noticed():
    assert POSITIVE.given(zero=[x - 2 * y], positive=[y - x]).is_empty
    assert not POSITIVE.given(nonnegative=[x - y, y - x]).is_empty


def test_no_proved_sign_is_contradicted_by_sampling():
    random = np.random.default_rng(3)
    products = [1, x, y, z, x * y, y * z, x**2]
    points = 10 ** random.uniform(-2, 2, (3, 3000))
    proved = 0

    def drawn():
        chosen = random.choice(len(products), 3, replace=False)
        return sp.Add(*(int(random.choice([-2, -1, 1, 3])) * products[k] for k in chosen))

    for _ in range(60):
        first, second = drawn(), drawn()
        claim = first * int(random.integers(1, 3)) + drawn() / 4
        values = sp.lambdify(variables, [first, second, claim + x / 10**30])(*points)
        inside = (values[0] > 0) & (values[1] >= 0)
        chart = POSITIVE.given(positive=[first], nonnegative=[second])
        assert not (chart.is_empty and inside.any())
        if (sign := chart.sign(claim)) and not chart.is_empty:
            proved += 1
            assert (sign * values[2][inside] > 0).all()
    assert proved > 10


def test_rouths_table_agrees_with_the_eigenvalues():
    random = np.random.default_rng(4)
    for size in [1, 2, 3, 4, 5] * 6:
        matrix = 3 * random.integers(-4, 5, (size, size)) - 13 * np.eye(size, dtype=int)
        assert is_stable(sp.Matrix(matrix), {}) == (np.linalg.eigvals(matrix).real.max() < 0)
    assert is_stable(sp.Matrix([[0, 1], [-1, 0]]), {}) is None


def test_an_exponential_that_would_overflow_has_no_sign():
    assert sign_at(sp.exp(x) - 3, {x: iv.mpf(1)}) == -1
    assert sign_at(sp.exp(x) - 3, {x: iv.mpf(10) ** 10**30}) is None
