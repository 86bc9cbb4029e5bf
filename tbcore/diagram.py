"""A flow diagram drawn from the equations. It runs downwards, so that it fits a phone.

Every arrow meets its box at a height of its own, so no two labels can overlap. Lengths are inches.
"""

import textwrap
from collections.abc import Iterable, Sequence
from itertools import permutations
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import sympy as sp
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from tbmath.model import Model
from tbmath.notation import latex
from tbmath.population.flows import flows

from .style import INK, colours

LETTERS, LINES = 13, 3  # of a compartment's meaning
WIDEST_LABEL = 2.0  # a longer rate goes into a key beneath the drawing
MARGIN, LANE, CORNER, STUB = 0.08, 0.17, 0.08, 0.4

Arrow = tuple[sp.Symbol | None, sp.Symbol | None]  # None is the outside
Point = tuple[float, float]


def flow_diagram(model: Model) -> Axes:
    """Draw the compartments as boxes, and the terms of their equations as arrows.

    Transfers run down the middle or loop on the left; entries and exits are on the right.

    Parameters
    ----------
    model
        The model, as from `load` or `Model.with_equations`.

    Returns
    -------
    The Matplotlib axes.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> len(tb.flow_diagram(model).figure.axes)
    1
    """
    rates: dict[Arrow, sp.Expr] = {}
    for flow in flows(model):
        ends = flow.source, flow.target
        rates[ends] = rates.get(ends, sp.S.Zero) + flow.rate
    ax = plt.subplots(dpi=110, layout="none")[1]
    ax.set_position((0, 0, 1, 1))
    ax.set_axis_off()
    _Drawing(ax, model, rates).draw()
    return ax


def _order(states: tuple[sp.Symbol, ...], arrows: Iterable[Arrow]) -> tuple[sp.Symbol, ...]:
    """An order with short arrows, and of those the nearest to the equations' own."""
    transfers = [ends for ends in arrows if None not in ends]
    sources, targets = ([states.index(ends[k]) for ends in transfers] for k in (0, 1))

    def shortest(orders: list[tuple[int, ...]]) -> tuple[int, ...]:
        place = np.argsort(orders, axis=1)
        steps = place[:, targets] - place[:, sources]
        lengths = 10 * np.abs(steps) + 3 * (steps < 0)  # an arrow upwards counts a little more
        return orders[lengths.sum(axis=1).argmin()]

    order = tuple(range(len(states)))
    if len(states) <= 6:
        order = shortest(list(permutations(order)))
    for _ in range(20):  # move one compartment at a time
        without = {x: tuple(y for y in order if y != x) for x in order}
        moves = [(*r[:k], x, *r[k:]) for x, r in without.items() for k in range(len(order))]
        if (best := shortest([order, *moves])) == order:
            break
        order = best
    return tuple(states[k] for k in order)


class _Drawing:
    def __init__(self, ax: Axes, model: Model, rates: dict[Arrow, sp.Expr]) -> None:
        self.ax, self.model = ax, model
        self.order = _order(model.states, rates)
        self.level: dict[sp.Symbol | None, int] = {state: k for k, state in enumerate(self.order)}
        self.key: list[Text] = []
        self.labels = {ends: self._label(rates[ends]) for ends in sorted(rates, key=self._reach)}
        self.loops = [x for x in self.labels if None not in x and self._reach(x)[1] > 1]
        self.faces = {state: self._face(state) for state in self.order}
        words = [text for face in self.faces.values() for text in face]
        self.half = max(0.36, *(self._size(text)[0] / 2 + MARGIN for text in words))
        self.ports: dict[tuple[sp.Symbol, Arrow], float] = {}  # where an arrow meets a box
        # How far left something reaches, and from which height to which.
        self.taken: list[tuple[float, float, float]] = []

    def draw(self) -> None:
        top = 0.0
        for state, following in zip(self.order, [*self.order[1:], None], strict=True):
            top = self._box(state, top)
            if following is not None:
                top = self._steps(state, following, top)
        self._entries_and_exits()
        self._loops()
        self._crop(top)

    def _reach(self, ends: Arrow) -> tuple[int, int]:
        """The level at which an arrow's label stands, and how many levels it spans."""
        levels = [self.level[each] for each in ends if each is not None]
        return levels[0], abs(levels[-1] - levels[0])

    def _label(self, rate: sp.Expr) -> Text:
        tex = latex(sp.factor_terms(rate), self.model.states).replace(r"\frac", r"\dfrac")
        text = self.ax.text(0, 0, f"${tex}$", fontsize=12.5, va="center")
        if self._size(text)[0] <= WIDEST_LABEL:
            return text
        self.key.append(text)
        text.set_text(f"[{len(self.key)}]  ${tex}$")
        return self.ax.text(0, 0, f"[{len(self.key)}]", fontsize=11, va="center")

    def _face(self, state: sp.Symbol) -> list[Text]:
        """What a box says: the symbol, and beneath it the meaning."""
        face = [self.ax.text(0, 0, f"${latex(state)}$", fontsize=15)]
        meaning = self.model.compartments.get(state, "")
        width = max([LETTERS, *(min(len(word), 2 * LETTERS) for word in meaning.split())])
        if lines := textwrap.wrap(meaning, width, max_lines=LINES, placeholder="…"):
            face.append(self.ax.text(0, 0, "\n".join(lines), fontsize=10.5, parse_math=False))
        return face

    def _size(self, text: Text) -> Point:
        extent, dpi = text.get_window_extent(), self.ax.figure.dpi
        return extent.width / dpi, extent.height / dpi

    def _box(self, state: sp.Symbol, top: float) -> float:
        """Draw a box that is tall enough for its words and its arrows, and return its bottom."""
        here = self.level[state]

        def nested(ends: Arrow) -> float:  # loops upwards first, and the shortest outermost
            return 1 / (sum(self.level[each] for each in ends) - 2 * here)

        loops = sorted((ends for ends in self.loops if state in ends), key=nested)
        left = {x: self._size(self.labels[x])[1] + 0.12 if x[0] == state else 0.15 for x in loops}
        outside = [ends for ends in ((None, state), (state, None)) if ends in self.labels]
        right = {ends: self._size(self.labels[ends])[1] + 0.06 for ends in outside}
        face = {text: self._size(text)[1] + 0.03 for text in self.faces[state]}
        height = max(0.4, *(sum(each.values()) + MARGIN for each in (left, right, face)))
        middle = top - height / 2
        for ends, y in _stacked(left, middle).items():
            self.ports[state, ends] = y - left[ends] / 2 + 0.07  # beneath its label
        self.ports |= {(state, ends): y for ends, y in _stacked(right, middle).items()}
        for text, y in _stacked(face, middle).items():
            text.set(position=(0, y), ha="center", va="center")
        colour = colours(self.model)[state]
        look: Any = {"facecolor": f"{colour}33", "edgecolor": colour, "linewidth": 2}
        shape = f"round,pad=0,rounding_size={CORNER}"
        corner = -self.half, top - height
        self.ax.add_patch(FancyBboxPatch(corner, 2 * self.half, height, shape, **look))
        return top - height

    def _steps(self, upper: sp.Symbol, lower: sp.Symbol, top: float) -> float:
        """Draw the arrows between two neighbours, and return where the lower box begins."""
        steps = [ends for ends in ((upper, lower), (lower, upper)) if ends in self.labels]
        bottom = top - max([0.2, *(max(0.45, self._size(self.labels[x])[1] + 0.2) for x in steps)])
        for ends, side in zip(steps, (1, -1), strict=False):
            x = 0.1 * side * (len(steps) > 1)
            self._arrow([(x, top), (x, bottom)][:: 1 if ends[0] == upper else -1])
            place = x + 0.1 * side, (top + bottom) / 2
            self.labels[ends].set(position=place, ha="left" if side > 0 else "right")
            if side < 0:
                self.taken.append((self._size(self.labels[ends])[0] + 0.1, bottom, top))
        return bottom

    def _entries_and_exits(self) -> None:
        for (state, ends), y in self.ports.items():
            if None in ends:
                points = [(self.half, y), (self.half + STUB, y)]
                self._arrow(points if ends[0] == state else points[::-1], "#666666")
                self.labels[ends].set_position((self.half + STUB + 0.06, y))

    def _loops(self) -> None:
        """Draw each loop in the nearest lane that is free, clear of the labels that it passes."""
        heights = {x: [self.ports[state, x] for state in x if state] for x in self.loops}
        taken = self.taken
        for ends, (start, _) in heights.items():
            width, height = self._size(self.labels[ends])
            place = -self.half - 0.1, start + 0.04 + height / 2
            self.labels[ends].set(position=place, ha="right")
            taken.append((self.half + width + 0.05, start, start + height))
        for ends, (start, end) in sorted(heights.items(), key=lambda x: abs(x[1][0] - x[1][1])):
            low, high = sorted((start, end))
            reach = LANE + max(x for x, bottom, top in taken if bottom <= high and low <= top)
            taken.append((reach, low, high))
            points = [(-self.half, start), (-reach, start), (-reach, end), (-self.half, end)]
            self._arrow(points, colours(self.model)[ends[0]])

    def _arrow(self, points: Sequence[Point], colour: str = INK) -> None:
        look: Any = {"arrowstyle": "-|>", "mutation_scale": 13, "color": colour, "linewidth": 1.4}
        self.ax.add_patch(FancyArrowPatch(path=_rounded(points), clip_on=False, **look))

    def _crop(self, bottom: float) -> None:
        """Add the key, and fit the figure to the drawing, which then shows larger on a phone."""
        figure: Any = self.ax.figure
        width, height = figure.get_size_inches()
        self.ax.set(xlim=(0, width), ylim=(0, height))

        def extent(artists: Iterable[Artist]) -> Bbox:
            drawn = Bbox.union([each.get_window_extent() for each in artists])
            return drawn.transformed(self.ax.transData.inverted())

        left = extent(x for x in (*self.ax.texts, *self.ax.patches) if x not in self.key).x0
        for text in self.key:
            step = self._size(text)[1] + 0.15
            text.set_position((left, bottom - 0.15 - step / 2))
            bottom -= step
        drawn = extent((*self.ax.texts, *self.ax.patches)).padded(0.12)
        self.ax.set(xlim=tuple(drawn.intervalx), ylim=tuple(drawn.intervaly))
        figure.set_size_inches(drawn.width, drawn.height)


def _stacked(heights: dict[Any, float], middle: float) -> dict[Any, float]:
    """The centres of things that stand one beneath the other, about a middle."""
    top, centres = middle + sum(heights.values()) / 2, {}
    for each, height in heights.items():
        centres[each] = top - height / 2
        top -= height
    return centres


def _rounded(points: Sequence[Point]) -> Path:
    """A line of level and upright pieces, with round corners."""

    def near(corner: Point, other: Point) -> Point:
        x, y = (a + max(-CORNER, min(CORNER, b - a)) for a, b in zip(corner, other, strict=True))
        return x, y

    vertices, codes = [points[0]], [Path.MOVETO]
    for before, corner, after in zip(points, points[1:], points[2:], strict=False):
        vertices += [near(corner, before), corner, near(corner, after)]
        codes += [Path.LINETO, Path.CURVE3, Path.CURVE3]
    return Path([*vertices, points[-1]], [*codes, Path.LINETO])
