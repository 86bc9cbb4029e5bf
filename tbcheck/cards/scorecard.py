"""The findings about several papers: a line for each paper, and one table of all their claims."""

from collections.abc import Container, Iterable, Mapping, Sequence
from html import escape
from urllib.parse import quote

from tbcore.outputs import Output, table_html, text_html

from ..claims.finding import Finding
from .tally import GRAVEST_FIRST, OUR_COPY, by_cause, counted, counts, gravest_first, standing
from .verdicts import address, badge, bar

STYLE = """
.tb-scores { --rule: rgb(128 128 128 / 35%); }
.tb-scores table { display: table; width: 100%; margin: 0; border-collapse: collapse; }
.tb-scores table :is(th, td) { padding: .35em .5em; text-align: left; vertical-align: baseline; }
.tb-scores table tbody tr { border-top: 1px solid var(--rule); background: none !important; }
.tb-scores small { display: block; font-size: .88em; }
.tb-scores a { text-decoration: underline; }
.tb-scores .filters { display: flex; flex-wrap: wrap; gap: .4em 1.2em; align-items: baseline; }
.tb-scores select { padding: .3em; border: 1px solid #888; border-radius: 4px; font: inherit; }
.tb-scores .rows { max-height: 75vh; overflow-y: auto; border-block: 2px solid var(--rule); }
@media print { .tb-scores .rows { max-height: none; } .tb-scores .filters { display: none; } }
"""
FILTER = """
const choices = [...this.querySelectorAll('select')];
const rows = [...this.querySelectorAll('tbody tr')];
for (const row of rows) row.hidden = choices.some(x => x.value && x.value != row.dataset[x.name]);
const shown = rows.filter(row => !row.hidden).length;
this.querySelector('output').value = shown + ' of ' + rows.length + ' claims';
this.querySelector('.rows').scrollTop = 0;
"""
CopyFaults = Mapping[str, Container[str]]  # by paper, the causes that may lie in our copy


def overview(findings: Sequence[Finding], copy_faults: CopyFaults | None = None) -> Output:
    """Tabulate each paper's causes, errors and claims, with the share of each verdict."""
    plain, rows, words = [], [], dict[str, int]()
    for paper in dict.fromkeys(each.paper for each in findings):
        own = [each for each in findings if each.paper == paper]
        doubtful = (copy_faults or {}).get(paper, ())
        causes = [each for each in by_cause(own, {}, doubtful) if not each.of_copy]
        errors, shares = sum(len(each.findings) for each in causes), counts(own, doubtful)
        numbers = sum(bool(each.name) for each in causes), errors, len(own)
        plain.append(f"{paper}: {numbers[0]} causes, {errors} errors, {len(own)} claims")
        name = f'<a href="{quote(paper)}.html#ledger">{text_html(paper)}</a>'
        if apart := shares.get(OUR_COPY):
            plain[-1] += f", {apart} perhaps from our copy"
            name += f"<small>counted apart: {apart} perhaps from our copy</small>"
        cells = "".join(f"<td>{each}</td>" for each in numbers)
        rows.append(f'<tr><td style="width:55%">{name}{bar(shares)}</td>{cells}</tr>')
        words |= shares
    key = " ".join(badge(word) for word in (*GRAVEST_FIRST, OUR_COPY) if word in words)
    titles = "paper", "causes", "errors", "claims"
    return _scores(plain, f"{table_html(titles, rows)}<p>{key}</p>")


def claim_table(findings: Sequence[Finding], copy_faults: CopyFaults | None = None) -> Output:
    """Tabulate every claim, the gravest first, with a link to its chapter and a filter."""
    ordered = gravest_first(findings)
    words = [standing(x, (copy_faults or {}).get(x.paper, ())) for x in ordered]
    filters = _filter("paper", (x.paper for x in findings)) + _filter("verdict", words)
    html = (
        f'<div onchange="{escape(FILTER)}"><p class="filters">{filters}'
        f"<output>{counted(len(ordered), 'claim')}</output></p>"
        '<div class="rows" tabindex="0" role="region" aria-label="Claims">'
        f"{table_html(['claim', 'verdict'], map(_row, ordered, words))}</div></div>"
    )
    return _scores((f"{x.paper} {x.id}: {y}" for x, y in zip(ordered, words, strict=True)), html)


def _scores(plain: Iterable[str], html: str) -> Output:
    rich = f'<div class="tb-scores"><style>{STYLE}</style>{html}</div>'
    return Output("\n".join(plain), "text/html", rich)


def _filter(name: str, values: Iterable[str]) -> str:
    options = "".join(f"<option>{escape(each)}</option>" for each in dict.fromkeys(values))
    return (
        f'<label>{name.title()} <select name="{name}" autocomplete="off">'
        f'<option value="">all</option>{options}</select></label>'
    )


def _row(found: Finding, word: str) -> str:
    title = found.says or found.id
    details = " · ".join(filter(None, [found.paper, found.where]))
    if isinstance(found.computed, float) and found.printed and not found.printed_latex:
        details += f" · printed {found.printed}, computed {found.shown}"
    return (
        f'<tr data-paper="{escape(found.paper)}" data-verdict="{word}">'
        f'<td><a href="{address(found)}">{text_html(title)}</a>'
        f"<small>{text_html(details)}</small></td><td>{badge(word)}</td></tr>"
    )
