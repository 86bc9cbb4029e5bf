"""Totals, planes, missing and growing populations, each against a closed form or a long run."""

import pytest
import sympy as sp

import tbcore as tb
from tbcheck.overview import analyse
from tbmath.errors import Undecided
from tbmath.population.state_space import state_space
from tbmath.reproduction.other_populations import other_readings

# R0 = b N/g, and at the endemic point S = g/b.
CLOSED_SIRS = """
equations: {S: w*R - b*S*I, I: b*S*I - g*I, R: g*I - w*R}
infected: [I]
parameters: {b: 0.002, g: 0.4, w: 0.1}
initial: {S: 480, I: 20, R: 0}
"""
# Ross's model with all four compartments: R0² = a c H M/(r m).
TWO_TOTALS = """
equations: {S: r*I - a*S*Y, I: a*S*Y - r*I, X: m*Y - c*X*I, Y: c*X*I - m*Y}
infected: [I, Y]
parameters: {a: 0.001, c: 0.002, r: 0.1, m: 0.2}
initial: {S: 95, I: 5, X: 400, Y: 0}
"""
GROWING = """
definitions: {N: S + E + I}
equations:
  S: b*N - beta*S*I/N - m*S + g*I
  E: beta*S*I/N - (k + m)*E
  I: k*E - (g + m + d)*I
infected: [E, I]
parameters: {b: 0.04, m: 0.015, beta: 0.9, k: 0.5, g: 0.2, d: 0.03}
initial: {S: 900, E: 60, I: 40}
"""
# The same in proportions. (s + e + i)' = (b - d i)(1 - s - e - i), so the plane may repel.
SHARES = """
equations:
  s: b - b*s - beta*s*i + g*i + d*s*i
  e: beta*s*i - (k + b)*e + d*e*i
  i: k*e - (g + b + d)*i + d*i^2
infected: [e, i]
parameters: {b: 0.01, beta: 0.9, k: 0.5, g: 0.2, d: 0.1}
initial: {s: 0.9, e: 0.06, i: 0.04}
"""


def test_the_start_fixes_a_conserved_total():
    model = tb.parse_model(CLOSED_SIRS)
    assert tb.next_generation(model).value == pytest.approx(0.002 * 500 / 0.4)
    assert tb.next_generation(model.with_values(S=80)).value == pytest.approx(0.002 * 100 / 0.4)
    (point,) = tb.equilibria(model).endemic
    assert [point["S"], point["I"], point.stable] == pytest.approx([200, 60, True])


@pytest.mark.parametrize("size", ["definitions: {N: S + I + R}", "parameters: {N: 250}"])
def test_no_start_is_needed_where_the_size_is_named_or_does_not_matter(size):
    equations = "equations: {S: R/9 - 0.6*S*I/N, I: 0.6*S*I/N - 0.2*I, R: 0.2*I - R/9}"
    model = tb.parse_model(f"{equations}\ninfected: [I]\n{size}")
    (point,) = tb.equilibria(model).endemic
    assert tb.next_generation(model).value == pytest.approx(3)
    assert point["S"] == pytest.approx((250 if "250" in size else 1) / 3)


def test_a_size_that_matters_must_be_given():
    with pytest.raises(tb.InputError, match="give it under 'disease_free'"):
        tb.next_generation(tb.parse_model(CLOSED_SIRS.partition("initial")[0]))


def test_a_population_with_no_rest_leaves_its_stability_undecided():
    model = tb.parse_model(GROWING.replace("I/N", "I"))
    with pytest.raises(Undecided, match="never comes to rest"):
        _ = tb.equilibria(model).disease_free


def test_each_population_keeps_its_own_total():
    generation = tb.next_generation(tb.parse_model(TWO_TOTALS))
    assert generation.value**2 == pytest.approx(0.001 * 0.002 * 100 * 400 / (0.1 * 0.2))


@pytest.mark.parametrize(("given", "is_doubted"), [(480, False), (500, False), (900, True)])
def test_a_given_total_wins_and_is_doubted_if_the_start_differs(given, is_doubted):
    model = tb.parse_model(f"{CLOSED_SIRS}disease_free: {{S: {given}}}")
    space = state_space(model)
    assert tb.next_generation(model).value == pytest.approx(0.002 * given / 0.4)
    assert space.total_in_doubt == is_doubted
    assert ("900" in str(space.warnings) and "500" in str(space.warnings)) == is_doubted


def test_a_growing_population_is_analysed_in_proportions():
    model = tb.parse_model(GROWING)
    final = tb.simulate(model, 600).final
    (point,) = tb.equilibria(model).endemic
    assert point.stable
    assert point["I"] == pytest.approx(final[model.symbol("I")] / sum(final.values()), rel=1e-6)
    assert tb.next_generation(model).value == pytest.approx(0.9 * 0.5 / (0.54 * 0.27))
    assert "proportions" in " ".join(analyse(model)["notes"])


def test_a_growing_population_has_a_second_threshold_in_numbers():
    (reading,) = other_readings(tb.parse_model(GROWING))
    assert tb.next_generation(reading.model).value == pytest.approx(0.9 * 0.5 / (0.515 * 0.245))


def test_stability_is_taken_within_a_plane_that_repels():
    (point,) = tb.equilibria(tb.parse_model(SHARES)).endemic
    assert 0.1 * point["i"] > 0.01  # so the plane does repel there
    assert point.stable
    assert sum(point.state.values()) == pytest.approx(1)


def test_susceptibles_need_no_equation():
    model = tb.parse_model("""
equations: {E: b*I*(N - E - I) - k*E, I: k*E - g*I}
infected: [E, I]
parameters: {b: 0.001, N: 600, k: 0.5, g: 0.2}
""")
    report = analyse(model)
    assert report["R0"]["value"] == pytest.approx(3)
    assert report["equilibria"][1]["state"]["I"] == pytest.approx(400 / 1.4)
    assert report["warnings"] == []


def test_the_recovered_need_no_equation():
    model = tb.parse_model("""
equations: {s: m - m*s - b*s*i + w*(1 - s - i), i: b*s*i - (g + m)*i}
infected: [i]
parameters: {m: 0.02, b: 0.9, g: 0.28, w: 0.1}
""")
    s, i = model.states
    assert state_space(model).remainders == (1 - s - i,)
    assert analyse(model)["warnings"] == []


def test_a_total_with_its_own_equation_is_no_compartment():
    model = tb.parse_model("""
equations:
  N: A - m*N - d*I
  S: A - b*S*I/N - m*S + g*I
  E: b*S*I/N - (k + m)*E
  I: k*E - (g + m + d)*I
infected: [E, I]
parameters: {A: 20, m: 0.02, b: 0.8, k: 0.3, g: 0.1, d: 0.05}
initial: {N: 1000, S: 990, E: 0, I: 10}
""")
    report, final = analyse(model), tb.simulate(model, 2000).final
    assert report["warnings"] == []
    assert [each["rate"] for each in report["population"]["entering"]] == ["A"]
    assert report["equilibria"][1]["state"] == pytest.approx({str(x): final[x] for x in final})
    assert len(report["equilibria"][1]["eigenvalues"]) == 3


def test_an_exponent_of_one_is_no_exponent():
    model = tb.parse_model("""
equations: {S: A - b*S*I^h/(1 + a*I^h) - m*S, I: b*S*I^h/(1 + a*I^h) - g*I}
infected: [I]
parameters: {A: 2, m: 0.1, b: 0.03, a: 0.5, g: 0.2, h: 1}
""")
    A, m, b, g = model.symbols("A m b g")
    assert sp.cancel(tb.next_generation(model).formula - A * b / (m * g)) == 0
    assert tb.bifurcation(model, "b").direction == "forward"


def test_a_moved_start_outranks_a_disease_free_state_that_repeated_it():
    model = tb.parse_model(f"{CLOSED_SIRS}disease_free: {{S: 500}}").with_values(S=80)
    assert tb.next_generation(model).value == pytest.approx(0.002 * 100 / 0.4)


def test_a_total_is_found_among_irrational_rates():
    model = tb.parse_model(CLOSED_SIRS.replace("w*R", "exp(-w)*R").replace("g*I", "sqrt(g)*I"))
    assert tb.next_generation(model).value == pytest.approx(0.002 * 500 / 0.4**0.5)


def test_many_irrational_rates_need_no_exact_elimination():
    S, I, h = sp.Symbol("S"), sp.symbols("I:10"), sp.symbols("h:10")
    gains = [S * I[0], *(sp.exp(-h[k]) * sp.sqrt(h[k]) * I[k - 1] for k in range(1, 10))]
    rates = {I[k]: gains[k] + I[k - 8] / sp.exp(h[k]) - sp.log(h[k]) * I[k] for k in range(10)}
    values = {x: 3 + k / 7 for k, x in enumerate(h)}
    model = tb.Model().with_equations({S: 1 - S * I[0] - S, **rates}, values=values, infected=I)
    assert state_space(model).implied == {}
