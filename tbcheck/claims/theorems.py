"""Hand a theorem to `tbmath.theorems`: `positive`, `bound`, `global`, `lyapunov`, or any `when`."""

import math
from dataclasses import replace

import sympy as sp

from tbmath.errors import InputError, NotApplicable, Undecided
from tbmath.model import R0, Model, named_sum
from tbmath.notation import label, number
from tbmath.population.assumptions import Assumption
from tbmath.population.state_space import disease_free, state_space
from tbmath.reproduction.other_populations import at_named_size
from tbmath.theorems.guesses import decided
from tbmath.theorems.scope import Scope
from tbmath.theorems.setting import negative_floors
from tbmath.theorems.statements.bifurcation import Direction
from tbmath.theorems.statements.lyapunov import LyapunovFunction
from tbmath.theorems.statements.number_of_points import Count
from tbmath.theorems.statements.region import Bound, Positive
from tbmath.theorems.statements.stability import (
    DiseaseFreeAttracts,
    DiseaseFreeStability,
    DoesNotAttract,
    EndemicPointAttracts,
    EndemicStability,
)
from tbmath.theorems.statements.statement import Outcome, Statement
from tbmath.words import listed, sentences

from ..paper import Claim
from .agreement import rounded_decimals
from .finding import Finding, finding, with_note
from .question import Question

WORDS = {True: "proved", False: "counterexample", None: None}


def judge_theorem(question: Question) -> Finding:
    """Prove or refute a claim, with the file's own R0."""
    paper, claim, scope = question.paper, question.claim, _scope(question)
    outcome = _with_doubts(_statement(claim, scope), scope)
    if claim.kind == "positive" and claim.printed == "no" and outcome.holds is not None:
        said = "Solutions do stay non-negative." if outcome.holds else "Positivity does fail."
        outcome = replace(outcome, holds=not outcome.holds, note=sentences(said, outcome.note))
    if changed := [f"{label(x)} = {number(float(y), 9)}" for x, y in question.fixed.items()]:
        note = sentences(outcome.note, f"Here the table is taken with {listed(changed)}.")
        outcome = replace(outcome, note=note)
    parts = {"parameters": outcome.parameters, "state": outcome.state}
    witness = {key: {str(x): y for x, y in part.items()} for key, part in parts.items() if part}
    found = finding(paper, claim, WORDS[outcome.holds], outcome.holds, witness=witness or None)
    flips = None if outcome.holds is None else not outcome.holds
    return with_note(found, outcome.note, assumes=outcome.assumes, flips_conclusion=flips)


def _scope(question: Question) -> Scope:
    """Gather the hypotheses and what is printed, with the paper's own number in place of R0."""
    claim, model = question.claim, question.model
    kind, when = claim.kind, claim.when or ()
    if claim.subject == "disease_free":
        disease_free(model)  # says so if there is none
    printed = sp.S.Zero if claim.formula is None else claim.formula
    if claim.number and kind == "bound":
        printed = claim.number.value
    if question.R0 is not None:
        when, printed = _substituted(when, {R0: question.R0}), printed.xreplace({R0: question.R0})
    if kind == "bifurcation":  # there R0 = 1, so Rc < R0 < 1 becomes Rc < 1
        used = sp.Tuple(*when).free_symbols  # a file may define its own R0
        when = _substituted(when, {x: sp.S.One for x in used if str(x).replace("_", "") == R0.name})
        when = tuple(each for each in when if (each.lhs - each.rhs).free_symbols)
    held, needs_analysis = tuple(claim.overrides), kind not in ("positive", "bound")
    is_general = claim.when is not None
    if floors := negative_floors(when):
        model = replace(model, assume=(*model.assume, *floors))
    special = _switched_off(model, question.paper.model)
    return Scope(model, when, printed, held, question.power, needs_analysis, is_general, special)


def _switched_off(variant: Model, main: Model) -> tuple[Assumption, ...]:
    """Guess that a variant which sets p = 0, or p = 1 in 1 - p, is about that special case."""
    return tuple(
        Assumption(sp.Eq(x, value, evaluate=False), "guessed")
        for x, value in variant.values.items()
        if x in main.parameters and value != main.values.get(x)
        if value == 0 or (value == 1 and variant.rhs.has(1 - x))
    )


def _substituted(when: tuple[sp.Rel, ...], values: dict[sp.Symbol, sp.Expr]) -> tuple[sp.Rel, ...]:
    return tuple(x.func(*(side.xreplace(values) for side in x.args), evaluate=False) for x in when)


def _with_doubts(statement: Statement, scope: Scope) -> Outcome:
    """Decide it, but withhold a refutation that depends on how the population's size is read."""
    outcome, doubt = decided(statement, scope), ""
    try:
        space = state_space(scope.table.model if scope.table else scope.model)
    except (NotApplicable, InputError):  # positivity and bounds need none
        return outcome
    for each in at_named_size(scope.model) if outcome.holds is False else ():
        if decided(statement, replace(scope, model=each.model)).holds is not False:
            doubt = f"But that is with the total of 'initial', and not with {each.description}."
    if space.total_in_doubt:
        doubt = "But the file gives two sizes for the population, so this is not a refutation."
    if space.in_proportions and isinstance(statement, LyapunovFunction):
        doubt = "But the function may be meant for numbers, not shares."
    if doubt and outcome.holds is False:
        return Outcome(None, sentences(outcome.note, doubt))
    if space.in_proportions and scope.needs_analysis:
        return replace(outcome, note=sentences("This is about the proportions.", outcome.note))
    return outcome


def _statement(claim: Claim, scope: Scope) -> Statement:
    """Make the statement that the prover is to decide."""
    kind, name = claim.kind, claim.subject
    is_endemic, is_stable = name == "endemic", claim.printed == "stable"
    if kind == "positive":
        return Positive()
    if kind == "bound":
        return _bound(claim, named_sum(scope.model, name))
    if kind == "lyapunov":  # a weight 1.333 may stand for 4/3, to one part in 1333
        decimals = {} if claim.as_printed is None else rounded_decimals(claim.as_printed)
        errors = (sp.Rational(1, round(abs(float(x)) / unit)) for x, unit in decimals.items())
        return LyapunovFunction(is_endemic, max(errors, default=sp.S.Zero))
    if kind == "count":
        return _count(claim)
    if claim.printed in ("undecided", "transcritical"):
        raise Undecided(f"'{claim.printed}' is not checked as a theorem; leave out 'when'")
    if kind == "bifurcation":
        return Direction(scope.model.symbol(name), claim.printed)
    must_exist = is_endemic and (claim.when is None or _speaks_of_threshold(scope))
    local: Statement = DiseaseFreeStability(is_stable)
    if is_endemic:  # "unstable when R0 < 1" is said of a point with negative coordinates too
        local = EndemicStability(is_stable, must_exist and is_stable)
    if kind == "stable":
        return local
    attracts = EndemicPointAttracts(must_exist) if is_endemic else DiseaseFreeAttracts()
    return attracts if is_stable else DoesNotAttract(attracts, local)


def _speaks_of_threshold(scope: Scope) -> bool:
    """Whether `when` speaks of R0. If not, an endemic point need not be claimed to exist."""
    try:
        system = scope.general.system
    except Undecided:  # the model may have one form only where the guesses hold
        system = scope.granting(scope.guesses).general.system
    if system.F is None:
        return True
    own = system.F.free_symbols - sp.Tuple(*(system.rest or {}).values()).free_symbols
    for condition in scope.when:
        used = scope.model.written_out(condition.lhs - condition.rhs).free_symbols
        if R0 in used or (used & own and used & system.V.free_symbols):
            return True
    return False


def _bound(claim: Claim, name: sp.Expr) -> Bound:
    if claim.within:
        return Bound(name, share=claim.within) if claim.relative else Bound(name, claim.within)
    if not (claim.number and (step := claim.number.step)) or claim.number.value == 1:
        return Bound(name)  # 1 is the whole population, not a rounded number
    return Bound(name, step / 2 if claim.number.value < 10 * step else step)


def _count(claim: Claim) -> Count:
    if claim.number is None or not claim.number.value.is_Integer:
        raise NotApplicable("a count must be a whole number")
    n = int(claim.number.value)
    ends = {"": (n, n), "<": (0, n - 1), "<=": (0, n), ">": (n + 1, math.inf), ">=": (n, math.inf)}
    return Count(*ends[claim.relation])
