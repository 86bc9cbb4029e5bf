"""A sample of the layouts, and a check that a misreading is noticed."""

import pytest

from tbmath.formulas import layout

from .trial import trial


@pytest.mark.parametrize("seed", [0, 5, 12, 19])
def test_no_layout_is_misread(seed):
    tally = trial(seed, ["layouts"])
    assert tally.wrongs == []
    assert tally.rights.total() > 2 * len(tally.undecideds)


def test_a_number_that_multiplies_is_noticed(monkeypatch):
    monkeypatch.setattr(layout, "asides", lambda *_: [])
    assert trial(0, ["layouts"]).wrongs
