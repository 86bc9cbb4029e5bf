"""What an explorer offers, whichever way it is shown."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import cycle
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from tbmath.algebra.evaluation import Array
from tbmath.bifurcations.branches import Branches
from tbmath.errors import InputError, NotApplicable
from tbmath.model import Model, find
from tbmath.notation import label
from tbmath.population.state_space import state_space
from tbmath.reproduction.next_generation import NextGeneration, next_generation
from tbmath.simulation.numerical_model import numerical_model

from ..style import colours

UNTIL = "until"
LOGARITHMIC_FROM = 100  # the ratio of a slider's ends
MOST_STARTS = 3  # beside the sliders' own; each has its dashes and its marks
MOST_SERIES = 4  # of points; each has its mark
FORMULA_COLOURS = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00")

Settings = dict[str, float]  # by name: parameters, initial values and UNTIL


@dataclass(frozen=True)
class Slider:
    """One setting that the reader can move."""

    name: str
    label: str
    meaning: str
    low: float
    high: float

    @property
    def log(self) -> bool:
        return self.low > 0 and self.high / self.low >= LOGARITHMIC_FROM


@dataclass(frozen=True)
class Plottable:
    """A compartment or a definition that can be drawn, and whether it is at first."""

    name: str
    label: str
    colour: str
    shown: bool


@dataclass(frozen=True, eq=False)
class Panel:
    """What the reader sees and can change. `start` holds the value of every setting at first.

    A scenario, or one of the other `starts`, holds only the settings that it changes.
    """

    model: Model
    start: Settings
    sliders: tuple[Slider, ...]
    scenarios: dict[str, Settings]
    starts: dict[str, Settings]
    curves: tuple[Plottable, ...]
    log: bool
    diagram: Branches | None
    since: float  # what the time axis reads at t = 0
    points: dict[str, Array]  # by label: a row of times and a row of values

    @property
    def draws_compartments(self) -> bool:
        """Whether the curves are the compartments. If not, nothing is said of R0 or the outcome."""
        return [each.name for each in self.curves] == list(map(str, self.model.states))

    @property
    def time_label(self) -> str:
        return self.sliders[-1].meaning  # the last slider sets the end time

    @cached_property
    def formulas(self) -> list[sp.Expr]:
        """Each curve, in the symbols of the model's `NumericalModel`."""
        model, renamed = self.model, numerical_model(self.model).formula
        return [renamed(model.written_out(model.symbol(each.name))) for each in self.curves]

    @cached_property
    def generation(self) -> NextGeneration | None:
        """F and V, if the model has an R0 at any setting."""
        return _generation(self.model) if self.draws_compartments else None

    @cached_property
    def population(self) -> tuple[sp.Symbol, ...]:
        """The compartments whose initial total is built into F and V as a number, if any."""
        model, usual = self.model, self.generation
        if usual is None or not state_space(model).sized_by_file:
            return ()
        other = _generation(model.with_values({x: 2 * size for x, size in model.initial.items()}))
        return () if other and (other.F, other.V) == (usual.F, usual.V) else model.states


def _generation(model: Model) -> NextGeneration | None:
    try:
        return next_generation(model, strict=False)
    except (InputError, NotApplicable):
        return None


def setting_label(model: Model, symbol: sp.Symbol) -> str:
    """β for a parameter, and I(0) for an initial value."""
    return label(symbol) if symbol in model.parameters else f"{label(symbol)}(0)"


def slider(model: Model, name: Any, ends: tuple[float, float] | None) -> Slider:
    """Make a slider. With no `ends`, it covers the parameter's range, or twice its value."""
    symbol = find(name, (*model.parameters, *model.states), "parameter or compartment")
    if symbol in model.parameters:
        model.require_values([symbol])
        row = model.parameters[symbol]
        meaning, value = row.meaning, float(model.values[symbol])
        ends = ends or row.range
    else:
        value = float(model.initial[symbol])
        meaning = f"{model.compartments.get(symbol, '')} at the start".lstrip()
    low, high = map(float, ends or sorted((0, 2 * value or 1)))
    if not -math.inf < low < high < math.inf:
        raise InputError(f"the slider for {name} must run upwards, not from {low} to {high}")
    low, high = min(low, value), max(high, value)
    return Slider(str(symbol), setting_label(model, symbol), meaning, low, high)


def horizon(model: Model, ends: list[float], since: float) -> Slider:
    """The slider for the end time, with room on both sides of those in use."""
    spans = [each - since for each in ends]
    if not all(0 < each < math.inf for each in spans):
        wanted = f"later than {since:g}" if since else "a positive number"
        raise InputError(f"an explorer's end time must be {wanted}")
    room = 2.5 if since else 10  # dates do not suit a logarithmic slider
    low, high = since + min(spans) / room, since + max(spans) * room
    axis = (model.time_unit.removesuffix("s") or "time") if since else model.time_label
    return Slider(UNTIL, "end", axis, low, high)


def settings(model: Model, given: Mapping[Any, Any]) -> Settings:
    """Check values against the model, and give them by name as floats."""
    changed = model.with_values({name: x for name, x in given.items() if name != UNTIL})
    known = {str(name): x for name, x in (changed.values | dict(changed.initial)).items()}
    return {str(name): float(x if name == UNTIL else known[str(name)]) for name, x in given.items()}


def other_starts(model: Model, starts: Mapping[str, Mapping[Any, Any]]) -> dict[str, Settings]:
    """Check the initial values of the further runs, and give them by name as floats."""
    if len(starts) > MOST_STARTS:
        raise InputError(f"an explorer shows at most {MOST_STARTS} other starts")
    for start in starts.values():
        for name in start:
            find(name, model.states, "compartment")
    return {name: settings(model, start) for name, start in starts.items()}


def shown_compartments(model: Model, show: str | None) -> tuple[sp.Symbol, ...]:
    """Find the compartments that `show` names, with spaces between; or else all."""
    named = tuple(find(x, model.states, "compartment") for x in (show or "").split())
    return named or model.states


def curves(model: Model, show: str | Mapping[str, str] | None) -> tuple[Plottable, ...]:
    """All compartments, with those in `show` drawn; or only what a mapping names and labels."""
    if show is None or isinstance(show, str):
        shown = shown_compartments(model, show)
        return tuple(Plottable(str(x), label(x), c, x in shown) for x, c in colours(model).items())
    if not show:
        raise InputError("an explorer needs something to show")
    found = []
    for (name, words), spare in zip(show.items(), cycle(FORMULA_COLOURS)):
        symbol = find(name, (*model.states, *model.definitions), "compartment or definition")
        model.require_values(model.written_out(symbol).free_symbols)
        found.append(Plottable(str(symbol), words, colours(model).get(symbol, spare), True))
    return tuple(found)


def series(points: Mapping[str, tuple[ArrayLike, ArrayLike]]) -> dict[str, Array]:
    """Check the points to mark, and give each label a row of times and a row of values."""
    if len(points) > MOST_SERIES:
        raise InputError(f"an explorer shows at most {MOST_SERIES} series of points")
    tables = {}
    for name, pair in points.items():
        try:
            tables[name] = table = np.array(pair, dtype=float)
        except (TypeError, ValueError):
            table = np.array([])
        if table.ndim != 2 or len(table) != 2 or not np.isfinite(table).all():
            raise InputError(f"the points '{name}' must be two equally long lists of numbers")
    return tables
