"""What a quantity's function is asked, and what it answers."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import sympy as sp

from tbmath.algebra.expressions import denominators, factor_in_pieces
from tbmath.errors import NotApplicable, Undecided
from tbmath.identities.place import Place, Substitution
from tbmath.model import R0, Model, named_sum
from tbmath.population.state_space import disease_free
from tbmath.population.table_signs import with_stand_ins
from tbmath.reproduction.next_generation import next_generation
from tbmath.tolerances import LINEAR_SOLVE
from tbmath.words import sentences

from ..paper import Claim, Paper

NEGLIGIBLE = 5e-4  # of a number without a unit, or as a share of the population
NO_CLOSED_FORM = "no closed form was found, and the table lacks values to test it"


@dataclass(frozen=True, eq=False)
class Question:
    """A claim with the model on which it is judged. R0 is the spectral radius to `power`."""

    paper: Paper
    claim: Claim
    model: Model
    power: int = 1
    convention: str = ""  # completes "R0 is taken with ..."; empty for the default
    guessed: frozenset[sp.Symbol] = frozenset()  # parameters whose values are stand-ins
    R0: sp.Expr | None = None  # what R0 stands for in a printed formula, if not for that
    point: int | None = None  # the one endemic point that it is about, counted from 1
    per: sp.Expr = sp.S.One  # the total of which it prints a share

    @property
    def subject(self) -> sp.Expr:
        """The compartment, parameter, definition or sum that the quantity is about."""
        return named_sum(self.model, self.claim.subject) / self.per

    @property
    def fixed(self) -> dict[sp.Symbol, sp.Rational]:
        """The parameters that the claim sets."""
        values = self.claim.overrides.items()
        return {x: each.value for x, each in values if x in self.model.parameters}

    def in_symbols(self) -> "Question":
        """Give each parameter without a value a stand-in, since a formula needs none."""
        known = self.model.values
        missing = {x: y for x, y in with_stand_ins(self.model).items() if x not in known}
        model = self.model.with_values(missing) if missing else self.model
        return replace(self, model=model, guessed=self.guessed | frozenset(missing))

    def place(
        self, state: Substitution | None = None, point: Mapping[sp.Symbol, float] | None = None
    ) -> Place:
        """Make the `Place` where compartments are the formulas `state` or the numbers `point`."""
        filled, meanings = self.in_symbols(), dict(state or {})
        if self.R0 is not None:
            meanings[R0] = self.R0
        elif self.claim.formula is not None and self.claim.formula.has(R0):
            try:
                radius = next_generation(filled.model).dominant
            except NotApplicable as reason:  # the paper may still give that name to some number
                raise Undecided(f"the formula uses R0, but {reason}") from None
            if radius is None:
                raise Undecided("the formula uses R0, for which no closed form was found")
            meanings[R0] = radius**self.power
        return Place(filled.model, self.fixed, meanings, point, filled.guessed)

    def valued(self, answer: "Answer", noise: float = LINEAR_SOLVE) -> "Answer":
        """Give an answer its value: in symbols if a formula is printed, and else as a number."""
        if self.claim.is_symbolic and answer.formula:
            if (formula := answer.formula()) is not None:
                return replace(answer, value=formula)
            if self.guessed:
                raise Undecided(NO_CLOSED_FORM)
        if answer.value is not None or not answer.follow:
            return answer
        value = answer.follow(self.model)
        return replace(answer, value=value, error=noise * abs(value))

    @cached_property
    def disease_free(self) -> Place:
        """The disease-free point as a `Place`, with each dividing total simplified."""
        state = disease_free(self.model)
        totals = (each for each in denominators(self.model.rhs, state) if each.is_Add)
        return self.place(state | {x: factor_in_pieces(x.xreplace(state)) for x in totals})


@dataclass(frozen=True, eq=False)
class Answer:
    """One thing that the paper may mean: a word, a Python number, a formula or a matrix."""

    value: Any = None
    place: Place | None = None  # where a printed formula is read; by default, at rest
    note: str = ""
    is_far_fetched: bool = False  # a match saves the claim from refutation, but does not confirm it
    is_unsure: bool = False  # neither does a mismatch refute it
    error: float = 0.0  # the most that the value, or an entry, may be off
    follow: Callable[[Model], float] | None = None  # the same number at nearby values
    formula: Callable[[], sp.Expr | None] | None = None  # the same number in symbols
    conditions: tuple[sp.Expr, ...] = ()  # the answer stands only if these are zero
    assumes: tuple[str, ...] = ()  # each guess at what the paper means that leads to it
    negligible: float = NEGLIGIBLE  # the largest value that a bare 0 surely stands for

    def of(self, formula: sp.Expr) -> "Answer":
        """Make it the answer for a closed form in the parameters, as yet without a value."""
        return replace(self, follow=lambda x: float(x.evaluate(formula)), formula=lambda: formula)

    def guessing(self, sentence: str) -> "Answer":
        """Add a guess at what the paper means, if there is one, to `assumes` and the note."""
        guesses = (sentence[0].lower() + sentence[1:-1],) if sentence else ()
        return self.noted(sentence, assumes=self.assumes + guesses)

    def noted(self, sentence: str, **changes: Any) -> "Answer":
        """Return the answer with one more sentence in its note, and any other changes."""
        return replace(self, note=sentences(self.note, sentence), **changes)
