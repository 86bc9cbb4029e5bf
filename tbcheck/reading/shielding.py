r"""Mathematics that YAML would take for its own signs, hidden from it behind stand-ins.

YAML would read the \b of "\beta" as a backspace, end {\mu_{1}: 2} at the first }, cut [max(a, b)]
at the comma, and fold the lines after `printed: > 1`. Each such sign is swapped for a Unicode
noncharacter before parsing and swapped back in the scalars, so every position stays as it was.
"""

import re

from tbmath.formulas import limits
from tbmath.formulas.latex import COMMANDS
from tbmath.formulas.spelling import GREEK_WORD

SIGNS = "\\{}[],:>&-"
STAND_INS = "".join(chr(0xFDD0 + k) for k in range(len(SIGNS)))
HIDE, SHOW = str.maketrans(SIGNS, STAND_INS), str.maketrans(STAND_INS, SIGNS)
OPENERS = {")": "(", "]": "[", "}": "{"}

DOUBLE_QUOTED = re.compile(r'(?:^|(?<=[:,\[{-])) *"(?:[^"\\]|\\.)*+"', re.MULTILINE | re.DOTALL)
ESCAPE = re.compile(r"\\(?:[A-Za-z]+[0-9]*\w*|.)", re.DOTALL)
YAML_ESCAPE = re.compile(r'\\([0abtnvfre "/\\N_LP\n]|x\w\w|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})')
ALONE = re.compile(
    r"(?<=\\)(?<!\\\\)[,:](?! *\w+: )"  # LaTeX's thin spaces
    r"|(?:(?<=: )|(?<=, )|(?<=\[))(?:&(?=[ =])|-(?= )|>(?![-+0-9]{0,2} *(?:#.*)?$))",
    re.MULTILINE,
)
# `printed: >1` opens a folded text only if deeper lines follow.
SHORT_INEQUALITY = re.compile(r"^([ -]*)(printed: +)>(?=[-0-9]+ *$)", re.MULTILINE)
PROSE = re.compile(
    r"^([ -]*(?:title|says|where|reason|meaning|source): +)(?![\"'{\[&*!|>#])(?!.*, *\S+: )"
    r"((?:(?! #).)*)",
    re.MULTILINE | re.IGNORECASE,
)


def shielded(text: str) -> str:
    """Swap stand-ins for the signs that cannot have been meant as YAML."""
    text = DOUBLE_QUOTED.sub(_literal_if_latex, text)
    text = "\n".join(map(_hide_brackets, text.split("\n")))
    text = ALONE.sub(lambda found: found[0].translate(HIDE), text)
    text = SHORT_INEQUALITY.sub(_hide_inequality, text)
    return PROSE.sub(lambda found: found[1] + found[2].replace(": ", f"{_hidden(':')} "), text)


def restored(scalar: str) -> str:
    """Swap the typed signs back into a scalar."""
    return scalar.translate(SHOW)


def _hidden(text: str) -> str:
    return text.translate(HIDE)


def _hide_inequality(found: re.Match[str]) -> str:
    following = re.match(r".*\n(?: *\n)*( *)", found.string[found.end() : found.end() + 1000])
    is_folded = following and len(following[1]) > len(found[1])
    return found[0] if is_folded else found[1] + found[2] + _hidden(">")


def _literal_if_latex(found: re.Match[str]) -> str:
    """Hide the backslashes in double quotes if a LaTeX command shows that none is an escape."""
    if not any(map(_is_latex, ESCAPE.findall(found[0]))):
        return found[0]
    return re.sub(r"\\.", lambda x: x[0] if x[0] == '\\"' else _backslashes(x[0]), found[0])


def _backslashes(text: str) -> str:
    return text.replace("\\", _hidden("\\"))


def _is_latex(escape: str) -> bool:
    command = re.match(r"\\[A-Za-z]*", escape)[0]  # type: ignore[index]
    is_greek = re.fullmatch(rf"\\(var)?({GREEK_WORD}|ell)", command)
    return bool(is_greek) or command in COMMANDS or not YAML_ESCAPE.match(escape)


def _hide_brackets(line: str) -> str:
    """Hide each pair of brackets that is part of a value, with all that it holds."""
    characters, opened = list(line), []
    for found in re.finditer(r"[()\[\]{}]", line):
        if found[0] not in OPENERS:
            opened.append(found.start())
            if len(opened) > limits.LEVELS:
                return line
        elif opened and line[opened[-1]] == OPENERS[found[0]]:
            start, end = opened.pop(), found.end()
            if _is_text(line[max(0, start - 200) : start], line[start:end], line[end : end + 200]):
                characters[start:end] = _hidden(line[start:end].replace("\\", "\0"))
    return "".join(characters).replace("\0", "\\")


def _is_text(before: str, pair: str, after: str) -> bool:
    if re.search(r"""(?<!\\): |"|, *'| #""", pair):
        return False
    may_open = re.search(r"(?:^[ -]*(?<!-)|[:,\[{?] *|(?:^|[ \[{,])[&!]\S+ +)$", before)
    may_close = re.match(r" *(?:[,\]}:#]|$)", after)
    lists_names = ", " in pair or re.search("parameters: *$", before, re.IGNORECASE)
    is_group = pair[0] == "{" and "\\" in pair and not lists_names
    is_citation = re.search(r"\b(?:source|where): +$", before) and re.match(r"\[[0-9]", pair)
    is_set = pair[0] == "{" and pair[1:-1].strip() and re.search(r"\bprinted: +$", before)
    return pair[0] == "(" or not (may_open and may_close) or bool(is_group or is_citation or is_set)
