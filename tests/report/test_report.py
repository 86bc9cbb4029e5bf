"""`tbcore report`, as its reader meets it: in a browser, with no network."""

import io
from base64 import b64decode
from pathlib import Path

import pytest
from axe_playwright_python.base import AXE_SCRIPT
from bs4 import BeautifulSoup
from pypdf import PdfReader

from tbcheck.command.cli import main
from tbcheck.report.mathml import mathml

TEXT = r"</script></pre><img src=x onerror=window.ran=1> \(x\) $a$ &amp;"
PAPER = f"""\
title: {TEXT}
time_unit: <b>day
equations:
  S: L - bSI - mS
  I: bSI - (m + g)I
compartments:
  S: {TEXT}
infected: [I]
parameters:
  L: 2
  m: 0,02
  g: 0.1731
  b:
    value: 0.00547
    meaning: {TEXT}
initial: {{S: 99, I: 1}}
claims:
  - {{id: right, quantity: disease_free.S, printed: 100}}
  - {{id: formula, quantity: R0, printed: b*L/(m*g)}}
  - id: ρ.1
    says: {TEXT}
    quantity: stable.disease_free
    printed: stable
  - {{id: step, says: a step of the proof, verdict: refuted}}
  - {{id: mistyped, quantity: R1, printed: 2}}
"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    (folder / "mine.yml").write_text(PAPER, encoding="utf-8")
    (folder / "mine.md").write_text("```{code-cell}\nopen('ran', 'w')\n```\n")
    assert main(["report", str(folder / "mine.yml"), "--html", str(folder / "mine.html")]) == 2
    return folder / "mine.html"


@pytest.fixture(scope="module")
def page(browser, report):
    page = browser.new_page(viewport={"width": 390, "height": 800})
    page.seen = []
    page.on("pageerror", lambda error: page.seen.append(error))
    page.on("request", lambda request: page.seen.append(request.url))
    page.goto(report.as_uri())
    yield page
    page.close()


def test_it_loads_nothing_and_fits_a_phone(page, report):
    assert [x for x in page.seen if not str(x).startswith("data:")] == [report.as_uri()]
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    drawn = page.evaluate("[...document.images].map(x => x.naturalWidth > 0 && x.alt != '')")
    assert drawn == [True] * 5
    assert page.locator("#model math").first.bounding_box()["width"] > 0


def test_a_users_text_stays_text(page, report):
    assert page.inner_text("h1") == TEXT and page.evaluate("window.ran") is None
    assert page.text_content("pre.source") == PAPER
    assert b64decode(page.get_attribute("#repeat a", "href").partition(",")[2]).decode() == PAPER
    assert str(report.parent) not in report.read_text("utf-8")


def test_the_summary_puts_the_gravest_first_and_leads_to_the_claims(page):
    assert (
        page.inner_text(".lead") == "Of 3 claims checked, 2 disagree with the model and 1 agrees."
    )
    assert page.locator(".errors a").all_inner_texts() == [TEXT, "the basic reproduction number"]
    assert f"R₀ is {0.00547 * 100 / 0.1931:.4g}" in page.inner_text("#summary")
    assert "Line 25" in page.inner_text(".faulty")
    page.locator(".errors a").first.click()
    assert page.evaluate("document.querySelector(':target').id") == "claim-ρ.1"
    assert page.text_content("#claim-formula .differs") == "m"
    assert "'bSI' is read as b*S*I" in page.inner_text("#model")


def test_no_chapter_is_run(page, report):
    assert "1 claim that only a chapter's code can compute" in page.inner_text("#summary")
    assert not report.with_name("ran").exists()


@pytest.mark.parametrize("scheme", ["dark", "light"])
def test_axe_finds_no_violation(page, scheme):
    page.emulate_media(color_scheme=scheme)
    page.evaluate(AXE_SCRIPT)
    violations = page.evaluate("async () => (await axe.run()).violations")
    assert [(each["id"], each["nodes"][0]["html"]) for each in violations] == []


def test_the_explorer_solves_again(page):
    slider = page.locator("#explorer input[type=range]").first
    slider.press("End")
    page.get_by_text(f"R₀ = {2 * 0.00547 * 100 / 0.1931:.4g}").first.wait_for(timeout=20_000)
    assert slider.input_value() == slider.get_attribute("max")


def test_on_paper_nothing_is_folded_away(page):
    text = " ".join(each.extract_text() for each in PdfReader(io.BytesIO(page.pdf())).pages)
    assert all(
        x in text for x in ("Summary", "Equilibria", "tbcore report mine.yml", "id: mistyped")
    )
    assert page.locator("details").count() == 0


def test_it_replaces_only_a_report_and_says_what_does_not_apply(command):
    Path("mine.yml").write_text("equations: {X: -k*X*sin(t)}\nparameters: {k: }")
    for _ in range(2):
        assert command("report", "mine.yml", "--html", "mine.html")[0] == 0
    text = BeautifulSoup(Path("mine.html").read_text("utf-8"), "html.parser").main.text
    assert "depend on the time" in text and "itself failed" not in text

    Path("notes.html").write_text("<p>Made with tbcore report</p>")
    for target in "notes.html", "mine.yml", ".", "nowhere/mine.html":
        assert command("report", "mine.yml", "--html", target)[0] == 2
    assert Path("notes.html").read_text() == "<p>Made with tbcore report</p>"
    assert sorted(x.name for x in Path().iterdir()) == ["mine.html", "mine.yml", "notes.html"]


def test_the_summary_and_the_cards_count_a_fault_of_our_copy_alike(command, model_file):
    claims = """
causes: {scan: A digit is unclear.}
copy_faults: [scan]
claims:
  - {id: blurred, quantity: R0, printed: 0.77, cause: scan}
  - {id: wrong, quantity: R0, printed: 77}
"""
    Path("mine.yml").write_text(model_file("seir").read_text() + claims)
    command("report", "mine.yml", "--html", "mine.html")
    page = BeautifulSoup(Path("mine.html").read_text("utf-8"), "html.parser")
    badges = ["≈ perhaps our copy", "≠ misprint"]
    assert [page.select_one(f"#claim-{id} span").text for id in ("blurred", "wrong")] == badges
    assert [each.text for each in page.select(".meanings dt")] == badges
    assert [each.text for each in page.select(".key > span")] == [f"{x} 1" for x in badges]
    assert page.select_one("#summary [role=img]")["aria-label"] == "1 perhaps our copy, 1 misprint"
    assert page.select_one(".lead").text == (
        "Of 2 claims checked, 1 disagrees with the model, 0 agree "
        "and 1 may differ only in our copy of the paper."
    )


def test_it_shows_what_a_variant_changes_and_chooses_a_start(command, model_file):
    variant = "variants: {fast: {parameters: {beta1: 0.9}}}"
    Path("mine.yml").write_text(model_file("strains").read_text() + variant)
    assert command("report", "mine.yml", "--html", "mine.html")[0] == 0
    page = BeautifulSoup(Path("mine.html").read_text("utf-8"), "html.parser")
    assert page.select_one(".variant").text == "fastValues: β₁ = 0.9"
    assert "so we chose one: S = 0.999" in page.main.text


@pytest.mark.parametrize(
    ("tex", "text", "tags"),
    [
        (r"\frac{\beta_{1}}{\Lambda - 2.5}", "β1Λ−2.5", {"mfrac", "msub"}),
        (r"\sqrt[3]{x^{2}} + \tilde{S}^{*}", "x23+S~∗", {"mroot", "msup", "mover"}),
        (r"\left(\begin{matrix}a & b \\[3pt] c & d\end{matrix}\right)", "abcd", {"mtable"}),
        (r"\max\left(\ln\left(x\right), 1\right)", "max(ln(x),1)", set()),
    ],
)
def test_latex_becomes_mathml(tex, text, tags):
    math = BeautifulSoup(mathml(tex), "html.parser")
    assert math.text == text and tags <= {each.name for each in math.find_all()}
