"""The end of a paper's chapter: the counts, and behind one fold each verdict not yet shown."""

from collections.abc import Container, Sequence

from tbcore.outputs import Output
from tbmath.words import listed

from ..claims.finding import Finding
from ..paper import Paper
from .tally import by_cause, counted, counts, gravest_first, headline
from .verdicts import badge, bar, verdict_cards

# Inline, so that a notebook has it too.
BOX = "border:1px solid #8886;border-radius:4px;padding:.4em .7em;margin:.6em 0"


def closed_ledger(paper: Paper, findings: Sequence[Finding], shown: Container[str]) -> Output:
    """Show the counts, and fold away the cards of the claims not yet `shown`, errors first."""
    causes = by_cause(findings, paper.causes, paper.copy_faults)
    errors = [each for cause in causes for each in cause.findings]
    ordered = [*errors, *gravest_first(each for each in findings if each not in errors)]
    rest = [each for each in ordered if each.id not in shown]
    cards = verdict_cards(rest, paper=paper)
    shares = counts(findings, paper.copy_faults)
    lead = f"We checked {counted(len(findings), 'claim')}. {headline(causes)}".strip()
    key = " &ensp;".join(
        f'<span style="white-space:nowrap">{badge(word)} {count}</span>'
        for word, count in shares.items()
    )
    which = counted(len(rest), "other claim" if len(rest) < len(findings) else "claim")
    html = (
        f'<p>{lead}</p>{bar(shares)}<p style="margin:.4em 0">{key}</p>'
        f'<details id="ledger" class="tb-ledger" style="{BOX}">'
        f'<summary style="cursor:pointer"><b>The ledger:</b> {which}, printed beside computed'
        f"</summary>{cards.rich}</details>"
    )
    tally = listed([f"{count} {word}" for word, count in shares.items()]) if shares else ""
    return Output(f"{lead}\n{tally}\n{cards.plain}", "text/html", html)
