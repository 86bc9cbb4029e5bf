"""The printed and the computed side of a finding, in the form that a reader takes in best."""

import math

import sympy as sp

from tbmath.algebra.expressions import size_of
from tbmath.identities.place import Place, Substitution
from tbmath.identities.proof import BY_EVALUATION
from tbmath.identities.samples import differ
from tbmath.model import Model, starred
from tbmath.notation import SUPERSCRIPTS

from ...paper import Claim, Paper
from ..agreement import digits_agree, tolerance_note
from ..finding import Finding, finding, with_note
from ..matching import Match
from ..question import Question
from .difference import Pair
from .typeset import typeset

SHOWN_DIGITS = 6
LONG_FORMULA = 150  # the size from which a closed form says less than its value


def with_sides(question: Question, match: Match) -> Finding:
    """Make the finding with its printed and computed sides, as yet without notes."""
    paper, claim, answer = question.paper, question.claim, match.answer
    if isinstance(answer.value, str):
        return finding(paper, claim, answer.value, match.agrees)
    if isinstance(answer.value, int | float):
        return number_finding(paper, claim, sp.sympify(answer.value), match.agrees)
    place = answer.place or question.disease_free
    computed, given = answer.value.xreplace(place.fixed), place.given
    if claim.entries:
        computed = _matrix(claim, computed, place)
    elif place.point:
        if (formula := _coordinate(question, match, place)) is None and place.knows(computed):
            return number_finding(paper, claim, place.number(computed), match.agrees)
        computed = computed if formula is None else formula
        state = {} if match.agrees else place.closed_form
        given = {x: each.xreplace(state) for x, each in given.items()} | state
    elif (
        size_of(computed) > 2 * LONG_FORMULA and match.agrees and match.note in ("", BY_EVALUATION)
    ):
        computed = claim.formula  # proved the same
    differing = _differing(claim, computed, match, place, given) if match.agrees is False else None
    latex = typeset(claim, place.model, computed, differing, given)
    return finding(paper, claim, _text(computed, place.model), match.agrees, **latex)


def _coordinate(question: Question, match: Match, place: Place) -> sp.Expr | None:
    """Pick a formula to show for a coordinate. The paper's own reads better than ours."""
    claim, ours = question.claim, place.read(match.answer.value)
    if match.agrees is not False:
        return claim.formula if match.agrees else None
    for other in question.paper.claims.values():
        is_alike = (other.quantity, other.variant) == (claim.quantity, claim.variant)
        if is_alike and other.formula is not None:
            theirs = place.read(other.formula)
            if theirs.free_symbols <= place.perturbed.keys() and not differ(
                theirs, ours, place.perturbed
            ):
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
    numbers = [each.number for each in claim.entries if each.number and each.number.step]
    printed = max((len(str(abs(x.value / x.step))) for x in numbers), default=SHOWN_DIGITS - 2)

    def rounded(part: sp.Expr) -> sp.Expr:
        return (
            sp.Float(f"{float(part):.{min(printed + 2, 12)}g}") if abs(part) > 1e-50 else sp.S.Zero
        )

    if claim.is_numeric:
        return place.number(computed).applyfunc(
            lambda x: rounded(sp.re(x)) + rounded(sp.im(x)) * sp.I
        )
    too_long = {
        x: place.number(x) for x in computed if size_of(x) > 2 * LONG_FORMULA and place.knows(x)
    }
    if not place.point and any(x.has(*place.model.states) for x in too_long):
        too_long = {}  # a general state has no value
    named = _with_names(computed.applyfunc(lambda x: too_long.get(x, x)), place.model)
    return named.xreplace({x: rounded(x) for x in named.atoms(sp.Float)})


def _differing(
    claim: Claim, computed: sp.Basic, match: Match, place: Place, given: Substitution
) -> Pair:
    left, right = (place.read(each).xreplace(given) for each in (claim.formula, computed))
    if claim.entries and match.wrong:  # the others agree, if only at the point or by their digits
        entries = [right[k] if k in match.wrong else left[k] for k in range(len(left))]
        right = sp.ImmutableMatrix(*left.shape, entries)
    return left, right


def _text(computed: sp.Basic, model: Model) -> str:
    computed = computed.xreplace({starred(x): sp.Symbol(f"{x}_star") for x in model.states})
    if computed.is_Matrix:
        computed = computed.tolist() if computed.cols > 1 else list(computed)
    return str(sp.sstr(computed, full_prec=False))


def number_finding(paper: Paper, claim: Claim, value: sp.Expr, agrees: bool | None) -> Finding:
    """Make the finding for a computed number, shown to two more digits than were printed."""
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
