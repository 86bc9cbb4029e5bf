"""Made-up papers, worked by hand. The id of a claim says whether it is true, false or open."""

from functools import cache
from pathlib import Path

import pytest
import yaml

import tbcore as tb
from tbcheck.claims.check import check_alone

EXPECTED = {"true": True, "false": False, "open": None}
CLAIMS = [
    pytest.param(path, claim["id"], id=f"{path.stem}-{claim['id']}-{claim['quantity']}")
    for path in sorted(Path(__file__).with_name("papers").glob("*.yml"))
    for claim in yaml.safe_load(path.read_text("utf-8"))["claims"]
]
load = cache(tb.load)


@pytest.mark.parametrize(("path", "id"), CLAIMS)
def test_a_claim_gets_the_verdict_that_its_id_names(path, id):
    found = check_alone(load(path), load(path).claim(id))
    assert not found.fault, found.note
    assert found.agrees is EXPECTED[id.partition("-")[0]], (found.shown, found.note)
