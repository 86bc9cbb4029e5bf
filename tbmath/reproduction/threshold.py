"""The value of one parameter at which R0 = 1, the others being held."""

import math
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache

import numpy as np
import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.evaluation import precise
from ..algebra.expressions import READABLE_SIZE, abbreviated, factor_in_pieces, is_rational, size_of
from ..algebra.signs import sign
from ..errors import NotApplicable, Undecided
from ..model import Model, Name, find
from ..population.state_space import state_space
from ..subexpressions import substituted
from ..tolerances import CONVERGED, HALF_PRECISION, TINY
from .next_generation import NextGeneration, Strain, next_generation

STEPS = 4_000_000


@dataclass(frozen=True, eq=False, repr=False)
class Threshold:
    """Every non-negative value that gives R0 = 1: the admissible first, then the nearest."""

    model: Model
    parameter: sp.Symbol
    crossings: tuple[sp.Rational, ...]
    exact: bool
    strain: sp.Symbol | None = None  # a compartment of the strain, if it is one strain's number

    @property
    def value(self) -> float:
        """The nearest threshold."""
        return float(self.crossings[0])

    @cached_property
    def formula(self) -> sp.Expr | None:
        """That threshold in symbols; None if no closed form was found."""
        for strain in _strains(next_generation(self.model), self.strain):
            for each in threshold_formulas(self.model, self.parameter, strain):
                number = precise(self.model.evaluate(each))
                if number is not None and math.isclose(number, self.value, rel_tol=CONVERGED):
                    return each
        return None

    def remark(self, crossing: sp.Rational | None = None) -> str:
        """Say why a crossing, by default the first, cannot be reached; say nothing if it can."""
        value = self.crossings[0] if crossing is None else crossing
        if not (reasons := _objections(self.model, self.parameter, value)):
            return ""
        said = f"{self.parameter} = {float(value):.4g} {', and '.join(reasons)}."
        if not all(_objections(self.model, self.parameter, x) for x in self.crossings):
            return said
        bounds = self.model.parameters[self.parameter].range
        within = f" in [{bounds[0]:g}, {bounds[1]:g}]" if bounds else " that the model admits"
        return f"{said} No {self.parameter}{within} gives R0 = 1."


def threshold_formulas(
    model: Model, parameter: sp.Symbol, strain: Name | Strain | None = None
) -> list[sp.Expr]:
    """Solve R0 = 1 in symbols, for the strongest strain or the one named."""
    generation = next_generation(model)
    strains = _strains(generation, strain)
    R0 = strains[0].formula if strain else generation.dominant
    if R0 is None:
        return []
    if R0.is_Add and not is_rational([R0]):  # the root of a quadratic, which is slow to solve
        own = next(each for each in strains if each.formula == R0)
        if found := _singular_where(own.V - own.F, parameter):
            return [each for each in found if sign(each, strict=False) != -1]
    return list(_solved(R0, parameter))


@lru_cache(maxsize=64)
def _singular_where(matrix: sp.ImmutableMatrix, parameter: sp.Symbol) -> list[sp.Expr]:
    """Solve det = 0 for the parameter, if the determinant is linear in it."""
    short, meanings = abbreviated(matrix, lambda x: not (x.is_Atom or x.has(parameter)))
    determinant = short.det(method="laplace")
    if (slope := determinant.diff(parameter)) == 0 or slope.has(parameter):
        return []
    root = -determinant.xreplace({parameter: sp.S.Zero}) / slope
    return [factor_in_pieces(root.xreplace(meanings))]


@lru_cache(maxsize=64)
def _solved(R0: sp.Expr, parameter: sp.Symbol) -> list[sp.Expr]:
    def solve() -> list[sp.Expr]:
        factor, rest = R0.as_independent(parameter, as_Add=False)
        if rest == parameter:
            return [1 / factor]
        meanings: dict[sp.Dummy, sp.Expr] = {}
        is_long = size_of(R0) > READABLE_SIZE
        short = _shortened(R0, parameter, meanings) if is_long or not is_rational([R0]) else R0
        try:
            found = sp.solve(short - 1, parameter, simplify=False, check=False)
        except NotImplementedError:
            return []
        if is_long and len(found) == 1:  # nobody reads it, and factoring would take long
            return [found[0].xreplace(meanings)]
        roots = (factor_in_pieces(each.xreplace(meanings)) for each in found)
        return [root for root in roots if sign(root, strict=False) != -1]

    return within_budget(solve, STEPS) or []


def _shortened(
    formula: sp.Expr, parameter: sp.Symbol, meanings: dict[sp.Dummy, sp.Expr]
) -> sp.Expr:
    """Put a new symbol for each part without the parameter, and record it in `meanings`."""
    if formula.is_Atom:
        return formula
    if not formula.has(parameter):
        meanings[name := sp.Dummy()] = formula
        return name
    parts = formula.args
    if formula.is_Add or formula.is_Mul:
        free, rest = formula.as_independent(parameter, as_Add=formula.is_Add)
        parts = (free, *formula.func.make_args(rest))
    return formula.func(*(_shortened(each, parameter, meanings) for each in parts))


@lru_cache(maxsize=128)
def threshold(model: Model, parameter: Name, strain: Name | Strain | None = None) -> Threshold:
    """Find the values of one parameter at which R0 = 1, from the roots of det(V - F).

    Parameters
    ----------
    model : Model
    parameter : str or Symbol
    strain : str or Symbol, optional
        A compartment. The number of the strain that it carries then takes the place of R0.

    Returns
    -------
    Threshold
        It has the nearest `value`, its `formula`, and all `crossings`.

    Examples
    --------
    >>> tb.threshold(tb.load("treatment").model, "alpha").value
    0.6345
    """
    symbol, generation = find(parameter, model.parameters, "parameter"), next_generation(model)
    if symbol in generation.exponents:
        raise Undecided(f"R0 jumps when the exponent {symbol} moves, so it has no threshold there")
    strains = _strains(generation, strain)
    held = {name: value for name, value in model.values.items() if name != symbol}
    matrices = [(substituted(each.F, held), substituted(each.V, held)) for each in strains]
    model.require_values(sp.Tuple(*matrices).free_symbols - {symbol})
    current = float(model.values.get(symbol, 1))

    def excess(value: float) -> float:
        if generation.imported.xreplace({**held, symbol: sp.sympify(value)}).is_nonzero:
            return math.nan
        moved = model.with_values({symbol: value})
        try:
            return max((replace(each, model=moved).value for each in strains), default=0) - 1
        except NotApplicable:  # no disease-free point there
            return math.nan

    exact = is_rational(entry for pair in matrices for matrix in pair for entry in matrix)
    if exact:
        candidates = [root for F, V in matrices for root in _singular_at(V - F, symbol)]
    else:
        from scipy.optimize import brentq  # slow to import, and seldom needed

        grid = (abs(current) or 1) * np.logspace(-6, 6, 361)
        signs = np.array([excess(value) for value in grid])
        changes = np.flatnonzero(signs[:-1] * signs[1:] <= 0)
        candidates = [sp.Rational(brentq(excess, *grid[k : k + 2], xtol=TINY)) for k in changes]
    crossings = {x for x in candidates if x >= 0 and abs(excess(x)) < HALF_PRECISION}
    if not crossings:
        is_sure = exact or not sp.Tuple(*matrices).has(symbol)
        found = "" if is_sure else "that was tried "
        raise (NotApplicable if is_sure else Undecided)(
            f"no value of {symbol} {found}brings R0 to 1"
        )
    ordered = sorted(
        crossings, key=lambda x: (bool(_objections(model, symbol, x)), abs(x - current))
    )
    return Threshold(model, symbol, tuple(ordered), exact, strains[0].cycle[0] if strain else None)


def _strains(generation: NextGeneration, strain: Name | Strain | None) -> tuple[Strain, ...]:
    return (generation.strain(strain),) if strain else generation.strains


@lru_cache(maxsize=64)
def _singular_at(matrix: sp.ImmutableMatrix, symbol: sp.Symbol) -> list[sp.Rational]:
    """Find the real values of its one symbol at which a matrix is singular."""
    order = sorted(range(matrix.rows), key=lambda k: len(matrix[k, :].values()))  # sparse first
    parts = matrix[order, order].to_DM(field=True).clear_denoms_rowwise(convert=True)
    bottom, top = (sp.Poly(each.domain.to_sympy(each.det()), symbol) for each in parts)
    determinant = top.quo(top.gcd(bottom))
    return [] if determinant.is_ground else list(map(precise, determinant.real_roots()))


def _objections(model: Model, parameter: sp.Symbol, value: sp.Rational) -> list[str]:
    low, high = model.parameters[parameter].range or (0, math.inf)
    reasons = [] if low <= float(value) <= high else [f"lies outside its range [{low:g}, {high:g}]"]
    values = model.values | {parameter: value}
    rest = state_space(model).rest
    if negative := [str(x) for x, size in rest.items() if size.xreplace(values).is_negative]:
        reasons.append(f"makes {', '.join(negative)} negative at the disease-free point")
    return reasons
