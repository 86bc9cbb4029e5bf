"""A file as a tree in which every scalar is text and every entry knows its line."""

import re
import unicodedata
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from difflib import get_close_matches
from typing import TypeVar

from tbmath.errors import InputError, unknown
from tbmath.formulas.faults import Log, quoted

Value = TypeVar("Value")


@dataclass(frozen=True)
class Node:
    """Text, a list or a table, with the key and the line that it stands under."""

    value: "str | list[Node] | dict[str, Node]" = ""
    line: int = 1
    key: str = ""
    fault: InputError | None = None  # why YAML could not give the value; raised when it is used

    @classmethod
    def table(cls, rows: "Iterable[Node]", line: int = 1, key: str = "") -> "Node":
        """Make a table of these rows. Two may have one key, which its reader will tell."""
        return cls({str(place): row for place, row in enumerate(rows)}, line, key)

    def __bool__(self) -> bool:
        return bool(self.value or self.fault)

    def error(self, cause: str) -> InputError:
        """Make an error at this line."""
        return InputError(cause, line=self.line)

    @property
    def cited(self) -> str:
        """The key and text of this entry, to name it in an error."""
        is_text = self.value and isinstance(self.value, str)
        return f"{self.key} = {quoted(self.text)}" if is_text else self.key

    @property
    def text(self) -> str:
        """The text, on one line."""
        return " ".join(self.lines.split())

    @property
    def lines(self) -> str:
        """The text, with its line breaks."""
        advice = "put it in quotes if it holds ': ' or starts with - [ or {"
        return self._as(str, f"one value, not a list or table; {advice}")

    @property
    def items(self) -> "list[Node]":
        """The entries of a list."""
        return self._as(list, "a list: [a, b], or lines that start with '- '")

    @property
    def rows(self) -> "list[Node]":
        """The entries of a table."""
        advice = "with a space after each colon and no '=' or leading '-'"
        return list(self._as(dict, f"a table of 'name: value' lines, {advice}").values())

    def text_if_sound(self, log: Log, place: str = "") -> str:
        """Return the text or, having logged why there is none, an empty one."""
        with log.trying(self.line, place):
            return self.text
        return ""

    def peek(self, key: str) -> "Node":
        """Look up a key of the file format in what may be a table, leaving any fault for later."""
        rows = self.value.values() if isinstance(self.value, dict) else ()
        return next((row for row in rows if keyword(row.key) == key), Node())

    def walk(self, skipped: Collection[str] = ()) -> "Iterator[Node]":
        """Yield this node and all below it, but for those under the `skipped` keys."""
        yield self
        below = self.value.values() if isinstance(self.value, dict) else self.value
        for each in () if isinstance(below, str) else below:
            if keyword(each.key) not in skipped:
                yield from each.walk(skipped)

    def fields(self, known: Collection[str], log: Log) -> "Fields":
        """Read a table whose keys are the `known` words of the file format, in any case.

        A word that is not given has an empty node without a key. A misspelt one is a fault, and
        then stands for the nearest word, which would else be missed.
        """
        found: Fields = {}
        others = dict.fromkeys(known, Node(line=self.line))
        for row in self.rows:
            key = keyword(row.key)
            if key not in known:
                hint = "" if row else " (inside { }, put quotes around text that holds a comma)"
                log.fault(row.error(unknown("key", row.key[:60], known) + hint))
                others |= dict.fromkeys(get_close_matches(key, known, n=1, cutoff=0.7), row)
            elif found.setdefault(key, row) is not row:
                log.fault(row.duplicate_of(found[key]))
        return others | found

    def duplicate_of(self, first: "Node") -> InputError:
        """Make the error for a row whose key stands above it too."""
        return self.error(f"duplicate key {quoted(self.key)}, first given on line {first.line}")

    def _as(self, kind: type[Value], description: str) -> Value:
        if self.fault:
            raise self.fault
        if self.value and not isinstance(self.value, kind):
            raise self.error(f"{quoted(self.key) if self.key else 'this'} must be {description}")
        return self.value if isinstance(self.value, kind) else kind()


Fields = dict[str, Node]  # by the words of the file format


def given(fields: Fields) -> Fields:
    """Keep the fields that stand in the file, even if they are empty there."""
    return {word: node for word, node in fields.items() if node.key}


def keyword(text: str) -> str:
    """Normalise a word of the file format: "Disease-free" becomes disease_free."""
    return re.sub(r"[\s\-‐–]+", "_", unicodedata.normalize("NFKC", text).strip().lower())
