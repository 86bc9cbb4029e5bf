"""From equations typed in SymPy to a model, and back to numbers that can be compared."""

import numpy as np
import pytest
import sympy as sp

import tbcore as tb

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

S, E, I, R, T, N = sp.symbols("S E I R T N", positive=True)
β, γ, μ, φ = sp.symbols("β gamma mu phi", positive=True)
SIR = {S: μ * N - β * S * I / N - μ * S, I: β * S * I / N - (γ + μ) * I, R: γ * I - μ * R}
TREATED = SIR | {T: γ * I - (φ + μ) * T, R: φ * T - μ * R}
NEW = {"values": {φ: 2}, "initial": {T: 0}, "infected": [I, T]}
OLD = tb.parse_model("""
definitions: {N: S + I + R}
equations: {S: mu*N - beta*S*I/N - mu*S, I: beta*S*I/N - (gamma + mu)*I, R: gamma*I - mu*R}
parameters: {beta: 0.6, gamma: 0.2, mu: 0.1}
initial: {S: 99, I: 1, R: 0}
infected: [I]
""")


def test_meanings_go_to_compartments_and_parameters():
    model = OLD.with_equations(SIR, meanings={I: "ill", β: "contacts"})
    assert dict(model.compartments) == {model.symbol("I"): "ill"}
    assert [row.meaning for row in model.parameters.values()] == ["contacts", "", ""]


def test_symbols_are_matched_by_name():
    assert OLD.with_equations(SIR) == OLD
    assert (β / (γ + μ)).subs(OLD.floats([β, γ, μ])) == pytest.approx(2)
    assert OLD.floats([β, S, N]) == {β: 0.6, S: 99.0, N: 100.0}


def test_a_model_from_nothing():
    model = tb.Model().with_equations(
        SIR,
        values={β: 0.6, γ: 0.2, μ: 0.1},
        initial={S: 99, I: 1, R: 0},
        definitions={N: S + I + R},
        infected="I",
    )
    assert tb.next_generation(model).value == pytest.approx(2)
    tb.assert_same(tb.next_generation(model).formula, β / (γ + μ))


def test_a_new_compartment_gets_its_r0():
    rates = TREATED | {x: SIR[x].subs(β, β * (I + T) / I).cancel() for x in (S, I)}
    model = OLD.with_equations(rates, **NEW, definitions={N: S + I + T + R})
    assert tb.next_generation(model).value == pytest.approx(2 * (1 + 0.2 / 2.1))


@pytest.mark.parametrize("total", [N, S + I + R])
def test_a_total_that_leaves_the_new_compartment_out_is_warned_of(total):
    with pytest.warns(UserWarning, match="leaves out T"):
        OLD.with_equations({x: rate.subs(N, total) for x, rate in TREATED.items()}, **NEW)


def test_a_total_that_is_stated_is_not_warned_of():
    OLD.with_equations(TREATED, **NEW, definitions={N: S + I + R})


@pytest.mark.parametrize(
    ("rates", "changes", "message"),
    [
        (TREATED, {"values": {}}, "give a value for phi"),
        (TREATED, {"initial": {}}, "give a start for T"),
        (TREATED, {"initial": {T: -1}}, "cannot be negative"),
        (TREATED, {"infected": None}, "who is infected"),
        (TREATED, {"values": {φ: 2, "psi": 1}}, "psi, which no equation uses"),
        (TREATED, {"definitions": {N: N + T}}, "circle"),
        (TREATED | {T: "gamma*I"}, {}, "needs a SymPy expression"),
        (TREATED | {T: γ * sp.I}, {}, "must be a plain symbol"),
        ({T: TREATED[T]}, {}, "give a rate for I"),
        ([], {}, "as a dict"),
    ],
)
def test_what_is_missing_is_named(rates, changes, message):
    with pytest.raises(tb.InputError, match=message):
        OLD.with_equations(rates, **NEW | changes)


def test_two_routes_that_agree():
    tb.assert_same(SIR, OLD.equations)
    tb.assert_same([sp.Rational(1, 3), (S + I) ** 2], sp.Matrix([1 / 3, S**2 + 2 * S * I + I**2]))
    tb.assert_same(np.array([1.0, 2.0]), [1.001, 2], within=0.01)


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [(β, γ), (1.0, 1.001), (1e-12, 2e-12), ([1, 2], [1]), ({S: 1}, {I: 1}), ([β], β), ([], [])]
    + [(np.nan, np.nan), (np.inf, 1.0), (sp.eye(2), sp.ones(2))],
)
def test_two_routes_that_differ(ours, theirs):
    with pytest.raises(tb.ClaimError, match="the two routes"):
        tb.assert_same(ours, theirs)
