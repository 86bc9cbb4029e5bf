"""What journals put around a result: equation numbers, remarks, and words in two languages."""

import pytest
import sympy as sp

S, I, b, g = sp.symbols("S I b g")
TABLE = "parameters: {b: 3, g: 2}\n"
SIS = "equations: {S: g*I - b*S*I, I: b*S*I - g*I}\n" + TABLE


def claim(quantity, printed):
    return f"{SIS}claims:\n  - id: c\n    quantity: {quantity}\n    printed: {printed}\n"


@pytest.mark.parametrize(
    ("first", "second"),
    [("   (1)", " (2)"), (", (2.1a)", ". (2.1b)"), (r" \qquad (7)", ""), (" ..... (3)", " (4)")],
)
def test_an_equations_number_is_no_factor(read, first, second):
    text = f"equations: |\n  S' = gI - bSI{first}\n  I' = I*(bS - g){second}\n{TABLE}"
    assert read(text).model.equations == {S: g * I - b * S * I, I: I * (b * S - g)}


def test_a_bracket_that_may_be_a_factor_stays_one(read):
    paper = read(f"equations:\n  S: -S*ln (2)\n  I: I*(b - g) (2)\n{TABLE}")
    assert paper.model.equations[S] == -S * sp.log(2)
    assert sp.expand(paper.model.equations[I] - 2 * I * (b - g)) == 0
    assert any("(2) could be a factor" in each for each in paper.warnings)


@pytest.mark.parametrize("printed", ["1.52 > 1", "1.52 ≈ 1.5", "R_0 = 1,52 ≈ 2"])
def test_a_remark_on_a_number(read, printed):
    found = read(claim("R0", printed)).claim("c")
    assert (found.number.value, found.relation) == (sp.Rational("1.52"), "")


@pytest.mark.parametrize("printed", ["1.52 < 1", "R_0 = 1.52 ≈ 4", "R_0 = S = 1.5"])
def test_a_remark_that_says_something_else_is_refused(refusal, printed):
    assert "printed" in refusal(claim("R0", printed))


def test_a_formula_with_its_value_is_two_claims(read):
    paper = read(claim("R0", r"$R_0 = \frac{b}{g} \approx 1.50 > 1$"))
    assert paper.claim("c").formula == b / g
    assert paper.claim("c.value").number.value == sp.Rational(3, 2)


@pytest.mark.parametrize(
    ("quantity", "printed", "stored"),
    [
        ("stable.endemic", "tak stabil (titik pelana)", "unstable"),
        ("stable.endemic", "a saddle (unstable)", "unstable"),
        ("stable.endemic", "spiral stabil", "stable"),
        ("bifurcation.b", "bifurkasi ke belakang", "backward"),
    ],
)
def test_words(read, quantity, printed, stored):
    assert read(claim(quantity, printed)).claim("c").printed == stored


@pytest.mark.parametrize(
    ("printed", "relation", "count"),
    [("tunggal", "", 1), ("tidak ada", "", 0), ("paling banyak dua titik endemik", "<=", 2)],
)
def test_counts(read, printed, relation, count):
    found = read(claim("count.endemic", printed)).claim("c")
    assert (found.relation, found.number.value) == (relation, count)


def test_a_nought_at_the_endemic_point_must_be_defined(refusal):
    assert "formula for S0 under 'definitions'" in refusal(claim("endemic.S", "S0/R0"))


def test_a_dot_before_a_power_of_ten(read):
    paper = read("equations: {I: -b*g*I}\nparameters:\n  b: 3.10^-2\n  g: 4,5.10⁻³\n")
    assert paper.model.values[g] == sp.Rational("0.0045")
    assert any("3 × 10^n" in each for each in paper.warnings)


@pytest.mark.parametrize(
    "start", ["$(S(0),I(0)) = (7,7)$", "S(0) = I(0) = 7", "(S, I) = (7,0; 7,0)"]
)
def test_several_starts_in_one_statement(read, start):
    assert dict(read(f"{SIS}initial: {start}").model.initial) == {S: 7, I: 7}


@pytest.mark.parametrize(
    "printed",
    [
        "J = [b, 0; 1, g]",
        "J = [[b, 0], [1, g]]",
        "|\n      [b, 0]\n      [1, g]",
        r"J = \left( {\begin{array}{*{20}{c}} b&0 \\ 1&{g} \end{array}} \right)",
    ],
)
def test_matrices(read, printed):
    assert read(claim("jacobian", printed)).claim("c").formula == sp.Matrix([[b, 0], [1, g]])


def test_a_set_of_eigenvalues_keeps_a_double_one(read):
    found = read(claim("eigenvalues.endemic", "{-g, -g}")).claim("c")
    assert list(found.formula) == [-g, -g]


def test_a_point_with_its_values(read):
    paper = read(claim("endemic", "𝐸∗ = (g/b, 0) = (0.667, 0)"))
    assert list(paper.claims) == ["c.S", "c.S.value", "c.I"]
    assert paper.claim("c.S").formula == g / b


@pytest.mark.parametrize(
    ("quantity", "printed", "formula"),
    [
        ("R0", "R₀² = b/g", sp.sqrt(b / g)),
        ("R0", "b/g = 1.5", b / g),
        ("endemic.S", "S_{*} = g", g),
    ],
)
def test_what_stands_before_the_sign(read, quantity, printed, formula):
    assert read(claim(quantity, printed)).claim("c").formula == formula


@pytest.mark.parametrize(
    ("quantity", "printed"),
    [
        ("threshold.b", "b/g = 1"),
        ("R0", "g*R0 = 3"),
        ("bifurcation.b", "forward (subcritical)"),
        ("peak_time.I", "week 4\ntime_unit: day"),
    ],
)
def test_what_is_about_something_else_is_refused(refusal, quantity, printed):
    assert "printed" in refusal(claim(quantity, printed))


@pytest.mark.parametrize("printed", ["hari ke-12", "the 12th day"])
def test_a_day_by_its_ordinal(read, printed):
    assert read(claim("peak_time.I", printed)).claim("c").number.value == 12


def test_a_word_may_be_restated(read):
    assert read(claim("bifurcation.b", "backward (subcritical)")).claim("c").printed == "backward"
    assert read(claim("positive", "nonnegative for all t ≥ 0")).claim("c").printed == "yes"


def test_a_threshold_under_two_names(read):
    assert read(claim("threshold.b", "b = b* = 2")).claim("c").number.value == 2


def test_a_system_with_its_brace_on_the_right(read):
    block = r"\left.\begin{array}{rcl} S' & = & -bSI \\ I' & = & bSI - gI \end{array}\right\}"
    assert read(f"equations: |\n  {block}\n{TABLE}").model.equations[I] == b * S * I - g * I


def test_a_table_of_indices_with_each_parameters_value(read):
    table = "{columns: [Parameter, Value, Sensitivity index], rows: [[g, 5, -1]]}"
    (found,) = read(f"{SIS}claims:\n  - table: {table}").claims.values()
    assert (found.quantity, found.overrides[g].value) == ("sensitivity.g", 5)
