"""Values, peaks and limits against closed forms."""

import numpy as np
import pytest
import sympy as sp
from scipy.optimize import brentq

import tbcore as tb
from tbmath.errors import Undecided
from tbmath.simulation.features import limit, peak, peak_value, value_at

S, I, X, Y, cases = sp.symbols("S I X Y cases")


def parsed(equations, initial):
    return tb.parse_model(f"equations: {{{equations}}}\ninitial: {{{initial}}}")


def test_closed_sir_has_hethcotes_peak_and_final_size(model):
    closed, (sigma, s0, i0) = model("closed"), (2.5, 0.99, 0.01)
    height = 1000 * (i0 + s0 - (1 + np.log(sigma * s0)) / sigma)
    final = brentq(lambda s: i0 + s0 - s + np.log(s / s0) / sigma, 1e-6, 1 / sigma)
    for until in 400, 1e6, None:
        time, value = peak(closed, I, until)
        assert value == pytest.approx(height, rel=1e-8)
        assert value_at(closed, S, time) == pytest.approx(1000 / sigma, rel=1e-6)
    assert limit(closed, S) == pytest.approx(1000 * final, rel=1e-7)
    assert limit(closed, I) == 0
    assert peak(closed, S, 400) == (0, value_at(closed, S, 0)) == (0, 990)


def test_a_peak_is_located_in_any_expression():
    chain = parsed("X: -X, Y: X - Y", "X: 1, Y: 0")

    assert peak(chain, Y, 1e4) == pytest.approx((1, 1 / np.e), rel=1e-6)
    assert peak(chain, X * Y, 9) == pytest.approx((0.5, 0.5 / np.e), rel=1e-6)
    assert peak(chain, Y, 0.5) == pytest.approx((0.5, 0.5 * np.exp(-0.5)))


def test_a_peak_at_a_switch_and_a_definition_that_moves_with_time():
    lockdown = tb.parse_model("""
definitions:
  b: 0.3 - 0.25*step(t - 17.3)
  cases: b*I
equations:
  I: cases - 0.1*I
initial: {I: 1}
""")
    top = np.exp(0.2 * 17.3)
    assert peak(lockdown, I) == pytest.approx((17.3, top), rel=1e-8)
    assert peak(lockdown, cases, 99) == pytest.approx((17.3, 0.3 * top), rel=1e-6)
    assert value_at(lockdown, cases, 17.3) == pytest.approx(0.05 * top)


@pytest.mark.parametrize(("rate", "top"), [("cos(t)", 2), ("3 - X", 3)])
def test_equal_peaks_and_plateaus_have_a_size_but_no_time(rate, top):
    level = parsed(f"X: {rate}", "X: 1")
    assert peak_value(level, X, 60) == pytest.approx(top)
    with pytest.raises(Undecided, match="no single time"):
        peak(level, X, 60)


@pytest.mark.parametrize(
    ("equations", "initial", "expression", "expected"),
    [
        ("X: X*(1 - X)", "X: 1e-90", "X", 1),
        ("X: X*(1 - X)", "X: 0", "X", 0),
        ("X: -X^2", "X: 1", "X", 0),
        ("X: 1e-12 - X", "X: 1", "X", 1e-12),
        ("X: Y - X, Y: 1e-7*(2 - Y)", "X: 1, Y: 1", "X", 2),
        ("X: 2 - X, C: X", "X: 1, C: 0", "X", 2),
        ("X: exp(-(t - 5000)^2)", "X: 1", "X", 1 + np.sqrt(np.pi)),
        ("X: 0.03*X + 0.01*Y, Y: 0.01*X + 0.03*Y", "X: 1, Y: 0", "X/Y", 1),
    ],
)
def test_limits(equations, initial, expression, expected):
    found = limit(parsed(equations, initial), sp.sympify(expression))
    assert found == pytest.approx(expected, rel=1e-7, abs=0)


@pytest.mark.parametrize("rate", ["cos(t)", "1", "X", "1/(1 + t)", "-1"])
def test_no_limit_is_made_up(rate, monkeypatch):
    monkeypatch.setattr("tbmath.simulation.features.SETTLING_BUDGET", 20_000)
    with pytest.raises(Undecided):
        limit(parsed(f"X: {rate}", "X: 2"), X)
