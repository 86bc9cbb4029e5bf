"""Whether pairs of formulas are equal: in general, under what is assumed or guessed, or not."""

from collections.abc import Collection, Sequence
from contextlib import suppress
from itertools import product
from random import Random
from typing import NamedTuple

import sympy as sp

from ..algebra.expressions import is_rational
from ..algebra.signs import sign
from ..errors import Undecided
from ..model import Model, as_tabled
from ..population.assumptions import Assumption, Standing, advice, fewest, is_zero_at_table, solved
from ..population.flows import populations
from ..population.inference import assumptions, population_names
from ..words import listed, sentences
from .place import Place, Substitution
from .proof import BY_EVALUATION, is_proved_zero
from .samples import DIGITS, Sample, differ, value_of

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
    """Decide whether each pair of formulas, already read at the place, is equal.

    `printed` is all that the claim prints.
    """
    cases = [_by_cases(*pair, place) for pair in pairs]
    every = [pair for each in cases for pair in each]

    def wrong_at(sample: Sample) -> tuple[int, ...]:
        return tuple(k for k, each in enumerate(cases) if any(differ(*x, sample) for x in each))

    def wrong_under(relations: list[Assumption]) -> tuple[int, ...]:
        with suppress(Undecided):
            return wrong_at(place.keeping(_substitution(relations, place)))
        return wrong

    def are_enough(relations: list[Assumption]) -> bool:
        return bool(relations) and not wrong_under(relations)

    if not (wrong := wrong_at(place.perturbed)):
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
        if are_enough(relations):
            return _proved(every, place, fewest(relations, are_enough))
    if at_table := wrong_at(place.table):
        state = {x: place.table[x] for x in model.states if x in place.table}
        gaps = ((pairs[k][0] - pairs[k][1]).xreplace(state) for k in at_table)
        if all(gap.has(*unused) and is_zero_at_table(gap, place.model) for gap in gaps):
            return Identity(None, COINCIDENCE)  # the table may give a rounded abbreviation
        under_all = wrong_under(guessed)
        return Identity(False, wrong=tuple(k for k in at_table if k in under_all) or under_all)
    if are_enough(held := _held(plain, place)):
        hiding = fewest(held, are_enough)
        return Identity(False, _naming("The table hides the difference, since", hiding), wrong)
    return Identity(None, COINCIDENCE)


def _held(names: set[sp.Symbol], place: Place, standing: Standing = "guessed") -> list[Assumption]:
    """State as assumptions that these parameters keep the table's values."""
    values = place.model.values.items()
    return [Assumption(sp.Eq(x, y, evaluate=False), standing) for x, y in values if x in names]


def _sizes(model: Model) -> set[sp.Expr]:
    """The numbers of people that the file gives, and their totals."""
    start, groups = model.initial, (*populations(model), model.states)
    totals = {sum(start.get(x, 0) for x in each) for each in groups}
    return {*totals, *start.values(), *model.disease_free.values()} - {0}


def _substitution(relations: list[Assumption], place: Place) -> Substitution:
    gaps = (each.gap.xreplace(place.fixed) for each in relations if each.is_equation)
    return solved(gaps, [x for x in place.model.parameters if x not in place.fixed])


def _proved(pairs: list[Pair], place: Place, relations: list[Assumption]) -> Identity:
    """Prove equal the pairs that agree at a sample that keeps the relations."""
    substitution = _substitution(relations, place)
    unlike = [(left, right) for left, right in pairs if left != right]

    def is_proved(cases: Substitution) -> bool:
        return all(place.proves(left - right, substitution, cases) for left, right in unlike)

    if not is_proved({}):
        cases, limits = _sides_taken(place)
        if not (cases and is_proved(cases)):
            return Identity(None, sentences(_naming("It assumes", relations), UNPROVED))
        relations = [*relations, *limits]
    # In a list, two roots may change places and still be right.
    if len(pairs) == 1 and unlike and _differ_far_off(*unlike[0], place, relations):
        return Identity(None, ONLY_NEARBY)
    firm = [each for each in relations if each.standing != "guessed"]
    note = _naming("It assumes", firm)
    if guesses := [each for each in relations if each not in firm]:
        return Identity(None, sentences(note, advice(guesses)), is_conditional=True)
    note = sentences(note, BY_EVALUATION if unlike else "")
    return Identity(True, note, assumes=tuple(each.text for each in firm))


def _differ_far_off(left: sp.Expr, right: sp.Expr, place: Place, used: list[Assumption]) -> bool:
    """Whether they differ at other admissible values, as √((a - b)²) and a - b do."""
    if place.point or is_rational([left, right]):
        return False
    limits = [x.gap for x in (*assumptions(as_tabled(place.model)), *used) if not x.is_equation]
    relations = _substitution(used, place)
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


def _naming(start: str, relations: list[Assumption]) -> str:
    return f"{start} {listed(each.text for each in relations)}." if relations else ""


def formulas_agree(printed: sp.Expr | sp.Matrix, computed: sp.Expr | sp.Matrix) -> bool | None:
    """Whether two formulas or matrices are equal for positive symbols; None if it is unproved."""
    if getattr(printed, "shape", None) != getattr(computed, "shape", None):
        return False
    pairs = zip(printed, computed, strict=True) if printed.is_Matrix else [(printed, computed)]
    answers = [_are_equal(*map(sp.sympify, pair)) for pair in pairs]
    return False if False in answers else None if None in answers else True


def _are_equal(left: sp.Expr, right: sp.Expr) -> bool | None:
    """Return False if they differ at a sample, True if proved equal, and else None."""
    symbols = sorted(left.free_symbols | right.free_symbols, key=str)
    for shift in (1, 7):
        sample = {
            x: sp.N((sp.prime(k + shift) % 11 + 1) / sp.sqrt(sp.prime(35 + k)), DIGITS)
            for k, x in enumerate(symbols)
        }
        if differ(left, right, sample):
            return False
    return is_proved_zero(left - right, sample) or None


def _by_cases(left: sp.Expr, right: sp.Expr, place: Place) -> list[Pair]:
    """Pair the cases of each max and min: first those that hold at the sample, then by nearness.

    A max or min of the equations themselves stays whole, since it moves the equilibria too.
    """
    sample, whole = place.perturbed, _switches(place)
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


def _sides_taken(place: Place) -> tuple[dict[sp.Expr, sp.Expr], list[Assumption]]:
    """Find the side that each max or min of the equations takes here, and what that assumes."""
    model, sample = as_tabled(place.model), place.perturbed
    taken = {x: _cases(x, sample, ())[0] for x in _switches(place)}
    firm = [x for x in assumptions(model) if x.standing != "guessed" and not x.is_equation]
    needed = []
    for switch, case in ((x, y) for x, y in taken.items() if not x.has(*model.states)):
        for other in (each for each in switch.args if each != case):
            small, large = (case, other) if isinstance(switch, sp.Min) else (other, case)
            known = (x for x in firm if sign(sp.cancel((large - small) / x.gap)) == 1)
            needed.append(next(known, Assumption(sp.Le(small, large, evaluate=False), "guessed")))
    return taken, needed


def _switches(place: Place) -> list[sp.Expr]:
    """List each max and min of the equations that the claim's own values leave open."""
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
