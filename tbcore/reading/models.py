"""From the tables of a paper file to a Model."""

import re
import unicodedata
from collections.abc import Container, Mapping
from dataclasses import replace

import sympy as sp

from ..errors import InputError
from ..model import TIME, Model, Parameter
from .characters import keyboard
from .document import Node
from .expressions import read_formula, read_number
from .growth import check_powers, substitute
from .names import Names, identity
from .resolution import Formulas, initial_state, resolve
from .text import Warnings

MODEL_KEYS = (
    *("title", "time_unit", "equations", "definitions", "parameters", "compartments"),
    *("initial", "infected", "disease_free", "new_infections"),
)
ROW_KEYS = ("value", "meaning", "unit", "range", "source")
DERIVATIVE = re.compile(r"[d∂]\(?(.+?)\)?/[d∂]t|d/dt\(?(.+?)\)?|(.+)'|(.+)\N{COMBINING DOT ABOVE}")

Tables = Mapping[str, Node]


def bare_name(key: str) -> str:
    """The S of dS/dt, S', Ṡ, S(t) or S(0)."""
    text = re.sub(r"\s*\(\s*[t𝑡0]\s*\)", "", keyboard(key))
    packed = unicodedata.normalize("NFD", text).translate(str.maketrans("𝑑𝑡", "dt", " "))
    derivative = DERIVATIVE.fullmatch(packed)
    return next(filter(None, derivative.groups())) if derivative else text


def compartment_name(key: str, identities: Container[str]) -> str:
    """As `bare_name`, and the S of S0 or S₀ unless that is a compartment itself."""
    name = bare_name(key)
    if identity(name) not in identities and identity(name).removesuffix("0") in identities:
        return re.sub(r"_?\{?[0₀]\}?$", "", name)
    return name


def row_fields(row: Node) -> dict[str, Node]:
    """A row of the parameter table, whether it is a value alone or a table."""
    given = row.fields(ROW_KEYS) if isinstance(row.value, dict) else {"value": row}
    return dict.fromkeys(ROW_KEYS, Node(line=row.line)) | given


def listed_names(node: Node) -> list[Node]:
    """The names of a list, with or without its brackets, each as the key of an empty row."""
    if isinstance(node.value, str):
        return [Node("", node.line, word) for word in re.findall(r"[^\s,;]+", node.value)]
    return [Node("", each.line, each.text) for each in node.items]


def has_parameter_table(tables: Tables) -> bool:
    """Whether the parameters are listed. If not, any undeclared name is one."""
    return isinstance(tables.get("parameters", Node()).value, dict)


def read_model(tables: Tables, warnings: Warnings) -> tuple[Model, Names]:
    """The model, and the names with which to read its claims."""
    reader = _Reader(dict.fromkeys(MODEL_KEYS, Node()) | dict(tables))
    model = reader.model()
    for name, rate in model.equations.items():
        waves = dict.fromkeys(rate.atoms(sp.sin, sp.cos), sp.Dummy())
        if rate.xreplace(waves).has(sp.pi):
            doubt = "pi is read as 3.14159...; if it is a parameter, give it under 'parameters'"
            warnings.append((reader.rows[name].line, doubt))
    return model, reader.names


class _Reader:
    def __init__(self, tables: Tables) -> None:
        self.tables, self.names = tables, Names()
        self.rows: dict[sp.Symbol, Node] = {}  # where each name is declared
        if not tables["equations"]:
            raise tables["equations"].error(
                "'equations' must give each compartment and its derivative, as in 'I: -gamma*I'"
            )
        self.states = self.declare("equations")
        self.defined = self.declare("definitions")
        self.tabled = self.declare("parameters")
        self.names.varying = {*self.states, *self.defined}
        self.names.undeclared = "error" if has_parameter_table(tables) else "parameter"

    def model(self) -> Model:
        parameters, derived = self.parameters()
        definitions = {name: self.formula(self.rows[name]) for name in self.defined} | derived
        equations = {name: self.formula(self.rows[name]) for name in self.states}
        infected = tuple(self.compartments(listed_names(self.tables["infected"])))
        initial = self.by_compartment("initial")
        disease_free = self.by_compartment("disease_free")
        new_infections = self.by_compartment("new_infections")
        starts, free, new = (
            {name: self.formula(row) for name, row in rows.items()}
            for rows in (initial, disease_free, new_infections)
        )
        parameters |= {x: Parameter() for x in self.names.symbols.values() if x not in self.rows}
        self.names.undeclared = "error"

        values = {name: row.number.value for name, row in parameters.items() if row.number}
        meanings = resolve(definitions, self.rows, {})
        for formulas, rows in ((definitions | equations, self.rows), (new, new_infections)):
            for name, formula in formulas.items():
                with rows[name].cited():
                    check_powers(substitute(formula, meanings), values)
        for name, row in disease_free.items():
            with row.cited():
                self.check_disease_free(substitute(free[name], meanings), values, name in infected)
        for name, row in new_infections.items():
            if infected and name not in infected:
                raise row.error(f"'new_infections' names {name}, which is not under 'infected'")
        return Model(
            equations=equations,
            parameters=parameters,
            definitions=definitions,
            initial=initial_state(starts, initial, meanings, values),
            infected=infected,
            disease_free=free,
            new_infections=new,
            compartments={x: row.text for x, row in self.by_compartment("compartments").items()},
            title=self.tables["title"].text,
            time_unit=self.tables["time_unit"].text,
        )

    def declare(self, table: str) -> list[sp.Symbol]:
        symbols = []
        for row in self.tables[table].rows:
            with row.blamed():
                # Anywhere else, a mark such as the prime of beta' must not be dropped.
                name = bare_name(row.key) if table == "equations" else row.key.removesuffix("(t)")
                symbols.append(self.names.declare(name))
            self.rows[symbols[-1]] = row
        return symbols

    def formula(self, row: Node) -> sp.Expr:
        with row.cited():
            formula = read_formula(row.text, self.names)
            powers = (each for each in formula.atoms(sp.Pow) if each.base.is_negative)
            if formula.has(sp.I) or any(each.is_number and not each.is_real for each in powers):
                raise InputError("this is not a real number")
            return formula

    def parameters(self) -> tuple[dict[sp.Symbol, Parameter], Formulas]:
        """The rows that hold a number or nothing, and those that hold a formula."""
        parameters, derived = {}, {}
        for name in self.tabled:
            fields = row_fields(self.rows[name])
            value = self.rows[name] = replace(fields["value"], key=self.rows[name].key)
            formula = self.formula(value) if value else None
            if formula is not None and formula.free_symbols:
                derived[name] = formula
                continue
            with value.cited():
                number = read_number(value.text) if value else None
            meaning, unit, source = (fields[key].text for key in ("meaning", "unit", "source"))
            parameters[name] = Parameter(number, meaning, unit, source, _range(fields["range"]))
        return parameters, derived

    def by_compartment(self, table: str) -> dict[sp.Symbol, Node]:
        rows = self.compartments(self.tables[table].rows)
        return {name: row for name, row in rows.items() if row}

    def compartments(self, rows: list[Node]) -> dict[sp.Symbol, Node]:
        found: dict[sp.Symbol, Node] = {}
        identities = {identity(str(name)) for name in self.states}
        for row in rows:
            with row.blamed():
                typed = compartment_name(row.key, identities)
                name = self.names.find(typed, self.states, "compartment")
            if name in found:
                raise row.error(f"{name} is given twice")
            found[name] = row
        return found

    def check_disease_free(self, formula: sp.Expr, values: Formulas, is_infected: bool) -> None:
        if formula.has(*self.states) or (formula.has(TIME) and TIME not in self.tabled):
            raise InputError("a disease-free value must be a number or a formula of parameters")
        if is_infected and formula != 0:
            raise InputError("an infected compartment is 0 at the disease-free point")
        if substitute(formula, values).is_negative:
            raise InputError("a disease-free value cannot be negative")


def _range(node: Node) -> tuple[float, float] | None:
    if not node:
        return None
    with node.blamed("range"):
        ends = [float(read_number(end.text).value) for end in node.items]
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise InputError("write it as [low, high], with low below high")
    return ends[0], ends[1]
