"""What a paper takes for granted about its parameters, and how sure we are that it does.

An assumption is *stated* by the file, *needed* because the equations make no sense without it, or
*guessed* from the table. A proof may use the first two kinds. A counterexample respects all three.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import sympy as sp

from ..algebra.signs import sign
from ..model import Model
from ..words import listed, text
from .table_signs import with_stand_ins

Standing = Literal["stated", "needed", "guessed"]
SIGNS = {"==": ("=", "="), "<": ("<", "<"), "<=": ("≤", "<="), ">": (">", ">"), ">=": ("≥", ">=")}


@dataclass(frozen=True)
class Assumption:
    """A relation among the parameters or compartments, and whether it is stated or inferred."""

    relation: sp.Rel  # unevaluated
    standing: Standing

    @property
    def is_equation(self) -> bool:
        return self.relation.rel_op == "=="

    @cached_property
    def gap(self) -> sp.Expr:
        """The difference of its sides, which it makes zero or keeps from being negative."""
        left, right = self.relation.args
        return right - left if "<" in self.relation.rel_op else left - right

    @property
    def text(self) -> str:
        """The relation as a sentence shows it: σ ≤ 1."""
        return f" {SIGNS[self.relation.rel_op][0]} ".join(map(text, self.relation.args))

    @property
    def line(self) -> str:
        """The relation as a paper file writes it: sigma <= 1."""
        sides = (str(each).replace("**", "^") for each in self.relation.args)
        return f" {SIGNS[self.relation.rel_op][1]} ".join(sides)


def advice(guesses: Iterable[Assumption], start: str = "This holds") -> str:
    """Name the guesses that a claim rests on, and the line that would state them."""
    guesses = list(guesses)
    lines = ", ".join(f'"{x.line}"' if "," in x.line else x.line for x in guesses)
    condition = listed(each.text for each in guesses)
    return f"{start} if {condition}. If the paper assumes that, add `assume: [{lines}]`."


def fewest(
    assumptions: list[Assumption], are_enough: Callable[[list[Assumption]], bool]
) -> list[Assumption]:
    """Leave out, last first, each assumption that can be spared. Together they must be enough."""
    for spare in reversed(assumptions):
        others = [each for each in assumptions if each is not spare]
        if are_enough(others):
            assumptions = others
    return assumptions


def stated(relation: sp.Rel, model: Model) -> Assumption:
    """Make an assumption of a relation in the file, with its definitions written out."""
    sides = map(model.written_out, relation.args)
    return Assumption(relation.func(*sides, evaluate=False), "stated")


def values_in_range(model: Model) -> dict[sp.Symbol, sp.Rational]:
    """Return the table's values, with a stand-in for any that is missing or outside its range."""
    values = with_stand_ins(model)
    for name, row in model.parameters.items():
        if row.range and not row.range[0] <= float(values[name]) <= row.range[1]:
            values[name] = sp.Rational(f"{0.57 * row.range[0] + 0.43 * row.range[1]:.6g}")
    return values


def is_zero_at_table(gap: sp.Expr, model: Model) -> bool:
    """Tell whether it is zero at the table's values, exactly or within their printed digits."""
    values = model.values
    if not gap.free_symbols <= values.keys():
        return False
    size = abs(gap.xreplace(values))
    if size == 0 or not size.is_real:
        return bool(size == 0)
    room = sp.S.Zero
    for x in gap.free_symbols:
        number = model.parameters[x].number
        if number and number.step and abs(number.value) >= 10 * number.step:  # 0.02 is not rounded
            room += abs(gap.diff(x).xreplace(values)) * number.step / 2
    return bool(room.is_real and size <= room)


def solved(
    equations: Iterable[sp.Expr], names: Iterable[sp.Symbol], last: Iterable[sp.Symbol] = ()
) -> dict[sp.Symbol, sp.Expr]:
    """Solve each expression = 0 for one of the names; for one in `last` only if it must be."""
    found: dict[sp.Symbol, sp.Expr] = {}
    names, last = list(names)[::-1], set(last)
    for each in equations:
        gap = sp.numer(sp.together(each.xreplace(found))).expand()
        slopes = {x: gap.diff(x) for x in names if gap.has(x)}
        if linear := [x for x, slope in slopes.items() if not slope.has(x) and sign(slope)]:
            x = min(linear, key=lambda x: (x in last, bool(slopes[x].free_symbols)))
            new = {x: -gap.xreplace({x: sp.S.Zero}) / slopes[x]}
            found = {name: value.xreplace(new) for name, value in found.items()} | new
    return found
