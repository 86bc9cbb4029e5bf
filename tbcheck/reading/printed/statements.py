"""Equations and inequalities: `R_0 = 1.136`, `< 1`, and the hypotheses of a theorem."""

import re

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.characters import keyboard, unpunctuated
from tbmath.formulas.growth import is_complex
from tbmath.formulas.latex import STAR
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import FUNCTIONS, Names
from tbmath.formulas.numerals import as_number
from tbmath.formulas.parser import read_formula
from tbmath.formulas.spelling import NAME, name_key, splittings
from tbmath.formulas.text import quoted
from tbmath.formulas.tokens import names_in
from tbmath.model import R0, TIME, Model

from ..nodes import Node, keyword
from .quantities import MAY_BE_SUMS

RELATION = re.compile(
    r"(<=|>=|[:=]?=|[<>≤≥≦≧≈⩽⩾≃≅]|\\(?:[lg]eq?(?:slant)?|[lg]t|approx|simeq|sim|cong)(?![A-Za-z]))"
)
BRACED = re.compile(r"(?<![_^])\{ ?([=<>]|\\(?:[lg]eq?|approx)) ?\}")
ASIDE = re.compile(r"(?<=[0-9]) ?\( ?([<>≤≥] ?[0-9.,]+) ?\) *$")  # 0.52 (< 1)
SIGNS = {"≤": "<=", "≦": "<=", "≥": ">=", "≧": ">=", ":=": "=", "==": "="}
INTERVAL = re.compile(r"(.+?) ?(?:∈|\\in\b| in ) ?([(\[])(.+)([)\]])")  # p ∈ (0, 1]
INEQUALITIES = {"<": sp.Lt, "<=": sp.Le, ">": sp.Gt, ">=": sp.Ge}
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
    pieces = RELATION.split(
        ASIDE.sub(r" \1", BRACED.sub(r"\1", unpunctuated(text)).replace("$", " "))
    )
    signs = [SIGNS.get(sign, sign) for sign in map(keyboard, pieces[1::2])]
    return [each.strip(" &") for each in pieces[::2]], signs


def without_name(text: str, subject: str, names: Names) -> tuple[str, str]:
    """Strip the name from a result such as R_0 = 1.136. Return the rest, and the sign."""
    if not RELATION.search(text):
        return text, ""
    (left, *values), signs = split_chain(text)
    if _is_remark([left, *values], ["", *signs], names):
        return left, ""
    if signs[0] == "=" and METHOD.fullmatch(keyboard(left)):
        left = ""
    while signs[:2] == ["=", "="] and _is_another_name(values[0], left, names):
        del values[0], signs[0]
    name = re.sub(r"(?<=\w)\*+$", STAR, keyboard(LIMIT.sub("", left)))
    if left and not RESULT.fullmatch(name):
        raise InputError(
            f"{quoted(left)} is not the name of a result; give only what the quantity equals, "
            "or an inequality such as '< 1'"
        )
    if left and (stem := re.match(NAME, name)):
        other = names.declared(stem[0]) or names.declared(stem[0].rstrip(STAR))
        if (
            other in names.states
            and STAR in name
            and subject not in ("", str(other), stem[0].rstrip(STAR))
        ):
            raise InputError(f"this gives {other}, but the quantity is about {subject}")
    if len(values) > 1 and not _is_remark(values, signs, names):
        raise InputError(
            f"{quoted(text)} states more than one result; give each a claim of its own"
        )
    return values[0], signs[0]


def doubt_left_side(text: str, quantity: str, names: Names) -> None:
    """Log a doubt if what stands before the sign could be a formula, as βΛ, and not a name."""
    (left, *_), signs = split_chain(text)
    name = re.match(NAME, re.sub(r"(?<=\w)\*+$", STAR, keyboard(LIMIT.sub("", left))))
    kind, _, subject = quantity.partition(".")
    if (
        not (signs and name)
        or kind in ("lyapunov", "sensitivity")
        or METHOD.fullmatch(keyboard(left))
    ):
        return
    word = name[0]
    if (kind == "R0" and name_key(word)[0] == "R") or (kind == "peak_time" and word[0] in "tT"):
        return
    own = names.declared(word) or names.declared(word.rstrip(STAR))
    is_product = own is None and splittings(word, lambda piece, _: names.knows(piece))
    is_other = own is not None and own not in names.meanings and str(own) not in subject.split("+")
    is_rival = signs[0] in INEQUALITIES or (own in names.states) == (kind in MAY_BE_SUMS)
    if (is_product and not names.knows(word)) or (is_other and is_rival) or word in FUNCTIONS:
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


def split_list(text: str) -> list[str]:
    """Split a list that is written as a sentence: a, b and c."""
    entries, start, depth = [], 0, 0
    for found in re.finditer(
        r"[(\[{]|[)\]}]|(?<!\\)(?:,(?![0-9])|;)(?:\s+and\s)?|\s(?:and|dan)\s", text
    ):
        depth += (found[0] in "([{") - (found[0] in ")]}")
        if depth == 0 and found[0] not in ")]}":
            entries.append(text[start : found.start()])
            start = found.end()
    return [each.strip() for each in (*entries, text[start:]) if each.strip().strip(" $")]


def tuple_entries(text: str, size: int) -> list[str]:
    """Split a tuple of this size. A comma between digits splits only if every comma must."""
    entries = split_list(text)
    return entries if len(entries) == size else split_list(re.sub(r"(?<![\\{]),", ", ", text))


def read_hypotheses(node: Node, model: Model, names: Names) -> tuple[sp.Rel, ...]:
    """Read the relations of `when`, but for values such as d = 0. `always` gives none."""
    texts = [each.text for each in chains(node)]
    if [keyword(each) for each in texts] == ["always"]:
        return ()
    if not texts:
        raise InputError("write an inequality such as R0 < 1, a list of them, or always")
    found = []
    for text in (each for each in texts if not _fixed(each, model, names)):
        relations = _relations(text, names, "R0 < 1, a list of them, or always")
        used = model.written_out(sp.Tuple(*(x for each in relations for x in each.args)))
        if any(type(x) is sp.Symbol for x in used.free_symbols - {R0, *model.parameters}):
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


def fixed_values(node: Node, model: Model, names: Names) -> list[Node]:
    """Turn hypotheses such as d = 0 into rows of `with`."""
    try:
        pairs = [pair for each in chains(node) for pair in _fixed(each.text, model, names)]
    except InputError:  # which reading the hypotheses tells
        return []
    return [Node(value, node.line, key=name) for name, value in pairs]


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
    found = INTERVAL.fullmatch(re.sub(r"\\left|\\right|\$", "", text).strip())
    if not found or len(ends := tuple_entries(found[3], 2)) != 2:
        return text
    low, high = ("<" if bracket in "()" else "<=" for bracket in (found[2], found[4]))
    above = "" if re.fullmatch(r"\+?(?:∞|\\infty|inf)", ends[1]) else f" {high} {ends[1]}"
    return f"{ends[0]} {low} {found[1]}{above}"


def _fixed(text: str, model: Model, names: Names) -> list[tuple[str, str]]:
    """Pair each parameter of p = q = 0 with that number."""
    (*left, value), signs = split_chain(text)
    if set(signs) != {"="} or not all(re.fullmatch(NAME, keyboard(x)) for x in left):
        return []
    is_setting = as_number(value) and all(names.declared(x) in model.parameters for x in left)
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
