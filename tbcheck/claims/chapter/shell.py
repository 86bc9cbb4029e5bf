"""The process that `runner` starts: IPython without a kernel, keeping outputs as a notebook does.

It is run as a script, reads its job from standard input, and logs a line for each cell.
"""

import io
import json
import sys
import traceback
from base64 import b64encode
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path
from typing import Any

from IPython.core.displayhook import DisplayHook
from IPython.core.displaypub import DisplayPublisher
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

OUTPUTS: list[dict[str, Any]] = []  # of the cell that is running


class Stream(io.TextIOBase):
    encoding = "utf-8"

    def __init__(self, name: str) -> None:
        self.name = name

    def write(self, text: str) -> int:
        if OUTPUTS and OUTPUTS[-1].get("name") == self.name:
            OUTPUTS[-1]["text"] += text
        elif text:
            OUTPUTS.append({"output_type": "stream", "name": self.name, "text": text})
        return len(text)


class Displays(DisplayPublisher):
    def publish(self, data: dict, metadata: dict | None = None, *_: object, **__: object) -> None:
        OUTPUTS.append({"output_type": "display_data", "data": data, "metadata": metadata or {}})

    def clear_output(self, wait: bool = False) -> None:
        OUTPUTS.clear()


class Results(DisplayHook):
    def write_output_prompt(self) -> None:
        """Write nothing, since a notebook has no "Out[1]:" in its text."""

    def write_format_data(self, format_dict: dict, md_dict: dict | None = None) -> None:
        shown = {"data": format_dict, "metadata": md_dict or {}}
        OUTPUTS.append({"output_type": "execute_result", "execution_count": None, **shown})


class Shell(InteractiveShell):
    def enable_gui(self, gui: str | None = None) -> None:
        """Do nothing: Matplotlib may ask for an event loop, but there is none."""

    def showtraceback(self, *_: object, **__: object) -> None:
        """Show nothing, since the runner reports an error itself."""


def run_cell(shell: Shell, code: str) -> dict[str, Any]:
    OUTPUTS.clear()
    # Without the history, a trailing semicolon would not hide a result.
    result = shell.run_cell(code, store_history=True)
    error = result.error_before_exec or result.error_in_exec
    if error is None:
        return {"outputs": OUTPUTS}
    return {
        "failure": " ".join(f"{type(error).__name__}: {error}".split()),
        "traceback": "".join(traceback.format_exception(error)),
    }


def all_found(wanted: list[list[str]], ledger: Path) -> bool:
    entries = map(json.loads, ledger.read_bytes().splitlines() if ledger.exists() else [])
    found = [[entry.get("file", wanted[0][0]), entry["id"]] for entry in entries]
    return all(claim in found for claim in wanted)


def main(job: dict[str, Any]) -> None:
    shell = Shell.instance(
        config=Config({"HistoryManager": {"hist_file": ":memory:"}}),
        display_pub_class=Displays,
        displayhook_class=Results,
        ast_node_interactivity="none" if job["wanted"] else "last_expr",
    )
    with redirect_stdout(Stream("stdout")), redirect_stderr(Stream("stderr")):
        for code in job["cells"]:
            cell = run_cell(shell, code)
            with Path(job["log"]).open("a", encoding="utf-8") as file:
                print(json.dumps(cell, default=lambda data: b64encode(data).decode()), file=file)
            if "failure" in cell or job["wanted"] and all_found(job["wanted"], Path(job["ledger"])):
                return


if __name__ == "__main__":
    main(json.load(sys.stdin))
