"""The way from a claim that names a `quantity` to its verdict."""

from dataclasses import replace

from tbmath.errors import InputError, NotApplicable, SimulationError, Undecided, own_failure
from tbmath.model import R0
from tbmath.reproduction.conventions import Convention

from ..paper import Claim, Paper
from .finding import Finding, finding, with_note
from .meanings.convention import (
    DEFAULT,
    ask,
    assumption,
    convention_for,
    depends_on_convention,
    fits,
    is_theorem,
    rivals,
)
from .meanings.readings import dying_out, refutes
from .meanings.whole_points import match_whole_point
from .verdict import verdict


def judge(paper: Paper, claim: Claim) -> Finding:
    """Judge one claim. Any failure is told in its finding, and does not stop other claims."""
    try:
        convention = convention_for(paper, claim)
        found = _judged(paper, claim, convention)
        if found.agrees is False and found.computed is not None and depends_on_convention(claim):
            found = _with_other_R0(paper, claim, convention, found)
        is_general = claim.is_symbolic or claim.when is not None
        if found.agrees is False and is_general and (why := dying_out(convention.model)):
            raise Undecided(f"{why}; set other values under 'with'")
    except (NotApplicable, SimulationError) as reason:
        is_absent = refutes(reason, claim)
        found = finding(paper, claim, None, False if is_absent else None)
        return with_note(found, reason.sentence, flips_conclusion=is_absent)
    except Exception as error:
        cause = error.cause if isinstance(error, InputError) else own_failure(error)
        return finding(paper, claim, None, None, checked=False, fault=True, note=cause)
    if convention.description and claim.kind == "R0":
        found = with_note(found, f"R0 is taken with {convention.description}, as the paper's is.")
    return replace(found, assumes=(*assumption(claim, convention), *found.assumes))


def _judged(paper: Paper, claim: Claim, convention: Convention) -> Finding:
    """Prove or compute the claim under one convention for R0."""
    if is_theorem(claim):
        from .theorems import judge_theorem  # slow to import

        stated = _with_R0_written_out(claim, convention)
        return judge_theorem(paper, stated, convention.model, convention.power)
    question, match = match_whole_point(ask(paper, claim, convention))
    if match.answer.value is None:
        is_absent = match.agrees is False and not match.distance
        found = finding(paper, claim, None, match.agrees, flips_conclusion=is_absent)
        return with_note(found, match.note, assumes=match.assumes)
    return verdict(question, match)


def _with_R0_written_out(claim: Claim, convention: Convention) -> Claim:
    """Put the paper's own number in place of R0 in a theorem, if it has one."""
    if convention.formula is None:
        return claim
    meaning = {R0: convention.formula}
    when = claim.when and tuple(
        each.func(*(x.xreplace(meaning) for x in each.args), evaluate=False) for each in claim.when
    )
    formula = None if claim.formula is None else claim.formula.xreplace(meaning)
    return replace(claim, when=when, formula=formula)


def _with_other_R0(paper: Paper, claim: Claim, used: Convention, found: Finding) -> Finding:
    """Leave a failed claim undecided if it holds with another R0 that the file leaves open."""
    remark = ""
    for other, is_open in rivals(paper, claim, used):
        words = f"R0 taken with {other.description or DEFAULT}"
        if not is_theorem(claim):
            if (is_open or not remark) and fits(paper, claim, other):
                if is_open:
                    return _left_open(paper, claim, found, f"It fits {words}")
                remark = f"It fits {words}, but the paper's own R0 is not so taken."
        elif is_open and _judged(paper, claim, other).agrees is not False:
            found = replace(found, computed=None)
            return _left_open(paper, claim, found, f"It fails, but not with {words}")
    return with_note(found, remark)


def _left_open(paper: Paper, claim: Claim, found: Finding, reason: str) -> Finding:
    """Make the finding undecided, with advice on how the file can settle which R0 it uses."""
    advice = "add the paper's R0 as a claim, `{quantity: R0, printed: …}`, to show which it uses"
    if any(each.quantity == "R0" and not each.relation for each in paper.claims.values()):
        advice = "a claim on R0 that agrees, and only in one way, would show which the paper uses"
    undecided = finding(paper, claim, found.computed, None, digits=found.digits)
    return with_note(undecided, f"{reason}; {advice}.")
