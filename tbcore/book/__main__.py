"""``python -m tbcore.book``: what ``make book`` and ``make page`` run."""

import argparse
import sys
from pathlib import Path

from ..errors import InputError, TbcoreError
from .build import build_book


def main() -> int:
    parser = argparse.ArgumentParser("python -m tbcore.book", description="Build the book.")
    parser.add_argument("--out", type=Path, default=Path(), help="build in OUT/_build/html")
    parser.add_argument("--only", nargs="+", default=(), metavar="PAGE", help="just these pages")
    parser.add_argument("--source", type=Path, help="the folder of _config.yml, if not this book's")
    options = parser.parse_args()
    try:
        front = build_book(options.out, options.only, options.source)
    except TbcoreError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, InputError) else 1
    print(f"The book is built. Open this in a browser:\n  {front.as_uri()}")
    return 0


if __name__ == "__main__":
    sys.exit(main())
