"""Small facts about expressions that several methods need."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache, partial, reduce, wraps
from itertools import product
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np
import sympy as sp
from numpy.typing import NDArray
from sympy.polys.rings import PolyRing
from sympy.printing.numpy import NumPyPrinter
from sympy.simplify.cse_main import tree_cse

from ..model import Model, as_tabled

DIGITS = 60
READABLE_SIZE = 600  # parts; a longer formula is for computing, not for reading

Symbols: TypeAlias = tuple[sp.Symbol, ...]
Derivation = TypeVar("Derivation", bound=Callable[..., Any])


def derived_once(derive: Derivation) -> Derivation:
    """Do algebra on the file's own model, and share it among the copies with other values."""
    cached = lru_cache(maxsize=64)(derive)

    @wraps(derive)
    def shared(model: Model, *arguments: Any, **named: Any) -> Any:
        return cached(as_tabled(model), *arguments, **named)

    return cast(Derivation, shared)


def from_equations(derive: Derivation) -> Derivation:
    """As `derived_once`, and shared among the conventions for R0 too."""
    once = derived_once(derive)

    @wraps(derive)
    def shared(model: Model, *arguments: Any, **named: Any) -> Any:
        plain = replace(model, new_infections={}) if model.new_infections else model
        return once(plain, *arguments, **named)

    return cast(Derivation, shared)


def sign(expression: sp.Expr) -> int | None:
    """1, -1 or 0 if that is the sign whenever every symbol is positive; None if not proved.

    The sign is strict, so (a - b)² has none. The proof is that each factor, multiplied out, has
    coefficients of one sign.
    """
    return _sign_of_fraction(expression, _sign_of_factor)


def weak_sign(expression: sp.Expr) -> int | None:
    """As `sign`, but 1 only says that it is never negative, and -1 that it is never positive."""

    def of_factor(factor: sp.Expr) -> int | None:
        found = _sign_of_factor(factor)
        return 1 if found is None and _in_positives(factor).is_nonnegative else found

    return _sign_of_fraction(expression, of_factor)


def _sign_of_fraction(
    expression: sp.Expr, of_factor: Callable[[sp.Expr], int | None]
) -> int | None:
    top, bottom = sp.fraction(sp.together(expression))
    above, below = (list(map(of_factor, sp.Mul.make_args(each))) for each in (top, bottom))
    if 0 in below:
        return None
    if 0 in above:
        return 0
    return None if None in above + below else (-1) ** (above + below).count(-1)


def _in_positives(expression: sp.Expr) -> sp.Expr:
    return expression.xreplace({x: sp.Dummy(positive=True) for x in expression.free_symbols})


def _sign_of_factor(factor: sp.Expr) -> int | None:
    if is_rational([factor]):
        # Arithmetic in a polynomial ring is far quicker than expanding an expression.
        ring = PolyRing(sorted(factor.free_symbols, key=str), sp.QQ)
        signs = {1 if each > 0 else -1 for each in ring.from_expr(factor).coeffs()} or {0}
        return signs.pop() if len(signs) == 1 else None
    value = _in_positives(factor)
    return 1 if value.is_positive else -1 if value.is_negative else 0 if value.is_zero else None


def terms(expression: sp.Expr) -> list[sp.Expr]:
    """The terms of an expression with its products multiplied out and its denominators intact."""
    if expression.is_Add:
        return [term for part in expression.args for term in terms(part)]
    if expression.is_Mul:
        return [sp.Mul(*factors) for factors in product(*map(terms, expression.args))]
    return [expression]


def by_variable_part(expression: sp.Expr, variables: Iterable[sp.Symbol]) -> dict[Any, Any]:
    """Collect terms: each part that holds the variables, with its coefficient."""
    variables = tuple(variables)
    collected: dict[Any, Any] = {}
    for term in terms(expression):
        coefficient, part = term.as_independent(*variables, as_Add=False)
        collected[part] = collected.get(part, sp.S.Zero) + coefficient
    return {part: total for part, total in collected.items() if total != 0}


def denominators(expression: Any, variables: Iterable[sp.Symbol]) -> list[sp.Expr]:
    """Whatever is divided by and holds one of the variables."""
    variables = tuple(variables)
    powers = expression.atoms(sp.Pow)
    found = {power.base for power in powers if power.exp.is_negative and power.has(*variables)}
    return sorted(found, key=sp.default_sort_key)


def is_rational(expressions: Iterable[sp.Expr]) -> bool:
    """Whether these are ratios of polynomials with rational coefficients."""
    return all(
        node.is_Symbol
        or node.is_Rational
        or node.is_Add
        or node.is_Mul
        or (node.is_Pow and node.exp.is_Integer)
        for expression in expressions
        for node in sp.preorder_traversal(expression)
    )


def vanishes(expression: sp.Expr) -> bool:
    """Whether it is zero everywhere. One point nearly always spares the algebra."""
    symbols = sorted(expression.free_symbols, key=str)
    value = expression.xreplace({x: sp.Rational(1, 31 + 6 * k) for k, x in enumerate(symbols)})
    return not (value.is_Rational and value != 0) and sp.cancel(expression) == 0


def is_defined(expression: Any) -> bool:
    """Whether no division by zero has happened in an expression or matrix."""
    return not expression.has(sp.nan, sp.zoo, sp.oo, -sp.oo)


def emptied(expression: Any, state: Mapping[sp.Symbol, sp.Expr]) -> Any:
    """The expression at a state with empty compartments, where a power such as I^p is 0 too."""
    found = expression.xreplace(state)
    return found.xreplace({x: sp.S.Zero for x in found.atoms(sp.Pow) if x.base == 0})


def precise(number: Any) -> sp.Rational | None:
    """A real number as a rational, exactly or to many digits; None for anything else."""
    if number.is_Rational:
        return number
    value = sp.N(number, DIGITS, chop=sp.Float(10) ** -DIGITS)
    return sp.Rational(value) if value.is_Float or value.is_Rational else None


@lru_cache(maxsize=1024)
def factor_in_pieces(expression: sp.Expr) -> sp.Expr:
    """Factor a fraction piece by piece, which is far quicker than factoring it whole."""
    pieces = []
    for piece in sp.Mul.make_args(sp.factor_terms(sp.together(expression))):
        base, exponent = piece.as_base_exp()
        rivals = [base, sp.factor(base)] if _is_quick_to_factor(base) else [base]
        best = min(rivals, key=lambda form: (str(form).count("- "), sp.count_ops(form)))
        pieces.append(best**exponent)
    return sp.Mul(*pieces)


def _is_quick_to_factor(expression: sp.Expr) -> bool:
    count = term_count(expression)
    return count < 12 or (count < 60 and len(expression.free_symbols) <= 10)


def size_of(expression: Any) -> int:
    """The number of symbols, numbers and operations that it is written with."""
    return _size_of(sp.Tuple(*expression) if expression.is_Matrix else expression)


@lru_cache(maxsize=4096)
def _size_of(expression: sp.Basic) -> int:
    return 1 + sum(map(_size_of, expression.args))


def term_count(expression: sp.Expr) -> int:
    """The length of `terms`, without writing them down."""
    if expression.is_Add:
        return sum(map(term_count, expression.args))
    return math.prod(map(term_count, expression.args)) if expression.is_Mul else 1


class _ArrayPrinter(NumPyPrinter):
    """SymPy 1.13 writes a min and a max that cannot compare an array with a number."""

    def _print_Integer(self, number: sp.Integer) -> str:
        """NumPy takes no root of a whole number that does not fit its own."""
        return str(number if abs(number.p) < 2**63 else sp.Float(number, 17))

    def _print_Min(self, expression: sp.Expr) -> str:
        return reduce("minimum({}, {})".format, map(self._print, expression.args))

    def _print_Max(self, expression: sp.Expr) -> str:
        return reduce("maximum({}, {})".format, map(self._print, expression.args))


def array_function(matrix: Any, variables: Sequence[sp.Symbol]) -> Callable[[Any], NDArray[Any]]:
    """A matrix of expressions as a function from a sequence of floats to an array."""
    # Renamed, so that no name from a user's file reaches the generated code.
    plain = sp.symbols(f"v:{len(variables)}")
    flat = dict.fromkeys(matrix.atoms(sp.DiracDelta), sp.S.Zero)  # on either side of a step
    rows = sp.Matrix(matrix).xreplace(flat | dict(zip(variables, plain, strict=True))).tolist()
    entries = [entry for row in rows for entry in row]
    # Putting terms in order, to print them or to share them, would take most of the time.
    printer = _ArrayPrinter({"order": "none", "fully_qualified_modules": False})
    shared = partial(tree_cse, symbols=sp.numbered_symbols("c"), order="none")
    compiled = sp.lambdify([plain], entries, "numpy", printer, cse=shared, docstring_limit=0)

    def at(values: Any) -> NDArray[Any]:
        with np.errstate(all="ignore"):
            found = np.array(compiled(np.asarray(values, dtype=float)), dtype=float)
        return found.reshape(matrix.shape + found.shape[1:])

    return at


def at_values(matrix: sp.ImmutableMatrix, model: Model) -> NDArray[np.float64]:
    """A matrix of parameters in floats, compiled once and then quick at any values."""
    used, function = _compiled(matrix)
    values = model.values
    if not values.keys() >= set(used):
        model.require_values(used)
    return function([values[name] for name in used])


@lru_cache(maxsize=256)
def _compiled(matrix: sp.ImmutableMatrix) -> tuple[list[sp.Symbol], Callable[[Any], NDArray[Any]]]:
    used = sorted(matrix.free_symbols, key=str)
    return used, array_function(matrix, used)


def reachable(links: Iterable[tuple[Any, Any]], starts: Iterable[Any]) -> set[Any]:
    """Whatever can be reached from the starts along directed links, the starts included."""
    links, reached = list(links), set(starts)
    while more := {target for source, target in links if source in reached} - reached:
        reached |= more
    return reached
