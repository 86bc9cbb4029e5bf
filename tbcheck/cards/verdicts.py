"""Findings as HTML: a table for a run of claims that need no remark, and a card for an error."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape
from itertools import groupby
from math import isclose, nan
from urllib.parse import quote

from tbcore.outputs import CELL, Output, legible, math_html, scrolling, text_html
from tbmath.notation import label
from tbmath.tolerances import CANCELLATION
from tbmath.words import listed

from ..claims.finding import Finding
from ..paper import Paper
from . import tally
from .tally import OUR_COPY, Cause, counted, headline, standing

# Each is dark enough for white lettering; the mark and the word repeat what the colour says.
COLOURS = {
    "reproduced": "#00785A",
    "misprint": "#9A6700",
    "refuted": "#B3261E",
    "not-checkable": "#666666",
    OUR_COPY: "#3F6184",
}
ALARM = "#6A3FA0"  # for what is no verdict: a claim that is faulty, or that nothing checks
MARKS = {"reproduced": "✓", "misprint": "≠", "refuted": "✗", "not-checkable": "?", OUR_COPY: "≈"}
BRIEF = 45  # characters of LaTeX that fit in a table's cell
LONG = 170  # characters, beyond which a formula or a note is folded if it adds little
SMALL = "font-size:.88em"
# The sentence of a note that repeats the counterexample, which a card shows on its own line.
FAILS_FOR = re.compile(r"It fails (?:for|at the table).*?\.(?: |$)")


@dataclass(frozen=True, repr=False)
class Verdicts(Output):
    """Cards that a notebook shows. Adding two gives one with the findings of both."""

    findings: tuple[Finding, ...]
    link: bool
    causes: Mapping[str, str]
    paper: Paper | None = None

    def __add__(self, other: "Verdicts") -> "Verdicts":
        causes = {**self.causes, **other.causes}
        paper = self.paper if self.paper is other.paper else None
        both = self.findings + other.findings
        return verdict_cards(both, link=self.link, causes=causes, paper=paper)


def verdict_cards(
    findings: Iterable[Finding],
    *,
    link: bool = False,
    causes: Mapping[str, str] | None = None,
    folding: bool = True,
    paper: Paper | None = None,
) -> Verdicts:
    """Show findings in a notebook: a card for each error, and a table for the others.

    Parameters
    ----------
    findings
        As `check` gives them.
    link
        Whether each title links to its claim in the paper's chapter. If not, it is that anchor.
    causes
        A sentence for each name under a claim's `cause`; by default those of `paper`.
    folding
        Whether a long formula that adds little opens only on a click.
    paper
        If given, a counterexample shows only the values that differ from its table.

    Returns
    -------
    Verdicts
        HTML in a notebook, with a `plain` text. Two can be added, to be shown as one.

    Examples
    --------
    >>> findings = tb.Audit(tb.load("treatment")).check("high-s").findings
    >>> print(tb.verdict_cards(findings, link=True).plain)
    high-s: reproduced; printed 0.7050; computed 0.705
    """
    findings, causes = tuple(findings), causes or (paper.causes if paper else {})
    plain = "\n".join(
        f"{each.id}: {each.verdict}; printed {each.printed or '-'}; computed {each.shown or '-'}"
        for each in findings
    )
    html = _Cards(link, causes, folding, paper).html(findings)
    return Verdicts(plain, "text/html", html, findings, link, causes, paper)


def cause_list(causes: Sequence[Cause], *, link: bool = False) -> Output:
    """Show how many causes there are, and each one's sentence with a link to its claims."""
    plain, items = [headline(causes)], []
    for each in (cause for cause in causes if cause.name):
        first, claims = each.findings[0], counted(len(each.findings), "claim")
        target = address(first) if link else f"#claim-{quote(first.id)}"
        word = OUR_COPY if each.of_copy else each.verdict
        plain.append(f"{each.name}: {word}, {claims}")
        items.append(
            f'<li style="margin:.3em 0">{badge(word)} {text_html(each.sentence)} '
            f'<a href="{target}" style="white-space:nowrap;text-decoration:underline">{claims}</a>'
            "</li>"
        )
    html = f'<p>{plain[0]}</p><ol class="tb-causes">{"".join(items)}</ol>'
    return Output("\n".join(plain), "text/html", html)


def badge(word: str) -> str:
    """Draw a verdict, or another standing, as a coloured label."""
    return (
        f'<span style="background:{COLOURS.get(word, ALARM)};color:#fff;border-radius:3px;'
        "padding:.05em .45em;font-size:.85em;font-weight:600;white-space:nowrap;"
        f'print-color-adjust:exact">{MARKS.get(word, "!")} {word.replace("-", " ")}</span>'
    )


def bar(counts: Mapping[str, int]) -> str:
    """Draw the share of each standing as a strip of their colours."""
    words = ", ".join(f"{count} {word.replace('-', ' ')}" for word, count in counts.items())
    parts = "".join(
        f'<span style="flex:{count};background:{COLOURS.get(word, ALARM)}"></span>'
        for word, count in counts.items()
    )
    style = "display:flex;gap:2px;height:.8em;print-color-adjust:exact"
    return f'<div role="img" aria-label="{words}" style="{style}">{parts}</div>'


def address(found: Finding) -> str:
    """Return the link to a claim, as seen from another chapter."""
    return f"{quote(found.paper)}.html#claim-{quote(found.id)}"


@dataclass(frozen=True)
class _Cards:
    """Writes findings as HTML, with the options of `verdict_cards`."""

    link: bool
    causes: Mapping[str, str]
    folding: bool
    paper: Paper | None

    def html(self, findings: Sequence[Finding]) -> str:
        findings, shared = tally.assumptions_apart(findings)
        runs = groupby(findings, lambda x: x.verdict if x.ok and x.agrees is not False else "")
        parts = [self.table(list(run)) if verdict else self.cards(run) for verdict, run in runs]
        for ids, texts in shared.items():
            places = "; ".join(dict.fromkeys(x.where or x.id for x in findings if x.id in ids))
            sentence = f"For {counted(len(ids), 'claim')} ({places}) we take {listed(texts)}."
            parts.append(f'<p style="{SMALL}">{text_html(sentence)}</p>')
        return f'<div class="tb-verdicts">{"".join(parts)}</div>'

    def table(self, run: Sequence[Finding]) -> str:
        titles = ("printed", "computed") if any(map(_is_brief, run)) else ("", "")
        head = "".join(f'<th style="{CELL}">{x}</th>' if x else "<td></td>" for x in titles)
        return scrolling(
            f'<table style="width:100%;margin:.35em 0;font-size:.9em;line-height:1.4;'
            f'border-collapse:collapse;border-left:4px solid {COLOURS[run[0].verdict]}">'
            f'<thead><tr><th style="{CELL}">{badge(run[0].verdict)}</th>{head}</tr></thead>'
            f"<tbody>{''.join(map(self.row, run))}</tbody></table>"
        )

    def row(self, found: Finding) -> str:
        """Make a claim's table row. Short values get a cell each, and longer ones go beneath."""
        title, (printed, computed) = self.title(found), _sides(found)
        remarks = "".join(f'<div style="{SMALL}">{each}</div>' for each in self.remarks(found))
        if self.folding and found.agrees and len(found.note) > LONG:
            remarks = _folded("", "proof" if found.computed == "proved" else "note", remarks)
        plain = "background:none;border:0"
        style = f"{plain};border-top:1px solid #8884;scroll-margin:5em"
        start = f'<tr{self.anchor(found)} style="{style}">'
        # Without a width of its own, a wide formula would widen the table instead of scrolling.
        across = f'<td colspan="3" style="{CELL};max-width:0'
        if _is_brief(found):
            cells = "".join(f'<td style="{CELL}">{x}</td>' for x in (title, printed, computed))
            beneath = remarks and f'<tr style="{plain}">{across};padding-top:0">{remarks}</td></tr>'
            return f"{start}{cells}</tr>{beneath}"
        if found.printed_latex and self.folding:
            title = _folded(title, "formula", _comparison(found, folding=False))
        elif found.printed:
            title += _comparison(found, folding=False)
        elif found.shown:
            title += f'<div style="{SMALL}">{_named("we find", computed)}</div>'
        return f'{start}{across}">{title}{remarks}</td></tr>'

    def cards(self, run: Iterable[Finding]) -> str:
        html, previous = "", None
        for found in run:
            word = standing(found, self.paper.copy_faults if self.paper else ())
            colour, cause = COLOURS.get(word, ALARM), found.cause
            lines = [f"{badge(word)} {self.title(found)}", _comparison(found, folding=self.folding)]
            lines += self.remarks(found)
            if found.recorded and found.checked and not found.ok:
                recorded = f"The file records this claim as {found.recorded}."
                lines.append(f"<b>{text_html(recorded)}</b>")
            if cause and cause == previous:
                lines[0] += f' <span style="{SMALL}">· the same cause</span>'
            elif cause:
                lines.append(_named("cause", text_html(self.causes.get(cause, cause))))
            previous, body = cause, "".join(f"<div>{each}</div>" for each in lines)
            html += (
                f'<div{self.anchor(found)} style="border-left:4px solid {colour};'
                f"background:{colour}14;padding:.35em .7em;margin:.35em 0;font-size:.92em;"
                f'line-height:1.5;scroll-margin:5em">{body}</div>'
            )
        return html

    def anchor(self, found: Finding) -> str:
        return "" if self.link else f' id="claim-{escape(found.id)}"'

    def title(self, found: Finding) -> str:
        says = text_html(found.says or found.id)
        where = found.where and f' <span style="{SMALL}">· {text_html(found.where)}</span>'
        return (f'<a href="{address(found)}">{says}</a>' if self.link else says) + where

    def remarks(self, found: Finding) -> Iterator[str]:
        is_plain = found.printed_latex or found.printed.isalpha()  # a formula is typeset as read
        if (read := tally.other_reading(found)) and not is_plain:
            yield _named("read as", text_html(read))
        if found.witness:  # first, since the note speaks of "this state"
            values = re.split(r"(?<=[,;]) ", self.counterexample(found.id, found.witness))
            yield _named("counterexample", " ".join(map(_unbroken, values)))
        if note := FAILS_FOR.sub("", found.note) if found.witness else found.note:
            yield text_html(note)
        if found.assumes:
            yield _named("assumes", text_html("; ".join(found.assumes)))
        is_marked = r"\boxed" in found.printed_latex + found.computed_latex
        if found.explanation and not (found.cause and is_marked):  # or the card would say it twice
            yield _named("explanation", text_html(self.for_a_reader(found.explanation)))

    def counterexample(self, id: str, witness: dict[str, dict[str, float]]) -> str:
        """Word a counterexample, without the values that it shares with the paper's table."""
        table = self.paper.variant(self.paper.claim(id).variant).floats() if self.paper else {}
        tabled, values = {str(x): y for x, y in table.items()}, witness.get("parameters") or {}
        same = [x for x in values if isclose(values[x], tabled.get(x, nan), rel_tol=CANCELLATION)]
        other = {x: y for x, y in values.items() if x not in same}
        rest = tally.witness_text({**witness, "parameters": other})
        if not same:
            return rest
        return f"the table's values{', but with ' if other else '; ' if rest else ''}{rest}"

    def for_a_reader(self, sentence: str) -> str:
        """Name each formula by its place in the paper, not by its id, and write beta*c as β c."""
        for claim in self.paper.claims.values() if self.paper else ():
            if claim.where:
                place = claim.where if claim.where.startswith("(") else f"in {claim.where}"
                sentence = sentence.replace(f"formula '{claim.id}'", f"formula {place}")
        pieces = re.split(r"('\S+'|\b[A-Za-z]\w*)", sentence)  # a quoted id stays as it is
        pieces[::2] = [between.replace("*", " ") for between in pieces[::2]]
        pieces[1::2] = [word if label(word)[0].isascii() else label(word) for word in pieces[1::2]]
        return "".join(pieces)


def _is_brief(found: Finding) -> bool:
    sizes = len(found.printed_latex or found.printed), len(found.computed_latex or found.shown)
    return bool(found.printed) and max(sizes) <= BRIEF


def _sides(found: Finding) -> tuple[str, str]:
    tex = found.printed_latex
    printed = math_html(tex) if tex else _unbroken(legible(found.printed))
    if not found.computed_latex:
        return printed, text_html(found.shown)
    return printed, "the same" if found.computed_latex == tex else math_html(found.computed_latex)


def _comparison(found: Finding, *, folding: bool) -> str:
    if found.computed == "counterexample" and found.says and not found.printed_latex:
        return "We found a case in which this is false."
    printed, computed = _sides(found)
    adds_little = found.agrees or (found.gap_latex and r"\boxed" not in found.computed_latex)
    if folding and len(found.computed_latex) > LONG and adds_little and computed != "the same":
        computed = _folded("", "equal, in another form" if found.agrees else "in full", computed)
    in_words = not found.computed_latex and isinstance(found.computed, str)
    if found.computed == "counterexample":
        computed = "a case in which this is false"
    sides = [
        ("the paper says" if in_words else "printed", printed, found.printed),
        ("we find" if in_words else "computed", computed, found.shown),
        ("so", math_html(found.gap_latex), found.gap_latex),
    ]
    padded = (f'<div style="padding:.2em 0">{_named(x, y)}</div>' for x, y, given in sides if given)
    boxes = (scrolling(x) if '<span class="math">' in x else x for x in padded)  # text wraps
    style = "display:flex;flex-wrap:wrap;align-items:center;gap:0 2em"
    return f'<div style="{style}">{"".join(boxes)}</div>'


def _unbroken(text: str) -> str:
    return f'<span style="display:inline-block">{text_html(text)}</span>'


def _named(name: str, content: str) -> str:
    return f'<span style="font-size:.85em;font-weight:600">{name}</span>&ensp;{content}'


def _folded(lead: str, handle: str, content: str) -> str:
    """Fold content behind a handle on the lead's line, so that a closed fold takes no room."""
    link = f'<span style="{SMALL};white-space:nowrap">▸ <u>{handle}</u></span>'
    summary = f'<summary style="cursor:pointer;display:block">{lead} {link}</summary>'
    return f"<details>{summary}{content}</details>"
