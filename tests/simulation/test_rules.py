"""Runs that are hard to get right, given to all three solvers, against closed forms."""

import re
from math import acos, atan, comb, exp, log, pi, sin, sqrt

import pytest

import tbcore as tb

LAST = """(root) => [root.shown.states.at(-1).at(-1), root.querySelector(".trouble").textContent]"""

# The equations, the initial values, the end, and the last compartment's value there.
RIGHT = {
    "brief pulse": ("X: exp(-((t - 7000)/0.01)^2)", "X: 0", 1e4, 0.01 * sqrt(pi)),
    "wide-tailed pulse": ("X: 1/(1 + (100*(t - 50))^2)", "X: 0", 100, 0.02 * atan(5000)),
    "campaign": ("X: -c*X; Y: c*X", "X: 1, Y: 0", 1e4, 1 - exp(-1)),
    "parabola": ("X: step(1 - t^2 + 9000*t - 4500^2)", "X: 0", 1e4, 2),
    "tent": ("X: max(0, 1 - max(t - 50, 50 - t))", "X: 0", 1e4, 1),
    "steep window": ("X: 1/(1 + exp(50*(300 - t)))/(1 + exp(50*(t - 301)))", "X: 1", 1e4, 2),
    "steep power": ("X: 1/(1 + (t/100)^400)", "X: 0", 1000, 100 * (pi / 400) / sin(pi / 400)),
    "hill": ("X: 1; Y: X^12/(3^12 + X^12)", "X: 0, Y: 0", 30, 30 - 3 * (pi / 12) / sin(pi / 12)),
    "yearly spike": ("X: sin(pi*t/100)^200", "X: 0", 1000, 1000 * comb(200, 100) / 2**200),
    "yearly window": ("X: step(sin(2*pi*t) - 0.999)", "X: 0", 50, 50 * acos(0.999) / pi),
    "own clock": ("T: 1; X: exp(-(T - 200)^2)", "T: 0, X: 1", 365, 1 + sqrt(pi)),
    "threshold": ("X: -X - step(X - 0.5)*X; Y: step(0.5 - X)", "X: 1, Y: 0", 5, 5 - log(2) / 2),
    "switched off": ("X: step(t - 5)*sqrt(t - 5)", "X: 0", 9, 16 / 3),
    "root of zero": ("X: -X^0.7; Y: X^0.7 + min(X, 0)", "X: 1, Y: 0", 5, 1),
    "deep trough": ("X: 2*(t - 20)*X", "X: 1", 40, 1),
    "tiny seed": ("X: 0; Y: 1e-30*X + Y", "X: 1, Y: 0", 70, 1e-30 * exp(70)),
    "remainder": ("X: 1 - X - Y; Y: -0.3*Y; Z: 1 - X - Y - Z", "X: 0.3, Y: 0.2, Z: 0", 400, 0),
}
REPORTED = {
    "lost return": ("X: X*(2*step(t - 700) - 1)", "X: 1", 1400, "X falls below .* grows again"),
    "lost ratio": ("X: -X; Y: -Y; Z: Y/n", "X: 1, Y: 2, Z: 0", 900, "X falls .* still affects"),
    "empty group": ("X: -X*Y/n; Y: X*Y/n", "X: 0, Y: 0", 9, "divide by zero, as n = 0"),
    "no root": ("X: -1; Y: sqrt(X - 0.5)", "X: 1, Y: 1", 0.9, "near t = 0.5.* root of X - 1/2"),
    "negative": ("X: -step(t - 3)", "X: 1", 5, "X is negative by t = 4"),
}


def parsed(equations, initial):
    lines = "".join(f"  {each}\n" for each in equations.split("; "))
    named = {"c": "step(t - 200) - step(t - 201)", "n": "X + Y"}
    used = "".join(f"  {x}: {y}\n" for x, y in named.items() if x in set(re.findall(r"\w+", lines)))
    definitions = used and f"definitions:\n{used}"
    return tb.parse_model(f"equations:\n{lines}{definitions}initial: {{{initial}}}")


@pytest.fixture(scope="module")
def page(browser):
    with browser.new_page() as page:
        yield page


@pytest.fixture(params=["simulate", "sweep", "browser"])
def solver(request):
    """Gives the last compartment's value at the end, and what was reported."""

    def simulate(model, until):
        try:
            return tb.simulate(model, until).values[-1, -1], ""
        except tb.SimulationError as failure:
            return None, str(failure)

    def sweep(model, until):
        result = tb.sweep(model, {x: [float(size)] for x, size in model.initial.items()}, until)
        return result.values[0, -1, -1], result.failures.get(0, "")

    def browser(model, until):
        page = request.getfixturevalue("page")
        page.set_content(tb.explorer(model, "X", until=until).html)
        return page.locator(".tb-explorer").evaluate(LAST)

    return {"simulate": simulate, "sweep": sweep, "browser": browser}[request.param]


@pytest.mark.parametrize("name", RIGHT)
def test_a_hard_run_is_right(solver, name):
    equations, initial, until, expected = RIGHT[name]
    value, report = solver(parsed(equations, initial), until)
    assert report == ""
    assert value == pytest.approx(expected, rel=2e-5)


@pytest.mark.parametrize("name", REPORTED)
def test_a_run_that_cannot_be_right_is_reported(solver, name):
    equations, initial, until, words = REPORTED[name]
    assert re.search(words, solver(parsed(equations, initial), until)[1])
