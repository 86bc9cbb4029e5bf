"""The prover's entry: prove on the widest reading of a claim, and refute on the narrowest.

A proof uses only what the file states and what its equations need. A counterexample respects
every guess too. Between the two a claim is undecided, and the note says which line would settle it.
"""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import sympy as sp

from ..errors import Undecided
from ..notation import label, number
from ..population.assumptions import Assumption, advice, fewest
from ..tolerances import CANCELLATION
from ..words import listed, sentences, text
from .decide import fails_for, has_example, on_one_reading
from .proofs.bounds import face_holds
from .proofs.comparison import stated_ceilings, within
from .scope import Scope
from .setting import Setting
from .statements.statement import Outcome, Statement


@np.errstate(all="ignore")
def decided(statement: Statement, scope: Scope) -> Outcome:
    """Decide a statement, and say what the verdict takes for granted."""
    if not scope.is_general and scope.table is None:
        if scope.needs_analysis:
            scope.model.evaluate(sp.Tuple(scope.model.rhs, scope.printed))  # names what is missing
        scope = replace(scope, is_general=True)
    outcome, reading = _on_both_readings(statement, scope)
    if outcome.holds is False:
        outcome = _on_other_meaning(statement, reading, outcome)
    if outcome.holds is None:
        return outcome
    setting = reading.general if scope.is_general else reading.table
    assert setting is not None
    if outcome.holds and statement.is_about_every_start and (starts := _starts_needed(setting)):
        return Outcome(None, sentences(advice(starts, "This is proved only"), outcome.note))
    taken = _taken_for_granted(reading, setting)
    extent = "for all admissible parameters" if scope.is_general else "at the table's values"
    if outcome.holds:
        opening = f"Proved {extent} (taking {listed(taken)})." if taken else f"Proved {extent}."
    else:
        opening = "" if scope.is_general else f"It fails {extent}."
    note = sentences(opening, outcome.note)
    if (counters := setting.system.counters) and not statement.covers_counters:
        note += (
            f" This leaves out {listed(counters)}, which nobody leaves: such a compartment only "
            "counts, and has no limit while people still enter it."
        )
        taken += [f"{label(x)} is only a counter" for x in counters]
    return replace(outcome, note=note, assumes=tuple(taken))


def _on_both_readings(statement: Statement, scope: Scope) -> tuple[Outcome, Scope]:
    """The outcome, and the reading on which it was reached."""
    guesses = scope.guesses
    try:
        wide = on_one_reading(statement, scope)
    except Undecided:
        if not any(each.is_equation for each in guesses):
            raise
        # The model may have one form for all parameters only where the guessed equations hold.
        narrow = on_one_reading(statement, narrowest := _narrowest(scope))
        return (_if_assumed(statement, narrowest, narrow) if narrow.holds else narrow), narrowest
    if wide.holds or not guesses:
        return wide, scope
    is_refuted = wide.holds is False
    if is_refuted and all(_holds_at(each, wide) for each in guesses):
        return wide, scope.granting(guesses)
    narrowest = _narrowest(scope)
    broken = [each for each in narrowest.granted if not _holds_at(each, wide)]
    if is_refuted and not broken:
        return wide, narrowest
    narrow = on_one_reading(statement, narrowest, may_vary=is_refuted)
    if narrow.holds is False:
        return narrow, narrowest
    if narrow.holds:
        beyond = _beyond(wide, broken, scope) if is_refuted else ""
        return _if_assumed(statement, narrowest, narrow, beyond), scope
    return (_left_open(wide, broken, scope, narrow) if is_refuted else wide), scope


def _on_other_meaning(statement: Statement, scope: Scope, refutation: Outcome) -> Outcome:
    """Keep a refutation only if the claim also fails in the narrower sense that it may have."""
    if not (meanings := statement.narrower_sense(scope.table or scope.general)):
        return refutation
    other = on_one_reading(statement, scope.granting([*scope.granted, *meanings]))
    if other.holds is not False:
        return _left_open(refutation, meanings, scope, other)
    also = f"The claim fails too if it is about points with {listed(x.text for x in meanings)}."
    return replace(refutation, note=sentences(refutation.note, also))


def _starts_needed(setting: Setting) -> list[Assumption]:
    """The unstated bounds that a start must keep, or its solution may go negative."""
    stated = within(setting.chart, setting.system, stated_ceilings(setting))
    used = dict.fromkeys(y for x in setting.system.rates for y in face_holds(setting, x) or ())
    unstated = (each for each in used if not stated.nonnegative(each.room))
    return [Assumption(sp.Le(x.quantity, x.level, evaluate=False), "guessed") for x in unstated]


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


def _narrowest(scope: Scope) -> Scope:
    """Grant every guess, except any that the hypotheses rule out."""

    def is_possible(reading: Scope) -> bool:
        with suppress(Undecided):
            return has_example(Statement(), reading.general)
        return False

    narrowest = scope.granting(scope.guesses)
    if not scope.is_general or is_possible(narrowest):
        return narrowest
    for guess in narrowest.granted:
        if is_possible(narrower := scope.granting([*scope.granted, guess])):
            scope = narrower
    return scope


def _if_assumed(statement: Statement, scope: Scope, proof: Outcome, more: str = "") -> Outcome:
    """Name the guesses that a proof cannot do without, and give the proof from those alone."""
    proofs = [proof]

    def are_enough(guesses: list[Assumption]) -> bool:
        with suppress(Undecided):
            wider = scope.granting(guesses)
            if guesses and (found := on_one_reading(statement, wider, may_vary=False)).holds:
                proofs.append(found)
                return True
        return False

    needed = fewest(list(scope.granted), are_enough)
    return Outcome(None, sentences(advice(needed), proofs[-1].note, more))


def _left_open(wide: Outcome, broken: list[Assumption], scope: Scope, narrow: Outcome) -> Outcome:
    """The outcome where every counterexample that was found breaks a guess."""
    beyond = _beyond(wide, broken, scope)
    return Outcome(None, sentences(beyond, "If it is assumed, the claim is open.", narrow.note))


def _beyond(witness: Outcome, broken: list[Assumption], scope: Scope) -> str:
    """Where the claim fails if the guesses are dropped, and how to ask for that."""
    failure = fails_for(witness.parameters, scope.model.values)
    guess = min(broken, key=lambda each: each.gap.has(*scope.model.states))
    note = f"{failure}, but only if {guess.text} is not assumed."
    left, right = guess.relation.args
    excess = sp.S((left - right).xreplace(witness.parameters))
    if not (scope.is_general and excess.is_number):
        return note
    opposite = Assumption((sp.Lt if excess < 0 else sp.Gt)(left, right, evaluate=False), "stated")
    return f"{note} If the paper allows that, add `{opposite.line}` to `when`."


def _taken_for_granted(scope: Scope, setting: Setting) -> list[str]:
    """Each assumption, range and fixed value that the setting takes for granted."""
    model = scope.model
    if not setting.free:  # the table meets the rest by itself
        moved = [x for x, value in setting.fixed.items() if value != model.values.get(x)]
        return [x.text for x in scope.premises if x.gap.has(*moved, *model.states)]
    used = {*setting.free, *setting.fixed, *model.states}
    found = [x.text for x in scope.premises if x.gap.free_symbols & used]
    for x in (x for x in model.parameters if x in used and x not in scope.held):
        if setting.fixed.get(x, x).is_number and not any(y.gap.has(x) for y in scope.premises):
            found.append(f"{label(x)} = {text(setting.fixed[x])}")
        elif ends := model.parameters[x].range:
            found = [each for each in found if each != f"{label(x)} ≤ {number(ends[1])}"]
            found.append(f"{number(ends[0])} ≤ {label(x)} ≤ {number(ends[1])}")
    planes = ((x, sp.factor(size)) for x, size in setting.system.planes.items())
    found += [f"{text(x)} = {text(size)}" for x, size in planes if set(x.args) <= used]
    return list(dict.fromkeys(found))
