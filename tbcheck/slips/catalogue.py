"""The slips that can happen to one part of a formula, each with the value that it then has."""

import math
from collections.abc import Iterator, Sequence
from itertools import combinations, permutations, product

import numpy as np
import sympy as sp

from .evaluator import Change, Changed, Evaluator, Kind, Values

MOST_REGROUPED = 3  # terms in a bracket, and factors beside it


def losses(node: sp.Expr, value: Evaluator) -> Iterator[Changed]:
    """Yield the part with a term, factor, bracket or power lost, or with a sign flipped."""
    if not node.free_symbols:
        return
    if node.is_Add:
        for term in node.args:
            others = sum((value(each) for each in node.args if each is not term), np.zeros(1))
            shown = -term if term.could_extract_minus_sign() else term
            yield _form("the term {} is left out of {}", shown, node), others
            yield _form("the sign of {} is flipped in {}", shown, node), others - value(term)
    elif node.is_Mul:
        yield from _in_a_product(node, value)
        yield from _brackets(node, value)
    elif node.is_Pow and node.exp.is_Rational:
        base, power = value(node.base), float(node.exp)
        if power < 0:
            yield _form("the denominator {} is left out", 1 / node), np.ones_like(base)
        if abs(power) != 1:
            name = {2: "square", 0.5: "square root"}.get(abs(power), "power")
            yield _form(f"the {name} of {{}} is not taken", node.base), base ** np.sign(power)
    elif node.func in (sp.exp, sp.log):
        yield _form("the sign of {} is flipped", node.args[0]), value(node.func(-node.args[0]))


def repairs(node: sp.Expr, value: Evaluator) -> Iterator[Changed]:
    """Yield each change that would undo a loss, for a printed formula in another form."""
    if not node.free_symbols:
        return
    here = value(node)
    yield _form("{} is squared", node), here**2
    yield _form("the root of {} is taken", node), np.sqrt(here)
    for x in value.given:
        yield _form("{1} is multiplied by {0}", x, node), here * value(x)
        yield _form("{1} is divided by {0}", x, node), here / value(x)
        yield _form("{} is added to {}", x, node), here + value(x)
        yield _form("{} is subtracted from {}", x, node), here - value(x)


def wrong_symbols(node: sp.Expr, value: Evaluator) -> Iterator[Changed]:
    """Yield each other symbol in the place of this one."""
    for x in value.given if node.is_Symbol else ():
        yield Change(Kind.REPLACEMENT, "{} stands in place of one {}", (x, node)), value(x)


def _form(words: str, *parts: sp.Expr) -> Change:
    return Change(Kind.FORM, words, parts)


def _in_a_product(node: sp.Expr, value: Evaluator) -> Iterator[Changed]:
    below = [each for each in node.args if _divides(each)]
    for factor in (each for each in node.args if each != -1):  # -1 is a sign, and no factor
        others = _product(value, node.args, factor)
        if factor not in below:
            yield _form("the factor {} is left out", factor), others
            yield _form("{} divides instead", factor), others / value(factor)
        elif len(below) > 1:
            yield _form("{} multiplies instead of dividing", 1 / factor), others / value(factor)
    if len(below) > 1:
        whole = 1 / sp.Mul(*below)
        yield _form("the denominator {} is left out", whole), _product(value, node.args, *below)


def _brackets(node: sp.Expr, value: Evaluator) -> Iterator[Changed]:
    """Yield a (b + c) read as a b + c, with each term in turn as the first."""
    for factor in node.args:
        inside, power = factor.as_base_exp()
        if not (inside.is_Add and power in (1, -1)):
            continue
        change, power = _form("the bracket around {} is lost", inside), int(power)
        others = [x for x in node.args if x is not factor and _divides(x) == (power == -1)]
        near, far = _product(value, others), _product(value, node.args, factor, *others)
        for term in inside.args:
            first, rest = value(term), sum(value(x) for x in inside.args if x is not term)
            yield change, near * far * first**power + rest
            if others:  # within the numerator or the denominator alone
                yield change, far * (near**power * first + rest) ** power
            if power == -1:
                yield change, near * (far / first + rest)
        if max(len(inside.args), len(others)) > MOST_REGROUPED:
            continue
        # a (b + c) d may also be read as a b + c d, with the rest kept whole or going with d.
        change = change._replace(kind=Kind.REGROUPING)
        lefts = [left for size in range(len(others) + 1) for left in combinations(others, size)]
        for (first, last), left in product(permutations(inside.args, 2), lefts):
            middle = value(inside) - value(first) - value(last)
            start = _product(value, left) ** power * value(first) + middle
            end = _product(value, others, *left) ** power * value(last)
            yield change, far * (start + end) ** power
            if power == 1:
                yield change, start + end * far


def _divides(factor: sp.Expr) -> bool:
    return bool(factor.is_Pow and factor.exp.is_negative)


def _product(value: Evaluator, factors: Sequence[sp.Expr], *but: sp.Expr) -> Values:
    return math.prod((value(each) for each in factors if each not in but), start=np.ones(1))
