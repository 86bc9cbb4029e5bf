"""The search for counterexamples in floats, and their verification in intervals."""
