"""A copy without solutions has them nowhere, and what remains of each chapter stands alone."""

import re
import subprocess
import sys
from io import BytesIO
from zipfile import ZipFile

import nbformat
import pytest
from pypdf import PdfReader

from tbbook.build import build_book
from tbbook.runs import code_cells, read_page
from tbbook.solutions import copy_without_solutions, without_solutions
from tbbook.wheel import wheel_name
from tbcore.sources import source_root
from tbmath.errors import InputError

ADDRESS = "https://example.org/toy/"  # only written down, never visited
SECRETS = (b"logarithm", b"0.347", b"from math import log", b"threefold")


def contents(name, data):
    """A file as text, or those within it."""
    if name.endswith((".zip", ".whl")):
        archive = ZipFile(BytesIO(data))
        for inner in archive.namelist():
            yield from contents(f"{name}/{inner}", archive.read(inner))
    elif name.endswith(".pdf"):
        yield (
            name,
            " ".join(page.extract_text() for page in PdfReader(BytesIO(data)).pages).encode(),
        )
    elif not re.search(r"_static/(?!notebooks)|\.whl/(?!tbcore/source)", name):
        yield name, data


def with_secrets(site):
    files = [file for file in site.rglob("*") if file.is_file()]
    found = [each for file in files for each in contents(file.as_posix(), file.read_bytes())]
    return {name.rpartition("/")[2] for name, data in found if any(map(data.__contains__, SECRETS))}


@pytest.fixture(scope="module")
def for_students(toy, browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("students")
    return build_book(folder, source=toy, solutions=False, address=ADDRESS.rstrip("/")).parent


def test_no_file_of_the_copy_has_a_solution(toy, for_students):
    usual = {"decay.html", "decay.ipynb", "decay.ipynb.js", "decay.md", "searchindex.js"}
    assert usual <= with_secrets(toy / "_build/html")
    assert with_secrets(for_students) == set()
    [(_, printed)] = contents("book.pdf", (for_students / "book.pdf").read_bytes())
    assert b"Half-life" in printed and b"That is all" in printed


def test_a_site_that_knows_its_address_gives_it_to_notebooks_and_the_pdf(for_students):
    first = code_cells(nbformat.read(for_students / "notebooks/decay.ipynb", 4))[0]
    assert repr(ADDRESS) in first.source
    front = nbformat.read(for_students / "notebooks/index.ipynb", 4).cells[0].source
    assert "Install from this site." in front
    wheel = f"{ADDRESS}notebooks/{wheel_name()}"
    assert f'pip install {wheel} "tb-papers-book[book] @ {wheel}"' in front
    assert f"[PDF]({ADDRESS}book.pdf)" in front and f"({ADDRESS}docs/manual.html)" in front
    pages = PdfReader(for_students / "book.pdf").pages
    links = [link.get_object() for page in pages for link in page.get("/Annots", [])]
    addresses = {link["/A"]["/URI"] for link in links if "/A" in link}
    assert {f"{ADDRESS}chapters/decay.html?k=3", f"{ADDRESS}docs/options.html"} <= addresses
    assert ADDRESS in pages[0].extract_text()
    assert all(address.startswith(ADDRESS) for address in addresses)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("A\n\n```{solution-start} a\n```\n", "page.md:3: this solution has no end"),
        ("% solution-end\n", "page.md:1: a solution's start and end do not match"),
        ("::::{note}\n:::{solution} a\nB\n:::\n::::\n", "page.md:2: a solution inside another"),
    ],
)
def test_a_solution_that_cannot_be_cut_is_an_error(tmp_path, text, message):
    (tmp_path / "page.md").write_text(text)
    with pytest.raises(InputError, match=message):
        without_solutions(tmp_path / "page.md")


def test_a_solution_in_one_box_is_cut(tmp_path):
    (tmp_path / "page.md").write_text("A\n\n:::{solution} a\n:class: dropdown\nB\n:::\n\nC\n")
    assert without_solutions(tmp_path / "page.md").split() == ["A", "C"]


def test_the_chapters_use_no_name_and_check_no_claim_within_a_solution(tmp_path):
    copy_without_solutions(source_root(), tmp_path)
    for page in (tmp_path / "chapters").glob("*.md"):
        whole = (source_root() / "chapters" / page.name).read_text("utf-8")
        assert page.read_text("utf-8").count("audit.") == whole.count("audit."), page.name
        nbformat.write(read_page(page), page.with_suffix(".ipynb"))
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--no-cache", "--select=F821"]
    result = subprocess.run([*command, tmp_path], capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stdout


def test_no_page_cites_a_label_within_a_solution():
    pages = list((source_root() / "chapters").rglob("*.md"))
    whole = "\n".join(page.read_text("utf-8") for page in pages)
    rest = "\n".join(map(without_solutions, pages))
    label = re.compile(r"(?m)(?:^\(|\$\$ \(|^ *:?(?:name|label): )([\w-]+)(?:\)=?)?$")
    cited = re.findall(r"(?:\{(?:eq|ref|numref)\}`|#)([\w-]+)", rest)
    assert (set(label.findall(whole)) - set(label.findall(rest))).isdisjoint(cited)
