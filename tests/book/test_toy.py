"""What each piece of MyST becomes on the site, in a downloaded notebook and on paper."""

import re
from io import BytesIO
from zipfile import ZipFile

import nbformat
import pytest
from bs4 import BeautifulSoup
from pypdf import PdfReader

from tbbook.pdf import print_book
from tbbook.wheel import wheel_name

HEAD, FOOT = 790, 50  # where the margins of a printed page begin


def article(toy, name):
    html = (toy / f"_build/html/chapters/{name}.html").read_text("utf-8")
    return BeautifulSoup(html, "html.parser").article


def notebook(toy, name):
    return nbformat.read(toy / f"_build/html/notebooks/{name}.ipynb", as_version=4)


def test_citations_read_as_prose_even_without_author_or_year(toy):
    text = article(toy, "decay").p.text
    assert text.startswith("One et al. (2001) let")
    assert text.endswith("(A title without an author, 2002; The unknown paper, n.d.).")
    assert sorted(entry.text for entry in article(toy, "bibliography").select(".citation p")) == [
        "A title without an author. Journal of Toys, 2002.",
        "One, A., van Two, B., and Three, C. A made-up article on SEIR models. "
        "Journal of Toys, 1(2):3–4, 2001.",
        "The unknown paper. Author, title and year are unknown.",
    ]


def test_a_page_shows_another_pages_figure(toy):
    (drawn,) = (
        x.data
        for cell in notebook(toy, "decay").cells
        for x in cell.get("outputs", ())
        if "image/png" in x.get("data", {})
    )
    source = f"data:image/png;base64,{drawn['image/png'].strip()}"
    assert article(toy, "index").figure.img["src"] == source
    assert f"![The same falling curve.]({source})" in notebook(toy, "index").cells[0].source


def test_indonesian_is_marked(toy):
    marked = [
        *article(toy, "decay").select("[lang=id]"),
        *article(toy, "index").select("[lang=id]"),
    ]
    assert [part.text.split()[0] for part in marked] == ["Ringkasan", "peluruhan", "laju"]


def links(toy, name):
    return {link.text: link["href"] for link in article(toy, name).select("p a")}


def test_links_lead_to_exercises_the_manual_and_the_sites_files(toy):
    found = links(toy, "index")
    assert found["Exercise 1.1"] == "decay.html#half-life"
    assert found["manual"] == "../docs/manual.html#use"
    assert found["this state"] == "../chapters/decay.html?k=1&x=2"
    assert found["wheel"] == f"../notebooks/{wheel_name()}"
    assert "PDF (not in this copy)" in article(toy, "index").text
    assert f'pip install {wheel_name()} "{wheel_name()}[book]"' in article(toy, "index").text


def test_the_manual_links_only_to_what_the_site_has(toy):
    assert links(toy, "../docs/manual") == {
        "below": "#use",
        "the chapter": "../chapters/decay.html",
    }
    assert "a page for developers and\nthe contents." in article(toy, "../docs/manual").text
    assert not (toy / "_build/html/docs/inner.html").exists()


def test_a_worksheet_has_its_own_run_and_its_paper_file(toy):
    found, folder = links(toy, "worksheets/decay"), toy / "_build/html/chapters/worksheets"
    assert "a sheet with 5 claims" in article(toy, "worksheets/decay").text
    assert found["the sliders"] == "../../chapters/decay.html?k=3"
    assert (folder / found["paper file"]).read_text().startswith("equations")
    assert ZipFile(toy / "_build/html/notebooks.zip").namelist() == [
        f"notebooks/{name}"
        for name in ("bibliography.ipynb", "decay.ipynb", "index.ipynb", wheel_name())
    ] + ["notebooks/worksheets/decay.yml"]


def test_a_worksheet_prints_alone_on_its_page(toy, browser):
    with browser.new_page() as page:
        page.goto((toy / "_build/html/chapters/worksheets/decay.html").as_uri())
        [sheet] = PdfReader(BytesIO(page.pdf(prefer_css_page_size=True))).pages
    text = " ".join(sheet.extract_text().split())
    assert text.startswith("A worksheet Check the") and "Back matter" not in text


def test_folded_code_takes_next_to_no_height_and_one_switch_opens_it(toy, browser):
    with browser.new_page() as page:
        page.goto((toy / "_build/html/chapters/decay.html").as_uri())
        fold, code = page.locator("details.hide"), page.get_by_text("figsize")
        assert fold.bounding_box()["height"] <= 18 and not code.is_visible()
        page.get_by_role("switch", name="All code").click()
        assert code.is_visible()
        page.get_by_role("switch", checked=True).click()
        assert not code.is_visible()


def test_computed_prose_is_prose_and_a_caption_describes_its_figure(toy):
    page = article(toy, "decay")
    prose = page.select_one(".tag_remove-input")
    assert prose.p.text == r"So \(k = 2\), as above."
    assert prose.a["href"] == "#decay-rate"
    assert prose.td.text == "2"
    assert page.img["alt"] == "Decay at the rate k."


@pytest.mark.parametrize(
    ("page", "expected"),
    [
        ("decay", "One et al. (2001) let $x$ decay"),
        ("decay", "$$x' = -kx \\tag{B1.1}$$\n\n## The rate\n\nEquation (B1.1) has"),
        ("decay", "`[a](b.md)` stays"),
        ("decay", "> Go back to the [front page](index.ipynb).\n> \n> $$k > 0$$"),
        ("decay", "> **Ringkasan**\n> \n> Laju"),
        ("decay", "**Figure.** Decay at the rate $k$."),
        ("decay", "> **Exercise 1.1: Half-life**\n> \n> When is"),
        ("decay", "## References\n\n- A title without an author."),
        ("index", "[The rate](decay.ipynb), equation [(B1.1)](decay.ipynb)"),
        ("bibliography", "- The unknown paper. Author"),
        ("index", "Do [Exercise 1.1](decay.ipynb) and the worksheet, with the manual."),
    ],
)
def test_a_download_is_plain_markdown(toy, page, expected):
    assert expected in "\n".join(cell.source for cell in notebook(toy, page).cells)


def test_a_download_folds_what_the_site_hides(toy):
    folded = [cell for cell in notebook(toy, "decay").cells if "jupyter" in cell.metadata]
    starts = [
        "def set_up",
        "import matplotlib",
        "Markdown(",
        "plt.figure",
        "**Solution to",
        "from math",
    ]
    assert [cell.source[:9] for cell in folded] == [start[:9] for start in starts]
    hidden = [cell.metadata.jupyter.outputs_hidden for cell in folded]
    assert hidden == [False, True, False, False, False, True]


def test_on_a_phone_wide_things_scroll_in_their_box_and_dollars_stay_text(toy, browser):
    with browser.new_page(viewport={"width": 390, "height": 800}) as page:
        page.goto((toy / "_build/html/chapters/decay.html").as_uri())
        for box in ("span.math", "#equation-decay-wide > mjx-container", ".text_html"):
            page.wait_for_selector(f"{box}.more-right")
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert page.locator("#claim-x mjx-container").count() == 1
        assert r"costs $5 or $6, \(as typed\)." in page.inner_text("#claim-x")


def test_a_page_with_an_indonesian_title_is_indonesian_but_its_menu_is_not(toy):
    page = article(toy, "worksheets/decay-id")
    assert page.p.find_parent(lang=True)["lang"] == "id"
    menu = page.find_parent("html").select_one(".bd-docs-nav")
    assert menu.find_parent(lang=True)["lang"] == "en"
    assert [entry.text for entry in menu.select("[lang=id]")] == ["Lembar “kerja”"]
    assert not article(toy, "worksheets/decay").select("[lang=id]")


def test_a_site_without_an_address_does_not_offer_to_install_from_itself(toy):
    assert "Install from a file." in article(toy, "index").text
    assert "Install from a file." in notebook(toy, "index").cells[0].source
    preface = notebook(toy, "decay").cells[0].source
    assert f"{wheel_name()}, which you must put beside" in preface and "site" not in preface


@pytest.fixture(scope="module")
def pdf(toy, browser):
    file = print_book(toy, toy / "_build/html")
    reader = PdfReader(BytesIO(file.read_bytes()))
    file.unlink()
    return reader


def lines(page, top=842, bottom=0):
    """The text between two heights, in points above the foot of an A4 page."""
    found = {}

    def visit(text, matrix, text_matrix, *_):
        height = round(text_matrix[5] * matrix[3] + matrix[5])
        if bottom < height < top:
            found[height] = f"{found.get(height, '')} {text}"

    page.extract_text(visitor_text=visit)
    return [" ".join(found[y].split()) for y in sorted(found, reverse=True) if found[y].strip()]


def test_the_pdf_has_solutions_unfolded_and_maths_typeset(pdf):
    text = " ".join(" ".join(page.extract_text() for page in pdf.pages).split())
    for expected in ("Back matter", "A toy book", "Take logarithms", "0.347", "column19", "3–4"):
        assert expected in text
    assert "a_{omega}" not in text


def test_the_pdf_opens_with_a_bare_title_page(pdf):
    assert lines(pdf.pages[0])[0].startswith("Five tuberculosis models")
    assert lines(pdf.pages[0], bottom=HEAD) == lines(pdf.pages[0], top=FOOT) == []


def test_the_contents_give_true_page_numbers_and_each_page_its_head(pdf):
    entries = [re.fullmatch(r"(.+?) ?(\d+)", line) for line in lines(pdf.pages[1])]
    starts = {int(entry[2]): entry[1] for entry in entries if entry}
    assert len(starts) == 6 and max(starts) > 2 + 6  # so a chapter runs over several pages
    for number, page in enumerate(pdf.pages[2:], start=3):
        title = starts[max(start for start in starts if start <= number)]
        [head] = lines(page, bottom=HEAD)
        assert head.endswith(title) and lines(page, top=FOOT) == [str(number)]
        assert (lines(page, top=HEAD)[0] == title) == (number in starts)
    assert head == "Back matter Bibliography"


def test_the_pdf_has_only_the_manuals_front_page_and_links_into_the_manual_lead_there(pdf):
    assert not any("umpteen" in page.extract_text() for page in pdf.pages)
    links = [[link.get_object() for link in page.get("/Annots", [])] for page in pdf.pages]
    assert all("/Dest" in link for page in links for link in page)
    places = [pdf.named_destinations[link["/Dest"]] for link in links[2]]
    heads = [lines(pdf.pages[pdf.get_destination_page_number(x)], bottom=HEAD) for x in places]
    assert heads.count(["Back matter The manual"]) == 2  # "manual" and "the options"
