"""An endemic point is globally stable if V = Σ w (x - x* - x* ln(x/x*)) decreases.

In the ratios x/x*, each coefficient of V′ is linear in the weights w. A linear programme finds
weights that give them all one sign at one set of values; the conditions that it makes tight are
solved in symbols, and the inequality of means is then confirmed for all parameters.

B. S. Goh, The American Naturalist 111 (1977), 135-143.
A. Korobeinikov, Mathematical Medicine and Biology 21 (2004), 75-83.
"""

from collections.abc import Iterable, Iterator

import sympy as sp
from sympy.solvers.simplex import linprog

from ....words import sentences, text
from ...chart import Chart
from ...setting import Setting
from ...system import State
from ..legend import Legend, letter
from .cascade import without_followers
from .lasalle import invariance_principle
from .means import Ratios, as_means, has_simple_divisors, in_ratios

LEADING_WEIGHT = 1000


def goh_volterra(setting: Setting) -> str | None:
    """That every positive solution tends to the endemic point, given that there is one."""
    rates, followers = without_followers(setting.system.rates, setting.chart)
    if not has_simple_divisors(sp.Tuple(*rates.values()), rates):
        return None  # before the endemic equations are solved, which is the long part
    chart = setting.endemic()
    if chart.is_empty or any(fact.relation == "=" for fact in chart.facts):
        return None
    sample = chart.sample()
    is_one_point = not setting.free and all(
        chart.sign(star - sample[star]) == 0 for star in setting.system.stars.values()
    )
    point = {
        x: sample[y] if is_one_point else y for x, y in setting.system.stars.items() if x in rates
    }
    unknown = {x: sp.Dummy() for x in rates}
    change = sp.Add(*(unknown[x] * (1 - point[x] / x) * rates[x] for x in rates))
    if (ratios := in_ratios(change, point, chart)) is None:
        return None
    for weights in _weights(ratios, list(unknown.values()), sample):
        weighted = ratios.put(weights)
        if not (_all_positive(weights.values(), chart) and weighted.holds(chart)):
            continue
        if invariance := invariance_principle(weighted, rates, point, chart):
            legend, (g, x, V) = Legend(chart), (letter(chart, each) for each in "gxV")
            terms = []
            for k, (y, weight) in enumerate(zip(rates, weights.values(), strict=True), 1):
                factor = "" if weight == 1 else legend.factor(weight, "a positive weight", "w", k)
                terms.append(sentences(factor, f"{g}({text(y)})"))
            return sentences(
                f"With {g}({x}) = {x} − {x}* − {x}* ln({x}/{x}*), take the Goh-Volterra function",
                f"{V} = {' + '.join(terms)}.",
                str(legend),
                "By the equations of the endemic point,",
                as_means(weighted, chart, f"{V}′"),
                invariance,
                followers,
            )
    return None


def _all_positive(weights: Iterable[sp.Expr], chart: Chart) -> bool:
    return all(chart.positive(each) and chart.positive(1 / each) for each in weights)


def _weights(ratios: Ratios, unknown: list[sp.Dummy], sample: State) -> Iterator[State]:
    """Candidates for the weights, as formulas.

    Each weight in turn is made large, and the linear programme is solved at the sample. The
    constraints that it meets with equality are then solved in symbols.
    """
    signed = sorted((*ratios.terms.values(), *ratios.saturation_coefficients), key=sp.count_ops)
    level = (
        [side * each for each in ratios.slopes for side in (1, -1)]
        if ratios.saturation_coefficients
        else []
    )
    rows = sp.Matrix(signed + level).jacobian(unknown)
    numbers, seen = rows.xreplace(sample), set()
    for leader in range(len(unknown)) if all(each.is_Rational for each in numbers) else ():
        floors = sp.Matrix([LEADING_WEIGHT if k == leader else 1 for k in range(len(unknown))])
        if (found := least_weights(numbers, floors)) is None:
            return
        # Where the signs leave a weight open, it keeps the ratio that the programme gave it.
        units = sp.eye(len(unknown))
        tight = [rows.row(k) for k, slack in enumerate(numbers * found) if slack == 0]
        loose = [
            units.row(k) * found[leader] - units.row(leader) * found[k] for k in range(len(unknown))
        ]
        candidates = sp.Matrix.vstack(*tight, *loose)
        chosen = candidates[list(candidates.xreplace(sample).T.to_DM(sp.QQ).rref()[1]) or [0], :]
        if (key := chosen.as_immutable()) not in seen:
            seen.add(key)
            if (solved := chosen.to_DM().to_field().nullspace().to_Matrix()).rows == 1:
                yield {w: sp.factor(x / solved[0]) for w, x in zip(unknown, solved, strict=True)}


def least_weights(rows: sp.Matrix, floors: sp.Matrix) -> sp.Matrix | None:
    """The weights of least sum, none below its floor, for which no row times them is negative.

    SymPy's search for a first feasible point can end at an infeasible one (its issue 28089), so
    the programme is posed with the origin feasible: the weights are floors + e/t, for the greatest
    t with rows (t floors + e) ≥ 0 and t + Σ e ≤ 1. There are none if that t is 0.
    """
    binding = rows[[k for k in range(rows.rows) if min(rows.row(k)) < 0], :]
    if not binding.rows:
        return floors
    left = sp.Matrix.vstack(-(binding * floors).row_join(binding), sp.ones(1, rows.cols + 1))
    _, (t, *excess) = linprog([-1] + [0] * rows.cols, left, [0] * binding.rows + [1])
    return floors + sp.Matrix(excess) / t if t else None
