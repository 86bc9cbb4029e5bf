r"""From the bytes of a file, as any editor saves it, to a text that YAML reads as it was meant.

YAML would read the \b of "\beta" as a backspace, end {\mu_{1}: 2} at the first }, cut [max(a, b)]
at the comma, and fold the lines after `printed: > 1`. Each such sign is shielded: it is swapped for
a Unicode noncharacter, and swapped back in the scalars, so every position stays as it was.
"""

import codecs
import re
import unicodedata
from pathlib import Path

from tbmath.errors import InputError
from tbmath.formulas import limits
from tbmath.formulas.characters import COMMANDS
from tbmath.formulas.faults import Log
from tbmath.formulas.spelling import GREEK_WORD

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2061\ufeff]")
SPACES = re.compile(r"[^\S\n\t]")
CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")
# YAML would take the minus of `S: - beta*S*I` for the dash of a list.
LEADING_MINUS = re.compile(r"^( *[^\s:#]+: +-) +(?=\S)", re.MULTILINE)
MARKDOWN_FENCE = re.compile(r"^```\w* *$", re.MULTILINE)
# Lines of `name = formula` under a key are a block of text, with or without the | that says so.
BARE_BLOCK = re.compile(
    r"^( *)((?:equations|definitions|parameters|initial|disease_free|new_infections):) *"
    r"(?=(?:#.*)?\n(?: *\n)*\1 +(?:\\(?:begin|left|\[)|\$\$|(?![- ])[^:#\n]*=))",
    re.MULTILINE | re.IGNORECASE,
)

YAML_SIGNS = "\\{}[],:>&-"
STAND_INS = "".join(chr(0xFDD0 + k) for k in range(len(YAML_SIGNS)))
HIDE, SHOW = str.maketrans(YAML_SIGNS, STAND_INS), str.maketrans(STAND_INS, YAML_SIGNS)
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
PROSE_ENTRY = re.compile(
    r"^([ -]*(?:title|says|where|reason|meaning|source): +)(?![\"'{\[&*!|>#])(?!.*, *\S+: )"
    r"((?:(?! #).)*)",
    re.MULTILINE | re.IGNORECASE,
)


def read_text(path: Path, log: Log) -> str:
    """Read a file in UTF-8, UTF-16, UTF-32 or, failing those, Windows-1252."""
    with path.open("rb") as file:
        data = file.read(limits.FILE_BYTES + 1)
    limits.at_most(limits.FILE_BYTES, len(data), "bytes in a file")
    marked = next((name for mark, name in BYTE_ORDER_MARKS.items() if data.startswith(mark)), None)
    encoding = marked or "utf-8"
    if not marked and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
    # Other letters that are good UTF-8 mean a mixed file, which no one encoding reads rightly.
    if marked or encoding != "utf-8" or not data.decode("utf-8", errors="ignore").isascii():
        cause = f"this is not valid {encoding.upper()}, nor one code page such as Windows-1252"
        raise InputError(f"{cause}; save it as UTF-8", line=line)
    log.encoding = "Windows-1252"
    log.warn(f"this is not UTF-8, so it is read as {log.encoding}", line)
    return data.decode("cp1252", errors="replace")


def normalise_text(text: str) -> str:
    """Make line ends and spaces uniform, and drop the invisible characters of pasted text."""
    text = re.sub(r"\r*\n|\r", "\n", text).rstrip("\x1a")
    text = SPACES.sub(" ", INVISIBLE.sub("", text))
    refuse_controls(text, 1)
    return MARKDOWN_FENCE.sub("", unicodedata.normalize("NFC", text))


def refuse_controls(text: str, first_line: int) -> None:
    """Keep out what would garble a terminal or a page."""
    if found := CONTROL.search(text):
        cause = f"the control character U+{ord(found[0]):04X} has no place in a text file"
        raise InputError(cause, line=first_line + text.count("\n", 0, found.start()))


def mended(text: str) -> str:
    """Write as YAML requires what people type freely: tabs, a leading minus, a bare block."""
    return BARE_BLOCK.sub(r"\1\2 | ", LEADING_MINUS.sub(r"\1", text.expandtabs()))


def shielded(text: str) -> str:
    """Swap stand-ins for the signs that cannot have been meant as YAML."""
    text = DOUBLE_QUOTED.sub(_literal_if_latex, text)
    text = "\n".join(map(_hide_brackets, text.split("\n")))
    text = ALONE.sub(lambda found: found[0].translate(HIDE), text)
    text = SHORT_INEQUALITY.sub(_hide_inequality, text)
    return PROSE_ENTRY.sub(
        lambda found: found[1] + found[2].replace(": ", ": ".translate(HIDE)), text
    )


def _hide_inequality(found: re.Match[str]) -> str:
    following = re.match(r".*\n(?: *\n)*( *)", found.string[found.end() : found.end() + 1000])
    is_folded = following and len(following[1]) > len(found[1])
    return found[0] if is_folded else found[1] + found[2] + ">".translate(HIDE)


def _literal_if_latex(found: re.Match[str]) -> str:
    """Hide the backslashes in double quotes if a LaTeX command shows that none is an escape."""
    if not any(map(_is_latex, ESCAPE.findall(found[0]))):
        return found[0]
    return re.sub(r'\\\\|\\(?!["\n])', lambda backslashes: backslashes[0].translate(HIDE), found[0])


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
                characters[start:end] = line[start:end].replace("\\", "\0").translate(HIDE)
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
