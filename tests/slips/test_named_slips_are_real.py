"""A slip is named only if making it gives what is printed."""

import pytest

STRAINS = """
equations:
  S: m - b*S*I - c*S*J - m*S
  I: b*S*I - (g + m)*I
  J: c*S*J - (h + m)*J
infected: [I, J]
parameters: {m: 0.013, b: 0.71, g: 0.23, c: 0.17, h: 0.31}
"""  # the numbers are 2.9218 and 0.52632
SIR = """
equations: {S: A - b*S*I - m*S, I: b*S*I - (g + m)*I}
infected: [I]
parameters: {A: 7, b: 0.003, g: 0.23, m: 0.02}
"""  # R0 = 4.2


@pytest.fixture
def explain(judged):
    def explain(model, claim):
        (found,) = judged(model, claim)
        assert found.agrees is False
        return found.explanation or ""

    return explain


def test_a_change_in_the_lesser_argument_of_a_max_must_be_the_right_one(explain):
    said = explain(STRAINS, "quantity: R0, printed: 'max(b/(g + m), c/h)'")
    assert said.count(" if ") == 1 and "the term m is left out of (h + m)" in said
    assert not explain(STRAINS, "quantity: R0, printed: 'max(b/(g + m), b*c*m/(h + m))'")


def test_no_slip_takes_R0_below_the_other_strain(explain):
    assert "b is 10 times too large" in explain(STRAINS, "quantity: R0, printed: 29.2181")
    assert not explain(STRAINS, "quantity: R0, printed: 0.292181")


def test_a_change_of_values_is_confirmed_afresh(explain):
    """With g ten times larger, the formula gives this index; but the other strain then leads."""
    claim = "quantity: sensitivity.g, printed: -0.994380"
    assert "g is 10 times too large" in explain(STRAINS.replace("c: 0.17", "c: 0.017"), claim)
    assert "g is 10 times too large" not in explain(STRAINS, claim)


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("sensitivity.b, printed: 1400", "derivative ∂R0/∂b"),
        ("sensitivity.g, printed: -16.8", "derivative ∂R0/∂g"),
        ("sensitivity.g, printed: -A*b/(m*(g + m)^2)", "derivative ∂R0/∂g"),
        ("sensitivity.g, printed: -3.864", "dividing by R0"),
        ("sensitivity.g, printed: -4.00", "the factor g"),
    ],
)
def test_an_index_that_is_not_normalised_is_named(explain, claim, words):
    assert words in explain(SIR, f"quantity: {claim}")
    assert "normalised" not in explain(SIR, "quantity: sensitivity.g, printed: -16.1")
