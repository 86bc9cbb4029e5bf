"""What a paper prints: its models and its claims. Nothing here is computed."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import sympy as sp

from tbmath.errors import InputError, unknown
from tbmath.formulas.faults import Doubt
from tbmath.model import Model, Number

# Each verdict, and whether printed and computed agree under it.
VERDICTS = {"reproduced": True, "misprint": False, "refuted": False, "not-checkable": None}
# The quantities of a run, which depend on its start and on no equilibrium.
RUNS = ("value", "peak", "peak_time", "final")

ClaimFields = dict[str, Any]  # some fields of a Claim, by name, while it is being read


@dataclass(frozen=True)
class Entry:
    """One entry of a printed matrix or list. If it is a number, its digits are kept."""

    text: str
    value: sp.Expr
    number: Number | None = None  # of a complex number, the real part
    imaginary: Number | None = None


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
    cause: str = ""  # the slip behind it: a key of the paper's `causes`
    at: sp.Rational | None = None
    until: sp.Rational | None = None
    relation: str = ""  # "<", "<=", ">" or ">=": the quantity is so related to what is printed
    when: tuple[sp.Rel, ...] | None = None  # a theorem's hypotheses; empty for `always`
    entries: tuple[Entry, ...] = ()  # of a matrix or list, row by row
    as_printed: sp.Expr | sp.ImmutableMatrix | None = None  # `formula`, in the paper's own order
    relative: bool = False  # `within` is a share of a printed formula's value, or of each entry
    whole: str = ""  # names the printed point or table row of which it is one entry
    is_condition: bool = False  # a threshold printed as v > 0.09: `relation` is about v itself
    doubts: tuple[Doubt, ...] = ()  # in its own text, and in what it uses of the model

    @property
    def kind(self) -> str:
        """The quantity before its dot: the `endemic` of `endemic.I`."""
        return (self.quantity or "").partition(".")[0]

    @property
    def subject(self) -> str:
        """The quantity after its dot: the `I` of `endemic.I`."""
        return (self.quantity or "").partition(".")[2]

    @property
    def is_theorem(self) -> bool:
        """Whether the claim is to be proved, and not computed."""
        return self.when is not None or self.kind in ("positive", "bound", "global", "lyapunov")

    @property
    def is_numeric(self) -> bool:
        """Whether the claim is about the table's values alone."""
        all_numbers = self.entries and all(each.number for each in self.entries)
        return bool(self.number or self.relation or self.within is not None or all_numbers)

    @property
    def is_symbolic(self) -> bool:
        """Whether it prints a formula that is said to hold at any values."""
        return self.formula is not None and not self.is_numeric

    @property
    def read_as(self) -> str | None:
        """What is printed, as it was understood, in plain signs. Words stay as they are."""

        def typed(formula: sp.Expr, entry: Entry | None = None) -> str:
            if entry and entry.number:
                imaginary = f" + {entry.imaginary.plain}i" if entry.imaginary else ""
                return entry.number.plain + imaginary.replace("+ -", "- ")
            text = sp.sstr(formula.doit().xreplace({sp.I: sp.Symbol("i")}), full_prec=False)
            return text.replace("***", "*^").replace("**", "^")

        tree = self.formula if self.as_printed is None else self.as_printed
        if tree is None:
            text = self.number.plain if self.number else self.printed
        elif tree.is_Matrix:
            cells = list(map(typed, tree, self.entries))
            rows = [", ".join(cells[k : k + tree.cols]) for k in range(0, len(cells), tree.cols)]
            text = f"[{', '.join(rows)}]" if tree.cols == 1 else f"[[{'], ['.join(rows)}]]"
        else:
            text = typed(tree)
        return f"{self.relation} {text}".strip() or None

    def tolerance(self, printed: sp.Expr | float) -> sp.Expr | None:
        """Return how far the computed value may lie from this one, if `within` is given."""
        return self.within * abs(printed) if self.within and self.relative else self.within


@dataclass(frozen=True, eq=False, repr=False)
class Paper:
    """The models and claims of one paper file."""

    name: str
    path: Path
    model: Model
    variants: Mapping[str, Model] = field(default_factory=dict)
    claims: Mapping[str, Claim] = field(default_factory=dict)
    title: str = ""
    chapter: str = ""  # the bundled chapter that checks this file, if it names one
    warnings: tuple[str, ...] = ()
    causes: Mapping[str, str] = field(default_factory=dict)  # a sentence for each slip's name
    faults: tuple[InputError, ...] = ()  # of the claims and variants that had to be left out
    copy_faults: tuple[str, ...] = ()  # the causes that may lie in our copy, and not in the paper

    def __repr__(self) -> str:
        return f"Paper({self.name!r})"

    def variant(self, name: str | None) -> Model:
        """Return the model of that name, or the main one for None."""
        if name is None:
            return self.model
        if name not in self.variants:
            raise InputError(unknown("variant", name, self.variants), self.path)
        return self.variants[name]

    def claim(self, id: str) -> Claim:
        """Return the claim with that id."""
        if id not in self.claims:
            raise InputError(unknown("claim", id, self.claims), self.path)
        return self.claims[id]

    def printed(self, id: str) -> sp.Expr | sp.ImmutableMatrix | str:
        """Return what a claim prints: an exact number, a formula, a matrix or a word."""
        claim = self.claim(id)
        if claim.number:
            return claim.number.value
        return claim.printed if claim.formula is None else claim.formula
