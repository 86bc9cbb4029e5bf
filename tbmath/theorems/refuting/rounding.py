"""Bring a counterexample as near to the table, and to as few digits, as it will go."""

from dataclasses import replace

import numpy as np
import sympy as sp

from .batch import Array, Trials
from .search import CLEAR, Search

COMFORTABLE = 5e-3  # a margin that is not given up for the sake of neatness
MOST_DIGITS = 9


def rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits - 1}e}")


def as_decimal(value: float) -> sp.Rational:
    return sp.Rational(repr(float(value)))


def simplified(search: Search, trial: Trials) -> Trials:
    """Move each parameter in turn back to the table, or to a short number on the way there."""
    table, free = search.numbers.table[:, 0], search.numbers.setting.free
    changed = [k for k, x in enumerate(free) if x != search.goal.threshold]
    loose = trial.parameters != search.numbers.table
    for is_last_pass in (False, True):
        for k in (k for k in changed if trial.parameters[k, 0] != table[k]):
            value, others = trial.parameters[k, 0], loose & (np.arange(len(free)) != k)[:, None]
            options = [table[k], *(_on_the_way(table[k], value) if is_last_pass else ())]
            found = _first_that_fails(search, trial, k, options, others)
            if found is not None:
                trial, loose = found, others
    return trial


def _on_the_way(start: float, end: float) -> list[float]:
    way = np.geomspace(start, end, 7)[1:] if start * end > 0 else np.linspace(start, end, 7)[1:]
    options = [rounded(x, digits) for digits in (1, 2) for x in way]
    return list(dict.fromkeys([*options, *(rounded(end, n) for n in range(3, MOST_DIGITS))]))


def _first_that_fails(
    search: Search, trial: Trials, k: int, options: list[float], others: Array
) -> Trials | None:
    """Each option is tried as it is, and with the point held while the other parameters adjust."""
    needed = max(min(search.solved(trial, others * False)[1][0] / 2, COMFORTABLE), CLEAR)
    trials = trial.take([0] * 2 * len(options))
    parameters = trials.parameters.copy()
    parameters[k] = np.repeat(options, 2)
    movable = others * np.tile([0, 20], len(options))
    trials, scores = search.solved(replace(trials, parameters=parameters), movable, steps=16)
    low, high = search.numbers.ends
    is_inside = ((low < trials.parameters) & (trials.parameters < high)) | (
        trials.parameters == search.numbers.table
    )
    good = np.flatnonzero((scores >= needed) & is_inside.all(axis=0))
    return trials.take(good[:1]) if len(good) else None
