"""What a page shows: plots, diagrams, tables, verdicts and sliders."""
