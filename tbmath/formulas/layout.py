"""Pasted mathematics, brought onto one line. Its layout is never taken for arithmetic.

An aside is a bracket beside a formula: its number, a citation, a range or a share. One that surely
is so is left out, with a warning. One that may be a factor is a doubt.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..model import Number
from . import limits
from .characters import ASCII_SIGNS, PHANTOM, unpunctuated
from .faults import quoted
from .names import FUNCTIONS, SWITCHES, Names
from .numerals import ends_of_range, sound_number
from .spelling import GREEK_WORD
from .units import UNIT_WORD

FOLD = "\u2028"  # marks a line break that YAML has folded into a space
LONGEST = 2 * limits.FORMULA_CHARACTERS  # with its blanks; a longer text is left as it is
BREAK = re.compile(rf"\\\\(?:\[[-\w. ]+\])?|\\(?:cr|newline)(?![A-Za-z])|[\n{FOLD}]")
# A blank that sets two things apart, as no product is spaced.
GAP = re.compile(rf"{BREAK.pattern}|[&#]|\s\s|~~|\\;\\;|\\(?:q?quad|hfill|hspace|eqno|[lc]?dots)")
BLANK = re.compile(  # all that shows nothing
    rf"(?:{BREAK.pattern}|[\s&#$~]|\\[,;:! ]|\{{ ?\}}|\\(?:left|right|[Bb]igg?[lr]?)\.|{PHANTOM}"
    r"|\\(?:q?quad|enspace|thinspace|hfill|eqno|[lc]?dots|nonumber|notag|displaystyle)(?![A-Za-z])"
    r"|\\(?:[hv]space|label|tag)\*?\{[^{}]*\})++"
)
# The first letter of a name: not that of a LaTeX command, nor the e of 1e5.
LETTERS = rf"(?:\\(?:var)?(?:{GREEK_WORD})|(?<![\\A-Za-z])(?<![0-9](?=[eE][0-9]))[^\W\d_⁰¹²³⁴-⁹])"
NAME_AT_END = re.compile(
    rf"(?:{LETTERS}\w*(?:(?<=_)\{{[\w\\]+\}}|(?<=_)\(\w+\))?(?:\^\*|\^\{{\*\}})?|\(t\))$"
)
CALL_AT_END = re.compile(rf"(?:{'|'.join([*FUNCTIONS, *SWITCHES])})$")
OPERAND_AT_END = re.compile(r"(?:[0-9)\]}%'′⁰¹²³⁴-⁹₀-₉\u0300-\u036f]|\w\*)$")
OPERAND_AT_START = re.compile(r"[\w(\[√]|\{ ?[\w(]")
# Words that may follow a value, and are no factors.
PROSE = re.compile(
    rf"(?i)\b(?:and|dan|per|about|approximately|around|sekitar|(?=\w\w){UNIT_WORD})\b"
)

BRACKET = re.compile(r"(?:\\left ?)?([(\[])([^()\[\]]{1,80}?)(?:\\right ?)?[)\]]")
WRAPPER = re.compile(r"(?:\\(?:text[a-z]*|math(?:rm|bf)|mbox) ?)?\{ ?(?:\\rm ?)?$")
LABEL = r"[1-9][0-9]{0,2}(?:\.[0-9]{1,2}|-[1-9][0-9]?){0,2}[a-z]?"
# After a gap or a stop, also (A.1), (iv) and (a).
SET_OFF_LABEL = re.compile(
    r"(?:[1-9][0-9]{0,2}|[A-Z]\.?[0-9]|[ivx]+|[a-z*])(?:[-.]?[0-9]{1,2})*[a-z']?"
)
LABEL_IN_FRONT = re.compile(rf"^\$?(\({LABEL}\))(?![-+*/^×·]| [-+−*/^×·=<>]| ?\\(?:times|cdot))")
CITATION = re.compile(r"[1-9][0-9]{0,2}(?: ?[-,;] ?[1-9][0-9]{0,2})*")
AUTHOR_AND_YEAR = re.compile(r"[A-Z][^\W\d_]{2,}[^0-9]*,? (?:19|20)[0-9]{2}[a-z]?")
INTERVAL = re.compile(r"(?:[0-9]{2} ?% ?)?(?:Cr?I|UI|range)[:,]? ?")
DIGITS_ALONE = re.compile(r"(?!1 ?[-+] ?0)[-+0-9.,;% ]+")  # but for a factor such as (1 - 0.3)
SUBSTITUTED = re.compile(r"\(-?[0-9]*[.,]?[0-9]+(?:\\right)?\)$")  # (0.5)(2.5) is a product
NUMBER_OF_EQUATION = "the equation's number"

SIGN = r"\{? ?([-+−–—‐‑‒×·⋅=]|\\(?:times|cdot)(?![A-Za-z]))"
SIGN_AT_END, SIGN_AT_START = re.compile(rf"(?:(?=\{{){SIGN} ?\}}|(?!\{{){SIGN})$"), re.compile(SIGN)


def without_layout(text: str, names: Names, is_numbered: bool = False) -> str:
    """Reduce a text to its mathematics, on one line. `is_numbered` if equations carry numbers."""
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
        if (
            last
            and first
            and (last[1] or last[2]).translate(ASCII_SIGNS) == first[1].translate(ASCII_SIGNS)
        ):
            before = before.removesuffix(last[0])  # many journals repeat the sign at a break
        elif not re.search(r"[\\&]", text):  # to LaTeX, the end of a line is a space
            _doubt_stacked(before, after, names)
        pieces += [before, BREAK.sub(" ", blank[0])]
        position = blank.end()
    return " ".join("".join([*pieces, text[position:]]).split())


def _doubt_stacked(before: str, after: str, names: Names) -> None:
    """Log a doubt if a line break could be the bar of a fraction copied from a PDF."""
    if not (_ends_in_operand(before) and OPERAND_AT_START.match(after)):
        return
    top, bottom = before.split()[-1][-30:], after.split()[0]
    if not any(PROSE.fullmatch(word) and not names.knows(word) for word in (top, bottom)):
        names.log.doubt(
            f"the line break between {quoted(top)} and {quoted(bottom)} could stand for a product "
            "or a fraction's bar; write * there, or / with brackets"
        )


class Aside(NamedTuple):
    """A bracket that may stand beside a formula, and not multiply it."""

    start: int  # of the blank before it
    end: int
    text: str
    kind: str
    is_sure: bool


def without_asides(text: str, names: Names, is_numbered: bool = False) -> str:
    """Strip equation numbers, citations, and the range or share that follows a value."""
    if (label := LABEL_IN_FRONT.match(text)) and (blank := BLANK.match(text, label.end())):
        if GAP.search(blank[0]) and "=" in text:
            names.log.warn(f"{label[1]} is read as {NUMBER_OF_EQUATION}")
            text = text[blank.end() :]
        elif blank.end() < len(text):
            doubt_factor(label[1], NUMBER_OF_EQUATION, names)
    for each in list(asides(text, names))[::-1]:
        is_spaced = BLANK.match(text, each.start)
        is_sure = each.is_sure or (is_numbered and is_spaced and each.kind == NUMBER_OF_EQUATION)
        if is_sure and not names.log.is_literal:
            names.log.has_taken_out = True
            names.log.warn(f"{each.text} is read as {each.kind}")
            head = re.sub(r"(?<!right)[ .…]+$", "", text[: each.start]).rstrip(",;")
            text = head + text[each.end :]
        else:
            doubt_factor(each.text, each.kind, names)
    return text


def doubt_factor(bracket: str, kind: str, names: Names) -> None:
    """Record that a bracket could be of this kind, though it is read as a factor."""
    names.log.doubt(f"{bracket} could be a factor or {kind}; write * at it, or leave it out")


def are_numbered(equations: list[str], names: Names) -> bool:
    """Whether the equations are numbered: one surely is, or each ends in another number."""
    labels = [[x for x in asides(y, names) if x.kind == NUMBER_OF_EQUATION] for y in equations]
    is_series = len({each[-1].text for each in labels if each}) == len(equations) > 1
    return is_series or any(x.is_sure for each in labels for x in each)


def asides(text: str, names: Names) -> Iterator[Aside]:
    """Yield each bracket that follows a formula with no sign, and may not be a factor."""
    if len(text) > LONGEST or not BRACKET.search(text):
        return
    blanks = {each.end(): each.start() for each in BLANK.finditer(text)}
    before, known = "", 0  # the text up to `known`, without the asides in it
    for found in BRACKET.finditer(text):
        start, end = _with_wrappers(found)
        space = text[blanks.get(start, start) : start]
        head = (before + text[known : start - len(space)])[-200:]
        following = BLANK.sub(lambda x: "\n" * bool(BREAK.search(x[0])), text[end : end + 200])
        ends_line = re.match(r"[,;.]*(?:$|\n|\[[0-9]|[=≈<>≤≥]|\\(?:approx|end|cite))", following)
        is_continued = PROSE.match(text[end:].lstrip()) or BRACKET.match(following)
        is_last = ends_line or (is_continued and _value(head))
        may_end = is_last or (space and re.match("[-+−–]", following))
        kind, is_sure = _kind(found, head, space, names) if may_end else ("", False)
        if kind:
            is_sure &= bool(is_last or GAP.search(space))
            typed = found[1] + found[2] + found[0][-1]
            yield Aside(start - len(space), end, typed, kind, is_sure)
            before, known = head, end


def _with_wrappers(bracket: re.Match[str]) -> tuple[int, int]:
    """Widen a bracket's span over any font or braces, and the ^ that raises a citation."""
    text, (start, end) = bracket.string, bracket.span()
    while font := WRAPPER.search(text, max(start - 20, 0), start):
        if not (closed := re.match(r" ?\}", text[end : end + 2])):
            break
        start, end = font.start(), end + closed.end()
    is_raised = text.endswith("^", 0, start) and not text.endswith("10^", 0, start)
    return start - (is_raised and bracket[1] == "["), end


def _kind(bracket: re.Match[str], head: str, space: str, names: Names) -> tuple[str, bool]:
    """Name what a bracket could be besides a factor, if anything, and say if it surely is."""
    inside = re.sub(r"\\(?:text|mathrm)\b|[{}~]|\\[,; ]|\\(?=%)", "", bracket[2])
    inside = " ".join(inside.translate(ASCII_SIGNS).replace("--", "-").split())
    is_round, value = bracket[1] == "(", _value(head)
    is_stopped = bool(re.search(r"(?:[,;…]|[^0-9]\.|\.[0-9]+\.)$", head))
    is_named, is_starred = bool(NAME_AT_END.search(head)), bool(re.search(r"\w\*$", head))
    if not (is_stopped or _ends_in_operand(head)) or (is_starred and not space):
        return "", False
    if not is_round and CITATION.fullmatch(inside):
        is_row = head.endswith("]") and not value  # [1, 2] [3, 4]
        return "" if is_row else "a citation", not is_starred
    if value and space and AUTHOR_AND_YEAR.fullmatch(inside):
        return "a citation", True
    if value and (is_sure := _is_range_of(value, inside, bool(space))) is not None:
        return "a range", is_sure
    if is_round and (is_stopped or GAP.search(space)) and SET_OFF_LABEL.fullmatch(inside):
        is_name = inside.isidentifier() and names.knows(inside)
        if is_name and (is_stopped or BREAK.search(space)):
            return "", False
        return NUMBER_OF_EQUATION, not (space.isspace() and SUBSTITUTED.search(head))
    if is_stopped or (not space and (is_named or SUBSTITUTED.search(head))):
        return "", False  # an entry of a list, I(10), or (0.5)(2.5)
    if is_round and re.fullmatch(LABEL, inside) and (space or not inside[-1].isalpha()):
        return NUMBER_OF_EQUATION, is_named
    if inside.endswith("%") and sound_number(inside) and (value or not is_named):
        return "a share", bool(space and value)
    is_remark = sound_number(inside) or (space and value and DIGITS_ALONE.fullmatch(inside))
    return "a remark" if is_remark and (value or (space and not is_named)) else "", False


def _is_range_of(value: Number, inside: str, is_spaced: bool) -> bool | None:
    """Return True if it surely is the value's range, False if it may be, and else None."""
    text = INTERVAL.sub("", inside, count=1)
    text = re.sub(r"^([0-9.,]+)(?=(?: ?-|, | to).*%$)", r"\1%", text)  # 10-90%
    ends = ends_of_range(text)
    if not ends or ends[0].value >= ends[1].value:
        return None
    is_no_difference = is_spaced or re.search(", |to", text)
    holds_value = ends[0].value <= value.value <= ends[1].value
    return bool(INTERVAL.match(inside) or (holds_value and is_no_difference))


def _value(head: str) -> Number | None:
    """Read the number that is stated last, with or without its unit."""
    side = re.split(r"[=≈<>≤≥]|\\(?:approx|simeq|[lg]eq?)\b|[,;] ", head)[-1]
    unit = re.search(rf"(?<=[0-9}}$]) ?(?:\\text\{{ ?)?(?:per |/)?(?=\w\w){UNIT_WORD}.*", side)
    return sound_number(unpunctuated(side[: unit.start()] if unit else side))


def _ends_in_operand(text: str) -> bool:
    """Whether a factor ends here, and not a sign or a function's name."""
    end = text[-60:]
    is_operand = OPERAND_AT_END.search(end) or NAME_AT_END.search(end)
    return bool(is_operand and not CALL_AT_END.search(end))
