"""From the tables of a paper file to a Model."""

import re
import unicodedata
from collections.abc import Container, Iterable, Mapping
from graphlib import CycleError, TopologicalSorter

import sympy as sp

from ..errors import InputError
from ..model import TIME, Model, Parameter
from .characters import keyboard
from .document import Node
from .expressions import constant, read_formula, read_number
from .growth import check_powers, substitute
from .names import Names, identity
from .numerals import as_number
from .text import Warnings, quoted

MODEL_KEYS = (
    *("title", "time_unit", "equations", "definitions", "parameters", "compartments"),
    *("initial", "infected", "disease_free", "new_infections"),
)
ROW_KEYS = ("value", "meaning", "unit", "range", "source")
DERIVATIVE = re.compile(r"[d∂]\(?(.+?)\)?/[d∂]t|d/dt\(?(.+?)\)?|(.+)'|(.+)\N{COMBINING DOT ABOVE}")

Tables = Mapping[str, Node]
Formulas = dict[sp.Symbol, sp.Expr]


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
    """The names of a list, with or without its brackets."""
    if isinstance(node.value, str):
        return [Node(word, node.line) for word in re.findall(r"[^\s,;]+", node.value)]
    return node.items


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
        self.names.undeclared = "error" if self.tabled else "parameter"

    def model(self) -> Model:
        parameters, derived = self.parameters()
        definitions = {name: self.formula(self.rows[name]) for name in self.defined} | derived
        equations = {name: self.formula(self.rows[name]) for name in self.states}
        infected = self.infected()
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
        meanings = _resolve(definitions, self.rows, {})
        for formulas, rows in [
            (definitions, self.rows),
            (equations, self.rows),
            (new, new_infections),
        ]:
            for name, formula in formulas.items():
                with rows[name].blamed(_place(rows[name])):
                    check_powers(substitute(formula, meanings), values)
        for name, row in disease_free.items():
            with row.blamed(_place(row)):
                self.check_disease_free(substitute(free[name], meanings), values, name in infected)
        for name, row in new_infections.items():
            if infected and name not in infected:
                raise row.error(f"'new_infections' names {name}, which is not under 'infected'")
        return Model(
            equations=equations,
            parameters=parameters,
            definitions=definitions,
            initial=_initial_state(starts, initial, meanings, values),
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
        text = row.text
        with row.blamed(_place(row)):
            formula = read_formula(text, self.names)
            powers = (each for each in formula.atoms(sp.Pow) if each.base.is_negative)
            if formula.has(sp.I) or any(each.is_number and not each.is_real for each in powers):
                raise InputError("this is not a real number")
            return formula

    def parameters(self) -> tuple[dict[sp.Symbol, Parameter], Formulas]:
        """The rows that hold a number or nothing, and those that hold a formula."""
        parameters, derived = {}, {}
        for name in self.tabled:
            row = self.rows[name]
            fields = row_fields(row)
            value = Node(fields["value"].text, fields["value"].line, row.key)
            with value.blamed(_place(value)):
                number = as_number(value.text)
            if value and not number:
                formula = self.formula(value)
                if formula.free_symbols:
                    derived[name] = formula
                    continue
                with value.blamed(_place(value)):
                    number = constant(value.text, formula)
            meaning, unit, source = (fields[key].text for key in ("meaning", "unit", "source"))
            parameters[name] = Parameter(number, meaning, unit, source, _range(fields["range"]))
        return parameters, derived

    def infected(self) -> tuple[sp.Symbol, ...]:
        return tuple(
            self.compartments((each.text, each) for each in listed_names(self.tables["infected"]))
        )

    def by_compartment(self, table: str) -> dict[sp.Symbol, Node]:
        rows = self.compartments((row.key, row) for row in self.tables[table].rows)
        return {name: row for name, row in rows.items() if row}

    def compartments(self, entries: Iterable[tuple[str, Node]]) -> dict[sp.Symbol, Node]:
        found: dict[sp.Symbol, Node] = {}
        identities = {identity(str(name)) for name in self.states}
        for key, row in entries:
            with row.blamed():
                name = self.names.find(
                    compartment_name(key, identities), self.states, "compartment"
                )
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


def _place(row: Node) -> str:
    return f"{row.key}: {quoted(row.text)}" if row else row.key


def _range(node: Node) -> tuple[float, float] | None:
    if not node:
        return None
    with node.blamed("range"):
        ends = [float(read_number(end.text).value) for end in node.items]
        if len(ends) != 2 or ends[0] >= ends[1]:
            raise InputError("write it as [low, high], with low below high")
    return ends[0], ends[1]


def _resolve(formulas: Formulas, rows: Mapping[sp.Symbol, Node], values: Formulas) -> Formulas:
    """Write out formulas that use one another, each after those that it uses."""
    uses = {
        name: [x for x in formulas if x in used]
        for name, used in ((n, f.free_symbols) for n, f in formulas.items())
    }
    try:
        order = list(TopologicalSorter(uses).static_order())
    except CycleError as error:
        circle = error.args[1][::-1]
        chain = " uses ".join(map(str, circle))
        raise rows[circle[0]].error(f"this goes in a circle: {chain}") from None
    known = dict(values)
    for name in order:
        with rows[name].blamed(
            _place(rows[name]) if isinstance(rows[name].value, str) else str(name)
        ):
            known[name] = substitute(formulas[name], known)
    return {name: known[name] for name in formulas}


def _initial_state(
    formulas: Formulas, rows: Mapping[sp.Symbol, Node], meanings: Formulas, values: Formulas
) -> Formulas:
    """An initial value may use parameters, definitions and other initial values."""
    written_out = {}
    for name, formula in formulas.items():
        with rows[name].blamed(_place(rows[name])):
            written_out[name] = substitute(formula, meanings)
    state = {}
    for name, value in _resolve(written_out, rows, values).items():
        with rows[name].blamed(_place(rows[name])):
            if missing := sorted(map(str, value.free_symbols)):
                raise InputError(f"this initial value needs a value for {', '.join(missing)}")
            state[name] = constant(rows[name].text, value).value
            if state[name] < 0:
                raise InputError("an initial value cannot be negative")
    return state
