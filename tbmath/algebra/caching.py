"""Decorators that do a model's algebra once, however many sets of values it is given."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

from ..model import Model, as_tabled

Derivation = TypeVar("Derivation", bound=Callable[..., object])


def derived_once(derive: Derivation) -> Derivation:
    """Do algebra on the file's own model, and share it among the copies with other values."""
    cached = lru_cache(maxsize=64)(derive)

    @wraps(derive)
    def shared(model: Model, *arguments: Any, **named: Any) -> Any:
        return cached(as_tabled(model), *arguments, **named)

    return cast(Derivation, shared)


def from_equations(derive: Derivation) -> Derivation:
    """As `derived_once`, and shared among the conventions for R0 too."""
    once = derived_once(derive)

    @wraps(derive)
    def shared(model: Model, *arguments: Any, **named: Any) -> Any:
        plain = replace(model, new_infections={}) if model.new_infections else model
        return once(plain, *arguments, **named)

    return cast(Derivation, shared)
