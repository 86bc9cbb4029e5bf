"""A paper's chapter teaches in the open, folds its audit away, and is short."""

import pytest
from bs4 import BeautifulSoup

import tbcore as tb

CHAPTERS = ["treatment", "therapy", "vaccination", "pseudo-recovery", "immigration"]
SCREEN = {"width": 1280, "height": 900}
MOST_SCREENS, MOST_VERDICTS, MOST_CODE = 16, 4, 0.25
HEIGHTS = """() => {
    const open = [...document.querySelectorAll("article .cell > .cell_input")];
    const seen = open.filter((cell) => !cell.closest(".toggle-hidden"));
    const code = seen.reduce((sum, cell) => sum + cell.offsetHeight, 0);
    return [document.documentElement.scrollHeight, code];
}"""

pytestmark = pytest.mark.parametrize("name", CHAPTERS)


@pytest.fixture
def file(site, name):
    return site / "chapters" / f"{name}.html"


@pytest.fixture
def article(file):
    return BeautifulSoup(file.read_text("utf-8"), "html.parser").article


@pytest.fixture
def page(browser):
    with browser.new_page(viewport=SCREEN, reduced_motion="reduce") as opened:
        yield opened


def load(page, address):
    page.goto(address)
    page.evaluate("MathJax.startup.promise.then(() => document.fonts.ready).then(() => null)")


def test_it_derives_and_simulates_in_open_cells(article):
    cells = article.select(".cell > .cell_input")
    code = "".join(cell.text for cell in cells if not cell.find_parent(class_="solution"))
    assert "solve_ivp(" in code and ".jacobian(" in code


def test_each_claim_has_one_anchor_and_few_are_outside_the_closed_ledger(article, name):
    (ledger,) = article.select("details.tb-ledger")
    anchors = [each["id"] for each in article.select("[id^=claim-]")]
    assert sorted(anchors) == sorted(f"claim-{id}" for id in tb.load(name).claims)
    assert not ledger.has_attr("open")
    assert len(anchors) - len(ledger.select("[id^=claim-]")) <= MOST_VERDICTS


def test_it_is_short_and_mostly_not_code(page, file):
    load(page, file.as_uri())
    height, code = page.evaluate(HEIGHTS)
    assert height / SCREEN["height"] <= MOST_SCREENS
    assert 0 < code / height <= MOST_CODE


def test_a_link_to_a_claim_or_to_the_ledger_opens_it(page, file, article):
    for id in ("ledger", article.select(".tb-ledger [id^=claim-]")[-1]["id"]):
        page.goto("about:blank")
        load(page, f"{file.as_uri()}#{id}")
        assert page.locator(".tb-ledger").evaluate("(ledger) => ledger.open")
        assert 0 <= page.locator(f"[id='{id}']").bounding_box()["y"] < SCREEN["height"]
