"""The model's analysis and run for the report, with a parameter, start and time span chosen."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import sympy as sp

from tbmath.algebra.evaluation import at_values
from tbmath.errors import InputError, TbcoreError
from tbmath.model import Model, depends_on_time
from tbmath.population.state_space import disease_free
from tbmath.reproduction.next_generation import next_generation
from tbmath.reproduction.sensitivity import sensitivity
from tbmath.simulation.trajectory import Trajectory, simulate
from tbmath.tolerances import HALF_PRECISION, RESIDUAL

from ..overview import Analysis, analyse
from ..paper import Paper

ABOUT_A_BRANCH = ("bifurcation", "fold", "hopf", "threshold")  # quantities, the most telling first
SEED = sp.Rational(1, 1000)  # the share that is infected at a start of our own
LIFETIMES = 10  # of the slowest mode, after which a run is taken to have settled
SETTLED = 0.02  # the share of its whole range within which a compartment has come to rest


@dataclass(frozen=True)
class Study:
    """The main model of a paper, with the parameter and the end time that the user asked for."""

    paper: Paper
    asked_parameter: sp.Symbol | None
    asked_until: float | None

    @property
    def model(self) -> Model:
        return self.paper.model

    @cached_property
    def analysis(self) -> Analysis:
        """What `analyze` gives."""
        return analyse(self.model, self.parameter)

    @cached_property
    def parameter(self) -> sp.Symbol | None:
        """The parameter to vary: as asked, or as a claim does, or a rate of transmission."""
        with suppress(TbcoreError):
            return self.asked_parameter or next(self._candidates(), None)
        return None

    def _candidates(self) -> Iterator[sp.Symbol]:
        model = self.model
        claimed = [x.quantity or "" for x in self.paper.claims.values() if x.variant is None]
        for kind in ABOUT_A_BRANCH:
            yield from (x for x in model.values if f"{kind}.{x}" in claimed)
        used = next_generation(model).F.free_symbols
        indices = {x: round(y, 6) for x, y in sensitivity(model).items() if x in used and y > 0}
        yield from sorted(indices, key=lambda x: (not str(x).startswith("beta"), -indices[x]))

    @cached_property
    def started(self) -> Model:
        """The model with its own start or, if it has none, with a few cases among the healthy."""
        model = self.model
        if model.initial.keys() >= set(model.states):
            return model
        try:
            rest = disease_free(model)
            state = {x: float(model.evaluate(rest.get(x, sp.S.Zero))) for x in model.states}
            infectious = next_generation(model).transmitter
        except (TbcoreError, TypeError):
            raise InputError("it needs a value under 'initial' for each compartment") from None
        largest = max(state, key=state.__getitem__)
        cases = float(SEED * (state[largest] or 1))
        state[largest] = max(state[largest] - cases, 0)
        return model.with_values({**state, infectious: cases, **model.initial})

    @cached_property
    def run(self) -> Trajectory:
        """A run as long as asked, or as the claims look, or else until it has settled."""
        claims = [x for x in self.paper.claims.values() if x.variant is None]
        until = self.asked_until or max((float(x.at or x.until or 0) for x in claims), default=0)
        return simulate(self.started, until or self._settling_time(), 1001, allow_negative=True)

    def _settling_time(self) -> float:
        run = simulate(self.started, self._longest_time(), 2001, allow_negative=True)
        distance = np.abs(run.values - run.values[-1])
        allowed = SETTLED * distance.max(axis=0) + RESIDUAL * run.values.max()
        is_moving = (distance > allowed).any(axis=1)
        return round_up(1.2 * run.t[is_moving][-1] if is_moving[1:].any() else run.t[-1])

    def _longest_time(self) -> float:
        """Estimate when a run has settled, from the slowest rate at rest or at the start."""
        points = self.analysis["equilibria"] if self.model.infected else []
        points = [x for x in points if x["stable"]] or points
        rates = [abs(real) for point in points for real, _ in point["eigenvalues"]]
        if not any(rates) and not depends_on_time(self.model):
            slopes = at_values(self.model.jacobian.xreplace(self.started.initial), self.model)
            rates = np.abs(np.nan_to_num(np.diag(slopes), posinf=0, neginf=0)).tolist()
        fastest = max(rates, default=0)
        return LIFETIMES / min((x for x in rates if x > HALF_PRECISION * fastest), default=0.1)


def round_up(value: float) -> float:
    """Round up to 1, 1.5, 2, 3, 4, 5, 6 or 8 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(value))
    return next(x * power for x in (1, 1.5, 2, 3, 4, 5, 6, 8, 10) if x * power >= value)
