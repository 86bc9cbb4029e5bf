"""The model in time: plots of one run, and an explorer for others."""

import matplotlib.pyplot as plt
import numpy as np

from tbcore.plots import plot_runs
from tbcore.sliders.explorer import explorer
from tbmath.notation import label, number
from tbmath.simulation.trajectory import Trajectory, negative_report, simulate

from .markup import aside, figure, heading, paragraph
from .study import Study, round_up

MOST_SLIDERS = 12
MOST_IN_LEGEND = 24  # more names would leave no room for the curves
EARLY = 8  # a peak within this fraction of the run gets a closer look


def run_plots(study: Study) -> str:
    """Plot all compartments, and the infected alone, which are often too few to show there."""
    run, infected = study.run, " ".join(map(str, study.model.infected))
    plots = _plot(run, None, "All compartments.")
    if 0 < len(run.model.infected) < len(run.model.states):
        plots += _plot(_outbreak(run), infected, "The infected compartments.")
    start = "The run starts from the file's initial values."
    if study.started is not study.model:
        values = "; ".join(f"{label(x)} = {number(y, 4)}" for x, y in study.started.initial.items())
        start = f"The file gives no full start, so we chose one: {values}."
    negative = f" In this run, {negative_report(run)}." if run.negative else ""
    return f'{heading("In time")}{paragraph(start + negative)}<div class="pair">{plots}</div>'


def explorer_section(study: Study) -> str:
    """Make sliders for the parameters, those that matter most to R0 first."""
    model = study.started
    indices = study.report["sensitivity"] if model.infected else {}
    used = [x for x in model.values if x in model.rhs.free_symbols]
    used.sort(key=lambda x: (x != study.parameter, -abs(indices.get(str(x), 0))))
    sliders = explorer(model, dict.fromkeys(used[:MOST_SLIDERS]), until=float(study.run.t[-1]))
    return aside("Move a slider, and the browser solves the equations again.") + sliders.html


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
