"""Claims that name a `quantity`, which need no chapter to compute them."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

import sympy as sp

from ..analysis.algebra import tidy
from ..analysis.budget import within_budget
from ..analysis.centre_manifold import bifurcation
from ..analysis.disease_free import disease_free
from ..analysis.elimination import eliminate
from ..analysis.equilibria import equilibria
from ..analysis.flows import depends_on_time
from ..analysis.reduction import reduced
from ..analysis.reproduction import next_generation
from ..analysis.sensitivity import sensitivity, sensitivity_formula
from ..analysis.stability import stability_word
from ..analysis.threshold import threshold, threshold_formulas
from ..errors import InputError, NotApplicable
from ..model import Model
from ..notation import number
from ..paper import Claim, Paper
from .finding import Finding, compare, finding, with_note
from .rounding import range_under_rounding


def evaluate(paper: Paper, claim: Claim) -> Finding:
    """Compute a claim's quantity from the paper's model and compare it with the printed one."""
    kind, _, name = (claim.quantity or "").partition(".")
    model = paper.variant(claim.variant)
    if claim.overrides:
        model = model.with_values(claim.overrides)
    try:
        if claim.number is None and kind not in ("stable", "bifurcation"):
            return _evaluate_formula(paper, claim, model, kind, name)
        return _evaluate_value(paper, claim, model, kind, name)
    except NotApplicable as reason:
        missing = finding(paper, claim, None, None if depends_on_time(model) else False)
        return with_note(missing, reason.sentence, flips_conclusion=True)
    except InputError as error:
        raise InputError(f"claim '{claim.id}': {error.cause}", paper.path, claim.line) from None


def _values(model: Model, kind: str, name: str) -> list[Any]:
    """What a number or word may be compared with: several, where there are several points."""
    if "endemic" in (kind, name) and not equilibria(model).endemic:
        raise NotApplicable("there is no endemic point at these values")
    match kind, name:
        case "R0", _:
            return [next_generation(model).value]
        case "disease_free", _:
            return [model.evaluate(disease_free(model)[model.symbol(name)])]
        case "endemic", _:
            if model.symbol(name) not in equilibria(model).endemic[0].state:
                raise NotApplicable(f"{name} is a counter, which never comes to rest")
            return [point[name] for point in equilibria(model).endemic]
        case "stable", "endemic":
            return [stability_word(point.stable) for point in equilibria(model).endemic]
        case "stable", _:
            return [stability_word(equilibria(model).disease_free.stable)]
        case "sensitivity", _:
            model.require_values([model.symbol(name)])
            return [sensitivity(model)[model.symbol(name)]]
        case "threshold", _:
            return list(threshold(model, name).crossings)
    return [bifurcation(model, name).direction]


def _evaluate_value(paper: Paper, claim: Claim, model: Model, kind: str, name: str) -> Finding:
    printed = claim.number.value if claim.number else None

    def distance(value: Any) -> float:
        return 0.0 if printed is None else abs(float(value - printed))

    values = _values(model, kind, name)
    found = [compare(paper, claim, value) for value in values]
    best = min(range(len(found)), key=lambda k: (not found[k].agrees, distance(values[k])))
    result = found[best]
    if "endemic" in (kind, name):
        result = _name_the_point(result, model, best)
    if claim.number is None or result.agrees:
        return result

    computed, said = float(values[best]), float(claim.number.value)
    if kind in ("R0", "threshold"):
        pivot = 1.0 if kind == "R0" else float(model.values.get(model.symbol(name), computed))
        flips = (computed - pivot) * (said - pivot) < 0
        effect = "carries R0 across 1" if flips else "does not carry R0 across 1"
        result = with_note(result, f"The difference {effect}.", flips_conclusion=flips)
    span = range_under_rounding(model, lambda near: min(_values(near, kind, name), key=distance))
    if span is None:
        return with_note(result, "The effect of the parameters' rounding could not be bounded.")
    slack = float(claim.within or (claim.number.step or 0) / 2)
    explains = span[0] - slack <= said <= span[1] + slack
    return with_note(
        result,
        f"Rounding in the printed parameters {'could' if explains else 'cannot'} explain it: "
        f"it allows {number(span[0], 4)} to {number(span[1], 4)}.",
        rounding_explains=explains,
    )


def _name_the_point(found: Finding, model: Model, index: int) -> Finding:
    every = equilibria(model)
    if len(every.endemic) > 1:
        point = every.endemic[index]
        state = ", ".join(f"{x} = {number(point[x], 4)}" for x in model.infected)
        which = f"endemic point {index + 1} of {len(every.endemic)}"
        verb = "Matches" if found.agrees else "None matches; shown is"
        found = with_note(found, f"{verb} {which} ({state}; {stability_word(point.stable)}).")
    return found if every.exact else with_note(found, " ".join(every.notes))


def _evaluate_formula(paper: Paper, claim: Claim, model: Model, kind: str, name: str) -> Finding:
    candidates: list[tuple[Any, dict[Any, Any]]]
    if kind == "endemic":  # such a formula may use the other coordinates of its point
        candidates = [
            (state.get(model.symbol(name)), state) for state in _endemic_formulas(model, claim)
        ]
    else:
        derive: dict[str, Callable[[], list[Any]]] = {
            "R0": lambda: [next_generation(model).formula],
            "disease_free": lambda: [disease_free(model)[model.symbol(name)]],
            "sensitivity": lambda: [sensitivity_formula(model, name)],
            "threshold": lambda: threshold_formulas(model, model.symbol(name)),
        }
        candidates = [(each, disease_free(model)) for each in derive[kind]()]
    fixed = _fixed_parameters(model, claim)
    found = [
        compare(paper, claim, tidy(tidy(each).xreplace(fixed)), at)
        for each, at in candidates
        if each is not None
    ]
    if found:
        return min(found, key=lambda each: [True, None, False].index(each.agrees))
    printed = sp.N(model.evaluate(claim.formula))
    values = [float(each) for each in _values(model, kind, name)]
    if printed.is_real and all(abs(printed - each) > 1e-9 * abs(each) for each in values):
        note = f"At the table's values the formula gives {number(float(printed))}."
        return with_note(finding(paper, claim, values[0], False), note)
    note = "No closed form was found; agreement at the table's values would be sampling, not proof."
    return with_note(finding(paper, claim, values[0], None), note)


def _fixed_parameters(model: Model, claim: Claim) -> dict[sp.Symbol, sp.Rational]:
    return {x: each.value for x, each in claim.overrides.items() if x in model.parameters}


def _endemic_formulas(model: Model, claim: Claim) -> list[dict[sp.Symbol, sp.Expr]]:
    system = reduced(model)
    fixed = _fixed_parameters(model, claim)

    def solve() -> list[dict[sp.Symbol, sp.Expr]]:
        with suppress(NotApplicable):
            if found := eliminate(model, None, fixed):
                roots = sp.roots(found.polynomial, cubics=False, quartics=False)
                state = found.state
                return [
                    {x: state[x].xreplace({found.variable: root}) for x in state} for root in roots
                ]
        with suppress(NotImplementedError):
            points = sp.solve(
                list(system.rhs.xreplace(fixed)), system.states, dict=True, simplify=False
            )
            return [
                {**point, **{x: value.xreplace(point) for x, value in system.implied.items()}}
                for point in points
                if any(point.get(x) != 0 for x in model.infected)
            ]
        return []

    return within_budget(solve) or []
