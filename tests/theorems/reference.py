"""Small systems, written as a line of text, as the settings that the methods of proof take.

They are built by hand and not read from a paper file, so nothing is guessed about them.
"""

import re
from dataclasses import dataclass

import pytest
import sympy as sp

from tbmath.model import R0, Model, Number, Parameter, starred
from tbmath.theorems.setting import Condition, Setting
from tbmath.theorems.system import System

FUNCTIONS = {"exp", "ln", "cos", "sqrt", "Min", "Heaviside"}

SIR = "S: L - b*S*I - m*S; I: b*S*I - (g + m)*I; R: g*I - m*R"
# With R0 < 1 it may have two endemic points, and at R0 = 1 its disease-free point may be unstable.
BACKWARD = "S: L - b*S*I - m*S; I: b*S*I - m*I - c*I/(1 + a*I)"
# Immunity that wanes in three stages: at m = 1/10000, b = 1020, g = 1000, w = 1 there is a cycle.
THREE_STAGES = (
    "S: m - b*S*I - m*S + w*R3; I: b*S*I - (g + m)*I; "
    "R1: g*I - (w + m)*R1; R2: w*R1 - (w + m)*R2; R3: w*R2 - (w + m)*R3"
)
# Every positive solution is periodic.
LOTKA_VOLTERRA = "S: S - S*I; I: S*I - I"
# Sel'kov 1968: a stable cycle around its one equilibrium.
SELKOV = "S: 3/5 - 2*S/25 - S*I**2; I: 2*S/25 + S*I**2 - I"
TWO_STRAINS = "S: L - b*S*I - c*S*J - m*S; I: b*S*I - (g + m)*I; J: c*S*J - (h + m)*J"


def formula(written):
    """Every name is a plain symbol, and S_star is the coordinate of a point."""
    names = {x: sp.Symbol(x) for x in set(re.findall(r"[A-Za-z]\w*", written)) - FUNCTIONS}
    names |= {x: starred(sp.Symbol(x[:-5])) for x in names if x.endswith("_star")}
    return sp.sympify(written, names | {"R0": R0})


def formulas(written):
    """From `S: 1 - S; I: -I`."""
    pairs = (each.split(":") for each in written.split(";") if each)
    return {formula(name): formula(value) for name, value in pairs}


def conditions(written):
    relations = (formula(each) for each in written.split(";") if each)
    return tuple(Condition(x.lts, x.gts, x.rel_op in "<>") for x in relations)


@dataclass
class Reference:
    """Lower-case letters and L are parameters, free to take any positive value."""

    equations: str
    when: str = ""
    printed: str = "0"
    infected: str = "I"
    rest: str | None = None  # the disease-free point, if not the one solution without infection
    new: str | None = None  # the new infections, if not the gains of the infected that hold S
    planes: str = ""  # conserved totals
    populations: str = ""  # as `S I; X`, if there is more than one
    bounds: str = ""  # on the state

    def setting(self):
        rates, when, printed = (
            formulas(self.equations),
            conditions(self.when),
            formula(self.printed),
        )
        used = sp.Tuple(*rates.values(), printed, *(x.gap for x in when)).free_symbols
        free = sorted(used - {*rates, *map(starred, rates), R0, sp.Symbol("t")}, key=str)
        parameters = dict.fromkeys(free, Parameter(Number("1", sp.S.One)))
        infected = tuple(x for x in sp.symbols(self.infected, seq=True) if x in rates)
        groups = [sp.symbols(x, seq=True) for x in self.populations.split(";") if x] or [(*rates,)]
        planes = formulas(self.planes)
        rest = self._rest(rates, planes, infected)
        F, V = self._next_generation(rates, rest, infected) if rest and infected else (None, None)
        system = System(rates, (*groups,), {x: x for x in rates}, planes, {}, rest, infected, F, V)
        model = Model(rates, parameters, infected=infected, disease_free=rest or {})
        bounds = conditions(self.bounds)
        return Setting(model, system, (*free,), when=when, printed=printed, bounds=bounds)

    def _rest(self, rates, planes, infected):
        empty = dict.fromkeys(rates, sp.S.Zero)
        if self.rest is not None:
            return empty | formulas(self.rest) if self.rest else None
        if not infected:
            return None
        gaps = sp.Tuple(*rates.values(), *(x - y for x, y in planes.items()))
        healthy = gaps.xreplace(dict.fromkeys(infected, sp.S.Zero))
        found = sp.solve([*healthy, *infected], list(rates), dict=True)
        return found[0] if len(found) == 1 and len(found[0]) == len(rates) else None

    def _next_generation(self, rates, rest, infected):
        if self.new is None:
            gains = {x: sp.Add.make_args(rates[x]) for x in infected}
            new = {x: sum(y for y in gains[x] if y.has(sp.Symbol("S"))) for x in infected}
        else:
            new = formulas(self.new)
        F, slopes = (
            sp.ImmutableMatrix([each.get(x, 0) for x in infected]).jacobian(infected).xreplace(rest)
            for each in (new, rates)
        )
        return F, (F - slopes).expand()


def table(rows):
    """Runs a test on the `setting` of each row. A row's key says what it shows."""
    return pytest.mark.parametrize("setting", rows.values(), ids=list(rows), indirect=True)
