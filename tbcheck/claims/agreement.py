"""When a printed number or word counts as the computed one, and how a difference is worded."""

import sympy as sp

from tbmath.model import Model, Number
from tbmath.notation import as_decimal, number
from tbmath.tolerances import ROUNDING

from ..paper import Claim

ROUNDED_CONSTANT = 3  # significant digits, from which on a decimal in a formula may be rounded


def allowed(printed: Number, within: sp.Expr | None = None) -> tuple[sp.Rational, sp.Rational]:
    """Return the ends of the interval that a printed number stands for.

    It may have been rounded or cut off, but a single significant digit is never cut off.
    0, 1 and -1 are read as 0.0, 1.0 and -1.0.
    """
    value, step = printed.value, unit_of_last_digit(printed)
    if within is not None:
        return value - within, value + within
    outward = step if printed.step and abs(value) >= 10 * printed.step else step / 2
    below, above = (step / 2, outward) if value >= 0 else (outward, step / 2)
    return value - below, value + above


def unit_of_last_digit(printed: Number) -> sp.Rational:
    """Return the place value of the last digit, or zero for an exact number such as 1/3."""
    if printed.step == 1 and abs(printed.value) <= 1:
        return sp.Rational(1, 10)
    return printed.step or sp.S.Zero


def rounding_box(model: Model) -> dict[sp.Symbol, tuple[sp.Rational, sp.Rational]]:
    """Return for each rounded parameter the ends of the values that round to its digits."""
    ends, used = {}, model.rhs.free_symbols
    for name, row in model.parameters.items():
        if row.number and row.number.step and row.number.value and name in used:
            low, high = map(sp.Rational, row.range) if row.range else (-sp.oo, sp.oo)
            value, half = row.number.value, unit_of_last_digit(row.number) / 2
            ends[name] = (max(value - half, min(low, value)), min(value + half, max(high, value)))
    return ends


def rounded_decimals(tree: sp.Basic) -> dict[sp.Float, float]:
    """Map each decimal of a formula that is long enough to be rounded to its last digit's unit."""
    units = {}
    for each in tree.atoms(sp.Float):
        mantissa, exponent = f"{abs(float(each)):.14e}".split("e")
        if (digits := len(mantissa.rstrip("0")) - 1) >= ROUNDED_CONSTANT:
            units[each] = 10.0 ** (int(exponent) - digits + 1)
    return units


def digits_agree(
    printed: Number, computed: sp.Expr | float, within: sp.Expr | None = None, error: float = 0.0
) -> bool:
    """Whether the printed number stands for the computed one, which may be off by `error`."""
    value = sp.sympify(computed, strict=True)
    if not (value.is_real and value.is_finite):
        return False
    if not value.is_Rational:
        value = as_decimal(value, 15)  # drops the noise in a float's last bits
    low, high = allowed(printed, within)
    if low == high:
        return bool(abs(value - low) <= max(error, 10 * ROUNDING * abs(value)))
    if within is None and abs(value - printed.value) >= unit_of_last_digit(printed) > error:
        return False  # 0.71 is not cut off to 0.70
    return bool(low - sp.Rational(error) <= value <= high + sp.Rational(error))


def words_agree(printed: str, computed: str) -> bool | None:
    """Compare two words. A bifurcation in either direction counts as transcritical."""
    if computed == "undecided":
        return None
    also = ["transcritical"] if computed in ("forward", "backward") else []
    return printed.casefold() in (computed.casefold(), *also)


def tolerance_note(claim: Claim) -> str:
    """Word the claim's `within` as a sentence, if it has one."""
    if not claim.within:
        return ""
    size = f"{number(100 * claim.within)}%" if claim.relative else number(claim.within)
    return f"Compared to within {size}."


def differing_entries(
    printed: sp.ImmutableMatrix, computed: sp.ImmutableMatrix, wrong: list[int]
) -> str:
    """Say where two matrices differ. `wrong` counts the entries row by row."""
    if printed.shape != computed.shape:
        return f"It has {len(printed)} entries for {len(computed)}."
    if len(printed) == 1:
        return ""
    cells = (divmod(k, printed.cols) for k in wrong)
    places = [f"({i + 1}, {j + 1})" if printed.cols > 1 else str(i + 1) for i, j in cells]
    entry = "entries" if len(places) > 1 else "entry"
    return f"The difference is in {entry} {', '.join(places)}." if places else ""
