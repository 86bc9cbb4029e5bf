"""What a file states under `assume` and `when`."""

import pytest
import sympy as sp

S, I, b, g, p, q, N = sp.symbols("S I b g p q N")
SIS = """\
equations: {S: g*I - p*b*S*I, I: p*b*S*I - g*I}
parameters: {b: 3, g: 2, p: 0.25, q: 0.75, N: 1}
"""


def stated(relations):
    return [f"{each.lhs} {each.rel_op} {each.rhs}" for each in relations]


@pytest.mark.parametrize(
    ("typed", "relations"),
    [
        ("p <= 1", ["p <= 1"]),
        ("[p + q = 1, b > g]", ["p + q == 1", "b > g"]),
        ("p + q == 1 and b ≥ g", ["p + q == 1", "b >= g"]),
        ("0 < p < 1", ["0 < p", "p < 1"]),
        (r"$0 \leqslant p \le \frac{b}{g}$", ["0 <= p", "p <= b/g"]),
        ("p ∈ (0, 1]", ["0 < p", "p <= 1"]),
        (r"p, q \in [0,1)", ["0 <= p", "p < 1", "0 <= q", "q < 1"]),
        ("[p, q < 1]", ["p < 1", "q < 1"]),
        ("|\n  S + I ≤ N\n  p <\n  q", ["I + S <= N", "p < q"]),
        ("[]", []),
    ],
)
def test_forms(read, typed, relations):
    paper = read(f"{SIS}assume: {typed}\n")
    assert (stated(paper.model.assume), paper.warnings) == (relations, ())


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("p", "3: assume: 'p' is not an inequality or an equation"),
        ("p != 1", "not an inequality or an equation"),
        ("p ≈ 1", "not an inequality or an equation"),
        ("\n  - p < 1\n  - z < 1", "5: assume: unknown name 'z'"),
        ("R_0 > 1", "belongs under the 'when'"),
        ("t > 1", "not time"),
        ("1 < 2", "must be a condition"),
        ("{p: 1}", "write a list"),
    ],
)
def test_refusals(refusal, typed, message):
    assert message in refusal(f"{SIS}assume: {typed}\n")


def test_a_table_that_breaks_an_assumption_is_warned_of(read):
    (warning,) = read(f"{SIS}assume: b < g\n").warnings
    assert "do not meet the assumption b < g" in warning


def test_a_variant_inherits_what_applies_and_adds_to_it(read):
    variants = """\
variants:
  more: {assume: g < b}
  plain: {equations: {S: -b*S*I, I: b*S*I}}
  alone: {equations: {I: -p*I}}
"""
    paper = read(f"{SIS}assume: [p + q = 1, S + I <= N]\n{variants}")
    assert stated(paper.variant("more").assume) == ["p + q == 1", "I + S <= N", "g < b"]
    assert stated(paper.variant("plain").assume) == ["I + S <= N"]
    assert stated(paper.variant("alone").assume) == ["p + q == 1"]
    assert set(paper.variant("alone").parameters) == {p, q}


def test_a_theorem_may_have_an_equation(read):
    claim = "{id: c, quantity: positive, printed: yes, when: [p + q = 1, R0 = 1, g = 0]}"
    found = read(f"{SIS}claims: [{claim}]").claim("c")
    assert (stated(found.when), list(found.overrides)) == (["p + q == 1", "R0 == 1"], [g])
