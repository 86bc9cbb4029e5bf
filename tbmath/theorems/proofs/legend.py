"""The letters that the outline of a proof introduces, and what each stands for."""

from collections.abc import Iterable

import sympy as sp

from ...notation import ACCENTS, SUBSCRIPTS, label
from ...words import as_factor, if_short, sentences, text
from ..chart import Chart

LONGEST_DEFINITION = 600  # characters


def letter(chart: Chart, wanted: str, index: int | None = None) -> str:
    """That letter, with an accent if the model has a symbol of the same name."""
    taken = set(map(label, chart.ring.symbols))
    subscript = "" if index is None else str(index).translate(SUBSCRIPTS)
    names = [wanted + accent + subscript for accent in ("", *ACCENTS.values())]
    return next((each for each in names if each not in taken), names[-1])


class Legend:
    """Gives names to long formulas. As text, it is the sentence that defines them."""

    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.definitions: dict[str, str] = {}

    def named(self, formula: sp.Expr, meaning: str, wanted: str, index: int | None = None) -> str:
        """Its name. One that is too long to print is defined by its `meaning`, in words."""
        name, written = letter(self.chart, wanted, index), text(formula)
        is_long = len(written) > LONGEST_DEFINITION
        self.definitions[name] = f"is {meaning} (too long to print)" if is_long else f"= {written}"
        return name

    def formula(self, formula: sp.Expr, meaning: str, wanted: str, index: int | None = None) -> str:
        """The formula itself if it is short, and otherwise its name."""
        return if_short(formula, "") or self.named(formula, meaning, wanted, index)

    def factor(self, formula: sp.Expr, meaning: str, wanted: str, index: int | None = None) -> str:
        """The same, in brackets where a product needs them."""
        return as_factor(formula, "") or self.named(formula, meaning, wanted, index)

    def weighted_sum(self, weights: Iterable[sp.Expr], terms: Iterable[str]) -> str:
        """The terms of a Lyapunov function, each after its weight."""
        shown = []
        for k, (weight, term) in enumerate(zip(weights, terms, strict=True), 1):
            factor = "" if weight == 1 else self.factor(weight, "a positive weight", "w", k)
            shown.append(sentences(factor, term))
        return " + ".join(shown)

    def __str__(self) -> str:
        told = "; ".join(f"{name} {each}" for name, each in self.definitions.items())
        return told and f"Here {told}."
