"""The browser's explorer, against `simulate` and closed forms."""

import json
from itertools import product

import numpy as np
import pytest

import tbcore as tb
from tbcheck.reading.paper_file import bundled

PAPERS = bundled()
SET = """(root, values) => {
    for (const [name, position] of Object.entries(values)) {
        const slider = root.querySelector(`input[name="${name}"]`);
        if (slider.value === String(position * slider.max)) continue;
        slider.value = position * slider.max;
        slider.dispatchEvent(new Event("input"));
    }
}"""


def shown(explorer):
    return json.loads(explorer.evaluate("(root) => JSON.stringify(root.shown)"))


def assert_matches_python(explorer, model):
    drawn = shown(explorer)
    values = {name: value for name, value in drawn["settings"].items() if name != "until"}
    case = model.with_values(values)
    expected = tb.simulate(case, drawn["times"], allow_negative=True).values
    assert drawn["times"][-1] == drawn["settings"]["until"], values
    error = np.abs(drawn["states"] - expected).max(axis=0)
    assert np.all(error <= 1e-5 * np.abs(expected).max(axis=0)), drawn["settings"]
    return case


@pytest.fixture
def chapter(page, site):
    """Opens a chapter without typesetting it, which takes seconds and is tested with the book."""
    done = "MathJax.startup = {promise: Promise.resolve()};"
    page.route("**/mathjax/startup.js", lambda route: route.fulfill(body=done))

    def chapter(name):
        page.goto((site / "chapters" / f"{name}.html").as_uri())
        return page.locator(".tb-explorer").first

    return chapter


@pytest.mark.parametrize("name", PAPERS)
def test_a_moved_slider_and_each_button_give_pythons_numbers(chapter, name):
    explorer, model = chapter(name), tb.load(name).model
    before = shown(explorer)["settings"]
    explorer.get_by_role("slider").first.press("ArrowLeft")
    assert shown(explorer)["settings"] != before
    assert_matches_python(explorer, model)
    for button in explorer.get_by_role("button").all():
        button.click()
        case, text = assert_matches_python(explorer, model), explorer.locator(".R0").inner_text()
        try:
            assert float(text[5:]) == float(f"{tb.next_generation(case).value:.4g}")
        except ValueError:
            assert name == "immigration" and case.evaluate(case.symbol("p")) > 0
    assert shown(explorer)["settings"] == before  # the last button is Reset


@pytest.mark.parametrize("name", PAPERS)
def test_every_corner_of_the_sliders_gives_pythons_numbers(chapter, name):
    explorer, model = chapter(name), tb.load(name).model
    names = [each.get_attribute("name") for each in explorer.get_by_role("slider").all()]
    for corner in product((0, 1), repeat=len(names)):
        explorer.evaluate(SET, dict(zip(names, corner, strict=True)))
        assert_matches_python(explorer, model)


@pytest.mark.parametrize(
    ("name", "start", "slider"),
    [("therapy", "A rare case", "I"), ("pseudo-recovery", "50 cases", "E")],
)
def test_the_bistability_can_be_found_by_hand(chapter, name, start, slider):
    explorer = chapter(name)
    explorer.get_by_role("button", name=start, exact=True).click()
    R0, low = (
        explorer.locator(".R0").inner_text(),
        explorer.locator("circle.end").get_attribute("cy"),
    )
    dies_out = shown(explorer)
    explorer.evaluate(SET, {slider: 1})
    persists = shown(explorer)
    values = {key: value for key, value in persists["settings"].items() if key != "until"}
    (stable,) = (
        x for x in tb.equilibria(tb.load(name).model.with_values(values)).endemic if x.stable
    )
    assert dies_out["states"][-1][2] < 1e-2 * dies_out["states"][0][2]
    assert persists["states"][-1][2] == pytest.approx(stable["I"], rel=1e-2)
    assert explorer.locator(".R0").inner_text() == R0
    assert float(explorer.locator("circle.end").get_attribute("cy")) < float(low)


def test_several_on_a_page_are_independent(alone, model):
    first, second = alone(*[tb.explorer(model("seir"), "beta", until=50)] * 2).all()
    first.get_by_role("spinbutton").first.fill("0.264")
    first.get_by_role("spinbutton").first.press("Enter")
    assert [x.locator(".R0").inner_text() for x in (first, second)] == ["R₀ = 1", "R₀ = 2.273"]


def test_a_compartment_can_be_hidden_and_the_axis_made_logarithmic(alone, model):
    explorer = alone(tb.explorer(model("seir"), "beta", until=50, show="E I"))
    assert explorer.locator(".curve:not(.faint)").count() == explorer.locator(".faint").count() == 2
    explorer.get_by_label("E", exact=True).uncheck()
    explorer.get_by_label("log axis").check()
    assert explorer.locator(".curve:not(.faint)").count() == 1
    assert {"0.01", "0.1"} <= set(explorer.locator("svg text").all_text_contents())


def test_time_and_square_roots_work_in_the_browser(alone, model):
    vector = model("vector", S=100, I=1, R=0, U=200, W=0)
    explorers = tb.explorer(model("seasonal"), "a", until=2), tb.explorer(vector, "a", until=9)
    seasonal, hosts = alone(*explorers).all()
    assert shown(seasonal)["states"][-1] == pytest.approx([np.e], rel=1e-6)
    assert hosts.locator(".R0").inner_text() == f"R₀ = {np.sqrt(4 / 3):.4g}"


@pytest.mark.parametrize(
    ("rate", "message"),
    [
        ("k*X^2", "The solver failed near t = 1:"),
        ("-k", "X is negative by t = 1"),
        ("k*cos(100000*t)", "too many steps"),
    ],
)
def test_a_bad_run_says_so(alone, rate, message):
    bad = tb.parse_model(f"equations:\n  X: {rate}\nparameters: {{k: 1}}\ninitial: {{X: 1}}")
    assert message in alone(tb.explorer(bad, "k", until=5)).locator(".trouble").inner_text()


def test_a_users_text_stays_text(alone, page):
    text = "</script><img src=x onerror=alert(1)> $x$"
    hostile = tb.parse_model(
        "equations: {X: -document*X}\ninitial: {X: 1}\n"
        f"parameters: {{document: {{value: 1, meaning: '{text}'}}}}"
    )
    explorer = alone(tb.explorer(hostile, "document", until=1, scenarios={text: {}}))
    assert explorer.inner_text().count(text) == 2 and page.locator("img").count() == 0
    assert shown(explorer)["states"][-1] == pytest.approx([1 / np.e])
