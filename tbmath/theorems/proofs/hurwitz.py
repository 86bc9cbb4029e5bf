"""Local stability from the signs of the Hurwitz determinants of the Jacobian, block by block.

At an endemic point its own equations are first solved for some parameters, so that its coordinates
need no formula. At the disease-free point, R0 settles the block of the infected.

F. R. Gantmacher, The Theory of Matrices, volume 2 (Chelsea, 1959), chapter XV.
P. van den Driessche and J. Watmough, Mathematical Biosciences 180 (2002), 29-48, Theorem 2.
"""

from collections.abc import Sequence

import sympy as sp

from ...algebra.expressions import is_defined
from ...words import if_short, listed, sentences
from ..chart import Chart
from ..setting import Setting
from .eigenvalues import (
    blocks,
    coefficients,
    exceeds_one,
    growth_signs,
    is_beyond_tests,
    is_cooperative,
    is_stable_block,
    stability_tests,
)
from .limit_system import on_limit_planes, system_and_limit
from .persistence import infection_reaches_all


def disease_free_stability(setting: Setting, is_stable: bool) -> str | None:
    system = setting.system
    if not system.rest or not is_defined(slopes := system.jacobian.xreplace(system.rest)):
        return None
    if is_stable:
        strains = zip(system.strains, growth_signs(setting), strict=True)
        dying = [set(strain) for strain, signs in strains if signs == {-1}]
        return _stable(setting, slopes, setting.chart if dying else setting.full_chart, dying)
    if not exceeds_one(setting):
        return _unstable(setting, slopes, setting.full_chart)
    return (
        "The Jacobian is block triangular, and as R₀ > 1 the block of the infected has a "
        "positive eigenvalue (van den Driessche and Watmough)."
    )


def endemic_stability(setting: Setting, is_stable: bool) -> str | None:
    """The proof that every endemic point is stable, or unstable. There may be none."""
    limit = on_limit_planes(setting)
    for each in system_and_limit(setting, limit) if infection_reaches_all(limit) else ():
        slopes = each.system.jacobian_at_point
        if is_stable and is_beyond_tests(slopes, each.chart):
            continue  # before the endemic equations are solved, which is the long part
        if found := (_stable if is_stable else _unstable)(each, slopes, each.endemic()):
            across = each.preface and "Across it the eigenvalue is negative."
            start = "Simplify the Jacobian by the equations of the endemic point."
            return sentences(each.preface, across, start, found)
    return None


def _unstable(setting: Setting, slopes: sp.Matrix, chart: Chart) -> str | None:
    states = list(setting.system.reduced()[0])
    for rows, block in blocks(slopes, chart):
        tests = stability_tests(block, chart) or []
        if any(chart.positive(-each) for each in (coefficients(block)[-1], *tests)):
            names = listed(states[k] for k in rows)
            return (
                f"For the block of {names}, a coefficient or Hurwitz determinant of the "
                "characteristic polynomial is negative: an eigenvalue has a positive real part."
            )
    return None


def _stable(
    setting: Setting, slopes: sp.Matrix, chart: Chart, dying: Sequence[set[sp.Symbol]] = ()
) -> str | None:
    """Prove each block stable. That of a `dying` strain, whose R0 is below 1, needs no test."""
    states, eigenvalues, found = list(setting.system.reduced()[0]), [], []
    for rows, block in blocks(slopes, chart):
        names = [states[k] for k in rows]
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
    return sentences(start, *found, "So every eigenvalue has a negative real part.")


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
