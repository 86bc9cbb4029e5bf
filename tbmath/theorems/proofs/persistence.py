"""If R0 > 1 the infection persists, and so there is an endemic point.

This needs bounded solutions, a disease-free point that attracts all solutions without disease, and
an infection that reaches every compartment. A flow that is dissipative and uniformly persistent on
a convex set has an equilibrium inside it.

X.-Q. Zhao, Dynamical Systems in Population Biology (Springer, 2003), section 1.3.
"""

from collections.abc import Iterable
from functools import lru_cache

import sympy as sp

from ...algebra.expressions import denominators, is_defined
from ...model import jacobian
from ..setting import Setting
from .bounds import stays_nonnegative
from .comparison import region
from .eigenvalues import exceeds_one, is_stable


def forced_positive(
    setting: Setting, seeds: Iterable[sp.Symbol], enough: Iterable[sp.Symbol] = ()
) -> set[sp.Symbol]:
    """Find the compartments that are positive whenever those in `seeds` are, on an entire orbit.

    Such an orbit, an equilibrium for one, is non-negative at all earlier times too. So a
    compartment whose rate is positive at zero cannot be at zero: it was negative just before.
    Each compartment in `enough` is already known to make all the others positive.
    """
    rates, found = setting.system.rates, set(seeds)
    while found.isdisjoint(enough):
        others = {x: sp.S.Zero for x in rates if x not in found}
        chart = setting.chart.closed(others)
        fed = (x for x in others if rates[x].xreplace(others) != 0)  # a quick test comes first
        if not (more := {x for x in fed if chart.positive(rates[x].xreplace({x: sp.S.Zero}))}):
            return found
        found |= more
    return set(rates)


@lru_cache(maxsize=32)
def has_attractor(setting: Setting) -> bool:
    """Whether solutions are unique, non-negative and bounded, and keep clear of any 0/0."""
    system = setting.system
    rates = sp.Tuple(*system.rates.values())
    roots = (x for x in rates.atoms(sp.Pow) if not x.exp.is_Integer and x.base.has(*system.states))
    if rates.has(sp.Heaviside, sp.log) or any(roots):
        return False
    if not (stays_nonnegative(setting) and region(setting).is_bounded):
        return False
    if not (divisors := denominators(rates, system.states)):
        return True
    chart = setting.chart.closed(set(system.states) - forced_positive(setting, []))
    return all(map(chart.positive, divisors))


@lru_cache(maxsize=32)
def settles_without_disease(setting: Setting) -> bool:
    """Whether, with no strain present, the equations are linear and stable."""
    system = setting.system
    empty = {x: sp.S.Zero for strain in system.strains for x in strain}
    if not (system.rest and empty):
        return False
    if any(setting.chart.sign(system.rates[x].xreplace(empty)) != 0 for x in empty):
        return False
    rates, _ = system.without(empty).reduced()
    if not rates:
        return True
    slopes = jacobian(sp.ImmutableMatrix(list(rates.values())), tuple(rates))
    at_rest = slopes.xreplace(system.rest)
    is_linear = is_defined(at_rest) and all(setting.chart.sign(x) == 0 for x in slopes - at_rest)
    return is_linear and is_stable(at_rest, setting.chart)


@lru_cache(maxsize=32)
def infection_reaches_all(setting: Setting) -> bool:
    """Whether every equilibrium but the disease-free one has all its compartments positive."""
    system = setting.system
    if system.rest is None:
        return forced_positive(setting, []) == set(system.states)
    if len(system.strains) != 1 or not settles_without_disease(setting):
        return False
    strain, every = system.strains[0], set(system.states)
    return all(forced_positive(setting, [x], strain[:k]) == every for k, x in enumerate(strain))


def persists(setting: Setting) -> str | None:
    """The proof that there is an endemic point with every compartment positive."""
    if not (has_attractor(setting) and infection_reaches_all(setting)):
        return None
    if setting.system.rest is None:
        return (
            "Solutions are bounded and infection always enters, "
            "so there is an endemic point (Brouwer's theorem)."
        )
    if not exceeds_one(setting):
        return None
    return (
        "Solutions are bounded, and as R₀ > 1 the disease-free point repels them: "
        "the infection persists, so there is an endemic point."
    )
