"""From a paper file to its model and its claims. No text is ever evaluated."""
