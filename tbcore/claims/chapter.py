"""Run a paper's chapter in a process of its own, to collect the findings that it computes."""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from ..book.sources import source_root
from ..paper import Paper
from .finding import Finding

SECONDS = 300
# Names the file to which a chapter's audit appends its findings, one JSON object a line.
FINDINGS_FILE = "TBCORE_FINDINGS"


def chapter_of(paper: Paper) -> Path | None:
    """The chapter beside the paper file or, failing that, the bundled one that it names."""
    beside = paper.path.with_suffix(".md")
    bundled = source_root() / "chapters" / f"{paper.chapter}.md"
    return next((path for path in (beside, bundled) if path.is_file()), None)


def run_chapter(paper: Paper, chapter: Path, wanted: list[str]) -> tuple[dict[str, Finding], str]:
    """The findings by claim, and what went wrong if the chapter stopped before the wanted ones."""
    with TemporaryDirectory() as folder:
        log = Path(folder, "findings.jsonl")
        log.touch()
        settings = {
            FINDINGS_FILE: str(log),
            "TBCORE_PAPER": str(paper.path.resolve()),
            "IPYTHONDIR": folder,
            "MPLBACKEND": "Agg",
            "OPENBLAS_NUM_THREADS": "1",
            "PYTHONUTF8": "1",
        }
        try:
            process = subprocess.run(
                [sys.executable, "-P", "-m", __name__, str(chapter.resolve()), *wanted],
                cwd=chapter.parent,
                env={**os.environ, **settings},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                encoding="utf-8",
                errors="replace",
                timeout=SECONDS,
                check=False,
            )
            failure = process.stderr.strip().rpartition("\n")[2] if process.returncode else ""
        except subprocess.TimeoutExpired:
            failure = f"{chapter.name} did not finish in {SECONDS} s"
        return _read(log), failure


def _read(log: Path) -> dict[str, Finding]:
    rows = map(json.loads, log.read_text(encoding="utf-8").splitlines())
    return {row["id"]: Finding(**row) for row in rows}


def _execute(chapter: Path, wanted: set[str]) -> None:
    """Run code cells from the top, and stop at the last wanted claim."""
    from IPython.core.interactiveshell import InteractiveShell

    from ..book.runs import code_cells, read_page

    shell = InteractiveShell.instance(ast_node_interactivity="none")
    for count, cell in enumerate(code_cells(read_page(chapter)), 1):
        result = shell.run_cell(cell.source)
        if not result.success:
            error = result.error_before_exec or result.error_in_exec
            cause = " ".join(f"{type(error).__name__}: {error}".split())
            sys.exit(f"{chapter.name}, code cell {count}: {cause}")
        if wanted <= _read(Path(os.environ[FINDINGS_FILE])).keys():
            return


if __name__ == "__main__":
    _execute(Path(sys.argv[1]), set(sys.argv[2:]))
