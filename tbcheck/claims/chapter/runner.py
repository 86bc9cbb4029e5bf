"""The one way to run a chapter, for `tbcore check` and for the site: in a process of its own."""

import json
import os
import subprocess
import sys
import sysconfig
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from .ledger import FINDINGS_FILE, KEEP_GOING, Ledger, read_lines

SHELL = Path(__file__).with_name("shell.py")
LEDGER_NAME = "ledger.jsonl"


@dataclass(frozen=True)
class ChapterRun:
    """The outputs and findings of a chapter's cells, and why they stopped, if they did."""

    outputs: list[list[dict[str, Any]]]  # of each cell that finished, in the notebook format
    ledger: Ledger
    failure: str = ""  # why the next cell did not finish, in one line
    traceback: str = ""


def run_cells(
    cells: Sequence[str],
    folder: Path,
    seconds: float,
    wanted: Sequence[tuple[str, str]] = (),
    settings: Mapping[str, str] | None = None,
) -> ChapterRun:
    """Run code cells from the top, in `folder`, with some more environment `settings`.

    With `wanted`, the file and id of some claims, only findings count: nothing is drawn, a
    claim may be off its verdict, and the run ends at the last of those claims.
    """
    with TemporaryDirectory(ignore_cleanup_errors=True) as name:
        log, ledger = Path(name, "cells.jsonl"), Path(name, LEDGER_NAME)
        job = {"cells": cells, "wanted": wanted, "log": str(log), "ledger": str(ledger)}
        environment = {**chapter_environment(Path(name)), **(settings or {})}
        if wanted:
            environment |= {KEEP_GOING: "1", "MPLBACKEND": "Agg"}
        try:
            process = subprocess.run(
                [sys.executable, "-P", str(SHELL)],
                input=json.dumps(job).encode(),
                cwd=folder,
                env=environment,
                capture_output=True,
                timeout=seconds,
            )
            last_words = process.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            stopped = last_words or f"Python ended with {process.returncode}"
            stopped = stopped if process.returncode else ""
        except subprocess.TimeoutExpired:
            stopped = f"the chapter did not finish in {seconds} s"
        done, found = read_lines(log), read_lines(ledger)
    outputs = [cell["outputs"] for cell in done if "outputs" in cell]
    last = done[-1] if done else {}
    return ChapterRun(outputs, found, last.get("failure", stopped), last.get("traceback", ""))


def chapter_environment(scratch: Path) -> dict[str, str]:
    """Return a chapter's environment: one BLAS thread, and none of the user's IPython setup."""
    threads = ("OMP", "OPENBLAS", "MKL")
    return {
        **os.environ,
        **{f"{library}_NUM_THREADS": "1" for library in threads},
        "VECLIB_MAXIMUM_THREADS": "1",
        FINDINGS_FILE: str(scratch / LEDGER_NAME),
        KEEP_GOING: "",
        "PATH": path_to_this_python(),
        "IPYTHONDIR": str(scratch / ".ipython"),
        "MPLBACKEND": "module://matplotlib_inline.backend_inline",
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
    }


def path_to_this_python() -> str:
    """PATH with this environment's commands first, so that a cell can call ``tbcore``."""
    return os.pathsep.join([sysconfig.get_path("scripts"), os.environ.get("PATH", "")])
