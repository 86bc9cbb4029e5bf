"""Equations and inequalities: `R_0 = 1.136`, `< 1`, and the hypotheses of a theorem."""

import re
from contextlib import suppress

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.characters import STAR, keyboard, unpunctuated
from tbmath.formulas.faults import quoted
from tbmath.formulas.growth import is_complex
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import FUNCTIONS, Names
from tbmath.formulas.numerals import as_number
from tbmath.formulas.parser import read_formula
from tbmath.formulas.spelling import NAME, name_key, splittings
from tbmath.formulas.tokens import names_in
from tbmath.model import R0, TIME

from ..nodes import Node, keyword
from .lists import split_list, tuple_entries
from .quantities import MAY_BE_SUMS, POINTS, Quantity

RELATION = re.compile(
    r"(<=|>=|[:=]?=|[<>≤≥≦≧≈⩽⩾≃≅]|\\(?:[lg]eq?(?:slant)?|[lg]t|approx|simeq|sim|cong)(?![A-Za-z]))"
)
BRACED = re.compile(r"(?<![_^])\{ ?([=<>]|\\(?:[lg]eq?|approx)) ?\}")
COMPARISON = re.compile(r"(?<=[0-9]) ?\( ?([<>≤≥] ?[0-9.,]+) ?\) *$")  # 0.52 (< 1)
SAME_SIGNS = {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", ":=": "=", "==": "="}
MEMBERSHIP = re.compile(r"(.+?) ?(?:∈|\\in\b| in ) ?([(\[])(.+)([)\]])")  # p ∈ (0, 1]
INEQUALITIES = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}
MIRRORED = str.maketrans("<>", "><")
# A result's own name, such as R_0, I^*, S^0, I(10) or Υ_β^{R_0}. A power is not one.
RESULT = re.compile(
    rf"{NAME}(?:\^(?:0|\(0\)|\{{0\}}|\{{ ?{NAME}\}}|{NAME}))?(?:_\{{\w+\}})?(?: ?\([^()+*/-]*\))?"
)
# How a result is defined: a spectral radius, or an index such as (∂R0/∂p)(p/R0).
METHOD = re.compile(
    r"(?:ρ|\\?rho) ?\( ?F ?\*? ?V\^[({]?-1[)}]? ?\)|(?=.*/.*/)[^∂+-]*∂[^∂+-]*∂[^∂+-]*"
)
LIMIT = re.compile(r"^\\?lim ?(?:\\?sup)?(?:_\{[^{}]*\})?|_\{?(?:∞|\\infty)\}?")


def split_chain(text: str) -> tuple[list[str], list[str]]:
    """Split a chain such as 0 < R0 <= 1 into its formulas and the signs between them."""
    text = BRACED.sub(r"\1", unpunctuated(text)).replace("$", " ")
    pieces = RELATION.split(COMPARISON.sub(r" \1", text))
    signs = [SAME_SIGNS.get(sign, sign) for sign in map(keyboard, pieces[1::2])]
    return [each.strip(" &") for each in pieces[::2]], signs


def split_result(text: str, names: Names, quantity: Quantity | None = None) -> tuple[str, str, str]:
    """Split a result such as R_0 = 1.136 into its name, sign and value. 1 < R_0 is R_0 > 1."""
    if not RELATION.search(text):
        return "", "", text
    (left, *values), signs = split_chain(text)
    if _is_remark([left, *values], ["", *signs], names):
        return "", "", left
    if signs[0] == "=" and METHOD.fullmatch(keyboard(left)):
        left = ""
    is_mirrored = len(signs) == 1 and signs[0] in INEQUALITIES and as_number(left)
    name = is_mirrored and re.fullmatch(NAME, _as_name(values[0]))
    if name and quantity and _is_own_name(name[0], quantity, names):
        left, values, signs = values[0], [left], [signs[0].translate(MIRRORED)]
    while signs[:2] == ["=", "="] and _is_another_name(values[0], left, names):
        del values[0], signs[0]
    if left and not RESULT.fullmatch(_as_name(left)):
        raise InputError(
            f"{quoted(left)} is not the name of a result; give only what the quantity equals, "
            "or an inequality such as '< 1'"
        )
    if left and quantity:
        _check_name(left, signs[0], quantity, names)
    if len(values) > 1 and not _is_remark(values, signs, names):
        raise InputError(
            f"{quoted(text)} states more than one result; give each a claim of its own"
        )
    return left, signs[0], values[0]


def _as_name(text: str) -> str:
    return re.sub(r"(?<=\w)\*+$", STAR, keyboard(LIMIT.sub("", text)))


def _is_own_name(word: str, quantity: Quantity, names: Names) -> bool:
    """Whether a word is how papers call this quantity: R_e for R0, or I^* for endemic.I."""
    if quantity.kind == "R0":
        return name_key(word)[0] == "R"
    is_time = quantity.kind == "peak_time" and word[0] in "tT"
    return is_time or str(_symbol(word, names)) == quantity.subject


def _symbol(word: str, names: Names) -> sp.Symbol | None:
    return names.declared(word) or names.declared(word.rstrip(STAR))


def _check_name(left: str, sign: str, quantity: Quantity, names: Names) -> None:
    """Refuse the name of another coordinate. Doubt one that could be a formula, as βΛ."""
    (kind, subject), word = quantity, re.findall(NAME, _as_name(left))[0]
    own = _symbol(word, names)
    is_coordinate = kind in POINTS and own in names.states and STAR in _as_name(left)
    if is_coordinate and subject not in (str(own), word.rstrip(STAR)):
        raise InputError(f"this gives {own}, but the quantity is about {subject}")
    if _is_own_name(word, quantity, names) or kind in ("lyapunov", "sensitivity"):
        return
    is_product = not (own or names.knows(word)) and splittings(word, lambda x, _: names.knows(x))
    is_other = own is not None and own not in names.meanings and str(own) not in subject.split("+")
    is_rival = sign in INEQUALITIES or (own in names.states) == (kind in MAY_BE_SUMS)
    if is_product or (is_other and is_rival) or word in FUNCTIONS:
        names.log.doubt(
            f"{quoted(left)} could be a name for {quantity} or a formula of its own; "
            f"give only what {quantity} equals, or an inequality such as '< 1'"
        )


def _is_another_name(text: str, first: str, names: Names) -> bool:
    """Whether it only renames the result, as the middle of R0 = ρ(FV^-1) = ... does."""
    typed = re.sub(r"(?<=\w)\*$", STAR, keyboard(text))
    is_starred = typed == keyboard(first) + STAR and not names.knows(typed)
    return is_starred or bool(METHOD.fullmatch(typed))


def _is_remark(values: list[str], signs: list[str], names: Names) -> bool:
    """Whether the last link adds nothing, as in R0 = 1.136 > 1 or 79.01 ≈ 79."""
    if len(values) != 2 or signs[0] in INEQUALITIES or signs[1] == "=":
        return False
    a, b = (as_number(each, names.log) for each in values)
    if not (a and b):
        return False
    if signs[1] in INEQUALITIES:
        return bool(INEQUALITIES[signs[1]](a.value, b.value))
    return bool(a.step and b.step and a.step < b.step and abs(a.value - b.value) < b.step)


def formula_and_value(text: str, subject: str, names: Names) -> tuple[str, str] | None:
    """Split R0 = β/γ = 1.136 into its two results, or return None if it has only one."""
    limits.at_most(limits.FORMULA_CHARACTERS, len(text), "characters in a formula")
    texts, signs = split_chain(text)
    if signs and not RESULT.fullmatch(keyboard(texts[0])):
        constants = names.symbols.keys() - {name_key(str(x)) for x in names.states}
        used = names_in(texts[0], names)
        if len(used) > 1 and used <= constants - {subject and name_key(subject)}:
            texts, signs = ["", *texts], ["=", *signs]  # β/γ = 1.136 has no name in front
    if len(texts) < 3 or signs[0] != "=" or signs[1] in INEQUALITIES:
        return None
    name, formula, value = texts[:3]
    typed = keyboard(formula)
    is_name = RESULT.fullmatch(typed.rstrip("*")) or METHOD.fullmatch(typed)
    if is_name or as_number(formula) or not re.search(r"[^\W\d_]", typed) or not as_number(value):
        return None
    rest = "".join(f" {sign} {each}" for sign, each in zip(signs[1:], texts[2:], strict=True))
    return f"{name} = {formula}".lstrip("= "), (name + rest).lstrip("= ")


def read_hypotheses(node: Node, names: Names) -> tuple[sp.Rel, ...]:
    """Read the relations of `when`, but for values such as d = 0. `always` gives none."""
    texts = [each.text for each in chains(node)]
    if [keyword(each) for each in texts] == ["always"]:
        return ()
    if not texts:
        raise InputError("write an inequality such as R0 < 1, a list of them, or always")
    found = []
    for text in (each for each in texts if not _fixed(each, names)):
        relations = _relations(text, names, "R0 < 1, a list of them, or always")
        used = names.model.written_out(sp.Tuple(*(x for each in relations for x in each.args)))
        if any(type(x) is sp.Symbol for x in used.free_symbols - {R0, *names.model.parameters}):
            raise InputError(f"{quoted(text)} must be a condition on the parameters or R0 alone")
        found += relations
    return tuple(found)


def read_assumption(text: str, names: Names) -> list[sp.Rel]:
    """Read the equations and inequalities of one chain of `assume`."""
    if "R0" in names_in(RELATION.sub("+", text), names) and not names.knows("R0"):
        raise InputError("a condition on R0 belongs under the 'when' of a theorem")
    relations = _relations(text, names, "sigma <= 1 or Lambda = mu*N")
    if any(each.has(TIME) for each in relations) and not names.knows("t"):
        raise InputError(f"{quoted(text)} must be about parameters or compartments, not time")
    return relations


def fixed_values(node: Node, names: Names) -> list[Node]:
    """Turn hypotheses such as d = 0 into rows of `with`."""
    with suppress(InputError):  # which reading the hypotheses tells
        return [Node(y, node.line, x) for each in chains(node) for x, y in _fixed(each.text, names)]
    return []


def chains(node: Node) -> list[Node]:
    """Split a text or list into statements. p, q ∈ (0, 1] gives 0 < p <= 1 and 0 < q <= 1."""
    if isinstance(node.value, dict):
        raise node.error("write a list such as [sigma <= 1, Lambda = mu*N], with no ':' in it")
    found: list[Node] = []
    waiting: list[str] = []  # the p of p, q > 0
    for item in node.items if isinstance(node.value, list) else [node]:
        lines = re.sub(r"\n(?<=[\w)}$]\n)(?= *[\w\\$].*[=<>≤≥∈\\])", "; ", item.lines)
        for text in split_list(" ".join(lines.split())):
            if not RELATION.search(_without_interval(text)):
                waiting.append(text)
                continue
            subject = re.match(rf"\$?({NAME})", text)
            if waiting and not (subject and all(re.fullmatch(NAME, keyboard(x)) for x in waiting)):
                break
            texts = [x + text[subject.end() :] for x in waiting] if subject else []
            found += [Node(_without_interval(x), item.line) for x in (*texts, text)]
            waiting = []
    return found + [Node(text, node.line) for text in waiting]


def _without_interval(text: str) -> str:
    found = MEMBERSHIP.fullmatch(re.sub(r"\\left|\\right|\$", "", text).strip())
    if not found or len(ends := tuple_entries(found[3], 2)) != 2:
        return text
    low, high = ("<" if bracket in "()" else "<=" for bracket in (found[2], found[4]))
    above = "" if re.fullmatch(r"\+?(?:∞|\\infty|inf)", ends[1]) else f" {high} {ends[1]}"
    return f"{ends[0]} {low} {found[1]}{above}"


def _fixed(text: str, names: Names) -> list[tuple[str, str]]:
    """Pair each parameter of p = q = 0 with that number."""
    (*left, value), signs = split_chain(text)
    if set(signs) != {"="} or not all(re.fullmatch(NAME, keyboard(x)) for x in left):
        return []
    is_setting = as_number(value) and all(names.declared(x) in names.model.parameters for x in left)
    return [(x, value) for x in left] if is_setting else []


def _relations(text: str, names: Names, example: str) -> list[sp.Rel]:
    """Read each link of a chain as an unevaluated relation."""
    texts, signs = split_chain(without_layout(text, names))
    if not signs or not set(signs) <= {"=", *INEQUALITIES} or "!" in text.replace("\\!", ""):
        raise InputError(
            f"{quoted(text)} is not an inequality or an equation; write one such as {example}"
        )
    formulas = [read_formula(each, names) for each in texts]
    if all(each.is_number for each in formulas) or any(map(is_complex, formulas)):
        raise InputError(f"{quoted(text)} must be a condition on the parameters, in real numbers")
    links = zip(formulas, signs, formulas[1:], strict=False)
    return [INEQUALITIES.get(sign, sp.Eq)(a, b, evaluate=False) for a, sign, b in links]
