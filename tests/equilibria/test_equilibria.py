"""Equilibria and bifurcations against closed forms and simulation."""

import numpy as np
import pytest
import sympy as sp

import tbcore as tb
from tbmath.equilibria import points as module
from tbmath.equilibria import zeros

# Its endemic points solve 5β I² - (4β - 1) I + 1 - β = 0 at these values.
CLINIC = """
equations:
  I: beta*I*(1 - I) - mu*I - gamma*I/(1 + theta*I)
infected: [I]
parameters: {beta: 0.8, mu: 0.2, gamma: 0.8, theta: 5}
"""
# Rosenzweig and MacArthur's equations: the Hopf point is at K = (b + d)/(h (b - d)).
CYCLES = """
equations:
  S: S*(1 - S/K) - b*h*S*I/(1 + h*S)
  I: b*h*S*I/(1 + h*S) - d*I
infected: [I]
parameters: {K: 2, b: 3, h: 1, d: 1}
"""


def test_seir_has_hethcotes_endemic_point(model):
    free, endemic = tb.equilibria(model("seir"))
    R0 = 0.6 * 0.1 / (0.22 * 0.12)
    assert (free.stable, endemic.stable) == (False, True)
    assert [endemic["S"], endemic["I"]] == pytest.approx([1 / R0, 0.02 * (R0 - 1) / 0.6])


def test_below_the_threshold_the_endemic_point_is_set_apart(model):
    found = tb.equilibria(model("seir", beta=0.132))
    assert [point.kind for point in found] == ["disease-free"]
    assert found.negative[0]["I"] == pytest.approx(0.02 * (0.5 - 1) / 0.132)


def test_at_the_threshold_stability_is_undecided(model):
    assert [point.stable for point in tb.equilibria(model("seir", beta=0.264))] == [None]
    assert tb.equilibria(model("seir", beta=0.263999999999))[0].stable is True


def test_each_strain_has_its_own_point_and_the_stronger_wins(model):
    points = {point["S"]: point.stable for point in tb.equilibria(model("strains")).endemic}
    assert points == {1 / 2: False, 1 / 3: True}


def test_the_empty_population_is_not_the_disease_free_point(model):
    found = tb.equilibria(model("logistic", A=0))
    assert found.disease_free["S"] == pytest.approx(1000 * (1 - 0.05 / 0.3))
    assert [point["S"] for point in found if point.trivial] == [0]


def test_the_polynomial_has_no_root_from_a_denominator(model):
    case = model("saturating")
    A, beta, k, mu, gamma = case.parameters
    (root,) = sp.roots(tb.endemic_polynomial(case).polynomial)
    assert sp.cancel(root - (A * beta / (gamma + mu) - mu) / (beta + k * mu)) == 0


@pytest.mark.parametrize(("name", "exact"), [("dozen", True), ("media", False)])
def test_a_long_run_ends_at_the_stable_point(model, name, exact):
    case = model(name)
    found = tb.equilibria(case)
    (stable,) = (point for point in found if point.stable)
    final = tb.simulate(case.with_values(dict.fromkeys(case.states, 100)), 5000).final
    assert stable.state == pytest.approx({x: final[x] for x in stable.state}, rel=1e-6)
    assert found.exact == exact
    assert ("may be incomplete" in " ".join(found.notes)) != exact


def test_past_the_budget_the_answer_is_numerical_and_says_so(model, monkeypatch):
    monkeypatch.setattr(zeros, "within_budget", lambda work, steps: None)
    found = tb.equilibria(model("seir", beta=0.528))
    assert found.endemic[0]["S"] == pytest.approx(0.5)
    assert found.notes == (module.NUMERICAL,)


@pytest.mark.parametrize(
    ("theta", "direction"), [(1, "forward"), (1.25, "undecided"), (5, "backward")]
)
def test_a_is_twice_the_quadratic_coefficient(theta, direction):
    found = tb.bifurcation(tb.parse_model(CLINIC).with_values(theta=theta), "beta")
    assert (found.threshold, found.direction) == (1, direction)
    assert (found.a, found.b) == pytest.approx((2 * (0.8 * theta - 1), 1))


def test_the_fold_is_where_the_discriminant_vanishes():
    (fold,) = tb.branches(tb.parse_model(CLINIC), "beta", 0.4, 1.6).folds
    beta = fold.value
    assert (4 * beta - 1) ** 2 + 20 * beta * (beta - 1) == pytest.approx(0, abs=1e-12)
    assert fold.state[sp.Symbol("I")] == pytest.approx((4 * beta - 1) / (10 * beta))


@pytest.mark.parametrize(("beta3", "direction"), [(0, "forward"), (6, "backward")])
def test_exogenous_reinfection_turns_the_bifurcation(model, beta3, direction):
    case = model("reinfection", beta3=beta3)
    found = tb.bifurcation(case, "beta1")
    just_below = tb.equilibria(case.with_values(beta1=0.99 * found.threshold))
    assert found.direction == direction
    assert len(just_below.endemic) == (2 if direction == "backward" else 0)


def test_a_hopf_point_is_marked_and_divides_the_branch():
    found = tb.branches(tb.parse_model(CYCLES), "K", 0.1, 4)
    assert [point.value for point in found.hopfs] == pytest.approx([2])
    endemic = [each for each in found.segments if each.kind == "endemic"]
    assert [each.stable for each in endemic] == [True, False]
    assert np.allclose(endemic[0].states[sp.Symbol("S")], 0.5)


def test_the_search_invents_no_point_at_the_threshold(model):
    assert tb.equilibria(model("media", beta=0.00064)).endemic == []
