"""Pages run strictly, and no output outlives a change in what made it."""

import json
import sys
from importlib import import_module
from pathlib import Path

import pytest

from tbbook import runs
from tbcheck.claims.chapter.runner import ChapterRun
from tbmath.errors import TbcoreError


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("1 / 0", r"(?s)page\.md:11: the cell failed.*division by zero"),
        ("import warnings; warnings.warn('mind')", r"(?s)page\.md:11: the cell wrote to.*mind"),
    ],
)
def test_a_bad_cell_is_reported_with_its_line(write_page, cell, message):
    with pytest.raises(TbcoreError, match=message):
        runs.execute(write_page("page", "x = 1", cell))


def test_the_kernel_is_this_python_in_an_empty_folder(write_page, tmp_path, monkeypatch):
    other = tmp_path / "kernels" / "python3"
    other.mkdir(parents=True)
    spec = {"argv": ["no-such-python"], "display_name": "Another", "language": "python"}
    (other / "kernel.json").write_text(json.dumps(spec))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    code = "import glob, sys; print(sys.prefix, glob.glob('*'))"
    [[output]] = runs.execute(write_page("page", code)).outputs
    assert output["text"] == f"{sys.prefix} []\n"


def test_the_digest_covers_every_package_that_a_page_runs():
    files = [Path(import_module(x).__file__) for x in ("tbmath", "tbcore", "tbcheck")]
    assert {each.parent for each in files} <= set(runs.PACKAGES)


@pytest.mark.parametrize(
    ("file", "old", "new", "fresh"),
    [
        ("package/model.py", "1", "2", False),
        ("package/papers/paper.yml", "1", "2", False),
        ("chapters/data.csv", "1", "2", False),
        ("chapters/page.md", "x = 1", "x = 2", False),
        ("chapters/other.md", "y = 1", "y = 2", True),
        ("chapters/page.md", "A page", "New prose", True),
        ("package/__pycache__/model.pyc", "1", "2", True),
    ],
)
def test_what_makes_a_run_stale(write_page, tmp_path, monkeypatch, file, old, new, fresh):
    monkeypatch.setattr(runs, "PACKAGES", [tmp_path / "package"])
    page = write_page("page", "x = 1")
    write_page("other", "y = 1")
    edited = tmp_path / file
    if not edited.exists():
        edited.parent.mkdir(parents=True, exist_ok=True)
        edited.write_text(old)
    runs.Runs(page.parent, tmp_path / "runs").save(page, ChapterRun([[]], []))
    edited.write_text(edited.read_text().replace(old, new))
    assert runs.Runs(page.parent, tmp_path / "runs").load(page) == (
        ChapterRun([[]], []) if fresh else None
    )


def test_a_scorecard_takes_its_findings_from_the_chapters_one_run(write_page, tmp_path):
    paper, count = tmp_path / "toy.yml", tmp_path / "count.txt"
    paper.write_text(
        "equations: {x: -k*x}\nparameters: {k: 2}\n"
        "claims: [{id: falls, says: x falls, verdict: reproduced}]\n"
    )
    load = f"import tbcore as tb; paper = tb.load({str(paper)!r})"
    audit = "tb.Audit(paper).decide('falls', True, 'k is positive');"
    chapter = write_page("chapter", load, f"open({str(count)!r}, 'a').write('run')", audit)
    take = "from tbcheck.claims.scorecard import book_findings; book_findings(paper)[0].agrees"
    scorecard = write_page("scorecard", load, take)
    pages = runs.Runs(chapter.parent, tmp_path / "runs").executed([scorecard, chapter], print)
    assert runs.code_cells(pages[scorecard])[-1].outputs[0].data["text/plain"] == "True"
    assert count.read_text() == "run"
