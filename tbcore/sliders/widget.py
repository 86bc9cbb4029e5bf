"""An explorer as ipywidgets, solved by `simulate` and drawn by Matplotlib."""

import math
from contextlib import suppress
from functools import lru_cache, partial
from io import BytesIO
from typing import Any

import ipywidgets as widgets
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from tbmath.algebra.evaluation import Array
from tbmath.bifurcations.branches import Branches
from tbmath.errors import NotApplicable, SimulationError
from tbmath.model import Model
from tbmath.notation import number
from tbmath.simulation.numerical_model import constants, numerical_model
from tbmath.simulation.trajectory import Trajectory, negative_report, simulate

from ..outputs import text_html
from ..plots import DASHES, legend_above, plot_branches
from ..style import INK
from .outcome import outcome
from .panel import UNTIL, Panel, Settings, Slider

POSITIONS = 200
POINTS = 2001
OWN_START = "this run"
MARKS = (("s", "□", "■"), ("D", "◇", "◆"), ("^", "△", "▲"), ("v", "▽", "▼"))


class View:
    """The controls, the picture and the status line, in `box`."""

    def __init__(self, panel: Panel) -> None:
        self.panel, self.settings = panel, dict(panel.start)
        self.following = False  # while the sliders are being set, and not moved
        self.sliders = {each.name: _slider(each, panel.start[each.name]) for each in panel.sliders}
        self.toggles = [_checkbox(each.label, each.shown) for each in panel.curves]
        self.formulas = numerical_model(panel.model).on_arrays(panel.formulas)
        self.log = _checkbox("log axis", panel.log)
        self.picture = widgets.Image(layout={"max_width": "min(100%, 640px)"})
        self.status = widgets.HTML()

        buttons = []
        for name, changes in [*panel.scenarios.items(), ("Reset", {})]:
            buttons.append(widgets.Button(description=name, layout={"width": "auto"}))
            buttons[-1].on_click(partial(self.apply, changes))
        for name, slider in self.sliders.items():
            slider.observe(partial(self.move, name), "value")
        switches = [*self.toggles, self.log]
        for switch in switches:
            switch.observe(self.redraw, "value")
        meanings = (widgets.HTML(text_html(each.meaning)) for each in panel.sliders)
        rows = [buttons, switches, *zip(self.sliders.values(), meanings, strict=True)]
        boxes = (widgets.HBox(list(row), layout={"flex_flow": "row wrap"}) for row in rows)
        self.box = widgets.VBox([*boxes, self.status, self.picture])
        self.redraw()

    def move(self, name: str, change: Any) -> None:
        if not self.following:
            self.settings[name] = change.new
            self.redraw()

    def apply(self, changes: Settings, _: object) -> None:
        self.settings, self.following = self.panel.start | changes, True
        for name, slider in self.sliders.items():
            slider.value = self.settings[name]
        self.following = False
        self.redraw()

    def redraw(self, _: object = None) -> None:
        panel, until = self.panel, self.settings[UNTIL] - self.panel.since
        model = panel.model.with_values({x: y for x, y in self.settings.items() if x != UNTIL})
        runs: dict[str, Trajectory] = {}
        lines = [self.reproduction(model)[1]]
        for name, start in {OWN_START: {}, **panel.starts}.items():
            try:
                run = runs[name] = _run(model.with_values(start), until)
                words = negative_report(run.negative) or self.describe(run)
            except SimulationError as failure:
                words = failure.sentence
            lines.append(words if name == OWN_START else f"{name}: {words}")
        if OWN_START in runs and panel.draws_compartments:
            lines.append(self.ending(runs[OWN_START]))
        lines.append(self.draw(runs))
        self.status.value = "<br>".join(text_html(line) for line in lines if line)

    def heights(self, run: Trajectory) -> Array:
        """A column for each curve."""
        return self.formulas([*run.values.T, run.t], constants(run.model))

    def describe(self, run: Trajectory) -> str:
        if self.panel.draws_compartments:
            return outcome(run, self.reproduction(run.model)[0])
        return self.ending(run)

    def ending(self, run: Trajectory) -> str:
        until = self.settings[UNTIL]
        sizes = (number(y, 4) if math.isfinite(y) else "undefined" for y in self.heights(run)[-1])
        last = (f"{x.label} = {y}" for x, y in zip(self.panel.curves, sizes, strict=True))
        when = f"{until:g}" if self.panel.since else f"t = {number(until, 4)}"
        return f"At {when}: {', '.join(last)}"

    def draw(self, runs: dict[str, Trajectory]) -> str:
        """Make the picture, and return its caption."""
        diagram, log, caption = self.panel.diagram, self.log.value, ""
        figure = Figure((6, 6 if diagram else 3.5), dpi=110, layout="constrained")
        axes = figure.subplots(2 if diagram else 1, squeeze=False)[:, 0]
        shown = [k for k, toggle in enumerate(self.toggles) if toggle.value]
        if runs and shown:
            self.draw_runs(axes[0], runs, shown)
            if log:
                axes[0].set_yscale("log", nonpositive="mask")
                low, high = axes[0].get_ylim()
                top = min(high, 3 * axes[0].dataLim.y1) if axes[0].dataLim.y1 > 0 else high
                axes[0].set_ylim(max(low, 1e-12 * top), top)
        if runs and diagram:
            caption = _mark(diagram, runs, axes[1])
            if log:  # with a linear foot, for the disease-free branch
                axes[1].set_yscale("symlog", linthresh=1e-7 * axes[1].dataLim.y1 or 1)
                axes[1].set_ylim(0, None)
        figure.savefig(picture := BytesIO(), format="png")
        self.picture.value = picture.getvalue()
        return caption

    def draw_runs(self, ax: Axes, runs: dict[str, Trajectory], shown: list[int]) -> None:
        """Plot the curves that are `shown`, over a faint copy of the run at reset."""
        panel, until = self.panel, self.settings[UNTIL]

        def plot(run: Trajectory, k: int, **look: Any) -> None:
            ax.plot(panel.since + run.t, self.heights(run)[:, k], c=panel.curves[k].colour, **look)

        with suppress(SimulationError):  # the reader's own run is still worth showing
            for k in shown:
                plot(_run(panel.model, until - panel.since), k, alpha=0.3, linewidth=1.3)
        for (name, run), dashes in zip(runs.items(), DASHES, strict=False):
            for k in shown:
                text = panel.curves[k].label + (f", {name}" if panel.starts else "")
                plot(run, k, linestyle=dashes, label=_plain(text))
        for (name, (x, y)), marker in zip(panel.points.items(), "osD^", strict=False):
            within = (panel.since <= x) & (x <= until)
            ax.plot(x[within], y[within], marker, color=INK, mfc="none", label=_plain(name))
        several = "population" if panel.draws_compartments else ""
        ax.locator_params(axis="x", steps=[1, 2, 5, 10])  # no half years
        ax.set_xlabel(_plain(panel.time_label))
        ax.set_ylabel(several if len(shown) > 1 else _plain(panel.curves[shown[0]].label))
        legend_above(ax)

    def reproduction(self, model: Model) -> tuple[float, str]:
        """R0, or NaN, and a line about it."""
        generation = self.panel.generation
        if generation is None:
            return math.nan, ""
        if model.evaluate(generation.imported) != 0:
            return math.nan, "No R₀: infection enters from outside."
        moved = {x: model.initial[x] for x in self.panel.population}
        try:
            value = generation.at(model.values | moved)
        except NotApplicable as reason:
            return math.nan, reason.sentence
        return value, f"R₀ = {number(value, 4)}"


@lru_cache(maxsize=8)  # the reference run seldom changes, and a checkbox changes no run
def _run(model: Model, until: float) -> Trajectory:
    return simulate(model, until, POINTS, allow_negative=True)


def _mark(diagram: Branches, runs: dict[str, Trajectory], ax: Axes) -> str:
    """Draw the diagram with each run's two ends on it, and return its caption."""
    plot_branches(diagram, ax=ax)
    varied, values = diagram.parameter, next(iter(runs.values())).model.values
    if any(float(values[x]) != float(y) for x, y in diagram.model.values.items() if x != varied):
        return "The bifurcation diagram holds only with the other parameters as at reset."
    ends = []
    for (name, run), (marker, hollow, full) in zip(runs.items(), MARKS, strict=False):
        for index, fill in (0, "white"), (-1, INK):
            size = run[diagram.compartment][index]
            ax.plot(float(values[varied]), size, marker, color=INK, mfc=fill)
        ends.append(f"{name} starts at {hollow} and ends at {full}")
    return f"On the bifurcation diagram, {'; '.join(ends)}."


def _slider(slider: Slider, value: float) -> Any:
    low, high = (math.log10(x) if slider.log else x for x in (slider.low, slider.high))
    kind = widgets.FloatLogSlider if slider.log else widgets.FloatSlider
    return kind(
        value=value,
        min=low,
        max=high,
        step=(high - low) / POSITIONS,
        description=slider.label,
        readout_format=".4g" if high - low > abs(high) / 10 else ".6g",
        continuous_update=False,
    )


def _plain(text: str) -> str:
    """Matplotlib would read what lies between two dollar signs as mathematics."""
    return text.replace("$", r"\$")


def _checkbox(text: str, checked: bool) -> Any:
    return widgets.Checkbox(checked, description=text, indent=False, layout={"width": "auto"})
