"""A printed list, cut into its entries: at commas, or where it is set as a row or a column."""

import re
from contextlib import suppress

from tbmath.errors import InputError
from tbmath.formulas.asides import without_asides
from tbmath.formulas.blanks import BLANK, BREAK, GAP, LONGEST
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import as_number

from ..nodes import Node
from .statements import split_list

VECTOR = re.compile(
    r"(?:[^=]*=)?(?:[\s$(\[{]|\\left)*\\begin\{(?:(?P<matrix>\w*matrix)\}|array\}\{(?:[^{}]|\{\w+\})*\})"
    r"(?P<body>.*)\\end\{\w+\}(?:[\s$)\]},.]|\\right)*",
    re.DOTALL,
)
IMAGINARY = re.compile(r"(?:[-+−–±]|\\pm).*[0-9} *][ijI]\}?", re.DOTALL)
SPACED_SIGN = re.compile(r"\S\s+[-−–]\S")  # as in -a -b


def list_entries(node: Node, names: Names, is_spectrum: bool = False) -> list[Node]:
    """Cut a list into entries. Log a doubt if one sum could be several eigenvalues."""
    items = node.items if isinstance(node.value, list) else [node]
    if len(items) == 1:
        text = without_asides(items[0].lines, names)
        text = re.sub(r"^\[([^\[\]]*)\]$", r"\1", text)
        items = [Node(each, node.line) for each in _cells(text) or _statements(text)]
    entries = [
        Node(text, item.line)
        for item in items
        for text in numbers_in_row(item.lines) or [item.lines]
    ]
    if is_spectrum and len(entries) == 1 and could_be_several(entries[0].lines):
        names.log.doubt(
            "this could be one sum or several eigenvalues; "
            "put commas between eigenvalues, or brackets around a sum"
        )
    return entries


def numbers_in_row(text: str) -> list[str]:
    """Split a row or column such as 0.29 -0.05 -0.02, or return [] if it holds anything else."""
    pieces: list[str] = []
    if len(text) > LONGEST or (_is_number(text) and not BREAK.search(text)):
        return []
    for line in BREAK.split(text):
        first = len(pieces)
        for word in re.split(r"(?<=[0-9ijI}⁰¹²³⁴-⁹]) (?=[-−–+]?[0-9.])|\0", _spaced(line)):
            is_part = IMAGINARY.fullmatch(word) and not _has_real_part(word)
            if is_part and pieces[first:] and not pieces[-1].endswith(("i", "j", "I")):
                pieces[-1] += f" {word}"
            elif word:
                pieces.append(word)
    return pieces if pieces[1:] and all(map(_is_number, pieces)) else []


def _spaced(line: str) -> str:
    """Replace each wide gap by a NUL, and any other blank by one space."""
    return BLANK.sub(lambda blank: "\0" if GAP.search(blank[0]) else " ", line).strip("\0 ")


def _cells(text: str) -> list[str]:
    """Split a LaTeX vector. An array that only breaks one long formula gives []."""
    found = "\\begin" in text and len(text) <= LONGEST and VECTOR.fullmatch(text)
    if not found or "=" in found["body"] or not (found["matrix"] or "\\left" in text):
        return []
    cells = (x.strip() for row in found["body"].split("\\\\") for x in row.split("&"))
    return [re.sub(r"^\[[-\w. ]+(?:pt|mm|e[mx])\]", "", each) for each in cells if each]


def _statements(text: str) -> list[str]:
    """Split at commas, or into lines if each reads `name = value`."""
    lines = [
        x for x in BREAK.split(re.sub(r"\\(?:begin|end)\{align\w*\*?\}", "", text)) if x.strip()
    ]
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


def _has_real_part(text: str) -> bool:
    return bool(re.search(r"[0-9}] ?(?:[-+−–±]|\\pm)", text))


def _is_number(text: str) -> bool:
    """Whether the text is one real or complex number."""
    signs = re.finditer(r"(?<=[0-9} ])(?:[-+−–±]|\\pm)", text[:200])
    is_complex = re.search(r"\*? ?[ijI]$", text)
    size = text[: is_complex.start()] if is_complex else text
    ways = [[size], *([size[: x.start()], size[x.end() :]] for x in signs if is_complex)]
    for parts in ways:
        with suppress(InputError):
            if all(as_number(each) for each in parts):
                return True
    return False
