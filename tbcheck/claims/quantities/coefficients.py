"""Coefficients that are printed only up to a common factor."""

import numpy as np
import sympy as sp

from tbmath.identities.place import Place
from tbmath.tolerances import TINY

from ...paper import Claim, Entry
from ..agreement import allowed

ALIKE = 0.02  # relative; close enough to guess the factor, not to judge it


def scaled(claim: Claim, ours: sp.ImmutableMatrix, place: Place) -> sp.ImmutableMatrix:
    """Multiply our coefficients by the factor that brings most of them to the printed ones."""
    if len(ours) != len(claim.entries):
        return ours
    theirs, sizes = place.floats(claim.formula).ravel().real, place.floats(ours).ravel().real
    if (factor := _common_factor(claim, sizes)) is not None:
        return ours * factor
    k = 0 if _is_exact(claim.entries[0]) and sizes[0] else _anchor(theirs, sizes)
    return ours if k is None else ours * (claim.entries[k].value / ours[k])


def misfit(theirs: np.ndarray, ours: np.ndarray) -> float:
    """Measure how far two lists are from proportional: about 1 for each entry far off."""
    if len(theirs) != len(ours) or (k := _anchor(theirs, ours)) is None:
        return np.inf
    return float(_gaps(theirs, ours * theirs[k] / ours[k]).sum())


def _anchor(theirs: np.ndarray, ours: np.ndarray) -> int | None:
    """Find the first coefficient whose ratio of printed to ours most others share."""
    usable = [k for k in range(len(ours)) if ours[k] and theirs[k] and np.isfinite(theirs[k])]
    off = {k: (_gaps(theirs, ours * theirs[k] / ours[k]) > ALIKE).sum() for k in usable}
    return min(usable, key=off.__getitem__, default=None)


def _gaps(left: np.ndarray, right: np.ndarray) -> np.ndarray:
    return np.abs(left - right) / (np.abs(left) + np.abs(right) + TINY)


def _common_factor(claim: Claim, sizes: np.ndarray) -> float | None:
    """Find a factor that puts each of our coefficients within the printed digits."""
    if not all(each.number for each in claim.entries):
        return None
    spans = [
        sorted(float(end) / size for end in _span(claim, entry, is_leading=k == 0))
        for k, (entry, size) in enumerate(zip(claim.entries, sizes, strict=True))
        if size and entry.value
    ]
    low, high = max((x[0] for x in spans), default=1), min((x[1] for x in spans), default=1)
    if low > high:
        return None
    return next((x for x in (1.0, -1.0) if low <= x <= high), (low + high) / 2)


def _is_exact(leading: Entry) -> bool:
    """Whether a leading coefficient is exact. Read as 1.0, a 1 would let the rest be 5% off."""
    return bool(leading.value.is_Integer and 0 < abs(leading.value) < 100)


def _span(claim: Claim, entry: Entry, is_leading: bool) -> tuple[sp.Rational, sp.Rational]:
    assert entry.number is not None
    if is_leading and _is_exact(entry):
        return entry.value, entry.value
    return allowed(entry.number, claim.tolerance(entry.value))
