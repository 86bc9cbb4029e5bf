"""`python -m tbcore`, for where the `tbcore` script is not on the path."""

import sys

from tbcheck.command.cli import main

sys.exit(main())
