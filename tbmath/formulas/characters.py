r"""Typeset mathematics, in LaTeX or Unicode, rewritten in the signs of a keyboard.

A fraction becomes ⟦{a}/{b}⟧, an accent a combining mark, and the star of S^* the sign ⋆. Greek
letters, and commands that mean nothing here, keep their backslash and are read as names.
"""

import re
import unicodedata
from collections.abc import Callable
from functools import lru_cache
from itertools import accumulate, groupby

from ..errors import InputError
from . import limits

STAR = "⋆"
TILDE, HAT, BAR, DOT = "\u0303", "\u0302", "\u0304", "\u0307"

ASCII_SIGNS = str.maketrans(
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


def _each(commands: str, meaning: str) -> dict[str, str]:
    return {f"\\{command}": meaning for command in commands.split()}


SIZES = " ".join(size + side for size in ("big", "Big", "bigg", "Bigg") for side in ("", *"lr"))
LATEX_SIGNS = (
    _each(f"left right {SIZES} displaystyle textstyle nonumber notag hfill rm it bf cal", " ")
    | _each(r", ; : \ quad qquad enspace thinspace ( ) [ ]", " ")
    | {"\\ ": " ", "$": " ", "&": " ", "\\!": "", "\\%": "%", "\\_": "_"}
    | {f"\\{name}": f" {name} " for name in ("exp", "ln", "log", "sin", "cos")}
    | _each("cdot ast star", "*")
    | _each("le leq leqslant", "≤")
    | _each("ge geq geqslant", "≥")
    | _each("approx simeq sim cong", "≈")
    | _each("equiv coloneqq triangleq", "=")
    | _each("{ lbrace", "{")
    | _each("} rbrace", "}")
    | {"\\times": "×", "\\div": "/", "\\pm": "±", "\\mp": "∓", "\\lt": "<", "\\gt": ">"}
    | {"\\lbrack": "[", "\\rbrack": "]", "\\partial": "∂", "\\prime": "'", "\\Re": " ℜ"}
)
ACCENTS = (
    _each("tilde widetilde", TILDE)
    | _each("hat widehat", HAT)
    | _each("bar overline", BAR)
    | _each("dot", DOT)
)
FRACTIONS = _each("frac dfrac tfrac cfrac nicefrac", "")
DERIVATIVES = _each("dv odv pdv", "")
SCRIPTS = _each("mathcal mathscr mathfrak", "")
SCRIPT_CAPITALS = {ord("A") + k: ord("𝓐") + k for k in range(26)}
FONTS = _each(
    "mathrm mathit mathbf mathsf mathbb boldsymbol bm text textrm textit textbf textnormal "
    "mbox operatorname ensuremath num emph underline boxed mathrel mathbin mathord",
    "",
)
UNSEEN = _each(
    "label tag cite citep citet begin end hspace vspace phantom vphantom color textcolor", ""
)
COLUMNS = ("array", "alignat", "alignat*", "alignedat")  # these have a second argument
COMMANDS = {*LATEX_SIGNS, *ACCENTS, *FRACTIONS, *DERIVATIVES, *SCRIPTS, *FONTS, *UNSEEN}

GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
PHANTOM = rf"\\mathrel ?\{{ ?\\h?phantom ?{GROUP} ?\}}|\\[hv]?phantom ?{GROUP}"
IDLE = re.compile(
    r"\\(?:left|right|[Bb]igg?[lr]?) ?\.|(?<=\\\\)\[[-\w. ]+\]|\\kern ?-\\nulldelimiterspace"
    rf"|{PHANTOM}"
)
PIECE = re.compile(r"\\[A-Za-z]+|\\.|.", re.DOTALL)
_SUBSCRIPT = r"_\{\w+\}|_[0-9]+|_\w"
_NAME = rf"\\?[^\W\d_][\w{TILDE}{HAT}{BAR}{DOT}{STAR}]*(?:_\{{\w+\}})?{STAR}*"


def _flat(subscript: re.Match[str]) -> str:
    """Drop the groups inside a subscript, which is only a label: _{I_{S}} is _{I_S}."""
    letters = re.sub(r"[\\ ,{}()]", "", subscript[0][1:])
    return f"_{{{letters}}}" if re.fullmatch(r"\w+", letters) else subscript[0]


# In order. These hold with or without a backslash in the text.
TIDYING: list[tuple[str, str | Callable[[re.Match[str]], str]]] = [
    (r"\{,\}", ","),
    (r"(?<![_^}])\{\s*([-+−=×*<>≤≥≈]?)\s*\}(?![/⟧])|(?<=\})\{\s*([-+−=×*]?)\s*\}", r"\1\2"),
    (r"(?<![0-9 ])~|(?<=.)~(?! ?[0-9])", " "),
    (r"\s+", " "),
    (r" (?=[_^}])|(?<=[_^{]) ", ""),
    (rf"_(?:{GROUP}|\([\w, ]+\))", _flat),
    (r"\^\{\* ?\*\}|\^\*\*(?= ?[/)}\]*^=]| ?$| [-+] )", 2 * STAR),
    (r"[_^]\{\*\}|\^\*", STAR),
    (r"\^\{\* ?([0-9])\}", rf"{STAR}^\1"),
    (r"\^\{'\}|\^'", "'"),
    (r"\{(\( ?t ?\))\}", r"\1"),
    *[(rf"(?<![_^])\{{({_NAME})\}}(?=[_'{STAR}]| ?\( ?t ?\))", r" \1")] * 2,
    (rf"({STAR}+|'|\^\{{[^{{}}]*\}}|\^[0-9])({_SUBSCRIPT}|[₀-₉ₐ-ₜᵢ-ᵪ]+)", r"\2\1"),
    (rf"^ ?\{{ ?({_NAME})\}}$", r"\1"),
]


@lru_cache(maxsize=4096)
def keyboard(text: str) -> str:
    """Rewrite a formula without LaTeX, in ASCII signs, and x² as x^(2). Subscripts stay."""
    limits.at_most(limits.FORMULA_CHARACTERS, len(text), "characters in a formula")
    text = text.replace("^∗", "^*").replace("^{∗}", "^*")
    text = text.replace("〖", "{").replace("〗", "}")  # Word's unseen brackets
    if re.search(r"[\\$&]", text):
        text = _Scanner(IDLE.sub(" ", text)).until("")
    for pattern, replacement in TIDYING:
        text = re.sub(pattern, replacement, text)
    text = "".join(
        f"^({unicodedata.normalize('NFKC', ''.join(run))})" if raised else "".join(run)
        for raised, run in groupby(" ".join(text.split()), _is_superscript)
    )
    text = SECOND_MARK.sub(r"\1×", text)
    _refuse_ambiguity(text)
    return "".join(map(_narrow, text.translate(ASCII_SIGNS))).translate(ASCII_SIGNS).strip()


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
            f"write 10^{power} for the power, or else (10{power.translate(ASCII_SIGNS)})"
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


class _Scanner:
    """Reads LaTeX, one command or character at a time, and writes what each shows."""

    def __init__(self, text: str) -> None:
        self.pieces = PIECE.findall(text)[::-1]
        self.depth = 0

    def until(self, closing: str) -> str:
        done = []
        while self.pieces and self.pieces[-1] != closing:
            done.append(self.one())
        if closing and not self.take(closing):
            raise InputError(f"a '{'{' if closing == '}' else '['}' is not closed by a '{closing}'")
        return "".join(done)

    def take(self, piece: str) -> bool:
        found = self.upcoming() == piece
        if found:
            self.pieces.pop()
        return found

    def upcoming(self) -> str:
        while self.pieces and self.pieces[-1].isspace():
            self.pieces.pop()
        return self.pieces[-1] if self.pieces else ""

    def argument(self, command: str) -> str:
        if self.take("{"):
            return _unwrapped(self.until("}").strip())
        if not re.match(r"[\w\\]", self.upcoming()):
            raise InputError(f"{command} lacks an argument in {{ }}")
        return self.one().strip()

    def one(self) -> str:
        limits.at_most(limits.NESTING, self.depth, "nested brackets and powers")
        self.depth += 1
        text = self.meaning(self.pieces.pop())
        self.depth -= 1
        return text

    def meaning(self, piece: str) -> str:
        if piece == "{":
            top, bar, bottom = re.split(r"(\\over(?![A-Za-z])|$)", self.until("}"), maxsplit=1)
            return f"⟦{{{top}}}/{{{bottom}}}⟧" if bar else "{" + top + "}"
        if piece == "_" and self.upcoming().startswith("\\"):
            return "_{" + self.argument(piece) + "}"
        if piece in FRACTIONS:
            return f"⟦{{{self.argument(piece)}}}/{{{self.argument(piece)}}}⟧"
        if piece in DERIVATIVES:
            return f"⟦{{d{self.argument(piece)}}}/{{d{self.argument(piece)}}}⟧"
        if piece == "\\sqrt" and self.upcoming() != "(":
            return self.root()
        if piece in ACCENTS:
            return " " + _accented(self.argument(piece), piece)
        if piece in SCRIPTS:
            text = self.argument(piece)
            return " " + text[:1].translate(SCRIPT_CAPITALS) + text[1:]
        if piece in FONTS:
            text = self.argument(piece)
            is_digits = re.fullmatch("[0-9.,]+", text)
            return text if is_digits else " " + text + (" " if "text" in piece else "")
        if piece in UNSEEN:
            self.take("*")
            if self.argument(piece) in COLUMNS and piece == "\\begin" and self.upcoming() == "{":
                self.argument(piece)
            return " "
        return LATEX_SIGNS.get(piece, piece)

    def root(self) -> str:
        if not self.take("["):
            return f" sqrt({self.argument('sqrt')})"
        degree = self.until("]")
        if not re.match(r"[\w\\{]", self.upcoming()):
            return f" sqrt({degree})"
        return f"{{({self.argument('sqrt')})^{{1/({degree})}}}}"


def _unwrapped(text: str) -> str:
    """Drop the second pair of braces that equation editors put around an argument."""
    depths = list(accumulate((each == "{") - (each == "}") for each in text))
    return text[1:-1].strip() if text[:1] == "{" and all(depths[:-1]) else text


def _accented(name: str, command: str) -> str:
    found = re.fullmatch(r"\{?(\\?[^\W\d_]+)\}?((?:[\w{}\\^*, ]|\(t\))*)", name)
    if not found:
        raise InputError(f"{command} may stand only over a name")
    return found[1] + ACCENTS[command] + found[2]
