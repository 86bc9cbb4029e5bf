"""The printed and the computed side of a finding, in the form that a reader takes in best.

A printed formula keeps the paper's order of terms. The computed one takes the same form, and where
a small part makes all the difference, that part is boxed.
"""

import math

import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.expressions import size_of
from tbmath.identities.place import Place, Substitution
from tbmath.identities.proof import BY_EVALUATION
from tbmath.identities.samples import differ
from tbmath.model import Model, Number, starred
from tbmath.notation import SUPERSCRIPTS, latex

from ...paper import Claim, Paper
from ..agreement import digits_agree, tolerance_note
from ..finding import Finding, finding, with_note
from ..matching import Match
from .difference import Pair, marked, seem_equal
from .trees import Marked, arranged, can_lay_out, evaluated, tree_latex

LONG_FORMULA = 150  # the size from which a closed form says less than its value
UNREADABLE = 2 * LONG_FORMULA
SHORT_FORMULA = 20  # operations in a formula that a reader takes in at once
STEPS = 4_000_000


def with_sides(match: Match) -> Finding:
    """Make the finding with its printed and computed sides, as yet without notes."""
    paper, claim, value = match.question.paper, match.question.claim, match.answer.value
    if isinstance(value, str):
        return finding(paper, claim, value, match.agrees)
    if isinstance(value, int | float):
        return number_finding(paper, claim, sp.sympify(value), match.agrees)
    place, differing = match.place, None
    computed, given = value.xreplace(place.fixed), place.given
    if claim.entries:
        computed = _matrix(claim, computed, place)
    elif place.point:
        if (formula := _coordinate(match)) is None and place.knows(computed):
            return number_finding(paper, claim, place.number(computed), match.agrees)
        computed = computed if formula is None else formula
        state = {} if match.agrees else place.closed_form
        given = {x: each.xreplace(state) for x, each in given.items()} | state
    elif match.agrees and match.note in ("", BY_EVALUATION) and size_of(computed) > UNREADABLE:
        computed = claim.formula  # proved the same
    if match.agrees is False:
        left, right = (place.read(each).xreplace(given) for each in (claim.formula, computed))
        if claim.entries and match.wrong:  # the others agree, at the point or by their digits
            entries = [right[k] if k in match.wrong else left[k] for k in range(len(left))]
            right = sp.ImmutableMatrix(*left.shape, entries)
        differing = left, right
    fields = typeset(claim, place.model, computed, differing, given)
    shown = computed.xreplace({starred(x): sp.Symbol(f"{x}_star") for x in place.model.states})
    if shown.is_Matrix:
        shown = shown.tolist() if shown.cols > 1 else list(shown)
    return finding(paper, claim, sp.sstr(shown, full_prec=False), match.agrees, **fields)


def number_finding(paper: Paper, claim: Claim, value: sp.Expr, agrees: bool | None) -> Finding:
    """Make the finding for a computed number, shown to two more digits than were printed."""
    if not value.is_real:
        return finding(paper, claim, str(value), agrees)
    printed, digits = claim.number, _digits(claim.number)
    found = finding(paper, claim, float(value), agrees, digits=min(max(digits + 2, 4), 12))
    if printed and agrees is False and printed.value * value > 0:
        power = round(math.log10(value / printed.value))
        if power and digits >= 3 and digits_agree(printed, value / sp.Integer(10) ** power):
            factor = f"10{str(power).translate(SUPERSCRIPTS)}"
            found = with_note(found, f"The digits are right, but a factor of {factor} is missing.")
    return with_note(found, tolerance_note(claim))


def typeset(
    claim: Claim, model: Model, computed: sp.Basic, differing: Pair | None, given: Substitution
) -> dict[str, str]:
    """Return the LaTeX fields of a `Finding` for a printed and a computed formula.

    `differing` holds both as they were compared, written out, if they disagree. `given` is whatever
    else was put in for a symbol on both sides, such as a point's coordinates.
    """
    tree, pair = claim.as_printed, None
    if tree is None:
        said = claim.number.value if claim.number else claim.formula
        printed, ours = latex(said, model.states), latex(computed, model.states)
    elif not _can_take_form(computed, tree):
        printed, ours = tree_latex(tree), latex(computed, model.states)
    else:
        if differing and all(_can_take_form(each, tree) for each in differing):
            symbols = tree.free_symbols | computed.free_symbols
            values = {x: y.value for x, y in claim.overrides.items() if x in model.parameters}
            meanings = {x: y for x in symbols if (y := as_compared(x, model, given, values)) != x}
            pair = within_budget(lambda: _compared(tree, computed, differing, meanings), STEPS)
        printed, ours = map(tree_latex, pair or (tree, _alike(computed, tree)))
    gap = _gap(*differing, model.states) if differing and not pair else ""
    return {"printed_latex": printed, "computed_latex": ours, "gap_latex": gap}


def as_compared(
    formula: sp.Basic, model: Model, given: Substitution, values: Substitution
) -> sp.Basic:
    """Write a formula out, with what is `given` and then the claim's own values put in."""
    formula = sp.sympify(model.written_out(formula).xreplace(given))
    return model.written_out(formula).xreplace(values)


def _digits(printed: Number | None) -> int:
    """Count the significant digits of a rounded number."""
    return len(str(abs(printed.value / printed.step))) if printed and printed.step else 0


def _coordinate(match: Match) -> sp.Expr | None:
    """Pick a formula to show for a coordinate. The paper's own reads better than ours."""
    claim, place = match.question.claim, match.place
    if match.agrees is not False:
        return claim.formula if match.agrees else None
    ours, sample = place.read(match.answer.value), place.perturbed
    for other in match.question.paper.claims.values():
        is_alike = (other.quantity, other.variant) == (claim.quantity, claim.variant)
        if is_alike and other.formula is not None:
            theirs = place.read(other.formula)
            if theirs.free_symbols <= sample.keys() and not differ(theirs, ours, sample):
                return other.formula
    if not place.closed_form:
        return None
    formula = _with_names(ours.xreplace(place.closed_form), place.model)
    return formula if size_of(formula) < LONG_FORMULA or not place.knows(ours) else None


def _with_names(formula: sp.Basic, model: Model) -> sp.Basic:
    """Replace each sum that the file has a name for by that name."""
    sums = {x: each for x in model.definitions if (each := model.written_out(x)).is_Add}
    forms = [(x, form) for x, each in sums.items() for form in (sp.expand(each), each)]
    return formula.xreplace({way * form: way * x for x, form in forms for way in (1, -1)})


def _matrix(claim: Claim, computed: sp.ImmutableMatrix, place: Place) -> sp.ImmutableMatrix:
    """Shorten a computed matrix. Its numbers get two digits more than the longest printed."""
    digits = min((max(_digits(each.number) for each in claim.entries) or 4) + 2, 12)

    def rounded(part: sp.Expr) -> sp.Expr:
        return sp.Float(f"{float(part):.{digits}g}") if abs(part) > 1e-50 else sp.S.Zero

    if claim.is_numeric:
        numbers = place.number(computed)
        return numbers.applyfunc(lambda x: rounded(sp.re(x)) + rounded(sp.im(x)) * sp.I)
    too_long = {x: place.number(x) for x in computed if size_of(x) > UNREADABLE and place.knows(x)}
    if not place.point and any(x.has(*place.model.states) for x in too_long):
        too_long = {}  # a general state has no value
    named = _with_names(computed.applyfunc(lambda x: too_long.get(x, x)), place.model)
    return named.xreplace({x: rounded(x) for x in named.atoms(sp.Float)})


def _can_take_form(formula: sp.Basic, tree: sp.Basic) -> bool:
    return can_lay_out(formula) and getattr(formula, "shape", ()) == getattr(tree, "shape", ())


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
    pairs = []
    for said, entry, *sides in zip(tree, computed, left, right, strict=True):
        if seem_equal(sides[0], sides[1], {}):  # as printed, unless ours has more digits to show
            are_numbers = said.is_number and entry.is_number
            pairs.append((said, _alike(entry, said) if are_numbers else said))
        else:
            pair = None if said.is_number else _compared(said, entry, (*sides,), meanings)
            pairs.append(pair or (Marked(said), Marked(_alike(entry, said))))
    printed, ours = (sp.ImmutableMatrix(*tree.shape, side) for side in zip(*pairs, strict=True))
    return printed, ours


def _gap(left: sp.Basic, right: sp.Basic, states: tuple[sp.Symbol, ...]) -> str:
    """Write the difference or ratio of two long formulas, if it is short enough to take in."""

    def has_long_root(formula: sp.Expr) -> bool:
        roots = (each.base for each in formula.atoms(sp.Pow) if not each.exp.is_Integer)
        return any(sp.count_ops(each) >= SHORT_FORMULA for each in roots)

    if left.is_Matrix or right.is_Matrix or sp.count_ops(right) < SHORT_FORMULA:
        return ""
    if has_long_root(left) != has_long_root(right):
        return ""
    plain = {"-": left - right, "/": left / right}
    if not (gaps := within_budget(lambda: {k: sp.factor(x) for k, x in plain.items()}, STEPS)):
        return ""
    sign = min(gaps, key=lambda each: sp.count_ops(gaps[each]))
    text = rf"\text{{printed}} {sign} \text{{computed}} = {latex(gaps[sign], states)}"
    return text if sp.count_ops(gaps[sign]) < SHORT_FORMULA else ""
