"""One module for each argument. Each gives the outline of a proof, or None."""
