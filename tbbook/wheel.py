"""The wheel that the site hands out: all the project's files, but only the light dependencies.

What builds the book is its extra ``book``, and what `sweep` needs is its extra ``sweep``.
"""

import re
import shutil
import tomllib
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.wheel import WheelBuilder

from tbcore.sources import PACKAGES, source_root

SOURCES = ("chapters", "docs", "_config.yml", "_toc.yml")
LITTER = shutil.ignore_patterns(".*", "__pycache__", "*.ipynb")


@cache
def _pyproject() -> dict[str, Any]:
    return tomllib.loads((source_root() / "pyproject.toml").read_text("utf-8"))


def wheel_name() -> str:
    project = _pyproject()["project"]
    return f"{project['name'].replace('-', '_')}-{project['version']}-py3-none-any.whl"


def requirements(group: str) -> list[str]:
    """The project's dependencies that are in a group of ``[tool.tbbook]``."""
    names = _pyproject()["tool"]["tbbook"][group]
    return [each for each in _pyproject()["project"]["dependencies"] if name_of(each) in names]


def name_of(requirement: str) -> str:
    return re.split(r"[^\w-]", requirement)[0]


def copy_sources(source: Path, folder: Path) -> None:
    """Copy what the book in ``source`` is built from."""
    folder.mkdir(parents=True, exist_ok=True)
    for name in SOURCES:
        if (source / name).is_dir():
            shutil.copytree(source / name, folder / name, ignore=LITTER)
        elif (source / name).exists():
            shutil.copy(source / name, folder)


def write_wheel(source: Path, folder: Path) -> None:
    """Pack the code that is running, with the book in ``source``. No checkout is needed."""
    with TemporaryDirectory() as name:
        stage = Path(name)
        for package in PACKAGES:
            left_out = shutil.ignore_patterns(".*", "__pycache__", "source")
            shutil.copytree(package, stage / package.name, ignore=left_out)
        copy_sources(source, stage / "tbcore" / "source")
        shutil.copy(source_root() / "pyproject.toml", stage / "tbcore" / "source")
        target = {"targets": {"wheel": {"only-include": [each.name for each in PACKAGES]}}}
        config = {"project": _light_project(), "tool": {"hatch": {"build": target}}}
        list(WheelBuilder(name, config=config).build(directory=str(folder), versions=["standard"]))


def _light_project() -> dict[str, Any]:
    project = {key: value for key, value in _pyproject()["project"].items() if key != "readme"}
    extras = {"book": project["dependencies"], "sweep": requirements("sweep")}
    project["optional-dependencies"] = project["optional-dependencies"] | extras
    project["dependencies"] = requirements("light")
    return project
