"""One R0 in a file: what the claims on R0 choose holds in every formula and hypothesis."""

from itertools import permutations

import pytest

MALARIA = """
equations: {h: p*v*(1 - h) - r*h, v: q*h*(1 - v) - m*v}
infected: [h, v]
parameters: {p: 0.4, q: 0.2, r: 0.1, m: 0.2}
"""  # with Q = pq/(rm) = 4, the endemic h is (Q - 1)/(Q + q/m)
ENDEMIC = "quantity: endemic.h, printed: (R0 - 1)/(R0 + q/m)"
BOUND = "quantity: bound.h, printed: 1 - 1/R0, when: R0 > 1"
CATTLE = """
equations:
  S: m - b*S*I - c*S*Y - m*S
  I: b*S*I + c*S*Y - (g + m)*I
  X: u - a*X*Y - u*X
  Y: a*X*Y - (h + u)*Y
infected: [I, Y]
parameters: {m: 0.1, b: 0.2, c: 0.1, g: 0.4, u: 0.2, a: 0.4, h: 0.3}
"""  # the people's number is 0.4, and the cattle's 0.8
STRAINS = """
equations:
  S: m - b*S*I - c*S*J - m*S
  I: b*S*I - (g + m)*I
  J: c*S*J - (h + m)*J
infected: [I, J]
parameters: {m: 0.1, b: 0.4, g: 0.4, c: 0.1, h: 0.3}
"""
WATER = """
equations:
  S: m - b*S*I - c*S*W - m*S
  I: b*S*I + c*S*W - (g + m)*I
  W: k*I - d*W
infected: [I, W]
parameters: {m: 0.1, b: 0.2, c: 0.1, g: 0.4, k: 0.3, d: 0.2}
"""
RELAPSE = """
equations: {S: m - b*S*I - m*S, I: b*S*I + q*R - (g + m)*I, R: g*I - (q + m)*R}
infected: [I, R]
parameters: {m: 0.1, b: 0.2, g: 0.4, q: 0.05}
"""
OUTBREAK = """
equations: {S: -b*S*I, I: b*S*I - g*I, R: g*I}
infected: [I]
parameters: {b: 0.5, g: 0.2}
initial: {S: 0.6, I: 0.1, R: 0.3}
"""
PEOPLE_ONLY = "quantity: R0, printed: b/(g + m)"
STABLE = "quantity: stable.disease_free, printed: stable, when: R0 < 1"


def test_the_printed_square_holds_in_any_order(judged):
    for claims in permutations(["quantity: R0, printed: p*q/(r*m)", ENDEMIC]):
        for found in judged(MALARIA, *claims):
            assert found.agrees and "square" in found.assumes[0]


def test_a_tie_between_two_printed_numbers_does_not_depend_on_their_order(judged):
    for claims in permutations(["quantity: R0, printed: 2.00", "quantity: R0, printed: 4.00"]):
        assert {x.printed: x.agrees for x in judged(MALARIA, *claims)} == {
            "2.00": True,
            "4.00": False,
        }


@pytest.mark.parametrize("claim", [ENDEMIC, BOUND])
@pytest.mark.parametrize(
    ("printed", "agrees"), [("sqrt(p*q/(r*m))", False), ("p*q/r", None), ("'> 1'", None)]
)
def test_only_an_accepted_R0_rules_out_the_other_convention(judged, claim, printed, agrees):
    _, found = judged(MALARIA, f"quantity: R0, printed: {printed}", claim)
    assert found.agrees is agrees
    assert found.assumes[0] == "R0 is taken with contacts alone as new infections"
    assert ("show which" in found.note) is (agrees is None)


def test_the_R0_of_a_variant_with_the_same_equations_counts(judged):
    text = MALARIA + "variants: {wet: {parameters: {p: 0.8}}}\n"
    _, found = judged(text, "quantity: R0, variant: wet, printed: 8.00", ENDEMIC)
    assert found.agrees


@pytest.mark.parametrize(
    ("model", "left_out"),
    [
        (CATTLE, "the cycle of infection in Y"),
        (CATTLE.replace("a: 0.4", "a: 0.1"), "the cycle of infection in Y"),
        (CATTLE + "new_infections: {I: b*S*I + c*S*Y}\n", "the cycle of infection in Y"),
        (WATER, "the cases that come from W"),
        (RELAPSE, "the cases that come from R"),
    ],
)
def test_a_number_that_leaves_out_a_cycle_is_no_R0(judged, model, left_out):
    theorem, printed = judged(model, STABLE, PEOPLE_ONLY)
    assert printed.agrees is False and f"It leaves out {left_out}" in printed.note
    assert theorem.agrees is False and left_out in theorem.assumes[0]


def test_a_formula_that_holds_only_with_the_whole_R0_is_open(judged):
    claims = (f"quantity: endemic.S, printed: {x}/R0, with: {{b: 1}}" for x in (1, 2))
    assert [x.agrees for x in judged(WATER, PEOPLE_ONLY, *claims)] == [False, None, False]


def test_a_value_alone_shows_what_is_left_out(judged):
    found = judged(CATTLE, "quantity: R0, printed: 0.400", STABLE)
    assert [each.agrees for each in found] == [False, False]


@pytest.mark.parametrize(
    ("model", "printed", "agrees"),
    [
        (STRAINS, ["b/(g + m)"], False),
        (STRAINS, ["'max(b/(g + m), c/(h + m))'"], True),
        (STRAINS, ["b/(g + m)", "c/(h + m)"], True),
        (STRAINS, ["0.800"], True),
        (CATTLE, ["'max(b/(g + m), a/(h + u))'"], True),
        (CATTLE, ["b/(g + m)", "a/(h + u)"], True),
    ],
)
def test_a_theorem_is_judged_with_the_printed_R0(judged, model, printed, agrees):
    *numbers, theorem = judged(model, *(f"quantity: R0, printed: {x}" for x in printed), STABLE)
    assert False not in [each.agrees for each in numbers]
    assert theorem.agrees is agrees


@pytest.mark.parametrize(("printed", "agrees"), [("1.500", True), ("2.500", False)])
def test_R0_of_the_start_holds_in_a_formula(judged, printed, agrees):
    peak = "quantity: peak.I, printed: I0 + S0 - S0*(1 + ln(R0))/R0, within: 0.1%"
    assert judged(OUTBREAK, f"quantity: R0, printed: {printed}", peak)[1].agrees is agrees
