"""Positivity, bounds and persistence are not proved of systems that lack them.

Each row fails one hypothesis of the method, and its key says why the conclusion is false. The first
test shows that the same methods do prove what is true.
"""

from dataclasses import replace

import numpy as np
import pytest
import sympy as sp

from tbmath.errors import Undecided
from tbmath.theorems.proofs import persistence
from tbmath.theorems.proofs.bounds import (
    eventually_below,
    face_by_face,
    never_comes_down,
    stays_nonnegative,
)
from tbmath.theorems.proofs.comparison import Region, region, stays_below
from tbmath.theorems.proofs.eigenvalues import growth_signs, is_R0_defined, with_R0_named
from tbmath.theorems.proofs.limit_system import in_the_limit, without_followers
from tests.theorems.reference import SIR, TWO_STRAINS, Reference, formula, table

S, I, R, X = sp.symbols("S I R X")
NOTHING_KNOWN = Region((), (), False)
# X tends to 0 or to 2, whatever the infection does.
BISTABLE = "S: 1 - S - b*S*I; I: b*S*I - I; X: -X*(X - 1)*(X - 2)"
SHEDDING = "S: L - a*S - S*X; I: S*X - b*I; X: I - X"  # no one level bounds S + I for all a and b


def test_what_is_true_is_proved():
    setting = Reference(SIR, "R0 > 1").setting()
    assert stays_nonnegative(setting)
    assert face_by_face(setting)
    assert eventually_below(setting, S + I + R, formula("L/m"))
    assert stays_below(setting, S, formula("L/m"), NOTHING_KNOWN)
    assert [each.quantity for each in region(setting).classes] == [S]
    assert persistence.persists(setting)
    assert region(Reference(SHEDDING, populations="S I; X").setting()).is_bounded
    assert in_the_limit(setting).system.planes == {S + I + R: formula("L/m")}
    assert list(without_followers(setting.system.rates, setting.chart)[0]) == [S, I]
    assert never_comes_down(Reference("X: X").setting(), X, sp.S.One)


@table(
    {
        "a harvest may exceed the births": Reference("S: L - h - m*S"),
        "S is bounded, but not by 1": Reference("S: L - m*S; X: 1 - S - X", populations="S; X"),
        "the rate falls without limit near the face": Reference("S: 1 - 1/S"),
    }
)
def test_no_positivity(setting):
    assert not stays_nonnegative(setting)
    assert not face_by_face(setting)


def test_a_counter_can_go_negative_too():
    setting = Reference("S: 1 - S").setting()
    counting = replace(setting, system=replace(setting.system, counters={X: -S}))
    assert stays_nonnegative(counting)
    assert not face_by_face(counting)


def test_a_switch_on_a_face_leaves_the_flow_there_open():
    with pytest.raises(Undecided, match="switch"):
        stays_nonnegative(Reference("S: Heaviside(S) - 1/4").setting())


@table(
    {
        "S tends to twice that": Reference(SIR, printed="L/(2*m)"),
        "the total tends to 1, but I goes negative": Reference(
            "S: 2 - S - S*I; I: S*I - I - 1", printed="1"
        ),
    }
)
def test_no_bound_on_s(setting):
    assert not eventually_below(setting, S, setting.printed)


@table(
    {
        "the level repels": Reference("X: X - 1", printed="1"),
        "the pull fades too soon": Reference("X: exp(-t)*(1 - X)", printed="1"),
        "the level falls, and X lags above it": Reference("X: S - X; S: -S/2", printed="S"),
        "X tends to 2": Reference("X: 2 - X", printed="1"),
    }
)
def test_no_comparison_for_x(setting):
    assert not stays_below(setting, X, setting.printed, NOTHING_KNOWN)


@table(
    {
        "nobody leaves R": Reference("S: 1 - S; R: S"),
        "the inflow grows with time": Reference("S: t - a*S; R: a*S/2 - b*R"),
        "growth outruns the deaths": Reference("S: 1 - a*S + S**2; R: -b*R"),
        "a second population grows": Reference("S: 1 - S; X: X", populations="S; X"),
        "what feeds X grows": Reference("S: S; X: S - X", populations="S; X"),
        "X is fed ever faster": Reference("S: 1 - S; X: t*S - X", populations="S; X"),
        "solutions leave the stated region": Reference("X: 1 + X", bounds="X <= 1"),
    }
)
def test_not_bounded(setting):
    assert not region(setting).is_bounded


@table(
    {
        "the infected lift it": Reference("S: 1 - S - S*I + 5*I; I: S*I - 6*I"),
        "it overshoots while X is small": Reference("S: 2 - S - X - S*I; X: S - X; I: S*I - 2*I"),
        "its disease-free number repels": Reference("S: S - 1 - S*I; I: S*I - 2*I"),
        "it rises while X is small, within a bounded total": Reference(
            "S: 2 - X - 2*S - I; X: S + I; I: -I", rest="S: 1/2; X: 1", planes="S + X + I: 3/2"
        ),
    }
)
def test_s_does_not_stay_below_its_disease_free_number(setting):
    assert S not in [each.quantity for each in region(setting).classes]


@table(
    {
        "it tends to 1": Reference("X: 1 - X", printed="X"),
        "the start would be below 500, from where it falls": Reference(
            "X: X*(X - 500)", printed="X/100"
        ),
        "the sum grows only while S is positive, and S falls": Reference(
            "S: -1; X: 1 + S + X/(1 + X**2)", printed="S + X"
        ),
    }
)
def test_a_sum_that_does_come_down(setting):
    assert not never_comes_down(setting, setting.printed, sp.S.One)


@table(
    {
        "X acts on S": Reference("S: S*(1 - X); X: S - X"),
        "X grows": Reference("S: 1 - S; X: S + X"),
        "X grows, ever more slowly": Reference("S: 1 - S; X: S + 1/(1 + X)"),
    }
)
def test_x_does_not_merely_follow(setting):
    assert X in without_followers(setting.system.rates, setting.chart)[0]


@table(
    {
        "deaths from the disease keep the total lower": Reference(f"{SIR} - d*R"),
        "X is fed": Reference("S: 1 - S; X: S - X", populations="S; X"),
        "X stays as it is": Reference("S: 1 - S; X: 0", populations="S; X"),
    }
)
def test_no_limit_system(setting):
    assert in_the_limit(setting) is setting


def test_a_rate_that_may_be_negative_empties_nothing():
    setting = Reference("X: -k*X").setting()
    signed = {x: replace(each, range=(-1, 1)) for x, each in setting.model.parameters.items()}
    setting = replace(setting, model=replace(setting.model, parameters=signed))
    assert in_the_limit(setting) is setting


@table(
    {
        "a switch can trap solutions": Reference("S: 1 - S - S*Heaviside(S - 2/3)"),
        "solutions from I = 0 are not unique": Reference(
            "S: 1 - S - S*sqrt(I); I: S*sqrt(I) - I", rest=""
        ),
        "S goes negative": Reference("S: L - h - m*S; I: h - m*I - k"),
        "I grows without bound": Reference("S: 1 - S; I: 2*S*I - I"),
        "the population can die out, where the incidence is 0/0": Reference(
            "S: -b*S*I/(S + I) - S; I: b*S*I/(S + I) - I", rest=""
        ),
    }
)
def test_no_attractor(setting):
    assert not persistence.has_attractor(setting)


@table(
    {
        "cases arise whenever S is off its number": Reference(
            "S: 1 - S; I: S*I - 2*I + (S - 1)**2", rest="S: 1", new="I: S*I"
        ),
        "X has a second stable state": Reference(BISTABLE, rest="S: 1"),
        "S runs away": Reference("S: S - 1 - S*I; I: S*I - 2*I"),
    }
)
def test_does_not_settle_without_disease(setting):
    assert not persistence.settles_without_disease(setting)


@table(
    {
        "I is imported, and J may be absent": Reference(
            "S: 1 - S - S*I - S*J; I: 1 + S*I - I; J: S*J - J", infected="I J"
        ),
        "I mutates to J, which can live alone": Reference(
            "S: 1 - S - b*S*I - c*S*J; I: b*S*I - 2*I; J: c*S*J + I - J", infected="I J"
        ),
        "there is a second point without infection": Reference(f"{BISTABLE} + I", rest="S: 1"),
        "X may stay empty": Reference("S: 1 - S - b*S*I; I: b*S*I - I - I*X; X: I*X - X"),
    }
)
def test_an_equilibrium_with_an_empty_compartment(setting):
    assert not persistence.infection_reaches_all(setting)


@table(
    {
        "at R0 = 1 there is none": Reference(SIR, "R0 >= 1"),
        "I grows without bound": Reference("S: 1 - S; I: b*S*I - I", "R0 > 1"),
        "one strain excludes the other": Reference(TWO_STRAINS, "R0 > 1", infected="I J"),
    }
)
def test_no_positive_equilibrium(setting):
    assert not persistence.persists(setting)


@pytest.mark.parametrize(
    ("when", "signs"),
    [
        ("R0 < 1", {-1}),
        ("R0 <= 1", {-1, 0}),
        ("R0 <= 1/2", {-1}),
        ("R0 < 2", {-1, 0, 1}),
        ("R0 > 1", {1}),
        ("R0 >= 1", {0, 1}),
        ("R0 > 1/2", {-1, 0, 1}),
        ("b*L < m*(g + m)", {-1}),
        ("b*L <= m*(g + m)", {-1, 0}),
        ("b*L >= m*(g + m)", {0, 1}),
        ("b*L/(m*(g + m)) <= 1", {-1, 0}),
        ("b*L/(m*(2*g + m)) < 1", {-1, 0, 1}),
    ],
)
def test_the_signs_that_r0_less_one_can_have(when, signs):
    assert growth_signs(with_R0_named(Reference(SIR, when).setting())) == [signs]


def test_r0_above_one_says_nothing_of_either_strain():
    setting = Reference(TWO_STRAINS, "R0 > 1", infected="I J").setting()
    assert growth_signs(setting) == [{-1, 0, 1}] * 2


def test_at_one_set_of_values_r0_is_computed_whatever_the_hypotheses():
    assert growth_signs(Reference("S: 1 - S; I: 2*S*I - I", "R0 < 1").setting()) == [{1}]


@table(
    {
        "V is negative": Reference("I: 2*I", new="I: I"),
        "F has a negative entry": Reference(
            "I: I/2 - J; J: I/2 + J/4", infected="I J", new="I: 3*I/2 - J; J: I/2 + 5*J/4"
        ),
        "V has a positive entry off its diagonal": Reference(
            "I: -I - 6*K; J: 5*I/3 - J; K: J - K", infected="I J K", new="J: 2*I/3"
        ),
    }
)
def test_matrices_that_give_no_r0(setting):
    """The infection grows in each, whatever the eigenvalues of F V⁻¹."""
    slopes = np.array(setting.system.F - setting.system.V, float)
    assert np.linalg.eigvals(slopes).real.max() > 0
    assert not is_R0_defined(setting)
    assert {-1} not in growth_signs(setting)
