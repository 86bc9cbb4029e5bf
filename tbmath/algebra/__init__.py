"""Algebra that knows nothing of epidemics: expressions, roots, eigenvalues and a limit on work."""
