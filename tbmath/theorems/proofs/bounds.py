"""Bounds on every solution: 0 from below, and a printed level from above.

Solutions stay non-negative if on each face x_i = 0 the flow has x_i′ ≥ 0. Then limsup X ≤ B if
X ≤ B on an attracting region, or by one more comparison.

M. Nagumo, Proceedings of the Physico-Mathematical Society of Japan 24 (1942), 551-559.
H. L. Smith and P. Waltman, The Theory of the Chemostat (Cambridge, 1995), Appendix B.
"""

from dataclasses import replace
from functools import lru_cache

import sympy as sp

from ...algebra.expressions import by_variable_part, is_defined
from ...errors import Undecided
from ...population.inference import population_names
from ...words import if_short, listed, rate_of, sentences, text
from ..setting import Setting
from ..system import State
from .comparison import Ceiling, reasons, region, stays_below, within

MOST_FACES_TOLD = 12


@lru_cache(maxsize=256)
def on_face(setting: Setting, x: sp.Symbol) -> sp.Expr:
    """x′ where x = 0."""
    rate = (setting.system.rates | setting.system.counters)[x]
    if any(step.args[0].xreplace({x: sp.S.Zero}) == 0 for step in rate.atoms(sp.Heaviside)):
        raise Undecided(f"a switch acts just where {x} = 0, so the flow there is ambiguous")
    return setting.system.collected(rate.xreplace({x: sp.S.Zero}))


@lru_cache(maxsize=256)
def face_holds(setting: Setting, x: sp.Symbol) -> tuple[Ceiling, ...] | None:
    """The bounds, if any, within which the flow does not leave this face; None if not proved."""
    rate = on_face(setting, x)
    if not is_defined(rate):
        return None
    if setting.chart.nonnegative(rate):
        return ()
    face = setting.system.without([x])
    for ceilings in region(setting).selections:
        caps = [replace(each, quantity=each.quantity.xreplace({x: sp.S.Zero})) for each in ceilings]
        if within(setting.chart, face, caps).nonnegative(rate):
            return ceilings
    return None


def stays_nonnegative(setting: Setting) -> bool:
    """Whether it is proved that no compartment turns negative, the counters aside."""
    return all(face_holds(setting, x) is not None for x in setting.system.rates)


def face_by_face(setting: Setting) -> str | None:
    """The proof that no compartment or counter turns negative."""
    faces, used = [], list[Ceiling]()
    for x in (*setting.system.rates, *setting.system.counters):
        if (ceilings := face_holds(setting, x)) is None:
            return None
        used += ceilings
        rate = if_short(on_face(setting, x), "a sum of inflows")
        faces.append(f"where {text(x)} = 0, {rate_of(x)} = {rate}")
    if len(faces) > MOST_FACES_TOLD:
        faces[MOST_FACES_TOLD:] = ["and so on"]
    place = "In that region none" if used else "None"
    return sentences(
        reasons(used),
        f"Face by face: {'; '.join(faces)}.",
        f"{place} of these is negative, so no solution crosses a face (Nagumo's theorem).",
    )


def eventually_below(setting: Setting, quantity: sp.Expr, level: sp.Expr) -> str | None:
    setting = _with_counters(setting, quantity)
    if not stays_nonnegative(setting):
        return None
    system, known = setting.system, region(setting)
    held = [f"{text(total)} stays at {text(size)}" for total, size in system.planes.items()]
    start = sentences("No solution goes negative.", f"{listed(held)}." if held else "")
    single = [(each,) for each in (*known.totals, *known.classes)]
    for ceilings in [(), *single, *known.selections[1:]]:
        if within(setting.full_chart, system, ceilings).nonnegative(level - quantity):
            is_all = any(each.quantity == quantity and each.level == level for each in ceilings)
            end = "" if is_all else f"There {text(quantity)} ≤ {text(level)}."
            return sentences(start, reasons(ceilings), end)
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
