"""A polynomial that is typed whole, λ³ + 0.59λ² + 0.0087 = 0, cut into its coefficients' texts."""

import re
import unicodedata

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.characters import keyboard
from tbmath.formulas.latex import STAR
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import as_number
from tbmath.formulas.spelling import NAME, endings, name_key, splittings

from .stars import with_raised_stars
from .statements import RESULT, split_chain

UNKNOWNS = ("lambda", "x", "z", "s", "xi", "X")  # of a characteristic polynomial, if not declared
LAST_FACTOR = re.compile(rf"(?P<name>{NAME})(?:\^[({{]?(?P<degree>[0-9]{{1,2}})[)}}]?)?$")
CUTS = re.compile(r"[(\[{⟦]|[)\]}⟧]|(?<![*/^])(?<![0-9.][eE])[-+]")
HOW = (
    "give the coefficients, highest first, as in [1, a + b, a*b], "
    "or a sum of terms that each end in a power of the unknown"
)


def body_of(text: str, subject: str, names: Names) -> str:
    """Strip a polynomial of its name and its = 0. An equation f = g becomes f - g."""
    formulas, signs = split_chain(with_raised_stars(text, names))
    formulas = [unicodedata.normalize("NFD", keyboard(each)) for each in formulas]
    is_equation = bool(signs) and formulas[-1] == "0"
    *labels, body = formulas[: -1 if is_equation else None]
    if set(signs) - {"="}:
        raise InputError(HOW)
    is_defined = RESULT.fullmatch(body) and "(" in body  # f(I) = g(I)
    if all(_is_label(each, subject, names) for each in labels) and not (
        is_defined and len(formulas) == 2 and not is_equation
    ):
        return body
    if len(formulas) != 2:
        raise InputError(HOW)
    if formulas[0] == "0":
        return body
    moved = (f"+ {x[1:]}" if x[0] == "-" else f"- {x.lstrip('+')}" for x in signed_terms(body))
    return " ".join([formulas[0], *moved])


def _is_label(text: str, subject: str, names: Names) -> bool:
    """Whether it names a polynomial, as P(λ) and f(I) do, but not the term aI."""
    if not RESULT.fullmatch(text):
        return False
    word = re.match(NAME, text)[0]  # type: ignore[index]

    def is_factor(piece: str, _: bool) -> bool:
        return names.knows(piece) or _is_unknown(piece, subject, names)

    is_term = not names.knows(word) and splittings(word, is_factor)
    return not (is_term or (word == text and _is_unknown(word, subject, names)))


def coefficient_texts(body: str, subject: str, names: Names) -> list[str]:
    """Return the coefficients' texts, highest first, in `subject` or else λ or the like."""

    def unbracketed(found: re.Match[str]) -> str:
        """Drop the brackets of (I^*)^2, but not those of (βc)^2."""
        return f" {found[1]}" if _is_unknown(found[1], subject, names) else found[0]

    by_degree: dict[int, list[str]] = {}
    unknowns = set()
    for term in signed_terms(re.sub(rf"(?<![_^])[({{]({NAME})[)}}](?=\^)", unbracketed, body)):
        coefficient, unknown, degree = _factors(term, subject, names)
        by_degree.setdefault(degree, []).append(coefficient)
        unknowns |= {unknown} - {""}
    if len(unknowns) != 1 or not max(by_degree):
        raise InputError(HOW)
    for parts in by_degree.values():
        if parts[1:] and all(map(as_number, parts)) and re.search("[.,]", "".join(parts)):
            names.log.doubt(
                f"{' '.join(parts)} could be exact or rounded; give the coefficient as one number"
            )
    degrees = range(max(by_degree), -1, -1)
    return [" ".join(by_degree.get(k, ["0"])).lstrip("+ ") for k in degrees]


def signed_terms(text: str) -> list[str]:
    """Split a sum into its terms, each with its sign."""
    cuts, depth = [0], 0
    for found in CUTS.finditer(text):
        depth += (found[0] in "([{⟦") - (found[0] in ")]}⟧")
        if depth == 0 and found[0] in "+-":
            cuts.append(found.start())
    pieces = (text[a:b].strip() for a, b in zip(cuts, [*cuts[1:], None], strict=True))
    return [each for each in pieces if each]


def _factors(term: str, subject: str, names: Names) -> tuple[str, str, int]:
    """Split a term into its coefficient, the unknown that ends it, and its degree."""
    found = LAST_FACTOR.search(term[-limits.NAME_CHARACTERS :])
    if not found:
        return term, "", 0
    for word, _ in endings(found["name"]):
        if _is_unknown(word, subject, names):
            key = name_key(word.rstrip(STAR))
            rest = (term[: -len(found[0])] + found["name"].removesuffix(word)).rstrip("* ")
            return rest if rest.strip("+- ") else f"{rest}1", key, int(found["degree"] or 1)
        if names.knows(word):
            break
    return term, "", 0


def _is_unknown(word: str, subject: str, names: Names) -> bool:
    key = name_key(word.rstrip(STAR))
    return key == name_key(subject) if subject else key in UNKNOWNS and not names.knows(word)
