"""One solution by LSODA, which switches to a stiff method when it must, under the `rules`."""

import warnings
from collections.abc import Callable
from functools import partial

import numpy as np

from ..algebra.budget import spend
from ..algebra.evaluation import Array
from ..errors import SimulationError
from ..model import Model
from . import rules
from .numerical_model import constants, initial_state, numerical_model, why_not_finite
from .troughs import fallen_below, refuse_lost_digits

RELATIVE_TOLERANCE = 1e-10
MOST_EVALUATIONS = 1_000_000
STEPS_AN_EVALUATION = 5
CROSSING_SPAN = 1e-7  # of t, on each side of a moment at which the steps shrink to nothing
STALLED_STEP = 10 * rules.TIME_BLUR  # of the time since the last stop
CHECK_INTERVAL = 10_000  # evaluations between two looks at whether a run is getting on
RATE_LOST = "a rate is lost in the rounding of much larger terms"
LINGERING_SHARE = 1e-3  # of the run; a compartment that fills from zero is small for less long


def solve(model: Model, times: Array, budget: int = MOST_EVALUATIONS) -> "Run":
    """Run the model. Raise SimulationError if that fails, or needs digits that were lost."""
    start = np.array(initial_state(model))
    run = _best_attempt(start, partial(Run, model, start, times, budget))
    refuse_lost_digits(model, run.t, run.states, run.floors)
    if run.failure:
        raise SimulationError(run.failure)
    values = np.where(np.abs(run.values) < run.floors, 0.0, run.values)
    run.values = rules.without_negative_noise(values, rules.below_zero(values, start))
    return run


def _best_attempt(start: Array, attempt: Callable[[Array], "Run"]) -> "Run":
    """Run at the shallow floor, and again at the slow deep one for compartments that need it."""
    shallow, deep = (rules.floor_of(start, x) for x in (rules.SHALLOW_FLOOR, rules.DEEP_FLOOR))
    run = attempt(shallow)
    if run.failure.endswith(RATE_LOST):
        # Noise in a deep trough can turn negative and then grow without bound.
        small = run.small(shallow) & rules.below_zero(run.states, start).any(axis=0)
        if small.any() and not (deeper := attempt(np.where(small, deep, shallow))).failure:
            return deeper
        return attempt(rules.ROUGH_FLOOR * np.abs(run.states).max())
    while (small := run.small(shallow) & (run.floors > deep)).any():
        deeper = attempt(np.where(small, deep, run.floors))
        if deeper.failure and not run.failure:
            refuse_lost_digits(run.model, deeper.t, deeper.states, deeper.floors)
            break
        run = deeper
    return run


class _Stalled(Exception):
    """The steps have shrunk to nothing."""


class Run:
    """The `values` at the times asked for, and the times `t` and `states` of the solver's steps."""

    def __init__(self, model: Model, start: Array, times: Array, budget: int, floor: Array) -> None:
        self.model, self.numerical, self.p = model, numerical_model(model), constants(model)
        self.times, self.floors, self.budget = times, np.full(len(start), floor), budget
        self.values = np.tile(start, (len(times), 1))
        self.steps = [[*start.tolist(), 0.0]]  # each a state and then its time
        self.evaluations, self.failure = 0, ""
        lenient = np.maximum(self.floors, rules.CROSSING_FLOOR * (np.abs(start).max() or 1.0))
        stops, end = self.numerical.stops_at(self.p), float(times[-1])
        try:
            while (t := self.steps[-1][-1]) < end:
                stop = float(rules.next_stop(stops, t, end))
                self.p[-1] = (t + stop) / 2
                self._reach(stop, lenient)
        except _Stalled:
            self.failure = rules.failure_report(self.steps[-1][-1], rules.NOT_FINITE)
        except SimulationError as failure:
            self.failure = str(failure)
        table = np.array(self.steps)
        self.t, self.states = table[:, -1], table[:, :-1]

    def small(self, floor: Array) -> rules.Mask:
        """Mark the compartments that fall or linger so low that this floor costs them digits."""
        sizes, level = np.abs(self.states[1:]), floor / RELATIVE_TOLERANCE
        lingering = np.diff(self.t) @ ((sizes > 0) & (sizes < level))
        fallen = fallen_below(self.states, level).any(axis=0)
        return fallen | (lingering > LINGERING_SHARE * self.times[-1])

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
        if self.evaluations >= self.budget:
            cause = f"{self.budget:,} evaluations were not enough"
            raise SimulationError(rules.failure_report(y[-1], cause))
        sizes = np.abs(y[:-1])
        noise = np.finfo(float).eps * np.abs(self.numerical.slopes_at(y, self.p)) @ sizes
        noisy = step * noise > 0.01 * (self.floors + RELATIVE_TOLERANCE * sizes)
        if noisy.any() and step * CHECK_INTERVAL < self.times[-1] - y[-1]:
            raise SimulationError(rules.failure_report(y[-1], RATE_LOST))

    def _recording_rates(self, begun: float) -> Callable[[Array, float], list[float]]:
        """Wrap the rates to record the steps: one was accepted if the next looks further."""
        accepted, tried, y = 0.0, 0.0, self.steps[-1]

        def rates(state: Array, clock: float) -> list[float]:
            nonlocal accepted, tried, y
            if clock > tried > accepted:
                accepted = tried
                self.steps.append(y)
            tried, y = clock, state.tolist()
            y.append(begun + clock)
            if 0 < clock - accepted < STALLED_STEP * clock:
                raise _Stalled
            spend(STEPS_AN_EVALUATION)
            self.evaluations += 1
            if not self.evaluations % CHECK_INTERVAL:
                self._check_progress(y, clock - accepted)
            try:
                return self.numerical.rates_at(y, self.p)
            except FloatingPointError:
                cause = why_not_finite(self.model, y, self.p)
                raise SimulationError(rules.failure_report(y[-1], cause)) from None

        return rates
