"""Bounds by comparison, and the invariant region that they make.

If X′ ≤ k (B - X) wherever X ≥ B, with k > 0, then X ≤ B is invariant and limsup X ≤ B. The same
holds for a vector with y′ ≤ A (y - y⁰), if A is stable and has no negative entry off its diagonal.

H. L. Smith and P. Waltman, The Theory of the Chemostat (Cambridge, 1995), Appendix B.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

import sympy as sp

from ...algebra.expressions import by_variable_part, is_defined, is_rational
from ...algebra.signs import sign
from ...model import derivative, jacobian
from ...words import as_factor, listed, rate_of, sentences, text
from ..chart import Chart
from ..setting import Setting
from ..system import State, System
from .eigenvalues import is_cooperative, is_stable
from .legend import Legend


@dataclass(frozen=True)
class Ceiling:
    """The invariant bound `quantity` ≤ `level`, and the outline of its proof."""

    quantity: sp.Expr
    level: sp.Expr
    reason: str
    is_limit: bool = False  # the quantity tends to the level

    @property
    def room(self) -> sp.Expr:
        return self.level - self.quantity


@dataclass(frozen=True)
class Region:
    """An invariant set that attracts every solution, given that none goes negative."""

    totals: tuple[Ceiling, ...]  # on whole populations
    classes: tuple[Ceiling, ...]  # on single uninfected compartments
    is_bounded: bool

    @property
    def selections(self) -> list[tuple[Ceiling, ...]]:
        """Selections of its bounds, the fewest first.

        A chart may fail to use a bound that overlaps another, so a proof tries each selection.
        """
        capped = [each.quantity for each in self.classes]
        others = tuple(each for each in self.totals if not each.quantity.has(*capped))
        whole = (*self.classes, *self.totals)
        return list(dict.fromkeys([(), self.totals, (*self.classes, *others), whole]))


def within(chart: Chart, system: System, ceilings: Iterable[Ceiling]) -> Chart:
    """The part of a chart that lies on the system's planes and below these bounds."""
    chart = chart.given(zero=system.plane_equations)
    return chart.given(nonnegative=[each.room for each in ceilings])


def reasons(ceilings: Iterable[Ceiling]) -> str:
    """The proofs of these bounds, each told once."""
    told = dict.fromkeys(each.reason for each in ceilings)
    return sentences(*(x for x in told if not any(x in y and x != y for y in told)))


@lru_cache(maxsize=32)
def region(setting: Setting) -> Region:
    """Find every bound on totals and on uninfected compartments that can be proved."""
    system = setting.system
    uninfected = (_uninfected_rates(system, group) for group in system.groups)
    classes = tuple(x for rates in uninfected for x in _classes(setting, rates))
    bounded = {x for total in system.planes for x in system.members(total)}
    totals: list[Ceiling] = []
    groups = [[x for x in group if x in system.rates] for group in system.groups]
    for group in groups * 2:  # one population may feed another that is listed before it
        if bounded >= set(group):
            continue
        if found := _total(setting, sp.Add(*group), Region((*totals,), classes, False)):
            totals.append(found)
        if found or _has_bounded_total(setting, group, bounded):
            bounded |= set(group)
    for each in stated_ceilings(setting):
        if all(each.room != x.room for x in totals) and _is_invariant(setting, each):
            totals.append(each)
            bounded |= set(system.members(each.quantity))
    planes = [Ceiling(total, level, "") for total, level in system.planes.items()]
    capped = {each.quantity for each in classes}
    more = (x for total in (*totals, *planes) for x in _classes_within(setting, total))
    classes += tuple(x for x in more if x.quantity not in capped)
    return Region(tuple(totals), classes, bounded >= set(system.rates))


def stated_ceilings(setting: Setting) -> list[Ceiling]:
    """The bounds that the paper puts on sums of compartments."""
    found = []
    for each in setting.bounds:
        parts = by_variable_part(each.small - each.large, setting.system.states)
        level = -parts.pop(1, sp.S.Zero)
        is_sum = all(x in setting.system.rates and sign(k) == 1 for x, k in parts.items())
        if parts and is_sum and level.free_symbols <= set(setting.free):
            total = sp.Add(*(k * x for x, k in parts.items()))
            reason = (
                f"Solutions start in {text(total)} ≤ {text(level)}, and on its border "
                f"{rate_of(total)} ≤ 0, so they stay there."
            )
            found.append(Ceiling(total, level, reason))
    return found


def _is_invariant(setting: Setting, ceiling: Ceiling) -> bool:
    border = within(setting.chart, setting.system, ()).given(zero=[ceiling.room])
    change = setting.system.collected(setting.system.rate_of(ceiling.quantity))
    return not border.is_empty and border.nonnegative(-change)


def stays_below(
    setting: Setting, quantity: sp.Expr, level: sp.Expr, known: Region
) -> Ceiling | None:
    """The bound X ≤ B, if X′ ≤ k (B - X) above it for k a rate of loss of some member of X."""
    system, free = setting.system, set(setting.free)
    if not level.free_symbols <= free:
        return None
    change = system.collected(system.rate_of(quantity))
    decays, exits = [], []
    for x in system.members(quantity):
        weight = derivative(quantity, x)
        corner = dict.fromkeys(system.states, sp.S.Zero) | {x: level / weight}  # where X = B
        decays.append(-by_variable_part(change, system.states).get(x, 0) / weight)
        decays.append(-derivative(change, x).xreplace(corner) / weight)
        # If X rises at such a corner, the bound cannot hold on a region that contains it.
        if not (free or system.planes) and is_rational([change]):
            exits += [corner] if change.xreplace(corner).is_positive else []
    decays = [x for x in dict.fromkeys(decays) if is_defined(x) and x.free_symbols <= free]
    for ceilings in known.selections:
        if any(all(x.room.xreplace(at).is_positive for x in ceilings) for at in exits):
            continue
        chart = within(setting.chart, system, ceilings).given(nonnegative=[quantity - level])
        for decay in filter(setting.chart.positive, decays):
            excess = change - decay * (level - quantity)
            if chart.nonnegative(-excess):
                is_limit = setting.chart.sign(excess) == 0
                own = _comparison(chart, quantity, level, decay, "=" if is_limit else "≤")
                return Ceiling(quantity, level, sentences(reasons(ceilings), own), is_limit)
    return None


def _comparison(
    chart: Chart, quantity: sp.Expr, level: sp.Expr, decay: sp.Expr, relation: str
) -> str:
    legend = Legend(chart)
    bound = legend.formula(level, "the bound", "B")
    rate = "" if decay == 1 else legend.factor(decay, "a rate of loss", "k")
    inflow = legend.formula(sp.factor_terms(decay * level), "the rate times the bound", "A")
    start = sentences(rate_of(quantity), relation, inflow, "−", rate, as_factor(quantity))
    return f"{start}, so {text(quantity)} ≤ {bound} is invariant and attracts. {legend}".strip()


def _total(setting: Setting, total: sp.Expr, known: Region) -> Ceiling | None:
    levels = filter(setting.chart.nonnegative, dict.fromkeys(_levels(setting, total, known)))
    return next(filter(None, (stays_below(setting, total, x, known) for x in levels)), None)


def _levels(setting: Setting, total: sp.Expr, known: Region) -> Iterator[sp.Expr]:
    """Candidates for a total's bound: its disease-free size, then inflow over each rate of loss."""
    system = setting.system
    if system.rest and (size := total.xreplace(system.rest)) != 0:
        yield sp.factor(size)
    caps = [*system.planes.items(), *((x.quantity, x.level) for x in known.totals + known.classes)]
    most = {x: level / of.diff(x) for of, level in caps for x in system.members(of)}
    parts = by_variable_part(system.rate_of(total), system.states)
    for decay in (-parts[x] for x in system.members(total) if x in parts):
        if setting.chart.positive(decay):
            left = parts | {x: parts.get(x, 0) + decay for x in system.members(total)}
            gains = (x * k for x, k in left.items() if not setting.chart.nonnegative(-k))
            if not (level := sp.Add(*gains).xreplace(most) / decay).has(*system.states):
                yield sp.factor(level)


def _has_bounded_total(setting: Setting, group: list[sp.Symbol], bounded: set[sp.Symbol]) -> bool:
    """N′ ≤ Λ - Σ k x, with Λ bounded and each k positive, bounds N whichever k is least."""
    parts = by_variable_part(setting.system.rate_of(sp.Add(*group)), setting.system.states)
    inflows = sp.Tuple(*(parts.pop(x, 0) for x in {1, *bounded} - set(group)))
    others = sp.Add(*(x * k for x, k in parts.items() if x not in group))
    losses = all(setting.chart.positive(-parts.get(x, 0)) for x in group)
    is_constant = inflows.free_symbols <= set(setting.free)
    return losses and is_constant and setting.chart.nonnegative(-others)


def _classes(setting: Setting, rates: State, start: str = "") -> list[Ceiling]:
    """Bounds such as S ≤ S⁰, for compartments that grow no faster than their `rates`.

    They are compared with those rates linearised at the disease-free point.
    """
    rest, chart, well = setting.system.rest, setting.chart, tuple(rates)
    if not (well and rest and all(chart.positive(rest[x]) for x in well)):
        return []
    column = sp.ImmutableMatrix(list(rates.values()))
    if not is_defined(slopes := jacobian(column, well).xreplace(rest)):
        return []
    spares = slopes * sp.Matrix([x - rest[x] for x in well]) - column
    held = {
        x: rates[x]
        for x, spare in zip(well, spares, strict=True)
        if chart.given(nonnegative=[x - rest[x]]).nonnegative(spare)
    }
    if len(held) < len(well):  # recovery may lift R above its number, and S still stay below
        return _classes(setting, held, start)
    if not (is_cooperative(slopes, chart) and is_stable(slopes, chart)):
        return []
    legend = Legend(chart)
    sizes = (legend.formula(rest[x], "its disease-free number", f"{text(x)}⁰") for x in well)
    caps = listed(f"{text(x)} ≤ {size}" for x, size in zip(well, sizes, strict=True))
    reason = f"Comparison with the equations without disease shows that {caps} is invariant."
    return [Ceiling(x, rest[x], sentences(start, reason, str(legend))) for x in well]


def _classes_within(setting: Setting, total: Ceiling) -> list[Ceiling]:
    """More bounds such as S ≤ S⁰, where an uninfected class feeds the others.

    That class is replaced by the most that it can be: the total's bound less all other members.
    """
    rates = _uninfected_rates(setting.system, setting.system.members(total.quantity))
    found: dict[sp.Expr, Ceiling] = {}
    for source in rates:
        gains = {x: derivative(rate, source) for x, rate in rates.items() if x != source}
        raised = {
            x: rates[x] + gain * total.room
            for x, gain in gains.items()
            if gain.free_symbols <= {*setting.free} and setting.chart.nonnegative(gain)
        }
        found = {x.quantity: x for x in _classes(setting, raised, total.reason)} | found
    return list(found.values())


def _uninfected_rates(system: System, group: Iterable[sp.Symbol]) -> State:
    """The equations of the group's compartments that are not empty at the disease-free point."""
    return {x: system.rates[x] for x in group if system.rest and system.rest.get(x, 0) != 0}
