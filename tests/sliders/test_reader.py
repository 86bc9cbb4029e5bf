"""What a reader does with an explorer: typing, sharing, saving, and reading its words."""

import numpy as np
import pytest

import tbcore as tb
from tbcore.sliders.address import link
from tbcore.sliders.outcome import SENTENCES, outcome

# With R0 = b, a backward bifurcation: at b = 0.8 the endemic points are I = 0.068 and 0.732.
BISTABLE = tb.parse_model("""
equations:
  S: I - b*(1 + 5*I)*S*I
  I: b*(1 + 5*I)*S*I - I
infected: [I]
parameters: {b: 0.8}
initial: {S: 0.99, I: 0.01}
""")


def settings(explorer):
    return explorer.evaluate("(root) => root.shown.settings")


@pytest.fixture
def saved(page, tmp_path):
    """Opens explorers as a file, at an address made from that file's."""

    def saved(*explorers, address=str):
        file = tmp_path / "page.html"
        file.write_text("<meta charset=utf-8>" + "".join(x.html for x in explorers), "utf-8")
        page.goto(address(file.as_uri()))
        return page.locator(".tb-explorer")

    return saved


def test_typing_takes_a_decimal_comma_and_refuses_what_is_unclear(alone, model):
    explorer = alone(tb.explorer(model("seir"), "beta", until=50))
    box = explorer.get_by_role("spinbutton").first
    for typed, complaint in [
        ("0,55", ""),
        ("1,500", "could be 1500 or 1.5;"),
        ("0.5.5", "not a number"),
        ("", "not a number"),
        ("-1", "not a possible value of β"),
    ]:
        box.fill(typed)
        box.press("Enter")
        trouble = explorer.locator(".trouble").inner_text()
        assert complaint in trouble and bool(trouble) == bool(complaint)
        assert settings(explorer)["beta"] == float(box.input_value()) == 0.55


@pytest.mark.parametrize(
    ("high", "typed", "value", "words"),
    [
        (1e6, "50.000", 1, "could be 50000 or 50;"),
        (1e6, "1.125", 1, "could be 1125 or 1.1250;"),
        (1e6, "1.1250", 1.125, ""),
        (2, "1.125", 1.125, ""),
        (2, "50.000", 50, "X(0) = 50 is outside its range, 0 to 2."),
        (1, "1,5", 1.5, "X(0) = 1.5 is outside its range, 0 to 1."),
    ],
)
def test_a_doubtful_value_is_never_taken_in_silence(alone, high, typed, value, words):
    model = tb.parse_model("equations: {X: -X}\ninitial: {X: 1}")
    explorer = alone(tb.explorer(model, {"X": (0, high)}, until=1))
    box = explorer.get_by_role("spinbutton").first
    box.fill(typed)
    box.press("Enter")
    trouble = explorer.locator(".trouble").inner_text()
    assert words in trouble and bool(trouble) == bool(words)
    assert settings(explorer)["X"] == value


def test_the_link_is_copied_or_else_shown(saved, page, model):
    sliders = tb.explorer(model("seir"), "beta", until=50)
    explorer = saved(sliders, address=lambda page: f"{page}?explorer=beta:1.125")
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    explorer.get_by_text("Link to").click()
    explorer.get_by_text("Link copied.").wait_for()
    assert page.evaluate("navigator.clipboard.readText()").endswith("?explorer=beta:1.125")
    page.evaluate("Object.defineProperty(navigator, 'clipboard', {value: undefined})")
    explorer.get_by_text("Link to").click()
    explorer.get_by_text(f"Copy this link: {page.url}").wait_for()


def test_a_definition_is_drawn_against_dates_with_points(alone, dated):
    explorer = alone(dated)
    assert explorer.locator(".status").inner_text() == "At 2030: lost a year\xa0=\xa03.679"
    drawn = explorer.evaluate("(root) => root.shown")
    t = np.array(drawn["times"])
    assert np.ravel(drawn["heights"]) == pytest.approx((t >= 10) * 10 * np.exp(1 - t / 10))
    assert {"2010", "2030", "year"} <= set(explorer.locator("svg text").all_text_contents())
    assert explorer.locator(".plot .spot").count() == 2  # the third lies after the end
    box = explorer.get_by_role("spinbutton").last
    for typed, spots in ("2040", 3), ("2000", 3):
        box.fill(typed)
        box.press("Enter")
        assert explorer.locator(".plot .spot").count() == spots
    assert "not a possible value" in explorer.locator(".trouble").inner_text()


def test_a_slider_is_not_taken_for_the_search_box(alone, page):
    model = tb.parse_model("equations: {X: -q*X}\nparameters: {q: 1}\ninitial: {X: 1}")
    explorer = alone(tb.explorer(model, {"q": (0.5, 1)}, until=1))
    page.evaluate("document.querySelectorAll('input[name=q]').forEach((box) => box.value = '')")
    explorer.get_by_role("slider").first.press("ArrowLeft")
    assert settings(explorer)["q"] == 0.9975


def test_the_address_keeps_each_explorers_state(saved, page, model):
    first, second = saved(*[tb.explorer(model("seir"), "beta I", until=50)] * 2).all()
    first.get_by_role("slider").first.press("End")
    second.get_by_role("slider").last.press("Home")
    second.get_by_label("log axis").check()
    assert page.url.endswith("?explorer=beta:1.2&explorer2=until:5,log-axis:1")
    page.goto(page.url)
    assert (settings(first)["beta"], settings(second)["until"]) == (1.2, 5)
    assert second.get_by_label("log axis").is_checked()
    for explorer in first, second:
        explorer.get_by_role("button", name="Reset").click()
    assert page.url.endswith("?explorer2=log-axis:1")


def test_a_link_made_in_python_opens_that_state(saved, model):
    seir, values = model("seir"), {"gamma": 1 / 3, "I": 1e-20, "S": 1e21, "until": 7}
    sliders = tb.explorer(seir, "beta", until=50)
    explorer = saved(sliders, address=lambda page: link(page, seir, values, show="E"))
    assert settings(explorer).items() >= values.items()
    assert explorer.locator(".curve.run0").count() == 1
    explorer = saved(sliders, address=lambda page: f"{page}?explorer=<b>:1,beta:x,until:9")
    assert "no setting “<b>”. “x” is not a number" in explorer.locator(".trouble").inner_text()
    assert (settings(explorer)["beta"], settings(explorer)["until"]) == (0.6, 9)


def test_the_csv_is_the_run(alone, page, model):
    explorer = alone(tb.explorer(model("seir"), "beta", until=50))
    with page.expect_download() as download:
        explorer.get_by_text("CSV").click()
    table = np.genfromtxt(download.value.path(), delimiter=",", names=True)
    run = tb.simulate(model("seir"), table["t"])
    assert table.dtype.names == ("t", *map(str, run.model.states)) and table["t"][-1] == 50
    assert table["I"] == pytest.approx(run["I"], rel=1e-6)


def test_two_fates_share_a_plot(alone):
    starts, diagram = {"Many": {"S": 0.8, "I": 0.2}}, tb.branches(BISTABLE, "b", 0.4, 1.2)
    explorer = alone(
        tb.explorer(BISTABLE, "b", until=90, starts=starts, bifurcation=diagram, show="I")
    )
    assert explorer.locator(".status").inner_text().splitlines() == [
        "R₀ = 0.8",
        "The infection dies out.",
        "Many: The infection persists.",
    ]
    assert explorer.locator(".curve.run1").count() == 1 and explorer.locator(".spot").count() == 4


def test_R0_says_when_it_is_for_another_population(alone):
    explorer = alone(tb.explorer(BISTABLE, "S", until=9))
    explorer.get_by_role("slider").first.press("End")
    assert "of the size at reset" in explorer.locator(".R0").inner_text()


@pytest.mark.parametrize(
    ("rate", "start", "kind"),
    [
        ("I", 0, "absent"),
        ("2 - I", 1, "persists"),
        ("0.001 - I", 1, "persists"),
        ("-I", 1, "ebbs"),
        ("I*cos(3*t)", 1, "waves"),
        ("1 - I + 0.03*cos(t)", 9, "settles"),
        ("I*(t - 30)/50", 1, "returns"),
        ("1e-4*I", 1, "rises"),
        ("-1e-4*I", 1, "falls"),
    ],
)
def test_the_browser_and_python_word_an_outcome_alike(alone, rate, start, kind):
    model = tb.parse_model(f"equations:\n  I: {rate}\ninfected: [I]\ninitial: {{I: {start}}}")
    words = alone(tb.explorer(model, "I", until=40)).locator(".outcome").inner_text()
    assert words == outcome(tb.simulate(model, 40), np.nan) == SENTENCES[kind]


def test_a_fall_that_is_slowing_is_not_called_dying_out():
    model = tb.parse_model("equations: {I: a - I}\nparameters: {a: 0}\ninfected: [I]")
    runs = (tb.simulate(model.with_values(a=a, I=1), 10) for a in (0, 1e-4))
    assert [outcome(run, 0.5) for run in runs] == [SENTENCES["dies"], SENTENCES["ebbs"]]


def test_on_a_phone_every_slider_shares_the_screen_with_the_plot(alone, page):
    page.set_viewport_size({"width": 360, "height": 640})
    model = tb.load("vaccination").model
    explorer = alone(tb.explorer(model, dict.fromkeys(model.values), until=50))
    for slider in explorer.get_by_role("slider").all():
        slider.scroll_into_view_if_needed()
        plot, box = explorer.get_by_role("img").bounding_box(), slider.bounding_box()
        assert box["y"] + box["height"] - plot["y"] < 640 - 60  # less the site's header
