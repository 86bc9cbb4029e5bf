"""The claims of a paper file: what is printed, and which quantity it is said to be."""

import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import sympy as sp

from tbmath.errors import InputError, unknown
from tbmath.formulas import limits
from tbmath.formulas.characters import keyboard
from tbmath.formulas.faults import Doubt, FollowOn, Log, quoted
from tbmath.formulas.growth import check_powers, substitute
from tbmath.formulas.layout import without_layout
from tbmath.formulas.names import Names
from tbmath.formulas.parser import read_number
from tbmath.formulas.units import without_unit
from tbmath.model import Model, Number

from ..paper import VERDICTS, Claim, ClaimFields
from .models import ReadModel
from .nodes import Fields, Node, keyword
from .printed.quantities import (
    AT_TIME_ZERO,
    EITHER,
    POINTS,
    SETTINGS,
    SHAPES,
    Quantity,
    read_quantity,
    settable,
)
from .printed.statements import fixed_values, formula_and_value, read_hypotheses
from .printed.tables import point_cells, table_cells
from .printed.values import read_for_chapter, read_printed
from .rows import as_table

CLAIM_KEYS = (
    *("id", "where", "says", "quantity", "variant", "with", "at", "until", "when", "table"),
    *("printed", "within", "verdict", "reason", "cause"),
)
ID = re.compile(r"[^\W_][\w.\u0300-\u036f-]{0,99}")

ReadModels = Mapping[str, ReadModel | None]  # by variant; "" is the main one


def read_claims(
    node: Node, models: ReadModels, causes: Mapping[str, str], log: Log
) -> dict[str, Claim]:
    """Read the sound claims by id, in the file's order. The others' faults go to the log."""
    reader, claims = _ClaimReader(models, causes, log), []
    with log.trying(node.line):
        for position, item in enumerate(node.items, 1):
            typed = item.peek("id")
            id = typed.text if typed.value and isinstance(typed.value, str) else str(position)
            with log.trying(item.line, f"claim {quoted(id)}"):
                claims += reader.entry(id, item)
    return {claim.id: claim for claim in claims}


def read_override(name: str, value: str, names: Names) -> tuple[sp.Symbol, Number]:
    """Read another value for a parameter, or another initial value for a compartment."""
    symbol = settable(AT_TIME_ZERO.sub("", keyboard(name[:200])), EITHER, names)
    model, number = names.model, _read_value(value, names)
    if symbol in model.states and number.value < 0:
        raise InputError(f"the initial value of {symbol} cannot be negative")
    moved = model.with_values({symbol: number})
    check_powers(model.rhs, moved.values)
    check_powers(sp.Tuple(*model.starts.values()), {**moved.values, **moved.initial})
    return symbol, number


def _read_value(text: str, names: Names) -> Number:
    return read_number(without_unit(without_layout(text, names), names), names.log)


def _with_doubts(claims: list[Claim], doubts: Sequence[Doubt]) -> list[Claim]:
    return [replace(each, doubts=(*each.doubts, *doubts)) for each in claims]


class _ClaimReader:
    def __init__(self, models: ReadModels, causes: Mapping[str, str], log: Log) -> None:
        self.models, self.causes, self.log = models, causes, log
        self.lines: dict[str, int] = {}  # of every id, whether its claim is sound or not
        self.results = {x: each.names.with_results() for x, each in models.items() if each}

    def entry(self, id: str, item: Node) -> list[Claim]:
        """Read one entry of `claims`, which may give several claims."""
        with self.log.trying(item.line, is_vital=not isinstance(item.value, dict)) as keys:
            fields = item.fields(CLAIM_KEYS, self.log)
            self.register(fields["id"].text or id, fields["id"])
        point = fields["quantity"].value
        is_several = fields["table"] or (isinstance(point, str) and keyword(point) in POINTS)
        claims = self.table(id, fields) if is_several else self.chain(id, item.line, fields)
        return [] if keys.failed else claims

    def register(self, id: str, node: Node) -> None:
        if not ID.fullmatch(id):
            cause = "may hold only letters, digits and - _ . since it names a link"
            self.log.fault(node.error(f"the id {quoted(id)} {cause}"))
        elif id in self.lines:
            self.log.fault(node.error(f"duplicate id '{id}', first given on line {self.lines[id]}"))
        self.lines.setdefault(id, node.line)

    def table(self, id: str, fields: Fields) -> list[Claim]:
        """Read a printed table or point as a claim for each cell."""
        names, claims = self.model(fields).names, []
        with self.log.trying(fields["printed"].line, is_vital=True) as layout:
            point = [] if fields["table"] else [*point_cells(fields, names)]
        for label, cell in point or table_cells(fields, names):
            limits.at_most(limits.ROWS["claims"], len(self.lines), "claims, with tables' cells")
            line = cell["printed"].line
            with self.log.trying(line, f"cell {label}") as attempt:
                name = cell["id"].text or f"{id}.{label.replace('+', '-')}"
                self.register(name, cell["printed"])
                found = self.chain(name, line, cell)
            whole = f"{id} {label.partition('.')[0]}" if fields["table"] else id
            claims += [] if attempt.failed else [replace(each, whole=whole) for each in found]
        return _with_doubts(claims, layout.doubts)

    def chain(self, id: str, line: int, fields: Fields) -> list[Claim]:
        """Read one claim, or two for a formula with its value, as R0 = β/γ = 1.136."""
        node, both = fields["printed"], None
        with self.log.trying(node.line) as layout, suppress(InputError):  # which the claim tells
            names = self.model(fields).names
            quantity = read_quantity(fields["quantity"].text, names)
            if quantity.shape.printed == "value" and not fields["verdict"]:
                both = formula_and_value(without_layout(node.lines, names), quantity.subject, names)
        if not both:
            return self.claim(id, line, fields)
        formula, value = (fields | {"printed": Node(text, node.line)} for text in both)
        self.register(f"{id}.value", node)
        claims = self.claim(id, line, formula | {"within": Node(line=line)})
        return _with_doubts(claims + self.claim(f"{id}.value", line, value), layout.doubts)

    def model(self, fields: Fields) -> ReadModel:
        name = fields["variant"].text
        if name not in self.models:
            raise fields["variant"].error(unknown("variant", name[:60], filter(None, self.models)))
        if (model := self.models[name]) is None:
            raise FollowOn
        return model

    def claim(self, id: str, line: int, fields: Fields) -> list[Claim]:
        """Return the claim, or none if it is faulty. Each key's fault is logged separately."""
        with self.log.trying(line) as attempt:
            words = ("where", "says", "reason", "cause")
            found: ClaimFields = {key: fields[key].text_if_sound(self.log) for key in words}
            with self.log.trying(fields["verdict"].line):
                found["verdict"] = _verdict(fields)
            if (cause := found["cause"]) and self.causes and cause not in self.causes:
                self.log.fault(fields["cause"].error(unknown("cause", cause[:60], self.causes)))
            names, doubts, is_sound = self.model(fields)
            found["variant"] = fields["variant"].text or None
            found["overrides"] = self.overrides(fields, names)
            self.add_statement(found, fields, names)
        if attempt.failed or not is_sound:
            return []
        claim = _with_starts(Claim(id=id, line=line, doubts=attempt.doubts, **found), names.model)
        return _with_doubts([claim], _bearing_on(claim, names.model, doubts))

    def overrides(self, fields: Fields, names: Names) -> dict[sp.Symbol, Number]:
        overrides: dict[sp.Symbol, Number] = {}
        with self.log.trying(fields["with"].line):
            for row in [*as_table(fields["with"]).rows, *fixed_values(fields["when"], names)]:
                with self.log.trying(row.line, "with"):
                    symbol, number = read_override(row.key, row.lines, names)
                    if overrides.setdefault(symbol, number) is not number:
                        raise InputError(f"{symbol} is given twice")
        return overrides

    def add_statement(self, found: ClaimFields, fields: Fields, names: Names) -> None:
        """Read the quantity, the keys that go with it, and what is printed."""
        results, node = self.results[fields["variant"].text], fields["printed"]
        with self.log.trying(fields["quantity"].line, is_vital=True):
            quantity = read_quantity(fields["quantity"].text, names) if fields["quantity"] else None
        found["quantity"] = quantity and str(quantity)
        is_checked = found.get("verdict", "not-checkable") != "not-checkable"
        for key in SETTINGS:
            with self.log.trying(fields[key].line, key):
                found[key] = _setting(key, fields[key], quantity, is_checked, results)
        with self.log.trying(node.line, "printed", is_vital=True):
            is_rough = bool(fields["within"])
            if quantity and not node and is_checked:
                raise InputError(f"give what the paper prints for {quantity}")
            if quantity and node:
                found |= read_printed(node, quantity, results, is_rough)
            elif node:
                found |= read_for_chapter(node, names, is_rough)
            if (formula := found.get("formula")) is not None:
                values = names.model.with_values(found["overrides"]).values
                for entry in formula if formula.is_Matrix else [formula]:
                    check_powers(substitute(entry, names.meanings), values)
        if is_rough:
            with self.log.trying(fields["within"].line, "within"):
                found |= _within(fields["within"].text, quantity, found, self.log)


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


def _bearing_on(claim: Claim, model: Model, doubts: Iterable[Doubt]) -> list[Doubt]:
    """Pick the model's doubts in the equations, and in each name that they or the claim use."""
    known = (*model.states, *model.parameters, *model.definitions)
    formulas = [x for x in known if str(x) in claim.subject.split("+")]
    formulas += [*(claim.when or ()), *([] if claim.formula is None else [claim.formula])]
    is_about_model = claim.kind != "constant"
    if is_about_model:
        tables = model.equations, model.disease_free, model.new_infections, model.starts
        formulas += [*model.states, *model.assume, *(x for each in tables for x in each.values())]
    used = {x for each in formulas for x in each.free_symbols} if claim.kind else set(known)
    while more := {y for x in used for y in model.definitions.get(x, x).free_symbols} - used:
        used |= more
    return [
        replace(doubt, yields_to_agreement=False)
        for doubt in doubts
        if (is_about_model if doubt.row_of is None else doubt.row_of in used)
        if not (doubt.number_of and (doubt.number_of in claim.overrides or claim.when is not None))
    ]


def _verdict(fields: Fields) -> str | None:
    verdict = keyword(fields["verdict"].text).replace("_", "-") or None
    if verdict and verdict not in VERDICTS:
        raise InputError(unknown("verdict", verdict[:60], VERDICTS))
    if verdict == "not-checkable" and not fields["reason"]:
        raise InputError("a not-checkable claim needs a 'reason': what is missing")
    return verdict


def _setting(
    key: str, node: Node, quantity: Quantity | None, is_checked: bool, names: Names
) -> sp.Rational | tuple[sp.Rel, ...] | None:
    """Read the value of `at`, `until` or `when`."""
    applies = quantity is None or key == quantity.shape.setting
    if not node:
        if key == "at" and quantity and applies and is_checked:
            raise InputError(f"give the time of {quantity}, as in 'at: 10'")
        return None
    if not applies:
        kinds = ", ".join(kind for kind, shape in SHAPES.items() if key == shape.setting)
        raise InputError(f"this does not apply to {quantity}, only to {kinds}")
    if key == "when":
        return read_hypotheses(node, names)
    time = _read_value(re.sub(r"^\$?t *= *", "", node.text), names).value
    if time < 0 or (time == 0 and key == "until"):
        raise InputError("a run starts at time 0, so give a later time")
    return time


def _within(text: str, quantity: Quantity | None, found: ClaimFields, log: Log) -> ClaimFields:
    if quantity and (quantity.shape.printed in ("word", "function") or found.get("relation")):
        raise InputError("this applies only to a printed number or formula")
    typed = keyboard(text[:200]).removeprefix("±").strip()
    within = read_number(typed, log).value
    if within < 0:
        raise InputError("this cannot be negative")
    if not typed.endswith("%"):
        return {"within": within}
    if number := found.get("number"):
        is_percentage = "%" in keyboard(number.text)
        return {"within": within if is_percentage else within * abs(number.value)}
    return {"within": within, "relative": bool(quantity)}
