"""Decorators that do a model's algebra once, however many sets of values it is given."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, wraps
from typing import TypeVar, cast

from ..model import Model, as_tabled

Derivation = TypeVar("Derivation", bound=Callable[..., object])


def derived_once(derive: Derivation, key: Callable[[Model], Model] = as_tabled) -> Derivation:
    """Cache a derivation on the file's own model, to share it among copies with other values."""
    cached = lru_cache(maxsize=64)(derive)

    @wraps(derive)
    def shared(model: Model, *arguments: object, **named: object) -> object:
        return cached(key(model), *arguments, **named)

    return cast(Derivation, shared)


def from_equations(derive: Derivation) -> Derivation:
    """Cache as `derived_once` does, for a derivation that ignores `new_infections` too."""
    return derived_once(
        derive, lambda x: as_tabled(replace(x, new_infections={}) if x.new_infections else x)
    )
