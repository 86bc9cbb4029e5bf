"""Fixtures for the tests that look at the built book in a real browser."""

import os
import subprocess
import sys

import pytest
from filelock import FileLock

from tbcore.book.chromium import MISSING, chromium, find_chromium
from tbcore.book.runs import fingerprint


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
        inputs = "\n".join([fingerprint(root / "chapters", prose=True), *settings])
        if not stamp.exists() or stamp.read_text("utf-8") != inputs:
            stamp.unlink(missing_ok=True)
            command = [sys.executable, "-m", "tbcore.book", "--out", folder]
            build = subprocess.run(command, capture_output=True, text=True)
            if build.returncode:
                pytest.fail(build.stdout + build.stderr, pytrace=False)
            stamp.write_text(inputs, "utf-8")
    return folder / "_build" / "html"
