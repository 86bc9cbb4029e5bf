"""The eigenvalues at an equilibrium, in any order. A paper may print only some."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

import numpy as np
import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.stability import characteristic_coefficients
from tbmath.equilibria.points import equilibria
from tbmath.errors import TbcoreError, Undecided
from tbmath.identities.place import Place
from tbmath.identities.samples import differ
from tbmath.model import Model
from tbmath.notation import number
from tbmath.tolerances import CANCELLATION, HALF_PRECISION, ROUNDING

from ...paper import Claim, Entry
from ..agreement import rounding_box
from ..finding import Finding
from ..matching import Match, entry_agrees, last_decimal
from ..question import NEGLIGIBLE, Answer, Question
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


Pairing = tuple[Root, bool]  # the root that a printed entry stands for, and whether it fits


def eigenvalues(question: Question) -> Iterator[Answer]:
    """Yield our eigenvalues, in the order of the printed ones that they are nearest to."""
    claim = question.claim
    for base, place, roots in spectra(question):
        if len(claim.entries) > len(roots):
            yield replace(base, value=sp.ImmutableMatrix([x.value for x in roots]))
            continue
        error = CANCELLATION * max(abs(each.value) for each in roots)
        paired, column, conditions = _paired(claim, roots, place, error), [], []
        for entry, (root, fits) in zip(claim.entries, paired, strict=True):
            if fits and root.formula is None and not (entry.number or claim.is_numeric):
                column.append(entry.value)  # on condition that it is proved to be a root
                conditions.append(np.polyval(block_coefficients(root.block), entry.value))
            else:
                column.append(sp.sympify(root.value) if root.formula is None else root.formula)
        value = sp.ImmutableMatrix(column)
        answer = replace(base, value=value, conditions=tuple(conditions), error=error)
        answer = _with_what_is_left_out(answer, paired, roots)
        yield answer
        yield from _with_rounded_zero(question, answer, paired, roots)


def assess(match: Match, found: Finding) -> Finding:
    """Mark the conclusion as flipped if the printed eigenvalues give the other stability."""
    place, sides = match.place, (match.question.claim.formula, match.answer.value)
    if not all(map(place.knows, sides)):
        return found
    theirs, ours = (place.floats(each).real.max() for each in sides)
    return replace(found, flips_conclusion=bool(theirs * ours < 0))


def spectra(question: Question) -> Iterator[tuple[Answer, Place, list[Root]]]:
    """Yield a valueless answer, its place and the roots, for each point and Jacobian form."""
    is_numeric = question.claim.is_numeric
    for base in places_to_linearise(question):
        place = base.place or question.disease_free
        for form in jacobian_forms(question.model, any_dropped=False):
            matrix = place.read(form.jacobian)
            if is_numeric:
                place.require(matrix)
            if not np.isfinite(numbers := place.floats(matrix).real).all():
                raise Undecided("the equations have no derivative at that point")
            healthy = {k for k, x in enumerate(form.states) if x not in question.model.infected}
            # It splits into diagonal blocks in general, and further where a rate is 0 at the table.
            cases = [numbers] if is_numeric else [place.floats(matrix, place.perturbed), numbers]
            for links in dict.fromkeys(sp.ImmutableMatrix((x != 0).astype(int)) for x in cases):
                blocks = links.strongly_connected_components()
                parts = (_roots(matrix, numbers, x, healthy >= set(x), place) for x in blocks)
                yield form.answer(base), place, [root for part in parts for root in part]


def block_coefficients(block: sp.ImmutableMatrix) -> list[sp.Expr]:
    """Return the coefficients of a block's characteristic polynomial, with entries kept whole."""
    found = within_budget(lambda: characteristic_coefficients(block), STEPS)
    if found is None:
        raise Undecided("the characteristic polynomial is too long to derive")
    return found


def _roots(
    matrix: sp.ImmutableMatrix, numbers: np.ndarray, rows: list[int], is_healthy: bool, place: Place
) -> list[Root]:
    """List the eigenvalues of one diagonal block. The trace gives the last that lacks a formula."""
    block, part = matrix.extract(rows, rows), numbers[np.ix_(rows, rows)]
    size, values = np.abs(part).max(), np.linalg.eigvals(part)
    values = np.where(np.abs(values) > 1e-15 * size, values, 0)
    if len(rows) == 1:
        return [Root(complex(values[0]), block, tuple(rows), block[0], is_obvious=True)]
    formulas = _read_off(block, values, 1e3 * CANCELLATION * size, place)
    last = block.trace() - sum(x or 0 for x in formulas) if formulas.count(None) == 1 else None
    return [
        Root(complex(x), block, tuple(rows), last if f is None else f, is_healthy or f is not None)
        for x, f in zip(values, formulas, strict=True)
    ]


def _read_off(
    block: sp.ImmutableMatrix, values: np.ndarray, noise: float, place: Place
) -> list[sp.Expr | None]:
    """Find each eigenvalue's formula among the rates, column sums and diagonal entries."""

    def is_root_off_the_table(guess: sp.Expr) -> bool:
        shifted = place.floats(block - guess * sp.eye(block.rows), place.perturbed)
        sizes = np.linalg.svd(shifted, compute_uv=False)
        return bool(sizes[-1] <= ROUNDING * sizes[0])

    sums = [sp.Add(*block[:, k]) for k in range(block.cols)]
    rates = [-x for x in place.model.parameters]
    guesses = sp.ImmutableMatrix([sp.S.Zero, *rates, *sums, *block.diagonal()])
    known = list(zip(guesses, place.floats(guesses).ravel(), strict=True))
    near = ([x for x, size in known if abs(size - value) <= noise] for value in values)
    return [next(filter(is_root_off_the_table, each), None) for each in near]


def _paired(claim: Claim, roots: list[Root], place: Place, error: float) -> list[Pairing]:
    """Assign each entry a root of its own so that most fit, and say whether each does."""
    from scipy.optimize import linear_sum_assignment  # slow to import

    def fits(entry: Entry, printed: complex, root: Root) -> bool:
        if entry.number:
            return entry_agrees(claim, entry, sp.sympify(root.value), error)
        tolerance = float(claim.tolerance(abs(printed)) or 10 * HALF_PRECISION * abs(printed))
        return bool(abs(printed - root.value) <= tolerance + error)

    def is_other_formula(entry: Entry, root: Root) -> bool:
        """Tell apart two roots that the table happens to make equal."""
        if entry.number or root.formula is None:
            return False
        return differ(place.read(entry.value), place.read(root.formula), place.perturbed)

    theirs = np.nan_to_num(place.floats(claim.formula).ravel())
    rows = list(zip(claim.entries, theirs, strict=True))
    fit = np.array([[fits(entry, printed, x) for x in roots] for entry, printed in rows])
    other = np.array([[is_other_formula(entry, x) for x in roots] for entry, _ in rows])
    gaps = np.abs(theirs[:, None] - [each.value for each in roots])
    chosen = linear_sum_assignment(~fit + 1e-2 * (fit & other) + 1e-3 * gaps / (gaps.sum() or 1))
    return [(roots[j], bool(fit[i, j])) for i, j in zip(*chosen, strict=True)]


def _with_rounded_zero(
    question: Question, answer: Answer, paired: list[Pairing], roots: list[Root]
) -> Iterator[Answer]:
    """Yield the answer with a 0 for the eigenvalue that vanishes at a rounded critical value."""
    claim, model = question.claim, question.model
    misfits = [k for k, (_, fits) in enumerate(paired) if not fits]
    if len(misfits) != 1 or not claim.is_numeric or last_decimal(claim):
        return
    if claim.entries[k := misfits[0]].value != 0:
        return
    column = sp.ImmutableMatrix([0 if j == k else x for j, x in enumerate(answer.value)])
    size, largest = abs(paired[k][0].value), max(abs(each.value) for each in roots)
    answer = replace(answer, value=column, note=f"The nearest to 0 has the size {number(size, 3)}.")
    if name := _critical(question, question.fixed):
        yield answer.guessing(f"The printed {name} is a critical value, rounded.")
    elif size < NEGLIGIBLE * largest or _critical(question, model.values):
        yield answer.noted("Rounding could explain that; if so, add `within`.", is_far_fetched=True)


def _critical(question: Question, names: Iterable[sp.Symbol]) -> sp.Symbol | None:
    """Find a parameter within whose rounding a real eigenvalue passes through zero."""

    def parities(model: Model) -> list[int]:
        found = equilibria(model)
        points = found.endemic if question.claim.subject == "endemic" else [found.disease_free]
        return sorted(int((each.eigenvalues.real > 0).sum() % 2) for each in points)

    model = question.model
    for name, ends in rounding_box(model).items():
        with suppress(TbcoreError):
            low, high = (model.with_values({name: x}) for x in ends)
            if name in names and parities(low) != parities(high):
                return name
    return None


def _with_what_is_left_out(answer: Answer, paired: list[Pairing], roots: list[Root]) -> Answer:
    """Note the eigenvalues that are not printed. Hiding a positive one bars a confirmation."""
    shown = [root for root, _ in paired]
    if len(shown) == len(roots):
        return answer
    largest, largest_shown = (max(x.value.real for x in each) for each in (roots, shown))
    is_known = answer.place is not None and all(answer.place.knows(x.block) for x in roots)
    looks_whole = len(roots) - len(shown) == 1 or not all(x.is_obvious for x in shown)
    hides = is_known and len(shown) > 1 and looks_whole and largest > answer.error >= largest_shown
    if not all(fits for _, fits in paired):
        note = "The computed eigenvalue is the one nearest to it." * (len(shown) == 1)
    elif hides:
        note = f"It leaves out an eigenvalue whose real part is positive, {number(largest, 4)}."
    else:
        note = f"It gives {len(shown)} of the {len(roots)} eigenvalues."
    return answer.noted(note, is_far_fetched=answer.is_far_fetched or hides)
