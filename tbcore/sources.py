"""Where the book's sources lie. Imports the standard library alone, so it is quick to load."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
PACKAGES = [PACKAGE.with_name(name) for name in ("tbmath", "tbcore", "tbcheck", "tbbook")]


def source_root() -> Path:
    """The folder that holds ``_config.yml`` and ``chapters/``, in a wheel or in a checkout."""
    shipped = PACKAGE / "source"
    return shipped if shipped.is_dir() else PACKAGE.parent


def book_file(name: str) -> Path:
    """One of the files that the book hands out, such as a worksheet's paper file."""
    return source_root() / "chapters" / "files" / name
