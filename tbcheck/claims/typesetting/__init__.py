"""The printed and the computed side of a finding, set so that their difference shows."""
