"""Match a claim at each size of population, and each total for a %, that the paper may mean.

A reading is a choice of what the equations leave open, such as the size of a closed population,
or the total that a printed percentage is of.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

import sympy as sp

from tbmath.errors import NotApplicable, TbcoreError, Undecided
from tbmath.model import Model, named_sum
from tbmath.population.contacts import implicit_susceptibles
from tbmath.population.flows import counters, populations
from tbmath.population.inference import joined_populations
from tbmath.population.rest import NegativeAtTable
from tbmath.population.state_space import disease_free, state_space
from tbmath.reproduction.next_generation import next_generation
from tbmath.reproduction.other_populations import other_readings
from tbmath.words import listed

from ...paper import RUNS, Claim
from ..matching import NOT_PROOF, Match, best_match
from ..quantities import QUANTITIES
from ..quantities.thresholds import as_condition
from ..question import Question

IN_DOUBT = "It depends on a total that the file gives in two ways, so it is not refuted."
IN_PROPORTIONS = "each compartment stands for its share of the population"
NO_FORMULA = (
    "The disease-free point was found only in numbers; give its formulas under `disease_free`."
)
SOLVER_NOISE = sp.Rational(1, 10**8)  # relative
SIZES = ("disease_free", "endemic", "value", "peak", "final")  # may be printed as percentages
LARGEST_IN_SHARES = 2  # a total above it counts people


def best_reading(question: Question) -> Match:
    """Match the claim on the model as written and, if that fails, on each other reading."""
    match = match_as_written(question)
    question, quantity = match.question, QUANTITIES[question.claim.kind]
    if question.claim.kind in RUNS:
        return match
    try:
        space = state_space(question.model)
    except TbcoreError:  # a Jacobian needs no more than the equations
        return match
    if match.agrees is False and space.is_rest_numerical:
        match = _without_closed_form(match)
    remarks = [*space.warnings, *(space.notes[-1:] if space.in_proportions else ())]
    others = []
    for reading in other_readings(question.model) if match.agrees is not True else ():
        if reading.only_R0 and not quantity.is_of_R0:
            continue
        with suppress(TbcoreError):
            others.append(other := match_as_written(replace(question, model=reading.model)))
            other = other.assuming(f"it is meant with {reading.description}")
            if other.agrees or (other.fits and not match.fits):
                agrees = None if reading.is_far_fetched else other.agrees
                return other.noted(f"It holds with {reading.description}.", *remarks, agrees=agrees)
            if match.agrees is False and other.may_hold:
                match = other.noted(f"That is with {reading.description}.")
    if match.agrees is False and space.total_in_doubt:
        outcome = _outcome(match)
        if not others or any(_outcome(other) != outcome for other in others):
            return match.noted(*remarks, IN_DOUBT, agrees=None)
    return match.noted(*remarks).assuming(*[IN_PROPORTIONS] * space.in_proportions)


def match_as_written(question: Question) -> Match:
    """Match the claim on this model alone, trying each meaning of a printed % or condition."""
    claim, found = question.claim, []
    if claim.is_condition:
        end = _answered(replace(question, claim=replace(claim, relation="", is_condition=False)))
        return as_condition(replace(end, question=replace(end.question, claim=claim)))
    if not (claim.number and "%" in claim.number.text and claim.kind in SIZES):
        return _answered(question)
    for total, guesses in _totals(question):
        found.append(match := _answered(replace(question, per=total)).assuming(*guesses))
        if match.agrees:
            return match
    return min(found, key=lambda x: (x.answer.value is None, x.agrees is False))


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
        for group in joined_populations(model):
            well = [x for x in group if x not in model.infected and x not in counters(model)]
            is_host = well and not set(group).isdisjoint(model.infected)
            if is_host and all(rest.get(x) == 0 for x in group):
                return f"at the table's values {listed(well)} dies out even without the disease"
    return ""


def _answered(question: Question) -> Match:
    """Pick the quantity's best answer. A claim about a thing that the model lacks disagrees."""
    claim, quantity = question.claim, QUANTITIES[question.claim.kind]
    if claim.is_symbolic and claim.kind not in RUNS:
        question = question.in_symbols()
    try:
        return best_match(question, quantity.answers(question))
    except NotApplicable as reason:
        is_sure = refutes(reason, claim) and not question.guessed
        return Match(question, agrees=False if is_sure else None, note=reason.sentence)


def _totals(question: Question) -> Iterator[tuple[sp.Expr, tuple[str, ...]]]:
    """Yield each total that a printed percentage may be of, with that guess in words."""
    model = question.model
    subject = model.written_out(named_sum(model, question.claim.subject))
    members, empty = set(sp.Add.make_args(subject)), dict.fromkeys(model.states, sp.S.Zero)
    group = [x for each in populations(model) if members & set(each) for x in each]
    if members >= set(group):  # such as a count of cases, which takes nobody from anywhere
        group = [x for x in model.states if x not in counters(model)]
    is_sum = members <= set(model.states)
    sizes = _sizes(question, sp.Add(*group)) if is_sum else []
    for pool, x in product(implicit_susceptibles(model), model.states):
        if subject.has(x) and pool.has(x) and (level := pool.xreplace(empty)):
            group, sizes = [], [model.evaluate(-level / pool.diff(x))]  # the N of N - I - R
    if not is_sum or all(size <= LARGEST_IN_SHARES for size in sizes):
        yield sp.S.One, ()
    if all(size == 1 for size in sizes):
        return
    living = [x for x in group if x not in counters(model) or x in members]
    for total in dict.fromkeys(sp.Add(*each) for each in (group, living) if set(each) - members):
        yield total, (f"the percentage is of {total}",)
    for size in sizes:
        yield size, (f"the percentage is of a population of {float(size):.7g}",)


def _sizes(question: Question, total: sp.Expr) -> list[sp.Expr]:
    """List the population's size at the start, as a parameter N, and without disease."""
    model = question.model
    found = [total.xreplace(model.initial)]
    found += [x for name, x in model.values.items() if str(name) in ("N", "N0")]
    with suppress(TbcoreError):
        if not state_space(model).in_proportions:
            found.append(model.evaluate(total.xreplace(state_space(model).rest)))
        elif question.claim.kind not in RUNS:
            return []
    return list(dict.fromkeys(x for x in found if x.is_number and x > 0))


def _without_closed_form(match: Match) -> Match:
    """Withhold a refutation that needs formulas for a disease-free point known in numbers."""
    question, claim = match.question, match.question.claim
    if claim.kind in ("sensitivity", "threshold", "bifurcation"):
        return match.noted(NO_FORMULA, agrees=None)
    if claim.is_symbolic:
        rough = replace(question, claim=replace(claim, within=SOLVER_NOISE, relative=True))
        if question.guessed or _answered(rough).agrees is not False:
            return Match(question).noted(NOT_PROOF, NO_FORMULA)
    return replace(match, answer=replace(match.answer, follow=None, formula=None))


def _outcome(match: Match) -> object:
    """Return what must be equal under both totals if the claim does not depend on them."""
    question, value = match.question, match.answer.value
    if isinstance(value, sp.Basic) and value.free_symbols:
        return match.place.read(value), match.place.point
    if value is None or isinstance(value, str) or question.claim.subject == "endemic":
        with suppress(NotApplicable):
            return value, round(next_generation(question.model).value, 9)
    return value if isinstance(value, sp.Basic | str | None) else f"{value:.9g}"
