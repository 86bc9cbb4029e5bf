"""How much a paper file may hold. Each limit is far above real use, and listed in the docs."""

from ..errors import InputError

FILE_BYTES = 500_000
ENTRIES = 50_000  # with every YAML alias written out
NESTING = 20  # of YAML tables and lists, and of a formula's brackets and powers
ROWS = {"equations": 100, "definitions": 200, "parameters": 500, "variants": 50, "claims": 1000}
NAME_CHARACTERS = 50
NUMBER_CHARACTERS = 100
FORMULA_CHARACTERS = 5000
POWER_OF_TEN = 100
ARGUMENTS = 10  # of min or max

# These hold for a formula with its definitions written out.
EXPONENT = 1000
DIGITS = 2000
FUNCTION_ARGUMENT = 10**6
OPERATIONS = 20_000
LEVELS = 3 * NESTING  # one bracket can add a sum, a product and a power
EXPANDED_TERMS = 10**8


class TooLarge(InputError):
    """Input beyond a limit, which is refused even where unreadable text is allowed."""


def at_most(limit: int, count: float, what: str, line: int | None = None) -> None:
    """Refuse a count above its limit."""
    if count > limit:
        raise TooLarge(f"beyond the limit of {limit:,} {what}", line=line)
