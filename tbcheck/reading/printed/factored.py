"""A polynomial in symbols that is not collected by powers, such as (λ + μ)²[(λ + a)(λ + b) - c]."""

from functools import reduce
from itertools import product, zip_longest

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.growth import build, substitute
from tbmath.formulas.names import Names
from tbmath.formulas.parser import read_as_printed
from tbmath.model import starred

from .whole_polynomial import HOW, UNKNOWNS

MOST_DEGREES = 12

Coefficients = list[sp.Expr]  # lowest first


def multiplied_out(body: str, subject: str, names: Names) -> Coefficients:
    """Return the coefficients, highest first, in `subject` or else in λ or the like."""
    names, x = names.for_claim(), sp.Dummy()
    if subject:
        unknowns = [sp.Symbol(subject), starred(sp.Symbol(subject))]
    else:
        new = {key: sp.Dummy() for key in UNKNOWNS if not names.knows(key)}
        names.computed |= new
        unknowns = [*new.values()]
    value, tree = read_as_printed(body, names)
    value = substitute(value, {x: y for x, y in names.meanings.items() if y.has(*unknowns)})
    if len(used := value.free_symbols & {*unknowns}) != 1:
        raise InputError(HOW)
    if value.free_symbols == used or tree.has(sp.Float):  # their digits would be lost
        raise InputError(f"rounded factors cannot be multiplied out; {HOW}")
    return _coefficients(value.xreplace(dict.fromkeys(used, x)), x)[::-1]


def _coefficients(formula: sp.Expr, x: sp.Symbol) -> Coefficients:
    if not formula.has(x):
        return [formula]
    if formula == x:
        return [sp.S.Zero, sp.S.One]
    parts = [_coefficients(each, x) for each in formula.args]
    if formula.is_Add:
        return [build(sp.Add, *each) for each in zip_longest(*parts, fillvalue=sp.S.Zero)]
    if formula.is_Pow and formula.exp.is_Integer and formula.exp > 0:
        return reduce(_times, [parts[0]] * int(formula.exp))
    if not formula.is_Mul:
        raise InputError(HOW)
    return reduce(_times, parts)


def _times(left: Coefficients, right: Coefficients) -> Coefficients:
    degree = len(left) + len(right) - 2
    limits.at_most(MOST_DEGREES, degree, "degrees in a factored polynomial")
    sums: list[Coefficients] = [[] for _ in range(degree + 1)]
    for (j, a), (k, b) in product(enumerate(left), enumerate(right)):
        sums[j + k].append(build(sp.Mul, a, b))
    return [build(sp.Add, *each) for each in sums]
