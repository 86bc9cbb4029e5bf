"""What a claim prints: a number, a formula, an inequality, a word, a list or a matrix."""

import re
from itertools import pairwise

from tbmath.errors import InputError
from tbmath.formulas.characters import STAR, keyboard, unpunctuated
from tbmath.formulas.faults import quoted, single_faults
from tbmath.formulas.layout import without_layout
from tbmath.formulas.limits import TooLarge
from tbmath.formulas.names import FUNCTIONS, Names, Undeclared
from tbmath.formulas.numerals import as_number
from tbmath.formulas.parser import read_as_printed
from tbmath.formulas.spelling import GREEK_NAME
from tbmath.formulas.tokens import tokens
from tbmath.formulas.units import TIMES, without_unit

from ...paper import RUNS, ClaimFields
from ..nodes import Node
from .arrays import read_matrix, read_spectrum
from .coefficients import read_polynomial
from .keywords import in_digits, read_word
from .quantities import Quantity
from .stars import with_raised_stars, without_time_zero
from .statements import INEQUALITIES, split_result

ABOUT = re.compile(r"^(?:about|approximately|around|sekitar|[≈~])\s*", re.IGNORECASE)
DATED = re.compile(  # day 41, bulan ke-41
    rf"(?i)(?:on |in |at |pada )?(?P<unit>{'|'.join(TIMES.values())}) "
    r"(?:ke ?- ?)?(?P<count>[0-9.,]+)"
)
SQUARE = re.compile(r"[Rℛℜ𝓡](?:_?\{?[0o]\}?|₀)\^[({]?2[)}]? ?= ?([^=≈<>]+)")
DIGITS_OF_A_ROUNDING = 3  # from this many on, ≈ says only that the number is rounded


def read_printed(node: Node, quantity: Quantity, names: Names, is_rough: bool) -> ClaimFields:
    """Read `printed` in the shape that its quantity asks for, as fields of a `Claim`."""
    shape, (kind, subject) = quantity.shape.printed, quantity
    if quantity.is_at_disease_free:
        names = names.with_zero_labels(is_run=False)
    if shape == "word":
        return {"printed": read_word(node.text, kind)}
    if shape == "matrix":
        return read_matrix(node, names, square=True)
    if shape == "spectrum":
        return read_spectrum(node, names)
    if shape == "list":
        return read_polynomial(node, subject if kind == "polynomial" else "", names)

    text = in_digits(node.text) if shape == "count" else ""
    text = text if text not in ("", node.text) else without_layout(node.lines, names)
    if shape == "bound" or kind == "threshold":  # the lower end of 0 ≤ N ≤ Λ/μ goes without saying
        text = re.sub(r"^\$?0 ?(?:<=?|≤|\\leq?\b)(?=.*(?:<|≤|\\le))", "", text)
    if kind == "peak_time" and (dated := DATED.fullmatch(text)):
        text = f"{dated['count']} {dated['unit']}"
    if kind == "peak_time":
        text = re.sub(r"^(?:(?:on )?the )?([0-9]+)(?:st|nd|rd|th) ", r"\1 ", text)
    if kind == "R0" and (square := SQUARE.fullmatch(keyboard(text))) and not as_number(square[1]):
        text = f"sqrt({unpunctuated(square[1])})"
    name, sign, text = split_result(text, names, quantity)
    relation = sign if sign in INEQUALITIES else ""
    if relation and (shape == "function" or (shape == "bound" and ">" in relation)):
        raise InputError(f"{quantity} takes a formula, without '{relation}'")
    is_about = sign == "≈" or bool(ABOUT.match(text))
    text = with_raised_stars(ABOUT.sub("", text), names)
    if kind in RUNS:
        names = names.with_zero_labels(is_run=True)
    if kind in (*RUNS, "R0", "threshold"):
        text = without_time_zero(text, names)
    text = without_unit(text, names)
    found = _number_or_formula(text, names, as_formula=shape == "function")
    if is_about and not is_rough and not (sign == "≈" and _is_rounding(found)):
        raise InputError(f"{quoted(node.text)} needs 'within', to say how near is near enough")
    if relation and kind == "threshold":
        found["is_condition"] = str(names.if_declared(keyboard(name))) == subject
    return {"printed": node.text, "relation": "" if shape == "bound" else relation, **found}


def read_for_chapter(node: Node, names: Names, is_rough: bool) -> ClaimFields:
    """Read `printed` without a quantity: a formula may bring new names, and the rest is prose."""
    if isinstance(node.value, list):
        texts = [x.text for x in node.walk() if not isinstance(x.value, list)]
        is_latex = "\\" in "".join(texts) and not all(_is_plain_formula(x, names) for x in texts)
        return read_matrix(node, names.for_claim("letter" if is_latex else "shorthand"))
    text, doubts = node.text, len(names.log.doubts)
    is_about, found = ABOUT.match(text), {}
    try:
        if undeclared := _kind_of_formula(ABOUT.sub("", text), names):
            bare = ABOUT.sub("", without_layout(node.lines, names))
            found = _number_or_formula(bare, names.for_claim(undeclared))
    except InputError as error:
        if any(isinstance(each, TooLarge) for each in single_faults(error)):
            raise
    if not found or (is_about and not (is_rough and "number" in found)):
        del names.log.doubts[doubts:]
        return {"printed": text}
    return {"printed": text, **found}


def _kind_of_formula(text: str, names: Names) -> Undeclared | None:
    """Decide what a text's undeclared names would be, or return None if it is prose."""
    if _is_plain_formula(text, names) or as_number(text):
        return "shorthand"
    if re.search(r"\\[A-Za-z]", text):
        return "letter"
    words = set(re.findall("[a-z]{2,}", text)) - {*FUNCTIONS, *names.symbols}
    return "error" if all(map(GREEK_NAME.fullmatch, words)) else None


def _number_or_formula(text: str, names: Names, as_formula: bool = False) -> ClaimFields:
    if not as_formula and (number := as_number(text, names.log)):
        return {"number": number}
    if 2 * STAR in keyboard(text):
        words = [x.text for x in tokens(text, names) if x.kind == "name"]
        at_points = " ".join(x for x in words if STAR in x and names.declared(x) is None)
        if len(set(re.findall(f"{STAR}+", at_points))) > 1:
            raise InputError("this has both ^* and ^{**}, but a claim is about one point")
    formula, as_printed = read_as_printed(text, names)
    return {"formula": formula, "as_printed": as_printed}


def _is_rounding(found: ClaimFields) -> bool:
    """Whether a number after ≈ has enough significant digits (400 has one) to be merely rounded."""
    number = found.get("number")
    if not (number and number.step):
        return False
    digits = str(abs(number.value) / number.step)
    return len(digits if number.step < 1 else digits.rstrip("0")) >= DIGITS_OF_A_ROUNDING


def _is_plain_formula(text: str, names: Names) -> bool:
    """Whether it is written with signs alone. `S falls` and `non-negative` are words."""
    words = re.findall("[A-Za-z]+", text)
    is_word = re.fullmatch(r"[A-Za-z]+(-[A-Za-z]+)*", text) and max(map(len, words)) > 2
    if is_word and not any(x in names.symbols or GREEK_NAME.fullmatch(x) for x in words):
        return False
    every, marks = tokens(text, names), f"[{STAR}'\u0300-\u036f⟦]"
    if re.search("[$&~]", text) or any(re.search(marks, x.text) for x in every):
        return False
    return not any({a.kind, b.kind} <= {"name", "number"} for a, b in pairwise(every))
