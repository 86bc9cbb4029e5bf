"""Each page as a notebook to download, with its outputs and without MyST."""

import inspect
import re
from collections.abc import Iterator
from copy import deepcopy

from nbformat import NotebookNode, from_dict
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from .citations import references
from .plain import PlainMarkdown
from .runs import WIDGET, code_cells
from .set_up import set_up
from .wheel import name_of, requirements, wheel_name

SOLUTION = re.compile(r"^(?=[`:]{3,}\{solution-(?:start|end)\})", re.MULTILINE)
PREFACE = (
    "*Run the cells from the top: the first installs the book's package if it is missing, {}. "
    "A link to another chapter works once that notebook lies beside this one. "
    "Click a folded cell to open it.*"
)
BESIDE = "which you must put beside this notebook"


def download(page: NotebookNode, plain: PlainMarkdown, address: str) -> NotebookNode:
    cells = list(_cells(page, plain))
    if code := "\n".join(cell.source for cell in code_cells(page)):
        first = _fold(new_code_cell(set_up_cell(code, address)), source=True)
        origin = "from the book's site" if address else f"from {wheel_name()}, {BESIDE}"
        cells = [new_markdown_cell(PREFACE.format(origin)), first, *cells]
    if plain.cited:
        cited = references(list(plain.cited.values()))
        cells.append(new_markdown_cell(f"## References\n\n{cited}"))
    for number, cell in enumerate(cells):
        cell.id = f"cell-{number}"  # not random, so that a rebuild gives the same file
    metadata = {key: page.metadata[key] for key in ("kernelspec", "language_info")}
    return new_notebook(cells=cells, metadata=metadata)


def set_up_cell(code: str, address: str) -> str:
    """The cell that installs what this code needs."""
    more = requirements("sweep") if re.search(r"\bsweep\(", code) else []
    floors = {name_of(each): each.partition(";")[0] for each in more}
    arguments = "".join(f"    {each!r},\n" for each in (wheel_name(), address, floors))
    return f"{inspect.getsource(set_up)}\n\nset_up(\n{arguments})"


def _cells(page: NotebookNode, plain: PlainMarkdown) -> Iterator[NotebookNode]:
    in_solution = False
    for cell in page.cells:
        tags = set(cell.metadata.get("tags", ()))
        if cell.cell_type == "markdown" and "remove-cell" not in tags:
            for part in SOLUTION.split(cell.source):
                if SOLUTION.match(part):
                    in_solution = "{solution-start}" in part.partition("\n")[0]
                if text := plain(part):
                    yield _fold(new_markdown_cell(text), source=in_solution)
        elif cell.cell_type == "code":
            outputs = [_output(output, plain) for output in cell.outputs]
            yield _fold(
                new_code_cell(cell.source, outputs=outputs, execution_count=cell.execution_count),
                source=in_solution or bool(tags & {"remove-cell", "remove-input", "hide-input"}),
                outputs=in_solution or bool(tags & {"remove-cell", "remove-output"}),
            )
            if caption := cell.metadata.get("mystnb", {}).get("figure", {}).get("caption"):
                yield _fold(new_markdown_cell(f"**Figure.** {plain(caption)}"), source=in_solution)


def _fold(cell: NotebookNode, source: bool, outputs: bool = False) -> NotebookNode:
    if source or outputs:
        cell.metadata.jupyter = from_dict({"source_hidden": source, "outputs_hidden": outputs})
    return cell


def _output(output: NotebookNode, plain: PlainMarkdown) -> NotebookNode:
    output = deepcopy(output)
    data = output.get("data", {})
    if WIDGET in data:
        output.data = from_dict({"text/plain": "Run the notebook to bring this widget to life."})
    elif "text/markdown" in data:
        data["text/markdown"] = plain(data["text/markdown"])
    return output
