"""A chapter's account of its paper's claims: each is checked where it arises, and none is left."""

from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from functools import partial

import numpy as np
import sympy as sp

from tbcore.outputs import Output, table
from tbmath.errors import ClaimError, InputError
from tbmath.identities.place import Substitution
from tbmath.model import in_own_symbols
from tbmath.words import listed

from ..claims.chapter.computed import Computed, compare
from ..claims.chapter.ledger import record
from ..claims.check import check_alone, needs_chapter
from ..claims.finding import Finding, finding
from ..claims.meanings.doubted_text import unless_doubted
from ..paper import VERDICTS, Claim, Paper
from .tally import Cause, by_cause, counted, counts, gravest_first, headline
from .verdicts import Verdicts, badge, bar, cause_list, verdict_cards

MOST_OPEN = 4  # verdicts that a chapter may show outside its ledger
BOX = "border:1px solid #8886;border-radius:4px;padding:.4em .7em;margin:.6em 0"


class Recorded(Verdicts):
    """Verdicts that wait for the ledger, and show nothing where they are computed."""

    def __add__(self, other: Verdicts) -> Verdicts:
        return Recorded(**vars(super().__add__(other)))

    def _ipython_display_(self) -> None:
        """Show nothing."""


class Audit:
    """Judges a paper's claims, and raises ClaimError if one is off its recorded verdict.

    `check`, `compare` and `decide` show their verdicts, which can be added to show them as one.
    With `ledger` they only record: `show` opens a few, and `summary` folds away all the others.

    Parameters
    ----------
    paper
        As `load` gives it.
    ledger
        Whether verdicts wait for `show` and `summary`.

    Examples
    --------
    >>> audit = tb.Audit(tb.load("treatment"))
    >>> print(audit.check("high-s").plain)
    high-s: reproduced; printed 0.7050; computed 0.705
    """

    def __init__(self, paper: Paper, *, ledger: bool = False) -> None:
        self.paper = paper
        self._keeps_ledger = ledger
        self._findings: dict[str, Finding] = {}
        self._open: set[str] = set()

    def check(self, *patterns: str) -> Verdicts:
        """Judge claims that need nothing from the chapter, by id; * is a wildcard."""
        claims = [claim for pattern in patterns for claim in self._matching(pattern)]
        return self._record(check_alone(self.paper, claim) for claim in claims)

    def compare(
        self, computed: Mapping[str, Computed], given: Substitution | None = None
    ) -> Verdicts:
        """Judge claims, by id, against computed values. `given` substitutes on both sides."""
        return self._record(self._compared(id, x, given or {}) for id, x in computed.items())

    def decide(self, id: str, holds: bool | np.bool_ | sp.Basic, evidence: str) -> Verdicts:
        """Judge a statement by the truth value that the chapter has computed, with evidence."""
        if not isinstance(holds, bool | np.bool_ | sp.logic.boolalg.BooleanAtom):
            raise InputError(f"claim '{id}' needs True or False, not {holds!r}")
        claim = self._own(id)
        found = finding(self.paper, claim, evidence, bool(holds), flips_conclusion=not holds)
        return self._record([unless_doubted(self.paper, claim, lambda *_: found)])

    def show(self, *ids: str) -> Verdicts:
        """Show verdicts in the lesson, and not in the ledger. A chapter may show four."""
        self._check_rest(map(self.paper.claim, ids))
        if left := [id for id in ids if id not in self._findings]:
            raise InputError(f"claim '{left[0]}' needs compare or decide before it is shown")
        if len(self._open | set(ids)) > MOST_OPEN:
            raise InputError(f"at most {MOST_OPEN} verdicts stay open; the ledger has the rest")
        self._open |= set(ids)
        return verdict_cards(map(self._findings.__getitem__, ids), paper=self.paper)

    def summary(self) -> Output:
        """Show the causes of the errors and the counts of verdicts, or the ledger if kept."""
        if self._keeps_ledger:
            self._check_rest(self.paper.claims.values())
        if left := [id for id in self.paper.claims if id not in self._findings]:
            raise ClaimError(f"{self.paper.path.name}: nothing checks {', '.join(left)}")
        findings = [self._findings[id] for id in self.paper.claims]
        causes = by_cause(findings, self.paper.causes, self.paper.copy_faults)
        if self._keeps_ledger:
            return self._ledger(findings, causes)
        shares = counts(findings, self.paper.copy_faults)
        claims = table(["verdict", "claims"], (dict.fromkeys(VERDICTS, 0) | shares).items())
        if not headline(causes):
            return claims
        first = cause_list(causes)
        return Output(f"{first.plain}\n{claims.plain}", claims.mime, first.rich + claims.rich)

    def _ledger(self, findings: list[Finding], causes: list[Cause]) -> Output:
        """Show the counts, and fold away the cards of the claims not yet shown, errors first."""
        errors = [each for cause in causes for each in cause.findings]
        ordered = [*errors, *gravest_first(each for each in findings if each not in errors)]
        rest = [each for each in ordered if each.id not in self._open]
        cards = verdict_cards(rest, paper=self.paper)
        shares = counts(findings, self.paper.copy_faults)
        lead = f"We checked {counted(len(findings), 'claim')}. {headline(causes)}".strip()
        key = " &ensp;".join(
            f'<span style="white-space:nowrap">{badge(x)} {n}</span>' for x, n in shares.items()
        )
        which = counted(len(rest), "other claim" if self._open else "claim")
        html = (
            f'<p>{lead}</p>{bar(shares)}<p style="margin:.4em 0">{key}</p>'
            f'<details id="ledger" class="tb-ledger" style="{BOX}">'
            f'<summary style="cursor:pointer"><b>The ledger:</b> {which}, printed beside computed'
            f"</summary>{cards.rich}</details>"
        )
        tally = listed([f"{count} {word}" for word, count in shares.items()]) if shares else ""
        return Output(f"{lead}\n{tally}\n{cards.plain}", "text/html", html)

    def _check_rest(self, claims: Iterable[Claim]) -> None:
        rest = [x for x in claims if x.id not in self._findings and not needs_chapter(x)]
        self._record(check_alone(self.paper, claim) for claim in rest)

    def _compared(self, id: str, value: Computed, given: Substitution) -> Finding:
        """Compare in the paper's symbols, since the chapter's may carry assumptions."""
        claim = self._own(id)
        printed = () if claim.formula is None else claim.formula.free_symbols
        theirs = {str(x): x for x in printed}

        def own(formula: Computed) -> Computed:
            if not isinstance(formula, sp.Basic | sp.MatrixBase):
                return formula
            named = {x: theirs[str(x)] for x in formula.free_symbols if str(x) in theirs}
            return in_own_symbols(self.paper.variant(claim.variant), formula.xreplace(named))

        given = {own(x): own(y) for x, y in given.items()}
        return unless_doubted(self.paper, claim, partial(compare, computed=own(value), given=given))

    def _matching(self, pattern: str) -> list[Claim]:
        ids = [id for id in self.paper.claims if fnmatchcase(id, pattern)] or [pattern]
        alone = [claim for claim in map(self.paper.claim, ids) if not needs_chapter(claim)]
        if not alone:
            raise InputError(f"claim '{pattern}' has no 'quantity': use compare or decide")
        return alone

    def _own(self, id: str) -> Claim:
        claim = self.paper.claim(id)
        if not needs_chapter(claim):
            raise InputError(f"claim '{id}' needs nothing from the chapter: use check")
        return claim

    def _record(self, findings: Iterable[Finding]) -> Verdicts:
        findings = list(findings)
        self._findings.update((each.id, each) for each in findings)
        record(self.paper, findings)
        cards = verdict_cards(findings, paper=self.paper)
        return Recorded(**vars(cards)) if self._keeps_ledger else cards
