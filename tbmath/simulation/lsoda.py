"""One solution by LSODA, which switches to a stiff method when it must, under the `rules`."""

import warnings
from collections.abc import Callable
from itertools import count
from typing import NamedTuple

import numpy as np

from ..algebra.budget import spend
from ..algebra.evaluation import Array
from ..errors import SimulationError
from ..model import Model
from . import rules
from .numerical_model import constants, numerical_model, why_not_finite
from .troughs import fallen_below, refuse_lost_digits

RELATIVE_TOLERANCE = 1e-10
MOST_EVALUATIONS = 1_000_000
STEPS_AN_EVALUATION = 5
CROSSING_SPAN = 1e-7  # of t, on each side of a moment at which the steps shrink to nothing
STALLED_STEP = 10 * rules.TIME_BLUR  # of the time since the last stop
CHECK_INTERVAL = 10_000  # evaluations between two looks at whether a run is getting on
RATE_LOST = "a rate is lost in the rounding of much larger terms"
LINGERING_SHARE = 1e-3  # of the run; a compartment that fills from zero is small for less long


class Solution(NamedTuple):
    """The `values` at the times asked for, and the times `t` and `states` of the solver's steps."""

    values: Array
    t: Array
    states: Array


def solve(
    model: Model, start: list[float], times: Array, budget: int = MOST_EVALUATIONS
) -> Solution:
    """Run the model. Raise SimulationError if that fails, or needs digits that were lost."""
    run = _best_attempt(model, start, times, budget)
    refuse_lost_digits(model, run.t, run.states, run.floors)
    if run.failure:
        raise SimulationError(run.failure)
    values = np.where(np.abs(run.values) < run.floors, 0.0, run.values)
    values = rules.without_negative_noise(values, rules.below_zero(values, np.array(start)))
    return Solution(values, run.t, run.states)


def _best_attempt(model: Model, start: list[float], times: Array, budget: int) -> "_Attempt":
    """Run at the shallow floor, and again at the slow deep one for compartments that need it."""
    shallow = rules.floor_of(np.array(start), rules.SHALLOW_FLOOR)
    deep = rules.floor_of(np.array(start), rules.DEEP_FLOOR)
    run = _Attempt(model, start, times, np.full(len(start), shallow), budget)
    if run.failure.endswith(RATE_LOST):
        # Noise in a deep trough can turn negative and then grow without bound.
        overshot = rules.below_zero(run.states, np.array(start)).any(axis=0)
        if (small := run.small(shallow / RELATIVE_TOLERANCE) & overshot).any():
            deeper = _Attempt(model, start, times, np.where(small, deep, shallow), budget)
            if not deeper.failure:
                return deeper
        rough = np.full(len(start), rules.ROUGH_FLOOR * np.abs(run.states).max())
        return _Attempt(model, start, times, rough, budget)
    while (small := run.small(shallow / RELATIVE_TOLERANCE) & (run.floors > deep)).any():
        deeper = _Attempt(model, start, times, np.where(small, deep, run.floors), budget)
        if deeper.failure and not run.failure:
            refuse_lost_digits(model, deeper.t, deeper.states, deeper.floors)
            break
        run = deeper
    return run


class _Stalled(Exception):
    """The steps have shrunk to nothing."""


class _Attempt:
    """A run at some absolute tolerances, from stop to stop."""

    def __init__(
        self, model: Model, start: list[float], times: Array, floors: Array, budget: int
    ) -> None:
        self.model, self.numerical, self.p = model, numerical_model(model), constants(model)
        self.times, self.floors, self.budget = times, floors, budget
        self.evaluations, self.evaluated = count(1), 0
        self.values = np.tile(start, (len(times), 1))
        self.steps = [[*start, 0.0]]  # each a state and then its time
        self.failure = ""
        try:
            self._run(max(map(abs, start)) or 1.0)
        except _Stalled:
            self.failure = rules.failure_report(self.steps[-1][-1], rules.NOT_FINITE)
        except SimulationError as failure:
            self.failure = str(failure)
        table = np.array(self.steps)
        self.t, self.states = table[:, -1], table[:, :-1]

    def small(self, level: Array) -> rules.Mask:
        """Mark the compartments that fall below a level, or linger there."""
        sizes = np.abs(self.states[1:])
        lingering = np.diff(self.t) @ ((sizes > 0) & (sizes < level))
        fallen = fallen_below(self.states, level).any(axis=0)
        return fallen | (lingering > LINGERING_SHARE * self.times[-1])

    def _run(self, largest: float) -> None:
        stops, end = self.numerical.stops_at(self.p), float(self.times[-1])
        while (t := self.steps[-1][-1]) < end:
            stop = float(rules.next_stop(stops, t, end))
            self.p[-1] = (t + stop) / 2
            self._reach(stop, np.maximum(self.floors, rules.CROSSING_FLOOR * largest))

    def _reach(self, stop: float, lenient: Array) -> None:
        """Advance to a stop, crossing with the `lenient` floors any moment where steps stall."""
        goals = [(stop, self.floors)]
        while goals:
            (goal, floors), kept = goals[-1], len(self.steps)
            if goal <= (begun := self.steps[-1][-1]):
                goals.pop()
                continue
            try:
                self._advance(goal, floors)
            except _Stalled:
                if floors is lenient:
                    raise
                stalled = self.steps[-1][-1]
                span = CROSSING_SPAN * (stalled or goal)
                del self.steps[kept:]
                goals.append((min(stalled + span, goal), lenient))
                goals.append((max(stalled - span, begun), floors))

    def _advance(self, goal: float, floors: Array) -> None:
        """Call LSODA, with its clock restarted at zero so that its first steps can be short."""
        from scipy.integrate import ODEintWarning, odeint  # slow to import, and a page needs none

        *state, begun = self.steps[-1]
        rows = slice(*np.searchsorted(self.times, [begun, goal], "right"))
        clock, places = np.unique([0, *self.times[rows] - begun, goal - begun], return_inverse=True)
        fewest = self.numerical.fewest_steps
        options = {"rtol": RELATIVE_TOLERANCE, "atol": floors, "mxstep": self.budget}
        options |= {"tcrit": clock[-1:], "hmax": self.times[-1] / fewest if fewest > 1 else 0}
        if (np.abs(state) + floors).min() < 1e-140:  # its own guess at a first step would overflow
            options["h0"] = min(1e-100, clock[-1])
        with warnings.catch_warnings():
            warnings.simplefilter("error", ODEintWarning)
            try:
                found = odeint(self._recording_rates(begun), state, clock, **options)
            except ODEintWarning:
                raise _Stalled from None
        if not np.isfinite(found).all():
            raise _Stalled
        self.values[rows] = found[places[1:-1]]
        self.steps.append([*found[-1].tolist(), goal])

    def _check_progress(self, y: list[float], step: float) -> None:
        """End a run that is out of budget, or whose tolerance is used up by rounding alone."""
        self.evaluated += CHECK_INTERVAL
        if self.evaluated >= self.budget:
            cause = f"{self.budget:,} evaluations were not enough"
            raise SimulationError(rules.failure_report(y[-1], cause))
        sizes = np.abs(y[:-1])
        noise = np.finfo(float).eps * np.abs(self.numerical.slopes_at(y, self.p)) @ sizes
        noisy = step * noise > 0.01 * (self.floors + RELATIVE_TOLERANCE * sizes)
        if noisy.any() and step * CHECK_INTERVAL < self.times[-1] - y[-1]:
            raise SimulationError(rules.failure_report(y[-1], RATE_LOST))

    def _recording_rates(self, begun: float) -> Callable[[Array, float], list[float]]:
        """Wrap the rates to record the steps: one was accepted if the next looks further."""
        rates_at, p, steps, evaluations = (
            self.numerical.rates_at,
            self.p,
            self.steps,
            self.evaluations,
        )
        accepted, tried, y = 0.0, 0.0, steps[-1]

        def rates(state: Array, clock: float) -> list[float]:
            nonlocal accepted, tried, y
            if clock > tried > accepted:
                accepted = tried
                steps.append(y)
            tried, y = clock, state.tolist()
            y.append(begun + clock)
            if 0 < clock - accepted < STALLED_STEP * clock:
                raise _Stalled
            spend(STEPS_AN_EVALUATION)
            if not next(evaluations) % CHECK_INTERVAL:
                self._check_progress(y, clock - accepted)
            try:
                return rates_at(y, p)
            except FloatingPointError:
                (cause,) = why_not_finite(self.model, y, p)
                raise SimulationError(rules.failure_report(y[-1], cause)) from None

        return rates
