"""Optional parts, whose absence is a one-line hint instead of a traceback."""

from importlib import import_module
from types import ModuleType

from .errors import TbcoreError


def require(module: str, extra: str) -> ModuleType:
    """Import a module that comes with one of the project's extras."""
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise TbcoreError(
            f'{error.name} is not installed; in the project\'s folder run: pip install ".[{extra}]"'
        ) from None
