"""The inequality of arithmetic and geometric means, for sums of products of ratios y = x/x*.

If every c ≥ 0 and Π u^c = 1, then Σ c (1 - u) ≤ Σ c (-ln u) = 0, with equality only if each u = 1.
A saturation z = (1 + a x)/(1 + a x*) lies between 1 and y, so y/z ≤ 1 + y - z.

G. H. Hardy, J. E. Littlewood and G. Pólya, Inequalities (Cambridge, 1934), section 2.5.
"""

from dataclasses import dataclass
from itertools import combinations

import sympy as sp

from ...algebra.expressions import by_variable_part, denominators, factor_in_pieces
from ...model import starred
from ...words import listed, sentences, text
from ..chart import Chart
from ..system import State
from .legend import Legend, letter

Powers = tuple[int, ...]
MOST_TERMS_IN_BRACKETS = 14


@dataclass(frozen=True)
class Ratios:
    """An expression, written as its value at the point plus Σ c (1 - u), or bounded by that.

    Each u is a product of powers of the `bases`, divided by its value at the point. For each
    saturation, a term in y/z has been replaced by its upper bound, which is right only if its
    coefficient, kept in `saturated`, is not negative.
    """

    bases: tuple[sp.Expr, ...]  # compartments, and then saturations
    terms: dict[Powers, sp.Expr]
    saturated: tuple[sp.Expr, ...] = ()

    def put(self, values: State) -> "Ratios":
        terms = {powers: c.xreplace(values) for powers, c in self.terms.items()}
        return Ratios(self.bases, terms, tuple(c.xreplace(values) for c in self.saturated))

    @property
    def slopes(self) -> list[sp.Expr]:
        """The exponents in Π u^c."""
        places = range(len(self.bases))
        return [sp.Add(*(c * powers[k] for powers, c in self.terms.items())) for k in places]

    def holds(self, chart: Chart) -> bool:
        is_signed = all(map(chart.nonnegative, (*self.terms.values(), *self.saturated)))
        return is_signed and all(chart.sign(each) == 0 for each in self.slopes)


def in_ratios(expression: sp.Expr, point: State, chart: Chart) -> Ratios | None:
    """Write it in the ratios x/x*; None unless it is made of powers and simple saturations."""
    saturations = [x for x in denominators(expression, point) if x.is_Add]
    names = {base: sp.Dummy() for base in saturations}
    expression = expression.replace(
        lambda node: node.is_Pow and node.base in names and node.exp.is_negative,
        lambda node: names[node.base] ** node.exp,
    )
    at = point | {name: base.xreplace(point) for base, name in names.items()}
    terms: dict[Powers, sp.Expr] = {}
    for part, coefficient in by_variable_part(expression, at).items():
        exponents = part.as_powers_dict() if part != 1 else {}
        if not all(x in at and sp.S(power).is_Integer for x, power in exponents.items()):
            return None
        if exponents:
            terms[tuple(int(exponents.get(x, 0)) for x in at)] = -coefficient * part.xreplace(at)
    saturated = []
    for base, name in names.items():
        parts = by_variable_part(base, point)
        used = [x for x in parts if x != 1]
        if len(used) != 1 or used[0] not in point or not all(map(chart.positive, parts.values())):
            return None
        y, z = (tuple(int(x == each) for x in at) for each in (used[0], name))
        c = -terms.pop(tuple(a - b for a, b in zip(y, z, strict=True)), sp.S.Zero)
        saturated.append(c)
        terms |= {y: terms.get(y, 0) - c, z: terms.get(z, 0) + c}
    return Ratios((*point, *saturations), terms, tuple(saturated))


def as_means(ratios: Ratios, chart: Chart, name: str) -> str:
    """The certificate in words, in brackets such as (2 − S/S* − S*/S) where it splits into them."""
    terms = {powers: c for powers, c in ratios.terms.items() if chart.sign(c) != 0}
    if not terms:
        return f"{name} = 0."
    saturations = [each for each in ratios.bases if each.is_Add]
    names = {each: each for each in ratios.bases}
    for k, base in enumerate(saturations, 1):
        names[base] = sp.Symbol(letter(chart, "Z", k if len(saturations) > 1 else None))
    start = [f"{names[base]} = {text(base)}" for base in saturations]
    used = [x for x, c in zip(saturations, ratios.saturated, strict=True) if chart.sign(c) != 0]
    for base in used:
        y, z = (names[x] / starred(names[x]) for x in (*base.free_symbols & names.keys(), base))
        start.append(f"{text(y / z)} ≤ 1 + {text(y)} − {text(z)}")
    brackets = _brackets(terms, chart)
    legend, shown, scaled = Legend(chart), [], [x / starred(x) for x in names.values()]
    for k, (c, group) in enumerate(brackets or [(c, (x,)) for x, c in terms.items()], 1):
        factor = legend.factor(factor_in_pieces(c), "the factor of that bracket", "c", k)
        products = " − ".join(text(sp.Mul(*map(pow, scaled, powers))) for powers in group)
        shown.append(f"{factor} ({len(group)} − {products})")
    end = (
        "in each bracket the ratios multiply to 1, so by the inequality of means no bracket is"
        if brackets
        else "the ratios, each raised to its factor, multiply to 1, so by the weighted inequality "
        "of means the sum is not"
    )
    return sentences(
        f"with {listed(start)}," if start else "",
        f"{name} {'≤' if used else '='} {' + '.join(shown)}.",
        str(legend),
        f"No factor is negative, and {end} positive.",
    )


def _brackets(
    terms: dict[Powers, sp.Expr], chart: Chart
) -> list[tuple[sp.Expr, tuple[Powers, ...]]] | None:
    """Take out the smallest set of products that multiply to 1, as often as its least c allows."""
    if len(terms) > MOST_TERMS_IN_BRACKETS:
        return None
    if not terms:
        return []
    for size in range(2, len(terms) + 1):
        for group in combinations(terms, size):
            if any(map(sum, zip(*group, strict=True))):
                continue
            for least in sorted((terms[each] for each in group), key=sp.count_ops):
                if all(chart.nonnegative(terms[each] - least) for each in group):
                    left = terms | {each: terms[each] - least for each in group}
                    others = _brackets({x: c for x, c in left.items() if chart.sign(c) != 0}, chart)
                    return None if others is None else [(least, group), *others]
    return None
