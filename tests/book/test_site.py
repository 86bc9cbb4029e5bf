"""The real book, as a reader meets it: from a folder, on a phone, and under a sub-path."""

import re
import subprocess
import sys
from contextlib import contextmanager
from functools import cache
from io import BytesIO
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import nbformat
import pytest
from axe_playwright_python.base import AXE_SCRIPT
from bs4 import BeautifulSoup
from pypdf import PdfReader

from tbbook.runs import code_cells, read_page
from tbcore.sources import source_root

CHAPTERS = source_root() / "chapters"
NOTEBOOKS = sorted(path.stem for path in CHAPTERS.glob("*.md"))
PAGES = re.findall(r"(?:root|file): (\S+)", (source_root() / "_toc.yml").read_text("utf-8"))
WORKSHEETS = [name for name in PAGES if "worksheets/" in name]
HEAVIEST = 2_500_000  # bytes that a page may load
PHONE = {"width": 390, "height": 800}
RAW_MYST = re.compile(
    r"\{[a-z][\w:-]*\}`|[`:]{3}\{|^\([\w-]+\)=$|^:[\w-]+: |\]\([\w./-]+\.md|\]\(#", re.M
)
RAW_ON_SITE = re.compile(r"\\[(\[]|\\[a-zA-Z]{2}|\$[^$\n]+\$|\$\$|\*\*\w|\|---|\{(?:eq|cite:\w+)\}")
UNFOLD = """() => {
    for (const box of document.querySelectorAll(".toggle-hidden, article details")) {
        box.classList.remove("toggle-hidden");
        box.open = true;
    }
}"""
PROSE = """() => {
    const copy = document.querySelector("article").cloneNode(true);
    for (const part of copy.querySelectorAll("pre, code, script, style, .math")) part.remove();
    return copy.textContent;
}"""
# MathJax shows a command that it does not know in red.
BAD_MATHS = "mjx-merror, mjx-mtext[style*='red'], article .math:not(:has(mjx-container))"

AXE = Path(__file__).with_name("axe.js").read_text("utf-8")


@cache
def parsed(file):
    return BeautifulSoup(file.read_text("utf-8"), "html.parser")


@cache
def anchors(file):
    return {element["id"] for element in parsed(file).select("[id]")}


@contextmanager
def watched(browser, home, **options):
    """A page that must request nothing outside ``home``, miss no file and log no error."""
    faults = []

    def refuse(route):
        faults.append(f"outside request: {route.request.url}")
        route.abort()

    with browser.new_page(**options) as page:
        page.route(re.compile(f"^(?!{re.escape(home)}|data:|blob:)"), refuse)
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda log: log.type == "error" and faults.append(log.text))
        yield page
    assert faults == []


@pytest.fixture(scope="module")
def served(site, serve):
    """The site's address on a loopback server, under the sub-path ``/html/``."""
    return f"{serve(site.parent)[0]}{site.name}/"


@pytest.fixture(params=["file", "sub-path"])
def home(request, site, served):
    return served if request.param == "sub-path" else f"{site.as_uri()}/"


@pytest.mark.parametrize("name", PAGES)
def test_a_page_is_whole_offline_light_accessible_and_fits_a_phone(browser, site, name):
    """One test for all of these, since loading and typesetting a page is what takes the time."""
    loaded = set()
    with watched(browser, site.as_uri(), viewport=PHONE, reduced_motion="reduce") as page:
        page.on("request", lambda request: loaded.add(urlsplit(request.url)))
        page.goto((site / f"{name}.html").as_uri())
        page.evaluate("MathJax.startup.promise.then(() => null)")
        page.evaluate(UNFOLD)
        assert page.locator(BAD_MATHS).all_text_contents() == []
        prose = page.evaluate(PROSE)
        assert RAW_ON_SITE.findall(prose) + RAW_MYST.findall(prose) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
        page.add_style_tag(content="* { transition: none !important; }")
        page.evaluate(AXE_SCRIPT)
        violations = page.evaluate(AXE)
        assert not violations, "\n".join(violations)
    files = [Path(url2pathname(url.path)) for url in loaded if url.scheme == "file"]
    assert sum(file.stat().st_size for file in files) <= HEAVIEST


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_the_sample_report_is_linked_and_accessible(browser, site, scheme):
    assert parsed(site / "chapters/check-your-paper.html").select("a[href='../report.html']")
    with watched(browser, site.as_uri(), color_scheme=scheme) as page:
        page.goto((site / "report.html").as_uri())
        page.evaluate(AXE_SCRIPT)
        assert page.evaluate(AXE) == []


@pytest.mark.parametrize("name", PAGES)
def test_each_figure_has_words_of_its_own(site, name):
    for image in parsed(site / f"{name}.html").select("article img"):
        caption = image.find_next("span", "caption-text")
        assert len(image["alt"].split()) > 7, image["alt"]
        assert not caption or image["alt"].split()[:8] != caption.text.split()[:8], image["alt"]


@pytest.mark.parametrize("name", sorted({*NOTEBOOKS} - {"bibliography", "glossary"}))
def test_each_chapter_has_a_ringkasan(site, name):
    marked = parsed(site / "chapters" / f"{name}.html").select("[lang=id] > .admonition-title")
    assert [title.text for title in marked] == ["Ringkasan"]


@pytest.mark.parametrize("name", WORKSHEETS)
def test_nothing_around_a_worksheet_tells_what_the_chapters_found(site, name):
    """Not the sidebar, the links to the pages before and after, the title, or a tooltip."""
    page = parsed(site / f"{name}.html")
    for paper in (CHAPTERS / "worksheets").glob("*.yml"):
        title = parsed(site / "chapters" / f"{paper.stem}.html").select_one("article h1").text
        subject, _, finding = title.removesuffix("#").partition(": ")
        assert page.select_one(f".bd-docs-nav a[href='../{paper.stem}.html']").text == subject
        assert finding and finding not in str(page)


@pytest.mark.parametrize("name", WORKSHEETS)
def test_a_worksheet_is_marked_with_its_language_and_fits_one_sheet(browser, site, name):
    language = parsed(site / f"{name}.html").select_one("article ol").find_parent(lang=True)
    assert language["lang"] == ("id" if name.endswith("-id") else "en")
    with browser.new_page() as page:
        page.goto((site / f"{name}.html").as_uri())
        page.evaluate("MathJax.startup.promise.then(() => null)")
        assert len(PdfReader(BytesIO(page.pdf(prefer_css_page_size=True))).pages) <= 2


def test_the_manual_is_one_closed_entry_of_the_sidebar_and_lists_its_pages(site):
    menu = parsed(site / "chapters/index.html").select_one(".bd-docs-nav")
    [front] = menu.select(".toctree-l1 > a[href^='../docs/']")
    folded = {link["href"] for link in front.parent.select("details:not([open]) a")}
    listed = {link["href"] for link in parsed(site / "docs/manual.html").select("article td a")}
    assert listed and folded == {f"../docs/{page}" for page in listed}


def test_without_an_address_no_notebook_is_said_to_install_from_the_site(site):
    text = " ".join(parsed(site / "chapters/run-it-yourself.html").article.text.split())
    assert "installs the wheel that you uploaded" in text
    assert "from this site" not in text and "{{" not in text


@pytest.mark.parametrize("name", PAGES)
def test_links_and_anchors_lead_somewhere(site, name):
    file = site / f"{name}.html"
    broken = []
    for element in parsed(file).select("a[href], link[href], [src]"):
        url = urlsplit(element.get("href", element.get("src")))
        if url.scheme:
            continue
        target = (file.parent / unquote(url.path)).resolve() if url.path else file
        found = target.is_relative_to(site.resolve()) and target.is_file()
        if not found or (url.fragment and unquote(url.fragment) not in anchors(target)):
            broken.append(url.geturl())
    assert broken == []


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_a_download_has_the_pages_code_and_no_myst(site, name):
    """The code is known to run in any folder, since the build and nbval run it in an empty one."""
    notebook = nbformat.read(site / "notebooks" / f"{name}.ipynb", as_version=4)
    nbformat.validate(notebook)
    code = [cell.source for cell in code_cells(read_page(CHAPTERS / f"{name}.md"))]
    assert [cell.source for cell in code_cells(notebook)[1:]] == code
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    without_examples = re.sub(r"(?ms)^(`{3,})\w*\n.*?^\1$", "", prose)
    assert RAW_MYST.findall(without_examples) == []


def test_the_chapters_code_passes_ruff(site):
    notebooks = sorted((site / "notebooks").glob("*.ipynb"))
    command = [sys.executable, "-m", "ruff", "check", "--no-cache", "--output-format=concise"]
    command += ["--config", source_root() / "pyproject.toml"]
    result = subprocess.run([*command, *notebooks], capture_output=True, text=True)
    assert result.returncode == 0, result.stdout


def test_a_search_for_r0_finds_its_chapter_first(browser, home):
    with watched(browser, home) as page:
        page.goto(f"{home}index.html")
        page.wait_for_url("**/chapters/index.html")
        page.locator(".search-button__button:visible").click()
        page.locator("input[type=search]:visible").fill("R0")
        page.keyboard.press("Enter")
        page.wait_for_url("**/search.html?*")
        page.locator("#search-results a").first.click()
        page.wait_for_url(f"{home}chapters/reproduction-number.html*")


def test_the_phone_menu_leads_to_a_chapter_that_downloads(browser, home, site):
    with watched(browser, home, viewport=PHONE) as page:
        page.goto(f"{home}chapters/index.html")
        link = page.locator(".bd-docs-nav a[href='treatment.html']")
        assert not link.is_visible()
        page.locator(".primary-toggle:visible").click()
        link.click()
        page.wait_for_url("**/treatment.html")
        with page.expect_download() as download:
            page.click(".btn-download-notebook")
        assert download.value.suggested_filename == "treatment.ipynb"
        expected = (site / "notebooks" / "treatment.ipynb").read_bytes()
        assert download.value.path().read_bytes() == expected


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_html_outputs_follow_the_readers_colour_scheme(browser, site, scheme):
    with watched(browser, site.as_uri(), color_scheme=scheme) as page:
        page.goto((site / "chapters" / "treatment.html").as_uri())
        assert page.get_attribute("html", "data-theme") == scheme
        colour = "(element) => getComputedStyle(element).color"
        output, text = (page.locator(each).first for each in (".text_html", "article p"))
        assert output.evaluate(colour) == text.evaluate(colour)
