"""The system that is left once totals have reached their limits, and unfed compartments emptied.

Every limit set of the whole system lies in it, and is invariant and chain transitive there.
Compartments that act on no other can be left out too: if x′ = a(y) - k(y) x with k > 0, and
y → y*, then x → a(y*)/k(y*).

H. R. Thieme, Journal of Mathematical Biology 30 (1992), 755-763.
"""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import islice, product

import sympy as sp

from ...algebra.expressions import by_variable_part, denominators
from ...words import listed, sentences, text
from ..chart import Chart
from ..setting import Setting
from ..system import State
from .comparison import region

MOST_REDUCTIONS = 9


@lru_cache(maxsize=32)
def on_limit_planes(setting: Setting) -> Setting:
    """Where a total tends to a constant, the system on that plane."""
    limits = (x for x in region(setting).totals if x.is_limit and x.quantity.is_Add)
    if not (planes := {x.quantity: x.level for x in limits if x.level != 0}):
        return setting
    told = listed(f"{text(total)} = {text(level)}" for total, level in planes.items())
    preface = f"Every solution tends to {told}, so work there."
    return replace(setting, system=setting.system.on_planes(planes), preface=preface)


@lru_cache(maxsize=32)
def in_the_limit(setting: Setting) -> Setting:
    """The system on its limit planes, and without the compartments that empty."""
    setting = on_limit_planes(setting)
    system, chart = setting.system, setting.chart
    emptied: list[sp.Symbol] = []
    for x in system.states * 2:
        rate = system.rates[x].xreplace(dict.fromkeys(emptied, sp.S.Zero))
        decay = -by_variable_part(rate, system.states).get(x, sp.S.Zero)
        is_cycle = any(x in strain for strain in system.strains)
        if not is_cycle and chart.positive(decay) and chart.nonnegative(-rate - decay * x):
            emptied.append(x)
    if not emptied:
        return setting
    preface = sentences(setting.preface, f"Nothing enters {listed(emptied)}, which empties.")
    return replace(setting, system=system.without(emptied), preface=preface)


def system_and_limit(setting: Setting, limit: Setting) -> list[Setting]:
    """The settings in which to try a proof.

    The system itself gives the plainer proof, so it comes before its limit. But if the equations
    divide by a total that tends to a constant, the limit is far simpler and comes first.
    """
    if limit is setting:
        return [setting]
    divisors = denominators(sp.Tuple(*setting.system.rates.values()), setting.system.states)
    return [limit, setting] if limit.system.planes.keys() & set(divisors) else [setting, limit]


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
