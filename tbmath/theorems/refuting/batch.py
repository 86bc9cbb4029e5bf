"""A setting in floats, evaluated for many trials at once: each trial is a column."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, fields, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike, NDArray

from ...algebra.evaluation import array_function
from ...algebra.expressions import Symbols, terms
from ...algebra.signs import terms_by_sign
from ...model import R0, time_symbol
from ...notation import as_decimal
from ...population.totals import population_size
from ...tolerances import RESIDUAL, ROUNDING, TINY
from ..setting import Setting, span

Array = NDArray[Any]
Formula = Callable[["Trials"], Array]


@dataclass(frozen=True)
class Trials:
    """Many candidate counterexamples side by side, one in each column."""

    parameters: Array
    point: Array  # an equilibrium, with a row for each compartment
    offsets: Array  # the logarithm of a state's ratio to the point
    state: Array
    movable: Array  # which parameters may differ from the table's

    def __len__(self) -> int:
        return int(self.point.shape[1])

    def take(self, columns: ArrayLike) -> "Trials":
        return Trials(*(getattr(self, each.name)[:, columns] for each in fields(self)))

    def where(self, chosen: Array, others: "Trials") -> "Trials":
        pairs = ((getattr(self, x.name), getattr(others, x.name)) for x in fields(self))
        return Trials(*(np.where(chosen, own, other) for own, other in pairs))


@dataclass(frozen=True, eq=False)
class FloatSetting:
    """A setting compiled to NumPy functions of `Trials`."""

    setting: Setting

    def formula(self, expressions: Sequence[sp.Expr | int]) -> Formula:
        """A row for each expression in the parameters, starred point and state, at t = 0."""
        system, zero = self.setting.system, sp.Dummy()
        names = [*self.setting.free, *system.stars.values(), *system.states, zero]
        column = sp.Matrix(list(expressions) or [0])
        unknown = dict.fromkeys(column.free_symbols - set(names), sp.nan)
        column = column.xreplace(unknown | {time_symbol(self.setting.model): zero, sp.zoo: sp.nan})
        compiled = array_function(column, names)

        def at(trials: Trials) -> Array:
            rows = [trials.parameters, trials.point, trials.state, np.zeros((1, len(trials)))]
            return compiled(np.vstack(rows))[: len(expressions), 0]

        return at

    def sums(self, expressions: Sequence[sp.Expr]) -> Callable[[Trials], tuple[Array, Array]]:
        """The gains and the losses of each expression: the sums of its terms of either sign."""
        split = terms_by_sign if (self.ends[0] >= 0).all() and (self.table >= 0).all() else terms
        parts = [split(each) for each in expressions]
        owners = np.repeat(np.eye(len(parts)), [len(each) for each in parts], axis=1)
        evaluate = self.formula([term for each in parts for term in each])

        def at(trials: Trials) -> tuple[Array, Array]:
            values = evaluate(trials)
            return owners @ np.maximum(values, 0), owners @ np.maximum(-values, 0)

        return at

    @lru_cache(maxsize=16)  # noqa: B019
    def matrices(self, matrix: sp.ImmutableMatrix) -> Formula:
        """A stack of matrices, one for each trial."""
        evaluate = self.formula(list(matrix))
        return lambda trials: evaluate(trials).T.reshape(len(trials), *matrix.shape)

    def exact(self, trial: Trials) -> Setting:
        """The setting at one trial's parameters, as exact numbers."""
        table = self.setting.model.values
        pairs = zip(self.setting.free, trial.parameters[:, 0], strict=True)
        values = {x: table[x] if y == float(table[x]) else as_decimal(y) for x, y in pairs}
        return self.setting.put(values)

    @cached_property
    def table(self) -> Array:
        values = self.setting.model.values
        return np.array([float(values[x]) for x in self.setting.free]).reshape(-1, 1)

    @cached_property
    def cost_of_change(self) -> Array:
        """Weigh a change of each parameter. Transmission is cheapest, as papers vary it too."""
        system, free = self.setting.system, self.setting.free
        if system.F is None:
            return np.ones(len(free))
        others = sp.Tuple(system.V, *(system.rest or {}).values()).free_symbols
        return np.array([0.3 if system.F.has(x) and x not in others else 1 for x in free])

    @cached_property
    def ends(self) -> tuple[Array, Array]:
        setting = self.setting
        ends = np.array([span(setting.model, x) for x in setting.free], dtype=float).reshape(-1, 2)
        gaps = [*setting.limits, *(each.gap for each in setting.assumed)]
        for k, x in enumerate(setting.free):
            ends[k, 1] = min(ends[k, 1], 1 if 1 - x in gaps and self.table[k] <= 1 else np.inf)
        return ends[:, :1], ends[:, 1:]

    def moved(self, parameters: Array, steps: Array) -> Array:
        """Step each parameter on a scale of logarithms, or of odds if it has an upper end."""
        low, high = self.ends
        share = np.clip((parameters - low) / (high - low), 1e-12, 1 - 1e-4)
        odds = share / (1 - share) * np.exp(steps)
        capped = low + (high - low) * odds / (1 + odds)
        found = np.where(np.isfinite(high), capped, low + (parameters - low) * np.exp(steps))
        return np.where(steps == 0, parameters, found)

    @cached_property
    def rest(self) -> Formula:
        system = self.setting.system
        return self.formula([(system.rest or {}).get(x, 0) for x in system.states])

    def sizes(self, trials: Trials) -> Array:
        """For each compartment, a size that is usual for its population."""
        states, groups = self.setting.system.states, self.setting.system.groups
        together = [[any(x in g and y in g for g in groups) for x in states] for y in states]
        sizes = np.array(together, dtype=float) @ self.rest(trials)
        return np.where(sizes > 0, sizes, population_size(self.setting.model))

    def radius(self, trials: Trials) -> Array:
        """Compute the spectral radius of F V⁻¹; nan where V is no M-matrix or F is negative."""
        system = self.setting.system
        if system.F is None:
            return np.full(len(trials), np.nan)
        F, V = (self.matrices(each.as_immutable())(trials) for each in (system.F, system.V))
        noise = 10 * ROUNDING * np.abs(V).max(axis=(1, 2))
        is_valid = (_eigenvalues(V).real.min(axis=1) > noise) & (F >= 0).all(axis=(1, 2))
        V = np.where(is_valid[:, None, None], V, np.eye(V.shape[1]))
        rows = np.flatnonzero(F.any(axis=(0, 2)))  # the others only add eigenvalues of 0
        K = np.linalg.solve(V.transpose(0, 2, 1), F[:, rows].transpose(0, 2, 1))[:, rows]
        return np.where(is_valid, np.abs(_eigenvalues(K)).max(axis=1, initial=0), np.nan)

    @cached_property
    def _conditions(self) -> tuple[Formula, Callable[[Trials], tuple[Array, Array]]]:
        # R0 takes the place of the first compartment, on which no condition depends.
        setting = self.setting
        first = {R0: setting.system.states[0]}
        compared = [*setting.when, *(x for x in setting.assumed if x.is_strict)]
        sides = [x.xreplace(first) for each in compared for x in (each.small, each.large)]
        gaps = [*setting.limits, *(x.gap for x in setting.assumed if not x.is_strict)]
        return self.formula(sides), self.sums(gaps)

    def margin(self, trials: Trials) -> Array:
        """Score from -1 to 1 how well the limits and hypotheses are met; positive if all are."""
        if any(each.has(R0) for each in self.setting.when):
            radius = self.radius(trials) ** self.setting.power
            trials = replace(trials, state=np.broadcast_to(radius, trials.state.shape))
        sides, limits = self._conditions[0](trials), self._conditions[1](trials)
        hypotheses = relative(sides[1::2], sides[::2]).min(axis=0, initial=1)
        room = relative(*limits)
        return np.minimum(hypotheses, np.where(room >= 0, 1, room).min(axis=0, initial=1))

    def growth(self, trials: Trials) -> Array:
        """Score from -1 to 1 how unstable the equilibrium is; positive if it is."""
        values = _eigenvalues(self.matrices(self.setting.system.jacobian_at_point)(trials))
        sizes = np.abs(values)
        return (values.real / (sizes + RESIDUAL * sizes.max(axis=1, keepdims=True))).max(axis=1)

    def decay(self, trials: Trials) -> Array:
        return -self.growth(trials)

    @lru_cache(maxsize=8)  # noqa: B019
    def imbalance(self, absent: Symbols) -> Formula:
        """ln(gains/losses) at the point, which is nearly linear in the logarithms of everything."""
        sums = self.sums(self.setting.system.without(absent).point_equations)
        return lambda trials: np.log(np.divide(*sums(trials)))


@lru_cache(maxsize=8)
def in_floats(setting: Setting) -> FloatSetting:
    return FloatSetting(setting)


def relative(large: Array, small: Array) -> Array:
    return (large - small) / (np.abs(large) + np.abs(small) + TINY)


def _eigenvalues(matrices: Array) -> Array:
    is_finite = np.asarray(np.isfinite(matrices).all(axis=(1, 2)))
    found = np.linalg.eigvals(np.where(is_finite[:, None, None], matrices, 0))
    return np.where(is_finite[:, None], found, np.nan)
