"""The build is strict, fresh, and careful with a user's files."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tbbook import chromium
from tbbook.build import MANIFEST, build_book
from tbmath.errors import InputError, TbcoreError
from tbmath.extras import require


@pytest.fixture
def copy(toy, tmp_path):
    return Path(shutil.copytree(toy, tmp_path / "copy"))


def test_a_warning_fails_the_build_and_leaves_the_last_site(copy, capsys):
    front = copy / "_build/html/chapters/index.html"
    before = front.read_bytes()
    (copy / "chapters/index.md").write_text("# Front\n\nSee [this](missing.md).\n")
    with pytest.raises(TbcoreError, match="not built"):
        build_book(copy, source=copy, pdf=False)
    assert "not found: 'missing.md'" in capsys.readouterr().err
    assert front.read_bytes() == before


def test_a_rebuild_drops_old_pages_and_keeps_a_users_file(copy):
    site = copy / "_build/html"
    (site / "CNAME").write_text("mine")
    assert build_book(copy, only=["bibliography"], source=copy) == site / "index.html"
    assert [page.name for page in (site / "chapters").iterdir()] == ["bibliography.html"]
    assert (site / "CNAME").read_text() == "mine"


def test_another_site_is_not_overwritten(tmp_path):
    theirs = tmp_path / "_build/html/index.html"
    theirs.parent.mkdir(parents=True)
    theirs.write_text("mine")
    with pytest.raises(InputError, match="not this book's"):
        build_book(tmp_path)
    assert theirs.read_text() == "mine"
    assert not theirs.with_name(MANIFEST).exists()


def test_a_file_is_no_folder(tmp_path):
    (tmp_path / "file").write_text("mine")
    with pytest.raises(InputError, match="cannot write the book here"):
        build_book(tmp_path / "file")


def test_a_misspelt_page(toy, tmp_path):
    with pytest.raises(InputError, match="did you mean 'decay'"):
        build_book(tmp_path, only=["decai"], source=toy)


def test_plain_jupyter_book_sees_a_change_outside_the_page(toy, write_page, tmp_path):
    data = tmp_path / "chapters" / "data.txt"
    write_page("index", f"print('it is', open({str(data)!r}).read())")
    shutil.copy(toy / "_config.yml", tmp_path)
    shutil.copy(toy / "chapters/references.bib", data.parent)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: chapters/index\n")
    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "."]
    for value in ("one", "two"):
        data.write_text(value)
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        assert f"it is {value}" in (tmp_path / "_build/html/chapters/index.html").read_text("utf-8")


def test_a_missing_extra_gives_a_hint():
    with pytest.raises(TbcoreError, match=r'^absent is not installed.*pip install "\.\[pdf\]"$'):
        require("absent.part", "pdf")


@pytest.mark.parametrize("address", ["example.org", "file:///book", "https://", "http://a b/"])
def test_a_bad_address(toy, tmp_path, address):
    with pytest.raises(InputError, match="the address must be like"):
        build_book(tmp_path, source=toy, address=address)


@pytest.fixture
def no_browser(monkeypatch, tmp_path):
    for name in ("PATH", "HOME", "USERPROFILE", *chromium.WINDOWS_FOLDERS):
        monkeypatch.setenv(name, str(tmp_path))
    monkeypatch.setattr(chromium, "MACOS_FOLDERS", ["~/Applications"])


@pytest.mark.parametrize(
    "place",
    [
        "Google/Chrome/Application/chrome.exe",
        "Microsoft/Edge/Application/msedge.exe",
        "Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
        "Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
    ],
)
def test_a_browser_is_found_where_windows_and_macos_keep_it(no_browser, tmp_path, place):
    assert chromium.find_chromium() is None
    (tmp_path / place).parent.mkdir(parents=True)
    (tmp_path / place).touch()
    assert chromium.find_chromium() == str(tmp_path / place)


def test_a_pdf_that_is_insisted_on_needs_a_browser(no_browser, toy, tmp_path):
    with pytest.raises(TbcoreError, match="found no Chromium"):
        build_book(tmp_path, source=toy, pdf=True)
