"""Compare what is printed with each computed answer, and pick the answer that fits best."""

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import sympy as sp

from tbmath.errors import Undecided
from tbmath.identities.identity import Identity, identity
from tbmath.identities.place import Place
from tbmath.identities.samples import differ, value_of
from tbmath.model import Number
from tbmath.notation import number
from tbmath.tolerances import LINEAR_SOLVE, RESIDUAL, ROUNDING
from tbmath.words import sentences

from ..paper import Claim, Entry
from . import agreement
from .question import NO_CLOSED_FORM, Answer, Question

RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
NOT_PROOF = (
    "No closed form was found; agreement at the table's values would be sampling, not proof."
)
NOT_ZERO = "It is small, but not zero. If the 0 is rounded, add `within`."
PARTLY_IN_NUMBERS = "It is partly in numbers, so it is compared at the table's values."


@dataclass(frozen=True, eq=False)
class Match:
    """How one answer compares with the claim. Of those that disagree, the nearest is shown."""

    question: Question
    answer: Answer = Answer()  # without a value, if the model has no such thing
    agrees: bool | None = None
    note: str = ""
    distance: float = 0.0
    wrong: tuple[int, ...] = ()  # the entries that differ, row by row
    is_conditional: bool = False  # it would agree if the file stated what is guessed
    assumes: tuple[str, ...] = ()  # the guesses that it rests on, besides those of the answer

    def noted(self, *notes: str, **changes: Any) -> "Match":
        return replace(self, note=sentences(self.note, *notes), **changes)

    def assuming(self, *guesses: str) -> "Match":
        return replace(self, assumes=(*self.assumes, *guesses))

    @property
    def fits(self) -> bool:
        """Whether this is what the paper means, whatever else it has to assume."""
        return bool(self.agrees) or (self.is_conditional and not self.answer.is_far_fetched)

    @property
    def may_hold(self) -> bool:
        """Whether it was compared with a value, and not refuted."""
        return self.agrees is not False and self.answer.value is not None

    @property
    def place(self) -> Place:
        """Where the printed and the computed formula are read."""
        return self.answer.place or self.question.disease_free

    @property
    def printed_value(self) -> sp.Expr:
        """The printed number, or the value of the printed formula at the table."""
        claim = self.question.claim
        return claim.number.value if claim.number else self.place.number(claim.formula)


def best_match(question: Question, answers: Iterable[Answer]) -> Match:
    """Return the first answer that agrees, or else one that may, or else the nearest."""
    claim, found = question.claim, []
    for answer in answers:
        match = Match(question, answer)
        if isinstance(answer.value, str):
            match = replace(match, agrees=agreement.words_agree(claim.printed, answer.value))
        elif claim.entries:
            match = _array(match)
        elif isinstance(answer.value, sp.Expr):
            match = _formulas(match, {0: (claim.as_printed, claim.formula, answer.value)}, [])
        else:
            match = _number(match)
        if match.agrees and not answer.is_far_fetched:
            return match
        found.append(replace(match, agrees=None) if match.agrees or answer.is_unsure else match)
    if not found:
        raise Undecided(NO_CLOSED_FORM if question.guessed else "it could not be computed")
    return min(found, key=lambda x: (x.agrees is False, x.answer.is_far_fetched, x.distance))


def last_decimal(claim: Claim) -> sp.Rational | None:
    """Return the place value of the finest decimal in a printed matrix or list, if any."""
    numbers = [part for each in claim.entries for part in (each.number, each.imaginary) if part]
    return min((each.step for each in numbers if each.step and each.step < 1), default=None)


def entry_agrees(claim: Claim, entry: Entry, value: sp.Expr, error: float) -> bool:
    """Compare one real or complex entry. A bare 0 is as exact as the others' decimals."""
    zero, within = Number("0", sp.S.Zero, last_decimal(claim)), claim.tolerance(entry.value)
    parts = (x if x and not _is_bare_zero(x) else zero for x in (entry.number, entry.imaginary))
    pairs = zip(parts, value.as_real_imag(), strict=True)
    return all(agreement.digits_agree(said, ours, within, error) for said, ours in pairs)


def _number(match: Match) -> Match:
    """Compare a computed number with a printed number, inequality or formula."""
    claim, answer = match.question.claim, match.answer
    printed, value = match.printed_value, sp.sympify(answer.value)
    if not (printed.is_real and value.is_real):
        note = "At the table's values it is no real number."
        return match.noted(note, agrees=False if printed.is_finite else None, distance=math.inf)
    gap = float(abs(value - printed))
    note = "" if claim.number else f"At the table's values the formula gives {number(printed)}."
    if claim.relation:
        is_tie = gap <= max(answer.error, 10 * ROUNDING * abs(printed))
        if is_tie and (gap or answer.error):
            return match.noted(note, "The two are too close to call.")
        agrees = RELATIONS[claim.relation](value, printed)
    elif claim.number:
        agrees = agreement.digits_agree(claim.number, value, claim.within, answer.error)
        is_visible = gap > max(answer.error, answer.negligible)
        if agrees and is_visible and _is_bare_zero(claim.number) and claim.within is None:
            return match.noted(NOT_ZERO, distance=gap)
    elif claim.within is not None:
        agrees = gap - answer.error <= (claim.tolerance(printed) or 0)
    elif gap > _slack(claim.as_printed, match.place) + max(answer.error, RESIDUAL * abs(value)):
        agrees, note = False, ""
    elif _is_partly_in_numbers(claim.as_printed):
        return match.noted(PARTLY_IN_NUMBERS, agrees=True)
    else:
        return match.noted(NOT_PROOF)
    return match.noted(note, agrees=bool(agrees), distance=gap)


def _array(match: Match) -> Match:
    """Compare a matrix or list: its numbers by their digits, and its formulas as identities."""
    claim, answer, place = match.question.claim, match.answer, match.place
    trees, computed = claim.as_printed, answer.value
    assert trees is not None
    if trees.shape != computed.shape:
        note = agreement.differing_entries(trees, computed, [])
        return match.noted(note, agrees=False, distance=math.inf)
    wrong, formulas = [], {}
    for k, entry in enumerate(claim.entries):
        is_exact = entry.value.is_Integer and not (claim.is_numeric or computed[k].has(sp.Float))
        if entry.number and not is_exact:
            value = place.number(computed[k])
            noise = 10 * LINEAR_SOLVE * float(abs(value)) if value.is_finite else 0.0
            wrong += [] if entry_agrees(claim, entry, value, max(answer.error, noise)) else [k]
        elif claim.within is not None:
            said, value = place.number(entry.value), place.number(computed[k])
            wrong += [] if abs(said - value) - answer.error <= claim.tolerance(said) else [k]
        else:
            formulas[k] = trees[k], entry.value, computed[k]
    return _formulas(match, formulas, wrong)


def _formulas(match: Match, formulas: dict[int, tuple], wrong: list[int]) -> Match:
    """Test each (unevaluated, printed, computed) entry. `wrong` lists numbers that failed."""
    claim, answer, place = match.question.claim, match.answer, match.place
    pairs, notes = {}, [agreement.tolerance_note(claim)]
    for k, (tree, *sides) in formulas.items():
        left, right = map(place.read, sides)
        is_rounded = _is_partly_in_numbers(tree) and place.knows(right)
        if is_rounded and differ(left, right, place.perturbed):
            gap = abs(value_of(left - right, place.table))
            if gap.is_finite and gap <= _slack(tree, place) + ROUNDING * abs(place.number(left)):
                notes.append(PARTLY_IN_NUMBERS)
                continue
        pairs[k] = left, right
    every = [*pairs.values(), *((place.read(each), sp.S.Zero) for each in answer.conditions)]
    same = identity(every, place, claim.formula) if every else Identity(True)
    wrong = sorted([*wrong, *(key for k, key in enumerate(pairs) if k in same.wrong)])
    if wrong and same.agrees is not False:
        same = Identity(False)
    if not claim.entries:
        gap = abs(value_of(sp.Add(*(x - y for x, y in every)), place.table))
        distance = float(gap) if gap.is_finite else math.inf
    elif same.agrees is False and not wrong:  # the answer was the printed one, on a condition
        match = replace(match, answer=replace(answer, value=None), agrees=False, distance=math.inf)
        return match.noted("It does not vanish where it should.")
    else:
        notes.insert(0, agreement.differing_entries(claim.formula, answer.value, wrong))
        distance = len(wrong) or math.inf
    answer = replace(answer, assumes=answer.assumes + same.assumes)
    match = replace(match, answer=answer, agrees=same.agrees, is_conditional=same.is_conditional)
    return match.noted(*dict.fromkeys([*notes, same.note]), distance=distance, wrong=tuple(wrong))


def _is_bare_zero(printed: Number) -> bool:
    """Whether it is a plain 0, which does not show how far it was rounded."""
    return printed.value == 0 and printed.step in (None, 1)


def _is_partly_in_numbers(tree: sp.Expr) -> bool:
    """Whether some of the table's values have been put into a formula, as in 4545.5 β."""
    return any(each.is_Float or abs(each) >= 10 for each in tree.atoms(sp.Number))


def _slack(tree: sp.Expr, place: Place) -> sp.Expr:
    """Return how far the rounding of a formula's own decimals can move its value."""
    moved = (tree.xreplace({x: x + unit}) for x, unit in agreement.rounded_decimals(tree).items())
    return sum(abs(place.number(each) - place.number(tree)) for each in moved)
