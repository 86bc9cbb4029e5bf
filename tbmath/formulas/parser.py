"""Formulas: what the numbers, names and functions of the grammar stand for."""

import re
from dataclasses import replace

import sympy as sp

from ..errors import InputError, unknown
from ..model import TIME, Number
from . import limits
from .faults import FollowOn, Log, Unknown
from .grammar import Grammar, Parsed, alone, apply
from .layout import without_layout
from .names import BUILT_IN, FUNCTIONS, SWITCHES, Names
from .numerals import as_number, in_range
from .spelling import GREEK_NAME, name_key, shown
from .text import quoted
from .tokens import BRACKETS, Token, closing, names_in, tokens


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


class _Parser(Grammar):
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
            return alone(sp.E)
        ends = {*FUNCTIONS, *SWITCHES} if self.next.text in BRACKETS else set()
        ends |= {"e"} if self.next.text == "^" else set()
        joined = self.last
        pieces = self.names.factors(joined.text, BUILT_IN if self.in_argument else (), ends)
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
            return alone(self.names.in_formula(word))
        except (Unknown, FollowOn) as error:
            self.errors.append(error)
            return alone(sp.Dummy())

    def applied(self, function: sp.Symbol) -> Parsed:
        """Apply a definition f(I) to what stands in the brackets or, with none, to I."""
        names, own = self.names, self.names.arguments[function]
        if self.enclosed() in (None, own):
            if self.enclosed():
                self.skip_bracket()
            if function not in names.templates and not names.bound.keys() & own:
                return alone(function)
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
            return apply(FUNCTIONS[name], self.argument(self.atom))
        limits.at_most(limits.NESTING, self.in_argument, "nested brackets and powers")
        inside = self.argument(self.atom) if self.next.starts_operand else None
        if inside is None or self.next.starts_operand or self.next.text in ("*", "/", "^", "**"):
            raise InputError(f"{name} needs brackets here, as in {name}(x)")
        return apply(FUNCTIONS[name], inside)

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
            return apply(sp.Heaviside, self.argument(self.atom), alone(sp.S.One))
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
        return apply(SWITCHES[name], *arguments)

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
