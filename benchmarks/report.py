"""Markdown output, ready for docs/performance.md."""

from collections.abc import Iterable, Sequence


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Print each row as soon as it has been measured."""
    print("| " + " | ".join(header) + " |\n" + "|---" * len(header) + "|", flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
    print()


def against(value: float, target: float, digits: int = 1) -> str:
    """A figure, marked if it is over its target."""
    return f"{value:.{digits}f}" + (" (over target)" if value > target else "")
