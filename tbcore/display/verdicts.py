"""Findings as cards: the verdict, what the paper says, and printed beside computed."""

from collections.abc import Iterable
from html import escape
from urllib.parse import quote

from ..claims.finding import Finding
from .outputs import SCROLL, Output, math_html, text_html

# Each is dark enough for white lettering; the mark and the word repeat what the colour says.
COLOURS = {
    "reproduced": "#00785A",
    "misprint": "#9A6700",
    "refuted": "#B3261E",
    "not-checkable": "#666666",
}
MARKS = {"reproduced": "✓", "misprint": "≠", "refuted": "✗", "not-checkable": "?"}
LONG = 170  # characters of LaTeX, beyond which a computed formula is folded if it adds little
FOLDED = "display:inline-block;vertical-align:top;cursor:pointer"


def verdict_cards(findings: Iterable[Finding], *, link: bool = False) -> Output:
    """Cards that are the claims' anchors or, with `link`, that point to them in their chapters."""
    findings = list(findings)
    plain = "\n".join(
        f"{each.id}: {each.verdict}; printed {each.printed or '-'}; computed {each.shown or '-'}"
        for each in findings
    )
    cards = "".join(_card(each, link) for each in findings)
    return Output(plain, "text/html", f'<div class="tb-verdicts">{cards}</div>')


def _card(found: Finding, link: bool) -> str:
    colour = COLOURS[found.verdict]
    badge = (
        f'<span style="background:{colour};color:#fff;border-radius:3px;padding:.05em .45em;'
        f'font-size:.85em;font-weight:600;white-space:nowrap">'
        f"{MARKS[found.verdict]} {found.verdict.replace('-', ' ')}</span>"
    )
    says, anchor = text_html(found.says or found.id), f' id="claim-{escape(found.id)}"'
    if link:
        says = f'<a href="{quote(found.paper)}.html#claim-{quote(found.id)}">{says}</a>'
        anchor = ""
    where = f' <span style="opacity:.75">· {text_html(found.where)}</span>' if found.where else ""
    printed = math_html(found.printed_latex) if found.printed_latex else text_html(found.printed)
    computed = math_html(found.computed_latex) if found.computed_latex else text_html(found.shown)
    if found.printed_latex and found.printed_latex == found.computed_latex:
        computed = "the same"
    elif len(found.computed_latex) > LONG and (found.agrees or found.gap_latex):
        summary = "equal, in another form" if found.agrees else "in full"
        computed = f'<details style="{FOLDED}"><summary>{summary}</summary>{computed}</details>'
    sides = _side("printed", printed) if found.printed else ""
    sides += _side("computed" if found.printed else "found", computed) if found.shown else ""
    sides += _side("so", math_html(found.gap_latex)) if found.gap_latex else ""
    note = f'<div style="opacity:.85">{text_html(found.note)}</div>' if found.note else ""
    return (
        f'<div{anchor} style="border-left:4px solid {colour};background:{colour}14;'
        f'padding:.35em .7em;margin:.35em 0;font-size:.92em;line-height:1.5;scroll-margin:5em">'
        f"<div>{badge} {says}{where}</div>"
        f'<div style="display:flex;flex-wrap:wrap;align-items:center;gap:0 2em">{sides}</div>'
        f"{note}</div>"
    )


def _side(name: str, content: str) -> str:
    return (
        f'<div style="{SCROLL};padding:.2em 0">'
        f'<span style="opacity:.75;font-size:.85em">{name}</span>&ensp;{content}</div>'
    )
