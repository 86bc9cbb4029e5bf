"""Work is counted, so no verdict depends on the speed of the machine."""

import subprocess
import sys
import threading
from itertools import count

import pytest
import sympy as sp
from sympy.core.cache import clear_cache

import tbcore as tb
from tbmath.algebra import budget
from tbmath.algebra.budget import spend, within_budget

x, y, z = sp.symbols("x y z")
RING, u, v = sp.ring("u v", sp.QQ)

PAPER = """
equations: [S' = L - b*S*I - m*S, I' = b*S*I - m*I]
infected: [I]
parameters: {L: 1, b: 0.5, m: 0.1}
claims:
  - {id: inverse, quantity: V_inverse, printed: [[1/m]], verdict: reproduced}
"""


def rounds_within(steps, algebra):
    done = []
    clear_cache()
    assert within_budget(lambda: [done.append(algebra(k)) for k in count(2)], steps) is None
    return len(done)


@pytest.mark.parametrize(
    "algebra",
    [
        lambda k: sp.expand((x + y + z) ** k),
        lambda k: sp.factor(x**k * y**2 - z**2 * x + k * y * z),
        lambda k: ((u + v / 3) ** k * (u - 1)).rem(u - v),
        lambda k: sp.Poly(x**k - k * x + 1).intervals(eps=1e-9),
        lambda k: sp.groebner([x**k + y * z - 1, x * y - z, x + y + z], x, y, z),
    ],
)
def test_endless_algebra_stops_at_the_same_place_each_time(algebra):
    assert rounds_within(30_000, algebra) == rounds_within(30_000, algebra) > 0
    assert not budget.has_time_run_out()


def test_a_simulation_is_counted(model):
    assert within_budget(lambda: tb.simulate(model("seir"), 100), 100) is None


def test_an_inner_budget_counts_for_the_outer_and_cannot_outlast_it():
    def inner():
        return [within_budget(lambda: spend(10) or "done", steps) for steps in (5, 50)]

    assert within_budget(inner, 20) == [None, "done"]
    assert within_budget(inner, 19) is None


def test_the_work_of_another_thread_is_not_counted():
    power = (x + 7 * y) ** 9

    def wait_for_other():
        (other := threading.Thread(target=sp.expand, args=[power])).start()
        return other.join() or "done"

    assert within_budget(wait_for_other, 1) == "done"


def test_nothing_of_python_or_sympy_is_left_changed():
    before = [vars(owner)[name] for owner, name, _ in budget.CHARGES]
    within_budget(lambda: sp.expand((x + 11 * y) ** 9), 1)
    assert [vars(owner)[name] for owner, name, _ in budget.CHARGES] == before
    code = (
        "import sys, tbmath.algebra.budget; sys.exit(sys.unraisablehook != sys.__unraisablehook__)"
    )
    subprocess.run([sys.executable, "-c", code], check=True)


def test_when_the_clock_stops_a_claim_its_note_says_so_and_no_chapter_fails(tmp_path, monkeypatch):
    def uncounted(*_):
        while True:
            sum(range(1000))

    monkeypatch.setattr("tbcheck.claims.quantities.matrices.factor_in_pieces", uncounted)
    monkeypatch.setattr(budget, "LAST_RESORT_SECONDS", 0.0)
    monkeypatch.setattr(budget, "_time_ran_out", threading.Event())
    (path := tmp_path / "paper.yml").write_text(PAPER)
    tb.Audit(tb.load(path)).check("inverse")
    (found,) = tb.check(tb.load(path))
    assert (found.agrees, found.ok) == (None, True)
    assert found.note.startswith("Time ran out")
