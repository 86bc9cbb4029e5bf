"""Everything that applies to a model, gathered as plain data for `tbcore analyze`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.expressions import READABLE_SIZE, size_of
from tbmath.bifurcations.branches import Landmark
from tbmath.bifurcations.centre_manifold import bifurcation
from tbmath.bifurcations.landmarks import landmarks
from tbmath.equilibria.diagnoses import faults_of_equations, faults_of_equilibria
from tbmath.equilibria.elimination import eliminate, main_face
from tbmath.equilibria.faces import endemic_faces
from tbmath.equilibria.points import Equilibrium, equilibria
from tbmath.errors import NotApplicable
from tbmath.model import Model
from tbmath.population.flows import counters, flows
from tbmath.population.state_space import StateSpace, disease_free, require_analysable, state_space
from tbmath.population.totals import totals_with_equations
from tbmath.reproduction.next_generation import Strain, next_generation
from tbmath.reproduction.sensitivity import sensitivity
from tbmath.reproduction.threshold import threshold
from tbmath.subexpressions import as_texts
from tbmath.theorems.unasked import proved_globally_stable

from .progress import status

# The polynomial is a courtesy, so it is given up where it grows long.
POLYNOMIAL_STEPS, POLYNOMIAL_SYMBOLS, POLYNOMIAL_TERMS = 3_000_000, 36, 1000

Report = dict[str, Any]


def analyse(model: Model, vary: sp.Symbol | None = None) -> Report:
    """Run every analysis. A part that does not apply is left empty, and `notes` says why."""
    report: Report = {
        "R0": None,
        "disease_free": None,
        "equilibria": [],
        "negative_equilibria": [],
        "exact": None,
        "in_proportions": False,
        "global_stability": None,
        "polynomial": None,
        "sensitivity": {},
        **({"bifurcation": None} if vary else {}),
        "population": _population(model),
        "warnings": list(faults_of_equations(model)),
        "notes": [],
    }
    with _noting(report):
        require_analysable(model)
        with _noting(report):
            _add_state_space(report, state_space(model))
        if idle := counters(model):
            names = ", ".join(map(str, idle))
            report["notes"].append(f"Nothing depends on {names}: set aside as a counter.")
        missing = sorted(map(str, model.rhs.free_symbols - {*model.states, *model.values}))
        with _noting(report):
            _add_threshold_quantities(report, model, numbers=not missing)
        with _noting(report):
            _add_polynomial(report, model)
        if missing:
            raise NotApplicable(f"numbers need a value under 'parameters' for {', '.join(missing)}")
        _add_equilibria(report, model)
        if vary:
            _add_bifurcation(report, model, vary)
    return report


@contextmanager
def _noting(report: Report) -> Iterator[None]:
    try:
        yield
    except NotApplicable as reason:
        if reason.sentence not in report["notes"]:
            report["notes"].append(reason.sentence)


def _population(model: Model) -> dict[str, list[dict[str, str]]]:
    """List the terms of N' that do not cancel."""
    totals = totals_with_equations(model)
    found = [x for x in flows(model) if x.source not in totals and x.target not in totals]
    return {
        "entering": [
            {"compartment": str(x.target), "rate": str(x.rate)} for x in found if not x.source
        ],
        "leaving": [
            {"compartment": str(x.source), "rate": str(x.rate)} for x in found if not x.target
        ],
    }


def _add_state_space(report: Report, space: StateSpace) -> None:
    report["in_proportions"] = space.in_proportions
    report["notes"] += space.notes
    report["warnings"] += space.warnings


def _add_threshold_quantities(report: Report, model: Model, *, numbers: bool) -> None:
    status.stage = "finding R0"
    report["disease_free"] = _texts(disease_free(model))
    generation = next_generation(model)
    formula = _if_readable(generation.formula)
    report["R0"] = {
        "formula": formula,
        "value": generation.value if numbers else None,
        "infected": list(map(str, generation.infected)),
        "new_infections": _texts(generation.new_infections),
        "F": as_texts(generation.F),
        "V": as_texts(generation.V),
        "strains": [_strain(each, numbers=numbers) for each in generation.strains],
    }
    if formula is None:
        report["notes"].append("No short closed form for R0 was found: it is given as a number.")
    if numbers:
        report["sensitivity"] = {str(name): x for name, x in sensitivity(model).items()}


def _if_readable(formula: sp.Expr | None) -> str | None:
    if formula is None or size_of(formula) > READABLE_SIZE:
        return None
    return str(formula)


def _strain(strain: Strain, *, numbers: bool) -> Report:
    return {
        "compartments": list(map(str, strain.compartments)),
        "formula": _if_readable(strain.formula),
        "value": strain.value if numbers else None,
    }


def _add_polynomial(report: Report, model: Model) -> None:
    if len(model.rhs.free_symbols) > POLYNOMIAL_SYMBOLS:
        return
    empty = main_face(model)
    found = within_budget(
        lambda: eliminate(model, None, {}, empty, POLYNOMIAL_TERMS), POLYNOMIAL_STEPS
    )
    if found:
        report["polynomial"] = {
            "variable": str(found.meaning),
            "coefficients": [str(sp.factor_terms(x)) for x in found.polynomial.all_coeffs()],
        }
        if len(endemic_faces(model)) > 1:
            names = ", ".join(map(str, empty))
            which = f"with {names} = 0" if empty else "with no compartment empty"
            report["notes"].append(f"The polynomial is only for the endemic points {which}.")


def _add_equilibria(report: Report, model: Model) -> None:
    status.stage = "finding the equilibria"
    found = equilibria(model)
    report["equilibria"] = list(map(_equilibrium, found))
    report["negative_equilibria"] = list(map(_equilibrium, found.negative))
    report["exact"] = found.exact
    report["notes"] += found.notes
    report["warnings"] += faults_of_equilibria(model)
    status.stage = "trying to prove global stability"
    if proved := proved_globally_stable(model):
        report["global_stability"] = proved._asdict()


def _add_bifurcation(report: Report, model: Model, parameter: sp.Symbol) -> None:
    result: Report = dict.fromkeys(("parameter", "threshold", "direction", "a", "b"))
    result["parameter"] = str(parameter)
    with _noting(report):
        status.stage = "finding the bifurcation"
        crossing = threshold(model, parameter)
        result["threshold"] = crossing.value
        report["warnings"] += filter(None, [crossing.remark()])
        found = bifurcation(model, parameter)
        result.update(direction=found.direction, a=found.a, b=found.b)
    result.update(folds=[], hopf=[], range=None)
    with _noting(report):
        status.stage = "following the branches of equilibria"
        followed = landmarks(model, parameter)
        result.update(folds=_values(followed.folds), hopf=_values(followed.hopfs))
        result["range"] = [followed.low, followed.high]
        report["notes"] += followed.notes
    report["bifurcation"] = result


def _values(points: tuple[Landmark, ...]) -> list[float]:
    return [point.value for point in points]


def _texts(formulas: dict[sp.Symbol, sp.Expr]) -> dict[str, str]:
    return {str(name): str(formula) for name, formula in formulas.items()}


def _equilibrium(point: Equilibrium) -> Report:
    return {
        "kind": point.kind,
        "trivial": point.trivial,
        "state": {str(name): value for name, value in point.state.items()},
        "stable": point.stable,
        "eigenvalues": [[each.real, each.imag] for each in point.eigenvalues.tolist()],
    }
