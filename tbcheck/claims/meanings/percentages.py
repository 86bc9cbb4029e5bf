"""A compartment printed as a percentage, in a model that counts people."""

from collections.abc import Iterator
from contextlib import suppress

import sympy as sp

from tbmath.errors import TbcoreError
from tbmath.model import named_sum
from tbmath.population.flows import counters, populations
from tbmath.population.state_space import state_space

from ..quantities import QUANTITIES
from ..question import Question

SIZES = ("disease_free", "endemic", "value", "peak", "final")
LARGEST_IN_SHARES = 2  # a total above it counts people


def totals(question: Question) -> Iterator[tuple[sp.Expr, tuple[str, ...]]]:
    """Yield each total that the claim's subject may be divided by, with that guess in words."""
    claim, model = question.claim, question.model
    if not (claim.number and "%" in claim.number.text and claim.kind in SIZES):
        yield sp.S.One, ()
        return
    members = set(sp.Add.make_args(model.written_out(named_sum(model, question.claim.subject))))
    group = [x for each in populations(model) if members & set(each) for x in each]
    if members >= set(group):  # such as a count of cases, which takes nobody from anywhere
        group = [x for x in model.states if x not in counters(model)]
    sizes = _sizes(question, group) if members <= set(model.states) else []
    if all(size <= LARGEST_IN_SHARES for size in sizes):
        yield sp.S.One, ()
    if all(size == 1 for size in sizes):
        return
    living = [x for x in group if x not in counters(model) or x in members]
    for total in dict.fromkeys(sp.Add(*each) for each in (group, living) if set(each) != members):
        yield total, (f"the percentage is of {total}",)
    for size in sizes:
        yield size, (f"the percentage is of a population of {float(size):.7g}",)


def _sizes(question: Question, group: list[sp.Symbol]) -> list[sp.Expr]:
    """List the population's size at the start, as a parameter N, and without disease."""
    model, total = question.model, sp.Add(*group)
    found = [total.xreplace(model.initial)]
    found += [x for name, x in model.values.items() if str(name) in ("N", "N0")]
    with suppress(TbcoreError):
        space = state_space(model)
        if space.in_proportions and not QUANTITIES[question.claim.kind].is_of_a_run:
            return []
        if not space.in_proportions:
            found.append(model.evaluate(total.xreplace(space.rest)))
    return list(dict.fromkeys(x for x in found if x.is_number and x > 0))
