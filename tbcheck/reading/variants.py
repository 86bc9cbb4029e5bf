"""A variant's tables: what it gives, and as much of the main model as applies to it."""

import re
from collections.abc import Callable, Container, Iterable, Iterator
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

from .models import Tables, has_parameter_table
from .nodes import Node, keyword
from .printed.statements import RELATION, chains
from .rows import compartment_name, declared_name, listed_names, right_side, row_fields

DECLARING = ("equations", "definitions", "parameters")
STATED = ("initial", "disease_free", "new_infections")

Rows = dict[str, Node]  # by the `name_key` of each row
Uses = Callable[[Iterable[Node]], set[str]]  # the `name_key` of each name in these rows


def inherit(own: Tables, main: Tables, model: Model, claims: list[Node], log: Log) -> Tables:
    """Complete a variant's tables from the main model, which has been read."""
    uses = _name_finder(own, main, model)
    merged = {**main, **own}
    states = _rows(merged, "equations")
    given = {*states, *_rows(own, "definitions"), *_rows(own, "parameters")}
    unlisted = {name_key(str(name)): Node(key=str(name)) for name in model.parameters}
    theirs = {
        "definitions": _rows(main, "definitions"),
        "parameters": _rows(main, "parameters") or unlisted,
    }
    offered = _applicable(theirs["definitions"] | theirs["parameters"], given, uses)
    merged |= _compartment_tables(own, main, model, {*given, *offered, *BUILT_IN}, uses)

    # Definitions stay as shorthand for the claims; with new equations, unused parameters go.
    needed = uses(row for key in ("equations", *STATED) for row in merged.get(key, Node()).rows)
    needed |= uses(row for key in theirs for row in own.get(key, Node()).rows)
    needed |= uses(Node(text) for claim in claims for text in _formulas(claim))
    if "definitions" not in own:
        needed |= theirs["definitions"].keys()
    if "parameters" not in own and "equations" not in own:
        needed |= theirs["parameters"].keys()
    added = chains(own.get("assume", Node()))
    needed = _with_their_names(needed | uses(map(_as_sum, added)), offered, uses)
    inherited = [
        row
        for row in chains(main.get("assume", Node()))
        if (used := uses([_as_sum(row)])) <= {*given, *offered} and used & {*given, *needed}
    ]
    needed = _with_their_names(needed | uses(map(_as_sum, inherited)), offered, uses)
    merged["assume"] = Node([*inherited, *added], merged.get("assume", Node()).line)

    mine = {key: own.get(key, Node()).rows for key in theirs}
    if "equations" not in own:
        for name, row in _rows(own, "parameters").items():
            if name not in {*needed, *theirs["definitions"], *theirs["parameters"]}:
                log.fault(row.error(unknown("parameter", row.key, model.parameters)))
        mine["parameters"] = [_described(x, theirs["parameters"], log) for x in mine["parameters"]]
    for key, rows in theirs.items():
        kept = [row for name, row in rows.items() if name in needed and name in offered]
        is_new_table = "equations" in own and key in own
        merged[key] = _table([*mine[key], *kept], order=() if is_new_table else rows)
    if not (has_parameter_table(main) or has_parameter_table(own)):
        del merged["parameters"]
    if "equations" in own:
        for doubt in _stale_rows(merged, own, main, uses):
            log.warn(doubt, own["equations"].line)
    return merged


def _as_sum(statement: Node) -> Node:
    """Turn a relation into a formula with the same names."""
    return Node(RELATION.sub(" + ", statement.text))


def _with_their_names(needed: set[str], offered: Rows, uses: Uses) -> set[str]:
    """Add to these names all that their rows use in turn."""
    while more := uses(offered[name] for name in needed & offered.keys()) - needed:
        needed = needed | more
    return needed


def _compartment_tables(
    own: Tables, main: Tables, model: Model, known: set[str], uses: Uses
) -> dict[str, Node]:
    """Merge the tables that list compartments, without inherited rows that do not apply."""
    states = _rows({**main, **own}, "equations")
    infected = [Node(str(name)) for name in model.infected if name_key(str(name)) in states]
    tables = {"infected": own.get("infected", Node(infected))}
    carriers = {_name(row, "infected", states) for row in listed_names(tables["infected"])}
    for key in ("compartments", *STATED):
        mine = _rows(own, key, states)
        inherited = [
            row
            for name, row in _rows(main, key, _rows(main, "equations")).items()
            if name in states and name not in mine and (key not in own or key == "initial")
            if key == "compartments" or uses([row]) <= known
            if key != "new_infections" or name in carriers or not carriers
        ]
        tables[key] = Node({row.key: row for row in (*inherited, *own.get(key, Node()).rows)})
    return tables


def _applicable(rows: Rows, given: set[str], uses: Uses) -> Rows:
    """Keep the rows that the variant does not give itself, and that use no name it lacks."""
    needs = {name: uses([row]) - given - BUILT_IN.keys() for name, row in rows.items()}
    names = rows.keys() - given
    while lacking := {name for name in names if not needs[name] <= names}:
        names -= lacking
    return {name: row for name, row in rows.items() if name in names}


def _described(row: Node, table: Rows, log: Log) -> Node:
    """Give a parameter with a new value the meaning, unit and range of the main table."""
    fields, old = row_fields(row, log), row_fields(table.get(_name(row), Node()), Log())
    fields |= {key: fields[key] or old[key] for key in ("meaning", "unit", "range")}
    return Node({key: replace(each, key=key) for key, each in fields.items()}, row.line, row.key)


def _stale_rows(merged: Tables, own: Tables, main: Tables, uses: Uses) -> list[str]:
    """Word a warning for each inherited row that the new equations may have overtaken."""
    old, new = _rows(main, "equations"), _rows(own, "equations")
    doubts = []
    for name, row in _rows(merged, "definitions").items():
        is_total = uses([row]) == old.keys() < new.keys()
        if is_total and name not in _rows(own, "definitions"):
            doubts.append(f"the inherited {row.key} leaves out this variant's new compartments")
    for name, row in _rows(merged, "new_infections", new).items():
        if "new_infections" not in own and old.get(name, Node()).value != new[name].value:
            doubts.append(f"the equation for {row.key} is new, but its new_infections is inherited")
    return doubts


def _name(row: Node, table: str = "parameters", states: Container[str] = ()) -> str:
    """Return the `name_key` of a row. A faulty name is reported when the variant is read."""
    with suppress(InputError):
        if table in DECLARING:
            return name_key(declared_name(table, row.key)[0])
        return name_key(compartment_name(row.key, states))
    return row.key


def _rows(tables: Tables, key: str, states: Container[str] = ()) -> Rows:
    return {_name(row, key, states): row for row in tables.get(key, Node()).rows}


def _table(rows: list[Node], order: Iterable[str] = ()) -> Node:
    """Make a table with these names first, so that a variant's reads like the main one."""
    rank = {name: place for place, name in enumerate(order)}
    rows = sorted(rows, key=lambda row: rank.get(_name(row), len(rank)))
    return Node({row.key: row for row in rows})


def _name_finder(own: Tables, main: Tables, model: Model) -> Uses:
    """Make a function that finds the names in rows, splitting βSI by both models' names."""
    names = Names(model.parameters)
    for key in DECLARING:
        for row in (*own.get(key, Node()).rows, *main.get(key, Node()).rows):
            with suppress(InputError):
                name = declared_name(key, row.key)[0]
                if name_key(name) not in names.symbols or "^" in name:
                    names.symbols.pop(name_key(name), None)
                    names.declare(name)

    @cache
    def in_text(text: str, arguments: str) -> set[str]:
        """Find the names in a formula, but not the x of f(x) unless the model has an x."""
        inner = names.for_claim()
        holders = set(argument_names(tokens(arguments, names))) - names.symbols.keys()
        inner.bound = dict.fromkeys(holders, sp.S.One)
        return names_in(split_unit(without_layout(text, inner), inner)[0], inner) - holders

    def uses(rows: Iterable[Node]) -> set[str]:
        used = set()
        for row in rows:
            with suppress(InputError):
                text = right_side(replace(row_fields(row, Log())["value"], key=row.key))
                used |= in_text(text, declared_name("definitions", row.key)[1])
        return used

    return uses


def _formulas(claim: Node) -> Iterator[str]:
    """Yield the texts of a claim that may name a parameter."""
    fields = {keyword(row.key): row for row in claim.rows}
    for key in ("quantity", "with", "when", "table", "printed"):
        for text in _texts(fields.get(key, Node())):
            is_prose = "quantity" not in fields and key == "printed" and re.search(r"\w \w\w", text)
            if not is_prose:
                yield from RELATION.split(text.partition(".")[2] if key == "quantity" else text)


def _texts(node: Node) -> Iterator[str]:
    yield from [node.value] if isinstance(node.value, str) else []
    for each in node.value if isinstance(node.value, list) else ():
        yield from _texts(each)
    for key, each in node.value.items() if isinstance(node.value, dict) else ():
        yield from (key, *_texts(each))
