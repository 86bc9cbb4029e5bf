"""Global stability of either point: what every method needs, and then each method in turn.

On a plane to which a total tends, the limit sets of the whole system are chain transitive; so a
point that attracts the inside of the plane attracts every solution that persists.

H. R. Thieme, Journal of Mathematical Biology 30 (1992), 755-763.
"""

from ....words import sentences
from ...setting import Setting
from ..counting import at_most
from ..limit_system import in_the_limit, system_and_limit
from ..persistence import has_attractor, persists
from ..positivity import stays_nonnegative
from ..threshold import sides
from .dulac import no_closed_orbit, planar_extinction
from .goh_volterra import goh_volterra
from .linear_lyapunov import disease_dies_out
from .quadratic import quadratic_function


def disease_free_point_attracts(setting: Setting) -> str | None:
    if found := disease_dies_out(setting):
        return found
    limit, words = in_the_limit(setting)
    if not (
        has_attractor(setting) and sides(limit) == [{-1}] and (end := planar_extinction(limit))
    ):
        return None
    count = at_most(limit)
    return sentences(words, count[1], end) if count and count[0] == 0 else None


def endemic_point_exists(setting: Setting) -> str | None:
    limit, _ = in_the_limit(setting)
    return persists(limit) if has_attractor(setting) else None


def endemic_point_attracts(setting: Setting) -> str | None:
    existence = endemic_point_exists(setting)
    if not existence:
        if setting.free or not (stays_nonnegative(setting) and setting.endemic().is_exact):
            return None
        found = goh_volterra(setting) or quadratic_function(setting)
        return found and sentences(
            "The equations have a positive solution, the endemic point.", found
        )
    limit, words = in_the_limit(setting)
    for method in (goh_volterra, quadratic_function):
        for each, start in system_and_limit(limit, words, setting):
            if found := method(each):
                return sentences(existence, start, found)
    if (found := no_closed_orbit(limit)) and (count := at_most(limit)) and count[0] == 1:
        return sentences(existence, words, count[1], found)
    return None
