"""LaTeX, joined names and switches, against expressions built in SymPy and SymPy's own LaTeX."""

import random

import pytest
import sympy as sp

from tbcore import InputError
from tbmath.formulas.names import Names
from tbmath.formulas.parser import read_as_printed, read_formula

DECLARED = sp.symbols("S I N S_h a k t0 beta beta_1 betatilde betaprime mu mu_TB Shat Nbar")
S, I, N, S_h, a, k, t0, beta, beta_1, betatilde, betaprime, mu, mu_TB, Shat, Nbar = DECLARED
t = sp.Symbol("t")


def declared(*more):
    names = Names()
    for name in (*DECLARED, *more):
        names.declare(str(name))
    names.varying = {S, I, N, S_h}
    return names


def read(text, *more):
    return read_formula(text, declared(*more))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (r"$\frac{\beta S I}{N} - \mu S$", beta * S * I / N - mu * S),
        (r"\dfrac{a}{k}S\,I + \frac12", a * S * I / k + sp.S.Half),
        (r"\frac{{a}}{{1 + k{I^2}}}", a / (1 + k * I**2)),
        (r"\left( a + k \right)\cdot\Big[ S - I \Big]", (a + k) * (S - I)),
        (r"\sqrt{\frac{a}{k}} + \sqrt[3]{S}", sp.sqrt(a / k) + sp.cbrt(S)),
        (r"1.5 \times 10^{-8} \beta_{1}", 3 * beta_1 / (2 * 10**8)),
        (r"\mu_{\text{TB}} + \mu_{\rm TB} + \mu_\mathrm{TB}", 3 * mu_TB),
        (r"\tilde{\beta} + \tilde\beta + β̃", 3 * betatilde),
        (r"\hat{S} + Ŝ + \overline{N} + N̄", 2 * Shat + 2 * Nbar),
        (r"\beta' + β′ + \beta^{\prime}", 3 * betaprime),
        (r"e^{-\mu t} + e^(-a t)", sp.exp(-mu * t) + sp.exp(-a * t)),
        (r"S^2(t) + I(t)^{2} + k(t)", S**2 + I**2 + k),
        (r"k ln(S) + a\ln\frac{S}{N} + \ln I", k * sp.log(S) + a * sp.log(S / N) + sp.log(I)),
        ("βSI/N + betaSI + 2kS", beta * S * I / N + beta * S * I + 2 * k * S),
        ("β₁S_hI + μS(t)", beta_1 * S_h * I + mu * S),
        ("β₁.S.(a + k).I + 0.5I", beta_1 * S * (a + k) * I + I / 2),
        ("a/(70 x 365)", a / 25550),
        (r"min(a, kI) + \max\{0, S\}", sp.Min(a, k * I) + sp.Max(0, S)),
        ("max(0,1 - a)", sp.Max(0, 1 - a)),
        ("a step(t - t0)", a * sp.Heaviside(t - t0, 1)),
    ],
)
def test_forms(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("βSX", "X is not declared"),
        ("a/kS", r"a/\(b\*c\) or \(a/b\)\*c"),
        ("a/k S", r"a/\(b\*c\) or \(a/b\)\*c"),
        ("e^-μt", "put the exponent in brackets"),
        ("S^kI", "put the exponent in brackets"),
        ("S 2", "no operator"),
        ("ln S I", "needs brackets"),
        ("max(0,5, a)", "decimal points"),
        ("min(a)", "two or more"),
        ("max(sqrt(-1), a)", "real numbers"),
        (r"\frac{a}", "lacks an argument"),
        (r"\frac{a}{k", "not closed"),
        (r"\frac{dS}{dt}", "derivative"),
        (r"\tilde{a + k}", "only over a name"),
        (r"\input{a}", "unknown name"),
        (r"\frac{" * 30, "beyond the limit"),
        ("max(" + "a, " * 10 + "k)", "beyond the limit"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_two_readings_are_both_named():
    with pytest.raises(InputError) as caught:
        read("βSI", "SI")
    assert "beta*S*I" in caught.value.cause
    assert "beta*SI" in caught.value.cause


def test_a_declared_name_beats_a_product_and_a_switch():
    assert read("SI", "SI") == sp.Symbol("SI")
    assert read("step(a - k)", "step") == sp.Symbol("step") * (a - k)


def test_the_order_of_terms_is_kept():
    written = read_as_printed("mu + k*S*a + 0.50", declared()).as_printed
    assert (written.args[0], written.args[1].args) == (mu, (k, S, a))


def random_expression(rng, depth):
    if depth == 0:
        return rng.choice([S, I, S_h, a, beta_1, betatilde, mu_TB, Nbar, sp.Integer(3)])
    x, y = (random_expression(rng, rng.randrange(depth)) for _ in range(2))
    shapes = [x + y, x * y, x / y, x**2 * y, y * sp.sqrt(x), x * sp.exp(-a * y), 2 * x / (1 + y)]
    return rng.choice([*shapes, x * sp.log(1 + y), (a - x) ** 2 + y])


def test_sympys_latex_is_read_back():
    rng = random.Random(4)
    point = {name: sp.Float(rng.uniform(0.5, 2), 30) for name in DECLARED}
    for _ in range(60):
        expected = random_expression(rng, 3)
        text = sp.latex(expected, mul_symbol=rng.choice([None, "dot", "times"]))
        found = read_as_printed(text, declared())
        for each in found:
            ratio = each.xreplace(point) / expected.xreplace(point)
            assert abs(sp.N(ratio) - 1) < 1e-12, text


def test_joined_names_are_their_product():
    rng = random.Random(5)
    letters = {"S": S, "I": I, "N": N, "S_h": S_h, "k": k, "β": beta, "β₁": beta_1, "β̃": betatilde}
    for _ in range(200):
        chosen = rng.choices(list(letters), k=rng.randint(2, 5))
        assert read("".join(chosen)) == sp.Mul(*map(letters.get, chosen)), chosen


def test_any_latex_is_a_finite_formula_or_is_refused(accepted_at_random):
    commands = ["frac", "sqrt", "left", "right", "tilde", "beta", "ln", "text", "cdot", ",", "\\"]
    pieces = [*"SIak12{}{}()[]_^$&~' ,+-*/⟦⟧⋆\u0303", "max(", "step(", "e^", "^*"]
    pieces += [f"\\{each} " for each in commands]
    assert accepted_at_random(read, pieces, {*DECLARED, t}, seed=6) > 100
