"""Results that are printed as a word, in the ways that papers put them."""

import re

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.faults import quoted

_KIND, _SADDLE = "node|fo[ck]us|spiral|simpul", "saddle|sadel|pelana"
_STABLE = f"(({_KIND}) )?(stable|stabil)( ({_KIND}|sink))?|true|yes|ya"
_UNSTABLE = (
    f"(({_KIND}|{_SADDLE}) )?(unstable|(not|non) stable|(tidak|tak) ?stabil)"
    f"( ({_KIND}|{_SADDLE}|source))?|false|no|tidak|{_SADDLE}"
)
_TRANSCRITICAL = "transcritical|transkritik(al)?|transkritis"
# For each quantity that prints a word: the word that is stored, and the phrases for it.
WORDS = {
    "stable": {"stable": f"{_STABLE}|las", "unstable": _UNSTABLE, "undecided": "undecided"},
    "global": {"stable": f"{_STABLE}|gas", "unstable": f"{_UNSTABLE}|not gas"},
    "bifurcation": {
        "forward": "forwards?|maju|depan|supercritical|superkriti(s|k|kal)",
        "backward": "backwards?|mundur|belakang|subcritical|subkriti(s|k|kal)",
        "transcritical": _TRANSCRITICAL,
    },
    "positive": {"yes": "yes|true|ya|positi(ve|f)|non ?negati(ve|f)", "no": "no|false|tidak"},
}
FILLERS = re.compile(
    "an?|is|point|(local|global)(ly)?|asymptotic(ally)?|bifurcation"
    "|titik|bersifat|secara|lokal|asimp?to?ti[ks]|bifurkasi|ke"
)
FOR_EVER = re.compile(
    r"(?i) (?:for all|untuk (?:setiap|semua)) \$?(?:time|t(?: ?(?:>=?|≥|\\geq?) ?0)?)\$?\.?$"
)
COUNT_WORDS = {
    "0": "none|no|zero|tidak ada",
    "1": "one|unique|single|satu|tunggal|unik",
    "2": "two|dua",
    "3": "three|tiga",
}
BOUNDS = {
    "": "|a|exactly|only|tepat|hanya",
    "<= ": "at most|paling banyak",
    ">= ": "at least|paling sedikit|setidaknya",
}
COUNTED = re.compile(r"( (endemi[ck]|positi(ve|f)|equilibri(um|a)|points?|titik|kesetimbangan))+$")


def in_digits(count: str) -> str:
    """Put a count such as `a unique` or `at most two` into digits. Other text stays."""
    limits.at_most(limits.FORMULA_CHARACTERS, len(count), "characters in a formula")
    words = COUNTED.sub("", count.lower())
    for digit, phrases in COUNT_WORDS.items():
        words = re.sub(rf"\b({phrases})$", digit, words)
    bound, _, number = words.rpartition(" ")
    for sign, phrases in BOUNDS.items():
        if number.isdecimal() and re.fullmatch(phrases, bound):
            return sign + number
    return count


def read_word(text: str, kind: str) -> str:
    """Reduce a phrase such as "locally asymptotically stable" to its one word in WORDS."""
    parts = _parts(FOR_EVER.sub("", text) if kind == "positive" else text)
    if kind == "stable" and any(re.fullmatch("global.*|gas", part) for part in parts):
        raise InputError(
            "the quantity 'stable' is local stability, which does not settle a global claim; "
            "write global.disease_free or global.endemic"
        )
    if kind == "global" and any(re.fullmatch("lo[ck]al.*|las", part) for part in parts):
        raise InputError("local stability is the quantity stable.disease_free or stable.endemic")
    if word := _word(parts, kind):
        return word
    restated = {_word(_parts(each), kind) for each in text.split("(")}  # forward (supercritical)
    if len(restated) == 1 and (word := restated.pop()):
        return word
    raise InputError(f"{quoted(text)} must be one of {', '.join(WORDS[kind])}")


def _parts(text: str) -> list[str]:
    return re.findall(r"\w+", re.sub(r"\b([lg])\.a\.s\b", r"\1as", text.lower()))


def _word(parts: list[str], kind: str) -> str:
    parts = [part for part in parts if not FILLERS.fullmatch(part)]
    directed = [part for part in parts if not re.fullmatch(_TRANSCRITICAL, part)]
    phrase = " ".join(directed or parts)
    return next((x for x, pattern in WORDS[kind].items() if re.fullmatch(pattern, phrase)), "")
