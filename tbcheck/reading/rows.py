r"""The rows of a model's tables, as they are typed or pasted: `dS/dt: ...`, `S'(t) &= ... \\`."""

import re
import unicodedata
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import product

from tbmath.errors import InputError
from tbmath.formulas.characters import DOT, PHANTOM, STAR, keyboard, unpunctuated
from tbmath.formulas.faults import Log, quoted
from tbmath.formulas.layout import FOLD, LABEL, without_layout
from tbmath.formulas.names import Names
from tbmath.formulas.spelling import name_key
from tbmath.formulas.tokens import names_in

from .nodes import Fields, Node
from .printed.lists import split_list, tuple_entries
from .printed.quantities import AT_TIME_ZERO

DECLARING = ("equations", "definitions", "parameters")  # the tables whose keys are new names
STATED = ("initial", "disease_free", "new_infections")  # those with a formula for compartments
ROW_KEYS = ("value", "meaning", "unit", "range", "source")
WITHOUT_TIME = re.compile(r"\s*(?<!\^)\(\s*[t𝑡0]\s*\)")
DERIVATIVE = re.compile(
    r"\([d∂](.+)\)/\(?[d∂]t\)?|[d∂]\(?(.+?)\)?/[d∂]t|d/dt\(?(.+?)\)?|(.+)'"
    r"|⟦\{[d∂](.+)\}/\{[d∂]t\}⟧|⟦\{[d∂]\}/\{[d∂]t\}⟧\(?(.+?)\)?"
)
ENVIRONMENT_MARKUP = re.compile(
    r"\\begin\{(?:array|alignat\*?)\}\{(?:[^{}]|\{\w+\})*\}|\\hfill|"
    + PHANTOM
    + r"|\\end\{\w+\}\s*\\right *\\\}"
    r"|\\(?:begin|end|label|tag)\{[^{}]*\}|^ *%.*"
    r"|(?:(?<=\\\\)|(?<=[\],])) *%.*|(?:^| )#.*"
    r"|\\left *\\\{(?=\s*\\begin)|\\right\.|\\left\.(?=\s*\\begin)"
    r"|(?<!\\)\\[\[\]]|\$|\\no(?:number|tag)",
    re.MULTILINE,
)
# Between two equations: a line break, LaTeX's, or a comma or gap before the next `name =`.
NEXT_EQUATION = re.compile(
    r"\\\\(?:\[[-\w. ]+\])?|(?:[,;](?<!\\.) (?:and )?| and |\\q?quad)(?=[^=,;]{1,100}=)"
)
TUPLES = re.compile(
    r"\s*(?:\\left)?\(([^=]*?)(?:\\right)?\)\s*=\s*(?:\\left)?\(([^=]*?)(?:\\right)?\)[\s.,]*"
)
LEAD_IN = re.compile(
    rf"^[\s&:,;]*(?:\({LABEL}\)|(?:\\text\{{ ?)?(?:where|with|dengan) ?\}}?(?=[ \\]))?"
)
STACKED = re.compile(r"^( *[d𝑑]\S+) *\n *([d𝑑][t𝑡])(?: *\n *(?==))?", re.MULTILINE)  # from a PDF


def bare_name(key: str) -> str:
    """Extract the S of dS/dt, its LaTeX form, S', Ṡ, S(t) or S(0)."""
    text = WITHOUT_TIME.sub("", keyboard(key))
    packed = unicodedata.normalize("NFD", text).translate(str.maketrans("𝑑𝑡", "dt", " "))
    packed = re.sub(r"\{([d∂])\}(?!/)", r"\1", re.sub(r"^\{(⟦.*⟧)\}$", r"\1", packed))
    if derivative := DERIVATIVE.fullmatch(packed):
        text = next(filter(None, derivative.groups()))
    elif DOT in packed:
        text = packed.replace(DOT, "", 1)
    if "'" in text or "⟦" in text:
        raise InputError(f"{quoted(key)} is not a first derivative in t, such as dS/dt or S'")
    return text


def declared_name(table: str, key: str) -> tuple[str, str]:
    """Split a row's key into a name and any arguments: f and `S, I` for f(S, I)."""
    if table == "equations":
        return bare_name(key), ""
    if inverse := re.fullmatch(r"1 ?/ ?(\S+)", key):
        raise InputError(f"give {inverse[1]} itself: for a period of 14, write 1/14")
    call = re.fullmatch(r"([^()]+?) ?(?<!\^)\((.*[^\W\d].*)\)", keyboard(key))
    return (call[1], call[2]) if call else (key, "")


def compartment_name(key: str, keys: Container[str]) -> str:
    """Extract the S as `bare_name` does, and from S0, S^0 or S^* unless that is declared."""
    name = bare_name(key)
    if name_key(name) in keys:
        return name
    stems = name_key(name).removesuffix("0"), name_key(name.replace(STAR, ""))
    return next((stem for stem in stems if stem in keys), name)


def right_side(row: Node) -> str:
    """Return a row's formula, without its own name before an =."""
    left, equals, right = row.lines.partition("=")
    with suppress(InputError):
        if equals and (not left.strip("$& ") or _subject(left) == _subject(row.key)):
            return right.strip()
    return row.lines


def formula_text(row: Node, names: Names, is_numbered: bool = False) -> str:
    """Return a row's formula without its name, its layout and the stop that ends it."""
    return unpunctuated(without_layout(right_side(row), names, is_numbered))


def _subject(text: str) -> str:
    return name_key(bare_name(declared_name("", text.strip(" :&"))[0]))


def row_fields(row: Node, log: Log) -> Fields:
    """Return the fields of a parameter's row, whether it is a value alone or a table."""
    table = row if isinstance(row.value, dict) else Node.table([replace(row, key="value")])
    fields = table.fields(ROW_KEYS, log)
    return fields | {"value": replace(fields["value"], key=row.key)}


def declared_names(*models: Fields) -> Names:
    """Gather the names that these models declare. A faulty one is told when its row is read."""
    names = Names()
    for tables, table in product(models, DECLARING):
        for row in tables[table].rows:
            with suppress(InputError):
                name = declared_name(table, row.key)[0]
                names.symbols.pop(name_key(name), None)
                names.declare(name)
    return names


def listed_names(node: Node) -> list[Node]:
    """Split a list of names, with or without brackets, into empty rows with those keys."""
    if isinstance(node.value, str):
        words = re.findall(r"(?:\{[^{}]*\}|[^\s,;])+", node.text)
        is_sentence = len(words) > 2 and words[-2] in ("and", "dan")
        words = [*words[:-2], words[-1]] if is_sentence else words
        return [Node("", node.line, word) for word in words]
    return [Node("", each.line, each.text) for each in node.items]


def as_table(node: Node) -> Node:
    """Turn a block or list of `name = formula` lines into a table. Anything else stays."""
    if isinstance(node.value, list) and all(isinstance(x.value, str) for x in node.value):
        lines = [(each.line, each.lines.replace("\n", f" {FOLD} ")) for each in node.value]
    elif isinstance(node.value, str):
        text = STACKED.sub(lambda x: "\n" * x[0].count("\n") + f"{x[1]}/{x[2]}", node.value)
        block = ENVIRONMENT_MARKUP.sub(_blank, text).split("\n")
        lines = list(enumerate(block, node.line + (len(block) > 1)))
    else:
        return node
    rows: dict[str, Node] = {}
    key = ""
    for line, text in lines:
        for piece in filter(str.strip, _statements(ENVIRONMENT_MARKUP.sub(_blank, text))):
            left, equals, right = piece.partition("=")
            key = " ".join(LEAD_IN.sub("", left).split()).strip(" &:,;") if equals else key
            if equals and key not in rows:
                rows[key] = Node(right.strip(" &"), line, key)
            elif equals:
                rows[key] = replace(rows[key], fault=Node("", line, key).duplicate_of(rows[key]))
            elif not rows:
                return node
            else:  # a long equation goes on
                rows[key] = replace(rows[key], value=f"{rows[key].value}\n{piece.strip()}".strip())
    return replace(node, value=rows) if rows else node


def _statements(line: str) -> Iterator[str]:
    """Split a line into `name = value`s, also from (S, I) = (9, 1) and Q(0) = R(0) = 0."""
    if both := TUPLES.fullmatch(line):
        names = split_list(both[1])
        values = tuple_entries(both[2], len(names))
        if len(values) == len(names) > 1:
            yield from (f"{name} = {x}" for name, x in zip(names, values, strict=True))
            return
    for piece in NEXT_EQUATION.split(line.replace("{=}", "=")):
        *starts, value = piece.split("=")
        is_chain = len(starts) > 1 and all(x.rstrip(" &").endswith("(0)") for x in starts)
        yield from [f"{x} = {value}" for x in starts] if is_chain else [piece]


def _blank(layout: re.Match[str]) -> str:
    return "  " if layout[0] == "\\hfill" else "\n" * layout[0].count("\n")


def sorted_out(tables: Fields, is_block: bool, log: Log) -> Fields:
    """Move each definition or initial value that stands among derivatives to its own table.

    A table's keys may name compartments either way, so there such a row is only a doubt.
    """
    system, moved = tables["equations"], dict(tables)
    rows = dict(system.value) if isinstance(system.value, dict) else {}
    bare = [key for key in rows if not _is_derivative(rows[key].key)]
    for key in bare if len(bare) < len(rows) else ():
        with log.trying(rows[key].line), suppress(InputError):  # reading the row tells of a fault
            if table := _table_of(rows[key], tables, is_block, log):
                longer = [*moved[table].rows, rows.pop(key)]
                moved[table] = Node.table(longer, moved[table].line, table)
                moved["equations"], log.has_taken_out = replace(system, value=rows), True
    return moved


def _is_derivative(key: str) -> bool:
    """Whether a row's key is marked as one, as dS/dt and S' are."""
    with suppress(InputError):
        return bare_name(key) != WITHOUT_TIME.sub("", keyboard(key))
    return True


def _table_of(row: Node, tables: Fields, is_block: bool, log: Log) -> str:
    """Name the table to which a row belongs, or return "" if it stays an equation."""
    names = declared_names(tables)
    name = name_key(declared_name("definitions", AT_TIME_ZERO.sub("", keyboard(row.key)))[0])
    if keyboard(row.key).endswith("(0)") and not log.is_literal:
        return "initial"

    def is_in(rows: list[Node]) -> bool:
        return any(name_key(compartment_name(x.key, {name})) == name for x in rows)

    if is_in(listed_names(tables["infected"])) or name in names_in(formula_text(row, names), names):
        if is_block:
            log.warn(f"{row.key} = ... is read as the derivative of {row.key}")
        return ""
    is_compartment = any(is_in(tables[x].rows) for x in ("initial", "disease_free", "compartments"))
    if is_block and not is_compartment and not log.is_literal:
        log.warn(f"{row.key} is read as a definition, since it is no derivative as others are")
        return "definitions"
    if is_block or not is_compartment:
        log.doubt(
            f"{row.key} could be a definition or a compartment; "
            f"put it under 'definitions', or write {row.key}'"
        )
    return ""
