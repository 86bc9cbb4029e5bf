"""Numbers as papers print them: 0,35, 1.351.000, 83%, 1/66 and 1.0563 × 10^-8."""

import re
from contextlib import suppress

import sympy as sp

from ..errors import InputError
from ..model import Number
from . import limits
from .characters import keyboard
from .faults import Log, quoted
from .limits import TooLarge

NUMBER = re.compile(
    r"""(?P<sign>[-+]?)\ ?
    (?P<digits>[.,]?[0-9](?:[0-9.,'_]|\ (?=[0-9]))*)
    (?: \ ?[eE](?P<e>[-+]?[0-9]+)
      | \ ?[*xX ]\ ?10\ ?(?:\^|\*\*)\ ?(?P<open>\()?(?P<ten>[-+]?\ ?[0-9]+)(?(open)\))
    )?
    \ ?(?P<percent>%?)""",
    re.VERBOSE,
)
FRACTION = re.compile(r"^([-+]?) ?⟦\{([0-9.,]+)\}/\{([0-9.,]+)\}⟧$")
UNGROUPED = re.compile(r"(?P<whole>[0-9]*)(?:\.|[.,](?P<decimals>[0-9]+))?")
GROUPED = re.compile(
    r"(?P<whole>[1-9][0-9]{0,2}(?P<mark>[., '_])[0-9]{3}(?:(?P=mark)[0-9]{3})*)"
    r"(?:(?!(?P=mark))[.,](?P<decimals>[0-9]+))?"
)
# Digits in which one mark could be a decimal mark or a thousands mark.
EITHER_WAY = re.compile(r"([1-9][0-9]{0,2})[.,]([0-9]{3})")
DIGITS_IN_TEXT = re.compile(r"(?<![\w.,])[0-9]+(?:[.,][0-9]+)+")
# In order. Braces and brackets that only wrap a number, or a part of one.
WRAPPINGS = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"^(?!.*(?:⟦|\^\{[^{}]*\}[ {]*[0-9]))(.*)$", lambda all: re.sub("[{}]", "", all[0])),
        (r"^[(\[](?![^(]*[)\]].)(.*)[)\]]$", r"\1"),
        (r"\(10\) ?\^", "10^"),
        (r"(?<=[0-9)]) ?\*? ?\((10\^(?:\([^()]*\)|[^()]*))\)$", r"*\1"),
        (r"^(10\^\(?-?[0-9]+\)?) ?\* ?([0-9]+[.,][0-9]+)$", r"\2*\1"),
        (r"^(-?) ?\(([0-9.,]+)\)(?= ?(?:[*%]|$))|^\((-[0-9.,]+)\)(?= ?[*%])", r"\1\2\3"),
        (r"(?<=[.,][0-9])([0-9]*) ?([eE]) ?([-+]) ?(?=[0-9]+$)", r"\1\2\3"),
    )
]
OUT_OF_RANGE = (
    f"beyond the limit on a number's size, 1e-{limits.POWER_OF_TEN} to 1e{limits.POWER_OF_TEN}"
)
BETWEEN = re.compile(r"(?<=[0-9%})⁰¹²³⁴-⁹]) ?(?:--?|[−–—~]|to|[,;] |;) ?")  # a range's two ends


class _Malformed(InputError):
    """Digits and marks that make no number, as 1.2.3."""


def as_number(text: str, log: Log | None = None) -> Number | None:
    """Read the text as a number, or return None if it is something else, such as a formula.

    The log knows the file's other numbers, and hears of any doubt. Without it, 1,351 is 1351.
    """
    if len(text) > limits.FORMULA_CHARACTERS:
        return None
    typed, log = keyboard(text), log or Log()
    for pattern, replacement in WRAPPINGS:
        typed = pattern.sub(replacement, typed).strip()
    parts = FRACTION.sub(r"\1\2/\3", typed).split("/")
    try:
        match [NUMBER.fullmatch(part.strip()) for part in parts]:
            case [re.Match() as alone]:
                return Number(text, *_value_and_step(alone, log))
            case [re.Match() as top, re.Match() as bottom] if not bottom["ten"]:
                if (divisor := _value_and_step(bottom, log)[0]) == 0:
                    raise InputError(f"{quoted(text)} divides by zero")
                return Number(text, in_range(_value_and_step(top, log)[0] / divisor))
    except _Malformed:
        if typed == keyboard(text):  # {0.5}{0.2} is a product
            raise
    return None


def sound_number(text: str) -> Number | None:
    """Act as `as_number`, but return None for a faulty number too."""
    with suppress(InputError):
        return as_number(text)
    return None


def ends_of_range(text: str) -> tuple[Number, Number] | None:
    """Read the two numbers of 0.1–0.5, of 0.1 to 0.5 or of 0.1, 0.5."""
    for mark in BETWEEN.finditer(text if len(text) < 2 * limits.NUMBER_CHARACTERS else ""):
        low, high = sound_number(text[: mark.start()]), sound_number(text[mark.end() :])
        if low and high:
            return low, high
    return None


def in_range(value: sp.Expr) -> sp.Expr:
    """Return the value, or refuse it if it is too large or too small to compute with."""
    bound = sp.Integer(10) ** limits.POWER_OF_TEN
    if value != 0 and not 1 / bound <= abs(value) <= bound:
        raise TooLarge(OUT_OF_RANGE)
    return value


def decimal_marks(text: str) -> dict[str, str]:
    """Find the decimal marks that a text's numbers show: the dot, by 0.35 or by 1,351,000."""
    marks = {}
    for digits in DIGITS_IN_TEXT.findall(text.replace("{,}", ",")):
        form = UNGROUPED.fullmatch(digits) or GROUPED.fullmatch(digits)
        if form and not EITHER_WAY.fullmatch(digits):
            last = re.sub("[0-9]", "", digits)[-1]
            marks[last if form["decimals"] else {".": ",", ",": "."}[last]] = digits
    return marks


def _settled(digits: str, log: Log) -> str:
    """Read the digits of 1,351 or 1.351 as the file's other numbers suggest."""
    whole, decimal = re.sub("[.,]", "", digits), digits.replace(",", ".")
    marks = log.decimal_marks
    if "." in digits:
        if "," in marks:
            log.doubt(
                f"'{digits}' could be {whole}, as the file has {marks[',']}, or a decimal; "
                f"write {whole} or {decimal}e0",
                yields_to_agreement=True,
            )
        return decimal
    if len(marks) == 1:
        reading = whole if "." in marks else decimal
        log.note(f"beside {min(marks.values())}, '{digits}' is read as {reading}")
    else:
        log.doubt(
            f"'{digits}' could be {whole} (a thousands comma) or {decimal} (a decimal comma); "
            f"write {whole} or {decimal}{'e0' * bool(marks)}"
        )
    return decimal if set(marks) == {","} else whole


def _value_and_step(number: re.Match[str], log: Log) -> tuple[sp.Rational, sp.Rational]:
    limits.at_most(limits.NUMBER_CHARACTERS, len(number[0]), "characters in a number")
    digits = number["digits"]
    if EITHER_WAY.fullmatch(digits) and not (number["e"] or number["ten"] or number["percent"]):
        digits = _settled(digits, log)
    form = UNGROUPED.fullmatch(digits) or GROUPED.fullmatch(digits)
    if not form:
        raise _Malformed(
            f"{quoted(digits)} is not a number: it may have one decimal mark, "
            "and thousands marks between groups of three digits"
        )
    decimals = form["decimals"] or ""
    power = int((number["e"] or number["ten"] or "0").replace(" ", ""))
    if abs(power) > 2 * limits.POWER_OF_TEN:
        raise TooLarge(OUT_OF_RANGE)
    step = sp.Integer(10) ** (power - len(decimals) - (2 if number["percent"] else 0))
    count = int(number["sign"] + re.sub("[^0-9]", "", form["whole"]) + decimals)
    return in_range(count * step), step
