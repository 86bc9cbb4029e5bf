"""Walk an expression or a matrix, visiting each distinct part once.

A total such as N stands in every entry of a Jacobian. SymPy's own walks go through it each time
that it occurs, which in a large model takes a hundred times longer.
"""

from collections.abc import Mapping
from functools import cache, lru_cache

import sympy as sp
from sympy.printing.str import StrPrinter


def distinct_parts(expression: sp.Basic) -> set[sp.Basic]:
    """Return every subexpression, the whole included."""
    found: set[sp.Basic] = set()
    new = set(expression.values()) if isinstance(expression, sp.MatrixBase) else {expression}
    while new:
        found |= new
        new = {part for each in new for part in each.args} - found
    return found


@lru_cache(maxsize=2**14)
def symbols_in(expression: sp.Basic) -> frozenset[sp.Symbol]:
    """Return the symbols of an expression or an immutable matrix."""
    if expression.is_Symbol:
        return frozenset([expression])
    return frozenset().union(*map(symbols_in, expression.args))


def substituted(expression: sp.Basic, values: Mapping[sp.Basic, sp.Basic]) -> sp.Basic:
    """Return the same as `expression.xreplace(values)`."""
    done = dict(values)

    def visit(part: sp.Basic) -> sp.Basic:
        if (found := done.get(part)) is None:
            new = tuple(map(visit, part.args))
            found = done[part] = part if new == part.args else part.func(*new)
        return found

    if isinstance(expression, sp.MatrixBase):
        entries = {place: visit(entry) for place, entry in expression.todok().items()}
        return type(expression).from_dok(*expression.shape, entries)
    return visit(expression)


def as_texts(matrix: sp.Matrix) -> list[list[str]]:
    """Return `str` of each entry, row by row."""
    printer = StrPrinter({"order": None})
    printer._print_Add = cache(printer._print_Add)
    return [[printer.doprint(entry) for entry in row] for row in matrix.tolist()]
