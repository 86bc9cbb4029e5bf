"""Links to the files of the site (``site:PATH``), and from the manual to other files."""

import posixpath
import re
from pathlib import PurePosixPath
from urllib.parse import urlsplit

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from tbmath.errors import InputError
from tbmath.extras import DISTRIBUTION

from .wheel import wheel_name

SCHEME = "site:"
NOTEBOOKS = "notebooks"
PDF = "book.pdf"
NO_PDF = " (not in this copy)"
EITHER = re.compile(r"\{\{if address\}\}(.*?)\{\{else\}\}(.*?)\{\{end\}\}", re.DOTALL)


def site_address(address: str) -> str:
    """Where the site will be published, with a closing slash; empty if that is not known."""
    if not address:
        return ""
    try:
        url = urlsplit(address)
        fine = url.scheme in ("http", "https") and url.hostname and url.port != 0
    except ValueError:
        fine = False
    if not fine or not address.isprintable() or set(address) & set(" ?#\"'`<>()\\"):
        raise InputError(f"the address must be like https://example.org/book/, not {address!r}")
    return f"{address.rstrip('/')}/"


def has_notebook(docname: str) -> bool:
    """The chapters do. Worksheets and the manual do not."""
    return posixpath.dirname(docname) == "chapters"


def site_path(target: str) -> str:
    """The path below the site's root that a ``site:`` link means."""
    path = target.removeprefix(SCHEME)
    return f"{NOTEBOOKS}/{wheel_name()}" if path == "wheel" else path


def fill_in(text: str, address: str) -> str:
    """Settle what depends on the site's address.

    ``{{wheel}}`` and ``{{wheel[extra]}}`` become what pip takes for the site's wheel, and
    ``{{if address}}A{{else}}B{{end}}`` becomes A or B.
    """

    def for_pip(match: re.Match[str]) -> str:
        url, extra = f"{address}{site_path('wheel')}", match[1] or ""
        if not address:
            return wheel_name() + extra
        return f"{DISTRIBUTION}{extra} @ {url}" if extra else url

    text = EITHER.sub(r"\1" if address else r"\2", text)
    return re.sub(r"\{\{wheel(\[\w+\])?\}\}", for_pip, text)


def resolve_site_links(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for link in list(doctree.findall(nodes.reference)):
        if not link.get("refuri", "").startswith(SCHEME):
            continue
        path = site_path(link["refuri"])
        if path == PDF and not app.config.tbbook_pdf:
            link.replace_self([*link.children, nodes.Text(NO_PDF)])
        else:
            link["refuri"] = "../" * docname.count("/") + path.replace("&amp;", "&")


def unlink_beyond_the_site(app: Sphinx, doctree: nodes.document) -> None:
    """The manual may link to any file of the project. Where the site lacks it, the words remain."""
    docname = app.env.docname
    if PurePosixPath(docname).parts[0] != "docs":
        return
    for link in list(doctree.findall(addnodes.download_reference)):
        link.replace_self(link.children)
    for link in list(doctree.findall(addnodes.pending_xref)):
        target = link["reftarget"].partition("#")[0]
        if link.get("refdomain") != "doc":  # MyST found no such page among the sources
            target = posixpath.normpath(posixpath.join("docs", target)).removesuffix(".md")
        within = link["reftarget"].startswith("#") or link.get("local")
        if link["reftype"] == "myst" and not within and target not in app.env.found_docs:
            link.replace_self(link.children)
