"""Equilibria through the forces of infection.

With a few rates per head λ held fixed, the equations are linear: A(λ) x = b(λ). Cramer's rule
gives x(λ), and what is left is one equation for each force, however many compartments there are.
"""

import math
from collections.abc import Iterator, Sequence
from operator import mul
from typing import NamedTuple

import numpy as np
import sympy as sp
from sympy.polys.matrices import DomainMatrix
from sympy.polys.rings import PolyElement, PolyRing

from ..algebra.evaluation import Array
from ..algebra.expressions import by_variable_part, denominators, is_rational
from ..algebra.real_roots import RationalPoint
from ..algebra.resultants import common_zeros, has_no_zero, value_at_root
from ..algebra.signs import sign

MOST_FORCES = 2  # that resultants can eliminate


class LinearForm(NamedTuple):
    """The equations are (layers[0] + Σ forces[k] layers[k + 1]) · (states, 1)."""

    states: Sequence[sp.Symbol]
    forces: list[sp.Expr]
    layers: list[sp.Matrix]


def linear_form(equations: Sequence[sp.Expr], states: Sequence[sp.Symbol]) -> LinearForm:
    """Read each term as a compartment times a rate per head, and find a basis of those rates."""
    collected = [by_variable_part(each, states) for each in equations]
    shape = len(states), len(states) + 1
    rates: dict[tuple[int, int], dict[sp.Expr, sp.Expr]] = {}
    for i, row in enumerate(collected):
        for part, factor in row.items():
            j = _column(part, states, collected)
            rates.setdefault((i, j), {})[part / [*states, 1][j]] = factor
    constant = sp.Matrix(*shape, lambda i, j: rates.get((i, j), {}).pop(1, 0))
    # The shortest first, so that a sum of forces is not taken for one.
    places = sorted((place for place in rates if rates[place]), key=lambda x: len(rates[x]))
    parts = list(dict.fromkeys(part for place in places for part in rates[place]))
    table = sp.Matrix(len(parts), len(places), lambda i, j: rates[places[j]].get(parts[i], 0))
    weights, basis = table.rref()
    forces, layers = [], [constant]
    for k, j in enumerate(basis):
        scale = next(each for each in table[:, j] if each != 0)
        forces.append(sp.Add(*(x * y / scale for x, y in zip(table[:, j], parts, strict=True))))
        layer = dict(zip(places, weights[k, :] * scale, strict=True))
        layers.append(sp.SparseMatrix(*shape, layer))
    return LinearForm(states, forces, layers)


def _column(
    part: sp.Expr, states: Sequence[sp.Symbol], collected: list[dict[sp.Expr, sp.Expr]]
) -> int:
    """Choose a term's column: the compartment that loses by it, else a factor, else the last."""
    powers = part.as_powers_dict()
    factors = [j for j, x in enumerate(states) if powers[x] != 0 and (powers[x] - 1).is_nonnegative]
    losers = [j for j in factors if collected[j].get(part, 0) < 0]
    return [*losers, *factors, len(states)][0]


def solve_by_forces(form: LinearForm) -> list[RationalPoint] | None:
    """Find every non-negative solution, and usually the others; None without a proof of that."""
    is_few = 0 < len(form.forces) <= MOST_FORCES and is_rational(form.forces)
    if not is_few or any(sign(x, strict=False) != 1 for x in form.forces):
        return None
    ring = PolyRing([sp.Dummy() for _ in form.forces], sp.ZZ)
    tops, determinant = _cramer(form, ring)
    if not determinant or _may_be_singular(tops, determinant):
        return None
    sizes = dict(zip(form.states, tops, strict=True))  # each over the determinant
    names = zip(form.forces, ring.gens, strict=True)
    if (zeros := common_zeros([_consistency(*x, sizes, determinant) for x in names])) is None:
        return None
    points = [
        {x: value_at_root(top, zero) / bottom for x, top in sizes.items()}
        for zero in zeros
        if (bottom := value_at_root(determinant, zero))
    ]
    divisors = denominators(sp.Tuple(*form.forces), form.states)
    return [point for point in points if not any(_cancels(each, point) for each in divisors)]


def states_at_trial_forces(form: LinearForm, count: int) -> Iterator[Array]:
    """Yield starts for a search: the states of rest under forces of many sizes."""
    constant, *layers = (np.array(each, dtype=float) for each in form.layers)
    rates = np.abs(constant[:, :-1].diagonal())
    low, high = np.log10([rates[rates > 0].min(initial=1) / 1e4, (rates.max() or 1) * 10])
    random = np.random.default_rng(0)
    for _ in range(count):
        sizes = 10 ** random.uniform(low, high, len(layers))
        sizes[random.random(len(layers)) < 0.2] = 0  # a strain may be absent
        scaled = (size * x / np.abs(x).max() for size, x in zip(sizes, layers, strict=True))
        table = constant + sum(scaled)
        state = np.linalg.lstsq(table[:, :-1], -table[:, -1], rcond=None)[0]
        if state.max() > 0:
            yield state.clip(min=0)


def _cramer(form: LinearForm, ring: PolyRing) -> tuple[list[PolyElement], PolyElement]:
    """Return Cramer's numerators and determinant, in whole numbers: fractions are far slower."""
    size, rows = len(form.states), []
    for i in range(size):
        scale = sp.ilcm(*(entry.q for layer in form.layers for entry in layer[i, :]))
        entries = ([int(scale * x[i, j]) for x in form.layers] for j in range(size + 1))
        rows.append([sum(map(mul, [ring.one, *ring.gens], each)) for each in entries])
    table = DomainMatrix(rows, (size, size + 1), ring.to_domain()).to_sparse()
    A, b = table[:, :size], table[:, size:]
    # By Cayley-Hamilton. SymPy's solve_den_charpoly fails where a coefficient is zero.
    _, *middle, determinant = A.charpoly()
    tops = b
    for coefficient in middle:
        tops = A * tops + b.scalarmul(coefficient)
    return tops.to_list_flat(), determinant


def _may_be_singular(tops: list[PolyElement], determinant: PolyElement) -> bool:
    """Tell whether numerators and determinant may vanish together, which would hide a solution."""
    if has_no_zero(determinant):
        return False
    zeros = common_zeros([determinant, sum((k + 2) * top for k, top in enumerate(tops))])
    return zeros is None or any(min(zero) >= 0 for zero in zeros)


def _consistency(
    force: sp.Expr, name: PolyElement, tops: dict[sp.Symbol, PolyElement], determinant: PolyElement
) -> PolyElement:
    """Return the equation λ = force(x(λ)) as a polynomial, with its denominators cleared."""
    above, below = sp.fraction(sp.together(force))
    symbol, values = name.as_expr(), [*tops.values(), name]
    relation = sp.Poly(symbol * below - above, *tops, symbol, domain=sp.QQ).clear_denoms(True)[1]
    degree = max(sum(powers[:-1]) for powers in relation.monoms())
    total = name.ring.zero
    for powers, factor in relation.terms():
        term = math.prod(x**k for x, k in zip(values, powers, strict=True) if k)
        total += int(factor) * term * determinant ** (degree - sum(powers[:-1]))
    return total


def _cancels(divisor: sp.Expr, point: RationalPoint) -> bool:
    terms = [term.xreplace(point) for term in sp.Add.make_args(divisor)]
    return not sp.Add(*terms).is_finite or abs(sp.Add(*terms)) <= 1e-40 * sum(map(abs, terms))
