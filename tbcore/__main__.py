"""`python -m tbcore`, for where the `tbcore` script is not on the path."""

import sys

from .cli import main

sys.exit(main())
