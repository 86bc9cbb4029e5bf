"""A variant's tables: what it gives, and as much of the main model as applies to it."""

import re
from collections.abc import Container, Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache

import sympy as sp

from tbmath.errors import InputError, unknown
from tbmath.formulas.faults import Log
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import BUILT_IN, Names
from tbmath.formulas.spelling import name_key
from tbmath.formulas.tokens import argument_names, names_in, tokens
from tbmath.formulas.units import split_unit
from tbmath.model import Model

from .models import has_parameter_table
from .nodes import Fields, Node, given
from .printed.statements import RELATION, chains
from .rows import (
    DECLARING,
    STATED,
    compartment_name,
    declared_name,
    declared_names,
    listed_names,
    right_side,
    row_fields,
)

RowsByName = dict[str, Node]  # by the `name_key` of each row


def inherit(own: Fields, main: Fields, model: Model, claims: list[Node], log: Log) -> Fields:
    """Complete a variant's tables from the main model, which has been read."""
    uses, gives = _NameFinder(own, main, model), given(own)
    merged = main | gives
    mine = {*_rows(merged, "equations"), *_rows(own, "definitions"), *_rows(own, "parameters")}
    unlisted = {name_key(str(name)): Node(key=str(name)) for name in model.parameters}
    theirs = {
        "definitions": _rows(main, "definitions"),
        "parameters": _rows(main, "parameters") or unlisted,
    }
    offered = _applicable(theirs["definitions"] | theirs["parameters"], mine, uses)
    merged |= _compartment_tables(own, main, model, {*mine, *offered, *BUILT_IN}, uses)

    # Definitions stay as shorthand for the claims; with new equations, unused parameters go.
    added = chains(own["assume"])
    needed = uses(row for key in ("equations", *STATED) for row in merged[key].rows)
    needed |= uses([*own["definitions"].rows, *own["parameters"].rows, *map(_as_sum, added)])
    needed |= uses(Node(text) for claim in claims for text in _formulas(claim))
    if "definitions" not in gives:
        needed |= theirs["definitions"].keys()
    if "parameters" not in gives and "equations" not in gives:
        needed |= theirs["parameters"].keys()
    needed = _with_their_names(needed, offered, uses)
    inherited = [
        row
        for row in chains(main["assume"])
        if (used := uses([_as_sum(row)])) <= {*mine, *offered} and used & {*mine, *needed}
    ]
    needed = _with_their_names(needed | uses(map(_as_sum, inherited)), offered, uses)
    merged["assume"] = Node([*inherited, *added], merged["assume"].line)

    for key, rows in theirs.items():
        table = own[key].rows
        if key == "parameters" and "equations" not in gives:
            known = {*needed, *rows, *theirs["definitions"]}
            for row in (x for x in table if _name(x) not in known):
                log.fault(row.error(unknown("parameter", row.key, model.parameters)))
            table = [_described(row, rows, log) for row in table]
        table += [row for name, row in rows.items() if name in needed and name in offered]
        if not ("equations" in gives and key in gives):  # so that it reads like the main table
            table = _in_order(table, list(rows))
        merged[key] = Node.table(table)
    if not (has_parameter_table(main) or has_parameter_table(own)):
        merged["parameters"] = Node()
    if "equations" in gives:
        for warning in _stale_rows(merged, own, main, uses):
            log.warn(warning, own["equations"].line)
    return merged


class _NameFinder:
    """Finds the `name_key` of each name in some rows, splitting βSI by both models' names."""

    def __init__(self, own: Fields, main: Fields, model: Model) -> None:
        self.names = declared_names(own, main)
        self.names.symbols |= Names(model.parameters).symbols
        self.in_text = cache(self._in_text)

    def __call__(self, rows: Iterable[Node]) -> set[str]:
        used = set()
        for row in rows:
            with suppress(InputError):
                text = right_side(row_fields(row, Log())["value"])
                used |= self.in_text(text, declared_name("definitions", row.key)[1])
        return used

    def _in_text(self, text: str, arguments: str) -> set[str]:
        """Find the names in a formula, but not the x of f(x) unless the model has an x."""
        names = self.names.for_claim()
        holders = set(argument_names(tokens(arguments, names))) - names.symbols.keys()
        names.bound = dict.fromkeys(holders, sp.S.One)
        return names_in(split_unit(without_layout(text, names), names)[0], names) - holders


def _as_sum(statement: Node) -> Node:
    """Turn a relation into a formula with the same names."""
    return Node(RELATION.sub(" + ", statement.text))


def _with_their_names(needed: set[str], offered: RowsByName, uses: _NameFinder) -> set[str]:
    """Add to these names all that their rows use in turn."""
    while more := uses(offered[name] for name in needed & offered.keys()) - needed:
        needed = needed | more
    return needed


def _compartment_tables(
    own: Fields, main: Fields, model: Model, known: set[str], uses: _NameFinder
) -> Fields:
    """Merge the tables that list compartments, without inherited rows that do not apply."""
    states, gives = _rows(main | given(own), "equations"), given(own)
    infected = [Node(str(name)) for name in model.infected if name_key(str(name)) in states]
    tables = {"infected": gives.get("infected", Node(infected))}
    carriers = {_name(row, "infected", states) for row in listed_names(tables["infected"])}
    for key in ("compartments", *STATED):
        mine = _rows(own, key, states)
        inherited = [
            row
            for name, row in _rows(main, key, _rows(main, "equations")).items()
            if name in states and name not in mine and (key not in gives or key == "initial")
            if key == "compartments" or uses([row]) <= known
            if key != "new_infections" or name in carriers or not carriers
        ]
        tables[key] = Node.table([*inherited, *own[key].rows])
    return tables


def _applicable(rows: RowsByName, mine: set[str], uses: _NameFinder) -> RowsByName:
    """Keep the rows that the variant does not give itself, and that use no name it lacks."""
    needs = {name: uses([row]) - mine - BUILT_IN.keys() for name, row in rows.items()}
    names = rows.keys() - mine
    while lacking := {name for name in names if not needs[name] <= names}:
        names -= lacking
    return {name: row for name, row in rows.items() if name in names}


def _described(row: Node, table: RowsByName, log: Log) -> Node:
    """Give a parameter with a new value the meaning, unit and range of the main table."""
    fields, old = row_fields(row, log), row_fields(table.get(_name(row), Node()), Log())
    fields |= {key: fields[key] or old[key] for key in ("meaning", "unit", "range")}
    return Node.table((replace(each, key=key) for key, each in fields.items()), row.line, row.key)


def _stale_rows(merged: Fields, own: Fields, main: Fields, uses: _NameFinder) -> Iterator[str]:
    """Word a warning for each inherited row that the new equations may have overtaken."""
    old, new = _rows(main, "equations"), _rows(own, "equations")
    for name, row in _rows(merged, "definitions").items():
        is_total = uses([row]) == old.keys() < new.keys()
        if is_total and name not in _rows(own, "definitions"):
            yield f"the inherited {row.key} leaves out this variant's new compartments"
    for name, row in _rows(merged, "new_infections", new).items():
        if "new_infections" not in given(own) and old.get(name, Node()).value != new[name].value:
            yield f"the equation for {row.key} is new, but its new_infections is inherited"


def _name(row: Node, table: str = "parameters", states: Container[str] = ()) -> str:
    """Return the `name_key` of a row. A faulty name is reported when the variant is read."""
    with suppress(InputError):
        if table in DECLARING:
            return name_key(declared_name(table, row.key)[0])
        return name_key(compartment_name(row.key, states))
    return row.key


def _rows(tables: Fields, key: str, states: Container[str] = ()) -> RowsByName:
    return {_name(row, key, states): row for row in tables[key].rows}


def _in_order(rows: list[Node], names: list[str]) -> list[Node]:
    return sorted(rows, key=lambda row: [*names, _name(row)].index(_name(row)))


def _formulas(claim: Node) -> Iterator[str]:
    """Yield the texts of a claim that may name a parameter."""
    for key in ("quantity", "with", "when", "table", "printed"):
        field, may_be_prose = claim.peek(key), key == "printed" and not claim.peek("quantity")
        texts = [x.value for x in field.walk() if isinstance(x.value, str)]
        for text in texts + [x.key for x in field.walk() if x is not field]:
            if not (may_be_prose and re.search(r"\w \w\w", text)):
                yield from RELATION.split(text.partition(".")[2] if key == "quantity" else text)
