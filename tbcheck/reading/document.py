"""From YAML to a tree of nodes. An entry that YAML cannot give does not hide the others."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import accumulate, pairwise
from typing import Any

import yaml

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.faults import Log, quoted
from tbmath.formulas.layout import FOLD

from .nodes import Node
from .source import SHOW, mended, normalise_text, refuse_controls, shielded

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
NOTHING = ("~", "null", "Null", "NULL")
SYNTAX_HINT = (
    "Check the indentation and the brackets, write each entry as 'name: value', and put quotes "
    "around a value that holds ': ' or starts with a sign such as [ { * or %"
)
ENTRY = re.compile(r"[ -]*[^\s:{\[-][^:]*: +(?=\S)| *- +(?=[{\[])")  # up to its value
UNREADABLE = "\ufdef"  # takes the place of a value that is not valid YAML
MOST_SYNTAX_ERRORS = 20


def parse(text: str, log: Log) -> Node:
    """Build the tree of one YAML document, from events, so that no tag is ever acted on."""
    limits.at_most(limits.FILE_BYTES, len(text), "characters in a file")
    text = normalise_text(text)
    lines = shielded(mended(text)).split("\n")
    unreadable: dict[int, InputError] = {}
    while True:
        try:
            return _Builder("\n".join(lines), unreadable).document(log)
        except yaml.MarkedYAMLError as error:
            # A lone bracket inside quotes can mislead the shielding.
            with suppress(yaml.MarkedYAMLError):
                return _Builder(mended(text), {}).document(log)
            _set_aside(_syntax_error(error, text), lines, unreadable, log)


def _syntax_error(error: yaml.MarkedYAMLError, text: str) -> InputError:
    # An unclosed bracket or quote, or a line with no colon, is only noticed further down.
    began = re.search("flow [sm]|quoted|simple key", error.context or "")
    mark = error.context_mark if began else error.problem_mark
    line, hint = mark.line + 1 if mark else 1, SYNTAX_HINT
    if tab := re.search(r"^ *\t", text, re.MULTILINE):
        tabbed = text.count("\n", 0, tab.start()) + 1
        hint = f"Line {tabbed} is indented with a tab; use spaces. {hint}"
    return InputError(f"this is not valid YAML ({error.problem}). {hint}", line=line)


def _set_aside(
    error: InputError, lines: list[str], unreadable: dict[int, InputError], log: Log
) -> None:
    """Take a faulty value out of the lines, or end the reading if the fault is not in one value."""
    line = error.line or 1
    # What follows hard on a line that was taken out is likely the rest of the same value.
    follows_on = [unreadable[x] for x in unreadable if x >= line or _continues(lines, x, line)]
    entry = ENTRY.match(lines[line - 1]) if line <= len(lines) else None
    if follows_on or not entry or len(unreadable) == MOST_SYNTAX_ERRORS:
        for earlier in unreadable.values():
            log.fault(earlier)
        raise follows_on[0] if follows_on else error
    lines[line - 1], unreadable[line] = entry[0] + UNREADABLE, error


def _continues(lines: list[str], first: int, later: int) -> bool:
    indents = [len(x) - len(x.lstrip()) for x in lines[first - 1 : later] if x.strip()]
    return all(indent > indents[0] for indent in indents[1:])


class _Builder:
    def __init__(self, text: str, unreadable: dict[int, InputError]) -> None:
        self.unreadable, self.faults = unreadable, list(unreadable.values())
        self.events: Iterator[Any] = yaml.parse(text, LOADER)
        self.lines = text.split("\n")
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.entries = self.characters = 0

    def document(self, log: Log) -> Node:
        nodes = (self.node(each, 0) for each in self.events if isinstance(each, yaml.NodeEvent))
        first, *others = [node for node in nodes if node] or [Node()]
        for fault in self.faults:
            log.fault(fault)
        if others:
            raise others[0].error("a second YAML document begins here; remove the '---' above it")
        return first

    def node(self, event: Any, depth: int) -> Node:
        here = Node(line=event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                return self.faulty(here, f"no anchor &{event.anchor} stands above this alias")
            node, entries, characters = self.anchors[event.anchor]
            self.count(here, entries, characters, depth)
            return node
        entries, characters = self.entries, self.characters
        self.count(here, 1, len(getattr(event, "value", "")), depth)
        if isinstance(event, yaml.ScalarEvent):
            node = self.scalar(event, here)
        else:
            node = replace(here, value=self.collection(event, depth))
        if event.tag and not re.fullmatch("tag:yaml.org,2002:(str|int|float|seq|map)", event.tag):
            cause = "a value may not start with '!' (a YAML tag); put it in quotes"
            node = self.faulty(here, cause)
        if event.anchor:
            self.anchors[event.anchor] = node, self.entries - entries, self.characters - characters
        return node

    def count(self, here: Node, entries: int, characters: int, depth: int) -> None:
        self.entries += entries
        self.characters += characters
        at_most = partial(limits.at_most, line=here.line)
        at_most(limits.NESTING, depth, "levels of nesting")
        at_most(limits.ENTRIES, self.entries, "entries, with aliases written out")
        at_most(limits.FILE_BYTES, self.characters, "characters with aliases written out")

    def faulty(self, node: Node, cause: str) -> Node:
        self.faults.append(node.error(cause))
        return replace(node, value="", fault=self.faults[-1])

    def scalar(self, event: Any, here: Node) -> Node:
        if UNREADABLE in event.value and self.unreadable:
            nearest = min(self.unreadable, key=lambda line: abs(line - here.line))
            return replace(here, fault=self.unreadable[nearest])
        text = event.value.translate(SHOW)
        try:
            refuse_controls(text.replace("\n", " "), here.line)
        except InputError as error:
            return self.faulty(here, f"{error.cause}; put a backslash in 'single quotes'")
        is_empty = text in NOTHING and not event.style
        return replace(here, value="" if is_empty else self.with_folds(text.strip(), event))

    def with_folds(self, text: str, event: Any) -> str:
        """Mark in a scalar each line break that YAML has turned into a space."""
        start, end = event.start_mark, event.end_mark
        if start.line == end.line or event.style == "|":
            return text
        lines = [*self.lines[start.line : end.line + 1], ""][: end.line - start.line + 1]
        lines[-1] = lines[-1][: end.column]
        lines[0] = "" if event.style == ">" else lines[0][start.column :]
        pieces, counts = re.split(r"(\s+)", text), list(accumulate(len(x.split()) for x in lines))
        if 2 * counts[-1] - 1 == len(pieces):
            for k in (2 * count - 1 for count in counts if 0 < count < counts[-1]):
                pieces[k] = f" {FOLD} " if pieces[k] == " " else pieces[k]
        return "".join(pieces)

    def collection(self, start: Any, depth: int) -> list[Node] | dict[str, Node]:
        events, nodes = [], []
        for event in self.events:
            if isinstance(event, yaml.CollectionEndEvent):
                break
            events.append(event)
            nodes.append(self.node(event, depth + 1))
        is_list = isinstance(start, yaml.SequenceStartEvent)
        for k in reversed(_split_numbers(events, is_list) if start.flow_style else []):
            a, b = (each.value.translate(SHOW) for each in events[k : k + 2])
            is_grouped = re.search("(?<![0-9.,])[1-9][0-9]{0,2}$", a) and re.match(r"[0-9]{3}\b", b)
            if is_grouped and (is_list or (k % 2 and not nodes[k + 2])):  # 95,000
                joined = replace(nodes[k], value=f"{a},{nodes[k + 1].value}")
            else:
                joined = self.faulty(
                    nodes[k],
                    f"inside brackets YAML splits {quoted(f'{a},{b}')} at the comma, into "
                    f"{quoted(a)} and {quoted(b)}. For one number, put it in quotes or use a "
                    "decimal point; for two entries, put a space after the comma",
                )
            nodes[k : k + (2 if is_list else 3)] = [joined]
        return nodes if is_list else self.table(nodes[::2], nodes[1::2])

    def table(self, keys: list[Node], values: list[Node]) -> dict[str, Node]:
        table: dict[str, Node] = {}
        for key, value in zip(keys, values, strict=True):
            name = key.text
            row = Node(value.value, key.line, name, value.fault)
            if name in table:
                self.faults.append(row.duplicate_of(table[name]))
                row = replace(table[name], value="", fault=self.faults[-1])
            elif not value and (joined := re.fullmatch(r"(\w+) ?[:=].+", name)):
                cause = f"write {quoted(name)} as 'name: value', with a space after the colon"
                row = replace(self.faulty(row, cause), key=joined[1])
            table[row.key] = row
        merged = table.pop("<<", Node())
        inherited: dict[str, Node] = {}
        for source in merged.items if isinstance(merged.value, list) else [merged]:
            for row in replace(source, key="<<", line=merged.line).rows:
                inherited.setdefault(row.key, row)
        return inherited | table


def _split_numbers(events: list[Any], is_list: bool) -> list[int]:
    """Find where YAML has cut a number such as 0,35 in two. A list like [0,1] is left."""
    plain = [k for k, x in enumerate(events) if isinstance(x, yaml.ScalarEvent) and not x.style]
    pairs = [(k, events[k], events[following]) for k, following in pairwise(plain)]
    tight = [(k, a, b) for k, a, b in pairs if b.start_mark.index == a.end_mark.index + 1]
    if is_list and len(tight) == len(pairs):
        return []
    return [k for k, a, b in tight if a.value[-1:].isdigit() and b.value[:1].isdigit()]
