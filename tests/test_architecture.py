"""The imports follow the map in docs/architecture.md, and the files that it names exist."""

import ast
import re
from collections import Counter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

from tbcore.moved import HOMES

ROOT = Path(__file__).parent.parent
PAGE = (ROOT / "docs/architecture.md").read_text("utf-8")
PACKAGES = ["tbmath", "tbcore", "tbcheck", "tbbook"]
FILES = sorted(file for each in PACKAGES for file in (ROOT / each).rglob("*.py"))
# Each folder on the map, and the other folders of its package that it may import.
ROWS = {
    folder: set(re.findall(r"`(\w+)`", imports))
    for folder, imports in re.findall(r"(?m)^\| `(tb\w+/\w+)` \|.*\|(.*)\|$", PAGE)
}
FORWARDERS = "tbcore/__main__.py", "tbcore/book/"


def name_of(file):
    return file.relative_to(ROOT).as_posix()


def imported_by(file):
    """Each of our own modules and names, as its parts, wherever in the file it is imported."""
    package = ".".join(file.relative_to(ROOT).parts[:-1])
    names = []
    for node in ast.walk(ast.parse(file.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            names += [each.name for each in node.names]
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            names += [f"{module}.{each.name}" for each in node.names]
    return [parts for name in names if (parts := name.split("."))[0] in PACKAGES]


def test_packages_import_one_way():
    upward = [
        name_of(file)
        for file in FILES
        for parts in imported_by(file)
        if PACKAGES.index(parts[0]) > PACKAGES.index(file.relative_to(ROOT).parts[0])
    ]
    assert [name for name in upward if not name.startswith(FORWARDERS)] == []


def test_every_folder_is_on_the_map():
    paths = (name_of(file).split("/") for file in FILES)
    assert {"/".join(parts[:2]) for parts in paths if len(parts) > 2} == ROWS.keys()


@pytest.mark.parametrize("folder", ROWS)
def test_a_folder_imports_just_what_its_row_names(folder):
    package, own = folder.split("/")
    files = (file for file in FILES if name_of(file).startswith(f"{folder}/"))
    used = {parts[1] for file in files for parts in imported_by(file) if parts[0] == package}
    assert {x for x in used - {own} if f"{package}/{x}" in ROWS} == ROWS[folder]


def test_the_helper_is_small_and_no_folder_is_crowded():
    own = (file for file in FILES if name_of(file).startswith("tbcore/"))
    assert sum(len(file.read_text("utf-8").splitlines()) for file in own) <= 2000
    counts = Counter(name_of(file.parent) for file in FILES if not file.name.startswith("__"))
    assert {folder: count for folder, count in counts.items() if count > 15} == {}


def test_the_files_that_the_page_names_exist():
    named = re.findall(r"`([\w/]+\.pyi?)`", PAGE)
    assert named and [name for name in named if not (ROOT / name).exists()] == []


@pytest.mark.parametrize("old", HOMES)
def test_a_module_that_has_moved_keeps_its_old_name(old):
    there, here = vars(import_module(HOMES[old])), vars(import_module(old))
    functions = [name for name, each in there.items() if callable(each) and name[0] != "_"]
    assert [name for name in functions if here.get(name) is not there[name]] == []
