"""The command's output: to a pipe that may close, and to files, replacing only its own."""

import errno
import io
import os
import shutil
import sys
from pathlib import Path
from typing import TextIO

from tbmath.errors import InputError

from ..progress import status

CLOSED_PIPE = (errno.EPIPE, errno.EINVAL)  # Windows reports the second


def prepare_streams() -> None:
    """Make redirected output UTF-8, and let a console without Greek letters show escapes."""
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")


def say(text: str, stream: TextIO | None = None) -> None:
    """Print a text. A closed pipe, as after `head`, changes neither the work nor the status."""
    stream = stream or sys.stdout
    try:
        with status.hidden():
            print(text, file=stream, flush=True)
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())  # or the exit would flush again
        if error.errno not in CLOSED_PIPE:
            raise


def tell(text: str) -> None:
    """Print progress or a warning."""
    say(text, sys.stderr)


def complain(message: object) -> None:
    """Print an error, or several that take a line each."""
    tell("\n".join(f"tbcore: {line}" for line in str(message).split("\n")))


def require_replaceable(target: Path, mark: bytes, kind: str) -> None:
    """Refuse a place that cannot be written, or a file without the `mark` of its kind."""
    if target.is_dir():
        raise InputError("this is a folder; name a file to write", target)
    if not target.parent.is_dir():
        raise InputError(f"there is no folder {target.parent}", target)
    if target.is_file():
        with target.open("rb") as file:
            start = file.read(2000)
        if start and mark not in start:
            raise InputError(f"this file exists and is not {kind}, so it is not replaced", target)
        if not os.access(target, os.W_OK):
            raise InputError("this file is read-only, so it is not replaced", target)


def write_whole(target: Path, text: str) -> None:
    """Write a file at one stroke, so that a failure leaves the old one as it was."""
    data = text.encode("utf-8", errors="backslashreplace")
    if target.exists() and not target.is_file():  # a device or a pipe
        target.write_bytes(data)
        return
    real = target.resolve()
    draft = real.with_name(f".tbcore-{os.urandom(6).hex()}")
    try:
        draft.write_bytes(data)
        if real.exists():
            shutil.copymode(real, draft)
        draft.replace(real)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", target) from None
    finally:
        draft.unlink(missing_ok=True)
