import random

import pytest
import sympy as sp

import tbcore as tb


@pytest.fixture
def accepted_at_random():
    """How many random texts are read. Each must be a finite formula in the known names."""

    def count(read, pieces, names, seed):
        rng, accepted = random.Random(seed), 0
        for _ in range(3000):
            text = "".join(rng.choices(pieces, k=rng.randint(1, 7)))
            try:
                formula = read(text)
            except tb.InputError:
                continue
            assert formula.free_symbols <= names, text
            assert not formula.has(sp.Float, sp.zoo, sp.nan), text
            accepted += 1
        return accepted

    return count
