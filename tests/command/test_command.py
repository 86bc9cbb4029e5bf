"""The `tbcore` command, as a user meets it."""

import csv
import io
import json
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from tbcheck.command.cli import main
from tbcore.sources import book_file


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


def test_analyze_words_each_strain_and_the_polynomial(command, model_file):
    _, text, _ = command("analyze", model_file("strains"))
    assert "the strain of I2: beta2/(gamma2 + mu) = 3\n" in text
    assert "degree 1 in I2" in text and "only for the endemic points with I1 = 0" in text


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
    cell = 'audit.compare({"people": run.y[:, -1].sum()})'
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


SIS = """\
equations: {S: g*I - b*S*I, I: b*S*I - g*I}
infected: [I]
parameters: {b: 0.6, g: 0.2}
disease_free: {S: 1}
"""


def test_one_run_lists_every_fault_and_checks_the_sound_claims(command):
    Path("mine.yml").write_text(f"""{SIS}claims:
  - {{id: first, quantity: R1, printed: 3}}
  - {{id: sound, quantity: R0, printed: 3.0}}
  - {{id: last, quantity: R0, printed: b/h}}
""")
    status, output, errors = command("check", "mine.yml", "missing.yml", "--json")
    assert status == 2
    assert [(each["id"], each["agrees"]) for each in json.loads(output)] == [("sound", True)]
    places = [line.split()[1] for line in errors.splitlines()]
    assert places == ["missing.yml:", "mine.yml:6:", "mine.yml:8:"]


def test_causes_come_before_the_count_of_claims(command):
    Path("mine.yml").write_text(f"""{SIS}causes: {{upside: The ratio is upside down.}}
claims:
  - {{id: formula, quantity: R0, printed: g/b, verdict: refuted, cause: upside}}
  - {{id: value, quantity: R0, printed: 0.333, verdict: refuted, cause: upside}}
""")
    assert [line.strip() for line in command("check", "mine.yml")[1].split("\n")[-5:-2]] == [
        "1 cause explains 2 errors.",
        "upside: The ratio is upside down. (formula, value)",
        "2 refuted",
    ]
    first = json.loads(command("check", "mine.yml", "--json")[1])[0]
    assert (first["cause"], first["witness"], "explanation" in first) == ("upside", None, True)


@pytest.mark.parametrize(("printed", "status"), [(3.0, 0), (4.5, 1)])
def test_the_status_is_true_when_the_reader_has_left(tmp_path, printed, status):
    path = tmp_path / "mine.yml"
    path.write_text(f"{SIS}claims: [{{id: x, quantity: R0, printed: {printed}}}]")
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [sys.executable, "-m", "tbcore", "check", path]
    done = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (status, b"")


def test_redirected_output_is_utf8_and_joined_names_are_shown(tmp_path, monkeypatch):
    path = tmp_path / "mine.yml"
    text = SIS.replace("b*S*I", "βSI").replace("b:", "β:")
    path.write_text(f"{text}claims: [{{id: ρ, quantity: R0, printed: β/g}}]", encoding="utf-8")
    streams = {x: io.TextIOWrapper(io.BytesIO(), encoding="cp1252") for x in ("stdout", "stderr")}
    for name, stream in streams.items():
        monkeypatch.setattr(sys, name, stream)
    assert main(["check", str(path)]) == 0
    output, errors = (each.buffer.getvalue().decode("utf-8") for each in streams.values())
    assert "β/g" in output and "'βSI' is read as" in errors


def test_a_failure_of_our_own_is_one_line(command, monkeypatch):
    monkeypatch.setattr("tbcheck.overview.analyse", lambda *_: 1 / 0)
    status, _, errors = command("analyze", "treatment")
    assert (status, errors.count("\n")) == (1, 1) and "itself failed (ZeroDivisionError" in errors


def test_the_draft_in_the_book_is_the_file_and_has_the_errors_that_are_described(command):
    draft = book_file("draft.yml")
    chapter = draft.parents[1] / "check-your-paper.md"
    assert f"```yaml\n{draft.read_text('utf-8')}```" in chapter.read_text("utf-8")
    found = {each["id"]: each for each in json.loads(command("check", draft, "--json")[1])}
    assert [each["agrees"] for each in found.values()] == [True, False, False, True, False]
    assert found["value"]["flips_conclusion"] and found["theorem-2"]["witness"]["state"]["I"] > 0
    assert re.search("δ|delta", found["value"]["explanation"])
