"""A possible slip, and the words for it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from enum import IntEnum

import sympy as sp

MOST_NAMED = 4
LONGEST_PART = 60  # characters


class Kind(IntEnum):
    """The kinds of slip. Those with the fewest members come first: chance explains them least."""

    COPY = 0  # another formula or another row, unchanged
    FORM = 1
    VALUE = 2
    SWAP = 3
    REGROUPING = 4
    REPLACEMENT = 5


@dataclass(frozen=True)
class Change:
    """One possible slip. `words` has a {} for each of the `parts`, filled in only if shown."""

    kind: Kind
    words: str
    parts: tuple[sp.Expr | str, ...] = ()
    values: Mapping[sp.Symbol, float] | None = None  # those that it changes, if it is of that sort


def alternatives(changes: Iterable[Change], names: Mapping[sp.Expr, sp.Symbol]) -> str:
    """Word slips as "if a or b is too large, or if ...", using the paper's `names` for parts."""
    alike: dict[tuple[str, ...], list[str]] = {}
    # The same term may be lost from several forms of one sum; the first will do.
    distinct: dict[tuple, Change] = {}
    for change in sorted(changes, key=lambda each: each.kind):
        distinct.setdefault((change.words, *change.parts[:1]), change)
    for change in distinct.values():
        first, *others = [_text(part, names) for part in change.parts] or [""]
        alike.setdefault((change.words, *others), []).append(first)
    phrases = (words.format(_any_of(firsts), *others) for (words, *others), firsts in alike.items())
    return ", or ".join(f"if {phrase}" for phrase in list(dict.fromkeys(phrases))[:MOST_NAMED])


def _any_of(texts: list[str]) -> str:
    *others, last = dict.fromkeys(texts)
    return f"{', '.join(others)} or {last}" if others else last


def _text(part: sp.Expr | str, names: Mapping[sp.Expr, sp.Symbol]) -> str:
    if not isinstance(part, sp.Expr):
        return str(part)
    part = part.xreplace(names)
    text = str(part).replace("**", "^")
    if len(text) > LONGEST_PART:
        text = text[: LONGEST_PART - 4].rpartition(" ")[0] or text[: LONGEST_PART - 4]
        text += " ..." + ")" * (text.count("(") - text.count(")"))
    return f"({text})" if part.is_Add else text
