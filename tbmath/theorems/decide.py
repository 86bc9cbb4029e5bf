"""Decide a statement under fixed assumptions: by a proof, else by a verified counterexample."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

import sympy as sp

from ..algebra.budget import within_budget
from ..algebra.evaluation import precise
from ..errors import TbcoreError
from ..model import R0, Model
from ..notation import label, number
from ..words import listed, sentences, text
from .proofs.attraction import disease_free_point_attracts, endemic_point_attracts
from .proofs.eigenvalues import is_R0_defined, with_R0_named
from .proofs.persistence import persists
from .refuting.batch import in_floats
from .refuting.intervals import sign_at
from .refuting.points import any_endemic_point, endemic_points
from .refuting.search import Goal, Search
from .scope import Scope
from .setting import Condition, Setting
from .statements.stability import EndemicPointAttracts
from .statements.statement import OPEN, Outcome, Statement

# Counts of work end nearly every attempt. These stop the algebra that SymPy does by itself.
STEPS_TO_PROVE, STEPS_TO_REFUTE, STEPS_TO_REMARK = 4_000_000, 6_000_000, 1_000_000
STEPS_UNASKED = 1_000_000  # four times what the dearest of the bundled papers needs
FINDS_EXAMINED = 4
GAVE_UP = Outcome(None, "No proof was found, and seeking a counterexample took too many steps.")
NO_ENDEMIC_POINT = "No values were found that meet the hypotheses and give an endemic point."
LONGEST = 70  # characters of hypotheses that a reader takes in at once
FAR = 10  # times the table's value


def on_one_reading(statement: Statement, scope: Scope, *, may_vary: bool = True) -> Outcome:
    """Decide a statement on one reading: in general or at the table, as its scope says.

    Unless `may_vary`, no counterexample is sought among other values of the parameters.
    """
    if not scope.is_general:
        return _at_table(statement, scope)
    setting = scope.general
    if not (proof := within_budget(lambda: _by_cases(statement, setting), STEPS_TO_PROVE)):
        return _refuted_in_general(statement, scope) if may_vary else OPEN
    if not has_example(statement, setting):
        return Outcome(None, _unmet(setting) or NO_ENDEMIC_POINT)
    if scope.pinned:
        start = f"Proved only for the table's {listed(scope.pinned)}; set it under 'with'."
        return Outcome(None, sentences(start, proof))
    return Outcome(True, proof)


class GlobalStability(NamedTuple):
    point: str  # "disease-free" or "endemic"
    argument: str


def proved_globally_stable(model: Model) -> GlobalStability | None:
    """The equilibrium that attracts every positive solution, if a proof at the table comes quickly.

    None says nothing either way.
    """

    def attempt() -> GlobalStability | None:
        scope = Scope(model)
        if (table := scope.table) is None:
            return None
        if proof := disease_free_point_attracts(table):
            return GlobalStability("disease-free", proof)
        proof = endemic_point_attracts(table)
        if not proof and persists(table) and table.endemic().facts:
            proof = _proof_around_table(EndemicPointAttracts(must_exist=True), scope)
        return GlobalStability("endemic", proof) if proof else None

    with suppress(TbcoreError):
        return within_budget(attempt, STEPS_UNASKED)
    return None


def _at_table(statement: Statement, scope: Scope) -> Outcome:
    """Decide a statement at the model's own values, whatever its hypotheses."""
    assert scope.table is not None
    table = replace(scope.table, when=())
    if statement.needs_endemic_point and statement.seeks_state and not endemic_points(table, ()):
        return Outcome(None, "No endemic point was found at the table's values.")
    if proof := within_budget(lambda: _by_cases(statement, table), STEPS_TO_PROVE):
        return Outcome(True, proof)
    found = within_budget(lambda: _sought(statement, table), STEPS_TO_REFUTE) or GAVE_UP
    if found.holds is not None:
        return found
    if proof := within_budget(lambda: _proof_around_table(statement, scope), STEPS_TO_PROVE):
        return Outcome(True, proof)
    why = within_budget(lambda: statement.why_open(table), STEPS_TO_REMARK)
    return Outcome(None, why or found.note)


def _proof_around_table(statement: Statement, scope: Scope) -> str | None:
    """Prove it in symbols near the table, which is easier if its endemic point is irrational."""
    table, around = scope.table, scope.around_table
    if table is None or around is None:
        return None
    sides = [Condition(R0, sp.S.One, is_strict=False), Condition(sp.S.One, R0)]
    when = tuple(x for x in sides if is_admissible(replace(table, when=(x,))))
    return _by_cases(statement, replace(around, when=when))


def _refuted_in_general(statement: Statement, scope: Scope) -> Outcome:
    """Seek a counterexample, first at the table. Without one, say how near a proof came."""
    setting, values = scope.general, scope.model.values
    table, about_table = _table_first(statement, scope)
    if table.holds is False and all(values[x] for x in setting.free):  # 0 is no witness
        return replace(table, note=sentences("It fails at the table's own values.", table.note))
    if scope.only_in_formula:
        names = listed(sorted(scope.only_in_formula, key=str))
        advice = f"The equations do not use {names}; define it by a formula to have it varied."
        return Outcome(None, sentences("No proof was found.", advice, about_table))
    found = within_budget(lambda: _sought(statement, setting), STEPS_TO_REFUTE) or GAVE_UP
    if found.holds is False:
        where = _changes(found.parameters, values)
        return replace(found, note=sentences(where, found.note, about_table))
    nearly = within_budget(lambda: _unmet(setting) or _nearly(statement, setting), STEPS_TO_REMARK)
    return Outcome(None, sentences(nearly or found.note, about_table))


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


def _by_cases(statement: Statement, setting: Setting) -> str | None:
    """Prove it in each case of the hypotheses that can occur."""
    cases = list(with_R0_named(setting).cases())
    proofs = [statement.prove(x) for x in cases if len(cases) == 1 or not x.full_chart.is_empty]
    if not (proofs and all(proofs)):
        return None
    return sentences(proofs[0], "The other cases are alike." if proofs[1:] else "")


def _sought(statement: Statement, setting: Setting) -> Outcome:
    """What examining the values, or a search among them, shows; or else how hard it was tried."""
    tried, among = 0, ["parameters"] * bool(setting.free) + ["states"] * statement.seeks_state
    if not among and (found := statement.examine(setting, None)).holds is not None:
        return found
    for goal in statement.goals(setting) if among else ():
        search = Search(in_floats(setting), goal)
        for trial in map(search.simplified, islice(search.finds(), FINDS_EXAMINED)):
            values = in_floats(setting).exact(trial)
            found = statement.examine(values, trial) if is_admissible(values) else OPEN
            if found.holds is False:
                return replace(found, note=sentences(_hypotheses(setting, values), found.note))
        tried += search.tried
    if not tried:
        lack = "no counterexample could be sought" if among else "no equilibrium contradicts it"
        return Outcome(None, f"No proof was found, and {lack}.")
    effort = f"{number(tried, 2)} trials of {listed(among)}, by sampling and hill climbing"
    return Outcome(None, f"No proof was found, and no counterexample in {effort} on log scales.")


def _table_first(statement: Statement, scope: Scope) -> tuple[Outcome, str]:
    """The outcome at the table, if the theorem covers its values, and a sentence about it."""
    moved = [statement.at_threshold] if statement.at_threshold else []
    if scope.table is None or any(each.has(*moved) for each in scope.general.when):
        return OPEN, ""
    if not is_admissible(scope.table):
        return OPEN, "The theorem does not cover the table's own values."
    found = within_budget(lambda: _at_table(statement, scope), STEPS_TO_PROVE) or OPEN
    if found.holds is None:
        return found, "At the table's own values it is undecided."
    return found, f"At the table's own values it {'holds' if found.holds else 'fails'}."


def has_example(statement: Statement, setting: Setting) -> bool:
    """Check that some parameters meet the hypotheses, or the theorem would say nothing."""
    if not setting.free:
        return is_admissible(setting)
    goals = any_endemic_point(setting) if statement.needs_endemic_point else [Goal()]
    searches = (Search(in_floats(setting), goal) for goal in goals)
    return any(x.random_starts()[1].max() > 0 or next(x.finds(), None) for x in searches)


def _unmet(setting: Setting) -> str | None:
    """Say why no values were found that meet the hypotheses; None if some were."""
    if has_example(Statement(), setting):
        return None
    weak = [x for x in (*setting.when, *setting.assumed) if not x.is_strict]
    for each in (x for x in weak if replace(x, small=x.large, large=x.small) in weak):
        if each.has(R0, *setting.free):
            return (
                f"The search for values cannot meet {text(each.small)} = {text(each.large)} "
                "exactly. Write an inequality, or solve the equation for one parameter."
            )
    hint = "Parameters are positive unless a `range` says otherwise." * setting.chart.is_empty
    return sentences("No values were found that meet the hypotheses.", hint)


def _nearly(statement: Statement, setting: Setting) -> str | None:
    """Say which small change of the hypotheses makes the claim provable, and give that proof."""
    if found := statement.why_open(setting):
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
    changed = replace(setting, when=when)
    proof = _by_cases(statement, changed) if has_example(statement, changed) else None
    return proof and sentences(lack, "With that it is proved.", proof)


def fails_for(parameters: Mapping[sp.Symbol, float], table: Mapping[sp.Symbol, sp.Rational]) -> str:
    """Say for which values a claim fails, naming only those that differ from the table's."""
    changed = [
        f"{label(x)} = {number(value, 9)}"
        for x, value in parameters.items()
        if x not in table or value != float(table[x])
    ]
    if not changed:
        return "It fails at the table's own values"
    others = ", with the table's other values" * (len(changed) < len(parameters))
    return f"It fails for {listed(changed)}{others}"


def _changes(parameters: Mapping[sp.Symbol, float], table: Mapping[sp.Symbol, sp.Rational]) -> str:
    """Where a claim fails, and whether that is far from the paper's own values."""
    far = [
        f"{label(x)} = {number(float(table[x]), 4)}"
        for x, value in parameters.items()
        if table.get(x) and not 1 / FAR < value / table[x] < FAR
    ]
    remark = f"This counterexample is far from the table, which has {listed(far)}." if far else ""
    return sentences(f"{fails_for(parameters, table)}.", remark)


def _hypotheses(setting: Setting, values: Setting) -> str:
    """What the hypotheses compare, at a counterexample. Long formulas give way to their values."""
    named, compared = [], []
    for stated, each in zip(setting.when, values.when, strict=True):
        small, large = (number(float(values.explicit(x)), 5) for x in (each.small, each.large))
        sides = (stated.small, small), (stated.large, large)
        named += [f"{text(side)} = {size}" for side, size in sides if side.free_symbols]
        compared.append(f"{small} {'<' if stated.is_strict and small != large else '≤'} {large}")
    if not named:
        return ""
    if len(shown := listed(dict.fromkeys(named))) > LONGEST:
        shown = listed(compared)
    return f"This case meets the hypotheses: {shown}."
