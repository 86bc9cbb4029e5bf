"""Optional parts, whose absence is a one-line hint instead of a traceback."""

import json
from importlib import import_module
from importlib.metadata import distributions
from types import ModuleType

from .errors import TbcoreError

DISTRIBUTION = "tb-papers-book"


def require(module: str, extra: str = "") -> ModuleType:
    """Import a module that comes with an extra or, if none is named, with the full install."""
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise TbcoreError(f"{error.name} is not installed; {_remedy(extra)}") from None


def _remedy(extra: str) -> str:
    if wheel := _light_wheel():
        return f'run: pip install "{DISTRIBUTION}[{extra or "book"}] @ {wheel}"'
    target = f'".[{extra}]"' if extra else "."
    return f"in the project's folder run: pip install {target}"


def _light_wheel() -> str:
    """Where the site's wheel was installed from, if it was. Its user has no project folder."""
    for installed in distributions(name=DISTRIBUTION):
        if "book" in installed.metadata.get_all("Provides-Extra", []):
            return json.loads(installed.read_text("direct_url.json") or "{}").get("url", "")
    return ""
