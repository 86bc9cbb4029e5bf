"""One solution of a model."""

import math
from dataclasses import dataclass

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from ..algebra.evaluation import Array
from ..errors import InputError, SimulationError
from ..model import Model, Name, find
from .lsoda import solve
from .rules import Mask, below_zero


@dataclass(frozen=True, eq=False, repr=False)
class Trajectory:
    """Times `t`, and `values` with a row for each time and a column for each compartment."""

    model: Model
    t: Array
    values: Array

    def __repr__(self) -> str:
        return f"Trajectory({self.model!r}, until={self.t[-1]:g})"

    def __getitem__(self, name: Name) -> Array:
        states = self.model.states
        return self.values[:, states.index(find(name, states, "compartment"))]

    @property
    def final(self) -> dict[sp.Symbol, float]:
        """The state at the last time."""
        return dict(zip(self.model.states, self.values[-1].tolist(), strict=True))

    @property
    def negative(self) -> dict[sp.Symbol, float]:
        """For each compartment that goes below zero, the first output time at which it is."""
        start = np.array([float(self.model.initial.get(x, 0)) for x in self.model.states])
        return first_times(self.model, self.t, below_zero(self.values, start))


def simulate(
    model: Model, until: float | ArrayLike, points: int = 501, *, allow_negative: bool = False
) -> Trajectory:
    """Solve the model from its initial state at t = 0. Raise SimulationError if that fails.

    Parameters
    ----------
    model : Model
    until : float or array
        The last of the evenly spaced times, or else the increasing times themselves.
    points : int
        The number of evenly spaced times.
    allow_negative : bool
        If true, a compartment that goes below zero is no error.

    Returns
    -------
    Trajectory
        It has the times `t` and the `final` state, and `run["I"]` is one compartment.

    Examples
    --------
    >>> run = tb.simulate(tb.load("treatment").model, 100)
    >>> print(run["i"][-1].round(4))
    0.0327
    """
    times = output_times(until, points)
    run = Trajectory(model, times, solve(model, times).values)
    if not allow_negative and run.negative:
        raise SimulationError(negative_report(run.negative))
    return run


def first_times(model: Model, t: Array, below: Mask) -> dict[sp.Symbol, float]:
    """Map each compartment that the result of `below_zero` marks to the first time that it does."""
    columns = zip(model.states, below.T, strict=True)
    return {state: float(t[rows.argmax()]) for state, rows in columns if rows.any()}


def negative_report(times: dict[sp.Symbol, float]) -> str:
    """Say which compartments went negative, and when."""
    return "; ".join(f"{state} is negative by t = {time:.6g}" for state, time in times.items())


def output_times(until: float | ArrayLike, points: int) -> Array:
    """Check the times that were asked for, and return them as an array."""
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
