"""The rules by which a verdict is reached, and what its note says. Values are worked by hand."""

import pytest

import tbcore as tb
from tbcheck.claims.quantities import QUANTITIES, Computation
from tbcheck.reading.printed.quantities import SHAPES

SEIS = """
equations:
  S: A - c*S*I - m*S + r*I
  E: c*S*I - (k + m)*E
  I: k*E - (r + m)*I
infected: [E, I]
parameters: {A: 6, c: 0.004, m: 0.03, k: 0.12, r: 0.17}
"""  # R0 = 3.2
CONGENITAL = """
equations:
  S: m - h*m*I - c*S*I - m*S
  I: c*S*I + h*m*I - (r + m)*I
infected: [I]
parameters: {m: 0.200, h: 0.750, c: 0.900, r: 0.300}
"""  # R0 = 0.9/0.35, or 1.05/0.5 with the infected births in F
RIVALS = """
equations:
  S: 1 - a*S*X - b*S*Y - S
  X: a*S*X - 2*X
  Y: b*S*Y - 4*Y
infected: [X, Y]
parameters: {a: 7, b: 10}
"""  # the numbers are 3.5 and 2.5
TWO_TOTALS = """
equations: {S: r*I - c*S*I, I: c*S*I - r*I}
infected: [I]
parameters: {c: 0.002, r: 0.5}
initial: {S: 195, I: 5}
disease_free: {S: 600}
"""


def test_every_quantity_that_is_read_is_judged():
    assert SHAPES.keys() - QUANTITIES.keys() == {"positive", "bound", "global", "lyapunov"}


@pytest.mark.parametrize(
    ("printed", "verdict"),
    [
        ("c*A*k/(m*(r + m)*(k + m))", "reproduced"),
        ("c*A/(m*(r + m))", "misprint"),
        ("4.0", "misprint"),
        ("c*A*k/((r + m)*(k + m))", "refuted"),
        ("0.096", "refuted"),
    ],
)
def test_a_formula_is_weighed_as_its_value_is(judged, printed, verdict):
    assert judged(SEIS, f"quantity: R0, printed: {printed}")[0].verdict == verdict


def test_two_rates_that_happen_to_be_equal_do_not_confirm_a_swap(judged):
    model = SEIS.replace("r: 0.17", "r: 0.12")
    (found,) = judged(model, "quantity: R0, printed: c*A*r/(m*(r + m)*(k + m))")
    assert found.agrees is None and "not in general" in found.note


def test_the_claims_on_R0_choose_the_convention_for_the_others(judged):
    R0, index, V, other = judged(
        CONGENITAL,
        "quantity: R0, printed: 2.100",
        "quantity: sensitivity.c, printed: 6/7",
        "quantity: V, printed: [[r + m]]",
        "quantity: sensitivity.c, printed: 1",
    )
    assert [each.agrees for each in (R0, index, V, other)] == [True, True, True, False]
    assert all("births to the infected" in each.assumes[0] for each in (R0, index, V))


def test_the_default_holds_if_no_convention_fits(judged):
    (found,) = judged(CONGENITAL, "quantity: R0, printed: 2.300")
    assert found.agrees is False and found.computed == pytest.approx(0.9 / 0.35)


def test_with_no_claim_on_R0_an_index_of_another_convention_is_left_open(judged):
    assert judged(CONGENITAL, "quantity: sensitivity.c, printed: 0.8571")[0].agrees is None


@pytest.mark.parametrize(
    ("claim", "words"),
    [
        ("quantity: R0, printed: b/4", "second strain"),
        ("quantity: R0, printed: 2.50", "second strain"),
        ("quantity: threshold.a, printed: 2.00", "still has R = 2.5"),
        ("quantity: sensitivity.a, printed: 1, with: {a: 5}", "tie"),
    ],
)
def test_what_holds_for_one_strain_is_neither_confirmed_nor_refuted(judged, claim, words):
    (found,) = judged(RIVALS, claim)
    assert found.agrees is None and words in found.note


def test_only_what_depends_on_a_total_in_doubt_is_spared(judged):
    found = judged(
        TWO_TOTALS,
        "quantity: R0, printed: 2.40",
        "quantity: R0, printed: 0.80",
        "quantity: R0, printed: 1.70",
        "quantity: V, printed: [[c]]",
    )
    assert [each.agrees for each in found] == [True, True, None, False]
    assert "600" in found[2].note and "200" in found[2].note


def test_a_threshold_out_of_range_is_remarked_on(judged):
    model = SEIS.replace("r: 0.17", "r: {value: 0.17, range: [0, 0.5]}")
    (found,) = judged(model, "quantity: threshold.r, printed: 0.610")
    assert found.agrees and "outside its range" in found.note


def test_a_matrix_that_differs_says_where(judged):
    (found,) = judged(SEIS, "quantity: V, printed: [[k + m, 0], [k, r + m]]")
    assert found.agrees is False and "entry (2, 1)" in found.note


def test_eigenvalues_that_give_the_other_stability_are_refuted(judged):
    roots = "quantity: eigenvalues.disease_free, printed: [-0.03, {}, -0.4858]"
    right, wrong = judged(SEIS, roots.format(0.1358), roots.format(-0.1358))
    assert (right.verdict, wrong.verdict) == ("reproduced", "refuted")


def test_a_list_without_the_unstable_eigenvalue_is_not_confirmed(judged):
    (found,) = judged(SEIS, "quantity: eigenvalues.disease_free, printed: [-0.03, -0.4858]")
    assert found.agrees is None and "0.1358" in found.note


def test_a_defined_constant_is_judged_as_a_number_or_as_a_formula(judged):
    printed = "5.00", "5.0000000000001", "1/(r + m)", "1/r"
    claims = (f"quantity: constant.T, printed: {each}" for each in printed)
    found = judged(SEIS + "definitions: {T: 1/(m + r)}\n", *claims)
    assert [each.agrees for each in found] == [True, False, True, False]


def test_a_formula_without_a_real_value_is_on_neither_side_of_1(judged):
    (found,) = judged(SEIS, "quantity: R0, printed: sqrt(m - r)")
    assert found.verdict == "misprint" and found.flips_conclusion is None
    assert "no real number" in found.note and "across 1" not in found.note


def test_a_polynomial_of_another_degree_is_refuted_only_by_its_roots(judged):
    """At the endemic point S = 62.5."""
    claims = (f"quantity: polynomial.S, printed: [1, 0, 0, {x}]" for x in (-244141, -300000))
    assert [each.agrees for each in judged(SEIS, *claims)] == [None, False]


def test_each_cell_of_a_table_is_a_finding(judged):
    table = "table: {columns: [c, R0, endemic.S], rows: [[0.002, 1.60, 125], [0.005, 4.00, 55]]}"
    assert [each.agrees for each in judged(SEIS, table)] == [True, True, True, False]


def test_a_claim_that_lacks_a_value_does_not_stop_the_others(judged):
    model = SEIS.replace("c: 0.004", "c: {}")
    lacking, sound = judged(
        model,
        "quantity: R0, printed: 3.2",
        "quantity: disease_free.S, printed: 200",
        may_fault=True,
    )
    assert lacking.fault and not lacking.ok and "value" in lacking.note
    assert sound.agrees


def test_nor_does_a_failure_of_our_own(judged, monkeypatch):
    monkeypatch.setitem(QUANTITIES, "peak", Computation(lambda question: 1 / 0))
    failed, sound = judged(
        SEIS, "quantity: peak.I, printed: 3", "quantity: R0, printed: 3.2", may_fault=True
    )
    assert failed.fault and failed.agrees is None and "ZeroDivisionError" in failed.note
    assert sound.agrees


def test_the_claims_in_the_manual_agree(tmp_path, pytestconfig):
    manual = (pytestconfig.rootpath / "docs" / "claims.md").read_text("utf-8")
    path = tmp_path / "mine.yml"
    path.write_text(manual.split("```yaml")[1].split("```")[0], "utf-8")
    assert [each.agrees for each in tb.check(tb.load(path))] == [True] * 5
