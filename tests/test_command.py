"""The `tbcore` command, as a user meets it."""

import csv
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest


@pytest.fixture
def analysed(command):
    def analysed(*arguments):
        status, output, errors = command("analyze", *arguments, "--json")
        assert status == 0, errors
        return json.loads(output)

    return analysed


def test_help_does_not_import_sympy():
    command = [sys.executable, "-X", "importtime", "-m", "tbcore", "--help"]
    result = subprocess.run(command, capture_output=True, text=True, check=True)
    assert "analyze" in result.stdout and "sympy" not in result.stderr


def test_analyze_gives_the_documented_json(analysed, model_file):
    report = analysed(model_file("seir"), "--vary", "β", "--set", "γ=0,18")
    assert report["R0"]["value"] == pytest.approx(0.6 * 0.1 / (0.2 * 0.12))
    assert [(x["kind"], x["stable"]) for x in report["equilibria"]] == [
        ("disease-free", False),
        ("endemic", True),
    ]
    assert report["equilibria"][1]["state"]["S"] == pytest.approx(0.4)
    assert [-0.02, 0] in np.round(report["equilibria"][0]["eigenvalues"], 9).tolist()
    assert report["sensitivity"]["gamma"] == pytest.approx(-0.9)
    expected = {"parameter": "beta", "threshold": 0.24, "direction": "forward", "folds": []}
    assert expected.items() <= report["bifurcation"].items()
    assert report["bifurcation"]["a"] < 0 < report["bifurcation"]["b"]


def test_a_model_without_a_disease_free_point_is_no_error(analysed):
    report = analysed("immigration")
    assert report["R0"] is None and "no disease-free point" in report["notes"][0]
    assert [x["stable"] for x in report["equilibria"]] == [True]


@pytest.mark.parametrize(
    ("paper", "warning"),
    [("therapy", "A stable endemic point exists although"), ("vaccination", "negative entries")],
)
def test_analyze_warns_unasked(command, paper, warning):
    assert warning in command("analyze", paper)[1]


def test_faults_in_the_equations_are_named(analysed, model_file):
    text = model_file("seir").read_text().replace("R: gamma*I", "R: 2*gamma*I - h")
    Path("mine.yml").write_text(text.replace("{beta", "{h: 0.001, spare: 1, beta"))
    report = analysed("mine.yml")
    assert "spare is unused" in report["warnings"][0]
    assert "R can go negative" in report["warnings"][1]
    assert {"compartment": "R", "rate": "I*gamma"} in report["population"]["entering"]


def test_what_does_not_apply_is_said(analysed, model_file):
    assert "depend on the time" in analysed(model_file("seasonal"))["notes"][0]
    closed = analysed(model_file("closed"), "--vary", "beta")
    assert (closed["R0"]["value"], closed["bifurcation"]["threshold"]) == (2.5, 0.2)


def test_a_model_without_values_still_gets_its_formulas(analysed):
    Path("bare.yml").write_text("equations: {S: a - b*S*I - a*S, I: b*S*I - g*I}\ninfected: [I]")
    report = analysed("bare.yml")
    assert (report["R0"]["formula"], report["R0"]["value"]) == ("b/g", None)


def test_simulate_writes_csv(command, model_file):
    _, output, _ = command("simulate", model_file("seasonal"), "--until", 2, "--points", 3)
    header, *rows = csv.reader(output.splitlines())
    assert header == ["t", "I"]
    assert np.allclose(np.array(rows, float), [[t, np.exp(t / 2)] for t in range(3)])


def test_simulate_draws_a_plot(command):
    assert command("simulate", "treatment", "--until", 5, "--plot", "run.png") == (0, "", "")
    assert Path("run.png").read_bytes().startswith(b"\x89PNG")


def test_a_negative_run_is_written_and_reported(command):
    Path("mine.yml").write_text("equations: {X: -1}\ninitial: {X: 1}")
    status, output, errors = command("simulate", "mine.yml", "--until", 2)
    assert (status, output.splitlines()[-1]) == (1, "2,-1") and "X is negative" in errors


def test_export_replaces_only_sbml(command):
    for _ in range(2):
        assert command("export", "treatment", "--sbml", "model.xml")[0] == 0
    Path("notes.xml").write_text("mine")
    assert command("export", "treatment", "--sbml", "notes.xml")[0] == 2
    assert Path("notes.xml").read_text() == "mine"


def test_new_files_run_as_they_are_and_are_never_overwritten(command):
    assert command("new", "draft")[0] == 0
    paper, chapter = Path("draft.yml"), Path("draft.md")
    assert command("check", paper)[0] == 0
    # A last claim that only the chapter can compute makes `check` run all of it.
    paper.write_text(paper.read_text() + "  - {id: people, printed: 1000}\n")
    cell = 'audit.compare({"people": run.values[-1].sum()})'
    chapter.write_text(chapter.read_text().replace("audit.summary()", f"{cell}\naudit.summary()"))
    status, output, _ = command("check", paper, "--json")
    assert status == 0 and json.loads(output)[-1]["computed"] == pytest.approx(1000)

    paper.unlink()
    assert command("new", "draft")[0] == 2
    assert cell in chapter.read_text() and not paper.exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("analyze treatmnet", "did you mean 'treatment'"),
        ("analyze therapy --variant fixed", "did you mean 'fixed-n'"),
        ("analyze treatment --set alfa=1", "did you mean 'alpha'"),
        ("analyze treatment --set alpha", "NAME=VALUE"),
        ("analyze treatment --vary s", "parameter"),
        ("simulate treatment --until -1", "positive"),
        ("simulate treatment --until 1 --plot run.yml", "must end in"),
        ("export treatment --sbml nowhere/model.xml", "nowhere"),
        ("check missing.yml", "missing.yml"),
        ("new ..", "cannot name a paper"),
    ],
)
def test_bad_input_gets_one_line_and_status_2(command, arguments, message):
    status, output, errors = command(*arguments.split())
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert message in errors
