"""The sentences around a verdict: what a proof covers, where a claim fails, what was tried."""

from collections.abc import Mapping

import sympy as sp

from ..notation import label, number
from ..words import listed, text
from .admissible import span
from .setting import Setting

LONGEST = 70  # characters of hypotheses that a reader takes in at once


def domain(setting: Setting) -> str:
    """The parameters that a proof covers, with all that it takes for granted."""
    ranges = {span(setting.model, x)[1] - x for x in setting.free}
    granted = [_inequality(each) for each in dict.fromkeys(setting.limits) if each not in ranges]
    granted += [f"{label(x)} = {text(value)}" for x, value in setting.fixed.items()]
    return "all admissible parameters" + (f" (taking {listed(granted)})" if granted else "")


def _inequality(positive: sp.Expr) -> str:
    losses = sp.Add(*(-x for x in sp.Add.make_args(positive) if x.could_extract_minus_sign()))
    return f"{text(losses)} < {text(positive + losses)}"


def changes(parameters: Mapping[sp.Symbol, float], table: Mapping[sp.Symbol, sp.Rational]) -> str:
    changed = [
        f"{label(x)} = {number(value, 9)}"
        for x, value in parameters.items()
        if x not in table or value != float(table[x])
    ]
    if not changed:
        return "It fails at the table's own values."
    if len(changed) < len(parameters):
        return f"It fails for {listed(changed)}, with the table's other values."
    return f"It fails for {listed(changed)}."


def hypotheses(setting: Setting, values: Setting) -> str:
    """What the hypotheses compare, at a counterexample. Long formulas give way to their values."""
    named, compared = [], []
    for stated, each in zip(setting.when, values.when, strict=True):
        small, large = (number(float(values.explicit(x)), 5) for x in (each.small, each.large))
        sides = (stated.small, small), (stated.large, large)
        named += [f"{text(side)} = {size}" for side, size in sides if side.free_symbols]
        compared.append(f"{small} {'<' if stated.is_strict and small != large else '≤'} {large}")
    if not named:
        return ""
    shown = listed(dict.fromkeys(named))
    return f"The hypotheses hold there: {shown if len(shown) <= LONGEST else listed(compared)}."


def effort(setting: Setting, trials: int, seeks_state: bool) -> str:
    if not trials:
        return "No proof was found, and no equilibrium contradicts it."
    among = ["parameters"] * bool(setting.free) + ["states"] * seeks_state
    return (
        f"No proof was found, and no counterexample in {number(trials, 2)} trials of "
        f"{listed(among)}, by sampling and hill climbing on log scales."
    )
