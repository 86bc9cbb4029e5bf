"""Many solutions of one model, each with its own parameters and initial values."""

import sys
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import sympy as sp
from numpy.typing import ArrayLike

from ..algebra.evaluation import Array
from ..errors import InputError, SimulationError
from ..extras import require
from ..model import Model, Name, find
from .lsoda import solve
from .numerical_model import constants, initial_state, numerical_model
from .rules import NOT_FINITE, below_zero, failure_report, without_negative_noise
from .trajectory import first_times, negative_report, output_times

tqdm = require("tqdm", "sweep").tqdm

RELATIVE_TOLERANCE = 1e-6
# Members solved between two looks at the progress bar and at Ctrl-C.
BATCH = 2048


@dataclass(frozen=True, eq=False, repr=False)
class Sweep:
    """Times `t`, and `values` by member, time and compartment.

    `failures` gives the reason for each member that the solver could not finish (its values are
    NaN from there on) or in which a population went negative (its values are kept as they are).
    """

    model: Model
    t: Array
    values: Array
    failures: dict[int, str]

    def __repr__(self) -> str:
        return f"Sweep({self.model!r}, members={len(self.values)}, failures={len(self.failures)})"

    def __getitem__(self, name: Name) -> Array:
        states = self.model.states
        return self.values[:, :, states.index(find(name, states, "compartment"))]


def sweep(
    model: Model,
    values: Mapping[Name, ArrayLike],
    until: float | ArrayLike,
    points: int = 101,
    *,
    progress: bool = True,
) -> Sweep:
    """Solve the model for many sets of values at once. The first sweep of a model compiles it.

    Parameters
    ----------
    model : Model
    values : dict of equally long arrays
        For parameters, or for compartments to vary their initial values. Each position is a run.
    until : float or array
        The last of the evenly spaced times, or else the increasing times themselves.
    points : int
        The number of evenly spaced times.
    progress : bool
        Whether a long sweep shows a progress bar.

    Returns
    -------
    Sweep
        `runs["I"]` has a row for each run, and `failures` explains any that went wrong.

    Examples
    --------
    >>> runs = tb.sweep(tb.load("treatment").model, {"alpha": [0.3, 0.9]}, 100)
    >>> print(runs["i"][:, -1].round(3))
    [0.    0.033]
    """
    times = output_times(until, points).copy()
    varied = _columns(model, values)
    members = len(next(iter(varied.values())))
    usual = model.with_values(dict.fromkeys(varied, 0))
    names, row = (*model.states, *model.parameters), initial_state(usual) + constants(usual)[:-1]
    solutions = np.empty((members, len(times), len(model.states)))
    failures: dict[int, str] = {}
    hidden = not (progress and _is_interactive())
    with tqdm(total=members, unit=" runs", delay=1, leave=False, disable=hidden) as bar:
        for first in range(0, members, BATCH):
            block = solutions[first : first + BATCH]
            table = np.tile(row, (len(block), 1))
            for name, column in varied.items():
                table[:, names.index(name)] = column[first : first + BATCH]
            failures |= {first + k: why for k, why in _solve(model, table, times, block).items()}
            bar.update(len(block))
    return Sweep(model, times, solutions, failures)


def _solve(model: Model, table: Array, times: Array, block: Array) -> dict[int, str]:
    """Fill a block from rows of starts and parameters, and say why any member failed."""
    require("numba", "sweep")
    from . import lockstep  # only now, because numba takes a while to load

    starts, settings = map(np.ascontiguousarray, np.hsplit(table, [len(model.states)]))
    numerical, reasons = numerical_model(model), defaultdict[int, list[str]](list)
    ends = lockstep.solve(numerical, starts, settings, times, RELATIVE_TOLERANCE, block)
    for member in np.flatnonzero(ends.outcomes).tolist():
        t, outcome = ends.reached[member], ends.outcomes[member]
        block[member, times > t] = np.nan
        block[member, times == 0] = starts[member]
        if outcome == lockstep.BLOWN_UP:
            reasons[member].append(failure_report(t, NOT_FINITE))
            continue
        values = zip((*model.states, *model.parameters), table[member], strict=True)
        case = model.with_values({name: x for name, x in values if np.isfinite(x)})
        try:  # the slower solver may get through, or know the cause
            block[member] = solve(case, times, lockstep.MOST_STEPS).values
            ends.dipped[member] = True
        except SimulationError as failure:
            endless = failure_report(t, f"{lockstep.MOST_STEPS:,} steps were not enough")
            reasons[member].append(endless if outcome == lockstep.TOO_MANY_STEPS else str(failure))
    # Of the members that dipped below zero, report those that truly did, and clear the rest.
    dipped = np.flatnonzero(ends.dipped)
    below = below_zero(block[dipped], starts[dipped])
    block[dipped] = without_negative_noise(block[dipped], below)
    for k in np.flatnonzero(below.any(axis=(1, 2))):
        reasons[int(dipped[k])].insert(0, negative_report(first_times(model, times, below[k])))
    return {member: "; ".join(reasons[member]) for member in sorted(reasons)}


def _columns(model: Model, values: Mapping[Name, ArrayLike]) -> dict[sp.Symbol, Array]:
    """Check the values to vary, and convert them to arrays."""
    if not hasattr(values, "items") or not len(values):
        raise InputError("a sweep needs names with their values, such as {'beta': [0.1, 0.2]}")
    columns: dict[sp.Symbol, Array] = {}
    for name, given in values.items():
        symbol = find(name, (*model.parameters, *model.states), "parameter or compartment")
        if symbol in columns:
            raise InputError(f"the values of {name} are given twice")
        try:
            column = np.asarray(given)
            if column.ndim != 1 or not column.size or column.dtype.kind not in "iufO":
                raise TypeError
            columns[symbol] = column = column.astype(float, copy=False)
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"the values of {name} must be a flat list of real numbers") from None
        if not (finite := np.isfinite(column)).all():
            member = finite.argmin()
            raise InputError(f"{name} must be finite, but is {column[member]} in member {member}")
    if len({len(column) for column in columns.values()}) > 1:
        lengths = ", ".join(f"{name} has {len(column)}" for name, column in columns.items())
        raise InputError(f"each name needs the same number of values, but {lengths}")
    return columns


def _is_interactive() -> bool:
    """Whether a person sees standard error: a terminal, or a notebook that can take input."""
    request = getattr(sys.stderr, "parent_header", None) or {}
    live = request.get("content", {}).get("allow_stdin")
    return bool(live or (sys.stderr and sys.stderr.isatty()))
