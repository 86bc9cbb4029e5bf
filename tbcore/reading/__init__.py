"""From text to a model: numbers, expressions and the paper file."""
