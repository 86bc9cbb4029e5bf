"""A proof that an expression is zero, on the branch of some equations that passes a known point.

If p = 0 and its leading coefficient in x is not, then g = 0 wherever the pseudo-remainder of g by p
is. So the unknowns go one by one, as in Wu's method, and a root r goes by the resultant with
r^n - b. Of the factors that arise, the one that vanishes at the point is kept.
Wu Wen-tsün, Journal of Automated Reasoning 2 (1986), 221-252.
"""

import math
from collections.abc import Mapping
from typing import Any

import sympy as sp
from sympy.polys.rings import PolyElement, PolyRing

from ...analysis.algebra import is_rational
from ...analysis.budget import within_budget

Equations = Mapping[sp.Symbol, sp.Expr]  # each unknown with its own, which is to be zero
Sample = dict[Any, Any]  # a number of many digits for each symbol

DIGITS = 80
NOISE = 1e-40  # as a share of the terms that cancel
QUICK_TO_FACTOR, QUICK_TO_DIVIDE, MOST_BY_HAND = 24, 100, 300  # terms
STEPS = 6_000_000


def is_proved_zero(goal: sp.Expr, sample: Sample, equations: Equations | None = None) -> bool:
    """The sample is a general solution of the equations. False only says that none was found."""

    def prove() -> bool:
        parts = _without_roots(goal, sample)
        if all(each == 0 or _follows(each, equations or {}, dict(sample)) for each in parts):
            return True
        positive = goal.xreplace({x: sp.Dummy(positive=True) for x in goal.free_symbols})
        return not is_rational([goal]) and sp.simplify(positive) == 0

    return bool(within_budget(prove, STEPS))


def value_of(expression: Any, sample: Sample) -> Any:
    """An expression or matrix in numbers of many digits."""
    return expression.xreplace(sample).evalf(DIGITS)


def _is_root(part: sp.Expr) -> bool:
    return bool(part is sp.I or (part.is_Pow and part.exp.is_Rational and not part.exp.is_Integer))


def _without_roots(goal: sp.Expr, sample: Sample) -> list[sp.Expr]:
    """What must be zero if the goal is. The parts between the roots have short names meanwhile."""
    names: dict[sp.Expr, sp.Dummy] = {}
    roots: dict[sp.Dummy, sp.Expr] = {}

    def short(part: sp.Expr) -> sp.Expr:
        if _is_root(part):
            base, power = part.as_base_exp()
            root = names.setdefault(base ** sp.Rational(1, power.q), sp.Dummy())
            roots[root] = root**power.q - short(base)
            return root**power.p
        if not any(map(_is_root, sp.preorder_traversal(part))) or part.is_Function:
            return part if part.is_Rational else names.setdefault(part, sp.Dummy())
        return part.func(*map(short, part.args))

    goals = [short(goal)]
    values = {name: value_of(part, sample) for part, name in names.items()}
    meanings = {name: part for part, name in names.items()}
    for root, rule in reversed(roots.items()):
        goals = [x for each in goals for x in _without_root(each, root, rule, values)]
    return [each.xreplace(meanings) for each in goals]


def _without_root(goal: sp.Expr, root: sp.Dummy, rule: sp.Expr, sample: Sample) -> list[sp.Expr]:
    top, rule = (sp.Poly(each.as_numer_denom()[0], root) for each in (goal, rule))
    top = top.prem(rule)
    if top.degree() < 1 or all(_cancels(each, sample) for each in top.coeffs()):
        return list(top.coeffs())
    norm = top.resultant(rule).as_expr()
    factors = sp.factor_list(norm)[1] if len(norm.args) <= QUICK_TO_FACTOR else []
    return [next((each for each, _ in factors if _cancels(each, sample)), norm)]


def _cancels(polynomial: sp.Expr, sample: Sample) -> bool:
    terms = [value_of(term, sample) for term in sp.Add.make_args(polynomial)]
    return bool(abs(sp.N(sum(terms), DIGITS)) <= NOISE * sum(map(abs, terms)))


def _follows(goal: sp.Expr, equations: Equations, sample: Sample) -> bool:
    names: dict[sp.Expr, sp.Dummy] = {}
    sums: list[sp.Expr] = []
    variables = set(equations)

    def plain(part: sp.Expr, is_factor: bool = False) -> sp.Expr:
        """A function is one more symbol. So is a sum such as N, in which all is then linear."""
        held = [len(each.free_symbols & variables) for each in part.args]
        is_sum = is_factor and part.is_Add and sum(held) > 1 and max(held) == 1
        if part.is_Symbol or part.is_Rational:
            return part
        if part.is_Pow and part.exp.is_Integer:
            return plain(part.base, is_factor=True) ** part.exp
        if part.is_Mul or (part.is_Add and not is_sum):
            return part.func(*(plain(each, part.is_Mul) for each in part.args))
        if not part.is_Add and part.as_base_exp()[1].could_extract_minus_sign():
            return 1 / plain(1 / part)
        if part not in names:
            names[part] = sp.Dummy()
            sums.extend([names[part] - plain(part)] if is_sum else [])
        return names[part]

    sides = [plain(each) for each in (goal, *equations.values())]
    tops = [each.as_numer_denom()[0] for each in (*sides, *sums)]
    sample |= {name: value_of(part, sample) for part, name in names.items()}
    variables |= {name for part, name in names.items() if part.has(*equations)}
    ring = PolyRing([x for x in sample if any(top.has(x) for top in tops)], sp.QQ)
    target, *system = map(ring.from_expr, tops)
    elimination = _Elimination(ring, sample, variables)
    own, defining = system[: len(equations)], system[len(equations) :]
    solvable = [
        (rule, ring(x)) for x, rule in zip(equations, own, strict=True) if x in ring.symbols
    ]
    return elimination.by_hand(target, solvable) or elimination.ends_in_zero(target, own, defining)


class _Elimination:
    def __init__(self, ring: PolyRing, sample: Sample, unknowns: set[Any]) -> None:
        self.values = [sample[x] for x in ring.symbols]
        self.unknowns = [g for g, x in zip(ring.gens, ring.symbols, strict=True) if x in unknowns]
        self.pivots: list[PolyElement] = []

    def by_hand(self, goal: PolyElement, equations: list[tuple[Any, Any]]) -> bool:
        """As papers do it: each equation is solved for its own compartment, the shortest first."""
        done: list[tuple[Any, Any]] = []
        for rule, x in sorted(equations, key=lambda each: len(each[0])):
            for earlier in done:
                rule = rule.prem(*earlier)
            if not goal or max(len(goal), len(rule)) > MOST_BY_HAND:
                break
            rule = rule and self.essential(rule)
            if rule.degree(x) == 1 and not self.vanishes(rule.coeff_wrt(x, 1)):
                done.append((rule, x))
                goal = goal.prem(rule, x)
        return not goal

    def ends_in_zero(self, goal: PolyElement, first: list[Any], last: list[Any]) -> bool:
        """The `last` equations, which define the sums, are used when the others will not do."""
        system = [(each, False) for each in first] + [(each, True) for each in last]
        while goal:
            goal = self.essential(goal)
            system = [(self.essential(each), is_late) for each, is_late in system if each]
            if len(goal) < QUICK_TO_DIVIDE and any(not goal.rem(each) for each, _ in system):
                return True
            steps = [
                ((each.degree(x), is_late, *self.cost(each, x, goal)), each, x)
                for each, is_late in system
                for x in self.unknowns
                if each.degree(x) > 0 and not self.vanishes(each.coeff_wrt(x, each.degree(x)))
            ]
            if not steps:
                return False
            _, rule, x = min(steps, key=lambda step: step[0])
            system = [(each, is_late) for each, is_late in system if each is not rule]
            if rule.degree(x) > 1:
                rule = self.vanishing_factor(rule)
            if rule.degree(x) < 1:
                system.append((rule, False))
                continue
            self.pivots.append(self.essential(rule.coeff_wrt(x, rule.degree(x))))
            goal = goal.prem(rule, x)
            system = [(each.prem(rule, x), is_late) for each, is_late in system]
        return True

    def cost(self, rule: PolyElement, x: PolyElement, goal: PolyElement) -> tuple[Any, ...]:
        pivot = rule.coeff_wrt(x, rule.degree(x))
        held = sum(rule.degree(y) > 0 for y in self.unknowns)
        return any(pivot.degree(y) > 0 for y in self.unknowns), held, goal.degree(x) < 1, len(rule)

    def vanishes(self, polynomial: PolyElement) -> bool:
        terms = [
            sp.QQ.to_sympy(factor)
            * math.prod(x**k for x, k in zip(self.values, powers, strict=True) if k)
            for powers, factor in polynomial.items()
        ]
        return _cancels(sp.Add(*terms, evaluate=False), {})

    def essential(self, polynomial: PolyElement) -> PolyElement:
        """Without single symbols and earlier pivots as factors, since these are not zero."""
        common = tuple(map(min, zip(*polynomial.monoms(), strict=True)))
        common = tuple(k if x else 0 for k, x in zip(common, self.values, strict=True))
        polynomial = polynomial.quo_term((common, sp.QQ.one))
        for pivot in (each for each in self.pivots if not each.is_ground):
            while not (division := polynomial.div(pivot))[1]:
                polynomial = division[0]
        return polynomial

    def vanishing_factor(self, polynomial: PolyElement) -> PolyElement:
        factors = (polynomial.ring(each) for each, _ in sp.factor_list(polynomial.as_expr())[1])
        return next(filter(self.vanishes, factors), polynomial)
