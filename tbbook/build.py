"""Build the site with Jupyter Book, strictly, and put it in place only if all went well."""

import os
import re
import shutil
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml
from jupyter_book.sphinx import build_sphinx
from sphinx.util import console

from tbcore.sources import source_root
from tbmath.errors import InputError, TbcoreError, unknown

from .links import site_address
from .pdf import print_book, try_browser
from .runs import FOLDER_NAME
from .solutions import copy_without_solutions

MANIFEST = ".tbcore-files"  # marks a site as the book's, and lists what the last build put there


def build_book(
    directory: str | Path,
    only: Sequence[str] = (),
    source: Path | None = None,
    reuse: bool = False,
    *,
    solutions: bool = True,
    address: str = "",
    pdf: bool | None = None,
) -> Path:
    """Build the book, or ``only`` some pages, in ``directory/_build/html``; give its front page.

    ``address`` is where the site will be published. By default it gets a PDF if one can be printed.
    """
    source = (source or source_root()).resolve()
    site = Path(directory).resolve() / "_build" / "html"
    address = site_address(address)
    # All builds within a checkout share their runs, with one another and with the tests.
    runs = (source / "_build" if site.is_relative_to(source) else site.parent) / FOLDER_NAME
    with TemporaryDirectory() as name:
        scratch = Path(name).resolve()
        if not solutions:
            copy_without_solutions(source, scratch / "source")
            source, runs = scratch / "source", runs / "without-solutions"
        settings = _excerpt(source, only, scratch) if only else {}
        _reserve(site)
        pdf = not only and _will_print(pdf)
        own = {"runs": str(runs), "reuse": reuse, "address": address, "pdf": pdf}
        _run_sphinx(source, scratch / "html", settings | {f"tbbook_{k}": own[k] for k in own})
        if pdf:
            print("Printing the PDF ...")
            print_book(source, scratch / "html", address)
        _publish(scratch / "html", site)
    return site / "index.html"


def _will_print(wanted: bool | None) -> bool:
    """Settled before the pages are written, since they link to the PDF."""
    if wanted is False:
        return False
    try:
        try_browser()
    except TbcoreError as error:
        if wanted:
            raise
        print(f"The site will have no PDF: {error}")
        return False
    return True


def _run_sphinx(source: Path, folder: Path, settings: dict[str, Any]) -> None:
    if not console.color_terminal():
        console.nocolor()
    failure = build_sphinx(
        source,
        folder,
        noconfig=True,
        path_config=source / "_config.yml",
        confoverrides={
            "external_toc_path": (source / "_toc.yml").as_posix(),
            "latex_individualpages": False,  # build_sphinx insists on this key
            **settings,
        },
        warningiserror=True,
        keep_going=True,
        quiet=True,
    )
    if isinstance(failure, KeyboardInterrupt):
        raise failure
    if failure:
        raise TbcoreError("the book was not built; the cause is above")


def _excerpt(source: Path, only: Sequence[str], scratch: Path) -> dict[str, Any]:
    """Settings for a book of a few pages and the bibliography, whose other links may dangle."""
    paths = sorted([*source.glob("chapters/**/*.md"), *source.glob("docs/*.md")])
    files = [path.relative_to(source).with_suffix("").as_posix() for path in paths]
    pages = {file.removeprefix("chapters/"): file for file in files}
    names = [Path(each).as_posix().rpartition("chapters/")[2].removesuffix(".md") for each in only]
    for name in names:
        if name not in pages:
            raise InputError(unknown("page", name, pages))
    for name, path in zip(pages, paths, strict=True):
        if re.search(rb"(?m)^`+\{bibliography}", path.read_bytes()):
            names.append(name)
    root, *others = (pages[name] for name in dict.fromkeys(names))
    toc: dict[str, Any] = {"format": "jb-book", "root": root}
    if others:
        toc["chapters"] = [{"file": file} for file in others]
    (scratch / "_toc.yml").write_text(yaml.safe_dump(toc), "utf-8")
    return {
        "external_toc_path": (scratch / "_toc.yml").as_posix(),
        "include_patterns": [f"{root}.md"],
        "suppress_warnings": ["myst.domains", "myst.xref_missing", "ref"],
        "tbbook_excerpt": True,
    }


def _reserve(site: Path) -> None:
    try:
        site.mkdir(parents=True, exist_ok=True)
        if any(site.iterdir()) and not (site / MANIFEST).exists():
            raise InputError("holds files that are not this book's; choose another folder", site)
        (site / MANIFEST).touch()
    except OSError as error:
        raise InputError(f"cannot write the book here ({error.strerror})", site) from None


def _publish(built: Path, site: Path) -> None:
    """Replace the files of the last build, and leave alone whatever else was put there."""
    for name in _files(site) & set((site / MANIFEST).read_text("utf-8").splitlines()):
        (site / name).unlink()
        with suppress(OSError):  # a folder goes once it is empty; the site keeps its manifest
            os.removedirs((site / name).parent)
    (built / MANIFEST).write_text("\n".join(sorted(_files(built) - {MANIFEST})), "utf-8")
    shutil.copytree(built, site, dirs_exist_ok=True)


def _files(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}
