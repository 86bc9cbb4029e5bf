"""Claims: quantities, printed numbers, formulas and words."""

import pytest
import sympy as sp

A, S, beta, gamma = sp.symbols("A S beta gamma")
SIS = """\
equations: {S: gamma*I - beta*S*I, I: beta*S*I - gamma*I}
parameters: {beta: 2, gamma: 1}
variants: {wider: {equations: {S: -S, I: 0, V: S}}}
claims:
  - """


@pytest.fixture
def claim(read):
    return lambda text: read(f"{SIS}{{{text}}}").claim("1")


@pytest.mark.parametrize(
    ("typed", "stored"),
    [
        ("R₀", "R0"),
        ("r0", "R0"),
        ("R_0", "R0"),
        ("Sensitivity.β", "sensitivity.beta"),
        ("disease-free.S", "disease_free.S"),
        ("endemic.V, variant: wider", "endemic.V"),
    ],
)
def test_quantities(claim, typed, stored):
    assert claim(f"quantity: {typed}, printed: 1").quantity == stored


@pytest.mark.parametrize(
    ("quantity", "typed", "stored"),
    [
        ("stable.endemic", "Locally asymptotically stable", "stable"),
        ("Stable.Disease-Free", "stabil asimtotik lokal", "stable"),
        ("stable.endemic", "yes", "stable"),
        ("stable.endemic", "tidak stabil", "unstable"),
        ("stable.endemic", "not asymptotically stable", "unstable"),
        ("stable.endemic", "false", "unstable"),
        ("stable.endemic", "undecided", "undecided"),
        ("bifurcation.beta", "bifurkasi maju", "forward"),
        ("bifurcation.beta", "transcritical bifurcation", "transcritical"),
        ("bifurcation.beta", "forward transcritical", "forward"),
        ("global.endemic", "globally asymptotically stable", "stable"),
        ("bifurcation.beta", "a backward bifurcation", "backward"),
    ],
)
def test_words(claim, quantity, typed, stored):
    found = claim(f"quantity: {quantity}, printed: {typed}")
    assert (found.printed, found.number, found.formula) == (stored, None, None)


@pytest.mark.parametrize(
    ("printed", "formula"),
    [
        ("β*A/γ", beta * A / gamma),
        ("β S/γ", beta * S / gamma),
        (r"\frac{\beta A}{\gamma}", beta * A / gamma),
        ("beta-gamma", beta - gamma),
        ("[S, 0]", sp.Matrix([S, 0])),
        ("stable", None),
        ("non-negative", None),
        ("S falls to zero", None),
        ("S > 0", None),
        ("10-20 years", None),
        ("'1,351 people'", None),
        ("'0.705, 0.0765'", None),
        ("<script>$x$</script>", None),
    ],
)
def test_without_a_quantity_anything_may_be_printed(claim, printed, formula):
    found = claim(f"printed: {printed}")
    assert (found.printed, found.number, found.formula) == (printed.strip("'"), None, formula)


@pytest.mark.parametrize(
    ("printed", "within", "value", "tolerance"),
    [("about 8", "0.5", "8", "0.5"), ("8", "5%", "8", "0.4"), ("83%", "±1%", "0.83", "0.01")],
)
def test_rough_numbers(claim, printed, within, value, tolerance):
    found = claim(f"quantity: R0, printed: {printed}, within: {within}")
    assert (found.number.value, found.within) == (sp.Rational(value), sp.Rational(tolerance))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id: a b", "names a link"),
        ("id: '2'}\n  - {says: second", "duplicate id '2'"),
        ("quantity: treshold.beta", "did you mean 'threshold'"),
        ("quantity: threshold", "needs a parameter"),
        ("quantity: threshold.S", "'S' is not a parameter"),
        ("quantity: endemic.V", "unknown compartment 'V'"),
        ("quantity: stable.S", "stable.endemic"),
        ("quantity: R0", "give what the paper prints"),
        ("quantity: R0, printed: bta/gamma", "did you mean 'beta'"),
        ("quantity: R0, printed: about 8", "needs 'within'"),
        ("quantity: R0, printed: < 1, within: 1", "only to a printed number or formula"),
        ("quantity: stable.endemic, printed: maybe", "must be one of stable"),
        ("quantity: stable.endemic, printed: globally stable", "does not settle a global claim"),
        ("printed: [[1, 2], [3]]", "same number of entries"),
        ("printed: 1, within: -1", "cannot be negative"),
        ("with: {bta: 1}", "did you mean 'beta'"),
        ("with: {beta: 1, β: 2}", "given twice"),
        ("with: {S: -1}", "cannot be negative"),
        ("variant: wide", "did you mean 'wider'"),
        ("verdict: reproduce", "did you mean 'reproduced'"),
        ("verdict: Not checkable", "needs a 'reason'"),
    ],
)
def test_refusals(refusal, text, message):
    found = refusal(f"{SIS}{{{text}}}")
    assert found.startswith(f"{5 + text.count(chr(10))}: ")
    assert message in found
