"""One call from a model to its sliders."""

from collections.abc import Mapping
from functools import cached_property
from importlib.util import find_spec
from typing import Any

from numpy.typing import ArrayLike

from tbmath.bifurcations.branches import Branches
from tbmath.errors import InputError
from tbmath.model import Model
from tbmath.simulation.numerical_model import initial_state

from .page import page
from .panel import UNTIL, Panel, curves, horizon, other_starts, series, settings, slider

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"  # the same in ipywidgets 7 and 8


class Explorer:
    """Shows as a widget where there is a kernel, and as a page of its own where there is none."""

    def __init__(self, panel: Panel) -> None:
        self._panel = panel

    def __repr__(self) -> str:
        return f"Sliders for {', '.join(each.label for each in self._panel.sliders)}"

    @cached_property
    def widget(self) -> Any:
        """The ipywidgets form."""
        from .widget import View  # ipywidgets and Matplotlib are slow to import

        return View(self._panel).box

    @cached_property
    def html(self) -> str:
        """The form that needs only a browser."""
        return page(self._panel)

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        forms = {"text/plain": repr(self), "text/html": self.html}
        if find_spec("ipywidgets") is None:
            return forms
        view = {"version_major": 2, "version_minor": 0, "model_id": self.widget.model_id}
        return {WIDGET_VIEW: view, **forms}


def explorer(
    model: Model,
    sliders: Mapping[Any, tuple[float, float] | None] | str,
    *,
    until: float,
    scenarios: Mapping[str, Mapping[Any, Any]] | None = None,
    starts: Mapping[str, Mapping[Any, Any]] | None = None,
    bifurcation: Branches | None = None,
    show: str | Mapping[str, str] | None = None,
    log: bool = False,
    since: float = 0,
    points: Mapping[str, tuple[ArrayLike, ArrayLike]] | None = None,
) -> Explorer:
    """Give a model sliders, which work in Jupyter and on a web page with no server.

    Parameters
    ----------
    model
        The model, as from `load` or `Model.with_equations`.
    sliders
        Parameters and initial values, each with its two ends; or only their names.
    until
        The time at which the run ends at first.
    scenarios
        Buttons: each label, and the values that it sets, perhaps with "until".
    starts
        More runs in the same plot: each label, and the initial values that it changes.
    bifurcation
        The result of `branches`, on whose diagram the runs are marked.
    show
        The compartments that are drawn at first. As a mapping from definitions or compartments
        to their labels, it gives the only curves.
    log
        Whether the vertical axis is logarithmic at first.
    since
        The date at t = 0. The time axis, `until` and `points` are then dates.
    points
        Data to mark: each label, with its times and values.

    Returns
    -------
    An object to show as a cell's last line, with a `widget` and an `html` form.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> tb.explorer(model, {"w": (0, 1)}, until=60)
    Sliders for w, end
    """
    model.require_values(model.rhs.free_symbols)
    initial_state(model)
    if UNTIL in map(str, (*model.parameters, *model.states)):
        raise InputError(f"an explorer keeps the name '{UNTIL}' for its end time")
    start = settings(model, {**model.values, **model.initial, UNTIL: until})
    buttons = {name: settings(model, given) for name, given in (scenarios or {}).items()}
    ranges = dict.fromkeys(sliders.split()) if isinstance(sliders, str) else sliders
    ends = [each[UNTIL] for each in (start, *buttons.values()) if UNTIL in each]
    controls = (*(slider(model, *each) for each in ranges.items()), horizon(model, ends, since))
    others, drawn = other_starts(model, starts or {}), curves(model, show)
    marked, since = series(points or {}), float(since)
    panel = Panel(model, start, controls, buttons, others, drawn, log, bifurcation, since, marked)
    return Explorer(panel)
