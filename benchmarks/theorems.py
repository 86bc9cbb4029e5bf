"""Processor time for each theorem, and whether a second run gives the same answer."""

import json
import subprocess
import sys
import time
from dataclasses import asdict
from os import environ
from pathlib import Path
from typing import Any

import tbcore as tb
from tbcheck.claims.check import check_alone
from tbcheck.reading.paper_file import bundled

from .report import against, print_table

SECONDS = 10
ROOT = Path(__file__).parent.parent
KINDS = ("positive", "bound", "global", "lyapunov")


def judged(source: str) -> list[dict[str, Any]]:
    """Each theorem's finding, whether it bears out the recorded verdict, and its seconds."""
    paper, rows = tb.load(source), []
    for claim in paper.claims.values():
        if claim.quantity and (claim.when is not None or claim.quantity.startswith(KINDS)):
            begun = time.process_time()
            found = check_alone(paper, claim)
            seconds = time.process_time() - begun
            rows.append({"finding": asdict(found), "ok": found.ok, "seconds": seconds})
    return rows


def _in_new_process(source: str, hash_seed: int) -> list[dict[str, Any]]:
    command = [sys.executable, "-m", "benchmarks.theorems", source]
    settings = {**environ, "PYTHONHASHSEED": str(hash_seed)}
    return list(json.loads(subprocess.check_output(command, cwd=ROOT, env=settings)))


def measure() -> dict[str, Any]:
    cases = sorted((ROOT / "benchmarks" / "theorem_cases").glob("*.yml"))
    results = {}

    def row(source: str) -> list[object]:
        first, second = (_in_new_process(source, seed) for seed in (1, 2))
        verdicts = [each["finding"]["agrees"] for each in first]
        slowest = max((each["seconds"] for each in first + second), default=0)
        is_same = [x["finding"] for x in first] == [x["finding"] for x in second]
        wrong = sum(not each["ok"] for each in first)
        results[Path(source).stem] = {"slowest": slowest, "same": is_same, "off_verdict": wrong}
        counts = map(verdicts.count, (True, False, None))
        same = "yes" if is_same else "NO"
        return [Path(source).stem, *counts, wrong, against(slowest, SECONDS), same]

    header = ["model", "proved", "refuted", "undecided", "off its verdict"]
    header += [f"slowest, seconds (target {SECONDS})", "same twice"]
    print_table(header, map(row, [*bundled(), *map(str, cases)]))
    return {"theorems": results}


if __name__ == "__main__":
    print(json.dumps(judged(sys.argv[1])))
