"""The claims that a paper's chapter computes."""

from pathlib import Path

from tbcore.sources import source_root
from tbmath.errors import InputError

from ...paper import Paper
from ..finding import Finding
from .cells import code_of, with_paper_path
from .ledger import findings_of
from .runner import run_cells

SECONDS = 1800  # a last resort: the longest chapter takes half a minute


def chapter_of(paper: Paper) -> Path | None:
    """Find the chapter next to the paper file or, failing that, the bundled one it names."""
    own = paper.path.with_suffix(".md")
    bundled = source_root() / "chapters" / f"{paper.chapter}.md"
    return next((path for path in (own, bundled) if path.is_file()), None)


def run_chapter(paper: Paper, chapter: Path, wanted: list[str]) -> tuple[dict[str, Finding], str]:
    """Run a chapter. Return its findings by id, and why it stopped early, if it did."""
    try:
        cells = [with_paper_path(paper, code) for code in code_of(chapter)]
    except InputError as error:
        return {}, str(error)
    run = run_cells(cells, chapter.parent, SECONDS, wanted=(paper.path, wanted))
    failure = run.failure and f"{chapter.name}, code cell {len(run.outputs) + 1}: {run.failure}"
    return findings_of(paper, run.ledger), failure
