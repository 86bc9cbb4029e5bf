"""Try single changes, and name those that give what is printed, unless chance could.

If the changed values lie near the printed one with density ρ, and its digits allow an interval of
width w, then about ρ w of them would fall in it by chance.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
import sympy as sp

from tbmath.algebra.expressions import size_of, term_count, terms
from tbmath.tolerances import HALF_PRECISION, LINEAR_SOLVE
from tbmath.words import listed

from .catalogue import losses, repairs, wrong_symbols
from .evaluator import Change, Changed, Evaluator, Kind, Values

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
MOST_NAMED = 4
LONGEST_PART = 60  # characters

Row = Mapping[sp.Symbol, float]
Abbreviations = Mapping[sp.Expr, sp.Symbol]  # the paper's own, for parts of a formula


class Source(NamedTuple):
    """Where a number may have come from: a formula in the parameters, or else a computation."""

    name: str  # "our formula"
    formula: sp.Expr | None = None
    # Whether the result has the printed digits when it is computed afresh with some values changed.
    confirms: Callable[[Row], bool] = lambda _: True
    compute: Callable[[Row], float] | None = None  # from the values that are changed
    most_runs: int = 0


@np.errstate(all="ignore")
def slip_in_number(
    digits: tuple[float, float],
    sources: Sequence[Source],
    values: Row,
    other_rows: Mapping[str, Row],
    names: Abbreviations,
) -> str | None:
    """Word the simplest slip that gives a value in the interval `digits`, or return None."""
    low, high = digits
    if not low * high > 0:
        return None
    copies = [Change(Kind.COPY, "{} are used", (words,), row) for words, row in other_rows.items()]
    tried = [
        (source, change, float(value[0]))
        for source in sources
        for change, value in _from_source(source, values, copies)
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
    return _worded(f"{source.name} gives the printed digits", changes, names)


@np.errstate(all="ignore")
def slip_in_formula(
    printed: sp.Expr, right: sp.Expr, values: Row, names: Abbreviations
) -> str | None:
    """Word a change that makes one formula the other at many points, which chance cannot."""
    if max(map(size_of, (printed, right))) > MOST_NODES:
        return None
    draw, points = np.random.default_rng(0), {}
    for x in sorted(printed.free_symbols | right.free_symbols, key=str):
        near = (values.get(x) or 0.5) * draw.uniform(0.6, 0.99, NEAR_POINTS)
        points[x] = np.append(near, 10 ** draw.uniform(-1, 1, FAR_POINTS))
    value = Evaluator(points)

    def giving(goal: sp.Expr, changed: Iterable[Changed]) -> list[Change]:
        pairs, size = list(changed), NEAR_POINTS + FAR_POINTS
        rows = np.array([np.broadcast_to(row, size) for _, row in pairs]).reshape(-1, size)
        tight = np.isclose(rows, value(goal), rtol=10 * LINEAR_SOLVE, atol=0)[:, :NEAR_POINTS]
        loose = np.isclose(rows, value(goal), rtol=HALF_PRECISION, atol=0, equal_nan=True)
        return [pairs[k][0] for k in np.flatnonzero(tight.all(axis=1) & loose.all(axis=1))]

    if found := giving(printed, _of_formula(right, value, list(_renamings(points)))):
        simplest = [each for each in found if each.kind == min(x.kind for x in found)]
        return _worded("our formula becomes the printed one", simplest, names)
    for rule in (losses, repairs, wrong_symbols):
        if found := giving(right, value.changed(printed, rule)):
            found = found if rule is losses else found[-1:]
            return _worded("the printed formula becomes right", found, names)
    return None


def _chance(tried: Values, low: float, high: float) -> float:
    """Estimate how many of the tried values would fall between `low` and `high` by chance."""
    others = tried[(tried * low > 0) & ((tried < low) | (tried > high)) & np.isfinite(tried)]
    distances = np.abs(np.unique(np.log(others / ((low + high) / 2)).round(9)))
    density = max(np.sum(distances < window) / (2 * window) for window in WINDOWS)
    return max(density, 10) * abs(np.log(high / low))


def _from_source(source: Source, values: Row, copies: list[Change]) -> Iterator[Changed]:
    if source.formula is None:
        assert source.compute is not None
        for change in [*copies, *_wrong_values(values, values)][: source.most_runs]:
            yield change, np.array([source.compute(change.values)])
    elif source.formula.free_symbols <= values.keys() and size_of(source.formula) <= MOST_NODES:
        value = Evaluator({x: np.array([each]) for x, each in values.items()})
        used = {x: each for x, each in values.items() if source.formula.has(x)}
        yield Change(Kind.COPY, ""), value(source.formula)
        yield from _of_formula(source.formula, value, [*copies, *_wrong_values(used, values)])


def _of_formula(formula: sp.Expr, value: Evaluator, of_values: list[Change]) -> Iterator[Changed]:
    """Change the formula, also with a side of its fraction multiplied out, and then its values."""
    yield Change(Kind.FORM, "its sign is flipped"), -value(formula)
    yield Change(Kind.FORM, "it is turned upside down"), 1 / value(formula)
    top, bottom = sp.fraction(formula)
    wide = [sp.Add(*terms(x)) if term_count(x) <= MOST_TERMS else x for x in (top, bottom)]
    for form in dict.fromkeys([formula, wide[0] / bottom, top / wide[1]]):
        if size_of(form) <= MOST_WRITTEN:
            yield from value.changed(form, losses)
    if of_values and formula.free_symbols:
        columns = {x: np.tile(value(x), (len(of_values), 1)) for x in formula.free_symbols}
        for k, change in enumerate(of_values):
            for x in change.values.keys() & columns.keys():
                columns[x][k] = change.values[x]
        yield from zip(of_values, Evaluator(columns)(formula), strict=True)


def _wrong_values(used: Row, values: Row) -> Iterator[Change]:
    for power in POWERS_OF_TEN:
        words = f"{{}} is {10 ** abs(power)} times too {'large' if power > 0 else 'small'}"
        for x, value in used.items():
            yield Change(Kind.VALUE, words, (x,), {x: value * 10.0**power})
    for x in used:
        yield Change(Kind.VALUE, "{} is left out everywhere", (x,), {x: 0.0})
        yield Change(Kind.VALUE, "{} is left out everywhere", (x,), {x: 1.0})
    yield from (each for each in _renamings(values) if each.values.keys() & used.keys())


def _renamings(values: Mapping) -> Iterator[Change]:
    for x, y in combinations(values, 2):
        yield Change(Kind.SWAP, "{} and {} are swapped", (x, y), {x: values[y], y: values[x]})
    for x, y in permutations(values, 2):
        yield Change(Kind.REPLACEMENT, "{} is used in place of {}", (y, x), {x: values[y]})


def _worded(outcome: str, changes: list[Change], names: Abbreviations) -> str:
    """Say that the outcome follows "if a or b is too large, or if ..."."""
    # The same term may be lost from several forms of one sum; the first will do.
    distinct: dict[tuple, Change] = {}
    for change in sorted(changes, key=lambda each: each.kind):
        distinct.setdefault((change.words, *change.parts[:1]), change)
    alike: dict[tuple[str, ...], list[str]] = {}
    for change in distinct.values():
        first, *others = [_text(part, names) for part in change.parts] or [""]
        alike.setdefault((change.words, *others), []).append(first)
    phrases = (
        words.format(listed(dict.fromkeys(firsts), "or"), *others)
        for (words, *others), firsts in alike.items()
    )
    how = ", or if ".join(list(dict.fromkeys(phrases))[:MOST_NAMED])
    return f"{outcome[0].upper()}{outcome[1:]} if {how}. That may be what happened."


def _text(part: sp.Expr | str, names: Abbreviations) -> str:
    if not isinstance(part, sp.Expr):
        return str(part)
    part = part.xreplace(names)
    text = str(part).replace("**", "^")
    if len(text) > LONGEST_PART:
        text = text[: LONGEST_PART - 4].rpartition(" ")[0] or text[: LONGEST_PART - 4]
        text += " ..." + ")" * (text.count("(") - text.count(")"))
    return f"({text})" if part.is_Add else text
