"""Each worksheet's paper file repeats the book's, and gives away nothing."""

import re
from dataclasses import replace

import pytest

import tbcore as tb
from tbcheck.cards.worksheet import load_worksheet, originals, parameters, questions
from tbcheck.paper import VERDICTS
from tbcore.sources import PACKAGE

NAMES = sorted(path.stem for path in (PACKAGE / "papers").glob("*.yml"))
MODEL = ("equations", "parameters", "initial", "infected", "new_infections", "time_unit")
CLAIM = ("where", "printed", "quantity", "variant", "overrides", "when", "within", "at", "until")


def fields(record, names):
    return {name: getattr(record, name) for name in names}


@pytest.fixture(scope="module", params=NAMES)
def files(request):
    return load_worksheet(request.param), tb.load(request.param)


def test_the_models_are_the_books(files):
    sheet, paper = files
    for variant in None, *sheet.variants:
        ours, theirs = sheet.variant(variant), paper.variant(variant)
        assert fields(ours, MODEL) == fields(theirs, MODEL)
        assert ours.definitions.items() <= theirs.definitions.items()


def test_the_printed_values_are_the_books(files):
    sheet, paper = files
    for claim in sheet.claims.values():
        if claim.id in paper.claims:
            assert fields(claim, CLAIM) == fields(paper.claim(claim.id), CLAIM)
        else:
            coefficients = [each.printed for each in originals(paper, claim.id)]
            assert [each.text for each in claim.entries] == ["1", *coefficients]


def test_no_verdict_is_given_away(files):
    sheet, paper = files
    assert not sheet.chapter and not sheet.causes
    assert not any(x.verdict or x.cause or x.reason for x in sheet.claims.values())
    for file in sheet.path.parent.glob(f"{sheet.path.stem}*"):
        text = file.read_text("utf-8").lower()
        assert [x for x in (*VERDICTS, *paper.causes, "verdict", "slip") if x in text] == []


def test_the_file_alone_gives_the_books_verdicts_and_both_kinds_occur(files):
    sheet, paper = files
    found = {each.id: each.agrees for each in tb.check(sheet)}
    recorded = {id: all(VERDICTS[x.verdict] for x in originals(paper, id)) for id in sheet.claims}
    assert found == recorded
    assert set(found.values()) == {True, False}


def test_a_sheet_cannot_leave_out_a_claim():
    with pytest.raises(tb.InputError, match="a hint for each of free-s, "):
        questions(load_worksheet("treatment"), {"free-s": "Put i = 0."})


def test_a_translation_changes_the_words_and_no_number(files):
    sheet, _ = files
    hints = dict.fromkeys(sheet.claims, "")
    english, indonesian = (
        parameters(sheet, language).rich + questions(sheet, hints, language).rich
        for language in ("en", "id")
    )
    number = re.compile(r"\d+(?:[.,]\d+)*")
    assert number.findall(indonesian) == number.findall(english)
    assert re.findall(r"\b(?:the|is|rate|year|value|Source)\b", indonesian) == []
    assert parameters(sheet) == tb.parameter_table(sheet.model)


def test_new_words_in_a_paper_file_need_a_translation():
    sheet = load_worksheet("treatment")
    claims = {"free-s": replace(sheet.claim("free-s"), says="Something new")}
    with pytest.raises(tb.InputError, match=r"id\.toml: no translation of 'Something new'"):
        questions(replace(sheet, claims=claims), {"free-s": ""}, "id")
