"""Equilibria, R0 and branches against the oracle."""

from functools import lru_cache

import numpy as np

import tbcore as tb
from tbmath.bifurcations.branches import usual_span

from . import oracle

LONG_RUNS = 3


@lru_cache(maxsize=1)
def model_of(case):
    return tb.parse_model(case.text())


@lru_cache(maxsize=2)
def branches_of(case, name):
    return tb.branches(model_of(case), name, *usual_span(model_of(case), name))


def state_of(case, sizes):
    """The oracle's array for sizes by symbol."""
    by_name = {str(x): size for x, size in sizes.items()}
    return oracle.whole(case, np.array([by_name[case.states[k]] for k in oracle.free(case)]))


def _match(case, state, points):
    return next((each for each in points if oracle.is_near(case, state, each.state)), None)


def _may_agree(one, other):
    return None in (one, other) or one == other


def compare_equilibria(case, tally):
    """Each listed point is one, and none that a search or a long run finds is missing."""
    found, confirmed = tb.equilibria(model_of(case)), []
    for point in (each for each in found if not each.trivial):
        state = state_of(case, point.state)
        own = oracle.polish(case, state)
        if not (own and oracle.is_near(case, own.state, state)):
            tally.wrong("equilibria", f"{point.state} is not at rest")
            continue
        confirmed.append(own)
        if point.stable is None:
            tally.undecided("stability", point.state)
        else:
            tally.expect("stability", _may_agree(own.stable, point.stable), point.state)

    random = np.random.default_rng(case.seed)
    ends = [oracle.settle(case, oracle.scattered(case, random)) for _ in range(LONG_RUNS)]
    for topic, points in ("equilibria", oracle.equilibria(case)), ("long runs", filter(None, ends)):
        for point in points:
            if _match(case, point.state, confirmed):
                tally.right(topic)
            else:
                missed = tally.wrong if found.exact else tally.undecided
                missed(topic, f"{point.state} is not listed")


def compare_threshold(case, tally):
    """R0 is the oracle's, and is 1 just where the disease-free point loses its stability."""
    if "imports" in case.features:
        return
    generation, expected = tb.next_generation(model_of(case)), oracle.r0(case)
    value = generation.value
    tally.expect("R0", np.isclose(value, expected, rtol=1e-8), f"{value} for {expected}")
    critical = oracle.loss_of_stability(case)
    others = {"beta2": 0} if "strains" in case.features else {}
    there = generation.at({"beta": critical, **others})
    tally.expect("R0 = 1", np.isclose(there, 1, rtol=1e-8), f"{there} at beta = {critical}")


def compare_branches(case, tally):
    """In beta, and for every third model in another parameter too."""
    _compare_diagram(case, tally, "beta")
    if case.seed % 3 == 0:
        others = [name for name in case.values if name != "beta"]
        _compare_diagram(case, tally, others[case.seed // 3 % len(others)])


def _compare_diagram(case, tally, name):
    """Folds and Hopf points to 7 digits, and cuts across the diagram against equilibria."""
    found = branches_of(case, name)
    for kind, points in ("fold", found.folds), ("hopf", found.hopfs):
        for point in points:
            own = oracle.landmark(case, kind, state_of(case, point.state), name, point.value)
            is_right = own is not None and np.isclose(own, point.value, rtol=1e-7, atol=0)
            tally.expect(f"{kind} points", is_right, f"{name} = {point.value} for {own}")

    segments = [each for each in found.segments if each.kind == "endemic"]
    ends = np.array([each.parameter[[0, -1]] for each in segments]).ravel()
    low, high = usual_span(model_of(case), name)
    cuts = [*np.random.default_rng(case.seed).uniform(low, high, 2)]
    cuts += [fold.value * share for fold in found.folds[:1] for share in (0.96, 1.04)]
    for value in cuts:
        if low < value < high and not np.isclose(ends, value, rtol=0.03, atol=0).any():
            _compare_cut(case, tally, segments, name, value)


def _compare_cut(case, tally, segments, name, value):
    drawn = []
    for each in (x for x in segments if x.parameter[0] < value < x.parameter[-1]):
        sizes = {x: np.interp(value, each.parameter, column) for x, column in each.states.items()}
        own = oracle.polish(case, state := state_of(case, sizes), {name: value})
        is_right = own and oracle.is_near(case, own.state, state, 0.05)
        is_new = is_right and not _match(case, own.state, drawn)
        why = f"at {name} = {value}, {state} is drawn as stable: {each.stable}"
        tally.expect("branches", is_new and _may_agree(own.stable, each.stable), why)
        drawn += filter(None, [own])
    for point in oracle.equilibria(case, {name: value}):
        if point.endemic:
            why = f"at {name} = {value}, {point.state} is on no branch"
            tally.expect("branches", _match(case, point.state, drawn), why)
