"""Slips that are planted by hand or in a formula's text are named; random numbers are not."""

import pytest

import tbcore as tb
from benchmarks.slips import trials
from tbcheck.claims.check import check_alone

# R0 = b k A/(m (k + m)(g + m))
SEIR = """
equations: {S: A - b*S*I - m*S, E: b*S*I - (k + m)*E, I: k*E - (g + m)*I}
infected: [E, I]
parameters: {A: 13, b: 0.0017, m: 0.019, k: 0.37, g: 0.31}
initial: {S: 600, E: 0, I: 10}
"""
A, b, m, k, g = 13, 0.0017, 0.019, 0.37, 0.31


@pytest.fixture
def explain(judged):
    """The explanation of the last of some claims."""
    return lambda *claims: judged(SEIR, *claims)[-1].explanation


def test_seeded_trials_meet_their_targets():
    found = trials(tables=1, claims=8)
    assert found.named >= 0.9 * found.planted > 0
    assert found.explained <= 0.02 * found.random


@pytest.mark.parametrize(
    ("formula", "words"),
    [
        ("b*k*A/(m*(k + m)*g)", "the term m is left out of (g + m)"),
        ("b*k*A/(m*(k + m)*(g - m))", "the sign of m is flipped in (g + m)"),
        ("b*g*A/(m*(k + m)*(g + m))", "k and g are swapped|g and k are swapped"),
        ("b*k*A/(m*(k + m)*(g + b))", "m stands in place of one b"),
        ("b*k*A/(m*k*g + m**2*k + m**2*g)", "m^3"),
        ("b*k*A*g/(m*(k + m)*(g + m))", "the factor g is left out"),
    ],
)
def test_a_slip_in_a_formula_is_named(explain, formula, words):
    said = explain(f"quantity: R0, printed: {formula}")
    assert "may be" in said
    assert any(each in said for each in words.split("|"))


def test_two_slips_are_not_explained(explain):
    assert explain("quantity: R0, printed: b*A/(m*(k - m)*g*g + 1)") is None


def test_the_same_slip_is_not_named_from_two_digits(explain):
    value = b * k * A / (m * (k + m) * g)
    assert "m is left out" in explain(f"quantity: R0, printed: {value:.6f}")
    assert explain(f"quantity: R0, printed: {value:.1f}") is None


def test_a_number_may_come_from_the_papers_own_wrong_formula(explain):
    own = "id: own, quantity: R0, printed: b*A/(m*(k + g)) + k"
    assert "'own'" in explain(own, f"quantity: R0, printed: {b * A / (m * (k + g)) + k:.5f}")
    said = explain(own, f"quantity: R0, printed: {b * A / m + k:.5f}")
    assert "'own'" in said and "the denominator (g + k) is left out" in said


def test_another_rows_values_are_recognised(explain):
    value = b * k * A / (m * (k + m) * (0.47 + m))
    rows = [f"quantity: R0, with: {{g: {x}}}, printed: {value:.5f}" for x in (0.47, 0.59)]
    assert "another row's values (g = 0.47)" in explain(*rows)


def test_a_simulated_value_is_explained_without_a_formula(explain):
    model = tb.parse_model(SEIR).with_values(k=0.037)
    value = tb.simulate(model, 20)["I"][-1]
    assert "k is 10 times too small" in explain(f"quantity: value.I, at: 20, printed: {value:.5f}")


def test_the_denominator_that_the_therapy_paper_lost_is_found():
    paper = tb.load("therapy")
    for id in ("number-0", "number-04", "number-08", "number-1"):
        said = check_alone(paper, paper.claim(id)).explanation
        assert "the denominator" in said and "is left out" in said
