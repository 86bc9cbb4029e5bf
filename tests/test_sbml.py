"""Exported SBML is checked by libSBML and solved by libRoadRunner, an independent simulator."""

from dataclasses import replace
from xml.etree import ElementTree

import libsbml
import numpy as np
import pytest
import sympy as sp

import tbcore as tb
from tbcheck.reading.paper_file import bundled
from tbmath.model import TIME, Parameter
from tbmath.sbml import to_sbml

PAPERS = bundled()


def checked(model):
    """The exported text, with no fault but the units that papers do not give."""
    text = to_sbml(model)
    document = libsbml.readSBMLFromString(text)
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_UNITS_CONSISTENCY, False)
    document.setConsistencyChecks(libsbml.LIBSBML_CAT_MODELING_PRACTICE, False)
    document.checkConsistency()
    assert document.getLevel() == 3
    assert document.getNumErrors() == 0, document.getErrorLog().toString()
    return text


def solved(text, until):
    roadrunner = pytest.importorskip("roadrunner")  # it has no wheels for some systems
    runner = roadrunner.RoadRunner(text)
    runner.integrator.relative_tolerance, runner.integrator.absolute_tolerance = 1e-11, 1e-14
    species = ElementTree.fromstring(text).iterfind(".//{*}species")
    return np.array(runner.simulate(0, until, 51, [each.get("id") for each in species]))


@pytest.mark.parametrize("name", PAPERS)
def test_each_paper_and_variant_runs_as_in_simulate(name):
    paper = tb.load(name)
    for model in (paper.model, *paper.variants.values()):
        text = checked(model)
        valued = not model.rhs.free_symbols & (model.parameters.keys() - model.values.keys())
        if model is paper.model or (valued and model.initial.keys() >= set(model.states)):
            expected = tb.simulate(model, 100, 51, allow_negative=True).values
            difference = np.abs(solved(text, 100) - expected)
            assert np.all(difference <= 1e-6 * np.abs(expected).max(axis=0))


def test_awkward_names_keep_their_own_meanings():
    names = "lambda pi time e t exp NaN avogadro true population β beta β₁ 名 time_"
    rates, x = sp.symbols(names), sp.Symbol("inf")
    weighted = sum(weight * rate for weight, rate in enumerate(rates, 1))
    values = {rate: 1 / weight for weight, rate in enumerate(rates, 1)}
    model = tb.Model({x: weighted}, dict.fromkeys(rates, Parameter())).with_values(values, inf=1)
    text = checked(model)
    assert solved(text, 2)[-1, 0] == pytest.approx(1 + 2 * len(rates))
    parameters = ElementTree.fromstring(text).iterfind(".//{*}parameter")
    assert [each.get("name") for each in parameters] == names.split()


@pytest.mark.parametrize(
    "rate",
    [
        sp.exp(-TIME) * sp.E + sp.sin(sp.pi * TIME) ** 2,
        sp.log(2 + TIME) / sp.sqrt(1 + TIME) + sp.Rational(1, 3),
        10**30 / (10**29 + TIME) + sp.cos(TIME) + 2**-TIME,
    ],
    ids=str,
)
def test_functions_of_time_through_chained_definitions(rate):
    x, outer, inner = sp.symbols("x outer inner")
    model = tb.Model({x: outer}, definitions={outer: 2 * inner, inner: rate}).with_values(x=0)
    text = checked(model)
    assert text.count("<assignmentRule") == 2
    area = float(sp.Integral(rate, (TIME, 0, 2)).n())
    assert solved(text, 2)[-1, 0] == pytest.approx(2 * area, rel=1e-7)


@pytest.mark.parametrize(
    ("rate", "until", "area"),
    [
        ("step(t - a)*step(a + 0.01 - t)", 1e4, 0.01),
        ("max(0, 1 - max(t - a, a - t))", 1e4, 1),
        ("step(sin(2*pi*t) - 0.999)", 50, 50 * np.arccos(0.999) / np.pi),
        ("step(t - a)*sqrt(t - a)", 214, 16 / 3),
        ("min(1, 2 - X, 3)", 3, 2 - np.exp(-2)),
    ],
)
def test_a_simulator_stops_at_each_switch(rate, until, area):
    model = tb.parse_model(f"equations:\n  X: {rate}\nparameters: {{a: 210}}\ninitial: {{X: 0}}")
    assert solved(checked(model), until)[-1, 0] == pytest.approx(area, rel=1e-7)


def test_an_unknown_function_is_refused():
    x = sp.Symbol("x")
    with pytest.raises(tb.NotApplicable, match="erf.x. cannot be written in SBML"):
        to_sbml(tb.Model({x: sp.erf(x)}))


def test_text_stays_text_and_missing_values_stay_unset():
    words = '<script>"β" &lt; &amp; R&D ]]> $x$</script>'
    x, a = sp.symbols("x a")
    model = tb.Model({x: -a * x}, {a: Parameter(meaning=words)}, compartments={x: words})
    root = ElementTree.fromstring(checked(replace(model, title=words + "\x07")))
    assert root.find("{*}model").get("name") == words + " "
    assert [each.text for each in root.iterfind(".//{*}p")] == [words, words]
    assert root.find(".//{*}parameter").get("value") is None
    assert root.find(".//{*}species").get("initialAmount") is None
