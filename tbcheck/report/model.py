"""The model as it was understood, set like a paper's own, so that a slip in typing it shows."""

import re

from tbcore.diagram import flow_diagram
from tbcore.outputs import equation_rows, full_parameter_table, text_html
from tbmath.model import Model
from tbmath.notation import label, latex, number
from tbmath.population.assumptions import Assumption

from ..paper import Paper
from .markup import attempt, bullets, callout, equations, figure, heading, paragraph


def model_section(paper: Paper) -> str:
    """Write the equations, flow diagram and table, and how each variant departs from them."""
    model = paper.model
    notes = [each.replace(f"{paper.path}:", "Line ", 1) for each in paper.warnings]
    variants = "".join(_variant(name, each, model) for name, each in paper.variants.items())
    lead = heading("Variants") + paragraph("Each is the model above, but for what is shown.")
    return (
        equations(_rows(model))
        + callout("How the file was read", notes, "note")
        + f'<div class="beside">{attempt(lambda: _diagram(model), "The flow diagram")}'
        + f"<div>{_table(model)}{bullets(_facts(model))}</div></div>"
        + (variants and lead + variants)
    )


def _rows(model: Model) -> dict[str, str]:
    """Return the equations in LaTeX, with even those definitions that only claims use."""
    defined = {latex(x): latex(value, model.states) for x, value in model.definitions.items()}
    return equation_rows(model) | defined


def _table(model: Model) -> str:
    """Tabulate the parameters, with how a value was read if it is no plain decimal."""
    numbers = [row.number for row in model.parameters.values()]
    is_plain = all(re.fullmatch(r"-?\d+(\.\d+)?", x.text) for x in numbers if x)
    read = [number(x.value, 10) if x and not is_plain else "" for x in numbers]
    return full_parameter_table(model, str, read).rich if numbers else ""


def _diagram(model: Model) -> str:
    names = ", ".join(map(label, model.states))
    return figure(
        flow_diagram(model),
        f"Boxes for {names}, joined by an arrow for each term of the equations.",
        "The flows, drawn from the equations. An arrow with a free end enters or leaves the model.",
    )


def _facts(model: Model) -> list[str]:
    facts = {
        "Infected": ", ".join(map(label, model.infected)),
        "Start": "; ".join(f"{label(x)} = {number(y, 12)}" for x, y in model.initial.items()),
        "Before the disease": "; ".join(f"{label(x)} = {y}" for x, y in model.disease_free.items()),
        "Assumed": "; ".join(Assumption(each, "stated").text for each in model.assume),
        "Unit of time": model.time_unit,
    }
    return [f"{name}: {text}" for name, text in facts.items() if text]


def _variant(name: str, model: Model, main: Model) -> str:
    known = _rows(main)
    rows = {x: y for x, y in _rows(model).items() if known.get(x) != y}
    values = [
        f"{label(x)} = {row.number.text}"
        for x, row in model.parameters.items()
        if row.number and row.number.value != main.values.get(x)
    ]
    dropped = ", ".join(label(x) for x in main.states if x not in model.states)
    facts = [f"Values: {'; '.join(values)}"] * bool(values) + [f"Without {dropped}"] * bool(dropped)
    facts += [each for each in _facts(model) if each not in _facts(main)]
    changes = equations(rows) + bullets(facts)
    return f'<div class="variant"><h4>{text_html(name)}</h4><div>{changes}</div></div>'
