"""The sentences around a verdict: what a proof covers, where a claim fails, what was tried."""

from collections.abc import Mapping, Sequence

import sympy as sp

from ..notation import label, number
from ..words import listed, sentences, text
from .scope import Scope
from .setting import Setting

LONGEST = 70  # characters of hypotheses that a reader takes in at once
FAR = 10  # times the table's value

Table = Mapping[sp.Symbol, sp.Rational]


def granted(scope: Scope, setting: Setting) -> list[str]:
    """Each assumption, range and fixed value that the setting takes for granted."""
    model = scope.model
    if not setting.free:  # the table meets the rest by itself
        moved = [x for x, value in setting.fixed.items() if value != model.values.get(x)]
        return [x.text for x in scope.premises if x.gap.has(*moved, *model.states)]
    used = {*setting.free, *setting.fixed, *model.states}
    found = [x.text for x in scope.premises if x.gap.free_symbols & used]
    for x in (x for x in model.parameters if x in used and x not in scope.held):
        if setting.fixed.get(x, x).is_number and not any(y.gap.has(x) for y in scope.premises):
            found.append(f"{label(x)} = {text(setting.fixed[x])}")
        elif ends := model.parameters[x].range:
            found = [each for each in found if each != f"{label(x)} ≤ {number(ends[1])}"]
            found.append(f"{number(ends[0])} ≤ {label(x)} ≤ {number(ends[1])}")
    planes = ((x, sp.factor(size)) for x, size in setting.system.planes.items())
    found += [f"{text(x)} = {text(size)}" for x, size in planes if set(x.args) <= used]
    return list(dict.fromkeys(found))


def opening(holds: bool, is_general: bool, taken: Sequence[str]) -> str:
    """What a proof covers, with all that it takes for granted; or that the table fails."""
    if not holds:
        return "" if is_general else "It fails at the table's values."
    extent = "for all admissible parameters" if is_general else "at the table's values"
    return f"Proved {extent}" + (f" (taking {listed(taken)})." if taken else ".")


def left_out(counters: Sequence[sp.Symbol]) -> str:
    if not counters:
        return ""
    return (
        f"This leaves out {listed(counters)}, which nobody leaves: such a compartment only counts, "
        "and has no limit while people still enter it."
    )


def fails_for(parameters: Mapping[sp.Symbol, float], table: Table) -> str:
    changed = [
        f"{label(x)} = {number(value, 9)}"
        for x, value in parameters.items()
        if x not in table or value != float(table[x])
    ]
    if not changed:
        return "It fails at the table's own values"
    others = ", with the table's other values" * (len(changed) < len(parameters))
    return f"It fails for {listed(changed)}{others}"


def changes(parameters: Mapping[sp.Symbol, float], table: Table) -> str:
    """Where a claim fails, and whether that is far from the paper's own values."""
    far = [
        f"{label(x)} = {number(float(table[x]), 4)}"
        for x, value in parameters.items()
        if table.get(x) and not 1 / FAR < value / table[x] < FAR
    ]
    remark = f"This counterexample is far from the table, which has {listed(far)}." if far else ""
    return sentences(f"{fails_for(parameters, table)}.", remark)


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
    return (
        f"This case meets the hypotheses: {shown if len(shown) <= LONGEST else listed(compared)}."
    )


def effort(setting: Setting, trials: int, seeks_state: bool) -> str:
    if not trials:
        return "No proof was found, and no equilibrium contradicts it."
    among = ["parameters"] * bool(setting.free) + ["states"] * seeks_state
    return (
        f"No proof was found, and no counterexample in {number(trials, 2)} trials of "
        f"{listed(among)}, by sampling and hill climbing on log scales."
    )
