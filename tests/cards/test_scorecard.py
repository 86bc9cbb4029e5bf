"""The scorecard counts causes before claims, and its one table filters."""

from tbcheck.cards.scorecard import claim_table, overview
from tbcheck.claims.finding import Finding

FINDINGS = [
    Finding("one", "a", "", "fine", "2", 2.0, True, "reproduced"),
    Finding("one", "b", "", "slip", "3", 2.0, False, "misprint", cause="lost"),
    Finding("one", "c", "", "grave", "0.5", 2.0, False, "refuted", cause="lost"),
    Finding("two", "a", "", "<b>other</b>", "3", 2.0, False, "misprint", cause="lost"),
]


def test_each_paper_has_its_own_causes():
    counted = [
        [int(x) for x in line if x.isdigit()] for line in overview(FINDINGS).plain.split("\n")
    ]
    assert counted == [[1, 2, 3], [1, 1, 1]]


def test_the_table_filters_by_paper_and_by_verdict(browser):
    page = browser.new_page()
    page.set_content(claim_table(FINDINGS).rich)
    titles = page.locator("tbody tr:visible a").all_inner_texts
    assert titles() == ["grave", "slip", "<b>other</b>", "fine"]
    page.get_by_label("Verdict").select_option("misprint")
    assert titles() == ["slip", "<b>other</b>"]
    page.get_by_label("Paper").select_option("one")
    assert (titles(), page.inner_text("output")) == (["slip"], "1 of 4 claims")
    assert page.get_attribute("tbody tr:visible a", "href") == "one.html#claim-b"
    page.close()
