"""Whatever is imported is declared, and the lock file works with any package index."""

import ast
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parent.parent
SETTINGS = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
ALWAYS = SETTINGS["project"]["dependencies"]
EVERYTHING = [*ALWAYS, *sum(SETTINGS["project"]["optional-dependencies"].values(), [])]
LOCK = (ROOT / "requirements.txt").read_text("utf-8")
OURS = {"tbmath", "tbcore", "tbcheck", "tbbook", "tests", "benchmarks"}


def imported(pattern):
    for file in ROOT.glob(pattern):
        for node in ast.walk(ast.parse(file.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                yield from (each.name.partition(".")[0] for each in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module.partition(".")[0]


@pytest.fixture(scope="module")
def sources():
    """The distributions behind each name. libroadrunner has no wheel for some machines."""
    return {"roadrunner": ["libroadrunner"]} | packages_distributions()


@pytest.mark.parametrize(
    ("files", "declared"),
    [
        (
            "tb[mc]*/**/*.py",
            [*SETTINGS["tool"]["tbbook"]["light"], *SETTINGS["tool"]["tbbook"]["sweep"]],
        ),
        ("tb[mc]*/**/*.py", ALWAYS),
        ("tbbook/**/*.py", ALWAYS),
        ("tests/**/*.py", EVERYTHING),
        ("benchmarks/**/*.py", EVERYTHING),
        ("*.py", EVERYTHING),
    ],
)
def test_every_import_is_declared(sources, files, declared):
    names = {canonicalize_name(Requirement(each).name) for each in declared}
    outside = set(imported(files)) - sys.stdlib_module_names - OURS
    assert [x for x in outside if names.isdisjoint(map(canonicalize_name, sources[x]))] == []


def test_the_lock_file_meets_every_requirement():
    pins = re.findall(r"(?m)^([\w.-]+)==(\S+)", LOCK)
    for each in map(Requirement, EVERYTHING):
        versions = [version for name, version in pins if name == canonicalize_name(each.name)]
        assert any(version in each.specifier for version in versions), each


def test_the_lock_file_names_no_host():
    assert not re.search(r"://|index-url|trusted-host", LOCK)
