"""Run each chapter under nbval, against the text outputs stored in ``tests/outputs/``.

nbval passes a notebook that has no outputs without comparing anything, and a page read by jupytext
has none. So this collector attaches the stored ones. It leans on nbval's internals: keep it pinned.
"""

import gc
import json
import os
from collections import defaultdict
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import nbformat
import pytest
from nbval.kernel import CURRENT_ENV_KERNEL_NAME, RunningKernel
from nbval.plugin import IPyNbCell, IPyNbFile

from tbbook import runs
from tbbook.runs import WIDGET
from tbcheck.claims.chapter import with_paper_path
from tbcheck.claims.chapter.ledger import read_lines
from tbcheck.claims.chapter.runner import LEDGER_NAME, ChapterRun, chapter_environment
from tbcore import load

COMPARED = ("text/plain", "text/latex", "text/markdown")
COPY = "TBCORE_PAPER"  # names an edited paper file, which the chapters are then tested against


def pytest_addoption(parser):
    parser.addoption("--refresh", action="store_true", help="store the chapters' outputs anew")


def pytest_configure():
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the workers fill the cores already
    gc.set_threshold(100_000)  # as the command does


def pytest_sessionfinish():
    gc.freeze()  # pytest would search all that SymPy has cached for cycles, five times


def pytest_collect_file(file_path, parent):
    if file_path.suffix == ".md" and "chapters" in file_path.parts[-3:-1]:
        return Chapter.from_parent(parent, path=file_path)
    return None


def pytest_collection_modifyitems(items):
    """Chapters first, longest first. One worker then builds the site from their runs while the
    others test the build. The quick unit tests come last, to even out the workers."""
    browsing = [item.path for item in items if "site" in getattr(item, "fixturenames", ())]
    builder = max(set(browsing), key=lambda path: (browsing.count(path), path), default=None)

    def turn(item):
        if isinstance(item, Cell):
            return 0, *item.parent.runs.turn(item.path)
        if item.path in browsing:
            return (1,) if item.path == builder else (3,)
        return (2,) if item.path.parent.name in ("book", "claims", "identities") else (4,)

    items.sort(key=turn)


@cache
def runs_for_the_site(root):
    """Where a build looks before it executes a page."""
    return runs.Runs(root / "chapters", root / "_build" / runs.FOLDER_NAME)


def comparable(outputs):
    """What is compared of a cell's outputs. Of a picture or a widget, only that it is there."""
    kept = []
    for output in outputs:
        data = output.get("data", {})
        if output["output_type"] == "stream":
            texts = {output["name"]: output["text"]}
        elif WIDGET in data or any(kind.startswith("image/") for kind in data):
            texts = {"shows": "a widget" if WIDGET in data else "a picture"}
        else:
            texts = {kind: data[kind] for kind in COMPARED if kind in data}
            if len(texts) > 1:  # the plain text repeats the rest, or is an object's name
                texts.pop("text/plain", None)
        kept.append({kind: text.replace("\r\n", "\n").split("\n") for kind, text in texts.items()})
    return kept


def for_nbval(kept):
    """All of a cell's outputs as one text, so that their order and number count too."""
    lines = [f"{kind}: {line}" for each in kept for kind, text in each.items() for line in text]
    return [nbformat.v4.new_output("stream", text="\n".join(lines))]


def first_line(cell):
    return cell.source.strip().partition("\n")[0]


class Kernel(RunningKernel):
    def execute_cell_input(self, cell_input, allow_stdin=None):
        # nbval keeps no history, without which a trailing semicolon does not hide a result.
        return self.kc.execute(cell_input, allow_stdin=allow_stdin, stop_on_error=False)


class Chapter(IPyNbFile):
    def collect(self):
        chapters = next(folder for folder in self.path.parents if folder.name == "chapters")
        self.root = chapters.parent
        name = self.path.relative_to(chapters).with_suffix(".json")
        self.stored_file = self.root / "tests" / "outputs" / name
        self.nb = runs.read_page(self.path)
        self.runs = runs_for_the_site(self.root)
        self.cells = runs.code_cells(self.nb)
        for number, cell in enumerate(self.cells):
            if os.environ.get(COPY):
                cell.source = with_paper_path(load(os.environ[COPY]), cell.source)
            cell.execution_count = number + 1  # nbval compares only cells that have been run
            options = defaultdict(bool, check=True)
            yield Cell.from_parent(
                self, name=f"Cell {number}", cell_num=number, cell=cell, options=options
            )

    def setup(self):
        self.refreshing = self.config.option.refresh
        if self.refreshing and os.environ.get(COPY):
            pytest.fail(f"unset {COPY} before refreshing", pytrace=False)
        self.stored = None if self.refreshing else self.read_stored()
        self.passed = {}
        self.scratch = TemporaryDirectory(ignore_cleanup_errors=True)
        scratch = Path(self.scratch.name)
        (scratch / "empty").mkdir()
        settings = chapter_environment(scratch) | self.runs.settings(self.path, scratch)
        with patch.dict(os.environ, settings):
            self.kernel = Kernel(CURRENT_ENV_KERNEL_NAME, cwd=str(scratch / "empty"))

    def read_stored(self):
        exists = self.stored_file.exists()
        stored = json.loads(self.stored_file.read_text("utf-8")) if exists else []
        if len(stored) != len(self.cells):
            pytest.fail(
                f"{self.path.name} has {len(self.cells)} code cells, but outputs are stored for "
                f"{len(stored)}; if the chapter is right, run `make refresh`",
                pytrace=False,
            )
        return stored

    def teardown(self):
        if self.kernel is None:
            return
        super().teardown()
        ledger = read_lines(Path(self.scratch.name, LEDGER_NAME))
        self.scratch.cleanup()
        if os.environ.get(COPY) or list(self.passed) != list(range(len(self.cells))):
            return  # only a whole run, in order and without a failure, is worth keeping
        self.runs.save(self.path, ChapterRun(list(self.passed.values()), ledger))
        if self.refreshing:
            stored = [
                {"cell": first_line(cell), "outputs": comparable(outputs)}
                for cell, outputs in zip(self.cells, self.passed.values(), strict=True)
            ]
            self.stored_file.parent.mkdir(parents=True, exist_ok=True)
            text = json.dumps(stored, indent=1, ensure_ascii=False)
            self.stored_file.write_text(text + "\n", "utf-8", newline="\n")


class Cell(IPyNbCell):
    def runtest(self):
        super().runtest()
        self.parent.passed[self.cell_num] = self.test_outputs

    def compare_outputs(self, test, ref, skip_compare=None):
        if text := runs.stderr(test):
            self.raise_cell_error("Cell wrote to stderr", text)
        if self.parent.refreshing:
            return True
        stored = self.parent.stored[self.cell_num]["outputs"]
        return super().compare_outputs(for_nbval(comparable(test)), for_nbval(stored))
