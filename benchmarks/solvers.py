"""One workload, and the solvers that `tb.sweep` is compared with."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import roadrunner
import sympy as sp
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

import tbcore as tb
from tbmath.sbml import to_sbml
from tbmath.simulation.numerical_model import initial_state

Array = NDArray[np.float64]
# From parameter sets, a method and two tolerances to values by member, time and compartment.
Solver = Callable[[Array, str, float, float], Array]

PROPORTIONS = {"q", "f"}  # held fixed: above 1 they give negative populations
POINTS = 101


@dataclass(frozen=True)
class Workload:
    """A paper's model, to be solved for many parameter sets."""

    model: tb.Model
    until: float

    @property
    def times(self) -> Array:
        return np.linspace(0, self.until, POINTS)

    @property
    def varied(self) -> list[sp.Symbol]:
        return [name for name in self.model.parameters if str(name) not in PROPORTIONS]

    def sets(self, count: int) -> Array:
        """A row for each member: the paper's values, each scaled by 0.8 to 1.2."""
        usual = np.array([float(self.model.values[name]) for name in self.varied])
        return usual * np.random.default_rng(0).uniform(0.8, 1.2, (count, len(usual)))

    def sweep(self, sets: Array) -> Array:
        """`tb.sweep`, as shipped."""
        values = dict(zip(self.varied, sets.T, strict=True))
        result = tb.sweep(self.model, values, self.times, progress=False)
        if result.failures:
            raise RuntimeError(f"members failed: {result.failures}")
        return result.values


def libroadrunner(work: Workload) -> Solver:
    """Compiled once; for each member, a reset and one call that sets all parameters by index."""
    runner: Any = roadrunner.RoadRunner(to_sbml(work.model))
    runner.timeCourseSelections = [str(state) for state in work.model.states]
    ids = runner.model.getGlobalParameterIds()
    indices = np.array([ids.index(str(name)) for name in work.varied], dtype=np.int32)

    def solve(sets: Array, method: str, relative: float, absolute: float) -> Array:
        runner.integrator.stiff = method == "BDF"
        runner.integrator.relative_tolerance = relative
        runner.integrator.absolute_tolerance = absolute
        values = np.empty((len(sets), POINTS, len(work.model.states)))
        for member, row in enumerate(sets):
            runner.reset()
            runner.model.setGlobalParameterValues(indices, row)
            values[member] = runner.simulate(0, work.until, POINTS)
        return values

    return solve


def scipy_solve_ivp(work: Workload) -> Solver:
    """With the equations on plain floats, which is faster than on arrays."""
    model, start, times = work.model, initial_state(work.model), work.times
    fixed = {name: float(value) for name, value in model.values.items() if name not in work.varied}
    rhs = list(model.rhs.xreplace(fixed))
    function = sp.lambdify([model.states, work.varied], rhs, "math", cse=True)

    def solve(sets: Array, method: str, relative: float, absolute: float) -> Array:
        def one(p: list[float]) -> Array:
            def rates(_: float, y: Array) -> list[float]:
                return function(y.tolist(), p)

            span = (0, work.until)
            return solve_ivp(rates, span, start, method, times, rtol=relative, atol=absolute).y.T

        return np.array([one(p) for p in sets.tolist()])

    return solve
