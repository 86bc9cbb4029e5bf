"""A formula cut into numbers, names and signs, and the runs of them that have two readings."""

import re
import unicodedata
from itertools import pairwise
from typing import NamedTuple

from ..errors import InputError
from .characters import STAR, keyboard
from .faults import quoted
from .names import BUILT_IN, FUNCTIONS, SWITCHES, Names
from .numerals import as_number, ends_of_range
from .spelling import NAME, SUPERSCRIPT, endings, name_key, shown, splittings

TOKEN = re.compile(
    r"(?P<number>\.?[0-9]+(?:[.,][0-9]+)*\.?(?:[eE][-+]?[0-9]+)?(?: ?%)?)"
    rf"|(?P<name>{NAME})|(?P<sign>\*\*|\S)"
)
TIMES_SIGN = re.compile(r"(?<![\w.,])([0-9.,]+) ?x ?(?=[0-9])")  # 70 x 365
PRODUCT_DOT = re.compile(r"(?:(?<=[^\W0-9_]|\))|(?<=[^\W0-9][0-9]))\.(?=[^\W\d_]|[(\\])")  # β.S.I
BRACKETS = {"(": ")", "[": "]", "{": "}", "⟦": "⟧"}

# Each is sought in the formula's tokens, joined by spaces. The message may use its groups.
DOUBTFUL = {
    r"(?<![^\s(\[{])(?<![-+*/^(\[{,] )(?<=. )- [-+] ": (
        "two signs in a row could be two signs, or one that was repeated at a line break; "
        "leave one out, or add brackets"
    ),
    r"(?<![\w.,])(?<!\^ )([0-9]+) (?:\{ )?⟦ \{ ([0-9]+) \} / \{ ([0-9]+) \} ⟧": (
        "{0} before the fraction {1}/{2} could be a mixed number or a factor; "
        "write ({0} + {1}/{2}) or {0}*{1}/{2}"
    ),
    r"(?<![\w.,])([0-9]+)\. ?(?:\{ )?10 (?:\} )?(?:\^|\*\*)": (
        "{0}.10^n could be a power of {0}.1 or a power of ten; write ({0}.1)^n or {0} × 10^n"
    ),
    r"^(?:- )?[0-9.,]+ \* 10 - ([0-9]{1,2}) $": (
        "10 - {0} could be a subtraction or a power; write 10^-{0}, or add brackets"
    ),
    r"^(?!10 )([0-9]*[.,][0-9]+|[0-9]{3,}) \^ [({] ([1-9][0-9,]*(?: [-,] [0-9]+)*) [)}] $": (
        "the raised {1} could be a power or a citation; write ({0})^{1}, or leave it out"
    ),
    r"/ 1 ([-+]) ": (
        "/1 {0} could be a division by 1 or a denominator that has lost its brackets; "
        "write /(1 {0} …), or leave out the /1"
    ),
    r"(\S+_) [(\[{]": (
        "the bracket after {0} could be a subscript or a factor; "
        "write a subscript of letters and digits alone"
    ),
}
CDOT_IN_NUMBER = re.compile(
    r"\$?-?([0-9])\{?\\cdot\}? ?([0-9]+)\$?|\$?-?([0-9]+)\{\\cdot\}([0-9]+)\$?"
)
TERM_STARTS = ("", "+", ",", *BRACKETS)
TERM_ENDS = ("", "+", "-", ",", *BRACKETS.values())


class Token(NamedTuple):
    """A number, a name or a sign, and whether a space stands before it."""

    kind: str | None
    text: str
    spaced: bool = False

    @property
    def starts_operand(self) -> bool:
        """Whether a factor begins here."""
        return self.kind in ("name", "number") or self.text in BRACKETS

    @property
    def may_follow(self) -> set[str]:
        """The built-in names that this token may follow: any function if it opens a bracket."""
        if self.text in BRACKETS:
            return {*FUNCTIONS, *SWITCHES}
        return {"e"} if self.text == "^" else set()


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
    found = set()

    def is_factor(piece: str, _: int) -> bool:
        return names.knows(piece) or name_key(piece) in built_in

    for token, following in pairwise([] if as_number(text) else [*tokens(text, names), END]):
        if token.kind != "name":
            continue
        built_in = {*FUNCTIONS, *BUILT_IN, *following.may_follow}
        ways = [] if is_factor(token.text, 0) else splittings(token.text, is_factor)
        for word in [piece for way in ways for piece in way] or [token.text]:
            if (symbol := names.declared(word)) is not None:
                found.add(name_key(str(symbol)))
            elif name_key(word) not in built_in:
                found.add(name_key(word))
    return found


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


def checked_tokens(text: str, names: Names) -> list[Token]:
    """Act as `tokens`, but log each doubt, and drop the braces that LaTeX does not show."""
    every = tokens(text, names)
    joined = "".join(f"{token.text} " for token in every)
    for pattern, message in DOUBTFUL.items():
        if found := re.search(pattern, joined):
            names.log.doubt(message.format(*found.groups()))
    if found := CDOT_IN_NUMBER.fullmatch(text):
        a, b = filter(None, found.groups())
        names.log.doubt(f"{quoted(text)} could be {a}.{b} or {a}*{b}; write one of those")
    ends = ends_of_range(text)
    if ends and (ends[0].value > 0 and ends[0].value < ends[1].value or re.search(r"\S–\S", text)):
        names.log.doubt(
            f"{quoted(text)} could be a range or a subtraction; "
            "give one value, or bracket the subtraction"
        )
    is_latex = "\\" in text and not re.search(r"\\\{|\\lbrace", text)
    return _without_invisible_braces([END, *every, END], names) if is_latex else every


def _without_invisible_braces(every: list[Token], names: Names) -> list[Token]:
    """Drop the braces of a{-b}, which LaTeX shows as a - b. Doubt those of a{b + c}."""
    idle: set[int] = set()
    for start in (k for k, token in enumerate(every) if token.text == "{"):
        end = closing(every, start)
        before, after = every[start - 1], every[min(end + 1, len(every) - 1)].text
        signs = _signs(every, start, end)
        is_call = before.kind == "name" and name_key(before.text) in {*FUNCTIONS, *SWITCHES}
        is_argument = is_call or before.text in ("^", "**", "⟦") or after == "⟧"
        if not signs or is_argument or (before.text in TERM_STARTS and after in TERM_ENDS):
            continue
        is_after_operand = before.kind != "sign" or before.text in BRACKETS.values()
        if signs[0] == start + 1 and is_after_operand and before != END and after in TERM_ENDS:
            idle |= {start, end}
        elif signs != [start + 1] or after == "^" or (is_after_operand and before != END):
            group = shown("".join(token.text for token in every[start : end + 1]))
            names.log.doubt(
                f"the braces of {group} could group it, though LaTeX does not show them; "
                "write ( ), or leave them out"
            )
    return [token for k, token in enumerate(every) if k not in idle and token != END]


def _signs(every: list[Token], start: int, end: int) -> list[int]:
    """Find where the terms of a group begin with a sign."""
    found, position = [], start + 1
    while position < end:
        if every[position].text in ("+", "-") and every[position - 1].text not in ("^", "*", "/"):
            found.append(position)
        position = 1 + (closing(every, position) if every[position].text in BRACKETS else position)
    return found
