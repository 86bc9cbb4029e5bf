"""Where a printed formula differs from the computed one, so that both can be shown alike.

Suppose that only one part of the printed tree is wrong. Undoing the operations above it gives the
value that it should have. That is done in numbers for every part; the right place is the one whose
repair depends on the fewest symbols, and only there is the repair worked out exactly.
"""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple, TypeVar

import numpy as np
import sympy as sp

from tbmath.identities.place import Substitution
from tbmath.tolerances import RESIDUAL

from ...slips.evaluator import Evaluator
from .trees import Marked, arranged, divides, evaluated, negated, over, product, total

LONGEST_REPAIR = 8  # symbols and numbers
EXACT_TRIES = 8

Value = TypeVar("Value", np.ndarray, sp.Expr)  # in numbers, or exact
TreePath = tuple[int, ...]
Pair = tuple[sp.Basic, sp.Basic]  # printed and computed: two formulas, or two matrices


class _Repair(NamedTuple):
    cost: float
    path: TreePath
    how: str  # "replace", "add" or "multiply"
    symbols: list[sp.Symbol]  # those that the change depends on
    change: sp.Expr = sp.nan  # once it is worked out


@np.errstate(all="ignore")
def marked(tree: sp.Expr, computed: sp.Expr, meanings: Substitution) -> Pair | None:
    """Box the part in which two trees differ, or return None. `meanings` defines symbols."""
    search = _Repairer(tree, computed, meanings)
    if search.same(tree, computed):
        return None
    return search.repaired() or search.unmatched(tree, arranged(computed, tree))


@np.errstate(all="ignore")
def seem_equal(left: sp.Expr, right: sp.Expr, meanings: Substitution) -> bool:
    """Whether they are equal at sample points, which is enough to lay them out alike."""
    return left == right or _Repairer(left, right, meanings).same(left, right)


class _Repairer:
    def __init__(self, tree: sp.Expr, computed: sp.Expr, meanings: Substitution) -> None:
        self.tree, self.meanings = tree, meanings
        self.computed = evaluated(computed).xreplace(meanings)
        used = tree.free_symbols | computed.free_symbols
        names = set().union(*(meanings.get(x, x).free_symbols for x in used))
        self.symbols = sorted(names, key=str)
        self.point = {x: sp.Rational(sp.prime(k + 26), 211) for k, x in enumerate(self.symbols)}
        # Each value is a vector: at the point, and then with each symbol moved in turn.
        moved = 1 + 0.23 * np.eye(len(names) + 1, dtype=complex)[1:]
        given = {x: float(y) * z for (x, y), z in zip(self.point.items(), moved, strict=True)}
        plain = Evaluator(given | {sp.I: np.array([1j])})
        self.value = Evaluator({x: plain(each) for x, each in meanings.items()} | plain.given)

    def same(self, left: sp.Expr, right: sp.Expr) -> bool:
        return bool(np.allclose(self.value(left), self.value(right), rtol=RESIDUAL, atol=0))

    def repaired(self) -> Pair | None:
        """Change one part of the printed tree, if a short change makes it right."""
        target = np.broadcast_to(self.value(self.computed), len(self.symbols) + 1)
        rough = sorted(self._repairs(self.tree, (), target), key=_rank)
        exact = filter(None, map(self._worked_out, rough[:EXACT_TRIES]))
        best = min(exact, key=_rank, default=None)
        return self._applied(best) if best and best.cost <= _size(self.computed) + 0.5 else None

    def unmatched(self, left: sp.Expr, right: sp.Expr) -> Pair | None:
        """Mark in each tree the terms, or the factors, that the other lacks."""
        if left.func is not right.func or not (left.is_Add or left.is_Mul):
            return None
        sides, pair = [dict(_parts(left)), dict(_parts(right))], [left, right]
        for k, (own, other) in enumerate([sides, sides[::-1]]):
            odd = [at for at, x in own.items() if not any(self.same(x, y) for y in other.values())]
            if k == 0 and len(odd) == len(own):
                return None  # they have nothing in common
            for path in (each for each in odd if own[each] != -1):
                pair[k] = _edited(pair[k], path, Marked(_at(pair[k], path)))
        return None if pair == [left, right] else (pair[0], pair[1])

    def _repairs(self, node: sp.Expr, path: TreePath, target: np.ndarray) -> Iterator[_Repair]:
        value = self.value(node)
        if not divides(node) and node != -1:
            changes = {"replace": target, "add": target - value, "multiply": target / value}
            for how, change in changes.items():
                scale = np.abs(change) + (1 if how == "multiply" else np.abs(value))
                moves = np.abs(change - change[0]) > RESIDUAL * scale
                used = [x for x, moved in zip(self.symbols, moves[1:], strict=True) if moved]
                if np.isfinite(change).all() and len(used) <= LONGEST_REPAIR:
                    is_zero = (np.abs(change) <= RESIDUAL * scale).all()
                    yield _Repair(len(used) + _price(node, how, is_zero), path, how, used)
        for k, child in enumerate(node.args):
            if (wanted := _undone(node, k, target, self.value)) is not None:
                yield from self._repairs(child, (*path, k), wanted)

    def _worked_out(self, repair: _Repair) -> _Repair | None:
        """Derive a repair exactly. Numbers for the other symbols keep the algebra small."""
        fixed = {x: y for x, y in self.point.items() if x not in repair.symbols}

        def value(part: sp.Expr) -> sp.Expr:
            return evaluated(part).xreplace(self.meanings).xreplace(fixed)

        node, target = self.tree, self.computed.xreplace(fixed)
        parent = _at(self.tree, repair.path[:-1])
        for k in repair.path:
            node, target = node.args[k], _undone(node, k, target, value)
        changes = {"replace": target, "add": target - value(node), "multiply": target / value(node)}
        change = sp.factor(changes[repair.how])
        if _size(change) > LONGEST_REPAIR or change.has(sp.nan, sp.zoo):
            return None
        is_term = repair.how == "replace" and (not repair.path or parent.is_Add)
        new = {"replace": change, "add": total(node, change), "multiply": product(node, change)}
        repaired = _edited(self.tree, repair.path, new[repair.how])
        if (change == 0 and not is_term) or not self.same(repaired, self.computed):
            return None
        size = 0 if change in (0, 1, -1) else _size(change) + 0.75 * change.is_Add
        return repair._replace(cost=size + _price(node, repair.how, change == 0), change=change)

    def _applied(self, repair: _Repair) -> Pair:
        _, path, how, _, change = repair
        tree, node, new = self.tree, _at(self.tree, path), Marked(arranged(change, self.tree))
        old = _edited(tree, path, Marked(node))
        if how == "replace":
            parent = _at(tree, path[:-1])
            gone = path and (parent.is_Add or parent.is_Mul) and change == parent.identity
            return old, _edited(tree, path, None if gone else new)
        if how == "add":
            return tree, _edited(tree, path, total(*sp.Add.make_args(node), new))
        if change == -1:
            return old, _edited(tree, path, Marked(negated(node)))
        for k, part in enumerate(sp.Mul.make_args(node)):
            if change.is_Symbol and part.as_base_exp()[0] == change and not divides(part):
                place = (*path, k) if node.is_Mul else path  # μ² whole, and not μ times a boxed μ
                raised = _edited(tree, place, Marked(evaluated(part) * change))
                return _edited(tree, place, Marked(part)), raised
        top, bottom = sp.fraction(change)
        if top == 1:
            return tree, _edited(tree, path, product(node, over(Marked(arranged(bottom, tree)))))
        factors = (new, node) if change.is_number else (node, new)
        return tree, _edited(tree, path, product(*factors))


def _undone(
    node: sp.Expr, k: int, target: Value, value: Callable[[sp.Expr], Value]
) -> Value | None:
    """Solve for argument k so that the node equals the target, or return None."""
    others = [value(each) for j, each in enumerate(node.args) if j != k]
    if node.is_Add:
        return target - sum(others)
    if node.is_Mul:
        return target / math.prod(others)
    if node.is_Pow and k == 0 and node.exp in (-1, sp.S.Half):
        return target ** int(1 / node.exp)
    return None


def _price(node: sp.Expr, how: str, is_zero: bool) -> float:
    """Price a repair: striking a term out is cheapest, and replacing a part dearest."""
    if how != "replace":
        return 0.5
    return 0.25 if is_zero else _size(node)


def _rank(repair: _Repair) -> tuple[float, int]:
    return repair.cost, len(repair.path)


def _size(tree: sp.Expr) -> int:
    return sum(not each.args and each != -1 for each in sp.preorder_traversal(tree))


def _at(tree: sp.Expr, path: TreePath) -> sp.Expr:
    return _at(tree.args[path[0]], path[1:]) if path else tree


def _edited(tree: sp.Expr, path: TreePath, new: sp.Expr | None) -> sp.Expr:
    """Put `new` in place of the part at `path`; with None, leave that part out."""
    if not path:
        return new
    parts = [_edited(x, path[1:], new) if k == path[0] else x for k, x in enumerate(tree.args)]
    return tree.func(*(each for each in parts if each is not None), evaluate=False)


def _parts(tree: sp.Expr, path: TreePath = ()) -> Iterator[tuple[TreePath, sp.Expr]]:
    """Yield the terms of a sum, or the factors and denominators of a product, with their paths."""
    for k, part in enumerate(tree.args):
        if part.func is tree.func:
            yield from _parts(part, (*path, k))
        elif not (tree.is_Mul and divides(part)):
            yield (*path, k), part
        elif part.base.is_Mul:
            yield from ((at, over(x)) for at, x in _parts(part.base, (*path, k, 0)))
        else:
            yield (*path, k, 0), part
