"""One self-contained page about a paper: what `tbcore report` writes."""

MARK = '<meta name="generator" content="tbcore report">'  # only a file with this is replaced
