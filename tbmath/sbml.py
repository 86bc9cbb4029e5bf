"""A model as SBML Level 3: a species and a rate rule for each compartment.

A switch is written as `piecewise`, which every simulator reads.
"""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from html import escape
from types import ModuleType
from typing import Any, TypeAlias

import sympy as sp

from .errors import NotApplicable
from .extras import require
from .model import Model, time_symbol
from .simulation.floats import SWITCHES, Choose, with_choices
from .simulation.numerical_model import numerical_model

Element: TypeAlias = Any  # an object of libSBML, which is optional and has no types

# The name in libSBML of each operation and constant.
NODES = {
    sp.Add: "AST_PLUS",
    sp.Mul: "AST_TIMES",
    sp.Pow: "AST_FUNCTION_POWER",
    sp.exp: "AST_FUNCTION_EXP",
    sp.log: "AST_FUNCTION_LN",
    sp.sin: "AST_FUNCTION_SIN",
    sp.cos: "AST_FUNCTION_COS",
    sp.acos: "AST_FUNCTION_ARCCOS",
    sp.floor: "AST_FUNCTION_FLOOR",
    sp.Abs: "AST_FUNCTION_ABS",
    sp.GreaterThan: "AST_RELATIONAL_GEQ",
    type(sp.pi): "AST_CONSTANT_PI",
    type(sp.E): "AST_CONSTANT_E",
}
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_sbml(model: Model) -> str:
    """Write the model as an SBML document. A value that the model lacks is left unset."""
    libsbml = require("libsbml", "sbml")
    stops = _stops(model)
    symbols = (*model.states, *model.parameters, *model.definitions, *stops)
    *names, population = _identifiers(libsbml, [*(x.name for x in symbols), "population"])
    ids = dict(zip(symbols, names, strict=True))
    t = time_symbol(model)

    def maths(expression: sp.Basic) -> Element:
        return _maths(libsbml, with_choices(expression), ids, t)

    def declare(element: Element, symbol: sp.Symbol, meaning: str, **more: object) -> Element:
        _set(element, Id=ids[symbol], Name=_text(symbol.name), **more)
        if meaning:
            note = escape(_text(meaning))  # once more, because setNotes parses it
            element.setNotes(f'<p xmlns="http://www.w3.org/1999/xhtml">{note}</p>')
        return element

    document = libsbml.SBMLDocument(3, 2)
    sbml = _set(document.createModel(), Name=_text(model.title))
    _set(sbml.createCompartment(), Id=population, Constant=True, SpatialDimensions=3, Size=1)
    for symbol, row in model.parameters.items():
        meaning = "; ".join(filter(None, [row.meaning, row.unit]))
        parameter = declare(sbml.createParameter(), symbol, meaning, Constant=True)
        if row.number:
            parameter.setValue(float(row.number.value))
    for symbol, expression in model.definitions.items():
        declare(sbml.createParameter(), symbol, "", Constant=False)
        _set(sbml.createAssignmentRule(), Variable=ids[symbol], Math=maths(expression))
    for symbol, rate in model.equations.items():
        meaning = model.compartments.get(symbol, "")
        species = declare(sbml.createSpecies(), symbol, meaning, Constant=False)
        _set(species, Compartment=population, HasOnlySubstanceUnits=True, BoundaryCondition=False)
        if symbol in model.initial:
            species.setInitialAmount(float(model.initial[symbol]))
        _set(sbml.createRateRule(), Variable=ids[symbol], Math=maths(rate))
    # An event only makes a simulator stop, so that it cannot step over a short pulse.
    for symbol, (first, period) in stops.items():
        declare(sbml.createParameter(), symbol, "when a switch may next flip", Constant=period == 0)
        _set(sbml.createInitialAssignment(), Symbol=ids[symbol], Math=maths(first))
        event = _set(sbml.createEvent(), UseValuesFromTriggerTime=True)
        is_due = maths(sp.GreaterThan(t, symbol, evaluate=False))
        _set(event.createTrigger(), InitialValue=True, Persistent=True, Math=is_due)
        if period != 0:
            _set(event.createEventAssignment(), Variable=ids[symbol], Math=maths(symbol + period))
    return libsbml.writeSBMLToString(document)


def _set(element: Element, **attributes: object) -> Element:
    """Call libSBML's setter of each attribute, as `setId` for `Id`, and return the element."""
    for name, value in attributes.items():
        getattr(element, f"set{name}")(value)
    return element


def _stops(model: Model) -> dict[sp.Symbol, tuple[sp.Expr, sp.Expr]]:
    """Name each stop of a model with switches, and give its first time and its period."""
    if not model.rhs.has(*SWITCHES):
        return {}
    numerical, stops = numerical_model(model), {}
    own_names = {renamed: name for name, renamed in numerical.names.items()}
    for number, stop in enumerate(numerical.schedule.stops, 1):
        time, period = (each.xreplace(own_names) for each in stop)
        if period != 0:
            time += period * (sp.floor(-time / period) + 1)
        stops[sp.Dummy(f"stop_{number}")] = time, period
    return stops


def _identifiers(libsbml: ModuleType, names: Iterable[str]) -> list[str]:
    """Make distinct ASCII identifiers: β becomes beta, and time, which is reserved, time_."""
    taken: list[str] = []
    for name in names:
        identifier = re.sub(r"[^A-Za-z0-9_]", _spelt, unicodedata.normalize("NFKC", name))
        identifier = re.sub(r"^(?=\d|$)", "_", identifier)
        while identifier in taken or _reserved(libsbml, identifier):
            identifier += "_"
        taken.append(identifier)
    return taken


def _spelt(character: re.Match[str]) -> str:
    description = unicodedata.name(character[0], "")
    if not description.startswith("GREEK"):
        return "_"
    letter = re.sub(r"\W", "", description.split()[-1]).replace("LAMDA", "LAMBDA")
    return letter.title() if character[0].isupper() else letter.lower()


def _reserved(libsbml: ModuleType, identifier: str) -> bool:
    node = libsbml.parseL3Formula(identifier)
    return node is None or node.getType() != libsbml.AST_NAME


def _text(text: str) -> str:
    """Escape text, because libSBML takes a user's "&lt;" for an entity and passes it on."""
    return escape(NOT_IN_XML.sub(" ", text), quote=False)


def _maths(
    libsbml: ModuleType, expression: sp.Expr, ids: Mapping[sp.Symbol, str], t: sp.Symbol
) -> Element:
    """Copy the tree node by node; a formula in text would give some names other meanings."""
    node, expression = libsbml.ASTNode(), _switched_off_whole(expression)
    children: tuple[sp.Expr, ...] = ()
    is_formula = isinstance(expression, sp.Expr)
    numerator, denominator = sp.fraction(expression, exact=True) if is_formula else (expression, 1)
    if expression in ids:
        _set(node, Type=libsbml.AST_NAME, Name=ids[expression])
    elif expression == t:
        _set(node, Type=libsbml.AST_NAME_TIME, Name="t")
    elif expression.is_Number:
        whole = expression.is_Integer and abs(expression) < 2**31
        node.setValue(int(expression) if whole else float(expression))
    elif denominator != 1:
        node.setType(libsbml.AST_DIVIDE)
        children = (numerator, denominator)
    elif isinstance(expression, Choose):
        node.setType(libsbml.AST_FUNCTION_PIECEWISE)
        test, above, below = expression.args
        children = (above, sp.GreaterThan(test, 0, evaluate=False), below)
    elif expression.func in NODES:
        node.setType(getattr(libsbml, NODES[expression.func]))
        children = expression.args
    else:
        raise NotApplicable(f"{expression} cannot be written in SBML")
    for child in children:
        node.addChild(_maths(libsbml, child, ids, t))
    return node


def _switched_off_whole(product: sp.Basic) -> sp.Basic:
    """Move a product inside its switch, since sqrt(t - t0) has no value before it is on."""
    for factor in product.args if product.is_Mul else ():
        if isinstance(factor, Choose) and factor.args[2] == 0:
            rest = sp.Mul(*(each for each in product.args if each != factor))
            return Choose(factor.args[0], factor.args[1] * rest, 0)
    return product
