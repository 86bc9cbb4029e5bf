"""One run lists every fault, each once, and a faulty claim leaves the others standing."""

import pytest

import tbcore as tb
from tbcheck.reading.paper_file import load_with_faults, read_assignment, read_parameter

SOUND = """\
equations:
  S: gamma*I - beta*S*I
  I: beta*S*I - gamma*I
infected: [I]
parameters:
  beta: 2
  gamma: 1
variants:
  slow: {parameters: {beta: 1}}
claims:
  - {id: first, quantity: R0, printed: 2}
  - {id: second, quantity: endemic.I, printed: 1 - gamma/beta, verdict: reproduced}
  - {id: third, quantity: R0, printed: 1, variant: slow}
"""


@pytest.fixture
def damaged(tmp_path):
    def damaged(*changes):
        text, path = SOUND, tmp_path / "mine.yml"
        for clean, typed in changes:
            text = text.replace(clean, typed)
        path.write_text(text, encoding="utf-8")
        return path

    return damaged


def lines_of_faults(path):
    with pytest.raises(tb.InputError) as caught:
        tb.load(path)
    return [int(x.removeprefix(f"{path}:").split(":")[0]) for x in str(caught.value).splitlines()]


def test_faults_of_every_part_are_listed_together(damaged):
    path = damaged(
        ("S: gamma*I", "S: gama*I"),
        ("[I]", "[J]"),
        ("beta: 2", "beta: 1,35,1"),
        ("gamma: 1", "gamma: *1"),
        ("{beta: 1}", "{beta: 1 +}"),
        ("R0, printed: 2", "R0, printed: 2, wher: 3"),
        ("gamma/beta, verdict: reproduced", "gamma/bta, verdict: good"),
    )
    assert lines_of_faults(path) == [2, 4, 6, 7, 9, 11, 12, 12]
    with pytest.raises(tb.InputError):
        load_with_faults(path)


@pytest.mark.parametrize(
    ("clean", "typed", "line"),
    [
        ("  gamma: 1\n", "", 2),
        ("  beta: 2", "  beta?: 2", 6),
        ("  I: beta", "  d2I/dt2: beta", 3),
        ("beta: 2", "beta: %2", 6),
        ("equations:", "equatoins:", 1),
        ("parameters:\n", "paramters:\n", 5),
    ],
)
def test_what_follows_from_a_fault_is_not_listed(damaged, clean, typed, line):
    assert lines_of_faults(damaged((clean, typed))) == [line]


@pytest.mark.parametrize(
    ("clean", "typed", "lost"),
    [
        ("printed: 2", "printed: 2 +", "first"),
        ("printed: 2", "printed: 2,5", "first"),
        ("printed: 2}", "printed: @2}", "first"),
        ("endemic.I", "endemic.J", "second"),
        ("{beta: 1}", "{bta: 1}", "third"),
    ],
)
def test_the_sound_claims_are_kept(damaged, clean, typed, lost):
    paper = load_with_faults(damaged((clean, typed)))
    assert paper.claims.keys() == {"first", "second", "third"} - {lost}
    assert [fault.file for fault in paper.faults] == [paper.path]


def test_variants_of_a_model_without_equations(damaged):
    assert lines_of_faults(damaged(("equations:", "definitions:")))[0] == 1


def test_a_missing_name_is_one_fault_however_it_is_joined(damaged):
    path = damaged(("S: gamma*I", "S: νI"), ("- gamma*I", "- ν*I - νS"))
    assert lines_of_faults(path) == [2]


def test_a_derived_parameter_names_those_that_can_be_varied(read):
    model = read(SOUND.replace("gamma: 1", "gamma: f/2\n  f: 2")).model
    for reader, text in [(read_parameter, "γ"), (read_assignment, "gamma=1")]:
        with pytest.raises(tb.InputError, match="gamma is a formula of f, which can be"):
            reader(text, model)
