"""A claim that depends on text with two readings is undecided."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas.faults import Doubt

from ...paper import Claim, Paper
from ..finding import Finding, finding

FAR = sp.Integer(1000)  # the ratio of the two readings of 1,351

Judge = Callable[[Paper, Claim], Finding]


def unless_doubted(paper: Paper, claim: Claim, judge: Judge) -> Finding:
    """Judge a claim, but leave it undecided if another reading of the text could change that."""
    if grave := [x for x in claim.doubts if x.is_unconditional]:
        return _undecided(paper, claim, grave)
    found = judge(paper, claim)
    doubts = [
        each
        for each in claim.doubts
        if not (each.yields_to_agreement and found.agrees)
        if not (each.number_of and _is_irrelevant(each.number_of, paper, claim, judge, found))
    ]
    return _undecided(paper, claim, doubts) if doubts else found


def _undecided(paper: Paper, claim: Claim, doubts: list[Doubt]) -> Finding:
    note = " ".join(dict.fromkeys(f"On line {each.line}, {each.text}." for each in doubts))
    return finding(paper, claim, None, None, note=f"It depends on text with two readings. {note}")


def _is_irrelevant(
    name: sp.Symbol, paper: Paper, claim: Claim, judge: Judge, found: Finding
) -> bool:
    """Whether very different values of this name leave the computed result as it is.

    A word or a count may stay by chance, so it never shows that.
    """
    is_count = claim.kind in ("", "count", "bound", "lyapunov")
    if is_count or not found.computed or (claim.number is None and claim.formula is None):
        return False
    model = paper.variant(claim.variant)
    value = {**model.values, **model.initial}.get(name) or sp.S.One
    for factor in (FAR, 1 / FAR):
        try:
            moved = model.with_values(model.with_starts_following({name: value * factor}))
        except InputError:  # a start would be negative
            moved = model.with_values({name: value * factor})
        variants = {**paper.variants, claim.variant: moved} if claim.variant else paper.variants
        other = judge(
            replace(paper, model=paper.model if claim.variant else moved, variants=variants), claim
        )
        if (other.agrees, _rounded(other)) != (found.agrees, _rounded(found)):
            return False
    return True


def _rounded(found: Finding) -> str | None:
    return f"{found.computed:.10g}" if isinstance(found.computed, float) else found.computed
