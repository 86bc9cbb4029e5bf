"""A file as a tree in which every scalar is text and every entry knows its line."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from difflib import get_close_matches

from tbmath.errors import InputError, unknown
from tbmath.formulas.faults import Log, placed
from tbmath.formulas.text import quoted


@dataclass(frozen=True)
class Node:
    """Text, a list or a table, with the key and the line that it stands under."""

    value: "str | list[Node] | dict[str, Node]" = ""
    line: int = 1
    key: str = ""
    fault: InputError | None = None  # why YAML could not give the value; raised when it is used

    def __bool__(self) -> bool:
        return bool(self.value or self.fault)

    def error(self, cause: str) -> InputError:
        """Make an error at this line."""
        return InputError(cause, line=self.line)

    @contextmanager
    def blamed(self, place: str = "") -> Iterator[None]:
        """Name the place in any error inside, and give it this line unless it has a nearer one."""
        try:
            yield
        except InputError as error:
            raise placed(error, place, self.line) from None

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
        if not isinstance(value := self._sound, str):
            raise self.error(
                f"{self._name} must be one value, not a list or table; "
                "put it in quotes if it holds ': ' or starts with - [ or {"
            )
        return value

    @property
    def items(self) -> "list[Node]":
        """The entries of a list."""
        if self._sound and not isinstance(self.value, list):
            raise self.error(f"{self._name} must be a list: [a, b], or lines that start with '- '")
        return self.value if isinstance(self.value, list) else []

    @property
    def rows(self) -> "list[Node]":
        """The entries of a table."""
        if self._sound and not isinstance(self.value, dict):
            raise self.error(
                f"{self._name} must be a table of 'name: value' lines, "
                "with a space after each colon and no '=' or leading '-'"
            )
        return list(self.value.values()) if isinstance(self.value, dict) else []

    def fields(self, known: Collection[str], log: Log) -> "dict[str, Node]":
        """Read a table whose keys are the `known` words of the file format, in any case.

        A misspelt key is a fault, and then stands for the nearest one, which would else be missed.
        """
        found: dict[str, Node] = {}
        guessed: dict[str, Node] = {}
        for row in self.rows:
            key = keyword(row.key)
            if key not in known:
                hint = "" if row else " (inside { }, put quotes around text that holds a comma)"
                log.fault(row.error(unknown("key", row.key[:60], known) + hint))
                guessed |= dict.fromkeys(get_close_matches(key, known, n=1, cutoff=0.7), row)
            elif key in found:
                cause = f"duplicate key '{row.key}', first given on line {found[key].line}"
                log.fault(row.error(cause))
            else:
                found[key] = row
        return guessed | found

    @property
    def _sound(self) -> "str | list[Node] | dict[str, Node]":
        if self.fault:
            raise self.fault
        return self.value

    @property
    def _name(self) -> str:
        return quoted(self.key) if self.key else "this"


def keyword(text: str) -> str:
    """Normalise a word of the file format: "Disease-free" becomes disease_free."""
    return re.sub(r"[\s\-‐–]+", "_", unicodedata.normalize("NFKC", text).strip().lower())
