"""What papers read off a run: a value at a time, a peak, and a limit.

The expression may hold compartments, definitions, parameters and t. Each function raises
Undecided or SimulationError rather than guess.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np
import sympy as sp

from ..algebra.evaluation import Array
from ..algebra.graphs import reachable
from ..errors import SimulationError, Undecided
from ..model import Model
from ..tolerances import RESIDUAL, ROUNDING
from .lsoda import MOST_EVALUATIONS, Run, solve
from .numerical_model import constants, initial_state, numerical_model
from .rules import Mask
from .trajectory import Trajectory, negative_report, output_times, simulate

NEAR_TOP, MOST_CRESTS = 0.02, 100  # the crests among the steps that may hide the peak
ZOOMS, ZOOM_POINTS = 3, 201
SETTLED_SHARE = 1e-8  # the most that a settled compartment moves in the later half of a run
RELAXATION_TIMES = 60  # of the slowest mode, in a run that is long enough
MOST_HORIZONS, SETTLING_BUDGET = 24, 300_000


class Unsettled(Undecided):
    """No limit was found. The run could be followed up to the time `reached`."""

    def __init__(self, cause: str, reached: float) -> None:
        super().__init__(cause)
        self.reached = reached


def value_at(model: Model, expression: sp.Expr, t: float) -> float:
    """Return the expression's value at time t."""
    return float(_along(model, expression, np.array([float(t)]))[0])


def peak(model: Model, expression: sp.Expr, until: float | None = None) -> tuple[float, float]:
    """Find the time and size of the largest value up to `until`, or ever, if the time is clear."""
    times, values = _around_crests(model, expression, until)
    top = int(values.argmax())
    level = np.flatnonzero(values >= values[top] - RESIDUAL * abs(values[top]))
    if level[0] == 0 and level[-1] == len(level) - 1 < len(values) - 1:
        return 0.0, float(values[0])
    if np.ptp(times[level]) > 1e-3 * times[top] or (until is None and top == len(times) - 1):
        raise Undecided(f"{expression} is largest at no single time")
    return float(times[top]), float(values[top])


def peak_value(model: Model, expression: sp.Expr, until: float | None = None) -> float:
    """Find the largest value alone, which a plateau or equal peaks leave in no doubt."""
    return highest(model, expression, until)[1]


def highest(model: Model, expression: sp.Expr, until: float | None) -> tuple[float, float]:
    """Find one time at which the expression is largest, and its value there."""
    times, values = _around_crests(model, expression, until)
    return float(times[values.argmax()]), float(values.max())


def limit(model: Model, expression: sp.Expr) -> float:
    """Find the value that the expression approaches as t grows."""
    return _settle(model, expression)[1]


def settling_time(model: Model, expression: sp.Expr) -> float:
    """Find a time by which the limit has been reached."""
    return _settle(model, expression)[0]


def _on_states(model: Model, expression: sp.Expr, times: Array, states: Array) -> Array:
    formula, numerical = model.written_out(expression), numerical_model(model)
    model.require_values(formula.free_symbols)
    function = numerical.on_arrays([numerical.formula(formula)])
    return function([*states.T, times], constants(model))[:, 0]


def _along(model: Model, expression: sp.Expr, times: Array, states: Array | None = None) -> Array:
    """Evaluate the expression at these times, by a new run unless the states are given."""
    if states is None:
        states = simulate(model, times).values if times[-1] else np.array([initial_state(model)])
    values = _on_states(model, expression, times, states)
    if not (finite := np.isfinite(values)).all():
        raise Undecided(f"{expression} has no value at t = {times[finite.argmin()]:.6g}")
    return values


def _steps(model: Model, until: float, budget: int = MOST_EVALUATIONS) -> Run:
    """Run the model, and raise SimulationError if a compartment is negative at any step."""
    run = solve(model, output_times(until, 2), budget)
    if negative := Trajectory(model, run.t, run.states).negative:
        raise SimulationError(negative_report(negative))
    return run


@lru_cache(maxsize=16)  # a peak, its time and the check of its run share these samples
def _around_crests(model: Model, expression: sp.Expr, until: float | None) -> tuple[Array, Array]:
    """Sample the expression at the solver's steps, and ever more closely at each high crest."""
    end = _settle(model, expression)[0] if until is None else float(until)
    times = np.unique([*_steps(model, end).t.clip(0, end), *np.linspace(0, end, ZOOM_POINTS)])
    values = _along(model, expression, times)
    for _ in range(ZOOMS):
        padded = np.pad(values, 1, constant_values=-np.inf)
        high = values >= values.max() - NEAR_TOP * np.ptp(values)
        crests = np.flatnonzero(high & (values > padded[:-2]) & (values >= padded[2:]))
        crests = crests[np.argsort(-values[crests])[:MOST_CRESTS]]
        sides = times[np.maximum(crests - 1, 0)], times[np.minimum(crests + 1, len(times) - 1)]
        after = times > sides[1].max()  # a long tail, which need not be run again
        upto = np.union1d(times[~after], np.linspace(*sides, ZOOM_POINTS))
        values = np.append(_along(model, expression, upto), values[after])
        times = np.append(upto, times[after])
    return times, values


@lru_cache(maxsize=64)  # a peak, its time and the limit all wait for the same long run
def _settle(model: Model, expression: sp.Expr) -> tuple[float, float]:
    """Lengthen the run until the expression is steady; return that time and the limit."""
    model = _upstream(model, expression)
    numerical, p = numerical_model(model), constants(model)
    fastest = np.abs(numerical.slopes_at([*initial_state(model), 0.0], p)).max()
    events = [time for time, _ in numerical.stops_at(p) if np.isfinite(time)]
    end = max([RELAXATION_TIMES / (fastest or 1), *(4 * time for time in events)])
    for attempt in range(1, MOST_HORIZONS + 1):
        try:
            run = _steps(model, end, budget=SETTLING_BUDGET)
        except SimulationError as failure:
            reached = end / 4 if attempt > 1 else 0.0
            raise Unsettled(f"no limit of {expression} was found: {failure}", reached) from None
        later = np.linspace(end / 2, end, ZOOM_POINTS) * (1 + np.sin(range(ZOOM_POINTS)) / 1e3)
        states = np.vstack([run.states, simulate(model, later).values])
        late = len(run.t)
        early = _on_states(model, expression, run.t, run.states)  # a ratio may start as 0/0
        early[~np.isfinite(early)] = 0.0
        values = np.append(early, _along(model, expression, later, states[late:]))
        last_try = attempt == MOST_HORIZONS
        if _is_steady(values[:, None], late) and _is_at_rest(model, end, states, late, last_try):
            return end, 0.0 if _vanishes(values[:, None], late)[0] else float(values[-1])
        end *= 4
    raise Unsettled(f"{expression} is still changing at t = {end / 4:.3g}", end / 4)


def _upstream(model: Model, expression: sp.Expr) -> Model:
    """Drop the compartments that cannot affect the expression, such as a growing count."""
    rates = zip(model.states, model.rhs, strict=True)
    depends_on = [(x, y) for x, rate in rates for y in rate.free_symbols]
    needed = reachable(depends_on, model.written_out(expression).free_symbols)
    kept = {x: rate for x, rate in model.equations.items() if x in needed}
    return replace(model, equations=kept) if kept else model


def _vanishes(series: Array, late: int) -> Mask:
    """Mark the columns that are negligible against their peak, and still falling or gone."""
    sizes = np.abs(series)
    small = sizes[late:].max(axis=0) <= SETTLED_SHARE * sizes.max(axis=0)
    return small & (sizes[-1] <= 0.9 * sizes[late])


def _is_steady(series: Array, late: int) -> bool:
    """Tell whether each column is constant or vanishing from row `late` on."""
    constant = np.ptp(series[late:], axis=0) <= SETTLED_SHARE * np.abs(series[-1])
    return bool((constant | _vanishes(series, late)).all())


def _is_at_rest(model: Model, end: float, states: Array, late: int, last_try: bool) -> bool:
    """Tell whether nothing is left that could move the state later, however slowly."""
    totals = np.abs(states).sum(axis=1, keepdims=True)
    if totals[-1] > totals[0] / SETTLED_SHARE**2 > 0:  # a growing population: its shares must rest
        return _is_steady(states / totals, late)
    present = states.any(axis=0)
    slopes = numerical_model(model).slopes_at([*states[-1], end], [*constants(model)[:-1], end])
    rates = np.linalg.eigvals(slopes[np.ix_(present, present)]).real
    rates = rates[np.abs(rates) > 10 * ROUNDING * np.abs(slopes).max()]
    # A power law, as at R0 = 1, has a rate that shrinks as the run lengthens.
    waited = np.abs(rates).min(initial=np.inf) * end > RELAXATION_TIMES or last_try
    return bool(waited and (rates < 0).all() and _is_steady(states, late))
