"""A downloaded notebook sets itself up in a clean environment, from this machine alone.

The environment borrows its few packages from ours. A local server stands in for the package index.
"""

import ast
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from importlib.metadata import distribution, distributions
from pathlib import Path
from zipfile import ZipFile

import nbformat
import pytest
from packaging.requirements import Requirement

from tbbook.downloads import set_up_cell
from tbbook.runs import WIDGET, code_cells, read_page
from tbbook.wheel import wheel_name
from tbcore.sources import source_root

GIVEN = ("numpy", "scipy", "sympy", "matplotlib", "ipywidgets", "ipykernel", "pip")
SMALL = ("pyyaml",)


def with_dependencies(names):
    found, names = {}, list(names)
    while names:
        each = distribution(names.pop())
        if found.setdefault(each.name, each) is each:
            wanted = map(Requirement, each.requires or [])
            names += [r.name for r in wanted if not r.marker or r.marker.evaluate({"extra": ""})]
    return found


def normal(names):
    return {name.lower().replace("_", "-") for name in names}


class Environment:
    def __init__(self, folder, index):
        venv.create(folder / "env", symlinks=os.name != "nt")
        paths = sysconfig.get_paths("venv", vars={"base": str(folder / "env")})
        self.python, self.packages = Path(paths["scripts"], "python"), Path(paths["purelib"])
        self.folder = folder / "work"
        self.folder.mkdir()
        for each in with_dependencies(GIVEN).values():
            for name in {file.parts[0] for file in each.files} - {"..", "__pycache__"}:
                self.borrow(each.locate_file(name))
        ours = {k: v for k, v in os.environ.items() if not k.startswith(("PIP_", "PYTHONPATH"))}
        pip = {"PIP_CONFIG_FILE": os.devnull, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": index}
        self.settings = ours | pip | {"no_proxy": "127.0.0.1", "PIP_NO_CACHE_DIR": "1"}

    def borrow(self, path):
        if os.name != "nt":
            (self.packages / path.name).symlink_to(path)
        else:
            (shutil.copytree if path.is_dir() else shutil.copy)(path, self.packages / path.name)

    def installed(self):
        return normal(each.name for each in distributions(path=[str(self.packages)]))

    def run(self, *command):
        return subprocess.run(
            command, cwd=self.folder, env=self.settings, capture_output=True, encoding="utf-8"
        )

    def execute(self, notebook):
        """Run all cells in this environment's kernel."""
        kernel = self.folder / "kernels" / "python3"
        kernel.mkdir(parents=True)
        argv = [str(self.python), "-m", "ipykernel", "-f", "{connection_file}"]
        (kernel / "kernel.json").write_text(json.dumps({"argv": argv, "display_name": "Clean"}))
        self.settings["JUPYTER_PATH"] = str(self.folder)
        nbformat.write(notebook, self.folder / "page.ipynb")
        main = "from nbclient.cli import main; main()"
        done = self.run(sys.executable, "-c", main, "--inplace", "page.ipynb")
        assert done.returncode == 0, done.stderr
        return nbformat.read(self.folder / "page.ipynb", 4)


@pytest.fixture(scope="module")
def index(tmp_path_factory, serve):
    """The address of wheels for the two small packages that the environment lacks."""
    folder = tmp_path_factory.mktemp("index")
    for each in with_dependencies(SMALL).values():
        name = f"{each.name.replace('-', '_')}-{each.version}-py3-none-any.whl"
        with ZipFile(folder / name, "w") as wheel:
            for file in each.files:
                if "__pycache__" not in file.parts:
                    wheel.write(file.locate(), file.as_posix())
    return serve(folder)[0]


@pytest.fixture
def clean(tmp_path, index):
    return Environment(tmp_path, index)


def test_a_notebook_installs_from_the_site_and_brings_the_command(site, serve, clean):
    address, asked = serve(site)
    notebook = nbformat.read(site / "notebooks" / "treatment.ipynb", 4)
    first = code_cells(notebook)[0]
    assert first.source == set_up_cell("", address="")
    first.source = set_up_cell("", address)
    before = clean.installed()
    outputs = [each for cell in code_cells(clean.execute(notebook)) for each in cell.outputs]
    assert asked == [f"/notebooks/{wheel_name()}"]
    small = normal(with_dependencies(SMALL))
    assert clean.installed() == before | small | {"tb-papers-book"} and not small <= before
    assert any(WIDGET in output.get("data", {}) for output in outputs)

    again = clean.run(clean.python, "-c", first.source)
    assert (again.returncode, again.stdout, len(asked)) == (0, "", 1)

    command = clean.python.with_name("tbcore")
    clean.run(command, "new", "mine")
    assert "reproduced" in clean.run(command, "check", "mine.yml").stdout
    hint = clean.run(command, "book", "copy").stderr
    assert f'pip install "tb-papers-book[book] @ {address}notebooks/{wheel_name()}"' in hint


def test_a_notebook_from_the_zip_installs_the_wheel_beside_it(site, clean):
    ZipFile(site / "notebooks.zip").extractall(clean.folder)
    clean.folder /= "notebooks"
    first = code_cells(nbformat.read(clean.folder / "therapy.ipynb", 4))[0].source
    done = clean.run(clean.python, "-c", f"{first}\nimport tbcore; print(tbcore.__file__)")
    assert str(clean.packages) in done.stdout, done.stderr


def test_without_a_wheel_or_with_a_strangers_tbcore_the_cell_says_what_to_do(clean):
    cell = set_up_cell("", address="")
    assert f"Put {wheel_name()} beside this" in clean.run(clean.python, "-c", cell).stderr
    (clean.packages / "tbcore.py").touch()
    assert "another project's tbcore" in clean.run(clean.python, "-c", cell).stderr


def test_only_a_notebook_that_sweeps_asks_for_numba():
    assert "numba>=" in set_up_cell("tb.sweep(model, values, 10)", address="")
    assert "numba" not in set_up_cell("tb.simulate(model, 10)", address="")


def test_the_chapters_import_only_what_the_light_install_has():
    light = {"IPython", "ipywidgets", "matplotlib", "mpmath", "numpy", "scipy", "sympy", "yaml"}
    imported = set()
    for page in (source_root() / "chapters").glob("*.md"):
        for node in ast.walk(ast.parse("\n".join(c.source for c in code_cells(read_page(page))))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                name = getattr(node, "module", node.names[0].name)
                imported.add(name.partition(".")[0])
    assert imported - sys.stdlib_module_names - light == {"tbcore", "tbcheck"}
