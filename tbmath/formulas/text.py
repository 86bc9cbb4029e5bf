"""From the bytes of a file, as any editor saves it, to plain text."""

import codecs
import re
import unicodedata
from pathlib import Path

from ..errors import InputError
from . import limits
from .faults import Log

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
BYTE_ORDER_MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8",
}
FOLD = "\u2028"  # marks a line break that YAML has folded into a space
INVISIBLE = re.compile("[\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2061\ufeff]")
SPACES = re.compile(r"[^\S\n\t]")
CONTROL = re.compile("[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")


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
    if marked or encoding != "utf-8" or _has_utf8_letters(data):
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
    return unicodedata.normalize("NFC", text)


def refuse_controls(text: str, first_line: int) -> None:
    """Keep out what would garble a terminal or a page."""
    if found := CONTROL.search(text):
        cause = f"the control character U+{ord(found[0]):04X} has no place in a text file"
        raise InputError(cause, line=first_line + text.count("\n", 0, found.start()))


def quoted(text: str) -> str:
    """Quote a user's text, cut short enough for a message."""
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def _has_utf8_letters(data: bytes) -> bool:
    return not data.decode("utf-8", errors="ignore").isascii()
