"""Where a formula is read: at or near the table, and at a general state or an equilibrium."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..algebra.evaluation import Array, array_function
from ..algebra.expressions import is_rational, size_of
from ..algebra.newton import newton
from ..equilibria.endemic_formulas import endemic_formulas
from ..errors import InputError, Undecided
from ..model import Model, jacobian, starred, time_symbol
from ..population.state_space import StateSpace, state_space
from ..tolerances import RESIDUAL
from .proof import is_proved_zero
from .samples import DIGITS, Sample, is_same, value_of

Substitution = Mapping[sp.Symbol, sp.Expr]

NUDGE = sp.Rational(1, 10**5)  # small enough to stay on the same branch, and to keep every sign
LARGEST_SOLVED = 150  # the size of equations beyond which a closed form is not worth the wait


@dataclass(frozen=True, eq=False)
class Place:
    """Where formulas are compared. The values of parameters in `guessed` are stand-ins."""

    model: Model
    fixed: Substitution = field(default_factory=dict)  # the claim's own values
    meanings: Substitution = field(default_factory=dict)  # of R0, and of a point's coordinates
    point: Mapping[sp.Symbol, float] | None = None  # an equilibrium known only in numbers
    guessed: frozenset[sp.Symbol] = frozenset()
    _samples: dict[object, Sample] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def given(self) -> dict[sp.Symbol, sp.Expr]:
        """What `read` puts in, besides the definitions and the claim's values."""
        stars = {starred(x): self.meanings.get(x, x) for x in self.model.states}
        return stars | dict(self.meanings)

    def read(self, formula: sp.Expr) -> sp.Expr:
        """The formula in the parameters that are free, and any compartments that are left."""
        return self.model.written_out(formula).xreplace(self.given).xreplace(self.fixed)

    def number(self, formula: sp.Expr) -> sp.Expr:
        """Evaluate a formula at the table's values."""
        self.require(formula)
        return value_of(self.read(formula), self.table)

    def floats(self, matrix: sp.Matrix, sample: Sample | None = None) -> NDArray[np.complex128]:
        """Evaluate a matrix in floats, by default at the table. What is undefined is NaN."""
        values = value_of(self.read(matrix), sample or self.table)
        found = np.array([complex(x) if x.is_finite else np.nan for x in values], dtype=complex)
        return np.where(np.abs(found) < 1e-50, 0, found).reshape(matrix.shape)

    def require(self, formula: sp.Expr) -> None:
        """Refuse to go on if the table does not give the formula a value."""
        if names := ", ".join(sorted(map(str, self._unknown(self.read(formula))))):
            raise InputError(f"this needs a value under 'parameters' for {names}")

    def knows(self, formula: sp.Expr) -> bool:
        """Whether the table gives the formula a value."""
        return not self._unknown(self.read(formula))

    @cached_property
    def table(self) -> Sample:
        return self._sample(self.model.values)

    @cached_property
    def perturbed(self) -> Sample:
        """The table with every free parameter moved a little, so that no coincidence is left."""
        return self.keeping({})

    def keeping(self, relations: Substitution) -> Sample:
        """As `perturbed`, but some parameters follow from the others."""
        key = frozenset(relations.items())
        if key not in self._samples:
            self._samples[key] = self._perturbed(relations)
        return self._samples[key]

    def _perturbed(self, relations: Substitution) -> Sample:
        values = {
            x: value if x in self.fixed else value - (value or -1) * _nudge(k)
            for k, (x, value) in enumerate(self.model.values.items(), 1)
        }
        return self._sample(values | {x: f.xreplace(values) for x, f in relations.items()})

    def proves(self, zero: sp.Expr, relations: Substitution, cases: Substitution) -> bool:
        """Whether an expression that has been read is zero, with these cases of max and min."""
        sample, zero = self.keeping(relations), zero.xreplace(cases)
        if self.point is None:
            return is_proved_zero(zero.xreplace(relations), sample)
        space = state_space(self.model)
        empty = {x: sp.S.Zero for x in self.point if sample[x] == 0}

        def put(formula: sp.Expr) -> sp.Expr:
            return formula.xreplace(self.fixed).xreplace(cases).xreplace(relations).xreplace(empty)

        rates = dict(zip(space.states, map(put, space.rhs), strict=True))
        equations = rates | {x: put(x - size) for x, size in space.implied.items()}
        return is_proved_zero(put(zero), sample, equations)

    @cached_property
    def closed_form(self) -> dict[sp.Symbol, sp.Expr]:
        """The coordinates of `point` in symbols; empty if none were found."""
        rhs = self.model.rhs
        is_hopeful = self.point and size_of(rhs) <= LARGEST_SOLVED and is_rational(rhs)
        for state in endemic_formulas(self.model, self.fixed) if is_hopeful else ():
            sizes = {x: state[x] for x in self.model.states if x in state}
            if all(is_same(value_of(f, self.table), self.table[x]) for x, f in sizes.items()):
                return sizes
        return {}

    def _unknown(self, formula: sp.Expr) -> set[sp.Symbol]:
        used = formula.free_symbols
        if self.point and not used.isdisjoint(self.point):
            used = used | self.model.rhs.free_symbols
        return used & self.guessed

    def _sample(self, values: Substitution) -> Sample:
        free = (*self.model.states, time_symbol(self.model))
        general = {x: sp.Rational(3, sp.prime(k + 20)) for k, x in enumerate(free)}
        sample = {x: sp.N(each, DIGITS) for x, each in (general | dict(values)).items()}
        return (
            sample | _refined(state_space(self.model), self.point, sample) if self.point else sample
        )


@cache
def _nudge(k: int) -> sp.Float:
    """No sum of multiples of them is zero."""
    return sp.N(NUDGE / sp.sqrt(sp.prime(k)), DIGITS)


def settled(space: StateSpace, start: Mapping[sp.Symbol, float], values: Sample) -> dict[Any, Any]:
    """The equilibrium near `start` at other values of the parameters, by Newton's method."""
    names = tuple(space.model.parameters)
    both = _rates_and_slopes(space.rhs, space.states, names)
    p = [float(values.get(name, 0)) for name in names]

    def linearised(x: Array) -> tuple[Array, Array]:
        found = both([*x, *p])
        return found[:, 0], found[:, 1:]

    def tolerance(x: Array) -> Array:
        return RESIDUAL * (np.abs(x) + RESIDUAL * np.abs(x).max())

    root = _root(linearised, [start[x] for x in space.states], tolerance, "could not be followed")
    state = dict(zip(space.states, map(sp.Float, root), strict=True))
    return state | {y: f.xreplace(values | state) for y, f in space.implied.items()}


def _refined(space: StateSpace, start: Mapping[sp.Symbol, float], values: Sample) -> Sample:
    """Each step, with the slopes in floats and the rates in full, gains a dozen digits."""
    names, near = tuple(space.model.parameters), settled(space, start, values)
    at = [*(near[x] for x in space.states), *(values[name] for name in names)]
    slopes = _rates_and_slopes(space.rhs, space.states, names)(at)[:, 1:]
    sizes = [sp.Float(near[x], DIGITS) for x in space.states]
    noise = max(map(abs, sizes)) / 10 ** (DIGITS - 10)

    def linearised(x: Array) -> tuple[Array, Array]:
        rates = value_of(space.rhs, values | dict(zip(space.states, x, strict=True)))
        return np.array(rates, dtype=float).ravel(), slopes

    failure = "is degenerate, so formulas for it could not be tested"
    root = _root(linearised, sizes, lambda _: float(noise), failure)
    state = dict(zip(space.states, root, strict=True))
    state |= {x: value_of(f, values | state) for x, f in space.implied.items()}
    return {x: size if abs(size) > noise else sp.S.Zero for x, size in state.items()}


def _root(
    linearised: Callable[[Array], tuple[Array, Array]],
    start: list[float],
    tolerance: Callable[[Array], Array | float],
    failure: str,
) -> Array:
    try:
        if found := newton(linearised, np.array(start), tolerance):
            return found[0]
    except np.linalg.LinAlgError:
        failure = "is degenerate, and could not be followed"
    raise Undecided(f"the endemic point {failure}")


@lru_cache(maxsize=16)
def _rates_and_slopes(rhs: Any, states: tuple[sp.Symbol, ...], names: tuple[sp.Symbol, ...]) -> Any:
    return array_function(rhs.row_join(jacobian(rhs, states)), [*states, *names])
