"""Formulas, read by recursive descent. No text is ever evaluated.

sum     = product {("+" | "-") product}
product = factor {["*" | "/"] factor}       the operator may be left out where one reading remains
factor  = {"+" | "-"} atom ["^" factor]
atom    = number | name | function atom | switch "(" sum {"," sum} ")" | bracket
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple

import sympy as sp

from ..errors import InputError
from . import limits
from .doubts import checked_tokens
from .faults import together
from .growth import build
from .names import Names
from .spelling import shown
from .tokens import BRACKETS, END, Token, argument_names, closing, tokens

HINTS = {
    "=": "give only the right-hand side",
    ".": "write a product with *",
    ",": "only min and max take several arguments, and a list goes in [ ]",
    "'": "a formula may not hold a derivative",
}


class Parsed(NamedTuple):
    """A formula's exact value, and its tree as it was written, with nothing worked out."""

    value: sp.Expr
    as_printed: sp.Expr


def alone(value: sp.Expr) -> Parsed:
    """Wrap a name or a whole number, which is its own tree."""
    return Parsed(value, value)


def apply(operation: Callable[..., sp.Expr], *arguments: Parsed) -> Parsed:
    """Build a sum, product, power or function, within the limits."""
    values, written = zip(*arguments, strict=True)
    return Parsed(build(operation, *values), operation(*written, evaluate=False))


MINUS_ONE = alone(sp.S.NegativeOne)


class Grammar(ABC):
    """The structure of one formula. What its numbers and words mean is left to a subclass."""

    def __init__(self, text: str, names: Names) -> None:
        self.tokens, self.names = [*checked_tokens(tokens(text, names), text, names), END], names
        self.position = self.depth = 0
        self.in_argument = 0  # of a function or a power, where a joined name may hold t or π
        self.open_power = False  # the last factor ends in an exponent that could run on
        self.read_ahead: tuple[Parsed, int] | None = None  # the next bracket, and where it ends
        self.errors: list[InputError] = []

    @property
    def next(self) -> Token:
        return self.tokens[self.position]

    @property
    def last(self) -> Token:
        return self.tokens[self.position - 1]

    def take(self, *signs: str) -> str:
        if self.next.text not in signs:
            return ""
        self.position += 1
        return self.last.text

    def formula(self) -> Parsed:
        """Parse the whole text. An unknown name does not stop that, so each is reported."""
        try:
            result = self.sum()
            if self.next != END:
                raise self.unexpected()
        except InputError as error:
            self.errors.append(error)
        if self.errors:
            raise together(self.errors)
        return result

    def sum(self) -> Parsed:
        terms = [self.product()]
        while self.next.text in ("+", "-"):
            terms.append(self.product())
        return apply(sp.Add, *terms) if terms[1:] else terms[0]

    def product(self) -> Parsed:
        # One product of all the factors, or SymPy would multiply out the 2*(a + b) of 2*(a + b)*S.
        factors, operator = [*self.sign(), self.factor()], "*"
        while operator := self.take("*", "/") or self.implied_operator(operator):
            factor = self.factor()
            factors.append(apply(sp.Pow, factor, MINUS_ONE) if operator == "/" else factor)
        return apply(sp.Mul, *factors) if factors[1:] else factors[0]

    def implied_operator(self, previous: str) -> str:
        if not self.next.starts_operand:
            return ""
        pair = f"no operator between {shown(self.last.text)} and {shown(self.next.text)}"
        if previous == "/":
            raise InputError(
                f"{pair} after a division, which could mean a/(b*c) or (a/b)*c; write one of those"
            )
        if self.open_power:
            raise InputError(f"{pair} after a power; put the exponent in brackets")
        if self.next.kind == "number":
            raise InputError(f"{pair}; write * for a product, ^ for a power")
        return "*"

    def sign(self) -> list[Parsed]:
        negative = False
        while operator := self.take("+", "-"):
            negative ^= operator == "-"
        return [MINUS_ONE] if negative else []

    def factor(self) -> Parsed:
        limits.at_most(limits.NESTING, self.depth, "nested brackets and powers")
        self.depth += 1
        sign, result = self.sign(), self.atom()
        self.open_power = False
        if self.take("^", "**"):
            result = self.power(result)
        self.depth -= 1
        return apply(sp.Mul, *sign, result) if sign else result

    def power(self, base: Parsed) -> Parsed:
        first = self.next
        exponent = self.argument(self.factor)
        if exponent.value == 0 and base.value.is_Symbol:
            raise InputError(
                f"{base.value}^0 is just 1; if the 0 is a label, declare and write {base.value}_0"
            )
        if base.value in self.names.varying and self.enclosed() == ["t"]:  # S^2(t)
            self.skip_bracket()
        elif first.text not in BRACKETS:
            is_growth = base.value.is_number and base.value != 10  # as e^2t
            is_whole = exponent.value.is_number or (first.kind == "name" and self.next.spaced)
            self.open_power = is_growth or not is_whole or self.enclosed() == ["t"]
        return apply(sp.exp, exponent) if base.value is sp.E else apply(sp.Pow, base, exponent)

    def argument(self, read: Callable[[], Parsed]) -> Parsed:
        self.in_argument += 1
        result = read()
        self.in_argument -= 1
        return result

    def enclosed(self) -> list[str] | None:
        """Peek at what stands in the round brackets that come next, if they do."""
        if self.next.text != "(":
            return None
        return argument_names(self.tokens[self.position + 1 : closing(self.tokens, self.position)])

    def skip_bracket(self) -> None:
        self.position = closing(self.tokens, self.position)
        if not self.take(")"):
            raise InputError("a '(' is not closed by a ')'")

    def atom(self) -> Parsed:
        if self.next.text in BRACKETS:
            return self.bracket()[0]
        if self.next.kind not in ("number", "name"):
            raise self.unexpected()
        self.position += 1
        return self.number(self.last.text) if self.last.kind == "number" else self.word()

    def bracket(self, several: bool = False) -> list[Parsed]:
        if self.read_ahead:
            (known, self.position), self.read_ahead = self.read_ahead, None
            return [known]
        opening = self.take(*BRACKETS)
        inside = [self.sum()]
        while several and self.take(","):
            limits.at_most(limits.ARGUMENTS, len(inside) + 1, "arguments of min or max")
            inside.append(self.sum())
        if self.take(BRACKETS[opening]):
            return inside
        if self.next == END or self.next.text in BRACKETS.values():
            raise InputError(f"a '{opening}' is not closed by a '{BRACKETS[opening]}'")
        raise self.unexpected()

    def unexpected(self) -> InputError:
        if self.next == END:
            after = f"ends after {shown(self.last.text)}" if self.position else "is empty"
            return InputError(f"the formula {after}")
        hint = f"; {HINTS[self.next.text]}" if self.next.text in HINTS else ""
        if self.last.text == "*":
            hint = "; a starred name is written S^* or S_star"
        place = f"after {shown(self.last.text)}" if self.position else "at the start"
        return InputError(f"unexpected {shown(self.next.text)} {place}{hint}")

    @abstractmethod
    def number(self, text: str) -> Parsed:
        """Read the number that was just passed."""

    @abstractmethod
    def word(self) -> Parsed:
        """Read the name that was just passed, with any arguments."""
