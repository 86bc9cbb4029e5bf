"""Jacobians, and the matrices of the next-generation method."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import combinations, islice

import numpy as np
import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.expressions import abbreviated, factor_in_pieces
from tbmath.errors import Undecided
from tbmath.reproduction.next_generation import next_generation

from ..question import Answer, Question
from .jacobian_forms import jacobian_forms
from .points import places_to_linearise

MOST_SUBSETS, MOST_STEPS = 1000, 5000
ALIKE = 0.02  # relative; close enough to guess the order of rows, not to judge them


def jacobians(question: Question) -> Iterator[Answer]:
    """Yield each form of the Jacobian, or a part that is closed, in the printed order of rows."""
    size, has_fitted = math.isqrt(len(question.claim.entries)), False
    for base in places_to_linearise(question) if question.claim.subject else [Answer()]:
        for form in jacobian_forms(question.model):
            if len(form.states) < size:
                continue
            place = base.place or question.place(form.on)
            matrix = form.jacobian.xreplace(base.place.meanings if base.place else {})
            ours, theirs = place.floats(matrix), place.floats(question.claim.formula)
            for rows in _closed_parts(ours, size):
                has_fitted = True
                for order in dict.fromkeys([rows, _order_like(theirs, ours, rows) or rows]):
                    part = matrix.extract(list(order), list(order))
                    answer = replace(form.answer(base), value=part, place=place)
                    is_usual = order == tuple(range(matrix.rows))
                    yield answer if is_usual else answer.guessing(_rows_note(form.states, order))
    if not has_fitted:
        yield Answer(question.model.jacobian, question.place())


def new_infections(question: Question) -> Iterator[Answer]:
    """Yield F, in each order of rows that the paper may use."""
    return _in_each_order(question, next_generation(question.model).F)


def transitions(question: Question) -> Iterator[Answer]:
    """Yield V, and -V, which is Diekmann's transition matrix."""
    note = "This is −V, which some authors call the transition matrix Σ."
    for answer in _in_each_order(question, next_generation(question.model).V):
        yield answer
        yield Answer(-answer.value, note=note, is_far_fetched=True)


def inverse_transitions(question: Question) -> Iterator[Answer]:
    """Yield V⁻¹, whose entries are the mean times spent in each compartment."""
    for V in _in_each_order(question, next_generation(question.model).V):
        yield replace(V, value=_solved(V.value, sp.eye(V.value.rows), "the inverse of V"))


def next_generation_matrix(question: Question) -> Iterator[Answer]:
    """Yield F V⁻¹, its part on the compartments that new cases enter, and V⁻¹ F."""
    F, V = next_generation(question.model).F, next_generation(question.model).V
    K = _solved(V.T, F.T, "the next-generation matrix").T
    yield from _in_each_order(question, K)
    entered = [k for k in range(K.rows) if any(F[k, :])]
    note = "This is its part for the states at infection."
    yield Answer(K.extract(entered, entered)).guessing(note)
    note = "This is V⁻¹F, which has the same eigenvalues as FV⁻¹."
    with suppress(Undecided):
        for each in _in_each_order(question, _solved(V, F, "V⁻¹F")):
            yield Answer(each.value, note=note, is_far_fetched=True)


def _solved(V: sp.ImmutableMatrix, right: sp.ImmutableMatrix, name: str) -> sp.ImmutableMatrix:
    """Multiply a matrix by V⁻¹, keeping V's entries whole."""
    short, meanings = abbreviated(V, lambda entry: entry.is_Add or entry.is_Mul)
    found = within_budget(lambda: short.LUsolve(right).applyfunc(factor_in_pieces))
    if found is None:
        raise Undecided(f"{name} is too long to derive")
    return sp.ImmutableMatrix(found.xreplace(meanings))


def _rows_note(states: Sequence[sp.Symbol], rows: Sequence[int]) -> str:
    return f"The rows are those of {', '.join(str(states[k]) for k in rows)}."


def _in_each_order(question: Question, matrix: sp.ImmutableMatrix) -> Iterator[Answer]:
    """Yield a matrix over the infected in each order and subset of rows that may be printed.

    The order is that of `infected`, of `equations`, or of the paper's V. F alone cannot show one:
    its transpose is often F in another order.
    """
    generation = next_generation(question.model)
    model, infected, place = question.model, generation.infected, question.disease_free
    cycles = {x for each in generation.strains for x in each.cycle}
    sets = [infected, model.infected, cycles, *(each.cycle for each in generation.strains)]
    linked = place.floats(generation.F) + np.abs(place.floats(generation.V))
    for rows in _closed_parts(linked, math.isqrt(len(question.claim.entries))):
        if all(k in rows for k in range(len(infected)) if any(generation.F[k, :])):
            sets.append([infected[k] for k in rows])
    found = [
        tuple(infected.index(x) for x in order if x in members)
        for members in sets
        for order in (infected, model.states)
    ]
    for claim in question.paper.claims.values():
        if claim.quantity == "V" and claim.variant == question.claim.variant and claim.entries:
            theirs, ours = place.floats(claim.formula), place.floats(generation.V)
            found += [_order_like(theirs, ours, rows) or rows for rows in found]
    for rows in dict.fromkeys(found):
        note = "" if rows == found[0] else _rows_note(infected, rows)
        yield Answer(matrix.extract(list(rows), list(rows))).guessing(note)


def _closed_parts(matrix: np.ndarray, size: int) -> Iterator[tuple[int, ...]]:
    """Yield each set of rows of this size that depends on no other compartment."""
    every = range(len(matrix))
    for rows in islice(combinations(every, size), MOST_SUBSETS):
        if not matrix[np.ix_(rows, [k for k in every if k not in rows])].any():
            yield rows


def _order_like(theirs: np.ndarray, ours: np.ndarray, rows: Sequence[int]) -> tuple[int, ...]:
    """Search for an order of these rows in which our matrix looks like theirs, or return ()."""
    begun: list[tuple[int, ...]] = [()] * (len(theirs) == len(rows))
    for _ in range(MOST_STEPS):
        if not begun or len(begun[-1]) == len(rows):
            break
        order = begun.pop()
        size = len(order) + 1
        for longer in ((*order, k) for k in reversed(rows) if k not in order):
            if np.allclose(theirs[:size, :size], ours[np.ix_(longer, longer)], rtol=ALIKE, atol=0):
                begun.append(longer)
    return begun[-1] if begun and len(begun[-1]) == len(rows) else ()
