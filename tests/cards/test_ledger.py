"""A few verdicts stay open, the rest are in the ledger, and our copy's faults count apart."""

import pytest
import sympy as sp
from bs4 import BeautifulSoup
from IPython.core.formatters import DisplayFormatter

import tbcore as tb
from tbcheck.cards.scorecard import claim_table, overview
from tbcheck.claims.finding import Finding

PAPER = """
equations: {S: mu - beta*S*I - mu*S, I: beta*S*I - (gamma + mu)*I}
infected: [I]
parameters: {beta: 0.6, gamma: 0.2, mu: 0.1}
causes: {lost: A square is lost., scan: A digit is unclear.}
copy_faults: [scan]
claims:
  - {id: a, quantity: R0, printed: 2.0}
  - {id: b, quantity: disease_free.S, printed: 1}
  - {id: c, quantity: R0, printed: 2.7, verdict: misprint, cause: scan}
  - {id: d, where: (4), printed: 3*mu + beta*gamma, verdict: misprint, cause: lost}
  - {id: e, says: it settles, verdict: reproduced}
"""
β, γ, μ = sp.symbols("beta gamma mu", positive=True)


@pytest.fixture
def audit(tmp_path):
    (tmp_path / "mine.yml").write_text(PAPER)
    audit = tb.Audit(tb.load(tmp_path / "mine.yml"), ledger=True)
    audit.compare({"d": 3 * μ**2 + β * γ})
    return audit


def text(output):
    return " ".join(BeautifulSoup(output.rich, "html.parser").text.split())


def test_recording_shows_nothing(audit):
    assert DisplayFormatter().format(audit.check("a") + audit.decide("e", True, "so")) == ({}, {})


def test_the_ledger_has_every_claim_that_is_not_shown(audit):
    with pytest.raises(tb.ClaimError, match="nothing checks e"):
        audit.summary()
    audit.decide("e", True, "so")
    assert 'id="claim-a"' in audit.show("a").rich
    summary = audit.summary()
    anchors = BeautifulSoup(summary.rich, "html.parser").select("details [id]")
    assert [each["id"] for each in anchors] == ["claim-d", "claim-c", "claim-b", "claim-e"]
    assert "1 cause explains 1 error. We count apart 1 difference" in summary.plain


def test_a_fifth_open_verdict_is_refused(audit):
    with pytest.raises(tb.InputError, match="needs compare or decide"):
        audit.show("e")
    audit.decide("e", True, "so")
    audit.show("a", "b", "c", "d")
    with pytest.raises(tb.InputError, match="at most 4"):
        audit.show("e")


def test_the_scorecard_counts_a_fault_of_the_copy_apart(audit):
    findings, apart = audit.show("a", "c", "d").findings, {"mine": audit.paper.copy_faults}
    assert [each.verdict for each in findings] == ["reproduced", "misprint", "misprint"]
    assert "1 causes, 1 errors, 3 claims, 1 perhaps" in overview(findings, apart).plain
    assert "c: perhaps-our-copy" in claim_table(findings, apart).plain


def test_a_fault_of_the_copy_must_be_a_cause(tmp_path, command):
    (tmp_path / "mine.yml").write_text(PAPER.replace("[scan]", "[scam]"))
    status, output, errors = command("check", "mine.yml")
    assert status and "unknown cause 'scam'" in output + errors


def test_a_lost_square_is_boxed_whole(audit):
    assert r"3 \boxed{\mu^{2}}" in audit.show("d").findings[0].computed_latex.replace(
        "{\\mu}", "\\mu"
    )


def test_a_card_speaks_a_students_words(audit):
    more = {
        "witness": {"parameters": {"beta": 0.6, "gamma": 0.5, "mu": 0.1}},
        "explanation": "The paper's formula 'd' gives it.",
        "note": "It fails for γ = 0.5, with the table's other values. The point is unstable.",
    }
    found = Finding("mine", "e", "", "it settles", "stable", "counterexample", False, None, **more)
    card = text(tb.verdict_cards([found], paper=audit.paper))
    assert "a case in which this is false" in card and "printed" not in card
    assert "the table's values, but with γ = 0.5" in card and "β" not in card
    assert "formula (4) gives" in card
    assert card.count("γ = 0.5") == 1 and "The point is unstable." in card


@pytest.mark.parametrize("when", ["", ", when: always", ", when: R0 < 2"])
def test_a_card_does_not_repeat_the_counterexample_in_the_provers_own_words(judged, when):
    model = "equations: {S: 1 - b*S*I - S, I: b*S*I - I}\ninfected: [I]\nparameters: {b: 3}\n"
    (found,) = judged(model, f"quantity: global.disease_free, printed: stable{when}")
    assert found.witness and "It fails" in found.note
    assert "It fails" not in text(tb.verdict_cards([found]))


def test_a_yardstick_says_whether_it_is_an_assumption():
    assert "assumed by" in str(tb.observed("vaccinated_ratio"))
    assert str(tb.observed("untreated_deaths")).startswith("20% if smear-negative, 70% if")
    with pytest.raises(tb.InputError, match="did you mean 'incidence'"):
        tb.observed("incidense")
