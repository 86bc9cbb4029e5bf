"""A formula's value in floats, with one of its parts changed.

Only the way from that part up to the whole is computed again, so thousands of changes are cheap.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import reduce
from typing import TypeAlias

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from .changes import Change

Values: TypeAlias = NDArray[np.float64]  # one for each point; or a row of them for each change
Changed: TypeAlias = tuple[Change, Values]
Rule: TypeAlias = Callable[[sp.Expr, "Evaluator"], Iterable[Changed]]

OPERATIONS: dict[type, np.ufunc] = {
    sp.Add: np.add,
    sp.Mul: np.multiply,
    sp.Pow: np.power,
    sp.Max: np.maximum,
    sp.Min: np.minimum,
}
FUNCTIONS: dict[type, np.ufunc] = {sp.exp: np.exp, sp.log: np.log, sp.Abs: np.abs}


class Evaluator:
    """Gives, when called, the value of any part of a formula. What it cannot compute is NaN."""

    def __init__(self, known: Mapping[sp.Expr, Values]) -> None:
        self._known = dict(known)
        self._given = dict(known)

    def __call__(self, node: sp.Expr) -> Values:
        if node not in self._known:
            self._known[node] = _combined(node, list(map(self, node.args)))
        return self._known[node]

    def with_parts(self, parts: Mapping[sp.Expr, Values]) -> "Evaluator":
        """Return an evaluator with other values for some symbols or parts."""
        return Evaluator({**self._given, **parts})

    def changed_once(self, node: sp.Expr, rule: Rule) -> tuple[list[Change], Values]:
        """Evaluate the node with each change that the rule offers, at each place in it."""
        changes, rows = _stacked(rule(node, self))
        blocks = [rows] if changes else []
        for k, part in enumerate(node.args[:1] if node.is_Pow else node.args):
            inner, rows = self.changed_once(part, rule)
            if inner:
                changes += inner
                values = [rows if j == k else self(each) for j, each in enumerate(node.args)]
                blocks.append(_combined(node, values))
        return changes, np.vstack(blocks) if blocks else rows

    def changed_throughout(self, formula: sp.Expr, rule: Rule) -> Iterator[Changed]:
        """Evaluate the formula with each change to a repeated part made in all its places."""
        counts = Counter(sp.preorder_traversal(formula))
        for node in (x for x, count in counts.items() if count > 1 and x.args):
            changes, rows = _stacked(rule(node, self))
            if changes:
                yield from zip(changes, self.with_parts({node: rows})(formula), strict=True)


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
