"""Re-derive, simulate and check compartmental models. The public names are in ``__init__.pyi``."""

import lazy_loader

# Loaded on first use, so that `tbcore --help` does not wait for SymPy.
__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
