"""Paths in a directed graph that is given as a list of links."""

from collections.abc import Iterable
from typing import Any, TypeVar

Node = TypeVar("Node")


def reachable(links: Iterable[tuple[Any, Any]], starts: Iterable[Any]) -> set[Any]:
    """Whatever can be reached from the starts along directed links, the starts included."""
    links, reached = list(links), set(starts)
    while more := {target for source, target in links if source in reached} - reached:
        reached |= more
    return reached
