"""From the tables of a paper file to a Model."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas.faults import Doubt, Log
from tbmath.formulas.growth import check_powers, check_terms, is_complex, substitute
from tbmath.formulas.layout import are_numbered
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import BETWEEN, as_number
from tbmath.formulas.parser import constant, read_formula, read_number
from tbmath.formulas.spelling import name_key
from tbmath.formulas.tokens import argument_names, tokens
from tbmath.formulas.units import split_unit, times_in
from tbmath.model import TIME, Model, Parameter

from .nodes import Fields, Node
from .printed.statements import chains, read_assumption
from .rows import (
    DECLARING,
    STATED,
    compartment_name,
    declared_name,
    formula_text,
    listed_names,
    row_fields,
)

MODEL_KEYS = (
    *("title", "time_unit", "equations", "definitions", "parameters", "compartments"),
    *("initial", "infected", "disease_free", "new_infections", "assume"),
)

Formulas = dict[sp.Symbol, sp.Expr]
Rows = Mapping[sp.Symbol, Node]  # where each formula stands


class ReadModel(NamedTuple):
    """The names of a model that has been read, and its doubts. After a fault it is not sound."""

    names: Names
    doubts: tuple[Doubt, ...]
    is_sound: bool = True


def has_parameter_table(tables: Fields) -> bool:
    """Whether the parameters are listed. If not, any undeclared name is one."""
    return isinstance(tables["parameters"].value, dict)


def read_model(tables: Fields, doubts: Iterable[Doubt], log: Log) -> ReadModel:
    """Read a model, whose tables come with these doubts.

    After a fault, which goes to the log, the model serves only to find further faults.
    """
    reader = _ModelReader(tables, log)
    reader.names.model = reader.model()
    for name, rate in reader.names.model.equations.items():
        waves = dict.fromkeys(rate.atoms(sp.sin, sp.cos), sp.Dummy())
        if rate.xreplace(waves).has(sp.pi):
            with reader.reading(reader.rows[name]):
                log.doubt(
                    "pi could be 3.14159... or a parameter; "
                    "write those digits, or give it under 'parameters'"
                )
    return ReadModel(reader.names.for_claim(), (*doubts, *reader.doubts))


class _ModelReader:
    def __init__(self, tables: Fields, log: Log) -> None:
        self.tables, self.log, self.names = tables, log, Names(log=log)
        self.rows: dict[sp.Symbol, Node] = {}  # where each name is declared
        self.values: Formulas = {}  # the numbers of the table
        self.faulty: set[sp.Symbol] = set()  # declared, but with no meaning that can be used
        self.doubts: list[Doubt] = []
        self.infected: tuple[sp.Symbol, ...] = ()
        self.states = self.declare("equations")
        if not tables["equations"]:
            cause = "'equations' must give each compartment and its derivative, as in 'I: -gamma*I'"
            log.fault(tables["equations"].error(cause))
            self.names.refused = None
        self.defined, self.tabled = self.declare("definitions"), self.declare("parameters")
        self.names.states, self.names.varying = {*self.states}, {*self.states, *self.defined}
        is_listed = has_parameter_table(tables) or self.names.refused is None
        self.names.undeclared = "error" if is_listed else "parameter"
        self.is_numbered = False
        with suppress(InputError):  # which reading the row tells
            self.is_numbered = are_numbered([x.lines for x in self.states.values()], self.names)
        self.declare_functions()

    def model(self) -> Model:
        title, time_unit = (self.tables[x].text_if_sound(self.log) for x in ("title", "time_unit"))
        parameters, derived = self.parameters(times_in(time_unit))
        definitions = self.formulas(self.defined, "definitions") | derived
        self.names.meanings = meanings = self.resolve(definitions, self.rows)
        self.faulty |= {*self.defined, *derived} - meanings.keys()
        usable = {x: definitions[x] for x in meanings} | self.formulas(self.states, "equations")
        stated = self.compartment_tables()
        starts, free, new = (self.formulas(stated[table], table) for table in STATED)
        assumed, meant = self.assumed(), self.by_compartment("compartments")
        initial = self.initial(starts, stated["initial"])
        parameters |= {x: Parameter() for x in self.names.symbols.values() if x not in self.rows}
        return Model(
            equations={x: usable.get(x, sp.Dummy()) for x in self.states},
            parameters=parameters,
            definitions={x: usable.get(x, sp.Dummy()) for x in (*self.defined, *derived)},
            initial=initial,
            infected=self.infected,
            disease_free=free,
            new_infections=new,
            compartments={x: row.text_if_sound(self.log) for x, row in meant.items()},
            title=title,
            time_unit=time_unit,
            assume=assumed,
            starts={x: starts[x].xreplace(meanings) for x in initial if starts[x].free_symbols},
        )

    @contextmanager
    def reading(
        self, row: Node, place: str = "", name: sp.Symbol | None = None, is_number: bool = False
    ) -> Iterator[None]:
        """Act as `Log.trying`, and keep any doubt as one about this name or the whole model."""
        with self.log.trying(row.line, place) as attempt:
            yield
        number = name if is_number else None
        self.doubts += [replace(each, row_of=name, number_of=number) for each in attempt.doubts]

    def declare(self, table: str) -> dict[sp.Symbol, Node]:
        found = {}
        with self.log.trying(self.tables[table].line):
            for row in self.tables[table].rows:
                with self.log.trying(row.line) as attempt:
                    name, arguments = declared_name(table, row.key)
                    inside = argument_names(tokens(arguments, self.names))
                    symbol = self.names.declare(name)
                    self.rows[symbol] = found[symbol] = row
                    self.names.arguments |= {symbol: inside} if arguments else {}
                if attempt.failed and self.names.refused is not None:
                    self.names.refused.append(row.key)
            return found
        self.names.refused = None
        return {}

    def declare_functions(self) -> None:
        """Declare each definition f(I) as a function. With I undeclared, it is nothing else."""
        names = self.names
        for name, row in list(self.defined.items()):
            own = names.arguments.get(name, ["t"])
            if own == ["t"] or len(set(own)) < len(own) or not all(map(str.isidentifier, own)):
                continue
            with suppress(InputError):  # which reading the row tells
                names.functions[name] = formula_text(row, names)
                if names.undeclared == "error" and not all(x == "t" or names.knows(x) for x in own):
                    names.templates.add(name)
                    del self.defined[name]
        for name in sorted(names.templates, key=str):
            with self.reading(row := self.rows[name], row.cited):
                inside = names.inside(name, map(sp.Dummy, names.arguments[name]))
                read_formula(formula_text(row, inside), inside)

    def formulas(self, rows: Rows, table: str) -> Formulas:
        found: Formulas = {}
        is_numbered, is_start = self.is_numbered and table in DECLARING, table == "initial"
        for name, row in rows.items():
            # A function may be written out where it is applied, so any claim may depend on it.
            is_own = is_start or (table == "definitions" and name not in self.names.functions)
            with self.reading(row, row.cited, name if is_own else None, is_start):
                text = formula_text(row, self.names, is_numbered)
                has_unit = table in ("initial", "disease_free")
                formula = self.formula(split_unit(text, self.names)[0] if has_unit else text)
                self.check(table, name, substitute(formula, self.names.meanings))
                found[name] = formula
        return found

    def check(self, table: str, name: sp.Symbol, formula: sp.Expr) -> None:
        """Refuse a formula, with its definitions written out, that this table cannot hold."""
        if table == "equations":
            check_terms(formula)
        if table in ("equations", "new_infections"):
            check_powers(formula, self.values)
        elif table == "initial":
            self.at_table(formula)  # which may divide by zero
        elif table == "disease_free":
            if formula.has(*self.states) or (formula.has(TIME) and TIME not in self.tabled):
                raise InputError("a disease-free value must be a number or a formula of parameters")
            if name in self.infected and formula != 0:
                raise InputError("an infected compartment is 0 at the disease-free point")
            if self.at_table(formula).is_negative:
                raise InputError("a disease-free value cannot be negative")

    def formula(self, text: str) -> sp.Expr:
        formula = read_formula(text, self.names)
        if is_complex(formula):
            raise InputError("this is not a real number")
        return formula

    def parameters(self, times: set[str]) -> tuple[dict[sp.Symbol, Parameter], Formulas]:
        """Read the table: the rows with a number or nothing, and those with a formula."""
        parameters, derived = {}, {}
        for name, row in self.tabled.items():
            fields = row_fields(row, self.log)
            value = self.rows[name] = fields["value"]
            number, unit = None, ""
            with self.log.trying(value.line, value.cited) as attempt:
                text, unit = split_unit(formula_text(value, self.names), self.names)
                times = times or times_in(unit)
                if others := times_in(unit) - times:
                    self.log.warn(
                        f"{name} is given by the {min(others)}, but the model's time is in "
                        f"{min(times)}s; no unit is converted"
                    )
                if value and not as_number(text) and (formula := self.formula(text)).free_symbols:
                    derived[name] = formula
                elif value:
                    number = read_number(text, self.log)
                    self.values[name] = number.value
            own = None if name in derived else name
            self.doubts += [replace(x, row_of=name, number_of=own) for x in attempt.doubts]
            if name in derived:
                continue
            self.faulty |= {name} if attempt.failed else set()
            words = {x: fields[x].text_if_sound(self.log) for x in ("meaning", "unit", "source")}
            words["unit"] = words["unit"] or unit
            parameters[name] = Parameter(number, range=self.range(fields["range"], name), **words)
        return parameters, derived

    def range(self, node: Node, name: sp.Symbol) -> tuple[float, float] | None:
        with self.reading(node, "range", name):
            if node and isinstance(node.value, str):
                node = Node([Node(each) for each in BETWEEN.split(node.text.strip("$() "))])
            ends = [float(read_number(each.text, self.log).value) for each in node.items]
            if node and (len(ends) != 2 or ends[0] >= ends[1]):
                raise InputError("write it as [low, high], with low below high")
            return (ends[0], ends[1]) if ends else None
        return None

    def compartment_tables(self) -> dict[str, Rows]:
        """Read which compartments are infected, and return the rows of each table in STATED."""
        with self.log.trying(self.tables["infected"].line) as listing:
            self.infected = tuple(self.compartments(listed_names(self.tables["infected"])))
        stated = {table: self.by_compartment(table) for table in STATED}
        for name, row in stated["new_infections"].items():
            if self.infected and name not in self.infected and not listing.failed:
                cause = f"'new_infections' names {name}, which is not under 'infected'"
                self.log.fault(row.error(cause))
        return stated

    def by_compartment(self, table: str) -> Rows:
        rows: Rows = {}
        with self.log.trying(self.tables[table].line) as attempt:
            rows = self.compartments(self.tables[table].rows)
        if attempt.failed and table == "initial":  # the other values may use the one that is lost
            self.faulty |= set(self.states)
        return {name: row for name, row in rows.items() if row}

    def compartments(self, rows: list[Node]) -> Rows:
        found: dict[sp.Symbol, Node] = {}
        keys = {name_key(str(name)) for name in self.states}
        for row in rows:
            with self.log.trying(row.line):
                name = self.names.find(compartment_name(row.key, keys), self.states, "compartment")
                if found.setdefault(name, row) is not row:
                    raise InputError(f"{name} is given twice")
        return found

    def assumed(self) -> tuple[sp.Rel, ...]:
        found: list[sp.Rel] = []
        with self.log.trying(self.tables["assume"].line, "assume"):
            for row in chains(self.tables["assume"]):
                with self.reading(row):
                    relations = read_assumption(row.text, self.names)
                    found += relations
                    if any(map(self.is_broken, relations)):
                        self.log.warn(f"the table's values do not meet the assumption {row.text}")
        return tuple(dict.fromkeys(found))

    def is_broken(self, relation: sp.Rel) -> bool:
        """Whether it is an inequality that the table's values do not meet."""
        left, right = map(self.at_table, relation.args)
        is_open = relation.is_Equality or not (left - right).is_comparable
        return not (is_open or relation.func(left, right))

    def resolve(self, formulas: Formulas, rows: Rows) -> Formulas:
        """Write out each formula after those that it uses. A faulty one goes, with its users."""
        uses = {name: sorted(each.free_symbols, key=str) for name, each in formulas.items()}
        known: Formulas = {}
        order = None
        while order is None:
            try:
                order = [x for x in TopologicalSorter(uses).static_order() if x in uses]
            except CycleError as error:
                circle = error.args[1][::-1]
                chain = " uses ".join(map(str, circle))
                self.log.fault(rows[circle[0]].error(f"this goes in a circle: {chain}"))
                uses = {name: used for name, used in uses.items() if name not in circle}
        for name in order:
            if all(x in known or x not in formulas for x in uses[name]):
                with self.log.trying(rows[name].line, rows[name].cited):
                    check_powers(written_out := substitute(formulas[name], known), self.values)
                    known[name] = written_out
        return {name: known[name] for name in formulas if name in known}

    def at_table(self, formula: sp.Expr) -> sp.Expr:
        """Write out the definitions in a formula, and put in the table's values."""
        return substitute(substitute(formula, self.names.meanings), self.values)

    def initial(self, formulas: Formulas, rows: Rows) -> Formulas:
        """Work out the initial values, which may use one another."""
        state, resolved = {}, self.resolve({x: self.at_table(formulas[x]) for x in formulas}, rows)
        for name, value in resolved.items():
            if value.free_symbols & (self.faulty | (rows.keys() - resolved.keys())):
                continue
            with self.log.trying(rows[name].line, rows[name].cited):
                if missing := sorted(map(str, value.free_symbols)):
                    raise InputError(f"this initial value needs a value for {', '.join(missing)}")
                state[name] = constant(rows[name].text, value).value
                if state[name] < 0:
                    raise InputError("an initial value cannot be negative")
        return state
