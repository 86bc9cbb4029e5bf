"""A seeded search for trials that fail a claim, by many hill climbs side by side.

Each climb may move only a few of the parameters, or all of them, on a scale of logarithms. It
starts near the table or far from it, first meets the hypotheses, and then seeks the failure.
A find is brought as near to the table, and to as few digits, as it will go.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
import sympy as sp

from ...algebra.expressions import Symbols
from ...notation import rounded
from .batch import Array, FloatSetting, Formula, Trials

CLIMBS, ROUNDS, STATE_STEPS = 192, 36, 10
ROUNDS_AFTER_A_FIND, ROUNDS_BETWEEN_RESTARTS = 3, 6
FARTHEST = 1e7  # the factor by which a parameter may differ from the table's
RAREST = 1e-10  # the least share of its population that a compartment may hold
CLEAR = 1e-7  # a failure smaller than this may be rounding
NUDGE, LONGEST_STEP, SOLVED = 1e-6, 2.0, 1e-11
AT_ONCE = 1024  # columns, which then fit the processor's cache
COMFORTABLE = 5e-3  # a margin that is not given up for the sake of neatness
MOST_DIGITS = 9


@dataclass(frozen=True, eq=False)
class Goal:
    """What a search maximises: `excess`, from -1 to 1, is positive where the claim fails."""

    excess: Formula = field(default=lambda trials: np.ones(len(trials)))  # any trial will do
    absent: Symbols | None = None  # the point is endemic, with these empty; for None, disease-free
    threshold: sp.Symbol | None = None  # this parameter is set so that R0 = 1
    place: Formula | None = None  # where a state is sought too: puts it inside the region


@dataclass(eq=False)
class Search:
    floats: FloatSetting
    goal: Goal
    tried: int = 0
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(1882))

    def finds(self) -> Iterator[Trials]:
        """Trials that fail the claim, one at a time, those nearest to the table first."""
        trials, scores = self.random_starts()
        moves = [self._other_values] if self.floats.setting.free else []
        moves += [self._other_state] * STATE_STEPS if self.goal.place else []
        last = ROUNDS + 1
        for done in range(1, ROUNDS + 1):
            for move in moves:
                new, better = move(trials)
                trials, scores = new.where(better > scores, trials), np.maximum(better, scores)
            if scores.max() > CLEAR:
                last = min(last, done + ROUNDS_AFTER_A_FIND)
            if done == last:
                break
            if done % ROUNDS_BETWEEN_RESTARTS == 0:
                new, others = self.random_starts()
                is_poor = (scores <= np.median(scores)) & (scores <= CLEAR)
                trials, scores = new.where(is_poor, trials), np.where(is_poor, others, scores)
        distance = np.abs(np.log(np.abs(trials.parameters / self.floats.table)))
        cost = self.floats.cost_of_change @ (distance > 0) + distance.sum(axis=0) / 4
        cost -= np.log10(np.minimum(scores, 0.01)) / 2
        for k in np.argsort(cost, kind="stable"):
            if scores[k] > CLEAR:
                yield trials.take([k])

    def _solved(self, trials: Trials, movable: Array, steps: int = 7) -> tuple[Trials, Array]:
        """The trials with their points and states worked out, and their scores."""
        floats, goal = self.floats, self.goal
        states, arrived = floats.setting.system.states, np.ones(len(trials), dtype=bool)
        present = np.array([[goal.absent is not None and x not in goal.absent] for x in states])
        freedom = np.vstack([movable * 0.5, np.broadcast_to(present, trials.point.shape)])
        if goal.threshold is not None:
            freedom[:], freedom[floats.setting.free.index(goal.threshold)] = 0, 1
            trials, arrived = self._projected(
                lambda x: np.log(floats.radius(x))[None], trials, freedom, steps
            )
        if goal.absent is None:
            trials = replace(trials, point=floats.rest(trials))
        else:
            imbalance = floats.imbalance(goal.absent)
            trials, arrived = self._projected(imbalance, trials, freedom, steps)
            arrived &= ((trials.point > RAREST * floats.sizes(trials)) | ~present).all(axis=0)
        ratios = np.abs(trials.parameters / floats.table)
        arrived &= ((ratios < FARTHEST) & (ratios > 1 / FARTHEST)).all(axis=0)
        return self._scored(replace(trials, point=np.where(arrived, trials.point, np.nan)))

    def _scored(self, trials: Trials) -> tuple[Trials, Array]:
        """Score trials: below -1 outside the hypotheses, and positive only for a counterexample."""
        floats, self.tried = self.floats, self.tried + len(trials)
        if self.goal.place:
            centre = np.where(trials.point == 0, floats.sizes(trials) / 100, trials.point)
            trials = replace(trials, state=centre * np.exp(trials.offsets))
            trials = replace(trials, state=self.goal.place(trials))
        margin, excess = floats.margin(trials), self.goal.excess(trials)
        shortfall = margin
        if self.goal.absent is not None:  # or every climb would end at R0 = 1 with nobody infected
            gaps = np.abs(trials.point - floats.rest(trials)) / floats.sizes(trials)
            shortfall = margin / (np.abs(margin) + np.minimum(gaps.max(axis=0), 1))
        scores = np.where(margin > 0, np.minimum(margin, excess), shortfall - 2)
        is_sound = np.isfinite(scores) & np.isfinite(trials.point).all(axis=0)
        return trials, np.where(is_sound, scores, -np.inf)

    def random_starts(self) -> tuple[Trials, Array]:
        floats, random = self.floats, self.random
        states, size = floats.setting.system.states, len(floats.table)
        counts = random.choice([1, 2, 3, size, size], CLIMBS)
        movable = random.random((size, CLIMBS)).argsort(axis=0) < counts
        levels = sp.Tuple(*floats.setting.system.planes.values())  # which the start fixes
        movable[[levels.has(x) for x in floats.setting.free]] = False
        steps = random.normal(size=movable.shape) * random.choice([0.5, 1.5, 3, 4], CLIMBS)
        parameters = floats.moved(np.repeat(floats.table, CLIMBS, axis=1), movable * steps)
        shape = (len(states), CLIMBS)
        offsets = random.normal(size=shape) * random.choice([0.03, 0.3, 1, 3], CLIMBS)
        trials = Trials(parameters, np.ones(shape), offsets, np.ones(shape), movable)
        rest = floats.rest(trials)
        prevalence = np.exp(-random.exponential(4, CLIMBS) - random.exponential(1, shape))
        left = rest * random.uniform(0.1, 1, shape)
        point = np.where(rest > 0, left, prevalence * floats.sizes(trials))
        point[[x in (self.goal.absent or ()) for x in states]] = 0
        return self._solved(replace(trials, point=point), movable, steps=20)

    def _steps(self, rows: int, smallest: float) -> Array:
        """Draw steps of many lengths, along one axis, a few or all."""
        random, shape = self.random, (rows, CLIMBS)
        chosen = random.random(shape).argsort(axis=0) < random.integers(1, rows + 2, CLIMBS)
        is_in_unison = random.random(CLIMBS) < 0.2
        steps = np.where(is_in_unison, random.normal(size=CLIMBS), random.normal(size=shape))
        return chosen * steps * np.exp(random.uniform(np.log(smallest), np.log(3), CLIMBS))

    def _other_values(self, trials: Trials) -> tuple[Trials, Array]:
        steps = self._steps(len(trials.parameters), 0.1) * trials.movable
        steps = np.vstack([steps, self._steps(len(trials.point), 0.1)])
        return self._solved(self._moved(trials, steps), trials.movable)

    def _other_state(self, trials: Trials) -> tuple[Trials, Array]:
        offsets = np.clip(trials.offsets + self._steps(len(trials.offsets), 0.003), -20, 20)
        is_reset = self.random.random(offsets.shape) < 0.03
        return self._scored(replace(trials, offsets=np.where(is_reset, 0, offsets)))

    def simplified(self, trial: Trials) -> Trials:
        """Move each parameter in turn back to the table, or to a short number on the way there."""
        table, free = self.floats.table[:, 0], self.floats.setting.free
        changed = [k for k, x in enumerate(free) if x != self.goal.threshold]
        loose = trial.parameters != self.floats.table
        for is_last_pass in (False, True):
            for k in (k for k in changed if trial.parameters[k, 0] != table[k]):
                value, others = trial.parameters[k, 0], loose & (np.arange(len(free)) != k)[:, None]
                options = [table[k], *(_on_the_way(table[k], value) if is_last_pass else ())]
                if found := self._first_that_fails(trial, k, options, others):
                    trial, loose = found, others
        return trial

    def _first_that_fails(
        self, trial: Trials, k: int, options: list[float], others: Array
    ) -> Trials:
        """Try each option for parameter k, alone and with the `others` free; keep one or none."""
        needed = max(min(self._solved(trial, others * False)[1][0] / 2, COMFORTABLE), CLEAR)
        trials = trial.take([0] * 2 * len(options))
        parameters = trials.parameters.copy()
        parameters[k] = np.repeat(options, 2)
        movable = others * np.tile([0, 20], len(options))
        trials, scores = self._solved(replace(trials, parameters=parameters), movable, steps=16)
        low, high = self.floats.ends
        values = trials.parameters
        is_inside = ((low < values) & (values < high)) | (values == self.floats.table)
        return trials.take(np.flatnonzero((scores >= needed) & is_inside.all(axis=0))[:1])

    def _projected(
        self, residuals: Formula, trials: Trials, freedom: Array, steps: int
    ) -> tuple[Trials, Array]:
        """Carry trials to where the residuals vanish, by Gauss-Newton steps; say which arrived.

        `freedom` weighs each parameter and each coordinate. Since the parameters may move too, a
        branch of equilibria is reached whether or not it is stable.
        """
        freedom = np.broadcast_to(freedom, (len(freedom), len(trials)))
        trials = trials.take(np.arange(len(trials)))  # a copy, to be changed in place
        error = residuals(trials)
        for _ in range(steps):
            if not (active := np.flatnonzero((np.abs(error) > SOLVED).any(axis=0))).size:
                break
            some, weights = trials.take(active), freedom[:, active]
            slopes = self._slopes(residuals, some, error[:, active], weights)
            transposed = slopes.transpose(0, 2, 1)
            normal = slopes @ transposed
            normal += np.eye(len(error)) * 1e-14 * (1 + normal.max(axis=(1, 2), keepdims=True))
            wanted = np.nan_to_num(error[:, active], posinf=0, neginf=0).T[:, :, None]
            step = -(transposed @ np.linalg.solve(normal, wanted))[:, :, 0].T * weights
            step /= np.maximum(1, np.abs(step).max(axis=0) / LONGEST_STEP)
            some = self._moved(some, step)
            trials.parameters[:, active], trials.point[:, active] = some.parameters, some.point
            error[:, active] = residuals(some)
        return trials, np.asarray(np.abs(error).max(axis=0) < 100 * SOLVED)

    def _slopes(self, residuals: Formula, trials: Trials, error: Array, weights: Array) -> Array:
        """Return each trial's weighted Jacobian, by a finite difference in each free row."""
        rows, columns = np.nonzero(weights)
        nudged = self._moved(trials, np.full(weights.shape, NUDGE))
        before, after = (np.vstack([each.parameters, each.point]) for each in (trials, nudged))
        slopes = np.zeros((len(trials), len(error), len(weights)))
        for start in range(0, len(rows), AT_ONCE):
            i, j = rows[start : start + AT_ONCE], columns[start : start + AT_ONCE]
            copies = before.take(j, axis=1)
            copies[i, np.arange(len(i))] = after[i, j]
            parameters, point = np.split(copies, [len(trials.parameters)])
            # The residuals use no state.
            changed = residuals(Trials(parameters, point, point, point, parameters))
            slope = (changed - error[:, j]) / NUDGE * weights[i, j]
            slopes[j, :, i] = np.where(np.isfinite(slope), slope, 0).T
        return slopes

    def _moved(self, trials: Trials, steps: Array) -> Trials:
        own, others = np.split(steps, [len(trials.parameters)])
        parameters = self.floats.moved(trials.parameters, own)
        return replace(trials, parameters=parameters, point=trials.point * np.exp(others))


def _on_the_way(start: float, end: float) -> list[float]:
    way = np.geomspace(start, end, 7)[1:] if start * end > 0 else np.linspace(start, end, 7)[1:]
    options = [rounded(x, digits) for digits in (1, 2) for x in way]
    return list(dict.fromkeys([*options, *(rounded(end, n) for n in range(3, MOST_DIGITS))]))
