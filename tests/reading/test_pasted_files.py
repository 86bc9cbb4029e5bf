"""Whole files as they are pasted from a paper, against the same model typed plainly."""

import pytest
import sympy as sp

PLAIN = """\
equations:
  S_h: Lambda - beta_1*S_h*I - mu*S_h
  I: beta_1*S_h*I - (mu + theta)*I
infected: [I]
parameters: {Lambda: 20, beta_1: 0.00015, mu: 1/70, theta: 0.05}
initial: {S_h: 990, I: 10}
"""
PASTED = {
    "aligned": r"""
equations:
  \begin{equation}\label{eq:1}\begin{aligned}
  \frac{\mathrm{d}S_{h}}{\mathrm{d}t} &= \Lambda - \beta_{1} S_h I - \mu S_h, \\[2mm] % healthy
  \frac{{dI(t)}}{{dt}} &= \beta_1 S_h(t) I(t) - \nonumber \\
    &\quad - \left(\mu + \theta\right) I.
  \end{aligned}\end{equation}
infected: [$I$]
parameters: {\Lambda: 20, \beta_{1}: 1.5 \times 10^{-4}, \mu: \frac{1}{70}, \theta: 5\%}
initial: {S_{h}(0): 990, I(0): 10}
""",
    "double quotes": r"""
equations:
  "\dot{S}_h": "\Lambda - \beta_1 S_h I - \mu S_h"
  $\dot I$: {\beta_1} S_h I - [\mu + \theta] I
infected: I
parameters:
  $\Lambda$: $20$
  "\beta_1": "1.5\times10^{-4}"
  {\mu}: 1/70 \text{ yr}^{-1}
  "\theta": 0.05
initial: {S_h: 990, I: 10}
""",
    "unicode lines": """
equations:
  dS_h/dt = ∧ − β₁S_hI − μS_h   # healthy
  dI/dt = β₁S_hI − (μ + θ)I
infected: I
parameters:
  Λ = 20 people per year
  β_1 = 1.5 × 10⁻⁴
  μ = 1/70 year⁻¹
  θ = 50 per 1000
initial: S_h(0) = 0.99 thousand and I(0) = 10
""",
    "merged": PLAIN.replace(
        "{Lambda: 20, beta_1: 0.00015, mu: 1/70, theta: 0.05}",
        "{<<: [{Lambda: 20, beta_1: 0.00015}, {Lambda: 1, mu: 1/70, theta: 1}], theta: 0.05}",
    ),
}


@pytest.mark.parametrize("name", PASTED)
def test_pasted_files(read, name):
    found, expected = read(PASTED[name]).model, read(PLAIN).model
    for key in ("equations", "values", "initial", "infected"):
        assert getattr(found, key) == getattr(expected, key)


def test_each_joined_name_is_noted_once(read):
    notes = [each.partition(".yml:")[2] for each in read(PASTED["unicode lines"]).warnings]
    assert notes == ["3: 'β₁S_hI' is read as beta_1*S_h*I", "3: 'μS_h' is read as mu*S_h"]


@pytest.mark.parametrize(
    ("typed", "doubt"),
    [
        ("0.1 per day", "no unit is converted"),
        ("0.5 (0.1-0.9)", "read as a range"),
        ("'0.5 [12]'", "read as a citation"),
    ],
)
def test_doubtful_values_are_warned_of(read, typed, doubt):
    (warning,) = read("time_unit: year\n" + PLAIN.replace("0.05", typed)).warnings
    assert doubt in warning


@pytest.mark.parametrize("typed", ["[0.01, 0.5]", "0.01–0.5", "1e-2 to 50%", "(0.01, 0.5)"])
def test_ranges(read, typed):
    model = read(PLAIN.replace("0.05", f"{{range: {typed}}}")).model
    assert model.parameters[sp.Symbol("theta")].range == (0.01, 0.5)


def test_a_citation_is_no_list(read):
    model = read(PLAIN.replace("0.05", "{value: 0.05, source: [3, 4]}")).model
    assert model.parameters[sp.Symbol("theta")].source == "[3, 4]"


def test_yamls_own_escapes_and_text_are_kept(read):
    claims = 'claims:\n  - says: "a\\tb \\u03b2 \\\\mu"\n  - says: Theorem 2: {a, b} > 1\n'
    says = [claim.says for claim in read(PLAIN + claims).claims.values()]
    assert says == ["a b β \\mu", "Theorem 2: {a, b} > 1"]
    assert read(PLAIN + "claims:\n  - {id: x,\n    says: 'a {b'}").claim("x").says == "a {b"
