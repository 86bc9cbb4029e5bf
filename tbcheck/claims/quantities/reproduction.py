"""R0, and each strain's own number."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial

import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.expressions import is_rational
from tbmath.algebra.signs import sign
from tbmath.errors import NotApplicable, Undecided
from tbmath.model import Model, Number, Parameter
from tbmath.notation import number
from tbmath.population.flows import populations
from tbmath.population.state_space import state_space
from tbmath.reproduction.next_generation import Strain, next_generation
from tbmath.tolerances import LINEAR_SOLVE

from ..finding import Finding, with_note
from ..matching import printed_value
from ..meanings.omissions import omission
from ..question import Answer, Question

ORDINALS = ("first", "second", "third", "fourth", "fifth")


def numbers(question: Question) -> Iterator[Answer]:
    """Yield R0, and each strain's number that a paper may call R0."""
    for strains, base in _meanings(question):
        follow = partial(largest_number, strains, question.power)
        value = follow(question.model)
        *weaker, strongest = sorted(strains, key=lambda x: x.value)
        # No slip in the strongest strain's formula takes R0 below another strain's number.
        floor = max((each.value**question.power for each in weaker), default=0)
        is_below = weaker and question.claim.number and question.claim.number.value < floor
        formula = None if is_below else partial(_formula, [strongest], question.power)
        if not (base.is_far_fetched and question.claim.relation):
            yield replace(
                base, value=value, error=LINEAR_SOLVE * value, follow=follow, formula=formula
            )


def formulas(question: Question) -> Iterator[Answer]:
    """Yield the same numbers as `numbers`, in symbols."""
    for strains, base in _meanings(question):
        if (formula := _formula(strains, question.power)) is None:
            return
        yield replace(base, value=formula)


def assess(question: Question, answer: Answer, found: Finding) -> Finding:
    """Note whether a wrong R0 is on the other side of 1, and what it leaves out."""
    claim, place = question.claim, answer.place or question.disease_free
    computed = sp.sympify(answer.value)
    if place.knows(computed) and (claim.number or place.knows(claim.formula)):
        said = printed_value(question, answer)
        flips = bool(said.is_real and (place.number(computed) - 1) * (said - 1) < 0)
        effect = "moves" if flips else "does not move"
        note = f"The difference {effect} this number across 1."
        found = with_note(found, note, flips_conclusion=flips)
    if not (question.claim.subject or answer.is_far_fetched) and (part := omission(question)):
        return with_note(found, f"It leaves out {part.words}, so it is no threshold.")
    if not claim.is_numeric and _is_threshold(place.read(claim.formula), place.read(computed)):
        note = "It equals 1 where R0 does, so it may come from another choice of 'new_infections'."
        return with_note(found, note)
    return found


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
    if question.claim.subject:
        yield (generation.strain(_carrier(question)),), base
        return
    yield generation.strains, base
    are_rivals = _share_hosts(generation.strains)
    is_one_of_several = len(generation.strains) > 1 and (are_rivals or _prints_others(question))
    for strain in generation.strains if is_one_of_several else ():
        note = f"This is the number of {strain_name(strain)}"
        if question.guessed or not are_rivals:
            note += f" alone; write R0.{strain.cycle[-1]}."
            yield (strain,), replace(base, note=note, is_far_fetched=True)
        elif strain.value >= generation.value * (1 - LINEAR_SOLVE):
            note += ", the largest at the table's values."
            guess = f"R0 is meant for {strain_name(strain)} alone"
            yield (strain,), replace(base, note=note, assumes=(guess,))
        else:
            largest = number(generation.value**question.power, 4)
            note += f" and not the largest, which is {largest}; write R0.{strain.cycle[-1]}."
            yield (strain,), replace(base, note=note, is_far_fetched=True)


def _share_hosts(strains: tuple[Strain, ...]) -> bool:
    """Whether the strains compete for one population. If not, one of them is a reservoir."""
    groups = populations(strains[0].model) if strains[1:] else []
    return any(all(set(group) & set(each.cycle) for each in strains) for group in groups)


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


def _carrier(question: Question) -> sp.Symbol:
    """Find the infected compartment that names a strain, as the I2 of R0.I2."""
    used = question.model.written_out(question.subject).free_symbols
    generation = next_generation(question.model, strict=False)
    carriers = [x for x in generation.infected if x in used]
    if len({generation.strain(x).cycle for x in carriers}) != 1:
        raise Undecided(f"{question.claim.subject} does not carry one strain")
    return carriers[0]


def largest_number(strains: tuple[Strain, ...], power: int, model: Model) -> float:
    """Evaluate the largest of these strains' numbers at the values of `model`."""
    return max(replace(each, model=model).value for each in strains) ** power


def _formula(strains: Sequence[Strain], power: int) -> sp.Expr | None:
    radii = dict.fromkeys(each.formula for each in strains)
    powers = [each**power for each in radii if each is not None]
    if None in radii:
        return None
    return sp.Max(*powers, evaluate=False) if powers[1:] else powers[0]


def _is_threshold(printed: sp.Expr, R0: sp.Expr) -> bool:
    """Whether the two are above 1 together, and below 1 together."""
    sides = [each if is_rational([each]) else each**2 for each in (printed, R0)]
    if not is_rational(sides):
        return False
    tops = [sp.numer(sp.together(each - 1)) for each in sides]
    return within_budget(lambda: sign(sp.cancel(tops[0] / tops[1])), 2_000_000) == 1
