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
class Run:
    """The outputs and findings of a chapter's cells, and why they stopped, if they did."""

    outputs: list[list[dict[str, Any]]]  # of each cell that finished, in the notebook format
    ledger: Ledger
    failure: str = ""  # why the next cell did not finish, in one line
    traceback: str = ""


def run_cells(
    cells: Sequence[str],
    folder: Path,
    seconds: float,
    wanted: tuple[Path, Sequence[str]] | None = None,
    settings: Mapping[str, str] | None = None,
) -> Run:
    """Run code cells from the top, in `folder`, with some more environment `settings`.

    With `wanted`, a paper file and ids of its claims, only findings count: nothing is drawn, a
    claim may be off its verdict, and the run ends at the last of those claims.
    """
    with TemporaryDirectory(ignore_cleanup_errors=True) as name:
        scratch = Path(name)
        job: dict[str, Any] = {
            "cells": list(cells),
            "ledger": str(scratch / LEDGER_NAME),
            "wanted": None,
        }
        environment = {**chapter_environment(scratch), **(settings or {})}
        if wanted:
            job["wanted"] = [[str(wanted[0].resolve()), id] for id in wanted[1]]
            environment |= {KEEP_GOING: "1", "MPLBACKEND": "Agg"}
        (scratch / "job.json").write_text(json.dumps(job), "utf-8")
        stopped = _call(
            [scratch / "job.json", scratch / "cells.jsonl"], folder, environment, seconds
        )
        done, ledger = read_lines(scratch / "cells.jsonl"), read_lines(scratch / LEDGER_NAME)
    outputs = [cell["outputs"] for cell in done if "outputs" in cell]
    last = done[-1] if done else {}
    return Run(outputs, ledger, last.get("failure", stopped), last.get("traceback", ""))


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


def _call(files: list[Path], folder: Path, environment: dict[str, str], seconds: float) -> str:
    """Run the shell to its end. Return why it stopped short, or "" if it did not."""
    try:
        process = subprocess.run(
            [sys.executable, "-P", str(SHELL), *map(str, files)],
            cwd=folder,
            env=environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=seconds,
            check=False,
        )
    except subprocess.TimeoutExpired:
        return f"the chapter did not finish in {seconds} s"
    if not process.returncode:
        return ""
    return process.stderr.strip().rpartition("\n")[2] or f"Python ended with {process.returncode}"
