"""The signs of typeset mathematics, as they are typed on a keyboard."""

import re
import unicodedata
from functools import lru_cache
from itertools import groupby

from ..errors import InputError
from . import limits
from .latex import BAR, TILDE, plain

SIGNS = str.maketrans(
    dict.fromkeys("−‐‑‒–—", "-")
    | dict.fromkeys("×·⋅∙•∗⨯\u2062", "*")
    | dict.fromkeys("÷∕⁄", "/")
    | dict.fromkeys("′’‘´ʹʼ", "'")
    | {"ˆ": "^", "√": " sqrt ", "∆": "Δ", "⩽": "≤", "⩾": "≥", "≃": "≈", "≅": "≈"}
    | dict.fromkeys("∧⋀Ʌ", "Λ")  # what many papers print for recruitment
    | {"∏": "Π", "˜": TILDE, "¯": BAR, "\N{COMBINING OVERLINE}": BAR}
)
RAISED_DOT = re.compile(r"(?<![\w.,^])([0-9]+)[·⋅∙](?!10\s*(?:\^|\*\*))([0-9]+)")
# Copying from a PDF flattens 1.5 × 10⁻⁸ to 1.5 × 10-8, and 1.5 × 10⁸ to 1.5 × 108.
FLAT_POWER = re.compile(r"(?:^|[0-9]\s*[×x*·]\s*)10([-−–][0-9]+)|[0-9]\s*[×x]\s*10([1-9][0-9]?)\b")
SECOND_MARK = re.compile(r"([0-9][.,][0-9]+)\.(?=10 ?\^)")  # the dot of 1,5.10^-8 is a product's
LAST_MARK = re.compile(  # only what LaTeX does not show as mathematics may follow it
    r"(?:(?<!\\)[,;]|(?<!right)\.|\\\\)"
    r"(?=(?:[ $]|\\no(?:number|tag)|\\(?:tag|label|end)\{[^{}]*\})*$)"
)
DIVIDED_BY_POWER = re.compile(r"/\s*([0-9.,]+)\s*[×·⋅]\s*10\s*\^")


@lru_cache(maxsize=4096)
def keyboard(text: str) -> str:
    """Rewrite a formula without LaTeX, in ASCII signs, and x² as x^(2). Subscripts stay."""
    limits.at_most(limits.FORMULA_CHARACTERS, len(text), "characters in a formula")
    text = plain(text.replace("^∗", "^*").replace("^{∗}", "^*"))
    text = "".join(
        f"^({unicodedata.normalize('NFKC', ''.join(run))})" if raised else "".join(run)
        for raised, run in groupby(text.strip(), _is_superscript)
    )
    text = SECOND_MARK.sub(r"\1×", text)
    _refuse_ambiguity(text)
    return "".join(map(_narrow, text.translate(SIGNS))).translate(SIGNS).strip()


def unpunctuated(text: str) -> str:
    """Strip the comma, full stop or line break that ends a displayed formula."""
    if text.removesuffix(".").isdecimal():
        return text
    start, end = text[:-50], text[-50:]
    while mark := LAST_MARK.search(end):
        end = end[: mark.start()] + end[mark.end() :]
    return (start + end).strip()


def _refuse_ambiguity(text: str) -> None:
    if found := RAISED_DOT.search(text):
        a, b = found.groups()
        raise InputError(f"'{found[0]}' could be {a}.{b} or {a}*{b}; write one of those")
    if found := FLAT_POWER.search(text):
        power = found[1] or found[2]
        raise InputError(
            f"'10{power}' could be the power 10^{power} or plain arithmetic; "
            f"write 10^{power} for the power, or else (10{power.translate(SIGNS)})"
        )
    if found := DIVIDED_BY_POWER.search(text):
        raise InputError(
            f"this could divide by {found[1]} alone, or by its power of ten too; add brackets"
        )


def _is_superscript(character: str) -> bool:
    return unicodedata.decomposition(character).startswith("<super>")


def _narrow(character: str) -> str:
    """Turn a full-width or bold digit or sign into ASCII. 1½ must not become 11/2."""
    if character.isalnum() and not character.isdecimal():
        return character
    return unicodedata.normalize("NFKC", character)
