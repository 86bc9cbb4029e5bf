"""Which parameters a theorem is about: positive, inside their range, and as the paper assumes.

`population/inference.py` has the assumptions that the equations suggest. Here are those that come
with a disease-free point and a threshold: the differences that these are made of keep their signs.
"""

import math
from collections.abc import Iterator, Sequence
from functools import lru_cache

import sympy as sp

from ..algebra.expressions import denominators
from ..model import R0, Model
from ..population.assumptions import Assumption
from ..population.inference import assumptions, keeps_sign, open_sums
from .chart import Chart
from .system import System


def span(model: Model, name: sp.Symbol) -> tuple[sp.Rational, sp.Expr]:
    """The ends of a parameter's range; with none, zero and infinity."""
    low, high = model.parameters[name].range or (0, math.inf)
    return sp.Rational(repr(low)), sp.Rational(repr(high)) if math.isfinite(high) else sp.oo


def threshold_signs(model: Model, system: System, when: Sequence[sp.Rel]) -> Iterator[Assumption]:
    """The disease-free point must be a population, and R0 means nothing unless V is an M-matrix.

    That whatever else a hypothesis divides by keeps its sign is only a guess.
    """
    sides = model.written_out(sp.Tuple(*(x for each in when for x in each.args)))
    divisors = [x for each in denominators(sides, model.parameters) for x in _sums(each, model)]
    for size in (system.rest or {}).values():
        yield from (keeps_sign(x, model, "needed") for x in _sums(size, model))
    for each in (x for pivot in _pivots(model, system) for x in _sums(pivot, model)):
        is_used = sides.has(R0) or any(sp.cancel(each / x).is_number for x in divisors)
        yield keeps_sign(each, model, "needed" if is_used else "guessed")
    yield from (keeps_sign(x, model, "guessed") for x in divisors)


def _pivots(model: Model, system: System) -> Iterator[sp.Expr]:
    """What must be positive for V to be an M-matrix, unless no column of it creates people."""
    for rows in system.V.strongly_connected_components() if system.V is not None else ():
        block = system.V.extract(rows, rows)
        if not all(map(_evident(model).nonnegative, sp.ones(1, len(rows)) * block)):
            yield from block.diagonal()
            yield block.det(method="berkowitz")


def _sums(expression: sp.Expr, model: Model) -> list[sp.Expr]:
    """Its factors and divisors whose signs do not follow from the ranges and the flows."""
    if not expression.free_symbols <= model.parameters.keys() or _evident(model).sign(expression):
        return []
    return [x for x in open_sums(sp.factor(expression), model) if not _evident(model).sign(x)]


@lru_cache(maxsize=8)
def _evident(model: Model) -> Chart:
    needed = [x for x in assumptions(model) if x.standing == "needed"]
    highs = (span(model, x)[1] - x for x in model.parameters if _has_span(model, x))
    return Chart.over(model.parameters).given(
        zero=[x.gap for x in needed if x.is_equation],
        positive=[*highs, *(x.gap for x in needed if not x.is_equation)],
    )


def _has_span(model: Model, name: sp.Symbol) -> bool:
    low, high = model.parameters[name].range or (0, math.inf)
    return 0 <= low < high < math.inf
