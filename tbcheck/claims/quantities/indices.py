"""The sensitivity index of R0 for a parameter, or for a name that parameters define."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp

from tbmath.algebra.expressions import factor_in_pieces, size_of
from tbmath.errors import NotApplicable
from tbmath.identities.proof import value_of
from tbmath.identities.samples import is_same
from tbmath.model import Model
from tbmath.reproduction.next_generation import Strain, next_generation
from tbmath.reproduction.other_populations import other_readings
from tbmath.reproduction.sensitivity import index_of, sensitivity_formula
from tbmath.tolerances import LINEAR_SOLVE

from ..agreement import digits_agree
from ..finding import Finding
from ..question import Answer, Question
from ..rounding import moved
from .reproduction import largest_number, strain_name, with_parameter

QUICK_TO_FACTOR = 300  # the size of a formula
STEP = 1e-5  # relative, of a difference quotient


def numbers(question: Question) -> Iterator[Answer]:
    """Yield the index of R0, and then that of each weaker strain's number."""
    name, power = question.subject, question.power
    for model, strain, base in _meanings(question):
        model.require_values([name])
        index = index_of(model, name, strain)
        strains = (strain,) if strain else next_generation(model).strains
        follow = partial(_index, strains, power, name) if model is question.model else None
        formula = partial(_formula, question, model, strain)
        yield replace(base, value=power * index, error=LINEAR_SOLVE, follow=follow, formula=formula)


def formulas(question: Question) -> Iterator[Answer]:
    """Yield the same indices as `numbers`, in symbols."""
    for model, strain, base in _meanings(question):
        index_of(model, question.subject, strain)  # at a tie a formula is no index either
        if (formula := _formula(question, model, strain)) is None:
            return
        yield replace(base, value=formula)


def assess(question: Question, answer: Answer, found: Finding) -> Finding:
    """Explain a wrong index that is the derivative without the factor p/R0, or part of it."""
    claim, place, name = question.claim, question.disease_free, question.subject
    if claim.number and claim.number.step and abs(claim.number.value) < 10 * claim.number.step:
        return found  # one digit may fit by chance
    readings = (each.model for each in other_readings(question.model) if each.only_R0)
    for model in (question.model, *readings):
        with suppress(NotApplicable):
            generation = next_generation(model)
            R0 = generation.value if claim.is_numeric else generation.dominant
            lost = {} if R0 is None else _normalisations(name, sp.sympify(R0) ** question.power)
            for words, factor in lost.items():
                if _is_printed(question, place.read(answer.value / factor)):
                    slip = f"The printed index is {words}. That may be what happened."
                    return replace(found, explanation=slip)
    return found


def _normalisations(p: sp.Symbol, R0: sp.Expr) -> dict[str, sp.Expr]:
    return {
        f"the derivative ∂R0/∂{p}, not normalised by the factor {p}/R0": p / R0,
        f"{p} ∂R0/∂{p}, not normalised by dividing by R0": 1 / R0,
        f"(∂R0/∂{p})/R0, not normalised by the factor {p}": p,
    }


def _is_printed(question: Question, value: sp.Expr) -> bool:
    claim, place = question.claim, question.disease_free
    if claim.number:
        return digits_agree(claim.number, place.number(value), claim.within)
    sides = (value_of(each, place.perturbed) for each in (place.read(claim.formula), value))
    return bool(is_same(*sides))


def _meanings(question: Question) -> Iterator[tuple[Model, Strain | None, Answer]]:
    name = question.subject
    model = with_parameter(question, name)
    yield model, None, Answer(None)
    generation = next_generation(model)
    for strain in (each for each in generation.strains if each.F.has(name) or each.V.has(name)):
        if 0 < strain.value < generation.value * (1 - LINEAR_SOLVE):
            note = f"This is the index for {strain_name(strain)}, whose number is not the largest."
            yield model, strain, Answer(None, note=note, is_far_fetched=True)
    for held, formula in model.definitions.items():  # as Λ = μ N, which a table lists like the rest
        is_constant = not model.written_out(formula).has(*model.states)
        if formula.is_Mul and name in formula.args and is_constant and not question.claim.relation:
            with suppress(NotApplicable):
                note = f"This is the index with {held} held, although {held} = {formula}."
                base = Answer(None, note=note, is_far_fetched=True)
                yield with_parameter(question, held), None, base


def _index(strains: tuple[Strain, ...], power: int, name: sp.Symbol, model: Model) -> float:
    value = float(model.values[name])
    up, down = (
        largest_number(strains, power, moved(model, {name: value * (1 + x)})) for x in (STEP, -STEP)
    )
    return math.log(up / down) / (2 * STEP)


def _formula(question: Question, model: Model, strain: Strain | None) -> sp.Expr | None:
    formula = sensitivity_formula(model, question.claim.subject, strain)
    if formula is None:
        return None
    return question.power * (
        factor_in_pieces(formula) if size_of(formula) < QUICK_TO_FACTOR else formula
    )
