"""Gauss-Newton steps that carry trials onto a surface, such as that of the endemic points.

The parameters may move as well as the point, so a branch is reached whether or not it is stable.
"""

from dataclasses import replace

import numpy as np

from .batch import Array, FloatSetting, Formula, Trials

NUDGE, LONGEST_STEP, SOLVED = 1e-6, 2.0, 1e-11
AT_ONCE = 1024  # columns, which then fit the processor's cache


def projected(
    numbers: FloatSetting, residuals: Formula, trials: Trials, freedom: Array, steps: int
) -> tuple[Trials, Array]:
    """The moved trials, and which arrived. `freedom` weighs each parameter and each coordinate."""
    freedom = np.broadcast_to(freedom, (len(freedom), len(trials)))
    trials = trials.take(np.arange(len(trials)))  # a copy, to be changed in place
    error = residuals(trials)
    for _ in range(steps):
        if not (active := np.flatnonzero((np.abs(error) > SOLVED).any(axis=0))).size:
            break
        some, weights = trials.take(active), freedom[:, active]
        slopes = _slopes(numbers, residuals, some, error[:, active], weights)
        normal = slopes @ slopes.transpose(0, 2, 1)
        normal += np.eye(len(error)) * 1e-14 * (1 + normal.max(axis=(1, 2), keepdims=True))
        wanted = np.nan_to_num(error[:, active], posinf=0, neginf=0).T[:, :, None]
        step = -(slopes.transpose(0, 2, 1) @ np.linalg.solve(normal, wanted))[:, :, 0].T * weights
        step /= np.maximum(1, np.abs(step).max(axis=0) / LONGEST_STEP)
        some = _moved(numbers, some, step)
        trials.parameters[:, active], trials.point[:, active] = some.parameters, some.point
        error[:, active] = residuals(some)
    return trials, np.asarray(np.abs(error).max(axis=0) < 100 * SOLVED)


def _slopes(
    numbers: FloatSetting, residuals: Formula, trials: Trials, error: Array, weights: Array
) -> Array:
    """Return each trial's weighted Jacobian, by a finite difference in each of its free rows."""
    rows, columns = np.nonzero(weights)
    nudged = _moved(numbers, trials, np.full(weights.shape, NUDGE))
    before, after = (np.vstack([each.parameters, each.point]) for each in (trials, nudged))
    slopes = np.zeros((len(trials), len(error), len(weights)))
    for start in range(0, len(rows), AT_ONCE):
        i, j = rows[start : start + AT_ONCE], columns[start : start + AT_ONCE]
        copies = before.take(j, axis=1)
        copies[i, np.arange(len(i))] = after[i, j]
        parameters, point = np.split(copies, [len(trials.parameters)])
        changed = residuals(Trials(parameters, point, point, point, parameters))  # no state is used
        slopes[j, :, i] = ((changed - error[:, j]) / NUDGE * weights[i, j]).T
    return np.nan_to_num(slopes, posinf=0, neginf=0)


def _moved(numbers: FloatSetting, trials: Trials, steps: Array) -> Trials:
    own, others = np.split(steps, [len(trials.parameters)])
    return replace(
        trials,
        parameters=numbers.moved(trials.parameters, own),
        point=trials.point * np.exp(others),
    )
