r"""The rows of a model's tables, as they are typed or pasted: `dS/dt: ...`, `S'(t) &= ... \\`."""

import re
import unicodedata
from collections.abc import Container, Iterator
from contextlib import suppress
from dataclasses import replace

from tbmath.errors import InputError
from tbmath.formulas.asides import LABEL
from tbmath.formulas.characters import keyboard
from tbmath.formulas.faults import Log
from tbmath.formulas.latex import DOT, PHANTOM, STAR
from tbmath.formulas.spelling import name_key
from tbmath.formulas.text import FOLD, quoted

from .nodes import Node
from .printed.statements import split_list, tuple_entries

ROW_KEYS = ("value", "meaning", "unit", "range", "source")
WITHOUT_TIME = re.compile(r"\s*(?<!\^)\(\s*[t𝑡0]\s*\)")
DERIVATIVE = re.compile(
    r"\([d∂](.+)\)/\(?[d∂]t\)?|[d∂]\(?(.+?)\)?/[d∂]t|d/dt\(?(.+?)\)?|(.+)'"
    r"|⟦\{[d∂](.+)\}/\{[d∂]t\}⟧|⟦\{[d∂]\}/\{[d∂]t\}⟧\(?(.+?)\)?"
)
LAYOUT = re.compile(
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
BREAK = re.compile(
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


def is_derivative(key: str) -> bool:
    """Whether a row's key is marked as one, as dS/dt and S' are."""
    with suppress(InputError):
        return bare_name(key) != WITHOUT_TIME.sub("", keyboard(key))
    return True


def _subject(text: str) -> str:
    return name_key(bare_name(declared_name("", text.strip(" :&"))[0]))


def row_fields(row: Node, log: Log) -> dict[str, Node]:
    """Return the fields of a parameter's row, whether it is a value alone or a table."""
    given = row.fields(ROW_KEYS, log) if isinstance(row.value, dict) else {"value": row}
    return dict.fromkeys(ROW_KEYS, Node(line=row.line)) | given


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
        block = LAYOUT.sub(_blank, text).split("\n")
        lines = list(enumerate(block, node.line + (len(block) > 1)))
    else:
        return node
    rows: dict[str, Node] = {}
    key = ""
    for line, text in lines:
        for piece in filter(str.strip, _statements(LAYOUT.sub(_blank, text))):
            left, equals, right = piece.partition("=")
            key = " ".join(LEAD_IN.sub("", left).split()).strip(" &:,;") if equals else key
            if equals and key not in rows:
                rows[key] = Node(right.strip(" &"), line, key)
            elif equals:
                cause = f"duplicate key {quoted(key)}, first given on line {rows[key].line}"
                rows[key] = replace(rows[key], fault=InputError(cause, line=line))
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
    for piece in BREAK.split(line.replace("{=}", "=")):
        *starts, value = piece.split("=")
        is_chain = len(starts) > 1 and all(x.rstrip(" &").endswith("(0)") for x in starts)
        yield from [f"{x} = {value}" for x in starts] if is_chain else [piece]


def _blank(layout: re.Match[str]) -> str:
    return "  " if layout[0] == "\\hfill" else "\n" * layout[0].count("\n")
