"""A chapter's audit, and the proof that the checks bite."""

import json
import os
import subprocess
import sys

import pytest
import sympy as sp

import tbcore as tb
from tbcore.sources import source_root


@pytest.fixture
def altered(tmp_path):
    """A copy of the treatment paper with one parameter changed."""
    text = tb.load("treatment").path.read_text("utf-8")
    assert text.count("value: 0.9,") == 1
    path = tmp_path / "treatment.yml"
    path.write_text(text.replace("value: 0.9,", "value: 0.91,"), "utf-8")
    return path


def test_a_changed_parameter_fails_the_chapter(altered):
    result = subprocess.run(
        [sys.executable, "-m", "pytest", "-x", "-p", "no:cacheprovider", "chapters/treatment.md"],
        cwd=source_root(),
        env={**os.environ, "TBCORE_PAPER": str(altered), "PYTHONUTF8": "1"},
        capture_output=True,
        encoding="utf-8",
    )
    assert result.returncode == 1
    assert "0.91" in result.stdout


def test_a_changed_parameter_fails_the_command(altered, command):
    altered.write_text(altered.read_text("utf-8").replace("e: 0.08126", "e: 0.09126"), "utf-8")
    status, output, _ = command("check", altered, "--json")
    off = {row["id"] for row in json.loads(output) if not row["ok"]}
    assert status == 1
    assert {"high-s", "initial-s"} <= off  # one has a quantity; the chapter computes the other
    assert "cubic-free-1" not in off


def test_a_claim_off_its_verdict_stops_the_chapter(altered):
    with pytest.raises(tb.ClaimError, match="'high-s' is recorded as reproduced, but it disagrees"):
        tb.Audit(tb.load(altered)).check("high-s")


def test_a_claim_that_nothing_checks_stops_the_summary():
    with pytest.raises(tb.ClaimError, match="nothing checks total-rate"):
        tb.Audit(tb.load("treatment")).summary()


def test_a_statement_needs_a_truth_value():
    with pytest.raises(tb.InputError, match="needs True or False"):
        tb.Audit(tb.load("treatment")).decide("treatment-helps", None, "unproved")


def test_a_chapter_compares_words_numbers_formulas_and_matrices(tmp_path):
    (path := tmp_path / "toy.yml").write_text(
        "equations: {x: a - k*x}\nparameters: {a: 3, k: 2}\ninitial: {x: 1}\nclaims:\n"
        "  - {id: word, printed: stable}\n"
        "  - {id: number, printed: 15.0000}\n"
        "  - {id: slope, printed: a - 5*k, with: {x: 5}}\n"
        "  - {id: matrix, printed: [[a, k], [k, a]]}\n"
    )
    paper = tb.load(path)
    a, k, x = paper.model.symbols("a k x")
    matrix = sp.Matrix([[a, k], [-k, a]])
    computed = {"word": "stable", "number": a / k, "slope": a - k * x, "matrix": matrix}
    found = tb.Audit(paper).compare(computed).findings
    assert [each.agrees for each in found] == [True, False, True, False]
    assert "a is 10 times too large" in found[1].explanation and "entry (2, 1)" in found[3].note
