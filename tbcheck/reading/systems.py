"""A pasted system, whose rows need not all be derivatives: some define a name, or give a start."""

import re
from contextlib import suppress
from dataclasses import replace

from tbmath.errors import InputError
from tbmath.formulas.characters import keyboard
from tbmath.formulas.faults import Log
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import Names
from tbmath.formulas.spelling import name_key
from tbmath.formulas.tokens import names_in

from .nodes import Node
from .rows import compartment_name, declared_name, is_derivative, listed_names, right_side

Tables = dict[str, Node]


def sorted_out(tables: Tables, is_block: bool, log: Log) -> Tables:
    """Move each definition or initial value that stands among derivatives to its own table.

    A table's keys may name compartments either way, so there such a row is only a doubt.
    """
    system = tables.get("equations", Node())
    rows = system.rows if isinstance(system.value, dict) else []
    bare = [row for row in rows if not is_derivative(row.key)]
    moved = {"equations": {row.key: row for row in rows}}
    for row in bare if len(bare) < len(rows) else ():
        with log.trying(row.line), suppress(InputError):  # reading the row tells of a fault
            if table := _table_of(row, tables, is_block, log):
                moved.setdefault(table, {x.key: x for x in tables.get(table, Node()).rows})
                moved[table][f"moved {row.key}"] = moved["equations"].pop(row.key)
                log.has_taken_out = True
    if len(moved) == 1:
        return tables
    return tables | {key: replace(tables.get(key, system), value=x) for key, x in moved.items()}


def _table_of(row: Node, tables: Tables, is_block: bool, log: Log) -> str:
    """Name the table to which a row belongs, or return "" if it stays an equation."""
    names = Names()
    for key in ("equations", "definitions", "parameters"):
        for each in tables.get(key, Node()).rows:
            with suppress(InputError):
                names.declare(declared_name(key, each.key)[0])
    name = name_key(declared_name("definitions", re.sub(r"\( ?0 ?\)$", "", keyboard(row.key)))[0])
    if keyboard(row.key).endswith("(0)") and not log.is_literal:
        return "initial"

    def is_in(rows: list[Node]) -> bool:
        return any(name_key(compartment_name(x.key, {name})) == name for x in rows)

    is_infected = is_in(listed_names(tables.get("infected", Node())))
    if is_infected or name in names_in(without_layout(right_side(row), names), names):
        if is_block:
            log.warn(f"{row.key} = ... is read as the derivative of {row.key}")
        return ""
    stated = ("initial", "disease_free", "compartments")
    is_compartment = any(is_in(tables.get(key, Node()).rows) for key in stated)
    if is_block and not is_compartment and not log.is_literal:
        log.warn(f"{row.key} is read as a definition, since it is no derivative as others are")
        return "definitions"
    if is_block or not is_compartment:
        log.doubt(
            f"{row.key} could be a definition or a compartment; "
            f"put it under 'definitions', or write {row.key}'"
        )
    return ""
