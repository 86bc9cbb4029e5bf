"""A model's equations in the form that every solver is given."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
import sympy as sp

from ..algebra.evaluation import Array, array_function
from ..model import Model, jacobian, time_symbol
from ..subexpressions import distinct_parts, substituted
from .floats import Choose, guarded, is_root, with_choices
from .rules import FEWEST_BLIND_STEPS, FEWEST_STEPS, NOT_FINITE
from .stops import Schedule, schedule

Arguments = Sequence[float | Array]  # each a number, or an array with one for each point
# A function of the variables `y` and the constants `p` of a `NumericalModel`.
Function = Callable[[Arguments, Arguments], Array]


class Singularity(NamedTuple):
    """The equations have no value where `part` has this `sign`."""

    part: sp.Expr
    sign: int
    cause: str


@dataclass(frozen=True, eq=False)
class NumericalModel:
    """A model's equations, prepared for the solvers.

    Every symbol is renamed, so that no name from a user's file reaches generated code. `y` holds
    the compartments and then the time. `p` holds the `parameters` and then a time between the last
    stop and the next, from which the timed switches are read: so no step sees one flip.
    """

    parameters: tuple[sp.Symbol, ...]
    y: tuple[sp.Symbol, ...]
    p: tuple[sp.Symbol, ...]
    names: dict[sp.Symbol, sp.Symbol]
    plain: sp.ImmutableMatrix  # the rates, renamed but not yet guarded
    schedule: Schedule

    @cached_property
    def fewest_steps(self) -> int:
        """No step may be longer than the run divided by this."""
        *states, t = self.y
        rates = zip(states, self.plain, strict=True)
        # A compartment that only counts time hides its events from the schedule.
        clocks = [x for x, rate in rates if rate != 0 and not rate.has(*states)]
        if not self.schedule.complete or any(map(self.plain.has, clocks)):
            return FEWEST_BLIND_STEPS
        return FEWEST_STEPS if self.plain.has(t, Choose) else 1

    @cached_property
    def rates(self) -> list[sp.Expr]:
        """The rate of each of `y`."""
        return [*map(self._guarded, self._switched), sp.S.One]

    @cached_property
    def jacobian(self) -> sp.Matrix:
        """The derivatives of the rates by each of `y`."""
        slopes = jacobian(sp.ImmutableMatrix([*self._switched, 1]), tuple(self.y)).as_mutable()
        # x^p/x has no value at 0, where x^(p - 1) may have one.
        if any(map(is_root, (x for x in distinct_parts(slopes) if x.is_Pow))):
            slopes = slopes.applyfunc(lambda entry: sp.powsimp(entry, deep=True, combine="exp"))
        return slopes.applyfunc(self._guarded)

    def formula(self, expression: sp.Expr) -> sp.Expr:
        """Rename and guard another expression of the model, its definitions written out."""
        return self._guarded(with_choices(_renamed(expression, self.names)))

    def on_arrays(self, entries: Iterable[sp.Expr]) -> Function:
        """Compile a function that gives the entries in its last axis, NaN where undefined."""
        column = list(entries)
        compiled = array_function(sp.Matrix(len(column), 1, column), (*self.y, *self.p))
        return lambda y, p: np.moveaxis(compiled(np.broadcast_arrays(*y, *p))[:, 0], 0, -1)

    def rates_at(self, y: list[float], p: list[float]) -> list[float]:
        """Compute the rates at one point. Raise FloatingPointError if one is not finite."""
        try:
            rates = self._rates_on_floats(y, p)
            if math.isfinite(sum(rates)):
                return rates
        except (ArithmeticError, ValueError, TypeError):
            pass  # Python's floats give up at an infinity, though it may drop out
        if not np.isfinite(found := self.rates_on_arrays(y, p)).all():
            raise FloatingPointError
        return found.tolist()

    @cached_property
    def rates_on_arrays(self) -> Function:
        return self.on_arrays(self.rates[:-1])

    def slopes_at(self, y: Arguments, p: Arguments) -> Array:
        """Compute the compartments' Jacobian in the last two axes, with 0 where not finite."""
        flat, n = self._slopes(y, p), len(self.y) - 1
        return np.where(np.isfinite(flat), flat, 0.0).reshape(*flat.shape[:-1], n, n)

    def stops_at(self, p: Arguments) -> Array:
        """Compute the table of stops that `next_stop` reads, in the last two axes."""
        flat = self._stops([0.0] * len(self.y), p)
        return flat.reshape(*flat.shape[:-1], len(self.schedule.stops), 2)

    @cached_property
    def _switched(self) -> sp.ImmutableMatrix:
        held = {self.y[-1]: self.p[-1]}
        tests = {test: test.xreplace(held) for test in self.schedule.timed}

        def hold(node: Any) -> Any:
            if isinstance(node, Choose) and node.args[0] in tests:
                return Choose(tests[node.args[0]], *map(hold, node.args[1:]))
            return node.func(*map(hold, node.args)) if node.has(Choose) else node

        return self.plain.applyfunc(hold)

    def _guarded(self, expression: sp.Expr) -> sp.Expr:
        return guarded(expression, self.y[:-1])

    @cached_property
    def _rates_on_floats(self) -> Callable[[list[float], list[float]], list[float]]:
        return sp.lambdify([self.y, self.p], self.rates[:-1], "math", cse=True)

    @cached_property
    def _slopes(self) -> Function:
        return self.on_arrays(self.jacobian[:-1, :-1])

    @cached_property
    def _stops(self) -> Function:
        return self.on_arrays(entry for stop in self.schedule.stops for entry in stop)


def numerical_model(model: Model) -> NumericalModel:
    """Prepare a model for the solvers, once for each set of equations whatever the values."""
    return _numerical_model(model.rhs, (*model.states, time_symbol(model)), tuple(model.parameters))


@lru_cache(maxsize=64)
def _numerical_model(
    rhs: sp.ImmutableMatrix, variables: tuple[sp.Symbol, ...], parameters: tuple[sp.Symbol, ...]
) -> NumericalModel:
    y = sp.symbols(f"y:{len(variables)}", real=True)
    p = sp.symbols(f"p:{len(parameters) + 1}", real=True)
    names = dict(zip((*variables, *parameters), (*y, *p[:-1]), strict=True))
    plain = rhs.applyfunc(lambda rate: _renamed(with_choices(rate), names))
    return NumericalModel(parameters, y, p, names, plain, schedule(plain, y[-1], y[:-1]))


def _renamed(expression: sp.Expr, names: dict[sp.Symbol, sp.Symbol]) -> sp.Expr:
    """Rename the symbols, and turn long fractions into floats: NumPy's integers have 64 bits."""
    long = (x for x in distinct_parts(expression) if x.is_Rational and max(abs(x.p), x.q) > 2**53)
    return substituted(expression, {**names, **{x: sp.Float(x, 17) for x in long}})


def constants(model: Model) -> list[float]:
    """Return the values of `p` at the start. One that the equations do not use may be NaN."""
    model.require_values(model.rhs.free_symbols)
    known = model.values
    return [*(float(known.get(name, math.nan)) for name in model.parameters), 0.0]


def hazards(model: Model) -> list[Singularity]:
    """List the ways in which the equations can lose their value, worded in the file's names."""
    numerical = numerical_model(model)
    return [
        Singularity(numerical.formula(model.written_out(part)), sign, cause)
        for part, sign, cause in sorted(set(_hazards(model, model.equations.values())), key=str)
    ]


def _hazards(model: Model, formulas: Iterable[sp.Expr]) -> Iterator[tuple[sp.Expr, int, str]]:
    for formula in formulas:
        used = formula.free_symbols & model.definitions.keys()
        yield from _hazards(model, [model.definitions[name] for name in used])
        for node in formula.atoms(sp.Pow, sp.log):
            part = node.args[0]
            if not node.is_Pow:
                yield part, 0, f"the equations take the logarithm of zero, as {part} = 0"
                yield part, -1, f"the equations take the logarithm of {part}, which is negative"
            elif node.exp.could_extract_minus_sign():
                yield part, 0, f"the equations divide by zero, as {part} = 0"
            if is_root(node):
                yield part, -1, f"the equations take a root of {part}, which is negative"


def why_not_finite(model: Model, y: Arguments, p: Arguments) -> list[str]:
    """Name the cause of a failure at each of some points."""
    known = hazards(model)
    signs = np.sign(np.atleast_2d(numerical_model(model).on_arrays(x.part for x in known)(y, p)))
    return [
        next((x.cause for x, sign in zip(known, row, strict=True) if sign == x.sign), NOT_FINITE)
        for row in signs
    ]
