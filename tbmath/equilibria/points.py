"""Every equilibrium of a model at its parameter values, with its local stability."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..algebra.evaluation import precise
from ..algebra.real_roots import RationalPoint
from ..algebra.stability import spectrum
from ..errors import NotApplicable, Undecided
from ..model import Model, Name, find
from ..population.assumptions import stated
from ..population.state_space import StateSpace, disease_free, state_space
from ..subexpressions import substituted
from ..tolerances import CANCELLATION, CONVERGED
from .zeros import zeros

NUMERICAL = "The equilibria are numerical and may be incomplete: no exact method finished."
CONTINUUM = "The {} equilibria form a continuum, which is not listed."


@dataclass(frozen=True, eq=False)
class Equilibrium:
    """A state at rest. A `trivial` one is free of disease but is not the disease-free point."""

    kind: str  # "disease-free" or "endemic"
    state: dict[sp.Symbol, float]
    eigenvalues: NDArray[np.complex128]
    stable: bool | None  # None where linearisation cannot decide
    trivial: bool = False

    def __getitem__(self, name: Name) -> float:
        return self.state[find(name, self.state, "compartment")]


@dataclass(frozen=True, eq=False)
class Equilibria(Sequence[Equilibrium]):
    """The non-negative equilibria. Those with a negative entry are kept apart, in `negative`.

    If `exact`, it is proved that there is no other, but for a disease-free continuum in `notes`.
    """

    points: tuple[Equilibrium, ...]
    negative: tuple[Equilibrium, ...]
    exact: bool
    notes: tuple[str, ...]
    absence: NotApplicable | None = field(default=None, repr=False)  # of a disease-free point

    def __len__(self) -> int:
        return len(self.points)

    def __getitem__(self, index: Any) -> Any:
        return self.points[index]

    @property
    def endemic(self) -> list[Equilibrium]:
        """The endemic points, from the least infected to the most."""
        return [point for point in self if point.kind == "endemic"]

    @property
    def disease_free(self) -> Equilibrium:
        """The disease-free point."""
        for point in self:
            if point.kind == "disease-free" and not point.trivial:
                return point
        if isinstance(self.absence, Undecided):
            raise self.absence.with_traceback(None)
        raise NotApplicable("the model has no disease-free point")


@lru_cache(maxsize=64)
def equilibria(model: Model) -> Equilibria:
    """Find the equilibria at the model's values: exactly if possible, and else numerically.

    Parameters
    ----------
    model : Model

    Returns
    -------
    Equilibria
        A sequence of points, each with its `kind`, `state`, `eigenvalues` and `stable`.
        Its `exact` says whether it is proved that there is no other.

    Examples
    --------
    >>> [(point.kind, point.stable) for point in tb.equilibria(tb.load("treatment").model)]
    [('disease-free', False), ('endemic', True)]
    """
    space = state_space(model)
    rest, absence = None, None
    try:
        rest = _disease_free_point(model)
    except NotApplicable as reason:
        absence = reason
    found = zeros(space, float(sum(rest.values())) if rest else 0.0)
    jacobian = model.evaluate(space.jacobian)

    def classify(point: RationalPoint, *, main: bool = False) -> Equilibrium:
        eigenvalues, stable = spectrum(substituted(jacobian, point), precise=True)
        state = {x: float(point[x]) for x in model.states if x in point}
        if any(state[x] for x in model.infected):
            return Equilibrium("endemic", state, eigenvalues, stable)
        return Equilibrium("disease-free", state, eigenvalues, stable, trivial=not main)

    def infection(point: RationalPoint) -> tuple[sp.Rational, ...]:
        return sum(point[x] for x in model.infected), *point.values()

    others = sorted((x for x in found.points if not (rest and _coincide(x, rest))), key=infection)
    possible = [each for each in others if _is_population(space, each)]
    meant = [each for each in possible if not _is_assumed_away(model, each)]
    return Equilibria(
        points=(*([classify(rest, main=True)] if rest else []), *map(classify, meant)),
        negative=tuple(classify(x) for x in others if found.complete and x not in possible),
        exact=found.complete,
        notes=(*map(CONTINUUM.format, found.continua), *(() if found.complete else [NUMERICAL])),
        absence=absence,
    )


def _disease_free_point(model: Model) -> RationalPoint:
    state, counters = disease_free(model), state_space(model).counters
    return {x: precise(model.evaluate(size)) for x, size in state.items() if x not in counters}


def _is_population(space: StateSpace, point: RationalPoint) -> bool:
    hidden = [space.model.evaluate(each).xreplace(point) for each in space.remainders]
    return min(point.values()) >= 0 and all(
        x >= -CANCELLATION * sum(point.values()) for x in hidden
    )


def _is_assumed_away(model: Model, point: RationalPoint) -> bool:
    """Tell whether the point lies outside the region that the paper states."""
    for each in (stated(x, model) for x in model.assume if x.rel_op != "=="):
        gap = each.gap.xreplace(model.values)
        if gap.has(*point) and (room := gap.xreplace(point)).is_real:
            is_open = "=" not in each.relation.rel_op
            if room < -CANCELLATION * sum(point.values()) or (room == 0 and is_open):
                return True
    return False


def _coincide(point: RationalPoint, rest: RationalPoint) -> bool:
    return all(abs(value - rest[x]) <= CONVERGED * abs(rest[x]) for x, value in point.items())
