"""Errors get cards, the rest share a table, and causes are counted before claims."""

import pytest
from bs4 import BeautifulSoup

import tbcore as tb
from tbcheck.cards.tally import standing, witness_text
from tbcheck.claims.finding import Finding

CLAIMS = """
causes: {lost: A death rate is lost.}
claims:
  - {id: a, quantity: R0, printed: 2.27}
  - {id: b, quantity: disease_free.S, printed: 1}
  - {id: c, quantity: R0, printed: 2.73, verdict: misprint, cause: lost}
  - {id: d, quantity: R0, printed: beta/(gamma + mu), verdict: misprint, cause: lost}
  - {id: e, quantity: stable.disease_free, printed: stable, verdict: refuted}
  - {id: f, quantity: stable.endemic, printed: stable}
"""
SEIR = """
equations:
  S: mu - beta*S*I - mu*S
  E: beta*S*I - (k + mu)*E
  I: k*E - (gamma + mu)*I
infected: [E, I]
parameters: {beta: 0.6, k: 0.1, gamma: 0.2, mu: 0.02}
"""


@pytest.fixture
def audit(tmp_path):
    (tmp_path / "mine.yml").write_text(SEIR + CLAIMS)
    return tb.Audit(tb.load(tmp_path / "mine.yml"))


def test_a_run_of_reproduced_claims_is_one_table_and_an_error_is_a_card(audit):
    page = BeautifulSoup(audit.check("*").rich, "html.parser")
    rows = [[row["id"] for row in each.select("tr[id]")] for each in page.select("table")]
    assert rows == [["claim-a", "claim-b"], ["claim-f"]]
    assert [card["id"] for card in page.select("div[id]")] == ["claim-c", "claim-d", "claim-e"]
    assert "A death rate is lost." in page.select_one("#claim-c").text


def test_the_summary_counts_causes_first(audit):
    audit.check("*")
    summary = audit.summary()
    assert summary.plain.splitlines()[:4] == [
        "1 cause explains 2 errors; no cause is named for 1 other.",
        "lost: misprint, 2 claims",
        "verdict | claims",
        "reproduced | 3",
    ]
    assert "A death rate is lost." in summary.rich


def test_a_card_shows_the_witness_and_the_explanation():
    witness = {"parameters": {"beta": 0.12345678}, "state": {"I1": 1 / 3}}
    found = Finding(
        "p", "x", "", "", "stable", "no", False, None, witness=witness, explanation="Oh"
    )
    assert witness_text(witness) == "β = 0.12345678; at I₁ = 0.333333"
    page = BeautifulSoup(tb.verdict_cards([found]).rich, "html.parser")
    assert all(text in page.text for text in (witness_text(witness), "Oh"))


@pytest.mark.parametrize(("cause", "is_shown"), [(None, True), ("lost", False)])
def test_a_marked_formula_with_a_known_cause_needs_no_guess_at_the_slip(cause, is_shown):
    marked = {"printed_latex": r"a + \boxed{b}", "cause": cause, "explanation": "Perhaps"}
    found = Finding("p", "x", "", "", "a + b", "a", False, None, **marked)
    assert ("Perhaps" in tb.verdict_cards([found]).rich) is is_shown


def test_a_recorded_verdict_that_is_not_borne_out_is_not_shown_as_if_it_were():
    found = Finding("p", "x", "", "", "2", 3.0, False, "reproduced")
    assert standing(found) == "misprint" and "✓" not in tb.verdict_cards([found]).rich


@pytest.mark.parametrize(
    ("typed", "shown"),
    [(r"$1{,}20 \times 10^{-8}$", "1,20 × 10⁻⁸"), (r"45\%", "45%"), ("2^-3", "2^-3")],
)
def test_a_printed_number_keeps_its_digits_and_loses_its_markup(typed, shown):
    found = Finding("p", "x", "", "", typed, 3.0, False, None)
    assert f">{shown}<" in tb.verdict_cards([found]).rich


def test_verdicts_that_are_added_share_a_table(audit):
    assert (audit.check("a") + audit.check("b")).rich == audit.check("a", "b").rich


def test_an_explanation_is_shown_in_greek_letters_and_keeps_its_words_and_ids():
    typed = "That formula 'beta-1' lost (beta1*c + mu), then the hat."
    found = Finding("p", "x", "", "", "2", 3.0, False, None, explanation=typed)
    page = BeautifulSoup(tb.verdict_cards([found]).rich, "html.parser")
    assert "That formula 'beta-1' lost (β₁ c + μ), then the hat." in page.text
