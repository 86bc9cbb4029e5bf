"""From equations that a student types in SymPy to a Model."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace

import sympy as sp
from sympy.core.function import AppliedUndef

from .algebra.expressions import denominators, terms
from .errors import InputError
from .model import TIME, Model, Name, Parameter, Value, find, in_own_symbols
from .notation import as_decimal
from .words import listed

Formulas = dict[sp.Symbol, sp.Expr]


def rewritten(
    old: Model,
    rates: Mapping[Name, sp.Expr],
    values: Mapping[Name, Value],
    initial: Mapping[Name, Value],
    definitions: Mapping[Name, sp.Expr],
    infected: Iterable[Name] | str | None,
) -> Model:
    """Check the arguments of `Model.with_equations`, and make its model."""
    if not isinstance(rates, Mapping) or not rates:
        raise InputError("give the rates as a dict, such as {S: -beta*S*I, I: beta*S*I}")
    equations, defined = _formulas(old, rates), _formulas(old, definitions)
    given = {_symbol(old, name): value for name, value in values.items()}
    if twice := (equations.keys() & {*defined, *given}) | (defined.keys() & given.keys()):
        raise InputError(f"{_names(twice)} may be in only one of rates, values and definitions")
    inherited = {x: y for x, y in old.definitions.items() if x not in {*equations, *given}}
    meanings = inherited | defined
    used = _used([*equations.values(), *defined.values()], meanings)
    needed = used - {*equations, *meanings} - ({TIME} - {*given, *old.parameters})
    if lost := needed & set(old.states) - given.keys():
        raise InputError(f"give a rate for {_names(lost)}, which the equations or definitions use")
    if missing := needed - {*given, *old.parameters}:
        example = f"values={{{min(map(str, missing))!r}: 0.1}}"
        raise InputError(f"give a value for {_names(missing)}, as in {example}")
    if idle := given.keys() - needed:
        raise InputError(f"there is a value for {_names(idle)}, which no equation uses")

    known = {*equations, *needed, *meanings, TIME}
    model = replace(
        old,
        equations=equations,
        starts={},  # their formulas may not fit the new compartments
        parameters={
            x: old.parameters.get(x, Parameter()) for x in (*old.parameters, *given) if x in needed
        },
        definitions={x: y for x, y in meanings.items() if _used([y], meanings) <= known},
        initial={x: y for x, y in old.initial.items() if x in equations},
        infected=_infected(old, equations, infected),
        compartments={x: y for x, y in old.compartments.items() if x in equations},
        assume=tuple(each for each in old.assume if each.free_symbols <= known),
    )
    starts = {find(name, equations, "compartment"): value for name, value in initial.items()}
    model = replace(model.with_values(given | starts), replaced={})
    if model.initial and (unset := equations.keys() - {*model.initial, *old.states}):
        example = f"initial={{{min(map(str, unset))!r}: 0}}"
        raise InputError(f"give a start for {_names(unset)}, as in {example}")
    if negative := [x for x, start in model.initial.items() if start < 0]:
        raise InputError(f"the start of {_names(negative)} cannot be negative")
    for doubt in _short_totals(old, model, defined):
        warnings.warn(doubt, stacklevel=3)
    return replace(
        model,
        disease_free=old.disease_free if _healthy(old) == _healthy(model) else {},
        new_infections=_new_infections(old, model),
    )


def described(model: Model, meanings: Mapping[Name, str]) -> Model:
    """Give compartments and parameters these words as their meanings."""
    names = (*model.parameters, *model.states)
    words = {find(x, names, "parameter or compartment"): str(y) for x, y in meanings.items()}
    rows = {x: replace(y, meaning=words.pop(x, y.meaning)) for x, y in model.parameters.items()}
    return replace(model, parameters=rows, compartments={**model.compartments, **words})


def _names(symbols: Iterable[sp.Symbol]) -> str:
    return listed(sorted(map(str, symbols)))


def _symbol(old: Model, name: object) -> sp.Symbol:
    if not isinstance(name, str | sp.Symbol):
        raise InputError(f"{name} is no name: use plain symbols, as from sp.symbols('S I')")
    return in_own_symbols(old, sp.Symbol(str(name)))


def _formulas(old: Model, typed: Mapping[Name, sp.Expr]) -> Formulas:
    formulas = {}
    for name, each in typed.items():
        symbol = _symbol(old, name)
        if not isinstance(each, sp.Expr | int | float) or getattr(each, "is_Matrix", False):
            raise InputError(f"{name} needs a SymPy expression, not {each!r}")
        formula = sp.sympify(each, strict=True)
        if strange := formula.atoms(AppliedUndef) | ({sp.I} & formula.atoms()):
            cause = f"in the formula for {name}, {_names(strange)} must be a plain symbol"
            raise InputError(f"{cause}, as from sp.symbols('S I')")
        exact = {x: as_decimal(x) for x in formula.atoms(sp.Float)}
        own = {x: _symbol(old, x) for x in formula.free_symbols}
        formulas[symbol] = formula.xreplace(exact | own)
    return formulas


def _used(formulas: Iterable[sp.Expr], meanings: Formulas) -> set[sp.Symbol]:
    """The symbols in these formulas, and in the definitions that they lead to."""
    used, latest = set(), sp.Tuple(*formulas).free_symbols
    for _ in range(len(meanings) + 1):
        used |= latest
        latest = sp.Tuple(*(meanings[x] for x in latest if x in meanings)).free_symbols
    if circle := latest & meanings.keys():
        raise InputError(f"the definition of {_names(circle)} goes round in a circle")
    return used


def _infected(
    old: Model, equations: Formulas, names: Iterable[Name] | str | None
) -> tuple[sp.Symbol, ...]:
    if names is not None:
        names = names.split() if isinstance(names, str) else names
        return tuple(find(name, equations, "compartment") for name in names)
    kept = tuple(x for x in old.infected if x in equations)
    if old.infected and (new := equations.keys() - old.states):
        example = f"infected={' '.join(map(str, kept))!r}"
        raise InputError(f"R0 depends on who is infected: give {example}, with {_names(new)} if so")
    return kept


def _terms(model: Model, formula: sp.Expr) -> set[sp.Expr]:
    """List a formula's terms, multiplied out but with each denominator left whole."""
    return set(sp.Add.make_args(sp.Add(*terms(model.written_out(formula)))))


def _short_totals(old: Model, model: Model, defined: Formulas) -> Iterator[str]:
    """A warning for each total that lacks a new compartment to which its people move.

    A total is a sum of compartments that the old model names, or that a rate divides by.
    """
    sums = {x: y for x, y in model.definitions.items() if x not in defined}
    rates = sp.Tuple(*model.equations.values())
    sums |= {x: x for x in denominators(rates, rates.free_symbols)}
    states = set(model.states)
    parts = {x: _terms(model, rate) for x, rate in model.equations.items()}
    for name, total in sums.items():
        total = model.definitions.get(total, total) if name not in defined else sp.S.Zero
        members = total.free_symbols & states
        if len(members) < 2 or {total.diff(x) for x in members} not in ({1}, {-1}):
            continue
        flows = {-term for x in members for term in parts[x]}
        if left := [x for x in states - members - set(old.states) if parts[x] & flows]:
            said = f"{name} = {total}" if name.is_Symbol else f"the total {total}"
            key = str(name) if name.is_Symbol else "N"
            yield (
                f"{said} leaves out {_names(left)}. "
                f"Say what you mean it to be, with definitions={{{key!r}: ...}}"
            )


def _healthy(model: Model) -> Formulas:
    """The equations that remain when nobody is infected."""
    nobody = dict.fromkeys(model.infected, sp.S.Zero)
    rates = zip(model.states, model.rhs.xreplace(nobody), strict=True)
    return {x: sp.expand(rate) for x, rate in rates if x not in nobody}


def _new_infections(old: Model, model: Model) -> Mapping[sp.Symbol, sp.Expr]:
    """Keep the old model's new infections while their terms are still in the equations."""
    if all(
        x in model.infected and _terms(model, each) - {0} <= _terms(model, model.equations[x])
        for x, each in old.new_infections.items()
    ):
        return old.new_infections
    doubt = "the file's 'new_infections' no longer fit, so R0 takes them from the equations"
    warnings.warn(doubt, stacklevel=4)
    return {}
