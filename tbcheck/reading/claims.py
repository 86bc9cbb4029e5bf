"""The claims of a paper file: what is printed, and which quantity it is said to be."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import sympy as sp

from tbmath.errors import InputError, unknown
from tbmath.formulas import limits
from tbmath.formulas.characters import keyboard
from tbmath.formulas.faults import Doubt, FollowOn, Log
from tbmath.formulas.growth import check_powers, substitute
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import Names
from tbmath.formulas.parser import read_number
from tbmath.formulas.text import quoted
from tbmath.formulas.units import without_unit
from tbmath.model import Model, Number

from ..paper import VERDICTS, Claim, ClaimFields
from .dependence import RowDoubt, bearing_on
from .nodes import Node, keyword
from .printed.quantities import POINTS, SHAPES, read_quantity, settable, shape_of
from .printed.statements import fixed_values, formula_and_value, read_hypotheses
from .printed.tables import Fields, point_cells, table_cells
from .printed.values import read_for_chapter, read_printed
from .rows import as_table

CLAIM_KEYS = (
    *("id", "where", "says", "quantity", "variant", "with", "at", "until", "when", "table"),
    *("printed", "within", "verdict", "reason", "cause"),
)
ID = re.compile(r"[^\W_][\w.\u0300-\u036f-]{0,99}")


class ReadModel(NamedTuple):
    """A model that has been read, with its names and doubts. After a fault it is not sound."""

    model: Model
    names: Names
    doubts: list[RowDoubt]
    is_sound: bool = True


ReadModels = Mapping[str | None, ReadModel | None]  # by variant; None is the main one


def read_claims(
    node: Node, subjects: ReadModels, causes: Mapping[str, str], log: Log
) -> dict[str, Claim]:
    """Read the sound claims by id, in the file's order. The others' faults go to the log."""
    reader = _Reader(subjects, causes, log)
    with log.trying(node.line):
        for position, item in enumerate(node.items, 1):
            reader.entry(item, str(position))
    return reader.claims


def read_override(name: str, value: str, model: Model, names: Names) -> tuple[sp.Symbol, Number]:
    """Read another value for a parameter, or another initial value for a compartment."""
    among = [*model.parameters, *model.states]
    name = re.sub(r" ?(?<!\^)\( ?0 ?\)$", "", keyboard(name[:200]))
    symbol = settable(name, among, "parameter or compartment", model, names)
    number = _read_value(value, model, names)
    if symbol in model.states and number.value < 0:
        raise InputError(f"the initial value of {symbol} cannot be negative")
    moved = model.with_values({symbol: number})
    check_powers(model.rhs, moved.values)
    check_powers(sp.Tuple(*model.starts.values()), {**moved.values, **moved.initial})
    return symbol, number


def _read_value(text: str, model: Model, names: Names) -> Number:
    return read_number(without_unit(without_layout(text, names), names, model), names.log)


def _with_doubts(claims: dict[str, Claim], doubts: Sequence[Doubt]) -> dict[str, Claim]:
    return {id: replace(each, doubts=(*each.doubts, *doubts)) for id, each in claims.items()}


class _Reader:
    def __init__(self, subjects: ReadModels, causes: Mapping[str, str], log: Log) -> None:
        self.subjects, self.causes, self.log = subjects, causes, log
        self.claims: dict[str, Claim] = {}
        self.lines: dict[str, int] = {}  # of every id, whether its claim is sound or not
        self.results = {x: each.names.with_results() for x, each in subjects.items() if each}

    def entry(self, item: Node, position: str) -> None:
        """Read one entry of `claims`, which may give several claims."""
        rows = item.value.values() if isinstance(item.value, dict) else ()
        ids = [
            x.text for x in rows if keyword(x.key) == "id" and x.value and isinstance(x.value, str)
        ]
        id = ids[0] if ids else position
        with self.log.trying(item.line, f"claim {quoted(id)}"):
            with self.log.trying(item.line) as keys:
                fields = dict.fromkeys(CLAIM_KEYS, Node(line=item.line))
                fields |= item.fields(CLAIM_KEYS, self.log)
                self.register(fields["id"].text or id, fields["id"])
            if not isinstance(item.value, dict) and item:
                return
            point = fields["quantity"].value
            is_several = fields["table"] or (isinstance(point, str) and keyword(point) in POINTS)
            found = self.table(id, fields) if is_several else self.chain(id, item.line, fields)
            self.claims |= {} if keys.failed else found

    def register(self, id: str, node: Node) -> None:
        if not ID.fullmatch(id):
            cause = "may hold only letters, digits and - _ . since it names a link"
            self.log.fault(node.error(f"the id {quoted(id)} {cause}"))
        elif id in self.lines:
            self.log.fault(node.error(f"duplicate id '{id}', first given on line {self.lines[id]}"))
        self.lines.setdefault(id, node.line)

    def table(self, id: str, fields: Fields) -> dict[str, Claim]:
        """Read a printed table or point as a claim for each cell."""
        subject = self.subject(fields["variant"])
        found: dict[str, Claim] = {}
        with self.log.trying(fields["printed"].line) as layout:
            point = [] if fields["table"] else [*point_cells(fields, subject.model, subject.names)]
        if layout.failed:
            raise FollowOn
        parts = point or table_cells(fields, subject.model, subject.names, self.log)
        for label, cell in parts:
            limits.at_most(limits.ROWS["claims"], len(self.lines), "claims, with tables' cells")
            line = cell["printed"].line
            with self.log.trying(line, f"cell {label}") as attempt:
                name = cell["id"].text or f"{id}.{label.replace('+', '-')}"
                self.register(name, cell["printed"])
                claim = self.chain(name, line, cell)
            whole = f"{id} {label.partition('.')[0]}" if fields["table"] else id
            found |= {} if attempt.failed else {x: replace(claim[x], whole=whole) for x in claim}
        return _with_doubts(found, layout.doubts)

    def chain(self, id: str, line: int, fields: Fields) -> dict[str, Claim]:
        """Read one claim, or two for a formula with its value, as R0 = β/γ = 1.136."""
        node, both = fields["printed"], None
        with self.log.trying(node.line) as layout, suppress(InputError):  # which the claim tells
            subject = self.subject(fields["variant"])
            quantity = read_quantity(fields["quantity"].text, subject.model, subject.names)
            if shape_of(quantity).printed == "value" and not fields["verdict"]:
                text = without_layout(node.lines, subject.names)
                both = formula_and_value(text, quantity.partition(".")[2], subject.names)
        if not both:
            return self.claim(id, line, fields)
        formula, value = (fields | {"printed": Node(text, node.line)} for text in both)
        self.register(f"{id}.value", node)
        found = self.claim(id, line, formula | {"within": Node(line=line)})
        return _with_doubts(found | self.claim(f"{id}.value", line, value), layout.doubts)

    def subject(self, variant: Node) -> ReadModel:
        name = variant.text or None
        if name not in self.subjects:
            raise variant.error(unknown("variant", variant.text[:60], filter(None, self.subjects)))
        if (subject := self.subjects[name]) is None:
            raise FollowOn
        return subject

    def claim(self, id: str, line: int, fields: Fields) -> dict[str, Claim]:
        """Return {id: claim}, or {} if it is faulty. Each key's fault is logged separately."""
        found: ClaimFields = {}
        with self.log.trying(line) as attempt:
            for key in ("where", "says", "reason"):
                with self.log.trying(fields[key].line):
                    found[key] = fields[key].text
            with self.log.trying(fields["verdict"].line):
                found["verdict"] = _verdict(fields)
            with self.log.trying(fields["cause"].line):
                found["cause"] = cause = fields["cause"].text
                if cause and self.causes and cause not in self.causes:
                    raise InputError(unknown("cause", cause[:60], self.causes))
            subject = self.subject(fields["variant"])
            found["variant"] = fields["variant"].text or None
            found["overrides"] = self.overrides(fields, subject)
            found |= self.statement(fields, subject, found)
        if attempt.failed or not subject.is_sound:
            return {}
        claim = Claim(id=id, line=line, doubts=attempt.doubts, **found)
        claim = _with_starts(claim, subject.model)
        return _with_doubts({id: claim}, bearing_on(claim, subject.model, subject.doubts))

    def overrides(self, fields: Fields, subject: ReadModel) -> dict[sp.Symbol, Number]:
        overrides: dict[sp.Symbol, Number] = {}
        with self.log.trying(fields["with"].line):
            fixed = fixed_values(fields["when"], subject.model, subject.names)
            for row in [*as_table(fields["with"]).rows, *fixed]:
                with self.log.trying(row.line, "with"):
                    symbol, number = read_override(row.key, row.lines, subject.model, subject.names)
                    if overrides.setdefault(symbol, number) is not number:
                        raise InputError(f"{symbol} is given twice")
        return overrides

    def statement(self, fields: Fields, subject: ReadModel, claim: ClaimFields) -> ClaimFields:
        """Read the quantity, the keys that go with it, and what is printed."""
        model, names, node = subject.model, self.results[claim["variant"]], fields["printed"]
        with fields["quantity"].blamed():
            text = fields["quantity"].text
            quantity = read_quantity(text, model, subject.names) if text else None
        found: ClaimFields = {"quantity": quantity}
        is_checked = claim.get("verdict", "not-checkable") != "not-checkable"
        for key in ("at", "until", "when"):
            with self.log.trying(fields[key].line, key):
                found[key] = _setting(key, fields[key], quantity, is_checked, model, names)
        with self.log.trying(node.line, "printed") as printing:
            is_rough = bool(fields["within"])
            if quantity and not node and is_checked:
                raise InputError(f"give what the paper prints for {quantity}")
            if quantity and node:
                found |= read_printed(node, quantity, model, names, is_rough)
            elif node:
                found |= read_for_chapter(node, subject.names, is_rough)
            if found.get("formula") is not None:
                _check_size(found["formula"], model.with_values(claim["overrides"]), names)
        with fields["within"].blamed("within"):
            return (
                found
                if printing.failed
                else found | _within(fields["within"].text, found, self.log)
            )


def _with_starts(claim: Claim, model: Model) -> Claim:
    """Add to a claim's values each initial value that follows from its `with`."""
    if claim.quantity is None and claim.formula is not None:  # there `with` substitutes for names
        return claim
    try:
        return replace(claim, overrides=model.with_starts_following(claim.overrides))
    except InputError as error:
        text = f"{error.cause} here; give it too, under 'with'"
        lost = [Doubt(text, claim.line or 1, x) for x in model.starts if x not in claim.overrides]
        return replace(claim, doubts=(*claim.doubts, *(lost if claim.when is None else ())))


def _verdict(fields: Fields) -> str | None:
    verdict = keyword(fields["verdict"].text).replace("_", "-") or None
    if verdict and verdict not in VERDICTS:
        raise InputError(unknown("verdict", verdict[:60], VERDICTS))
    if verdict == "not-checkable" and not fields["reason"]:
        raise InputError("a not-checkable claim needs a 'reason': what is missing")
    return verdict


def _setting(
    key: str, node: Node, quantity: str | None, is_checked: bool, model: Model, names: Names
) -> sp.Rational | tuple[sp.Rel, ...] | None:
    """Read the value of `at`, `until` or `when`."""
    applies = quantity is None or key in shape_of(quantity).keys
    if not node:
        if key == "at" and quantity and applies and is_checked:
            raise InputError(f"give the time of {quantity}, as in 'at: 10'")
        return None
    if not applies:
        kinds = ", ".join(kind for kind, shape in SHAPES.items() if key in shape.keys)
        raise InputError(f"this does not apply to {quantity}, only to {kinds}")
    if key == "when":
        return read_hypotheses(node, model, names)
    time = _read_value(re.sub(r"^\$?t *= *", "", node.text), model, names).value
    if time < 0 or (time == 0 and key == "until"):
        raise InputError("a run starts at time 0, so give a later time")
    return time


def _check_size(formula: sp.Basic, model: Model, names: Names) -> None:
    for entry in formula if formula.is_Matrix else [formula]:
        check_powers(substitute(entry, names.meanings), model.values)


def _within(text: str, found: ClaimFields, log: Log) -> ClaimFields:
    if not text:
        return {}
    quantity, number = found["quantity"], found.get("number")
    if quantity and (shape_of(quantity).printed in ("word", "function") or found.get("relation")):
        raise InputError("this applies only to a printed number or formula")
    typed = keyboard(text[:200]).removeprefix("±").strip()
    within = read_number(typed, log).value
    if within < 0:
        raise InputError("this cannot be negative")
    if not typed.endswith("%"):
        return {"within": within}
    if number:
        is_percentage = "%" in keyboard(number.text)
        return {"within": within if is_percentage else within * abs(number.value)}
    return {"within": within, "relative": bool(quantity)}
