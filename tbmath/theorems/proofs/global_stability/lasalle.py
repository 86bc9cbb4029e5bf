"""Bounded solutions tend to the largest invariant set on which V′ = 0.

For a Goh-Volterra function that set has u = 1 for some products u of the ratios x/x*. Along a
solution inside it (ln u)′ = 0 too, which may force more products to be 1, until only x* is left.

J. P. LaSalle, The Stability of Dynamical Systems (SIAM, 1976), chapter 2.
"""

import sympy as sp

from ....words import listed, text
from ...chart import Chart
from ...system import State
from ..legend import letter
from .means import Powers, Ratios, in_ratios


def invariance_principle(ratios: Ratios, rates: State, point: State, chart: Chart) -> str | None:
    """The proof that no solution but the point itself stays where V′ = 0; `ratios` is V′."""
    size = len(point)
    known = [powers for powers, c in ratios.terms.items() if chart.positive(c)]
    known = _without_saturations(known, ratios, list(point))
    first = _fixed(known, list(point))
    while len(basis := _basis(known, size)) < size:
        more = [x for row in basis for x in _implied_products(row, basis, rates, point, chart)]
        if not more:
            return None
        known += more
    V = letter(chart, "V")
    if len(first) == size:
        return f"{V}′ = 0 only at the endemic point, so every positive solution tends to it."
    held = listed(f"{text(x)} = {text(x)}*" for x in first) if first else "the ratios are fixed"
    return (
        f"Where {V}′ stays 0, {held}, and the equations then fix the other compartments in turn; "
        "so by LaSalle's principle every positive solution tends to the endemic point."
    )


def _without_saturations(
    known: list[Powers], ratios: Ratios, states: list[sp.Symbol]
) -> list[Powers]:
    """A saturation is at its level exactly when its compartment is; then both can be left out."""
    size, settled = len(states), {}
    for k, base in enumerate(ratios.bases[size:], size):
        if tuple(int(j == k) for j in range(len(ratios.bases))) in known:
            settled[k] = tuple(int(base.has(x)) for x in states)
    plain = (x for x in known if all(k in settled for k in range(size, len(x)) if x[k]))
    return [*settled.values(), *(powers[:size] for powers in plain)]


def _basis(known: list[Powers], size: int) -> list[sp.Matrix]:
    reduced, pivots = sp.Matrix(len(known), size, [n for row in known for n in row]).rref()
    return [reduced.row(k) for k in range(len(pivots))]


def _fixed(known: list[Powers], states: list[sp.Symbol]) -> list[sp.Symbol]:
    single = (row for row in _basis(known, len(states)) if len(row.values()) == 1)
    return [states[list(row).index(1)] for row in single]


def _implied_products(
    row: sp.Matrix, basis: list[sp.Matrix], rates: State, point: State, chart: Chart
) -> list[Powers]:
    """What else is 1 along a solution on which the products in `basis` are.

    For the product u of `row`, (ln u)′ = 0. If that is a multiple of 1 - v, then v = 1.
    """
    change = sp.Add(*(n * rates[x] / x for n, x in zip(row, point, strict=True)))
    fixed = {x: point[x] for x in _fixed([tuple(each) for each in basis], list(point))}
    ratios = in_ratios(change.xreplace(fixed), point, chart)
    if ratios is None or ratios.saturation_coefficients:
        return []
    classes: dict[Powers, sp.Expr] = {}
    for powers, c in ratios.terms.items():
        left = sp.Matrix([powers])
        for each in basis:
            left -= left[list(each).index(1)] * each
        if any(left):
            classes[tuple(left)] = classes.get(tuple(left), 0) + c
    signs = {powers: chart.sign(c) for powers, c in classes.items()}
    present = [powers for powers, sign in signs.items() if sign != 0]
    return present if len(present) == 1 and signs[present[0]] else []
