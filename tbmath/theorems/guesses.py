"""Prove on the widest reading of a claim, and refute on the narrowest.

A proof uses only what the file states and what its equations need. A counterexample respects
every guess too. Between the two a claim is undecided, and the note says which line would settle it.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from ..errors import Undecided
from ..notation import label
from ..population.assumptions import Assumption, advice, fewest
from ..tolerances import CANCELLATION
from ..words import listed, sentences
from .decide import at_table, has_example, in_general, proved_in_general
from .remarks import fails_for, granted, left_out, opening
from .scope import Scope
from .statements.statement import OPEN, Outcome, Statement

Decider = Callable[[Statement, Scope], Outcome]


def decided(statement: Statement, scope: Scope, is_general: bool) -> Outcome:
    """Decide a statement for all admissible parameters, or else at the table's values."""
    outcome, reading = _on_both_readings(statement, scope, is_general)
    if outcome.holds is False:
        outcome = _on_other_meaning(statement, reading, is_general, outcome)
    if outcome.holds is None:
        return outcome
    setting = reading.general if is_general else reading.table
    assert setting is not None
    if outcome.holds and (starts := statement.starts_needed(setting)):
        return Outcome(None, sentences(advice(starts, "This is proved only"), outcome.note))
    counted = [x for x in setting.system.counters if statement.ignores(x, setting)]
    taken = granted(reading, setting)
    return replace(
        outcome,
        note=sentences(opening(outcome.holds, is_general, taken), outcome.note, left_out(counted)),
        assumes=(*taken, *(f"{label(x)} is only a counter" for x in counted)),
    )


def _on_both_readings(
    statement: Statement, scope: Scope, is_general: bool
) -> tuple[Outcome, Scope]:
    """The outcome, and the reading on which it was reached."""
    decide, prove = (in_general, proved_in_general) if is_general else (at_table, at_table)
    guesses = [x for x in scope.guesses if is_general or _moves_table(x, scope)]
    try:
        wide = decide(statement, scope)
    except Undecided:
        if not any(each.is_equation for each in guesses):
            raise
        wide = OPEN  # the model has a form only where the guessed relations hold
    broken = [each for each in guesses if not _holds_at(each, wide)]
    if wide.holds or not guesses:
        return wide, scope
    if wide.holds is False and not broken:
        return wide, scope.granting(guesses)
    narrowest = _narrowest(scope, guesses) if is_general else scope.granting(guesses)
    broken = [each for each in broken if each in narrowest.granted]
    if wide.holds is False and not broken:
        return wide, narrowest
    narrow = (decide if wide.holds is False or wide is OPEN else prove)(statement, narrowest)
    if narrow.holds is False:
        return narrow, narrowest
    beyond = _beyond(wide, broken, scope, is_general) if wide.holds is False else ""
    if narrow.holds:
        needed, proof = _needed(prove, statement, narrowest, narrow)
        return Outcome(None, sentences(advice(needed), proof.note, beyond)), scope
    if beyond:
        return Outcome(
            None, sentences(beyond, "If it is assumed, the claim is open.", narrow.note)
        ), scope
    return (narrow if wide is OPEN else wide), scope


def _on_other_meaning(
    statement: Statement, scope: Scope, is_general: bool, refutation: Outcome
) -> Outcome:
    """Keep a refutation only if the claim also fails in the narrower sense that it may have."""
    if not (meanings := statement.guesses(scope.table or scope.general)):
        return refutation
    decide = in_general if is_general else at_table
    other = decide(statement, scope.granting([*scope.granted, *meanings]))
    if other.holds is False:
        also = f"The claim fails too if it is about points with {listed(x.text for x in meanings)}."
        return replace(refutation, note=sentences(refutation.note, also))
    beyond = _beyond(refutation, meanings, scope, is_general)
    return Outcome(None, sentences(beyond, "If it is assumed, the claim is open.", other.note))


def _moves_table(guess: Assumption, scope: Scope) -> bool:
    """Whether a guess matters at the table: it bounds the state, or rounding breaks it there."""
    gap = guess.gap.xreplace(scope.model.values)
    return bool(gap.has(*scope.model.states) or (guess.is_equation and gap.is_nonzero))


def _holds_at(guess: Assumption, witness: Outcome) -> bool:
    """Whether a counterexample surely respects a guess. One about the state never counts.

    That is because the counterexample may rest on a second equilibrium, which it does not show.
    """
    sides = sp.Tuple(*guess.relation.args).xreplace(witness.parameters)
    if sides.free_symbols or not all(each.is_real for each in sides):
        return False
    gap = float(guess.gap.xreplace(witness.parameters))
    if abs(gap) <= CANCELLATION * abs(sides[0]):
        return "=" in guess.relation.rel_op
    return gap > 0 and not guess.is_equation


def _narrowest(scope: Scope, guesses: Sequence[Assumption]) -> Scope:
    """Grant every guess, except any that the hypotheses rule out."""

    def is_possible(reading: Scope) -> bool:
        with suppress(Undecided):
            return has_example(Statement(), reading.general)
        return False

    if is_possible(narrowest := scope.granting(guesses)):
        return narrowest
    for guess in guesses:
        if is_possible(narrower := scope.granting([*scope.granted, guess])):
            scope = narrower
    return scope


def _needed(
    prove: Decider, statement: Statement, scope: Scope, proof: Outcome
) -> tuple[Sequence[Assumption], Outcome]:
    """The guesses that the proof cannot do without, and the proof from those alone."""
    proofs = [proof]

    def are_enough(guesses: list[Assumption]) -> bool:
        with suppress(Undecided):
            if guesses and (found := prove(statement, scope.granting(guesses))).holds:
                proofs.append(found)
                return True
        return False

    return fewest(list(scope.granted), are_enough), proofs[-1]


def _beyond(witness: Outcome, broken: Sequence[Assumption], scope: Scope, is_general: bool) -> str:
    """Where the claim fails if the guesses are dropped, and how to ask for that."""
    failure = fails_for(witness.parameters, scope.model.values)
    guess = min(broken, key=lambda each: each.gap.has(*scope.model.states))
    note = f"{failure}, but only if {guess.text} is not assumed."
    left, right = guess.relation.args
    excess = (left - right).xreplace(witness.parameters)
    if not (is_general and excess.is_number):
        return note
    opposite = Assumption((sp.Lt if excess < 0 else sp.Gt)(left, right, evaluate=False), "stated")
    return f"{note} If the paper allows that, add `{opposite.line}` to `when`."
