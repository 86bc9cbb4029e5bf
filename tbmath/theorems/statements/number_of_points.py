"""`count.endemic`: the number of endemic points lies in a printed range."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import sympy as sp

from ...population.assumptions import Assumption
from ...words import coordinates, listed, sentences
from ..proofs import attraction
from ..proofs.comparison import region, within
from ..proofs.counting import most_points
from ..proofs.persistence import infection_reaches_all
from ..refuting.batch import Trials, in_floats
from ..refuting.points import absences, any_endemic_point, are_all, points_at
from ..refuting.search import Goal
from ..setting import Setting
from .statement import OPEN, Outcome, Statement, refuted


@dataclass
class Count(Statement):
    least: int
    most: float

    def narrower_sense(self, setting: Setting) -> list[Assumption]:
        """A paper may not call a point endemic if one of the strains is absent there."""
        absent = {x for each in absences(setting.system) for x in each}
        firsts = (each[0] for each in setting.system.strains if each[0] in absent)
        return [Assumption(sp.Gt(x, 0, evaluate=False), "guessed") for x in firsts]

    def prove(self, setting: Setting) -> str | None:
        if self.least and not _bounds_keep_every_point(setting):
            return None
        existence = attraction.endemic_point_exists(setting) if self.least == 1 else ""
        if self.least > 1 or existence is None:
            return None
        if self.most == math.inf:
            return existence or "No count is negative."
        if (found := most_points(setting)) and found[0] <= self.most:
            return sentences(existence, found[1])
        if not self.least and (proof := attraction.disease_free_point_attracts(setting)):
            return sentences("The disease-free point attracts every solution.", proof)
        if not (self.most and infection_reaches_all(setting)):
            return None
        proof = attraction.endemic_point_attracts(setting)
        return proof and sentences("One endemic point attracts every positive solution.", proof)

    def goals(self, setting: Setting) -> Iterator[Goal]:
        floats = in_floats(setting)
        if self.least:
            yield Goal(floats.decay) if setting.system.rest else Goal()
        if self.least and setting.bounds:  # a strain that wins alone may leave no point inside
            yield from any_endemic_point(setting, floats.decay)[1:]
        if 1 <= self.most < math.inf:  # a second point brings an unstable one with it
            yield from any_endemic_point(setting, floats.growth)
        if self.most == 0 or self.least > 1:
            yield from any_endemic_point(setting)

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        points = points_at(values, trial)
        shown = next((each for each in points if each.stable), points[-1] if points else None)
        others = [f"({coordinates(each.state)})" for each in points if each is not shown]
        note = f"There is no endemic point{' within the assumed bounds' * bool(values.bounds)}."
        if shown:
            also = f" There is also an endemic point at {listed(others)}." if others else ""
            note = f"This state is {'a stable' if shown.stable else 'an'} endemic point.{also}"
        if len(points) <= self.most and not are_all(values, points):
            return OPEN
        if self.least <= len(points) <= self.most:
            return Outcome(True, f"Exact algebra gives {len(points)}.")
        complete = "There is no other." if shown and len(points) < self.least else ""
        return refuted(values, sentences(note, complete), shown.state if shown else None)


def _bounds_keep_every_point(setting: Setting) -> bool:
    """Whether the paper's bounds on the state are proved to hold at every endemic point."""
    if any(each.is_strict for each in setting.bounds) and len(absences(setting.system)) > 1:
        return False
    if not setting.bounds:
        return True
    chart = within(setting.chart, setting.system, region(setting).selections[-1])
    return all(chart.nonnegative(each.gap) for each in setting.bounds)
