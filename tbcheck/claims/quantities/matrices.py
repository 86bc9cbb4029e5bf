"""Jacobians, and the matrices of the next-generation method."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, islice

import numpy as np
import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.expressions import abbreviated, factor_in_pieces
from tbmath.errors import Undecided
from tbmath.identities.place import Place
from tbmath.reproduction.next_generation import NextGeneration, next_generation

from ..question import Answer, Question
from .jacobian_forms import Linearisation, jacobian_forms
from .points import places_to_linearise

MOST_SUBSETS, MOST_STEPS = 1000, 5000
ALIKE = 0.02  # relative; close enough to guess the order of rows, not to judge them


def jacobians(question: Question) -> Iterator[Answer]:
    """Yield each form of the Jacobian, or a part that is closed, in the printed order of rows."""
    size, has_fitted = math.isqrt(len(question.claim.entries)), False
    for base in places_to_linearise(question) if question.claim.subject else [Answer(None)]:
        for form in jacobian_forms(question.model):
            if len(form.states) < size:
                continue
            place = base.place or question.place(form.on)
            matrix = form.jacobian.xreplace(base.place.meanings if base.place else {})
            ours, theirs = place.floats(matrix), place.floats(question.claim.formula)
            for rows in _closed_parts(ours, size):
                has_fitted = True
                for order in dict.fromkeys([rows, _order_like(theirs, ours, rows) or rows]):
                    yield _answer(base, form, place, matrix, order)
    if not has_fitted:
        yield Answer(question.model.jacobian, question.place())


def new_infections(question: Question) -> Iterator[Answer]:
    """Yield F, in each order of rows that the paper may use."""
    generation = next_generation(question.model)
    for rows, note in _orders(question, generation):
        yield Answer(generation.F.extract(rows, rows)).guessing(note)


def transitions(question: Question) -> Iterator[Answer]:
    """Yield V, and -V, which is Diekmann's transition matrix."""
    generation = next_generation(question.model)
    for rows, note in _orders(question, generation):
        yield Answer(generation.V.extract(rows, rows)).guessing(note)
        note = "This is −V, which some authors call the transition matrix Σ."
        yield Answer(-generation.V.extract(rows, rows), note=note, is_far_fetched=True)


def inverse_transitions(question: Question) -> Iterator[Answer]:
    """Yield V⁻¹, whose entries are the mean times spent in each compartment."""
    generation = next_generation(question.model)
    for rows, note in _orders(question, generation):
        V = generation.V.extract(rows, rows)
        if (inverse := within_budget(partial(_solved, V, sp.eye(len(rows))))) is None:
            raise Undecided("the inverse of V is too long to derive")
        yield Answer(inverse).guessing(note)


def _solved(V: sp.ImmutableMatrix, right: sp.ImmutableMatrix) -> sp.ImmutableMatrix:
    """Multiply a matrix by V⁻¹, keeping V's entries whole."""
    short, meanings = abbreviated(V, lambda entry: entry.is_Add or entry.is_Mul)
    return sp.ImmutableMatrix(short.LUsolve(right).applyfunc(factor_in_pieces).xreplace(meanings))


def next_generation_matrix(question: Question) -> Iterator[Answer]:
    """Yield F V⁻¹, its part on the compartments that new cases enter, and V⁻¹ F."""
    generation = next_generation(question.model)
    F, V = generation.F, generation.V
    if (K := within_budget(lambda: _solved(V.T, F.T).T)) is None:
        raise Undecided("the next-generation matrix is too long to derive")
    orders = list(_orders(question, generation))
    yield from (Answer(K.extract(rows, rows)).guessing(note) for rows, note in orders)
    entered = [k for k in range(K.rows) if any(generation.F[k, :])]
    yield Answer(K.extract(entered, entered)).guessing(
        "This is its part for the states at infection."
    )
    if (other := within_budget(lambda: _solved(V, F))) is not None:
        note = "This is V⁻¹F, which has the same eigenvalues as FV⁻¹."
        yield from (Answer(other.extract(x, x), note=note, is_far_fetched=True) for x, _ in orders)


def _answer(
    base: Answer,
    form: Linearisation,
    place: Place,
    matrix: sp.ImmutableMatrix,
    order: Sequence[int],
) -> Answer:
    found = replace(form.answer(base), value=matrix.extract(list(order), list(order)), place=place)
    if list(order) == list(range(matrix.rows)):
        return found
    return found.guessing(_rows_note([form.states[k] for k in order]))


def _rows_note(states: Sequence[sp.Symbol]) -> str:
    return f"The rows are those of {', '.join(map(str, states))}."


def _orders(question: Question, generation: NextGeneration) -> Iterator[tuple[list[int], str]]:
    """Yield each order and subset of rows that F and V may be printed in, with a note.

    The order is that of `infected`, of `equations`, or of the paper's V. F alone cannot show one:
    its transpose is often F in another order.
    """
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
        yield list(rows), "" if rows == found[0] else _rows_note([infected[k] for k in rows])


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
