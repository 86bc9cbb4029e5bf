"""From typed or typeset mathematics to SymPy expressions. No text is ever evaluated."""
