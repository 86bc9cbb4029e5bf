"""Which of the doubts about a model bear on a claim."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from tbmath.formulas.faults import Doubt
from tbmath.model import Model

from ..paper import Claim


class RowDoubt(NamedTuple):
    """A doubt about a model: about all of it, one name's formula, or one name's number."""

    doubt: Doubt
    name: sp.Symbol | None = None
    is_number: bool = False


def bearing_on(claim: Claim, model: Model, doubts: Iterable[RowDoubt]) -> tuple[Doubt, ...]:
    """Pick the doubts in the equations, and in each name that they or the claim use."""
    kind, subject = claim.kind, claim.subject
    known = (*model.states, *model.parameters, *model.definitions)
    formulas = [x for x in known if str(x) in subject.split("+")]
    formulas += [*(claim.when or ()), *([] if claim.formula is None else [claim.formula])]
    is_about_model = kind != "constant"
    if is_about_model:
        tables = model.equations, model.disease_free, model.new_infections, model.starts
        formulas += [*model.states, *model.assume, *(x for each in tables for x in each.values())]
    used = {x for each in formulas for x in each.free_symbols} if kind else set(known)
    while more := {y for x in used for y in model.definitions.get(x, x).free_symbols} - used:
        used |= more
    return tuple(
        replace(doubt, number_of=name if is_number else None, yields_to_agreement=False)
        for doubt, name, is_number in doubts
        if (is_about_model if name is None else name in used)
        if not (is_number and (name in claim.overrides or claim.when is not None))
    )
