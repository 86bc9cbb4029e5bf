"""Branches, folds and Hopf points against closed forms."""

import math

import numpy as np
import pytest
import sympy as sp

import tbcore as tb
from tbmath.bifurcations.branches import landmarks

S, I = sp.symbols("S I")


def sis(rate, parameters):
    """One equation for the infected share."""
    return tb.parse_model(f"equations: {{I: '{rate}'}}\ninfected: [I]\nparameters: {parameters}")


def endemic(found):
    return [each for each in found.segments if each.kind == "endemic"]


def values(points):
    return [point.value for point in points]


def test_a_fold_with_irrational_incidence_has_eight_digits():
    # At rest beta = g/(sqrt(I) (1 - I)), which is least at I = 1/3.
    found = tb.branches(sis("beta*I^1.5*(1 - I) - g*I", "{beta: 1, g: 0.2}"), "beta", 0, 2)
    (fold,) = found.folds
    assert (fold.value, fold.state[I]) == pytest.approx((0.3 * math.sqrt(3), 1 / 3), rel=1e-8)
    assert not found.exact
    assert {(each.stable, each.states[I][-1] > 1 / 3) for each in endemic(found)} == {
        (True, True),
        (False, False),
    }


def test_a_fold_among_very_few_cases_is_resolved():
    # In y = kI, and as I is tiny, beta = g/(1 + y exp(-y)): least at y = 1.
    model = sis("beta*I*(1 - I)*(1 + k*I*exp(-k*I)) - g*I", "{beta: 1, g: 0.5, k: 1.0e+7}")
    fold = tb.branches(model, "beta", 0, 2).folds[0]
    assert (fold.value, fold.state[I]) == pytest.approx((0.5 / (1 + 1 / math.e), 1e-7), rel=1e-5)


def test_a_closed_branch_that_touches_no_other_is_found():
    model = sis("I*(0.04 - ln(4*I)^2 - (p - 1)^2)", "{p: 3}")
    assert values(tb.branches(model, "p", 0, 4).folds) == pytest.approx([0.8, 1.2], rel=1e-9)


def test_a_branch_turns_the_corner_where_treatment_runs_out():
    # Capacity is reached at I = c, where beta (1 - c) = g + r.
    model = sis("beta*I*(1 - I) - g*I - r*min(I, c)", "{beta: 1, g: 0.2, r: 0.6, c: 0.05}")
    smooth, corner = values(tb.branches(model, "beta", 0, 2).folds)
    assert (smooth - 0.2) ** 2 == pytest.approx(4 * smooth * 0.6 * 0.05, rel=1e-8)
    assert corner == pytest.approx(0.8 / 0.95, rel=1e-6)


def test_imported_infection_has_one_branch_and_no_disease_free_point():
    found = tb.branches(sis("(q + b*I)*(1 - I) - I", "{b: 2, q: 0.001}"), "b", 0.5, 3)
    (branch,) = found.segments
    b, shares = branch.parameter, branch.states[I]
    assert (branch.kind, branch.stable, found.exact) == ("endemic", True, True)
    assert (b[0], b[-1]) == pytest.approx((0.5, 3))
    assert (0.001 + b * shares) * (1 - shares) == pytest.approx(shares, rel=1e-10)


PHAGE = """
equations:
  S: r*S*(1 - S/K) - sqrt(2)*a*S*I/(1 + S)
  I: sqrt(2)*a*S*I/(1 + S) - g*I
infected: [I]
parameters: {r: 0.7, K: 2, a: 1, g: 0.5}
"""


def test_a_hopf_point_with_an_irrational_constant_has_eight_digits():
    # Rosenzweig and MacArthur's condition: the susceptibles rest at the top of their nullcline.
    resting = 0.5 / (math.sqrt(2) - 0.5)
    found = tb.branches(tb.parse_model(PHAGE), "K", 0, 5)
    assert values(found.hopfs) == pytest.approx([1 + 2 * resting], rel=1e-9)
    assert values(found.branch_points) == pytest.approx([resting], rel=1e-9)


def test_a_printed_value_widens_the_search():
    model = tb.parse_model(PHAGE).with_values(K=0.6, a=sp.Rational(1))
    assert landmarks(model, "K").hopfs == ()
    assert len(landmarks(model, "K", (2.05, 2.15)).hopfs) == 1


def test_centres_are_no_hopf_points():
    model = tb.parse_model(
        "equations: {S: r*S - b*S*I, I: b*S*I - g*I}\ninfected: [I]\nparameters: {r: 1, b: 2, g: 3}"
    )
    found = tb.branches(model, "b", 1, 5)
    assert (found.hopfs, [each.stable for each in endemic(found)]) == ((), [None])


IMMUNE = """
equations:
  S: A - b*S*I - m*S
  I: b*S*I - a*I - k*I*Z
  Z: c*I*Z - z*Z
infected: [I]
parameters: {A: 6, m: 0.2, b: 0.02, a: 0.4, k: 2, c: 0.05, z: 0.5}
"""


def test_a_boundary_branch_hands_its_stability_to_the_one_that_leaves_it():
    # With Z = 0, I = A/a - m/b. It is 0 at b = 1/75, and z/c at b = 1/25.
    found = tb.branches(tb.parse_model(IMMUNE), "b", 0, 0.1)
    assert values(found.branch_points) == pytest.approx([1 / 75, 1 / 25], rel=1e-9)
    Z = sp.Symbol("Z")
    stretches = {(bool(x.states[Z].any()), x.stable): x.parameter[[0, -1]] for x in endemic(found)}
    assert stretches == {
        (False, True): pytest.approx([1 / 75, 1 / 25]),
        (False, False): pytest.approx([1 / 25, 0.1]),
        (True, True): pytest.approx([1 / 25, 0.1]),
    }


def test_a_narrow_window_of_coexistence_is_entered_at_its_branch_points():
    model = tb.parse_model("""
        equations:
          I: a*I*(1 - I - J) - I - s*I*J
          J: b*J*(1 - I - J) - J + s*I*J
        infected: [I, J]
        parameters: {a: 2, b: 1, s: 0.001}
    """)
    # J invades I = 1/2 where b/2 + s/2 = 1; I invades J = 1 - 1/b where (2 + s)/b = 1 + s.
    (both,) = (
        x for x in endemic(tb.branches(model, "b", 0, 4)) if all(map(any, x.states.values()))
    )
    assert both.parameter[[0, -1]] == pytest.approx(sorted([1.999, 2.001 / 1.001]), rel=1e-7)


def test_a_total_conserved_only_at_the_table_is_not_held_elsewhere():
    model = tb.parse_model("""
        definitions: {N: S + I}
        equations:
          S: m*N - b*S*I/N - m*S + g*I
          I: b*S*I/N - (g + m + d)*I
        infected: [I]
        parameters: {m: 0.05, b: 0.9, g: 0.3, d: 0}
        initial: {S: 490, I: 10}
    """)
    assert endemic(tb.branches(model, "d", 0, 0.5)) == []
    (branch,) = endemic(tb.branches(model, "b", 0, 2))
    assert branch.states[S] == pytest.approx(500 * 0.35 / branch.parameter)


def test_a_branch_ends_where_a_compartment_would_turn_negative():
    model = tb.parse_model("""
        equations:
          S: (1 - p)*m - b*S*I - m*S
          V: p*m - 0.5*b*V*I - m*V
          I: b*(S + 0.5*V)*I - 0.2*I
        infected: [I]
        parameters: {m: 0.1, b: 1, p: 0.5}
    """)
    found = tb.branches(model, "p", 0.5, 2)
    assert max(each.parameter[-1] for each in found.segments) == pytest.approx(1)
    assert all(np.min(list(each.states.values())) >= 0 for each in found.segments)


def test_only_proved_equilibria_make_a_search_sure():
    model = sis("beta*I^2*(1 - I) - g*I", "{beta: 1, g: 0.2}")
    found = landmarks(model, "beta", (0.85, 0.95))
    assert found.sure
    assert values(found.folds) == pytest.approx([0.8], rel=1e-9)
    assert not landmarks(model, "beta").sure
    assert not landmarks(sis("b*I*exp(-I) - I", "{b: 2}"), "b", (2.5, 3.5)).sure


def test_a_disease_free_point_given_in_numbers_moves_with_the_parameter():
    model = tb.parse_model("""
        equations:
          S: m*(V + I) - b*S*I - f*S + g*I
          V: f*S - m*V
          I: b*S*I - (g + m)*I
        infected: [I]
        parameters: {m: 0.1, f: 0.3, b: 0.01, g: 0.4}
        disease_free: {S: 100, V: 300}
    """)
    # S = 400 m/(m + f) falls to (g + m)/b at f = 0.7.
    assert values(tb.branches(model, "f", 0, 1).branch_points) == pytest.approx([0.7])


def test_two_folds_next_to_a_cusp_are_told_apart():
    model = sis("I*exp(I)*(b - 1 - (I - 0.5)^3 + 0.0003*(I - 0.5))", "{b: 1}")
    folds = tb.branches(model, "b", 0, 2).folds
    assert values(folds) == pytest.approx([1 - 2e-6, 1 + 2e-6], rel=1e-10)


def test_a_branch_goes_on_beyond_a_step():
    model = sis("b*(1 - 0.5*step(I - 0.3))*I*(1 - I) - I", "{b: 2}")
    spans = sorted(tuple(x.parameter[[0, -1]]) for x in endemic(tb.branches(model, "b", 0, 5)))
    assert np.array(spans) == pytest.approx(np.array([[1, 1 / 0.7], [2 / 0.7, 5]]), rel=1e-6)


def test_a_branch_is_found_whose_fold_lies_beyond_the_span():
    model = tb.parse_model("""
definitions: {S: 1 - V - I - R, force: b*I*(1 + 12*I)}
equations:
  V: 0.01*S - 0.08*V - 0.07*force*V - m*V
  I: force*(S + 0.07*V + 0.8*R) - (0.3 + m)*I
  R: 0.3*I - 0.8*force*R - m*R
infected: [I]
parameters: {m: 0.01, b: 0.9}
""")
    found, I = tb.branches(model, "m", 0, 1.1), model.symbol("I")
    (upper,) = (x for x in found.segments if x.kind == "endemic" and x.stable)
    end = tb.simulate(model.with_values(m=1.1, V=0, I=0.5, R=0), 200).final
    assert upper.states[I][-1] == pytest.approx(end[I], rel=1e-6)


def test_no_branch_has_a_population_empty_that_is_recruited():
    model = tb.parse_model("""
        equations:
          I: beta*I*(1 - I) + Y*(1 - I)/100 - I
          X: 10 - b*X*Y/(X + Y) - X
          Y: b*X*Y/(X + Y) - 2*Y
        infected: [I, Y]
        parameters: {beta: 0.5, b: 1}
    """)
    (branch,) = endemic(tb.branches(model, "beta", 0, 3))
    assert branch.states[sp.Symbol("X")] == pytest.approx(10)
