"""A number that the paper defines from its parameters, such as a critical share or a mean time."""

from collections.abc import Iterator

from tbmath.model import Model
from tbmath.tolerances import ROUNDING

from ..question import Answer, Question

OWN = "This is worked out from the file's own definition, which is not itself checked."


def numbers(question: Question) -> Iterator[Answer]:
    """Yield the definition's value at the table."""
    formula = question.model.written_out(question.subject)

    def follow(model: Model) -> float:
        return float(model.evaluate(formula))

    value = follow(question.model)
    error = ROUNDING * abs(value)
    yield Answer(value, question.place(), OWN, error=error, follow=follow, formula=lambda: formula)


def formulas(question: Question) -> Iterator[Answer]:
    """Yield the definition, written out in parameters."""
    yield Answer(question.model.written_out(question.subject), question.place(), OWN)
