"""The ipywidgets explorer, against closed forms."""

import sys

import ipywidgets as widgets
import pytest

import tbcore as tb
from tbbook.runs import WIDGET


class Controls:
    def __init__(self, explorer):
        *rows, self.status, self.picture = explorer.widget.children
        self.named = {each.description: each for row in rows for each in row.children}

    def __getitem__(self, name):
        return self.named[name]


@pytest.fixture
def explorer(model):
    return tb.explorer(
        model("seir"),
        {"beta": (0, 1), "I": (1e-6, 0.1)},
        until=3000,
        scenarios={"No latency": {"epsilon": 1e6, "beta": 0.44}},
        bifurcation=tb.branches(model("seir"), "beta", 0, 1),
    )


def test_it_shows_as_a_widget_a_page_and_text(explorer):
    assert set(explorer._repr_mimebundle_()) == {WIDGET, "text/html", "text/plain"}


def test_a_slider_changes_R0_the_end_and_the_picture(explorer):
    controls = Controls(explorer)
    before = bytes(controls.picture.value)
    controls["β"].value = 0.528
    assert "R₀ = 2<" in controls.status.value and "S = 0.5," in controls.status.value
    assert bytes(controls.picture.value) != before
    assert isinstance(controls["I(0)"], widgets.FloatLogSlider)


def test_a_scenario_sets_hidden_values_too_and_reset_undoes_it(explorer):
    controls = Controls(explorer)
    start = controls.status.value
    controls["No latency"].click()
    assert controls["β"].value == 0.44 and "R₀ = 2<" in controls.status.value
    assert "holds only" in controls.status.value
    controls["Reset"].click()
    assert controls.status.value == start


def test_each_start_has_its_outcome(model):
    starts = {"No case": {"E": 0, "I": 0}}
    status = Controls(tb.explorer(model("seir"), "beta", until=3000, starts=starts)).status.value
    assert ">The infection persists.<" in status and ">No case: Nobody is infected.<" in status


def test_a_definition_is_drawn_against_dates(dated):
    controls = Controls(dated)
    assert ">At 2030: lost a year = 3.679<" in controls.status.value
    controls["start"].value = 2010
    assert ">At 2030: lost a year = 1.353<" in controls.status.value


def test_without_ipywidgets_it_is_a_page(explorer, monkeypatch):
    monkeypatch.setitem(sys.modules, "ipywidgets", None)
    assert set(explorer._repr_mimebundle_()) == {"text/html", "text/plain"}


def test_a_failed_run_says_so():
    growth = tb.parse_model("equations: {X: k*X^2}\nparameters: {k: 0}\ninitial: {X: 1}")
    controls = Controls(tb.explorer(growth, "k", until=2, log=True))
    controls["X"].value = False
    controls["k"].value = 1
    assert "The solver failed near t = 1" in controls.status.value


@pytest.mark.parametrize(
    ("sliders", "options", "message"),
    [
        ("betta", {}, "did you mean 'beta'"),
        ({"beta": (1, 0)}, {}, "must run upwards"),
        ("beta", {"scenarios": {"x": {"until": 0}}}, "positive"),
        ("beta", {"starts": {"x": {"beta": 1}}}, "unknown compartment"),
        ("beta", {"starts": dict.fromkeys("abcd", {"I": 1})}, "at most 3"),
        ("beta", {"show": "Z"}, "unknown compartment"),
        ("beta", {"show": {"beta": "rate"}}, "unknown compartment or definition"),
        ("beta", {"since": 2010}, "later than 2010"),
        ("beta", {"points": {"x": ([1, 2], [1])}}, "equally long"),
        ("beta", {"points": {"x": ([1], [float("nan")])}}, "lists of numbers"),
    ],
)
def test_a_bad_request_is_refused(model, sliders, options, message):
    with pytest.raises(tb.InputError, match=message):
        tb.explorer(model("seir"), sliders, until=1, **options)
