"""The population behind the equations: its flows, its totals and its state without disease."""
