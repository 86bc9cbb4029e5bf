"""Printed matrices and lists, each entry with its own digits."""

import re

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.asides import LABEL, NUMBER_OF_EQUATION, doubt_factor, without_asides
from tbmath.formulas.blanks import BREAK
from tbmath.formulas.characters import keyboard, unpunctuated
from tbmath.formulas.faults import together
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import as_number
from tbmath.formulas.parser import read_as_printed
from tbmath.formulas.text import quoted
from tbmath.model import Number, starred

from ...paper import ClaimFields, Entry
from ..nodes import Node
from .factored import multiplied_out
from .lists import could_be_several, list_entries, numbers_in_row
from .stars import with_raised_stars
from .statements import INEQUALITIES, split_list, without_name
from .whole_polynomial import HOW, body_of, coefficient_texts, signed_terms

ENVIRONMENT = re.compile(
    r"(?P<before>.*?)\\begin\{(?:(?:[pbB]|small)?matrix\}|array\}\{(?:[^{}]|\{\w+\})*\})(?P<body>.*)"
    r"\\end\{\w+\}(?P<after>.*)"
)
IMAGINARY = re.compile(
    r"(?P<sign>[-+]?) ?(?:(?P<b>.*?) ?\*? ?(?P<unit>[ijI])|[ij] ?\*? ?(?P<a>.+))"
)
ROOTS = re.compile(r"(?:λ|\\?lambda)_?\{?(\d{1,2}(?:, ?\d{1,2}){0,11})\}?")
SET = re.compile(r"\$?(?:\\left)?\\\{(.+?)(?:\\right)?\\\}\$?|\{([^{}]+)\}", re.DOTALL)
BRACKETED = re.compile(r"(?:[^=\[\]]*= ?)?\[(.*)\]")
ZERO, ONE = (Number(str(k), sp.Integer(k)) for k in (0, 1))


def read_matrix(node: Node, names: Names, square: bool = False) -> ClaimFields:
    """Read a list of rows, a LaTeX matrix, or a plain list as a column."""
    is_column = isinstance(node.value, list) and not any(
        isinstance(row.value, list) for row in node.value
    )
    if isinstance(node.value, list):
        rows = [[row] if is_column else row.items for row in node.items]
    else:
        rows = _latex_rows(node, names)
    for cells in rows:
        if not cells or len(cells) != len(rows[0]):
            at = cells[0] if cells else node
            raise at.error("each row of a matrix must have the same number of entries")
    if not rows or (square and len(rows) != len(rows[0])):
        raise InputError("write a square matrix row by row, as in [[a, b], [c, d]]")
    lines = [", ".join(cell.text for cell in cells) for cells in rows]
    text = ", ".join(line if is_column else f"[{line}]" for line in lines)
    cells = [cell for row in rows for cell in row]
    return {"printed": f"[{text}]", **_entries(cells, len(rows[0]), names, is_complex=False)}


def read_spectrum(node: Node, names: Names) -> ClaimFields:
    """Read a list of eigenvalues, in which a ± b stands for two."""
    names = names.for_claim()
    names.computed["i"] = sp.I
    if isinstance(node.value, str):
        found = SET.fullmatch(text := without_asides(node.lines, names))
        node = Node((found[1] or found[2]) if found else text, node.line)
    typed = [
        each for cell in list_entries(node, names, is_spectrum=True) for each in _repeated(cell)
    ]
    return _read_list(typed, names, is_complex=True)


def _repeated(cell: Node) -> list[Node]:
    """Repeat the value of a multiple root, as in λ1 = λ2 = -μ or λ_{1,2} = -μ."""
    *labels, value = re.split("=", cell.text.replace("$", ""))
    found = [ROOTS.fullmatch(each.strip()) for each in labels]
    count = sum(each[1].count(",") + 1 for each in found if each)
    if count < 2 or not all(found):
        return [cell]
    limits.at_most(limits.ROWS["equations"], count, "equal eigenvalues")
    return [Node(value.strip(), cell.line)] * max(count // len(_both_signs(value)), 1)


def read_polynomial(node: Node, subject: str, names: Names) -> ClaimFields:
    """Read coefficients from a list or a polynomial, whose unknown is `subject` if given."""
    typed = list_entries(node, names)
    if len(typed) != 1:
        return _read_list(typed, names, is_complex=False)
    body = body_of(without_layout(typed[0].lines, names), subject, names)
    try:
        return _by_terms(Node(body, node.line), subject, names)
    except InputError:
        if "(" not in body and "=" not in typed[0].text:
            raise
    column = sp.ImmutableMatrix(multiplied_out(body, subject, names))
    entries = tuple(Entry(str(x), x, as_number(str(x)) if x.is_Integer else None) for x in column)
    return {"printed": typed[0].text, "entries": entries, "formula": column, "as_printed": column}


def _by_terms(node: Node, subject: str, names: Names) -> ClaimFields:
    cells = [Node(each, node.line) for each in coefficient_texts(node.text, subject, names)]
    found = _read_list(cells, names, is_complex=False)
    unknown = sp.Symbol(subject)
    if subject and found["formula"].has(unknown, starred(unknown)):
        raise InputError(f"a coefficient holds {subject}; {HOW}")
    return found


def _read_list(typed: list[Node], names: Names, is_complex: bool) -> ClaimFields:
    cells = []
    for cell in typed:
        with cell.blamed(quoted(cell.text)):
            text, sign = without_name(without_layout(cell.lines, names), "", names)
            if sign in INEQUALITIES:
                raise InputError("an entry of a list must be a number or a formula")
        cells += [Node(x, cell.line) for x in (_both_signs(text) if is_complex else [text])]
    if not cells:
        raise InputError("the list is empty")
    text = ", ".join(cell.text for cell in typed)
    return {"printed": f"[{text}]", **_entries(cells, 1, names, is_complex)}


def _latex_rows(node: Node, names: Names) -> list[list[Node]]:
    found = "\\begin" in node.text and ENVIRONMENT.fullmatch(node.text[:50_000])
    if not found:
        return [[Node(x, node.line) for x in row] for row in _plain_rows(node.lines, names)]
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
    return [[Node(_scaled(cell, factor), node.line) for cell in row] for row in rows]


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
    return [[without_name(without_layout(text, names), "", names)[0]]]


def _may_scale(factor: str, rows: list[list[str]]) -> bool:
    """Whether a factor can be multiplied into each entry without losing printed digits."""
    is_product = len(signed_terms(keyboard(factor))) == 1 and keyboard(factor)[-1:] not in "+-/"
    return is_product and not any(_may_be_rounded(x) for row in [[factor], *rows] for x in row)


def _may_be_rounded(text: str) -> bool:
    number = None if re.search("[({]", text) else as_number(text)
    return bool(re.search(r"[0-9][.,][0-9]", text) or (number and number.value not in (0, 1, -1)))


def _scaled(cell: str, factor: str) -> str:
    return f"({factor})*({cell})" if factor and cell != "0" else cell


def _both_signs(text: str) -> list[str]:
    text = re.sub(r"\\mp(?![a-z])", "∓", re.sub(r"\\pm(?![a-z])|\+/-", "±", text))
    signs = (str.maketrans("±∓", each) for each in ("+-", "-+"))
    return list(dict.fromkeys(text.translate(each) for each in signs))


def _entries(cells: list[Node], columns: int, names: Names, is_complex: bool) -> ClaimFields:
    entries, written, errors = [], [], []
    for cell in cells:
        try:
            with cell.blamed(quoted(cell.text)):
                entry, as_printed = _entry(
                    unpunctuated(without_layout(cell.lines, names)), names, is_complex
                )
            entries.append(entry)
            written.append(as_printed)
        except InputError as error:
            errors.append(error)
    if errors:
        raise together(errors)
    shape = len(cells) // columns, columns
    return {
        "entries": tuple(entries),
        "formula": sp.ImmutableMatrix(*shape, [each.value for each in entries]),
        "as_printed": sp.ImmutableMatrix(*shape, written),
    }


def _entry(text: str, names: Names, is_complex: bool) -> tuple[Entry, sp.Expr]:
    if is_complex and (pair := _complex_number(text, names)):
        real, imaginary = pair
        value = real.value + imaginary.value * sp.I
        return Entry(text, value, real, imaginary), value.evalf()
    value, as_printed = read_as_printed(with_raised_stars(text, names), names)
    return Entry(text, value, as_number(text, names.log)), as_printed


def _complex_number(text: str, names: Names) -> tuple[Number, Number] | None:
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
