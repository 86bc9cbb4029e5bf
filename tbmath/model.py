"""An immutable compartmental model, x' = f(x; p), with exact parameter values."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, fields, replace
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, lru_cache
from numbers import Rational
from types import MappingProxyType
from typing import TypeAlias

import sympy as sp

from .errors import InputError, unknown
from .notation import as_decimal, label
from .subexpressions import distinct_parts, substituted, symbols_in
from .words import text

TIME = sp.Symbol("t")
_NAMELESS_TIME = sp.Dummy()

Name: TypeAlias = str | sp.Symbol
Value: TypeAlias = "float | Fraction | sp.Rational | Number"


# The computed reproduction number, in a printed formula. The assumption only keeps it apart from
# a file's own name R0.
R0 = sp.Symbol("R0", finite=True)


def starred(compartment: sp.Symbol) -> sp.Symbol:
    """Make S^*, which in a printed formula is S at the point that the claim is about."""
    return sp.Symbol(f"{compartment}^*")


@dataclass(frozen=True)
class Number:
    """A number as printed: its text, its exact value, and the unit of its last digit."""

    text: str
    value: sp.Rational
    step: sp.Rational | None = None  # None where nothing was rounded, as in 1/66

    @property
    def plain(self) -> str:
        """Its printed digits in one spelling: 0.0930 for 9,30 × 10⁻², and 1/66."""
        if not self.step:
            return str(self.value)
        power = round(math.log10(self.step))
        return f"{Decimal(f'{self.value / self.step}e{power}'):g}"


@dataclass(frozen=True)
class Parameter:
    """One row of a parameter table."""

    number: Number | None = None
    meaning: str = ""
    unit: str = ""
    source: str = ""
    range: tuple[float, float] | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Model:
    """A compartmental model, x' = f(x; p), with its equations as written and its table.

    It never changes: `with_values` and `with_equations` give copies. Get one from `load` or
    `parse_model`, or from your own SymPy equations. Its symbols carry no SymPy assumptions.

    Parameters
    ----------
    equations, parameters, definitions, initial
        By symbol: each compartment's rate, each row of the table, each abbreviation's formula
        and each start.
    infected
        The compartments that count for R0.

    Examples
    --------
    >>> S, I, beta, gamma = sp.symbols("S I beta gamma")
    >>> rates = {S: -beta * S * I, I: beta * S * I - gamma * I}
    >>> print(tb.Model().with_equations(rates, values={beta: 0.5, gamma: 0.2}))
    S' = −β S I
    I' = β S I − γ I
    """

    equations: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    parameters: Mapping[sp.Symbol, Parameter] = field(default_factory=dict)
    definitions: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    initial: Mapping[sp.Symbol, sp.Rational] = field(default_factory=dict)
    infected: tuple[sp.Symbol, ...] = ()
    disease_free: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    new_infections: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)
    compartments: Mapping[sp.Symbol, str] = field(default_factory=dict)  # their meanings
    title: str = ""
    time_unit: str = ""
    # What the file had for each name that `with_values` has set since.
    replaced: Mapping[sp.Symbol, Number | None] = field(default_factory=dict)
    assume: tuple[sp.Rel, ...] = ()  # what the paper assumes throughout, unevaluated
    starts: Mapping[sp.Symbol, sp.Expr] = field(default_factory=dict)  # initial values as formulas

    def __post_init__(self) -> None:
        for each in fields(self):
            if isinstance(mapping := getattr(self, each.name), Mapping):
                object.__setattr__(self, each.name, MappingProxyType(dict(mapping)))

    # Equal by content, so that the results of an analysis can be cached.
    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and self._content == other._content

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash(self._content)

    @cached_property
    def _content(self) -> tuple[object, ...]:
        parts = [getattr(self, each.name) for each in fields(self) if each.name != "replaced"]
        # A start that was moved fixes a total, where one from the file may yield to `disease_free`.
        parts.append({x: old for x, old in self.replaced.items() if x in self.equations})
        return tuple(tuple(x.items()) if isinstance(x, Mapping) else x for x in parts)

    def __repr__(self) -> str:
        return f"Model({', '.join(map(str, self.states))})"

    def __str__(self) -> str:
        rows = {f"{label(x)}'": rate for x, rate in self.equations.items()}
        rows |= {label(x): self.definitions[x] for x in self.used_definitions}
        return "\n".join(f"{name} = {text(formula)}" for name, formula in rows.items())

    @property
    def used_definitions(self) -> list[sp.Symbol]:
        """The definitions that the equations use, directly or through one another."""
        used, found = sp.Tuple(*self.equations.values()).free_symbols, []
        for name in [*self.definitions] * len(self.definitions):
            if name in used and name not in found:
                found.append(name)
                used |= self.definitions[name].free_symbols
        return found

    @property
    def states(self) -> tuple[sp.Symbol, ...]:
        """The compartments, in the order of the equations."""
        return tuple(self.equations)

    @property
    def values(self) -> dict[sp.Symbol, sp.Rational]:
        """The exact value of each parameter that has one."""
        return {name: row.number.value for name, row in self.parameters.items() if row.number}

    @property
    def time_label(self) -> str:
        """What to write on a time axis."""
        return f"time ({self.time_unit.removesuffix('s')}s)" if self.time_unit else "time"

    @cached_property
    def rhs(self) -> sp.ImmutableMatrix:
        """The column of derivatives, with the definitions written out."""
        return _rhs(tuple(self.equations.values()), tuple(self.definitions.items()))

    @cached_property
    def jacobian(self) -> sp.ImmutableMatrix:
        """The Jacobian matrix in symbols, at a general state."""
        return jacobian(self.rhs, self.states)

    def symbol(self, name: Name) -> sp.Symbol:
        """The compartment, parameter or definition of that name."""
        known = (*self.equations, *self.parameters, *self.definitions)
        return find(name, known, "name")

    def symbols(self, names: str) -> tuple[sp.Symbol, ...]:
        """The symbols for names separated by spaces."""
        return tuple(self.symbol(name) for name in names.split())

    def written_out(self, expression: sp.Basic) -> sp.Basic:
        """Replace each definition in an expression or matrix by what it stands for."""
        return substituted(expression, _meanings(tuple(self.definitions.items())))

    def evaluate(self, expression: sp.Basic) -> sp.Basic:
        """Put the exact parameter values into an expression or matrix."""
        expression = self.written_out(expression)
        self.require_values(x for x in distinct_parts(expression) if x.is_Symbol)
        return substituted(expression, self.values)

    def require_values(self, used: Iterable[sp.Symbol]) -> None:
        """Refuse to go on if one of these symbols is a parameter without a value."""
        missing = sorted(map(str, set(used) & (self.parameters.keys() - self.values.keys())))
        if missing:
            raise InputError(f"this needs a value under 'parameters' for {', '.join(missing)}")

    def with_values(self, values: Mapping[Name, Value] | None = None, /, **named: Value) -> "Model":
        """Copy the model with other parameter values or starts.

        Parameters
        ----------
        values, named
            By name or symbol. A compartment's name sets its initial value.

        Returns
        -------
        The new model.

        Examples
        --------
        >>> model = tb.load("treatment").model
        >>> model.with_values(w=0.5).floats("w")
        {'w': 0.5}
        """
        parameters, initial, old = dict(self.parameters), dict(self.initial), dict(self.replaced)
        for name, value in {**(values or {}), **named}.items():
            known = (*parameters, *self.states)
            symbol = name if name in parameters else find(name, known, "parameter or compartment")
            number = _exact(value, name)
            if symbol in parameters:
                old.setdefault(symbol, parameters[symbol].number)
                parameters[symbol] = replace(parameters[symbol], number=number)
            elif initial.get(symbol) != number.value:
                old.setdefault(symbol, _exact(initial[symbol], name) if symbol in initial else None)
                initial[symbol] = number.value
        return replace(self, parameters=parameters, initial=initial, replaced=old)

    def with_starts_following(self, values: Mapping[sp.Symbol, Value]) -> dict[sp.Symbol, Number]:
        """Add to these values each start whose formula they change, as I changes S = N - I."""
        numbers = {name: _exact(value, name) for name, value in values.items()}
        free = {x: formula for x, formula in self.starts.items() if x not in numbers}
        known = {**self.values, **self.initial} | {x: each.value for x, each in numbers.items()}
        for name, formula in _meanings(tuple(free.items())).items():
            if formula.free_symbols & values.keys():
                value = formula.xreplace(known)
                value = value if value.is_Rational else value.evalf(17)
                if not (value.is_Number and value.is_nonnegative):
                    raise InputError(f"the initial value {name} = {free[name]} becomes {value}")
                numbers[name] = Number(str(value), sp.Rational(str(value)))
        return numbers

    def floats(self, names: Iterable[Name] | str | None = None) -> dict[Name, float]:
        """Parameters and starts as plain floats, under the names or symbols that are given.

        With none, these are all the parameters that have a value.
        """
        names = names.split() if isinstance(names, str) else names
        floats = {}
        for name in self.values if names is None else names:
            value = self.evaluate(self.symbol(name)).xreplace(self.initial)
            if not value.is_number:
                raise InputError(f"{name} has no value at the start")
            floats[name] = float(value)
        return floats

    def with_equations(
        self,
        rates: Mapping[Name, sp.Expr],
        *,
        values: Mapping[Name, Value] | None = None,
        initial: Mapping[Name, Value] | None = None,
        definitions: Mapping[Name, sp.Expr] | None = None,
        infected: Iterable[Name] | str | None = None,
        meanings: Mapping[Name, str] | None = None,
    ) -> "Model":
        """Make the model whose compartments have these SymPy rates. Symbols are matched by name.

        What is not given comes from this model, which may be the empty `Model()`.

        Parameters
        ----------
        rates
            Every compartment, and its rate of change.
        values, initial, definitions
            Those that are new or changed.
        infected
            The infected compartments, which must be given if a compartment is new.
        meanings
            Words for compartments and parameters.

        Returns
        -------
        The new model. There is a warning if a total such as N leaves a new compartment out.

        Examples
        --------
        >>> x, k = sp.symbols("x k")
        >>> tb.Model().with_equations({x: -k * x}, values={k: 2}, initial={x: 1}).states
        (x,)
        """
        from .rewriting import described, rewritten  # which builds on this module

        model = rewritten(self, rates, values or {}, initial or {}, definitions or {}, infected)
        return described(model, meanings or {})


def in_own_symbols(model: Model, expression: sp.Basic) -> sp.Basic:
    """An expression with the model's symbol in place of each that has the same name."""
    known = {*model.equations, *model.parameters, *model.definitions}
    own: dict[sp.Symbol, sp.Symbol] = {}
    for symbol in expression.free_symbols - known:
        with suppress(InputError):
            own |= {symbol: model.symbol(symbol)} if type(symbol) is sp.Symbol else {}
    return expression.xreplace(own)


def as_tabled(model: Model) -> Model:
    """Undo `with_values`, so that the model has its file's own values again."""
    if not model.replaced:
        return model
    parameters, initial = dict(model.parameters), dict(model.initial)
    for name, old in model.replaced.items():
        if old and name in parameters:
            parameters[name] = replace(parameters[name], number=old)
        elif old and name in initial:
            initial[name] = old.value
        else:
            initial.pop(name, None)
    return replace(model, parameters=parameters, initial=initial, replaced={})


@lru_cache(maxsize=128)
def jacobian(column: sp.ImmutableMatrix, variables: tuple[sp.Symbol, ...]) -> sp.ImmutableMatrix:
    """The matrix of derivatives, derived once for all copies of a model."""
    entries = [derivative(entry, x) for entry in column for x in variables]
    return sp.ImmutableMatrix(len(column), len(variables), entries)


@lru_cache(maxsize=2**16)
def derivative(expression: sp.Expr, x: sp.Symbol) -> sp.Expr:
    """As SymPy's `diff`, without its checks, which take most of its time on sums and products."""
    parts = expression.args
    if x not in symbols_in(expression):
        return sp.S.Zero
    if expression.is_Add:
        return sp.Add(*(derivative(term, x) for term in parts))
    if expression.is_Mul:
        slopes = ((k, derivative(factor, x)) for k, factor in enumerate(parts))
        return sp.Add(*(sp.Mul(*parts[:k], y, *parts[k + 1 :]) for k, y in slopes if y != 0))
    if expression.is_Pow and expression.exp.is_Integer:
        base, power = parts
        return sp.Mul(power, base ** (power - 1), derivative(base, x))
    if expression.is_Pow and expression.exp.is_Rational:
        return expression * (derivative(expression.base, x) * expression.exp / expression.base)
    return expression.diff(x)


Definitions: TypeAlias = tuple[tuple[sp.Symbol, sp.Expr], ...]


@lru_cache(maxsize=128)
def _meanings(definitions: Definitions) -> dict[sp.Symbol, sp.Expr]:
    meanings = dict(definitions)
    for _ in definitions:
        if not any(each.has(*meanings) for each in meanings.values()):
            break
        meanings = {name: each.xreplace(dict(definitions)) for name, each in meanings.items()}
    return meanings


@lru_cache(maxsize=128)
def _rhs(rates: tuple[sp.Expr, ...], definitions: Definitions) -> sp.ImmutableMatrix:
    return sp.ImmutableMatrix([rate.xreplace(_meanings(definitions)) for rate in rates])


def named_sum(model: Model, names: str) -> sp.Expr:
    """The compartment, parameter or definition of this name, or the sum of those in `E+I`."""
    return sp.Add(*map(model.symbol, names.split("+")))


def time_symbol(model: Model) -> sp.Symbol:
    """What stands for time: t, unless the model has taken that name."""
    return _NAMELESS_TIME if TIME in (*model.states, *model.parameters) else TIME


def depends_on_time(model: Model) -> bool:
    """Whether t appears in the equations as time."""
    return bool(model.rhs.has(time_symbol(model)))


def find(name: Name, among: Iterable[sp.Symbol], kind: str) -> sp.Symbol:
    """The symbol of that name, or an error that suggests the nearest."""
    by_name = {symbol.name: symbol for symbol in among}
    if str(name) in by_name:
        return by_name[str(name)]
    alike = [symbol for symbol in by_name.values() if label(symbol) == label(name)]  # β for beta
    if len(alike) != 1:
        raise InputError(unknown(kind, name, by_name))
    return alike[0]


def _exact(value: Value, name: Name) -> Number:
    """Make a `Number`. A float means the decimal that Python shows: 0.1 is one tenth."""
    if isinstance(value, Number):
        return value
    if isinstance(value, Rational):
        return Number(str(value), sp.Rational(int(value.numerator), int(value.denominator)))
    with suppress(TypeError):
        if math.isfinite(value):
            return Number(repr(float(value)), as_decimal(value))
    raise InputError(f"the value of {name} must be a finite number, not {value!r}")
