"""How many endemic points there can be.

Descartes' rule: a polynomial has no more positive roots than its coefficients have changes of sign.
And in a persistent system the indices of the endemic points add up to 1, so if det(-J) > 0 at each
of them, there is exactly one.

J. Hofbauer and K. Sigmund, Evolutionary Games and Population Dynamics (Cambridge, 1998), 13.3.
"""

from collections.abc import Iterator

import sympy as sp

from ...analysis.algebra import denominators
from ...words import text
from ..chart import Chart
from ..polynomials import layers
from ..setting import AUXILIARY, Setting
from .matrices import coefficients
from .persistence import infection_reaches_all, persists

MARKS = {1: "+", -1: "−", None: "±"}
ROOTS = {0: "no positive root", 1: "at most one positive root"}
BY_INDEX = "At any endemic point det(−J) > 0, and their indices sum to 1, so it is unique."


def at_most(setting: Setting) -> tuple[int, str] | None:
    """An upper bound on the number of endemic points, and the reason."""
    if not infection_reaches_all(setting):
        return None
    if setting.endemic(is_sharp=True).is_empty:
        return 0, "Solved for positive coordinates, the equations contradict the hypotheses."
    found = min(_by_descartes(setting), default=None)
    if (found is None or found[0] > 1) and persists(setting):
        determinant = coefficients(setting.system.jacobian.xreplace(setting.system.stars))[-1]
        if setting.endemic(is_sharp=True).positive(determinant):
            return 1, BY_INDEX
    return found


def _by_descartes(setting: Setting) -> Iterator[tuple[int, str]]:
    system = setting.system
    stars, dropped = system.stars, system.reduced()[1]
    rates = [rate for x, rate in system.rates.items() if x not in dropped]
    equations = sp.Tuple(*rates, *system.plane_equations).xreplace(stars)
    totals = [
        x
        for x in denominators(equations, stars.values())
        if len(x.free_symbols & {*stars.values()}) > 1
    ]
    for x in reversed(system.strains[0] if system.strains else system.infected):
        kept, meaning, solved = stars[x], stars[x], equations
        if totals:  # in the share I/N, standard incidence is linear
            kept, meaning = AUXILIARY, stars[x] / totals[0]
            solved = [
                *equations.xreplace({1 / totals[0]: kept / stars[x]}),
                kept * totals[0] - stars[x],
            ]
        others = [each for each in stars.values() if each != kept]
        chart = setting.sharp.given(zero=solved, solve_for=others)
        if (signs := _signs(chart, kept, others)) is not None:
            count = _most_changes(signs)
            yield count, _outline(meaning, signs, count)
            if count <= 1:
                return


def _outline(unknown: sp.Expr, signs: list[int | None], count: int) -> str:
    pattern = ", ".join(MARKS[each] for each in reversed(signs))
    return (
        f"Elimination leaves a polynomial in {text(unknown)} with the signs {pattern}; "
        f"by Descartes' rule it has {ROOTS.get(count, f'at most {count}')}."
    )


def _signs(chart: Chart, kept: sp.Symbol, others: list[sp.Symbol]) -> list[int | None] | None:
    """Of the coefficients of the one equation that is left, if it is in `kept` alone."""
    left = [fact.polynomial for fact in chart.facts if fact.relation == "="]
    eliminated = {
        k for x in chart.steps for k in x.variables if not x.top.degree(k) + x.bottom.degree(k)
    }
    if chart.is_empty or len(left) != 1 or not chart.numbers(others) <= eliminated:
        return None
    polynomial = chart.without_positive_factors(left[0])
    signs = [
        chart.sign_of_polynomial(each) for each in layers(polynomial, chart.numbers([kept])) if each
    ]
    if not any(each and each.is_strict for each in signs):
        return None
    return [each.value if each else None for each in signs]


def _most_changes(signs: list[int | None]) -> int:
    """Whatever the unknown signs are."""
    best: dict[int, int] = {}
    for each in signs:
        options = (1, -1) if each is None else (each,)
        best = {x: max((n + (x != last) for last, n in best.items()), default=0) for x in options}
    return max(best.values())
