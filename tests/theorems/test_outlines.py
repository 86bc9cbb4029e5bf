"""The outline of a proof gives the formulas that a student needs, and defines its letters."""

import re

import pytest
import sympy as sp

from tbmath.theorems.chart import Chart
from tbmath.theorems.proofs.counting import most_points
from tbmath.theorems.proofs.goh_volterra import goh_volterra
from tbmath.theorems.proofs.legend import Legend
from tbmath.theorems.proofs.linear_lyapunov import disease_dies_out
from tbmath.theorems.proofs.printed_function import is_lyapunov_function
from tbmath.theorems.ring_arithmetic import irreducible_factors
from tests.theorems.reference import BACKWARD, SIR, Reference, formula

VECTORS = "S: L - a*S*W - m*S; I: a*S*W - g*I; U: b - c*U*I - d*U; W: c*U*I - d*W"


def defined_in(note):
    """The formulas after `Here`, read back."""
    pairs = (each.split(" = ") for each in note.split("Here ")[1].split(". ")[0].split("; "))
    spelling = str.maketrans({"−": "-", "²": "**2", "^": "**"})
    products = r"(?<=[\w)]) (?=[\w(])"
    return {name: formula(re.sub(products, "*", x.translate(spelling))) for name, x in pairs}


@pytest.mark.parametrize("when", ["R0 > 1", "R0 < 1", "R0 >= 1; a < 1", "R0 > 1; c + m < 1"])
def test_the_polynomial_for_descartes_rule_is_in_the_models_own_parameters(when):
    """Put S = L/(b I + m) into the equation of I, and clear the denominators."""
    by_hand = formula("(b*I + m)*(m*(1 + a*I) + c) - b*L*(1 + a*I)")
    note = most_points(Reference(BACKWARD, when).setting())[1]
    assert "a₂ I*² + a₁ I* + a₀ = 0" in note
    printed = sp.Poly(defined_in(note).values(), sp.Symbol("I")).as_expr()
    assert sp.expand(printed - by_hand) == 0
    assert f"signs +, ±, {'+' if '<' in when[:4] else '−'}" in note


def test_the_linear_function_comes_with_its_remainder():
    note = disease_dies_out(Reference(SIR.replace("g", "c"), "R0 <= 1").setting())
    assert "x′ = (F − V)x − g," in note
    assert "g = (b (L − m S) I/m)" in note


def test_a_letter_that_the_model_uses_gets_an_accent():
    note = disease_dies_out(Reference(SIR, "R0 <= 1").setting())
    assert "g̃ = (b (L − m S) I/m)" in note
    assert "take L̃ = " in note
    assert "V = g̃(S) + g̃(I)." in goh_volterra(Reference(SIR, "R0 > 1").setting())


@pytest.mark.parametrize("weight", ["R0", "sqrt(a*b*c*L/(g*m*d**2))"])
def test_a_square_root_in_a_printed_function_keeps_its_name(weight):
    reference = Reference(
        VECTORS,
        "R0 <= 1",
        f"{weight}*I + a*L/(m*d)*W",
        infected="I W",
        new="I: a*S*W; W: c*U*I",
        populations="S I; U W",
    )
    note = is_lyapunov_function(reference.setting(), None)
    assert "R₀" in note or "Here r = sqrt(" in note
    assert "Dummy" not in note


def test_a_long_formula_is_named_and_then_defined():
    a, b = sp.symbols("a b")
    legend, long = Legend(Chart.over([a, b])), sp.expand((a + b) ** 12)
    assert (legend.factor(a + b, "a sum", "c", 1), str(legend)) == ("(a + b)", "")
    assert legend.factor(long, "a power", "c", 2) == "c₂"
    assert legend.factor(sp.expand(long**5), "a higher power", "c", 3) == "c₃"
    assert str(legend).startswith("Here c₂ = a^12 + 12 a^11 b + ")
    assert str(legend).endswith("; c₃ is a higher power (too long to print).")


@pytest.mark.parametrize(
    "product", ["(a + b)**2*(a*c - b)*(c + 1)", "(a**2 - b**2)*c", "a*b + c", "(a - c)**3"]
)
def test_factors_are_those_of_sympy(product):
    polynomial = Chart.over(sp.symbols("a b c")).ring(formula(product))
    ours = [each if each.LC > 0 else -each for each in irreducible_factors(polynomial)]
    theirs = [each for each, power in polynomial.factor_list()[1] for _ in range(power)]
    assert sorted(ours, key=str) == sorted(theirs, key=str)
