"""Paths in a graph that is given as a list of links."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

Vertex = TypeVar("Vertex")


def reachable(links: Iterable[tuple[Vertex, Vertex]], starts: Iterable[Vertex]) -> set[Vertex]:
    """Return the starts and every node that directed links lead to from them."""
    links, reached = list(links), set(starts)
    while more := {target for source, target in links if source in reached} - reached:
        reached |= more
    return reached


def components(
    nodes: Sequence[Vertex], links: Iterable[tuple[Vertex, Vertex]]
) -> list[tuple[Vertex, ...]]:
    """Return the groups that links join in either direction, keeping the order of the nodes."""
    both_ways = [pair for x, y in links for pair in ((x, y), (y, x))]
    groups = (reachable(both_ways, [node]) for node in nodes)
    return list(dict.fromkeys(tuple(x for x in nodes if x in group) for group in groups))
