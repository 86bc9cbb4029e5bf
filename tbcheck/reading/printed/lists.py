"""A printed list, cut into its entries: at commas, or where it is set as a row or a column."""

import re

import sympy as sp

from tbmath.formulas import limits
from tbmath.formulas.characters import keyboard
from tbmath.formulas.layout import BLANK, BREAK, GAP, LONGEST, without_asides
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import as_number, sound_number
from tbmath.model import Number

from ..nodes import Node

VECTOR = re.compile(
    r"(?:[^=]*=)?(?:[\s$(\[{]|\\left)*\\begin\{(?:(?P<matrix>\w*matrix)\}|array\}\{(?:[^{}]|\{\w+\})*\})"
    r"(?P<body>.*)\\end\{\w+\}(?:[\s$)\]},.]|\\right)*",
    re.DOTALL,
)
SIGNED_IMAGINARY = re.compile(r"(?:[-+−–±]|\\pm).*[0-9} *][ijI]\}?", re.DOTALL)
IMAGINARY = re.compile(
    r"(?P<sign>[-+]?) ?(?:(?P<b>.*?) ?\*? ?(?P<unit>[ijI])|[ij] ?\*? ?(?P<a>.+))"
)
ZERO, ONE = (Number(str(k), sp.Integer(k)) for k in (0, 1))
SEPARATOR = r"(?<!\\)(?:,(?![0-9])|;)(?:\s+and\s)?|\s(?:and|dan)\s"
BEFORE_TERM = r"(?<![*/^])(?<![0-9.][eE])(?=[-+])"
SPACED_SIGN = re.compile(r"\S\s+[-−–]\S")  # as in -a -b


def split_list(text: str, separator: str = SEPARATOR) -> list[str]:
    """Split a text outside its brackets; by default as a sentence lists things: a, b and c."""
    entries, start, depth = [], 0, 0
    for found in re.finditer(rf"(?P<open>[(\[{{⟦])|(?P<close>[)\]}}⟧])|{separator}", text):
        depth += bool(found["open"]) - bool(found["close"])
        if depth < 0:  # as inside the outer brackets of (a, b) (7)
            return [text]
        if depth == 0 and not found.lastgroup:
            entries.append(text[start : found.start()])
            start = found.end()
    return [each.strip() for each in (*entries, text[start:]) if each.strip().strip(" $")]


def tuple_entries(text: str, size: int) -> list[str]:
    """Split a tuple of this size. A comma between digits splits only if every comma must."""
    entries = split_list(text)
    return entries if len(entries) == size else split_list(re.sub(r"(?<![\\{]),", ", ", text))


def list_entries(node: Node, names: Names) -> list[Node]:
    """Cut a list into entries, whether it is YAML's or one text."""
    items = node.items if isinstance(node.value, list) else [node]
    if len(items) == 1:
        text = re.sub(r"^\[([^\[\]]*)\]$", r"\1", without_asides(items[0].lines, names))
        items = [Node(each, node.line) for each in _cells(text) or _statements(text)]
    return [Node(text, x.line) for x in items for text in numbers_in_row(x.lines) or [x.lines]]


def numbers_in_row(text: str) -> list[str]:
    """Split a row or column such as 0.29 -0.05 -0.02, or return [] if it holds anything else."""
    pieces: list[str] = []
    if len(text) > LONGEST or (_is_number(text) and not BREAK.search(text)):
        return []
    for line in BREAK.split(text):
        first = len(pieces)
        spaced = BLANK.sub(lambda blank: "\0" if GAP.search(blank[0]) else " ", line).strip("\0 ")
        for word in re.split(r"(?<=[0-9ijI}⁰¹²³⁴-⁹]) (?=[-−–+]?[0-9.])|\0", spaced):
            has_real_part = re.search(r"[0-9}] ?(?:[-+−–±]|\\pm)", word)
            is_part = SIGNED_IMAGINARY.fullmatch(word) and not has_real_part
            if is_part and pieces[first:] and not pieces[-1].endswith(("i", "j", "I")):
                pieces[-1] += f" {word}"
            elif word:
                pieces.append(word)
    return pieces if pieces[1:] and all(map(_is_number, pieces)) else []


def _cells(text: str) -> list[str]:
    """Split a LaTeX vector. An array that only breaks one long formula gives []."""
    found = "\\begin" in text and len(text) <= LONGEST and VECTOR.fullmatch(text)
    if not found or "=" in found["body"] or not (found["matrix"] or "\\left" in text):
        return []
    cells = (x.strip() for row in found["body"].split("\\\\") for x in row.split("&"))
    return [re.sub(r"^\[[-\w. ]+(?:pt|mm|e[mx])\]", "", each) for each in cells if each]


def _statements(text: str) -> list[str]:
    """Split at commas, or into lines if each reads `name = value`."""
    bare = re.sub(r"\\(?:begin|end)\{align\w*\*?\}", "", text)
    lines = [line for line in BREAK.split(bare) if line.strip()]
    is_column = all(re.search(r"[^\s&][\s&]*=\s*\S", line) for line in lines)
    return [entry for line in (lines if is_column else [text]) for entry in split_list(line)]


def could_be_several(text: str) -> bool:
    """Whether a sum is laid out as a row or column of its terms would be."""
    value = text.rpartition("=")[2].strip()
    if len(value) > LONGEST or _is_number(value):
        return False
    outside = value
    while (inner := re.sub(r"\([^()]*\)|\{[^{}]*\}|\[[^\[\]]*\]", "x", outside)) != outside:
        outside = inner
    is_sum_of_numbers = re.fullmatch(r"[-−–+]? ?[0-9.,]+(?:\s*[-−–+]\s*[0-9.,]+)+", value)
    gaps = (x for x in BLANK.finditer(outside) if GAP.search(x[0]))
    is_set_apart = any(re.match("[-−–]", outside[gap.end() :]) for gap in gaps)
    return bool(is_sum_of_numbers or is_set_apart or SPACED_SIGN.search(outside))


def _is_number(text: str) -> bool:
    """Whether the text is one real or complex number."""
    if not (unit := re.search(r"\*? ?[ijI]$", text)):
        return bool(sound_number(text))
    size, signs = text[: unit.start()], re.finditer(r"(?<=[0-9} ])(?:[-+−–±]|\\pm)", text[:200])
    ways = [[size], *([size[: sign.start()], size[sign.end() :]] for sign in signs)]
    return any(all(map(sound_number, parts)) for parts in ways)


def both_signs(text: str) -> list[str]:
    """Write out a ± b as two texts. Any other gives one."""
    text = re.sub(r"\\mp(?![a-z])", "∓", re.sub(r"\\pm(?![a-z])|\+/-", "±", text))
    signs = (str.maketrans("±∓", each) for each in ("+-", "-+"))
    return list(dict.fromkeys(text.translate(each) for each in signs))


def complex_number(text: str, names: Names) -> tuple[Number, Number] | None:
    """Read the two parts of -0.03 + 0.07i. Among plain numbers, i or I is never a name."""
    typed = re.sub(r"^[({]([^{}]*|.*(?=\)$))[)}]$", r"\1", keyboard(text))
    if len(typed) > 2 * limits.NUMBER_CHARACTERS:
        return None
    for cut in (0, *(sign.start() for sign in re.finditer(r"(?<=[0-9. )}])[-+]", typed))):
        if typed.count("{", 0, cut) != typed.count("}", 0, cut):
            continue
        found = IMAGINARY.fullmatch(typed[cut:].strip())
        real = as_number(typed[:cut], names.log) if cut else ZERO
        if not (found and real):
            continue
        digits = found["a"] or found["b"]
        size = as_number(digits, names.log) if digits else ONE
        is_name = names.declared(found["unit"] or "i") is not None
        if size and size.value >= 0 and not (is_name and not (digits and cut)):
            if is_name:
                names.log.note(f"in a complex number, {found['unit'] or 'i'} is read as √-1")
            sign = -1 if found["sign"] == "-" else 1
            return real, Number(found["sign"].strip("+") + size.text, sign * size.value, size.step)
    return None
