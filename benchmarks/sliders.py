"""The time that an explorer takes to redraw, if there is a browser to time it in."""

from typing import Any

from tbcore.book.chromium import MISSING, find_chromium

from .report import against, print_table

TARGET_MS = 16


def measure() -> dict[str, Any]:
    if find_chromium() is None:
        print(f"Not measured: {MISSING}\n")
        return {}
    from . import redraw

    times = redraw.measure()
    rows = ([paper, against(ms, TARGET_MS)] for paper, ms in times.items())
    print_table(["paper", f"redraw, ms (target {TARGET_MS})"], rows)
    return {"redraw_ms": times}
