"""When printed and computed count as the same."""

from typing import Any

import sympy as sp

from ..analysis.algebra import is_rational, sign
from ..analysis.budget import within_budget
from ..model import Number


def digits_agree(printed: Number, computed: Any, within: sp.Rational | None = None) -> bool:
    """Whether the computed number, rounded or cut off at the printed digits, is the printed one."""
    value = sp.sympify(computed, strict=True)
    if not (value.is_real and value.is_finite):
        return False
    if not value.is_Rational:
        value = sp.Rational(f"{float(value):.15g}")  # drops the noise in a float's last bits
    error = value - printed.value
    if within is not None:
        return bool(abs(error) <= within)
    if printed.step is None:
        return bool(abs(error) <= 1e-13 * abs(value))
    cut_off = sp.sign(value) * sp.floor(abs(value) / printed.step) * printed.step
    return bool(abs(error) <= printed.step / 2 or cut_off == printed.value)


def formulas_agree(printed: Any, computed: Any) -> bool | None:
    """Whether two formulas or matrices are equal for positive symbols; None if it is unproved."""
    if getattr(printed, "shape", None) != getattr(computed, "shape", None):
        return False
    difference = printed - computed
    entries = list(difference) if difference.is_Matrix else [difference]
    answers = [_is_zero(entry) for entry in entries]
    return False if False in answers else None if None in answers else True


def _is_zero(difference: sp.Expr) -> bool | None:
    """One point at which it is not zero settles it. To be zero takes a proof."""
    symbols = sorted(difference.free_symbols, key=str)
    for shift in (1, 7):
        point = {
            x: sp.Rational(sp.prime(k + shift) % 11 + 1, 12 + k) for k, x in enumerate(symbols)
        }
        value = sp.N(difference.xreplace(point), 30, chop=1e-25)
        if value.is_finite and value != 0:
            return False

    def prove() -> bool | None:
        if is_rational([difference]):
            return sign(difference) == 0
        positive = difference.xreplace({x: sp.Dummy(positive=True) for x in symbols})
        factored = positive.replace(lambda x: x.is_Pow, lambda x: sp.factor(x.base) ** x.exp)
        return sp.cancel(factored) == 0 or sp.simplify(factored) == 0 or None

    return within_budget(prove)
