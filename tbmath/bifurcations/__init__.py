"""How the equilibria change as one parameter varies."""
