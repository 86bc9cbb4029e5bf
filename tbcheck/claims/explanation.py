"""Why a printed value is wrong: a single slip, or the rounding of the table."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from math import nan

import sympy as sp

from tbmath.algebra.budget import within_budget
from tbmath.errors import TbcoreError
from tbmath.model import Model
from tbmath.notation import number, rounded
from tbmath.population.table_signs import with_stand_ins
from tbmath.tolerances import CANCELLATION

from ..paper import RUNS, Claim, Paper
from ..slips.search import Row, Source, slip_in_formula, slip_in_number
from .agreement import allowed, rounding_box
from .finding import Finding, with_note
from .matching import Match
from .meanings.readings import match_as_written

STEPS = 4_000_000  # a run with one rate ten times smaller can take very long
# Without a formula each change is computed afresh, so there is room for only so many.
RUNS_BY_COMPARTMENTS = 600
RUNS_OF_A_SIMULATION = 40


def explained(match: Match, found: Finding) -> Finding:
    """Add to the finding on a wrong number or formula what could explain its error."""
    question, claim, ours = match.question, match.question.claim, _closed_form(match)
    if not claim.number:
        place = match.place
        printed = place.read(claim.formula).xreplace(place.closed_form)
        if place.knows(printed) and not claim.is_numeric:
            said = number(value) if (value := match.printed_value).is_real else "no real number"
            found = with_note(found, f"At the table's values the printed formula gives {said}.")
        slip = None if ours is None else explain_formula(question.model, printed, place.read(ours))
        return replace(found, explanation=slip)

    def agrees_with(model: Model) -> bool:
        """Whether the claim holds at changed values. Where it has no answer, trust the formula."""
        with suppress(TbcoreError):
            changed = match_as_written(replace(question, model=model, point=None))
            if changed.answer.value is not None:
                return bool(changed.agrees)
        return ours is not None

    paper, model, follow = question.paper, question.model, match.answer.follow
    search = partial(explain_number, paper, claim, model, ours, follow, agrees_with)
    slip = within_budget(search, STEPS)
    found = replace(found, explanation=slip)
    if not follow:
        return found
    if not (span := within_budget(lambda: _range_under_rounding(model, follow), STEPS)):
        return with_note(found, "The effect of the parameters' rounding could not be bounded.")
    low, high = allowed(claim.number, claim.within)
    explains = bool(span[0] <= high and low <= span[1])
    note = (
        f"Rounding in the printed parameters {'could' if explains else 'cannot'} explain it: "
        f"it allows values from {number(span[0], 4)} to {number(span[1], 4)}."
    )
    is_slip_likelier = explains and (slip or found.cause)
    return with_note(found, "" if is_slip_likelier else note, rounding_explains=explains)


def explain_number(
    paper: Paper,
    claim: Claim,
    model: Model,
    ours: sp.Expr | None,
    follow: Callable[[Model], float] | None = None,
    agrees_with: Callable[[Model], bool] = lambda _: True,
) -> str | None:
    """Name a slip that would give the printed number, or return None.

    `ours` is the right value in symbols, and `follow` computes it quickly at other values. Either
    may stray, as to another equilibrium; so `agrees_with` must confirm a change of values.
    """

    def changed(values: Row) -> Model:
        return model.with_values({x: rounded(y, 12) for x, y in values.items()})

    def confirms(values: Row) -> bool:
        return agrees_with(changed(values))

    def compute(values: Row) -> float:
        with suppress(TbcoreError):
            return follow(changed(values)) if follow else nan
        return nan

    sources = []
    for other in paper.claims.values():  # its formulas for this quantity, or for none
        is_related = other.quantity in (claim.quantity, None) and other.variant == claim.variant
        if is_related and isinstance(other.formula, sp.Expr) and not other.entries:
            name = f"the paper's formula '{other.id}'"
            sources.append(Source(name, model.written_out(other.formula)))
    if ours is not None:
        sources.append(Source("our formula", model.written_out(ours), confirms))
    elif follow:
        is_simulated = claim.kind in RUNS
        runs = RUNS_OF_A_SIMULATION if is_simulated else RUNS_BY_COMPARTMENTS // len(model.states)
        sources.append(Source("our model", None, confirms, compute, runs))
    assert claim.number is not None
    low, high = map(float, allowed(claim.number, claim.within))
    margin = CANCELLATION * abs(high)  # for an exact fraction
    values, rows = _floats(model.values), dict(_other_rows(paper, claim))
    return slip_in_number((low - margin, high + margin), sources, values, rows, _names(model))


def explain_formula(model: Model, printed: sp.Expr, ours: sp.Expr) -> str | None:
    """Name a slip that turns one formula into the other. Both are written out, and differ."""
    return slip_in_formula(printed, ours, _floats(with_stand_ins(model)), _names(model))


def _closed_form(match: Match) -> sp.Expr | None:
    """Return the answer in the parameters alone, if it can be written so."""
    answer, place = match.answer, match.answer.place
    with suppress(TbcoreError):
        is_formula = isinstance(answer.value, sp.Expr)
        formula = answer.value if is_formula else answer.formula and answer.formula()
        if formula is None or not (place and place.point):
            return formula
        if place.closed_form:
            return place.read(formula).xreplace(place.closed_form)
    return None


def _other_rows(paper: Paper, claim: Claim) -> Iterator[tuple[str, Row]]:
    """Yield the values of the table and of other claims, which may have been used by mistake."""
    table = paper.variant(claim.variant).values
    own = {x: table[x] for x in claim.overrides if x in table}
    for setting in [{}, *(each.overrides for each in paper.claims.values())]:
        row = _floats(own | {x: each.value for x, each in setting.items() if x in table})
        if row and setting != claim.overrides:
            said = ", ".join(f"{x} = {value:.10g}" for x, value in row.items())
            yield f"another row's values ({said})", row


def _range_under_rounding(
    model: Model, follow: Callable[[Model], float]
) -> tuple[float, float] | None:
    """Compute the result at the two corners of the rounding box that push it furthest.

    That is its whole range if it is monotone in each parameter. None if it cannot be computed.
    """
    table, lowering, raising = model.values, {}, {}
    try:
        reached = [centre := follow(model)]
        for name, (low, high) in rounding_box(model).items():
            nudge = (high - low) / (100 if table[name] < high else -100)
            rises = (follow(model.with_values({name: table[name] + nudge})) - centre) * nudge > 0
            lowering[name], raising[name] = (low, high) if rises else (high, low)
    except TbcoreError:
        return None
    for corner in (lowering, raising):
        for halvings in range(6):  # stop short of it if an endemic point vanishes on the way
            values = {x: table[x] + (end - table[x]) / 2**halvings for x, end in corner.items()}
            with suppress(TbcoreError):
                reached.append(follow(model.with_values(values)))
                break
    return min(reached), max(reached)


def _names(model: Model) -> dict[sp.Expr, sp.Symbol]:
    meanings = ((model.written_out(name), name) for name in model.definitions)
    return {meaning: name for meaning, name in meanings if meaning.args}


def _floats(values: Mapping[sp.Symbol, sp.Expr]) -> Row:
    return {name: float(value) for name, value in values.items()}
