"""Printed against computed."""
