"""A chapter's account of its paper's claims: each is checked where it arises, and none is left."""

from collections import Counter
from collections.abc import Iterable, Mapping
from fnmatch import fnmatchcase
from functools import partial
from typing import Any

import numpy as np
import sympy as sp

from ..claims.chapter.ledger import record
from ..claims.check import check_alone, needs_chapter
from ..claims.comparison import compare
from ..claims.doubts import unless_doubted
from ..claims.finding import Finding, finding
from ..errors import ClaimError, InputError
from ..paper import VERDICTS, Claim, Paper
from .outputs import Output, table
from .tally import by_cause, headline
from .verdicts import Verdicts, cause_list, verdict_cards


class Audit:
    """Each method shows verdicts, and raises ClaimError if a claim is off its recorded one.

    What `check`, `compare` and `decide` return can be added, to show it all as one.
    """

    def __init__(self, paper: Paper) -> None:
        self.paper = paper
        self._findings: dict[str, Finding] = {}

    def check(self, *patterns: str) -> Verdicts:
        """Claims that name their own quantity or are not checkable, by id; * is a wildcard."""
        claims = [claim for pattern in patterns for claim in self._matching(pattern)]
        return self._record(check_alone(self.paper, claim) for claim in claims)

    def compare(
        self, computed: Mapping[str, Any], given: Mapping[Any, Any] | None = None
    ) -> Verdicts:
        """Claims against a number, formula, matrix or word each; `given` applies to both sides."""
        judges = {id: partial(compare, computed=x, given=given) for id, x in computed.items()}
        return self._record(unless_doubted(self.paper, self._own(id), judges[id]) for id in judges)

    def decide(self, id: str, holds: Any, evidence: str) -> Verdicts:
        """A statement, by the truth value that the chapter has computed and the evidence for it."""
        if not isinstance(holds, bool | np.bool_ | sp.logic.boolalg.BooleanAtom):
            raise InputError(f"claim '{id}' needs True or False, not {holds!r}")
        claim = self._own(id)
        found = finding(self.paper, claim, evidence, bool(holds), flips_conclusion=not holds)
        return self._record([unless_doubted(self.paper, claim, lambda *_: found)])

    def summary(self) -> Output:
        """The causes of the errors, then the count of each verdict, once all is checked."""
        if left := [id for id in self.paper.claims if id not in self._findings]:
            raise ClaimError(f"{self.paper.path.name}: nothing checks {', '.join(left)}")
        counts = Counter(each.verdict for each in self._findings.values())
        claims = table(["verdict", "claims"], [(name, counts[name]) for name in VERDICTS])
        causes = by_cause(map(self._findings.__getitem__, self.paper.claims), self.paper.causes)
        if not headline(causes):
            return claims
        first = cause_list(causes)
        return Output(f"{first.plain}\n{claims.plain}", claims.mime, first.rich + claims.rich)

    def _matching(self, pattern: str) -> list[Claim]:
        claims = [claim for id, claim in self.paper.claims.items() if fnmatchcase(id, pattern)]
        alone = [
            claim for claim in claims or [self.paper.claim(pattern)] if not needs_chapter(claim)
        ]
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
        return verdict_cards(findings, causes=self.paper.causes)
