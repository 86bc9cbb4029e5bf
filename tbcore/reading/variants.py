"""A variant's tables: what it gives, and as much of the main model as applies to it."""

from collections.abc import Container, Iterable
from dataclasses import replace

from ..errors import unknown
from ..model import Model
from .document import Node
from .expressions import names_in
from .models import Tables, compartment_name, has_parameter_table, listed_names, row_fields
from .names import BUILT_IN, identity
from .text import Warnings

STATED = ("initial", "disease_free", "new_infections")

Rows = dict[str, Node]  # by the identity of each row's name


def inherit(own: Tables, main: Tables, model: Model, warnings: Warnings) -> Tables:
    """The whole tables of a variant, given those of the main model, which has been read."""
    merged = {**main, **own}
    states = _rows(merged, "equations")
    given = {*states, *_rows(own, "definitions"), *_rows(own, "parameters")}
    unlisted = {identity(str(name)): Node(key=str(name)) for name in model.parameters}
    theirs = {
        "definitions": _rows(main, "definitions"),
        "parameters": _rows(main, "parameters") or unlisted,
    }
    offered = _applicable(theirs["definitions"] | theirs["parameters"], given)
    merged |= _compartment_tables(own, main, model, states, {*given, *offered, *BUILT_IN})

    # Definitions stay as shorthand for the claims; with new equations, unused parameters go.
    needed = _uses(row for key in ("equations", *STATED) for row in merged[key].rows)
    needed |= _uses(row for key in theirs for row in own.get(key, Node()).rows)
    if "definitions" not in own:
        needed |= theirs["definitions"].keys()
    if "parameters" not in own and "equations" not in own:
        needed |= theirs["parameters"].keys()
    while more := _uses(offered[name] for name in needed & offered.keys()) - needed:
        needed |= more

    mine = {key: own.get(key, Node()).rows for key in theirs}
    if "equations" not in own:
        for name, row in _rows(own, "parameters").items():
            if name not in {*needed, *theirs["definitions"], *theirs["parameters"]}:
                raise row.error(unknown("parameter", row.key, model.parameters))
        mine["parameters"] = [_described(row, theirs["parameters"]) for row in mine["parameters"]]
    for key, rows in theirs.items():
        kept = [row for name, row in rows.items() if name in needed and name in offered]
        is_new_table = "equations" in own and key in own
        merged[key] = _table([*mine[key], *kept], order=() if is_new_table else rows)
    if not (has_parameter_table(main) or has_parameter_table(own)):
        del merged["parameters"]
    if "equations" in own:
        warnings += _stale_rows(merged, own, main)
    return merged


def _compartment_tables(
    own: Tables, main: Tables, model: Model, states: Rows, known: set[str]
) -> dict[str, Node]:
    """The tables that list compartments, without inherited rows that do not apply."""
    infected = [Node(str(name)) for name in model.infected if identity(str(name)) in states]
    tables = {"infected": own.get("infected", Node(infected))}
    carriers = set(map(_name, listed_names(tables["infected"])))
    for key in ("compartments", *STATED):
        mine = _rows(own, key, states)
        inherited = [
            row
            for name, row in _rows(main, key, _rows(main, "equations")).items()
            if name in states and name not in mine and (key not in own or key == "initial")
            if key == "compartments" or _uses([row]) <= known
            if key != "new_infections" or name in carriers or not carriers
        ]
        tables[key] = _table([*inherited, *own.get(key, Node()).rows])
    return tables


def _applicable(rows: Rows, given: set[str]) -> Rows:
    """The rows that the variant does not name itself, and that use no name which it lacks."""
    uses = {name: _uses([row]) - given - BUILT_IN.keys() for name, row in rows.items()}
    names = rows.keys() - given
    while lacking := {name for name in names if not uses[name] <= names}:
        names -= lacking
    return {name: row for name, row in rows.items() if name in names}


def _described(row: Node, table: Rows) -> Node:
    """In the same equations, a parameter with a new value still means what it meant."""
    fields, old = row_fields(row), row_fields(table.get(_name(row), Node()))
    fields |= {key: fields[key] or old[key] for key in ("meaning", "unit", "range")}
    return Node({key: replace(each, key=key) for key, each in fields.items()}, row.line, row.key)


def _stale_rows(merged: Tables, own: Tables, main: Tables) -> Warnings:
    """Inherited rows that still read well but may have been overtaken by the new equations."""
    old, new = _rows(main, "equations"), _rows(own, "equations")
    doubts = []
    for name, row in _rows(merged, "definitions").items():
        is_total = _uses([row]) == old.keys() < new.keys()
        if is_total and name not in _rows(own, "definitions"):
            doubts.append(f"the inherited {row.key} leaves out this variant's new compartments")
    for name, row in _rows(merged, "new_infections", new).items():
        if "new_infections" not in own and old[name].text != new[name].text:
            doubts.append(f"the equation for {row.key} is new, but its new_infections is inherited")
    return [(own["equations"].line, doubt) for doubt in doubts]


def _name(row: Node, states: Container[str] = ()) -> str:
    with row.blamed():
        return identity(compartment_name(row.key, states))


def _rows(tables: Tables, key: str, states: Container[str] = ()) -> Rows:
    return {_name(row, states): row for row in tables.get(key, Node()).rows}


def _table(rows: list[Node], order: Iterable[str] = ()) -> Node:
    """The rows with these names first, so that a variant's table reads like the main one."""
    rank = {name: place for place, name in enumerate(order)}
    rows = sorted(rows, key=lambda row: rank.get(_name(row), len(rank)))
    return Node({row.key: row for row in rows})


def _uses(rows: Iterable[Node]) -> set[str]:
    used = set()
    for row in rows:
        with row.blamed(row.key):
            used |= names_in(row_fields(row)["value"].text)
    return used
