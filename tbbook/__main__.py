"""``python -m tbbook``: what ``make book``, ``make page`` and ``make pdf`` run."""

import argparse
import shutil
import sys
from pathlib import Path

from tbcore.sources import source_root
from tbmath.errors import InputError, TbcoreError
from tbmath.extras import require


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser("python -m tbbook", description="Build the book.")
    add = parser.add_argument
    add("--out", type=Path, default=Path(), help="build in OUT/_build/html")
    add("--address", default="", metavar="URL", help="where the site will be published")
    add("--no-solutions", action="store_true", help="a copy for students")
    what = parser.add_mutually_exclusive_group()
    what.add_argument(
        "--pdf",
        action=argparse.BooleanOptionalAction,
        help="insist on the PDF, and copy it to OUT/_build; or do without (default: if possible)",
    )
    what.add_argument("--only", nargs="+", default=(), metavar="PAGE", help="just these pages")
    add("--reuse", action="store_true", help="for a preview: execute only pages whose code changed")
    add("--source", type=Path, default=source_root(), help="another book's folder")
    return parser


def main() -> int:
    options = _parser().parse_args()
    try:
        build = require("tbbook.build")  # which the light install cannot import
        front = build.build_book(
            options.out,
            options.only,
            options.source,
            options.reuse,
            solutions=not options.no_solutions,
            address=options.address,
            pdf=options.pdf,
        )
        print(f"The book is built. Open this in a browser:\n  {front.as_uri()}")
        if options.pdf:
            pdf = shutil.copy(front.with_name("book.pdf"), front.parent.parent)
            print(f"It is printed in\n  {pdf}")
    except TbcoreError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
