"""Try single changes, and name those that give what is printed, unless chance could.

If the changed values lie near the printed one with density ρ, and its digits allow an interval of
width w, then about ρ w of them would fall in it by chance.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import combinations, permutations

import numpy as np
import sympy as sp

from tbmath.algebra.expressions import size_of, term_count, terms
from tbmath.tolerances import HALF_PRECISION, LINEAR_SOLVE

from .changes import Change, Kind, alternatives
from .evaluator import Changed, Evaluator, Rule, Values
from .rules import losses, repairs, wrong_symbols

# The matches to be expected by chance. With five digits few numbers come near the first limit,
# and with fewer digits most would.
MOST_CHANCE, MOST_CHANCE_OF_FEW_DIGITS = 0.04, 0.01
FIVE_DIGITS = 1.6e-4  # the widest relative interval that they allow
WINDOWS = (0.03, 0.3, 3.0)  # half-widths, in logarithms, over which the density is taken
POWERS_OF_TEN = (1, -1, 2, -2, 3, -3)
MOST_TERMS = 30  # of a formula that is also tried multiplied out
MOST_NODES = 4000
# Near the table, a small term or the lesser argument of a max could be changed unnoticed.
NEAR_POINTS, FAR_POINTS = 3, 24
MOST_WRITTEN = 300  # nodes; nobody works with a longer formula in the form that we give it

Row = Mapping[sp.Symbol, float]
Names = Mapping[sp.Expr, sp.Symbol]


@dataclass(frozen=True)
class Source:
    """Where a number may have come from: a formula in the parameters, or else a computation."""

    name: str  # "our formula"
    formula: sp.Expr | None = None
    compute: Callable[[Row], float] | None = None  # from the values that are changed
    most_runs: int = 0
    names: Names = field(default_factory=dict)
    # Whether the result has the printed digits when it is computed afresh with some values changed.
    confirms: Callable[[Row], bool] = lambda _: True


def slip_in_number(
    digits: tuple[float, float],
    sources: Sequence[Source],
    values: Row,
    other_rows: Mapping[str, Row],
) -> str | None:
    """Word the simplest slip that gives a value in the interval `digits`, or return None."""
    low, high = digits
    if not low * high > 0:
        return None
    with np.errstate(all="ignore"):
        tried = [
            (source, change, float(value[0]))
            for source in sources
            for change, value in _from_source(source, values, other_rows)
        ]
    hits = [(source, change) for source, change, value in tried if low <= value <= high]
    hits = [(x, change) for x, change in hits if not change.values or x.confirms(change.values)]
    if not hits:
        return None
    source, first = min(hits, key=lambda hit: hit[1].kind)
    rivals = np.array([value for _, change, value in tried if change.kind <= first.kind])
    is_long = abs(high / low - 1) <= FIVE_DIGITS
    if _chance(rivals, low, high) > (MOST_CHANCE if is_long else MOST_CHANCE_OF_FEW_DIGITS):
        return None
    if not first.words:
        return f"It may come from {source.name}, which gives the printed digits."
    changes = [change for each, change in hits if each is source]
    changes = [each for each in changes if first.kind > Kind.COPY or each.kind == Kind.COPY]
    how = alternatives(changes, source.names)
    return _possibly(f"{source.name} gives the printed digits {how}")


def slip_in_formula(printed: sp.Expr, right: sp.Expr, values: Row, names: Names) -> str | None:
    """Word a change that makes one formula the other at many points, which chance cannot."""
    if max(map(size_of, (printed, right))) > MOST_NODES:
        return None
    symbols = sorted(printed.free_symbols | right.free_symbols, key=str)
    draw = np.random.default_rng(0)
    points = {
        x: np.append(
            (values.get(x) or 0.5) * draw.uniform(0.6, 0.99, NEAR_POINTS),
            10 ** draw.uniform(-1, 1, FAR_POINTS),
        )
        for x in symbols
    }
    tree = Evaluator(points)

    def giving(goal: sp.Expr, changed: Iterator[Changed]) -> list[Change]:
        pairs, size = list(changed), NEAR_POINTS + FAR_POINTS
        rows = np.array([np.broadcast_to(value, size) for _, value in pairs]).reshape(-1, size)
        same = np.isclose(rows, tree(goal), rtol=10 * LINEAR_SOLVE, atol=0)[:, :NEAR_POINTS].all(
            axis=1
        )
        same &= np.isclose(rows, tree(goal), rtol=HALF_PRECISION, atol=0, equal_nan=True).all(
            axis=1
        )
        return [change for (change, _), is_same in zip(pairs, same, strict=True) if is_same]

    with np.errstate(all="ignore"):
        if found := giving(printed, _of_formula(right, tree, _renamings(points))):
            how = alternatives(_simplest(found), names)
            return _possibly(f"our formula becomes the printed one {how}")
        named = (partial(each, symbols=symbols) for each in (repairs, wrong_symbols))
        rules: list[Rule] = [losses, *named]
        for rule in rules:
            once = zip(*tree.changed_once(printed, rule), strict=True)
            if found := giving(right, iter([*once, *tree.changed_throughout(printed, rule)])):
                how = alternatives(found[-1:] if rule is not losses else found, names)
                return _possibly(f"the printed formula becomes right {how}")
    return None


def _possibly(finding: str) -> str:
    return f"{finding[0].upper()}{finding[1:]}. That may be what happened."


def _simplest(changes: list[Change]) -> list[Change]:
    return [each for each in changes if each.kind == min(x.kind for x in changes)]


def _chance(tried: Values, low: float, high: float) -> float:
    """Estimate how many of the tried values would fall between `low` and `high` by chance."""
    others = tried[(tried * low > 0) & ((tried < low) | (tried > high)) & np.isfinite(tried)]
    distances = np.abs(np.unique(np.log(others / ((low + high) / 2)).round(9)))
    density = max(np.sum(distances < window) / (2 * window) for window in WINDOWS)
    return max(density, 10) * abs(np.log(high / low))


def _from_source(source: Source, values: Row, other_rows: Mapping[str, Row]) -> Iterator[Changed]:
    def changes(used: Row) -> list[tuple[Change, Row]]:
        copies = [(Change(Kind.COPY, "{} are used", (x,)), row) for x, row in other_rows.items()]
        return [(replace(x, values=row), row) for x, row in (*copies, *_wrong_values(used, values))]

    if source.formula is None:
        assert source.compute is not None
        for change, row in changes(values)[: source.most_runs]:
            yield change, np.array([source.compute(row)])
    elif source.formula.free_symbols <= values.keys() and size_of(source.formula) <= MOST_NODES:
        tree = Evaluator({x: np.array([value]) for x, value in values.items()})
        used = {x: value for x, value in values.items() if source.formula.has(x)}
        yield Change(Kind.COPY, ""), tree(source.formula)
        yield from _of_formula(source.formula, tree, changes(used))


def _of_formula(
    formula: sp.Expr, tree: Evaluator, rows: Sequence[tuple[Change, Row]]
) -> Iterator[Changed]:
    yield Change(Kind.FORM, "its sign is flipped"), -tree(formula)
    yield Change(Kind.FORM, "it is turned upside down"), 1 / tree(formula)
    for form in (each for each in _forms(formula) if size_of(each) <= MOST_WRITTEN):
        yield from zip(*tree.changed_once(form, losses), strict=True)
        yield from tree.changed_throughout(form, losses)
    if rows and formula.free_symbols:
        columns = {x: np.tile(tree(x), (len(rows), 1)) for x in formula.free_symbols}
        for k, (_, row) in enumerate(rows):
            for x in row.keys() & columns.keys():
                columns[x][k] = row[x]
        yield from zip((x for x, _ in rows), tree.with_parts(columns)(formula), strict=True)


def _forms(formula: sp.Expr) -> list[sp.Expr]:
    """List the formula as it stands, and with either side of its fraction multiplied out."""
    top, bottom = sp.fraction(formula)
    wide_top, wide_bottom = (
        sp.Add(*terms(x)) if term_count(x) <= MOST_TERMS else x for x in (top, bottom)
    )
    return list(dict.fromkeys([formula, wide_top / bottom, top / wide_bottom]))


def _wrong_values(used: Row, values: Row) -> Iterator[tuple[Change, dict[sp.Symbol, float]]]:
    for power in POWERS_OF_TEN:
        words = f"{{}} is {10 ** abs(power)} times too {'large' if power > 0 else 'small'}"
        for x, value in used.items():
            yield Change(Kind.VALUE, words, (x,)), {x: value * 10.0**power}
    for x in used:
        yield Change(Kind.VALUE, "{} is left out everywhere", (x,)), {x: 0.0}
        yield Change(Kind.VALUE, "{} is left out everywhere", (x,)), {x: 1.0}
    for change, row in _renamings(values):
        if not row.keys().isdisjoint(used):
            yield change, row


def _renamings(values: Mapping) -> list[tuple[Change, dict]]:
    swaps = [
        (Change(Kind.SWAP, "{} and {} are swapped", (x, y)), {x: values[y], y: values[x]})
        for x, y in combinations(values, 2)
    ]
    return swaps + [
        (Change(Kind.REPLACEMENT, "{} is used in place of {}", (y, x)), {x: values[y]})
        for x, y in permutations(values, 2)
    ]
