"""Read a paper file: its model, its variants and its claims."""

import ast
import operator
import os
import re
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

import sympy as sp
import yaml

from ..errors import InputError
from ..model import Model, Number, Parameter
from ..paper import Claim, Paper

PAPERS = Path(__file__).parents[1] / "papers"
OPERATORS = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
    ast.USub: operator.neg,
}
FUNCTIONS = {
    "exp": sp.exp,
    "log": sp.log,
    "ln": sp.log,
    "sqrt": sp.sqrt,
    "sin": sp.sin,
    "cos": sp.cos,
}


def bundled():
    return sorted(path.stem for path in PAPERS.glob("*.yml"))


def load(name_or_path):
    path = PAPERS / f"{name_or_path}.yml" if name_or_path in bundled() else Path(name_or_path)
    if given := os.environ.get("TBCORE_PAPER"):
        chapter = yaml.load(Path(given).read_bytes(), yaml.BaseLoader).get("chapter")
        if path.stem in (Path(given).stem, chapter):
            path = Path(given)
    data = yaml.load(path.read_bytes(), yaml.BaseLoader)
    variants = {name: _model({**data, **each}) for name, each in data.get("variants", {}).items()}
    claims = {each["id"]: _claim(each) for each in data.get("claims", [])}
    return Paper(
        path.stem,
        path,
        _model(data),
        variants,
        claims,
        data.get("title", ""),
        data.get("chapter", ""),
    )


def parse_model(yaml_text):
    return _model(yaml.load(yaml_text, yaml.BaseLoader))


def read_number(text):
    plain = text.replace(".", "") if text.count(".") > 1 else text
    if re.fullmatch(r"\d+/\d+", plain):
        return Number(text, sp.Rational(plain))
    try:
        decimal = (
            Decimal(plain.rstrip("%")) / (100 if "%" in plain else 1)
            if "%" in plain
            else Decimal(plain)
        )
    except ArithmeticError:
        raise InputError(f"'{text}' is not a number") from None
    return Number(
        text,
        sp.Rational(*decimal.as_integer_ratio()),
        sp.Integer(10) ** decimal.as_tuple().exponent,
    )


def read_name(text, model):
    return model.symbol(text)


def read_assignment(text, model):
    name, _, value = text.partition("=")
    return read_name(name, model), read_number(value)


def _formula(text):
    def walk(node):
        match node:
            case ast.BinOp(left, op, right):
                return OPERATORS[type(op)](walk(left), walk(right))
            case ast.UnaryOp(op, operand):
                return OPERATORS[type(op)](walk(operand))
            case ast.Call(ast.Name(name), [argument]):
                return FUNCTIONS[name](walk(argument))
            case ast.Name(name):
                return sp.pi if name == "pi" else sp.Symbol(name.replace("lambda_", "lambda"))
            case ast.Constant(int() | float() as value):
                return sp.Rational(repr(value))
        raise SyntaxError(text)

    if isinstance(text, list):
        return sp.ImmutableMatrix(
            [[*map(_formula, row)] if isinstance(row, list) else _formula(row) for row in text]
        )
    return walk(
        ast.parse(
            " ".join(text.replace("^", "**").replace("lambda", "lambda_").split()), mode="eval"
        ).body
    )


def _model(data):
    def table(key, read):
        return {sp.Symbol(name): read(each) for name, each in data.get(key, {}).items()}

    def row(each):
        each = each if isinstance(each, dict) else {"value": each}
        return Parameter(
            read_number(each["value"]) if each.get("value") else None,
            each.get("meaning", ""),
            each.get("unit", ""),
            each.get("source", ""),
            tuple(map(float, each.get("range", ()))) or None,
        )

    return Model(
        table("equations", _formula),
        table("parameters", row),
        table("definitions", _formula),
        table("initial", _formula),
        tuple(map(sp.Symbol, data.get("infected", ()))),
        table("disease_free", _formula),
        table("new_infections", _formula),
        table("compartments", str),
        data.get("title", ""),
        data.get("time_unit", ""),
    )


def _claim(data):
    printed, number, formula = data.get("printed", ""), None, None
    with suppress(InputError, AttributeError):
        number = read_number(printed)
    if number is None and not data.get("quantity", "").startswith(("stable", "bifurcation")):
        with suppress(SyntaxError, KeyError):
            formula = _formula(printed)
    return Claim(
        data["id"],
        data.get("where", ""),
        data.get("says", ""),
        str(printed),
        number,
        formula,
        data.get("quantity"),
        data.get("variant"),
        {sp.Symbol(name): read_number(each) for name, each in data.get("with", {}).items()},
        read_number(data["within"]).value if "within" in data else None,
        data.get("verdict"),
        data.get("reason", ""),
    )
