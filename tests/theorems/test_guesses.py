"""A proof uses only what is stated or needed, and a counterexample respects every guess too."""

import re

import pytest
import yaml

import tbcore as tb

DIES_OUT = "global.disease_free", "stable", "R0 < 1"
SIR = {"S": "L - b*S*I - m*S", "I": "b*S*I - (g + m)*I", "R": "g*I - m*R"}
VALUES = {"L": 2, "b": 0.01, "g": 0.3, "m": 0.05}


def model(equations, values, infected="I", **more):
    return {"equations": equations, "parameters": values, "infected": infected.split(), **more}


# Backward only if the recovered are more at risk than the naive.
REINFECTION = model(
    SIR | {"I": "b*(S + s*R)*I - (g + m)*I", "R": "g*I - s*b*R*I - m*R"}, VALUES | {"s": 0.4}
)
SECOND_RATE = model(
    SIR | {"I": "(b*S + c*R)*I - (g + m)*I", "R": "g*I - c*R*I - m*R"}, VALUES | {"c": 0.004}
)
BALANCED = model(
    {"S": "a*N - b*S*I/N - m*S + g*I", "I": "b*S*I/N - (g + m)*I"},
    {"a": 0.02, "m": 0.02, "b": 0.5, "g": 0.3},
    definitions={"N": "S + I"},
    initial={"S": 95, "I": 5},
)
PARTLY_CURED = model(SIR | {"R": "c*g*I - m*R"}, VALUES | {"c": 0.9})
SHARES = model(
    {"s": "m - m*s - b*s*i + d*s*i", "i": "b*s*i - (m + d + g)*i + d*i^2"},
    {"m": 1, "d": 0.6, "b": 0.2, "g": 0.9},
    "i",
)
LOGISTIC = model(
    {"S": "a*N - (m + (a - m)*N/K)*S - b*S*I/N", "I": "b*S*I/N - (m + (a - m)*N/K + d)*I"},
    {"a": 0.4, "m": 0.1, "K": 500, "b": 0.3, "d": 0.2},
    definitions={"N": "S + I"},
)
CROWDED = model(
    {"S": "r*N*(1 - N/K) - b*S*I + g*I", "I": "b*S*I - g*I"},
    {"r": 0.2, "K": 300, "b": 0.01, "g": 0.4},
    definitions={"N": "S + I"},
)
TWO_DEATH_RATES = model(
    {"S": "L - b*S*I - m1*S", "I": "b*S*I - m2*I"}, {"L": 2, "b": 0.01, "m1": 0.1, "m2": 0.1}
)
ROUNDED_SHARES = model(SIR, VALUES | {"L": 0.01538, "m": "1/65", "b": 2})
ROUNDED_UP = model(SIR, VALUES | {"L": 0.01667, "m": "1/60", "b": 2})


@pytest.mark.parametrize(
    ("paper", "theorem", "line"),
    [
        (REINFECTION, DIES_OUT, "s <= 1"),
        (REINFECTION, ("bifurcation.b", "forward", "always"), "s <= 1"),
        (SECOND_RATE, DIES_OUT, "c <= b"),
        (BALANCED, ("bound.N", 100, "always"), "a = m"),
        (BALANCED, ("global.disease_free", "stable", "b < g + m"), "a = m"),
        (BALANCED, ("global.endemic", "stable", "R0 > 1"), "a = m"),
        (PARTLY_CURED, ("bound.S+I+R", "L/m", "always"), "c <= 1"),
        (SHARES, ("count.endemic", 0, "b < m + g"), "i + s <= 1"),
        (SHARES, ("bound.s+i", 1), "i + s <= 1"),
        (LOGISTIC, ("stable.disease_free", "stable", "R0 < 1"), "m < a"),
        (CROWDED, ("positive", "yes", "always"), "I + S <= K"),
        (TWO_DEATH_RATES, ("bound.S+I", "L/m1", "always"), "m1 = m2"),
        (ROUNDED_UP, ("bound.S+I+R", 1), "L = m"),
        (
            model(SIR, VALUES),
            ("lyapunov.disease_free", "I - (S + I + R - L/m)^2", "R0 < 1"),
            "I + R + S = L/m",
        ),
    ],
)
def test_a_claim_that_rests_on_a_guess_names_the_line_that_settles_it(
    judged_in, paper, theorem, line
):
    found = judged_in(paper, *theorem)
    assert (found.agrees, found.witness) == (None, None)
    assert re.search(r"`assume: \[(.*?)\]`", found.note)[1] == line
    settled = judged_in(paper, *theorem, assume=[line])
    assert settled.agrees is True
    assert settled.assumes


def test_a_hypothesis_overrules_a_guess(judged_in):
    assert "add `s > 1` to `when`" in judged_in(REINFECTION, *DIES_OUT).note
    found = judged_in(REINFECTION, *DIES_OUT[:2], ["R0 < 1", "s > 1"])
    assert found.agrees is False
    assert found.witness["parameters"]["s"] > 1
    assert judged_in(TWO_DEATH_RATES, "bound.S+I", "L/m1", "m2 < m1/2").agrees is False


def test_a_counterexample_keeps_within_what_is_stated_and_guessed(judged_in):
    found = judged_in(REINFECTION, "global.disease_free", "stable", "R0 < 2", assume=["g > 5*m"])
    values = found.witness["parameters"]
    assert values["s"] <= 1
    assert values["g"] > 5 * values["m"]
    assert found.assumes == ("g > 5 m", "s ≤ 1")


def test_a_rounded_table_still_shows_that_n_is_the_population(judged_in):
    equations = {"S": "L - b*S*I/N - m*S", "I": "b*S*I/N - (g + m)*I", "R": SIR["R"]}
    paper = model(equations, {"L": 83.33, "m": "1/60", "N": 5000, "b": 0.9, "g": 0.3})
    found = judged_in(paper, "global.endemic", "stable", "b > g + m")
    assert (found.agrees, found.assumes) == (True, ("L = m N",))
    paper["parameters"]["L"] = 84
    assert judged_in(paper, "bound.S+I+R", "N").agrees is False


@pytest.mark.parametrize("K", [40, 41])
def test_a_coincidence_proves_nothing(judged_in, K):
    """Saturated treatment can give a backward bifurcation, whether or not K happens to be L/m."""
    equations = {"S": SIR["S"], "I": f"{SIR['I']} - r*I/(K + I)"}
    found = judged_in(model(equations, VALUES | {"r": 3, "K": K}), "count.endemic", 0, "R0 < 1")
    assert found.agrees is False


def test_two_flows_are_not_netted_into_a_hypothesis(judged_in):
    """Where recovery outruns infected births, the vaccine allows a backward bifurcation."""
    equations = {
        "S": "m - b*S*I - q*m*I + g*I - (m + f)*S",
        "I": "b*(S + s*V)*I + q*m*I - (m + g)*I",
        "V": "f*S - s*b*V*I - m*V",
    }
    values = {"m": 0.04, "q": 0.6, "g": 0.01, "b": 0.1, "f": 0.2, "s": 0.15}
    assert judged_in(model(equations, values), "bifurcation.b", "forward", "always").agrees is False


def test_a_value_outside_its_range_is_no_witness(judged_in):
    equations = SIR | {"S": f"{SIR['S']} + (1 - p)*g*I", "R": "p*g*I - m*R"}
    paper = model(equations, VALUES | {"L": 0.001, "p": {"value": 70, "range": [0, 1]}})
    found = judged_in(paper, "positive", "yes", "always")
    assert (found.agrees, found.assumes) == (True, ("0 ≤ p ≤ 1",))


def test_a_table_that_breaks_a_stated_assumption_is_no_witness(judged_in):
    paper = PARTLY_CURED | {"parameters": VALUES | {"c": 90}}
    assert judged_in(paper, "bound.S+I+R", "L/m", "always", assume=["c <= 1"]).agrees is True
    assert judged_in(paper, "bound.S+I+R", "L/m", assume=["c <= 1"]).agrees is False


def test_a_zero_in_the_table_is_not_kept_for_positivity(judged_in):
    paper = model(SIR | {"I": f"{SIR['I']} - h"}, VALUES | {"h": 0})
    assert judged_in(paper, "positive", "yes", "always").agrees is False


def test_positivity_needs_no_balance(judged_in):
    found = judged_in(BALANCED, "positive", "yes", "always")
    assert (found.agrees, found.assumes) == (True, ())


def test_a_proof_names_its_ranges(judged_in):
    paper = REINFECTION | {"parameters": VALUES | {"s": {"value": 0.4, "range": [0.2, 0.8]}}}
    found = judged_in(paper, *DIES_OUT)
    assert found.assumes == ("0.2 ≤ s ≤ 0.8",)
    assert found.note.startswith("Proved for all admissible parameters (taking 0.2 ≤ s ≤ 0.8).")


@pytest.mark.parametrize("when", ["R0 < 1", "b*L*e/(m*(g + m)*(c - r)) < 1"])
def test_what_r0_divides_by_stays_positive(judged_in, when):
    equations = {"S": "L - b*S*W - m*S", "I": "b*S*W - (g + m)*I", "W": "e*I + r*W - c*W"}
    values = VALUES | {"e": 0.2, "r": 0.3, "c": 0.9}
    paper = model(equations, values, "I W", new_infections={"I": "b*S*W"})
    found = judged_in(paper, "stable.disease_free", "stable", when)
    assert (found.agrees, found.assumes) == (True, ("r < c",))


def test_a_negative_threshold_number_refutes_only_if_the_claim_allows_it(judged_in):
    paper, theorem = model(SIR, VALUES | {"b": 0.005}), ("stable.disease_free", "stable")
    number = "b*L/(2*m)/(g + m - b*L/(2*m)) < 1"
    assert judged_in(paper, *theorem, number).agrees is None
    assert judged_in(paper, *theorem, [number, "b*L/(2*m) > g + m"]).agrees is False


def test_the_bound_one_is_exact(judged_in):
    above = model(SIR, VALUES | {"L": 0.052, "b": 2})
    assert judged_in(above, "bound.S+I+R", 1).agrees is False
    assert judged_in(ROUNDED_SHARES, "bound.S+I+R", 1).agrees is True


def test_a_point_without_one_strain_may_not_be_counted(judged_in):
    equations = {
        "S": "L - b*S*I - c*S*J - m*S",
        "I": "b*S*I - (g + m)*I",
        "J": "c*S*J + u*I - (h + m)*J",
    }
    values = {"L": 5, "b": 0.02, "c": 0.01, "g": 0.4, "h": 0.3, "u": 0.05, "m": 0.05}
    paper = model(equations, values, "I J")
    first_wins = ["b*L > m*(g + m)", "b*(h + m) > c*(g + m)"]
    found = judged_in(paper, "count.endemic", 1, first_wins)
    assert found.agrees is None
    assert "I > 0" in found.note
    assert judged_in(paper, "count.endemic", 0, first_wins).agrees is False
    found = judged_in(paper, "count.endemic", 1, "R0 > 1")  # two points, or none with both strains
    assert found.agrees is False and "I > 0" not in found.assumes
    assert "fails too if it is about points with I > 0" in found.note


def test_a_stated_region_may_hold_no_endemic_point(judged_in):
    theorem = model(SIR, VALUES), "count.endemic", 1, "R0 > 1"
    assert judged_in(*theorem).agrees is True
    assert judged_in(*theorem, assume=["S + I + R <= L/m"]).agrees is True
    assert judged_in(*theorem, assume=["S + I + R <= L/(2*m)"]).agrees is False


@pytest.mark.parametrize(
    ("equations", "function"),
    [
        (SIR, "(S - S_star + I - I_star + R - R_star)^2"),
        (SIR | {"V": "f*L - m*V"}, "(V - V_star)^2"),
    ],
)
def test_a_function_that_ignores_the_infection_proves_nothing(judged_in, equations, function):
    found = judged_in(model(equations, VALUES | {"f": 2}), "lyapunov.endemic", function, "R0 > 1")
    assert found.agrees is None
    assert "proves nothing" in found.note


def test_a_counter_is_named_where_it_is_left_out_and_breaks_a_bound(judged_in):
    paper = model(SIR | {"R": "g*I"}, VALUES | {"b": 0.005})
    found = judged_in(paper, "global.endemic", "stable", "R0 > 1")
    assert (found.agrees, found.assumes) == (True, ("R is only a counter",))
    assert "no limit" in found.note
    values = judged_in(paper, "bound.S+I+R", "L/m", "always").witness["parameters"]
    assert values["b"] * values["L"] > values["m"] * (values["g"] + values["m"])


def test_a_capacity_does_not_hide_the_disease_free_point(judged_in):
    cure = "min(c*I, h)"
    equations = SIR | {"I": f"{SIR['I']} - {cure}", "R": f"{SIR['R']} + {cure}"}
    paper = model(equations, VALUES | {"c": 0.2, "h": 3})
    assert judged_in(paper, "positive", "yes", "always").agrees is True
    assert judged_in(paper, "bound.S+I+R", "L/m", "always").agrees is True


def test_a_counterexample_far_from_the_table_says_so(judged_in):
    paper, theorem = model(SIR, VALUES | {"b": 0.005}), ("stable.disease_free", "stable")
    assert "far from the table, which has b = 0.005" in judged_in(paper, *theorem, "b > 1").note
    assert "far from" not in judged_in(paper, *theorem, "b > 0.006").note


def test_a_root_of_long_decimals_is_a_hypothesis_like_any_other(judged_in):
    values = {"L": 2.1234567, "b": 0.0112345678, "g": 0.31234567891, "m": 0.0512345677}
    theorem = "lyapunov.disease_free", "S + sqrt(b*L/(m*(g + m)) + g^3)*I"
    assert judged_in(model(SIR, values), *theorem).agrees is False


BIRTHS = model({"S": "L + a*(S + I) - b*S*I - m*S", "I": "b*S*I - (g + m)*I"}, VALUES | {"a": 0.02})
DEADLY = model({"S": SIR["S"], "I": "b*S*I - (g + m)*I"}, VALUES)


def test_what_a_printed_bound_divides_by_keeps_its_sign(judged_in):
    assert judged_in(BIRTHS, "bound.S+I", "L/(m - a)", "always").agrees is None
    assert judged_in(BIRTHS, "bound.S+I", "L/(m - a)", "a < m").agrees is True
    assert judged_in(BIRTHS, "bound.S+I", "L/(2*m - a)", "always").agrees is False


@pytest.mark.parametrize(("when", "assume"), [("-0.04 < g < 1", []), ("always", ["g >= -0.04"])])
def test_a_negative_lower_end_lets_a_parameter_go_below_zero(judged_in, when, assume):
    found = judged_in(DEADLY, "bound.S+I", "L/m", when, assume=assume)
    assert -0.04 < found.witness["parameters"]["g"] < 0
    assert judged_in(DEADLY, "positive", "yes", when, assume=assume).agrees is True


@pytest.mark.parametrize(("factor", "off"), [("c", 0), ("(1 - c)", 1)])
def test_a_variant_that_switches_a_term_off_is_not_refuted_with_it_on(tmp_path, factor, off):
    equations = {"S": SIR["S"], "I": f"{SIR['I']} - {factor}*I/(1 + I)"}
    claim = dict(zip(("quantity", "printed", "when"), DIES_OUT, strict=True))
    claims = [claim | {"id": "main"}, claim | {"id": "off", "variant": "off"}]
    variants = {"off": {"parameters": {"c": off}}}
    paper = model(equations, VALUES | {"c": 0.5}, variants=variants, claims=claims)
    (path := tmp_path / "paper.yml").write_text(yaml.safe_dump(paper, sort_keys=False))
    main, special = tb.check(tb.load(path))
    assert (main.agrees, special.agrees) == (False, None)
    assert f"`assume: [c = {off}]`" in special.note


def test_a_flow_that_is_split_into_shares_leaves_no_host_dying_out(judged_in):
    equations = SIR | {"E": "q*b*S*I - (k + m)*E", "I": "p*b*S*I + k*E - (g + m)*I"}
    paper = model(equations, VALUES | {"p": 0.3, "q": 0.7, "k": 0.1}, "E I")
    assert judged_in(paper, "stable.disease_free", "stable", "R0 < 2").agrees is False
