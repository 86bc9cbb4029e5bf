"""What a paper prints: its models and its claims. Nothing here is computed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import sympy as sp

from .errors import InputError, unknown
from .model import Model, Number

# Each verdict, and whether printed and computed agree under it.
VERDICTS = {"reproduced": True, "misprint": False, "refuted": False, "not-checkable": None}


@dataclass(frozen=True)
class Claim:
    """One printed result. A printed number is in `number`, a formula or matrix in `formula`."""

    id: str
    where: str = ""
    says: str = ""
    printed: str = ""
    number: Number | None = None
    formula: sp.Expr | sp.ImmutableMatrix | None = None
    quantity: str | None = None  # "R0", "stable.endemic", "threshold.beta", ...
    variant: str | None = None
    overrides: Mapping[sp.Symbol, Number] = field(default_factory=dict)
    within: sp.Rational | None = None
    verdict: str | None = None
    reason: str = ""
    line: int | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Paper:
    """A paper file, read."""

    name: str
    path: Path
    model: Model
    variants: Mapping[str, Model] = field(default_factory=dict)
    claims: Mapping[str, Claim] = field(default_factory=dict)
    title: str = ""
    chapter: str = ""  # the bundled chapter that checks this file, if it names one
    warnings: tuple[str, ...] = ()

    def __repr__(self) -> str:
        return f"Paper({self.name!r})"

    def variant(self, name: str | None) -> Model:
        """The model of that name; the main one for None."""
        if name is None:
            return self.model
        if name not in self.variants:
            raise InputError(unknown("variant", name, self.variants), self.path)
        return self.variants[name]

    def claim(self, id: str) -> Claim:
        """The claim with that id."""
        if id not in self.claims:
            raise InputError(unknown("claim", id, self.claims), self.path)
        return self.claims[id]

    def printed(self, id: str) -> sp.Expr | sp.ImmutableMatrix | str:
        """What a claim prints: an exact number, a formula, a matrix or a word."""
        claim = self.claim(id)
        if claim.number:
            return claim.number.value
        return claim.printed if claim.formula is None else claim.formula
