"""One solution of a model, by LSODA, which switches to a stiff method when it must."""

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from itertools import count
from typing import Any, NamedTuple

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray
from scipy.integrate import ODEintWarning, odeint

from ..errors import InputError, SimulationError
from ..model import Model, Name, depends_on_time, find, time_symbol
from .troughs import refuse_lost_returns, sunk

RELATIVE_TOLERANCE = 1e-10
# Absolute, as shares of the smallest initial value. The second is slower, and serves a run in which
# something sinks towards the first: an infection can fall very low and still come back.
USUAL_FLOOR, DEEP_FLOOR = 1e-20, 1e-250
FEWEST_FORCED_STEPS = 2000  # with t in the equations, lest a short pulse be stepped over
# Below zero by this share of a compartment's peak is the model's doing, not the solver's.
NEGATIVE_SHARE = 1e-8
MOST_EVALUATIONS = 1_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Trajectory:
    """Times `t`, and `values` with a row for each time and a column for each compartment."""

    model: Model
    t: NDArray[np.float64]
    values: NDArray[np.float64]

    def __repr__(self) -> str:
        return f"Trajectory({self.model!r}, until={self.t[-1]:g})"

    def __getitem__(self, name: Name) -> NDArray[np.float64]:
        states = self.model.states
        return self.values[:, states.index(find(name, states, "compartment"))]

    @property
    def final(self) -> dict[sp.Symbol, float]:
        """The state at the last time."""
        return dict(zip(self.model.states, self.values[-1].tolist(), strict=True))

    @property
    def negative(self) -> dict[sp.Symbol, float]:
        """For each compartment that goes below zero, the first output time at which it is."""
        peaks = np.abs(self.values).max(axis=0)
        below = self.values < -NEGATIVE_SHARE * np.maximum(peaks, NEGATIVE_SHARE**2 * peaks.max())
        columns = zip(self.model.states, below.T, strict=True)
        return {state: float(self.t[rows.argmax()]) for state, rows in columns if rows.any()}


def simulate(
    model: Model, until: float | ArrayLike, points: int = 501, *, allow_negative: bool = False
) -> Trajectory:
    """Solve from the model's initial state at t = 0.

    `until` is the last of `points` evenly spaced times, or else the increasing times themselves.
    """
    times = output_times(until, points)
    start = initial_state(model)
    padded = times if times[0] == 0 else np.concatenate([[0.0], times])
    run = Trajectory(model, times, _integrate(model, start, padded)[-len(times) :])
    if run.negative and not allow_negative:
        raise SimulationError(negative_report(run))
    return run


def negative_report(run: Trajectory) -> str:
    """Say which compartments went negative, and when."""
    return "; ".join(f"{state} is negative by t = {t:.6g}" for state, t in run.negative.items())


def output_times(until: float | ArrayLike, points: int) -> NDArray[np.float64]:
    """The times asked for, checked."""
    times = np.asarray(until, dtype=float)
    if times.ndim == 0:
        if not 0 < times < math.inf:
            raise InputError(f"the end time must be a positive number, not {float(times):g}")
        if points < 2:
            raise InputError(f"a run needs at least 2 points, not {points}")
        return np.linspace(0.0, float(times), points)
    ordered = times.ndim == 1 and times.size and np.all(np.diff(times) > 0) and times[0] >= 0
    if not (ordered and 0 < times[-1] < math.inf):
        raise InputError("the times must be finite, increasing and not negative")
    return times


def initial_state(model: Model) -> list[float]:
    """The initial values, in the order of the equations."""
    missing = [str(state) for state in model.states if state not in model.initial]
    if missing:
        raise InputError(f"a simulation needs a value under 'initial' for {', '.join(missing)}")
    return [float(model.initial[state]) for state in model.states]


def rate_function(model: Model) -> Callable[[float, list[float]], list[float]]:
    """The right-hand side as a function of time and state, at the model's parameter values."""
    model.require_values(model.rhs.free_symbols)
    known = model.values
    compiled = _compiled(model.rhs, time_symbol(model), model.states, tuple(known))
    values = [float(value) for value in known.values()]
    return lambda t, state: compiled(t, state, values)


@lru_cache(maxsize=64)
def _compiled(
    rhs: sp.ImmutableMatrix,
    time: sp.Symbol,
    states: tuple[sp.Symbol, ...],
    parameters: tuple[sp.Symbol, ...],
) -> Any:
    # With dummify, no name from a user's file reaches the generated code.
    return sp.lambdify([time, states, parameters], list(rhs), "math", dummify=True, cse=True)


def _integrate(model: Model, start: list[float], times: NDArray[np.float64]) -> NDArray[np.float64]:
    smallest = min((abs(value) for value in start if value), default=1.0)
    floor, deep = USUAL_FLOOR * smallest, max(DEEP_FLOOR * smallest, 1e-290)
    run = _attempt(model, start, times, floor)
    if sunk(run.visited, floor / RELATIVE_TOLERANCE).any():
        deeper = _attempt(model, start, times, deep, first_step=1e-100)
        if run.failure or not deeper.failure:  # a small difference of large terms can defeat it
            run, floor = deeper, deep
        refuse_lost_returns(model, run.visited, floor)
    if run.failure:
        raise SimulationError(run.failure)
    return run.values


class _Attempt(NamedTuple):
    values: NDArray[np.float64]
    visited: NDArray[np.float64]  # a time and a state in each row, from along the way
    failure: str = ""


def _attempt(
    model: Model,
    start: list[float],
    times: NDArray[np.float64],
    floor: float,
    first_step: float = 0,
) -> _Attempt:
    rates, evaluations, visited = rate_function(model), count(1), [[0.0, *start]]

    def watched(state: NDArray[np.float64], t: float) -> list[float]:
        if (done := next(evaluations)) > MOST_EVALUATIONS:
            raise ArithmeticError(f"{MOST_EVALUATIONS:,} evaluations were not enough")
        if done % 16 == 0:
            visited.append([t, *state.tolist()])
        return rates(t, state.tolist())

    longest = times[-1] / FEWEST_FORCED_STEPS if depends_on_time(model) else 0
    options = {"atol": floor, "h0": first_step, "hmax": longest, "mxstep": MOST_EVALUATIONS}
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", ODEintWarning)
            values = odeint(watched, start, times, rtol=RELATIVE_TOLERANCE, **options)
        if not np.isfinite(values).all():
            raise ArithmeticError("the solution is not finite")
    except (ArithmeticError, ValueError, TypeError, ODEintWarning) as failure:
        cause, reached = str(failure).partition(" Run with")[0], min(visited[-1][0], times[-1])
        report = f"the solver failed near t = {reached:.6g}: {cause}"
        return _Attempt(np.empty(0), np.array(visited), report)
    outputs = np.column_stack([times, values])[:: -(len(times) // 500 + 1)]
    rows = np.vstack([visited, outputs])
    return _Attempt(values, rows[rows[:, 0].argsort(kind="stable")])
