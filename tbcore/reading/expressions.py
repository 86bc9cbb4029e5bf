"""Formulas, read by recursive descent. No text is ever evaluated.

sum     = product {("+" | "-") product}
product = factor {["*" | "/"] factor}       the operator may be left out only beside a bracket
factor  = {"+" | "-"} atom ["^" factor]
atom    = number | name | function bracket | bracket
"""

import re
from typing import NamedTuple

import sympy as sp

from ..errors import InputError, unknown
from ..model import TIME, Number
from . import limits
from .characters import keyboard
from .growth import build
from .names import FUNCTIONS, GREEK_NAME, NAME, Names, identity
from .numerals import as_number, in_range
from .text import quoted

TOKEN = re.compile(
    r"(?P<number>\.?[0-9]+(?:[.,][0-9]+)*\.?(?:[eE][-+]?[0-9]+)?(?: ?%)?)"
    rf"|(?P<name>{NAME})|(?P<sign>\*\*|\S)"
)
BRACKETS = {"(": ")", "[": "]", "{": "}"}
HINTS = {
    "=": "give only the right-hand side",
    ".": "write a product with *",
    ",": "a function takes one argument, and a list goes in [ ]",
    "'": "a formula may not hold a derivative",
}


class _Token(NamedTuple):
    kind: str | None
    text: str


END = _Token("end", "")


def read_formula(text: str, names: Names) -> sp.Expr:
    """The expression as written, with exact numbers."""
    if number := as_number(text):
        return number.value
    formula = _Parser(text, names).formula()
    if re.fullmatch(r"[0-9.,% ]+-[0-9.,% ]+", keyboard(text)) and formula < 0:
        raise InputError(
            "this could be a range or a subtraction; give one value, or bracket the subtraction"
        )
    return formula


def read_number(text: str) -> Number:
    """A number in any printed form, or a formula of numbers alone, such as 1/(66*365)."""
    if number := as_number(text):
        return number
    if names_in(text) - {"pi"} or not text.strip():
        raise InputError(f"{quoted(text)} is not a number; write one such as 0.35, 1/66 or 1.2e-8")
    return constant(text, read_formula(text, Names()))


def constant(text: str, value: sp.Expr) -> Number:
    """The value of a formula of numbers. An irrational one is taken to 17 digits."""
    if not value.is_Rational:
        approximate = value.evalf(17)
        if not approximate.is_Number:
            raise InputError(f"{quoted(text)} is not a real number")
        value = sp.Rational(str(in_range(approximate)))
    return Number(text, in_range(value))


def names_in(text: str) -> set[str]:
    """The identities of the names in a formula, without reading it."""
    if as_number(text):
        return set()
    return {identity(each.text) for each in _tokens(text) if each.kind == "name"} - FUNCTIONS.keys()


def _tokens(text: str) -> list[_Token]:
    limits.at_most(limits.FORMULA_CHARACTERS, len(text), "characters in a formula")
    return [_Token(found.lastgroup, found[0]) for found in TOKEN.finditer(keyboard(text))]


class _Parser:
    def __init__(self, text: str, names: Names) -> None:
        self.tokens, self.names = [*_tokens(text), END], names
        self.position = self.depth = 0
        self.ends_in_power = False
        self.read_ahead: tuple[sp.Expr, int] | None = None  # the next bracket, and where it ends

    @property
    def next(self) -> _Token:
        return self.tokens[self.position]

    @property
    def last(self) -> _Token:
        return self.tokens[self.position - 1]

    def take(self, *signs: str) -> str:
        if self.next.text not in signs:
            return ""
        self.position += 1
        return self.last.text

    def formula(self) -> sp.Expr:
        result = self.sum()
        if self.next != END:
            raise self.unexpected()
        return result

    def sum(self) -> sp.Expr:
        terms = [self.product()]
        while self.next.text in ("+", "-"):
            terms.append(self.product())
        return build(sp.Add, *terms)

    def product(self) -> sp.Expr:
        # One product of all the factors, or SymPy would multiply out the 2*(a + b) of 2*(a + b)*S.
        factors, operator = [self.sign(), self.factor()], "*"
        while operator := self.take("*", "/") or self.implied_operator(operator):
            factor = self.factor()
            factors.append(build(sp.Pow, factor, sp.S.NegativeOne) if operator == "/" else factor)
        return build(sp.Mul, *factors)

    def implied_operator(self, previous: str) -> str:
        if self.next.kind not in ("name", "number") and self.next.text not in BRACKETS:
            return ""
        left, right = self.last.text, self.next.text
        pair = f"{quoted(left)} and {quoted(right)}"
        if previous == "/":
            raise InputError(
                f"no operator between {pair} after a division, which could mean "
                "a/(b*c) or (a/b)*c; write one of those"
            )
        beside_bracket = right in BRACKETS or left in BRACKETS.values()
        if self.ends_in_power or self.next.kind == "number" or not beside_bracket:
            raise InputError(f"no operator between {pair}; write * for a product, ^ for a power")
        return "*"

    def sign(self) -> sp.Expr:
        sign = sp.S.One
        while operator := self.take("+", "-"):
            sign = -sign if operator == "-" else sign
        return sign

    def factor(self) -> sp.Expr:
        limits.at_most(limits.NESTING, self.depth, "nested brackets and powers")
        self.depth += 1
        sign, result = self.sign(), self.atom()
        if raised := self.take("^", "**"):
            exponent = self.factor()
            if exponent == 0 and result.is_Symbol:
                raise InputError(f"{result}^0 is just 1; if the 0 is a label, write {result}_0")
            result = build(sp.Pow, result, exponent)
        self.ends_in_power = bool(raised)
        self.depth -= 1
        return sign * result

    def atom(self) -> sp.Expr:
        token = self.next
        if token.text in BRACKETS:
            return self.bracket()
        if token.kind not in ("number", "name"):
            raise self.unexpected()
        self.position += 1
        if token.kind == "number":
            return read_number(token.text).value
        if (function := identity(token.text)) in FUNCTIONS:
            if self.next.text not in BRACKETS:
                raise InputError(f"{function} needs brackets, as in {function}(x)")
            return build(FUNCTIONS[function], self.bracket())
        if self.next.text == "(":
            return self.before_bracket(token.text)
        return self.names.in_formula(token.text)

    def bracket(self) -> sp.Expr:
        if self.read_ahead:
            (inside, self.position), self.read_ahead = self.read_ahead, None
            return inside
        opening = self.take(*BRACKETS)
        inside = self.sum()
        if self.take(BRACKETS[opening]):
            return inside
        if self.next == END or self.next.text in BRACKETS.values():
            raise InputError(f"a '{opening}' is not closed by a '{BRACKETS[opening]}'")
        raise self.unexpected()

    def before_bracket(self, word: str) -> sp.Expr:
        """S(t) is S, and mu(S + E) a product. S(t - tau) and beta(N) are neither."""
        key = identity(word)
        if key not in self.names.symbols and not GREEK_NAME.fullmatch(key):
            if self.names.undeclared == "error" and len(key) < 3:
                self.names.in_formula(word)
            cause = unknown("function", word, [*FUNCTIONS])
            raise InputError(f"{cause} (for a product, write {word}*(...))")
        symbol, start = self.names.in_formula(word), self.position
        inside = self.bracket()
        if inside == TIME and symbol in self.names.varying:
            return symbol
        if not inside.is_Add or (inside.has(TIME) and symbol in self.names.varying):
            raise InputError(
                f"'{word}(...)' could be a product or a function of what is in the brackets; "
                f"write {word}*(...) for a product. A rate that varies goes under 'definitions' "
                "and is used by its bare name; delays are not supported"
            )
        self.read_ahead, self.position = (inside, self.position), start
        return symbol

    def unexpected(self) -> InputError:
        if self.next == END:
            after = f"ends after '{self.last.text}'" if self.position else "is empty"
            return InputError(f"the formula {after}")
        hint = f"; {HINTS[self.next.text]}" if self.next.text in HINTS else ""
        place = f"after {quoted(self.last.text)}" if self.position else "at the start"
        return InputError(f"unexpected '{self.next.text}' {place}{hint}")
