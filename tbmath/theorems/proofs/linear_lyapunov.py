"""The disease-free point is globally stable if a linear function of the infected decreases.

Write x′ = (F - V) x - g. If g ≥ 0 on the invariant region and w is the left Perron vector of V⁻¹F,
then L = w V⁻¹ x has L′ = (R0 - 1) w x - w V⁻¹ g ≤ 0 when R0 ≤ 1. At R0 = 1 LaSalle's principle
needs g ≠ 0 along solutions with infection, which is checked.

Z. Shuai and P. van den Driessche, SIAM Journal on Applied Mathematics 73 (2013), 1513-1532.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from ...algebra.expressions import Symbols, factor_in_pieces, terms
from ...model import R0
from ...words import if_short, listed, sentences, text
from ..chart import Chart
from ..setting import Setting
from .comparison import Ceiling, reasons, region, within
from .eigenvalues import growth_signs
from .legend import Legend, letter
from .limit_system import in_the_limit, system_and_limit
from .persistence import forced_positive, has_attractor, settles_without_disease

LARGEST_CYCLE_SHOWN, MOST_TERMS_TO_FACTOR = 4, 12


def disease_dies_out(setting: Setting) -> str | None:
    limit = in_the_limit(setting)
    if not (has_attractor(setting) and settles_without_disease(limit)):
        return None
    for each in system_and_limit(setting, limit):
        if found := _strain_by_strain(each):
            end = "Without infection the equations are linear and stable, so the rest follows."
            return sentences(each.preface, found, end)
    return None


def _strain_by_strain(setting: Setting) -> str | None:
    """Prove that the strains die out in turn, leaving each out of the argument for the next."""
    for k, strain in enumerate(setting.system.strains):
        if 1 in growth_signs(setting)[k]:
            continue
        rows = setting.system.cycles[k]
        F, V = (each.extract(rows, rows) for each in (setting.system.F, setting.system.V))
        if found := _by_perron_vector(setting, k, F, V) or _by_weights(setting, strain, F, V):
            if len(setting.system.strains) == 1:
                return found
            others = _strain_by_strain(_without(setting, strain))
            return others and sentences(found, "For the next strain:", others)
    return None


def _without(setting: Setting, strain: Symbols) -> Setting:
    """Drop a strain. Of the hypotheses on R0, only upper bounds carry over to the other strains."""
    when, assumed = (
        tuple(x for x in each if not x.large.has(R0) and (x.small == R0 or not x.has(R0)))
        for each in (setting.when, setting.assumed)
    )
    return replace(setting, system=setting.system.without(strain), when=when, assumed=assumed)


def _by_perron_vector(setting: Setting, k: int, F: sp.Matrix, V: sp.Matrix) -> str | None:
    """Prove that strain k, whose R0 is at most 1, dies out because g ≥ 0."""
    system, chart, strain = setting.system, setting.chart, setting.system.strains[k]
    shortfall = (F - V) * sp.Matrix(strain) - sp.Matrix([system.rates[x] for x in strain])
    is_below_one = 0 not in growth_signs(setting)[k]
    if not (is_below_one or all(chart.sign(each) is not None for each in (*F, *V))):
        return None  # at R0 = 1 the matrices must be irreducible
    for ceilings in region(setting).selections:
        if not all(map(within(chart, system, ceilings).nonnegative, shortfall)):
            continue
        if is_below_one or any(map(_with_infection(setting, ceilings, strain).positive, shortfall)):
            break
    else:
        return None
    legend, (x, f, v, g, w, r, L) = Legend(chart), (letter(chart, each) for each in "xFVgwrL")
    entries = [
        legend.formula(_factored(each), "what is left over", "g", j)
        for j, each in enumerate(shortfall, 1)
    ]
    is_single = sum(any(F.row(j)) for j in range(F.rows)) == 1
    weights = next(_weights(F, V), None) if is_single else None
    shown = "" if weights is None else if_short(weights.dot(sp.Matrix(strain)), "")
    end = f"{r} ≤ 1, so this is not positive; and {g} ≠ 0 along any solution with {x} ≠ 0 (LaSalle)"
    return sentences(
        reasons(ceilings),
        f"For {x} = ({', '.join(map(text, strain))}) write {x}′ = ({f} − {v}){x} − {g}, with the",
        f"next-generation matrices {f} and {v}.",
        f"Then {g} = ({', '.join(entries)}), and {g} ≥ 0{' in that region' if ceilings else ''}.",
        str(legend),
        f"With {w} the left Perron vector of {v}⁻¹{f} and {r} its eigenvalue,",
        f"take {L} = {w}{v}⁻¹{x}" + (f", a multiple of {shown}." if shown else "."),
        f"Then {L}′ = ({r} − 1){w}{x} − {w}{v}⁻¹{g}. The hypotheses give",
        f"{r} < 1, so this is negative unless {x} = 0." if is_below_one else f"{end}.",
        f"So {x} → 0 (Shuai and van den Driessche).",
    )


def _by_weights(setting: Setting, strain: Symbols, F: sp.Matrix, V: sp.Matrix) -> str | None:
    """Prove that a strain dies out because a weighted sum of it falls, though g may be negative."""
    rates = sp.Matrix([setting.system.rates[x] for x in strain])
    for weights in (x for x in _weights(F, V) if all(map(setting.chart.positive, x))):
        for ceilings in region(setting).selections:
            there = _with_infection(setting, ceilings, strain, with_R0=True)
            if there.positive(-weights.dot(rates)):
                legend, L = Legend(setting.chart), letter(setting.chart, "L")
                shown = legend.formula(weights.dot(strain), "a sum with positive weights", "W")
                return sentences(
                    reasons(ceilings),
                    f"{L} = {shown} has {L}′ < 0 there while infection is present,",
                    f"as its terms show. So {listed(strain)} → 0.",
                    str(legend),
                )
    return None


def _with_infection(
    setting: Setting, ceilings: Sequence[Ceiling], strain: Symbols, with_R0: bool = False
) -> Chart:
    """The states that an orbit in a limit set can visit while this strain is present.

    Such an orbit stays in the region at all times, past ones too. So it keeps off each border of
    the region that the flow crosses inwards, and some of its compartments are positive.
    """
    system, chart = setting.system, setting.full_chart if with_R0 else setting.chart
    present = set.intersection(*(forced_positive(setting, [x]) for x in strain))
    base = within(chart.closed(set(system.states) - present), system, ())
    touching = list(ceilings)
    clear: list[sp.Expr] = []
    for each in [*ceilings] * 2:
        if each in touching:
            others = [x.room for x in touching if x != each]
            edge = base.given(zero=[each.room]).given(nonnegative=others, positive=clear)
            if edge.positive(-system.rate_of(each.quantity)):
                touching.remove(each)
                clear.append(each.room)
    return base.given(nonnegative=[each.room for each in touching], positive=clear)


def _weights(F: sp.Matrix, V: sp.Matrix) -> Iterator[sp.Matrix]:
    """Candidates for the weights of L.

    If F has rank one, its row is the Perron vector w, which gives w V⁻¹. If the matrices are
    numbers, the column sums of (V - F)⁻¹ serve too.
    """
    rows = [F.row(k) for k in range(F.rows) if any(F.row(k))]
    if F.free_symbols | V.free_symbols and F.rows > LARGEST_CYCLE_SHOWN:
        return
    with suppress(sp.matrices.exceptions.NonInvertibleMatrixError):
        if all(sp.cancel(x) == 0 for row in rows for x in row * sum(rows[0]) - rows[0] * sum(row)):
            weights = V.T.LUsolve(rows[0].T)
            yield (weights / next(x for x in weights if x != 0)).applyfunc(factor_in_pieces)
        if not F.free_symbols | V.free_symbols:
            yield (V - F).T.LUsolve(sp.ones(F.rows, 1))


def _factored(expression: sp.Expr) -> sp.Expr:
    """Factor an expression, in the shorter of two ways, so that a reader sees its sign."""
    parts = terms(expression)
    forms = [factor_in_pieces(sp.Add(*parts))]
    if len(parts) <= MOST_TERMS_TO_FACTOR:
        forms.append(sp.factor(forms[0]))
    return min(forms, key=sp.count_ops)
