"""What `analyze` finds in the main model, typeset and with its plots, and an explorer for it."""

from functools import partial

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp

from tbcore.outputs import equilibrium_table, math_html, scrolling
from tbcore.plots import plot_branches, plot_runs, plot_sensitivity
from tbcore.sliders.explorer import explorer
from tbmath.algebra.expressions import size_of
from tbmath.bifurcations.branches import diagram_of, landmarks
from tbmath.bifurcations.survey import Survey
from tbmath.notation import label, latex, number
from tbmath.population.state_space import disease_free
from tbmath.reproduction.next_generation import next_generation
from tbmath.simulation.trajectory import Trajectory, negative_report, simulate
from tbmath.subexpressions import symbols_in

from .markup import aside, attempt, bullets, equations, figure, heading, paragraph
from .study import Study, round_up

LONGEST, LONGEST_MATRIX = 300, 10_000  # nodes in a formula that is worth showing
MOST_SLIDERS = 12
MOST_IN_LEGEND = 24  # more names would leave no room for the curves
EARLY = 8  # a peak within this fraction of the run gets a closer look


def analysis_section(study: Study) -> str:
    """Write the analysis. A part that does not apply is empty, and the notes say why."""
    parts = {
        "R₀": _reproduction,
        "The table of equilibria": _equilibria,
        "The plot of sensitivities": _sensitivity,
        "The bifurcation diagram": _bifurcation,
    }

    def analysed() -> str:
        notes = bullets(study.analysis["notes"])
        return notes + "".join(attempt(partial(x, study), name) for name, x in parts.items())

    return attempt(analysed, "The analysis") + attempt(lambda: _runs(study), "The run")


def explorer_section(study: Study) -> str:
    """Make sliders for the parameters, those that matter most to R0 first."""
    model = study.started
    indices = study.analysis["sensitivity"] if model.infected else {}
    used = [x for x in model.values if x in symbols_in(model.rhs)]
    used.sort(key=lambda x: (x != study.parameter, -abs(indices.get(str(x), 0))))
    sliders = explorer(model, dict.fromkeys(used[:MOST_SLIDERS]), until=float(study.run.t[-1]))
    return aside("Move a slider, and the browser solves the equations again.") + sliders.html


def _reproduction(study: Study) -> str:
    model, found = study.model, study.analysis["R0"]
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
    order, end = ", ".join(map(label, generation.infected)), " except" if point else "."
    return (
        heading("The basic reproduction number")
        + equations(rows)
        + paragraph(f"It is taken at the disease-free point, where every compartment is empty{end}")
        + equations(point)
        + paragraph("These terms count as new infections:")
        + equations(new)
        + paragraph(f"R₀ is then the spectral radius of F V⁻¹, over {order}:")
        + f'<div class="matrices">{matrices}</div>'
        + aside("A paper that counts other terms gets another R₀, and is judged by its own.")
    )


def _equilibria(study: Study) -> str:
    found = study.analysis
    if not found["equilibria"]:
        return ""
    proved = found["global_stability"]
    complete = " The list is proved complete." * bool(found["exact"])
    return (
        heading("Equilibria" + ", in proportions" * found["in_proportions"])
        + equilibrium_table(study.model).rich
        + aside(f"At the table's values. Stability is local, from the eigenvalues.{complete}")
        + (heading("Global stability") + paragraph(proved["argument"]) if proved else "")
    )


def _sensitivity(study: Study) -> str:
    indices = study.analysis["sensitivity"]
    if not indices:
        return ""
    ranked = sorted(indices, key=lambda name: -abs(indices[name]))
    shows = "Bars for " + ", ".join(f"{label(x)}: {number(indices[x], 3)}" for x in ranked)
    caption = "The change in R₀, in percent, when a parameter rises by 1%."
    return heading("Sensitivity") + figure(plot_sensitivity(study.model), shows, caption)


def _bifurcation(study: Study) -> str:
    found, parameter = study.analysis.get("bifurcation"), study.parameter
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
        wider = landmarks(study.model, parameter)
        ax = plot_branches(diagram_of(Survey(study.model, parameter, low, high, wider)))
        ax.axvline(value, color="#888888", linestyle=":", linewidth=1.2)
        shows = f"Branches of equilibria as {name} goes from {number(low)} to {number(high)}."
        return figure(ax, shows, f"The dotted line marks the table's value, {number(value)}.")

    words = heading(f"As {name} varies") + paragraph(" ".join(facts))
    return words + attempt(diagram, "The bifurcation diagram")


def _runs(study: Study) -> str:
    """Plot all compartments, and the infected alone, which are often too few to show there."""
    run, infected = study.run, " ".join(map(str, study.model.infected))
    plots = _plot(run, None, "All compartments.")
    if 0 < len(run.model.infected) < len(run.model.states):
        plots += _plot(_outbreak(run), infected, "The infected compartments.")
    start = "The run starts from the file's initial values."
    if study.started is not study.model:
        values = "; ".join(f"{label(x)} = {number(y, 4)}" for x, y in study.started.initial.items())
        start = f"The file gives no full start, so we chose one: {values}."
    negative = f" In this run, {negative_report(run.negative)}." if run.negative else ""
    return f'{heading("In time")}{paragraph(start + negative)}<div class="pair">{plots}</div>'


def _outbreak(run: Trajectory) -> Trajectory:
    """Return the run or, if its peak is too early to be seen, its first part."""
    cases = sum(run[x] for x in run.model.infected)
    peak = int(np.argmax(cases))
    if not 0 < peak < len(run.t) / EARLY:
        return run
    return simulate(run.model, round_up(4 * run.t[peak]), allow_negative=True)


def _plot(run: Trajectory, show: str | None, caption: str) -> str:
    ax = plot_runs(run, show, ax=plt.subplots(figsize=(4.8, 3.3))[1])
    if len(ax.lines) > MOST_IN_LEGEND:
        ax.figure.legends.clear()
    changes = (
        f"{label(x)} goes from {number(run[x][0], 3)} to {number(run[x][-1], 3)}"
        for x in (run.model.symbols(show) if show else run.model.states)
    )
    return figure(ax, f"Up to time {number(run.t[-1])}, {'; '.join(changes)}.", caption)
