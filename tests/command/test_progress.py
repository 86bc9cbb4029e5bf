"""The line of progress. The tests wait for what is drawn, and measure no time."""

import io
import sys
import threading

import pytest

from tbcheck import progress
from tbcheck.claims import check
from tbcheck.command.cli import main

PAPER = """
format: 1
equations: {S: 1 - b*S*I - S, I: b*S*I - 2*I}
infected: [I]
parameters: {b: 3}
claims: [{id: r0, quantity: R0, printed: 1.5, verdict: reproduced}]
"""


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.has_shown_claim = threading.Event()

    def isatty(self):
        return True

    def write(self, text):
        if "claim 1 of 1" in text:
            self.has_shown_claim.set()
        return super().write(text)

    def screen(self):
        """What is left to see, once each carriage return has had its effect."""
        lines = []
        for written in self.getvalue().split("\n"):
            line = ""
            for part in written.split("\r"):
                line = part + line[len(part) :]
            lines.append(line.rstrip())
        return "\n".join(lines)


@pytest.fixture
def paper(tmp_path):
    (path := tmp_path / "small.yml").write_text(PAPER)
    return str(path)


def test_long_work_shows_its_stage_and_leaves_no_trace(paper, monkeypatch, capsys):
    assert main(["check", paper]) == 0
    plain, terminal, judge = capsys.readouterr().out, Terminal(), check.judge

    def slow(*arguments):
        assert terminal.has_shown_claim.wait(60)
        return judge(*arguments)

    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(check, "judge", slow)
    monkeypatch.setattr(sys, "stdout", terminal)
    monkeypatch.setattr(sys, "stderr", terminal)
    assert main(["check", paper]) == 0
    assert terminal.has_shown_claim.is_set()
    assert terminal.screen().split() == plain.split()


def test_a_file_or_a_pipe_gets_no_progress(paper, monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    assert main(["analyze", paper]) == 0
    assert capsys.readouterr().err == ""


def test_quick_work_shows_nothing(paper, monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 3600)
    monkeypatch.setattr(sys, "stderr", terminal := Terminal())
    assert main(["check", paper]) == 0
    assert terminal.getvalue() == ""
