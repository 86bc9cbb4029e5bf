"""Theorems with known answers. Witnesses are checked against equations written out here."""

from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import tbcore as tb
from tbcheck.claims.check import check_alone
from tbmath.theorems.decide import proved_globally_stable
from tbmath.words import text

CASES = Path(__file__).parents[2] / "benchmarks" / "theorem_cases"
SIR = {"S": "L - b*S*I - m*S", "I": "b*S*I - (g + m)*I", "R": "g*I - m*R"}
VALUES = {"L": 2, "b": 0.01, "g": 0.3, "m": 0.05}


@pytest.fixture
def judged(judged_in):
    def judge(quantity, printed, when=None, equations=SIR, values=VALUES, **more):
        paper = {"equations": equations, "infected": ["I"], "parameters": values, **more}
        return judged_in(paper, quantity, printed, when)

    return judge


def test_the_outline_has_the_textbook_function_and_brackets():
    """Korobeinikov 2004."""
    paper = tb.load(CASES / "seir.yml")
    note = check_alone(paper, paper.claim("endemic-global")).note
    assert "V = g(S) + g(E) + ((ε + μ)/ε) g(I)" in note
    assert "μ S* (2 − S/S* − S*/S) + β S* I* (3 − " in note


def test_a_theorem_that_holds_only_at_the_table_says_both(judged):
    found = judged("global.endemic", "stable", "R0 > 0.5")
    L, b, g, m = map(found.witness["parameters"].get, "Lbgm")
    assert 0.5 < b * L / (m * (g + m)) < 1
    assert sum(found.witness["parameters"][x] != value for x, value in VALUES.items()) == 1
    assert found.agrees is False
    assert "At the table's own values it holds" in found.note


def test_long_hypotheses_are_shown_by_their_values(judged):
    when = ["b*L/m > (g + m)*(1 + g/(g + m))", "b*L*(g + 2*m) > m*(g + m)*(g + 3*m)"]
    found = judged("stable.disease_free", "stable", when)
    L, b, g, m = map(found.witness["parameters"].get, "Lbgm")
    assert f"This case meets the hypotheses: {2 * g + m:.5g} < {b * L / m:.5g} and " in found.note


def test_a_backward_bifurcation_gives_an_endemic_point_below_one(judged):
    cure = "c*I/(1 + a*I)"
    equations = {"S": SIR["S"], "I": f"{SIR['I']} - {cure}"}
    arguments = "count.endemic", 0, "R0 < 1", equations, VALUES | {"c": 0.01, "a": 0.01}
    found = judged(*arguments)
    L, b, g, m, c, a = map(found.witness["parameters"].get, "Lbgmca")
    S, I = map(found.witness["state"].get, "SI")
    assert b * L / (m * (g + m + c)) < 1
    assert I > 0
    assert (b * S * I + m * S, b * S) == pytest.approx((L, g + m + c / (1 + a * I)))
    assert judged(*arguments) == found


def test_a_rising_function_is_caught_inside_the_region(judged):
    found = judged("lyapunov.endemic", "S - S_star*ln(S) + 3*(I - I_star*ln(I))")
    S, I, R = map(found.witness["state"].get, "SIR")
    slopes = np.array([1 - 35 / S, 3 * (1 - (5 / 7) / I)])
    assert slopes @ [2 - 0.01 * S * I - 0.05 * S, 0.01 * S * I - 0.35 * I] > 0
    assert pytest.approx(40) == S + I + R


def test_a_function_must_be_least_at_the_point(judged):
    found = judged("lyapunov.disease_free", "S + I", "R0 < 1")
    assert found.agrees is False


def test_a_face_that_the_flow_leaves(judged):
    found = judged("positive", "yes", "always", SIR | {"S": f"{SIR['S']} - h"}, VALUES | {"h": 1})
    assert found.witness["state"]["S"] == 0
    assert found.witness["parameters"]["h"] > found.witness["parameters"]["L"]


def test_a_bound_is_judged_by_its_digits_and_its_formula(judged):
    values, total = VALUES | {"m": 0.03}, {"definitions": {"N": "S + I + R"}}
    verdicts = [
        judged("bound.N", x, values=values, **total).agrees for x in ("66.6", "66.4", "L/m")
    ]
    assert verdicts == [True, False, True]


def test_shares_that_sum_to_one_stay_so(judged):
    equations = SIR | {"S": "p*L - b*S*I - m*S", "R": "q*L + g*I - m*R"}
    values, total = VALUES | {"p": 0.75, "q": 0.25}, {"definitions": {"N": "S + I + R"}}
    found = judged("bound.N", "L/m", "always", equations, values, **total)
    assert found.agrees is True
    assert found.assumes == ("p + q = 1",)


def test_a_file_may_give_its_own_formula_for_r0(judged):
    own = {"definitions": {"R0": "b*L/(m*(g + m))"}}
    assert judged("global.disease_free", "stable", "R0 <= 1", **own).agrees is True
    wrong = {"definitions": {"R0": "b*L/(m*(2*g + m))"}}
    assert judged("global.disease_free", "stable", "R0 <= 1", **wrong).agrees is False


def test_what_is_true_of_no_parameters_is_not_proved(judged):
    assert judged("stable.disease_free", "stable", ["R0 < 1", "R0 > 2"]).agrees is None


@pytest.mark.parametrize(
    ("theorem", "said"),
    [
        (("global.disease_free", "stable", "R0 = 1"), "cannot meet R₀ = 1 exactly"),
        (("count.endemic", 0, "R0 = 2"), "cannot meet R₀ = 2 exactly"),
        (("count.endemic", 2, ["R0 < 1", "R0 > 2"]), "No values were found that meet the"),
        (("positive", "yes", "g < 0"), "Parameters are positive unless"),
        (("global.disease_free", "stable", "b*L = m*(g + m)"), "as when R₀ = 1"),
        (("stable.endemic", "unstable", "b*L < m*g"), "no counterexample"),
        (("stable.disease_free", "stable", "b = 0.5"), "the table is taken with b = 0.5."),
    ],
)
def test_a_note_is_true_to_the_hypotheses(judged, theorem, said):
    assert said in judged(*theorem).note


def test_a_point_that_may_not_exist_leaves_the_claim_open(judged):
    found = judged("global.endemic", "stable", "always")
    assert found.agrees is None
    assert "add R0 > 1" in found.note


def test_sampling_never_proves(judged):
    """SEIRS is globally stable, but by a geometric argument that is not among the methods."""
    equations = {
        "S": "m - b*S*I - m*S + w*R",
        "E": "b*S*I - (k + m)*E",
        "I": "k*E - (g + m)*I",
        "R": "g*I - (w + m)*R",
    }
    values = {"b": 1, "k": 0.2, "g": 0.3, "m": 0.01, "w": 0.1}
    found = judged("global.endemic", "stable", None, equations, values, infected=["E", "I"])
    assert (found.agrees, found.witness) == (None, None)


def test_global_stability_is_told_unasked(model):
    assert proved_globally_stable(model("seir")).point == "endemic"
    assert proved_globally_stable(model("seir", beta=0.1)).point == "disease-free"
    assert proved_globally_stable(tb.load("therapy").model) is None
    assert proved_globally_stable(model("seasonal")) is None


@pytest.mark.parametrize("waning", [0, "w*R"])
def test_vaccination_keeps_the_susceptibles_below_their_disease_free_number(judged, waning):
    """V = I rises where S is near L/m, but such a state is outside the invariant region."""
    equations = {
        "S": f"{SIR['S']} - f*S + {waning}",
        "I": f"{SIR['I']} - d*I",
        "R": f"{SIR['R']} + f*S - {waning}",
    }
    values = VALUES | {"f": 0.1, "d": 0.01} | ({"w": 0.02} if waning else {})
    assert judged("lyapunov.disease_free", "I", "R0 < 1", equations, values).agrees is True
    assert judged("global.disease_free", "stable", "R0 <= 1", equations, values).agrees is True


def test_a_function_is_not_proved_on_a_plane_that_hides_its_fault(judged):
    total = judged("lyapunov.disease_free", "S + I + R", "R0 < 1")
    L, m = map(total.witness["parameters"].get, "Lm")
    assert total.agrees is False
    assert L - m * sum(total.witness["state"].values()) > 0
    wrong_sign = "I - (S + I + R - L/m)^2", "R0 < 1"
    assert judged("lyapunov.disease_free", *wrong_sign).agrees is None
    start = {"S": 39, "I": 1, "R": 0}
    assert judged("lyapunov.disease_free", *wrong_sign, initial=start).agrees is True


def test_a_function_that_grows_with_a_counter_or_the_time_is_not_proved(judged):
    equations = SIR | {"R": "g*I"}
    assert judged("lyapunov.disease_free", "I + 9*R", "R0 < 1", equations).agrees is None
    assert judged("lyapunov.disease_free", "exp(t)*I", "R0 < 1").agrees is None


def test_a_zero_in_the_table_is_no_witness_about_positive_parameters(judged):
    """With no waning there is no endemic point; with any, SEIRS has one that attracts."""
    equations = {"S": "w*R - b*S*I", "E": "b*S*I - k*E", "I": "k*E - g*I", "R": "g*I - w*R"}
    more = {"infected": ["E", "I"], "initial": {"S": 0.9, "E": 0, "I": 0.1, "R": 0}}
    values = {"b": 1, "k": 0.2, "g": 0.3, "w": 0}
    found = judged("global.endemic", "stable", "R0 > 1", equations, values, **more)
    assert found.agrees is None
    assert "At the table's own values it fails" in found.note


def test_a_bifurcation_keeps_what_its_hypotheses_say_at_the_threshold(judged):
    """With the cure cI/(1 + aI) it is backward exactly when (g + m + c)² < L a c."""
    equations = {"S": SIR["S"], "I": f"{SIR['I']} - c*I/(1 + a*I)"}
    when, values = "(g + m + c)^2/(L*a*c) < R0 < 1", VALUES | {"c": 0.1, "a": 0.01}
    assert judged("bifurcation.b", "backward", when, equations, values).agrees is True
    own = {"definitions": {"R0": "b*L/(m*(g + m))"}}
    assert judged("bifurcation.b", "forward", "R0 > 1", **own).agrees is True


def test_a_point_that_is_absent_may_be_called_unstable(judged):
    assert judged("stable.endemic", "unstable", "R0 < 1").agrees is None
    assert judged("stable.endemic", "unstable", "R0 > 1").agrees is False


def test_a_claim_that_fails_only_at_the_threshold_is_not_proved(judged):
    found = judged("count.endemic", 1, "R0 >= 1")
    assert found.agrees is None
    assert "strict" in found.note


def test_a_closed_population_is_told_why_nothing_is_proved(judged):
    equations, values = {"S": "-b*S*I", "I": "b*S*I - g*I", "R": "g*I"}, {"b": 0.5, "g": 0.2}
    start = {"S": 0.99, "I": 0.01, "R": 0}
    found = judged("stable.disease_free", "stable", "R0 < 1", equations, values, initial=start)
    assert found.agrees is None
    assert "eigenvalue 0" in found.note


@pytest.mark.parametrize(
    ("point", "when", "agrees"),
    [
        ("disease_free", "R0 > 1", True),
        ("disease_free", None, True),
        ("disease_free", "R0 < 1", False),
        ("endemic", "R0 < 1", True),
        ("endemic", "R0 > 1", False),
    ],
)
def test_a_point_that_is_called_not_globally_stable(judged, point, when, agrees):
    assert judged(f"global.{point}", "unstable", when).agrees is agrees


def test_each_argument_of_a_minimum_is_a_case(judged):
    equations = {"S": SIR["S"], "I": "b*S*I - g*I"}
    found = judged("bound.S+I", "L/min(m, g)", "always", equations)
    assert found.agrees is True
    assert "The other cases are alike." in found.note
    assert judged("bound.S+I", "L/max(m, g)", "always", equations).agrees is False


def test_a_negative_coefficient_is_written_as_one_number():
    g, m = sp.symbols("g m")
    assert text(g - 2 * g * m) == "g − 2 g m"
