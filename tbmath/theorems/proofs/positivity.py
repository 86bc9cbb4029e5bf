"""Solutions stay non-negative if on each face x_i = 0 the flow has x_i′ ≥ 0.

M. Nagumo, Proceedings of the Physico-Mathematical Society of Japan 24 (1942), 551-559.
"""

from dataclasses import replace
from functools import lru_cache

import sympy as sp

from ...algebra.expressions import is_defined
from ...errors import Undecided
from ...words import if_short, rate_of, sentences, text
from ..setting import Setting
from .comparison import Ceiling, reasons, region, within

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
    for view in region(setting).views:
        caps = [replace(each, quantity=each.quantity.xreplace({x: sp.S.Zero})) for each in view]
        if within(setting.chart, face, caps).nonnegative(rate):
            return view
    return None


@lru_cache(maxsize=32)
def stays_nonnegative(setting: Setting, with_counters: bool = False) -> str | None:
    """The proof that no compartment turns negative."""
    system, faces = setting.system, []
    used: list[Ceiling] = []
    for x in (*system.rates, *(system.counters if with_counters else ())):
        if (view := face_holds(setting, x)) is None:
            return None
        used += view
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
