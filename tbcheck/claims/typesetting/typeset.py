"""A printed formula and the computed one in LaTeX, as the fields of a finding.

The printed one keeps the paper's order of terms. The computed one takes the same form, and where
a small part makes all the difference, that part is boxed.
"""

import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.identities.place import Substitution
from tbmath.model import Model
from tbmath.notation import latex

from ...paper import Claim
from .difference import Pair, marked, seem_equal
from .trees import Marked, arranged, can_lay_out, evaluated, tree_latex

SHORT_FORMULA = 20  # operations in a formula that a reader takes in at once
STEPS = 4_000_000
RELATIONS = {"": "", "<": "< ", "<=": r"\le ", ">": "> ", ">=": r"\ge "}


def typeset(
    claim: Claim,
    model: Model,
    computed: sp.Basic,
    differing: Pair | None,
    given: Substitution | None = None,
) -> dict[str, str]:
    """Return the LaTeX fields of a `Finding` for a printed and a computed formula.

    `differing` holds both as they were compared, written out, if they disagree. `given` is whatever
    else was put in for a symbol on both sides, such as a point's coordinates.
    """
    tree = claim.as_printed
    if tree is None or not can_lay_out(computed) or _shape(tree) != _shape(computed):
        printed = claim.number.value if claim.number else claim.formula
        sides = latex(printed, model.states) if tree is None else tree_latex(tree)
        return _fields(sides, latex(computed, model.states), differing, model)
    pair = None
    if differing and all(can_lay_out(x) and _shape(x) == _shape(tree) for x in differing):
        meanings = _meanings(claim, model, tree.free_symbols | computed.free_symbols, given or {})
        pair = within_budget(lambda: _compared(tree, computed, differing, meanings), STEPS)
    printed, ours = map(tree_latex, pair or (tree, _alike(computed, tree)))
    return _fields(printed, ours, None if pair else differing, model)


def printed_latex(claim: Claim) -> str:
    """Write a printed formula with its inequality in LaTeX. A number or a word gives ""."""
    if claim.as_printed is None:
        return ""
    return RELATIONS[claim.relation] + tree_latex(claim.as_printed)


def _fields(printed: str, computed: str, differing: Pair | None, model: Model) -> dict[str, str]:
    gap = _gap(*differing, model.states) if differing else ""
    return {"printed_latex": printed, "computed_latex": computed, "gap_latex": gap}


def _shape(formula: sp.Basic) -> tuple[int, ...]:
    return tuple(formula.shape) if formula.is_Matrix else ()


def _meanings(
    claim: Claim, model: Model, symbols: set[sp.Symbol], given: Substitution
) -> Substitution:
    values = {x: each.value for x, each in claim.overrides.items() if x in model.parameters}
    meanings = {
        x: model.written_out(sp.sympify(model.written_out(x).xreplace(given))).xreplace(values)
        for x in symbols
    }
    return {x: meaning for x, meaning in meanings.items() if meaning != x}


def _alike(computed: sp.Basic, tree: sp.Basic) -> sp.Basic:
    if tree.is_Matrix:
        return sp.ImmutableMatrix(*tree.shape, list(map(_alike, computed, tree)))
    return tree if evaluated(tree) == computed else arranged(computed, tree)


def _compared(
    tree: sp.Basic, computed: sp.Basic, differing: Pair, meanings: Substitution
) -> Pair | None:
    """Mark the differences in both trees, or return None if that would be a guess."""
    left, right = differing
    if not tree.is_Matrix:
        is_faithful = seem_equal(tree, left, meanings) and seem_equal(computed, right, meanings)
        return marked(tree, computed, meanings) if is_faithful else None
    pairs = [_entry(*each, meanings) for each in zip(tree, computed, left, right, strict=True)]
    printed, ours = (sp.ImmutableMatrix(*tree.shape, side) for side in zip(*pairs, strict=True))
    return printed, ours


def _entry(
    tree: sp.Basic, computed: sp.Basic, left: sp.Basic, right: sp.Basic, meanings: Substitution
) -> Pair:
    """Mark one entry. One that agrees stays as printed, unless ours has more digits to show."""
    ours = _alike(computed, tree)
    if seem_equal(left, right, {}):
        return tree, ours if tree.is_number and computed.is_number else tree
    pair = None if tree.is_number else _compared(tree, computed, (left, right), meanings)
    return pair or (Marked(tree), Marked(ours))


def _has_long_root(formula: sp.Expr) -> bool:
    roots = (each.base for each in formula.atoms(sp.Pow) if not each.exp.is_Integer)
    return any(sp.count_ops(each) >= SHORT_FORMULA for each in roots)


def _gap(left: sp.Basic, right: sp.Basic, states: tuple[sp.Symbol, ...]) -> str:
    """Write the difference or ratio of two long formulas, if it is short enough to take in."""
    if left.is_Matrix or right.is_Matrix or sp.count_ops(right) < SHORT_FORMULA:
        return ""
    if _has_long_root(left) != _has_long_root(right):
        return ""
    gaps = {"-": left - right, "/": left / right}
    factored = within_budget(lambda: {sign: sp.factor(x) for sign, x in gaps.items()}, STEPS)
    short = {sign: x for sign, x in (factored or {}).items() if sp.count_ops(x) < SHORT_FORMULA}
    if not short:
        return ""
    sign = min(short, key=lambda each: sp.count_ops(short[each]))
    return rf"\text{{printed}} {sign} \text{{computed}} = {latex(short[sign], states)}"
