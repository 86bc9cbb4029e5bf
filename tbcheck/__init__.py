"""Printed against computed. Users import `tbcore`; docs/architecture.md has the map."""
