"""The polynomial that a coordinate of the endemic points solves."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations

import numpy as np
import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.equilibria.elimination import eliminate
from tbmath.equilibria.faces import endemic_faces
from tbmath.equilibria.points import equilibria
from tbmath.errors import NotApplicable, Undecided
from tbmath.identities.place import Place, Substitution
from tbmath.population.state_space import state_space
from tbmath.tolerances import HALF_PRECISION

from ..agreement import allowed
from ..question import Answer, Question
from .coefficients import scaled
from .points import places

STEPS = 4_000_000


def endemic_polynomials(question: Question) -> Iterator[Answer]:
    """Yield the printed polynomial if it vanishes at an endemic point, and then our own."""
    is_general, has_ours = not question.claim.is_numeric, False
    if is_general:
        with suppress(NotApplicable):
            yield from (_vanishing(question, base) for base in places(question, "endemic"))
    place = question.place()
    for polynomial in _eliminated(
        question, question.fixed if is_general else question.model.values
    ):
        for each in _without_obvious_roots(question, polynomial, place):
            has_ours |= len(each) == len(question.claim.entries)
            yield Answer(scaled(question.claim, each, place), place)
    if not (is_general or has_ours):
        yield from _by_its_roots(question)


def _vanishing(question: Question, base: Answer) -> Answer:
    """Accept the printed polynomial on condition that it is zero at the point.

    It is then a multiple of ours. A positive root that is no equilibrium makes it far-fetched.
    """
    printed, x, place = question.claim.formula, question.subject, base.place
    assert printed is not None and place is not None
    value = sp.Add(*(each * x**k for k, each in enumerate(reversed(list(printed)))))
    every = equilibria(place.model)
    formula = place.model.evaluate(x)
    known = [float(formula.xreplace(each.state)) for each in (*every, *every.negative)]
    roots = np.roots(np.nan_to_num(place.floats(printed).ravel().real))
    positive = roots[(roots.imag == 0) & (roots.real > 0)].real
    if not any(printed) or any(
        not np.isclose(each, known, 10 * HALF_PRECISION, 0).any() for each in positive
    ):
        note = "It has a positive root that is no equilibrium."
        return replace(base, value=printed, conditions=(value,), note=note, is_far_fetched=True)
    return replace(base, value=printed, conditions=(value,))


def _eliminated(question: Question, values: Substitution) -> Iterator[sp.Poly]:
    model, x = question.model, question.subject
    if question.claim.is_numeric:
        model.require_values(model.rhs.free_symbols)
    for empty in (each for each in endemic_faces(model) if x not in each):
        if found := within_budget(partial(eliminate, model, x, values, empty), STEPS):
            yield found.polynomial


def _without_obvious_roots(
    question: Question, polynomial: sp.Poly, place: Place
) -> Iterator[sp.ImmutableMatrix]:
    """Yield the coefficients with and without each factor that gives no endemic point."""
    x = polynomial.gen
    found = within_budget(lambda: sp.factor_list(polynomial.as_expr())[1], STEPS)
    factors = [each for each, _ in found or [(polynomial.as_expr(), 1)] if each.has(x)]
    needed = [each for each in factors if _has_positive_root(sp.Poly(each, x), place)]
    spare = [each for each in factors if each not in needed]
    at_disease_free = [x]
    with suppress(NotApplicable):
        at_disease_free = [x - place.read(x).xreplace(state_space(question.model).rest)]
    for size in reversed(range(len(spare) + 1)):
        for kept in ([*needed, *each] for each in combinations(spare, size)):
            for product in (sp.Mul(*kept), sp.Mul(*kept, *at_disease_free)) if kept else ():
                yield sp.ImmutableMatrix([sp.factor(c) for c in sp.Poly(product, x).all_coeffs()])


def _has_positive_root(polynomial: sp.Poly, place: Place) -> bool:
    roots = np.roots(place.floats(sp.ImmutableMatrix(polynomial.all_coeffs())).ravel().real)
    return bool(((roots.imag == 0) & (roots.real > 0)).any())


def _by_its_roots(question: Question) -> Iterator[Answer]:
    """Refute a polynomial whose degree we lack, if it vanishes at no endemic point."""
    claim = question.claim
    formula = question.model.evaluate(question.subject)
    sizes = [float(formula.xreplace(each.state)) for each in equilibria(question.model).endemic]
    if not all(each.number for each in claim.entries) or not sizes:
        raise Undecided("no polynomial of that degree was found to compare it with")
    ends = np.array(
        [allowed(x.number, claim.tolerance(x.value)) for x in claim.entries if x.number], float
    )
    if any(np.polyval(ends[:, 0], x) <= 0 <= np.polyval(ends[:, 1], x) for x in sizes):
        raise Undecided(
            "it vanishes at an endemic point, but no polynomial of its degree was found"
        )
    yield Answer(
        sp.ImmutableMatrix([1, -sizes[-1]]), question.place(), "It vanishes at no endemic point."
    )
