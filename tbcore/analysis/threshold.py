"""The value of one parameter at which R0 = 1, the others being held."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import sympy as sp

from ..errors import NotApplicable
from ..model import Model, Name, find
from .algebra import DIGITS, is_rational, precise, sign, tidy
from .budget import within_budget
from .reproduction import next_generation


@dataclass(frozen=True, eq=False, repr=False)
class Threshold:
    """Every non-negative value that gives R0 = 1, the nearest to the model's own first."""

    model: Model
    parameter: sp.Symbol
    crossings: tuple[sp.Rational, ...]
    exact: bool

    @property
    def value(self) -> float:
        """The nearest threshold."""
        return float(self.crossings[0])

    @cached_property
    def formula(self) -> sp.Expr | None:
        """That threshold in symbols; None if no closed form was found."""
        at_threshold = self.model.with_values({self.parameter: self.crossings[0]})
        for each in threshold_formulas(at_threshold, self.parameter):
            number = precise(self.model.evaluate(each))
            if number is not None and math.isclose(number, self.value, rel_tol=1e-8):
                return each
        return None


def threshold_formulas(model: Model, parameter: sp.Symbol) -> list[sp.Expr]:
    """The solutions of R0 = 1 in symbols."""
    R0 = next_generation(model).dominant
    if R0 is None:
        return []

    def solve() -> list[sp.Expr]:
        try:
            roots = map(tidy, sp.solve(R0 - 1, parameter, simplify=False, check=False))
            return [root for root in roots if sign(root) != -1]
        except NotImplementedError:
            return []

    return within_budget(solve) or []


@lru_cache(maxsize=32)
def threshold(model: Model, parameter: Name) -> Threshold:
    """Solve det(V - F) = 0 for the parameter, and keep the roots at which R0 is 1."""
    symbol = find(parameter, model.parameters, "parameter")
    generation = next_generation(model)
    held = {name: value for name, value in model.values.items() if name != symbol}
    F, V = generation.F.xreplace(held), generation.V.xreplace(held)
    model.require_values((F.free_symbols | V.free_symbols) - {symbol})
    current = float(model.values.get(symbol, 1))

    def excess(value: float) -> float:
        try:
            imports = generation.imported.xreplace({**held, symbol: sp.sympify(value)})
            return math.nan if imports.is_nonzero else generation.at({symbol: value}) - 1
        except (NotApplicable, TypeError):  # no disease-free point there, or a complex one
            return math.nan

    exact = is_rational([*F, *V])
    if exact:
        exactly = (V - F).to_DM(field=True)
        determinant = sp.Poly(sp.numer(exactly.domain.to_sympy(exactly.det())), symbol)
        roots = [] if determinant.is_ground else determinant.real_roots()
        candidates = [x if x.is_Rational else sp.Rational(x.evalf(DIGITS)) for x in roots]
    else:
        from scipy.optimize import brentq  # slow to import, and seldom needed

        grid = (abs(current) or 1) * np.logspace(-6, 6, 121)
        signs = np.array([excess(value) for value in grid])
        changes = np.flatnonzero(signs[:-1] * signs[1:] <= 0)
        candidates = [sp.Rational(brentq(excess, *grid[k : k + 2], xtol=1e-300)) for k in changes]
    crossings = {x for x in candidates if x >= 0 and abs(excess(x)) < 1e-7}
    if not crossings:
        raise NotApplicable(f"no value of {symbol} brings R0 to 1")
    return Threshold(model, symbol, tuple(sorted(crossings, key=lambda x: abs(x - current))), exact)
