"""The bifurcation at R0 = 1 is forward where the coefficient a is negative, else backward.

C. Castillo-Chavez and B. Song, Mathematical Biosciences and Engineering 1 (2004), 361-404.
"""

from contextlib import suppress

import sympy as sp

from ...bifurcations.centre_manifold import bifurcation
from ...errors import NotApplicable
from ...words import sentences
from ..setting import Condition, Setting
from .legend import Legend
from .persistence import settles_without_disease


def direction_at_threshold(setting: Setting, parameter: sp.Symbol, direction: str) -> str | None:
    if len(setting.radii) != 1 or setting.radii[0] is None or not settles_without_disease(setting):
        return None
    with suppress(NotApplicable):
        a = bifurcation(setting.model, parameter).symbolic.a.xreplace(setting.fixed)
        excess = Condition(sp.S.One, setting.radii[0]).gap
        on_threshold = setting.admissible.given(zero=[excess], solve_for=[parameter])
        chart = setting.assuming(on_threshold.given())
        side, word = (-1, "negative") if direction == "forward" else (1, "positive")
        if not chart.is_empty and chart.sign(a) == side:
            legend = Legend(chart)
            shown = legend.formula(sp.factor_terms(a), "the coefficient of their Theorem 4.1", "a")
            return sentences(
                f"At R₀ = 1 the centre-manifold coefficient is {shown}, which multiplies out",
                f"to {word} terms (Castillo-Chavez and Song).",
                str(legend),
            )
    return None
