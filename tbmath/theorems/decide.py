"""Decide a statement: by a proof, else by a verified counterexample, else not at all."""

from dataclasses import replace
from itertools import islice

import numpy as np
import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.evaluation import precise
from ..model import R0
from ..words import listed, sentences
from .proofs.threshold import is_R0_defined, with_R0_named
from .refuting.batch import Trials, in_floats
from .refuting.intervals import sign_at
from .refuting.points import endemic_points
from .refuting.rounding import as_decimal, simplified
from .refuting.search import Goal, Search
from .remarks import changes, effort, hypotheses
from .scope import Scope
from .setting import Condition, Setting
from .statements.statement import OPEN, Outcome, Statement, always, any_endemic_point

# Counts of work end nearly every attempt. These stop the algebra that SymPy does by itself.
STEPS_TO_PROVE, STEPS_TO_REFUTE, STEPS_TO_REMARK = 4_000_000, 6_000_000, 1_000_000
FINDS_EXAMINED = 4


@np.errstate(all="ignore")
def at_table(statement: Statement, scope: Scope) -> Outcome:
    """Decide a statement at the model's own values, whatever its hypotheses."""
    assert scope.table is not None
    table = replace(scope.table, when=())
    if statement.needs_endemic_point and statement.seeks_state and not endemic_points(table, ()):
        return Outcome(None, "No endemic point was found at the table's values.")
    if proof := _proof(statement, table):
        return Outcome(True, proof)
    found, tried = _refutation(statement, table)
    if found.holds is not None:
        return found
    if proof := within_budget(lambda: proof_around_table(statement, scope), STEPS_TO_PROVE):
        return Outcome(True, proof)
    partly = within_budget(lambda: statement.partly(table), STEPS_TO_REMARK)
    return Outcome(None, partly or tried)


def proof_around_table(statement: Statement, scope: Scope) -> str | None:
    """Prove it in symbols near the table, which is easier if its endemic point is irrational."""
    table, around = scope.table, scope.around_table
    if table is None or around is None:
        return None
    sides = [Condition(R0, sp.S.One, is_strict=False), Condition(sp.S.One, R0)]
    when = tuple(x for x in sides if is_admissible(replace(table, when=(x,))))
    return _by_cases(statement, replace(around, when=when))


@np.errstate(all="ignore")
def in_general(statement: Statement, scope: Scope) -> Outcome:
    """Decide a statement for all admissible parameters that meet its hypotheses."""
    if (proved := proved_in_general(statement, scope)) is not OPEN:
        return proved
    setting = scope.general
    table, about_table = _table_first(statement, scope)
    if table.holds is False and all(scope.model.values[x] for x in setting.free):  # 0 is no witness
        return replace(table, note=sentences("It fails at the table's own values.", table.note))
    if scope.outsiders:
        names = listed(sorted(scope.outsiders, key=str))
        advice = f"The equations do not use {names}; define it by a formula to have it varied."
        return Outcome(None, sentences("No proof was found.", advice, about_table))
    found, tried = _refutation(statement, setting)
    if found.holds is False:
        return replace(
            found,
            note=sentences(changes(found.parameters, scope.model.values), found.note, about_table),
        )
    nearly = within_budget(lambda: _nearly(statement, setting), STEPS_TO_REMARK)
    return Outcome(None, sentences(nearly or tried, about_table))


@np.errstate(all="ignore")
def proved_in_general(statement: Statement, scope: Scope) -> Outcome:
    """Seek only a proof for all admissible parameters, and give `OPEN` if there is none."""
    if not (proof := _proof(statement, scope.general)):
        return OPEN
    if not has_example(statement, scope.general):
        return Outcome(None, "No admissible values were found to which the claim applies.")
    if scope.pinned:
        start = f"Proved only for the table's {listed(scope.pinned)}; set it under 'with'."
        return Outcome(None, sentences(start, proof))
    return Outcome(True, proof)


def is_admissible(values: Setting) -> bool:
    """Whether one set of values meets the limits and the hypotheses, exactly."""
    if any(each.has(R0) for each in values.when) and not _has_R0(values):
        return False
    for each in (*values.when, *values.assumed):
        found = sign_at(values.explicit(each.large - each.small), {})
        if found != 1 and (each.is_strict or found != 0):
            return False
    return all(sign_at(each, {}) in (0, 1) for each in values.limits)


def _has_R0(values: Setting) -> bool:
    F, V = values.system.F, values.system.V
    if F is None or values.R0 is None:
        return False
    near = {x: precise(x) for x in (*F, *V) if not x.is_Rational}  # only their signs matter
    if None in near.values():
        return False
    system = replace(values.system, F=F.xreplace(near), V=V.xreplace(near))
    return is_R0_defined(replace(values, system=system))


def _proof(statement: Statement, setting: Setting) -> str | None:
    return within_budget(lambda: _by_cases(statement, setting), STEPS_TO_PROVE)


def _by_cases(statement: Statement, setting: Setting) -> str | None:
    cases = list(with_R0_named(setting).cases())
    proofs = [
        statement.prove(each) for each in cases if len(cases) == 1 or not each.full_chart.is_empty
    ]
    if not (proofs and all(proofs)):
        return None
    return sentences(proofs[0], "The other cases are alike." if proofs[1:] else "")


def _refutation(statement: Statement, setting: Setting) -> tuple[Outcome, str]:
    """What examining the values, or a search among them, shows; and how hard it was tried."""
    searches: list[Search] = []

    found = within_budget(lambda: _sought(statement, setting, searches), STEPS_TO_REFUTE)
    if found is None:
        return OPEN, "No proof was found, and the search for a counterexample took too many steps."
    return found, effort(setting, sum(each.tried for each in searches), statement.seeks_state)


def _sought(statement: Statement, setting: Setting, searches: list[Search]) -> Outcome:
    if not (setting.free or statement.seeks_state):
        return statement.examine(setting, None)
    for goal in statement.goals(setting):
        searches.append(search := Search(in_floats(setting), goal))
        for find in islice(search.finds(), FINDS_EXAMINED):
            trial = simplified(search, find)
            values = _at(setting, trial)
            found = statement.examine(values, trial) if is_admissible(values) else OPEN
            if found.holds is False:
                return replace(found, note=sentences(hypotheses(setting, values), found.note))
    return OPEN


def _at(setting: Setting, trial: Trials) -> Setting:
    values, table = {}, setting.model.values
    for name, value in zip(setting.free, trial.parameters[:, 0], strict=True):
        values[name] = table[name] if value == float(table[name]) else as_decimal(value)
    return setting.put(values)


def _table_first(statement: Statement, scope: Scope) -> tuple[Outcome, str]:
    moved = [statement.at_threshold] if statement.at_threshold else []
    if scope.table is None or any(each.has(*moved) for each in scope.general.when):
        return OPEN, ""
    if not is_admissible(scope.table):
        return OPEN, "The theorem does not cover the table's own values."
    found = within_budget(lambda: at_table(statement, scope), STEPS_TO_PROVE) or OPEN
    if found.holds is None:
        return found, "At the table's own values it is undecided."
    return found, f"At the table's own values it {'holds' if found.holds else 'fails'}."


@np.errstate(all="ignore")
def has_example(statement: Statement, setting: Setting) -> bool:
    """Check that some parameters meet the hypotheses, or the theorem would say nothing."""
    if not setting.free:
        return is_admissible(setting)
    goals = any_endemic_point(setting) if statement.needs_endemic_point else [Goal(always)]
    searches = (Search(in_floats(setting), goal) for goal in goals)
    return any(
        each.random_starts()[1].max() > 0 or list(islice(each.finds(), 1)) for each in searches
    )


def _nearly(statement: Statement, setting: Setting) -> str | None:
    """Say which small change of the hypotheses makes the claim provable, and give that proof."""
    if found := statement.partly(setting):
        return found
    on_R0 = [each for each in setting.when if each.has(R0)]
    if statement.needs_endemic_point and not on_R0:
        when = (*setting.when, Condition(sp.S.One, R0))
        lack = "The hypotheses were not shown to give an endemic point; add R0 > 1 to 'when'."
    elif not all(each.is_strict for each in on_R0):
        when = tuple(replace(x, is_strict=True) if x in on_R0 else x for x in setting.when)
        lack = "The case of equality is open; make the inequality for R0 strict."
    else:
        return None
    proof = _by_cases(statement, replace(setting, when=when))
    return proof and sentences(lack, "With that it is proved.", proof)
