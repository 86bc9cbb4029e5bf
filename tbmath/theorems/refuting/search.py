"""A seeded search for trials that fail a claim, by many hill climbs side by side.

Each climb may move only a few of the parameters, or all of them, on a scale of logarithms. It
starts near the table or far from it, first meets the hypotheses, and then seeks the failure.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import sympy as sp

from ..system import Symbols
from .batch import Array, FloatSetting, Formula, Trials
from .projection import projected

CLIMBS, ROUNDS, STATE_STEPS = 192, 36, 10
ROUNDS_AFTER_A_FIND, ROUNDS_BETWEEN_RESTARTS = 3, 6
FARTHEST = 1e7  # the factor by which a parameter may differ from the table's
RAREST = 1e-10  # the least share of its population that a compartment may hold
CLEAR = 1e-7  # a failure smaller than this may be rounding


@dataclass(frozen=True, eq=False)
class Goal:
    """What a search maximises: `excess`, from -1 to 1, is positive where the claim fails."""

    excess: Formula
    absent: Symbols | None = None  # the point is endemic, with these empty; for None, disease-free
    threshold: sp.Symbol | None = None  # this parameter is set so that R0 = 1
    place: Formula | None = None  # where a state is sought too: puts it inside the region


@dataclass(eq=False)
class Search:
    numbers: FloatSetting
    goal: Goal
    rounds: int = ROUNDS
    tried: int = 0

    @cached_property
    def random(self) -> np.random.Generator:
        return np.random.default_rng(1882)

    def finds(self) -> Iterator[Trials]:
        """Trials that fail the claim, one at a time, those nearest to the table first."""
        trials, scores = self.random_starts()
        left = self.rounds
        for done in range(1, self.rounds + 1):
            for k in range(1 + (STATE_STEPS if self.goal.place else 0)):
                if k or self.numbers.setting.free:
                    new, better = self._other_state(trials) if k else self._other_values(trials)
                    trials, scores = new.where(better > scores, trials), np.maximum(better, scores)
            if (left := min(left, ROUNDS_AFTER_A_FIND) if scores.max() > CLEAR else left) == 0:
                break
            left -= 1
            if done % ROUNDS_BETWEEN_RESTARTS == 0:
                new, others = self.random_starts()
                is_poor = (scores <= np.median(scores)) & (scores <= CLEAR)
                trials, scores = new.where(is_poor, trials), np.where(is_poor, others, scores)
        distance = np.abs(np.log(np.abs(trials.parameters / self.numbers.table)))
        cost = self.numbers.cost_of_change @ (distance > 0) + distance.sum(axis=0) / 4
        cost -= np.log10(np.minimum(scores, 0.01)) / 2
        for k in np.argsort(cost, kind="stable"):
            if scores[k] > CLEAR:
                yield trials.take([k])

    def solved(self, trials: Trials, movable: Array, steps: int = 7) -> tuple[Trials, Array]:
        """The trials with their points and states worked out, and their scores."""
        numbers, goal = self.numbers, self.goal
        states, arrived = numbers.setting.system.states, np.ones(len(trials), dtype=bool)
        present = np.array([[goal.absent is not None and x not in goal.absent] for x in states])
        freedom = np.vstack([movable * 0.5, np.broadcast_to(present, trials.point.shape)])
        if goal.threshold is not None:
            freedom[:], freedom[numbers.setting.free.index(goal.threshold)] = 0, 1
            trials, arrived = projected(
                numbers, lambda x: np.log(numbers.radius(x))[None], trials, freedom, steps
            )
        if goal.absent is None:
            trials = replace(trials, point=numbers.rest(trials))
        else:
            trials, arrived = projected(
                numbers, numbers.imbalance(goal.absent), trials, freedom, steps
            )
            arrived &= ((trials.point > RAREST * numbers.sizes(trials)) | ~present).all(axis=0)
        ratios = np.abs(trials.parameters / numbers.table)
        arrived &= ((ratios < FARTHEST) & (ratios > 1 / FARTHEST)).all(axis=0)
        return self._scored(replace(trials, point=np.where(arrived, trials.point, np.nan)))

    def _scored(self, trials: Trials) -> tuple[Trials, Array]:
        """Score trials: below -1 outside the hypotheses, and positive only for a counterexample."""
        numbers, self.tried = self.numbers, self.tried + len(trials)
        if self.goal.place:
            centre = np.where(trials.point == 0, numbers.sizes(trials) / 100, trials.point)
            trials = replace(trials, state=centre * np.exp(trials.offsets))
            trials = replace(trials, state=self.goal.place(trials))
        margin, excess = numbers.margin(trials), self.goal.excess(trials)
        shortfall = margin
        if self.goal.absent is not None:  # or every climb would end at R0 = 1 with nobody infected
            gaps = np.abs(trials.point - numbers.rest(trials)) / numbers.sizes(trials)
            shortfall = margin / (np.abs(margin) + np.minimum(gaps.max(axis=0), 1))
        scores = np.where(margin > 0, np.minimum(margin, excess), shortfall - 2)
        is_sound = np.isfinite(scores) & np.isfinite(trials.point).all(axis=0)
        return trials, np.where(is_sound, scores, -np.inf)

    def random_starts(self) -> tuple[Trials, Array]:
        numbers, random = self.numbers, self.random
        states, size = numbers.setting.system.states, len(numbers.table)
        counts = random.choice([1, 2, 3, size, size], CLIMBS)
        movable = random.random((size, CLIMBS)).argsort(axis=0) < counts
        levels = sp.Tuple(*numbers.setting.system.planes.values())  # which the start fixes
        movable[[levels.has(x) for x in numbers.setting.free]] = False
        steps = (
            movable * random.normal(size=movable.shape) * random.choice([0.5, 1.5, 3, 4], CLIMBS)
        )
        parameters = numbers.moved(np.repeat(numbers.table, CLIMBS, axis=1), steps)
        shape = (len(states), CLIMBS)
        offsets = random.normal(size=shape) * random.choice([0.03, 0.3, 1, 3], CLIMBS)
        trials = Trials(parameters, np.ones(shape), offsets, np.ones(shape), movable)
        rest = numbers.rest(trials)
        prevalence = np.exp(-random.exponential(4, CLIMBS) - random.exponential(1, shape))
        point = np.where(
            rest > 0, rest * random.uniform(0.1, 1, shape), prevalence * numbers.sizes(trials)
        )
        point[[x in (self.goal.absent or ()) for x in states]] = 0
        return self.solved(replace(trials, point=point), movable, steps=20)

    def _steps(self, rows: int, smallest: float) -> Array:
        """Draw steps of many lengths, along one axis, a few or all."""
        random, shape = self.random, (rows, CLIMBS)
        chosen = random.random(shape).argsort(axis=0) < random.integers(1, rows + 2, CLIMBS)
        steps = np.where(
            random.random(CLIMBS) < 0.2, random.normal(size=CLIMBS), random.normal(size=shape)
        )
        return chosen * steps * np.exp(random.uniform(np.log(smallest), np.log(3), CLIMBS))

    def _other_values(self, trials: Trials) -> tuple[Trials, Array]:
        steps = self._steps(len(trials.parameters), 0.1) * trials.movable
        point = trials.point * np.exp(self._steps(len(trials.point), 0.1))
        moved = replace(
            trials, parameters=self.numbers.moved(trials.parameters, steps), point=point
        )
        return self.solved(moved, trials.movable)

    def _other_state(self, trials: Trials) -> tuple[Trials, Array]:
        offsets = trials.offsets + self._steps(len(trials.offsets), 0.003)
        is_reset = self.random.random(offsets.shape) < 0.03
        return self._scored(
            replace(trials, offsets=np.where(is_reset, 0, np.clip(offsets, -20, 20)))
        )
