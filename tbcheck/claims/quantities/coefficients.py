"""Polynomials, whose coefficients are printed up to a common factor and without obvious roots.

One is det(x - J) at an equilibrium. The other is solved by a coordinate of the endemic points.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import combinations, islice

import numpy as np
import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.expressions import is_rational, term_count
from tbmath.equilibria.elimination import eliminate
from tbmath.equilibria.faces import endemic_faces
from tbmath.equilibria.points import equilibria
from tbmath.errors import NotApplicable, Undecided
from tbmath.identities.place import Place
from tbmath.notation import number
from tbmath.population.state_space import state_space
from tbmath.tolerances import HALF_PRECISION, RESIDUAL, TINY

from ...paper import Claim
from ..agreement import allowed
from ..question import Answer, Question
from .eigenvalues import STEPS, Root, block_coefficients, spectra
from .points import places

MOST_SUBSETS = 500
SHORT = 40  # terms, up to which a coefficient reads best multiplied out
ALIKE = 0.02  # relative; close enough to guess the common factor, not to judge it


def characteristic(question: Question) -> Iterator[Answer]:
    """Yield our coefficients, split off those obvious roots that make them most alike."""
    claim = question.claim
    degree = len(claim.entries) - 1
    for base, place, roots in spectra(question):
        theirs = place.floats(claim.formula).ravel().real
        obvious = tuple(each for each in roots if each.is_obvious)
        ways = islice(combinations(obvious, max(len(roots) - degree, 0)), MOST_SUBSETS)
        left = min(ways, key=lambda x: _misfit(theirs, _monic(roots, x)), default=obvious)
        column, conditions = list(_monic(roots, left)), ()
        if not claim.is_numeric and len(roots) - len(left) == degree:
            column, conditions = _in_symbols(roots, left)
        value = _scaled(claim, column, place)
        yield _leaving_out(replace(base, value=value, conditions=conditions), left, place)
        if degree >= len(roots) or not np.isfinite(theirs).all():
            continue
        # A factor that leaves out roots which are not obvious is far-fetched.
        others = list(roots)
        for root in np.roots(theirs):
            others.remove(min(others, key=lambda each: abs(each.value - root)))
        ours = _monic(roots, others)
        if claim.is_numeric or _misfit(theirs, ours) < RESIDUAL:
            value = _scaled(claim, ours, place) if claim.is_numeric else claim.formula
            yield _leaving_out(replace(base, value=value, is_far_fetched=True), others, place)


def _monic(roots: list[Root], left: Sequence[Root]) -> np.ndarray:
    return np.atleast_1d(np.poly([each.value for each in roots if each not in left])).real


def _in_symbols(roots: list[Root], left: Sequence[Root]) -> tuple[list, tuple[sp.Expr, ...]]:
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
    return neat, tuple(remainders)


def _leaving_out(answer: Answer, left: Sequence[Root], place: Place) -> Answer:
    if not left:
        return answer
    note = f"It leaves out {len(left)} of the roots"
    if all(place.knows(each.block) for each in left):
        note += f": {', '.join(number(each.value, 4) for each in left)}"
    return answer.noted(f"{note}.")


def endemic_polynomials(question: Question) -> Iterator[Answer]:
    """Yield the printed polynomial if it vanishes at an endemic point, and then our own."""
    claim, model, x = question.claim, question.model, question.subject
    if claim.is_numeric:
        model.require_values(model.rhs.free_symbols)
    else:
        with suppress(NotApplicable):
            yield from (_vanishing(question, base) for base in places(question, "endemic"))
    place, has_ours = question.place(), False
    values = model.values if claim.is_numeric else question.fixed
    for empty in (each for each in endemic_faces(model) if x not in each):
        found = within_budget(partial(eliminate, model, x, values, empty), STEPS)
        for each in _without_obvious_roots(found.polynomial, place) if found else ():
            has_ours |= len(each) == len(claim.entries)
            yield Answer(_scaled(claim, each, place), place)
    if claim.is_numeric and not has_ours:
        yield _by_its_roots(question)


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
    roots = _positive_roots(printed, place)
    are_known = all(np.isclose(each, known, 10 * HALF_PRECISION, 0).any() for each in roots)
    if not (any(printed) and are_known):
        note = "It has a positive root that is no equilibrium."
        base = replace(base, note=note, is_far_fetched=True)
    return replace(base, value=printed, conditions=(value,))


def _without_obvious_roots(polynomial: sp.Poly, place: Place) -> Iterator[list[sp.Expr]]:
    """Yield the coefficients with and without each factor that gives no endemic point."""
    x = polynomial.gen
    found = within_budget(lambda: sp.factor_list(polynomial.as_expr())[1], STEPS)
    factors = [each for each, _ in found or [(polynomial.as_expr(), 1)] if each.has(x)]
    needed = [each for each in factors if _positive_roots(sp.Poly(each, x).all_coeffs(), place)]
    spare = [each for each in factors if each not in needed]
    at_disease_free = x
    with suppress(NotApplicable):
        at_disease_free = x - place.read(x).xreplace(state_space(place.model).rest)
    for size in reversed(range(len(spare) + 1)):
        for kept in ([*needed, *each] for each in combinations(spare, size)):
            for product in (sp.Mul(*kept), sp.Mul(*kept, at_disease_free)) if kept else ():
                yield [sp.factor(each) for each in sp.Poly(product, x).all_coeffs()]


def _positive_roots(coefficients: Sequence[sp.Expr], place: Place) -> list[float]:
    roots = np.roots(np.nan_to_num(place.floats(sp.ImmutableMatrix(coefficients)).ravel().real))
    return list(roots[(roots.imag == 0) & (roots.real > 0)].real)


def _by_its_roots(question: Question) -> Answer:
    """Refute a polynomial whose degree we lack, if it vanishes at no endemic point."""
    claim = question.claim
    formula = question.model.evaluate(question.subject)
    sizes = [float(formula.xreplace(each.state)) for each in equilibria(question.model).endemic]
    if not (ends := _ends(claim)) or not sizes:
        raise Undecided("no polynomial of that degree was found to compare it with")
    lows, highs = np.array(ends, float).T
    if any(np.polyval(lows, x) <= 0 <= np.polyval(highs, x) for x in sizes):
        raise Undecided("it vanishes at an endemic point, but we found no polynomial of its degree")
    ours = sp.ImmutableMatrix([1, -sizes[-1]])
    return Answer(ours, question.place(), "It vanishes at no endemic point.")


def _ends(claim: Claim) -> list[tuple[sp.Rational, sp.Rational]]:
    """List the interval that each printed coefficient stands for, if all are numbers."""
    ends = [allowed(x.number, claim.tolerance(x.value)) for x in claim.entries if x.number]
    return ends if len(ends) == len(claim.entries) else []


def _scaled(claim: Claim, coefficients: Sequence | np.ndarray, place: Place) -> sp.ImmutableMatrix:
    """Multiply our coefficients by the factor that brings most of them to the printed ones."""
    if len(ours := sp.ImmutableMatrix(coefficients)) != len(claim.entries):
        return ours
    theirs, sizes = place.floats(claim.formula).ravel().real, place.floats(ours).ravel().real
    leading = claim.entries[0].value
    is_exact = leading.is_Integer and 0 < abs(leading) < 100  # as 1.0, the rest could be 5% off
    if ends := _ends(claim):  # seek a factor that puts each within the printed digits
        ends[0] = (leading, leading) if is_exact else ends[0]
        usable = np.flatnonzero(sizes * theirs != 0)
        spans = [sorted(float(end) / sizes[k] for end in ends[k]) for k in usable]
        low, high = max((x[0] for x in spans), default=1), min((x[1] for x in spans), default=1)
        if low <= high:
            return ours * next((x for x in (1.0, -1.0) if low <= x <= high), (low + high) / 2)
    k = 0 if is_exact and sizes[0] else _anchor(theirs, sizes)
    return ours if k is None else ours * (claim.entries[k].value / ours[k])


def _misfit(theirs: np.ndarray, ours: np.ndarray) -> float:
    """Measure how far two lists are from proportional: about 1 for each entry far off."""
    if len(theirs) != len(ours) or (k := _anchor(theirs, ours)) is None:
        return np.inf
    return float(_gaps(theirs, ours * theirs[k] / ours[k]).sum())


def _anchor(theirs: np.ndarray, ours: np.ndarray) -> int | None:
    """Find the first coefficient whose ratio of printed to ours most others share."""
    usable = [k for k in range(len(ours)) if ours[k] and theirs[k] and np.isfinite(theirs[k])]
    off = {k: (_gaps(theirs, ours * theirs[k] / ours[k]) > ALIKE).sum() for k in usable}
    return min(usable, key=off.__getitem__, default=None)


def _gaps(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    return np.abs(left - right) / (np.abs(left) + np.abs(right) + TINY)
