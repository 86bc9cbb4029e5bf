"""Numerical solutions: one trajectory, or a sweep of many."""
