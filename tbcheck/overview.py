"""Everything that applies to a model, gathered as plain data for `tbcore analyze`."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.algebra.expressions import READABLE_SIZE, size_of
from tbmath.bifurcations.branches import landmarks
from tbmath.bifurcations.centre_manifold import bifurcation
from tbmath.equilibria.diagnoses import faults_of_equations, faults_of_equilibria
from tbmath.equilibria.elimination import eliminate, main_face
from tbmath.equilibria.faces import endemic_faces
from tbmath.equilibria.points import Equilibrium, equilibria
from tbmath.errors import NotApplicable
from tbmath.model import Model
from tbmath.population.flows import counters, flows
from tbmath.population.state_space import disease_free, require_analysable, state_space
from tbmath.population.totals import totals_with_equations
from tbmath.reproduction.next_generation import NextGeneration, Strain, next_generation
from tbmath.reproduction.sensitivity import sensitivity
from tbmath.reproduction.threshold import threshold
from tbmath.subexpressions import as_texts
from tbmath.theorems.decide import proved_globally_stable

from .progress import status

# The polynomial is a courtesy, so it is given up where it grows long.
POLYNOMIAL_STEPS, POLYNOMIAL_SYMBOLS, POLYNOMIAL_TERMS = 3_000_000, 36, 1000

Analysis = dict[str, Any]  # what `analyze --json` writes, or a part of it: see docs/command.md


def analyse(model: Model, vary: sp.Symbol | None = None) -> Analysis:
    """Run every analysis. A part that does not apply is left empty, and `notes` says why."""
    found: Analysis = {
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
    with _noting(found):
        require_analysable(model)
        with _noting(found):
            space = state_space(model)
            found["in_proportions"] = space.in_proportions
            found["notes"] += space.notes
            found["warnings"] += space.warnings
        if idle := ", ".join(map(str, counters(model))):
            found["notes"].append(f"Nothing depends on {idle}: set aside as a counter.")
        missing = sorted(map(str, model.rhs.free_symbols - {*model.states, *model.values}))
        with _noting(found):
            _add_reproduction(found, model, numbers=not missing)
        with _noting(found):
            _add_polynomial(found, model)
        if missing:
            raise NotApplicable(f"numbers need a value under 'parameters' for {', '.join(missing)}")
        _add_equilibria(found, model)
        if vary:
            _add_bifurcation(found, model, vary)
    return found


@contextmanager
def _noting(found: Analysis) -> Iterator[None]:
    """Leave the block if its analysis does not apply, and note why."""
    try:
        yield
    except NotApplicable as reason:
        if reason.sentence not in found["notes"]:
            found["notes"].append(reason.sentence)


def _population(model: Model) -> Analysis:
    """List the terms of N' that do not cancel."""
    totals = totals_with_equations(model)
    terms: Analysis = {"entering": [], "leaving": []}
    for flow in flows(model):
        ends = [each for each in (flow.source, flow.target) if each]
        if len(ends) == 1 and ends[0] not in totals:
            term = {"compartment": str(ends[0]), "rate": str(flow.rate)}
            terms["leaving" if flow.source else "entering"].append(term)
    return terms


def _add_reproduction(found: Analysis, model: Model, *, numbers: bool) -> None:
    def R0(of: NextGeneration | Strain) -> Analysis:
        formula = of.formula
        text = str(formula) if formula is not None and size_of(formula) <= READABLE_SIZE else None
        return {"formula": text, "value": of.value if numbers else None}

    status.stage = "finding R0"
    found["disease_free"] = {str(x): str(size) for x, size in disease_free(model).items()}
    generation = next_generation(model)
    found["R0"] = R0(generation) | {
        "infected": list(map(str, generation.infected)),
        "new_infections": {str(x): str(rate) for x, rate in generation.new_infections.items()},
        "F": as_texts(generation.F),
        "V": as_texts(generation.V),
        "strains": [
            {"compartments": list(map(str, x.compartments))} | R0(x) for x in generation.strains
        ],
    }
    if found["R0"]["formula"] is None:
        found["notes"].append("No short closed form for R0 was found: it is given as a number.")
    if numbers:
        found["sensitivity"] = {str(name): x for name, x in sensitivity(model).items()}


def _add_polynomial(found: Analysis, model: Model) -> None:
    if len(model.rhs.free_symbols) > POLYNOMIAL_SYMBOLS:
        return
    empty = main_face(model)
    endemic = within_budget(
        lambda: eliminate(model, None, {}, empty, POLYNOMIAL_TERMS), POLYNOMIAL_STEPS
    )
    if endemic:
        coefficients = [str(sp.factor_terms(x)) for x in endemic.polynomial.all_coeffs()]
        found["polynomial"] = {"variable": str(endemic.meaning), "coefficients": coefficients}
        if len(endemic_faces(model)) > 1:
            names = ", ".join(map(str, empty))
            which = f"with {names} = 0" if empty else "with no compartment empty"
            found["notes"].append(f"The polynomial is only for the endemic points {which}.")


def _add_equilibria(found: Analysis, model: Model) -> None:
    status.stage = "finding the equilibria"
    points = equilibria(model)
    found["equilibria"] = list(map(_equilibrium, points))
    found["negative_equilibria"] = list(map(_equilibrium, points.negative))
    found["exact"] = points.exact
    found["notes"] += points.notes
    found["warnings"] += faults_of_equilibria(model)
    status.stage = "trying to prove global stability"
    if proved := proved_globally_stable(model):
        found["global_stability"] = proved._asdict()


def _add_bifurcation(found: Analysis, model: Model, parameter: sp.Symbol) -> None:
    found["bifurcation"] = result = Analysis(parameter=str(parameter))
    result.update(threshold=None, direction=None, a=None, b=None, folds=[], hopf=[], range=None)
    with _noting(found):
        status.stage = "finding the bifurcation"
        crossing = threshold(model, parameter)
        result["threshold"] = crossing.value
        found["warnings"] += filter(None, [crossing.remark()])
        centre = bifurcation(model, parameter)
        result.update(direction=centre.direction, a=centre.a, b=centre.b)
    with _noting(found):
        status.stage = "following the branches of equilibria"
        followed = landmarks(model, parameter)
        result["folds"] = [point.value for point in followed.folds]
        result["hopf"] = [point.value for point in followed.hopfs]
        result["range"] = [followed.span.low, followed.span.high]
        found["notes"] += followed.notes


def _equilibrium(point: Equilibrium) -> Analysis:
    return {
        "kind": point.kind,
        "trivial": point.trivial,
        "state": {str(name): value for name, value in point.state.items()},
        "stable": point.stable,
        "eigenvalues": [[each.real, each.imag] for each in point.eigenvalues.tolist()],
    }
