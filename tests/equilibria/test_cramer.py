"""Cramer's rule misses the solutions at which its determinant is zero. They must not be lost."""

import pytest
import sympy as sp

import tbcore as tb
from tbmath.identities.proof import Stage, solution, stages

S, I, a = sp.symbols("S I a")


@pytest.mark.parametrize(
    ("equations", "endemic"),
    [
        # The row of X vanishes at I = 2. Then S = 1/3, and X = 1/2 - S.
        ("{S: 1 - S*I - S, X: X*I - 2*X, I: S*I + X*I - I/2}", [1 / 2, 0, 1, 1 / 3, 1 / 6, 2]),
        # Nobody enters from outside, so every numerator is zero.
        ("{S: S*(1 - S) - S*I, I: S*I - I/4}", [1 / 4, 3 / 4]),
        ("{S: S - S*I, I: S*I - I/4}", [1 / 4, 1]),
    ],
)
def test_an_endemic_point_at_which_the_determinant_vanishes(tmp_path, equations, endemic):
    (path := tmp_path / "model.yml").write_text(f"equations: {equations}\ninfected: [I]")
    found = tb.equilibria(tb.load(path).model)
    points = sorted(found.endemic, key=lambda point: point[I])
    assert found.exact
    assert [x for point in points for x in point.state.values()] == pytest.approx(endemic)


def test_no_name_is_solved_for_where_its_coefficient_vanishes():
    equation = sp.expand(I * (a * S - 1))
    (stage,) = stages([equation], {I: sp.S(3), S: sp.S.Half, a: sp.S(2)})
    assert stage.unknowns == [S]  # I would be 0, which is another equilibrium
    assert solution([Stage([equation], [S])], {I: sp.S(3), a: sp.S.Zero}) is None
