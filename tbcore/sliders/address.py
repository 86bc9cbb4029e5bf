"""Links that open an explorer in a given state: `page.html?explorer=beta:0.3,until:200`."""

from collections.abc import Mapping
from typing import Any
from urllib.parse import quote

from tbmath.model import Model

from .panel import settings, shown_compartments


def link(
    page: str,
    model: Model,
    values: Mapping[Any, Any],
    *,
    log: bool | None = None,
    show: str | None = None,
) -> str:
    """The address of the page's first explorer, with `values` changed from those it opens with."""
    state = settings(model, values)
    if log is not None:
        state["log-axis"] = log
    if show is not None:
        shown = shown_compartments(model, show)
        state |= {f"show-{x}": x in shown for x in model.states}
    pairs = (
        f"{quote(name)}:{quote(repr(float(value)).removesuffix('.0'))}"
        for name, value in state.items()
    )
    path, mark, section = page.partition("#")
    return f"{path}{'&' if '?' in path else '?'}explorer={','.join(pairs)}{mark}{section}"
