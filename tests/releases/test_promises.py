"""What a release gave for the bundled papers is still given, and on a slow machine too."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

GIVEN = yaml.safe_load(Path(__file__).with_name("given.yml").read_text("utf-8"))

SLOW_CLOCKS = """
import time
for name in ("process_time", "thread_time", "perf_counter", "clock_gettime"):
    if clock := getattr(time, name, None):
        setattr(time, name, lambda *given, clock=clock: 10 * clock(*given))
"""


@pytest.fixture(scope="module")
def on_a_slow_machine(tmp_path_factory, pytestconfig):
    """Runs the command with every clock ten times too fast, as if the processor were that slow."""
    folder = tmp_path_factory.mktemp("clocks")
    (folder / "sitecustomize.py").write_text(SLOW_CLOCKS)  # for the chapters' processes too
    paths = {"PYTHONPATH": os.pathsep.join([str(folder), str(pytestconfig.rootpath)])}

    def run(*arguments):
        command = [sys.executable, "-m", "tbcore", *arguments, "--json"]
        done = subprocess.run(command, env=os.environ | paths, capture_output=True)
        assert done.stdout, done.stderr
        return json.loads(done.stdout)

    return run


@pytest.fixture(scope="module")
def findings(on_a_slow_machine):
    return {f"{each['paper']}/{each['id']}": each for each in on_a_slow_machine("check")}


def keys(data, path=""):
    """Each key with a ?, and also without if it has a value."""
    yield from [f"{path}?"] + [path] * (data is not None)
    for key, value in data.items() if isinstance(data, dict) else ():
        yield from keys(value, f"{path}.{key}".lstrip("."))
    for value in data if isinstance(data, list) else ():
        yield from keys(value, f"{path}[]")


def test_all_five_papers_hold_on_a_clock_ten_times_slower(findings):
    assert {each["paper"] for each in findings.values()} == GIVEN["analyze"].keys()
    assert [id for id, x in findings.items() if not x["ok"] or "Time ran out" in x["note"]] == []


def test_check_still_gives_every_claim_and_key(findings):
    promised = {id: group["keys"] for group in GIVEN["check"] for id in group["claims"].split()}
    lost = {id: set(each.split()) - set(keys(findings.get(id))) for id, each in promised.items()}
    assert {id: each for id, each in lost.items() if each} == {}


@pytest.mark.parametrize("paper", GIVEN["analyze"])
def test_analyze_still_gives_every_key(on_a_slow_machine, paper):
    given = set(keys(on_a_slow_machine("analyze", paper)))
    assert set(GIVEN["analyze"][paper].split()) - given == set()
