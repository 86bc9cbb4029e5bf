"""This computer's Chromium, Chrome or Edge, for printing the book and for testing it."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from tbmath.errors import TbcoreError
from tbmath.extras import require

ON_PATH = (
    "chromium",
    "chromium-browser",
    "google-chrome",
    "google-chrome-stable",
    "chrome",
    "msedge",
    "microsoft-edge",
)
WINDOWS_FOLDERS = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
ON_WINDOWS = (
    "Google/Chrome/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
    "Chromium/Application/chrome.exe",
)
MACOS_FOLDERS = ("/Applications", "~/Applications")
ON_MACOS = ("Google Chrome", "Microsoft Edge", "Chromium")
MISSING = "found no Chromium, Chrome or Edge, on PATH or where Windows and macOS keep them"


def find_chromium() -> str | None:
    on_path = filter(None, map(shutil.which, ON_PATH))
    installed = (str(path) for path in _usual_places() if path.is_file())
    return next(on_path, None) or next(installed, None)


def _usual_places() -> Iterator[Path]:
    for folder in filter(None, map(os.environ.get, WINDOWS_FOLDERS)):
        yield from (Path(folder, program) for program in ON_WINDOWS)
    for folder in MACOS_FOLDERS:
        for name in ON_MACOS:
            yield Path(folder, f"{name}.app/Contents/MacOS/{name}").expanduser()


@contextmanager
def chromium() -> Iterator[Any]:
    """A headless Playwright browser."""
    playwright = require("playwright.sync_api", "pdf")
    if (path := find_chromium()) is None:
        raise TbcoreError(MISSING)
    with playwright.sync_playwright() as driver:
        try:
            browser = driver.chromium.launch(executable_path=path, args=["--disable-quic"])
        except playwright.Error as error:
            raise TbcoreError(f"{path} did not start: {error.message.splitlines()[0]}") from None
        with browser:
            yield browser
