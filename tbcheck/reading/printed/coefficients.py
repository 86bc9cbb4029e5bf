"""The coefficients of a printed polynomial: a list, λ³ + 0.59λ² + 0.0087 = 0, or factors.

A sum of terms is cut as text, which keeps the printed digits. Factors in symbols, as in
(λ + μ)²[(λ + a)(λ + b) - c], are multiplied out.
"""

import re
import unicodedata
from functools import reduce
from itertools import product, zip_longest

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.characters import STAR, keyboard
from tbmath.formulas.growth import build, substitute
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import as_number
from tbmath.formulas.parser import read_as_printed
from tbmath.formulas.spelling import NAME, endings, name_key, splittings
from tbmath.model import starred

from ...paper import ClaimFields, Entry
from ..nodes import Node
from .arrays import read_entry, read_list
from .lists import BEFORE_TERM, list_entries, split_list
from .stars import with_raised_stars
from .statements import RESULT, split_chain

UNKNOWNS = ("lambda", "x", "z", "s", "xi", "X")  # of a characteristic polynomial, if not declared
LAST_FACTOR = re.compile(rf"(?P<name>{NAME})(?:\^[({{]?(?P<degree>[0-9]{{1,2}})[)}}]?)?$")
HOW = (
    "give the coefficients, highest first, as in [1, a + b, a*b], "
    "or a sum of terms that each end in a power of the unknown"
)
MOST_DEGREES = 12

Coefficients = list[sp.Expr]  # lowest first


def read_polynomial(node: Node, subject: str, names: Names) -> ClaimFields:
    """Read the coefficients, highest first, in `subject` or else in λ or the like."""
    typed = list_entries(node, names)
    if len(typed) != 1:
        return read_list(typed, names)
    body = _body(without_layout(typed[0].lines, names), subject, names)
    try:
        cells = [Node(text, node.line) for text in _coefficient_texts(body, subject, names)]
        if any(read_entry(x, names)[0].value.has(*_coordinate(subject)) for x in cells):
            raise InputError(f"a coefficient holds {subject}; {HOW}")
    except InputError:
        if "(" not in body and "=" not in typed[0].text:
            raise
    else:
        return read_list(cells, names)
    column = sp.ImmutableMatrix(_multiplied_out(body, subject, names))
    entries = tuple(Entry(str(x), x, as_number(str(x)) if x.is_Integer else None) for x in column)
    return {"printed": typed[0].text, "entries": entries, "formula": column, "as_printed": column}


def _body(text: str, subject: str, names: Names) -> str:
    """Strip a polynomial of its name and its = 0. An equation f = g becomes f - g."""
    formulas, signs = split_chain(with_raised_stars(text, names))
    formulas = [unicodedata.normalize("NFD", keyboard(each)) for each in formulas]
    is_equation = bool(signs) and formulas[-1] == "0"
    *labels, body = formulas[: -1 if is_equation else None]
    if set(signs) - {"="}:
        raise InputError(HOW)
    # The right side of f(I) = g(I) is a definition, so the left is no label.
    is_defined = len(formulas) == 2 and not is_equation and RESULT.fullmatch(body) and "(" in body
    if not is_defined and all(_is_label(each, subject, names) for each in labels):
        return body
    if len(formulas) != 2:
        raise InputError(HOW)
    if formulas[0] == "0":
        return body
    terms = split_list(body, BEFORE_TERM)
    moved = (f"+ {x[1:]}" if x[0] == "-" else f"- {x.lstrip('+')}" for x in terms)
    return " ".join([formulas[0], *moved])


def _is_label(text: str, subject: str, names: Names) -> bool:
    """Whether it names a polynomial, as P(λ) and f(I) do, but not the term aI."""
    if not RESULT.fullmatch(text):
        return False
    word = re.findall(NAME, text)[0]
    ways = splittings(word, lambda x, _: names.knows(x) or _is_unknown(x, subject, names))
    is_term = ways and not names.knows(word)
    return not (is_term or (word == text and _is_unknown(word, subject, names)))


def _coefficient_texts(body: str, subject: str, names: Names) -> list[str]:
    """Cut a sum of terms into the texts of its coefficients."""

    def unbracketed(found: re.Match[str]) -> str:
        """Drop the brackets of (I^*)^2, but not those of (βc)^2."""
        return f" {found[1]}" if _is_unknown(found[1], subject, names) else found[0]

    by_degree: dict[int, list[str]] = {}
    unknowns = set()
    body = re.sub(rf"(?<![_^])[({{]({NAME})[)}}](?=\^)", unbracketed, body)
    for term in split_list(body, BEFORE_TERM):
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
    return [" ".join(by_degree.get(k, ["0"])).lstrip("+ ") for k in range(max(by_degree), -1, -1)]


def _coordinate(subject: str) -> list[sp.Symbol]:
    return [sp.Symbol(subject), starred(sp.Symbol(subject))] if subject else []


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


def _multiplied_out(body: str, subject: str, names: Names) -> Coefficients:
    """Return the coefficients, highest first, of a formula that is not collected by powers."""
    names, x = names.for_claim(), sp.Dummy()
    new = {key: sp.Dummy() for key in UNKNOWNS if not (subject or names.knows(key))}
    names.computed |= new
    unknowns = [*_coordinate(subject), *new.values()]
    value, tree = read_as_printed(body, names)
    value = substitute(value, {x: y for x, y in names.meanings.items() if y.has(*unknowns)})
    if len(used := value.free_symbols & {*unknowns}) != 1:
        raise InputError(HOW)
    if value.free_symbols == used or tree.has(sp.Float):  # their digits would be lost
        raise InputError(f"rounded factors cannot be multiplied out; {HOW}")
    return _coefficients(value.xreplace(dict.fromkeys(used, x)), x)[::-1]


def _coefficients(formula: sp.Expr, x: sp.Symbol) -> Coefficients:
    if not formula.has(x):
        return [formula]
    if formula == x:
        return [sp.S.Zero, sp.S.One]
    parts = [_coefficients(each, x) for each in formula.args]
    if formula.is_Add:
        return [build(sp.Add, *each) for each in zip_longest(*parts, fillvalue=sp.S.Zero)]
    if formula.is_Pow and formula.exp.is_Integer and formula.exp > 0:
        return reduce(_times, [parts[0]] * int(formula.exp))
    if not formula.is_Mul:
        raise InputError(HOW)
    return reduce(_times, parts)


def _times(left: Coefficients, right: Coefficients) -> Coefficients:
    degree = len(left) + len(right) - 2
    limits.at_most(MOST_DEGREES, degree, "degrees in a factored polynomial")
    sums: list[Coefficients] = [[] for _ in range(degree + 1)]
    for (j, a), (k, b) in product(enumerate(left), enumerate(right)):
        sums[j + k].append(build(sp.Mul, a, b))
    return [build(sp.Add, *each) for each in sums]
