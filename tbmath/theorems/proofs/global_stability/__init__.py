"""Proofs that an equilibrium attracts every positive solution."""
