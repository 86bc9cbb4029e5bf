"""Formulas that use one another: definitions, derived parameters and initial values."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter

import sympy as sp

from ..errors import InputError
from .document import Node
from .expressions import constant
from .growth import substitute

Formulas = dict[sp.Symbol, sp.Expr]
Rows = Mapping[sp.Symbol, Node]  # where each formula stands


def resolve(formulas: Formulas, rows: Rows, values: Formulas) -> Formulas:
    """Write out each formula after those that it uses."""
    uses = {name: sorted(each.free_symbols, key=str) for name, each in formulas.items()}
    try:
        order = [name for name in TopologicalSorter(uses).static_order() if name in formulas]
    except CycleError as error:
        circle = error.args[1][::-1]
        chain = " uses ".join(map(str, circle))
        raise rows[circle[0]].error(f"this goes in a circle: {chain}") from None
    known = dict(values)
    for name in order:
        with rows[name].cited():
            known[name] = substitute(formulas[name], known)
    return {name: known[name] for name in formulas}


def initial_state(formulas: Formulas, rows: Rows, meanings: Formulas, values: Formulas) -> Formulas:
    """An initial value may use parameters, definitions and other initial values."""
    written_out = {}
    for name, formula in formulas.items():
        with rows[name].cited():
            written_out[name] = substitute(formula, meanings)
    state = {}
    for name, value in resolve(written_out, rows, values).items():
        with rows[name].cited():
            if missing := sorted(map(str, value.free_symbols)):
                raise InputError(f"this initial value needs a value for {', '.join(missing)}")
            state[name] = constant(rows[name].text, value).value
            if state[name] < 0:
                raise InputError("an initial value cannot be negative")
    return state
