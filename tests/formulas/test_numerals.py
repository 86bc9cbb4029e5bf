"""Numbers as printed, against Python's own Decimal and Fraction."""

from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tbcore import InputError
from tbmath.formulas.parser import read_number

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=150)


@pytest.mark.parametrize(
    ("text", "value", "step"),
    [
        ("0.7050", "0.705", "1e-4"),
        ("0,35", "0.35", "0.01"),
        ("0,351", "0.351", "0.001"),
        ("1.351", "1.351", "0.001"),
        ("1351,000", "1351", "0.001"),
        ("1.351.000", "1351000", "1"),
        ("1,351,000", "1351000", "1"),
        ("1\u2009351\u2009000", "1351000", "1"),
        ("1.351,5", "1351.5", "0.1"),
        ("1,351.5", "1351.5", "0.1"),
        ("010", "10", "1"),
        ("−.5", "-0.5", "0.1"),
        ("83%", "0.83", "0.01"),
        ("12,5 %", "0.125", "0.001"),
        ("1.0563e-8", "1.0563e-8", "1e-12"),
        ("1.0563 × 10^-8", "1.0563e-8", "1e-12"),
        ("1,0563 x 10⁻⁸", "1.0563e-8", "1e-12"),
        ("1.0563·10^{−8}", "1.0563e-8", "1e-12"),
        ("1/66", "1/66", None),
        ("1/66,5", "2/133", None),
        ("1/(66*365)", "1/24090", None),
        ("1 - 0.3", "0.7", None),
        ("10^-8", "1e-8", None),
        ("sqrt(2)", "1.414213562373095", None),
    ],
)
def test_printed_forms(text, value, step):
    number = read_number(text)
    assert (number.text, number.value) == (text, Fraction(value))
    assert number.step == (step and Fraction(step))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1,351", "1351 .* or 1.351"),
        ("1.2.3", "not a number"),
        ("1,35,000", "not a number"),
        ("0.3 per year", "not a number"),
        ("nan", "not a number"),
        ("", "not a number"),
        ("1½", "not a name"),
        ("0·35", r"0.35 or 0\*35"),
        ("0.1–0.5", "range or a subtraction"),
        ("1.5 × 10-8", r"write 10\^-8"),
        ("1.5 × 108", r"write 10\^8"),
        ("1/2.5 × 10^6", "add brackets"),
        ("1/0", "divides by zero"),
        ("sqrt(-1)", "not a real number"),
        ("1e101", "limit"),
        ("1e-999999999999", "limit"),
        ("1" * 101, "limit"),
    ],
)
def test_refusals(text, message):
    with pytest.raises(InputError, match=message):
        read_number(text)


@seeded
@given(st.integers(-(10**12), 10**12), st.integers(0, 8), st.integers(-30, 30), st.data())
def test_every_style_gives_the_decimal(count, places, power, data):
    decimal = Decimal(count).scaleb(-places)
    thousands, point = data.draw(st.sampled_from(["_.", "_,", ",.", ".,", " ,", " ."]))
    digits = f"{decimal:,f}".translate({44: thousands.strip("_"), 46: point})
    text = digits + data.draw(st.sampled_from(["e{}", "E{:+}", " × 10^{}"])).format(power)
    marks = [each for each in digits if each in ".,"]
    if len(marks) == 1 and 5 <= len(digits.lstrip("-0")) <= 7 and digits[-4] == marks[0]:
        return  # 1,351 and 1.351 are in the tables above
    number = read_number(text)
    assert number.value == Fraction(decimal) * Fraction(10) ** power
    assert number.step == Fraction(10) ** (power - places)


@seeded
@given(st.text("0123456789.,eE-+−×x^/% ⁻⁸()", max_size=14) | st.text(max_size=6))
def test_any_text_is_a_rational_or_is_refused(text):
    try:
        number = read_number(text)
    except InputError:
        return
    assert number.value.is_Rational
    assert number.step is None or (number.value / number.step).is_Integer
