"""From the tables of a paper file to a Model."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import replace

import sympy as sp

from tbmath.errors import InputError
from tbmath.formulas.asides import are_numbered
from tbmath.formulas.characters import unpunctuated
from tbmath.formulas.faults import Attempt, Log
from tbmath.formulas.growth import check_powers, check_terms, is_complex, substitute
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import BETWEEN, as_number
from tbmath.formulas.parser import read_formula, read_number
from tbmath.formulas.spelling import name_key
from tbmath.formulas.tokens import argument_names, tokens
from tbmath.formulas.units import split_unit, times_in
from tbmath.model import TIME, Model, Parameter

from .dependence import RowDoubt
from .nodes import Node
from .printed.statements import chains, read_assumption
from .resolution import Formulas, Rows, resolve, resolve_initial
from .rows import compartment_name, declared_name, listed_names, right_side, row_fields

MODEL_KEYS = (
    *("title", "time_unit", "equations", "definitions", "parameters", "compartments"),
    *("initial", "infected", "disease_free", "new_infections", "assume"),
)

Tables = Mapping[str, Node]


def has_parameter_table(tables: Tables) -> bool:
    """Whether the parameters are listed. If not, any undeclared name is one."""
    return isinstance(tables.get("parameters", Node()).value, dict)


def read_model(tables: Tables, log: Log) -> tuple[Model, Names, list[RowDoubt]]:
    """Read a model. Return it with the names for reading its claims, and its doubts.

    After a fault, which goes to the log, the model serves only to find further faults.
    """
    reader = _Reader(dict.fromkeys(MODEL_KEYS, Node()) | dict(tables), log)
    model = reader.model()
    for name, rate in model.equations.items():
        waves = dict.fromkeys(rate.atoms(sp.sin, sp.cos), sp.Dummy())
        if rate.xreplace(waves).has(sp.pi):
            with reader.reading(reader.rows[name]):
                log.doubt(
                    "pi could be 3.14159... or a parameter; "
                    "write those digits, or give it under 'parameters'"
                )
    return model, reader.names.for_claim(), reader.doubts


class _Reader:
    def __init__(self, tables: Tables, log: Log) -> None:
        self.tables, self.log, self.names = tables, log, Names(log=log)
        self.rows: dict[sp.Symbol, Node] = {}  # where each name is declared
        self.faulty: set[sp.Symbol] = set()  # declared, but with no meaning that can be used
        self.times: set[str] = set()  # the units of time that were met
        self.doubts: list[RowDoubt] = []
        self.states = self.declare("equations")
        if not tables["equations"]:
            cause = "'equations' must give each compartment and its derivative, as in 'I: -gamma*I'"
            log.fault(tables["equations"].error(cause))
            self.names.refused = None
        self.defined = self.declare("definitions")
        self.tabled = self.declare("parameters")
        self.names.states, self.names.varying = {*self.states}, {*self.states, *self.defined}
        is_listed = has_parameter_table(tables) or self.names.refused is None
        self.names.undeclared = "error" if is_listed else "parameter"
        self.is_numbered = False
        with suppress(InputError):  # which reading the row tells
            self.is_numbered = are_numbered([self.rows[x].lines for x in self.states], self.names)
        self.declare_functions()

    def model(self) -> Model:
        title, time_unit = (self.text(self.tables[key]) for key in ("title", "time_unit"))
        self.times = times_in(time_unit)
        parameters, derived = self.parameters()
        definitions = (
            self.formulas({x: self.rows[x] for x in self.defined}, "definitions") | derived
        )
        equations = self.formulas({x: self.rows[x] for x in self.states}, "equations")
        infected, initial, disease_free, new_infections = self.compartment_tables()
        starts, free = (
            self.formulas(initial, "initial"),
            self.formulas(disease_free, "disease_free"),
        )
        new, assumed = self.formulas(new_infections, "new_infections"), self.assumed()
        parameters |= {x: Parameter() for x in self.names.symbols.values() if x not in self.rows}

        values = {name: row.number.value for name, row in parameters.items() if row.number}
        meanings = resolve(definitions, self.rows, {}, self.log)
        self.names.meanings = meanings
        self.faulty |= {*self.defined, *derived} - meanings.keys()
        usable = {name: definitions[name] for name in meanings} | equations
        usable = self.within_limits(usable, self.rows, meanings, values)
        new = self.within_limits(new, new_infections, meanings, values)
        for name, formula in free.items():
            with self.log.trying(disease_free[name].line, disease_free[name].cited):
                self.check_disease_free(substitute(formula, meanings), values, name in infected)
        for relation, row in assumed.items():
            with self.log.trying(row.line, "assume"):
                left, right = (substitute(substitute(x, meanings), values) for x in relation.args)
                is_open = relation.is_Equality or not (left - right).is_comparable
                if not (is_open or relation.func(left, right)):
                    self.log.warn(f"the table's values do not meet the assumption {row.text}")
        meant = self.by_compartment("compartments")
        state = resolve_initial(starts, initial, meanings | values, self.faulty, self.log)
        return Model(
            equations={x: usable.get(x, sp.Dummy()) for x in self.states},
            parameters=parameters,
            definitions={x: usable.get(x, sp.Dummy()) for x in (*self.defined, *derived)},
            initial=state,
            infected=infected,
            disease_free=free,
            new_infections=new,
            compartments={name: self.text(row) for name, row in meant.items()},
            title=title,
            time_unit=time_unit,
            assume=tuple(assumed),
            starts={x: starts[x].xreplace(meanings) for x in state if starts[x].free_symbols},
        )

    @contextmanager
    def reading(
        self, row: Node, place: str = "", name: sp.Symbol | None = None
    ) -> Iterator[Attempt]:
        """Act as `Log.trying`, and keep any doubt as one about this name or the whole model."""
        with self.log.trying(row.line, place) as attempt:
            yield attempt
        self.doubts += [RowDoubt(each, name) for each in attempt.doubts]

    def assumed(self) -> dict[sp.Rel, Node]:
        found: dict[sp.Rel, Node] = {}
        with self.log.trying(self.tables["assume"].line, "assume"):
            for row in chains(self.tables["assume"]):
                with self.reading(row):
                    found |= dict.fromkeys(read_assumption(row.text, self.names), row)
        return found

    def text(self, node: Node) -> str:
        with self.log.trying(node.line):
            return node.text
        return ""

    def declare(self, table: str) -> list[sp.Symbol]:
        symbols = []
        with self.log.trying(self.tables[table].line):
            for row in self.tables[table].rows:
                with self.log.trying(row.line) as attempt:
                    name, arguments = declared_name(table, row.key)
                    inside = argument_names(tokens(arguments, self.names))
                    symbols.append(self.names.declare(name))
                    self.rows[symbols[-1]] = row
                    self.names.arguments |= {symbols[-1]: inside} if arguments else {}
                if attempt.failed and self.names.refused is not None:
                    self.names.refused.append(row.key)
            return symbols
        self.names.refused = None
        return []

    def declare_functions(self) -> None:
        """Let a definition f(I) be applied to other names. If I is undeclared, it must be."""
        for name in list(self.defined):
            own, row = self.names.arguments.get(name, ["t"]), self.rows[name]
            if own == ["t"] or len(set(own)) < len(own) or not all(map(str.isidentifier, own)):
                continue
            with suppress(InputError):  # which reading the row tells
                self.names.functions[name] = unpunctuated(
                    without_layout(right_side(row), self.names)
                )
            is_known = all(x == "t" or self.names.knows(x) for x in own)
            if name in self.names.functions and not is_known and self.names.undeclared == "error":
                self.names.templates.add(name)
                self.defined.remove(name)
        for name in sorted(self.names.templates, key=str):
            with self.reading(row := self.rows[name], row.cited):
                inside = self.names.inside(name, map(sp.Dummy, self.names.arguments[name]))
                read_formula(unpunctuated(without_layout(right_side(row), inside)), inside)

    def formulas(self, rows: Rows, table: str) -> Formulas:
        found: Formulas = {}
        is_numbered = self.is_numbered and table in ("equations", "definitions")
        for name, row in rows.items():
            with self.log.trying(row.line, row.cited) as attempt:
                text = unpunctuated(without_layout(right_side(row), self.names, is_numbered))
                has_unit = table in ("initial", "disease_free")
                found[name] = self.formula(split_unit(text, self.names)[0] if has_unit else text)
            # A function may be written out where it is applied, so any claim may depend on it.
            is_own = table == "initial" or (
                table == "definitions" and name not in self.names.functions
            )
            about = name if is_own else None
            self.doubts += [RowDoubt(each, about, table == "initial") for each in attempt.doubts]
        return found

    def formula(self, text: str) -> sp.Expr:
        formula = read_formula(text, self.names)
        if is_complex(formula):
            raise InputError("this is not a real number")
        return formula

    def parameters(self) -> tuple[dict[sp.Symbol, Parameter], Formulas]:
        """Read the table: the rows with a number or nothing, and those with a formula."""
        parameters, derived = {}, {}
        for name in self.tabled:
            fields = row_fields(self.rows[name], self.log)
            value = self.rows[name] = replace(fields["value"], key=self.rows[name].key)
            number, unit = None, ""
            with self.log.trying(value.line, value.cited) as attempt:
                text, unit = split_unit(without_layout(right_side(value), self.names), self.names)
                self.check_unit(name, unit)
                if value and not as_number(text) and (formula := self.formula(text)).free_symbols:
                    derived[name] = formula
                elif value:
                    number = read_number(text, self.log)
            self.doubts += [RowDoubt(x, name, name not in derived) for x in attempt.doubts]
            if name in derived:
                continue
            self.faulty |= {name} if attempt.failed else set()
            meaning, stated, source = (self.text(fields[x]) for x in ("meaning", "unit", "source"))
            span = self.range(fields["range"], name)
            parameters[name] = Parameter(number, meaning, stated or unit, source, span)
        return parameters, derived

    def check_unit(self, name: sp.Symbol, unit: str) -> None:
        if self.times and (others := times_in(unit) - self.times):
            self.log.warn(
                f"{name} is given by the {min(others)}, but the model's time is in "
                f"{min(self.times)}s; no unit is converted"
            )
        self.times = self.times or times_in(unit)

    def range(self, node: Node, name: sp.Symbol) -> tuple[float, float] | None:
        with self.reading(node, "range", name):
            is_text = node and isinstance(node.value, str)
            texts = (
                BETWEEN.split(node.text.strip("$() ")) if is_text else [x.text for x in node.items]
            )
            ends = [float(read_number(text, self.log).value) for text in texts]
            if node and (len(ends) != 2 or ends[0] >= ends[1]):
                raise InputError("write it as [low, high], with low below high")
            return (ends[0], ends[1]) if ends else None
        return None

    def compartment_tables(self) -> tuple[tuple[sp.Symbol, ...], Rows, Rows, Rows]:
        infected: tuple[sp.Symbol, ...] = ()
        with self.log.trying(self.tables["infected"].line) as listing:
            infected = tuple(self.compartments(listed_names(self.tables["infected"])))
        new = self.by_compartment("new_infections")
        for name in new.keys() - infected if infected and not listing.failed else ():
            cause = f"'new_infections' names {name}, which is not under 'infected'"
            self.log.fault(new[name].error(cause))
        return infected, self.by_compartment("initial"), self.by_compartment("disease_free"), new

    def by_compartment(self, table: str) -> dict[sp.Symbol, Node]:
        with self.log.trying(self.tables[table].line) as attempt:
            rows = self.compartments(self.tables[table].rows)
        if attempt.failed and table == "initial":  # the other values may use the one that is lost
            self.faulty |= set(self.states)
        is_table = isinstance(self.tables[table].value, dict)
        return {name: row for name, row in rows.items() if row} if is_table else {}

    def compartments(self, rows: list[Node]) -> dict[sp.Symbol, Node]:
        found: dict[sp.Symbol, Node] = {}
        keys = {name_key(str(name)) for name in self.states}
        for row in rows:
            with self.log.trying(row.line):
                typed = compartment_name(row.key, keys)
                name = self.names.find(typed, self.states, "compartment")
                if found.setdefault(name, row) is not row:
                    raise InputError(f"{name} is given twice")
        return found

    def within_limits(
        self, formulas: Formulas, rows: Rows, meanings: Formulas, values: Formulas
    ) -> Formulas:
        sound = {}
        for name, formula in formulas.items():
            with self.log.trying(rows[name].line, rows[name].cited):
                check_powers(written_out := substitute(formula, meanings), values)
                if name in self.states:
                    check_terms(written_out)
                sound[name] = formula
        return sound

    def check_disease_free(self, formula: sp.Expr, values: Formulas, is_infected: bool) -> None:
        if formula.has(*self.states) or (formula.has(TIME) and TIME not in self.tabled):
            raise InputError("a disease-free value must be a number or a formula of parameters")
        if is_infected and formula != 0:
            raise InputError("an infected compartment is 0 at the disease-free point")
        if substitute(formula, values).is_negative:
            raise InputError("a disease-free value cannot be negative")
