"""The Sphinx extension that ``_config.yml`` loads: fresh outputs, and a site that works offline."""

from pathlib import Path
from typing import Any

import nbformat
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError

from tbmath.errors import TbcoreError

from .. import citations, links
from ..build import MANIFEST
from ..runs import FOLDER_NAME, Runs
from . import access, borrowed, handouts, theme

PYTHON = {
    "kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}
SETTINGS = {
    "tbbook_address": "",  # where the site will be published
    "tbbook_excerpt": False,  # a few pages only: no wheel, zip or report
    "tbbook_pdf": False,  # whether the site will be given its PDF
    "tbbook_reuse": False,
    "tbbook_runs": "",
    "tbbook_sample": "",  # the paper file of the sample report
    "tbbook_subtitle": "",  # for the PDF's title page
}


class PageError(SphinxError):
    category = "A page could not be executed"


class Pages:
    """Hands Sphinx each page as an executed notebook."""

    def __init__(self) -> None:
        self.notebooks: dict[str, nbformat.NotebookNode] = {}

    def execute(self, app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
        paths = {Path(env.doc2path(name)): name for name in docnames}
        folder = Path(app.config.tbbook_runs or app.outdir.parent / FOLDER_NAME)
        print("Executing the pages that have no fresh run ...")
        try:
            runs = Runs(app.srcdir / "chapters", folder, app.config.tbbook_reuse)
            executed = runs.executed(paths, print)
            for path, notebook in executed.items():
                borrowed.fill_in(notebook, path, runs)
        except TbcoreError as error:
            raise PageError(str(error)) from None
        for path, notebook in executed.items():
            notebook.metadata = nbformat.from_dict(
                {**PYTHON, "source_map": notebook.metadata.source_map}
            )
            self.notebooks[paths[path]] = notebook

    def read(self, app: Sphinx, docname: str, source: list[str]) -> None:
        notebook = self.notebooks[docname]
        for cell in notebook.cells:
            if cell.cell_type == "markdown" and links.has_notebook(docname):
                cell.source = links.fill_in(cell.source, app.config.tbbook_address)
        source[0] = nbformat.writes(notebook)

    def offer_notebook(
        self, app: Sphinx, docname: str, template: str, context: dict[str, Any], _: object
    ) -> None:
        if docname in self.notebooks:
            handouts.offer_notebook(app, docname, self.notebooks[docname], context)


def settle_config(app: Sphinx, config: Config) -> None:
    """Of ``docs/``, the site has the pages that the table of contents lists."""
    listed = [f"{name.removesuffix('.md')}.md" for name in config.external_site_map]
    config.include_patterns = [*config.include_patterns, *listed]
    config.tbbook_address = links.site_address(config.tbbook_address)


def every_page(app: Sphinx, env: BuildEnvironment, *changes: set[str]) -> set[str]:
    """Sphinx cannot see that a page depends on ``tbcore``, so none counts as up to date."""
    return env.found_docs


def mark_site(app: Sphinx, error: Exception | None) -> None:
    """Let a later ``make book`` know that this folder is the book's and not a user's."""
    (app.outdir / MANIFEST).touch()


def setup(app: Sphinx) -> dict[str, bool]:
    citations.register()
    pages = Pages()
    for name, default in SETTINGS.items():
        app.add_config_value(name, default, "")
    app.add_role("id", access.IndonesianRole())
    app.add_css_file("book.css", priority=900)
    app.add_css_file("print.css", priority=901)
    app.add_js_file("book.js", loading_method="defer")
    app.set_html_assets_policy("always")  # Sphinx does not see the maths in HTML outputs
    app.connect("config-inited", theme.add_own_files)
    app.connect("config-inited", theme.load_less_of_mathjax)
    app.connect("config-inited", settle_config, priority=950)  # once the contents are read
    app.connect("env-get-outdated", every_page)
    app.connect("env-before-read-docs", pages.execute)
    app.connect("source-read", pages.read)
    app.connect("doctree-read", links.unlink_beyond_the_site, priority=400)
    app.connect("doctree-resolved", links.resolve_site_links)
    app.connect("doctree-resolved", access.describe_figures)
    app.connect("doctree-resolved", access.name_links)
    app.connect("doctree-resolved", access.mark_indonesian)
    app.connect("html-page-context", pages.offer_notebook, priority=900)
    app.connect("html-page-context", theme.mend_page, priority=900)
    app.connect("build-finished", mark_site)
    app.connect("build-finished", theme.drop_icon_script)
    app.connect("build-finished", handouts.write_handouts)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
