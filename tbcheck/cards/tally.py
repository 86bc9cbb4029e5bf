"""Order, count, group and word findings, alike for the cards, the report and the terminal."""

import re
from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from tbmath.errors import InputError
from tbmath.notation import label, number

from ..claims.finding import Finding
from ..paper import Paper

GRAVEST_FIRST = ("refuted", "misprint", "faulty", "unchecked", "not-checkable", "reproduced")
OUR_COPY = "perhaps-our-copy"

Shared = dict[tuple[str, ...], list[str]]  # assumptions, by the ids of the claims that rest on them


@dataclass(frozen=True)
class Cause:
    """One slip, and the claims that it spoils. Errors that name no cause share the name ''."""

    name: str
    sentence: str
    findings: tuple[Finding, ...]
    of_copy: bool = False  # it may lie in our copy, so it is not counted against the paper

    @property
    def verdict(self) -> str:
        """The gravest among its claims."""
        return min(map(standing, self.findings), key=GRAVEST_FIRST.index)


def standing(found: Finding, copy_faults: Container[str] = ()) -> str:
    """Return the word under which a finding is counted: one of GRAVEST_FIRST, or OUR_COPY.

    A recorded verdict counts only while the computation bears it out.
    """
    if found.agrees is False and found.cause in copy_faults:
        return OUR_COPY
    if not found.checked:
        return "faulty" if found.fault else "unchecked"
    return (found if found.ok else replace(found, recorded=None)).verdict


def gravest_first(findings: Iterable[Finding]) -> list[Finding]:
    """Sort findings by GRAVEST_FIRST, keeping the order of equals."""
    return sorted(findings, key=lambda each: GRAVEST_FIRST.index(standing(each)))


def counts(findings: Iterable[Finding], copy_faults: Container[str] = ()) -> dict[str, int]:
    """Count the claims of each standing that occurs, the gravest first."""
    return dict(Counter(standing(each, copy_faults) for each in gravest_first(findings)))


def by_cause(
    findings: Iterable[Finding], sentences: Mapping[str, str], copy_faults: Container[str] = ()
) -> list[Cause]:
    """Group a paper's errors by cause: the gravest first, then the unnamed, then our copy's."""
    groups: dict[str, list[Finding]] = {}
    for each in gravest_first(findings):
        if each.checked and each.agrees is False:
            groups.setdefault(each.cause or "", []).append(each)
    names = sorted(groups, key=lambda name: (name in copy_faults, not name))
    return [Cause(x, sentences.get(x, x), tuple(groups[x]), x in copy_faults) for x in names]


def headline(causes: Sequence[Cause]) -> str:
    """Sum up, as in "2 causes explain 5 errors." The text is empty if no cause is named."""
    parts = []
    if named := [each for each in causes if each.name and not each.of_copy]:
        errors = counted(sum(len(each.findings) for each in named), "error")
        text = f"{counted(len(named), 'cause')} explain{'s' * (len(named) == 1)} {errors}"
        if others := sum(len(each.findings) for each in causes if not each.name):
            text += f"; no cause is named for {counted(others, 'other')}"
        parts.append(f"{text}.")
    if doubts := sum(len(each.findings) for each in causes if each.of_copy):
        parts.append(f"We count apart {counted(doubts, 'difference')} that may come from our copy.")
    return " ".join(parts)


def assumptions_apart(findings: Sequence[Finding]) -> tuple[list[Finding], Shared]:
    """Take out of the findings what several of them assume, so that it is said once."""
    users: dict[str, tuple[str, ...]] = {}
    for found in findings:
        users |= {text: (*users.get(text, ()), found.id) for text in found.assumes}
    own = [replace(x, assumes=tuple(y for y in x.assumes if len(users[y]) == 1)) for x in findings]
    return own, {ids: [x for x in users if users[x] == ids] for ids in users.values() if ids[1:]}


def other_reading(found: Finding) -> str:
    """Return `read_as`, if it differs from the printed text by more than spaces and order."""
    typed, read = (
        sorted(re.sub(r"[ *()\[\]]", "", x or "")) for x in (found.printed, found.read_as)
    )
    return "" if typed == read else found.read_as or ""


def faults(paper: Paper, findings: Iterable[Finding]) -> list[InputError]:
    """List what is wrong with the file itself, whether reading or checking brought it out."""
    late = [
        InputError(f"claim '{each.id}': {each.note}", paper.path, paper.claims[each.id].line)
        for each in findings
        if each.fault
    ]
    return sorted([*paper.faults, *late], key=lambda each: each.line or 0)


def counted(count: int, noun: str) -> str:
    """Write a count with its noun, as in "1 claim" or "2 claims"."""
    return f"{count} {noun}{'s' * (count != 1)}"


def witness_text(witness: Mapping[str, Mapping[str, float]]) -> str:
    """Word a counterexample: its parameters, and then its state."""
    parameters, state = (
        ", ".join(f"{label(x)} = {_in_full(y)}" for x, y in (witness.get(part) or {}).items())
        for part in ("parameters", "state")
    )
    return "; ".join(filter(None, [parameters, state and f"at {state}"]))


def _in_full(value: float) -> str:
    """Write a number. A short decimal keeps every digit, since it is what was verified."""
    return number(value, 12 if float(f"{value:.12g}") == value else 6)
