"""What every kind of theorem provides, and what comes of deciding one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import sympy as sp

from ...population.assumptions import Assumption
from ..refuting.batch import Trials
from ..refuting.search import Goal
from ..setting import Setting


@dataclass(frozen=True)
class Outcome:
    """True on a proof, False on a verified counterexample, and otherwise None."""

    holds: bool | None
    note: str = ""
    parameters: Mapping[sp.Symbol, float] = field(default_factory=dict)
    state: Mapping[sp.Symbol, float] = field(default_factory=dict)
    assumes: tuple[str, ...] = ()


OPEN = Outcome(None)


class Statement:
    """A kind of theorem, with the ways to prove it and to find and verify a counterexample."""

    needs_endemic_point = False  # it is about a point that some parameters do not have
    seeks_state = False  # even at one set of values a search is needed
    at_threshold: sp.Symbol | None = None  # the parameter that leaves the table, to make R0 = 1
    is_about_every_start = False  # so no solution may go negative
    covers_counters = False  # compartments on which nothing depends are otherwise left out

    def narrower_sense(self, setting: Setting) -> list[Assumption]:
        """What a paper may mean by this kind of claim, without saying so."""
        return []

    def prove(self, setting: Setting) -> str | None:
        """The outline of a proof for all the setting's parameters."""
        raise NotImplementedError

    def why_open(self, setting: Setting) -> str | None:
        """Where nothing is decided: why not, or what can be proved with more assumed."""
        return None

    def goals(self, setting: Setting) -> Iterator[Goal]:
        """Where a counterexample might be found."""
        raise NotImplementedError

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        """What exact or interval arithmetic says at one set of values, guided by a trial."""
        raise NotImplementedError


def refuted(
    values: Setting, note: str, state: Mapping[sp.Symbol, float | sp.Expr] | None = None
) -> Outcome:
    """Make the outcome for a counterexample, with its state in the file's own compartments."""
    exact = {x: sp.S(size) for x, size in (state or {}).items()}
    exact |= {x: sp.S.Zero for x in values.system.counters if x not in exact}
    sizes = {x: values.system.meanings.get(x, x).xreplace(exact) for x in values.model.states}
    shown = {x: float(size) for x, size in sizes.items() if state and size.is_number}
    parameters = {x: float(values.fixed[x]) for x in values.model.parameters if x in values.fixed}
    return Outcome(False, note, parameters, shown)
