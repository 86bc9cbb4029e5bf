"""Theorems that must hold at any parameter values, tried on seeded random ones."""

import numpy as np
import pytest
import sympy as sp

import tbcore as tb
from tbcheck.reading.paper_file import bundled
from tbmath.algebra.signs import sign

PAPERS = bundled()
x = sp.Symbol("x")


def random_cases(name, count):
    """Each value scaled by up to 4 either way; a proportion stays below 1."""
    model, random = tb.load(name).model, np.random.default_rng(0)
    for _ in range(count):
        values = {p: float(value) * 4 ** random.uniform(-1, 1) for p, value in model.values.items()}
        shares = (p for p, row in model.parameters.items() if row.range == (0, 1))
        values |= {p: random.uniform(0.05, 0.99) for p in shares}
        yield model.with_values({p: float(f"{value:.2g}") for p, value in values.items()})


def eigenvalues(model, state):
    return np.linalg.eigvals(np.array(model.evaluate(model.jacobian.xreplace(state)), float))


@pytest.mark.parametrize("name", PAPERS)
def test_R0_minus_1_has_the_sign_of_the_leading_eigenvalue(name):
    signs = set()
    for case in random_cases(name, 30):
        case = case.with_values(p=0) if name == "immigration" else case
        leading = eigenvalues(case, tb.disease_free(case)).real.max()
        signs.add((tb.next_generation(case).value > 1, bool(leading > 0)))
    assert signs == {(True, True), (False, False)}


@pytest.mark.parametrize("name", PAPERS)
def test_each_equilibrium_zeroes_the_equations(name):
    for case in random_cases(name, 4):
        found = tb.equilibria(case)
        assert found.exact and len(found) > 0
        for point in (*found, *found.negative):
            for rate in case.evaluate(case.rhs):
                terms = [float(each.xreplace(point.state)) for each in sp.Add.make_args(rate)]
                assert abs(sum(terms)) <= 1e-9 * sum(map(abs, terms))
            assert point.stable == (eigenvalues(case, point.state).real.max() < 0)


@pytest.mark.parametrize("size", [2, 3, 4, 5])
def test_routh_and_hurwitz_agree_with_the_eigenvalues(size):
    random, seen = np.random.default_rng(size), set()
    for _ in range(25):
        matrix = random.integers(-999, 1000, (size, size)) - 900 * np.eye(size, dtype=int)
        unstable = int((np.linalg.eigvals(matrix).real > 0).sum())
        polynomial = tb.characteristic_polynomial(sp.Matrix(matrix), x)
        column = np.sign(np.array(tb.routh_array(polynomial)[:, 0], float).ravel())
        assert np.count_nonzero(np.diff(column)) == unstable
        assert all(each > 0 for each in tb.hurwitz_determinants(-polynomial)) == (unstable == 0)
        seen.add(unstable == 0)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("(a + b)*(a + 1) - a*b", 1),
        ("-(a + b)**2/c", -1),
        ("(a - b)**2", None),
        ("-(a - b)**2/c", None),
        ("c/(a - b)**4", None),
        ("c*log(a)**2", None),
        ("c*Abs(a - b)", None),
        ("Max(0, a - b)", None),
        ("Max(c, a - b)", 1),
        ("c/((a + 1)**2 - a**2 - 2*a - 1)", None),
        ("a - b", None),
        ("(a - b)*((a + 1)**2 - a**2 - 2*a - 1)/(b - c)", 0),
        ("sqrt(a) + exp(-b)", 1),
    ],
)
def test_a_sign_is_given_only_with_a_proof(expression, expected):
    assert tb.sign(sp.sympify(expression)) == expected


@pytest.mark.parametrize(
    ("expression", "expected"),
    [("-(a - b)**2/c", -1), ("c*Abs(a - b)", 1), ("(a - b)**3", None), ("log(a - b)**2", None)],
)
def test_a_weak_sign_allows_a_zero(expression, expected):
    assert sign(sp.sympify(expression), strict=False) == expected
