"""An explorer as self-contained HTML: the scripts beside this file, and the model as JavaScript."""

import json
from collections.abc import Iterable
from dataclasses import asdict
from functools import cache
from importlib.resources import files
from types import ModuleType
from typing import Any

import sympy as sp
from sympy.printing.jscode import JavascriptCodePrinter

from tbmath.algebra.evaluation import as_code
from tbmath.bifurcations.branches import Branches
from tbmath.notation import label
from tbmath.simulation import rodas, rules
from tbmath.simulation.numerical_model import NumericalModel, hazards, numerical_model

from ..style import colours
from . import outcome
from .panel import Panel, setting_label

NUMERICS = ("matrices.js", "troughs.js", "solver.js")
SCRIPTS = (*NUMERICS, "chart.js", "diagram.js", "words.js", "controls.js", "sharing.js", "view.js")


def page(panel: Panel) -> str:
    """Write the explorer with no ids and no globals, so that a page can hold several."""
    folder = files(__package__)
    style, *scripts = (folder.joinpath(x).read_text("utf-8") for x in ("view.css", *SCRIPTS))
    # A user's text travels only as JSON, in which no "<" is left to close the script.
    data = json.dumps(_data(panel), allow_nan=False).replace("<", "\\u003c")
    start = f"mount(document.currentScript.parentElement, {data}, {_functions(panel)});"
    return (
        f'<div class="tb-explorer mathjax_ignore tex2jax_ignore"><style>{style}</style>'
        "<noscript>These sliders need JavaScript.</noscript>"
        f'<script>(() => {{"use strict";\n{"".join(scripts)}{start}}})();</script></div>'
    )


def _data(panel: Panel) -> dict[str, Any]:
    model = panel.model
    return {
        "parameters": list(map(str, model.parameters)),
        "compartments": [
            {"name": str(x), "label": label(x), "colour": colour, "infected": x in model.infected}
            for x, colour in colours(model).items()
        ],
        "curves": list(map(asdict, panel.curves)),
        "drawsCompartments": panel.draws_compartments,
        "points": [{"label": k, "x": list(x), "y": list(y)} for k, (x, y) in panel.points.items()],
        "since": panel.since,
        "labels": {str(x): setting_label(model, x) for x in (*model.parameters, *model.states)},
        "start": panel.start,
        "starts": list(panel.starts.items()),
        "sliders": [{**asdict(each), "log": each.log} for each in panel.sliders],
        "scenarios": list(panel.scenarios.items()),
        "timeLabel": panel.time_label,
        "log": panel.log,
        "diagram": panel.diagram and _diagram(panel.diagram),
        "exponents": list(map(str, panel.generation.exponents)) if panel.generation else [],
        "population": list(map(str, panel.population)),
        "outcome": _constants(outcome),
        "rules": _constants(rules),
        "fewestSteps": numerical_model(model).fewest_steps,
        "hazards": [{"sign": each.sign, "cause": each.cause} for each in hazards(model)],
        "method": {"gamma": rodas.GAMMA, "a": rodas.A.tolist(), "c": rodas.C.tolist()},
    }


def _constants(module: ModuleType) -> dict[str, Any]:
    return {name: value for name, value in vars(module).items() if name.isupper()}


def _diagram(found: Branches) -> dict[str, Any]:
    return {
        "parameter": str(found.parameter),
        "label": label(found.parameter),
        "compartment": found.model.states.index(found.compartment),
        "held": {str(x): float(y) for x, y in found.model.values.items() if x != found.parameter},
        "segments": [
            {
                "stable": each.stable,
                "endemic": each.kind == "endemic",
                "x": [float(f"{x:.5g}") for x in each.parameter],
                "y": [float(f"{y:.5g}") for y in each.states[found.compartment]],
            }
            for each in found.segments
        ],
    }


def _functions(panel: Panel) -> str:
    """Functions of the variables y and the constants p of the model's `NumericalModel`."""
    system, generation = numerical_model(panel.model), panel.generation
    parts: dict[str, Iterable[sp.Expr]] = {
        "rates": system.rates,
        "jacobian": system.jacobian,
        "curves": panel.formulas,
        "stops": [entry for stop in system.schedule.stops for entry in stop],
        "hazards": [each.part for each in hazards(panel.model)],
    }
    if generation:
        linear = {"F": generation.F, "V": generation.V, "imported": [sp.S(generation.imported)]}
        formula = cache(system.formula)  # most entries are 0
        parts |= {name: map(formula, entries) for name, entries in linear.items()}
    functions = (f"{name}: {_function(system, entries)}" for name, entries in parts.items())
    return f"{{{', '.join(functions)}}}"


def _function(system: NumericalModel, entries: Iterable[sp.Expr]) -> str:
    arrays = {"y": system.y, "p": system.p}
    places = {x: f"{name}[{k}]" for name in arrays for k, x in enumerate(arrays[name])}
    lines, results = as_code(list(entries), places, JavascriptCodePrinter())
    steps = "".join(f"const {line}; " for line in lines)
    return f"(y, p) => {{ {steps}return [{', '.join(results)}]; }}"
