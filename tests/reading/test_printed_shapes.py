"""Claims that print a formula at a point, an inequality, a list, a matrix, a table or a theorem."""

import pytest
import sympy as sp
from sympy import Rational

from tbmath.model import R0, starred

S, I, R, N, k, beta, mu = sp.symbols("S I R N k beta mu")
S_, I_, R_ = map(starred, (S, I, R))
SIR = """\
definitions: {N: S + I + R, k: 3*mu}
equations: {S: mu - beta*S*I - mu*S, I: beta*S*I - k*I, R: 2*mu*I - mu*R}
parameters: {beta: 2, mu: 0.1}
time_unit: day
claims:
  - """


def entry(**keys):
    return SIR + "\n    ".join(f"{key}: {value}" for key, value in keys.items())


@pytest.fixture
def claim(read):
    return lambda quantity, printed, **keys: read(
        entry(quantity=quantity, printed=printed, **keys)
    ).claim("1")


@pytest.mark.parametrize(
    ("quantity", "printed", "formula"),
    [
        ("endemic.S", r"S^{*} = \frac{1}{\mathcal{R}_0}", 1 / R0),
        ("endemic.R", "2*I_star + R", 2 * I_ + R),
        ("endemic.S", "S* = μ/(βI* + μ)", mu / (beta * I_ + mu)),
        ("endemic.S", "βS*I*/N*", beta * S_ * I_ / (S_ + I_ + R_)),
        ("endemic.S", "-βI*-μ", -beta * I_ - mu),
        ("endemic.S", "beta*I* - mu", beta * I_ - mu),
        ("endemic.S", "S*I - I*-mu", S * I + I * mu),
        ("R0.I", "βS^0/k + S_0", beta * S_ / k + S_),
        ("sensitivity.k", "max(β, μ)", sp.Max(beta, mu)),
        ("lyapunov.endemic", "V(S, I) = S - S* ln S", S - S_ * sp.log(S)),
        ("bound.N", r"\limsup_{t\to\infty} N(t) \le \mu/k", mu / k),
    ],
)
def test_formulas(claim, quantity, printed, formula):
    found = claim(quantity, printed)
    assert (found.formula, found.relation, found.printed) == (formula, "", printed)


def test_an_inequality_for_an_entry_is_a_doubt(claim):
    [doubt] = claim("next_generation", "K < 1").doubts
    assert "a bound or the entry itself" in str(doubt)


@pytest.mark.parametrize("printed", ["0.3 > β", "0 < β < 0.3"])
def test_a_condition_may_start_with_a_number(claim, printed):
    found = claim("threshold.beta", printed)
    assert (found.relation, found.number.text, found.is_condition) == ("<", "0.3", True)


def test_a_file_may_define_r0(read):
    text = entry(quantity="endemic.S", printed="1/R_0").replace("k: 3", "R0: beta/k, k: 3")
    assert read(text).claim("1").formula == 1 / sp.Symbol("R0") != 1 / R0


@pytest.mark.parametrize(
    ("quantity", "printed", "relation", "value"),
    [
        ("R0", "> 1", ">", "1"),
        ("R0", ">1", ">", "1"),
        ("R0", r"\mathcal{R}_0 \leq 1", "<=", "1"),
        ("R0", "1 < R_0", ">", "1"),
        ("endemic.I", "0.5 ≥ I^*", "<=", "0.5"),
        ("R0", "R₀ = 6.67 > 1", "", "6.67"),
        ("R0", "≈ 6.67", "", "6.67"),
        ("peak_time.I", "≈ 412 days", "", "412"),
        ("final.N", "1.2 million", "", "1200000"),
        ("count.endemic", "a unique", "", "1"),
        ("count.endemic", "at most two", "<=", "2"),
    ],
)
def test_numbers_and_inequalities(claim, quantity, printed, relation, value):
    found = claim(quantity, printed)
    assert (found.relation, found.number.value) == (relation, Rational(value))


@pytest.mark.parametrize(
    "printed",
    [
        "[-0.520, -0.03 ± 0.07i]",
        "[-0.520, -0.03 + 0.07j, -0.03 - 0.07*I]",
        r"\lambda_1 = -0.520, \lambda_{2,3} = -3 \times 10^{-2} \pm 0.07i",
    ],
)
def test_eigenvalues_keep_their_digits(claim, printed):
    found = claim("eigenvalues.endemic", printed)
    real, pair = Rational("-0.52"), [(-3 + sign * 7 * sp.I) / 100 for sign in (1, -1)]
    assert list(found.formula) == [real, *pair]
    assert found.entries[0].number.step == Rational("0.001")
    assert found.entries[2].imaginary.step == Rational("0.01")


@pytest.mark.parametrize(
    ("quantity", "printed", "coefficients"),
    [
        ("characteristic.endemic", "[1, k + μ, -2]", [1, k + mu, -2]),
        ("characteristic.endemic", "λ³ + (k + μ)λ² - 2 = 0", [1, k + mu, 0, -2]),
        ("characteristic.endemic", r"P(x) = -x^{2} + \beta\mu x + k - 1", [-1, beta * mu, k - 1]),
        ("characteristic.endemic", "λ² + k.λ + μ", [1, k, mu]),
        ("polynomial.I", "β(I^*)^2 - 2e+1 I^* + 1 - R0", [beta, -20, 1 - R0]),
    ],
)
def test_polynomials(claim, quantity, printed, coefficients):
    assert list(claim(quantity, printed).formula) == coefficients


@pytest.mark.parametrize(
    "printed",
    [
        "[[0, βS^*], [max(k, μ), 0.50]]",
        r"\begin{pmatrix} 0 & \beta S^* \\ \max(k, \mu) & 0.50 \end{pmatrix}",
    ],
)
def test_matrices(claim, printed):
    found = claim("jacobian.endemic", printed)
    assert found.formula == sp.Matrix([[0, beta * S_], [sp.Max(k, mu), sp.S.Half]])
    assert found.entries[3].number.step == Rational("0.01")


def test_times_tolerances_and_hypotheses(claim):
    assert claim("value.N", "1", at="t = 2.5 days").at == Rational(5, 2)
    assert claim("R0", "β/k", within="5%").tolerance(40) == 2
    assert claim("R0", "β/k", within="0.5").tolerance(40) == Rational(1, 2)
    assert claim("positive", "true", when="always").when == ()
    theorem = claim("global.endemic", "GAS", when="[1 < R_0 ≤ 2, β > k]")
    assert [each.canonical for each in theorem.when] == [R0 > 1, R0 <= 2, beta > k]


def test_a_table_gives_a_claim_for_each_result(read):
    table = "{columns: [β, I(0), t, R0, value.I], rows: [[1, 5, 10, 3.3, -], [2, 5, 20, %s, 0.2]]}"
    claims = read(entry(id="τ", table=table % "{printed: 7.7, verdict: misprint}")).claims
    assert list(claims) == ["τ.1.R0", "τ.2.R0", "τ.2.value.I"]
    first, second, third = claims.values()
    assert {x: each.value for x, each in third.overrides.items()} == {beta: 2, I: 5}
    assert (first.at, third.at, second.verdict, third.verdict) == (None, 20, "misprint", None)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"quantity": "value.I", "printed": 1}, "at: 10"),
        ({"quantity": "value.I", "printed": 1, "at": "2 years"}, "unit of time"),
        ({"quantity": "R0", "printed": 1, "at": 2}, "only to value"),
        ({"quantity": "R0", "printed": "R_0^2 = 4"}, "not the name of a result"),
        ({"quantity": "R0", "printed": "1 < R0 < 2"}, "not the name of a result"),
        ({"quantity": "endemic.I", "printed": "1 < R0"}, "not the name of a result"),
        ({"quantity": "endemic", "printed": "(1, 2) (7)"}, "the whole point"),
        ({"quantity": "R0", "printed": "≈ 400"}, "needs 'within'"),
        ({"quantity": "R_e", "printed": 1}, "any reproduction number is R0"),
        ({"quantity": "fold.k", "printed": 1}, "k is a formula of mu"),
        ({"quantity": "endemic.S", "printed": "I^* = 2"}, "the quantity is about S"),
        ({"quantity": "endemic.S", "printed": "S^* + S^{**}"}, "one point"),
        ({"quantity": "F", "printed": "[[1, 2]]"}, "square matrix"),
        ({"quantity": "polynomial.I", "printed": "(I + 1)(I + 2)"}, "rounded factors"),
        ({"quantity": "polynomial.I", "printed": "I^2 + I*β + 1"}, "a coefficient holds I"),
        ({"quantity": "positive", "printed": "yes", "when": "S > 0"}, "parameters or R0"),
        (
            {"quantity": "positive", "printed": "yes", "when": "β ≈ μ"},
            "not an inequality",
        ),
        ({"table": "{columns: [β, I], rows: [[1, 2]]}"}, "could set a start or state a result"),
        ({"table": "{columns: [β, R0], rows: [[1]]}"}, "1 cells for 2 columns"),
    ],
    ids=str,
)
def test_refusals(refusal, keys, message):
    assert message in refusal(entry(**keys))
