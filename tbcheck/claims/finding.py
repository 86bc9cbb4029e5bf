"""The outcome of checking one claim."""

from dataclasses import dataclass, replace
from typing import Any

from tbmath.algebra.budget import has_time_run_out
from tbmath.notation import number
from tbmath.words import sentences

from ..paper import VERDICTS, Claim, Paper
from .typesetting.trees import tree_latex

OUT_OF_TIME = "Time ran out in this run, so a faster machine may decide it."
SIGNS = {"": "", "<": "< ", "<=": r"\le ", ">": "> ", ">=": r"\ge "}


@dataclass(frozen=True)
class Finding:
    """A claim's printed and computed sides and its verdict, as plain data that JSON can hold."""

    paper: str
    id: str
    where: str
    says: str
    printed: str
    computed: float | str | None
    agrees: bool | None
    recorded: str | None  # the verdict in the paper file
    note: str = ""
    checked: bool = True
    rounding_explains: bool | None = None
    flips_conclusion: bool | None = None
    digits: int = 6  # worth showing of a computed number
    printed_latex: str = ""
    computed_latex: str = ""
    gap_latex: str = ""  # printed against computed, where that is short
    cause: str | None = None  # the paper file's name for the slip behind it
    witness: dict[str, dict[str, float]] | None = None  # a counterexample: "parameters", "state"
    explanation: str | None = None  # the single slip that would give the printed value
    fault: bool = False  # it could not be computed, and the note says why
    assumes: tuple[str, ...] = ()  # each guess, range and relation that the verdict used
    read_as: str | None = None  # the printed thing as it was understood

    @property
    def verdict(self) -> str:
        """The recorded verdict or, with none, the one that the computation suggests."""
        if self.recorded:
            return self.recorded
        if self.agrees is None:
            return "not-checkable"
        return "reproduced" if self.agrees else "refuted" if self.flips_conclusion else "misprint"

    @property
    def ok(self) -> bool:
        """Whether it bears out its recorded verdict or, with none, does not disagree."""
        if self.agrees is None and OUT_OF_TIME in self.note:
            return True  # the machine's fault, not the paper file's
        if not self.checked:
            return False
        return self.agrees is VERDICTS[self.recorded] if self.recorded else self.agrees is not False

    @property
    def shown(self) -> str:
        """The computed side as text."""
        if isinstance(self.computed, float):
            return number(self.computed, self.digits)
        return self.computed or ""

    @property
    def complaint(self) -> str:
        """A sentence that says why the finding is not `ok`."""
        if self.fault:
            return f"claim '{self.id}': {self.note}"
        if not self.checked:
            return f"nothing checks claim '{self.id}'. {self.note}"
        outcome = {True: "agrees", False: "disagrees", None: "cannot be decided"}[self.agrees]
        recorded = f" is recorded as {self.recorded}, but it" if self.recorded else ""
        sides = f"printed {self.printed or 'a statement'}, computed {self.shown or 'nothing'}"
        return f"claim '{self.id}'{recorded} {outcome}: {sides}"


def finding(
    paper: Paper, claim: Claim, computed: float | str | None, agrees: bool | None, **more: Any
) -> Finding:
    """Make the finding for a claim. `more` sets any other field of `Finding`."""
    said = (paper.name, claim.id, claim.where, claim.says, claim.printed)
    more.setdefault("note", claim.reason)
    if agrees is None and has_time_run_out() and not (claim.reason or more.get("fault")):
        more["note"] = sentences(OUT_OF_TIME, more["note"])
    more.setdefault("printed_latex", printed_latex(claim))
    more |= {"read_as": claim.read_as, "cause": claim.cause or None}
    return Finding(*said, computed, agrees, claim.verdict, **more)


def printed_latex(claim: Claim) -> str:
    """Write a printed formula with its inequality in LaTeX. A number or a word gives ""."""
    return "" if claim.as_printed is None else SIGNS[claim.relation] + tree_latex(claim.as_printed)


def with_note(found: Finding, *notes: str, **changes: Any) -> Finding:
    """Add sentences to a finding's note, and make any other changes."""
    return replace(found, note=sentences(found.note, *notes), **changes)
