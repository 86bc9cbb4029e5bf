"""Stability, uniqueness and the direction of a bifurcation are not proved where they are false.

Each row fails one hypothesis of the method, and its key says why the conclusion is false. The first
test shows that the same methods do prove what is true.
"""

from itertools import pairwise, product

import numpy as np
import pytest
import sympy as sp

from tbmath.theorems.chart import Chart
from tbmath.theorems.proofs import attraction
from tbmath.theorems.proofs.counting import most_changes, most_points
from tbmath.theorems.proofs.eigenvalues import is_stable
from tbmath.theorems.proofs.goh_volterra import goh_volterra
from tbmath.theorems.proofs.hurwitz import disease_free_stability, endemic_stability
from tbmath.theorems.proofs.linear_lyapunov import disease_dies_out
from tbmath.theorems.proofs.quadratic import quadratic_function
from tbmath.theorems.refuting import intervals
from tbmath.theorems.statements.bifurcation import Direction
from tests.theorems.reference import (
    BACKWARD,
    LOTKA_VOLTERRA,
    SELKOV,
    SIR,
    THREE_STAGES,
    TWO_STRAINS,
    Reference,
    table,
)

a, b = sp.symbols("a b")
POSITIVE = Chart.over([a, b])
# It is persistent, and rests at X = 1, 2 and 3.
THREE_POINTS = Reference("X: 6 - 11*X + 6*X**2 - X**3", printed="3", infected="X", bounds="X <= 4")
# R0 = 1/2 and there is no endemic point, but from a large X the solution escapes to infinity.
ESCAPING = Reference("I: -I/2; X: I + I*X**2 - X", new="I: I/2")


def test_what_is_true_is_proved():
    below, above = (Reference(SIR, when).setting() for when in ("R0 < 1", "R0 > 1"))
    assert disease_free_stability(below, is_stable=True)
    assert disease_free_stability(above, is_stable=False)
    assert endemic_stability(above, is_stable=True)
    assert disease_dies_out(Reference(SIR, "R0 <= 1").setting())
    assert attraction.planar_extinction(below)
    for method in (goh_volterra, quadratic_function, attraction.no_closed_orbit):
        assert method(above)
    assert (most_points(below)[0], most_points(above)[0]) == (0, 1)
    assert Direction(b, "forward").prove(Reference(SIR).setting())


def companion(*coefficients):
    return sp.Matrix.companion(sp.Poly([1, *coefficients], a))


def ring(size):
    """Each compartment feeds the next, and the last holds back the first."""
    return sp.Matrix(size, size, lambda i, j: 3 * (i == j + 1) - 3 * (j == i + size - 1) - (i == j))


UNSTABLE_MATRICES = {
    "a zero eigenvalue": sp.zeros(1),
    "a negative coefficient": companion(1, 1, -1),
    "the second Hurwitz determinant of three": companion(1, 1, 2),
    "the third of four": companion(2, 2, 2, 2),
    "the second of five": companion(1, 3, 4, 1, 2),
    "the fourth of five": companion(2, 2, 1, 1, 1),
    "positive minors, but a negative entry off the diagonal": ring(3),
    "too large for Hurwitz determinants": ring(6),
    "no negative entry off the diagonal, but a negative minor": sp.Matrix([[-1, 2], [2, -1]]),
    "entries of unknown sign join the blocks": sp.Matrix([[-1, a - b], [a - b, -1]]),
}


@pytest.mark.parametrize("matrix", UNSTABLE_MATRICES.values(), ids=list(UNSTABLE_MATRICES))
def test_an_unstable_matrix(matrix):
    assert np.linalg.eigvals(np.array(matrix.subs({a: 3, b: 1}), float)).real.max() >= 0
    assert not is_stable(matrix, POSITIVE)
    assert not intervals.is_stable(matrix.subs({a: 3, b: 1}), {})


def test_the_hurwitz_test_agrees_with_the_eigenvalues():
    random = np.random.default_rng(6)
    for size in [2, 3, 4, 5] * 8:
        matrix = 3 * random.integers(-4, 5, (size, size)) - 13 * np.eye(size, dtype=int)
        assert is_stable(sp.Matrix(matrix), POSITIVE) == (np.linalg.eigvals(matrix).real.max() < 0)


@table(
    {
        "at R0 = 1 the bifurcation may be backward": Reference(BACKWARD, "R0 <= 1"),
        "X invades": Reference(f"{SIR}; X: X*(1 - X)", "R0 < 1", rest="S: L/m"),
        "the second strain may invade": Reference(TWO_STRAINS, "b*L < m*(g + m)", infected="I J"),
    }
)
def test_disease_free_point_not_stable(setting):
    assert not disease_free_stability(setting, is_stable=True)


@table(
    {
        "at R0 = 1 it is stable": Reference(SIR, "R0 >= 1"),
        "at R0 = 1 it is stable, with R0 written out": Reference(SIR, "b*L >= m*(g + m)"),
    }
)
def test_disease_free_point_not_unstable(setting):
    assert not disease_free_stability(setting, is_stable=False)


@table(
    {
        "only a Hurwitz determinant is negative": Reference(THREE_STAGES, "R0 > 1"),
        "the lower point is a saddle": Reference(BACKWARD, "R0 < 1"),
        "X can invade the point at which it is absent": Reference(
            "S: 1 - S - b*S*I; I: b*S*I - I - I*X; X: c*I*X - X", "R0 > 1"
        ),
    }
)
def test_some_endemic_point_is_not_stable(setting):
    assert not endemic_stability(setting, is_stable=True)


def test_a_stable_endemic_point_is_not_proved_unstable():
    assert not endemic_stability(Reference(SIR, "R0 > 1").setting(), is_stable=False)


def test_three_stages_of_immunity_do_give_an_unstable_point():
    setting = Reference(THREE_STAGES).setting()
    values = dict(zip(sp.symbols("m b g w"), (1e-4, 1020, 1000, 1), strict=True))
    rates = sp.Matrix(list(setting.system.rates.values())).subs(values)
    point = sp.nsolve(rates, setting.system.states, [0.98, 6e-6, 6e-3, 6e-3, 6e-3])
    at = values | dict(zip(setting.system.states, point, strict=True))
    assert min(point) > 0
    assert np.linalg.eigvals(np.array(setting.system.jacobian.subs(at), float)).real.max() > 0


@table(
    {
        "R0 may be above 1": Reference(SIR),
        "the bifurcation may be backward": Reference(BACKWARD, "R0 < 1"),
        "solutions are not bounded": ESCAPING,
        "X has a second stable state": Reference(
            "S: 1 - S - S*I/2; I: S*I/2 - I; X: 3*X**2/(1 + X**2) - X",
            rest="S: 1",
            populations="S I; X",
            bounds="X <= 3",
        ),
        "only the first strain dies out": Reference(TWO_STRAINS, "b*L < m*(g + m)", infected="I J"),
        "at R0 = k = 1 every state is at rest": Reference(
            "S: I - b*I*(S + k*I); I: b*I*(S + k*I) - I", "b <= 1; k <= 1", planes="S + I: 1"
        ),
        "the same, where the hypotheses name R0": Reference(
            "S: I - b*I*(S + k*I); I: b*I*(S + k*I) - I",
            "R0 <= 1; k <= 1; b*k <= 1",
            planes="S + I: 1",
        ),
        "at c = k = 1 nothing acts on J": Reference(
            "S: J - c*J - (1 - k)*S*I; J: c*J + (1 - k)*S*I - J; I: J - I - I**2",
            "R0 <= 1; c <= 1; k <= 1",
            infected="I J",
            new="J: c*J + (1 - k)*S*I",
            planes="S + J: 1",
            populations="S J; I",
        ),
        "at c = 1 an orbit can keep S at its bound, and I constant": Reference(
            "S: 1 - S; U: I - c*S*I; I: c*S*I - I",
            "c <= 1",
            planes="U + I: 1",
            populations="S; U I",
        ),
        "at c = 1 an orbit can keep X at 0, and I constant": Reference(
            "S: I + X*I - c*I; I: c*I - I - X*I; X: -X",
            "c <= 1",
            new="I: c*I",
            planes="S + I: 1",
            populations="S I; X",
        ),
        "a lower bound on R0 may be met by the other strain, and J persist": Reference(
            "S: 1 - S - b*S*I - c*S*J - k*S*J**2; I: b*S*I - I; J: c*S*J + k*S*J**2 - J",
            "R0 < 1; R0 > c*k",
            infected="I J",
        ),
    }
)
def test_the_disease_need_not_die_out(setting):
    assert not attraction.disease_free_point_attracts(setting)


def test_the_argument_for_the_plane_is_not_used_in_space():
    assert not attraction.planar_extinction(Reference(THREE_STAGES).setting())


@table(
    {
        "a cycle in four dimensions, with negative divergence": Reference(THREE_STAGES, "R0 > 1"),
        "a cycle, and a divergence of both signs": Reference(SELKOV),
        "cycles, and no divergence": Reference(LOTKA_VOLTERRA, rest=""),
    }
)
def test_a_closed_orbit(setting):
    assert not attraction.no_closed_orbit(setting)


@table(
    {
        "V is constant on the cycles": Reference(LOTKA_VOLTERRA, rest=""),
        "at k = 1 the same": Reference("S: 1 - k + S - S*I; I: S*I - I", "k <= 1", rest=""),
        "S rests while two oscillators keep in step": Reference(
            "S: 1 - S - S*P + S*Q; P: P*(S + U - 2); U: U - U*P; Q: Q*(W - S); W: W - W*Q"
        ),
        "at k = 1 an oscillator runs free of S": Reference(
            "S: 1 - S - (1 - k)*S*(P - 1); P: P*((1 - k)*(S - 1) + U - 1); U: U - U*P", "k <= 1"
        ),
        "for k > 1 a harvest takes the last infected": Reference(
            "S: L - b*S*I - m*S; I: b*S*I - g*I + 1 - k"
        ),
        "the same for k > 9, far from the values that suggest the weights": Reference(
            "S: L - b*S*I - m*S; I: b*S*I - g*I + 9 - k"
        ),
        "for k < 1/9 a weight is negative, and the point a saddle": Reference(
            "S: L - S*I - m*S; I: (S*I + 1 - g*I)/(9*k - 1)", rest=""
        ),
        "either of two competitors wins": Reference(
            "S: S*(3 - S - 2*I); I: I*(3 - 2*S - I)", rest=""
        ),
        "a cycle": Reference(SELKOV),
        "three points, and a stable linear part": Reference("X: X*(6 - 11*X + 6*X**2 - X**3)"),
    }
)
def test_no_lyapunov_function_for_the_endemic_point(setting):
    assert not goh_volterra(setting)
    assert not quadratic_function(setting)


@table(
    {
        "for some parameters there is none": Reference(SIR),
        "at these values there is none": Reference("S: 1 - S - S*I; I: S*I - 2*I"),
        "there are three, and no closed orbit": THREE_POINTS,
        "X goes negative, which the limit system hides": Reference(
            f"{SIR}; X: -1 - X", "R0 > 1", rest="S: L/m", populations="S I R; X"
        ),
    }
)
def test_no_endemic_point_attracts(setting):
    assert not attraction.endemic_point_attracts(setting)


@table(
    {
        "signs −, ±, −": Reference(BACKWARD, "R0 < 1", printed="2"),
        "signs +, ±, +": Reference("S: 1 - S; I: S*I + (b - c)*I**2 + I**3", printed="2"),
        "three points, of which one has the index -1": THREE_POINTS,
        "each strain has a point of its own": Reference(
            "S: 1 - S - 2*S*I - 3*S*J; I: 2*S*I - I; J: 3*S*J - J", printed="2", infected="I J"
        ),
        "at b = 1 the polynomial vanishes": Reference(
            "S: 1 - S; I: b*S*I - I", "b <= 1", printed="1000"
        ),
        "a curve of points, which elimination does not reach": Reference(
            "I: 1 - I; X: I - X*Y; Y: I - X*Y", printed="1000"
        ),
        "X has three values for one I": Reference(
            "S: 1 - S - 2*S*I; I: 2*S*I - I; X: 12*I - 11*X + 12*I*X**2 - 2*I*X**3", printed="3"
        ),
    }
)
def test_the_count_allows_for_every_point(setting):
    """`printed` is a number of endemic points that the system can have."""
    found = most_points(setting)
    assert found is None or found[0] >= setting.printed


def test_an_unknown_sign_counts_as_whichever_gives_more_changes():
    for signs in product((1, -1, None), repeat=4):
        choices = product(*((1, -1) if each is None else (each,) for each in signs))
        assert most_changes(signs) == max(sum(x != y for x, y in pairwise(c)) for c in choices)


@table(
    {
        "it may be backward": Reference(BACKWARD),
        "the other strain may have invaded already": Reference(TWO_STRAINS, infected="I J"),
        "X has invaded already, so no stable point branches off": Reference(
            f"{SIR}; X: X*(1 - X)", rest="S: L/m"
        ),
    }
)
def test_no_forward_bifurcation(setting):
    assert not Direction(b, "forward").prove(setting)


def test_no_backward_bifurcation():
    assert not Direction(b, "backward").prove(Reference(SIR).setting())
