"""What a claim prints: numbers, formulas, words, lists, matrices and tables."""
