"""A flow diagram drawn from the equations. It runs downwards, so that it fits a phone."""

from itertools import permutations
from typing import Any

import matplotlib.pyplot as plt
import sympy as sp
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path
from matplotlib.transforms import Bbox

from ..analysis.flows import flows
from ..model import Model
from ..notation import latex
from .style import INK, colours

HALF_WIDTH, HALF_HEIGHT, SPACING = 0.36, 0.2, 0.95  # inches

Arrows = dict[tuple[sp.Symbol | None, sp.Symbol | None], sp.Expr]


def flow_diagram(model: Model) -> Axes:
    """Transfers run down the middle or loop on the left; entries and exits are on the right."""
    arrows: Arrows = {}
    for flow in flows(model):
        ends = flow.source, flow.target
        arrows[ends] = arrows.get(ends, sp.S.Zero) + flow.rate
    order = _order(model, arrows)
    level = {state: -SPACING * k for k, state in enumerate(order)}
    depth = SPACING * (len(order) - 1)
    figure, ax = plt.subplots(figsize=(6.2, depth + 0.9), dpi=110, layout="constrained")
    ax.set(xlim=(-2.9, 3.3), ylim=(-depth - 0.4, 0.4), position=(0, 0, 1, 1))
    ax.set_in_layout(True)
    ax.set_axis_off()

    for state, colour in colours(model).items():
        corner = -HALF_WIDTH, level[state] - HALF_HEIGHT
        shape = "round,pad=0,rounding_size=0.08"
        look: Any = {"facecolor": f"{colour}33", "edgecolor": colour, "linewidth": 2}
        ax.add_patch(FancyBboxPatch(corner, 2 * HALF_WIDTH, 2 * HALF_HEIGHT, shape, **look))
        ax.text(0, level[state], f"${latex(state)}$", ha="center", va="center", fontsize=15)
    for (source, target), rate in arrows.items():
        points, place, align = _route(source, target, level, arrows)
        codes = [
            Path.MOVETO,
            *[Path.CURVE4 if len(points) > 2 else Path.LINETO] * (len(points) - 1),
        ]
        colour = INK if source and target else "#777777"
        look = {"arrowstyle": "-|>", "mutation_scale": 14, "color": colour, "linewidth": 1.3}
        arrow = FancyArrowPatch(path=Path(points, codes), **look)
        arrow.set_clip_on(False)
        ax.add_patch(arrow)
        text = latex(sp.factor_terms(rate), model.states).replace(r"\frac", r"\dfrac")
        ax.text(*place, f"${text}$", ha=align, va="center", fontsize=12.5)
    # Crop to the drawing, which then shows larger on a narrow screen.
    drawn = Bbox.union([each.get_window_extent() for each in (*ax.texts, *ax.patches)])
    left, right = drawn.transformed(ax.transData.inverted()).intervalx
    ax.set_xlim(left - 0.15, right + 0.15)
    figure.set_figwidth(right - left + 0.4)
    return ax


def _order(model: Model, arrows: Arrows) -> tuple[sp.Symbol, ...]:
    """The order with the shortest arrows, and of those the nearest to the equations' own."""
    transfers = [ends for ends in arrows if None not in ends]

    def length(order: tuple[Any, ...]) -> float:
        steps = [order.index(target) - order.index(source) for source, target in transfers]
        return sum(abs(step) + 0.3 * (step < 0) for step in steps)

    return min(permutations(model.states), key=length) if len(model.states) < 8 else model.states


def _route(
    source: Any, target: Any, level: dict[sp.Symbol, float], arrows: Arrows
) -> tuple[list[tuple[float, float]], tuple[float, float], str]:
    """An arrow's points, and the place and alignment of its label."""
    if source is None or target is None:
        state = source or target
        both = (None, state) in arrows and (state, None) in arrows
        y = level[state] + (0.12 if source is None else -0.12) * both
        points = [(HALF_WIDTH + 0.02, y), (1.35, y)]
        return points if source else points[::-1], (1.43, y), "left"
    start, end = level[source], level[target]
    down = 1 if end < start else -1
    span = round(abs(start - end) / SPACING)
    two_way = (target, source) in arrows
    if span == 1:
        x = 0.12 * down * two_way
        side = down if two_way else 1
        points = [(x, start - down * HALF_HEIGHT), (x, end + down * HALF_HEIGHT)]
        return points, (x + 0.1 * side, (start + end) / 2), "left" if side > 0 else "right"
    reach = 0.9 + 0.35 * (span - 2) + 1.0 * (two_way and down < 0)
    start, end = start - 0.07 * down, end + 0.07 * down
    edge = -HALF_WIDTH - 0.02
    points = [(edge, start), (edge - reach, start), (edge - reach, end), (edge, end)]
    return points, (edge - 0.75 * reach - 0.08, (start + end) / 2), "right"
