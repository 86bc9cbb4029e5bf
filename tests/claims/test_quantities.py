"""Claims on a user's file. The printed values are worked by hand from the models' closed forms."""

import pytest
import sympy as sp

import tbcore as tb
from tbcheck.claims.agreement import digits_agree
from tbmath.formulas.parser import read_number


@pytest.fixture
def check(tmp_path, model_file):
    def check(claim, name="seir"):
        path = tmp_path / "mine.yml"
        path.write_text(f"{model_file(name).read_text()}claims:\n  - {{{claim}}}\n", "utf-8")
        (found,) = tb.check(tb.load(path))
        return found

    return check


@pytest.mark.parametrize(
    ("printed", "computed", "agrees"),
    [
        ("0.2684", "0.26836", True),  # rounded
        ("0.2683", "0.26836", True),  # cut off
        ("0.2682", "0.26836", False),
        ("-2.6090", "-2.609067", True),
        ("0.70", "0.71", False),
        ("0.7", "0.71", True),
        ("0.7000", "0.7002", False),
        ("1/3", "0.3333", False),
        ("4.19e-9", "4.1903e-9", True),
        ("83%", "0.834", True),
        ("0.7", "0.76", False),  # a single digit is not cut off
        ("2", "2.4", True),
        ("2", "2.6", False),
        ("12", "12.6", True),
        ("1", "1.4", False),
        ("1", "0.96", True),
        ("-1", "-0.6", False),
        ("0", "-0.3", False),
        ("0", "0.04", True),
    ],
)
def test_a_number_agrees_at_its_printed_digits(printed, computed, agrees):
    assert digits_agree(read_number(printed), sp.Rational(computed)) is agrees


@pytest.mark.parametrize(
    ("quantity", "right", "wrong"),
    [
        ("R0", "2.2727", "2.2729"),
        ("R0", "beta*epsilon/((gamma + mu)*(epsilon + mu))", "beta/(gamma + mu)"),
        ("disease_free.S", "1", "2"),
        ("endemic.S", "0.44", "0.45"),
        ("endemic.S", "(gamma + mu)*(epsilon + mu)/(beta*epsilon)", "(gamma + mu)/beta"),
        ("endemic.R", "gamma*I/mu", "gamma*E/mu"),
        ("stable.disease_free", "unstable", "stable"),
        ("stable.endemic", "stable", "tidak stabil"),
        ("sensitivity.gamma", "-0.9091", "0.9091"),
        ("sensitivity.gamma", "-gamma/(gamma + mu)", "-1/(gamma + mu)"),
        ("threshold.beta", "0.264", "0.22"),
        ("threshold.beta", "(gamma + mu)*(1 + mu/epsilon)", "gamma + mu"),
        ("bifurcation.beta", "forward", "backward"),
    ],
)
def test_each_quantity_tells_right_from_wrong(check, quantity, right, wrong):
    assert check(f"quantity: {quantity}, printed: '{right}'").agrees is True
    assert check(f"quantity: {quantity}, printed: '{wrong}'").agrees is False


def test_formulas_with_radicals_are_proved_equal(check):
    printed = "sqrt(a*Lambda/(mu*m))*sqrt(c*B/(m*(gamma + mu)))"
    assert check(f"quantity: R0, printed: '{printed}'", "vector").agrees is True


@pytest.mark.parametrize(
    ("printed", "explained", "flips"),
    [("2.30", True, False), ("9.9", False, False), ("0.95", False, True)],
)
def test_a_wrong_number_is_weighed(check, printed, explained, flips):
    found = check(f"quantity: R0, printed: {printed}")
    assert (found.rounding_explains, found.flips_conclusion) == (explained, flips)
    assert found.verdict == ("refuted" if flips else "misprint")


def test_a_lost_power_of_ten_is_named(check):
    assert "a factor of 10⁻²" in check("quantity: endemic.I, printed: 4.2424").note


def test_the_endemic_point_that_matches_is_named(check):
    found = check("quantity: endemic.S, printed: 0.5000", "strains")
    assert found.agrees and "point 2 of 2" in found.note and "unstable" in found.note


def test_with_no_endemic_point_an_endemic_claim_disagrees(check):
    found = check("quantity: stable.endemic, printed: stable, with: {beta: 0.1}")
    assert found.agrees is False and "no endemic point" in found.note


@pytest.mark.parametrize(
    ("claim", "ok"),
    [
        ("quantity: R0, printed: 2.5, verdict: misprint", True),
        ("quantity: R0, printed: 2.27, verdict: misprint", False),
        ("quantity: R0, printed: 2.5, verdict: reproduced", False),
        ("quantity: R0, printed: 2.5, within: 0.3", True),
        ("verdict: not-checkable, reason: no data", True),
        ("says: nothing checks this, verdict: reproduced", False),
    ],
)
def test_a_recorded_verdict_is_enforced(check, claim, ok):
    assert check(claim).ok is ok


@pytest.mark.parametrize(
    "claim",
    [
        "quantity: bifurcation.beta, printed: forward",
        "quantity: stable.disease_free, printed: stable",
    ],
)
def test_what_a_method_cannot_decide_is_not_refuted(check, claim):
    assert check(f"{claim}, with: {{beta: 0.1}}", "closed").verdict == "not-checkable"


@pytest.mark.parametrize("printed", ["1.3333", "a*Lambda*c*B/(mu*m^2*(gamma + mu))"])
def test_another_convention_for_R0_is_recognised(check, printed):
    found = check(f"quantity: R0, printed: '{printed}'", "vector")
    assert found.agrees and "square" in found.note
