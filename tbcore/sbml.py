"""A model as SBML Level 3: a species and a rate rule for each compartment."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from html import escape
from typing import Any

import sympy as sp

from .errors import NotApplicable
from .extras import require
from .model import TIME, Model

# The name in libSBML of each operation and constant.
NODES = {
    sp.Add: "AST_PLUS",
    sp.Mul: "AST_TIMES",
    sp.Pow: "AST_FUNCTION_POWER",
    sp.exp: "AST_FUNCTION_EXP",
    sp.log: "AST_FUNCTION_LN",
    sp.sin: "AST_FUNCTION_SIN",
    sp.cos: "AST_FUNCTION_COS",
    type(sp.pi): "AST_CONSTANT_PI",
    type(sp.E): "AST_CONSTANT_E",
}
NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def to_sbml(model: Model) -> str:
    """The SBML document as text. A value that the model lacks is left unset."""
    libsbml = require("libsbml", "sbml")
    symbols = (*model.states, *model.parameters, *model.definitions)
    *names, population = _identifiers(libsbml, [*map(str, symbols), "population"])
    ids = dict(zip(symbols, names, strict=True))

    document = libsbml.SBMLDocument(3, 2)
    sbml = document.createModel()
    sbml.setName(_text(model.title))
    container = sbml.createCompartment()
    container.setId(population)
    container.setConstant(True)
    container.setSpatialDimensions(3)
    container.setSize(1)

    def declare(element: Any, symbol: sp.Symbol, meaning: str, constant: bool) -> None:
        element.setId(ids[symbol])
        element.setName(_text(str(symbol)))
        element.setConstant(constant)
        if meaning:
            note = escape(_text(meaning))  # once more, because setNotes parses it
            element.setNotes(f'<p xmlns="http://www.w3.org/1999/xhtml">{note}</p>')

    def define(rule: Any, symbol: sp.Symbol, expression: sp.Expr) -> None:
        rule.setVariable(ids[symbol])
        rule.setMath(_maths(libsbml, expression, ids))

    for symbol, row in model.parameters.items():
        parameter = sbml.createParameter()
        declare(parameter, symbol, "; ".join(filter(None, [row.meaning, row.unit])), constant=True)
        if row.number:
            parameter.setValue(float(row.number.value))
    for symbol, expression in model.definitions.items():
        declare(sbml.createParameter(), symbol, "", constant=False)
        define(sbml.createAssignmentRule(), symbol, expression)
    for symbol, rate in model.equations.items():
        species = sbml.createSpecies()
        declare(species, symbol, model.compartments.get(symbol, ""), constant=False)
        species.setCompartment(population)
        species.setHasOnlySubstanceUnits(True)
        species.setBoundaryCondition(False)
        if symbol in model.initial:
            species.setInitialAmount(float(model.initial[symbol]))
        define(sbml.createRateRule(), symbol, rate)
    return libsbml.writeSBMLToString(document)


def _identifiers(libsbml: Any, names: Iterable[str]) -> list[str]:
    """Distinct ASCII identifiers: β becomes beta, and time, which simulators reserve, time_."""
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


def _reserved(libsbml: Any, identifier: str) -> bool:
    node = libsbml.parseL3Formula(identifier)
    return node is None or node.getType() != libsbml.AST_NAME


def _text(text: str) -> str:
    """Escaped here, because libSBML takes a user's "&lt;" for an entity and passes it on."""
    return escape(NOT_IN_XML.sub(" ", text), quote=False)


def _maths(libsbml: Any, expression: sp.Expr, ids: Mapping[sp.Symbol, str]) -> Any:
    """Copy the tree node by node; a formula in text would give some names other meanings."""
    node = libsbml.ASTNode()
    children: tuple[sp.Expr, ...] = ()
    numerator, denominator = sp.fraction(expression, exact=True)
    if expression in ids:
        node.setType(libsbml.AST_NAME)
        node.setName(ids[expression])
    elif expression == TIME:
        node.setType(libsbml.AST_NAME_TIME)
        node.setName("t")
    elif expression.is_Number:
        whole = expression.is_Integer and abs(expression) < 2**31
        node.setValue(int(expression) if whole else float(expression))
    elif denominator != 1:
        node.setType(libsbml.AST_DIVIDE)
        children = (numerator, denominator)
    elif expression.func in NODES:
        node.setType(getattr(libsbml, NODES[expression.func]))
        children = expression.args
    else:
        raise NotApplicable(f"{expression} cannot be written in SBML")
    for child in children:
        node.addChild(_maths(libsbml, child, ids))
    return node
