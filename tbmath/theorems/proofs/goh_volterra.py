"""An endemic point is globally stable if V = Σ w (x - x* - x* ln(x/x*)) decreases.

In the ratios x/x*, each coefficient of V′ is linear in the weights w. A linear programme finds
weights that give them all one sign at one set of values; the conditions that it makes tight are
solved in symbols, and the inequality of means is then confirmed for all parameters.

Solutions then tend to the largest invariant set on which V′ = 0, where some products u of the
ratios are 1. There (ln u)′ = 0 too, which may force more products to be 1, until only x* is left.

B. S. Goh, The American Naturalist 111 (1977), 135-143.
A. Korobeinikov, Mathematical Medicine and Biology 21 (2004), 75-83.
J. P. LaSalle, The Stability of Dynamical Systems (SIAM, 1976), chapter 2.
"""

from collections.abc import Iterator

import sympy as sp
from sympy.solvers.simplex import linprog

from ...algebra.expressions import denominators
from ...words import listed, sentences, text
from ..chart import Chart
from ..setting import Setting
from ..system import State
from .legend import Legend, letter
from .limit_system import without_followers
from .means import Powers, Ratios, as_means, in_ratios

LEADING_WEIGHT = 1000


def goh_volterra(setting: Setting) -> str | None:
    """Prove that every positive solution tends to the endemic point, given that there is one."""
    rates, followers = without_followers(setting.system.rates, setting.chart)
    divisors = denominators(sp.Tuple(*rates.values()), rates)
    if any(x.is_Add and len(x.free_symbols & rates.keys()) > 1 for x in divisors):
        return None  # as `in_ratios` would, but before the endemic equations are solved
    chart = setting.endemic()
    if chart.is_empty or any(fact.relation == "=" for fact in chart.facts):
        return None
    sample, stars = chart.sample(), setting.system.stars
    is_one_point = not setting.free and all(chart.sign(x - sample[x]) == 0 for x in stars.values())
    point = {x: sample[stars[x]] if is_one_point else stars[x] for x in rates}
    unknown = {x: sp.Dummy() for x in rates}
    change = sp.Add(*(unknown[x] * (1 - point[x] / x) * rates[x] for x in rates))
    if (ratios := in_ratios(change, point, chart)) is None:
        return None
    for weights in _weights(ratios, list(unknown.values()), sample):
        weighted = ratios.put(weights)
        are_positive = all(chart.positive(x) and chart.positive(1 / x) for x in weights.values())
        if not (are_positive and weighted.holds(chart)):
            continue
        if invariance := _invariance_principle(weighted, rates, point, chart):
            legend, (g, x, V) = Legend(chart), (letter(chart, each) for each in "gxV")
            function = legend.weighted_sum(weights.values(), (f"{g}({text(y)})" for y in rates))
            return sentences(
                f"With {g}({x}) = {x} − {x}* − {x}* ln({x}/{x}*), take the Goh-Volterra function",
                f"{V} = {function}.",
                str(legend),
                "By the equations of the endemic point,",
                as_means(weighted, chart, f"{V}′"),
                invariance,
                followers,
            )
    return None


def _weights(ratios: Ratios, unknown: list[sp.Dummy], sample: State) -> Iterator[State]:
    """Candidates for the weights, as formulas.

    Each weight in turn is made large, and the linear programme is solved at the sample. The
    constraints that it meets with equality are then solved in symbols.
    """
    signed = sorted((*ratios.terms.values(), *ratios.saturated), key=sp.count_ops)
    level = [side * each for each in ratios.slopes for side in (1, -1)] if ratios.saturated else []
    rows, units = sp.Matrix(signed + level).jacobian(unknown), sp.eye(len(unknown))
    numbers, seen = rows.xreplace(sample), set()
    for leader in range(len(unknown)) if all(each.is_Rational for each in numbers) else ():
        floors = sp.Matrix([LEADING_WEIGHT if k == leader else 1 for k in range(len(unknown))])
        if (found := least_weights(numbers, floors)) is None:
            return
        # Where the signs leave a weight open, it keeps the ratio that the programme gave it.
        tight = [rows.row(k) for k, slack in enumerate(numbers * found) if slack == 0]
        candidates = sp.Matrix.vstack(*tight, units * found[leader] - found * units.row(leader))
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


def _invariance_principle(ratios: Ratios, rates: State, point: State, chart: Chart) -> str | None:
    """The proof that no solution but the point itself stays where V′ = 0; `ratios` is V′."""
    size = len(point)
    known = [powers for powers, c in ratios.terms.items() if chart.positive(c)]
    known = _without_saturations(known, ratios, point)
    basis = _basis(known, size)
    first = _fixed(basis, point)
    while len(basis) < size:
        more = [x for row in basis for x in _implied_products(row, basis, rates, point, chart)]
        if not more:
            return None
        known += more
        basis = _basis(known, size)
    V = letter(chart, "V")
    if len(first) == size:
        return f"{V}′ = 0 only at the endemic point, so every positive solution tends to it."
    held = listed(f"{text(x)} = {text(x)}*" for x in first) if first else "the ratios are fixed"
    return (
        f"Where {V}′ stays 0, {held}, and the equations then fix the other compartments in turn; "
        "so by LaSalle's principle every positive solution tends to the endemic point."
    )


def _without_saturations(known: list[Powers], ratios: Ratios, states: State) -> list[Powers]:
    """Rewrite the products without saturations, each of which is 1 only where its x = x*."""
    size, settled = len(states), {}
    for k, base in enumerate(ratios.bases[size:], size):
        if tuple(int(j == k) for j in range(len(ratios.bases))) in known:
            settled[k] = tuple(int(base.has(x)) for x in states)
    plain = (x for x in known if all(k in settled for k in range(size, len(x)) if x[k]))
    return [*settled.values(), *(powers[:size] for powers in plain)]


def _basis(known: list[Powers], size: int) -> list[sp.Matrix]:
    reduced, pivots = sp.Matrix(len(known), size, [n for row in known for n in row]).rref()
    return [reduced.row(k) for k in range(len(pivots))]


def _fixed(basis: list[sp.Matrix], point: State) -> State:
    """Return the coordinates x* of the compartments whose ratio x/x* is itself in `basis`."""
    single = (list(point)[list(row).index(1)] for row in basis if len(row.values()) == 1)
    return {x: point[x] for x in single}


def _implied_products(
    row: sp.Matrix, basis: list[sp.Matrix], rates: State, point: State, chart: Chart
) -> list[Powers]:
    """Find more products that equal 1 along a solution on which those in `basis` do.

    For the product u of `row`, (ln u)′ = 0. If that is a multiple of 1 - v, then v = 1.
    """
    change = sp.Add(*(n * rates[x] / x for n, x in zip(row, point, strict=True)))
    ratios = in_ratios(change.xreplace(_fixed(basis, point)), point, chart)
    if ratios is None or ratios.saturated:
        return []
    classes: dict[Powers, sp.Expr] = {}
    for powers, c in ratios.terms.items():
        left = sp.Matrix([powers])
        for each in basis:
            left -= left[list(each).index(1)] * each
        if any(left):
            classes[tuple(left)] = classes.get(tuple(left), 0) + c
    signs = {powers: chart.sign(c) for powers, c in classes.items()}
    present = [powers for powers, sign in signs.items() if sign != 0]
    return present if len(present) == 1 and signs[present[0]] else []
