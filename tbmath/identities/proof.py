"""Whether an expression is zero, by exact evaluation at large random points.

A polynomial of degree d that is not zero vanishes at no more than d/n of the points whose
coordinates are drawn from n numbers (Schwartz, Journal of the ACM 27 (1980), 701-717; Zippel 1979).
At an equilibrium, some names are not drawn but solved for, and Bézout's product bounds d.

A root r of b is an unknown with the equation r^q = b. The test then shows that the expression is
zero on some branch, and the caller's sample, at which it must be zero, says on which.

The equations of an equilibrium are seldom linear in the state, but nearly always in as many names.
They must be solvable for those at the sample too, which keeps the point on the sample's branch.
"""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import cache
from random import Random
from typing import NamedTuple

import sympy as sp
from sympy.polys.matrices import DomainMatrix

from ..algebra.budget import within_budget
from ..algebra.expressions import is_rational
from ..algebra.signs import sign
from ..model import derivative
from ..subexpressions import symbols_in
from .samples import Sample, value_of

POINTS, RARITY = 2, 10**16  # each point misleads less than once in so many times
BY_EVALUATION = "Equal at random points in exact arithmetic; the chance of error is below 10⁻³⁰."
STEPS = 10_000_000
HIGHEST_ROOT = 12  # a higher one, as in x^0.37, is taken for an unknown function
NOISE = 1e-50  # as a share of the terms that cancel
ORDERS_TRIED = 30


class Stage(NamedTuple):
    """Polynomials that are zero, and as many names in which they are linear together."""

    equations: list[sp.Expr]
    unknowns: list[sp.Symbol]


def is_proved_zero(
    goal: sp.Expr, sample: Sample, equations: Mapping[sp.Symbol, sp.Expr] | None = None
) -> bool:
    """Whether it is zero around the sample, as it is there. False only says that it was not shown.

    The sample solves the `equations`, which are each compartment's expression that is zero.
    """
    if goal == 0:
        return True
    is_defined = value_of(goal, sample).is_finite
    return bool(
        is_defined and within_budget(lambda: _is_zero(goal, sample, equations or {}), STEPS)
    )


def _is_zero(goal: sp.Expr, sample: Sample, equations: Mapping[sp.Symbol, sp.Expr]) -> bool:
    names = _Rationaliser(sample)
    system = [names.rational(each) for each in equations.values() if each != 0]
    system += names.rules.values()
    solvable, inner_roots = [sp.numer(sp.together(x)) for x in system], list(names.rules)
    goal = names.rational(goal)
    unknowns = [x for x in names.rules if x not in inner_roots]
    rules = [names.rules[x] for x in unknowns]
    degree = math.prod(max(1, sum(degrees(x))) for x in (goal, *system, *rules))
    order, nonzero = stages(solvable, names.sample), sp.S.One
    if order is None:  # too few names enter linearly, so the equations stay as they are
        present = [x for x in equations if sample[x] != 0]
        unknowns, rules = [*unknowns, *inner_roots, *present], [*rules, *system]
        nonzero = sp.Mul(*present)  # or the disease-free point would do
    used = sp.Tuple(goal, *system, *rules).free_symbols
    drawn = [x for x in names.sample if x in used and x not in unknowns]
    random = Random(0)
    for _ in range(POINTS):
        point = {x: sp.Integer(random.randint(1, degree * RARITY)) for x in drawn}
        if (solved := solution(order or [], point)) is None:
            return False
        if not _has_common_zero([x.xreplace(solved) for x in (goal, *rules)], unknowns, nonzero):
            return False
    return True


def _has_common_zero(values: list[sp.Expr], unknowns: list[sp.Symbol], nonzero: sp.Expr) -> bool:
    """Whether all vanish at some value of the unknowns at which `nonzero` does not."""
    if not unknowns or not is_rational(values):
        return all(each == 0 for each in values)
    tops, bottoms = zip(*(each.as_numer_denom() for each in values), strict=True)
    guard = sp.Dummy()
    divisors = {x.as_base_exp()[0] for each in (*bottoms, nonzero) for x in sp.Mul.make_args(each)}
    defined = guard * sp.Mul(*(x for x in divisors if not x.is_number)) - 1
    return sp.groebner([*tops, defined], guard, *unknowns, order="grevlex").exprs != [1]


class _Rationaliser:
    """Gives each part that is not rational a new symbol, with an equation if it is a root."""

    def __init__(self, sample: Sample) -> None:
        self.sample = dict(sample)
        self.rules: dict[sp.Symbol, sp.Expr] = {}  # for each root, an expression that is zero
        self.name, self.rational = cache(self._name), cache(self._rational)

    def _name(self, part: sp.Expr) -> sp.Dummy:
        self.sample[name := sp.Dummy()] = value_of(part, self.sample)
        return name

    def _rational(self, part: sp.Expr) -> sp.Expr:
        base, exponent = part.as_base_exp()
        if part.is_Symbol or part.is_Rational:
            return part
        if part.is_Add or part.is_Mul or (part.is_Pow and exponent.is_Integer):
            parts = tuple(map(self.rational, part.args))
            return part if parts == part.args else part.func(*parts)
        if isinstance(part, sp.Abs):
            return self._root(self.rational(part.args[0]) ** 2, sp.S.Half)
        if isinstance(part, sp.Heaviside) and sign(part.args[0]):  # as in the slope of min(r I, h)
            return sp.Integer(value_of(part, self.sample))
        if isinstance(part, sp.log):
            logs = (k * self.name(sp.log(x)) for x, k in self._factors(part.args[0]) if x != 1)
            return sp.Add(*logs)
        if exponent == 1:
            return self.name(part.func(*map(sp.factor, part.args)) if part.args else part)
        if exponent.is_Rational:
            return self._root(self.rational(base), exponent)
        return sp.Mul(*(self._power(x, k * exponent) for x, k in self._factors(base)))

    def _root(self, base: sp.Expr, exponent: sp.Rational) -> sp.Expr:
        root = self.name(sp.Pow(base, sp.Rational(1, exponent.q), evaluate=False))
        if exponent.q <= HIGHEST_ROOT:
            self.rules[root] = root**exponent.q - base
        return root**exponent.p

    def _power(self, base: sp.Expr, exponent: sp.Expr) -> sp.Expr:
        """b^(2p + 1) is (b^p)² b, so that b^p has one name however it is written."""
        found = sp.S.One
        for term in sp.Add.make_args(sp.expand(sp.cancel(exponent))):
            k, rest = term.as_coeff_Mul(rational=True)
            is_plain = rest == 1 and not base.is_NumberSymbol
            power = self.rational(base) if is_plain else self.name(base**rest)
            found *= power**k if k.is_Integer else self._root(power, k)
        return found

    def _factors(self, product: sp.Expr) -> list[tuple[sp.Expr, sp.Integer]]:
        """List its factors and their powers, if all are positive, as the laws of powers need."""
        pairs = [each.as_base_exp() for each in sp.Mul.make_args(sp.factor(product))]
        pairs = [(x, k) if k.is_Integer else (x**k, sp.S.One) for x, k in pairs]
        is_positive = all(value_of(x, self.sample).is_positive for x, _ in pairs)
        return pairs if is_positive else [(product, sp.S.One)]


def degrees(fraction: sp.Expr, names: Collection[sp.Symbol] | None = None) -> tuple[int, int]:
    """Bounds on the degrees of its numerator and its denominator, by default in all names."""

    @cache
    def of(part: sp.Expr) -> tuple[int, int]:
        if not part.args:
            return int(part.is_Symbol and (names is None or part in names)), 0
        if part.is_Pow:
            top, bottom = (abs(int(part.exp)) * each for each in of(part.base))
            return (top, bottom) if part.exp > 0 else (bottom, top)
        parts = list(map(of, part.args))
        top, bottom = map(sum, zip(*parts, strict=True))
        return top if part.is_Mul else bottom + max(x - y for x, y in parts), bottom

    return of(fraction)


def stages(equations: Sequence[sp.Expr], sample: Sample) -> list[Stage] | None:
    """How to solve the polynomials, one linear system after another; None if no way was found.

    An equation that has a name to itself waits until the end. The others are solved together.
    """
    slopes = {each: _slopes(each, sample) for each in equations}
    left, last = list(slopes), list[Stage]()
    for _ in equations:
        pairs = ((each, x) for each in left for x in slopes[each])
        own = (Stage([f], [x]) for f, x in pairs if sum(x in symbols_in(y) for y in left) == 1)
        if stage := next(own, None):
            left.remove(stage.equations[0])
            last.insert(0, stage)
    if not left:
        return last
    names, random = [x for x in sample if any(x in slopes[each] for each in left)], Random(0)
    for _ in range(ORDERS_TRIED):
        columns = {x: [slopes[each].get(x, sp.S.Zero) for each in left] for x in reversed(names)}
        if len(unknowns := _independent(left, columns)) == len(left):
            return [Stage(left, unknowns), *last]
        random.shuffle(names)
    return None


def solution(order: Iterable[Stage], drawn: Sample) -> Sample | None:
    """The drawn numbers, with those of the unknowns replaced; None where a system is singular."""
    point = dict(drawn)
    for equations, unknowns in order:
        known = {x: value for x, value in point.items() if x not in unknowns}
        matrix, right = sp.linear_eq_to_matrix([x.xreplace(known) for x in equations], unknowns)
        reduced, pivots = DomainMatrix.from_Matrix(matrix.row_join(right)).to_field().rref()
        if pivots != tuple(range(len(unknowns))):
            return None
        point |= zip(unknowns, reduced.to_Matrix()[:, -1], strict=True)
    return point


def _slopes(equation: sp.Expr, sample: Sample) -> Sample:
    """Evaluate its derivatives at the sample, by the names for which it can be solved there."""
    found = {}
    for x in (x for x in sample if equation.has(x) and degrees(equation, [x])[0] == 1):
        slope = derivative(equation, x)
        value = value_of(slope, sample)
        if value.is_finite and abs(value) > NOISE * _size(slope, sample):
            found[x] = value
    return found


def _size(polynomial: sp.Expr, sample: Sample) -> sp.Expr:
    """Evaluate a polynomial with every term taken as positive, so that nothing cancels."""
    if not polynomial.args:
        return abs(sample.get(polynomial, polynomial))
    return polynomial.func(*(_size(each, sample) for each in polynomial.args))


def _independent(
    equations: list[sp.Expr], columns: dict[sp.Symbol, list[sp.Expr]]
) -> list[sp.Symbol]:
    """Choose by elimination each name that adds to the rank and keeps the equations linear."""
    chosen: dict[sp.Symbol, tuple[int, list[sp.Expr]]] = {}
    for x, column in columns.items():
        if any(degrees(each, [*chosen, x])[0] > 1 for each in equations if each.has(x)):
            continue
        for row, earlier in chosen.values():
            parts = [each * column[row] / earlier[row] for each in earlier]
            pairs = zip(column, parts, strict=True)
            column = [a - b if abs(a - b) > NOISE * abs(b) else sp.S.Zero for a, b in pairs]
        if any(column):
            chosen[x] = max(range(len(column)), key=lambda k: abs(column[k])), column
    return list(chosen)
