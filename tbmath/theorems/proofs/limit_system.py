"""The system that is left once totals have reached their limits, and unfed compartments emptied.

Every limit set of the whole system lies in it, and is invariant and chain transitive there.

H. R. Thieme, Journal of Mathematical Biology 30 (1992), 755-763.
"""

from dataclasses import replace
from functools import lru_cache

import sympy as sp

from ...algebra.expressions import by_variable_part, denominators
from ...words import listed, sentences, text
from ..setting import Setting
from .comparison import region


@lru_cache(maxsize=32)
def on_limit_planes(setting: Setting) -> tuple[Setting, str]:
    """Where a total tends to a constant, the system on that plane, and a sentence that says so."""
    limits = [
        x for x in region(setting).totals if x.is_limit and x.quantity.is_Add and x.level != 0
    ]
    if not limits:
        return setting, ""
    system = setting.system.on_planes({each.quantity: each.level for each in limits})
    planes = listed(f"{text(each.quantity)} = {text(each.level)}" for each in limits)
    return replace(setting, system=system), f"Every solution tends to {planes}, so work there."


@lru_cache(maxsize=32)
def in_the_limit(setting: Setting) -> tuple[Setting, str]:
    """The system on its limit planes and without the compartments that empty, and words for it."""
    setting, words = on_limit_planes(setting)
    system, chart = setting.system, setting.chart
    emptied: list[sp.Symbol] = []
    for x in system.states * 2:
        rate = system.rates[x].xreplace(dict.fromkeys(emptied, sp.S.Zero))
        decay = -by_variable_part(rate, system.states).get(x, sp.S.Zero)
        is_cycle = any(x in strain for strain in system.strains)
        if not is_cycle and chart.positive(decay) and chart.nonnegative(-rate - decay * x):
            emptied.append(x)
    if not emptied:
        return setting, words
    words = sentences(words, f"Nothing enters {listed(emptied)}, which empties.")
    return replace(setting, system=system.without(emptied)), words


def system_and_limit(limit: Setting, words: str, setting: Setting) -> list[tuple[Setting, str]]:
    """The settings in which to try a proof, each with the words that introduce it.

    The system itself gives the plainer proof, so it comes before its limit. But if the equations
    divide by a total that tends to a constant, the limit is far simpler and comes first.
    """
    if limit is setting:
        return [(setting, "")]
    divisors = denominators(sp.Tuple(*setting.system.rates.values()), setting.system.states)
    both = [(setting, ""), (limit, words)]
    return both[::-1] if limit.system.planes.keys() & set(divisors) else both
