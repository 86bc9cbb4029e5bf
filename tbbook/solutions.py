"""The sources of a copy of the book without solutions.

They are cut from the text before anything is built, so no page, notebook, index or wheel has them.
"""

import re
from pathlib import Path

from markdown_it import MarkdownIt
from markdown_it.token import Token
from mdit_py_plugins.colon_fence import colon_fence_plugin
from mdit_py_plugins.front_matter import front_matter_plugin
from mdit_py_plugins.myst_blocks import myst_block_plugin

from tbmath.errors import InputError

from .wheel import copy_sources

PARSER = MarkdownIt().use(front_matter_plugin).use(colon_fence_plugin).use(myst_block_plugin)
# A directive, or a comment that does the same for text which needs no box: "% solution-start".
MARK = re.compile(r"\{?(solution(?:-start|-end)?)(?:\}|$)")
NESTED = re.compile(r"^\s*(?:[`:~]{3,}\s*\{solution[-}]|% *solution-)", re.MULTILINE)


def copy_without_solutions(source: Path, folder: Path) -> None:
    copy_sources(source, folder)
    for page in (folder / "chapters").rglob("*.md"):
        page.write_text(without_solutions(source / page.relative_to(folder)), "utf-8")


def without_solutions(page: Path) -> str:
    """The page's text, with blank lines for its solutions, so that line numbers stay."""
    text = page.read_text("utf-8-sig")
    lines, opened = text.split("\n"), None
    for token in PARSER.parse(text):
        if not token.map or not (mark := _mark(token)):
            continue
        start, end = token.map
        if (opened is None) == (mark == "solution-end"):
            raise InputError("a solution's start and end do not match", page, start + 1)
        if mark == "solution-start":
            opened = start
        else:
            start, opened = start if opened is None else opened, None
            lines[start:end] = [""] * (end - start)
    if opened is not None:
        raise InputError("this solution has no end", page, opened + 1)
    for number, line in enumerate(lines, start=1):
        if NESTED.match(line):
            raise InputError("a solution inside another box cannot be left out", page, number)
    return "\n".join(lines)


def _mark(token: Token) -> str:
    if token.type in ("fence", "colon_fence") and token.info.strip().startswith("{"):
        match = MARK.match(token.info.strip())
    elif token.type == "myst_line_comment":
        match = MARK.match(token.content.strip())
    else:
        return ""
    return match[1] if match else ""
