"""Whether a printed formula is the computed one, by its values at chosen and at random points."""
