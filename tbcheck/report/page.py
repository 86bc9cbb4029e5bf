"""The report as a whole. It runs no chapter, so a paper file is all that it reads."""

import shlex
from collections.abc import Sequence
from html import escape
from importlib.metadata import version
from importlib.resources import files

import matplotlib.pyplot as plt
import sympy as sp

from tbcore.style import use_style
from tbmath.extras import DISTRIBUTION
from tbmath.formulas.faults import Log

from ..claims.finding import Finding
from ..reading.paper_file import PAPERS
from ..reading.source import read_text
from .analysis import analysis_section, explorer_section
from .claims import claims_section, with_title
from .markup import attempt, embedded, paragraph
from .mathml import with_mathml
from .model import model_section
from .study import Study
from .summary import summary_section

MARK = '<meta name="generator" content="tbcore report">'  # only a file with this is replaced
RELEASE = f"tbcore {version(DISTRIBUTION)}"
ASSETS = ("report.css", "report.js")


def report_page(study: Study, findings: Sequence[Finding]) -> str:
    """Return the page as HTML, given the findings of the claims that need no chapter."""
    paper = study.paper
    findings = [with_title(each, paper.claims[each.id]) for each in findings]
    with plt.rc_context():
        use_style()
        model, analysis = model_section(paper), analysis_section(study)
    sections = {
        "summary": ("Summary", summary_section(study, findings)),
        "model": ("The model as we read it", model),
        "claims": ("Claims", claims_section(paper, findings)),
        "analysis": ("Analysis", analysis),
        "explorer": ("Explorer", attempt(lambda: explorer_section(study), "The explorer")),
        "repeat": ("To repeat this check", _repeat(study)),
    }
    links = "".join(f'<a href="#{id}">{title}</a>' for id, (title, _) in sections.items())
    body = "".join(
        f'<section id="{id}"><h2>{title}</h2>{content}</section>\n'
        for id, (title, content) in sections.items()
    )
    style, script = (files(__package__).joinpath(x).read_text("utf-8") for x in ASSETS)
    title = escape(paper.title or paper.name)
    return f"""<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
{MARK}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}: printed results, recomputed</title>
<link rel="icon" href="data:,">
<style>{style}</style>
<script>{script}</script>
</head>
<body>
<header>
<p class="kicker">Printed results, recomputed</p>
<h1>{title}</h1>
<p class="aside">From {escape(paper.path.name)}, by {RELEASE}</p>
<nav aria-label="Sections">{links}</nav>
</header>
<main>
{with_mathml(body)}</main>
</body>
</html>
"""


def _repeat(study: Study) -> str:
    paper, vary, until = study.paper, study.asked_parameter, study.asked_until
    name = paper.path.name
    words = ["tbcore", "report", name, "--html", "report.html"]
    words += ["--vary", str(vary)] if vary else []
    words += ["--until", f"{until:.15g}"] if until else []
    bundled = f" The package holds it too, as {paper.name}." * (paper.path.parent == PAPERS)
    address = embedded(paper.path.read_bytes(), "application/yaml")
    return (
        paragraph(
            f"This page was made by {RELEASE}, the command of the project tb-papers-book, with "
            f"SymPy {sp.__version__}. Save the paper file below as {name}, and run this.{bundled}"
        )
        + f"<pre>{escape(shlex.join(words))}</pre>"
        + f'<h3>The paper file <a href="{address}" download="{escape(name)}">Save</a></h3>'
        + f'<pre class="source">\n{escape(read_text(paper.path, Log()))}</pre>'
    )
