"""Sliders for a model: one `panel`, shown as a `widget` in Jupyter and as a `page` in the book."""
