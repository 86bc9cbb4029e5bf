"""Values that carry their unit, as a table prints them: 0.35 per day, 1/70 yr⁻¹, 1000 people."""

import re

from ..errors import InputError
from .characters import keyboard, unpunctuated
from .faults import quoted
from .names import Names

TIMES = {
    "hour": "hours?|hrs?|h|jam",
    "day": "days?|d|hari",
    "week": "weeks?|wks?|minggu",
    "month": "months?|bulan",
    "year": "years?|yrs?|y|annum|tahun",
}
COUNTS = (
    "people|persons?|individuals?|humans?|cases?|capita|births?|cells?|mosquito(?:es|s)?|vectors?"
    "|bites?|contacts?|infections?|deaths?|hosts?|bacteria|virions?|m[lL]|population|nyamuk"
    "|ekor|gigitan|penduduk|manusia|(?:satuan )?waktu"
    "|orang|jiwa|individu|kasus|(?:unit )?time|dimensionless"
)
UNIT_WORD = rf"(?:{'|'.join(TIMES.values())}|{COUNTS})(?![A-Za-z0-9_])"
INVERSE = r"(?:\^[({]?- ?1[)}]?|(?<=[a-z]{2})-1)"  # copying from a PDF flattens day⁻¹
MULTIPLES = {"thousand": 3, "ribu": 3, "million": 6, "juta": 6, "per 1000": -3, "per 100000": -5}
PART = rf"(?:per |/ ?|\* ?)?\{{?{UNIT_WORD}\}}?(?:{INVERSE})? ?"
UNIT = rf"(?:{PART}){{1,4}}|[(\[](?:{PART}){{1,4}}[)\]](?:{INVERSE})?"
WITH_UNIT = re.compile(rf"(?P<value>.*?[0-9)}}⟧%]) ?(?P<unit>{UNIT})", re.IGNORECASE)


def split_unit(text: str, names: Names) -> tuple[str, str]:
    """Split a value from the unit that ends it, if any. A declared name is no unit."""
    text = unpunctuated(text)
    scaled = re.match(rf"([0-9.,]+) ({'|'.join(MULTIPLES)})\b", text)
    if scaled and not names.knows(scaled[2].split()[0]):
        text = f"{scaled[1]}e{MULTIPLES[scaled[2]]}{text[scaled.end() :]}"
    found = len(text) < 200 and WITH_UNIT.fullmatch(keyboard(text))
    if not found:
        return text, ""
    unit, words = found["unit"].strip(), re.findall("[A-Za-z]+", found["unit"])
    is_number = not re.search(r"[^\W\d_eEx]", found["value"])
    if declared := [word for word in words if names.knows(word)]:
        if is_number and unit[0].isalpha() and (len(declared[0]) > 1 or "^" in unit):
            raise InputError(
                f"{quoted(unit)} could be a unit or the name {declared[0]}; "
                "put a unit under 'unit', and write * before a name"
            )
        return text, ""
    is_clear = all(len(word) > 1 for word in words) or "^" in unit
    if not (is_number and is_clear) or unit.startswith("*"):
        return text, ""
    return found["value"], re.sub(INVERSE, "⁻¹", unit).replace("{", "").replace("}", "")


def times_in(unit: str) -> set[str]:
    """Find the units of time within a unit."""
    unit = unit.lower().replace("⁻¹", " ")
    return {name for name, words in TIMES.items() if re.search(rf"\b({words})\b", unit)}


def without_unit(text: str, names: Names) -> str:
    """Strip a value of its unit. Nothing is converted, so a time unit must be the model's."""
    value, unit = split_unit(text, names)
    rates = " ".join(row.unit for row in names.model.parameters.values())
    ours = times_in(names.model.time_unit) or times_in(rates)
    if ours and not times_in(unit) <= ours:
        raise InputError(
            f"{quoted(text)} is not in the model's unit of time, the {min(ours)}; convert it"
        )
    return value
