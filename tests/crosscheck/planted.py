"""Claims printed to four digits: no true one may disagree, and none off by 5% may agree."""

import math
import random
import tempfile
from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

import numpy as np

import tbcore as tb

from . import oracle
from .analysis import branches_of, state_of

UNTIL = 100
WEIGHED_EVERY = 50
OPPOSITES = {
    "stable": "unstable",
    "unstable": "stable",
    "forward": "backward",
    "backward": "forward",
}


class Fact(NamedTuple):
    """What the oracle finds: a number, a count, a word, or a list or matrix of numbers."""

    quantity: str
    value: object
    others: tuple = ()  # values that would be right too, as at another endemic point
    keys: tuple = ()


def compare(case, tally):
    with tempfile.TemporaryDirectory() as folder, _weighing(case):
        (path := Path(folder) / "planted.yml").write_text(case.text(claims(case)), "utf-8")
        findings = tb.check(tb.load(path))
    for found in findings:
        truth, kind, _ = found.id.split("-")
        topic, why = f"{truth} {kind}", f"{found.id}: {found.printed} for {found.shown}"
        if found.fault:
            tally.wrong(topic, f"{why}. {found.note}")
        elif found.agrees is None:
            tally.undecided(topic, f"{why}. {found.note}")
        else:
            tally.expect(topic, found.agrees == (truth == "true"), f"{why}. {found.note}")


def _weighing(case):
    """The search for an error's slip and rounding changes no verdict, and is slow."""
    if case.seed % WEIGHED_EVERY == 0:
        return nullcontext()
    return patch("tbcheck.claims.judge.explained", lambda match, found: found)


def claims(case):
    """A true claim and a false one for each fact. The id says which."""
    chance, planted = random.Random(case.seed), []
    for k, fact in enumerate(_facts(case, chance)):
        false = _falsified(fact, chance.choice([0.95, 1.05]))
        for truth, value in ("true", fact.value), ("false", false):
            if (printed := _printed(value)) is not None:
                name = f"{truth}-{fact.quantity.split('.')[0]}-{k}"
                planted.append({"id": name, "quantity": fact.quantity, "printed": printed})
                planted[-1] |= fact.keys
    return planted


def _falsified(fact, factor):
    if isinstance(fact.value, str):
        return None if OPPOSITES[fact.value] in fact.others else OPPOSITES[fact.value]
    if isinstance(fact.value, int):
        return fact.value + 1
    if isinstance(fact.value, np.ndarray):
        false = fact.value.copy()
        false.flat[np.abs(false).argmax()] *= factor
        return false
    false = fact.value * factor
    return None if any(math.isclose(false, x, rel_tol=0.01) for x in fact.others) else false


def _printed(value):
    """None for a number so close to a tie that the oracle's own error could round it wrongly."""
    if value is None or isinstance(value, str | int):
        return value
    if isinstance(value, np.ndarray):
        entries = list(map(_printed, value))
        return None if None in entries else entries
    if isinstance(value, complex):
        real, imaginary = _printed(value.real), _printed(abs(value.imag))
        if not value.imag:
            return real
        return real and imaginary and f"{real} {'+' if value.imag > 0 else '-'} {imaginary}i"
    if value == 0:
        return "0"
    units = abs(value) / 10 ** (math.floor(math.log10(abs(value))) - 3)
    return None if abs(units % 1 - 0.5) < 0.02 else f"{value:.3e}"


def _facts(case, chance):
    yield from _of_the_run(case)
    if "pulse" in case.features:
        return
    if "imports" not in case.features:
        yield from _of_the_threshold(case, chance)
    yield from _of_the_equilibria(case, chance)
    yield from _of_the_branches(case)


def _of_the_run(case):
    times, ill = np.linspace(0, UNTIL, 20001), case.states.index("I")
    cases = oracle.run(case, times)[:, ill]
    yield Fact("value.I", cases[times.searchsorted(60)], keys=(("at", 60),))
    if 0 < (k := cases.argmax()) < len(times) - 1 and cases[k] > 1.01 * cases[-1]:
        before, top, after = cases[k - 1 : k + 2]
        vertex = times[k] + times[1] * (before - after) / (2 * (before - 2 * top + after))
        yield Fact("peak.I", top, keys=(("until", UNTIL),))
        yield Fact("peak_time.I", vertex, keys=(("until", UNTIL),))
    if case.features.isdisjoint({"pulse", "growing"}) and (
        end := oracle.settle(case, case.initial)
    ):
        yield Fact("final.S", end.state[0])


def _of_the_threshold(case, chance):
    # Half of the papers with vectors print the square of the spectral radius.
    power = 2 if "vectors" in case.features and chance.random() < 0.5 else 1
    # Cases counted in numbers, not shares, are not diluted by growth. That reading is right too.
    counted = {"b": case.values["mu"]} if "growing" in case.features else {}
    rest, numbers = oracle.disease_free(case), _strains_numbers(case, {})
    others = (*numbers, *_strains_numbers(case, counted))
    if _printed(max(numbers) ** power) is None:
        power = 1  # with no R0 printed, nothing would tell that the paper takes the square
    yield Fact("R0", max(numbers) ** power, others)
    yield Fact("disease_free.S", rest.state[0])
    yield from _stability("disease_free", [rest])
    critical = oracle.loss_of_stability(case)
    yield Fact("threshold.beta", critical, (critical * numbers[0] / others[len(numbers)],))
    if len(numbers) > 1:
        yield Fact("R0.I2", numbers[1], others)
        return
    name = chance.choice(["gamma", "mu", "beta"] if "open" in case.features else ["gamma", "beta"])
    index, other = (power * _index(case, name, values) for values in ({}, counted))
    yield Fact(f"sensitivity.{name}", index, (other,))
    if direction := oracle.direction(case):
        yield Fact("bifurcation.beta", direction)
    if "relapse" not in case.features and "growing" not in case.features:
        yield Fact(*chance.choice(list(zip("FV", oracle.next_generation(case), strict=True))))


def _strains_numbers(case, values):
    return tuple(oracle.r0(case, values, k) for k in range(len(case.strains)))


def _index(case, name, values):
    moved = (values | {name: case.values[name] * math.exp(x)} for x in (1e-4, -1e-4))
    up, down = (oracle.r0(case, each) for each in moved)
    return math.log(up / down) / 2e-4


def _stability(point, points):
    words = [{True: "stable", False: "unstable"}.get(each.stable) for each in points]
    if None not in words:
        yield Fact(f"stable.{point}", words[0], tuple(words))


def _of_the_equilibria(case, chance):
    """The oracle may miss a point, so only where the branches show no other."""
    points = [each for each in oracle.equilibria(case) if each.endemic]
    beta, segments = case.values["beta"], branches_of(case, "beta").segments
    crossed = [
        x for x in segments if x.kind == "endemic" and x.parameter[0] < beta < x.parameter[-1]
    ]
    if len(crossed) > len(points):
        return
    yield Fact("count.endemic", len(points))
    if not points:
        return
    point = chance.choice(points)
    k = chance.choice([k for k in range(len(case.hosts)) if point.state[k] > 0])
    yield Fact(f"endemic.{case.states[k]}", point.state[k], tuple(x.state[k] for x in points))
    yield from _stability("endemic", points)
    if len(points) == 1 and not case.counters and case.features & {"open", "logistic"}:
        if "own-total" not in case.features:
            yield Fact("jacobian.endemic", oracle.jacobian(case, point.state).round(14))
        yield Fact("eigenvalues.endemic", point.eigenvalues.astype(complex))


def _of_the_branches(case):
    found = branches_of(case, "beta")
    for kind, points in ("fold", found.folds), ("hopf", found.hopfs):
        own = [
            oracle.landmark(case, kind, state_of(case, x.state), "beta", x.value) for x in points
        ]
        if own and None not in own:
            yield Fact(f"{kind}.beta", own[0], tuple(own))
