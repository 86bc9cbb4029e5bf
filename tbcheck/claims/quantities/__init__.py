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
    runs,
    thresholds,
)

OWN_DEFINITION = "This is worked out from the file's own definition, which is not itself checked."


class Quantity(NamedTuple):
    """How to compute a quantity. `assess` adds to a finding that disagrees what follows from it."""

    answers: Callable[[Question], Iterable[Answer]]
    assess: Callable[[Match, Finding], Finding] = lambda _, found: found
    is_of_R0: bool = False  # so that it depends on the convention


def _constant(question: Question) -> Iterator[Answer]:
    """Yield a number that the paper defines from its parameters, such as a mean time."""
    answer = Answer(None, question.place(), OWN_DEFINITION)
    yield question.valued(answer.of(question.model.written_out(question.subject)), ROUNDING)


QUANTITIES = {
    "R0": Quantity(reproduction.numbers, reproduction.assess_number, is_of_R0=True),
    "sensitivity": Quantity(reproduction.indices, reproduction.assess_index, is_of_R0=True),
    "threshold": Quantity(thresholds.thresholds, thresholds.assess, is_of_R0=True),
    "F": Quantity(matrices.new_infections, is_of_R0=True),
    "V": Quantity(matrices.transitions, is_of_R0=True),
    "V_inverse": Quantity(matrices.inverse_transitions, is_of_R0=True),
    "next_generation": Quantity(matrices.next_generation_matrix, is_of_R0=True),
    "disease_free": Quantity(points.disease_free_coordinate),
    "endemic": Quantity(points.endemic_coordinate),
    "stable": Quantity(points.stability),
    "count": Quantity(points.count, lambda _, found: replace(found, flips_conclusion=True)),
    "jacobian": Quantity(matrices.jacobians),
    "eigenvalues": Quantity(eigenvalues.eigenvalues, eigenvalues.assess),
    "characteristic": Quantity(coefficients.characteristic),
    "polynomial": Quantity(coefficients.endemic_polynomials),
    "bifurcation": Quantity(bifurcations.direction),
    "fold": Quantity(bifurcations.folds),
    "hopf": Quantity(bifurcations.hopf_points),
    "constant": Quantity(_constant),
    "value": Quantity(runs.value),
    "peak": Quantity(runs.peak),
    "peak_time": Quantity(runs.peak),
    "final": Quantity(runs.final),
}
