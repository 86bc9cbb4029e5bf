"""The claims that a paper's chapter computes.

Its code is read without Jupyter's libraries, which the light install does not have.
"""

import re
from pathlib import Path

from tbcore.sources import source_root

from ...paper import Paper
from ..finding import Finding
from .ledger import findings_of
from .runner import run_cells

SECONDS = 1800  # a last resort: the longest chapter takes half a minute
# Every fence is matched, so that a cell which is only quoted inside another fence is passed over.
FENCE = re.compile(
    r"^(?P<margin> {0,3})(?P<fence>(?P<mark>[`~])(?P=mark){2,}+)(?P<info>[^`\n]*)\n"
    r"(?P<body>.*?)(?:^ {0,3}(?P=fence)(?P=mark)*[ \t]*$|\Z)",
    re.MULTILINE | re.DOTALL,
)
OPTIONS = re.compile(r"\A(?:---.*?^-{3,}\n|(?:[ \t]*:[^\n]*\n)*)(?:[ \t]*\n)?", re.M | re.S)
LOAD = re.compile(r"""\bload\(\s*(["'])(?P<name>[^"'\n]+)\1\s*\)""")


def chapter_of(paper: Paper) -> Path | None:
    """Find the chapter next to the paper file or, failing that, the bundled one it names."""
    own = paper.path.with_suffix(".md")
    bundled = source_root() / "chapters" / f"{paper.chapter}.md"
    return next((path for path in (own, bundled) if path.is_file()), None)


def run_chapter(paper: Paper, chapter: Path, wanted: list[str]) -> tuple[dict[str, Finding], str]:
    """Run a chapter. Return its findings by id, and why it stopped early, if it did."""
    try:
        fences = FENCE.finditer(chapter.read_text("utf-8-sig"))
    except UnicodeDecodeError:
        return {}, f"{chapter}: this chapter is not saved as UTF-8"
    cells = []
    for fence in (each for each in fences if each["info"].startswith("{code-cell}")):
        body = re.sub(rf"(?m)^ {{0,{len(fence['margin'])}}}", "", fence["body"])
        cells.append(with_paper_path(paper, OPTIONS.sub("", body).removesuffix("\n")))
    wanted_pairs = [(str(paper.path.resolve()), id) for id in wanted]
    run = run_cells(cells, chapter.parent, SECONDS, wanted_pairs)
    failure = run.failure and f"{chapter.name}, code cell {len(run.outputs) + 1}: {run.failure}"
    return findings_of(paper, run.ledger), failure


def with_paper_path(paper: Paper, code: str) -> str:
    """Point each ``load("name")`` at this paper's file, if that is its name or chapter.

    This is how a bundled chapter checks an edited copy of its paper.
    """

    def pointed(call: re.Match[str]) -> str:
        name = Path(call["name"])
        meant = name.stem in (paper.name, paper.chapter) and name.suffix in ("", ".yml", ".yaml")
        return f"load({str(paper.path.resolve())!r})" if meant else call[0]

    return LOAD.sub(pointed, code)
