"""Execute pages, and keep their outputs for exactly as long as nothing they depend on changes."""

import json
import os
import sys
import sysconfig
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from hashlib import sha256
from importlib.metadata import distributions
from pathlib import Path
from tempfile import TemporaryDirectory

import nbformat
from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from jupytext.myst import MystMetadataParsingError, myst_to_notebook
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from ..errors import InputError, TbcoreError
from .sources import PACKAGE

CELL_SECONDS = 600
MOST_KERNELS = 8
FOLDER_NAME = ".tbcore-runs"
WIDGET = "application/vnd.jupyter.widget-view+json"

Outputs = list[list[NotebookNode]]  # one list for each code cell


def read_page(path: Path) -> NotebookNode:
    """A page as a notebook without outputs. Its ``source_map`` holds each cell's line."""
    try:
        return myst_to_notebook(path.read_text("utf-8-sig"), add_source_map=True)
    except (MystMetadataParsingError, UnicodeDecodeError) as error:
        raise InputError(str(error), path) from None


def code_cells(notebook: NotebookNode) -> list[NotebookNode]:
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def path_to_this_python() -> str:
    """PATH with this environment's commands first, so that a cell can call ``tbcore``."""
    return os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])


def kernel_environment(scratch: Path) -> dict[str, str]:
    """One BLAS thread, since pages run side by side, and none of the user's IPython setup."""
    threads = ("OMP", "OPENBLAS", "MKL")
    return {
        **os.environ,
        **{f"{library}_NUM_THREADS": "1" for library in threads},
        "VECLIB_MAXIMUM_THREADS": "1",
        "PATH": path_to_this_python(),
        "IPYTHONDIR": str(scratch / ".ipython"),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
    }


def fingerprint(chapters: Path, prose: bool = False) -> str:
    """A digest of all that can change an output, and with ``prose`` of all that can change a page.

    Every page's code counts for every other, since the scorecard runs the papers' chapters.
    """
    digest = sha256(sys.version.encode())
    digest.update(str(sorted(f"{each.name} {each.version}" for each in distributions())).encode())
    if paper := os.environ.get("TBCORE_PAPER"):
        digest.update(Path(paper).read_bytes() if Path(paper).is_file() else paper.encode())
    for folder in (PACKAGE, chapters):
        for path in sorted(folder.rglob("*")):
            name = path.relative_to(folder)
            if path.is_dir() or any(part.startswith((".", "__pycache__")) for part in name.parts):
                continue
            content = path.read_bytes()
            if path.parent == chapters and path.suffix == ".md" and not prose:
                cells = code_cells(read_page(path))
                content = str([(cell.source, cell.metadata.get("tags")) for cell in cells]).encode()
            digest.update(name.as_posix().encode() + sha256(content).digest())
    return digest.hexdigest()


class Runs:
    """The outputs of the pages in ``chapters``, kept in ``folder`` under today's fingerprint."""

    def __init__(self, chapters: Path, folder: Path) -> None:
        self.folder = folder
        self.fingerprint = fingerprint(chapters)

    def load(self, page: Path) -> Outputs | None:
        try:
            run = json.loads(self._file(page).read_text("utf-8"))
        except (FileNotFoundError, ValueError):
            return None
        fresh = run["fingerprint"] == self.fingerprint
        return nbformat.from_dict(run["outputs"]) if fresh else None

    def save(self, page: Path, outputs: Outputs) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        run = {"fingerprint": self.fingerprint, "outputs": outputs}
        self._file(page).write_text(json.dumps(run), "utf-8")

    def executed(
        self, pages: Iterable[Path], report: Callable[[str], None]
    ) -> dict[Path, NotebookNode]:
        """The pages with their outputs, executing side by side those that have no fresh run."""
        notebooks = {page: read_page(page) for page in pages}

        def fill(page: Path) -> None:
            cells = code_cells(notebooks[page])
            outputs = self.load(page) if cells else []
            if outputs is None:
                start = time.perf_counter()
                outputs = execute(page)
                self.save(page, outputs)
                report(f"executed {page.name} in {time.perf_counter() - start:.0f} s")
            for count, (cell, shown) in enumerate(zip(cells, outputs, strict=True), start=1):
                cell.outputs, cell.execution_count = shown, count

        longest_first = sorted(notebooks, key=lambda page: effort(notebooks[page]), reverse=True)
        pool = ThreadPoolExecutor(min(os.cpu_count() or 1, MOST_KERNELS))
        try:
            list(pool.map(fill, longest_first))
        finally:
            pool.shutdown(cancel_futures=True)
        return notebooks

    def _file(self, page: Path) -> Path:
        return self.folder / f"{page.stem}.json"


def effort(notebook: NotebookNode) -> tuple[bool, int]:
    """A guess at the running time, to sort by: a page that checks papers runs their chapters."""
    code = "".join(cell.source for cell in code_cells(notebook))
    return "tb.check(" in code, len(code)


def execute(page: Path) -> Outputs:
    """Run a page in an empty folder, as a reader of its downloaded notebook would."""
    notebook = read_page(page)
    lines = iter(
        line
        for cell, line in zip(notebook.cells, notebook.metadata.source_map, strict=True)
        if cell.cell_type == "code"
    )
    # With no folder to search, "python3" can only mean the interpreter that is running now.
    kernels = KernelSpecManager(kernel_dirs=[])
    manager = AsyncKernelManager(
        kernel_name="python3", kernel_spec_manager=kernels, transport_encryption="auto"
    )
    client = NotebookClient(notebook, manager, timeout=CELL_SECONDS, store_widget_state=False)
    with (
        TemporaryDirectory(ignore_cleanup_errors=True) as scratch,
        client.setup_kernel(cwd=scratch, env=kernel_environment(Path(scratch)), cleanup_kc=True),
    ):
        for index, cell in enumerate(notebook.cells):
            if cell.cell_type != "code":
                continue
            place = f"{page}:{next(lines)}"
            try:
                client.execute_cell(cell, index)
            except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
                raise TbcoreError(f"{place}: the cell failed\n{error}") from None
            if text := stderr(cell.outputs):
                raise TbcoreError(f"{place}: the cell wrote to stderr\n{text}")
    return [cell.outputs for cell in code_cells(notebook)]


def stderr(outputs: list[NotebookNode]) -> str:
    return "".join(output.text for output in outputs if output.get("name") == "stderr")
