"""Whether pairs of formulas are equal: in general, under what is assumed or guessed, or not."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from itertools import product
from random import Random
from typing import NamedTuple

import sympy as sp

from ...analysis.algebra import is_rational
from ...analysis.assumptions import (
    Assumption,
    Standing,
    advice,
    assumptions,
    is_zero_at_table,
    population_names,
    solved,
)
from ...analysis.flows import populations
from ...errors import Undecided
from ...model import Model, as_tabled
from ...words import listed, sentences
from .place import Place, Substitution, is_same
from .proof import BY_EVALUATION
from .samples import Sample, value_of

UNPROVED = "Equal at sample points, but that is sampling: no proof was found."
COINCIDENCE = (
    "They are equal at the table's values, but not in general; "
    "name any values that it assumes under 'with', or a relation under 'assume'."
)
ONLY_NEARBY = "They are equal near the table's values, but further off a root has the other sign."
FAR_SAMPLES = 12

Pair = tuple[sp.Expr, sp.Expr]  # printed and computed


class Identity(NamedTuple):
    agrees: bool | None
    note: str = ""
    wrong: tuple[int, ...] = ()  # which of the pairs
    assumes: tuple[str, ...] = ()
    is_conditional: bool = False  # it would agree if the file stated what is guessed


def identity(pairs: Sequence[Pair], place: Place, printed: sp.Basic) -> Identity:
    """The pairs have been read at the place. `printed` is all that the claim prints."""
    cases = [_by_cases(*pair, place.beside) for pair in pairs]
    every = [pair for each in cases for pair in each]

    def wrong_at(sample: Sample) -> tuple[int, ...]:
        return tuple(k for k, each in enumerate(cases) if any(differ(*x, sample) for x in each))

    def wrong_under(relations: list[Assumption]) -> tuple[int, ...]:
        with suppress(Undecided):
            return wrong_at(place.keeping(_substitution(relations, place)))
        return wrong

    if not (wrong := wrong_at(place.beside)):
        return _proved(every, place, [])
    model = as_tabled(place.model)
    names = sp.Tuple(*(pairs[k] for k in wrong)).free_symbols
    names |= model.rhs.free_symbols - place.fixed.keys() if place.point else set()
    written = model.written_out(printed).free_symbols
    unused = written & model.values.keys() - model.rhs.free_symbols
    plain = {x for x, value in model.values.items() if x in names and value in (0, 1)}
    known = [each for each in assumptions(model) if each.is_equation]
    # The analysis has the start in numbers, where the paper has names such as N and S0.
    sizes = {x for x in {*unused, *population_names(model)} if model.values.get(x) in _sizes(model)}
    known += _held(sizes, place, "needed")
    firm = [each for each in known if each.standing != "guessed"]
    # To leave out a name whose value is 0 is to take that for granted. To print it is not.
    guessed = [*known, *_held((plain - written | unused) - sizes, place)]
    for relations in (firm, known, guessed):
        if needed := _fewest(relations, wrong_under):
            return _proved(every, place, needed)
    if at_table := wrong_at(place.table):
        state = {x: place.table[x] for x in model.states if x in place.table}
        gaps = ((pairs[k][0] - pairs[k][1]).xreplace(state) for k in at_table)
        if all(gap.has(*unused) and is_zero_at_table(gap, place.model) for gap in gaps):
            return Identity(None, COINCIDENCE)  # the table may give a rounded abbreviation
        under_all = wrong_under(guessed)
        return Identity(False, wrong=tuple(k for k in at_table if k in under_all) or under_all)
    if hiding := _fewest(_held(plain, place), wrong_under):
        return Identity(False, f"The table hides the difference, since {_listed(hiding)}.", wrong)
    return Identity(None, COINCIDENCE)


def differ(left: sp.Expr, right: sp.Expr, sample: Sample) -> bool:
    """Whether they have different values at the sample."""
    return is_same(value_of(left, sample), value_of(right, sample)) is False


def _held(names: set[sp.Symbol], place: Place, standing: Standing = "guessed") -> list[Assumption]:
    """That these parameters keep the table's values."""
    values = place.model.values.items()
    return [Assumption(sp.Eq(x, y, evaluate=False), standing) for x, y in values if x in names]


def _sizes(model: Model) -> set[sp.Expr]:
    """The numbers of people that the file gives, and their totals."""
    start, groups = model.initial, (*populations(model), model.states)
    totals = {sum(start.get(x, 0) for x in each) for each in groups}
    return {*totals, *start.values(), *model.disease_free.values()} - {0}


def _substitution(relations: list[Assumption], place: Place) -> Substitution:
    gaps = (each.gap.xreplace(place.fixed) for each in relations)
    return solved(gaps, [x for x in place.model.parameters if x not in place.fixed])


def _fewest(
    relations: list[Assumption], wrong_under: Callable[[list[Assumption]], tuple[int, ...]]
) -> list[Assumption]:
    """Those that the formulas cannot do without, the last going first; none if all are too few."""
    if not relations or wrong_under(relations):
        return []
    for spare in reversed(relations):
        others = [each for each in relations if each is not spare]
        relations = relations if wrong_under(others) else others
    return relations


def _proved(pairs: list[Pair], place: Place, relations: list[Assumption]) -> Identity:
    """The pairs are equal at the sample that keeps the relations."""
    substitution = _substitution(relations, place)
    unlike = [(left, right) for left, right in pairs if left != right]
    firm = [each for each in relations if each.standing != "guessed"]
    note = f"It assumes {_listed(firm)}." if firm else ""
    if not all(place.proves(left - right, substitution) for left, right in unlike):
        return Identity(
            None, sentences(f"It assumes {_listed(relations)}." * bool(relations), UNPROVED)
        )
    # In a list, two roots may change places and still be right.
    if len(pairs) == 1 and unlike and _differ_far_off(*unlike[0], place, substitution):
        return Identity(None, ONLY_NEARBY)
    if guesses := [each for each in relations if each not in firm]:
        return Identity(None, sentences(note, advice(guesses)), is_conditional=True)
    note = sentences(note, BY_EVALUATION if unlike else "")
    return Identity(True, note, assumes=tuple(each.text for each in firm))


def _differ_far_off(left: sp.Expr, right: sp.Expr, place: Place, relations: Substitution) -> bool:
    """As √((a - b)²) and a - b do, at values that meet all that is assumed or guessed."""
    if place.point or is_rational([left, right]):
        return False
    limits = [x.gap for x in assumptions(as_tabled(place.model)) if not x.is_equation]
    random, near = Random(0), place.keeping(relations)
    for _ in range(FAR_SAMPLES):
        sample = near
        for x in (x for x in place.model.parameters if x not in place.fixed):
            moved = sample | {x: near[x] * sp.Rational(10 ** random.uniform(-3, 3))}
            moved |= {y: value_of(formula, moved) for y, formula in relations.items()}
            if not any(
                value_of(each, moved).is_negative for each in limits if each.has(x, *relations)
            ):
                sample = moved
        is_real = all(value_of(each, sample).is_real for each in (left, right))
        if is_real and differ(left, right, sample):
            return True
    return False


def _listed(relations: list[Assumption]) -> str:
    return listed(each.text for each in relations)


def _by_cases(left: sp.Expr, right: sp.Expr, sample: Sample) -> list[Pair]:
    """With max or min, the cases that hold at the sample, and then the others in order of size."""
    sides = [_cases(each, sample) for each in (left, right)]
    if len(sides[0]) == len(sides[1]):
        return list(zip(*sides, strict=True))
    if all(each.is_number for side in sides for each in side[1:]):  # as in max(0, ...)
        return [(sides[0][0], sides[1][0])]
    return [(each, sides[1][0]) for each in sides[0]] + [(sides[0][0], x) for x in sides[1][1:]]


def _cases(formula: sp.Expr, sample: Sample) -> list[sp.Expr]:
    switches = list(formula.atoms(sp.Max, sp.Min))
    if not switches:
        return [formula]
    choices = product(*(each.args for each in switches))
    picks = (formula.xreplace(dict(zip(switches, each, strict=True))) for each in choices)
    value = value_of(formula, sample)
    found = {case for each in picks for case in _cases(each, sample)}
    return sorted(found, key=lambda case: abs(value_of(case, sample) - value))
