"""R0, each strain's own number, and their sensitivity indices."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.expressions import factor_in_pieces, is_rational, size_of
from tbmath.algebra.signs import sign
from tbmath.errors import NotApplicable, Undecided
from tbmath.identities.samples import is_same, value_of
from tbmath.model import Model, Number, Parameter
from tbmath.notation import number
from tbmath.population.contacts import implicit_susceptibles
from tbmath.population.flows import populations
from tbmath.population.state_space import state_space
from tbmath.reproduction.next_generation import Strain, next_generation
from tbmath.reproduction.other_populations import other_readings
from tbmath.reproduction.radius import largest
from tbmath.reproduction.sensitivity import index_of, sensitivity_formula
from tbmath.tolerances import LINEAR_SOLVE

from ..agreement import digits_agree
from ..finding import Finding, with_note
from ..matching import Match
from ..meanings.omissions import omission
from ..question import Answer, Question

ORDINALS = ("first", "second", "third", "fourth", "fifth")
QUICK_TO_FACTOR = 300  # the size of a formula
STEP = 1e-5  # relative, of a difference quotient


def numbers(question: Question) -> Iterator[Answer]:
    """Yield R0, and each strain's number that a paper may call R0."""
    claim, power = question.claim, question.power
    for strains, base in _meanings(question):
        if base.is_far_fetched and claim.relation:
            continue
        follow, formula = partial(largest_number, strains, power), partial(_largest, strains, power)
        answer = question.valued(replace(base, follow=follow, formula=formula))
        if not isinstance(answer.value, sp.Expr):
            # A slip is sought in the strongest strain's formula. None takes R0 below another's.
            *weaker, strongest = sorted(strains, key=lambda x: x.value)
            is_below = weaker and claim.number and claim.number.value < weaker[-1].value ** power
            formula = partial(_largest, [strongest], power)
            answer = replace(answer, formula=None if is_below else formula)
        yield answer


def indices(question: Question) -> Iterator[Answer]:
    """Yield the index of R0, that of each weaker strain's number, and that with a product held."""
    name = question.subject
    model = with_parameter(question, name)
    yield _index(question, model)
    generation = next_generation(model)
    for strain in (each for each in generation.strains if each.F.has(name) or each.V.has(name)):
        if 0 < strain.value < generation.value * (1 - LINEAR_SOLVE):
            note = f"This is the index for {strain_name(strain)}, whose number is not the largest."
            yield _index(question, model, strain).noted(note, is_far_fetched=True)
    for held, formula in model.definitions.items():  # as Λ = μ N, which a table lists like the rest
        is_constant = not model.written_out(formula).has(*model.states)
        if formula.is_Mul and name in formula.args and is_constant and not question.claim.relation:
            note = f"This is the index with {held} held, although {held} = {formula}."
            with suppress(NotApplicable):
                answer = _index(question, with_parameter(question, held))
                yield answer.noted(note, is_far_fetched=True)


def assess_number(match: Match, found: Finding) -> Finding:
    """Note whether a wrong R0 is on the other side of 1, and what it leaves out."""
    claim, answer, place = match.question.claim, match.answer, match.place
    found = with_side(match, found, sp.S.One, "this number")
    if not (claim.subject or answer.is_far_fetched) and (part := omission(match.question)):
        return with_note(found, f"It leaves out {part.words}, so it is no threshold.")
    if claim.is_numeric:
        return found
    sides = (place.read(sp.sympify(each)) for each in (claim.formula, answer.value))
    note = "It equals 1 where R0 does, so it may come from another choice of 'new_infections'."
    return with_note(found, note) if _are_above_one_together(*sides) else found


def assess_index(match: Match, found: Finding) -> Finding:
    """Explain a wrong index that is the derivative without the factor p/R0, or part of it."""
    question, claim, p = match.question, match.question.claim, match.question.subject
    if claim.number and claim.number.step and abs(claim.number.value) < 10 * claim.number.step:
        return found  # one digit may fit by chance

    def is_printed(value: sp.Expr) -> bool | None:
        if claim.number:
            return digits_agree(claim.number, match.place.number(value), claim.within)
        sides = map(match.place.read, (claim.formula, value))
        return is_same(*(value_of(each, match.place.perturbed) for each in sides))

    readings = (each.model for each in other_readings(question.model) if each.only_R0)
    for model in (question.model, *readings):
        with suppress(NotApplicable):
            generation = next_generation(model)
            if (radius := generation.value if claim.is_numeric else generation.dominant) is None:
                continue
            R0 = sp.sympify(radius) ** question.power
            lost = {
                f"the derivative ∂R0/∂{p}, not normalised by the factor {p}/R0": p / R0,
                f"{p} ∂R0/∂{p}, not normalised by dividing by R0": 1 / R0,
                f"(∂R0/∂{p})/R0, not normalised by the factor {p}": p,
            }
            for words, factor in lost.items():
                if is_printed(match.answer.value / factor):
                    slip = f"The printed index is {words}. That may be what happened."
                    return replace(found, explanation=slip)
    return found


def with_side(match: Match, found: Finding, pivot: sp.Expr, what: str) -> Finding:
    """Note whether `pivot` lies between printed and computed, so that the conclusion flips."""
    claim, place = match.question.claim, match.place
    sides = sp.Tuple(pivot, match.answer.value, 0 if claim.number else claim.formula)
    if not place.knows(sides) or not match.printed_value.is_real:
        return found
    middle, computed = map(place.number, sides[:2])
    flips = bool((computed - middle) * (match.printed_value - middle) < 0)
    effect = "moves" if flips else "does not move"
    return with_note(found, f"The difference {effect} {what} across 1.", flips_conclusion=flips)


def largest_number(strains: Sequence[Strain], power: int, model: Model) -> float:
    """Evaluate the largest of these strains' numbers at the values of `model`."""
    return max(replace(each, model=model).value for each in strains) ** power


def strain_name(strain: Strain) -> str:
    """Name a strain, as in "the second strain (E2, I2)"."""
    position = [each.cycle for each in next_generation(strain.model).strains].index(strain.cycle)
    which = ORDINALS[position] if position < len(ORDINALS) else f"{position + 1}th"
    return f"the {which} strain ({', '.join(map(str, strain.cycle))})"


def with_parameter(question: Question, name: sp.Symbol) -> Model:
    """Return the model with a name that parameters define turned into a parameter itself."""
    model = question.model
    if name in model.parameters:
        return model
    if model.new_infections != question.paper.variant(question.claim.variant).new_infections:
        raise Undecided(f"to vary {name}, give the paper's F under 'new_infections'")
    if not (value := model.evaluate(name)).is_Rational:
        value = sp.Rational(float(value))
    freed = replace(
        model,
        parameters={**model.parameters, name: Parameter(Number(str(value), value))},
        definitions={x: each for x, each in model.definitions.items() if x != name},
    )
    if not freed.rhs.has(name):
        raise Undecided(f"the equations do not use {name}, so it is unclear what changes with it")
    return freed


def _meanings(question: Question) -> Iterator[tuple[tuple[Strain, ...], Answer]]:
    """Yield each set of strains whose largest number may be meant, with its caveats."""
    generation = next_generation(question.model, strict=False)
    try:
        base = Answer(None, question.disease_free)
    except Undecided:
        raise
    except NotApplicable as reason:  # papers print an R0 for such models, without the inflow
        note = f"{reason.sentence} Shown is R0 without that inflow."
        base = Answer(None, question.place(state_space(question.model).rest), note, True)
    if question.claim.subject:  # an infected compartment names the strain, as the I2 of R0.I2
        used = question.model.written_out(question.subject).free_symbols
        carried = {generation.strain(x) for x in generation.infected if x in used}
        if len(carried) != 1:
            raise Undecided(f"{question.claim.subject} does not carry one strain")
        yield (*carried,), base
        return
    yield generation.strains, base
    if len(strains := generation.strains) < 2:
        return
    # Strains that do not compete for one population are not rivals: one of them is a reservoir.
    pools = (each.free_symbols for each in implicit_susceptibles(question.model))
    groups = [*map(set, populations(question.model)), *pools]
    are_rivals = any(all(group & set(each.cycle) for each in strains) for group in groups)
    for strain in strains if are_rivals or _prints_others(question) else ():
        note = f"This is the number of {strain_name(strain)}"
        if question.guessed or not are_rivals:
            note += f" alone; write R0.{strain.cycle[-1]}."
            yield (strain,), replace(base, note=note, is_far_fetched=True)
        elif strain.value >= generation.value * (1 - LINEAR_SOLVE):
            note += ", the largest at the table's values."
            guess = f"R0 is meant for {strain_name(strain)} alone"
            yield (strain,), replace(base, note=note, assumes=(guess,))
        else:
            R0 = number(generation.value**question.power, 4)
            note += f" and not the largest, which is {R0}; write R0.{strain.cycle[-1]}."
            yield (strain,), replace(base, note=note, is_far_fetched=True)


def _prints_others(question: Question) -> bool:
    """Whether the file gives another reproduction number in the same form, at the same values."""
    claim = question.claim
    return any(
        (each.quantity or "").startswith("R0.")
        or (each.quantity == "R0" and bool(each.number) == bool(claim.number))
        for each in question.paper.claims.values()
        if (each.variant, each.overrides) == (claim.variant, claim.overrides)
        if each.printed != claim.printed and not each.relation
    )


def _largest(strains: Sequence[Strain], power: int) -> sp.Expr | None:
    """Write the largest of these strains' numbers in symbols, if all have closed forms."""
    return largest([each.formula for each in strains], power)


def _index(question: Question, model: Model, strain: Strain | None = None) -> Answer:
    name, power = question.subject, question.power
    model.require_values([name])
    index = power * index_of(model, name, strain)  # at a tie, a formula is no index either
    strains = (strain,) if strain else next_generation(model).strains

    def quotient(nearby: Model) -> float:
        value = float(nearby.values[name])
        sides = (nearby.with_values({name: value * (1 + x)}) for x in (STEP, -STEP))
        up, down = (largest_number(strains, power, each) for each in sides)
        return math.log(up / down) / (2 * STEP)

    def formula() -> sp.Expr | None:
        if (found := sensitivity_formula(model, name, strain)) is None:
            return None
        return power * (factor_in_pieces(found) if size_of(found) < QUICK_TO_FACTOR else found)

    follow = quotient if model is question.model else None
    return question.valued(Answer(index, error=LINEAR_SOLVE, follow=follow, formula=formula))


def _are_above_one_together(printed: sp.Expr, R0: sp.Expr) -> bool:
    sides = [each if is_rational([each]) else each**2 for each in (printed, R0)]
    if not is_rational(sides):
        return False
    tops = [sp.numer(sp.together(each - 1)) for each in sides]
    return within_budget(lambda: sign(sp.cancel(tops[0] / tops[1])), 2_000_000) == 1
