"""The endemic equilibria in symbols: the one polynomial that they solve, and their closed forms.

Each step solves an equation that is linear in one unknown and substitutes it into the rest.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache

import sympy as sp
from sympy.polys.rings import PolyElement, PolyRing

from ..algebra.budget import within_budget
from ..algebra.expressions import Symbols, denominators, factor_in_pieces, is_defined, is_rational
from ..algebra.signs import coefficient_sign
from ..errors import NotApplicable, Undecided
from ..model import Model, Name
from ..population.flows import State
from ..population.state_space import StateSpace, state_space
from ..population.table_signs import is_negative
from ..reproduction.next_generation import NextGeneration, next_generation
from .faces import endemic_faces
from .points import equilibria

READABLE_TERMS = 500  # of a polynomial whose roots are wanted
FORMULA_STEPS = 3_000_000  # for all faces together
MOST_SYMBOLS = 16  # that SymPy's general solver is given


@dataclass(frozen=True, eq=False)
class Elimination:
    """Each endemic point is a root of `polynomial` in `variable`, which stands for `meaning`."""

    variable: sp.Symbol
    meaning: sp.Expr
    polynomial: sp.Poly
    steps: tuple[tuple[sp.Symbol, sp.Expr], ...]  # each unknown from those before it
    empty: Symbols = ()  # it is for the endemic points at which just these compartments are 0

    @property
    def state(self) -> dict[sp.Symbol, sp.Expr]:
        """Express each compartment in terms of the variable."""
        solved = {self.variable: self.variable}
        for unknown, value in self.steps:
            solved[unknown] = factor_in_pieces(value.xreplace(solved))
        return solved


def endemic_polynomial(model: Model, variable: Name | None = None) -> Elimination:
    """Reduce the equations of the endemic points to one polynomial, in symbols.

    Where endemic points can lie on a boundary, it is for those like the stable one.

    Parameters
    ----------
    model : Model
    variable : str or Symbol, optional
        The compartment or definition to keep. By default a convenient one is chosen.

    Returns
    -------
    Elimination
        It has the `polynomial`, its `variable`, and the `state` in terms of that.

    Examples
    --------
    >>> found = tb.endemic_polynomial(tb.load("treatment").model)
    >>> found.variable, found.polynomial.degree()
    (i, 1)
    """
    empty = main_face(model)
    if found := within_budget(lambda: eliminate(model, variable, {}, empty)):
        return found
    raise Undecided("the endemic equations do not reduce to one polynomial by substitution")


def endemic_formulas(model: Model, fixed: Mapping[sp.Symbol, sp.Rational]) -> list[State]:
    """Solve on every face with some values fixed. Points may be negative, and some missing."""
    return _on_all_faces(model, tuple(fixed.items()))


@lru_cache(maxsize=32)
def _on_all_faces(model: Model, fixed: tuple[tuple[sp.Symbol, sp.Rational], ...]) -> list[State]:
    found: list[State] = []

    def solve() -> None:
        # The emptiest faces are the quickest, and should not wait for the others.
        for empty in reversed(endemic_faces(model)):
            found[:0] = _on_face(model, dict(fixed), empty)

    within_budget(solve, FORMULA_STEPS)
    return found


def _on_face(model: Model, fixed: dict[sp.Symbol, sp.Rational], empty: Symbols) -> list[State]:
    with suppress(NotApplicable):
        if found := eliminate(model, None, fixed, empty, READABLE_TERMS):
            roots = sp.roots(found.polynomial, cubics=False, quartics=False)
            state = found.state if roots else {}
            return [{x: state[x].xreplace({found.variable: root}) for x in state} for root in roots]
    space = state_space(model)
    given, exhausted = _emptied(space, empty)
    equations = sp.Tuple(*space.rhs.xreplace(given), *exhausted)
    unknowns = [x for x in space.states if x not in empty]
    if len(equations.free_symbols) > MOST_SYMBOLS:
        return []
    try:
        points = sp.solve(list(equations.xreplace(fixed)), unknowns, dict=True, simplify=False)
    except NotImplementedError:
        return []
    states = (x | {y: f.xreplace(x) for y, f in given.items()} for x in points)
    endemic = (state for state in states if any(state.get(x) != 0 for x in model.infected))
    return [state for state in endemic if is_defined(sp.Tuple(*state.values()))]


def _emptied(space: StateSpace, empty: Symbols) -> tuple[State, list[sp.Expr]]:
    """Return the empty and the implied compartments, and what must vanish for one to be both."""
    zeros = dict.fromkeys(empty, sp.S.Zero)
    implied = {x: each.xreplace(zeros) for x, each in space.implied.items()}
    return implied | zeros, [implied[x] for x in empty if x in implied]


def main_face(model: Model) -> Symbols:
    """Return the compartments that are empty at the stable endemic point, or else the largest."""
    faces = endemic_faces(model)
    if len(faces) == 1 or not model.rhs.free_symbols <= {*model.states, *model.values}:
        return ()
    points = sorted(equilibria(model).endemic, key=lambda point: bool(point.stable))
    fitting = [face for face in faces if points and not any(points[-1][x] for x in face)]
    return fitting[-1] if fitting else ()


def eliminate(
    model: Model,
    variable: Name | None,
    values: Mapping[sp.Symbol, sp.Rational],
    empty: Symbols = (),
    most_terms: float = math.inf,
) -> Elimination | None:
    """Derive the polynomial of the points with just `empty` empty, at `values`; None on failure."""
    space, generation = state_space(model), next_generation(model, strict=False)
    values = {**values, **{x: model.values[x] for x in generation.exponents}}
    given, exhausted = _emptied(space, empty)
    for kept, meaning, rates in _attempts(space, variable, generation, empty):
        equations = [each.xreplace(values) for each in (*rates, *exhausted, kept - meaning)]
        unknowns = [x for x in space.states if x != kept and x not in empty]
        if is_rational(equations) and (found := _substitute(equations, unknowns, kept, most_terms)):
            polynomial, steps = found
            polynomial *= -1 if is_negative(polynomial.LC(), model) else 1
            others = [(x, each.xreplace(values)) for x, each in given.items()]
            return Elimination(kept, meaning, polynomial, (*steps, *others), empty)
    return None


def _attempts(
    space: StateSpace, variable: Name | None, generation: NextGeneration, empty: Symbols
) -> Iterator[tuple[sp.Symbol, sp.Expr, sp.Matrix]]:
    """Yield each variable worth keeping, with its meaning and the equations written in it."""
    model, zeros = space.model, dict.fromkeys(empty, sp.S.Zero)
    if variable is not None:
        kept = model.symbol(variable)
        others = {name: value for name, value in model.definitions.items() if name != kept}
        written = sp.Matrix([model.equations[state] for state in space.states])
        rates = replace(model, definitions=others).written_out(written)
        meaning = model.written_out(kept)
        yield kept, *(x.xreplace(space.implied).xreplace(zeros) for x in (meaning, rates))
        return
    sources = [x for k, x in enumerate(generation.infected) if any(generation.F[:, k])]
    most_infectious_first = [generation.transmitter, *sources[::-1], *generation.infected]
    infectious = next(x for x in most_infectious_first if x not in empty)
    rates, well = space.rhs.xreplace(zeros), [x for x in model.states if x not in model.infected]
    if totals := [each for each in denominators(rates, space.states) if each.has(*well)]:
        # In the share I/N, standard incidence is linear.
        taken = map(str, (*model.states, *model.parameters, *model.definitions))
        share = sp.Dummy("x") if "x" in taken else sp.Symbol("x")
        yield share, infectious / totals[0], rates.xreplace({1 / totals[0]: share / infectious})
    yield infectious, infectious, rates


def _substitute(
    equations: Sequence[sp.Expr], unknowns: Sequence[sp.Symbol], kept: sp.Symbol, most_terms: float
) -> tuple[sp.Poly, list[tuple[sp.Symbol, sp.Expr]]] | None:
    tops = [sp.numer(sp.together(each)) for each in equations if each != 0]
    bottoms = [sp.numer(sp.together(x)) for x in denominators(sp.Tuple(*equations), [kept])]
    ring = PolyRing(sorted(sp.Tuple(*equations, *unknowns, kept).free_symbols, key=str), sp.QQ)
    system, left, pivots = ([ring(x) for x in each] for each in (tops, unknowns, bottoms))
    steps = []
    while left:
        system = [_divided_out(each, pivots) for each in system if each]
        linear = [(each, x) for each in system for x in left if each.degree(x) == 1]
        if not linear:
            return None
        chosen, x = min(linear, key=lambda pair: _cost(pair[0], pair[1], left))
        if any(len(each) * len(chosen) ** each.degree(x) > 20 * most_terms for each in system):
            return None  # the substitution alone would take too long
        slope, rest = chosen.coeff_wrt(x, 1), chosen.coeff_wrt(x, 0)
        steps.append((x.as_expr(), -rest.as_expr() / slope.as_expr()))
        pivots += [ring(each) for each, _ in sp.factor_list(slope.as_expr())[1]]
        # The pseudo-remainder is the numerator after x = -rest/slope is put in.
        system = [each.prem(chosen, x) for each in system if each is not chosen]
        left.remove(x)
        if any(len(each) > most_terms for each in system):
            return None
    system = [_divided_out(each, pivots) for each in system if each]
    if len(system) != 1:
        return None
    polynomial = sp.Poly(system[0].as_expr(), kept)
    return (polynomial, steps[::-1]) if polynomial.degree() > 0 else None


def _cost(equation: PolyElement, x: PolyElement, left: list[PolyElement]) -> tuple[int, ...]:
    """Prefer to divide by what cannot vanish, then by what holds no other unknown."""
    slope = equation.coeff_wrt(x, 1)
    may_vanish = coefficient_sign(slope) is None
    present = [y for y in left if equation.degree(y) > 0]
    return may_vanish, any(slope.degree(y) > 0 for y in left), len(present), len(equation)


def _divided_out(equation: PolyElement, pivots: list[PolyElement]) -> PolyElement:
    """Divide out what is not zero at an endemic point: single symbols and earlier divisors."""
    ring = equation.ring
    common = tuple(map(min, zip(*equation.monoms(), strict=True)))
    equation = equation.quo_term((common, ring.domain.one))
    for pivot in pivots:
        while not (division := equation.div(pivot))[1]:
            equation = division[0]
    return equation
