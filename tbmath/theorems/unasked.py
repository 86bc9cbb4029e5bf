"""Global stability at a model's own values, where a proof comes quickly."""

from contextlib import suppress
from typing import NamedTuple

from ..algebra.budget import within_budget
from ..errors import TbcoreError
from ..model import Model
from .decide import proof_around_table
from .proofs.attraction import disease_free_point_attracts, endemic_point_attracts
from .proofs.persistence import persists
from .scope import Scope
from .statements.stability import EndemicPointAttracts

STEPS = 2_000_000


class GlobalStability(NamedTuple):
    point: str  # "disease-free" or "endemic"
    argument: str


def proved_globally_stable(model: Model) -> GlobalStability | None:
    """The equilibrium that attracts every positive solution. None says nothing either way."""

    def attempt() -> GlobalStability | None:
        scope = Scope(model)
        if (table := scope.table) is None:
            return None
        if proof := disease_free_point_attracts(table):
            return GlobalStability("disease-free", proof)
        proof = endemic_point_attracts(table)
        if not proof and persists(table) and table.endemic().facts:
            proof = proof_around_table(EndemicPointAttracts(must_exist=True), scope)
        return GlobalStability("endemic", proof) if proof else None

    with suppress(TbcoreError):
        return within_budget(attempt, STEPS)
    return None
