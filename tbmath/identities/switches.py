"""Formulas with a max or a min, which are compared case by case."""

from collections.abc import Collection
from itertools import product

import sympy as sp

from ..algebra.expressions import is_rational
from ..algebra.signs import sign
from ..model import as_tabled
from ..population.assumptions import Assumption
from ..population.inference import assumptions
from .place import Place
from .proof import is_proved_zero
from .samples import Sample, differ, value_of

Pair = tuple[sp.Expr, sp.Expr]  # printed and computed


def by_cases(left: sp.Expr, right: sp.Expr, place: Place) -> list[Pair]:
    """The cases that hold at the sample, and then the others in order of size.

    A switch of the equations themselves stays whole, since it moves the equilibria too.
    """
    sample, whole = place.perturbed, _own(place)
    printed, ours = (_cases(each, sample, whole) for each in (left, right))
    if len(printed) == len(ours):
        return list(zip(printed, ours, strict=True))
    if all(each.is_number for each in printed[1:] + ours[1:]):  # as in max(0, ...)
        return [(printed[0], ours[0])]
    # The larger root of a quadratic is the larger of its two branches.
    may_be_root = not (printed[1:] or is_rational(printed) or differ(left, right, sample))
    if may_be_root and all(is_proved_zero(left - each, sample) for each in ours):
        return [(right, right)]
    return [(each, ours[0]) for each in printed] + [(printed[0], each) for each in ours[1:]]


def sides_taken(place: Place) -> tuple[dict[sp.Expr, sp.Expr], list[Assumption]]:
    """The case of each switch of the equations here, and what that asks of the parameters."""
    model, sample = as_tabled(place.model), place.perturbed
    taken = {x: _cases(x, sample, ())[0] for x in _own(place)}
    firm = [x for x in assumptions(model) if x.standing != "guessed" and not x.is_equation]
    needed = []
    for switch, case in ((x, y) for x, y in taken.items() if not x.has(*model.states)):
        for other in (each for each in switch.args if each != case):
            small, large = (case, other) if isinstance(switch, sp.Min) else (other, case)
            known = (x for x in firm if sign(sp.cancel((large - small) / x.gap)) == 1)
            needed.append(next(known, Assumption(sp.Le(small, large, evaluate=False), "guessed")))
    return taken, needed


def _own(place: Place) -> list[sp.Expr]:
    switches = (each.xreplace(place.fixed) for each in place.model.rhs.atoms(sp.Max, sp.Min))
    return sorted((x for x in switches if isinstance(x, sp.Max | sp.Min)), key=sp.default_sort_key)


def _cases(formula: sp.Expr, sample: Sample, whole: Collection[sp.Expr]) -> list[sp.Expr]:
    switches = [each for each in formula.atoms(sp.Max, sp.Min) if each not in whole]
    if not switches:
        return [formula]
    choices = product(*(each.args for each in switches))
    picks = (formula.xreplace(dict(zip(switches, each, strict=True))) for each in choices)
    value = value_of(formula, sample)
    found = {case for each in picks for case in _cases(each, sample, whole)}
    return sorted(found, key=lambda case: abs(value_of(case, sample) - value))
