"""The spectrum of a Jacobian, block by block, with the roots that can be read off in symbols."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.stability import characteristic_coefficients
from tbmath.errors import Undecided
from tbmath.identities.place import Place
from tbmath.tolerances import CANCELLATION, ROUNDING

from ..question import Answer, Question
from .jacobian_forms import jacobian_forms
from .points import places_to_linearise

STEPS = 4_000_000


@dataclass(frozen=True, eq=False)
class Root:
    """An eigenvalue of one diagonal block."""

    value: complex
    block: sp.ImmutableMatrix
    rows: tuple[int, ...]
    formula: sp.Expr | None  # where it can be read off, as -μ can
    is_obvious: bool  # it can be read off, or has nothing to do with the infected


def spectra(question: Question) -> Iterator[tuple[Answer, Place, list[Root]]]:
    """Yield a valueless answer, its place and the roots, for each point and Jacobian form."""
    for base in places_to_linearise(question):
        place = base.place or question.disease_free
        for form in jacobian_forms(question.model, any_dropped=False):
            matrix = place.read(form.jacobian)
            if question.claim.is_numeric:
                place.require(matrix)
            if not np.isfinite(numbers := place.floats(matrix).real).all():
                raise Undecided("the equations have no derivative at that point")
            infected = [x in question.model.infected for x in form.states]
            for blocks in _blocks(question, matrix, numbers, place):
                parts = (_roots(matrix, numbers, rows, infected, place) for rows in blocks)
                yield form.answer(base), place, [root for part in parts for root in part]


def block_coefficients(block: sp.ImmutableMatrix) -> list[sp.Expr]:
    """Return the coefficients of a block's characteristic polynomial, with entries kept whole."""
    found = within_budget(lambda: characteristic_coefficients(block), STEPS)
    if found is None:
        raise Undecided("the characteristic polynomial is too long to derive")
    return found


def _blocks(
    question: Question, matrix: sp.ImmutableMatrix, numbers: np.ndarray, place: Place
) -> list[list[list[int]]]:
    """List the splits into diagonal blocks: in general, and where a rate is 0 at the table."""
    general = [] if question.claim.is_numeric else [place.floats(matrix, place.perturbed)]
    patterns = (sp.ImmutableMatrix((each != 0).astype(int)) for each in (*general, numbers))
    return [each.strongly_connected_components() for each in dict.fromkeys(patterns)]


def _roots(
    matrix: sp.ImmutableMatrix,
    numbers: np.ndarray,
    rows: list[int],
    infected: list[bool],
    place: Place,
) -> list[Root]:
    block, part = matrix.extract(rows, rows), numbers[np.ix_(rows, rows)]
    size, values = np.abs(part).max(), np.linalg.eigvals(part)
    values = np.where(np.abs(values) > 1e-15 * size, values, 0)
    formulas = _read_off(block, values, 1e3 * CANCELLATION * size, place)
    is_healthy = not any(infected[k] for k in rows)
    is_obvious = [is_healthy or each is not None or len(rows) == 1 for each in formulas]
    if len(missing := [k for k, each in enumerate(formulas) if each is None]) == 1:
        formulas[missing[0]] = block.trace() - sum(each or 0 for each in formulas)
    return [
        Root(complex(value), block, tuple(rows), formula, flag)
        for value, formula, flag in zip(values, formulas, is_obvious, strict=True)
    ]


def _read_off(
    block: sp.ImmutableMatrix, values: np.ndarray, noise: float, place: Place
) -> list[sp.Expr | None]:
    """Find each eigenvalue's formula among the rates, column sums and diagonal entries."""
    if block.rows == 1:
        return [None]
    sums = [sp.Add(*block[:, k]) for k in range(block.cols)]
    rates = [-x for x in place.model.parameters]
    guesses = sp.ImmutableMatrix([sp.S.Zero, *rates, *sums, *block.diagonal()])
    known = list(zip(guesses, place.floats(guesses).ravel(), strict=True))
    near = ([x for x, size in known if abs(size - value) <= noise] for value in values)
    return [next((x for x in each if _is_root(block, x, place)), None) for each in near]


def _is_root(block: sp.ImmutableMatrix, guess: sp.Expr, place: Place) -> bool:
    """Whether a guess is still an eigenvalue when the values are moved off the table."""
    shifted = place.floats(block - guess * sp.eye(block.rows), place.perturbed)
    sizes = np.linalg.svd(shifted, compute_uv=False)
    return bool(sizes[-1] <= ROUNDING * sizes[0])
