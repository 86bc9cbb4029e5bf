"""A figure that one page draws and another shows: ``{figure} output:PAGE/TAG``."""

import re
from pathlib import Path

from nbformat import NotebookNode

from tbmath.errors import InputError

from ..runs import Runs, code_cells

BORROWED = re.compile(r"^(`{3,}\{figure\}) output:([\w-]+)/([\w-]+)$", re.MULTILINE)


def fill_in(notebook: NotebookNode, path: Path, runs: Runs) -> None:
    """Put in the picture of the cell with that tag. Its page runs only if it has no fresh run."""

    def picture(match: re.Match[str]) -> str:
        opening, name, tag = match.groups()
        page = runs.chapters / f"{name}.md"
        cells = code_cells(runs.executed([page], print)[page]) if page.is_file() else []
        outputs = (
            x for cell in cells if tag in cell.metadata.get("tags", ()) for x in cell.outputs
        )
        for output in outputs:
            if png := output.get("data", {}).get("image/png"):
                return f"{opening} data:image/png;base64,{''.join(png.split())}"
        raise InputError(f"no cell of {page.name} with the tag '{tag}' draws a figure", path)

    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = BORROWED.sub(picture, cell.source)
