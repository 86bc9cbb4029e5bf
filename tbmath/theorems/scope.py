"""From a model and a claim's hypotheses to settings: all admissible parameters, or the table.

Parameters are admissible if they are positive, inside their range, and as the paper assumes.
`population/inference.py` has the assumptions that the equations suggest. Those that come with a
disease-free point and a threshold are added here: the differences in them keep their signs.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import permutations

import sympy as sp

from ..algebra.expressions import denominators, is_defined, is_rational
from ..algebra.signs import sign
from ..errors import InputError, NotApplicable, TbcoreError, Undecided
from ..model import R0, Model, starred
from ..notation import as_decimal
from ..population.assumptions import Assumption, is_zero_at_table, solved, stated, values_in_range
from ..population.inference import assumptions, keeps_sign, open_sums
from ..population.state_space import state_space
from .chart import Chart
from .setting import Condition, Setting, span
from .system import State, System, plain_system, system_of


@dataclass(frozen=True, eq=False)
class Scope:
    """A claim's model, hypotheses and formula. The parameters that it has set stay as they are.

    With nothing `granted` it is the widest reading of the claim; with every guess, the narrowest.
    """

    model: Model
    when: Sequence[sp.Rel] = ()
    printed: sp.Expr = sp.S.Zero
    held: Sequence[sp.Symbol] = ()
    power: int = 1
    needs_analysis: bool = True  # False for what makes sense without equilibria
    is_general: bool = False  # the claim is for all admissible parameters, not only the table's
    suggested: tuple[Assumption, ...] = ()  # guesses that come from elsewhere in the file
    granted: tuple[Assumption, ...] = ()  # guesses that are taken as if the paper stated them

    def granting(self, guesses: Iterable[Assumption]) -> "Scope":
        granted = tuple(guesses)
        return self if granted == self.granted else replace(self, granted=granted)

    @property
    def guesses(self) -> list[Assumption]:
        """The guessed assumptions; at the table, those on the state or that rounding breaks."""
        found = []
        for each in (x for x in self._assumptions if x.standing == "guessed"):
            gap = each.gap.xreplace(self.model.values)
            is_broken = each.is_equation and gap.is_nonzero
            if self.is_general or is_broken or gap.has(*self.model.states):
                found.append(each)
        return found

    @cached_property
    def premises(self) -> list[Assumption]:
        """What is taken for granted besides the claim's own inequalities."""
        own = (stated(x, self.model) for x in self.when if x.rel_op == "==")
        return [*own, *(x for x in self._assumptions if x.standing != "guessed"), *self.granted]

    @cached_property
    def _assumptions(self) -> list[Assumption]:
        """Every assumption, except those that the claim overrules by setting their parameters."""
        signs: tuple[Assumption, ...] = ()
        with suppress(TbcoreError):
            if self.needs_analysis:
                system = system_of(self.model.with_values(self._stand_ins))
                signs = tuple(_threshold_signs(self.model, system, self.when))
        sides = [self.printed, *(x for each in self.when for x in each.args)]
        divisors = (keeps_sign(x, self.model, "guessed") for x in _divisors(sides, self.model))
        every = assumptions(self.model, tuple(self.when), (*signs, *divisors)) + self.suggested
        return [x for x in every if not x.gap.free_symbols <= set(self.held)]

    @cached_property
    def table(self) -> Setting | None:
        """The setting at the table's values, or None if one is missing.

        Rounded values are moved onto the relations that they stand for.
        """
        used = self.model.rhs.free_symbols | self._stated
        if not used & self.model.parameters.keys() <= self.model.values.keys():
            return None
        rounded = [x for x in self._equations if is_zero_at_table(x, self.model)]
        model = _satisfying(self.model, solved(rounded, self._movable))
        return self._setting(model, self._system(model), dict(model.values), {})

    @cached_property
    def general(self) -> Setting:
        """The setting for all admissible parameters. `Undecided` if they share no one form."""
        return self._freed(is_wide=True)

    @cached_property
    def around_table(self) -> Setting | None:
        """A symbolic setting without hypotheses that contains the table's values, or None."""
        assert self.table is not None
        values = self.table.fixed
        with suppress(NotApplicable):
            found = replace(self._freed(is_wide=False), when=())
            gaps = sp.Tuple(*found.limits, *(x.gap for x in found.assumed)).xreplace(values)
            is_tied = all(values.get(x) == y.xreplace(values) for x, y in found.fixed.items())
            if is_tied and all(each.is_positive for each in gaps):
                return found
        return None

    @property
    def only_in_formula(self) -> set[sp.Symbol]:
        """Parameters of the formula alone, such as weights, of which the claim says nothing."""
        own = self.model.written_out(self.printed).free_symbols & self.model.parameters.keys()
        conditions = self.model.written_out(sp.Tuple(*(x.lhs - x.rhs for x in self.when)))
        levels = sp.Tuple(*self.general.system.planes.values())
        used = sp.Tuple(self.model.rhs, conditions, levels).free_symbols
        return own - used - set(self.held)

    @cached_property
    def pinned(self) -> list[sp.Symbol]:
        """What cannot be varied: a negative value, or the p of I^p, on which R0 itself hangs."""
        model = self.model
        powers = (x for x in model.rhs.atoms(sp.Pow) if x.base.has(*model.infected))
        exponents = sp.Tuple(*(x.exp for x in powers if self.needs_analysis))
        rows = model.parameters.items()
        lows = {x: row.range[0] if row.range else span(model, x)[0] for x, row in rows}
        values = values_in_range(model)
        odd = {x for x, low in lows.items() if values[x] < low or not sp.S(low).is_finite}
        used = exponents.free_symbols | (odd & (model.rhs.free_symbols | self._stated))
        return [x for x in self._movable if x in used]

    @property
    def _movable(self) -> list[sp.Symbol]:
        return [x for x in self.model.parameters if x not in self.held]

    @property
    def _stand_ins(self) -> State:
        """A value for each parameter that has none, or has one outside its range."""
        values, table = values_in_range(self.model), self.model.values
        return {x: as_decimal(values[x], 3) for x in self._movable if values[x] != table.get(x)}

    @property
    def _equations(self) -> list[sp.Expr]:
        gaps = (x.gap for x in self.premises if x.is_equation)
        return [x for x in gaps if x.free_symbols <= self.model.parameters.keys()]

    @property
    def _stated(self) -> set[sp.Symbol]:
        sides = sp.Tuple(self.printed, *(x for each in self.when for x in each.args))
        return set(self.model.written_out(sides).free_symbols)

    def _system(self, model: Model) -> System:
        if self.needs_analysis:
            return system_of(model)
        with suppress(NotApplicable, InputError):
            if not state_space(model).in_proportions:
                return system_of(model)
        return plain_system(model)

    def _freed(self, is_wide: bool) -> Setting:
        """The setting with its parameters free. Unless `is_wide`, those on a border stay there."""
        for start, fixed in self._ways_to_free(is_wide):
            equations = [each.xreplace(fixed) for each in self._equations]
            model = _satisfying(start, solved(equations, self._movable))
            try:
                system = self._system(model)
            except (NotApplicable, InputError):
                continue
            levels = sp.Tuple(*system.planes.values()).free_symbols
            ties = solved(equations, self._movable, levels)
            setting = self._setting(model, system, fixed, ties)
            has_lost_rest = system.rest is None and self.table and self.table.system.rest
            if has_lost_rest and self.needs_analysis:
                continue
            if _holds_together(system.put(setting.fixed)):
                return setting
            if not self.needs_analysis:  # what the table conserves is conserved by coincidence
                return self._setting(model, plain_system(model), fixed, ties)
        self._system(self.model)  # a fault of the model's own is told first
        raise Undecided(
            "its totals or its disease-free point hold only at the table's values, "
            "so the model has no one form for all parameters"
        )

    def _ways_to_free(self, is_wide: bool) -> Iterator[tuple[Model, State]]:
        """Give each way to free the parameters: a model to start from, and the values that stay.

        A zero is moved a little, unless the model then loses its disease-free point.
        """
        values = self.model.values | self._stand_ins
        spans = {x: span(self.model, x) for x in self.model.parameters}
        staying = {*self.held, *self.pinned, *(x for x, (a, b) in spans.items() if a == b)}
        fixed = {x: y for x, y in values.items() if x in staying}
        zeros = {x: value for x, value in values.items() if value == 0 and x not in fixed}
        ends = {x: y for x, y in values.items() if x not in fixed and y in spans[x]}
        small = {x: min(spans[x][1], 1) / sp.prime(k) for k, x in enumerate(zeros, 12)}
        small = {x: as_decimal(value, 3) for x, value in small.items()}
        options = [(small, {}), ({}, zeros)] if is_wide else [({}, ends)]
        for moved, kept in options:
            model = self.model.with_values(self._stand_ins | moved)
            yield model, fixed | kept
            if model.disease_free:
                yield replace(model, disease_free={}), fixed | kept

    def _setting(self, model: Model, system: System, fixed: State, ties: State) -> Setting:
        meanings = system.meanings
        meanings = meanings | {starred(x): y.xreplace(system.stars) for x, y in meanings.items()}
        tied = [x for x in self.premises if x.is_equation and sp.cancel(x.gap.xreplace(ties)) == 0]
        premises = [x for x in self.premises if x not in tied]
        shares = [x for x in premises if x.standing == "needed" and x.relation.rel_op == "<="]
        relations = [x.relation for x in premises if x not in shares]
        own, others = (
            [y.put(meanings) for x in each for y in _conditions(x)]
            for each in ([x for x in self.when if x.rel_op != "=="], relations)
        )
        bounds = [x for x in (*own, *others) if x.has(*system.states, *system.counters)]
        when = [x for x in (*own, *others) if x not in bounds and (x in own or x.has(R0))]
        assumed = [x for x in others if x not in (*bounds, *when)]

        used = model.rhs.free_symbols | self._stated | ties.keys()
        used |= sp.Tuple(*system.planes.values(), *(system.rest or {}).values()).free_symbols
        used |= sp.Tuple(*ties.values(), *(x.gap for x in (*when, *assumed, *bounds))).free_symbols
        names = tuple(x for x in model.parameters if x in used)
        ends = [(x, *span(model, x)) for x in names if x not in (*self.held, *self.pinned)]
        limits = [high - x for x, _, high in ends if high.is_finite]
        limits += [x - low for x, low, _ in ends if x in ties or x in fixed]
        limits += [x.gap for x in shares if x.gap.free_symbols <= set(names)]
        if ties:  # shares that sum to one join the compartments between which they move
            system = system.put(ties).regrouped(model)
        setting = Setting(
            model,
            system.on_planes(system.planes),
            free=names,
            limits=tuple(limits),
            when=tuple(when),
            printed=self.printed.xreplace(meanings),
            power=self.power,
            assumed=tuple(assumed),
            bounds=tuple(bounds),
        )
        setting = setting.put(ties).put(fixed)
        return replace(setting, limits=tuple(x for x in setting.limits if not x.is_nonnegative))


def _conditions(relation: sp.Rel) -> list[Condition]:
    """Turn a relation into inequalities, two for an equation."""
    if relation.rel_op == "==":
        return [Condition(x, y, is_strict=False) for x, y in permutations(relation.args)]
    return [Condition(relation.lts, relation.gts, relation.rel_op in "<>")]


def _satisfying(model: Model, ties: State) -> Model:
    """The model with each tied parameter at the value that the others give it."""
    values = {x: each.xreplace(model.values) for x, each in ties.items()}
    moved = {x: y for x, y in values.items() if y.is_Rational and y > 0}
    return model.with_values({x: y for x, y in moved.items() if y != model.values.get(x)})


def _holds_together(system: System) -> bool:
    """Check for all the parameters that the planes are invariant and `rest` is an equilibrium."""
    implied = system.reduced()[1]
    gaps = [system.rate_of(total).xreplace(implied) for total in system.planes]
    if system.rest:
        gaps += [x.xreplace(system.rest) for x in (*system.rates.values(), *system.plane_equations)]
    return all(map(_is_zero, gaps))


def _is_zero(gap: sp.Expr) -> bool:
    """Unlike `expressions.vanishes`, take symbols as positive, and a hidden 0/0 not as zero."""
    if not is_defined(gap):
        return False
    if is_rational([gap]):
        return sign(gap) == 0
    positive = {x: sp.Dummy(positive=True) for x in gap.free_symbols}  # so that min(0, h) is 0
    return bool(sp.numer(sp.together(gap.xreplace(positive))).expand() == 0)


def _threshold_signs(model: Model, system: System, when: Sequence[sp.Rel]) -> Iterator[Assumption]:
    """Yield the signs that make the disease-free point positive and V an M-matrix."""
    sides = sp.Tuple(*(x for each in when for x in each.args))
    divisors = _divisors(sides, model)
    for size in (system.rest or {}).values():
        yield from (keeps_sign(x, model, "needed") for x in _sums(size, model))
    for each in (x for pivot in _pivots(model, system) for x in _sums(pivot, model)):
        is_used = sides.has(R0) or any(sp.cancel(each / x).is_number for x in divisors)
        yield keeps_sign(each, model, "needed" if is_used else "guessed")


def _divisors(formulas: Iterable[sp.Expr], model: Model) -> list[sp.Expr]:
    """The differences of parameters by which these divide."""
    below = denominators(model.written_out(sp.Tuple(*formulas)), model.parameters)
    return [x for each in below for x in _sums(each, model)]


def _pivots(model: Model, system: System) -> Iterator[sp.Expr]:
    """What must be positive for V to be an M-matrix, unless no column of it creates people."""
    for rows in system.V.strongly_connected_components() if system.V is not None else ():
        block = system.V.extract(rows, rows)
        if not all(map(_evident(model).nonnegative, sp.ones(1, len(rows)) * block)):
            yield from block.diagonal()
            yield block.det(method="berkowitz")


def _sums(expression: sp.Expr, model: Model) -> list[sp.Expr]:
    """Its factors and divisors whose signs do not follow from the ranges and the flows."""
    if not expression.free_symbols <= model.parameters.keys() or _evident(model).sign(expression):
        return []
    return [x for x in open_sums(sp.factor(expression), model) if not _evident(model).sign(x)]


@lru_cache(maxsize=8)
def _evident(model: Model) -> Chart:
    """The parameters within their ranges, and as the flows need them."""
    needed = [x for x in assumptions(model) if x.standing == "needed"]
    spans = {x: span(model, x) for x in model.parameters}
    highs = (high - x for x, (low, high) in spans.items() if 0 <= low < high < sp.oo)
    return Chart.over(model.parameters).given(
        zero=[x.gap for x in needed if x.is_equation],
        positive=[*highs, *(x.gap for x in needed if not x.is_equation)],
    )
