"""det(x - J) at an equilibrium, up to a common factor and the obvious roots that are split off."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice

import numpy as np
import sympy as sp

from tbmath.algebra.expressions import is_rational, term_count
from tbmath.identities.place import Place
from tbmath.notation import number
from tbmath.tolerances import RESIDUAL

from ..question import Answer, Question
from .coefficients import misfit, scaled
from .spectra import Root, block_coefficients, spectra

MOST_SUBSETS = 500
SHORT = 40  # terms, up to which a coefficient reads best multiplied out


def characteristic(question: Question) -> Iterator[Answer]:
    """Yield our coefficients, split off those obvious roots that make them most alike."""
    claim = question.claim
    degree = len(claim.entries) - 1
    for base, place, roots in spectra(question):
        theirs = place.floats(claim.formula).ravel().real
        obvious = tuple(each for each in roots if each.is_obvious)
        ways = islice(combinations(obvious, max(len(roots) - degree, 0)), MOST_SUBSETS)
        left = min(ways, key=lambda x: misfit(theirs, _monic(roots, x)), default=obvious)
        column, conditions = sp.ImmutableMatrix(_monic(roots, left)), ()
        if not claim.is_numeric and len(roots) - len(left) == degree:
            column, conditions = _in_symbols(roots, left)
        value = scaled(claim, column, place)
        yield _leaving_out(replace(base, value=value, conditions=conditions), left, place)
        if degree < len(roots) and np.isfinite(theirs).all():
            yield from _other_factor(question, base, place, roots, theirs)


def _other_factor(
    question: Question, base: Answer, place: Place, roots: list[Root], theirs: np.ndarray
) -> Iterator[Answer]:
    """Yield a factor that leaves out roots which are not obvious, as a far-fetched answer."""
    left = list(roots)
    for root in np.roots(theirs):
        left.remove(min(left, key=lambda each: abs(each.value - root)))
    ours = _monic(roots, left)
    if question.claim.is_numeric:
        column = scaled(question.claim, sp.ImmutableMatrix(ours), place)
    elif misfit(theirs, ours) < RESIDUAL:
        column = question.claim.formula
    else:
        return
    yield _leaving_out(replace(base, value=column, is_far_fetched=True), left, place)


def _monic(roots: list[Root], left: Sequence[Root]) -> np.ndarray:
    return np.atleast_1d(np.poly([each.value for each in roots if each not in left])).real


def _in_symbols(
    roots: list[Root], left: Sequence[Root]
) -> tuple[sp.ImmutableMatrix, tuple[sp.Expr, ...]]:
    """Divide the roots `left` out by Horner's rule. Return the quotient and the remainders."""
    product, remainders = np.array([sp.S.One]), []
    for rows, block in {x.rows: x.block for x in roots if x not in left}.items():
        factor = block_coefficients(block)
        for root in (x.formula for x in left if x.rows == rows and x.formula is not None):
            for k in range(1, len(factor)):
                factor[k] += root * factor[k - 1]
            remainders.append(factor.pop())
        product = np.convolve(product, np.array(factor))
    neat = [sp.expand(x) if is_rational([x]) and term_count(x) < SHORT else x for x in product]
    return sp.ImmutableMatrix(neat), tuple(remainders)


def _leaving_out(answer: Answer, left: Sequence[Root], place: Place) -> Answer:
    if not left:
        return answer
    note = f"It leaves out {len(left)} of the roots"
    if all(place.knows(each.block) for each in left):
        note += f": {', '.join(number(each.value, 4) for each in left)}"
    return answer.noted(f"{note}.")
