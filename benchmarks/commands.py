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

ANALYZE_SECONDS, REPORT_SECONDS, CHECK_SECONDS, MEGABYTES = 3, 10, 60, 1000
REPORT = "--html _build/report.html"
# Each command on a model of `benchmarks/models`, with its targets in seconds and in MB.
LARGE_MODELS = [
    ("check reinfection.yml", 5, MEGABYTES),
    ("analyze reinfection.yml --vary beta", 5, MEGABYTES),
    ("check resistance.yml", 2.5, MEGABYTES),
    ("analyze resistance.yml --vary beta", 5, MEGABYTES),
    ("check cascade.yml", 10, MEGABYTES),
    ("check ages.yml", 15, 500),
    ("analyze ages.yml", 15, 500),
    (f"report ages.yml {REPORT}", 15, 500),
]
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
    cases: list[tuple[str, float, int]] = [
        *((f"analyze {x}", ANALYZE_SECONDS, MEGABYTES) for x in bundled()),
        *((x.replace(" ", " benchmarks/models/", 1), s, mb) for x, s, mb in LARGE_MODELS),
        *((f"report {x} {REPORT}", REPORT_SECONDS, MEGABYTES) for x in bundled()),
        ("check", CHECK_SECONDS, MEGABYTES),
    ]
    results = {}

    def row(arguments: str, target: float, most: int) -> list[object]:
        repeats = 3 if target < REPORT_SECONDS else 1
        times, peaks = zip(
            *(run([tbcore, *arguments.split()]) for _ in range(repeats)), strict=True
        )
        seconds, megabytes = statistics.median(times), max(peaks)
        results[arguments] = {"seconds": seconds, "megabytes": megabytes}
        memory = against(megabytes, most, digits=0)
        return [f"`tbcore {arguments}`", against(seconds, target), target, memory, most]

    header = ["command", "seconds", "target", "peak MB", "target"]
    print_table(header, (row(*case) for case in cases))
    return {"commands": results}
