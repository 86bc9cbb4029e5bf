"""Names as people spell them. β₁, 𝛽1, beta1 and beta_1 are one name; Λ and λ are two."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache

from ..errors import InputError
from . import limits
from .characters import BAR, HAT, STAR, TILDE, keyboard
from .faults import quoted

_WORDS = """alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho
    varsigma sigma tau upsilon phi chi psi omega""".split()  # noqa: SIM905
GREEK = {chr(ord("α") + k): word for k, word in enumerate(_WORDS)}
GREEK |= {letter.upper(): word.title() for letter, word in GREEK.items()}
GREEK |= {"ß": "beta", "ɛ": "epsilon", "ɑ": "alpha", "ɣ": "gamma"}  # Latin look-alikes
GREEK_WORD = "|".join(GREEK.values())
GREEK_NAME = re.compile(f"(?:{GREEK_WORD})[0-9]*")

# SymPy's LaTeX printer shows these words as accents: betatilde_1 is β̃₁.
MARKS = {TILDE: "tilde", HAT: "hat", BAR: "bar", "'": "prime", STAR: "_star"}
NAME = rf"\\?[^\W\d_](?:_\{{\w+\}}|[\w{''.join(MARKS)}])*"
SUPERSCRIPT = re.compile(r"\^(?:\{\(?\\?(\w+)\)?\}|\((\w+)\)|\\?(\w+))")  # the h of β^h
SUBSCRIPT_LETTER = "[ₐ-ₜᵢ-ᵪⱼ]"
# The least part of a joined name that could begin a factor, with what clings to it.
LETTER = re.compile(
    rf"(?:\\(?:var)?(?:{GREEK_WORD})|\\?.)"
    rf"(?:_\{{\w+\}}|_.|[0-9₀-₉{''.join(MARKS)}]|{SUBSCRIPT_LETTER})*"
)
MOST_READINGS = 4


@lru_cache(maxsize=4096)
def canonical(text: str, joint: str = "_") -> str:
    """Spell a name in ASCII. `joint` goes between a Greek letter and one that touches it."""
    typed = unicodedata.normalize("NFD", keyboard(text))
    typed = re.sub(r"\*(?=\*?$)", STAR, typed)  # E*
    limits.at_most(limits.NAME_CHARACTERS, len(typed), "characters in a name")
    typed = re.sub(f"{SUPERSCRIPT.pattern}$", lambda label: "_" + "".join(label.groups("")), typed)
    name = re.sub(rf"(?<!_|{SUBSCRIPT_LETTER})(?={SUBSCRIPT_LETTER})", "_", typed)
    name = unicodedata.normalize("NFKD", re.sub(r"[\\{}]", "", name))
    name = re.sub(r"(?<=[^\W\d_])(?=[^\W\d_])(?:(?<![A-Za-z])|(?![A-Za-z]))", joint, name)
    name = re.sub(rf"(_[^\W_]+|[0-9]+)([{TILDE}{HAT}{BAR}'])$", r"\2\1", name)
    name = re.sub(rf"(?<=[{''.join(MARKS)}])(?=[^\W\d_])", joint, name)
    name = name.translate(str.maketrans(GREEK | MARKS))
    if not (re.fullmatch(NAME, typed) and re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII)):
        raise InputError(
            f"{quoted(text)} is not a name: use Latin or Greek letters, then digits or _, "
            "as in beta, β₁, mu_T or S_star"
        )
    return name


def name_key(text: str) -> str:
    """Return the key that all spellings of one name share: beta1 for β₁ and beta_1."""
    return canonical(text).replace("_", "")


def shown(word: str) -> str:
    """Quote a word of a formula as it could be typed again."""
    for mark, command in {TILDE: "tilde", HAT: "hat", BAR: "bar"}.items():
        word = re.sub(rf"(\\[A-Za-z]+){mark}", rf"\\{command}{{\1}}", word)
    word = unicodedata.normalize("NFC", word).replace(2 * STAR, "^{**}").replace(STAR, "^*")
    return quoted(word.replace("⟦", "\\frac").replace("⟧", "}"))


def has_letter(text: str, kind: str) -> bool:
    """Whether Unicode has this word in the name of one of the letters, such as SCRIPT for ℛ."""
    return any(kind in unicodedata.name(letter, "").split() for letter in text)


def endings(word: str) -> Iterator[tuple[str, str]]:
    """Yield each name that could end a joined word, longest first, with its `name_key`."""
    letters = LETTER.findall(word)
    for start in range(len(letters)):
        with suppress(InputError):
            yield (ending := "".join(letters[start:])), name_key(ending)


def splittings(
    word: str, is_factor: Callable[[str, int], bool], letter: re.Pattern[str] = LETTER
) -> list[list[str]]:
    """List a few ways to cut a word in pieces, fewest first. `is_factor` is told where one ends."""
    if GREEK_NAME.fullmatch(word.replace("_", "")):  # mu is never m*u
        return []
    ways: dict[int, list[list[str]]] = {0: [[]]}
    for end in (each.end() for each in letter.finditer(word)):
        starts = [k for k in ways if word[k:end] != word and is_factor(word[k:end], end)]
        if longer := [[*way, word[k:end]] for k in starts for way in ways[k]]:
            ways[end] = sorted(longer, key=len)[:MOST_READINGS]
    return ways.get(len(word), [])
