"""Layout is not arithmetic: it is left out, or it is a doubt that leaves claims undecided."""

from decimal import Decimal
from textwrap import indent

import pytest
import sympy as sp

import tbcore as tb
from tbcheck.claims.check import check
from tbcheck.reading.paper_file import read_assignment

S, I, b, g, m, c = sp.symbols("S I b g m c")
# R0 = b/(g + m) = 2, whatever c is, and S = 1/2 at the endemic point.
SIRS = """\
equations:
  S: m - b*S*I - m*S + c*R
  I: b*S*I - (g + m)*I
  R: g*I - (m + c)*R
infected: [I]
parameters:
  b: 0.8
  g: 0.3
  m: 0.1
  c: 0.5
initial: {S: 1 - I, I: 0.1, R: 0}
"""


@pytest.fixture
def printed(read):
    """The claim that prints this text."""

    def printed(text, quantity="R0"):
        claim = f"claims:\n- quantity: {quantity}\n  printed: |\n{indent(text, '    ')}"
        return read(SIRS + claim).claim("1")

    return printed


@pytest.mark.parametrize(
    ("text", "digits"),
    [
        (r"9.30 \times {10^{ - 2}}", "0.0930"),
        (r"{\text{2}}{\text{.20}}", "2.20"),
        (r"\left( { - 0.90} \right)", "-0.90"),
        (r"(9.3)(10^{-2})", "0.093"),
        ("9.3E - 02", "0.093"),
        ("9.3×〖10〗^(−2)", "0.093"),
        (r"{\bf 2.0} \qquad \text{(3.1a)}", "2.0"),
        ("2.20^{[12]}", "2.20"),
        (r"2.20 (95\% CI: 2.0--2.5) [4], [7-9]", "2.20"),
        ("2.20 (Smith et al., 2019)", "2.20"),
        ("400 people (40%)", "400"),
        ("35% (10-90%)", "0.35"),
        ("95,000", "95000"),
        ("1,351 × 10^-3", "0.001351"),
    ],
)
def test_a_number_keeps_its_value_and_digits(printed, text, digits):
    claim, step = printed(text), sp.Integer(10) ** Decimal(digits).as_tuple().exponent
    assert (claim.number.value, claim.number.step, claim.doubts) == (sp.Rational(digits), step, ())


@pytest.mark.parametrize(
    ("text", "formula"),
    [
        (r"R_0 = \frac{b}{g + m}, \quad (A.1)", b / (g + m)),
        (r"(7) \quad R_0 = b/g", b / g),
        (r"b/g (7)", b / g),
        (r"\begin{array}{c} {b \over g} \end{array}", b / g),
        ("\\left[ b - \\right. \\\\\n\\left. {} - g \\right] m", (b - g) * m),
        ("b –\n– g", b - g),
        (r"b \times \\ &\phantom{=} \times g", b * g),
        (r"\, b { - g}", b - g),
        ("\\frac{b}\n{g}\nm", b * m / g),
        ("(1 - 0.25) b + (0.5)(2.5)", 3 * b / 4 + sp.Rational(5, 4)),
        ("0.5 (1 - 0.25)", sp.Rational(3, 8)),
        ("Rc = b/g", b / g),
    ],
)
def test_a_formula_keeps_its_value(printed, text, formula):
    claim = printed(text)
    assert (claim.formula, claim.doubts) == (formula, ())


@pytest.mark.parametrize(
    ("text", "readings"),
    [
        ("2.26 (0.12)", "a factor or a remark"),
        ("2.26 (3-4)", "a factor or a range"),
        (r"\frac{b}{g} (7)", "a factor or the equation's number"),
        (r"(7) \frac{b}{g}", "a factor or the equation's number"),
        ("2.26¹²", "a power or a citation"),
        (r"2\tfrac12", "a mixed number or a factor"),
        (r"2\cdot26", "2.26 or 2*26"),
        ("1e-3–5e-3", "a range or a subtraction"),
        ("9.3 × 10 −2", "a subtraction or a power"),
        ("b - - g", "two signs, or one"),
        ("b\n(g + m)", "a product or a fraction's bar"),
        (r"\, b{g + m}", "braces"),
        ("b/1 + g", "a denominator that has lost its brackets"),
        (r"b_{g-m}", "a subscript or a factor"),
        (r"\begin{matrix} b \\ -g \end{matrix}", "one formula or several"),
        ("bc < g + m", "a name for R0 or a formula"),
        ("b > g + m", "a name for R0 or a formula"),
        (r"\sqrt{R_0} = 1.41", "a name for R0 or a formula"),
    ],
)
def test_two_readings_are_both_named(printed, text, readings):
    (doubt,) = set(printed(text).doubts)
    assert readings in doubt.text


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("0.4 -0.1  -0.6", "0.4, -0.1, -0.6"),
        (r"\begin{pmatrix} -m \\ -m - c \end{pmatrix} \quad (7)", "-m, -m - c"),
        ("-0.5 + 0.0i\n-0.3 - 0.7i", "-0.5, -0.3 - 0.7*I"),
        ("λ_1 = -m\nλ_2 = -c", "-m, -c"),
        ("{-0.5}, (-0.3)", "-0.5, -0.3"),
    ],
)
def test_a_row_or_column_is_a_list(printed, text, values):
    claim = printed(text, "eigenvalues.endemic")
    assert (tuple(claim.formula), claim.doubts) == (sp.sympify(values, rational=True), ())


@pytest.mark.parametrize("text", ["-m -c", "-m\n-c", "0.4 − 0.1 − 0.6"])
@pytest.mark.parametrize("quantity", ["eigenvalues.endemic", "jacobian"])
def test_a_sum_that_may_be_a_list(printed, text, quantity):
    assert "one sum or several" in printed(text, quantity).doubts[0].text


def test_a_subscript_is_one_label_however_it_is_braced(read):
    text = r"equations: {I: '-\mu_{I_{S}} I - {\mu _{{I_S}}} I - μ_(I_S) I'}"
    paper = read(text + "\nparameters: {mu: 1, I_S: 2, mu_I_S: 3}")
    assert paper.model.evaluate(paper.model.rhs[0]) == -9 * I


def test_the_rows_of_a_system_that_are_no_derivatives(read):
    system = "equations: |\n  S' = -fS\n  I' = fS - gI\n  where f = bI\n  S(0) = 5\n"
    table = "parameters: {b: 1, g: 2}\n"
    model = read(system + table).model
    assert (list(model.rhs), model.initial) == ([-b * I * S, b * I * S - g * I], {S: 5})
    claim = "claims: [{quantity: R0, printed: 1, with: {f: 1}}]"  # only a compartment can be set so
    assert read(system.replace("  S(0) = 5\n", "") + table + claim).claim("1").doubts


CLAIMS = """\
definitions: {k: 2*m, h: g + m}
claims:
  - {id: number, quantity: R0, printed: 2.00}
  - {id: formula, quantity: R0, printed: b/h}
  - {id: point, quantity: endemic.I, printed: 0.333}
  - {id: set, quantity: endemic.I, with: {c: 0.5}, printed: 0.333}
  - {id: word, quantity: stable.endemic, printed: stable}
  - {id: constant, quantity: constant.k, printed: 0.2}
"""


@pytest.mark.parametrize(
    ("clean", "typed", "undecided"),
    [
        ("", "", ""),
        ("  c: 0.5", "  c: 0.5 (1)", "point word"),
        ("k: 2*m", "k: (2*m) (1)", "constant"),
        ("h: g + m", "h: (g + m) (1)", "formula"),
        ("b*S*I - (g", "b*S\n    I - (g", "number formula point set word"),
        ("printed: 2.00", "printed: 2.00 (1)", "number"),
        ("I: 0.1,", "I: 0.1 (1),", "word"),
    ],
)
def test_just_the_claims_that_depend_on_a_doubt_are_undecided(read, clean, typed, undecided):
    paper = read((SIRS + CLAIMS).replace(clean, typed))
    findings = check(paper)
    assert [each.id for each in findings if not each.agrees] == undecided.split()
    for each in (x for x in findings if not x.agrees):
        assert each.agrees is None
        assert paper.warnings[0].rpartition(": ")[2] in each.note


@pytest.mark.parametrize(
    ("other", "value"),
    [("0.35", 95000), ("1,351,000", 95000), ("'0,35'", 95), ("1.351.000", 95), ("1/70", None)],
)
def test_other_numbers_settle_a_comma(read, other, value):
    text = f"equations: {{I: b - g*I}}\nparameters:\n  b: {{value: 95,000}}\n  g: {other}\n"
    paper = read(text + "claims: [{quantity: endemic.I, printed: 1}]")
    assert (None if paper.claim("1").doubts else paper.model.values[b]) == value


def test_a_dot_beside_decimal_commas_refutes_nothing(read):
    claims = "claims: [{quantity: R0, printed: 2.000}, {quantity: R0, printed: 2.500}]"
    findings = check(read(SIRS.replace("0.8", "0,8") + claims))
    assert [each.agrees for each in findings] == [True, None]


def test_a_lone_value_with_two_readings_is_refused(read):
    with pytest.raises(tb.InputError, match="could be 1351"):
        read_assignment("b=1,351", read(SIRS).model)


def test_a_start_follows_the_values_that_a_claim_sets(read):
    claims = """\
claims:
  - {quantity: value.S, at: 0, with: {I: 0.25}, printed: 0.750}
  - {quantity: value.S, at: 0, with: {I: 0.25, S: 0.5}, printed: 0.500}
  - {quantity: value.S, at: 0, with: {I: 2}, printed: 0.900}
"""
    assert [each.agrees for each in check(read(SIRS + claims))] == [True, True, None]
