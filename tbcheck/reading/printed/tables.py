"""A printed table or point, which is one entry of the file and a claim for each cell."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tbmath.errors import InputError, unknown
from tbmath.formulas.characters import keyboard
from tbmath.formulas.faults import FollowOn, Log
from tbmath.formulas.latex import STAR
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import Names
from tbmath.formulas.spelling import NAME, name_key
from tbmath.formulas.text import quoted
from tbmath.model import Model

from ..nodes import Node, keyword
from ..rows import as_table
from .quantities import PARAMETER, SHAPES, read_quantity, settable, shape_of
from .statements import split_chain, tuple_entries

TABLE_KEYS = ("columns", "rows")
CELL_KEYS = ("id", "printed", "within", "verdict", "reason", "cause", "says")
TIMES = {"t": "at", "time": "at", "at": "at", "until": "until"}
POINT = re.compile(r"(?:[A-Z𝐀-𝐙𝐴-𝑍][_^{}*∗0-9₀-₉⁰]*)? ?(?:\\left)? ?\((.*?)(?:\\right)? ?\)")
INDEX = re.compile(r"(?i)(?:sensitivity )?ind(?:ex|ices)|(?:indeks )?sensitivitas|indeks")
ITS_VALUE = ("value", "baseline", "baseline_value", "nilai")  # beside a column of parameters
BLANK = ("", "-", "–", "—", "--")

Fields = dict[str, Node]
Column = tuple[str, str]  # the key of a claim that it fills, and its parameter or quantity


def table_cells(
    fields: Fields, model: Model, names: Names, log: Log
) -> Iterator[tuple[str, Fields]]:
    """Yield a label and the keys of a claim for each cell of a table that states a result."""
    if fields["quantity"] or fields["printed"]:
        raise fields["table"].error("a table takes the place of 'quantity' and 'printed'")
    with log.trying(fields["table"].line) as heading:
        table = fields["table"].fields(TABLE_KEYS, log)
        if not all(table.get(key) for key in TABLE_KEYS):
            raise InputError("a table needs 'columns' and 'rows'")
        columns = _columns(table["columns"], fields, model, names, log)
    if heading.failed:
        raise FollowOn
    for count, row in enumerate(table["rows"].items, 1):
        with log.trying(row.line, f"row {count}") as attempt:
            if len(row.items) != len(columns):
                raise InputError(f"it has {len(row.items)} cells for {len(columns)} columns")
            found = list(
                _row(fields, list(zip(columns, row.items, strict=True)), model, names, log)
            )
        for cell in [] if attempt.failed else found:
            yield f"{count}.{cell['quantity'].text}", cell


def point_cells(fields: Fields, model: Model, names: Names) -> Iterator[tuple[str, Fields]]:
    """Yield a label and the keys of a claim for each coordinate of a point, as (Λ/μ, 0, 0)."""
    node, point = fields["printed"], keyword(fields["quantity"].text)
    order = ", ".join(map(str, model.states))
    values = node.items if isinstance(node.value, list) else _tuple(node, model, names)
    if len(values) != len(model.states):
        raise fields["quantity"].error(
            f"{point} needs a compartment after a dot, as in {point}.{model.states[0]}, "
            f"or the whole point ({order}) as 'printed'"
        )
    names.log.note(f"the coordinates of a point are read in the order {order}")
    for x, cell in zip(model.states, values, strict=True):
        own = (
            cell.fields(CELL_KEYS, names.log) if isinstance(cell.value, dict) else {"printed": cell}
        )
        shared = {"id": Node(line=cell.line), "quantity": Node(f"{point}.{x}", cell.line)}
        yield str(x), fields | shared | own


def _tuple(node: Node, model: Model, names: Names) -> list[Node]:
    """Split a point into entries, or return [] if a label such as (I^*, S^*) reorders them."""
    typed = split_chain(without_layout(node.lines, names))[0]
    *labels, text = (_entries(each, len(model.states)) for each in typed)
    order = [name_key(str(x)) for x in model.states]
    formulas = text
    for label in (each for each, words in zip(labels, typed, strict=False) if "," in words):
        bare = [re.sub(rf"{STAR}+$|\*$|[_^]?[({{]?0[)}}]?$", "", keyboard(x)) for x in label]
        if not all(re.fullmatch(NAME, x) for x in bare) and formulas is text:
            formulas = label  # (Λ/μ, 0) = (500, 0)
        elif list(map(name_key, bare)) != order:
            return []
    if len(formulas) != len(text):
        return []
    pairs = zip(order, formulas, text, strict=False)
    chains = [
        value if formula == value else f"{x} = {formula} = {value}" for x, formula, value in pairs
    ]
    return [Node(each, node.line) for each in chains] if len(text) == len(order) else []


def _entries(text: str, size: int) -> list[str]:
    found = POINT.fullmatch(text)
    return tuple_entries(found[1], size) if found else []


def _columns(node: Node, fields: Fields, model: Model, names: Names, log: Log) -> list[Column]:
    columns: list[Column] = []
    words = {keyword(x.text) for x in node.items if isinstance(x.value, str)}
    is_timed = bool(fields["at"]) or any(TIMES.get(x) == "at" and not names.knows(x) for x in words)
    for heading in node.items:
        with log.trying(heading.line, "columns"):
            columns.append(_column(heading.text, model, names, is_timed, PARAMETER in words))
            if columns.count(columns[-1]) > 1:
                raise InputError(f"{quoted(heading.text)} is given twice")
    if len(columns) < len(node.items):
        return columns
    taken = {key for kind, x in columns if kind == "quantity" for key in shape_of(x).keys}
    if not any(kind == "quantity" for kind, _ in columns):
        raise node.error("no column is a quantity, such as R0, endemic.I or value.I")
    for key in ("at", "until", "when"):
        if key not in taken and (fields[key] or (key, "") in columns):
            raise node.error(f"no quantity of this table takes '{key}'")
    return columns


def _column(text: str, model: Model, names: Names, is_timed: bool, by_parameter: bool) -> Column:
    name = re.sub(r" ?\( ?0 ?\)$", "", keyboard(text[:200]))
    if by_parameter and INDEX.fullmatch(name):
        return "quantity", "sensitivity"
    if by_parameter and not names.knows(name):
        if keyword(name) == PARAMETER:
            return PARAMETER, ""
        if keyword(name) in ITS_VALUE:
            return "with", ""
        if keyword(name) in SHAPES and SHAPES[keyword(name)].subject == PARAMETER:
            return "quantity", keyword(name)
    if is_timed and name == keyboard(text[:200]):
        bare = re.sub(r" ?\( ?t ?\)$", "", name)
        if re.fullmatch(NAME, bare) and (variable := names.declared(bare)) in model.states:
            return "quantity", f"value.{variable}"
    symbol = names.declared(name) if re.fullmatch(rf"{NAME}(\^.+)?", name) else None
    if symbol in model.parameters or (symbol in model.states and name != keyboard(text)):
        return "with", str(symbol)
    if symbol in model.states:
        raise InputError(
            f"{quoted(text)} could set a start or state a result; "
            f"write {symbol}(0), or a quantity such as endemic.{symbol} or value.{symbol}"
        )
    if symbol is None and keyword(name) in TIMES:
        return TIMES[keyword(name)], ""
    try:
        if symbol is None or name in SHAPES:  # a definition may be meant to set the row
            return "quantity", read_quantity(text, model, names)
    except InputError:
        if "." in text or name in SHAPES:
            raise
    if symbol is not None:
        settable(name, list(model.parameters), "parameter", model, names)
    raise InputError(unknown("parameter or quantity", name[:60], [*model.parameters, *SHAPES]))


def _row(
    fields: Fields, row: list[tuple[Column, Node]], model: Model, names: Names, log: Log
) -> Iterator[Fields]:
    parameter = "".join(cell.text for (kind, _), cell in row if kind == PARAMETER)
    settings = [(name or parameter, cell) for (kind, name), cell in row if kind == "with"]
    values = {name: replace(cell, key=name) for name, cell in settings}
    times = {kind: cell for (kind, _), cell in row if kind in ("at", "until")}
    given = {f"with {each.key}": each for each in as_table(fields["with"]).rows}
    shared = fields | times | {"with": Node(given | values, fields["with"].line)}
    setting = ", ".join(f"{x} = {cell.text}" for x, cell in values.items())
    when = "".join(f" {key} t = {cell.text}" for key, cell in times.items())
    for (kind, quantity), cell in row:
        is_blank = isinstance(cell.value, str) and not cell.fault and cell.text in BLANK
        if kind != "quantity" or is_blank:
            continue
        if quantity in SHAPES and SHAPES[quantity].subject == PARAMETER:
            quantity = read_quantity(f"{quantity}.{parameter}", model, names)
        own = cell.fields(CELL_KEYS, log) if isinstance(cell.value, dict) else {"printed": cell}
        words = f"{quantity}{when}" + (f" for {setting}" if setting else "")
        shape, nothing = shape_of(quantity), Node(line=cell.line)
        unused = [key for key in ("at", "until", "when") if key not in shape.keys]
        unused += ["within"] if shape.printed == "word" else []
        yield (
            shared
            | dict.fromkeys(("id", "printed", *unused), nothing)
            | {"quantity": Node(quantity, cell.line)}
            | {"says": Node(": ".join(filter(None, (fields["says"].text, words))), cell.line)}
            | own
        )
