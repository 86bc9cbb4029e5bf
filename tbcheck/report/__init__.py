"""One self-contained page about a paper: what `tbcore report` writes."""
