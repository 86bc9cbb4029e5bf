"""Local stability from the signs of the Hurwitz determinants of the Jacobian, block by block.

At an endemic point its own equations are first solved for some parameters, so that its coordinates
need no formula. At the disease-free point, R0 settles the block of the infected.

F. R. Gantmacher, The Theory of Matrices, volume 2 (Chelsea, 1959), chapter XV.
P. van den Driessche and J. Watmough, Mathematical Biosciences 180 (2002), 29-48, Theorem 2.
"""

import sympy as sp

from ...algebra.expressions import is_defined
from ...words import if_short, listed, sentences
from ..chart import Chart
from ..setting import Setting
from .limit_system import on_limit_planes, system_and_limit
from .matrices import (
    blocks,
    coefficients,
    is_beyond_tests,
    is_cooperative,
    is_stable_block,
    stability_tests,
)
from .persistence import infection_reaches_all
from .threshold import exceeds_one, sides


def disease_free_stability(setting: Setting, is_stable: bool) -> str | None:
    system = setting.system
    if not system.rest or not is_defined(slopes := system.jacobian.xreplace(system.rest)):
        return None
    if not is_stable and exceeds_one(setting):
        return (
            "The Jacobian is block triangular, and as R₀ > 1 the block of the infected has a "
            "positive eigenvalue (van den Driessche and Watmough)."
        )
    dying = [set(x) for x, side in zip(system.strains, sides(setting), strict=True) if side == {-1}]
    return _by_blocks(
        setting,
        slopes,
        setting.chart if dying and is_stable else setting.full_chart,
        is_stable,
        dying,
    )


def endemic_stability(setting: Setting, is_stable: bool) -> str | None:
    """The proof that every endemic point is stable, or unstable. There may be none."""
    limit, words = on_limit_planes(setting)
    start = "Simplify the Jacobian by the equations of the endemic point."
    if words:
        words = f"{words} Across it the eigenvalue is negative."
    for each, plane in (
        system_and_limit(limit, words, setting) if infection_reaches_all(limit) else ()
    ):
        slopes = each.system.jacobian.xreplace(each.system.stars)
        if is_stable and is_beyond_tests(slopes, each.chart):
            continue  # before the endemic equations are solved, which is the long part
        if found := _by_blocks(each, slopes, each.endemic(), is_stable, []):
            return sentences(plane, start, found)
    return None


def _by_blocks(
    setting: Setting, slopes: sp.Matrix, chart: Chart, is_stable: bool, dying: list[set[sp.Symbol]]
) -> str | None:
    states, eigenvalues, found = list(setting.system.reduced()[0]), [], []
    for rows, block in blocks(slopes, chart):
        names = [states[k] for k in rows]
        if not is_stable and _is_unstable(block, chart):
            return (
                f"For the block of {listed(names)}, a coefficient or Hurwitz determinant of the "
                "characteristic polynomial is negative: an eigenvalue has a positive real part."
            )
        if not is_stable:
            continue
        if set(names) in dying:
            found.append(
                f"The block of {listed(names)} is the difference of the next-generation matrices, "
                "with no negative entry off its diagonal; its Hurwitz determinants are positive "
                "exactly when R₀ < 1 (van den Driessche and Watmough)."
            )
        elif not is_stable_block(block, chart):
            return None
        elif block.rows == 1:
            eigenvalues.append(if_short(sp.factor_terms(block[0]), "a negative entry"))
        else:
            found.append(_stable_block(names, block, chart))
    start = f"The Jacobian has {listed(eigenvalues)} among its eigenvalues." if eigenvalues else ""
    end = "So every eigenvalue has a negative real part."
    return sentences(start, *found, end) if is_stable else None


def _is_unstable(block: sp.Matrix, chart: Chart) -> bool:
    tests = stability_tests(block, chart) or []
    return any(chart.positive(-each) for each in (coefficients(block)[-1], *tests))


def _stable_block(names: list[sp.Symbol], block: sp.Matrix, chart: Chart) -> str:
    if block.rows == 2:
        return f"The block of {listed(names)} has a negative trace and a positive determinant."
    if is_cooperative(block, chart):
        return (
            f"The block of {listed(names)} has no negative entry off its diagonal, and the leading "
            "minors of its negative are positive; so are its Hurwitz determinants."
        )
    determinants = {3: "second", 4: "third"}.get(block.rows, "second and fourth")
    return (
        f"For the block of {listed(names)}, the coefficients of the characteristic polynomial and "
        f"its {determinants} Hurwitz determinant multiply out to positive terms, which is enough "
        "(Liénard and Chipart)."
    )
