"""In the plane, a persistent system with one endemic point and no closed orbit tends to that point.

There is no closed orbit or loop in a convex set on which div(B f) has one sign, for some B > 0. The
Poincaré-Bendixson theorem then leaves only the equilibrium as a limit.

L. Perko, Differential Equations and Dynamical Systems (Springer, 2001), sections 3.7 and 3.9.
"""

from itertools import combinations

import sympy as sp

from ....algebra.expressions import denominators
from ....words import listed, sentences, text
from ...setting import Setting
from ..comparison import within
from .cascade import reductions, without_followers


def no_closed_orbit(setting: Setting) -> str | None:
    """Why every limit set inside the region is an equilibrium."""
    system = setting.system
    chart = within(setting.chart, system, ())
    for rates, implied in reductions(setting):
        rates, followers = without_followers(rates, setting.chart)
        if len(rates) == 1:
            return sentences(
                f"{listed(rates)} has an equation of its own, so it is monotone.", followers
            )
        if len(rates) > 2:
            continue
        sizes = [x for x in (*rates, *implied.values()) if set(system.members(x)) <= rates.keys()]
        crowding = [1 / x for x in denominators(sp.Tuple(*rates.values()), rates)]
        factors = [*sizes, *filter(chart.positive, crowding)]
        for chosen in (x for count in range(4) for x in combinations(factors, count)):
            multiplier = 1 / sp.Mul(*chosen)
            if chart.positive(-sp.Add(*((multiplier * f).diff(x) for x, f in rates.items()))):
                return sentences(
                    f"In the plane of {listed(rates)}, the field times {text(multiplier)} has a",
                    "negative divergence, so there is no closed orbit (Dulac), and every positive",
                    "solution tends to the endemic point (Poincaré-Bendixson).",
                    followers,
                )
    return None


def planar_extinction(setting: Setting) -> str | None:
    """Why, with no endemic point and R0 < 1, every solution tends to the disease-free point."""
    for rates, _ in reductions(setting):
        if len(rates := without_followers(rates, setting.chart)[0]) == 2:
            return (
                f"A closed orbit in the plane of {listed(rates)} would surround an endemic point. "
                "So every solution nears the disease-free point (Poincaré-Bendixson), which is "
                "stable as R₀ < 1."
            )
    return None
