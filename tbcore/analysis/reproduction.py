"""R0 = ρ(F V⁻¹), the spectral radius of the next-generation matrix.

P. van den Driessche and J. Watmough, Mathematical Biosciences 180 (2002), 29-48.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp

from ..errors import NotApplicable, Undecided
from ..model import Model
from .algebra import is_defined, tidy
from .budget import within_budget
from .contacts import new_infections
from .disease_free import State, disease_free, disease_free_state, imported
from .stability import characteristic_polynomial


@dataclass(frozen=True, eq=False, repr=False)
class NextGeneration:
    """F and V at the disease-free point, over the `infected` compartments."""

    model: Model
    infected: tuple[sp.Symbol, ...]
    new_infections: dict[sp.Symbol, sp.Expr]
    F: sp.ImmutableMatrix
    V: sp.ImmutableMatrix
    imported: sp.Expr  # R0 applies only where this is zero

    @cached_property
    def value(self) -> float:
        """R0 at the model's values."""
        return self.at({})

    def at(self, values: Mapping[Any, Any]) -> float:
        """R0 with some values changed."""
        model = self.model.with_values(values)
        return _spectral_radius(model.evaluate(self.F), model.evaluate(self.V))

    @property
    def formula(self) -> sp.Expr | None:
        """R0 in symbols; None if no closed form was found."""
        radii = _radii(self.F, self.V)
        return sp.Max(*radii, evaluate=False) if len(radii) > 1 else next(iter(radii), None)

    @property
    def dominant(self) -> sp.Expr | None:
        """The formula; with several strains, that of the strongest at the model's values."""
        radii = _radii(self.F, self.V)
        if len(radii) > 1:
            return max(radii, key=lambda each: float(self.model.evaluate(each)))
        return self.formula

    @property
    def transmitter(self) -> sp.Symbol:
        """The compartment to watch: the most infectious one, and of equals the last."""
        F = self.F.xreplace(self.model.values)
        strength = [0 if each.free_symbols else each for each in sp.ones(1, F.rows) * F]
        used = [k for k in range(F.cols) if any(self.F[:, k])]
        named = [k for k in used if str(self.infected[k]) in ("I", "i")]
        return self.infected[max(reversed(named or used), key=strength.__getitem__)]


def next_generation(model: Model, *, strict: bool = True) -> NextGeneration:
    """Split the linearised infected equations into new infections F and transitions V."""
    if strict:
        disease_free(model)
    return _next_generation(model)


def _spectral_radius(F: Any, V: Any) -> float:
    """ρ(F V⁻¹) for matrices of numbers, after checking the method's hypotheses."""
    if not (is_defined(F) and is_defined(V)):
        raise NotApplicable("at these values the disease-free point is not finite")
    births, transitions = np.array(F, dtype=float), np.array(V, dtype=float)
    if np.linalg.eigvals(transitions).real.min() <= 0:
        raise Undecided(
            "R0 is not defined: even without new infections the infected would not dwindle"
        )
    if births.min() < 0 or (transitions - np.diag(transitions.diagonal())).max() > 0:
        raise Undecided(
            "R0 is not defined: a new infection or a transfer has a negative rate at these values"
        )
    return float(np.abs(np.linalg.eigvals(np.linalg.solve(transitions, births))).max())


@lru_cache(maxsize=32)
def _next_generation(model: Model) -> NextGeneration:
    state = disease_free_state(model)
    infected = _with_feeders(model, state)
    new = dict(model.new_infections) or new_infections(model, infected)
    rates = dict(zip(model.states, model.rhs, strict=True))
    appearing = model.written_out(sp.Matrix([new.get(each, 0) for each in infected]))
    total = sp.Matrix([rates[each] for each in infected])
    F, J = (column.jacobian(infected).xreplace(state) for column in (appearing, total))
    if not (is_defined(F) and is_defined(J)):
        raise Undecided(
            "the equations have no derivative at the disease-free point, so R0 is not defined; "
            "if an exponent is a parameter, write its value into the equation"
        )
    if F.is_zero_matrix:
        raise Undecided(
            "no term infects anyone while cases are rare, so there is no R0; if that is not meant, "
            "check 'infected' and 'disease_free', or name the terms under 'new_infections'"
        )
    V = (F - J).applyfunc(lambda entry: sp.factor(sp.expand(entry)))
    F = F.applyfunc(tidy)
    return NextGeneration(
        model, infected, new, F.as_immutable(), V.as_immutable(), imported(model, state)
    )


def _with_feeders(model: Model, state: State) -> tuple[sp.Symbol, ...]:
    """Add each empty compartment that relapses into an infected one: R0 would be wrong without."""
    infected = set(model.infected)
    slopes = model.jacobian.xreplace(state)
    numbered = list(enumerate(model.states))
    for _ in model.states:
        infected |= {
            source
            for j, source in numbered
            if state[source] == 0 and any(slopes[i, j] != 0 for i, x in numbered if x in infected)
        }
    return (*model.infected, *(x for x in model.states if x in infected - set(model.infected)))


@lru_cache(maxsize=32)
def _radii(F: sp.ImmutableMatrix, V: sp.ImmutableMatrix) -> list[sp.Expr]:
    """The spectral radius of each independent cycle of infection; none if one has no formula."""

    def derive() -> list[sp.Expr]:
        # F = C R has as few rows in R as there are ways to be infected; R V⁻¹ C has R0 as well.
        C, R = F.rank_decomposition(iszerofunc=lambda entry: sp.cancel(entry) == 0)
        short, names = _abbreviated(V)
        K = (R * short.LUsolve(C)).applyfunc(lambda entry: tidy(tidy(entry).xreplace(names)))
        radii = [_radius(K.extract(rows, rows)) for rows in K.strongly_connected_components()]
        return [] if None in radii else [each for each in dict.fromkeys(radii) if each != 0]

    try:
        return within_budget(derive) or []
    except sp.matrices.exceptions.NonInvertibleMatrixError:
        return []


def _radius(K: sp.Matrix) -> sp.Expr | None:
    short, names = _abbreviated(K)
    _, polynomial = characteristic_polynomial(short, sp.Dummy()).terms_gcd()
    *middle, last = [-each.xreplace(names) for each in polynomial.all_coeffs()][1:] or [sp.S.Zero]
    if not any(middle):
        return tidy(last) ** sp.Rational(1, len(middle) + 1)
    if len(middle) == 1:
        return (middle[0] + sp.sqrt(middle[0] ** 2 + 4 * last)) / 2
    return None


def _abbreviated(matrix: Any) -> tuple[sp.Matrix, dict[sp.Dummy, sp.Expr]]:
    """Give each long entry a one-letter name, which keeps the algebra quick and factored."""
    names = {entry: sp.Dummy() for entry in matrix if entry.has(sp.Add)}
    short = sp.Matrix(matrix).applyfunc(lambda entry: names.get(entry, entry))
    return short, {name: entry for entry, name in names.items()}
