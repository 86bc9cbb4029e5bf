"""The shortcuts for large models give what the long way gives."""

import numpy as np
import pytest
import sympy as sp

import tbcore as tb
from tbmath.algebra.evaluation import array_function
from tbmath.algebra.signs import has_no_minus, terms_by_sign
from tbmath.population.state_space import disease_free
from tbmath.reproduction.radius import radius_formula
from tbmath.subexpressions import as_texts, substituted, symbols_in
from tbmath.theorems.chart import Chart
from tbmath.theorems.proofs.eigenvalues import is_beyond_tests

x, y, z = sp.symbols("x y z")
FORMULAS = [
    (x + y) / (x + y + z) ** 2 - 3 * z / (x + y),
    1 / (x * y) - x**-3 + (1 - x) * (y - z) / 7,
    -sp.sqrt(x + y) * sp.exp(-z) / (1 + sp.Max(x, y, 2)),
    (x - z) ** 2 * x**y + sp.pi,
    sp.Integer(10) ** 30,
    sp.S.Zero,
]
MATRIX = sp.ImmutableMatrix(3, 2, FORMULAS)


def test_walks_agree_with_sympy():
    assert symbols_in(MATRIX) == MATRIX.free_symbols
    assert substituted(MATRIX, {x: y, y: sp.S.One}) == MATRIX.xreplace({x: y, y: sp.S.One})
    assert as_texts(MATRIX) == [list(map(str, row)) for row in MATRIX.tolist()]


def test_compiled_matrix_agrees_with_sympy():
    points = np.random.default_rng(0).uniform(0.5, 3, (3, 4))
    compiled = array_function(MATRIX, (x, y, z))
    for k, point in enumerate(points.T):
        exact = np.array(MATRIX.subs(dict(zip((x, y, z), point, strict=True))), dtype=float)
        assert compiled(point) == pytest.approx(exact)
        assert compiled(points)[..., k] == pytest.approx(exact)


@pytest.mark.parametrize("formula", FORMULAS)
def test_terms_by_sign_add_up(formula):
    assert sp.expand(sum(terms_by_sign(formula)) - formula) == 0


def test_a_minus_is_seen_wherever_it_stands():
    assert has_no_minus(x / (y + z) + 2)
    assert not any(map(has_no_minus, [x / (y - z), -x, sp.log(x), x - 1]))


def test_a_chain_of_groups_rests_at_a_product():
    S, mu = sp.symbols("S:8"), sp.symbols("mu:8")
    a, I = sp.symbols("a I")
    rates = {S[k]: (a * S[k - 1] if k else 1) - (a + mu[k]) * S[k] for k in range(8)}
    rates |= {S[0]: rates[S[0]] - S[0] * I, I: S[0] * I - I}
    model = tb.Model().with_equations(rates, values=dict.fromkeys([a, *mu], 0.5), infected="I")
    assert disease_free(model)[S[7]] == a**7 / sp.prod(a + each for each in mu)


def test_only_a_radius_without_closed_form_is_given_up():
    cycle = sp.ImmutableMatrix([[0, x, 0], [0, 0, y], [z, 0, 0]])
    V = sp.ImmutableMatrix(sp.eye(3))
    assert radius_formula(cycle, V) ** 3 == x * y * z
    assert radius_formula(sp.ImmutableMatrix([[x, y, z]] * 3), V) == x + y + z
    assert radius_formula(cycle + sp.diag(1, 0, 0), V) is None


@pytest.mark.parametrize(("feedback", "is_beyond"), [(-x, True), (x, False), (x - y, False)])
def test_a_large_block_is_given_up_only_with_a_negative_entry(feedback, is_beyond):
    chain = sp.Matrix(6, 6, lambda i, j: {0: -y, 1: x}.get(i - j, 0))
    chain[0, 5] = feedback
    assert is_beyond_tests(chain, Chart.over([x, y])) == is_beyond


@pytest.mark.parametrize("constant", [sp.I, sp.log(-2), sp.cbrt(-2), sp.zoo])
def test_a_constant_that_is_not_real_is_compiled_as_nan(constant):
    assert np.isnan(array_function(sp.Matrix([constant * x]), [x])([1.0])).all()
