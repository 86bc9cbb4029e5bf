"""The direction of the bifurcation at R0 = 1, from the coefficients

    a = Σ v_k w_i w_j ∂²f_k/∂x_i∂x_j,    b = Σ v_k w_i ∂²f_k/∂x_i∂p,

where w and v are the right and left null vectors of the Jacobian. It is backward if a > 0.
C. Castillo-Chavez and B. Song, Mathematical Biosciences and Engineering 1 (2004), 361-404.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.evaluation import precise
from ..algebra.expressions import factor_in_pieces, is_defined
from ..errors import NotApplicable, Undecided
from ..model import Model, Name, derivative, jacobian
from ..population.state_space import disease_free, state_space
from ..reproduction.next_generation import next_generation
from ..reproduction.threshold import threshold
from ..subexpressions import substituted
from ..tolerances import CANCELLATION, RESIDUAL

REPEATED_ZERO = (
    "at the threshold zero is a repeated eigenvalue, as in a population without births, "
    "so the centre-manifold test does not apply"
)


@dataclass(frozen=True, eq=False)
class CentreManifold:
    """Null vectors with v·w = 1, and a and b. `curvature` is each equation's Σ w_i w_j ∂²f_k."""

    w: sp.Matrix
    v: sp.Matrix
    curvature: sp.Matrix
    a: sp.Expr
    b: sp.Expr


@dataclass(frozen=True, eq=False, repr=False)
class Bifurcation:
    """The coefficients at the threshold, with w = 1 in the compartment `unit`."""

    model: Model
    parameter: sp.Symbol
    threshold: float
    unit: sp.Symbol
    a: float
    b: float
    direction: str  # "forward", "backward", or "undecided" where a = 0

    @cached_property
    def symbolic(self) -> CentreManifold:
        """The coefficients in symbols, where the parameter stands for its threshold value."""

        def simplify(entry: sp.Expr) -> sp.Expr:
            return factor_in_pieces(sp.cancel(entry))

        powers = {x: self.model.values[x] for x in next_generation(self.model).exponents}
        found = within_budget(
            lambda: _coefficients(self.model, self.parameter, self.unit, powers, simplify)
        )
        if found is None:
            raise Undecided("the coefficients a and b are too long to derive in symbols")
        return found


def bifurcation(model: Model, parameter: Name) -> Bifurcation:
    """Decide whether the bifurcation at R0 = 1 is forward or backward, by the centre manifold.

    Parameters
    ----------
    model : Model
    parameter : str or Symbol
        The one that carries R0 through 1.

    Returns
    -------
    Bifurcation
        It has the `direction`, the `threshold`, and Castillo-Chavez and Song's `a` and `b`.

    Examples
    --------
    >>> tb.bifurcation(tb.load("treatment").model, "alpha").direction
    'forward'
    """
    disease_free(model)
    try:
        crossing = threshold(model, parameter)
    except NotApplicable as reason:  # with other values of the rest, there may be one
        raise Undecided(str(reason)) from None
    critical = model.with_values({crossing.parameter: crossing.crossings[0]})
    if any(x.xreplace(critical.values).is_negative for x in state_space(model).rest.values()):
        raise Undecided(f"there is no bifurcation to describe: {crossing.remark()[:-1]}")
    unit = _critical_transmitter(critical)
    held = {name: value for name, value in model.values.items() if name != crossing.parameter}
    found = _coefficients(
        critical, crossing.parameter, unit, held, lambda entry: precise(critical.evaluate(entry))
    )
    size = sum(abs(x * y) for x, y in zip(found.v, found.curvature, strict=True))
    flat = abs(found.a) <= (1e-30 if crossing.exact else RESIDUAL) * size
    direction = "undecided" if flat else "backward" if found.a > 0 else "forward"
    return Bifurcation(
        model, crossing.parameter, crossing.value, unit, float(found.a), float(found.b), direction
    )


def _critical_transmitter(model: Model) -> sp.Symbol:
    """Choose an infectious compartment of the strain that is at its threshold."""
    generation = next_generation(model)
    growth = np.array(model.evaluate(generation.F - generation.V), dtype=float)
    left, _, right = np.linalg.svd(growth)
    weights = dict(zip(generation.infected, np.abs(left[:, -1] * right[-1]), strict=True))
    if weights[generation.transmitter] > CANCELLATION * max(weights.values()):
        return generation.transmitter
    return max(weights, key=weights.__getitem__)


def _coefficients(
    model: Model,
    parameter: sp.Symbol,
    unit: sp.Symbol,
    held: Mapping[sp.Symbol, sp.Expr],
    simplify: Callable[[sp.Expr], sp.Expr],
) -> CentreManifold:
    """Derive a and b with the `held` values put in, applying `simplify` to each entry."""
    space = state_space(model)
    rest = {x: size.xreplace(held) for x, size in disease_free(model).items()}
    at_rest = substituted(substituted(space.jacobian, held), rest)
    J = at_rest.applyfunc(simplify)
    k = space.states.index(unit)
    w, v = (_null_vector(matrix, k).applyfunc(simplify) for matrix in (J, J.T))
    if (overlap := simplify(v.dot(w))) == 0:
        raise Undecided(REPEATED_ZERO)
    v = v / overlap

    s = sp.Dummy()  # the distance from the disease-free point along w
    line = {x: rest[x] + s * each for x, each in zip(space.states, w, strict=True)}
    along = substituted(space.rhs, {**held, **line})
    second = substituted(jacobian(jacobian(along, (s,)), (s,)), {s: sp.S.Zero})
    if not is_defined(second) or second.has(sp.DiracDelta):
        raise Undecided("the equations have no second derivative at the disease-free point")
    curvature = second.applyfunc(simplify)
    # Differentiating after the substitution lets the disease-free point move with the parameter.
    drift = (at_rest.applyfunc(lambda entry: derivative(entry, parameter)) * w).applyfunc(simplify)
    return CentreManifold(w, v, curvature, v.dot(curvature), v.dot(drift))


def _null_vector(matrix: sp.Matrix, k: int) -> sp.Matrix:
    """Return the null vector whose entry k is 1."""
    others = [j for j in range(matrix.rows) if j != k]
    solved, pivots = matrix.extract(others, [*others, k]).to_DM(field=True).rref(method="GJ")
    if pivots != tuple(range(len(others))):
        raise Undecided(REPEATED_ZERO)
    return (-solved[:, -1:]).to_Matrix().row_insert(k, sp.Matrix([1]))
