"""Formulas, read by recursive descent. No text is ever evaluated.

sum     = product {("+" | "-") product}
product = factor {["*" | "/"] factor}       the operator may be left out where one reading remains
factor  = {"+" | "-"} atom ["^" factor]
atom    = number | name | function atom | switch "(" sum {"," sum} ")" | bracket
"""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from ..errors import InputError, unknown
from ..model import TIME, Number
from . import limits
from .faults import FollowOn, Log, Unknown, quoted, together
from .growth import build
from .layout import without_layout
from .names import BUILT_IN, FUNCTIONS, SWITCHES, Names
from .numerals import as_number, in_range
from .spelling import GREEK_NAME, name_key, shown
from .tokens import BRACKETS, END, Token, argument_names, checked_tokens, closing, names_in, tokens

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


def _alone(value: sp.Expr) -> Parsed:
    """Wrap a name or a whole number, which is its own tree."""
    return Parsed(value, value)


def _apply(operation: Callable[..., sp.Expr], *arguments: Parsed) -> Parsed:
    """Build a sum, product, power or function, within the limits."""
    values, written = zip(*arguments, strict=True)
    return Parsed(build(operation, *values), operation(*written, evaluate=False))


MINUS_ONE = _alone(sp.S.NegativeOne)


def read_formula(text: str, names: Names) -> sp.Expr:
    """Read a formula as a SymPy expression with exact numbers."""
    return read_as_printed(text, names).value


def read_as_printed(text: str, names: Names) -> Parsed:
    """Read a formula as an expression, and as a tree in the order in which it was written."""
    # In an equation, 0.5E - 2 is a formula of the compartment E.
    letter = names.in_model and re.search("[eE](?= |[-+] )", text)
    if not (letter and names.knows(letter[0])) and (number := as_number(text, names.log)):
        return _written(number)
    return _Parser(text, names).formula()


def read_number(text: str, log: Log | None = None) -> Number:
    """Read a number in any printed form, or a formula of numbers alone, such as 1/(66*365).

    Without the log of a file, a doubt is an error.
    """
    names = Names(log=log)
    bare = without_layout(text, names)
    number = as_number(bare, names.log)
    if not (number or names_in(bare, names)) and bare:
        value = read_formula(bare, names)
        number = constant(bare, value) if value.is_number else None
    if not number:
        raise InputError(f"{quoted(text)} is not a number; write one such as 0.35, 1/66 or 1.2e-8")
    if log is None:
        names.log.refuse_doubts()
    return replace(number, text=text) if bare == " ".join(text.split()) else number


def constant(text: str, value: sp.Expr) -> Number:
    """Turn a formula of numbers into a `Number`. An irrational one is taken to 17 digits."""
    if not value.is_Rational:
        approximate = value.evalf(17)
        if not approximate.is_Number:
            raise InputError(f"{quoted(text)} is not a real number")
        value = sp.Rational(str(in_range(approximate)))
    return Number(text, in_range(value))


def _written(number: Number) -> Parsed:
    exact = number.value
    return Parsed(exact, exact if exact.is_Integer or not number.step else sp.Float(exact))


class _Parser:
    def __init__(self, text: str, names: Names) -> None:
        self.tokens, self.names = [*checked_tokens(text, names), END], names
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
        return _apply(sp.Add, *terms) if terms[1:] else terms[0]

    def product(self) -> Parsed:
        # One product of all the factors, or SymPy would multiply out the 2*(a + b) of 2*(a + b)*S.
        factors, operator = [*self.sign(), self.factor()], "*"
        while operator := self.take("*", "/") or self.implied_operator(operator):
            factor = self.factor()
            factors.append(_apply(sp.Pow, factor, MINUS_ONE) if operator == "/" else factor)
        return _apply(sp.Mul, *factors) if factors[1:] else factors[0]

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
        return _apply(sp.Mul, *sign, result) if sign else result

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
        return _apply(sp.exp, exponent) if base.value is sp.E else _apply(sp.Pow, base, exponent)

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

    def number(self, text: str) -> Parsed:
        number = as_number(text, self.names.log)
        if number is None:
            raise InputError(f"{shown(text)} is not a number")
        power = re.search(r"([eE])[-+]?[0-9]+", text)
        if power and any(self.names.knows(x) for x in (power[1], re.split("[-+]", power[0])[0])):
            doubt = f"{shown(text)} could hold the name {power[1]} or a power of ten"
            if self.next.kind == "name" and not self.next.spaced:
                raise InputError(f"{doubt}; write * between the factors")
            if power[1] == "E":
                self.names.log.doubt(f"{doubt}; write E with a * before it, or a small e")
        return _written(number)

    def word(self) -> Parsed:
        if (key := name_key(self.last.text)) in FUNCTIONS:
            return self.function(key)
        if key in SWITCHES and self.next.text in BRACKETS and self.is_switch(key):
            return self.switch(key)
        if self.is_euler():
            return _alone(sp.E)
        joined, anywhere = self.last, BUILT_IN if self.in_argument else ()
        pieces = self.names.factors(joined.text, anywhere, self.next.may_follow)
        if len(pieces) > 1:
            self.position -= 1
            self.tokens[self.position : self.position + 1] = [Token("name", x) for x in pieces]
            return self.atom()
        if (function := self.names.declared(joined.text)) in self.names.functions:
            return self.applied(function)
        if self.next.text == "(":
            return self.before_bracket(joined.text)
        return self.name(joined.text)

    def name(self, word: str) -> Parsed:
        try:
            return _alone(self.names.in_formula(word))
        except (Unknown, FollowOn) as error:
            self.errors.append(error)
            return _alone(sp.Dummy())

    def applied(self, function: sp.Symbol) -> Parsed:
        """Apply a definition f(I) to what stands in the brackets or, with none, to I."""
        names, own = self.names, self.names.arguments[function]
        if self.enclosed() in (None, own):
            if self.enclosed():
                self.skip_bracket()
            if function not in names.templates and not names.bound.keys() & own:
                return _alone(function)
            arguments = [self.name(each) for each in own]
        elif len(arguments := self.bracket(several=True)) != len(own):
            raise InputError(f"{function} is declared as a function of {', '.join(own)}")
        inside = names.inside(function, (each.value for each in arguments))
        return read_as_printed(names.functions[function], inside)

    def is_euler(self) -> bool:
        """Whether e is Euler's number: undeclared, and under a power other than a whole one."""
        if name_key(self.last.text) != "e" or self.next.text not in ("^", "**"):
            return False
        exponent = "".join(x.text for x in self.tokens[self.position + 1 : self.position + 4])
        is_square = re.match(r"[0-9]+(?![\w.])|[({][0-9]+[)}]", exponent)
        if self.names.knows("e") or self.names.undeclared in ("parameter", "shorthand"):
            if not is_square and self.names.undeclared != "shorthand":
                self.names.log.doubt(
                    "e^ could be a power of this file's e or of Euler's number; "
                    "write (e)^ or exp(...)"
                )
            return False
        return not is_square

    def function(self, name: str) -> Parsed:
        if self.next.text in ("(", "[", "{"):
            return _apply(FUNCTIONS[name], self.argument(self.atom))
        limits.at_most(limits.NESTING, self.in_argument, "nested brackets and powers")
        inside = self.argument(self.atom) if self.next.starts_operand else None
        if inside is None or self.next.starts_operand or self.next.text in ("*", "/", "^", "**"):
            raise InputError(f"{name} needs brackets here, as in {name}(x)")
        return _apply(FUNCTIONS[name], inside)

    def is_switch(self, name: str) -> bool:
        """Whether min, max or step is the function, and not a parameter before a bracket."""
        may_be_new = self.names.undeclared in ("parameter", "shorthand") and self.next.text != "("
        if not (self.names.knows(name) or may_be_new):
            return True
        inside = self.tokens[self.position : closing(self.tokens, self.position)]
        if name != "step" and any(x.text == "," for x in inside):
            return True
        self.names.log.note(f"{name}(...) is read as a product, since {name} is a name here")
        return False

    def switch(self, name: str) -> Parsed:
        if name == "step":
            return _apply(sp.Heaviside, self.argument(self.atom), _alone(sp.S.One))
        inside = range(self.position, closing(self.tokens, self.position))
        commas = [k for k in inside if "," in self.tokens[k].text]
        tight = [k for k in commas if self.tokens[k].kind == "number"]
        if len(commas) == len(tight) == 1 and self.tokens[tight[0]].text.count(",") == 1:
            pair = self.tokens[tight[0]].text.replace(",", " , ")  # max(0,1 - x) needs that comma
            self.tokens[tight[0] : tight[0] + 1] = tokens(pair, self.names)
        elif tight:
            raise InputError(f"in {name}(...), write decimal points, and a space after each comma")
        arguments = self.bracket(several=True)
        if len(arguments) < 2:
            raise InputError(f"{name} needs two or more arguments, as in {name}(a, b)")
        return _apply(SWITCHES[name], *arguments)

    def before_bracket(self, word: str) -> Parsed:
        """Read S(t) as S, and mu(S + E) as a product. Refuse S(t - tau) and beta(N)."""
        key, names = name_key(word), self.names
        is_letter = len(key) < 3 and names.undeclared in ("error", "letter")
        is_name = names.knows(word) or key in BUILT_IN or GREEK_NAME.fullmatch(key) or "_" in word
        if not (is_name or is_letter):
            cause = unknown("function", word, [*FUNCTIONS, *SWITCHES])
            raise names.missing(word, f"{cause} (for a product, write {word}*(...))")
        name, inside = self.name(word), self.enclosed() or []
        own = names.arguments.get(name.value)
        if inside == own or (inside == ["t"] and name.value in names.varying):
            self.skip_bracket()
        elif inside == ["t"] and own is None and names.knows(word) and not names.knows("t"):
            self.skip_bracket()
            names.log.note(f"{name.value}(t) is read as {name.value}, not as a product with t")
        elif isinstance(name.value, sp.Dummy):  # an unknown name, which has been told
            pass
        elif own not in (None, ["t"]):
            raise InputError(f"{name.value} is declared as a function of {', '.join(own or [])}")
        else:
            self.check_product(word, name.value)
        return name

    def check_product(self, word: str, symbol: sp.Expr) -> None:
        """Read the bracket ahead, to refuse what looks like an argument."""
        start = self.position
        inside = self.bracket()[0]
        varies = symbol in self.names.varying
        is_defined = varies and symbol not in self.names.states
        is_factor = inside.value.is_Add or not (inside.value.is_Atom or is_defined)
        if not is_factor or (varies and inside.value.has(TIME)):
            raise InputError(
                f"'{word}(...)' could be a product or a function of what is in the brackets; "
                f"write {word}*(...) for a product. A rate that varies goes under 'definitions' "
                "and is used by its bare name; delays are not supported"
            )
        self.read_ahead, self.position = (inside, self.position), start
