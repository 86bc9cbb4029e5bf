"""Floats only suggest. A sign, an equilibrium or a counterexample needs an exact certificate."""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp

import tbcore as tb
from tbmath.theorems.chart import Chart
from tbmath.theorems.decide import is_admissible
from tbmath.theorems.refuting.batch import Trials
from tbmath.theorems.refuting.intervals import is_stable, iv, sign_at
from tbmath.theorems.refuting.points import are_all, disease_free_point, endemic_points
from tbmath.theorems.refuting.states import shortest
from tests.theorems.reference import Reference, formula, table

x, y = sp.symbols("x y")
POSITIVE = Chart.over([x, y])
TWO_POINTS = Reference("S: 1 - S; I: 6*S*I**2 - I - 8*I**3", new="I: 0")


@pytest.mark.parametrize("expression", ["(x - 1)**2 - 1/10**40", "10**40 - x", "x - 1/10**40"])
def test_a_sign_that_fails_where_no_sample_falls_is_not_proved(expression):
    assert not POSITIVE.nonnegative(formula(expression))


def test_a_theorem_that_fails_where_no_search_goes_is_not_proved(tmp_path):
    """S turns negative once h exceeds 10⁴⁰ L."""
    (path := tmp_path / "paper.yml").write_text(
        "equations: {S: L - h/10^40 - b*S*I - m*S, I: b*S*I - m*I}\n"
        "infected: [I]\n"
        "parameters: {L: 2, h: 1, b: 0.01, m: 0.05}\n"
        "claims: [{id: it, quantity: positive, printed: yes, when: always}]\n"
    )
    (found,) = tb.check(tb.load(path))
    assert found.checked
    assert found.agrees is not True


def test_signs_on_a_chart_allow_for_zeros_and_for_divisors():
    assert not POSITIVE.positive((x - y) ** 2)
    assert not POSITIVE.nonnegative((x - y) ** 3)
    assert not POSITIVE.nonnegative(1 / (x - y))
    assert not POSITIVE.closed([x]).positive(x * y)
    assert not POSITIVE.given(positive=[(x - 1) / (y - 1)]).positive(x - 1)
    circle = 1 - x**2 - y**2 - x**2 * y**2
    assert POSITIVE.given(nonnegative=[circle]).nonnegative(circle)
    assert not POSITIVE.given(nonnegative=[circle]).positive(circle)
    assert not POSITIVE.given(zero=[circle]).is_exact
    assert not POSITIVE.given(positive=[sp.exp(-x) - 2]).is_exact


@pytest.mark.parametrize("expression", [y, x * y, 1 / y, x + y])
def test_a_range_below_zero_counts_whichever_range_comes_first(expression):
    half = sp.S.Half
    assert not POSITIVE.shifted(x, half).shifted(y, -2 * half).nonnegative(expression)
    assert not POSITIVE.shifted(y, -2 * half).shifted(x, half).nonnegative(expression)


def test_an_inflow_whose_range_goes_below_zero_breaks_positivity(tmp_path):
    (path := tmp_path / "paper.yml").write_text(
        "equations: {S: L - b*S*I - m*S, I: b*S*I - m*I, X: h*S - m*X}\n"
        "infected: [I]\n"
        "parameters:\n"
        "  {L: {value: 2, range: [1, 3]}, h: {value: 0.5, range: [-1, 1]}, b: 0.01, m: 0.05}\n"
        "claims: [{id: it, quantity: positive, printed: yes, when: always}]\n"
    )
    (found,) = tb.check(tb.load(path))
    assert found.agrees is False
    assert found.witness["parameters"]["h"] < 0


def test_a_factor_that_can_vanish_stays_in_an_equation():
    chart = POSITIVE.closed([y])
    polynomial = chart.ring((x + 1) * (x - 1) * (x - 2) * y)
    assert chart.without_positive_factors(polynomial) == chart.ring((x - 1) * (x - 2) * y)


@pytest.mark.parametrize(
    "expression", ["x", "1/x**2", "1 + sqrt(x)", "ln(x) - 9", "Heaviside(x) - 1/4", "Min(x, 1/2)"]
)
def test_no_sign_on_an_interval_that_holds_a_change_or_a_gap(expression):
    assert sign_at(formula(expression), {x: iv.mpf([-1, 1])}) is None


def test_an_algebraic_number_is_not_taken_for_its_approximation():
    root = sp.CRootOf(x**5 - x - 1, 0)
    assert sign_at(root**5 - root - 1, {}) is None


def test_one_block_in_doubt_leaves_stability_in_doubt():
    assert is_stable(sp.diag(-1, x), {x: iv.mpf([-1, 1])}) is None


@table(
    {
        "Newton's step is tiny, but there is no root": Reference(
            "X: (X - 1 - 1/10**70)**2 + 1/10**150"
        ),
        "the root is just negative": Reference("X: 1 - X; Y: X - 1 - 1/10**30 - Y"),
        "the root is outside the stated region": Reference("X: 1 - X", bounds="X <= 1/2"),
    }
)
@np.errstate(all="ignore")
def test_no_equilibrium_though_floats_find_one(setting):
    assert endemic_points(setting, (1.0, 1e-30)[: len(setting.system.rates)]) == []


def test_a_compartment_that_is_fed_is_not_empty_at_an_equilibrium():
    """The strain I mutates to J, so it has no point of its own."""
    equations = "S: 1 - S - 8*S*I - 2*S*J; I: 8*S*I - 2*I; J: 2*S*J + I - J"
    points = endemic_points(Reference(equations, infected="I J").setting())
    assert sorted(round(each.state[sp.Symbol("S")], 9) for each in points) == [0.25, 0.5]


def test_a_point_is_counted_once_and_the_list_is_known_to_be_whole():
    setting = TWO_POINTS.setting()
    points = endemic_points(setting, (1.0, 0.2501))
    assert [each.state[sp.Symbol("I")] for each in points] == pytest.approx([0.25, 0.5])
    assert [each.stable for each in points] == [False, True]
    assert are_all(setting, points)
    assert not are_all(setting, points[:1])


def test_a_negative_state_is_no_disease_free_point():
    assert disease_free_point(Reference("S: -1 - S; I: -I").setting()) is None


@pytest.mark.parametrize(
    ("when", "holds"), [("R0 < 1", False), ("R0 <= 1", True), ("R0 >= 1 + 1/10**40", False)]
)
def test_hypotheses_are_checked_exactly(when, holds):
    assert is_admissible(Reference("S: 1 - S; I: S*I - I", when).setting()) is holds


def test_values_outside_their_limits_are_not_admissible():
    assert not is_admissible(replace(TWO_POINTS.setting(), limits=(-sp.Rational(1, 10**40),)))


def test_a_state_is_a_witness_only_if_it_fails_inside_the_region():
    setting = Reference("S: 1 - S - S*I; I: S*I - 2*I").setting()

    def witness(state, fails):
        column = np.array(state, float)[:, None]
        return shortest(setting, Trials(*[column] * 5), lambda _: fails)

    assert witness([0.5, 0.25], fails=True)
    assert not witness([0.5, 0.25], fails=False)
    assert not witness([5, 2], fails=True)
