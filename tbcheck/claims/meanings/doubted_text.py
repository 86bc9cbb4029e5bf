"""A claim that depends on text with two readings is undecided."""

from collections.abc import Callable
from dataclasses import replace

import sympy as sp

from tbmath.errors import InputError

from ...paper import Claim, Paper
from ..finding import Finding, finding

FAR = sp.Integer(1000)  # the ratio of the two readings of 1,351

Judge = Callable[[Paper, Claim], Finding]


def unless_doubted(paper: Paper, claim: Claim, judge: Judge) -> Finding:
    """Judge a claim, but leave it undecided if another reading of the text could change that."""
    doubts = [each for each in claim.doubts if each.is_unconditional]
    if not doubts:
        found = judge(paper, claim)
        doubts = [
            each
            for each in claim.doubts
            if not (each.yields_to_agreement and found.agrees)
            if not (each.number_of and _is_irrelevant(each.number_of, paper, claim, judge, found))
        ]
        if not doubts:
            return found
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
        if claim.variant:
            other = judge(replace(paper, variants={**paper.variants, claim.variant: moved}), claim)
        else:
            other = judge(replace(paper, model=moved), claim)
        if len({(x.agrees, replace(x, digits=10).shown) for x in (found, other)}) > 1:
            return False
    return True
