"""Models and their mathematics. Users import `tbcore`; docs/architecture.md has the map."""
