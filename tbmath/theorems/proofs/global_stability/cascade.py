"""Compartments that act on no other tend to a limit once the others do.

If x′ = a(y) - k(y) x with k > 0, and y → y*, then x → a(y*)/k(y*).
H. R. Thieme, Journal of Mathematical Biology 30 (1992), 755-763.
"""

from collections.abc import Iterator
from itertools import islice, product

from ....words import listed
from ...chart import Chart
from ...setting import Setting
from ...system import State

MOST_REDUCTIONS = 9


def without_followers(rates: State, chart: Chart) -> tuple[State, str]:
    """The equations without the compartments that only follow the others, and words for them."""
    left = dict(rates)
    for x in [*rates] * len(rates):
        if x in left and len(left) > 1 and not any(f.has(x) for y, f in left.items() if y != x):
            decay = -left[x].diff(x)
            if not decay.has(x) and chart.positive(decay):
                del left[x]
    followers = [x for x in rates if x not in left]
    return left, f"Then {listed(followers)} must follow, by linear equations." if followers else ""


def reductions(setting: Setting) -> Iterator[tuple[State, State]]:
    """The equations within the planes, for each choice of the members to leave out."""
    system = setting.system
    choices = product(*(system.members(total) for total in system.planes))
    return map(system.reduced, islice(choices, MOST_REDUCTIONS))
