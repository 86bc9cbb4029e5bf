"""A student who copies only the open, plain cells of a method chapter has all that they need."""

import re
import subprocess
import sys

import pytest

from tbbook.runs import code_cells, read_page
from tbcore.sources import source_root

TAUGHT = {
    "compartments": ["lambdify", "solve_ivp"],
    "stability": ["solve", "jacobian", "eigenvals", "charpoly"],
    "reproduction-number": ["jacobian", "inv", "eigenvals"],
    "bifurcations": ["solve", "nullspace", "hessian"],
    "sensitivity": ["diff"],
}


@pytest.mark.parametrize("name", TAUGHT)
def test_the_method_needs_neither_tbcore_nor_a_folded_cell(name):
    cells = code_cells(read_page(source_root() / "chapters" / f"{name}.md"))
    shown = [cell.source for cell in cells if not cell.metadata.get("tags")]
    code = "\n".join(source for source in shown if not re.search(r"\btb\b", source))
    assert [call for call in TAUGHT[name] if f"{call}(" not in code] == []
    command = [sys.executable, "-m", "ruff", "check", "--isolated", "--select=F821", "-"]
    undefined = subprocess.run(command, input=code, capture_output=True, encoding="utf-8")
    assert undefined.returncode == 0, undefined.stdout
