"""`lyapunov.POINT`: the printed function is least at the point, and never increases."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
import sympy as sp

from ...algebra.expressions import Symbols, terms
from ...errors import Undecided
from ...model import starred, time_symbol
from ...notation import number
from ...population.assumptions import Assumption, advice
from ...population.state_space import disease_free
from ...tolerances import TINY
from ...words import coordinates, sentences
from ..proofs.limit_system import on_limit_planes
from ..proofs.printed_function import about_point, is_lyapunov_function
from ..refuting.batch import Array, Formula, Trials, in_floats
from ..refuting.intervals import NoEnclosure, enclose, middle, sign_of
from ..refuting.points import VerifiedPoint, absences, disease_free_point, points_at
from ..refuting.search import Goal
from ..refuting.states import placer, shortest
from ..setting import Setting
from ..system import State
from .statement import OPEN, Outcome, Statement, refuted


@dataclass
class LyapunovFunction(Statement):
    is_endemic: bool
    rounding: sp.Rational = sp.S.Zero  # the share by which printed decimals may be off
    seeks_state = True

    def __post_init__(self) -> None:
        self.needs_endemic_point = self.is_endemic

    def prove(self, setting: Setting) -> str | None:
        if counted := [x for x in setting.system.counters if setting.printed.has(x, starred(x))]:
            raise Undecided(f"the function uses {counted[0]}, which only counts and never rests")
        if setting.printed.has(time_symbol(setting.model)):
            raise Undecided("the function depends on the time t, which the methods do not cover")
        may_use_planes = not (_open_totals(setting) or _is_flat(setting))
        proof = is_lyapunov_function(setting, self._absent(setting), may_use_planes)
        if proof and _is_flat(setting, setting.system.infected):
            raise Undecided(
                "the function never increases, but that proves nothing about the point: once the "
                "population has its final size, it is the same however many are infected"
            )
        return proof

    def why_open(self, setting: Setting) -> str | None:
        totals = _open_totals(setting)
        if not totals or _is_flat(setting):
            return None
        proof = is_lyapunov_function(setting, self._absent(setting))
        levels = on_limit_planes(setting).system.planes
        planes = [Assumption(sp.Eq(x, levels[x], evaluate=False), "guessed") for x in totals]
        return proof and sentences(advice(planes, "The function is proved only"), proof)

    def goals(self, setting: Setting) -> Iterator[Goal]:
        if not (self.is_endemic or setting.system.rest):
            return
        place = placer(setting, has_floors=not _is_flat(setting))
        for parts in self._should_be_negative(setting):
            yield Goal(self._excess(setting, parts), self._absent(setting), place=place)

    def _excess(self, setting: Setting, parts: list[sp.Expr]) -> Formula:
        """Score the sum of `parts` relative to their size, since all vanish near the point."""
        own, fine = in_floats(setting).formula(parts), in_floats(setting).sums([sp.Add(*parts)])

        def excess(trials: Trials) -> Array:
            values, noise = own(trials), 1e-5 * np.add(*fine(trials))[0] + TINY
            size = np.abs(values).sum(axis=0)
            return (values.sum(axis=0) - float(self.rounding) * size) / (size + noise)

        return excess

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        if trial is None or (point := self._point(values, trial)) is None:
            return OPEN
        where = f"The endemic point is {coordinates(point.state)}." if self.is_endemic else ""
        phrases = "V′ = {} > 0", "V is {} lower than at the point"
        for parts, phrase in zip(self._should_be_negative(values), phrases, strict=True):
            amount = partial(self._amount, parts, point)
            if state := shortest(values, trial, amount, has_floors=not _is_flat(values)):
                what = phrase.format(number(amount(state), 4))
                note = f"At this state, inside the invariant region, {what}."
                return refuted(values, sentences(note, where), state)
        return OPEN

    def _amount(self, parts: list[sp.Expr], point: VerifiedPoint, state: State) -> float:
        """The sum of the parts if it is surely positive, and otherwise zero."""
        box = {starred(x): size for x, size in point.box.items()}
        try:
            box |= {x: enclose(size, {}) for x, size in state.items()}
            sizes = [enclose(each, box) for each in parts]
        except NoEnclosure:
            return 0
        doubt = enclose(self.rounding, {}) * sum(map(abs, sizes))
        return middle(sum(sizes)) if sign_of(sum(sizes) - doubt) == 1 else 0

    def _absent(self, setting: Setting) -> Symbols | None:
        """Infer from the function's stars which compartments are empty at its endemic point."""
        if not self.is_endemic:
            return None
        named = [x for x, star in setting.system.stars.items() if setting.printed.has(star)]
        kinds = [absent for absent in absences(setting.system) if set(absent).isdisjoint(named)]
        is_named = not set(named).isdisjoint(setting.system.infected)
        return max(kinds, key=len) if kinds and is_named else absences(setting.system)[0]

    def _should_be_negative(self, setting: Setting) -> tuple[list[sp.Expr], list[sp.Expr]]:
        """The terms of V′, and of V* - V."""
        system, absent = setting.system, self._absent(setting)
        if absent is None:
            absent = tuple(x for x, size in (system.rest or {}).items() if size == 0)
        point = system.stars | dict.fromkeys(absent, sp.S.Zero)
        function = about_point(setting.explicit(setting.printed), system.stars, point)
        change = [function.diff(x) * rate for x, rate in system.rates.items() if function.has(x)]
        drops = [x.xreplace(point) - x for x in terms(function) if x.has(*system.states)]
        return change or [sp.S.Zero], drops or [sp.S.Zero]

    def _point(self, values: Setting, trial: Trials) -> VerifiedPoint | None:
        """Find the point that the function is about: of several endemic ones, the stable one."""
        if not self.is_endemic:
            return disease_free_point(values)
        points = [each for each in points_at(values, trial) if each.absent == self._absent(values)]
        if len(points) > 1:
            points = [each for each in points if each.stable is not False]
        return points[0] if len(points) == 1 else None


def _open_totals(setting: Setting) -> list[sp.Expr]:
    """Totals that only tend to a constant, and that the paper is not known to hold there.

    It holds one there if it says so, if its function leaves out a member, if the constant is 1 or
    a parameter N, or if its start has that size.
    """
    model, planes = setting.model, on_limit_planes(setting).system.planes
    totals = [x for x in planes if x not in setting.system.planes]
    if not (totals and setting.system.rest):
        return []
    found = []
    stated = {x.small for x in setting.bounds} & {x.large for x in setting.bounds}
    for total in (x for x in totals if all(map(setting.printed.has, x.args)) and x not in stated):
        size = total.xreplace(disease_free(model))
        named = (value for x, value in model.values.items() if str(x).startswith("N"))
        if size.xreplace(model.values) not in (1, total.xreplace(dict(model.initial)), *named):
            found.append(total)
    return found


def _is_flat(setting: Setting, along: Symbols = ()) -> bool:
    """Whether the function is constant where the totals have reached their limits.

    If compartments are named, it need be constant only along those.
    """
    rates, implied = on_limit_planes(setting).system.reduced()
    function = setting.printed.xreplace(implied)
    return all(setting.chart.sign(function.diff(x)) == 0 for x in along or rates)
