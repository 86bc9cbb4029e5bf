"""The errors that a user can cause, each worded to be shown without a traceback."""

from collections.abc import Iterable
from difflib import get_close_matches


class TbcoreError(Exception):
    """Base of every error that the command reports as one message."""

    @property
    def sentence(self) -> str:
        """The message, to stand on its own."""
        message = str(self)
        return f"{message[0].upper()}{message[1:]}."


class InputError(TbcoreError, ValueError):
    """Bad input, with the file and line where they are known."""

    def __init__(self, cause: str, file: object = None, line: int | None = None) -> None:
        self.cause, self.file, self.line = cause, file, line
        place = ":".join(str(part) for part in (file, line) if part)
        super().__init__(f"{place}: {cause}" if place else cause)


class NotApplicable(TbcoreError):
    """The model is fine, but it does not have the thing asked for."""


class Undecided(NotApplicable):
    """The method cannot tell, which is no evidence against a claim."""


class SimulationError(TbcoreError):
    """The solver failed, or a population went negative."""


class ClaimError(TbcoreError):
    """A claim is off its recorded verdict, or nothing checks it."""


def own_failure(error: Exception) -> str:
    """Say that an error is the program's and not the user's."""
    return f"tbcore itself failed ({type(error).__name__}: {' '.join(str(error).split())[:200]})"


def unknown(kind: str, name: object, known: Iterable[object]) -> str:
    """Say that a name is unknown, and offer the nearest known one."""
    names = [str(each) for each in known]
    by_lower_case = {each.lower(): each for each in names}
    nearest = get_close_matches(str(name).lower(), by_lower_case, n=1)
    if nearest:
        return f"unknown {kind} '{name}'; did you mean '{by_lower_case[nearest[0]]}'?"
    listed = ", ".join(names[:20]) + (", ..." if len(names) > 20 else "")
    return f"unknown {kind} '{name}'; " + (f"choose from {listed}" if names else "there are none")
