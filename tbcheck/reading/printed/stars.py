"""Marks on a compartment: the bare star of S*, where LaTeX has S^*, and the (0) of S(0)."""

import re

from tbmath.formulas import limits
from tbmath.formulas.names import Names
from tbmath.formulas.spelling import NAME, endings

STARS = re.compile(r"(?P<word>[\w{}]{0,50})(?P<stars>[*∗]+)")
NO_FACTOR = re.compile(r" *(?:$|[)\]}/^²³·×])| [*∗]| [-+−–] ")
SIGN_OR_LOGARITHM = re.compile(r" ?(?:[-+−–]|\\?ln|\\?log)")


def with_raised_stars(text: str, names: Names) -> str:
    """Rewrite βS*I*/N as βS^*I^*/N, and beta*I* - mu as beta*I^* - mu, if there is no doubt."""
    limits.at_most(limits.FORMULA_CHARACTERS, len(text), "characters in a formula")
    if names.has_bare_stars or re.search(r"\^\{?[*∗]", text):
        return text
    found = list(STARS.finditer(text))
    touching = [each for each in found if _ends_in_variable(each["word"], names)]
    clear = [each for each in touching if NO_FACTOR.match(text, each.end())]
    likely = [each for each in touching if SIGN_OR_LOGARITHM.match(text, each.end())]
    if touching == found:  # no product need have a sign, so one star shows what they all are
        is_starred = bool(clear) or any(not _may_be_product(each, names) for each in likely)
    else:
        is_starred = bool(clear) and clear == touching
    if not is_starred:
        for each in likely:
            if re.match(r" |[-+−–]", text[each.end()]):
                names.log.doubt(
                    f"the * of {each[0]} could be a product's or a star; "
                    "write ^* for a star, or bracket the next factor"
                )
        return text
    for each in reversed(touching):
        raised = "^{" + "*" * len(each["stars"]) + "}"
        text = text[: each.start("stars")] + raised + text[each.end() :]
    names.log.note("a * that touches a compartment is read as the star of an equilibrium")
    return text


def without_time_zero(text: str, names: Names) -> str:
    """Rewrite S(0) as S, which is the start in a run, and the disease-free value in R0."""

    def bare(found: re.Match[str]) -> str:
        keys = (key for _, key in endings(found[1]) if key in names.symbols)
        name = names.symbols.get(next(keys, ""))
        is_start = name in names.states or name in names.computed.values()
        return f"{found[1]} " if is_start else found[0]

    return re.sub(r"([\w{}]{1,50})(?:\\left)?\( ?0 ?(?:\\right)?\)", bare, text)


def _may_be_product(star: re.Match[str], names: Names) -> bool:
    """Whether a star may multiply, as in I*-mu and S*ln(S), but not βI*-μ or S* ln(S)."""
    is_name = re.fullmatch(NAME, star["word"]) and names.knows(star["word"])
    return bool(is_name) and star.string[star.end()] != " "


def _ends_in_variable(word: str, names: Names) -> bool:
    keys = (x for _, x in endings(word) if x in names.symbols or f"{x}star" in names.computed)
    return f"{next(keys, '')}star" in names.computed
