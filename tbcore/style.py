"""One look for every figure. The main colours are Okabe and Ito's, which colour-blind readers can
tell apart, and a compartment keeps its colour throughout the book."""

from itertools import cycle
from typing import Any

import matplotlib as mpl
import sympy as sp
from matplotlib.rcsetup import cycler

from tbmath.model import Model

BY_INITIAL = {
    "S": "#0072B2",
    "E": "#E69F00",
    "I": "#D55E00",
    "R": "#009E73",
    "T": "#CC79A7",
    "V": "#999933",
}
SPARE = ("#8C6BB1", "#56B4E9", "#888888", "#AA4499", "#44AA99", "#A6761D")
INK = "#222222"

# Opaque white, so that a figure reads the same in a light and a dark page.
STYLE: dict[Any, Any] = {
    "figure.figsize": (6, 3.5),
    "figure.dpi": 150,
    "figure.facecolor": "white",
    "figure.constrained_layout.use": True,
    "font.size": 11.5,
    "axes.titlesize": 11.5,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-4, 5),
    "grid.color": "#E6E6E6",
    "lines.linewidth": 2,
    "legend.frameon": False,
    "legend.fontsize": 10.5,
}


def use_style() -> None:
    """Give every later Matplotlib figure the book's look.

    Examples
    --------
    >>> import matplotlib
    >>> tb.use_style()
    >>> matplotlib.rcParams["axes.grid"]
    True
    """
    mpl.rcParams.update(STYLE)
    mpl.rcParams["axes.prop_cycle"] = cycler(color=[INK, *SPARE])


def colours(model: Model) -> dict[sp.Symbol, str]:
    """Choose a colour for each compartment, by its initial if that is one of the usual letters.

    Parameters
    ----------
    model
        The model, as from `load` or `Model.with_equations`.

    Returns
    -------
    A dict from each compartment's symbol to its colour.

    Examples
    --------
    >>> model = tb.load("treatment").model
    >>> tb.colours(model)[model.symbol("i")]
    '#D55E00'
    """
    usual = dict(BY_INITIAL)
    own = {x: usual.pop(str(x)[0].upper(), "") for x in model.states}
    spare = cycle([*SPARE, *usual.values()])
    return {x: colour or next(spare) for x, colour in own.items()}
