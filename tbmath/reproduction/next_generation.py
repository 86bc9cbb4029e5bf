"""R0 = ρ(F V⁻¹), the spectral radius of the next-generation matrix.

P. van den Driessche and J. Watmough, Mathematical Biosciences 180 (2002), 29-48.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

import numpy as np
import sympy as sp

from ..algebra.caching import derived_once
from ..algebra.evaluation import at_values
from ..algebra.expressions import (
    READABLE_SIZE,
    Symbols,
    collected,
    factor_in_pieces,
    is_defined,
    size_of,
)
from ..algebra.graphs import reachable
from ..errors import NotApplicable, Undecided
from ..model import Model, Name, find, jacobian
from ..population.contacts import by_compartment, contacts
from ..population.flows import Pairs, State
from ..population.rest import imported
from ..population.state_space import disease_free, state_space
from ..subexpressions import distinct_parts, substituted
from ..tolerances import ROUNDING
from .radius import cycles, largest, radius_formula


@dataclass(frozen=True, eq=False, repr=False)
class Strain:
    """A cycle of infection that needs no other. F and V are over the compartments of `cycle`."""

    cycle: Symbols
    compartments: Symbols  # the cycle, and those that it leads on to
    F: sp.ImmutableMatrix
    V: sp.ImmutableMatrix
    model: Model

    @cached_property
    def value(self) -> float:
        """Its reproduction number at the model's values."""
        return _spectral_radius(self.F, self.V, self.model)

    @property
    def formula(self) -> sp.Expr | None:
        """Its reproduction number in symbols; None if no closed form was found."""
        return radius_formula(self.F, self.V)


@dataclass(frozen=True, eq=False, repr=False)
class NextGeneration:
    """F and V at the disease-free point, over the `infected` compartments."""

    model: Model
    infected: Symbols
    new_infections: dict[sp.Symbol, sp.Expr]
    F: sp.ImmutableMatrix
    V: sp.ImmutableMatrix
    imported: sp.Expr  # R0 applies only where this is zero
    exponents: Symbols = ()  # parameters whose values were put in, as R0 jumps when they move

    @cached_property
    def value(self) -> float:
        """R0 at the model's values."""
        return _spectral_radius(self.F, self.V, self.model)

    def at(self, values: Mapping[Name, float | sp.Expr]) -> float:
        """Compute R0 with some values changed."""
        model = self.model.with_values(values)
        if set(map(str, values)) & set(map(str, (*model.states, *self.exponents))):
            return _next_generation(model).value
        return replace(self, model=model).value

    @cached_property
    def strains(self) -> tuple[Strain, ...]:
        """The independent cycles of infection. R0 is the largest of their numbers."""
        return tuple(strain(self.model) for strain in _strains(self.infected, self.F, self.V))

    def strain(self, compartment: Name | Strain) -> Strain:
        """Return the strain that a compartment carries."""
        name = compartment.cycle[0] if isinstance(compartment, Strain) else compartment
        x = find(name, self.model.states, "compartment")
        carried = [each for each in self.strains if x in each.compartments]
        if len(carried) != 1:
            raise Undecided(f"{x} carries {'more than one' if carried else 'no'} strain")
        return carried[0]

    @property
    def formula(self) -> sp.Expr | None:
        """R0 in symbols; None if no closed form was found."""
        return largest([each.formula for each in self.strains])

    @property
    def dominant(self) -> sp.Expr | None:
        """The formula; with several strains, that of the strongest at the model's values."""
        if len(self.strains) > 1:
            return max(self.strains, key=lambda each: each.value).formula
        return self.formula

    @property
    def transmitter(self) -> sp.Symbol:
        """The most infectious compartment, or the last of several that are equally so."""
        F = substituted(self.F, self.model.values)
        strength = [0 if each.free_symbols else each for each in sp.ones(1, F.rows) * F]
        used = [k for k in range(F.cols) if any(self.F[:, k])]
        named = [k for k in used if str(self.infected[k]) in ("I", "i")]
        return self.infected[max(reversed(named or used), key=strength.__getitem__)]


def next_generation(model: Model, *, strict: bool = True) -> NextGeneration:
    """Split the linearised infected equations into new infections F and transitions V.

    Parameters
    ----------
    model : Model
    strict : bool
        If false, go on even where infection enters from outside, so that R0 is no threshold.

    Returns
    -------
    NextGeneration
        It has `F` and `V`, and R0 = ρ(F V⁻¹) as a `formula` and as a `value`.

    Examples
    --------
    >>> R0 = tb.next_generation(tb.load("treatment").model)
    >>> R0.formula, round(R0.value, 4)
    (alpha*epsilon*lambda/(mu*(epsilon + mu)*(beta*w + mu)), 1.4184)
    """
    if strict:
        disease_free(model)
    return _next_generation(model)


def _spectral_radius(gains: sp.Matrix, transitions: sp.Matrix, model: Model) -> float:
    """Compute ρ(F V⁻¹) at the model's values, after checking the method's hypotheses."""
    F, V = at_values(gains, model), at_values(transitions, model)
    if not (np.isfinite(F).all() and np.isfinite(V).all()):
        raise NotApplicable("at these values the disease-free point is not finite")
    noise = ROUNDING * np.abs(V).max()  # of entries that cancel to zero
    if np.linalg.eigvals(V).real.min() <= noise:
        raise Undecided(
            "R0 is not defined: even without new infections the infected would not dwindle"
        )
    if F.min() < -ROUNDING * F.max() or (V - np.diag(V.diagonal())).max() > noise:
        raise Undecided(
            "R0 is not defined: a new infection or a transfer has a negative rate at these values"
        )
    return float(np.abs(np.linalg.eigvals(np.linalg.solve(V, F))).max())


@lru_cache(maxsize=256)
def _next_generation(model: Model) -> NextGeneration:
    space = state_space(model)
    model.require_values(exponents := _exponents(space.model))
    powers = tuple((name, model.values[name]) for name in exponents)
    parts = _split(space.model, tuple(space.rest.items()), powers)
    return NextGeneration(model, *parts, imported(space.model, space.rest), exponents)


@derived_once
def _exponents(model: Model) -> Symbols:
    """Find parameters such as the p of I^p, whose values decide if there is a slope at I = 0."""
    empty = dict.fromkeys(model.infected, sp.S.Zero)
    powers = [x for x in distinct_parts(model.rhs) if x.is_Pow and x.base.xreplace(empty) == 0]
    return tuple(name for name in model.parameters if any(x.exp.has(name) for x in powers))


@derived_once
def _split(model: Model, rest: Pairs, powers: Pairs) -> tuple[Symbols, State, sp.Matrix, sp.Matrix]:
    """Derive the infected compartments, their new infections, F and V."""
    state = dict(rest)

    def slopes(rates: list[sp.Expr], variables: Symbols) -> sp.Matrix:
        column = model.written_out(sp.ImmutableMatrix(rates)).xreplace(dict(powers))
        return substituted(jacobian(column, variables), state)

    whole = slopes(list(model.rhs), model.states)
    # An empty compartment that relapses into an infected one counts too, or R0 would be wrong.
    links = ((model.states[i], model.states[j]) for i, j in whole.todok())
    feeders = reachable([(x, y) for x, y in links if state[y] == 0], model.infected)
    infected = (*model.infected, *(x for x in model.states if x in feeders - {*model.infected}))
    new = dict(model.new_infections) or by_compartment(contacts(model, infected), infected)
    rows = list(map(model.states.index, infected))
    F, J = slopes([new.get(x, sp.S.Zero) for x in infected], infected), whole.extract(rows, rows)
    if not (is_defined(F) and is_defined(J)):
        raise Undecided(
            "the equations have no derivative at the disease-free point, so R0 is not defined"
        )
    if F.is_zero_matrix:
        raise Undecided(
            "no term infects anyone while cases are rare, so there is no R0; if that is not meant, "
            "check 'infected' and 'disease_free', or name the terms under 'new_infections'"
        )
    # Linearising what is left of each equation spares cancelling the long contact terms.
    rates = (model.rhs[k] - model.written_out(new.get(model.states[k], sp.S.Zero)) for k in rows)
    left = [collected(rate, model.states) for rate in rates]
    V = (-slopes(left, infected)).applyfunc(_factored)
    is_readable = size_of(F) <= 10 * READABLE_SIZE  # else factoring is slow, and helps nobody
    return infected, new, F.applyfunc(factor_in_pieces) if is_readable else F, V


@lru_cache(maxsize=1024)
def _factored(entry: sp.Expr) -> sp.Expr:
    return sp.factor(sp.expand(entry))


@lru_cache(maxsize=64)
def _strains(infected: Symbols, F: sp.Matrix, V: sp.Matrix) -> list[Callable[[Model], Strain]]:
    """Name the compartments of each cycle. It is a strain, once it is given a model."""
    found = sorted(cycles(F, V))
    onward = [(j, i) for i, j in {*F.todok(), *V.todok()} if not any(i in rows for rows in found)]

    def named(rows: Iterable[int]) -> Symbols:
        return tuple(infected[k] for k in sorted(rows))

    return [partial(Strain, named(x), named(reachable(onward, x)), F[x, x], V[x, x]) for x in found]
