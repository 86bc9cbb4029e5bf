"""What `analyze` finds in the main model, typeset and with its plots."""

from functools import partial

import sympy as sp

from tbcore.outputs import equilibrium_table, math_html, scrolling
from tbcore.plots import plot_branches, plot_sensitivity
from tbmath.algebra.expressions import size_of
from tbmath.bifurcations.branches import BifurcationDiagram
from tbmath.bifurcations.landmarks import landmarks
from tbmath.notation import label, latex, number
from tbmath.population.state_space import disease_free
from tbmath.reproduction.next_generation import next_generation

from .markup import aside, attempt, bullets, equations, figure, heading, paragraph
from .runs import run_plots
from .study import Study

LONGEST, LONGEST_MATRIX = 300, 10_000  # nodes in a formula that is worth showing


def analysis_section(study: Study) -> str:
    """Write the analysis. A part that does not apply is empty, and the notes say why."""
    parts = {
        "R₀": _reproduction,
        "The table of equilibria": _equilibria,
        "The plot of sensitivities": _sensitivity,
        "The bifurcation diagram": _bifurcation,
    }

    def analysed() -> str:
        notes = bullets(study.report["notes"])
        return notes + "".join(attempt(partial(x, study), name) for name, x in parts.items())

    return attempt(analysed, "The analysis") + attempt(lambda: run_plots(study), "The run")


def _reproduction(study: Study) -> str:
    model, found = study.model, study.report["R0"]
    if not found:
        return ""
    generation = next_generation(model)
    formula = generation.formula
    sides = [latex(formula)] if formula is not None and size_of(formula) < LONGEST else []
    sides += [latex(found["value"])] if found["value"] is not None else []
    rows = {"R_0": " = ".join(sides)} if sides else {}
    if len(generation.strains) > 1 and found["value"] is not None:
        rows |= {f"R_0({latex(x.cycle[-1])})": latex(x.value) for x in generation.strains}
    point = {latex(x): latex(y) for x, y in disease_free(model).items() if y != 0}
    matrices = "".join(
        scrolling(math_html(f"{name} = {latex(matrix)}"))
        if size_of(matrix) < LONGEST_MATRIX
        else paragraph(f"{name} is too long to show here; tbcore analyze --json gives it.")
        for name, matrix in (("F", generation.F), ("V", generation.V))
    )
    new = {
        rf"\text{{into }} {latex(x)}": latex(sp.factor_terms(y), model.states)
        for x, y in generation.new_infections.items()
    }
    order = ", ".join(map(label, generation.infected))
    return (
        heading("The basic reproduction number")
        + equations(rows)
        + paragraph(
            "It is taken at the disease-free point, where every compartment is empty"
            + (" except" if point else ".")
        )
        + equations(point)
        + paragraph("These terms count as new infections:")
        + equations(new)
        + paragraph(f"R₀ is then the spectral radius of F V⁻¹, over {order}:")
        + f'<div class="matrices">{matrices}</div>'
        + aside("A paper that counts other terms gets another R₀, and is judged by its own.")
    )


def _equilibria(study: Study) -> str:
    report = study.report
    if not report["equilibria"]:
        return ""
    proved = report["global_stability"]
    complete = " The list is proved complete." * bool(report["exact"])
    return (
        heading("Equilibria" + ", in proportions" * report["in_proportions"])
        + equilibrium_table(study.model).rich
        + aside(f"At the table's values. Stability is local, from the eigenvalues.{complete}")
        + (heading("Global stability") + paragraph(proved["argument"]) if proved else "")
    )


def _sensitivity(study: Study) -> str:
    indices = study.report["sensitivity"]
    if not indices:
        return ""
    ranked = sorted(indices, key=lambda name: -abs(indices[name]))
    shows = "Bars for " + ", ".join(f"{label(x)}: {number(indices[x], 3)}" for x in ranked)
    caption = "The change in R₀, in percent, when a parameter rises by 1%."
    return heading("Sensitivity") + figure(plot_sensitivity(study.model), shows, caption)


def _bifurcation(study: Study) -> str:
    found, parameter = study.report.get("bifurcation"), study.parameter
    if not found or not found["range"] or parameter is None:
        return ""
    name, value = label(parameter), float(study.model.values[parameter])
    facts = []
    if found["threshold"] is not None:
        facts.append(f"R₀ = 1 at {name} = {number(found['threshold'])}.")
    if found["direction"]:
        facts.append(f"Direction of the bifurcation: {found['direction']}.")
    for key, point in ("folds", "A fold"), ("hopf", "A Hopf point"):
        facts += [f"{point} lies at {name} = {number(each)}." for each in found[key]]
    low, high = found["range"]
    widest = 1.5 * max(value, found["threshold"] or 0, *found["folds"], *found["hopf"])
    high = min(high, widest) if widest > low else high

    def diagram() -> str:
        wider = landmarks(study.model, parameter).survey
        ax = plot_branches(BifurcationDiagram(study.model, parameter, low, high, wider).branches())
        ax.axvline(value, color="#888888", linestyle=":", linewidth=1.2)
        shows = f"Branches of equilibria as {name} goes from {number(low)} to {number(high)}."
        return figure(ax, shows, f"The dotted line marks the table's value, {number(value)}.")

    words = paragraph(" ".join(facts)) if facts else ""
    return heading(f"As {name} varies") + words + attempt(diagram, "The bifurcation diagram")
