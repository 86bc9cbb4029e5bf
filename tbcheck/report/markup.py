"""The pieces that the report's sections are made of. Text is escaped here, and nowhere later."""

import io
from base64 import b64encode
from collections.abc import Callable, Iterable, Mapping
from html import escape
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from tbcore.outputs import math_html, scrolling, text_html
from tbmath.errors import TbcoreError, own_failure

PIXELS_AN_INCH = 88


def attempt(part: Callable[[], str], name: str) -> str:
    """Write a part of the page or, if that fails, why it is missing."""
    try:
        return part()
    except Exception as error:
        plt.close("all")
        reason = str(error) if isinstance(error, TbcoreError) else own_failure(error)
        return aside(f"{name} is left out: {reason}.")


def heading(text: str) -> str:
    """Write the heading of a part within a section."""
    return f"<h3>{text_html(text)}</h3>"


def paragraph(text: str) -> str:
    """Write plain text as a paragraph, or nothing if it is empty."""
    return text and f"<p>{text_html(text)}</p>"


def aside(text: str) -> str:
    """Write a remark in small print, or nothing if it is empty."""
    return text and f'<p class="aside">{text_html(text)}</p>'


def bullets(texts: Iterable[str]) -> str:
    """Write plain texts as a list, or nothing if there are none."""
    items = "".join(f"<li>{text_html(each)}</li>" for each in texts)
    return items and f"<ul>{items}</ul>"


def callout(title: str, texts: Iterable[str], kind: str) -> str:
    """Write a list in a box that stands out, or nothing if it is empty."""
    items = bullets(texts)
    return items and f'<div class="callout {kind}">{heading(title)}{items}</div>'


def equations(rows: Mapping[str, str]) -> str:
    """Write equations from the LaTeX of their two sides, aligned at the equals signs."""
    lines = "".join(
        f"<div>{math_html(name)}</div><div>{math_html(f'= {value}')}</div>"
        for name, value in rows.items()
    )
    return lines and scrolling(f'<div class="formulas">{lines}</div>')


def figure(ax: Axes, shows: str, caption: str) -> str:
    """Embed a plot in the page. `shows` describes it for those who cannot see it."""
    drawing: Any = ax.figure
    file = io.BytesIO()
    with plt.rc_context({"svg.hashsalt": "tbcore"}):  # the same file gives the same page
        drawing.savefig(file, format="svg", metadata={"Date": None, "Creator": None})
    plt.close(drawing)
    width, height = (round(each * PIXELS_AN_INCH) for each in drawing.get_size_inches())
    return (
        f'<figure><img src="{embedded(file.getvalue(), "image/svg+xml")}" alt="{escape(shows)}" '
        f'width="{width}" height="{height}"><figcaption>{text_html(caption)}</figcaption></figure>'
    )


def embedded(data: bytes, mime: str) -> str:
    """Make a data: URL."""
    return f"data:{mime};base64,{b64encode(data).decode()}"
