"""V is a Lyapunov function if it is least at the point and V′ ≤ 0 on the invariant region.

It need not be definite: a E + b I is least wherever nobody is infected. The logarithms are bounded
by u - 1 - ln u ≥ 0. What is left, and V′, are shown to have one sign by their terms, by the
inequality of means, or as a quadratic form.

J. P. LaSalle, The Stability of Dynamical Systems (SIAM, 1976), chapter 2.
"""

from dataclasses import replace
from itertools import product

import sympy as sp

from ...algebra.expressions import (
    Symbols,
    by_variable_part,
    denominators,
    is_defined,
    is_rational,
    term_count,
)
from ...model import R0
from ...words import if_short, listed, sentences, text
from ..chart import Chart
from ..setting import AUXILIARY, Setting
from ..system import State
from .comparison import reasons, region, within
from .legend import Legend, letter
from .limit_system import on_limit_planes, reductions, system_and_limit
from .means import as_means, in_ratios
from .quadratic import is_semidefinite

MOST_TERMS, MOST_TERMS_SHOWN = 1500, 30


def about_point(function: sp.Expr, stars: State, point: State) -> sp.Expr:
    """Put the point's coordinates for the stars. Where x* = 0, x* ln(x/x*) is read as 0."""
    zero = {star: sp.S.Zero for x, star in stars.items() if point[x] == 0}
    names = {each: sp.Dummy() for each in function.atoms(sp.log)}
    function = function.xreplace(names).xreplace(zero).xreplace({y: x for x, y in names.items()})
    return function.xreplace({star: point[x] for x, star in stars.items()})


def is_lyapunov_function(
    setting: Setting, absent: Symbols | None, may_use_planes: bool = True
) -> str | None:
    """The proof that the setting's printed formula is a Lyapunov function.

    It is for the endemic point where `absent` are empty, or for None, the disease-free point.
    """
    for each in system_and_limit(setting, on_limit_planes(setting) if may_use_planes else setting):
        each, root = _without_root(each)
        system = each.system
        if absent is None:
            chart, point = each.full_chart, system.rest
        else:
            chart = each.endemic(absent, with_R0=True)
            point = system.stars | dict.fromkeys(absent, sp.S.Zero)
        if point is None or chart.is_empty:
            return None
        function = about_point(each.explicit(each.printed), system.stars, point)
        if (least := _is_least(each, function, point, chart)) is None:
            continue
        name = letter(chart, "V")
        if falling := _never_positive(each, system.rate_of(function), point, chart, f"{name}′"):
            note = f"The function {name} is least at the point, {least}. {falling}"
            legend = Legend(chart)
            if root is not None:
                r = text(R0) if root == R0 else legend.named(root, "the function's root", "r")
                note = note.replace(text(AUXILIARY), r)
            return sentences(each.preface, note, str(legend))
    return None


def _without_root(setting: Setting) -> tuple[Setting, sp.Expr | None]:
    """A square root of parameters, as R0 often is, becomes a variable with its own equation.

    The root comes with the setting; None if there is none.
    """
    function = setting.explicit(setting.printed)
    roots = [x for x in function.atoms(sp.Pow) if x.exp.is_Rational and x.exp.q == 2]
    bases = {x.base for x in roots if x.free_symbols <= set(setting.free)}
    if len(bases) != 1 or not setting.admissible.positive(base := bases.pop()):
        return setting, None
    names = {base ** sp.Rational(k, 2): AUXILIARY**k for k in (1, -1, 3)}
    when = tuple(each.put({R0: setting.explicit(R0)}).put(names) for each in setting.when)
    named = function.xreplace(names)
    rational = replace(setting, printed=named, when=when, auxiliary=(AUXILIARY**2 - base,))
    return rational, R0 if setting.explicit(R0) == sp.sqrt(base) else sp.sqrt(base)


def _is_least(setting: Setting, function: sp.Expr, point: State, chart: Chart) -> str | None:
    """Why the function is least at the point, with each logarithm replaced by a lower bound."""
    logarithms = {x: sp.Dummy() for x in function.atoms(sp.log)}
    left = function.xreplace(logarithms)
    for logarithm, name in logarithms.items():
        factor, inside = left.diff(name), logarithm.args[0]
        if factor.has(*point, *logarithms.values()):
            return None
        left = left.xreplace({name: sp.S.Zero})
        if inside.has(*point):
            side, level = chart.sign(factor), inside.xreplace(point)
            if side is None or not (chart.positive(inside) and chart.positive(level)):
                return None
            left += side * factor * (1 - (level / inside) ** side)
    if not is_defined(lowest := left.xreplace(point)):
        return None
    if not _never_positive(setting, lowest - left, point, chart, ""):
        return None
    if logarithms:
        return "since u − 1 − ln u ≥ 0 for any u > 0"
    return "since its rise from there has no negative term"


def _never_positive(
    setting: Setting, expression: sp.Expr, point: State, chart: Chart, name: str
) -> str | None:
    system = setting.system
    forms = [expression, *(expression.xreplace(x) for _, x in reductions(setting) if x)]
    is_endemic = any(point[x] != 0 for x in system.infected)
    for ceilings in [()] if is_endemic else region(setting).selections:
        there = within(chart, system, ceilings)
        if there.nonnegative(-expression):
            return sentences(reasons(ceilings), _by_its_terms(expression, point, name))
        for form in forms:
            if found := _piece_by_piece(form, point, chart, there, name):
                return sentences(reasons(ceilings), found)
    return None


def _by_its_terms(expression: sp.Expr, point: State, name: str) -> str:
    empty = [x for x in point if point[x] == 0]
    if empty and term_count(expression) <= MOST_TERMS_SHOWN:
        parts = by_variable_part(expression, empty).items()
        if shown := if_short(sp.Add(*(x * sp.factor(k) for x, k in parts)), ""):
            return f"{name} = {shown}, which is not positive there under the hypotheses."
    return f"Under the hypotheses, {name} multiplies out to terms that are not positive there."


def _piece_by_piece(
    expression: sp.Expr, point: State, chart: Chart, there: Chart, name: str
) -> str | None:
    """Prove it ≤ 0 coefficient by coefficient, as a polynomial in the empty compartments."""
    empty = [x for x in point if point[x] == 0]
    present = {x: size for x, size in point.items() if x not in empty}
    if empty and denominators(expression, empty):
        top, bottom = sp.fraction(sp.together(expression))
        constant, varying = bottom.as_independent(*empty, as_Add=False)
        if not chart.positive(varying):
            return None
        expression = top / constant
    found, plain = [], []
    for part, factor in (by_variable_part(expression, empty) if empty else {1: expression}).items():
        if not chart.positive(part):
            return None
        own = f"the rest of {name}" if empty else name
        if part != 1:
            own = f"The factor of {listed([part])}"
        if there.nonnegative(-factor):
            plain += [part] if part != 1 and there.sign(factor) != 0 else []
        elif reason := _has_greatest_value_zero(factor, present, chart, own):
            found.append(reason)
        else:
            return None
    start = f"In {name} the terms in {listed(plain)} are not positive." if plain else ""
    told = sentences(start, *(x[0].upper() + x[1:] for x in found))
    return told or f"No term of {name} is positive."


def _has_greatest_value_zero(
    expression: sp.Expr, point: State, chart: Chart, name: str
) -> str | None:
    level = expression.xreplace(point)
    if not (is_rational([expression]) and is_defined(level) and chart.nonnegative(-level)):
        return None
    if (ratios := in_ratios(expression, point, chart)) and ratios.holds(chart):
        less = "" if chart.sign(level) == 0 else ", less its value at the point (which is ≤ 0),"
        return as_means(ratios, chart, name + less)
    form = _form(expression - level, point, chart)
    if form is not None and is_semidefinite(-form, chart):
        return (
            f"{name} is at most a quadratic form in the distances from the point; "
            "completing its squares shows that it is not positive."
        )
    return None


def _form(expression: sp.Expr, point: State, chart: Chart) -> sp.Matrix | None:
    """Its numerator as Σ m_ij (x_i - x_i*)(x_j - x_j*), where m may depend on the state."""
    states = [x for x in point if expression.has(x)]
    top, bottom = sp.fraction(sp.together(expression))
    if not (states and (side := chart.sign(bottom))):
        return None
    shifted = top.xreplace({x: x + point[x] for x in states})
    if term_count(shifted) > MOST_TERMS:
        return None
    form = sp.zeros(len(states))
    for part, factor in by_variable_part(sp.expand(shifted), states).items():
        powers = [int(sp.degree(part, x)) for x in states]
        if chart.sign(factor) == 0:
            continue
        places = product(range(len(states)), repeat=2)
        if not (pairs := [(i, j) for i, j in places if min(powers[i], powers[j]) > (i == j)]):
            return None
        i, j = min(pairs, key=lambda pair: pair[0] != pair[1])
        rest = (part / states[i] / states[j]).xreplace({x: x - point[x] for x in states})
        form[i, j] += side * factor * rest
    return (form + form.T) / 2
