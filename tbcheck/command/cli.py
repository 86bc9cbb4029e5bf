"""The `tbcore` command line. The work, and the slow imports, are in `commands`."""

import argparse
import atexit
import gc
import os
import sys
from collections.abc import Sequence
from importlib.metadata import version

from tbmath.errors import InputError, SimulationError, TbcoreError, own_failure

from ..progress import status
from .writing import complain, prepare_streams

PAPER = "a bundled paper's name, or a paper file"


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    arguments = _parser().parse_args(argv)
    prepare_streams()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the matrices are tiny
    gc.set_threshold(100_000)  # algebra makes many small objects, and few cycles among them
    atexit.register(gc.freeze)  # so that Python does not search them all before it ends
    try:
        status.stage = f"running {arguments.command}"
        # The book's builder prints its own progress.
        with status.shown_on(None if arguments.command == "book" else sys.stderr):
            from . import commands

            return int(getattr(commands, arguments.command)(arguments))
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        return _fail(InputError(error.strerror or str(error), error.filename), 2)
    except TbcoreError as error:
        if hasattr(arguments, "paper") and not getattr(error, "file", None):
            code = 1 if isinstance(error, SimulationError) else 2
            return _fail(f"{arguments.paper}: {error}", code)
        return _fail(error, 2)
    except Exception as error:
        if sys.flags.dev_mode:
            raise
        return _fail(f"{own_failure(error)}; `python -X dev -m tbcore ...` shows where", 1)


def _fail(message: object, code: int) -> int:
    complain(message)
    return code


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="tbcore",
        description="Recompute what a paper says about a compartmental model.",
        epilog="Exit status: 0 fine; 1 a claim is off its verdict, or a run failed; 2 bad input.",
    )
    parser.add_argument("--version", action="version", version=version("tb-papers-book"))
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, *, model: bool = False) -> argparse.ArgumentParser:
        each = commands.add_parser(name, help=purpose, description=purpose)
        if model:
            each.add_argument("paper", metavar="PAPER", help=PAPER)
            each.add_argument("--variant", metavar="NAME", help="one of the file's other models")
            each.add_argument(
                "--set",
                metavar="NAME=VALUE",
                nargs="+",
                action="extend",
                default=[],
                help="change a parameter, or a compartment's initial value",
            )
        return each

    check = command("check", "compare each printed claim with its computed value")
    check.add_argument("papers", metavar="PAPER", nargs="*", help=f"{PAPER} (default: all bundled)")

    analyze = command("analyze", "find R0, equilibria, stability and common faults", model=True)
    analyze.add_argument("--vary", metavar="NAME", help="find the bifurcation in this parameter")
    for each in check, analyze:
        each.add_argument("--json", action="store_true", help="write JSON and nothing else")

    simulate = command("simulate", "solve the equations, as CSV or a plot", model=True)
    simulate.add_argument("--until", metavar="T", required=True, help="the end time")
    simulate.add_argument(
        "--points", metavar="N", type=int, default=501, help="rows (default: 501)"
    )
    simulate.add_argument("--plot", metavar="FILE", help="draw a .png, .svg, .pdf or .jpg, not CSV")

    export = command("export", "write the model as SBML Level 3", model=True)
    export.add_argument("--sbml", metavar="FILE", required=True, help="the file to write")

    report = command("report", "write the checks and the analysis as one self-contained page")
    report.add_argument("paper", metavar="PAPER", help=PAPER)
    report.add_argument("--html", metavar="FILE", required=True, help="the file to write")
    report.add_argument("--vary", metavar="NAME", help="the parameter of the bifurcation diagram")
    report.add_argument("--until", metavar="T", help="the end time of the plotted run")

    command("new", "start a paper file and its chapter").add_argument("name", metavar="NAME")

    book = command("book", "build the whole book")
    book.add_argument("directory", metavar="DIR")
    book.add_argument("--no-solutions", action="store_true", help="leave out the solutions")
    book.add_argument("--address", metavar="URL", default="", help="where the site will be")
    return parser
