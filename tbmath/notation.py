"""How numbers, names and formulas are written, in text and in LaTeX."""

import re
import unicodedata
from collections.abc import Sequence
from contextlib import suppress

import sympy as sp
from sympy.printing.latex import LatexPrinter

SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
# Words in a name, as in betatilde or S_star, and the characters that they stand for.
ACCENTS = {"tilde": "\u0303", "hat": "\u0302", "bar": "\u0304"}
RAISED = {"star": ("*", "*"), "prime": ("′", r"\prime")}  # in text and in LaTeX
OTHER_LETTERS = ("ell", "varepsilon", "varphi", "varrho", "varsigma", "vartheta")
MARK = "|".join([*ACCENTS, *RAISED])


def rounded(value: float | sp.Expr, digits: int) -> float:
    """Round to so many significant digits."""
    return float(f"{float(value):.{digits}g}")


def as_decimal(value: float | sp.Expr, digits: int = 17) -> sp.Rational:
    """The exact decimal that a float is written as, by default in full: 0.1 is one tenth."""
    return sp.Rational(repr(rounded(value, digits)))


def number(value: complex | sp.Expr, digits: int = 6) -> str:
    """Write a number for people to read.

    Parameters
    ----------
    value
        A real or complex number.
    digits
        How many significant digits it keeps.

    Returns
    -------
    The text.

    Examples
    --------
    >>> tb.number(268_712, 4), tb.number(4.1875e-9, 2)
    ('268,700', '4.2 × 10⁻⁹')
    """
    if isinstance(value, complex):
        real, imaginary = number(value.real, digits), number(abs(value.imag), digits)
        return f"{real} {'+' if value.imag > 0 else '−'} {imaginary}i" if value.imag else real
    short = rounded(value, digits) + 0.0
    if short == 0 or 1e-4 <= abs(short) < 1e7:
        return f"{short:{',' if abs(short) >= 1e4 else ''}.15g}".replace("-", "−")
    mantissa, _, exponent = f"{short:.{digits - 1}e}".partition("e")
    if not exponent:
        return mantissa
    power = str(int(exponent)).translate(SUPERSCRIPTS)
    return f"{number(float(mantissa), digits)} × 10{power}"


def label(symbol: str | sp.Symbol) -> str:
    """A name as text, with its Greek letter, accent and subscript: beta1 is β₁."""
    stem, rest, marks = _parts(str(symbol))
    digits = rest.removeprefix("_")
    accents = "".join(ACCENTS[each] for each in marks if each in ACCENTS)
    raised = "".join(RAISED[each][0] for each in marks if each in RAISED)
    subscript = digits.translate(SUBSCRIPTS) if digits.isdigit() else rest
    return _letter(stem) + accents + subscript + raised


def latex(expression: object, states: Sequence[sp.Symbol] = ()) -> str:
    """LaTeX as a modeller writes it: gains before losses, and rates before compartments."""
    if isinstance(expression, list | tuple):
        return r"\left(" + r",\; ".join(latex(each, states) for each in expression) + r"\right)"
    return str(_LatexPrinter(tuple(states)).doprint(expression))


def _letter(stem: str) -> str:
    """The Greek letter of that name, or else the name."""
    size = "CAPITAL" if stem.istitle() else "SMALL"
    with suppress(KeyError):
        return unicodedata.lookup(f"GREEK {size} LETTER {stem.upper().replace('MBD', 'MD')}")
    return stem


def _is_word(stem: str) -> bool:
    return len(_letter(stem)) > 1 and stem not in OTHER_LETTERS


def _parts(name: str) -> tuple[str, str, list[str]]:
    """A name's first word, the rest, and its marks. A mark may be joined only to one letter."""
    apart = f"_({MARK})(?![A-Za-z])"
    name = name.replace("^*", "_star")
    word, rest = re.fullmatch("([A-Za-z]*)(.*)", re.sub(apart, "", name), re.DOTALL).groups()  # type: ignore[union-attr]
    joined = re.fullmatch(f"(.+?)((?:{MARK})+)", word)
    if joined and len(_letter(joined[1])) == 1:
        return joined[1], rest, re.findall(MARK, joined[2]) + re.findall(apart, name)
    return word, rest, re.findall(apart, name)


def _is_difference(factor: sp.Expr) -> bool:
    return factor.is_Add and any(term.could_extract_minus_sign() for term in factor.args)


class _LatexPrinter(LatexPrinter):
    def __init__(self, states: tuple[sp.Symbol, ...]) -> None:
        super().__init__({"mat_delim": "(", "ln_notation": True})
        self.states = states

    def _print_Symbol(self, expr: sp.Symbol, style: str = "plain") -> str:
        stem, rest, marks = _parts(expr.name)
        if _is_word(stem) and not rest and not _is_word(stem[:-1]):  # betah and Sh, as in print
            stem, rest = stem[:-1], f"_{stem[-1]}"
        text, joint, subscript = self._deal_with_super_sub(stem + rest).partition("_")
        if _is_word(stem):  # upright and apart, or it would read as a product
            text = rf"\,\mathrm{{{stem}}}"
        for accent in (each for each in marks if each in ACCENTS):
            text = rf"\{accent}{{{text}}}"
        raised = " ".join(RAISED[each][1] for each in marks if each in RAISED)
        return text + joint + subscript + (f"^{{{raised}}}" if raised else "")

    def _print_Heaviside(self, expr: sp.Heaviside, exp: str | None = None) -> str:
        step = rf"\operatorname{{step}}\left({self._print(expr.args[0])}\right)"
        return f"{step}^{{{exp}}}" if exp else step

    def _print_Float(self, expr: float | sp.Float) -> str:
        mantissa, _, power = f"{float(expr):.6g}".partition("e")
        return rf"{mantissa} \times 10^{{{int(power)}}}" if power else mantissa

    _print_float = _print_Float

    def _print_complex(self, expr: complex) -> str:
        imaginary = self._print_Float(abs(expr.imag))
        tail = rf" {'+' if expr.imag > 0 else '-'} {imaginary}\,\mathrm{{i}}" if expr.imag else ""
        return self._print_Float(expr.real) + tail

    def _print_Poly(self, poly: sp.Poly) -> str:
        powers = (sp.factor(each) * poly.gen**k for (k,), each in poly.terms())
        self.states = (poly.gen,)
        return " + ".join(map(self._print, powers)).replace("+ - ", "- ")

    def _as_ordered_terms(self, expr: sp.Expr, order: str | None = None) -> list[sp.Expr]:
        def rank(term: sp.Expr) -> tuple[bool, bool, int]:
            alone = self.states.index(term) if term in self.states else -1
            return term.could_extract_minus_sign(), not term.is_number, alone

        return sorted(expr.as_ordered_terms(), key=rank)

    def _print_Mul(self, expr: sp.Expr) -> str:
        coefficient, rest = expr.as_coeff_Mul()
        top, bottom = sp.fraction(rest, exact=True)
        differences = [each for each in sp.Mul.make_args(top) if _is_difference(each)]
        if coefficient < 0 and differences and self._print_level == 1:  # (a - b)/c, not -(b - a)/c
            coefficient, top = -coefficient, sp.Mul(top / differences[0], -differences[0])
        above, below = sp.fraction(abs(coefficient))
        text = self._product(above, top, alone=below == bottom == 1 and coefficient < 0)
        if not below == bottom == 1:
            text = rf"\frac{{{text}}}{{{self._product(below, bottom)}}}"
        return f"- {text}" if coefficient < 0 else text

    def _product(self, coefficient: sp.Expr, rest: sp.Expr, *, alone: bool = False) -> str:
        factors = [each for each in (coefficient, *sp.Mul.make_args(rest)) if each != 1]
        if len(factors) < 2 and not alone:
            return str(self._print(factors[0])) if factors else "1"
        return " ".join(
            rf"\left({self._print(each)}\right)" if each.is_Add else self._print(each)
            for each in sorted(factors, key=self._place)
        )

    def _place(self, factor: sp.Expr) -> tuple[int, int, str]:
        base = factor.as_base_exp()[0]
        if factor.is_number:
            return 0, not factor.is_Number, ""
        if base in self.states:
            return 3, self.states.index(base), ""
        if base.is_Symbol:
            return (4, 0, str(base)) if re.fullmatch("[A-Z]", str(base)) else (1, 0, str(base))
        return (5 if base.has(*self.states) else 2), len(str(base)), str(base)
