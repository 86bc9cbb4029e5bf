"""``python -m tbbook.lab``: JupyterLab on the chapters, which open as notebooks."""

import json
import os
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from tbcheck.claims.chapter.runner import path_to_this_python
from tbcore.sources import source_root
from tbmath.errors import TbcoreError
from tbmath.extras import require

SETTINGS = {
    "@jupyterlab/docmanager-extension:plugin": {
        "defaultViewers": {"markdown": "Jupytext Notebook", "myst": "Jupytext Notebook"}
    },
    "@jupyterlab/apputils-extension:notification": {"fetchNews": "false"},
}


def main() -> None:
    try:
        lab = require("jupyterlab.labapp", "lab")
    except TbcoreError as error:
        sys.exit(f"error: {error}")
    os.environ["PATH"] = path_to_this_python()
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"  # this environment's kernel, not the user's
    os.chdir(source_root() / "chapters")
    with TemporaryDirectory() as settings:
        Path(settings, "overrides.json").write_text(json.dumps(SETTINGS), "utf-8")
        lab.main([f"--LabApp.app_settings_dir={settings}", *sys.argv[1:]])


if __name__ == "__main__":
    main()
