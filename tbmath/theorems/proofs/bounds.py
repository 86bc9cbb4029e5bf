"""limsup X ≤ B, because X ≤ B on an attracting region or by one more comparison.

H. L. Smith and P. Waltman, The Theory of the Chemostat (Cambridge, 1995), Appendix B.
"""

from dataclasses import replace

import sympy as sp

from ...algebra.expressions import by_variable_part
from ...population.inference import population_names
from ...words import listed, rate_of, sentences, text
from ..setting import Setting
from ..system import State
from .comparison import reasons, region, stays_below, within
from .positivity import stays_nonnegative


def eventually_below(setting: Setting, quantity: sp.Expr, level: sp.Expr) -> str | None:
    setting = _with_counters(setting, quantity)
    if not stays_nonnegative(setting):
        return None
    system, known = setting.system, region(setting)
    held = [f"{text(total)} stays at {text(size)}" for total, size in system.planes.items()]
    start = sentences("No solution goes negative.", f"{listed(held)}." if held else "")
    single = [(each,) for each in (*known.totals, *known.classes)]
    for view in [(), *single, *known.views[1:]]:
        if within(setting.full_chart, system, view).nonnegative(level - quantity):
            is_all = any(each.quantity == quantity and each.level == level for each in view)
            end = "" if is_all else f"There {text(quantity)} ≤ {text(level)}."
            return sentences(start, reasons(view), end)
    is_linear = by_variable_part(quantity, system.states).keys() <= set(system.states)
    found = stays_below(setting, quantity, level, known) if is_linear else None
    return sentences(start, found.reason) if found else None


def _with_counters(setting: Setting, quantity: sp.Expr) -> Setting:
    """The setting with its counters as compartments, where the bound needs them.

    A counter that gains what the others lose completes a total that the initial state fixes.
    """
    system, start = setting.system, setting.model.initial
    whole = replace(system, rates=system.rates | system.counters, counters={}, rest=None)
    totals = [sp.Add(*group) for group in system.groups if start.keys() >= set(group)]
    closed = [x for x in totals if setting.chart.sign(whole.rate_of(x)) == 0]
    planes = {x: x.xreplace(dict(start)) for x in closed if not x.has(*system.reduced()[1])}
    if not (planes or quantity.has(*system.counters)):
        return setting
    for total, size in planes.items():  # a parameter that equals it is the paper's name for it
        named = (x for x in population_names(setting.model) if setting.model.values.get(x) == size)
        planes[total] = next((x for x in named if setting.printed.has(x)), size)
    return replace(setting, system=replace(whole, planes=system.planes | planes))


def never_comes_down(
    values: Setting, quantity: sp.Expr, level: sp.Expr
) -> tuple[str, State] | None:
    """A counterexample to a bound on a sum that grows wherever it is large: a note and a start."""
    system, members = values.system, values.system.members(quantity)
    if quantity != sp.Add(*members) or system.planes or quantity.has(*system.counters):
        return None
    if not (level.is_positive and stays_nonnegative(values)):
        return None
    size = sp.Integer(10) ** sp.ceiling(sp.log(2 * level, 10).evalf())
    chart = values.chart.given(nonnegative=[quantity - size * len(members)])
    if not chart.positive(system.rate_of(quantity)):
        return None
    note = f"{rate_of(quantity)} > 0 here and wherever the sum is larger, so it never comes down."
    return note, dict.fromkeys(system.states, size)
