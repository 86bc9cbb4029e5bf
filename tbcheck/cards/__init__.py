"""Findings as a chapter shows them: cards, the ledger, the scorecard and worksheets."""
