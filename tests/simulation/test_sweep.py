"""Sweeps against closed forms, and against LSODA, which shares no code with them."""

import io
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
import sympy as sp
from scipy.stats import poisson
from tqdm import tqdm

import tbcore as tb
from tbmath.model import Parameter
from tbmath.simulation import sweeps

DECAY = tb.parse_model("""
equations:
  x: b - a*x
parameters: {a: 1, b: 0}
initial: {x: 1}
""")
BLOW_UP = tb.parse_model("""
equations:
  x: a*x*x + 1/b - 1
parameters: {a: 1, b: 1}
initial: {x: 1}
""")


@pytest.mark.parametrize(
    ("paper", "until"),
    [
        ("treatment", 200),
        ("immigration", 20),
        ("vaccination", 200),
        ("therapy", 5000),
        ("pseudo-recovery", 50_000),
    ],
)
def test_papers_agree_with_simulate(paper, until):
    model, random = tb.load(paper).model, np.random.default_rng(1)
    values = {
        name: float(value) * random.uniform(0.8, 1.2, 40)
        for name, value in model.values.items()
        if str(name) not in ("q", "f")
    }
    result = tb.sweep(model, values, until)
    assert result.failures == {}
    for member, solution in enumerate(result.values):
        own = model.with_values({name: column[member] for name, column in values.items()})
        expected = tb.simulate(own, result.t).values
        assert np.all(np.abs(solution - expected) <= 1e-6 * expected.max(axis=0))


def test_an_infection_that_almost_dies_out_comes_back_on_time():
    model = tb.parse_model("equations:\n  I: a*(t - 10)*I\nparameters: {a: 1}\ninitial: {I: 1}")
    result = tb.sweep(model, {"a": [1, 3]}, 20)
    assert result["I"].min() < 1e-60
    expected = np.exp([[1], [3]] * result.t * (result.t / 2 - 10))
    np.testing.assert_allclose(result["I"], expected, rtol=1e-4)


def test_a_dozen_compartments_that_fill_from_zero():
    x, a = sp.symbols("x:12"), sp.Symbol("a")
    chain = {this: a * (last - this) for last, this in zip((0, *x), x, strict=False)}
    model = tb.Model(chain, {a: Parameter()}).with_values(dict.fromkeys(x, 0), x0=1)
    result = tb.sweep(model, {a: [2]}, 20)
    expected = poisson.pmf(np.arange(12), 2 * result.t[:, None])
    np.testing.assert_allclose(result.values[0], expected, rtol=1e-5)


def test_members_keep_their_order_across_batches_however_stiff():
    random = np.random.default_rng(2)
    a = 10 ** random.uniform(-2, 9, sweeps.BATCH + 5)
    x = random.uniform(0, 2, len(a))
    result = tb.sweep(DECAY, {"a": a, "b": a, DECAY.symbol("x"): x}, [0.5, 1, 30])
    assert result.t.tolist() == [0.5, 1, 30]
    assert result.values.shape == (len(a), 3, 1)
    expected = 1 + (x[:, None] - 1) * np.exp(-a[:, None] * result.t)
    np.testing.assert_allclose(result["x"], expected, rtol=1e-6)


def test_time_functions_huge_numbers_and_an_infinite_slope():
    model = tb.parse_model("""
equations:
  x: a*cos(t)*x
  y: 1e30*exp(-t)
  z: sqrt(z)
parameters: {a: 1}
initial: {x: 1, y: 0, z: 0}
""")
    result = tb.sweep(model, {"a": [0.5, 2], "z": [0, 1]}, 20)
    t = result.t
    np.testing.assert_allclose(result["x"], np.exp([[0.5], [2]] * np.sin(t)), rtol=1e-5)
    np.testing.assert_allclose(result["y"][0], 1e30 * (1 - np.exp(-t)), rtol=1e-6)
    np.testing.assert_allclose(result["z"], [0 * t, (1 + t / 2) ** 2], rtol=1e-6)


def test_names_are_never_code_and_swept_names_need_no_value():
    x, t, a = sp.Symbol("out[0]); raise SystemExit #"), sp.Symbol("t"), sp.Symbol("y0")
    model = tb.Model({x: -t * a * x}, {t: Parameter(), a: Parameter()})
    result = tb.sweep(model, {x: [3], t: [2], a: [0.25]}, 4)
    np.testing.assert_allclose(result[x][0], 3 * np.exp(-result.t / 2), rtol=1e-6)
    with pytest.raises(tb.InputError, match="'parameters' for y0"):
        tb.sweep(model, {x: [3], t: [2]}, 4)
    with pytest.raises(tb.InputError, match="'initial' for out"):
        tb.sweep(model, {a: [3], t: [2]}, 4)


def test_failed_members_are_reported_and_leave_the_others_alone():
    a, b = np.full(sweeps.BATCH + 50, -1.0), np.ones(sweeps.BATCH + 50)
    late = sweeps.BATCH + 3
    a[late], b[5] = 1, 0  # x = 1/(1 - t), and a division by zero
    result = tb.sweep(BLOW_UP, {"a": a, "b": b}, [0, 0.5, 0.9, 1.1, 2])
    assert list(result.failures) == [5, late]
    assert "failed near t = 0:" in result.failures[5]
    assert "failed near t = 1:" in result.failures[late]
    np.testing.assert_array_equal(result["x"][5], [1] + 4 * [np.nan])
    np.testing.assert_allclose(result["x"][late], [1, 2, 10, np.nan, np.nan], rtol=1e-5)
    others = np.delete(result["x"], [5, late], axis=0)
    np.testing.assert_allclose(others * (1 + result.t), 1, rtol=1e-6)


def test_a_member_that_would_take_for_ever_is_stopped():
    model = tb.parse_model("equations:\n  x: cos(w*t)\nparameters: {w: 1}\ninitial: {x: 2}")
    result = tb.sweep(model, {"w": [1, 1e7]}, 10)
    assert list(result.failures) == [1]
    assert "steps were not enough" in result.failures[1]


def test_a_negative_population_is_reported_and_not_clipped():
    result = tb.sweep(DECAY, {"b": [0, -1]}, 40, 41)
    assert result.failures == {1: "x is negative by t = 1"}
    np.testing.assert_allclose(result["x"][1], 2 * np.exp(-result.t) - 1, atol=1e-6)


def test_memory_is_bounded_by_the_output():
    values = {"a": np.linspace(0.1, 1, 50_000)}
    tb.sweep(DECAY, {"a": [1]}, 1)
    tracemalloc.start()
    result = tb.sweep(DECAY, values, 1)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 1.1 * result.values.nbytes


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({}, "needs names with their values"),
        ([1, 2], "needs names with their values"),
        ({"A": [1]}, "did you mean 'a'"),
        ({"a": [1], sp.Symbol("a"): [2]}, "given twice"),
        ({"a": [1, 2], "b": [1]}, "a has 2, b has 1"),
        ({"a": [1, np.nan]}, "is nan in member 1"),
        *(({"a": bad}, "flat list") for bad in (1, [], [[1]], [[1], [1, 2]], ["1"], [1j])),
    ],
)
def test_bad_values_are_refused(values, message):
    with pytest.raises(tb.InputError, match=message):
        tb.sweep(DECAY, values, 1)


@pytest.mark.parametrize(
    ("terminal", "live", "progress", "shown"),
    [
        (True, False, True, True),
        (False, True, True, True),
        (False, False, True, False),
        (True, False, False, False),
    ],
)
def test_progress_is_shown_only_to_someone_watching(monkeypatch, terminal, live, progress, shown):
    class Stream(io.StringIO):
        parent_header = {"content": {"allow_stdin": live}}

        def isatty(self):
            return terminal

    monkeypatch.setattr(sys, "stderr", Stream())
    monkeypatch.setattr(sweeps, "tqdm", lambda **options: tqdm(**options | {"delay": 0}))
    tb.sweep(DECAY, {"a": [1, 2]}, 1, progress=progress)
    assert ("0/2" in sys.stderr.getvalue()) == shown


def test_noise_below_zero_is_no_failure():
    fast = tb.parse_model("""
equations:
  E: b*I - 40*E
  I: 30*E - 50*I
parameters: {b: 1}
initial: {E: 0, I: 0.02}
""")
    result = tb.sweep(fast, {"b": np.linspace(0, 30, 7)}, 3000)
    assert result.failures == {} and result.values.min() == 0 == result.values[:, -1].max()


def test_it_works_where_no_cache_can_be_written(monkeypatch):
    from numba.core.caching import CacheImpl

    from tbmath.simulation import lockstep

    def settings_alone(function, signature):  # compiling again would take seconds
        return None

    monkeypatch.setattr(CacheImpl, "_locator_classes", [])
    monkeypatch.setattr("numba.core.dispatcher.Dispatcher.compile", settings_alone)
    monkeypatch.setattr("numba.core.dispatcher.Dispatcher.disable_compile", lambda _: None)
    assert lockstep.integrator.__wrapped__().stats.cache_path is None


def test_numba_is_not_imported_before_a_sweep():
    code = "import sys, tbcore; tbcore.sweep; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
