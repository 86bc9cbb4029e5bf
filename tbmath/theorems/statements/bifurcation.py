"""`bifurcation.p`: at R0 = 1 it is forward where the coefficient a is negative, else backward.

The hypotheses are taken with p at its threshold.

C. Castillo-Chavez and B. Song, Mathematical Biosciences and Engineering 1 (2004), 361-404.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import sympy as sp

from ...bifurcations.centre_manifold import bifurcation
from ...errors import NotApplicable
from ...model import jacobian
from ...notation import label, number
from ...tolerances import HALF_PRECISION, TINY
from ...words import sentences
from ..proofs.legend import Legend
from ..proofs.persistence import settles_without_disease
from ..refuting.batch import Array, Trials, in_floats
from ..refuting.search import Goal
from ..setting import Condition, Setting
from .statement import OPEN, Outcome, Statement, refuted


@dataclass
class Direction(Statement):
    parameter: sp.Symbol
    direction: str

    def __post_init__(self) -> None:
        self.at_threshold = self.parameter

    def prove(self, setting: Setting) -> str | None:
        if self.parameter not in setting.free or len(setting.radii) != 1:
            return None
        if setting.radii[0] is None or not settles_without_disease(setting):
            return None
        with suppress(NotApplicable):
            a = bifurcation(setting.model, self.parameter).symbolic.a.xreplace(setting.fixed)
            excess = Condition(sp.S.One, setting.radii[0]).gap
            on_threshold = setting.admissible.given(zero=[excess], solve_for=[self.parameter])
            chart = setting.assuming(on_threshold.given())
            side, word = (-1, "negative") if self.direction == "forward" else (1, "positive")
            if not chart.is_empty and chart.sign(a) == side:
                legend, a = Legend(chart), sp.factor_terms(a)
                shown = legend.formula(a, "the coefficient of their Theorem 4.1", "a")
                return sentences(
                    f"At R₀ = 1 the centre-manifold coefficient is {shown}, which multiplies out",
                    f"to {word} terms (Castillo-Chavez and Song).",
                    str(legend),
                )
        return None

    def goals(self, setting: Setting) -> Iterator[Goal]:
        system, floats = setting.system, in_floats(setting)
        if system.F is None or system.rest is None or self.parameter not in setting.free:
            return
        states = tuple(system.reduced()[0])
        second = jacobian(system.jacobian.reshape(len(states) ** 2, 1), states)
        slopes = floats.matrices(system.jacobian_at_point)
        curvatures = floats.matrices(second.xreplace(system.stars))
        infected = np.array([x in system.infected for x in states])
        side = 1 if self.direction == "forward" else -1

        def excess(trials: Trials) -> Array:
            left, _, right = np.linalg.svd(np.nan_to_num(slopes(trials), posinf=0, neginf=0))
            v, w = (x * np.sign(x @ infected)[:, None] for x in (left[:, :, -1], right[:, -1]))
            products = (v[:, :, None] * w[:, None, :]).reshape(len(trials), -1, 1) * w[:, None, :]
            terms = products * curvatures(trials)
            return side * terms.sum(axis=(1, 2)) / (np.abs(terms).sum(axis=(1, 2)) + TINY)

        yield Goal(excess, threshold=self.parameter)

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        with suppress(NotApplicable):
            found = bifurcation(values.model.with_values(values.fixed), self.parameter)
            own = float(values.fixed[self.parameter])
            is_same_threshold = abs(found.threshold - own) <= HALF_PRECISION * abs(own)
            note = (
                f"At the threshold {label(self.parameter)} = {number(found.threshold, 5)} the "
                f"centre-manifold coefficient is a = {number(found.a, 4)}: it is {found.direction}."
            )
            if found.direction == self.direction:
                return Outcome(True, note)
            if found.direction != "undecided" and (trial is None or is_same_threshold):
                return refuted(values, note)
        return OPEN
