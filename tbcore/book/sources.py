"""Where the book's sources lie. Imports the standard library alone, so it is quick to load."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent


def source_root() -> Path:
    """The folder that holds ``_config.yml`` and ``chapters/``, in a wheel or in a checkout."""
    shipped = PACKAGE / "book" / "source"
    return shipped if shipped.is_dir() else PACKAGE.parent
