"""Printed matrices and lists, each entry with its own digits."""

import re

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.characters import keyboard, unpunctuated
from tbmath.formulas.faults import quoted
from tbmath.formulas.layout import (
    BREAK,
    LABEL,
    NUMBER_OF_EQUATION,
    doubt_factor,
    without_asides,
    without_layout,
)
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import as_number
from tbmath.formulas.parser import read_as_printed

from ...paper import ClaimFields, Entry
from ..nodes import Node
from .lists import (
    BEFORE_TERM,
    both_signs,
    complex_number,
    could_be_several,
    list_entries,
    numbers_in_row,
    split_list,
)
from .stars import with_raised_stars
from .statements import INEQUALITIES, split_result

ENVIRONMENT = re.compile(
    r"(?P<before>.*?)\\begin\{(?:(?:[pbB]|small)?matrix\}|array\}\{(?:[^{}]|\{\w+\})*\})(?P<body>.*)"
    r"\\end\{\w+\}(?P<after>.*)"
)
ROOTS = re.compile(r"(?:λ|\\?lambda)_?\{?(\d{1,2}(?:, ?\d{1,2}){0,11})\}?")
SET = re.compile(r"\$?(?:\\left)?\\\{(.+?)(?:\\right)?\\\}\$?|\{([^{}]+)\}", re.DOTALL)
BRACKETED = re.compile(r"(?:[^=\[\]]*= ?)?\[(.*)\]")


def read_matrix(node: Node, names: Names, square: bool = False) -> ClaimFields:
    """Read a list of rows, a LaTeX matrix, or a plain list as a column."""
    if isinstance(node.value, list):
        is_column = not any(isinstance(row.value, list) for row in node.items)
        rows = [[row] if is_column else row.items for row in node.items]
    else:
        texts = _latex_rows(node.text, names) or _plain_rows(node.lines, names)
        is_column, rows = False, [[Node(text, node.line) for text in row] for row in texts]
    for cells in rows:
        if not cells or len(cells) != len(rows[0]):
            at = cells[0] if cells else node
            raise at.error("each row of a matrix must have the same number of entries")
    if not rows or (square and len(rows) != len(rows[0])):
        raise InputError("write a square matrix row by row, as in [[a, b], [c, d]]")
    lines = [", ".join(cell.text for cell in cells) for cells in rows]
    text = ", ".join(line if is_column else f"[{line}]" for line in lines)
    return _fields(f"[{text}]", [cell for row in rows for cell in row], len(rows[0]), names)


def read_spectrum(node: Node, names: Names) -> ClaimFields:
    """Read a list of eigenvalues, in which a ± b stands for two."""
    names = names.for_claim()
    names.computed["i"] = sp.I
    if isinstance(node.value, str):
        found = SET.fullmatch(text := without_asides(node.lines, names))
        node = Node((found[1] or found[2]) if found else text, node.line)
    typed = list_entries(node, names)
    if len(typed) == 1 and could_be_several(typed[0].lines):
        names.log.doubt(
            "this could be one sum or several eigenvalues; "
            "put commas between eigenvalues, or brackets around a sum"
        )
    return read_list([each for cell in typed for each in _repeated(cell)], names, is_complex=True)


def _repeated(cell: Node) -> list[Node]:
    """Repeat the value of a multiple root, as in λ1 = λ2 = -μ or λ_{1,2} = -μ."""
    *labels, value = re.split("=", cell.text.replace("$", ""))
    found = [ROOTS.fullmatch(each.strip()) for each in labels]
    count = sum(each[1].count(",") + 1 for each in found if each)
    if count < 2 or not all(found):
        return [cell]
    limits.at_most(limits.ROWS["equations"], count, "equal eigenvalues")
    return [Node(value.strip(), cell.line)] * max(count // len(both_signs(value)), 1)


def read_list(typed: list[Node], names: Names, is_complex: bool = False) -> ClaimFields:
    """Read the entries of a list, each of which may have a name in front."""
    cells = []
    for cell in typed:
        with names.log.trying(cell.line, quoted(cell.text), is_vital=True):
            text = _without_name(cell.lines, names)
        cells += [Node(x, cell.line) for x in (both_signs(text) if is_complex else [text])]
    if not cells:
        raise InputError("the list is empty")
    return _fields(f"[{', '.join(cell.text for cell in typed)}]", cells, 1, names, is_complex)


def _without_name(text: str, names: Names) -> str:
    _, sign, value = split_result(without_layout(text, names), names)
    if sign in INEQUALITIES:
        names.log.doubt(f"this could be a bound or the entry itself; leave out the '{sign}'")
    return value


def _latex_rows(text: str, names: Names) -> list[list[str]]:
    """Split a LaTeX matrix, with any factor multiplied in. Other text gives []."""
    found = "\\begin" in text and ENVIRONMENT.fullmatch(text[:50_000])
    if not found:
        return []
    factor = re.sub(r"(?:\\left|\\cdot|\\times|[\s$(\[{&*])*$", "", found["before"][-500:])
    name, _, factor = (each.strip(" $&") for each in factor.rpartition("="))
    if re.fullmatch(rf"\({LABEL}\)", factor):
        doubt_factor(factor, NUMBER_OF_EQUATION, names)
    if re.match(r"[-−0-9]|[^({]* [-+−] ", name):
        names.log.doubt(f"{quoted(name)} could be a name or a formula; give only the matrix")
    lines = filter(str.strip, BREAK.split(found["body"]))
    rows = [[cell.strip() for cell in line.split("&")] for line in lines]
    after = unpunctuated(without_layout("M " + found["after"], names))[1:]
    is_followed = re.sub(r"\\right|[\s$)\]}]", "", after)
    if is_followed or len(found["before"]) > 500 or (factor and not _may_scale(factor, rows)):
        raise InputError("multiply each entry by the factor that stands beside the matrix")
    scaled = [[f"({factor})*({x})" if factor and x != "0" else x for x in row] for row in rows]
    return scaled or [[]]


def _plain_rows(text: str, names: Names) -> list[list[str]]:
    """Split J = [[a, b], [c, d]], [a, b] [c, d], [a, b; c, d] or lines of numbers in rows.

    Anything else is one entry.
    """
    flat = " ".join(text.split())
    found = BRACKETED.fullmatch(flat)
    body = re.sub(r"^ ?\[(.*)\] ?$", r"\1", found[1]) if found and flat.endswith("]]") else None
    lines = re.split(r"\] ?[,;]? ?\[|;", body or found[1]) if found else BREAK.split(text)
    rows = [numbers_in_row(line) or split_list(line) for line in lines if line.strip()]
    is_square = len(rows) > 1 and all(len(row) == len(rows) for row in rows)
    if is_square and (found or all(map(numbers_in_row, filter(str.strip, lines)))):
        return rows
    if could_be_several(text):
        names.log.doubt("this could be one sum or several entries; write [[a, b], [c, d]] or [[a]]")
    return [[_without_name(text, names)]]


def _may_scale(factor: str, rows: list[list[str]]) -> bool:
    """Whether a factor can be multiplied into each entry without losing printed digits."""
    typed = keyboard(factor)
    is_product = len(split_list(typed, BEFORE_TERM)) == 1 and typed[-1:] not in "+-/"
    return is_product and not any(_may_be_rounded(x) for row in [[factor], *rows] for x in row)


def _may_be_rounded(text: str) -> bool:
    number = None if re.search("[({]", text) else as_number(text)
    return bool(re.search(r"[0-9][.,][0-9]", text) or (number and number.value not in (0, 1, -1)))


def _fields(
    printed: str, cells: list[Node], columns: int, names: Names, is_complex: bool = False
) -> ClaimFields:
    read = []
    with names.log.trying(names.log.line, is_vital=True):
        for cell in cells:
            with names.log.trying(cell.line, quoted(cell.text)):
                read.append(read_entry(cell, names, is_complex))
    entries, trees = zip(*read, strict=True)
    shape = len(cells) // columns, columns
    return {
        "printed": printed,
        "entries": entries,
        "formula": sp.ImmutableMatrix(*shape, [each.value for each in entries]),
        "as_printed": sp.ImmutableMatrix(*shape, trees),
    }


def read_entry(cell: Node, names: Names, is_complex: bool = False) -> tuple[Entry, sp.Expr]:
    """Read one entry of a list or matrix. Return it with its tree as it was written."""
    text = unpunctuated(without_layout(cell.lines, names))
    if is_complex and (pair := complex_number(text, names)):
        real, imaginary = pair
        value = real.value + imaginary.value * sp.I
        return Entry(text, value, real, imaginary), value.evalf()
    value, as_printed = read_as_printed(with_raised_stars(text, names), names)
    return Entry(text, value, as_number(text, names.log)), as_printed
