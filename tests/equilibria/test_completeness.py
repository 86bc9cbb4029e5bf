"""An exact list of equilibria has every one, those on a boundary too."""

import math
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import tbcore as tb
from tbcheck.overview import analyse
from tbmath.algebra.real_roots import real_solutions
from tbmath.equilibria.elimination import endemic_formulas
from tbmath.equilibria.faces import endemic_faces
from tbmath.equilibria.forces import linear_form, solve_by_forces

# Antibodies A take hold only if c V > h. Without them, V = k (L/a - m u/(b k))/u.
ANTIBODIES = """
equations:
  T: L - b*T*V - m*T
  I: b*T*V - a*I
  V: k*I - u*V - q*A*V
  A: c*A*V - h*A
infected: [I, V]
parameters: {L: 10, m: 0.1, b: 0.01, a: 0.5, k: 2, u: 1, q: 0.3, c: 0.001, h: 0.2}
"""


def test_a_point_on_a_boundary_has_its_formula_and_its_polynomial():
    model = tb.parse_model(ANTIBODIES)
    V, A = model.symbols("V A")
    assert endemic_faces(model) == [(), (A,)]
    (point,) = tb.equilibria(model).endemic
    assert [point[V], point[A]] == [30, 0]
    assert {model.evaluate(state[V]) for state in endemic_formulas(model, {})} == {30, 200}
    assert sp.roots(model.evaluate(tb.endemic_polynomial(model).polynomial.as_expr())) == {30: 1}


@pytest.mark.parametrize("name", ["seir", "logistic", "vector", "strains", "reinfection"])
def test_the_forces_give_what_a_groebner_basis_gives(model, name):
    case = model(name, **({"beta3": 6} if name == "reinfection" else {}))
    rates = list(case.evaluate(case.rhs))
    found = [solve_by_forces(linear_form(rates, case.states)), real_solutions(rates, case.states)]
    ours, theirs = (sorted([float(x[y]) for y in case.states] for x in each) for each in found)
    assert np.array(ours) == pytest.approx(np.array(theirs), rel=1e-12, abs=0)


def test_twelve_compartments_with_two_strains_are_solved_exactly():
    model = tb.load(Path(__file__).parents[2] / "benchmarks/models/resistance.yml").model
    found, final = tb.equilibria(model), tb.simulate(model, 20000).final
    (stable,) = (point for point in found if point.stable)
    assert found.exact
    assert stable.state == pytest.approx({x: final[x] for x in stable.state}, rel=1e-5)
    assert sum("negative entries" in each for each in analyse(model)["warnings"]) == 1


def test_an_irrational_constant_leaves_the_list_exact():
    found = tb.equilibria(
        tb.parse_model("""
equations: {S: A - b*S*I - m*S, I: exp(-m*tau)*b*S*I - g*I}
infected: [I]
parameters: {A: 2, m: 0.1, b: 0.03, g: 0.2, tau: 3}
""")
    )
    assert found.exact
    assert found.endemic[0]["S"] == pytest.approx(0.2 * math.exp(0.3) / 0.03)


def test_a_continuum_is_named_and_not_listed():
    found = tb.equilibria(
        tb.parse_model("""
equations: {S: -b*S*I*exp(-a*I - c*R), E: b*S*I*exp(-a*I - c*R) - k*E, I: k*E - g*I, R: g*I}
infected: [E, I]
parameters: {b: 0.001, a: 0.01, c: 0.002, k: 0.3, g: 0.2}
initial: {S: 495, E: 0, I: 5, R: 0}
""")
    )
    assert [point["S"] for point in (*found, *found.negative)] == [500]
    assert "continuum" in found.notes[0]


def test_a_continuum_of_endemic_points_is_not_called_complete(model):
    found = tb.equilibria(model("strains", beta2=1))
    assert not found.exact
    assert "endemic equilibria form a continuum" in found.notes[0]


def test_a_parameter_may_cancel():
    model = tb.parse_model("""
equations: {S: A - f*b*S*I - (1 - f)*b*S*I - m*S, I: b*S*I - g*I}
infected: [I]
parameters: {A: 2, m: 0.1, b: 0.03, g: 0.2, f: 0.4}
""")
    A, m, b, g, _ = model.parameters
    (root,) = sp.roots(tb.endemic_polynomial(model).polynomial)
    assert sp.cancel(root - (A / g - m / b)) == 0


def test_a_face_is_seen_through_an_incidence_that_is_no_product():
    model = tb.parse_model("""
equations:
  S: 1 - a*S*(1 - exp(-I)) - b*S*J - S
  I: a*S*(1 - exp(-I)) - I
  J: b*S*J - J
infected: [I, J]
parameters: {a: 2, b: 3}
""")
    assert endemic_faces(model) == [(), model.symbols("I"), model.symbols("J")]


@pytest.mark.parametrize("recovery", ["max(0, k - 1)*I", "sqrt(k - 1)*I", "I/(sqrt(k - 1) + S)"])
def test_faces_need_no_luck_with_a_constant_compartment_or_a_coefficient(recovery):
    model = tb.parse_model(f"""
equations:
  S: 1 - S*I/N - S + R
  I: S*I/N - {recovery} - I
  R: {recovery} - 2*R
  N: 0
infected: [I]
parameters: {{k: 2}}
initial: {{S: 1, I: 0.1, R: 0, N: 0.2}}
""")
    assert endemic_faces(model) == [(), model.symbols("N")]
