"""How many endemic points there can be.

Descartes' rule: a polynomial has no more positive roots than its coefficients have changes of sign.
And in a persistent system the indices of the endemic points add up to 1, so if det(-J) > 0 at each
of them, there is exactly one.

J. Hofbauer and K. Sigmund, Evolutionary Games and Population Dynamics (Cambridge, 1998), 13.3.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy as sp
from sympy.polys.rings import PolyElement

from ...algebra.expressions import denominators, factor_in_pieces
from ...notation import SUPERSCRIPTS
from ...words import sentences, text
from ..chart import Chart
from ..ring_arithmetic import Intractable, common_factor, layers
from ..setting import AUXILIARY, Setting
from .eigenvalues import coefficients
from .legend import Legend, letter
from .persistence import infection_reaches_all, persists

MARKS = {1: "+", -1: "−", None: "±"}
ROOTS = {0: "no positive root", 1: "at most one positive root"}
BY_INDEX = (
    "At any endemic point the negative of the Jacobian has a positive determinant, so its index "
    "is 1; and the indices sum to 1, so it is unique."
)
MOST_TERMS_TO_DIVIDE, MOST_TERMS_SHOWN = 3000, 300


class FinalEquation(NamedTuple):
    """The one equation that is left for an endemic point, in the variables of a chart."""

    polynomial: PolyElement
    unknown: sp.Symbol
    meaning: sp.Expr  # of the unknown: a coordinate, or its share of a total
    signs: dict[int, int | None]  # of the coefficient of each power, the highest first

    @property
    def most_roots(self) -> int:
        return most_changes(list(self.signs.values()))


def most_points(setting: Setting) -> tuple[int, str] | None:
    """An upper bound on the number of endemic points, and the reason."""
    if not infection_reaches_all(setting):
        return None
    if setting.endemic(with_R0=True).is_empty:
        return 0, "Solved for positive coordinates, the equations contradict the hypotheses."
    found = min(_final_equations(setting), key=lambda each: each.most_roots, default=None)
    if (found is None or found.most_roots > 1) and persists(setting):
        determinant = coefficients(setting.system.jacobian_at_point)[-1]
        if setting.endemic(with_R0=True).positive(determinant):
            return 1, BY_INDEX
    return None if found is None else (found.most_roots, _outline(found, setting.full_chart))


def _final_equations(setting: Setting) -> Iterator[FinalEquation]:
    """Yield the equation in each infected compartment, until one has at most one root."""
    system = setting.system
    stars, equations = system.stars, system.point_equations
    divisors = denominators(equations, stars.values())
    totals = [x for x in divisors if len(x.free_symbols & {*stars.values()}) > 1]
    for x in reversed(system.strains[0] if system.strains else system.infected):
        kept, meaning, solved = stars[x], stars[x], equations
        if totals:  # in the share I/N, standard incidence is linear
            kept, meaning = AUXILIARY, stars[x] / totals[0]
            in_share = equations.xreplace({1 / totals[0]: kept / stars[x]})
            solved = [*in_share, kept * totals[0] - stars[x]]
        others = [each for each in stars.values() if each != kept]
        chart = setting.full_chart.given(zero=solved, solve_for=others)
        if found := _what_is_left(chart, kept, meaning, others):
            yield found
            if found.most_roots <= 1:
                return


def _what_is_left(
    chart: Chart, kept: sp.Symbol, meaning: sp.Expr, others: list[sp.Symbol]
) -> FinalEquation | None:
    """Return the one equation left in `kept`; None if there are more, or if it may be 0 = 0."""
    left = [fact.polynomial for fact in chart.facts if fact.relation == "="]
    changes = ((k, step) for step in chart.steps for k in step.variables)
    eliminated = {k for k, step in changes if not step.top.degree(k) + step.bottom.degree(k)}
    if chart.is_empty or len(left) != 1 or not chart.indices(others) <= eliminated:
        return None
    polynomial = chart.without_positive_factors(left[0])
    parts = reversed(list(enumerate(layers(polynomial, chart.indices([kept])))))
    signs = {power: chart.sign_of_polynomial(each) for power, each in parts if each}
    if not any(each and each.is_strict for each in signs.values()):
        return None
    values = {power: each.value if each else None for power, each in signs.items()}
    return FinalEquation(polynomial, kept, meaning, values)


def most_changes(signs: Sequence[int | None]) -> int:
    """The greatest number of changes of sign, where None may be either sign."""
    best: dict[int, int] = {}
    for each in signs:
        options = (1, -1) if each is None else (each,)
        best = {x: max((n + (x != last) for last, n in best.items()), default=0) for x in options}
    return max(best.values())


def _outline(found: FinalEquation, chart: Chart) -> str:
    unknown, start = text(found.meaning), "For an endemic point, eliminate"
    if found.meaning == found.unknown:
        start += " the other coordinates."
    else:
        unknown = letter(chart, "z")
        start += f" the coordinates in favour of {unknown} = {text(found.meaning)}."
    side, parts = _in_parameters(found, chart) or (1, [])
    signs = [each and side * each for each in found.signs.values()]
    legend, shown = Legend(chart), []
    for n in found.signs if parts else ():
        power = ("", unknown)[n] if n < 2 else unknown + str(n).translate(SUPERSCRIPTS)
        name = legend.named(factor_in_pieces(parts[n].as_expr()), "that coefficient", "a", n)
        shown.append(sentences(name, power))
    left = f"{' + '.join(shown)} = 0" if parts else f"a polynomial in {unknown}, too long to print"
    count = found.most_roots
    return sentences(
        start,
        f"That leaves {left}.",
        str(legend),
        "Under the hypotheses the coefficients, from the highest power down, have the signs",
        ", ".join(map(MARKS.__getitem__, signs)) + (" (± is either);" if None in signs else ";"),
        f"so by Descartes' rule it has {ROOTS.get(count, f'at most {count} positive roots')}.",
    )


def _in_parameters(found: FinalEquation, chart: Chart) -> tuple[int, list[PolyElement]] | None:
    """The coefficients in the model's own parameters, the lowest power first; None if too long.

    Before them comes -1 if their signs are the opposite of those that were found, or else 1.
    """
    try:
        polynomial = chart.in_original_variables(found.polynomial)
    except Intractable:
        return None
    if len(polynomial) > MOST_TERMS_TO_DIVIDE:
        return None
    (k,) = chart.indices([found.unknown])
    polynomial = polynomial.exquo(common_factor(polynomial, k))
    parts = layers(polynomial, [k])
    for power, known in found.signs.items() if len(polynomial) <= MOST_TERMS_SHOWN else ():
        if known and len(parts) > power and (own := chart.sign(parts[power].as_expr())):
            return known, [own * each for each in parts]
    return None
