"""A printed table or point, which is one entry of the file and a claim for each cell."""

import re
from collections.abc import Iterator
from dataclasses import replace

from tbmath.errors import InputError, unknown
from tbmath.formulas.characters import STAR, keyboard
from tbmath.formulas.faults import Log, quoted
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import Names
from tbmath.formulas.spelling import NAME, name_key

from ..nodes import Fields, Node, given, keyword
from ..rows import as_table
from .lists import tuple_entries
from .quantities import AT_TIME, PARAMETER, SETTINGS, SHAPES, Quantity, read_quantity, settable
from .statements import split_chain

TABLE_KEYS = ("columns", "rows")
CELL_KEYS = ("id", "printed", "within", "verdict", "reason", "cause", "says")
TIME_COLUMNS = {"t": "at", "time": "at", "at": "at", "until": "until"}
POINT = re.compile(r"(?:[A-Z𝐀-𝐙𝐴-𝑍][_^{}*∗0-9₀-₉⁰]*)? ?(?:\\left)? ?\((.*?)(?:\\right)? ?\)")
INDEX = re.compile(r"(?i)(?:sensitivity )?ind(?:ex|ices)|(?:indeks )?sensitivitas|indeks")
ITS_VALUE = ("value", "baseline", "baseline_value", "nilai")  # beside a column of parameters
EMPTY_CELLS = ("", "-", "–", "—", "--")

Column = tuple[str, str]  # a `Quantity`, or the key of a claim that it fills and for which name


def table_cells(fields: Fields, names: Names) -> Iterator[tuple[str, Fields]]:
    """Yield a label and the keys of a claim for each cell of a table that states a result."""
    if fields["quantity"] or fields["printed"]:
        raise fields["table"].error("a table takes the place of 'quantity' and 'printed'")
    with names.log.trying(fields["table"].line, is_vital=True):
        table = fields["table"].fields(TABLE_KEYS, names.log)
        if not all(table.values()):
            raise InputError("a table needs 'columns' and 'rows'")
        columns = _columns(table["columns"], fields, names)
    for count, row in enumerate(table["rows"].items, 1):
        with names.log.trying(row.line, f"row {count}") as attempt:
            if len(row.items) != len(columns):
                raise InputError(f"it has {len(row.items)} cells for {len(columns)} columns")
            found = list(_row(fields, dict(zip(columns, row.items, strict=True)), names))
        for cell in [] if attempt.failed else found:
            yield f"{count}.{cell['quantity'].text}", cell


def point_cells(fields: Fields, names: Names) -> Iterator[tuple[str, Fields]]:
    """Yield a label and the keys of a claim for each coordinate of a point, as (Λ/μ, 0, 0)."""
    node, point, states = fields["printed"], keyword(fields["quantity"].text), names.model.states
    order = ", ".join(map(str, states))
    values = node.items if isinstance(node.value, list) else _tuple(node, names)
    if len(values) != len(states):
        raise fields["quantity"].error(
            f"{point} needs a compartment after a dot, as in {point}.{states[0]}, "
            f"or the whole point ({order}) as 'printed'"
        )
    names.log.note(f"the coordinates of a point are read in the order {order}")
    for x, cell in zip(states, values, strict=True):
        shared = {"id": Node(line=cell.line), "quantity": Node(f"{point}.{x}", cell.line)}
        yield str(x), fields | shared | _own_keys(cell, names.log)


def _own_keys(cell: Node, log: Log) -> Fields:
    return given(cell.fields(CELL_KEYS, log)) if isinstance(cell.value, dict) else {"printed": cell}


def _tuple(node: Node, names: Names) -> list[Node]:
    """Split a point into entries, or return [] if a label such as (I^*, S^*) reorders them."""
    order = [name_key(str(x)) for x in names.model.states]
    typed = split_chain(without_layout(node.lines, names))[0]
    points = map(POINT.fullmatch, typed)
    *labels, values = (tuple_entries(each[1], len(order)) if each else [] for each in points)
    formulas = values
    for label in (each for each, words in zip(labels, typed, strict=False) if "," in words):
        bare = [re.sub(rf"{STAR}+$|\*$|[_^]?[({{]?0[)}}]?$", "", keyboard(x)) for x in label]
        if not all(re.fullmatch(NAME, x) for x in bare) and formulas is values:
            formulas = label  # (Λ/μ, 0) = (500, 0)
        elif list(map(name_key, bare)) != order:
            return []
    if not len(formulas) == len(values) == len(order):
        return []
    return [
        Node(value if formula == value else f"{x} = {formula} = {value}", node.line)
        for x, formula, value in zip(order, formulas, values, strict=True)
    ]


def _columns(node: Node, fields: Fields, names: Names) -> list[Column]:
    columns: list[Column] = []
    words = {keyword(x.text) for x in node.items if isinstance(x.value, str)}
    is_timed = fields["at"] or any(not names.knows(x) for x in words & {"t", "time", "at"})
    for heading in node.items:
        with names.log.trying(heading.line, "columns"):
            columns.append(_column(heading.text, names, bool(is_timed), PARAMETER in words))
            if columns.count(columns[-1]) > 1:
                raise InputError(f"{quoted(heading.text)} is given twice")
    if len(columns) < len(node.items):
        return columns
    taken = {x.shape.setting for x in columns if isinstance(x, Quantity)}
    if not taken:
        raise node.error("no column is a quantity, such as R0, endemic.I or value.I")
    for key in SETTINGS:
        if key not in taken and (fields[key] or (key, "") in columns):
            raise node.error(f"no quantity of this table takes '{key}'")
    return columns


def _column(text: str, names: Names, is_timed: bool, by_parameter: bool) -> Column:
    model, typed = names.model, keyboard(text[:200])
    name = re.sub(r" ?\( ?0 ?\)$", "", typed)
    word, is_start = keyword(name), name != typed
    if by_parameter and INDEX.fullmatch(name):
        return Quantity("sensitivity")
    if by_parameter and not names.knows(name):
        if word == PARAMETER or word in ITS_VALUE:
            return PARAMETER if word == PARAMETER else "with", ""
        if word in SHAPES and SHAPES[word].subject == PARAMETER:
            return Quantity(word)
    bare = AT_TIME.sub("", name)
    if is_timed and not is_start and (variable := names.if_declared(bare)) in model.states:
        return Quantity("value", str(variable))
    symbol = names.if_declared(name)
    if symbol in model.parameters or (symbol in model.states and is_start):
        return "with", str(symbol)
    if symbol in model.states:
        raise InputError(
            f"{quoted(text)} could set a start or state a result; "
            f"write {symbol}(0), or a quantity such as endemic.{symbol} or value.{symbol}"
        )
    if symbol is None and word in TIME_COLUMNS:
        return TIME_COLUMNS[word], ""
    try:
        if symbol is None or name in SHAPES:  # a definition may be meant to set the row
            return read_quantity(text, names)
    except InputError:
        if "." in text or name in SHAPES:
            raise
    if symbol is not None:
        settable(name, PARAMETER, names)
    raise InputError(unknown("parameter or quantity", name[:60], [*model.parameters, *SHAPES]))


def _row(fields: Fields, row: dict[Column, Node], names: Names) -> Iterator[Fields]:
    parameter = row.get((PARAMETER, ""), Node()).text
    values = [replace(x, key=name or parameter) for (key, name), x in row.items() if key == "with"]
    times = {key: cell for (key, _), cell in row.items() if key in SETTINGS}
    overrides = Node.table([*as_table(fields["with"]).rows, *values], fields["with"].line)
    setting = ", ".join(f"{cell.key} = {cell.text}" for cell in values)
    when = "".join(f" {key} t = {cell.text}" for key, cell in times.items())
    for quantity, cell in row.items():
        is_empty = isinstance(cell.value, str) and not cell.fault and cell.text in EMPTY_CELLS
        if is_empty or not isinstance(quantity, Quantity):
            continue
        if quantity.shape.subject == PARAMETER and not quantity.subject:
            quantity = read_quantity(f"{quantity}.{parameter}", names)
        words = f"{quantity}{when}" + (f" for {setting}" if setting else "")
        unused = [key for key in SETTINGS if key != quantity.shape.setting]
        unused += ["within"] if quantity.shape.printed == "word" else []
        says = ": ".join(filter(None, (fields["says"].text, words)))
        keys = dict.fromkeys(("id", "printed", *unused), Node(line=cell.line))
        keys |= {"quantity": Node(str(quantity), cell.line), "says": Node(says, cell.line)}
        yield fields | times | {"with": overrides} | keys | _own_keys(cell, names.log)
