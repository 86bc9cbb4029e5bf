"""Names as people spell them. β₁, 𝛽1, beta1 and beta_1 are one name; Λ and λ are two."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from copy import copy
from typing import Literal

import sympy as sp

from ..errors import InputError, unknown
from ..model import TIME
from . import limits
from .characters import keyboard
from .text import quoted

_WORDS = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho
    varsigma sigma tau upsilon phi chi psi omega""".split()  # noqa: SIM905
GREEK = {chr(ord("α") + k): word for k, word in enumerate(_WORDS)}
GREEK |= {letter.upper(): word.title() for letter, word in GREEK.items()}
GREEK |= {"ß": "beta", "ɛ": "epsilon", "ɑ": "alpha", "ɣ": "gamma"}  # Latin look-alikes
GREEK_NAME = re.compile(f"(?:{'|'.join(GREEK.values())})[0-9]*")

NAME = r"\\?[^\W\d_](?:_\{\w+\}|\w)*"
FUNCTIONS = {
    "exp": sp.exp,
    "log": sp.log,
    "ln": sp.log,
    "sqrt": sp.sqrt,
    "sin": sp.sin,
    "cos": sp.cos,
}
BUILT_IN = {"t": TIME, "pi": sp.pi}


def canonical(text: str, joint: str = "_") -> str:
    """The ASCII spelling. `joint` goes between a Greek letter and a letter that touches it."""
    limits.at_most(limits.NAME_CHARACTERS, len(text), "characters in a name")
    typed = keyboard(text)
    name = re.sub(r"(?<![_ₐ-ₜᵢ-ᵪⱼ])(?=[ₐ-ₜᵢ-ᵪⱼ])", "_", re.sub(r"[\\{}]", "", typed))
    name = unicodedata.normalize("NFKC", name)
    name = re.sub(r"(?<=[^\W\d_])(?=[^\W\d_])(?:(?<![A-Za-z])|(?![A-Za-z]))", joint, name)
    name = name.translate(str.maketrans(GREEK))
    if not (re.fullmatch(NAME, typed) and re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII)):
        raise InputError(
            f"{quoted(text)} is not a name: use Latin or Greek letters, then digits or _, "
            "as in beta, β₁, mu_T or S_star"
        )
    return name


def identity(text: str) -> str:
    """What all the spellings of one name have in common."""
    return canonical(text).replace("_", "")


class Names:
    """The names that a model declares, and what becomes of any other name in a formula."""

    def __init__(self, declared: Iterable[sp.Symbol] = ()) -> None:
        self.symbols = {identity(str(symbol)): symbol for symbol in declared}
        self.undeclared: Literal["error", "parameter", "shorthand"] = "error"
        self.varying: set[sp.Symbol] = set()  # may be written X(t)
        self._spellings: dict[str, str] = {}
        self._shapes: dict[str, str] = {}

    def with_shorthand(self) -> "Names":
        """A copy for one formula that may bring names of its own."""
        names = copy(self)
        names.symbols, names._spellings = dict(self.symbols), dict(self._spellings)
        names.undeclared = "shorthand"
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
        return self.symbols[key]

    def find(self, text: str, among: Iterable[sp.Symbol], kind: str) -> sp.Symbol:
        """The declared symbol, which must be one of these."""
        symbol, among = self.symbols.get(self._key(text)), list(among)
        if symbol is None:
            raise InputError(unknown(kind, canonical(text), among))
        if symbol not in among:
            raise InputError(f"'{text}' is not a {kind}; choose from {', '.join(map(str, among))}")
        return symbol

    def in_formula(self, text: str) -> sp.Expr:
        """What a name in a formula stands for."""
        key = self._key(text)
        if key in self.symbols:
            if canonical(text, "") != canonical(self._spellings.get(key, text), ""):
                self._refuse_product(text, f"the name {self.symbols[key]}", str(self.symbols[key]))
            return self.symbols[key]
        if key in BUILT_IN:
            return BUILT_IN[key]
        if self.undeclared != "shorthand" or not text.isascii():
            self._refuse_product(text, "one name", f"declare {canonical(text)} under 'parameters'")
        if self.undeclared == "error":
            hint = " (for a power of e, write exp(...))" if key == "e" else ""
            raise InputError(unknown("name", canonical(text), self.symbols.values()) + hint)
        return self.declare(text)

    def _key(self, text: str) -> str:
        """The identity, having checked that ϕ and φ, or ϵ and ε, are not both in use for it."""
        key = identity(text)
        if any(unicodedata.normalize("NFKC", letter) in GREEK for letter in text):
            first = self._shapes.setdefault(key, text)
            if _has_variant_letter(first) != _has_variant_letter(text):
                raise InputError(
                    f"'{first}' and '{text}' both read as {canonical(text)}. If they are one "
                    "quantity, spell them alike; if they are two, rename one"
                )
        return key

    def _refuse_product(self, text: str, otherwise: str, mend: str) -> None:
        """Refuse a name that may be a product without its operators, such as βSI."""
        joined = canonical(text, "")
        if "_" in joined or GREEK_NAME.fullmatch(joined):
            return

        def is_factor(start: int, end: int) -> bool:
            piece = joined[start:end]
            if piece in self.symbols:
                return len(piece) < len(joined)
            coefficient = start == 0 and re.fullmatch("[A-Za-z][0-9]*", piece)
            return self.undeclared != "error" and bool(coefficient or GREEK_NAME.fullmatch(piece))

        factors = _split(joined, is_factor)
        if len(factors) > 1:
            product = "*".join(str(self.symbols.get(each, each)) for each in factors)
            raise InputError(
                f"'{text}' could be the product {product} or {otherwise}; "
                f"write {product}, or {mend}"
            )


def _has_variant_letter(text: str) -> bool:
    return any(unicodedata.name(letter, "").endswith(" SYMBOL") for letter in text)


def _split(word: str, is_factor: Callable[[int, int], bool]) -> list[str]:
    """The fewest factors that spell the word; none if it cannot be done."""
    best: dict[int, list[str]] = {0: []}
    for end in range(1, len(word) + 1):
        ways = [[*best[start], word[start:end]] for start in best if is_factor(start, end)]
        if ways:
            best[end] = min(ways, key=len)
    return best.get(len(word), [])
