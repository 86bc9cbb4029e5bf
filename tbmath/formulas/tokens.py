"""A formula cut into numbers, names and signs."""

import re
import unicodedata
from collections.abc import Iterator
from typing import NamedTuple

from ..errors import InputError
from .characters import keyboard
from .latex import STAR
from .names import BUILT_IN, FUNCTIONS, SWITCHES, Names
from .numerals import as_number
from .spelling import LABEL, NAME, endings, name_key, shown, splittings

TOKEN = re.compile(
    r"(?P<number>\.?[0-9]+(?:[.,][0-9]+)*\.?(?:[eE][-+]?[0-9]+)?(?: ?%)?)"
    rf"|(?P<name>{NAME})|(?P<sign>\*\*|\S)"
)
TIMES_SIGN = re.compile(r"(?<![\w.,])([0-9.,]+) ?x ?(?=[0-9])")  # 70 x 365
PRODUCT_DOT = re.compile(r"(?:(?<=[^\W0-9_]|\))|(?<=[^\W0-9][0-9]))\.(?=[^\W\d_]|[(\\])")  # β.S.I
SUPERSCRIPT = re.compile(LABEL)
BRACKETS = {"(": ")", "[": "]", "{": "}", "⟦": "⟧"}


class Token(NamedTuple):
    """A number, a name or a sign, and whether a space stands before it."""

    kind: str | None
    text: str
    spaced: bool = False

    @property
    def starts_operand(self) -> bool:
        """Whether a factor begins here."""
        return self.kind in ("name", "number") or self.text in BRACKETS


END = Token("end", "")


def tokens(text: str, names: Names) -> list[Token]:
    """Cut a formula into tokens. A superscript that is part of a declared name stays with it."""
    typed = unicodedata.normalize("NFD", keyboard(text))
    if re.search(r"/\{[d∂] ?t\}⟧", typed) and "dt" not in names.symbols:
        raise InputError("a formula may not hold a derivative")
    if not any(re.fullmatch("x[0-9]*", key) for key in names.symbols):
        typed = TIMES_SIGN.sub(r"\1*", typed)
    if names.undeclared == "error":
        typed = PRODUCT_DOT.sub("*", typed)
    result, position = [], 0
    while found := TOKEN.search(typed, position):
        word, spaced, position = found[0], found.start() > position, found.end()
        label = SUPERSCRIPT.match(typed, position) if found["name"] else None
        if label and (ending := _own_label(word, label, names)):
            word, position = word + ending, label.end()
        elif found["name"] and (stars := _own_stars(word, typed[position:], names)):
            word, position = word + STAR * stars, position + stars
        result.append(Token(found.lastgroup, word, spaced))
    return result


def _own_label(word: str, label: re.Match[str], names: Names) -> str:
    """Return the ^h of β^h if a name was declared so, or _0 for S^0 if S_0 is a name."""
    text = "".join(label.groups(""))
    if text == "0":
        known = names.symbols.keys() | (names.computed.keys() - {"R0"})
        is_name = any(f"{key}0" in known for _, key in endings(word))
        return "_0" if is_name and label.string[label.end() :][:1] != "." else ""
    if not names.labelled:
        return ""
    key = name_key(word + label[0])
    if key in names.labelled and names.knows(word) and (text.isdigit() or names.knows(text)):
        raise InputError(
            f"{shown(word + label[0])} could be a power or the name {names.symbols[key]}; "
            "declare that name with a subscript"
        )
    return label[0] if key in names.labelled else ""


def _own_stars(word: str, rest: str, names: Names) -> int:
    """Count the stars after a word that are part of a name declared as E*."""
    if not (names.has_bare_stars and rest.startswith("*")):
        return 0
    key = next((x for _, x in endings(word) if {x, f"{x}star"} & names.symbols.keys()), "")
    if f"{key}star" not in names.symbols:
        return 0
    if rest.startswith("**") and f"{key}starstar" in names.symbols:
        return 2
    if key in names.symbols and re.match(r"\*(?:[\w(\[{\\⟦](?!t\))|\*[0-9])", rest):
        names.log.doubt(
            f"{key}* before a factor could be {key} times it, or the name {key}*; "
            f"write ({key})* or {key}^*"
        )
        return 0
    return 1


def names_in(text: str, names: Names) -> set[str]:
    """Find the `name_key` of each name that a formula may use, without parsing it."""
    return set() if as_number(text) else set(_names_in([*tokens(text, names), END], names))


def _names_in(every: list[Token], names: Names) -> Iterator[str]:
    for token, following in zip(every, every[1:], strict=False):
        if token.kind != "name":
            continue
        built_in = {*FUNCTIONS, *BUILT_IN, *(SWITCHES if following.text in BRACKETS else ())}
        built_in |= {"e"} if following.text == "^" else set()

        def is_factor(piece: str, _: bool, built_in: set[str] = built_in) -> bool:
            return names.knows(piece) or name_key(piece) in built_in

        ways = [] if is_factor(token.text, True) else splittings(token.text, is_factor)
        for word in [piece for way in ways for piece in way] or [token.text]:
            if (symbol := names.declared(word)) is not None:
                yield name_key(str(symbol))
            elif name_key(word) not in built_in:
                yield name_key(word)


def closing(every: list[Token], opening: int) -> int:
    """Find where the bracket at this position closes, or the end if it does not."""
    depth = 0
    for position in range(opening, len(every)):
        depth += (every[position].text in BRACKETS) - (every[position].text in BRACKETS.values())
        if depth == 0:
            return position
    return len(every) - 1


def argument_names(inside: list[Token]) -> list[str]:
    """Extract the S and I of f(S(t), I) as keys, and any other argument as it stands."""
    words = [name_key(x.text) if x.kind == "name" else x.text for x in inside]
    return re.sub(r" \( t \)", "", " ".join(words)).split(" , ")
