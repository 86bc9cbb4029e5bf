"""`positive` and `bound.X`: no solution goes negative, or stays above a printed level."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import sympy as sp

from ...model import time_symbol
from ...notation import number
from ...words import listed, rate_of, text
from ..proofs.bounds import eventually_below, face_by_face, face_holds, never_comes_down, on_face
from ..refuting.batch import Trials, in_floats, relative
from ..refuting.intervals import enclose, middle, sign_at
from ..refuting.points import absences, any_endemic_point, disease_free_point, points_at
from ..refuting.search import Goal
from ..refuting.states import placer, shortest
from ..setting import Setting
from ..system import State
from .statement import OPEN, Outcome, Statement, refuted


class Positive(Statement):
    seeks_state = is_about_every_start = covers_counters = True

    def prove(self, setting: Setting) -> str | None:
        return face_by_face(setting)

    def goals(self, setting: Setting) -> Iterator[Goal]:
        every = (*setting.system.rates, *setting.system.counters)
        return (_leaving(setting, x) for x in every if face_holds(setting, x) is None)

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        if trial is None:
            return OPEN
        system = values.system
        empty = [x for x, size in zip(system.states, trial.state[:, 0], strict=True) if size == 0]
        for x in empty or system.counters:
            idle = dict.fromkeys([time_symbol(values.model), *system.counters], sp.S.Zero)
            rate = on_face(values, x).xreplace(idle)
            if state := shortest(values, trial, partial(_is_negative, rate), has_floors=False):
                slope = f"{rate_of(x)} = {number(float(rate.xreplace(state)), 4)}"
                note = f"At this state {text(x)} = 0 and {slope}, so it turns negative."
                return refuted(values, note, state)
        return OPEN


def _leaving(setting: Setting, x: sp.Symbol) -> Goal:
    """Seek a state on the face x = 0 at which x loses more than it gains."""
    idle = dict.fromkeys(setting.system.counters, sp.S.Zero)
    sums = in_floats(setting).sums([on_face(setting, x).xreplace(idle)])
    place = placer(setting, x, has_floors=False)
    return Goal(lambda trials: -relative(*sums(trials))[0], place=place)


def _is_negative(rate: sp.Expr, state: State) -> bool:
    return sign_at(rate, {x: enclose(size, {}) for x, size in state.items()}) == -1


@dataclass
class Bound(Statement):
    """limsup of a quantity is at most the printed level, plus what its rounding allows."""

    name: sp.Expr  # a compartment, a definition, or a sum of them
    slack: sp.Expr = sp.S.Zero  # in the quantity's own units
    share: sp.Expr = sp.S.Zero
    is_about_every_start = covers_counters = True

    def _level(self, setting: Setting) -> sp.Expr:
        return setting.explicit(setting.printed) * (1 + self.share) + self.slack

    def prove(self, setting: Setting) -> str | None:
        quantity, level = self.name.xreplace(setting.system.meanings), self._level(setting)
        if not level.free_symbols <= set(setting.free):
            return None
        levels = dict.fromkeys([setting.explicit(setting.printed), level])  # the exact one first
        return next(filter(None, (eventually_below(setting, quantity, x) for x in levels)), None)

    def goals(self, setting: Setting) -> Iterator[Goal]:
        system = setting.system
        quantity = self.name.xreplace(system.meanings)
        at_point = quantity.xreplace(system.stars | dict.fromkeys(system.counters, sp.S.Zero))
        sides = in_floats(setting).formula([at_point, self._level(setting)])
        kinds = [None, *absences(system)] if system.rest else absences(system)
        if system.infected:
            yield from (Goal(lambda trials: relative(*sides(trials)), absent) for absent in kinds)
        if system.infected and quantity.has(*system.counters):
            yield from any_endemic_point(setting)
        yield Goal()

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        quantity, level = self.name.xreplace(values.system.meanings), self._level(values)
        if not level.is_number:
            return OPEN
        counters, infected = values.system.counters, values.system.infected
        points = [disease_free_point(values), *points_at(values, trial)] if infected else []
        growth = sp.Add(*(quantity.diff(x) * rate for x, rate in counters.items()))
        for point in filter(None, points):
            if sign_at(growth, point.box) == 1:
                note = (
                    f"From this state {text(self.name)} grows by "
                    f"{number(middle(enclose(growth, point.box)), 4)} in each unit of time, for "
                    f"ever, since nobody leaves {listed(filter(quantity.has, counters))}."
                )
                return refuted(values, note, point.state)
            if sign_at(quantity - level, point.box) == 1:
                size = number(middle(enclose(quantity, point.box)), 5)
                note = (
                    f"This state is an equilibrium, where {text(self.name)} stays at {size}; "
                    f"the bound is {number(float(values.explicit(values.printed)), 5)}."
                )
                return refuted(values, note, point.state)
        if found := never_comes_down(values, quantity, level):
            return refuted(values, *found)
        return OPEN
