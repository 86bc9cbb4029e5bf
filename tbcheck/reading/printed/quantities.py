"""The quantities that a claim may name, and the shape of each."""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple

import sympy as sp

from tbmath.errors import InputError, unknown
from tbmath.formulas.characters import keyboard
from tbmath.formulas.latex import STAR
from tbmath.formulas.names import Names
from tbmath.formulas.spelling import NAME
from tbmath.model import Model

from ..nodes import keyword

POINTS = ("disease_free", "endemic")
RUNS = ("value", "peak", "peak_time", "final")
MAY_BE_SUMS = (*POINTS, *RUNS, "bound")
VARIABLE, PARAMETER, CONSTANT = "compartment", "parameter", "definition of parameters"


class Shape(NamedTuple):
    """What follows a quantity's dot, what the paper prints for it, and the keys that it takes."""

    subject: str | tuple[str, ...]  # VARIABLE (or a definition), PARAMETER, CONSTANT, or a word
    printed: Literal["value", "count", "bound", "function", "word", "matrix", "list", "spectrum"]
    keys: tuple[str, ...] = ()
    may_stand_alone: bool = False


SHAPES = {
    "R0": Shape(VARIABLE, "value", may_stand_alone=True),
    "disease_free": Shape(VARIABLE, "value"),
    "endemic": Shape(VARIABLE, "value"),
    "stable": Shape(POINTS, "word", ("when",)),
    "sensitivity": Shape(PARAMETER, "value"),
    "threshold": Shape(PARAMETER, "value"),
    "bifurcation": Shape(PARAMETER, "word", ("when",)),
    "value": Shape(VARIABLE, "value", ("at",)),
    "peak": Shape(VARIABLE, "value", ("until",)),
    "peak_time": Shape(VARIABLE, "value", ("until",)),
    "final": Shape(VARIABLE, "value"),
    "jacobian": Shape(POINTS, "matrix", may_stand_alone=True),
    "F": Shape((), "matrix", may_stand_alone=True),
    "V": Shape((), "matrix", may_stand_alone=True),
    "V_inverse": Shape((), "matrix", may_stand_alone=True),
    "next_generation": Shape((), "matrix", may_stand_alone=True),
    "eigenvalues": Shape(POINTS, "spectrum"),
    "characteristic": Shape(POINTS, "list"),
    "polynomial": Shape(VARIABLE, "list"),
    "count": Shape(("endemic",), "count", ("when",)),
    "fold": Shape(PARAMETER, "value"),
    "hopf": Shape(PARAMETER, "value"),
    "constant": Shape(CONSTANT, "value"),
    "positive": Shape((), "word", ("when",), may_stand_alone=True),
    "bound": Shape(VARIABLE, "bound", ("when",)),
    "global": Shape(POINTS, "word", ("when",)),
    "lyapunov": Shape(POINTS, "function", ("when",)),
}


def shape_of(quantity: str) -> Shape:
    """Look up the shape of a quantity that has been read."""
    return SHAPES[quantity.partition(".")[0]]


def is_at_disease_free(quantity: str) -> bool:
    """Whether the quantity is taken at the disease-free point."""
    kind, _, subject = quantity.partition(".")
    of_r0 = ("R0", "F", "V", "V_inverse", "next_generation", "sensitivity", "threshold")
    return kind in of_r0 or POINTS[0] in (kind, subject)


def read_quantity(text: str, model: Model, names: Names) -> str:
    """Normalise a quantity's name: Sensitivity.β becomes sensitivity.beta."""
    typed, dot, name = (part.strip() for part in keyboard(text[:200]).partition("."))
    kinds = {kind.lower(): kind for kind in SHAPES}
    kind = kinds.get(re.sub(r"^r_?\{?[0o]\}?$", "r0", keyword(typed)))
    if kind is None:
        is_number = re.fullmatch(r"r_?\{?\w{1,3}\}?", keyword(typed))
        hint = "; any reproduction number is R0" if is_number else ""
        if not dot and (own := _constant(typed, model, names)):
            if not is_number:  # the paper's formula for R1 must not be taken on trust unasked
                return f"constant.{own}"
            hint += f", and constant.{own} only works out the file's own formula"
        raise InputError(unknown("quantity", typed[:60], SHAPES) + hint)
    shape = SHAPES[kind]
    if shape.may_stand_alone and not dot:
        return kind
    if kind in MAY_BE_SUMS and "+" in name:
        parts = re.sub(r"^\((.*)\)$", r"\1", name).split("+")
        return f"{kind}." + "+".join(str(_subject(x.strip(), kind, model, names)) for x in parts)
    if isinstance(shape.subject, str):
        return f"{kind}.{_subject(name, kind, model, names)}"
    if keyword(name) not in shape.subject:
        forms = [kind] * shape.may_stand_alone + [f"{kind}.{each}" for each in shape.subject]
        raise InputError(f"write {' or '.join(forms)}")
    return f"{kind}.{keyword(name)}"


def _subject(name: str, kind: str, model: Model, names: Names) -> sp.Symbol:
    what = SHAPES[kind].subject
    among = [*model.parameters] if what == PARAMETER else [*model.states, *model.definitions]
    among = _constants(model, names) if what == CONSTANT else among
    if not name:
        raise InputError(f"{kind} needs a {what} after a dot, as in {kind}.{[*among, 'p'][0]}")
    name = re.sub(r" ?\( ?t ?\)$", "", name)
    if what == CONSTANT:
        return names.find(name, among, CONSTANT)
    if what == PARAMETER:
        if kind in ("sensitivity", "threshold") and (own := _constant(name, model, names)):
            return own
        return settable(name, among, PARAMETER, model, names)
    return names.find(name if names.knows(name) else name.rstrip(STAR), among, VARIABLE)


def _constants(model: Model, names: Names) -> list[sp.Symbol]:
    return [x for x, each in names.meanings.items() if each.free_symbols <= {*model.parameters}]


def _constant(name: str, model: Model, names: Names) -> sp.Symbol | None:
    """Find the definition of this name, if it is made of parameters."""
    symbol = names.declared(name) if re.fullmatch(rf"{NAME}(\^.+)?", name) else None
    return symbol if symbol in _constants(model, names) else None


def settable(
    name: str, among: Sequence[sp.Symbol], kind: str, model: Model, names: Names
) -> sp.Symbol:
    """Find a name among these symbols. For a definition, the error names what can be set."""
    if (symbol := names.declared(name)) in model.definitions:
        used = model.written_out(symbol).free_symbols
        free = ", ".join(str(x) for x in among if x in used)
        if free:
            raise InputError(
                f"{symbol} is a formula of {free}, which can be set or varied; "
                f"{symbol} itself cannot, unless it is given a number under 'parameters'"
            )
        raise InputError(
            f"{symbol} is a definition, not a parameter; to set or vary it, "
            "give it a number under 'parameters'"
        )
    return names.find(name, among, kind)
