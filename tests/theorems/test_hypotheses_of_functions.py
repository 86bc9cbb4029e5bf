"""A printed function is not proved to be a Lyapunov function if it is none."""

import pytest
import sympy as sp

from tbmath.theorems.chart import Chart
from tbmath.theorems.proofs.means import in_ratios
from tbmath.theorems.proofs.printed_function import is_lyapunov_function
from tbmath.theorems.proofs.quadratic import is_semidefinite
from tests.theorems.reference import SIR, Reference, formula, table

x, y = sp.symbols("x y")
POSITIVE = Chart.over([x, y])
VOLTERRA = "S - S_star*ln(S) + {}*(I - I_star*ln(I))"


def without_motion(function):
    """Where nothing moves V′ = 0, so all that is asked is whether V is least at the point."""
    return Reference("S: 0; U: 0; I: 0", printed=function, rest="S: 1; U: 1").setting()


@pytest.mark.parametrize("function", ["I", "S - ln(S) + I/(1 + I)", "(S - 1)**2 + (S - U)**2"])
def test_least_at_the_point(function):
    assert is_lyapunov_function(without_motion(function), None)


@pytest.mark.parametrize(
    ("function", "lower"),
    [
        ("-I", {"I": 1}),
        ("S - 2*ln(S)", {"S": 2}),
        ("S + ln(S)", {"S": 0.5}),
        ("(a - 1)*ln(S)", {"S": 2, "a": 0.5}),
        ("S*ln(S) - S + 1 - I*ln(U)", {"I": 1, "U": 2}),
        ("I*ln(1/2)", {"I": 1}),
        ("I*(S - 1/2)", {"I": 1, "S": 0.25}),
        ("I*(S + 1/S - 3)", {"I": 1}),
        ("I*cos(I)", {"I": 3}),
        ("I/(1 - I)", {"I": 2}),
        ("(S - 1)**3", {"S": 0.5}),
        ("S*(S - 1)", {"S": 0.5}),
        ("(S - 1)**2/(2 - S)", {"S": 3}),
        ("(S - 1)**2 + (U - 1)**2 - 3*(S - 1)*(U - 1)", {"S": 2, "U": 2}),
    ],
)
def test_lower_somewhere_than_at_the_point(function, lower):
    point = {"S": 1, "U": 1, "I": 0}
    assert formula(function).subs(point | lower) < formula(function).subs(point)
    assert not is_lyapunov_function(without_motion(function), None)


@pytest.mark.parametrize("function", ["2*S - ln(2*S - 1)", "1/I", "sqrt(a - 1)*I"])
def test_not_defined_everywhere(function):
    assert not is_lyapunov_function(without_motion(function), None)


def test_a_divisor_that_is_a_product_of_two_negatives_keeps_its_sign():
    """For a < 1 the function is negative."""
    function = "I/((a - 1)*(1 + I*(a - 2)/(a - 1))) + I/((a - 1)*(1 + I))"
    setting = Reference("S: 0; I: 0", "a < 1", function, rest="S: 1").setting()
    assert not is_lyapunov_function(setting, None)


@table(
    {
        "an outbreak grows": Reference(SIR, "R0 > 1", "I"),
        "R grows at first": Reference(SIR, "R0 < 1", "I + 9*R"),
    }
)
def test_rises_near_the_disease_free_point(setting):
    assert not is_lyapunov_function(setting, None)


def test_the_weight_of_a_volterra_function_matters():
    right, wrong = (Reference(SIR, "R0 > 1", VOLTERRA.format(k)).setting() for k in (1, 3))
    assert is_lyapunov_function(right, ())
    assert not is_lyapunov_function(wrong, ())


def test_a_limit_plane_is_used_only_if_it_may_be():
    setting = Reference(SIR, "R0 < 1", "I - (S + I + R - L/m)**2").setting()
    assert is_lyapunov_function(setting, None, may_use_planes=True)
    assert not is_lyapunov_function(setting, None, may_use_planes=False)


def by_means(expression):
    """Whether the inequality of means shows that it is greatest at x = y = 1."""
    ratios = in_ratios(formula(expression), {x: sp.S.One, y: sp.S.One}, POSITIVE)
    return ratios is not None and ratios.holds(POSITIVE)


def test_the_inequality_of_means():
    assert by_means("-x - y/x - 1/y")
    assert by_means("2*x/(1 + x) - 2/(1 + x) - x")


NOT_GREATEST_AT_ONE = {
    "a coefficient is negative": ("x + 1/x", (2, 1)),
    "the ratios do not multiply to 1": ("-x", (0.5, 1)),
    "a power is not whole": ("-x**(3/2) - 1/x", (0.9, 1)),
    "a saturation has the wrong sign": ("x/2 - 2*x/(1 + x)", (3, 1)),
    "a divisor is no saturation": ("x/(2*x - 1) - 1/(2*x - 1) - x", (0.49, 1)),
    "a divisor holds two compartments": ("2*x/(x + y) - 2/(x + y) - x", (1.4, 0.01)),
}


@pytest.mark.parametrize("row", NOT_GREATEST_AT_ONE.values(), ids=list(NOT_GREATEST_AT_ONE))
def test_the_inequality_of_means_does_not_apply(row):
    expression, higher = row
    value = sp.lambdify([x, y], formula(expression))
    assert value(*higher) > value(1, 1)
    assert not by_means(expression)


@pytest.mark.parametrize(
    "form", [[[-1]], [[1, 2], [2, 1]], [[0, 1], [1, 0]], [[-1, 1], [1, -1]], [[1, 0], [0, x - y]]]
)
def test_a_form_that_can_be_negative(form):
    assert not is_semidefinite(sp.Matrix(form), POSITIVE)
