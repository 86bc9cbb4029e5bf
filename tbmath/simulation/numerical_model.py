"""A model's equations in the form that every solver is given."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
import sympy as sp
from sympy.printing.pycode import PythonCodePrinter

from ..algebra.evaluation import Array, array_function, list_function
from ..algebra.expressions import Symbols
from ..errors import InputError
from ..model import Model, jacobian, time_symbol
from ..subexpressions import distinct_parts, substituted
from .floats import Choose, guarded, is_root, with_choices
from .rules import FEWEST_BLIND_STEPS, FEWEST_STEPS, NOT_FINITE
from .stops import schedule

Arguments = Sequence[float | Array]  # each a number, or an array with one for each point
# A function of the variables `y` and the constants `p` of a `NumericalModel`.
Function = Callable[[Arguments, Arguments], Array]


class Hazard(NamedTuple):
    """The equations have no value where `part` has this `sign`."""

    part: sp.Expr
    sign: int
    cause: str


class NumericalModel:
    """A model's equations, prepared for the solvers.

    Every symbol is renamed, so that no name from a user's file reaches generated code. `y` holds
    the compartments and then the time. `p` holds the parameters and then a time between the last
    stop and the next, from which the timed switches are read: so no step sees one flip.
    """

    def __init__(self, rhs: sp.ImmutableMatrix, variables: Symbols, parameters: Symbols) -> None:
        self.y = sp.symbols(f"y:{len(variables)}", real=True)
        self.p = sp.symbols(f"p:{len(parameters) + 1}", real=True)
        self.names = dict(zip((*variables, *parameters), (*self.y, *self.p[:-1]), strict=True))
        self.plain = substituted(with_choices(rhs), self.names)  # the rates, not yet guarded
        self.schedule = schedule(self.plain, self.y[-1], self.y[:-1])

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
        return [guarded(rate, self.y[:-1]) for rate in self._switched]

    @cached_property
    def jacobian(self) -> sp.Matrix:
        """The derivatives of the rates by each of `y`."""
        slopes = jacobian(self._switched, self.y).as_mutable()
        # x^p/x has no value at 0, where x^(p - 1) may have one.
        if any(map(is_root, distinct_parts(slopes))):
            slopes = slopes.applyfunc(lambda entry: sp.powsimp(entry, deep=True, combine="exp"))
        return slopes.applyfunc(lambda entry: guarded(entry, self.y[:-1]))

    def formula(self, expression: sp.Expr) -> sp.Expr:
        """Rename and guard another expression of the model, its definitions written out."""
        return guarded(with_choices(substituted(expression, self.names)), self.y[:-1])

    def on_arrays(self, entries: Iterable[sp.Expr]) -> Function:
        """Compile a function that gives the entries in its last axis, NaN where undefined."""
        column = list(entries)
        compiled = array_function(sp.Matrix(len(column), 1, column), self.y + self.p)
        return lambda y, p: np.moveaxis(compiled(np.broadcast_arrays(*y, *p))[:, 0], 0, -1)

    def rates_at(self, y: list[float], p: list[float]) -> list[float]:
        """Compute the rates at one point. Raise FloatingPointError if one is not finite."""
        try:
            rates = self._rates_on_floats(y + p)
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
        """The rate of each of `y`, with the timed switches read from `p`."""
        tests = {test: test.xreplace({self.y[-1]: self.p[-1]}) for test in self.schedule.timed}

        def hold(node: sp.Expr) -> sp.Expr:
            if isinstance(node, Choose) and node.args[0] in tests:
                return Choose(tests[node.args[0]], *map(hold, node.args[1:]))
            return node.func(*map(hold, node.args)) if node.has(Choose) else node

        return sp.ImmutableMatrix([*map(hold, self.plain), 1])

    @cached_property
    def _rates_on_floats(self) -> Callable[[list[float]], list[float]]:
        return list_function(self.rates[:-1], self.y + self.p, PythonCodePrinter())

    @cached_property
    def _slopes(self) -> Function:
        return self.on_arrays(self.jacobian[:-1, :-1])

    @cached_property
    def _stops(self) -> Function:
        return self.on_arrays(entry for stop in self.schedule.stops for entry in stop)


_prepared = lru_cache(maxsize=64)(NumericalModel)


def numerical_model(model: Model) -> NumericalModel:
    """Prepare a model for the solvers, once for each set of equations whatever the values."""
    return _prepared(model.rhs, (*model.states, time_symbol(model)), tuple(model.parameters))


def initial_state(model: Model) -> list[float]:
    """Return the initial values, in the order of the equations."""
    if missing := [str(state) for state in model.states if state not in model.initial]:
        raise InputError(f"a simulation needs a value under 'initial' for {', '.join(missing)}")
    return [float(model.initial[state]) for state in model.states]


def constants(model: Model) -> list[float]:
    """Return the values of `p` at the start. One that the equations do not use may be NaN."""
    model.require_values(model.rhs.free_symbols)
    known = model.values
    return [*(float(known.get(name, math.nan)) for name in model.parameters), 0.0]


def hazards(model: Model) -> list[Hazard]:
    """List the ways in which the equations can lose their value, worded in the file's names."""
    numerical = numerical_model(model)
    return [
        Hazard(numerical.formula(model.written_out(part)), sign, cause)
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


def why_not_finite(model: Model, y: list[float], p: list[float]) -> str:
    """Name the cause of a failure at a point."""
    known = hazards(model)
    signs = np.sign(numerical_model(model).on_arrays(x.part for x in known)(y, p))
    causes = (x.cause for x, sign in zip(known, signs, strict=True) if sign == x.sign)
    return next(causes, NOT_FINITE)
