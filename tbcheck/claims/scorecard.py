"""All the findings about papers, for a page that sums up the chapters of the book."""

import json
import os
from pathlib import Path

from ..paper import Paper
from .chapter.ledger import findings_of
from .check import check
from .finding import Finding

BOOK_LEDGER = "TBCORE_BOOK_LEDGER"  # names a file with what the chapters of this build have found


def book_findings(*papers: Paper) -> list[Finding]:
    """Return what `check` does. While the book is built, its chapters are not run again."""
    file = os.environ.get(BOOK_LEDGER)
    ledger = json.loads(Path(file).read_text("utf-8")) if file else []
    known = {paper: findings_of(paper, ledger) for paper in papers}
    rest = [paper for paper in papers if not paper.claims.keys() <= known[paper].keys()]
    checked = iter(check(*rest))
    return [
        next(checked) if paper in rest else known[paper][id]
        for paper in papers
        for id in paper.claims
    ]
