"""From a claim to its verdict. Start at `check.py`; docs/architecture.md shows the way."""
