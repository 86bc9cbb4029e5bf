"""Pasted mathematics, brought onto one line. Its layout is never taken for arithmetic."""

import re

from .asides import without_asides
from .blanks import (
    BLANK,
    BREAK,
    LONGEST,
    OPERAND_AT_START,
    PROSE,
    ends_in_operand,
)
from .characters import SIGNS
from .latex import PHANTOM
from .names import Names
from .text import quoted

SIGN = r"\{? ?([-+−–—‐‑‒×·⋅=]|\\(?:times|cdot)(?![A-Za-z]))"
SIGN_AT_END, SIGN_AT_START = re.compile(rf"(?:(?=\{{){SIGN} ?\}}|(?!\{{){SIGN})$"), re.compile(SIGN)


def without_layout(text: str, names: Names, is_numbered: bool = False) -> str:
    """Reduce a text to its mathematics, on one line. `is_numbered`: so are other equations."""
    if len(text) > LONGEST:
        return " ".join(text.split())
    text = without_asides(re.sub(PHANTOM, " ", text), names, is_numbered)
    if re.search(r"\\begin\{(?:\w*matrix|cases)", text) and "\\\\" in text:
        names.log.doubt("these rows could be one formula or several; write one on one line")
    pieces, position = [], 0
    for blank in BLANK.finditer(text):
        if not BREAK.search(blank[0]):
            continue
        before, after = text[position : blank.start()], text[blank.end() : blank.end() + 50]
        last, first = SIGN_AT_END.search(before[-10:]), SIGN_AT_START.match(after)
        if last and first and (last[1] or last[2]).translate(SIGNS) == first[1].translate(SIGNS):
            before = before.removesuffix(last[0])  # many journals repeat the sign at a break
        elif not re.search(r"[\\&]", text):  # to LaTeX, the end of a line is a space
            _doubt_stacked(before, after, names)
        pieces += [before, BREAK.sub(" ", blank[0])]
        position = blank.end()
    return " ".join("".join([*pieces, text[position:]]).split())


def _doubt_stacked(before: str, after: str, names: Names) -> None:
    """Log a doubt if a line break could be the bar of a fraction copied from a PDF."""
    if not (ends_in_operand(before) and OPERAND_AT_START.match(after)):
        return
    top, bottom = before.split()[-1][-30:], after.split()[0]
    if not any(PROSE.fullmatch(word) and not names.knows(word) for word in (top, bottom)):
        names.log.doubt(
            f"the line break between {quoted(top)} and {quoted(bottom)} could stand for a product "
            "or a fraction's bar; write * there, or / with brackets"
        )
