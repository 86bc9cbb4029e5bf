"""One line on a terminal that says what a long command is doing. The work never reads it."""

import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

QUIET_SECONDS, REDRAW_SECONDS = 2.0, 0.25


class StatusLine:
    """The work sets `stage`, and a second thread shows it with the seconds that have passed."""

    def __init__(self) -> None:
        self.stage = "starting"
        self._terminal: TextIO | None = None
        self._width = 0  # of what is on the screen
        self._lock = threading.RLock()

    @contextmanager
    def shown_on(self, stream: TextIO | None) -> Iterator[None]:
        """Show the line once the work has taken a while, if the stream is a terminal."""
        if stream is None or not stream.isatty():
            yield
            return
        begun, finished = time.monotonic(), threading.Event()

        def redraw() -> None:
            pause = QUIET_SECONDS
            while not finished.wait(pause):
                self._draw(f"{time.monotonic() - begun:.0f} s: {self.stage}")
                pause = REDRAW_SECONDS

        self._terminal, drawer = stream, threading.Thread(target=redraw, daemon=True)
        drawer.start()
        try:
            yield
        finally:
            finished.set()
            drawer.join()
            self._draw("")

    @contextmanager
    def hidden(self) -> Iterator[None]:
        """Keep the line off the screen while something else is written."""
        with self._lock:
            self._draw("")
            yield

    def _draw(self, text: str) -> None:
        with self._lock, suppress(OSError):
            if self._terminal and (text or self._width):
                text = text[: shutil.get_terminal_size().columns - 1]
                print(f"\r{text:{self._width or 1}}\r", end="", file=self._terminal, flush=True)
                self._width = len(text)


status = StatusLine()
