"""Gauss-Newton steps that carry trials onto a surface, such as that of the endemic points.

The parameters may move as well as the point, so a branch is reached whether or not it is stable.
"""

from dataclasses import replace

import numpy as np

from .batch import Array, FloatSetting, Formula, Trials

NUDGE, LONGEST_STEP, SOLVED = 1e-6, 2.0, 1e-11


def projected(
    numbers: FloatSetting, residuals: Formula, trials: Trials, freedom: Array, steps: int
) -> tuple[Trials, Array]:
    """The moved trials, and which arrived. `freedom` weighs each parameter and each coordinate."""
    count, used = len(trials), np.flatnonzero(freedom.any(axis=1))
    freedom = np.broadcast_to(freedom, (len(freedom), count))
    nudges = np.repeat(NUDGE * np.eye(len(freedom))[:, used], count, axis=1)
    copies = np.tile(np.arange(count), len(used))
    error = residuals(trials)
    for _ in range(steps):
        if not (np.abs(error) > SOLVED).any():
            break
        nudged = residuals(_moved(numbers, trials.take(copies), nudges))
        slopes = (nudged.reshape(len(error), len(used), count) - error[:, None]) / NUDGE
        slopes = np.nan_to_num(slopes * freedom[used], posinf=0, neginf=0).transpose(2, 0, 1)
        normal = slopes @ slopes.transpose(0, 2, 1)
        normal += np.eye(len(error)) * 1e-14 * (1 + normal.max(axis=(1, 2), keepdims=True))
        wanted = np.nan_to_num(error, posinf=0, neginf=0).T[:, :, None]
        step = np.zeros(freedom.shape)
        step[used] = -(slopes.transpose(0, 2, 1) @ np.linalg.solve(normal, wanted))[:, :, 0].T
        step *= freedom
        step /= np.maximum(1, np.abs(step).max(axis=0) / LONGEST_STEP)
        trials = _moved(numbers, trials, step)
        error = residuals(trials)
    return trials, np.asarray(np.abs(error).max(axis=0) < 100 * SOLVED)


def _moved(numbers: FloatSetting, trials: Trials, steps: Array) -> Trials:
    own, others = np.split(steps, [len(trials.parameters)])
    return replace(
        trials,
        parameters=numbers.moved(trials.parameters, own),
        point=trials.point * np.exp(others),
    )
