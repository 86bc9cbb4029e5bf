"""Stand-ins for exp, powers and switches: a new variable that covers the function's range."""

from typing import Protocol

import sympy as sp

from ..algebra.expressions import is_rational

SPARE = tuple(sp.Dummy() for _ in range(4))


class SignProver(Protocol):
    def positive(self, expression: sp.Expr) -> bool: ...

    def nonnegative(self, expression: sp.Expr) -> bool: ...


def as_rational(expression: sp.Expr, signs: SignProver, is_strict: bool) -> sp.Expr:
    """Replace each function by a rational expression that takes every value that the function can.

    Unless `is_strict`, it need only come arbitrarily near each value.
    """
    if is_rational([expression]):
        return expression
    spare = iter(SPARE)
    found: dict[sp.Expr, sp.Expr] = {}
    walk = sp.preorder_traversal(expression)
    for node in walk:
        if node.is_Function or isinstance(node, sp.Min | sp.Max) or _is_root(node):
            walk.skip()
            if node not in found and (variable := next(spare, None)):
                found[node] = _stand_in(node, variable, signs, is_strict)
    return expression.xreplace(found)


def _is_root(node: sp.Expr) -> bool:
    return bool(node.is_Pow and not node.exp.is_Integer)


def _stand_in(node: sp.Expr, variable: sp.Symbol, signs: SignProver, is_strict: bool) -> sp.Expr:
    first, share = node.args[0], 1 / (1 + variable)
    holds = signs.positive if is_strict else signs.nonnegative
    if isinstance(node, sp.Min | sp.Max):
        side = 1 if isinstance(node, sp.Min) else -1
        for each in node.args:
            if is_rational([each]) and all(signs.nonnegative(side * (x - each)) for x in node.args):
                return each
        return variable if (all if side == 1 else any)(map(holds, node.args)) else node
    if isinstance(node, sp.exp):
        return share if holds(-first) else variable
    if node.is_Pow and first == 0 and signs.positive(node.exp):
        return sp.S.Zero
    if node.is_Pow:
        return variable if holds(first) else node
    if is_strict:
        return node
    if isinstance(node, sp.sin | sp.cos):
        return 2 * share - 1
    if isinstance(node, sp.log) and signs.nonnegative(first - 1):
        return variable
    return {sp.Heaviside: share, sp.Abs: variable}.get(node.func, node)
