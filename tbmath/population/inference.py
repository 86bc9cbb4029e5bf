"""The rules that infer needed and guessed assumptions from a model's equations and its table."""

from collections.abc import Iterator
from functools import cache, lru_cache
from itertools import combinations, permutations

import sympy as sp

from ..algebra.caching import from_equations
from ..algebra.expressions import Symbols, by_variable_part, denominators, terms
from ..algebra.graphs import components
from ..algebra.signs import sign
from ..errors import TbcoreError
from ..model import Model
from ..notation import label
from ..subexpressions import distinct_parts, symbols_in
from .assumptions import Assumption, Standing, is_zero_at_table, stated, values_in_range
from .contacts import contacts, implicit_susceptibles
from .flows import active_rates, all_rates, populations, transfers
from .state_space import disease_free

_sign = lru_cache(maxsize=256)(sign)  # the same few sums occur in term after term


@lru_cache(maxsize=128)
def assumptions(
    model: Model, when: tuple[sp.Rel, ...] = (), more: tuple[Assumption, ...] = ()
) -> tuple[Assumption, ...]:
    """List the stated, needed and guessed assumptions, in that order, definitions written out.

    Nothing is guessed about parameters whose relation is stated or needed already, or is the
    subject of a hypothesis in `when`. `more` are inferred elsewhere, and are filtered alike.
    """
    kept, hypotheses = ([stated(x, model) for x in each] for each in (model.assume, when))
    # A threshold number is no statement about the difference that it divides by.
    hypotheses = [x for x in hypotheses if not denominators(x.gap, model.parameters)]
    for each in sorted([*_inferred(model), *more], key=lambda x: x.standing == "guessed"):
        names = symbols_in(each.gap)
        rivals = [x for x in (*kept, *hypotheses) if symbols_in(x.gap) == names and not sign(x.gap)]
        if each.standing == "needed":
            rivals = [x for x in rivals if _replaces(x, each)]
        if not rivals:
            kept.append(each)
    return tuple(kept)


@lru_cache(maxsize=32)
def _inferred(model: Model) -> list[Assumption]:
    may_be_needed = _differences, _shares, _balances
    only_guessed = _simplices, _factors, _second_contacts, _equal_values
    return [each for rule in may_be_needed + only_guessed for each in rule(model)]


def _replaces(known: Assumption, needed: Assumption) -> bool:
    """Tell whether a known assumption repeats a needed one, or flatly contradicts it."""
    ratio = sp.cancel(known.gap / needed.gap)
    if not ratio.is_number:
        return False
    if known.standing == "needed" or (known.is_equation and needed.is_equation):
        return known.is_equation == needed.is_equation
    return needed.is_equation != known.is_equation or bool(ratio < 0)


def keeps_sign(difference: sp.Expr, model: Model, standing: Standing) -> Assumption:
    """Assume that a difference keeps the sign that it has at the table's values."""
    is_known = difference.free_symbols <= model.values.keys()
    is_negative = is_known and difference.xreplace(values_in_range(model)).is_negative
    small, large = _sides(-difference if is_negative else difference)
    return Assumption((sp.Le if large == 1 else sp.Lt)(small, large, evaluate=False), standing)


def _sides(difference: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Split a difference into the terms that are subtracted and the others."""
    losses = sp.Add(*(-x for x in sp.Add.make_args(difference) if x.could_extract_minus_sign()))
    return losses, difference + losses


def open_sums(product: sp.Expr, model: Model) -> Iterator[sp.Expr]:
    """Yield the factors and divisors that are sums of parameters and could have either sign."""
    for factor in sp.Mul.make_args(product):
        base = factor.as_base_exp()[0]
        if base.is_Add and base.free_symbols <= model.parameters.keys() and _sign(base) is None:
            yield base


def _equation(gap: sp.Expr, model: Model, standing: Standing) -> Iterator[Assumption]:
    """Assume gap = 0 if the table agrees. Without values, a needed equation is only a guess."""
    for each in open_sums(sp.factor(gap), model):
        is_unknown = standing == "needed" and not each.free_symbols <= model.values.keys()
        is_idle = any(model.values.get(x) == 0 for x in each.free_symbols) and not each.has(1, -1)
        if len(each.free_symbols) < 2 or is_idle:  # two rates that are switched off are not equal
            continue
        if is_unknown or is_zero_at_table(each, model):
            sides = sorted(_sides(each), key=lambda x: (x.is_number, sp.count_ops(x), str(x)))
            yield Assumption(sp.Eq(*sides, evaluate=False), "guessed" if is_unknown else standing)


def _differences(model: Model) -> Iterator[Assumption]:
    """Assume that each printed difference keeps its sign. It must, if it multiplies a flow.

    Terms that are only alike, as γ I and -p b I are, make no difference: each is a flow.
    """
    factored, needed = cache(sp.factor), cache(lambda x: keeps_sign(x, model, "needed"))
    for x, rate in all_rates(model).items():
        parts = by_variable_part(rate, model.states)
        inflows = (k for part, k in parts.items() if x not in symbols_in(sp.numer(part)))
        factors = (y for k in inflows if k.has(sp.Add) for y in sp.Mul.make_args(sp.gcd_terms(k)))
        weights = [y for each in factors for y in open_sums(factored(each), model)]
        yield from (needed(each) for each in weights if needed(each).relation.rhs == 1)
        products = (each for each in distinct_parts(rate) if each.is_Mul and each.has(sp.Add))
        for product in sorted(products, key=sp.default_sort_key):
            for each in open_sums(product, model):
                has_rate = not symbols_in(product / each).isdisjoint(model.parameters)
                is_share = needed(each).relation.rhs == 1 and has_rate
                is_needed = is_share or each in weights or -each in weights
                yield needed(each) if is_needed else keeps_sign(each, model, "guessed")
            for factor in (each for each in product.args if each.is_Add):
                yield from _saturated(factor, model)


def _saturated(factor: sp.Expr, model: Model) -> Iterator[Assumption]:
    """Assume β > b in β - b I/(m + I), since a rate of contact cannot become negative."""
    used = set(symbols_in(factor)) - model.parameters.keys()
    if len(used) != 1 or (x := used.pop()) not in model.infected:
        return
    top, bottom = (each.as_poly(x) for each in sp.fraction(sp.together(factor)))
    if top is not None and bottom is not None and top.degree() == bottom.degree():
        ends = factor.xreplace({x: sp.S.Zero}), top.LC() / bottom.LC()
        if all(each.xreplace(values_in_range(model)).is_positive for each in ends):
            yield from (keeps_sign(y, model, "needed") for y in open_sums(ends[1], model))


@from_equations
def _terms(model: Model) -> list[tuple[sp.Symbol, sp.Expr]]:
    """List each compartment with each term of its equation."""
    return [(x, term) for x, rate in all_rates(model).items() for term in terms(rate)]


def _shares(model: Model) -> Iterator[Assumption]:
    """Assume p + q = 1 where one flow f is split into p f and q f."""
    every = {term for _, term in _terms(model)}
    split: dict[sp.Expr, dict[sp.Symbol, sp.Symbol]] = {}
    for x, term in _terms(model):
        if not (term.could_extract_minus_sign() or -term in every):
            for share in (each for each in term.args if term.is_Mul and each in model.parameters):
                if (flow := term / share).has(*model.parameters):
                    split.setdefault(flow, {})[share] = x
    for flow, rows in split.items():
        if len(set(rows.values())) > 1:
            is_whole = -flow in every or not flow.has(*model.states)
            yield from _equation(sp.Add(*rows) - 1, model, "needed" if is_whole else "guessed")


def population_names(model: Model) -> list[sp.Symbol]:
    """List the parameters that can only stand for the size of a population.

    Such a one divides the contacts, is the total in N - I - R, or is an N that no equation uses.
    """
    found = contacts(model, model.infected)
    divisors = {1 / x for _, term in found for x in sp.Mul.make_args(term)}
    totals = {x for pool in implicit_susceptibles(model) for x in pool.args}
    spare = {x for x in model.parameters.keys() - symbols_in(model.rhs) if str(x)[0] == "N"}
    return [x for x in model.parameters if x in divisors | totals | spare]


def _balances(model: Model) -> Iterator[Assumption]:
    """Assume the relations that the table satisfies in each population's growth, Λ - Σ k x."""
    rates = active_rates(model)
    sizes: dict[sp.Expr, Standing] = {x: "guessed" for x in model.parameters if str(x)[0] == "N"}
    sizes |= {sp.S.One: "guessed"} | dict.fromkeys(population_names(model), "needed")
    for group in dict.fromkeys([*populations(model), *joined_populations(model)]):
        living = [x for x in group if x in rates]
        parts = by_variable_part(sp.Add(*map(rates.get, living)), model.states)
        parts = {x: k for x, k in parts.items() if k.free_symbols <= model.parameters.keys()}
        well = next((x for x in living if x in parts and x not in model.infected), None)
        for part, k in parts.items():
            if k.free_symbols <= model.values.keys():
                yield from _equation(k, model, "guessed")
            if part != 1:  # no flow creates people, so nobody leaves more slowly than the well
                excess = sp.expand(parts[well] - k if well and part in living else -k)
                yield from _equation(excess, model, "guessed")
                if excess.xreplace(model.values).is_positive:
                    sums = open_sums(sp.factor(excess), model)
                    yield from (keeps_sign(each, model, "guessed") for each in sums)
        for size, standing in sizes.items() if well and 1 in parts else ():
            yield from _equation(parts[1] + parts[well] * size, model, standing)


@from_equations
def joined_populations(model: Model) -> list[Symbols]:
    """Return the populations, taking a loss γ₁ I and a gain γ₂ I for one flow."""
    parts = {x: by_variable_part(rate, model.states) for x, rate in all_rates(model).items()}
    links = [
        (source, target)
        for source, target in permutations(model.states, 2)
        for each in parts[source].keys() & parts[target].keys()
        if source in symbols_in(sp.numer(each)) and (each != source or target not in model.infected)
    ]
    return components(model.states, {*transfers(model), *links})


def _simplices(model: Model) -> Iterator[Assumption]:
    """Guess s + i + v ≤ 1 where the sum rests at 1 without disease and no solution can pass 1."""
    try:
        state, rates, values = disease_free(model), all_rates(model), values_in_range(model)
    except TbcoreError:
        return
    for group in joined_populations(model):
        if len(group) > 1 and (total := sp.Add(*group)).xreplace(state).xreplace(values) == 1:
            growth = sp.Add(*map(rates.get, group)).xreplace(values)
            is_linear = by_variable_part(growth, model.states).keys() <= {1, *group}
            at_one = growth.xreplace({x: x / total for x in group})
            if not is_linear and sign(at_one, strict=False) in (0, -1):
                yield Assumption(sp.Le(total, 1, evaluate=False), "guessed")


def _factors(model: Model) -> Iterator[Assumption]:
    """Guess σ ≤ 1 where both σ β R I and β S I occur, unless σ has a stated range."""
    found = set()  # each term's constant factors, and its degree in the compartments
    for _, term in _terms(model):
        factors = {x for x in sp.Mul.make_args(term) if not x.is_Number}
        varying = {x for x in factors if not symbols_in(x).isdisjoint(model.states)}
        found.add((frozenset(factors - varying), sum(sp.numer(x) != 1 for x in varying)))
    scaling = {x for rate, k in found for x in rate if len(rate) > 1 and (rate - {x}, k) in found}
    for x, value in values_in_range(model).items():
        if x in scaling and 0 <= value <= 1 and not model.parameters[x].range:
            yield Assumption(sp.Le(x, 1, evaluate=False), "guessed")


def _second_contacts(model: Model) -> Iterator[Assumption]:
    """Guess β₂ ≤ β₁ where both β₂ R I and β₁ S I occur, and the table has β₂ smaller."""
    values = model.values
    # Only losses per head whose other factors are the same can have a ratio of two parameters.
    alike: dict[frozenset[sp.Expr], list[tuple[sp.Symbol, sp.Expr]]] = {}
    for x, term in _terms(model):
        if term.could_extract_minus_sign() and symbols_in(rate := -term / x) & {*model.infected}:
            factors = frozenset(sp.Mul.make_args(rate))
            own = {each for each in factors if each.as_base_exp()[0] in values}
            alike.setdefault(factors - own, []).append((x, sp.Mul(*own)))
    pairs = (pair for losses in alike.values() for pair in permutations(losses, 2))
    ratios = dict.fromkeys((b, a) for (x, a), (y, b) in pairs if x != y and x not in model.infected)
    near = (b / a for b, a in ratios if len(symbols_in(a) ^ symbols_in(b)) <= 2)
    for small, large in dict.fromkeys(map(sp.fraction, near)):
        is_known_pair = {small, large} <= values.keys()
        if is_known_pair and values[small] < values[large] and not model.parameters[small].range:
            yield Assumption(sp.Le(small, large, evaluate=False), "guessed")


def _equal_values(model: Model) -> Iterator[Assumption]:
    """Guess β₁ = β₂ if the table gives one value to two parameters of the same letter."""
    values = {x: value for x, value in model.values.items() if value and x in symbols_in(model.rhs)}
    for x, y in combinations(values, 2):
        if values[x] == values[y] and label(x)[0] == label(y)[0]:
            yield Assumption(sp.Eq(x, y, evaluate=False), "guessed")
