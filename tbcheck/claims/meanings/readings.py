"""A claim is false only if it fails under every reasonable reading of its model.

A reading is a choice of what the equations leave open, such as the size of a closed population.
"""

from contextlib import suppress
from dataclasses import replace

import sympy as sp

from tbmath.errors import NotApplicable, TbcoreError, Undecided
from tbmath.model import Model
from tbmath.population.flows import counters, populations
from tbmath.population.rest import NegativeAtTable
from tbmath.population.state_space import disease_free, state_space
from tbmath.reproduction.next_generation import next_generation
from tbmath.reproduction.other_populations import other_readings
from tbmath.words import listed

from ...paper import Claim
from ..matching import NOT_PROOF, Match, best_match
from ..quantities import QUANTITIES
from ..question import Answer, Question
from .conditions import as_condition
from .percentages import totals

IN_DOUBT = "It depends on a total that the file gives in two ways, so it is not refuted."
IN_PROPORTIONS = "each compartment stands for its share of the population"
NO_FORMULA = (
    "The disease-free point was found only in numbers; give its formulas under `disease_free`."
)
SOLVER_NOISE = sp.Rational(1, 10**8)  # relative


def best_reading(question: Question) -> tuple[Question, Match]:
    """Match the claim on the model as written and, if that fails, on each other reading."""
    question, match = match_as_written(question)
    quantity = QUANTITIES[question.claim.kind]
    if quantity.is_of_a_run:
        return question, match
    try:
        space = state_space(question.model)
    except TbcoreError:  # a Jacobian needs no more than the equations
        return question, match
    if match.agrees is False and space.is_rest_numerical:
        match = _without_closed_form(question, match)
    remarks = [*space.warnings, *(space.notes[-1:] if space.in_proportions else ())]
    others = []
    for reading in other_readings(question.model) if match.agrees is not True else ():
        if reading.only_R0 and not quantity.is_of_R0:
            continue
        with suppress(TbcoreError):
            others.append(other := match_as_written(replace(question, model=reading.model)))
            if other[1].agrees or (other[1].fits and not match.fits):
                fits = replace(other[1], agrees=None) if reading.is_far_fetched else other[1]
                fits = fits.assuming(f"it is meant with {reading.description}")
                return other[0], fits.noted(f"It holds with {reading.description}.", *remarks)
    if match.agrees is False and space.total_in_doubt:
        outcome = _outcome(question, match)
        if not others or any(_outcome(*other) != outcome for other in others):
            return question, replace(match, agrees=None).noted(*remarks, IN_DOUBT)
    return question, match.noted(*remarks).assuming(*[IN_PROPORTIONS] * space.in_proportions)


def match_as_written(question: Question) -> tuple[Question, Match]:
    """Match the claim on this model alone, trying each meaning of a printed % or condition."""
    if question.claim.is_condition:
        value = replace(question.claim, relation="", is_condition=False)
        bare, match = _answered(replace(question, claim=value))
        question = replace(bare, claim=question.claim)
        return question, as_condition(question, match)
    found = []
    for total, guesses in totals(question):
        each, match = _answered(replace(question, per=total))
        found.append((each, match.assuming(*guesses)))
        if match.agrees:
            return found[-1]
    return min(found, key=lambda x: (x[1].answer.value is None, x[1].agrees is False))


def refutes(reason: TbcoreError, claim: Claim) -> bool:
    """Whether this reason for having no answer shows that the claim is false."""
    if isinstance(reason, NegativeAtTable):  # a wrong table refutes no formula or theorem
        return claim.when is None and not claim.is_symbolic
    return isinstance(reason, NotApplicable) and not isinstance(reason, Undecided)


def dying_out(model: Model) -> str:
    """Say which hosts of the infection die out at the table's values even without it, if any do.

    A paper's formulas and theorems are then about a disease-free point that the table lacks.
    """
    with suppress(TbcoreError):
        rest = disease_free(model)
        for group in populations(model):
            well = [x for x in group if x not in model.infected and x not in counters(model)]
            is_host = well and not set(group).isdisjoint(model.infected)
            if is_host and all(rest.get(x) == 0 for x in group):
                return f"at the table's values {listed(well)} dies out even without the disease"
    return ""


def _without_closed_form(question: Question, match: Match) -> Match:
    """Withhold a refutation that needs formulas for a disease-free point known in numbers."""
    claim = question.claim
    if claim.kind in ("sensitivity", "threshold", "bifurcation"):
        return replace(match, agrees=None).noted(NO_FORMULA)
    if claim.is_symbolic:
        rough = replace(question, claim=replace(claim, within=SOLVER_NOISE, relative=True))
        if question.guessed or _answered(rough)[1].agrees is not False:
            return Match(Answer(None), None, f"{NOT_PROOF} {NO_FORMULA}")
    return replace(match, answer=replace(match.answer, follow=None, formula=None))


def _answered(question: Question) -> tuple[Question, Match]:
    """Call the quantity's function and pick its best answer.

    A claim about a thing that the model does not have disagrees.
    """
    claim, quantity = question.claim, QUANTITIES[question.claim.kind]
    if claim.is_symbolic and not quantity.is_of_a_run:
        question = question.in_symbols()
    try:
        if quantity.formulas and claim.is_symbolic:
            if formulas := list(quantity.formulas(question)):
                return question, best_match(question, formulas)
            if question.guessed:
                raise Undecided("no closed form was found, and the table lacks values to test it")
        return question, best_match(question, quantity.answers(question))
    except NotApplicable as reason:
        is_sure = refutes(reason, claim) and not question.guessed
        return question, Match(Answer(None), False if is_sure else None, reason.sentence)


def _outcome(question: Question, match: Match) -> object:
    """Return what must be equal under both totals if the claim does not depend on them."""
    value, place = match.answer.value, match.answer.place
    if isinstance(value, sp.Basic) and value.free_symbols:
        return (place or question.disease_free).read(value), place and place.point
    if value is None or isinstance(value, str) or question.claim.subject == "endemic":
        with suppress(NotApplicable):
            return value, round(next_generation(question.model).value, 9)
    return value if isinstance(value, sp.Basic | str | None) else f"{value:.9g}"
