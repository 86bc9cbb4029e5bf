"""Holds a result that a chapter derives in the open to the same one from another route."""

import cmath
from collections.abc import Mapping

import numpy as np
import sympy as sp

from tbmath.errors import ClaimError
from tbmath.identities.identity import formulas_agree
from tbmath.notation import label

SEVERAL = Mapping, list, tuple, sp.MatrixBase, np.ndarray


def assert_same(ours: object, theirs: object, *, within: float = 1e-9) -> None:
    """Raise `ClaimError` unless two routes lead to the same result.

    Parameters
    ----------
    ours, theirs
        Formulas or numbers, or matrices, lists or dicts of them. Symbols are matched by name.
    within
        The share of the larger float by which the other may differ.

    Examples
    --------
    >>> x = sp.Symbol("x")
    >>> tb.assert_same([(x + 1) ** 2, 0.1 + 0.2], [x**2 + 2 * x + 1, 0.3])
    """
    _compare(ours, theirs, within, "")


def _compare(left: object, right: object, within: float, place: str) -> None:
    if not (isinstance(left, SEVERAL) or isinstance(right, SEVERAL)):
        if not _agree(left, right, within):
            raise ClaimError(f"the two routes differ{place}: {left} against {right}")
        return
    ours, theirs = _entries(left), _entries(right)
    if ours.keys() != theirs.keys() or not ours:
        sizes = (", ".join(list(each)[:12]) or "none" for each in (ours, theirs))
        raise ClaimError(f"the two routes have other entries{place}: {' against '.join(sizes)}")
    for key in ours:
        _compare(ours[key], theirs[key], within, f"{place or ' at '}[{key}]")


def _entries(value: object) -> dict[str, object]:
    if isinstance(value, Mapping):
        return {label(key): each for key, each in value.items()}
    if isinstance(value, sp.MatrixBase):
        value = list(value) if value.cols == 1 else value.tolist()
    if isinstance(value, list | tuple | np.ndarray):
        return {str(k): each for k, each in enumerate(value)}
    return {}


def _agree(left: object, right: object, within: float) -> bool:
    if isinstance(left, float | complex) and isinstance(right, float | complex):
        return cmath.isclose(left, right, rel_tol=within)
    sides = [sp.sympify(each, strict=True).as_expr() for each in (left, right)]
    both = sp.Tuple(*sides)
    if not both.free_symbols and both.has(sp.Float):
        return _agree(complex(sides[0]), complex(sides[1]), within)
    first: dict[str, sp.Symbol] = {}
    symbols = sorted(both.free_symbols, key=str)
    alike = {x: first.setdefault(label(x), sp.Symbol(x.name)) for x in symbols}
    return formulas_agree(*both.xreplace(alike)) is True
