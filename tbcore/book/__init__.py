"""Forwards to ``tbbook``, which makes the site. No other part of ``tbcore`` imports it."""

from pathlib import Path

from tbmath.extras import require


def build_book(directory: str | Path, *, solutions: bool = True, address: str = "") -> Path:
    """Build the book in ``directory/_build/html``, and give its front page."""
    return require("tbbook.build").build_book(directory, solutions=solutions, address=address)
