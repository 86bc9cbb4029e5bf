"""Formulas that use one another: definitions, derived parameters and initial values."""

from collections.abc import Mapping, Set
from graphlib import CycleError, TopologicalSorter

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas.faults import Log
from tbmath.formulas.growth import substitute
from tbmath.formulas.parser import constant

from .nodes import Node

Formulas = dict[sp.Symbol, sp.Expr]
Rows = Mapping[sp.Symbol, Node]  # where each formula stands


def resolve(formulas: Formulas, rows: Rows, values: Formulas, log: Log) -> Formulas:
    """Write out each formula after those that it uses. A faulty one goes, with its users."""
    known = dict(values)
    for name in _order(formulas, rows, log):
        if formulas[name].free_symbols & (formulas.keys() - known.keys()):
            continue
        with log.trying(rows[name].line, rows[name].cited):
            known[name] = substitute(formulas[name], known)
    return {name: known[name] for name in formulas if name in known}


def _order(formulas: Formulas, rows: Rows, log: Log) -> list[sp.Symbol]:
    uses = {name: sorted(each.free_symbols, key=str) for name, each in formulas.items()}
    while True:
        try:
            return [name for name in TopologicalSorter(uses).static_order() if name in uses]
        except CycleError as error:
            circle = error.args[1][::-1]
            chain = " uses ".join(map(str, circle))
            log.fault(rows[circle[0]].error(f"this goes in a circle: {chain}"))
            uses = {name: used for name, used in uses.items() if name not in circle}


def resolve_initial(
    formulas: Formulas, rows: Rows, known: Formulas, faulty: Set[sp.Symbol], log: Log
) -> Formulas:
    """Work out the initial values, which may use one another and what is in `known`."""
    written_out = {}
    for name, formula in formulas.items():
        with log.trying(rows[name].line, rows[name].cited):
            written_out[name] = substitute(substitute(formula, known), known)
    state, resolved = {}, resolve(written_out, rows, {}, log)
    for name, value in resolved.items():
        if value.free_symbols & (faulty | (rows.keys() - resolved.keys())):
            continue
        with log.trying(rows[name].line, rows[name].cited):
            if missing := sorted(map(str, value.free_symbols)):
                raise InputError(f"this initial value needs a value for {', '.join(missing)}")
            state[name] = constant(rows[name].text, value).value
            if state[name] < 0:
                raise InputError("an initial value cannot be negative")
    return state
