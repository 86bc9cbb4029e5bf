"""Wall time and peak memory of the command, as whole processes."""

import statistics
import subprocess
import sys
import sysconfig
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil

from tbcheck.reading.paper_file import bundled

from .report import against, print_table

ANALYZE_SECONDS, CHECK_SECONDS, LARGE_MODEL_SECONDS, MEGABYTES = 3, 60, 5, 1000
REPORT_SECONDS = 10
ROOT = Path(__file__).parent.parent
SAMPLE_SECONDS = 0.02


def run(command: list[str]) -> tuple[float, float]:
    """Seconds, and the peak in MB of the resident memory of a process with all its descendants."""
    with tempfile.TemporaryFile() as output:
        begun, peak = time.perf_counter(), 0
        process = psutil.Popen(command, cwd=ROOT, stdout=output, stderr=subprocess.STDOUT)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
            time.sleep(SAMPLE_SECONDS)
        seconds = time.perf_counter() - begun
        if process.returncode:
            output.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{output.read().decode(errors='replace')}")
    return seconds, peak / 1e6


def measure() -> dict[str, Any]:
    tbcore = str(Path(sysconfig.get_path("scripts")) / "tbcore")
    cases = [(f"analyze {paper}", ANALYZE_SECONDS, 3) for paper in bundled()]
    for file in sorted((ROOT / "benchmarks" / "models").glob("*.yml")):
        name = file.relative_to(ROOT).as_posix()
        cases += [
            (x, LARGE_MODEL_SECONDS, 3) for x in (f"check {name}", f"analyze {name} --vary beta")
        ]
    cases += [(f"report {x} --html _build/report.html", REPORT_SECONDS, 1) for x in bundled()]
    results = {}

    def row(arguments: str, target: int, repeats: int) -> list[object]:
        times, peaks = zip(
            *(run([tbcore, *arguments.split()]) for _ in range(repeats)), strict=True
        )
        seconds, megabytes = statistics.median(times), max(peaks)
        results[arguments] = {"seconds": seconds, "megabytes": megabytes}
        memory = against(megabytes, MEGABYTES, digits=0)
        return [f"`tbcore {arguments}`", against(seconds, target), target, memory]

    header = ["command", "seconds", "target", f"peak MB (target {MEGABYTES})"]
    print_table(header, (row(*case) for case in [*cases, ("check", CHECK_SECONDS, 1)]))
    return {"commands": results}
