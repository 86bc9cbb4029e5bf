"""Trajectories, phase portraits, bifurcation diagrams and sensitivities."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from tbmath.algebra.stability import stability_word
from tbmath.bifurcations.branches import Branches
from tbmath.equilibria.points import equilibria
from tbmath.model import Model, Name
from tbmath.notation import latex, number
from tbmath.reproduction.next_generation import next_generation
from tbmath.reproduction.sensitivity import sensitivity
from tbmath.simulation.trajectory import Trajectory

from .style import INK, colours

DASHES = ("-", "--", ":", "-.")


def plot_runs(
    runs: Trajectory | Mapping[str, Trajectory],
    show: str | None = None,
    *,
    log: bool = False,
    ax: Axes | None = None,
) -> Axes:
    """Plot compartments against time, with a colour for each and a line style for each run.

    Parameters
    ----------
    runs
        One result of `simulate`, or several under their labels.
    show
        The compartments to draw, separated by spaces. By default all are drawn.
    log
        Whether the vertical axis is logarithmic.
    ax
        The Matplotlib axes to draw on. By default a new figure is made.

    Returns
    -------
    The Matplotlib axes.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> ax = tb.plot_runs(tb.simulate(model, until=60), "e i")
    >>> len(ax.lines)
    2
    """
    ax = ax or plt.subplots()[1]
    labelled = {"": runs} if isinstance(runs, Trajectory) else runs
    for (name, run), dashes in zip(labelled.items(), cycle(DASHES)):
        model = run.model
        states = model.symbols(show) if show else model.states
        for state in states:
            parts = [_math(state)] if len(states) > 1 else []
            text = ", ".join(filter(None, [*parts, name]))
            ax.plot(run.t, run[state], dashes, color=colours(model)[state], label=text)
    ax.set_xlabel(model.time_label, parse_math=False)
    ax.set_ylabel(_math(states[0]) if len(states) == 1 else "population")
    if log:
        ax.set_yscale("log", nonpositive="mask")
    legend_above(ax)
    return ax


def plot_phase(runs: Sequence[Trajectory], x: Name, y: Name, *, ax: Axes | None = None) -> Axes:
    """Plot orbits in the plane of two compartments, with the first run's equilibria.

    Parameters
    ----------
    runs
        Results of `simulate`.
    x, y
        The compartments along the two axes.
    ax
        The Matplotlib axes to draw on. By default a new figure is made.

    Returns
    -------
    The Matplotlib axes.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> tb.plot_phase([tb.simulate(model, until=60)], "s", "i").get_ylabel()
    '$i$'
    """
    ax = ax or plt.subplots()[1]
    model = runs[0].model
    x, y = model.symbol(x), model.symbol(y)
    colour = colours(model)[y]
    for k, run in enumerate(runs):
        ax.plot(run[x], run[y], color=colour, linewidth=1.4)
        ax.plot(run[x][0], run[y][0], "s", color=colour, ms=5, label=None if k else "start")
    for point in equilibria(model):
        fill = INK if point.stable else "white"
        word = stability_word(point.stable)
        ax.plot(point[x], point[y], "o", color=INK, mfc=fill, ms=7, zorder=3, label=word)
    ax.set(xlabel=_math(x), ylabel=_math(y))
    legend_above(ax)
    return ax


def plot_branches(found: Branches, *, against_R0: bool = False, ax: Axes | None = None) -> Axes:
    """Plot a bifurcation diagram: solid where an equilibrium is stable, and dashed where not.

    Parameters
    ----------
    found
        The result of `branches`.
    against_R0
        Whether the horizontal axis shows R0 instead of the parameter.
    ax
        The Matplotlib axes to draw on. By default a new figure is made.

    Returns
    -------
    The Matplotlib axes.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> tb.plot_branches(tb.branches(model, "alpha", 0.1, 2)).get_ylabel()
    '$i$ at equilibrium'
    """
    ax = ax or plt.subplots()[1]
    model, shown = found.model, found.compartment

    def across(values: ArrayLike) -> ArrayLike:
        if not against_R0:
            return values
        generation = next_generation(model, strict=False)
        return np.vectorize(lambda value: generation.at({found.parameter: value}))(values)

    for segment in found.segments:
        colour = colours(model)[shown] if segment.kind == "endemic" else INK
        dashes = "-" if segment.stable else "--"
        text = f"{segment.kind}, {stability_word(segment.stable)}"
        ax.plot(across(segment.parameter), segment.states[shown], dashes, color=colour, label=text)
    followed = [value for segment in found.segments for value in segment.parameter]
    for name, marker, points in ("fold", "o", found.folds), ("Hopf point", "D", found.hopfs):
        for point in points:
            if followed and min(followed) <= point.value <= max(followed):
                ax.plot(across(point.value), point.state[shown], marker, color=INK, label=name)
    ax.set_xlabel("$R_0$" if against_R0 else _math(found.parameter))
    ax.set_ylabel(f"{_math(shown)} at equilibrium")
    legend_above(ax)
    return ax


def plot_sensitivity(model: Model, *, ax: Axes | None = None) -> Axes:
    """Plot the normalised sensitivity indices of R0 as bars, the largest on top.

    Parameters
    ----------
    model
        The model, as from `load` or `Model.with_equations`.
    ax
        The Matplotlib axes to draw on. By default a new figure is made.

    Returns
    -------
    The Matplotlib axes.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> len(tb.plot_sensitivity(model).patches)
    6
    """
    indices = sorted(sensitivity(model).items(), key=lambda pair: round(abs(pair[1]), 9))
    ax = ax or plt.subplots(figsize=(6, 0.9 + 0.3 * len(indices)))[1]
    bars = ax.barh([_math(name) for name, _ in indices], [x for _, x in indices], color="#666666")
    ax.bar_label(bars, [number(value, 3) for _, value in indices], padding=3, fontsize=10)
    ax.axvline(0, color=INK, linewidth=0.8)
    ax.set_xlabel("sensitivity index of $R_0$")
    ax.use_sticky_edges = False
    ax.margins(x=0.2, y=0.02)
    ax.grid(axis="y", visible=False)
    return ax


def _math(symbol: sp.Symbol) -> str:
    return f"${latex(symbol)}$"


def legend_above(ax: Axes) -> None:
    """Put a legend with each label once above the figure, where it cannot cover a curve."""
    figure = ax.figure
    entries = {
        text: handle
        for each in figure.axes
        for handle, text in zip(*each.get_legend_handles_labels(), strict=True)
    }
    figure.legends.clear()
    if entries:
        columns = max(1, int(62 // (max(len(text.replace("$", "")) for text in entries) + 7)))
        figure.legend(entries.values(), entries, loc="outside upper center", ncols=columns)
