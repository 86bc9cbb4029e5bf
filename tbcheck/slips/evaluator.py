"""A formula's value in floats, with one of its parts changed.

Only the way from that part up to the whole is computed again, so thousands of changes are cheap.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import IntEnum
from functools import reduce
from typing import NamedTuple, TypeAlias

import numpy as np
import sympy as sp

OPERATIONS: dict[type, Callable] = {
    sp.Add: np.add,
    sp.Mul: np.multiply,
    sp.Pow: np.power,
    sp.Max: np.maximum,
    sp.Min: np.minimum,
    sp.Heaviside: lambda x, at_zero: np.heaviside(x.real, at_zero.real),
}
FUNCTIONS = {sp.exp: np.exp, sp.log: np.log, sp.Abs: np.abs, sp.sin: np.sin, sp.cos: np.cos}


class Kind(IntEnum):
    """The kinds of slip. Those with the fewest members come first: chance explains them least."""

    COPY = 0  # another formula or another row, unchanged
    FORM = 1
    VALUE = 2
    SWAP = 3
    REGROUPING = 4
    REPLACEMENT = 5


class Change(NamedTuple):
    """One possible slip. `words` has a {} for each of the `parts`, filled in only if shown."""

    kind: Kind
    words: str
    parts: tuple[sp.Expr | str, ...] = ()
    values: Mapping[sp.Symbol, float] = {}  # those that it changes, if it is of that sort


Values: TypeAlias = np.ndarray  # one for each point; or a row of them for each change
Changed: TypeAlias = tuple[Change, Values]
Rule: TypeAlias = Callable[[sp.Expr, "Evaluator"], Iterable[Changed]]


class Evaluator:
    """Gives, when called, the value of any part of a formula. What it cannot compute is NaN."""

    def __init__(self, given: Mapping[sp.Expr, Values]) -> None:
        self.given, self._known = dict(given), dict(given)

    def __call__(self, node: sp.Expr) -> Values:
        if node not in self._known:
            self._known[node] = _combined(node, list(map(self, node.args)))
        return self._known[node]

    def changed(self, formula: sp.Expr, rule: Rule) -> Iterator[Changed]:
        """Make each change that the rule offers: at one place, and wherever a part is repeated."""
        yield from zip(*self._changed_once(formula, rule), strict=True)
        counts = Counter(sp.preorder_traversal(formula))
        for node in (x for x, count in counts.items() if count > 1 and x.args):
            changes, rows = _stacked(rule(node, self))
            if changes:
                yield from zip(changes, Evaluator(self.given | {node: rows})(formula), strict=True)

    def _changed_once(self, node: sp.Expr, rule: Rule) -> tuple[list[Change], Values]:
        changes, rows = _stacked(rule(node, self))
        blocks = [rows] if changes else []
        for k, part in enumerate(node.args[:1] if node.is_Pow else node.args):
            inner, rows = self._changed_once(part, rule)
            if inner:
                changes += inner
                values = [rows if j == k else self(each) for j, each in enumerate(node.args)]
                blocks.append(_combined(node, values))
        return changes, np.vstack(blocks) if blocks else rows


def _stacked(changed: Iterable[Changed]) -> tuple[list[Change], Values]:
    pairs = list(changed)
    rows = np.broadcast_arrays(*(values for _, values in pairs))
    return [change for change, _ in pairs], np.array(rows)


def _combined(node: sp.Expr, values: list[Values]) -> Values:
    if node.func in OPERATIONS:
        return reduce(OPERATIONS[node.func], values)
    if node.func in FUNCTIONS:
        return FUNCTIONS[node.func](*values)
    own = float(node) if node.is_Atom and node.is_number and node.is_real else np.nan
    return sum(values, np.array([own]))
