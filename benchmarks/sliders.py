"""The time that each paper's explorer takes to redraw in the built book."""

import statistics
from pathlib import Path
from typing import Any

from tbbook.build import build_book
from tbbook.chromium import MISSING, chromium, find_chromium
from tbcheck.reading.paper_file import bundled

from .report import against, print_table

TARGET_MS = 16
# The first slider goes back and forth between the two positions beside the paper's value.
DRAG = """async (root) => {
    const slider = root.querySelector("input[type=range]");
    const [home, times] = [Number(slider.value), []];
    for (let k = 0; k < 100; k++) {
        await new Promise(requestAnimationFrame);
        const begun = performance.now();
        slider.value = home - (k % 2);
        slider.dispatchEvent(new Event("input"));
        root.getBoundingClientRect(); // waits for the layout
        times.push(performance.now() - begun);
    }
    return times;
}"""


def measure() -> dict[str, Any]:
    if find_chromium() is None:
        print(f"Not measured: {MISSING}\n")
        return {}
    site = build_book(Path(__file__).parent.parent).parent
    medians, rows = {}, []
    with chromium() as browser:
        for paper in bundled():
            with browser.new_page() as page:
                page.goto((site / "chapters" / f"{paper}.html").as_uri())
                page.evaluate("MathJax.startup.promise.then(() => null)")
                page.locator(".tb-explorer").first.scroll_into_view_if_needed()
                times = sorted(page.locator(".tb-explorer").first.evaluate(DRAG))
            medians[paper] = statistics.median(times)
            rows.append([paper, *(against(ms, TARGET_MS) for ms in (medians[paper], times[94]))])
    print_table(["paper", f"median, ms (target {TARGET_MS})", "95th percentile"], rows)
    return {"redraw_ms": medians}
