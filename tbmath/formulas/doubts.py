"""Formulas that can be read as arithmetic, but that a paper may well have meant otherwise."""

import re

from .names import FUNCTIONS, SWITCHES, Names
from .numerals import ends_of_range
from .spelling import name_key, shown
from .text import quoted
from .tokens import BRACKETS, END, Token, closing

# Each is sought in the formula's tokens, joined by spaces. The message may use its groups.
PATTERNS = {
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
RAISED_DOT = re.compile(r"\$?-?([0-9])\{?\\cdot\}? ?([0-9]+)\$?|\$?-?([0-9]+)\{\\cdot\}([0-9]+)\$?")
TERM_STARTS = ("", "+", ",", *BRACKETS)
TERM_ENDS = ("", "+", "-", ",", *BRACKETS.values())


def checked_tokens(every: list[Token], text: str, names: Names) -> list[Token]:
    """Log each doubt about a formula's tokens, and drop the braces that LaTeX does not show."""
    joined = "".join(f"{token.text} " for token in every)
    for pattern, message in PATTERNS.items():
        if found := re.search(pattern, joined):
            names.log.doubt(message.format(*found.groups()))
    if found := RAISED_DOT.fullmatch(text):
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
