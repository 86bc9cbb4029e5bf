"""Execute pages, and keep their outputs for exactly as long as nothing they depend on changes."""

import json
import os
import sys
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from importlib.metadata import distributions
from pathlib import Path
from tempfile import NamedTemporaryFile, TemporaryDirectory

import nbformat
from jupytext.myst import MystMetadataParsingError, myst_to_notebook
from nbformat import NotebookNode

from tbcheck.claims.chapter.runner import ChapterRun, run_cells
from tbcheck.claims.scorecard import BOOK_LEDGER
from tbcore.sources import PACKAGES
from tbmath.errors import InputError, TbcoreError

PAGE_SECONDS = 1800
MOST_AT_ONCE = 8
FOLDER_NAME = ".tbcore-runs"
WIDGET = "application/vnd.jupyter.widget-view+json"
PROSE = (".md", ".bib")


def read_page(path: Path) -> NotebookNode:
    """A page as a notebook without outputs. Its ``source_map`` holds each cell's line."""
    try:
        return myst_to_notebook(path.read_text("utf-8-sig"), add_source_map=True)
    except (MystMetadataParsingError, UnicodeDecodeError) as error:
        raise InputError(str(error), path) from None


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def fingerprint(*folders: Path, prose: bool = False) -> str:
    """A digest of Python, its packages, our code and these folders, their prose only if asked."""
    digest = sha256(sys.version.encode())
    # A package's folder bears its name and version, and is quicker to list than its metadata.
    installed = {getattr(each, "_path", Path()).name or each.version for each in distributions()}
    digest.update(str(sorted(installed)).encode())
    for folder in (*(x for x in PACKAGES if x.name != "tbbook"), *folders):
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder)
            hidden = any(part.startswith((".", "__pycache__")) for part in name.parts)
            is_prose = path.suffix in PROSE and path.parent.name != "templates"
            if path.is_file() and not hidden and (prose or not is_prose):
                digest.update(name.as_posix().encode() + sha256(path.read_bytes()).digest())
    return digest.hexdigest()


class Runs:
    """The runs of the pages in ``chapters``, kept in ``folder``.

    With ``reuse``, a run counts as fresh for as long as the page's own code is unchanged.
    """

    def __init__(self, chapters: Path, folder: Path, reuse: bool = False) -> None:
        self.chapters, self.folder, self.reuse = chapters, folder, reuse
        self.fingerprint = fingerprint(chapters)
        self._notebooks: dict[Path, NotebookNode] = {}

    def load(self, page: Path) -> ChapterRun | None:
        """The page's last run, if it is fresh."""
        try:
            kept = json.loads(self._file(page).read_text("utf-8"))
        except (FileNotFoundError, ValueError):
            return None
        stamps = self._stamps(page)
        fresh = all(kept.get(key) == stamps[key] for key in (["code"] if self.reuse else stamps))
        return ChapterRun(kept["outputs"], kept["ledger"]) if fresh else None

    def save(self, page: Path, run: ChapterRun) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        kept = {**self._stamps(page), "outputs": run.outputs, "ledger": run.ledger}
        with NamedTemporaryFile("w", encoding="utf-8", dir=self.folder, delete=False) as file:
            json.dump(kept, file)
        Path(file.name).replace(self._file(page))  # at once, as another process may be reading

    def executed(
        self, pages: Iterable[Path], report: Callable[[str], None]
    ) -> dict[Path, NotebookNode]:
        """The pages with their outputs, executing side by side those that have no fresh run."""
        pages = sorted(pages, key=self.turn)
        stale = [page for page in pages if self._code(page) and self.load(page) is None]
        first = [audit for page in stale for audit in self._needs(page) if not self.load(audit)]

        def execute_and_save(page: Path) -> None:
            for audit in self._needs(page):
                if audit in jobs:
                    jobs[audit].result()
            start = time.perf_counter()
            with TemporaryDirectory() as scratch:
                self.save(page, execute(page, self.settings(page, Path(scratch))))
            report(f"executed {page.name} in {time.perf_counter() - start:.0f} s")

        pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_AT_ONCE))
        jobs = {}
        try:
            for page in sorted({*first, *stale}, key=self.turn):
                jobs[page] = pool.submit(execute_and_save, page)
            for job in jobs.values():
                job.result()
        finally:
            pool.shutdown(cancel_futures=True)
        return {page: self._with_outputs(page) for page in pages}

    def settings(self, page: Path, scratch: Path) -> dict[str, str]:
        """The environment that hands a page the findings of the chapters, if it asks for them."""
        if not (audits := self._needs(page)):
            return {}
        self.executed(audits, lambda _: None)
        runs = filter(None, map(self.load, audits))
        file = scratch / "book-ledger.json"
        file.write_text(json.dumps([entry for run in runs for entry in run.ledger]), "utf-8")
        return {BOOK_LEDGER: str(file)}

    def turn(self, page: Path) -> tuple[bool, bool, int]:
        """To sort by: the audits first and those who need them last, the longest code first."""
        code = "".join(self._code(page))
        return "book_findings(" in code, "Audit(" not in code, -len(code)

    def _needs(self, page: Path) -> list[Path]:
        """The chapters whose findings a page takes."""
        if not self.turn(page)[0]:
            return []
        pages = sorted(self.chapters.glob("*.md"))
        return [each for each in pages if self.turn(each)[:2] == (False, False)]

    def _stamps(self, page: Path) -> dict[str, str]:
        others = [self.fingerprint, *map(self._code, self._needs(page))]
        parts = {"code": self._code(page), "others": others}
        return {key: sha256(str(part).encode()).hexdigest() for key, part in parts.items()}

    def _code(self, page: Path) -> list[str]:
        if page not in self._notebooks:
            self._notebooks[page] = read_page(page)
        return [cell.source for cell in code_cells(self._notebooks[page])]

    def _with_outputs(self, page: Path) -> NotebookNode:
        run = self.load(page) or ChapterRun([], [])
        cells = zip(code_cells(self._notebooks[page]), run.outputs, strict=True)
        for count, (cell, outputs) in enumerate(cells, start=1):
            cell.outputs, cell.execution_count = nbformat.from_dict(outputs), count
        return self._notebooks[page]

    def _file(self, page: Path) -> Path:
        within = "" if page.parent.name == "chapters" else f"{page.parent.name}."
        return self.folder / f"{within}{page.stem}.json"


def execute(page: Path, settings: dict[str, str] | None = None) -> ChapterRun:
    """Run a page in an empty folder, as a reader of its downloaded notebook would."""
    notebook = read_page(page)
    cells = zip(notebook.cells, notebook.metadata.source_map, strict=True)
    places = [f"{page}:{line}" for cell, line in cells if cell.cell_type == "code"]
    code = [cell.source for cell in code_cells(notebook)]
    with TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        run = run_cells(code, Path(folder), PAGE_SECONDS, settings=settings)
    for place, outputs in zip(places, run.outputs, strict=False):
        if text := stderr(outputs):
            raise TbcoreError(f"{place}: the cell wrote to stderr\n{text}")
    if run.failure or len(run.outputs) < len(code):
        place = places[min(len(run.outputs), len(code) - 1)]
        raise TbcoreError(f"{place}: the cell failed\n{run.traceback or run.failure}")
    return run


def stderr(outputs: list[dict]) -> str:
    return "".join(output["text"] for output in outputs if output.get("name") == "stderr")
