"""The quantities that need no chapter, each with the functions that compute it.

A function takes a `Question` and gives an `Answer` for each thing that the paper may mean, the
likeliest first. It raises NotApplicable if the model has no such thing, or Undecided.
"""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

from tbmath.tolerances import ROUNDING

from ..finding import Finding
from ..matching import Match
from ..question import Answer, Question
from . import (
    bifurcations,
    coefficients,
    eigenvalues,
    matrices,
    points,
    reproduction,
    simulated,
    thresholds,
)

OWN_DEFINITION = "This is worked out from the file's own definition, which is not itself checked."


class Computation(NamedTuple):
    """How to compute a quantity. `assess` adds to a finding that disagrees what follows from it."""

    answers: Callable[[Question], Iterable[Answer]]
    assess: Callable[[Match, Finding], Finding] = lambda _, found: found
    is_of_R0: bool = False  # so that it depends on the convention


def _constant(question: Question) -> Iterator[Answer]:
    """Yield a number that the paper defines from its parameters, such as a mean time."""
    answer = Answer(None, question.place(), OWN_DEFINITION)
    yield question.valued(answer.of(question.model.written_out(question.subject)), ROUNDING)


QUANTITIES = {
    "R0": Computation(reproduction.numbers, reproduction.assess_number, is_of_R0=True),
    "sensitivity": Computation(reproduction.indices, reproduction.assess_index, is_of_R0=True),
    "threshold": Computation(thresholds.thresholds, thresholds.assess, is_of_R0=True),
    "F": Computation(matrices.new_infections, is_of_R0=True),
    "V": Computation(matrices.transitions, is_of_R0=True),
    "V_inverse": Computation(matrices.inverse_transitions, is_of_R0=True),
    "next_generation": Computation(matrices.next_generation_matrix, is_of_R0=True),
    "disease_free": Computation(points.disease_free_coordinate),
    "endemic": Computation(points.endemic_coordinate),
    "stable": Computation(points.stability),
    "count": Computation(points.count, lambda _, found: replace(found, flips_conclusion=True)),
    "jacobian": Computation(matrices.jacobians),
    "eigenvalues": Computation(eigenvalues.eigenvalues, eigenvalues.assess),
    "characteristic": Computation(coefficients.characteristic),
    "polynomial": Computation(coefficients.endemic_polynomials),
    "bifurcation": Computation(bifurcations.direction),
    "fold": Computation(bifurcations.folds),
    "hopf": Computation(bifurcations.hopf_points),
    "constant": Computation(_constant),
    "value": Computation(simulated.value),
    "peak": Computation(simulated.peak),
    "peak_time": Computation(simulated.peak),
    "final": Computation(simulated.final),
}
