"""The numbers that papers call R0, and several strains, against closed forms."""

import math

import pytest

import tbcore as tb
from tbmath.reproduction.conventions import conventions
from tbmath.reproduction.sensitivity import sensitivity

# Each with its default R0, and the others that are in use.
MODELS = {
    "births to the infected": (
        "{S: m - q*m*I - b*S*I - m*S, E: b*S*I + q*m*I - (k + m)*E, I: k*E - (g + m)*I}",
        "[E, I]",
        lambda b, k, g, m, q: (
            b * k / ((k + m) * (g + m) - k * q * m),
            (b + q * m) * k / ((k + m) * (g + m)),
        ),
    ),
    "relapse": (
        "{S: m - b*S*I - m*S, I: b*S*I + q*R - (g + k + m)*I, R: g*I - (q + m)*R}",
        "[I, R]",
        lambda b, k, g, m, q: (
            b * (q + m) / ((g + k + m) * (q + m) - g * q),
            (b + g * q / (q + m)) / (g + k + m),
        ),
    ),
    "shedding": (
        "{S: m - b*S*W - m*S, I: b*S*W - (g + m)*I, W: k*I - q*W}",
        "[I, W]",
        lambda b, k, g, m, q: (b * k / (q * (g + m)), math.sqrt(b * k / (q * (g + m)))),
    ),
    "bacteria that grow": (
        "{S: m - b*S*W - m*S, I: b*S*W - (g + m)*I, W: k*I + m*W*(1 - W/9) - q*W}",
        "[I, W]",
        lambda b, k, g, m, q: (
            b * k / ((q - m) * (g + m)),
            b * k / (q * (g + m)) + m / q,
        ),
    ),
    "vectors": (
        "{S: m - b*S*Y - m*S, I: b*S*Y - (g + m)*I, X: q - k*X*I - q*X, Y: k*X*I - q*Y}",
        "[I, Y]",
        lambda b, k, g, m, q: (math.sqrt(b * k / (q * (g + m))), b * k / (q * (g + m))),
    ),
}
VALUES = {"b": 0.9, "k": 0.5, "g": 0.2, "m": 0.05, "q": 0.3}

# The sensitive strain feeds the resistant one. Their numbers are 3 and 2.
STRAINS = """
equations:
  S: m - b*S*I - c*S*J - m*S
  I: b*S*I - (g + r + m)*I
  J: c*S*J + r*I - (h + m)*J
infected: [I, J]
parameters: {m: 0.1, b: 1.2, c: 0.4, g: 0.25, r: 0.05, h: 0.1}
"""


@pytest.mark.parametrize("name", MODELS)
def test_the_default_comes_first_and_the_other_is_offered(name):
    equations, infected, closed_forms = MODELS[name]
    model = tb.parse_model(f"equations: {equations}\ninfected: {infected}\nparameters: {VALUES}")
    default, other = closed_forms(**VALUES)
    offered = [tb.next_generation(x.model).value ** x.power for x in conventions(model)]
    assert offered[0] == pytest.approx(default)
    assert pytest.approx(other) in offered[1:]


def test_a_factor_is_signed_by_the_table():
    model = tb.parse_model("""
equations: {S: m - b*(c - 2)*S*I - a*S*E - m*S, E: b*(c - 2)*S*I + a*S*E - k*E, I: k*E - g*I}
infected: [E, I]
parameters: {m: 0.1, b: 0.1, c: 8, a: 0.2, k: 0.5, g: 0.3}
""")
    assert tb.next_generation(model).value == pytest.approx(0.2 / 0.5 + 0.1 * 6 / 0.3)


def test_each_strain_has_its_number_index_and_threshold():
    model = tb.parse_model(STRAINS)
    generation = tb.next_generation(model)
    assert [generation.strain(x).value for x in "IJ"] == pytest.approx([3, 2])
    assert sensitivity(model, "J")[model.symbol("h")] == pytest.approx(-0.5)
    assert tb.threshold(model, "c", "J").value == pytest.approx(0.2)
    with pytest.raises(tb.NotApplicable, match="no value of c"):
        tb.threshold(model, "c")


def test_R0_has_no_index_at_a_tie():
    with pytest.raises(tb.NotApplicable, match="no derivative at a tie"):
        tb.sensitivity(tb.parse_model(STRAINS).with_values(c=0.6))


def test_a_threshold_out_of_reach_says_so():
    model = tb.parse_model("""
equations: {S: m - (1 - e*u)*b*S*I - m*S, I: (1 - e*u)*b*S*I - g*I}
infected: [I]
parameters: {m: 0.1, b: 0.8, g: 0.2, e: 0.5, u: {value: 0.4, range: [0, 1]}}
""")
    found = tb.threshold(model, "u")
    assert found.value == pytest.approx(1.5)
    assert "No u in [0, 1] gives R0 = 1" in found.remark()
