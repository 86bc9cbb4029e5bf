"""The names that a model declares, and what a word in a formula stands for."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from copy import copy
from itertools import count
from typing import Literal

import sympy as sp

from ..errors import InputError, unknown
from ..model import R0, TIME, Model, starred
from . import limits
from .characters import keyboard
from .faults import FollowOn, Log, Unknown
from .spelling import (
    GREEK,
    GREEK_NAME,
    LETTER,
    NAME,
    canonical,
    has_letter,
    name_key,
    shown,
    splittings,
)

FUNCTIONS = {
    "exp": sp.exp,
    "log": sp.log,
    "ln": sp.log,
    "sqrt": sp.sqrt,
    "sin": sp.sin,
    "cos": sp.cos,
}
SWITCHES = {"min": sp.Min, "max": sp.Max, "step": sp.Heaviside}  # a file may take these names
BUILT_IN = {"t": TIME, "pi": sp.pi}
TWO_SHAPES = re.compile("(var)?(?=epsilon|phi|theta|rho|kappa)")

# What an undeclared name becomes: "letter" is shorthand too, but only for a single letter.
Undeclared = Literal["error", "parameter", "shorthand", "letter"]


class Names:
    """The declared names by their `name_key`, and what becomes of any other name in a formula."""

    def __init__(self, declared: Iterable[sp.Symbol] = (), log: Log | None = None) -> None:
        self.symbols = {name_key(str(symbol)): symbol for symbol in declared}
        self.log = log or Log()
        self.model = Model()  # that which declares them, once it has been read
        self.undeclared: Undeclared = "error"
        self.states: set[sp.Symbol] = set()
        self.varying: set[sp.Symbol] = set()  # may be written X(t)
        self.arguments: dict[sp.Symbol, list[str]] = {}  # the S and I of a declared f(S, I)
        self.functions: dict[sp.Symbol, str] = {}  # the text of each such f
        self.templates: set[sp.Symbol] = set()  # an f(x) that has no value until x is given
        self.bound: dict[str, sp.Expr] = {}  # the arguments of the function that is being applied
        self.applying: tuple[sp.Symbol, ...] = ()  # that function, and those that called it
        self.calls = count(1)  # of functions, since the outermost was applied
        self.meanings: dict[sp.Symbol, sp.Expr] = {}  # the definitions, written out
        self.labelled: set[str] = set()  # declared with a superscript, as β^h
        self.has_bare_stars = False  # a name is declared as E*, not E^*
        self.computed: dict[str, sp.Expr] = {}  # R0, S^* and the like, in a claim
        self.refused: list[str] | None = []  # keys that are no names; None if a table is lost
        self.in_model = True
        self.zero_label = ""  # where S_0 is taken, if it is computed
        self._spellings: dict[str, str] = {}
        self._shapes: dict[str, str] = {}
        self._used_as: dict[str, str] = {}

    def for_claim(self, undeclared: Undeclared = "error") -> "Names":
        """Copy these names for one claim, which may bring names of its own."""
        names = copy(self)
        names.symbols, names._spellings = dict(self.symbols), dict(self._spellings)
        names.undeclared, names.in_model, names.computed = undeclared, False, dict(self.computed)
        return names

    def with_results(self) -> "Names":
        """Copy these names, adding R0, and S^* for each compartment and definition."""
        names, point = self.for_claim(), {x: starred(x) for x in self.states}
        names.computed = {"R0": R0, "Ro": R0}
        for name, meaning in ({x: x for x in self.states} | self.meanings).items():
            if (value := meaning.xreplace(point)) != meaning:
                names.computed |= {name_key(str(name)) + "star" * n: value for n in (1, 2)}
        return names

    def with_zero_labels(self, is_run: bool) -> "Names":
        """Copy these names, adding S_0 or S^0: the start of a run, or the disease-free value."""
        names = self.for_claim()
        names.zero_label = "time 0" if is_run else "the disease-free point"
        for key, name in self.symbols.items():
            is_timed = is_run and self.meanings.get(name, name).has(TIME)
            if (at_rest := self.computed.get(f"{key}star")) is not None and not is_timed:
                names.computed.setdefault(f"{key}0", name if is_run else at_rest)
        return names

    def inside(self, function: sp.Symbol, arguments: Iterable[sp.Expr]) -> "Names":
        """Copy these names for the formula of f(I), in which I stands for the argument."""
        if function in self.applying:
            raise InputError(f"this goes in a circle: {function} uses {function}")
        names = copy(self)
        names.bound = dict(zip(self.arguments[function], arguments, strict=True))
        names.applying = (*self.applying, function)
        names.calls = self.calls if self.applying else count(1)
        limits.at_most(limits.NESTING, next(names.calls), "functions used within one function")
        return names

    def declare(self, text: str) -> sp.Symbol:
        """Add a name, which must be new."""
        key = self._key(text)
        if key in FUNCTIONS:
            raise InputError(f"'{text}' is a function; choose another name")
        if key in self.symbols:
            first = self._spellings[key]
            also = "" if first == text else f" (first as '{first}', which is the same name)"
            raise InputError(f"'{text}' is declared twice{also}; remove or rename one")
        self._spellings[key], self.symbols[key] = text, sp.Symbol(canonical(text))
        self.has_bare_stars |= keyboard(text).endswith("*")
        if "^" in keyboard(text):
            self.labelled.add(key)
        return self.symbols[key]

    def declared(self, text: str) -> sp.Symbol | None:
        """Look up a symbol. The spelling varphi finds phi, unless both are declared."""
        key = name_key(text)
        if key not in self.symbols and self.undeclared == "error":
            shape = TWO_SHAPES.match(key)
            key = (key[3:] if shape[1] else f"var{key}") if shape else key
        return self.symbols.get(key)

    def if_declared(self, text: str) -> sp.Symbol | None:
        """Look up a text that need not be a name at all."""
        return self.declared(text) if re.fullmatch(rf"{NAME}(\^.+)?", text) else None

    def knows(self, text: str) -> bool:
        """Whether the word is one name here."""
        key = name_key(text)
        return self.declared(text) is not None or key in self.computed or key in self.bound

    def find(self, text: str, among: Iterable[sp.Symbol], kind: str) -> sp.Symbol:
        """Look up a symbol, which must be one of these."""
        self._key(text)
        symbol, among = self.declared(text), list(among)
        if symbol is None:
            raise self.missing(text, unknown(kind, canonical(text), among))
        if symbol not in among:
            raise InputError(f"'{text}' is not a {kind}; choose from {', '.join(map(str, among))}")
        return symbol

    def factors(self, word: str, anywhere: Collection[str], last: Collection[str]) -> list[str]:
        """Split a word such as βSI into declared names, and words allowed `anywhere` or `last`."""
        if self.knows(word) or name_key(word) in BUILT_IN:
            return [word]

        def is_factor(piece: str, end: int) -> bool:
            key = name_key(piece)
            return self.knows(piece) or key in anywhere or (end == len(word) and key in last)

        ways = splittings(word, is_factor)
        products = ["*".join(str(self.declared(x) or canonical(x)) for x in way) for way in ways]
        if not ways or self._is_new_name(word):
            if ways and self.in_model:
                self.log.note(f"{shown(word)} is read as one name, not as {products[0]}")
            return [word]
        if len(ways) > 1:
            raise InputError(f"{shown(word)} could be {' or '.join(products)}; write one of those")
        self.log.note(f"{shown(word)} is read as {products[0]}")
        return ways[0]

    def in_formula(self, text: str) -> sp.Expr:
        """Return what a name in a formula stands for."""
        key = self._key(text)
        if key in self.bound:
            return self.bound[key]
        if (symbol := self.declared(text)) is not None:
            self._check_spelling(text, symbol)
            return symbol
        if key in self.computed or key in BUILT_IN:
            if key.endswith("0") and key != "R0":
                self.log.note(f"{shown(text)} is read as the value at {self.zero_label}")
            return self.computed.get(key, BUILT_IN.get(key))
        if "'" in text and self.declared(text.replace("'", "")) in self.varying:
            raise InputError(f"a formula may not hold a derivative, such as {text}")
        if self._is_new_name(text):
            return self.declare(text)
        if self.undeclared != "error":
            self._refuse_product(text, "one name", f"declare {canonical(text)} under 'parameters'")
        raise self._unknown(text)

    def missing(self, text: str, cause: str) -> InputError:
        """Make the error for an undeclared name, unless a faulty declaration explains it."""
        if self.refused is None:
            return FollowOn()
        keys = re.sub(r"[_{}]", "", " ".join(self.refused)).translate(str.maketrans(GREEK))
        if name_key(text) in keys:
            return FollowOn()
        return Unknown(cause, name_key(text), self.in_model)

    def _is_new_name(self, text: str) -> bool:
        match self.undeclared:
            case "shorthand":
                return text.isascii() or not self._product(text)
            case "parameter":
                return not self._product(text)
        return self.undeclared == "letter" and bool(LETTER.fullmatch(text))

    def _unknown(self, text: str) -> InputError:
        strangers = [x for x in LETTER.findall(text) if re.fullmatch(NAME, x) and not self.knows(x)]
        if len(strangers) == 1 and strangers != [text] and not re.fullmatch("[a-z]+", text):
            cause = f"unknown name {shown(text)}; nor is it a product of declared names"
            lacking = strangers[0]
            return self.missing(lacking, f"{cause}, since {canonical(lacking)} is not declared")
        hint = " (a power of e is written e^(...) or exp(...))" if text == "e" else ""
        if "R0" in self.computed and re.fullmatch(r"R\w{1,3}", name_key(text)):
            hint = "; the reproduction number is written R0"
        if re.sub("(bar|hat|tilde)$", "star", name_key(text)) in self.computed:
            hint = "; a coordinate of the point takes a star, as in S^*"
        if re.sub("0$", "star", name_key(text)) in self.computed:
            hint = f"; give the paper's formula for {canonical(text)} under 'definitions'"
        return self.missing(text, unknown("name", canonical(text), self.symbols.values()) + hint)

    def _check_spelling(self, text: str, symbol: sp.Symbol) -> None:
        """Refuse or note a spelling of a declared name that may have been meant as another."""
        key = name_key(str(symbol))
        declared = self._spellings.get(key, text)
        if canonical(text, "") != canonical(declared, ""):
            self._refuse_product(text, f"the name {symbol}", str(symbol))
        first = self._used_as.setdefault(key, text) if self.in_model else text
        if name_key(first) != name_key(text):
            raise _two_shapes(first, text, symbol)
        is_script = has_letter(text, "SCRIPT") and not has_letter(keyboard(declared), "SCRIPT")
        if name_key(text) != key or (is_script and symbol in self.states):
            self.log.note(f"{shown(text)} is read as {symbol}")

    def _key(self, text: str) -> str:
        """Return the `name_key`, having checked that ϕ and φ, or ϵ and ε, do not share it."""
        key = name_key(text)
        if any(unicodedata.normalize("NFKC", letter) in GREEK for letter in text):
            first = self._shapes.setdefault(key, text)
            if has_letter(first, "SYMBOL") != has_letter(text, "SYMBOL"):
                raise _two_shapes(first, text, canonical(text))
        return key

    def _refuse_product(self, text: str, otherwise: str, mend: str) -> None:
        if product := self._product(text):
            raise InputError(
                f"{shown(text)} could be the product {product} or {otherwise}; "
                f"write {product}, or {mend}"
            )

    def _product(self, text: str) -> str:
        """Spell out the product that a word may be, also of names that are yet to be met."""
        joined = canonical(text, "")
        if "_" in joined or re.search("[\u0300-\u036f']", text):
            return ""

        def is_factor(piece: str, end: int) -> bool:
            is_coefficient = end == len(piece) and re.fullmatch("[A-Za-z][0-9]*", piece)
            may_be_new = bool(is_coefficient or GREEK_NAME.fullmatch(piece))
            return piece in self.symbols or (may_be_new and self.undeclared != "error")

        ways = splittings(joined, is_factor, re.compile("."))
        return "*".join(str(self.symbols.get(x, x)) for x in ways[0]) if ways else ""


def _two_shapes(first: str, second: str, name: object) -> InputError:
    return InputError(
        f"'{first}' and '{second}' both read as {name}. If they are one quantity, spell them "
        "alike; if they are two, declare both, under names that differ"
    )
