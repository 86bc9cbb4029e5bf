"""`tb.sweep` beside libRoadRunner and `solve_ivp`, at matched accuracy, in CPU time."""

import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
from llvmlite.binding import get_host_cpu_features

import tbcore as tb
from tbmath.simulation.lockstep import integrator
from tbmath.simulation.sweeps import RELATIVE_TOLERANCE

from .report import print_table
from .solvers import Array, Solver, Workload, libroadrunner, scipy_solve_ivp

HORIZONS = {"pseudo-recovery": 3000, "vaccination": 200, "therapy": 2000}
STIFF = {"therapy"}
SETS, MANY_SETS, CHECKED_SETS, SCIPY_SETS = 10_000, 100_000, 200, 200
ACCURACY = 1e-6  # of each compartment's peak
TURNS = 5
# What the rivals may choose from. Absolute tolerance = relative * share * the smallest peak.
RELATIVE = [10 ** (-half / 2) for half in range(10, 25)]
ABSOLUTE_SHARES = (1, 1e-3, 1e-6, 1e-9)


@dataclass
class Entry:
    """One solver on one workload."""

    method: str
    relative_tolerance: float
    error: float
    compile_seconds: float = 0.0
    timed_sets: int = SETS
    seconds: float = 0.0  # for SETS sets


def timed(call: Callable[..., Any], *arguments: Any) -> tuple[float, Any]:
    """CPU seconds of all threads together, so that no solver gains from a second core."""
    begun = time.process_time()
    result = call(*arguments)
    return time.process_time() - begun, result


def errors(values: Array, reference: Array) -> Array:
    """Each member's worst difference, as a share of its peak in that compartment."""
    return (np.abs(values - reference).max(axis=1) / reference.max(axis=1)).max(axis=1)


def tune(
    solve: Solver, methods: list[str], sets: Array, reference: Array
) -> tuple[Callable[[Array], Array], Entry]:
    """The fastest of a rival's settings, each at the loosest tolerance that is accurate enough."""
    found, hardest = [], [0]  # members that have failed a setting are tried first
    for method in methods:
        for share in ABSOLUTE_SHARES:
            for relative in RELATIVE:
                setting = (method, relative, relative * share * reference.max(axis=1).min())
                if errors(solve(sets[hardest], *setting), reference[hardest]).max() > ACCURACY:
                    continue
                seconds, values = timed(solve, sets, *setting)
                each = errors(values, reference)
                if each.max() <= ACCURACY:
                    found.append((seconds, setting, each.max()))
                    break
                hardest.append(int(each.argmax()))
    _, best, worst = min(found)
    return lambda sets: solve(sets, *best), Entry(best[0], best[1], worst)


def compare(work: Workload, stiff: bool) -> dict[str, Entry]:
    """The solvers take turns at parts of the sets, so that a busy moment slows them all."""
    sets = work.sets(SETS)
    checked = sets[:CHECKED_SETS]
    reference = scipy_solve_ivp(work)(checked, "LSODA", 1e-12, 1e-20)

    compiling, _ = timed(work.sweep, sets[:1])
    worst = errors(work.sweep(checked), reference).max()
    ours = Entry("Rodas5P", RELATIVE_TOLERANCE, worst, compiling)
    if not ours.error <= ACCURACY:
        raise RuntimeError(f"tb.sweep is off by {ours.error:.1e}, so no comparison is fair")
    entries: dict[str, tuple[Callable[[Array], Array], Entry]] = {"tb.sweep": (work.sweep, ours)}
    for name, prepare, methods, count in (
        ("libRoadRunner", libroadrunner, ["BDF"] if stiff else ["BDF", "Adams"], SETS),
        ("solve_ivp", scipy_solve_ivp, ["LSODA"], SCIPY_SETS),
    ):
        compiling, solve = timed(prepare, work)
        _, entry = entries[name] = tune(solve, methods, checked, reference)
        entry.compile_seconds, entry.timed_sets = compiling, count

    for turn in range(TURNS):
        for run, entry in entries.values():
            seconds, _ = timed(run, sets[turn : entry.timed_sets : TURNS])
            entry.seconds += seconds * SETS / entry.timed_sets
    return {name: entry for name, (_, entry) in entries.items()}


def at_scale(work: Workload) -> dict[str, float]:
    """Time for many sets, and the memory allocated beside the size of the output."""
    run = partial(work.sweep, work.sets(MANY_SETS))
    seconds = statistics.median(timed(run)[0] for _ in range(3))
    tracemalloc.start()
    output = run().nbytes
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return {"seconds": seconds, "output_megabytes": output / 1e6, "peak_megabytes": peak / 1e6}


def seconds_for_sets() -> dict[str, float]:
    """The time of `tb.sweep` alone on each workload."""
    seconds = {}
    for paper, work in workloads().items():
        sets = work.sets(SETS)
        work.sweep(sets[:1])
        seconds[paper] = sum(timed(work.sweep, sets[turn::TURNS])[0] for turn in range(TURNS))
    return seconds


def with_avx2_only() -> dict[str, float]:
    """The same, in a process that compiles for the first chips with AVX2, where that can run."""
    if not get_host_cpu_features().get("avx2"):
        return {}
    code = "import json, benchmarks.sweeps as s; print(json.dumps(s.seconds_for_sets()))"
    with tempfile.TemporaryDirectory() as cache:
        chip = {"NUMBA_CPU_NAME": "haswell", "NUMBA_CPU_FEATURES": "", "NUMBA_CACHE_DIR": cache}
        command, root = [sys.executable, "-c", code], Path(__file__).parent.parent
        return json.loads(subprocess.check_output(command, cwd=root, env=os.environ | chip))


def workloads() -> dict[str, Workload]:
    return {paper: Workload(tb.load(paper).model, until) for paper, until in HORIZONS.items()}


def measure() -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as empty, patch("numba.config.CACHE_DIR", empty):
        cold, _ = timed(integrator)
    print(f"Compiling the integrator, once for an installation: {cold:.1f} s\n")

    works = workloads()
    results = {paper: compare(work, paper in STIFF) for paper, work in works.items()}
    header = ["workload", "solver", "rtol", "error", "compile, s", f"{SETS:,} sets, s", "ratio"]
    print_table(header, (row for each in results.items() for row in _rows(*each)))
    print(f"\\* Timed on {SCIPY_SETS} sets and scaled up.\n")

    narrow = with_avx2_only()
    ratios = {paper: results[paper]["libRoadRunner"].seconds / x for paper, x in narrow.items()}
    print_table(
        ["workload", f"{SETS:,} sets with AVX2 only, s", "libRoadRunner's ratio"],
        ([paper, f"{narrow[paper]:.2f}", f"{ratios[paper]:.1f}"] for paper in narrow),
    )

    many = {paper: at_scale(work) for paper, work in works.items()}
    print_table(
        ["workload", f"{MANY_SETS:,} sets, s", f"ratio to {SETS:,}", "output, MB", "peak, MB"],
        (
            [
                paper,
                f"{each['seconds']:.2f}",
                f"{each['seconds'] / results[paper]['tb.sweep'].seconds:.1f}",
                f"{each['output_megabytes']:.0f}",
                f"{each['peak_megabytes']:.0f}",
            ]
            for paper, each in many.items()
        ),
    )
    return {
        "sweep_speedup": {
            paper: each["libRoadRunner"].seconds / each["tb.sweep"].seconds
            for paper, each in results.items()
        },
        "sweep_speedup_avx2": ratios,
        "sweep_solvers": {
            paper: {name: asdict(entry) for name, entry in each.items()}
            for paper, each in results.items()
        },
        "sweep_at_scale": many,
        "sweep_integrator_compile_seconds": cold,
    }


def _rows(paper: str, entries: dict[str, Entry]) -> list[list[str]]:
    return [
        [
            paper,
            f"{name} ({entry.method})",
            f"{entry.relative_tolerance:.0e}",
            f"{entry.error:.1e}",
            f"{entry.compile_seconds:.2f}",
            f"{entry.seconds:.2f}" + ("\\*" if entry.timed_sets < SETS else ""),
            f"{entry.seconds / entries['tb.sweep'].seconds:.1f}",
        ]
        for name, entry in entries.items()
    ]
