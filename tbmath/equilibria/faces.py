"""The boundaries on which an equilibrium can lie, as where one of two strains is absent.

A face is a set of occupied compartments that leaves the others empty: those form a siphon. Every
equilibrium lies inside one face.
"""

from collections.abc import Iterable
from itertools import zip_longest

import numpy as np
import sympy as sp

from ..algebra.caching import from_equations
from ..algebra.evaluation import array_function
from ..algebra.expressions import Symbols, by_variable_part, emptied
from ..model import Model
from ..population.flows import active_rates
from ..population.state_space import state_space
from ..population.table_signs import is_negative
from ..subexpressions import distinct_parts, substituted, symbols_in

Face = list[int]  # the positions of the occupied compartments

MOST_FACES = 200  # that are looked at; ten strains would have a thousand


class Faces:
    """The faces of equations in numbers, read off their rates at one state of about this size."""

    def __init__(self, rates: Iterable[sp.Expr], states: Symbols, size: float = 1.0) -> None:
        columns = list(zip_longest(*map(sp.Add.make_args, rates), fillvalue=0))
        self._terms = array_function(sp.Matrix(columns).T, states)
        self._sizes = size * 10 ** np.random.default_rng(0).uniform(-4, 0, len(states))

    def closure(self, occupied: Iterable[int]) -> Face:
        """Return the smallest face in which these compartments are occupied."""
        present = np.isin(range(len(self._sizes)), list(occupied))
        # A term such as S I/N is NaN in an empty population, where it moves nobody.
        while (more := (np.nansum(self._terms(present * self._sizes), 1) != 0) & ~present).any():
            present |= more
        return np.flatnonzero(present).tolist()

    def listed(self, most: int = MOST_FACES) -> list[Face]:
        """List them, the smallest first; of very many, only the smallest and the whole."""
        found, whole = [self.closure(())], list(range(len(self._sizes)))
        for face in found:
            for k in set(whole) - set(face) if len(found) < most else ():
                if (wider := self.closure([*face, k])) not in found:
                    found.append(wider)
        return sorted(found if whole in found else [*found, whole], key=lambda x: (len(x), x))


def endemic_faces(model: Model) -> list[Symbols]:
    """List the sets of compartments that may be empty at an endemic point, smallest first."""
    return _endemic_faces(state_space(model).model)


@from_equations
def _endemic_faces(model: Model) -> list[Symbols]:
    rates = active_rates(model)
    # A constant such as max(0, k - 1) gets a value of its own, lest that of k make it vanish.
    parts = (x for x in distinct_parts(model.rhs) if not (x.is_Add or x.is_Mul or x.is_number))
    constants = sp.ordered(x for x in parts if symbols_in(x) <= model.parameters.keys())
    general = {x: sp.Rational(1, sp.prime(k + 2)) for k, x in enumerate(constants)}
    faces = Faces(substituted(sp.Tuple(*rates.values()), general), tuple(rates)).listed()

    def has_gain(x: sp.Symbol, empty: Symbols) -> bool:
        parts = by_variable_part(emptied(rates[x], dict.fromkeys(empty, sp.S.Zero)), rates)
        return not all(is_negative(factor, model) for factor in parts.values())

    def lasts(empty: Symbols) -> bool:
        ill = [x for x in model.infected if x in rates and x not in empty]
        return not empty or (bool(ill) and all(has_gain(x, empty) for x in ill))

    empties = (tuple(x for k, x in enumerate(rates) if k not in face) for face in faces)
    return sorted(filter(lasts, empties), key=lambda empty: (len(empty), str(empty)))
