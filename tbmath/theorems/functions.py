"""Stand-ins for exp, powers and switches: a new variable that covers the function's range."""

from typing import TYPE_CHECKING

import sympy as sp

from ..algebra.expressions import is_rational

if TYPE_CHECKING:
    from .chart import Chart

SPARE = tuple(sp.Dummy() for _ in range(4))


def as_rational(expression: sp.Expr, chart: "Chart", is_strict: bool) -> sp.Expr:
    """An expression that takes all the values of this one, or unless `is_strict`, nears them."""
    if is_rational([expression]):
        return expression
    spare = iter(SPARE)
    found: dict[sp.Expr, sp.Expr] = {}
    walk = sp.preorder_traversal(expression)
    for node in walk:
        if node.is_Function or isinstance(node, sp.Min | sp.Max) or _is_root(node):
            walk.skip()
            if node not in found and (variable := next(spare, None)):
                found[node] = _stand_in(node, variable, chart, is_strict)
    return expression.xreplace(found)


def _is_root(node: sp.Expr) -> bool:
    return bool(node.is_Pow and not node.exp.is_Integer)


def _stand_in(node: sp.Expr, variable: sp.Symbol, chart: "Chart", is_strict: bool) -> sp.Expr:
    first, share = node.args[0], 1 / (1 + variable)
    holds = chart.positive if is_strict else chart.nonnegative
    if isinstance(node, sp.Min | sp.Max):
        side = 1 if isinstance(node, sp.Min) else -1
        for each in node.args:
            if is_rational([each]) and all(chart.nonnegative(side * (x - each)) for x in node.args):
                return each
        return variable if (all if side == 1 else any)(map(holds, node.args)) else node
    if isinstance(node, sp.exp):
        return share if holds(-first) else variable
    if node.is_Pow and first == 0 and chart.positive(node.exp):
        return sp.S.Zero
    if node.is_Pow:
        return variable if holds(first) else node
    if is_strict:
        return node
    if isinstance(node, sp.sin | sp.cos):
        return 2 * share - 1
    if isinstance(node, sp.log) and chart.nonnegative(first - 1):
        return variable
    return {sp.Heaviside: share, sp.Abs: variable}.get(node.func, node)
