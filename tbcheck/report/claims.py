"""Each claim, printed beside computed."""

from collections.abc import Sequence
from html import escape

from tbcore.outputs import legible, scrolling, text_html

from ..cards.tally import GRAVEST_FIRST, counts, gravest_first
from ..cards.verdicts import BRIEF, badge, verdict_cards
from ..claims.check import needs_chapter
from ..claims.finding import Finding
from ..paper import Claim, Paper
from .markup import aside, heading, paragraph

MEANINGS = {
    "refuted": "It disagrees, and the conclusion changes.",
    "misprint": "It disagrees, but is not shown to change a conclusion.",
    "faulty": "Its entry in the paper file needs mending.",
    "unchecked": "It could not be computed.",
    "not-checkable": "It could not be decided. That is no evidence against it.",
    "reproduced": "It agrees, to the printed digits or by proof.",
}


def chapter_only(paper: Paper) -> list[Claim]:
    """List the claims that the report cannot check, the gravest recorded verdict first."""
    claims = filter(needs_chapter, paper.claims.values())
    return sorted(claims, key=lambda each: GRAVEST_FIRST.index(each.verdict or "unchecked"))


def claims_section(paper: Paper, findings: Sequence[Finding]) -> str:
    """Write the claims, the gravest first, and last those that need a chapter."""
    if not paper.claims:
        return paragraph("The paper file has no claims that could be read.")
    key = "".join(f"<dt>{badge(x)}</dt><dd>{MEANINGS[x]}</dd>" for x in counts(findings))
    cards = verdict_cards(gravest_first(findings), paper=paper, folding=False).rich
    boxes = aside("In a formula, a box marks the part that differs.") * (r"\boxed" in cards)
    return (key and f'<dl class="meanings">{key}</dl>') + boxes + cards + _left(chapter_only(paper))


def _left(claims: Sequence[Claim]) -> str:
    if not claims:
        return ""
    head = "<tr><th>claim</th><th>where, and id</th><th>recorded</th></tr>"
    return (
        f'<div id="chapter">{heading("Not checked here")}</div>'
        + paragraph(
            "These claims name no quantity, so only a chapter's code can compute them. A report "
            "runs no such code; tbcore check does. A verdict below is only what the file records."
        )
        + scrolling(
            f"<table><thead>{head}</thead><tbody>{''.join(map(_row, claims))}</tbody></table>"
        )
    )


def _row(claim: Claim) -> str:
    printed = f"Printed: {legible(claim.printed)}." if 0 < len(claim.printed) <= BRIEF else ""
    remark = " ".join(filter(None, [printed, claim.reason]))
    cells = (
        text_html(claim.says or claim.id) + (remark and aside(remark)),
        text_html(claim.where) + aside(claim.id) * bool(claim.says),
        (claim.verdict or "nothing").replace("-", " "),
    )
    return f'<tr id="claim-{escape(claim.id)}">{"".join(f"<td>{x}</td>" for x in cells)}</tr>'
