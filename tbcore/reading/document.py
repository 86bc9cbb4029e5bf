"""YAML as a tree in which every scalar is text and every entry knows its line."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import yaml

from ..errors import InputError, unknown
from . import limits
from .text import quoted, refuse_controls, tidy

LOADER = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
NOTHING = ("~", "null", "Null", "NULL")
# YAML would take the minus of `S: - beta*S*I` for the dash of a list.
LEADING_MINUS = re.compile(r"^( *[^\s:#]+: +-) +(?=\S)", re.MULTILINE)
MARKDOWN_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
SYNTAX_HINT = (
    "Check the indentation and the brackets, write each entry as 'name: value', and put quotes "
    "around a value that holds ': ' or starts with a sign such as [ { * or %"
)


@dataclass(frozen=True)
class Node:
    """Text, a list or a table, with the key and the line that it stands under."""

    value: "str | list[Node] | dict[str, Node]" = ""
    line: int = 1
    key: str = ""

    def __bool__(self) -> bool:
        return bool(self.value)

    def error(self, cause: str) -> InputError:
        """An error at this line."""
        return InputError(cause, line=self.line)

    @contextmanager
    def blamed(self, place: str = "") -> Iterator[None]:
        """Name the place in any error inside, and give it this line unless it has a nearer one."""
        try:
            yield
        except InputError as error:
            cause = f"{place}: {error.cause}" if place else error.cause
            raise InputError(cause, line=error.line or self.line) from None

    def cited(self) -> AbstractContextManager[None]:
        """Quote this entry in any error inside."""
        return self.blamed(f"{self.key} = {quoted(self.text)}" if self else self.key)

    @property
    def text(self) -> str:
        """The text, on one line."""
        if not isinstance(self.value, str):
            raise self.error(
                f"{self._name} must be one value, not a list or table; "
                "put it in quotes if it holds ': ' or starts with - [ or {"
            )
        return " ".join(self.value.split())

    @property
    def items(self) -> "list[Node]":
        """The entries of a list."""
        if self and not isinstance(self.value, list):
            raise self.error(f"{self._name} must be a list: [a, b], or lines that start with '- '")
        return self.value if isinstance(self.value, list) else []

    @property
    def rows(self) -> "list[Node]":
        """The entries of a table."""
        if self and not isinstance(self.value, dict):
            raise self.error(
                f"{self._name} must be a table of 'name: value' lines, "
                "with a space after each colon and no '=' or leading '-'"
            )
        return list(self.value.values()) if isinstance(self.value, dict) else []

    def fields(self, known: Collection[str]) -> "dict[str, Node]":
        """A table whose keys are the file's own, and so may be in any case."""
        found: dict[str, Node] = {}
        for row in self.rows:
            key = keyword(row.key)
            if key not in known:
                hint = "" if row else " (inside { }, put quotes around text that holds a comma)"
                raise row.error(unknown("key", row.key[:60], known) + hint)
            if key in found:
                raise row.error(f"duplicate key '{row.key}', first given on line {found[key].line}")
            found[key] = row
        return found

    @property
    def _name(self) -> str:
        return quoted(self.key) if self.key else "this"


def keyword(text: str) -> str:
    """One of the file's own words, however it is cased and joined."""
    return re.sub(r"[\s\-‐–]+", "_", unicodedata.normalize("NFKC", text).strip().lower())


def parse(text: str) -> Node:
    """The tree of one YAML document. It is built from events, so no YAML tag is ever acted on."""
    limits.at_most(limits.FILE_BYTES, len(text), "characters in a file")
    text = MARKDOWN_FENCE.sub("", tidy(text))
    try:
        documents = _Builder(LEADING_MINUS.sub(r"\1", text.expandtabs())).documents()
    except yaml.MarkedYAMLError as error:
        # An unclosed bracket or quote, or a line with no colon, is only noticed further down.
        began = re.search("flow [sm]|quoted|simple key", error.context or "")
        mark = error.context_mark if began else error.problem_mark
        line, hint = mark.line + 1 if mark else 1, SYNTAX_HINT
        if tab := re.search(r"^ *\t", text, re.MULTILINE):
            tabbed = text.count("\n", 0, tab.start()) + 1
            hint = f"Line {tabbed} is indented with a tab; use spaces. {hint}"
        raise InputError(f"this is not valid YAML ({error.problem}). {hint}", line=line) from None
    if len(documents) > 1:
        raise documents[1].error("a second YAML document begins here; remove the '---' above it")
    return documents[0] if documents else Node()


class _Builder:
    def __init__(self, text: str) -> None:
        self.events: Iterator[Any] = yaml.parse(text, LOADER)
        self.anchors: dict[str, tuple[Node, int, int]] = {}
        self.entries = self.characters = 0

    def documents(self) -> list[Node]:
        nodes = (self.node(each, 0) for each in self.events if isinstance(each, yaml.NodeEvent))
        return [node for node in nodes if node]

    def node(self, event: Any, depth: int) -> Node:
        here = Node(line=event.start_mark.line + 1)
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in self.anchors:
                raise here.error(f"no anchor &{event.anchor} stands above this alias")
            node, entries, characters = self.anchors[event.anchor]
            self.count(here, entries, characters, depth)
            return node
        if event.tag and not re.fullmatch("tag:yaml.org,2002:(str|int|float|seq|map)", event.tag):
            raise here.error("a value may not start with '!' (a YAML tag); put it in quotes")
        entries, characters = self.entries, self.characters
        self.count(here, 1, len(getattr(event, "value", "")), depth)
        if isinstance(event, yaml.ScalarEvent):
            refuse_controls(event.value.replace("\n", " "), here.line)
            blank = event.value in NOTHING and not event.style
            node = replace(here, value="" if blank else event.value.strip())
        else:
            node = replace(here, value=self.collection(event, depth))
        if event.anchor:
            self.anchors[event.anchor] = node, self.entries - entries, self.characters - characters
        return node

    def count(self, here: Node, entries: int, characters: int, depth: int) -> None:
        self.entries += entries
        self.characters += characters
        with here.blamed():
            limits.at_most(limits.NESTING, depth, "levels of nesting")
            limits.at_most(limits.ENTRIES, self.entries, "entries, with aliases written out")
            limits.at_most(
                limits.FILE_BYTES, self.characters, "characters with aliases written out"
            )

    def collection(self, start: Any, depth: int) -> list[Node] | dict[str, Node]:
        events, nodes = [], []
        for event in self.events:
            if isinstance(event, yaml.CollectionEndEvent):
                break
            events.append(event)
            nodes.append(self.node(event, depth + 1))
        is_list = isinstance(start, yaml.SequenceStartEvent)
        if start.flow_style:
            _refuse_split_number(events, is_list)
        return nodes if is_list else _table(nodes[::2], nodes[1::2])


def _table(keys: list[Node], values: list[Node]) -> dict[str, Node]:
    table: dict[str, Node] = {}
    for key, value in zip(keys, values, strict=True):
        name = key.text
        if name in table:
            raise key.error(f"duplicate key {quoted(name)}, first given on line {table[name].line}")
        if not value and re.fullmatch(r"\w+ ?[:=].+", name):
            raise key.error(f"write {quoted(name)} as 'name: value', with a space after the colon")
        table[name] = Node(value.value, key.line, name)
    merged = table.pop("<<", Node())
    return {row.key: row for row in merged.rows} | table


def _refuse_split_number(events: list[Any], is_list: bool) -> None:
    """Inside brackets YAML cuts 0,35 in two. A list with no space at any comma, [0,1], is meant."""
    plain: list[Any] = [
        each for each in events if isinstance(each, yaml.ScalarEvent) and not each.style
    ]
    pairs = list(pairwise(plain))
    tight = [(a, b) for a, b in pairs if b.start_mark.index == a.end_mark.index + 1]
    if is_list and len(tight) == len(pairs):
        return
    for a, b in tight:
        if a.value[-1:].isdigit() and b.value[:1].isdigit():
            whole = quoted(f"{a.value},{b.value}")
            raise InputError(
                f"inside brackets YAML splits {whole} at the comma, into {quoted(a.value)} and "
                f"{quoted(b.value)}. For one number, put it in quotes or use a decimal point; "
                "for two entries, put a space after the comma",
                line=a.start_mark.line + 1,
            )
