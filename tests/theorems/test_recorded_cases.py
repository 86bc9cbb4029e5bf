"""Every claim of `benchmarks/theorem_cases` gets its recorded verdict, and a readable note."""

import re
from functools import cache
from pathlib import Path

import pytest
import yaml

import tbcore as tb
from tbcheck.claims.check import check_alone
from tbmath.notation import label

FILES = sorted((Path(__file__).parents[2] / "benchmarks" / "theorem_cases").glob("*.yml"))
CLAIMS = [
    pytest.param(path, claim["id"], id=f"{path.stem}-{claim['id']}")
    for path in FILES
    for claim in yaml.safe_load(path.read_text("utf-8"))["claims"]
]
load = cache(tb.load)


def undefined_names(note, model):
    """Names such as c₂ that are neither the model's nor defined in the note."""
    own = map(label, ["R0", *model.states, *model.parameters, *model.definitions])
    used = set(re.findall(r"[^\W\d₀-₉]+[\d₀-₉]+|_\w+", note)) - set(own)
    return [x for x in sorted(used) if not re.search(f"{x} (=|is) ", note)]


@pytest.mark.parametrize(("path", "id"), CLAIMS)
def test_a_recorded_verdict(path, id):
    paper = load(path)
    found = check_alone(paper, paper.claim(id))
    assert found.ok, found.note
    assert not (found.agrees and undefined_names(found.note, paper.model))
