"""Print a built site as one PDF, with a title page, contents and running heads.

Playwright works in a thread of its own, as it cannot share one with a notebook's event loop.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from io import BytesIO
from pathlib import Path
from typing import Any

import yaml

from tbmath.errors import TbcoreError
from tbmath.extras import require

from .chromium import chromium
from .links import PDF

TEXT_WIDTH = 657  # pixels between the margins that print.css gives an A4 page
MANUAL = "docs/"  # of which only the front page is printed
NUMBER_CONTENTS = """(pages) => {
  for (const link of document.querySelectorAll(".contents a")) {
    link.lastChild.textContent = pages[link.hash.slice(1)];
  }
}"""


def try_browser() -> None:
    """Raise the reason why this computer cannot print, if there is one."""
    require("pypdf", "pdf")

    def start() -> None:
        with chromium():
            pass

    with ThreadPoolExecutor(1) as thread:
        thread.submit(start).result()


def print_book(source: Path, site: Path, address: str = "") -> Path:
    """Print the pages of ``source``'s table of contents to ``book.pdf`` in the site."""
    toc, config = (
        yaml.safe_load((source / name).read_text("utf-8")) for name in ("_toc.yml", "_config.yml")
    )
    pages, left_out = [], {}
    for name, part, parent in _listed(toc):
        file = (site / name).with_suffix(".html")
        if parent.startswith(MANUAL):
            left_out[file.as_uri()] = (site / parent).with_suffix(".html").as_uri()
        else:
            html = file.read_text("utf-8")
            pages.append({"url": file.as_uri(), "html": html, "part": part, "sub": bool(parent)})
    book = {
        "title": config["title"],
        "subtitle": config["sphinx"]["config"].get("tbbook_subtitle", ""),
        "pages": pages,
        "leftOut": left_out,
        "root": site.as_uri(),
        "address": address,
    }
    with ThreadPoolExecutor(1) as thread:
        (site / PDF).write_bytes(thread.submit(_print, book).result())
    return site / PDF


def _listed(toc: dict[str, Any]) -> Iterator[tuple[str, str, str]]:
    """Each page in order, with the title of its part and the page that it stands under."""
    yield toc["root"], "", ""
    for part in toc.get("parts", [toc]):
        for chapter in part.get("chapters", []):
            yield chapter["file"], part.get("caption", ""), ""
            for section in chapter.get("sections", []):
                yield section["file"], part.get("caption", ""), chapter["file"]


def _print(book: dict[str, Any]) -> bytes:
    """Print twice, since only a PDF tells on which page each chapter begins."""
    with chromium() as browser:
        page = browser.new_page(viewport={"width": TEXT_WIDTH, "height": 1000})
        page.emulate_media(media="print", color_scheme="light")
        page.goto(book["pages"][0]["url"], timeout=0)
        page.evaluate(Path(__file__).with_name("print.js").read_text("utf-8"), book)
        numbers = _page_numbers(page.pdf(prefer_css_page_size=True))
        page.evaluate(NUMBER_CONTENTS, numbers)
        pdf = page.pdf(prefer_css_page_size=True, print_background=True, outline=True, tagged=True)
    if _page_numbers(pdf) != numbers:
        raise TbcoreError("the PDF's pages moved when its contents were numbered")
    return pdf


def _page_numbers(pdf: bytes) -> dict[str, int]:
    """The page of each anchor that a link leads to."""
    reader = require("pypdf", "pdf").PdfReader(BytesIO(pdf))
    return {
        name.lstrip("/"): reader.get_destination_page_number(place) + 1
        for name, place in reader.named_destinations.items()
    }
