"""A chapter's code, read without Jupyter's libraries, which the light install does not have."""

import re
from pathlib import Path

from tbmath.errors import InputError

from ...paper import Paper

# Every fence is matched, so that a cell which is only quoted inside another fence is passed over.
FENCE = re.compile(
    r"^(?P<margin> {0,3})(?P<fence>(?P<mark>[`~])(?P=mark){2,}+)(?P<info>[^`\n]*)\n"
    r"(?P<body>.*?)(?:^ {0,3}(?P=fence)(?P=mark)*[ \t]*$|\Z)",
    re.MULTILINE | re.DOTALL,
)
OPTIONS = re.compile(r"\A(?:---.*?^-{3,}\n|(?:[ \t]*:[^\n]*\n)*)(?:[ \t]*\n)?", re.M | re.S)
LOAD = re.compile(r"""\bload\(\s*(["'])(?P<name>[^"'\n]+)\1\s*\)""")


def code_of(chapter: Path) -> list[str]:
    """Extract the source of each code cell of a MyST page."""
    try:
        text = chapter.read_text("utf-8-sig")
    except UnicodeDecodeError:
        raise InputError("this chapter is not saved as UTF-8", chapter) from None
    bodies = [
        re.sub(rf"(?m)^ {{0,{len(fence['margin'])}}}", "", fence["body"])
        for fence in FENCE.finditer(text)
        if fence["info"].startswith("{code-cell}")
    ]
    return [OPTIONS.sub("", body).removesuffix("\n") for body in bodies]


def with_paper_path(paper: Paper, code: str) -> str:
    """Point each ``load("name")`` at this paper's file, if that is its name or chapter.

    This is how a bundled chapter checks an edited copy of its paper.
    """

    def pointed(call: re.Match[str]) -> str:
        name = Path(call["name"])
        meant = name.stem in (paper.name, paper.chapter) and name.suffix in ("", ".yml", ".yaml")
        return f"load({str(paper.path.resolve())!r})" if meant else call[0]

    return LOAD.sub(pointed, code)
