"""What the site offers to download: notebooks, the wheel, a zip of those, and a sample report."""

import json
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

import nbformat
from sphinx.application import Sphinx
from sphinx.errors import SphinxError

from ..downloads import download
from ..links import NOTEBOOKS, has_notebook
from ..plain import PlainMarkdown
from ..wheel import write_wheel


def offer_notebook(
    app: Sphinx, docname: str, page: nbformat.NotebookNode, context: dict[str, Any]
) -> None:
    """Write a chapter's notebook, and give its page the button."""
    if not has_notebook(docname):
        return
    file = app.outdir / NOTEBOOKS / f"{Path(docname).name}.ipynb"
    file.parent.mkdir(exist_ok=True)
    notebook = download(page, PlainMarkdown(app.env, docname), app.config.tbbook_address)
    nbformat.write(notebook, file)
    twin = app.outdir / "_static" / NOTEBOOKS / f"{file.name}.js"  # see book.js
    twin.parent.mkdir(parents=True, exist_ok=True)
    text = json.dumps(file.read_bytes().decode())
    twin.write_text(f"document.currentScript.notebook = {text};", "utf-8")
    button = {
        "type": "link",
        "url": context["pathto"](f"{NOTEBOOKS}/{file.name}", resource=True),
        "text": "Notebook",
        "icon": "fas fa-download",
        "tooltip": "Download this page as a Jupyter notebook",
        "label": "download-notebook",
    }
    context["header_buttons"].append(button)


def write_handouts(app: Sphinx, error: Exception | None) -> None:
    if error or app.config.tbbook_excerpt or app.builder.name != "html":
        return
    folder, chapters = app.outdir / NOTEBOOKS, app.srcdir / "chapters"
    for paper in chapters.glob("*/*.yml"):
        (folder / paper.parent.name).mkdir(parents=True, exist_ok=True)
        shutil.copy(paper, folder / paper.parent.name)
    write_wheel(app.srcdir, folder)
    _zip(folder)
    if (sample := app.srcdir / app.config.tbbook_sample).is_file():
        _report(sample, app.outdir / "report.html")


def _zip(folder: Path) -> None:
    with ZipFile(folder.with_suffix(".zip"), "w") as archive:
        for file in sorted(filter(Path.is_file, folder.rglob("*"))):
            # Without a date, so that a rebuild gives the same file.
            entry = ZipInfo(file.relative_to(folder.parent).as_posix())
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, file.read_bytes(), ZIP_DEFLATED)


def _report(paper: Path, page: Path) -> None:
    page.unlink(missing_ok=True)
    command = [sys.executable, "-m", "tbcore", "report", paper.name, "--html", str(page)]
    done = subprocess.run(command, cwd=paper.parent, capture_output=True, encoding="utf-8")
    if done.returncode:
        raise SphinxError(f"the sample report failed\n{done.stderr}")
