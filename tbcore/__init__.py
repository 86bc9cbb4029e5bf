"""The chapters' helper: `import tbcore as tb`. docs/python.md describes every name.

A chapter loads a paper with `load`, and shows its model with `equations`, `flow_diagram`,
`parameter_table` and `explorer`. It holds what it derives to `next_generation`, `equilibria` and
`simulate` with `assert_same`, and to the paper's printed results with an `Audit`.

The tables, plots, diagram and explorer are in this package. The mathematics is in `tbmath` and the
checking in `tbcheck`: ``__init__.pyi`` says where each public name is defined.
"""

import re
import sys
from importlib import import_module
from pathlib import Path

from .moved import MovedModules

_STUB = Path(__file__).with_suffix(".pyi").read_text("utf-8")
_HOMES = {name: home for home, name in re.findall(r"from (\S+) import \(?\s*(\w+)", _STUB)}
__all__ = sorted(_HOMES)
sys.meta_path.append(MovedModules())


def __getattr__(name: str) -> object:
    """Import a name on first use, so that `tbcore --help` does not wait for SymPy."""
    if name not in _HOMES:
        raise AttributeError(f"module 'tbcore' has no attribute {name!r}")
    globals()[name] = found = getattr(import_module(_HOMES[name], __name__), name)
    return found


def __dir__() -> list[str]:
    return __all__
