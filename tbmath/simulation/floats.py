"""Rewrite formulas so that floating point gives their value wherever they have one.

Three things go wrong otherwise. A steep switch, such as exp(x)/(1 + exp(x)), overflows. A root of
something that has reached zero is asked for just below zero. And a term that `step` has switched
off is still computed, which may give zero times infinity.
"""

from collections.abc import Collection
from functools import lru_cache, reduce

import sympy as sp
from sympy.printing.printer import Printer

from ..subexpressions import distinct_parts

SWITCHES = (sp.Heaviside, sp.Min, sp.Max)
STEEP_EXPONENT = 8
# A difference that is below zero by this share of its terms counts as zero under a root.
ROOT_SLACK = sp.Float(1e-6)
_TINY = sp.Float(1e-300)


class Choose(sp.Function):
    """Choose(x, a, b) is a where x ≥ 0, and b elsewhere. It stands for every kind of switch."""

    @classmethod
    def eval(cls, test: sp.Expr, above: sp.Expr, below: sp.Expr) -> sp.Expr:
        if above == below:
            return above
        return (above if test >= 0 else below) if test.is_comparable else None

    def _eval_derivative(self, symbol: sp.Symbol) -> sp.Expr:
        test, above, below = self.args
        return Choose(test, above.diff(symbol), below.diff(symbol))

    def _pythoncode(self, printer: Printer) -> str:
        return "(({1}) if ({0}) >= 0 else ({2}))".format(*map(printer._print, self.args))

    def _numpycode(self, printer: Printer) -> str:
        return "numpy.where(({}) >= 0, {}, {})[()]".format(*map(printer._print, self.args))

    def _javascript(self, printer: Printer) -> str:
        return "(({}) >= 0 ? ({}) : ({}))".format(*map(printer._print, self.args))


def with_choices(expression: sp.Expr) -> sp.Expr:
    """Write `step`, `min` and `max` as Choose."""
    if not any(isinstance(x, SWITCHES) for x in distinct_parts(expression)):
        return expression
    expression = expression.replace(sp.Heaviside, lambda test, *_: Choose(test, 1, 0))
    expression = expression.replace(sp.Max, lambda *xs: reduce(_larger, xs))
    return expression.replace(sp.Min, lambda *xs: reduce(lambda a, b: Choose(a - b, b, a), xs))


def guarded(expression: sp.Expr, states: Collection[sp.Symbol]) -> sp.Expr:
    """Rewrite a formula to be safe from overflow, from roots just below zero, and from 0 × ∞."""
    parts = distinct_parts(expression)
    if not any(x.is_Function or is_root(x) or _is_steep_power(x) for x in parts):
        return expression
    clamped = expression.replace(
        lambda node: is_root(node) and node.base.has(*states),
        lambda node: _not_below_zero(node.base, states) ** node.exp,
    )
    return _without_overflow(clamped)


def is_root(node: sp.Expr) -> bool:
    """Tell whether this is a power whose exponent may be a fraction."""
    return bool(node.is_Pow and not node.exp.is_Integer)


def _larger(a: sp.Expr, b: sp.Expr) -> sp.Expr:
    return Choose(a - b, a, b)


def magnitude(value: sp.Expr) -> sp.Expr:
    """Return the absolute value, which SymPy's Abs would spend long on simplifying."""
    return Choose(value, value, -value)


def _not_below_zero(base: sp.Expr, states: Collection[sp.Symbol]) -> sp.Expr:
    """Clamp a root's base at zero: a compartment always, a difference only within the slack."""
    if not any(number < 0 for number in base.atoms(sp.Number) - _exponents(base)):
        return base.xreplace({x: _larger(x, 0) for x in states})
    difference = max(base.atoms(sp.Add), key=sp.count_ops, default=None)
    if difference is None:
        return base
    slack = ROOT_SLACK * sum(map(magnitude, difference.args))
    nearly = Choose(difference + slack, 0, difference)
    return base.xreplace({difference: Choose(difference, difference, nearly)})


def _exponents(expression: sp.Expr) -> set[sp.Expr]:
    """Return the numbers that occur only as exponents, and so say nothing of a sign."""
    factors = {x for node in expression.atoms(sp.Add, sp.Mul) for x in node.args}
    return {power.exp for power in expression.atoms(sp.Pow)} - factors


def _is_steep_power(node: sp.Expr) -> bool:
    return bool(node.is_Pow and not (node.exp.is_Number and abs(node.exp) <= STEEP_EXPONENT))


@lru_cache(maxsize=4096)
def _is_steep(expression: sp.Expr) -> bool:
    return expression.has(sp.exp) or any(map(_is_steep_power, expression.atoms(sp.Pow)))


def _may_cancel(product: sp.Expr) -> bool:
    """Tell whether a factor may overflow although the product does not."""
    steep = [factor for factor in sp.Mul.make_args(product) if _is_steep(factor)]
    divides = any(x.is_Pow and x.exp.is_negative and _is_steep(x.base) for x in steep)
    return divides or (len(steep) > 1 and any(isinstance(x, sp.exp) for x in steep))


@lru_cache(maxsize=4096)
def _without_overflow(node: sp.Expr) -> sp.Expr:
    if node.is_Atom:
        return node
    if isinstance(node, sp.log) and _is_steep(node.args[0]):
        size, scale = _scaled(node.args[0])
        return sp.log(size) + scale
    if (node.is_Mul or node.is_Pow) and _may_cancel(node):
        size, scale = _scaled(node)
        value = size * sp.exp(scale)
    else:
        value = node.func(*map(_without_overflow, node.args))
    if node.is_Mul and (node.has(sp.log, sp.exp) or any(map(is_root, node.atoms(sp.Pow)))):
        for factor in node.args:
            if any(0 in choice.args[1:] for choice in factor.atoms(Choose)) and not factor.is_Pow:
                value = Choose(-magnitude(_without_overflow(factor)), 0, value)
    return value


@lru_cache(maxsize=4096)
def _scaled(node: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Split a node into a size and a scale that do not overflow: node = size * exp(scale)."""
    if isinstance(node, sp.exp):
        return sp.S.One, _without_overflow(node.args[0])
    if node.is_Number and node != 0 and not _TINY < abs(node) < 1 / _TINY:
        return sp.sign(node), sp.Rational(float(sp.log(abs(node))))  # exp would split off a float
    if not (_is_steep(node) and (node.is_Pow or node.is_Mul or node.is_Add)):
        return _without_overflow(node), sp.S.Zero
    if node.is_Pow:
        (size, scale), exponent = _scaled(node.base), _without_overflow(node.exp)
        if _is_steep_power(node):
            length = magnitude(size)
            size = Choose(-length, 0, Choose(size, 1, -1))
            # Inside Choose, the logarithm is safe from being turned back into the power.
            scale += Choose(length - _TINY, sp.log(length), int(sp.log(_TINY)))
        return size**exponent, scale * exponent
    sizes, scales = zip(*map(_scaled, node.args), strict=True)
    if node.is_Mul:
        return sp.Mul(*sizes), sp.Add(*scales)
    top = reduce(_larger, dict.fromkeys(scales))
    return sp.Add(*(x * sp.exp(scale - top) for x, scale in zip(sizes, scales, strict=True))), top
