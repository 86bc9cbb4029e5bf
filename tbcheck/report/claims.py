"""Each claim, printed beside computed, under a title for one who has not seen the paper file."""

from collections.abc import Sequence
from dataclasses import replace
from html import escape

from tbcore.outputs import legible, scrolling, table_html, text_html
from tbmath.notation import label, number

from ..cards.tally import GRAVEST_FIRST, OUR_COPY, counts, gravest_first
from ..cards.verdicts import BRIEF, badge, verdict_cards
from ..claims.check import needs_chapter
from ..claims.finding import Finding
from ..paper import Claim, Paper
from .markup import aside, heading, paragraph

MEANINGS = {
    "refuted": "It disagrees, and the conclusion changes.",
    "misprint": "It disagrees, but is not shown to change a conclusion.",
    OUR_COPY: "It disagrees, but the fault may lie in our copy of the paper.",
    "faulty": "Its entry in the paper file needs mending.",
    "unchecked": "It could not be computed.",
    "not-checkable": "It could not be decided. That is no evidence against it.",
    "reproduced": "It agrees, to the printed digits or by proof.",
}
POINTS = {"disease_free": "the disease-free point", "endemic": "the endemic point"}
# For a claim that does not say what it is. A quantity that is missing here shows its own name.
TITLES = {
    "R0": "the basic reproduction number",
    "R0.": "the reproduction number of the strain in {}",
    "disease_free.": "{} at the disease-free point",
    "endemic.": "{} at the endemic point",
    "stable.": "the local stability of {}",
    "sensitivity.": "the sensitivity of R₀ to {}",
    "threshold.": "the value of {} at which R₀ = 1",
    "bifurcation.": "the direction of the bifurcation in {}",
    "constant.": "the value of {}",
    "value.": "the value of {}",
    "peak.": "the peak of {}",
    "peak_time.": "the time of the peak of {}",
    "final.": "the limit of {}",
    "jacobian": "the Jacobian",
    "jacobian.": "the Jacobian at {}",
    "F": "the matrix F of new infections",
    "V": "the matrix V of transitions",
    "V_inverse": "the inverse of V",
    "next_generation": "the next-generation matrix",
    "eigenvalues.": "the eigenvalues at {}",
    "characteristic.": "the characteristic polynomial at {}",
    "polynomial.": "the polynomial for the endemic {}",
    "count.": "the number of endemic points",
    "fold.": "the value of {} at a fold",
    "hopf.": "the value of {} at a Hopf point",
    "positive": "solutions stay non-negative",
    "bound.": "a bound on {}",
    "global.": "the global stability of {}",
    "lyapunov.": "a Lyapunov function for {}",
}


def with_title(found: Finding, claim: Claim) -> Finding:
    """Give a finding a title, and add to its `where` every setting that it was checked under."""
    changed = ", ".join(f"{label(x)} = {each.text}" for x, each in claim.overrides.items())
    when = " and ".join(map(str, claim.when or ())).replace("**", "^")
    parts = [
        claim.where,
        claim.at is not None and f"at t = {number(claim.at)}",
        claim.until is not None and f"until t = {number(claim.until)}",
        claim.variant and f"variant {claim.variant}",
        changed and f"with {changed}",
        claim.when is not None and (f"when {when}" if when else "always"),
        f"id {claim.id}",
    ]
    where = " · ".join(map(str, filter(None, parts)))
    subject = POINTS.get(claim.subject) or " + ".join(map(label, claim.subject.split("+")))
    title = TITLES.get(claim.kind + "." * bool(subject), claim.quantity or "").format(subject)
    return replace(found, says=claim.says or title, where=where)


def chapter_only(paper: Paper) -> list[Claim]:
    """List the claims that the report cannot check, the gravest recorded verdict first."""
    claims = filter(needs_chapter, paper.claims.values())
    return sorted(claims, key=lambda each: GRAVEST_FIRST.index(each.verdict or "unchecked"))


def claims_section(paper: Paper, findings: Sequence[Finding]) -> str:
    """Write the claims, the gravest first, and last those that need a chapter."""
    if not paper.claims:
        return paragraph("The paper file has no claims that could be read.")
    words = counts(findings, paper.copy_faults)
    key = "".join(f"<dt>{badge(x)}</dt><dd>{MEANINGS[x]}</dd>" for x in words)
    cards = verdict_cards(gravest_first(findings), paper=paper, folding=False).rich
    boxes = aside("In a formula, a box marks the part that differs.") * (r"\boxed" in cards)
    html = (key and f'<dl class="meanings">{key}</dl>') + boxes + cards
    if left := chapter_only(paper):
        html += f'<div id="chapter">{heading("Not checked here")}</div>' + paragraph(
            "These claims name no quantity, so only a chapter's code can compute them. A report "
            "runs no such code; tbcore check does. A verdict below is only what the file records."
        )
        html += scrolling(table_html(["claim", "where, and id", "recorded"], map(_row, left)))
    return html


def _row(claim: Claim) -> str:
    printed = f"Printed: {legible(claim.printed)}." if 0 < len(claim.printed) <= BRIEF else ""
    remark = " ".join(filter(None, [printed, claim.reason]))
    cells = (
        text_html(claim.says or claim.id) + aside(remark),
        text_html(claim.where) + aside(claim.id) * bool(claim.says),
        (claim.verdict or "nothing").replace("-", " "),
    )
    return f'<tr id="claim-{escape(claim.id)}">{"".join(f"<td>{x}</td>" for x in cells)}</tr>'
