"""Where a formula is read: at or near the table, and at a general state or an equilibrium."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property

import numpy as np
import sympy as sp
from numpy.typing import NDArray

from ..algebra.evaluation import Array, linearisation
from ..algebra.expressions import is_rational, size_of
from ..algebra.newton import newton
from ..equilibria.elimination import endemic_formulas
from ..errors import InputError, Undecided
from ..model import Model, starred, time_symbol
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
        if names := ", ".join(sorted(map(str, self._unknown(formula)))):
            raise InputError(f"this needs a value under 'parameters' for {names}")

    def knows(self, formula: sp.Expr) -> bool:
        """Whether the table gives the formula a value."""
        return not self._unknown(formula)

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
            values = {
                x: value if x in self.fixed else value - (value or -1) * _nudge(k)
                for k, (x, value) in enumerate(self.model.values.items(), 1)
            }
            following = {x: formula.xreplace(values) for x, formula in relations.items()}
            self._samples[key] = self._sample(values | following)
        return self._samples[key]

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
        used = self.read(formula).free_symbols
        if self.point and not used.isdisjoint(self.point):
            used = used | self.model.rhs.free_symbols
        return used & self.guessed

    def _sample(self, values: Substitution) -> Sample:
        free = (*self.model.states, time_symbol(self.model))
        general = {x: sp.Rational(3, sp.prime(k + 20)) for k, x in enumerate(free)}
        sample = {x: sp.N(each, DIGITS) for x, each in (general | dict(values)).items()}
        if self.point:
            sample |= settled(state_space(self.model), self.point, sample, precisely=True)
        return sample


@cache
def _nudge(k: int) -> sp.Float:
    """The share by which the kth parameter moves. No rational relation holds among these."""
    return sp.N(NUDGE / sp.sqrt(sp.prime(k)), DIGITS)


def settled(
    space: StateSpace, start: Mapping[sp.Symbol, float], values: Sample, *, precisely: bool = False
) -> Sample:
    """Find the equilibrium near `start` at other values of the parameters, by Newton's method.

    If `precisely`, the rates have many digits. With slopes in floats, each step gains a dozen.
    """
    names, sizes = tuple(space.model.parameters), [start[x] for x in space.states]
    both = linearisation(space.rhs, space.states, names)
    p = [float(values.get(name, 0)) for name in names]
    noise = max(map(abs, sizes)) / 10 ** (DIGITS - 10)

    def linearised(x: Array) -> tuple[Array, Array]:
        found, state = both([*x, *p]), dict(zip(space.states, x, strict=True))
        rates = value_of(space.rhs, values | state).flat() if precisely else found[:, -1]
        return np.array(rates, dtype=complex).real, found[:, :-1]  # if complex, the slopes are NaN

    def tolerance(x: Array) -> Array | float:
        return noise if precisely else RESIDUAL * (np.abs(x) + RESIDUAL * np.abs(x).max())

    first = np.array([sp.Float(size, DIGITS) if precisely else size for size in sizes])
    if not (root := newton(linearised, first, tolerance)):
        raise Undecided("the endemic point is degenerate, or could not be followed")
    state = dict(zip(space.states, map(sp.sympify, root[0]), strict=True))
    state |= {x: value_of(f, values | state) for x, f in space.implied.items()}
    return {x: size if abs(size) > noise else sp.S.Zero for x, size in state.items()}
