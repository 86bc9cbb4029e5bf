"""Global stability where each equation is linear, or a compartment times something linear.

Let u_i′ = d_i Σ a_ij e_j, where e = u - u* and d_i is 1 or u_i. The function with the terms
w_i e_i²/2 or w_i (e_i - u_i* ln(u_i/u_i*)) has V′ = Σ w_i a_ij e_i e_j, and the weights are chosen
to cancel its mixed terms. With the total N as a coordinate, this settles SIRS.

B. S. Goh, The American Naturalist 111 (1977), 135-143.
C. Vargas-De-León, Chaos, Solitons & Fractals 44 (2011), 1106-1110.
"""

from collections.abc import Iterator
from itertools import permutations, takewhile

import sympy as sp

from ...algebra.expressions import by_variable_part
from ...model import starred
from ...words import listed, sentences, text
from ..chart import Chart
from ..setting import Setting
from ..system import State
from .eigenvalues import leading_minors
from .legend import Legend, letter
from .limit_system import reductions, without_followers


def quadratic_function(setting: Setting) -> str | None:
    """Prove that every positive solution tends to the endemic point, given that there is one."""
    chart = setting.chart
    for rates, meanings in _coordinates(setting):
        rates, followers = without_followers(rates, chart)
        rows = list(takewhile(bool, (_linear(x, rates, x not in meanings) for x in rates)))
        if len(rows) < len(rates):
            continue
        slopes, terms = zip(*filter(None, rows), strict=True)
        weights = _weights(sp.Matrix(slopes), chart)
        form = sp.diag(*weights) * sp.Matrix(slopes)
        form = (-(form + form.T) / 2).applyfunc(sp.factor)
        if all(map(chart.positive, [*weights, *(1 / w for w in weights), *leading_minors(form)])):
            break
    else:
        return None
    legend, V = Legend(chart), letter(chart, "V")
    function = legend.weighted_sum(weights, terms)
    gaps = [sp.Symbol(f"({text(x)} − {text(starred(x))})") for x in rates]
    squares = sp.Add(*(entry * gaps[i] * gaps[j] for (i, j), entry in form.todok().items()))
    coordinates = listed(f"{text(x)} = {text(meanings[x])}" if x in meanings else x for x in rates)
    shown = legend.formula(-squares, "a quadratic form in the distances from the point", "Q")
    return sentences(
        f"In the coordinates {coordinates}, take {V} = {function}. Then {V}′ = {shown},",
        "which is negative except at the endemic point, so every positive solution tends to it.",
        str(legend),
        followers,
    )


def is_semidefinite(form: sp.Matrix, chart: Chart) -> bool:
    """By completing squares: each pivot is positive, or stands in a row with nothing else."""
    form = form.applyfunc(lambda entry: 0 if chart.sign(entry) == 0 else entry)
    for k in range(form.rows):
        others = [j for j in range(form.rows) if j != k]
        if not any(form[k, j] for j in others):
            return chart.nonnegative(form[k, k]) and is_semidefinite(form[others, others], chart)
    for k in (k for k in range(form.rows) if chart.positive(form[k, k])):
        others = [j for j in range(form.rows) if j != k]
        left = form[others, others] - form[others, k] * form[k, others] / form[k, k]
        return is_semidefinite(left, chart)
    return form.rows == 0


def _coordinates(setting: Setting) -> Iterator[tuple[State, State]]:
    """The equations, and again with a population's total in place of one of its members."""
    system = setting.system
    for rates, _ in reductions(setting):
        yield rates, {}
        rates = without_followers(rates, setting.chart)[0]
        for group in ([x for x in each if x in rates] for each in system.groups):
            name = sp.Symbol("N")
            while name in (*system.rates, *setting.free):
                name = sp.Symbol(f"{name}_prime")
            for x in (x for x in group if x not in system.infected and len(group) > 1):
                changed = {name: sp.Add(*map(rates.get, group))} | rates
                others = {x: name - (sp.Add(*group) - x)}
                changed = {y: f.xreplace(others) for y, f in changed.items() if y != x}
                yield changed, {name: sp.Add(*group)}


def _linear(x: sp.Symbol, rates: State, may_scale: bool) -> tuple[list[sp.Expr], str] | None:
    """The row of the matrix for x, and its term of V as text; None if its equation does not fit."""
    parts = {y: k for y, k in by_variable_part(rates[x], rates).items() if k.expand() != 0}
    for scale in (x, 1) if may_scale else (1,):
        divided = {part / scale: k for part, k in parts.items()}
        if divided.keys() <= {1, *rates}:
            term = "({0} − {0}*)²/2" if scale == 1 else "({0} − {0}* − {0}* ln({0}/{0}*))"
            return [divided.get(y, sp.S.Zero) for y in rates], term.format(text(x))
    return None


def _weights(slopes: sp.Matrix, chart: Chart) -> list[sp.Expr]:
    """Weights that cancel each mixed term whose two slopes have opposite signs."""
    weights: dict[int, sp.Expr] = {}
    places = permutations(range(slopes.rows), 2)
    pairs = [(i, j) for i, j in places if chart.positive(-slopes[i, j] * slopes[j, i])]
    for first in range(slopes.rows):
        weights.setdefault(first, sp.S.One)
        for i, j in pairs * slopes.rows:
            if i in weights and j not in weights:
                weights[j] = sp.factor(-weights[i] * slopes[i, j] / slopes[j, i])
    return [weights[k] for k in range(slopes.rows)]
