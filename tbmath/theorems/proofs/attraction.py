"""Global stability of either point: what every method needs, and then each method in turn.

On a plane to which a total tends, the limit sets of the whole system are chain transitive; so a
point that attracts the inside of the plane attracts every solution that persists.

The last method is for two dimensions. There is no closed orbit or loop in a convex set on which
div(B f) has one sign, for some B > 0. Poincaré-Bendixson then leaves only an equilibrium as limit.

H. R. Thieme, Journal of Mathematical Biology 30 (1992), 755-763.
L. Perko, Differential Equations and Dynamical Systems (Springer, 2001), sections 3.7 and 3.9.
"""

from itertools import combinations

import sympy as sp

from ...algebra.expressions import denominators
from ...words import listed, sentences, text
from ..setting import Setting
from .bounds import stays_nonnegative
from .comparison import within
from .counting import most_points
from .eigenvalues import growth_signs
from .goh_volterra import goh_volterra
from .limit_system import in_the_limit, reductions, system_and_limit, without_followers
from .linear_lyapunov import disease_dies_out
from .persistence import has_attractor, persists
from .quadratic import quadratic_function


def disease_free_point_attracts(setting: Setting) -> str | None:
    if found := disease_dies_out(setting):
        return found
    limit = in_the_limit(setting)
    if not (has_attractor(setting) and growth_signs(limit) == [{-1}]):
        return None
    if (end := planar_extinction(limit)) and (count := most_points(limit)) and count[0] == 0:
        return sentences(limit.preface, count[1], end)
    return None


def endemic_point_exists(setting: Setting) -> str | None:
    return persists(in_the_limit(setting)) if has_attractor(setting) else None


def endemic_point_attracts(setting: Setting) -> str | None:
    existence = endemic_point_exists(setting)
    if not existence:
        if setting.free or not (stays_nonnegative(setting) and setting.endemic().is_exact):
            return None
        found = goh_volterra(setting) or quadratic_function(setting)
        return found and f"The equations have a positive solution, the endemic point. {found}"
    limit = in_the_limit(setting)
    for method in (goh_volterra, quadratic_function):
        for each in system_and_limit(setting, limit):
            if found := method(each):
                return sentences(existence, each.preface, found)
    if (found := no_closed_orbit(limit)) and (count := most_points(limit)) and count[0] == 1:
        return sentences(existence, limit.preface, count[1], found)
    return None


def no_closed_orbit(setting: Setting) -> str | None:
    """Why every limit set inside the region is an equilibrium."""
    system = setting.system
    chart = within(setting.chart, system, ())
    for rates, implied in reductions(setting):
        rates, followers = without_followers(rates, setting.chart)
        if len(rates) == 1:
            own = f"{listed(rates)} has an equation of its own, so it is monotone."
            return sentences(own, followers)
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
