"""The quantities that need no chapter, each with the functions that compute it.

A function takes a `Question` and gives an `Answer` for each thing that the paper may mean, the
likeliest first. It raises NotApplicable if the model has no such thing, or Undecided.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from ..finding import Finding
from ..question import Answer, Question
from . import (
    bifurcations,
    characteristic,
    constants,
    eigenvalues,
    indices,
    matrices,
    points,
    reproduction,
    runs,
    thresholds,
)
from . import endemic_polynomial as polynomials

Answers = Callable[[Question], Iterable[Answer]]


class Quantity(NamedTuple):
    """How to compute a quantity. `assess` adds to a finding that disagrees what follows from it."""

    answers: Answers
    formulas: Answers | None = None  # in symbols, where `answers` gives numbers
    assess: Callable[[Question, Answer, Finding], Finding] | None = (
        None  # does the conclusion flip?
    )
    is_conclusion: bool = False  # so that any error in it refutes the claim
    is_of_R0: bool = False  # so that it depends on the convention
    is_of_a_run: bool = False  # so that it depends on the start, and on no equilibrium


QUANTITIES = {
    "R0": Quantity(reproduction.numbers, reproduction.formulas, reproduction.assess, is_of_R0=True),
    "sensitivity": Quantity(indices.numbers, indices.formulas, indices.assess, is_of_R0=True),
    "threshold": Quantity(
        thresholds.numbers, thresholds.formulas, thresholds.assess, is_of_R0=True
    ),
    "F": Quantity(matrices.new_infections, is_of_R0=True),
    "V": Quantity(matrices.transitions, is_of_R0=True),
    "V_inverse": Quantity(matrices.inverse_transitions, is_of_R0=True),
    "next_generation": Quantity(matrices.next_generation_matrix, is_of_R0=True),
    "disease_free": Quantity(points.disease_free_numbers, points.disease_free_in_symbols),
    "endemic": Quantity(points.endemic_numbers, points.endemic_in_symbols),
    "stable": Quantity(points.stability),
    "count": Quantity(points.count, is_conclusion=True),
    "jacobian": Quantity(matrices.jacobians),
    "eigenvalues": Quantity(eigenvalues.eigenvalues, assess=eigenvalues.assess),
    "characteristic": Quantity(characteristic.characteristic),
    "polynomial": Quantity(polynomials.endemic_polynomials),
    "bifurcation": Quantity(bifurcations.direction),
    "fold": Quantity(bifurcations.folds),
    "hopf": Quantity(bifurcations.hopf_points),
    "constant": Quantity(constants.numbers, constants.formulas),
    "value": Quantity(runs.value, is_of_a_run=True),
    "peak": Quantity(runs.peak_size, is_of_a_run=True),
    "peak_time": Quantity(runs.peak_time, is_of_a_run=True),
    "final": Quantity(runs.final, runs.final_formulas, is_of_a_run=True),
}
