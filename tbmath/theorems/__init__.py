"""Theorems about a model: proved by exact algebra, or refuted by a verified counterexample."""
