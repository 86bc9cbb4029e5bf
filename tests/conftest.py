"""Fixtures that several folders share: the browser, the built book, models and the command."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from filelock import FileLock

import tbcore as tb
from tbbook.chromium import MISSING, chromium, find_chromium
from tbbook.runs import fingerprint
from tbcheck.command.cli import main


@pytest.fixture(scope="session")
def browser():
    """A headless Playwright browser. CI may not go without one."""
    if find_chromium() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(MISSING)
    with chromium() as launched:
        yield launched


@pytest.fixture(scope="session")
def site(pytestconfig):
    """The folder of the built book; the pages are ``site / "chapters" / "NAME.html"``.

    It is built again whenever an input has changed, by one xdist worker for all. Chapters that
    nbval has just passed are not executed twice: see the root ``conftest.py``.
    """
    root = pytestconfig.rootpath
    folder = root / "_build" / "test"
    folder.mkdir(parents=True, exist_ok=True)
    stamp = folder / "inputs.txt"
    with FileLock(folder / "lock"):
        settings = [(root / name).read_text("utf-8") for name in ("_config.yml", "_toc.yml")]
        folders = [root / name for name in ("chapters", "docs", "tbbook")]
        inputs = "\n".join([fingerprint(*folders, prose=True), *settings])
        if not stamp.exists() or stamp.read_text("utf-8") != inputs:
            stamp.unlink(missing_ok=True)
            command = [sys.executable, "-m", "tbbook", "--no-pdf", "--out", folder]
            build = subprocess.run(command, capture_output=True, text=True)
            if build.returncode:
                pytest.fail(build.stdout + build.stderr, pytrace=False)
            stamp.write_text(inputs, "utf-8")
    return folder / "_build" / "html"


@pytest.fixture(scope="session")
def model_file():
    """The path of one of the models in ``tests/models``."""
    return lambda name: Path(__file__).with_name("models") / f"{name}.yml"


@pytest.fixture(scope="session")
def model(model_file):
    """One of those models, with some values changed."""
    return lambda name, **values: tb.load(model_file(name)).model.with_values(values)


@pytest.fixture
def judged(tmp_path):
    """The findings for a model's text and claims, each written as the inside of {...}."""

    def judged(model, *claims, may_fault=False):
        path = tmp_path / "mine.yml"
        path.write_text(f"{model}claims:\n" + "".join(f"  - {{{x}}}\n" for x in claims), "utf-8")
        found = tb.check(tb.load(path))
        assert may_fault or not any(each.fault for each in found), [each.note for each in found]
        return found

    return judged


@pytest.fixture
def command(capsys, tmp_path, monkeypatch):
    """Runs ``tbcore`` in an empty folder, and gives its status, output and errors."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        status = main(list(map(str, arguments)))
        return status, *capsys.readouterr()

    return run
