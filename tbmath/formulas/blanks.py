"""The blanks of pasted text, line breaks and gaps among them, and what stands beside one."""

import re

from . import limits
from .latex import PHANTOM
from .names import FUNCTIONS, SWITCHES
from .spelling import GREEK_WORD
from .text import FOLD
from .units import WORD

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
PROSE = re.compile(rf"(?i)\b(?:and|dan|per|about|approximately|around|sekitar|(?=\w\w){WORD})\b")


def ends_in_operand(text: str) -> bool:
    """Whether a factor ends here, and not a sign or a function's name."""
    end = text[-60:]
    is_operand = OPERAND_AT_END.search(end) or NAME_AT_END.search(end)
    return bool(is_operand and not CALL_AT_END.search(end))
