"""Our changes to sphinx-book-theme: its faults, its weight, and the book's own files."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

STATIC = Path(__file__).parent.with_name("static")
TEMPLATES = Path(__file__).parent.with_name("templates")
CORRECTIONS = {
    'class="eqno">(': 'class="eqno">(B',  # math_eqref_format changes only the references
    'role="doc-biblioentry"': 'role="listitem"',  # the first is deprecated
}


def add_own_files(app: Sphinx, config: Config) -> None:
    config.html_static_path = [*config.html_static_path, str(STATIC)]
    config.templates_path = [str(TEMPLATES), *config.templates_path]
    config.html_favicon = str(STATIC / "favicon.svg")


def load_less_of_mathjax(app: Sphinx, config: Config) -> None:
    """Its usual bundle is half as large again, for a menu. Screen readers still get MathML."""
    config.mathjax_path = "mathjax/startup.js"
    parts = {"load": ["input/tex", "output/chtml", "a11y/assistive-mml"]}
    config.mathjax3_config = {**(config.mathjax3_config or {}), "loader": parts}


def mend_page(app: Sphinx, page: str, template: str, context: dict[str, Any], _: object) -> None:
    # With this bar the theme has two menu buttons and two search boxes, and wires the hidden ones.
    context["theme_navbar_persistent"] = []
    if "body" in context:
        for written, meant in CORRECTIONS.items():
            context["body"] = context["body"].replace(written, meant)


def drop_icon_script(app: Sphinx, error: Exception | None) -> None:
    """The theme loads 1.5 MB to draw icons that its style sheet draws too, with a font."""
    scripts = app.outdir / "_static" / "scripts"
    if scripts.is_dir():
        (scripts / "fontawesome.js").write_text("", "utf-8")
        (scripts / "fontawesome.js.map").unlink(missing_ok=True)
