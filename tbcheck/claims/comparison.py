"""A claim against a value that was computed elsewhere, as by a chapter."""

import math
from dataclasses import replace
from typing import Any

import sympy as sp

from tbmath.errors import InputError
from tbmath.identities.identity import UNPROVED, formulas_agree
from tbmath.identities.proof import BY_EVALUATION
from tbmath.notation import SUPERSCRIPTS, number

from ..paper import Claim, Paper
from .agreement import digits_agree
from .explanation import explain_formula, explain_number
from .finding import Finding, finding, with_note
from .typesetting.typeset import typeset


def compare(paper: Paper, claim: Claim, computed: Any, given: Any = None) -> Finding:
    """Judge a computed word, number, formula or matrix. `given` substitutes on both sides."""
    if isinstance(computed, str):
        agrees = words_agree(claim.printed, computed)
        return finding(paper, claim, computed, agrees, flips_conclusion=agrees is False)
    model = paper.variant(claim.variant)
    computed = sp.sympify(computed, strict=True)
    overrides = {name: each.value for name, each in claim.overrides.items()}
    if claim.number is not None and not computed.is_Matrix:
        value = model.with_values(claim.overrides).evaluate(computed.xreplace(given or {}))
        if value.is_number:
            agrees = digits_agree(claim.number, value, claim.within)
            found = number_finding(paper, claim, value, agrees)
            ours, case = computed.xreplace(given or {}), model.with_values(claim.overrides)
            slip = None if agrees else explain_number(paper, claim, case, ours)
            return replace(found, explanation=slip)
    printed = paper.printed(claim.id)
    if isinstance(printed, str):
        cause = f"claim '{claim.id}' must print a number or a formula to be compared with one"
        raise InputError(cause, paper.path, claim.line)
    left, right = (
        model.written_out(model.written_out(side).xreplace(given or {})).xreplace(overrides)
        for side in (printed, computed)
    )
    agrees = formulas_agree(left, right)
    shown = typeset(claim, model, computed, (left, right) if agrees is False else None, given)
    found = finding(paper, claim, as_text(computed), agrees, **shown)
    if agrees is False and left.is_Matrix and right.is_Matrix:
        pairs = zip(left, right, strict=True) if left.shape == right.shape else ()
        wrong = [k for k, pair in enumerate(pairs) if formulas_agree(*pair) is False]
        return with_note(found, differing_entries(left, right, wrong))
    if agrees is False and not (left.is_Matrix or right.is_Matrix):
        return replace(found, explanation=explain_formula(model, left, right))
    is_evaluated = agrees and left != right
    return with_note(found, UNPROVED if agrees is None else BY_EVALUATION if is_evaluated else "")


def words_agree(printed: str, computed: str) -> bool | None:
    """A bifurcation in either direction is transcritical."""
    if computed == "undecided":
        return None
    also = ["transcritical"] if computed in ("forward", "backward") else []
    return printed.casefold() in (computed.casefold(), *also)


def number_finding(paper: Paper, claim: Claim, value: sp.Expr, agrees: bool | None) -> Finding:
    """A computed number, shown to a few more digits than were printed."""
    if not value.is_real:
        return finding(paper, claim, str(value), agrees)
    printed = claim.number
    digits = len(str(abs(printed.value / printed.step))) if printed and printed.step else 0
    found = finding(paper, claim, float(value), agrees, digits=min(max(digits + 2, 4), 12))
    if printed and agrees is False and printed.value * value > 0:
        power = round(math.log10(value / printed.value))
        if power and digits >= 3 and digits_agree(printed, value / sp.Integer(10) ** power):
            factor = f"10{str(power).translate(SUPERSCRIPTS)}"
            found = with_note(found, f"The digits are right, but a factor of {factor} is missing.")
    return with_note(found, tolerance_note(claim))


def tolerance_note(claim: Claim) -> str:
    """How rough the claim is, if it says."""
    if not claim.within:
        return ""
    size = f"{number(100 * claim.within)}%" if claim.relative else number(claim.within)
    return f"Compared to within {size}."


def as_text(computed: Any) -> str:
    """A formula, or a matrix row by row."""
    return str(computed.tolist() if computed.is_Matrix else computed)


def differing_entries(printed: Any, computed: Any, wrong: list[int]) -> str:
    """Where two matrices differ. `wrong` counts the entries row by row."""
    if printed.shape != computed.shape:
        return f"It has {len(printed)} entries for {len(computed)}."
    if len(printed) == 1:
        return ""
    cells = (divmod(k, printed.cols) for k in wrong)
    places = [f"({i + 1}, {j + 1})" if printed.cols > 1 else str(i + 1) for i, j in cells]
    entry = "entries" if len(places) > 1 else "entry"
    return f"The difference is in {entry} {', '.join(places)}." if places else ""
