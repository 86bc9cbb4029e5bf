"""Formulas, against expressions built in SymPy and against Python's own arithmetic."""

import random
from fractions import Fraction

import pytest
import sympy as sp

from tbcore import InputError
from tbmath.formulas.names import Names
from tbmath.formulas.parser import read_formula

DECLARED = sp.symbols("S E I N a b c beta beta1 mu mu_I phi Lambda lambda r_2")
S, E, I, N, a, b, c, beta, beta1, mu, mu_I, phi, Lambda, lam, r_2 = DECLARED
t = sp.Symbol("t")


def read(text):
    names = Names()
    for symbol in DECLARED:
        names.declare(symbol.name)
    names.varying = {S, E, I, N}
    return read_formula(text, names)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Lambda - lambda*S*E*I/N", Lambda - lam * S * E * I / N),
        ("Λ − λ·S×I", Lambda - lam * S * I),
        ("𝛽*𝑆 + \u00b5 + \u03bc", beta * S + 2 * mu),
        (r"β₁ + beta_1 + \beta_{1} + r2", 3 * beta1 + r_2),
        ("μ_I + ϕ", mu_I + phi),
        ("S² + I^2 + E**2 + N⁻¹", S**2 + I**2 + E**2 + 1 / N),
        ("-a^2 + a^-b + a^b^c", -(a**2) + a**-b + a ** (b**c)),
        ("a/b/c - a/b*c", a / (b * c) - a * c / b),
        ("0.1*a + 0,35*b + 1e-3*c", a / 10 + 7 * b / 20 + c / 1000),
        ("2(a + b) + (a)(b)", 2 * a + 2 * b + a * b),
        ("mu(S + E) + (a + b)I", mu * (S + E) + (a + b) * I),
        ("-2*(a + b)*S", sp.Mul(-2, a + b, S)),
        ("[a + {b}]*S(t)/N(t)", (a + b) * S / N),
        ("exp(-a*t) + ln(b) + log(c)", sp.exp(-a * t) + sp.log(b) + sp.log(c)),
        ("√(a)*sin(2*π*t) + cos(t)", sp.sqrt(a) * sp.sin(2 * sp.pi * t) + sp.cos(t)),
        ("S^0.9234 + (1 - a)^365", S ** sp.Rational(4617, 5000) + (1 - a) ** 365),
    ],
)
def test_forms(text, expected):
    assert read(text) == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("μI", r"product mu\*I or the name mu_I"),
        ("(a + b)2", "no operator"),
        ("a/2(b + c)", r"a/\(b\*c\) or \(a/b\)\*c"),
        ("beta(N)", "product or a function"),
        ("I(t - a)", "delays"),
        ("ϕ*S + φ*E", "'ϕ' and 'φ' both read as phi"),
        ("bta*S", "did you mean 'beta'"),
        ("Exp(a + b)", "did you mean 'exp'"),
        ("sqrt a b", "needs brackets"),
        ("S⁰", "write S_0"),
        ("(a + b]", "not closed"),
        ("a +", r"ends after '\+'"),
        ("a = b", "right-hand side"),
        ("a/(b - b)", "divides by zero"),
        ("a.__class__", "unexpected '.'"),
        ("open('x')", "unknown function"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "(a+b+c)^99^99",
        "((a+b+c)^99)^99",
        "((a^99 + 1)^2 + 1)^99",
        "(S+E+I+N+a+b+c+mu)^99",
        "(((9^99)^99)^99)^99",
        "2^(a + 1e99)",
        "exp(exp(exp(100)))",
        "exp(1e99*log(9) + a)",
        "54^0.923456789",
        "2^(1e-99^9)",
        "(" * 21 + "a" + ")" * 21,
        "a" + "^a" * 21,
        "a+" * 2500 + "a",
        "a" * 51,
    ],
    ids=lambda text: text[:24],
)
def test_limits(text):
    with pytest.raises(InputError, match="beyond the limit"):
        read(text)


def random_arithmetic(rng, depth):
    if depth == 0:
        return rng.choice("abc")
    left, right = (random_arithmetic(rng, rng.randrange(depth)) for _ in range(2))
    shape = rng.choice(["{}+{}", "{} - {}", "{}*{}", "{}/{}", "({}-{})", "-{}*-{}", "({})**-2*{}"])
    return shape.format(left, right)


def test_precedence_is_that_of_python():
    rng = random.Random(1)
    values = {"a": Fraction(3, 7), "b": Fraction(-11, 5), "c": Fraction(13, 2)}
    point = {sp.Symbol(name): sp.Rational(value) for name, value in values.items()}
    compared = 0
    for text in (random_arithmetic(rng, 6) for _ in range(200)):
        try:
            expected = eval(text, {}, values)  # the test's own text, as an independent reader
        except ZeroDivisionError:
            continue
        typeset = text.replace("**-2", "⁻²").replace("*", "·").replace("-", "−")
        assert read(text).xreplace(point) == expected == read(typeset).xreplace(point), text
        compared += 1
    assert compared > 150


def test_any_text_is_a_finite_formula_or_is_refused(accepted_at_random):
    pieces = [*"SIaβ₁²⁻_()()[]+-*/^.,09 %'\\½√t", "exp(", "log(", "1e99", "99"]
    assert accepted_at_random(read, pieces, {*DECLARED, t}, seed=2) > 100
