"""What is wrong or doubtful in a file, gathered so that one run tells all of it."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import sympy as sp

from ..errors import InputError


@dataclass(frozen=True)
class Doubt:
    """Text with two readings. `text` names both, and says how to write each."""

    text: str
    line: int
    number_of: sp.Symbol | None = None  # the name, if only its value is in doubt
    yields_to_agreement: bool = False  # the readings are too far apart for one to agree by chance
    row_of: sp.Symbol | None = None  # the name, if only what uses its row is in doubt

    @property
    def is_unconditional(self) -> bool:
        """Whether it leaves a claim undecided, whatever is computed."""
        return not (self.number_of or self.yields_to_agreement)


class Faults(InputError):
    """Several faults, one a line. `file`, `line` and `cause` are those of the first."""

    def __init__(self, errors: Sequence[InputError]) -> None:
        super().__init__(errors[0].cause, errors[0].file, errors[0].line)
        self.errors, self.args = tuple(errors), ("\n".join(map(str, errors)),)


class Unknown(InputError):
    """A name that is declared nowhere. If a model lacks it, all its uses are one fault."""

    def __init__(self, cause: str, name: str, in_model: bool) -> None:
        super().__init__(cause)
        self.name, self.in_model = name, in_model


class FollowOn(InputError):
    """A failure that an earlier fault explains, and that is therefore not listed."""

    def __init__(self) -> None:
        super().__init__("this depends on a faulty entry")


def quoted(text: str) -> str:
    """Quote a user's text, cut short enough for a message."""
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"


def together(errors: Sequence[InputError]) -> InputError:
    """Combine errors into one."""
    return errors[0] if len(errors) == 1 else Faults(errors)


def single_faults(error: InputError) -> tuple[InputError, ...]:
    """Split an error into those that it combines."""
    return error.errors if isinstance(error, Faults) else (error,)


@dataclass
class Attempt:
    """The outcome of `Log.trying`, known once its block has ended."""

    failed: bool = False
    doubts: tuple[Doubt, ...] = ()


@dataclass
class Log:
    """The faults, doubts and warnings of one file."""

    line: int = 1  # of the entry that is being read
    doubts: list[Doubt] = field(default_factory=list)
    decimal_marks: dict[str, str] = field(default_factory=dict)  # each with a number that shows it
    is_literal: bool = False  # nothing is taken out of a formula or a system; that is only a doubt
    has_taken_out: bool = False
    encoding: str = ""  # the legacy code page in which the file is read, if it is
    _places: list[str] = field(default_factory=list)
    _failures: int = 0
    _faults: dict[tuple[int, str], tuple[str, set[int]]] = field(default_factory=dict)
    _missing: dict[str, set[int]] = field(default_factory=dict)  # the lines of an unknown name
    _warnings: set[tuple[int, str]] = field(default_factory=set)
    _noted: set[str] = field(default_factory=set)

    @contextmanager
    def trying(self, line: int, place: str = "", is_vital: bool = False) -> Iterator[Attempt]:
        """Record any error inside under this place. Carry on after the block unless it is vital."""
        attempt, failures, outer_line = Attempt(), self._failures, self.line
        self.line, earlier = line, len(self.doubts)
        self._places.append(place)
        try:
            yield attempt
        except InputError as error:
            self.fault(error)
        finally:
            self._places.pop()
            self.line, attempt.failed = outer_line, self._failures > failures
            attempt.doubts = tuple(dict.fromkeys(self.doubts[earlier:]))
        if is_vital and attempt.failed:
            raise FollowOn

    def fault(self, error: InputError) -> None:
        """Record an error, with its place and lines. One that is met again is listed once."""
        self._failures += 1
        place = "".join(f"{each}: " for each in self._places if each)
        for each in single_faults(error):
            line = each.line or self.line
            earlier_place, lines = self._faults.get((line, each.cause), ("", {line}))
            if isinstance(each, Unknown) and each.name in self._missing:
                self._missing[each.name].add(line)
            elif not (isinstance(each, FollowOn) or earlier_place):
                self._faults[line, each.cause] = place, lines
                if isinstance(each, Unknown) and each.in_model:
                    self._missing[each.name] = lines

    def doubt(self, text: str, yields_to_agreement: bool = False) -> None:
        """Record that the entry has two readings: both, and how to write each."""
        self.doubts.append(Doubt(text, self.line, yields_to_agreement=yields_to_agreement))

    def refuse_doubts(self) -> None:
        """Raise any doubt as an error, for a lone value that has no claim to leave undecided."""
        if self.doubts:
            raise InputError(self.doubts[0].text)

    def warn(self, text: str, line: int | None = None) -> None:
        """Record a remark about one line."""
        self._warnings.add((line or self.line, text))

    def note(self, text: str) -> None:
        """Record how something was read, at the first place where it stands."""
        if text not in self._noted:
            self._noted.add(text)
            self.warn(text)

    def faults(self, path: Path) -> tuple[InputError, ...]:
        """Return the faults, in the order of their lines."""
        errors = []
        advice = f" (the file is not UTF-8, and was read as {self.encoding}; save it as UTF-8)"
        for (_, cause), (place, lines) in self._faults.items():
            first, *others = sorted(lines)
            if others:
                cause += f" (also on line{'s' * (len(others) > 1)} {', '.join(map(str, others))})"
            errors.append(InputError(place + cause + advice * bool(self.encoding), path, first))
        return tuple(sorted(errors, key=lambda error: error.line or 1))

    def warnings(self, path: Path) -> tuple[str, ...]:
        """Return the doubts, warnings and notes, in the order of their lines."""
        every = self._warnings | {(each.line, each.text) for each in self.doubts}
        return tuple(f"{path}:{line}: {text}" for line, text in sorted(every))
