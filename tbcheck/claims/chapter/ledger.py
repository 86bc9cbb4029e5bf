"""How a chapter's findings reach whoever runs it: a file with one JSON object a line."""

import json
import os
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any

from tbmath.errors import ClaimError

from ...paper import Paper
from ..finding import Finding

FINDINGS_FILE = "TBCORE_FINDINGS"  # names the ledger
KEEP_GOING = "TBCORE_KEEP_GOING"  # set by `tbcore check`, which wants all findings, good or bad

Ledger = list[dict[str, Any]]  # each entry has a finding's fields, and the paper's `file`


def record(paper: Paper, findings: Iterable[Finding]) -> None:
    """Enter findings in the ledger, if one is kept, and stop at one that is off its verdict."""
    findings = list(findings)
    if ledger := os.environ.get(FINDINGS_FILE):
        entries = [{"file": str(paper.path.resolve()), **asdict(each)} for each in findings]
        with Path(ledger).open("a", encoding="utf-8") as file:
            file.writelines(f"{json.dumps(entry)}\n" for entry in entries)
    off = [each.complaint for each in findings if each.recorded and not each.ok]
    if off and not os.environ.get(KEEP_GOING):
        raise ClaimError(f"{paper.path.name}: " + "; ".join(off))


def read_lines(file: Path) -> list[dict[str, Any]]:
    """Read one JSON object a line, skipping a last one that was left unfinished."""
    lines = file.read_text("utf-8").split("\n") if file.exists() else []
    return [json.loads(line) for line in lines[:-1]]


def findings_of(paper: Paper, ledger: Ledger) -> dict[str, Finding]:
    """Pick the findings about this very file, by id: another file may have the same ids."""
    file = str(paper.path.resolve())
    return {
        entry["id"]: Finding(**{key: value for key, value in entry.items() if key != "file"})
        for entry in ledger
        if entry.get("file", file) == file
    }
