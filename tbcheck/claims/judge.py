"""The way from a claim that names a `quantity` to its verdict."""

from dataclasses import replace

from tbmath.errors import InputError, NotApplicable, SimulationError, Undecided, own_failure

from ..paper import Claim, Paper
from .explanation import explained
from .finding import Finding, finding, with_note
from .meanings.convention import DEFAULT, ask, assumption, depends_on_convention, rivals, tried
from .meanings.readings import dying_out, refutes
from .meanings.whole_points import match_whole_point
from .quantities import QUANTITIES
from .question import Question
from .typesetting.sides import with_sides


def judge(paper: Paper, claim: Claim) -> Finding:
    """Judge one claim. Any failure is told in its finding, and does not stop other claims."""
    try:
        question = ask(paper, claim)
        found = _judged(question)
        if found.agrees is False and found.computed is not None and depends_on_convention(claim):
            found = _with_other_R0(question, found)
        is_general = claim.is_symbolic or claim.when is not None
        if found.agrees is False and is_general and (why := dying_out(question.model)):
            raise Undecided(f"{why}; set other values under 'with'")
    except (NotApplicable, SimulationError) as reason:
        is_absent = refutes(reason, claim)
        found = finding(paper, claim, None, False if is_absent else None)
        return with_note(found, reason.sentence, flips_conclusion=is_absent)
    except Exception as error:
        cause = error.cause if isinstance(error, InputError) else own_failure(error)
        return finding(paper, claim, None, None, checked=False, fault=True, note=cause)
    if question.convention and claim.kind == "R0":
        found = with_note(found, f"R0 is taken with {question.convention}, as the paper's is.")
    return replace(found, assumes=(*assumption(question), *found.assumes))


def _judged(question: Question) -> Finding:
    """Prove or compute the claim with one R0. For an error, add its likely cause and its effect."""
    if question.claim.is_theorem:
        from .theorems import judge_theorem  # slow to import

        return judge_theorem(question)
    match = match_whole_point(question)
    paper, claim, answer = question.paper, question.claim, match.answer
    if answer.value is None:
        is_absent = match.agrees is False and not match.distance
        found = finding(paper, claim, None, match.agrees, flips_conclusion=is_absent)
        return with_note(found, match.note, assumes=match.assumes)
    # What is false under every answer rests on none of their guesses.
    assumes = match.assumes + answer.assumes * (match.agrees is not False)
    found = with_note(with_sides(match), match.note, answer.note, assumes=assumes)
    if match.agrees is not None and (isinstance(answer.value, str) or claim.relation):
        return replace(found, flips_conclusion=not match.agrees)
    if match.agrees is not False:
        return found
    return QUANTITIES[claim.kind].assess(match, found if claim.entries else explained(match, found))


def _with_other_R0(used: Question, found: Finding) -> Finding:
    """Leave a failed claim undecided if it may hold with another R0 that the file leaves open."""
    paper, claim, remark = used.paper, used.claim, ""
    advice = "add the paper's R0 as a claim, `{quantity: R0, printed: …}`, to show which it uses"
    if any(each.quantity == "R0" and not each.relation for each in paper.claims.values()):
        advice = "a claim on R0 that agrees, and only in one way, would show which the paper uses"
    for other, is_open in rivals(used):
        words = f"R0 taken with {other.convention or DEFAULT}"
        if claim.is_theorem and is_open and _judged(other).agrees is not False:
            undecided = finding(paper, claim, None, None)
            return with_note(undecided, f"It fails, but not with {words}; {advice}.")
        if not claim.is_theorem and (is_open or not remark) and (match := tried(other)).may_hold:
            said = f"It {'fits' if match.fits else 'may fit'} {words}"
            if is_open:
                undecided = finding(paper, claim, found.computed, None, digits=found.digits)
                return with_note(undecided, f"{said}; {advice}.")
            remark = f"{said}, but the paper's own R0 is not so taken."
    return with_note(found, remark)
