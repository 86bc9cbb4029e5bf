"""Check every claim of a paper."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

from ..paper import Claim, Paper
from ..progress import status
from .chapter import chapter_of, run_chapter
from .finding import Finding, finding
from .judge import judge
from .meanings.doubted_text import unless_doubted

MOST_CHAPTERS_AT_ONCE = 3  # each is a process of some 200 MB


def check(*papers: Paper) -> list[Finding]:
    """Judge every claim of some papers. A paper's chapter is run if a claim needs it.

    Parameters
    ----------
    *papers
        As `load` gives them.

    Returns
    -------
    list of Finding
        One for each claim, with its `verdict`, `printed`, `computed`, `agrees` and `note`.

    Examples
    --------
    >>> from dataclasses import replace
    >>> paper = tb.load("treatment")
    >>> [found] = tb.check(replace(paper, claims={"high-s": paper.claim("high-s")}))
    >>> found.printed, found.shown, found.verdict
    ('0.7050', '0.705', 'reproduced')
    """
    return [each for findings in check_all(papers, lambda _: None) for each in findings]


def check_all(papers: Sequence[Paper], tell: Callable[[str], None]) -> Iterator[list[Finding]]:
    """Yield the findings paper by paper, running chapters in parallel. `tell` gets progress."""

    def from_chapter(paper: Paper) -> dict[str, Finding]:
        wanted = [claim for claim in paper.claims.values() if needs_chapter(claim)]
        found: dict[str, Finding] = {}
        excuse = f"It has no 'quantity', and there is no chapter {paper.name}.md beside the file."
        if wanted and (chapter := chapter_of(paper)):
            tell(f"[{papers.index(paper) + 1}/{len(papers)}] running the chapter {chapter.name}")
            status.stage = "running a chapter"
            found, failure = run_chapter(paper, chapter, [claim.id for claim in wanted])
            excuse = failure or f"It has no 'quantity', and {chapter.name} does not compute it."
        left = {x.id: finding(paper, x, None, None, checked=False, note=excuse) for x in wanted}
        return left | {id: replace(each, paper=paper.name) for id, each in found.items()}

    with ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_CHAPTERS_AT_ONCE)) as pool:
        for paper, found in zip(papers, pool.map(from_chapter, papers), strict=True):
            yield [found.get(id) or check_alone(paper, claim) for id, claim in paper.claims.items()]


def needs_chapter(claim: Claim) -> bool:
    """Whether only a chapter can supply the computed side."""
    return claim.quantity is None and claim.verdict != "not-checkable"


def check_alone(paper: Paper, claim: Claim) -> Finding:
    """Judge a claim that needs no chapter."""
    if claim.verdict == "not-checkable":
        return finding(paper, claim, None, None)
    status.stage = f"checking claim {list(paper.claims).index(claim.id) + 1} of {len(paper.claims)}"
    return unless_doubted(paper, claim, judge)
