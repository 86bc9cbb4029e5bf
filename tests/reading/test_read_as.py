"""A verdict shows what was read, and what it assumes."""

from dataclasses import replace

import pytest

from tbcheck.cards.verdicts import verdict_cards
from tbcheck.claims.finding import finding
from tbcheck.command.terminal import findings_text

SIS = "equations: {S: g*I - b*S*I, I: b*S*I - g*I}\nparameters: {b: 3, g: 2}\nclaims:\n"


@pytest.mark.parametrize(
    ("quantity", "printed", "read_as"),
    [
        ("R0", "R_0 = 9,30 × 10⁻²", "0.0930"),
        ("R0", "1.351.000", "1351000"),
        ("R0", "≤ 83%", "<= 0.83"),
        ("R0", "1/66", "1/66"),
        ("endemic.I", r"\frac{0.35 b S^{*2}}{g}", "0.35*S^*^2*b/g"),
        ("jacobian", "[b, 0.50; 1, -g]", "[[b, 0.50], [1, -g]]"),
        ("eigenvalues.endemic", "-0.03 ± 0.070i", "[-0.03 + 0.070i, -0.03 - 0.070i]"),
        ("characteristic.endemic", "λ² + bλ + 0.10 = 0", "[1, b, 0.10]"),
        ("stable.endemic", "tidak stabil", "unstable"),
        ("count.endemic", "at most two", "<= 2"),
        ("", "the curve falls", "the curve falls"),
        ("", "", None),
    ],
)
def test_every_kind_of_claim(read, quantity, printed, read_as):
    paper = read(f"{SIS}  - quantity: {quantity}\n    printed: '{printed}'\n")
    assert finding(paper, paper.claim("1"), None, None).read_as == read_as


def test_a_shared_assumption_is_said_once(read):
    paper = read(f"{SIS}  - {{quantity: R0, printed: '83%'}}\n")
    one = finding(paper, paper.claim("1"), 0.83, True, assumes=("b < g", "S < 2"))
    findings = [one, replace(one, id="2", assumes=("b < g",))]
    for text in findings_text(paper, findings), verdict_cards(findings).rich.replace("&lt;", "<"):
        assert text.count("b < g") == text.count("S < 2") == 1
        assert "1 and 2 assume: b < g" in text or "For 2 claims (1; 2) we take b < g." in text
        assert text.count("read as") == 2
