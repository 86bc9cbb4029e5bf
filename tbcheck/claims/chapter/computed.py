"""Judge a claim against a value that a chapter has computed, for `Audit.compare`."""

from dataclasses import replace
from typing import TypeAlias

import sympy as sp

from tbmath.errors import InputError
from tbmath.identities.identity import UNPROVED, formulas_agree
from tbmath.identities.place import Substitution
from tbmath.identities.proof import BY_EVALUATION

from ...paper import Claim, Paper
from ..agreement import differing_entries, digits_agree, words_agree
from ..explanation import explain_formula, explain_number
from ..finding import Finding, finding, with_note
from ..typesetting.sides import as_compared, number_finding, typeset

Computed: TypeAlias = sp.Basic | sp.MatrixBase | float | str


def compare(paper: Paper, claim: Claim, computed: Computed, given: Substitution) -> Finding:
    """Judge a computed word, number, formula or matrix. `given` substitutes on both sides."""
    if isinstance(computed, str):
        agrees = words_agree(claim.printed, computed)
        return finding(paper, claim, computed, agrees, flips_conclusion=agrees is False)
    model = paper.variant(claim.variant)
    computed = sp.sympify(computed, strict=True)
    if claim.number is not None and not computed.is_Matrix:
        ours, case = computed.xreplace(given), model.with_values(claim.overrides)
        value = case.evaluate(ours)
        if value.is_number:
            agrees = digits_agree(claim.number, value, claim.within)
            found = number_finding(paper, claim, value, agrees)
            slip = None if agrees else explain_number(paper, claim, case, ours)
            return replace(found, explanation=slip)
    printed = paper.printed(claim.id)
    if isinstance(printed, str):
        cause = f"claim '{claim.id}' must print a number or a formula to be compared with one"
        raise InputError(cause, paper.path, claim.line)
    values = {x: each.value for x, each in claim.overrides.items()}  # starts too
    left, right = (as_compared(side, model, given, values) for side in (printed, computed))
    agrees = formulas_agree(left, right)
    shown = typeset(claim, model, computed, (left, right) if agrees is False else None, given)
    text = str(computed.tolist() if computed.is_Matrix else computed)
    found = finding(paper, claim, text, agrees, **shown)
    if agrees is False and left.is_Matrix and right.is_Matrix:
        pairs = zip(left, right, strict=True) if left.shape == right.shape else ()
        wrong = [k for k, pair in enumerate(pairs) if formulas_agree(*pair) is False]
        return with_note(found, differing_entries(left, right, wrong))
    if agrees is False and not (left.is_Matrix or right.is_Matrix):
        return replace(found, explanation=explain_formula(model, left, right))
    is_evaluated = agrees and left != right
    return with_note(found, UNPROVED if agrees is None else BY_EVALUATION if is_evaluated else "")
