"""Compare what is printed with each computed answer, and pick the answer that fits best."""

import math
import operator
from collections.abc import Iterable
from dataclasses import dataclass, replace

import sympy as sp

from tbmath.errors import Undecided
from tbmath.identities.identity import Identity, identity
from tbmath.identities.place import Place
from tbmath.identities.samples import differ, value_of
from tbmath.model import Number
from tbmath.notation import number
from tbmath.tolerances import LINEAR_SOLVE, RESIDUAL, ROUNDING

from ..paper import Claim, Entry
from .agreement import differing_entries, digits_agree, tolerance_note, words_agree
from .question import Answer, Question

RELATIONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
ROUNDED_CONSTANT = 3  # significant digits, from which on a decimal in a formula may be rounded
NOT_PROOF = (
    "No closed form was found; agreement at the table's values would be sampling, not proof."
)
NOT_ZERO = "It is small, but not zero. If the 0 is rounded, add `within`."
PARTLY_IN_NUMBERS = "It is partly in numbers, so it is compared at the table's values."


@dataclass(frozen=True, eq=False)
class Match:
    """How one answer compares with the claim. Of those that disagree, the nearest is shown."""

    answer: Answer
    agrees: bool | None
    note: str = ""
    distance: float = 0.0
    wrong: tuple[int, ...] = ()  # the entries that differ, row by row
    is_conditional: bool = False  # it would agree if the file stated what is guessed
    assumes: tuple[str, ...] = ()  # the guesses that it rests on, besides those of the answer

    def noted(self, *sentences: str) -> "Match":
        return replace(self, note=" ".join(filter(None, [self.note, *sentences])))

    def assuming(self, *guesses: str) -> "Match":
        return replace(self, assumes=(*self.assumes, *guesses))

    @property
    def fits(self) -> bool:
        """Whether this is what the paper means, whatever else it has to assume."""
        return bool(self.agrees) or (self.is_conditional and not self.answer.is_far_fetched)


def best_match(question: Question, answers: Iterable[Answer]) -> Match:
    """Return the first answer that agrees, or else one that may, or else the nearest."""
    found = []
    for answer in answers:
        if (match := _match(question, answer)).agrees and not answer.is_far_fetched:
            return match
        if match.agrees or answer.is_unsure:
            match = replace(match, agrees=None)
        found.append(match)
    if not found:
        raise Undecided("it could not be computed")
    return min(found, key=lambda x: (x.agrees is False, x.answer.is_far_fetched, x.distance))


def printed_value(question: Question, answer: Answer) -> sp.Expr:
    """Return the printed number, or the value of the printed formula at the table."""
    claim = question.claim
    if claim.number:
        return claim.number.value
    return (answer.place or question.disease_free).number(claim.formula)


def is_bare_zero(printed: Number) -> bool:
    """Whether it is a plain 0, which does not show how far it was rounded."""
    return printed.value == 0 and printed.step in (None, 1)


def last_decimal(claim: Claim) -> sp.Rational | None:
    """Return the place value of the finest decimal in a printed matrix or list, if any."""
    numbers = [part for each in claim.entries for part in (each.number, each.imaginary) if part]
    return min((each.step for each in numbers if each.step and each.step < 1), default=None)


def entry_agrees(claim: Claim, entry: Entry, value: sp.Expr | float, error: float) -> bool:
    """Compare one real or complex entry. A bare 0 is as exact as the others' decimals."""
    zero = Number("0", sp.S.Zero, last_decimal(claim))
    parts = [
        zero if part is None or is_bare_zero(part) else part
        for part in (entry.number, entry.imaginary)
    ]
    within = claim.tolerance(abs(entry.value))
    return all(
        digits_agree(part, computed, within, error)
        for part, computed in zip(parts, sp.sympify(value).as_real_imag(), strict=True)
    )


def _match(question: Question, answer: Answer) -> Match:
    claim = question.claim
    if isinstance(answer.value, str):
        return Match(answer, words_agree(claim.printed, answer.value))
    if claim.entries:
        return _array(question, answer)
    if isinstance(answer.value, sp.Expr):
        return _formulas(question, answer, {0: (claim.formula, claim.as_printed, answer.value)})
    return _number(question, answer)


def _number(question: Question, answer: Answer) -> Match:
    """Compare a computed number with a printed number, inequality or formula."""
    claim, value = question.claim, sp.sympify(answer.value)
    printed = printed_value(question, answer)
    if not (printed.is_real and value.is_real):
        note = "At the table's values it is no real number."
        return Match(answer, False if printed.is_finite else None, note, math.inf)
    gap = float(abs(value - printed))
    note = "" if claim.number else f"At the table's values the formula gives {number(printed)}."
    if claim.relation:
        is_tie = gap <= max(answer.error, 10 * ROUNDING * abs(printed))
        if is_tie and (gap or answer.error):
            return Match(answer, None, f"{note} The two are too close to call.".strip())
        return Match(answer, bool(RELATIONS[claim.relation](value, printed)), note, gap)
    if claim.number:
        agrees = digits_agree(claim.number, value, claim.within, answer.error)
        is_visible = gap > max(answer.error, answer.negligible)
        if agrees and is_visible and is_bare_zero(claim.number) and claim.within is None:
            return Match(answer, None, NOT_ZERO, gap)
        return Match(answer, agrees, "", gap)
    if claim.within is not None:
        return Match(answer, bool(gap - answer.error <= (claim.tolerance(printed) or 0)), note, gap)
    place = answer.place or question.disease_free
    if gap > _slack(claim.as_printed, place) + max(answer.error, RESIDUAL * abs(value)):
        return Match(answer, False, "", gap)
    if _is_partly_in_numbers(claim.as_printed):
        return Match(answer, True, PARTLY_IN_NUMBERS)
    return Match(answer, None, NOT_PROOF)


def _array(question: Question, answer: Answer) -> Match:
    """Compare a matrix or list: its numbers by their digits, and its formulas as identities."""
    claim, computed = question.claim, answer.value
    printed, trees, place = claim.formula, claim.as_printed, answer.place or question.disease_free
    assert printed is not None and trees is not None
    if printed.shape != computed.shape:
        return Match(answer, False, differing_entries(printed, computed, []), math.inf)
    wrong, formulas = [], {}
    for k, entry in enumerate(claim.entries):
        is_exact = entry.value.is_Integer and not (claim.is_numeric or computed[k].has(sp.Float))
        if entry.number and not is_exact:
            value = place.number(computed[k])
            error = (
                max(answer.error, 10 * LINEAR_SOLVE * float(abs(value))) if value.is_finite else 0.0
            )
            wrong += [] if entry_agrees(claim, entry, value, error) else [k]
        elif claim.within is not None:
            said, value = place.number(entry.value), place.number(computed[k])
            wrong += [] if abs(said - value) - answer.error <= (claim.tolerance(said) or 0) else [k]
        else:
            formulas[k] = entry.value, trees[k], computed[k]
    return _formulas(question, answer, formulas, wrong)


def _formulas(
    question: Question, answer: Answer, formulas: dict[int, tuple], wrong: Iterable[int] = ()
) -> Match:
    """Test each (printed, unevaluated, computed) entry. `wrong` lists numbers that failed."""
    claim, place = question.claim, answer.place or question.disease_free
    pairs, notes = {}, [tolerance_note(claim)]
    for k, (printed, tree, computed) in formulas.items():
        left, right = place.read(printed), place.read(computed)
        if (
            _is_partly_in_numbers(tree)
            and place.knows(right)
            and differ(left, right, place.perturbed)
        ):
            gap = abs(value_of(left - right, place.table))
            if gap.is_finite and gap <= _slack(tree, place) + ROUNDING * abs(place.number(left)):
                notes.append(PARTLY_IN_NUMBERS)
                continue
        pairs[k] = left, right
    conditions = [(place.read(each), sp.S.Zero) for each in answer.conditions]
    every = [*pairs.values(), *conditions]
    same = identity(every, place, claim.formula) if every else Identity(True)
    agrees, note, differing, assumes, is_conditional = same
    wrong = sorted([*wrong, *(key for k, key in enumerate(pairs) if k in differing)])
    if wrong and agrees is not False:
        agrees, note, is_conditional = False, "", False
    if not claim.entries:
        gap = abs(value_of(sp.Add(*(x - y for x, y in every)), place.table))
        distance = float(gap) if gap.is_finite else math.inf
    else:
        if agrees is False and not wrong:  # the answer was the printed one, on a failed condition
            nothing = Answer(None, is_far_fetched=answer.is_far_fetched, is_unsure=answer.is_unsure)
            return Match(nothing, False, "It does not vanish where it should.", math.inf)
        notes.insert(0, differing_entries(claim.formula, answer.value, wrong))
        distance = len(wrong) or math.inf
    note = " ".join(filter(None, dict.fromkeys([*notes, note])))
    answer = replace(answer, assumes=(*answer.assumes, *assumes)) if agrees else answer
    return Match(answer, agrees, note, distance, tuple(wrong), is_conditional=is_conditional)


def _is_partly_in_numbers(tree: sp.Expr) -> bool:
    """Whether some of the table's values have been put into a formula, as in 4545.5 β."""
    return any(each.is_Float or abs(each) >= 10 for each in tree.atoms(sp.Number))


def _slack(tree: sp.Expr, place: Place) -> sp.Expr:
    """Return how far the rounding of a formula's own decimals can move its value."""
    moves = []
    for each in tree.atoms(sp.Float):
        mantissa, exponent = f"{abs(float(each)):.14e}".split("e")
        if (digits := len(mantissa.rstrip("0")) - 1) >= ROUNDED_CONSTANT:
            moved = tree.xreplace({each: each + 10.0 ** (int(exponent) - digits + 1)})
            moves.append(abs(place.number(moved) - place.number(tree)))
    return sum(moves)
