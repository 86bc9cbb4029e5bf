"""Set up the search of `tbcheck.slips` for the single slip that gives a printed value."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from math import nan

import sympy as sp

from tbmath.errors import TbcoreError
from tbmath.model import Model
from tbmath.population.table_signs import with_stand_ins
from tbmath.tolerances import CANCELLATION

from ..paper import Claim, Paper
from ..slips.search import Source, slip_in_formula, slip_in_number
from .agreement import allowed
from .quantities import QUANTITIES
from .rounding import moved

# Without a formula each change is computed afresh, so there is room for only so many.
RUNS_BY_COMPARTMENTS = 600
RUNS_OF_A_SIMULATION = 40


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
    assert claim.number is not None
    sources = list(_own_formulas(paper, claim, model))

    def confirms(values: Mapping[sp.Symbol, float]) -> bool:
        return agrees_with(_changed(model, values))

    if ours is not None:
        formula = model.written_out(ours)
        sources.append(Source("our formula", formula, confirms))
    elif follow:
        is_simulated = claim.kind in QUANTITIES and QUANTITIES[claim.kind].is_of_a_run
        runs = RUNS_OF_A_SIMULATION if is_simulated else RUNS_BY_COMPARTMENTS // len(model.states)
        compute = partial(_followed, model, follow)
        sources.append(Source("our model", None, confirms, compute, runs))
    low, high = map(float, allowed(claim.number, claim.within))
    margin = CANCELLATION * abs(high)  # for an exact fraction
    rows = dict(_other_rows(paper, claim))
    return slip_in_number(
        (low - margin, high + margin), sources, _floats(model.values), rows, _names(model)
    )


def explain_formula(model: Model, printed: sp.Expr, ours: sp.Expr) -> str | None:
    """Name a slip that turns one formula into the other. Both are written out, and differ."""
    return slip_in_formula(printed, ours, _floats(with_stand_ins(model)), _names(model))


def _own_formulas(paper: Paper, claim: Claim, model: Model) -> Iterator[Source]:
    """Yield the paper's formulas for the same quantity, and those that name no quantity."""
    for other in paper.claims.values():
        is_related = other.quantity in (claim.quantity, None) and other.variant == claim.variant
        if is_related and isinstance(other.formula, sp.Expr) and not other.entries:
            name = f"the paper's formula '{other.id}'"
            yield Source(name, model.written_out(other.formula))


def _other_rows(paper: Paper, claim: Claim) -> Iterator[tuple[str, dict[sp.Symbol, float]]]:
    """Yield the values of the table and of other claims, which may have been used by mistake."""
    table = paper.variant(claim.variant).values
    own = {x: table[x] for x in claim.overrides if x in table}
    settings = [{}, *(each.overrides for each in paper.claims.values() if each is not claim)]
    for setting in settings:
        row = own | {x: each.value for x, each in setting.items() if x in table}
        if row and setting != claim.overrides:
            said = ", ".join(f"{x} = {float(value):.10g}" for x, value in row.items())
            yield f"another row's values ({said})", _floats(row)


def _followed(
    model: Model, follow: Callable[[Model], float], values: Mapping[sp.Symbol, float]
) -> float:
    try:
        return float(follow(_changed(model, values)))
    except TbcoreError:
        return nan


def _changed(model: Model, values: Mapping[sp.Symbol, float]) -> Model:
    return moved(model, {x: sp.Rational(f"{y:.12g}") for x, y in values.items()})


def _names(model: Model) -> dict[sp.Expr, sp.Symbol]:
    meanings = ((model.written_out(name), name) for name in model.definitions)
    return {meaning: name for meaning, name in meanings if meaning.args}


def _floats(values: Mapping[sp.Symbol, sp.Expr]) -> dict[sp.Symbol, float]:
    return {name: float(value) for name, value in values.items()}
