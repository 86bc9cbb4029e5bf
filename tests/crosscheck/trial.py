"""All the comparisons, for some seeds."""

import random
import traceback
from contextlib import ExitStack
from functools import partial

import numpy as np

from tbbook.chromium import chromium
from tbmath.errors import Undecided

from . import analysis, layouts, planted, restatements, solvers, theorems
from .generator import generate
from .tally import Tally

# Each takes a case and a tally.
COMPARISONS = {
    "equilibria": analysis.compare_equilibria,
    "threshold": analysis.compare_threshold,
    "branches": analysis.compare_branches,
    "simulate": solvers.compare_simulate,
    "sweep": solvers.compare_sweep,
    "browser": solvers.compare_browser,
    "layouts": layouts.compare,
    "claims": planted.compare,
    "theorems": theorems.compare,
    "restatements": restatements.compare,
}
WITH_PULSES = {"simulate", "sweep", "browser", "layouts", "claims"}
# These cost more than all the others, so unless they are asked for, some models go without.
CHANCES = {"sweep": 1 / 3, "theorems": 1 / 3, "restatements": 1 / 5}


def trial(seed, names, page=None):
    """The tally of one model. A traceback is a wrong answer. "browser" needs a browser's page."""
    case, tally = generate(seed), Tally(seed)
    for name in names:
        if "pulse" in case.features and name not in WITH_PULSES:
            continue
        compare = partial(COMPARISONS[name], page=page) if name == "browser" else COMPARISONS[name]
        try:
            with np.errstate(all="ignore"):
                compare(case, tally)
        except Undecided as reason:
            tally.undecided(name, reason)
        except Exception:
            tally.wrong(name, traceback.format_exc(limit=-3))
    return tally


def usual_comparisons(seed):
    chance = random.Random(f"comparisons {seed}")
    return [name for name in COMPARISONS if chance.random() < CHANCES.get(name, 1)]


def batch(seeds, names):
    """With no names, the usual comparisons."""
    with ExitStack() as stack:
        needs_browser = "browser" in (names or COMPARISONS)
        page = stack.enter_context(chromium()).new_page() if needs_browser else None
        return [trial(seed, names or usual_comparisons(seed), page) for seed in seeds]
