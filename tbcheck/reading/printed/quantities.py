"""The quantities that a claim may name, and the shape of each."""

import re
from typing import Literal, NamedTuple

import sympy as sp

from tbmath.errors import InputError, unknown
from tbmath.formulas.characters import STAR, keyboard
from tbmath.formulas.names import Names

from ...paper import RUNS
from ..nodes import keyword

POINTS = ("disease_free", "endemic")
MAY_BE_SUMS = (*POINTS, *RUNS, "bound")
OF_R0 = ("R0", "F", "V", "V_inverse", "next_generation", "sensitivity", "threshold")
SETTINGS = ("at", "until", "when")  # the keys of a claim that only some quantities take
AT_TIME, AT_TIME_ZERO = re.compile(r" ?\( ?t ?\)$"), re.compile(r" ?(?<!\^)\( ?0 ?\)$")
EITHER = "parameter or compartment"
VARIABLE, PARAMETER, CONSTANT = "compartment", "parameter", "definition of parameters"


class Shape(NamedTuple):
    """What follows a quantity's dot, what the paper prints for it, and the key that it takes."""

    subject: str | tuple[str, ...]  # VARIABLE (or a definition), PARAMETER, CONSTANT, or a word
    printed: Literal["value", "count", "bound", "function", "word", "matrix", "list", "spectrum"]
    setting: str = ""  # one of SETTINGS
    may_stand_alone: bool = False


SHAPES = {
    "R0": Shape(VARIABLE, "value", may_stand_alone=True),
    "disease_free": Shape(VARIABLE, "value"),
    "endemic": Shape(VARIABLE, "value"),
    "stable": Shape(POINTS, "word", "when"),
    "sensitivity": Shape(PARAMETER, "value"),
    "threshold": Shape(PARAMETER, "value"),
    "bifurcation": Shape(PARAMETER, "word", "when"),
    "value": Shape(VARIABLE, "value", "at"),
    "peak": Shape(VARIABLE, "value", "until"),
    "peak_time": Shape(VARIABLE, "value", "until"),
    "final": Shape(VARIABLE, "value"),
    "jacobian": Shape(POINTS, "matrix", may_stand_alone=True),
    "F": Shape((), "matrix", may_stand_alone=True),
    "V": Shape((), "matrix", may_stand_alone=True),
    "V_inverse": Shape((), "matrix", may_stand_alone=True),
    "next_generation": Shape((), "matrix", may_stand_alone=True),
    "eigenvalues": Shape(POINTS, "spectrum"),
    "characteristic": Shape(POINTS, "list"),
    "polynomial": Shape(VARIABLE, "list"),
    "count": Shape(("endemic",), "count", "when"),
    "fold": Shape(PARAMETER, "value"),
    "hopf": Shape(PARAMETER, "value"),
    "constant": Shape(CONSTANT, "value"),
    "positive": Shape((), "word", "when", may_stand_alone=True),
    "bound": Shape(VARIABLE, "bound", "when"),
    "global": Shape(POINTS, "word", "when"),
    "lyapunov": Shape(POINTS, "function", "when"),
}


class Quantity(NamedTuple):
    """What a claim is about: the `endemic` and the `I` of endemic.I."""

    kind: str
    subject: str = ""

    def __str__(self) -> str:
        return f"{self.kind}.{self.subject}" if self.subject else self.kind

    @property
    def shape(self) -> Shape:
        """What the paper prints for it."""
        return SHAPES[self.kind]

    @property
    def is_at_disease_free(self) -> bool:
        """Whether it is taken at the disease-free point."""
        return self.kind in OF_R0 or "disease_free" in self


def read_quantity(text: str, names: Names) -> Quantity:
    """Normalise a quantity's name: Sensitivity.β becomes sensitivity.beta."""
    typed, dot, name = (part.strip() for part in keyboard(text[:200]).partition("."))
    kinds = {kind.lower(): kind for kind in SHAPES}
    kind = kinds.get(re.sub(r"^r_?\{?[0o]\}?$", "r0", keyword(typed)))
    if kind is None:
        is_number = re.fullmatch(r"r_?\{?\w{1,3}\}?", keyword(typed))
        hint = "; any reproduction number is R0" if is_number else ""
        if not dot and (own := names.if_declared(typed)) in _constants(names):
            if not is_number:  # the paper's formula for R1 must not be taken on trust unasked
                return Quantity("constant", str(own))
            hint += f", and constant.{own} only works out the file's own formula"
        raise InputError(unknown("quantity", typed[:60], SHAPES) + hint)
    shape = SHAPES[kind]
    if shape.may_stand_alone and not dot:
        return Quantity(kind)
    if isinstance(shape.subject, str):
        is_sum = kind in MAY_BE_SUMS and "+" in name
        parts = re.sub(r"^\((.*)\)$", r"\1", name).split("+") if is_sum else [name]
        return Quantity(kind, "+".join(str(_subject(x.strip(), kind, names)) for x in parts))
    if keyword(name) not in shape.subject:
        forms = [kind] * shape.may_stand_alone + [f"{kind}.{each}" for each in shape.subject]
        raise InputError(f"write {' or '.join(forms)}")
    return Quantity(kind, keyword(name))


def _subject(name: str, kind: str, names: Names) -> sp.Symbol:
    model, what = names.model, str(SHAPES[kind].subject)
    among = [*model.parameters] if what == PARAMETER else [*model.states, *model.definitions]
    among = _constants(names) if what == CONSTANT else among
    if not name:
        raise InputError(f"{kind} needs a {what} after a dot, as in {kind}.{[*among, 'p'][0]}")
    name = AT_TIME.sub("", name)
    if kind in ("sensitivity", "threshold") and names.if_declared(name) in _constants(names):
        return names.declared(name)
    if what == PARAMETER:
        return settable(name, PARAMETER, names)
    is_at_point = what == VARIABLE and not names.knows(name)
    return names.find(name.rstrip(STAR) if is_at_point else name, among, what)


def _constants(names: Names) -> list[sp.Symbol]:
    """List the definitions that are made of parameters."""
    return [x for x, y in names.meanings.items() if y.free_symbols <= names.model.parameters.keys()]


def settable(name: str, kind: str, names: Names) -> sp.Symbol:
    """Find a PARAMETER, or EITHER that or a compartment. A definition's error names what to set."""
    model = names.model
    among = [*model.parameters, *(model.states if kind == EITHER else ())]
    if (symbol := names.declared(name)) not in model.definitions:
        return names.find(name, among, kind)
    used = model.written_out(symbol).free_symbols
    if free := ", ".join(str(x) for x in among if x in used):
        raise InputError(
            f"{symbol} is a formula of {free}, which can be set or varied; "
            f"{symbol} itself cannot, unless it is given a number under 'parameters'"
        )
    raise InputError(
        f"{symbol} is a definition, not a parameter; to set or vary it, "
        "give it a number under 'parameters'"
    )
