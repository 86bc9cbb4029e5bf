"""What a screen reader needs: the language of Indonesian text, and words for each figure."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.docutils import SphinxRole

INDONESIAN = "language-id"  # docutils writes this class as lang="id"
HEADINGS = ("Indonesian", "Bahasa Indonesia")


class IndonesianRole(SphinxRole):
    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        return [nodes.inline(self.rawtext, self.text, classes=[INDONESIAN])], []


def mark_indonesian(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if (title := doctree.next_node(nodes.title)) and title.astext() == _indonesian(title):
        title.parent["classes"].append(INDONESIAN)  # a page is in the language of its title
    for box in doctree.findall(nodes.admonition):
        if box[0].astext().startswith("Ringkasan"):
            box["classes"].append(INDONESIAN)
    for table in doctree.findall(nodes.table):
        header, *rows = table.findall(nodes.row)
        columns = [k for k, cell in enumerate(header.children) if cell.astext() in HEADINGS]
        for row in rows:
            for column in columns:
                row[column]["classes"].append(INDONESIAN)


def _indonesian(title: nodes.title) -> str:
    return "".join(x.astext() for x in title.findall(nodes.inline) if INDONESIAN in x["classes"])


def describe_figures(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """An image without alternative text gets its caption, in place of its file name."""
    for image in doctree.findall(nodes.image):
        figure = image.parent
        caption = figure.next_node(nodes.caption) if isinstance(figure, nodes.figure) else None
        image.setdefault("alt", caption.astext() if caption else "The plot drawn by this cell")


def name_links(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """A link that is only a formula has no text to be announced by, so it gets a title."""
    for link in doctree.findall(nodes.reference):
        if link.astext() == "".join(formula.astext() for formula in link.findall(nodes.math)):
            link.setdefault("reftitle", link.astext())
