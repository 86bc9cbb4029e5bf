"""The times at which a solver must stop, as formulas in the parameters.

A solver sees a rate only where it evaluates it, and so can step over a short event. Events lie
where the argument of a switch or the base of a power passes zero, where the argument of `exp`
passes -1, 0 or 1, and at the crests of a wave inside any of these. Each such equation is solved for
t by undoing its operations one by one. A stop too many does no harm, and one that is not a real
number at some values is passed over.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import sympy as sp

from .floats import Choose, magnitude

MOST_NESTED_SWITCHES = 6


class Stop(NamedTuple):
    """A time, and the period at which it recurs, if it does."""

    time: sp.Expr
    period: sp.Expr = sp.S.Zero


class Schedule(NamedTuple):
    """The stops; the tests of the switches that flip only there; and whether none is missing."""

    stops: tuple[Stop, ...]
    timed: frozenset[sp.Expr]
    complete: bool


class _Unsolved(Exception):
    """The equation is of no form that can be undone."""


def schedule(rates: sp.Matrix, t: sp.Symbol, states: Collection[sp.Symbol]) -> Schedule:
    """Find the stops of a matrix of rates whose switches are written as Choose."""
    stops: set[Stop] = set()
    solved, unsolved = set(), set()
    for part, level in _events(rates, t):
        try:
            if part.has(*states):
                raise _Unsolved
            stops.update(_solve(part, sp.Integer(level), t))
            solved.add(part)
        except _Unsolved:
            unsolved.add(part)
    real = (stop for stop in stops if not sp.Tuple(*stop).has(sp.I, sp.nan, sp.zoo, sp.oo, -sp.oo))
    timed = frozenset(part for part in solved if not part.has(*unsolved))
    return Schedule(tuple(sorted(real, key=str)), timed, not unsolved)


def _events(rates: sp.Matrix, t: sp.Symbol) -> Iterator[tuple[sp.Expr, int]]:
    """Yield each part of the rates that varies with time, with a level where something happens."""
    for node in rates.atoms(sp.Function, sp.Pow):
        if isinstance(node, sp.sin | sp.cos):
            continue  # a wave by itself hides nothing
        steep = isinstance(node, sp.exp)
        parts = [(node.args[0], level) for level in ((-1, 0, 1) if steep else (0,))]
        if node.is_Pow:
            parts += [(node.exp, level) for level in (-1, 0, 1)]
        parts += [(wave, level) for wave in node.atoms(sp.sin, sp.cos) for level in (-1, 0, 1)]
        parts += [(x, 0) for x in node.args[0].atoms(sp.Add) if x.diff(t).is_Atom]
        yield from (pair for pair in parts if pair[0].has(t))


def _solve(part: sp.Expr, level: sp.Expr, t: sp.Symbol) -> list[Stop]:
    """Solve for the times at which `part` may pass `level`."""
    if not part.has(t):
        return []
    if not (slope := part.diff(t)).has(t) and not part.has(Choose):
        return [Stop((level - part.xreplace({t: 0})) / slope)]
    if switches := [each for each in part.atoms(Choose) if each.has(t)]:
        if len(switches) > MOST_NESTED_SWITCHES:
            raise _Unsolved
        switch = min(switches, key=sp.default_sort_key)
        sides = (part.xreplace({switch: side}) for side in switch.args[1:])
        return [stop for side in sides for stop in _solve(side, level, t)]
    varying = [each for each in part.args if each.has(t)]
    if len(varying) == 1:
        return _undo(part, varying[0], level, t)
    if part.is_Mul and level == 0:
        return [stop for factor in varying for stop in _solve(factor, level, t)]
    return _quadratic(part - level, t)


def _undo(part: sp.Expr, inner: sp.Expr, level: sp.Expr, t: sp.Symbol) -> list[Stop]:
    """Undo the outermost operation. Dropping signs also finds where 1 + a*exp(t) is balanced."""
    rest = [each for each in part.args if each != inner]
    if isinstance(part, sp.sin | sp.cos):
        return _waves(part, level, t)
    if part.is_Add:
        levels = [level - sp.Add(*rest)]
    elif part.is_Mul:
        levels = [level / sp.Mul(*rest)]
    elif isinstance(part, sp.log):
        levels = [sp.exp(level)]
    elif part.is_Pow and inner == part.base:
        root = magnitude(level) ** (1 / part.exp) if level != 0 else level
        levels = [root, -root]
    elif part.is_Pow or isinstance(part, sp.exp):
        levels = [sp.log(magnitude(level)) / sp.log(part.base)] if level != 0 else []
    else:
        raise _Unsolved
    real = (each for each in levels if not each.has(sp.I, sp.zoo))
    return [stop for each in real for stop in _solve(inner, each, t)]


def _waves(wave: sp.Expr, level: sp.Expr, t: sp.Symbol) -> list[Stop]:
    (phase,) = wave.args
    if (speed := phase.diff(t)).has(t):
        raise _Unsolved
    crest, offset = sp.pi / 2 if isinstance(wave, sp.sin) else 0, sp.acos(level)
    times = ((crest + side - phase.xreplace({t: 0})) / speed for side in (offset, -offset))
    return [Stop(time, 2 * sp.pi / magnitude(speed)) for time in times]


def _quadratic(part: sp.Expr, t: sp.Symbol) -> list[Stop]:
    if not part.is_polynomial(t) or part.diff(t, 3) != 0:
        raise _Unsolved
    c, b, a = (part.diff(t, order).xreplace({t: 0}) for order in range(3))
    spread = sp.sqrt(b**2 - 2 * a * c)
    # The vertex is the middle of a pulse, and the last is the root where a happens to be 0.
    return [Stop((spread - b) / a), Stop(-(spread + b) / a), Stop(-b / a), Stop(-c / b)]
