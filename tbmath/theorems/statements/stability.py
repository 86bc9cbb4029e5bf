"""`stable.POINT` and `global.POINT`: an equilibrium is locally, or globally, stable."""

from collections.abc import Iterator
from dataclasses import dataclass

from ...words import coordinates, sentences
from ..proofs.attraction import (
    disease_free_point_attracts,
    endemic_point_attracts,
    endemic_point_exists,
)
from ..proofs.eigenvalues import coefficients, stated_signs
from ..proofs.hurwitz import disease_free_stability, endemic_stability
from ..refuting.batch import Trials, in_floats
from ..refuting.points import absences, any_endemic_point, are_all, disease_free_point, points_at
from ..refuting.search import Goal
from ..setting import Setting
from .statement import OPEN, Outcome, Statement, refuted

LARGEST_FOR_HURWITZ = 4
BY_ROUTH = "by Routh's table in interval arithmetic"
WORDS = {True: "stable", False: "unstable"}


@dataclass
class DiseaseFreeStability(Statement):
    is_stable: bool

    def prove(self, setting: Setting) -> str | None:
        found = disease_free_stability(setting, self.is_stable)
        return found or (disease_free_point_attracts(setting) if self.is_stable else None)

    def why_open(self, setting: Setting) -> str | None:
        system = setting.system
        if not (system.rest and setting.free):
            return None
        if setting.admissible.sign(coefficients(system.jacobian.xreplace(system.rest))[-1]) != 0:
            return None
        return (
            "The Jacobian has the eigenvalue 0 for all these parameters, as when R₀ = 1 or the "
            "disease-free point is one of a line of equilibria, so no method of proof applies."
        )

    def goals(self, setting: Setting) -> Iterator[Goal]:
        if setting.system.rest:
            yield Goal(in_floats(setting).growth if self.is_stable else in_floats(setting).decay)

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        point = disease_free_point(values)
        if point is None or point.stable is None:
            return OPEN
        note = f"The disease-free point is {WORDS[point.stable]}, {BY_ROUTH}."
        if point.stable == self.is_stable:
            return Outcome(True, note)
        return refuted(values, note, point.state)


@dataclass
class EndemicStability(Statement):
    """Some endemic point is locally stable, or unstable, as printed."""

    is_stable: bool
    must_exist: bool  # the hypotheses are meant to give an endemic point
    needs_endemic_point = True

    def prove(self, setting: Setting) -> str | None:
        if not (existence := endemic_point_exists(setting)):
            return None
        # Hurwitz determinants grow so fast that for a large model a Lyapunov function is quicker.
        is_large = self.is_stable and len(setting.system.reduced()[0]) > LARGEST_FOR_HURWITZ
        if is_large and (found := endemic_point_attracts(setting)):
            return found
        if found := endemic_stability(setting, self.is_stable):
            return sentences(existence, found)
        return endemic_point_attracts(setting) if self.is_stable and not is_large else None

    def goals(self, setting: Setting) -> Iterator[Goal]:
        floats = in_floats(setting)
        if self.must_exist and setting.system.rest and stated_signs(setting) != {1}:
            yield Goal(floats.decay)  # a stable disease-free point, which R0 > 1 rules out
        yield from any_endemic_point(setting, floats.growth if self.is_stable else floats.decay)

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        points = points_at(values, trial)
        if any(each.stable == self.is_stable for each in points):
            return Outcome(True, f"An endemic point is {WORDS[self.is_stable]}, {BY_ROUTH}.")
        is_known = all(each.stable is not None for each in points)
        if not (is_known and (points or self.must_exist) and are_all(values, points)):
            return OPEN
        if not points:
            return refuted(values, "There is no endemic point, by exact algebra.")
        which = "The only endemic point" if len(points) == 1 else "Every endemic point"
        note = f"{which} is {WORDS[not self.is_stable]}, {BY_ROUTH}."
        return refuted(values, note, points[-1].state)


@dataclass
class DiseaseFreeAttracts(DiseaseFreeStability):
    is_stable: bool = True
    is_about_every_start = True

    def prove(self, setting: Setting) -> str | None:
        return disease_free_point_attracts(setting)

    def goals(self, setting: Setting) -> Iterator[Goal]:
        yield from super().goals(setting)
        yield from any_endemic_point(setting)

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        if points := points_at(values, trial):
            point = next((each for each in points if each.stable), points[-1])
            kind = "a stable" if point.stable else "an"
            note = f"This state is {kind} endemic point, so the disease does not die out from it."
            return refuted(values, note, point.state)
        local = super().examine(values, trial)
        return OPEN if local.holds else local


@dataclass
class EndemicPointAttracts(Statement):
    """Some endemic point attracts every solution that starts with all compartments positive."""

    must_exist: bool
    needs_endemic_point = is_about_every_start = True

    def prove(self, setting: Setting) -> str | None:
        return endemic_point_attracts(setting)

    def goals(self, setting: Setting) -> Iterator[Goal]:
        yield from EndemicStability(True, self.must_exist).goals(setting)

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        points, free = points_at(values, trial), disease_free_point(values)
        inside = [each for each in points if each.absent == absences(values.system)[0]]
        if free and free.stable and (points or self.must_exist):
            note = f"The disease-free point is stable, {BY_ROUTH}, so a small outbreak dies out."
            return refuted(values, note, free.state)
        rivals = [each for each in points if each in inside or each.stable]
        if len(rivals) > 1:
            note = (
                "There is an endemic point at this state and another at "
                f"({coordinates(rivals[1].state)}); neither attracts every positive solution."
            )
            return refuted(values, note, rivals[0].state)
        if inside and inside[0].stable is False:
            return refuted(values, f"This endemic point is unstable, {BY_ROUTH}.", inside[0].state)
        local = EndemicStability(True, self.must_exist).examine(values, trial)
        return OPEN if local.holds else local


@dataclass
class DoesNotAttract(Statement):
    """A global claim printed as `unstable`, which is read as: not globally stable."""

    attracts: Statement
    is_unstable: Statement

    def prove(self, setting: Setting) -> str | None:
        if isinstance(self.is_unstable, DiseaseFreeStability):
            return self.is_unstable.prove(setting)
        return disease_free_stability(setting, is_stable=True)

    def goals(self, setting: Setting) -> Iterator[Goal]:
        yield from self.is_unstable.goals(setting)
        yield Goal()

    def examine(self, values: Setting, trial: Trials | None) -> Outcome:
        if (found := self.attracts.examine(values, trial)).holds is False:
            state = f"Take {coordinates(found.state)}." if found.state else ""
            return Outcome(True, sentences("It is not globally stable.", state, found.note))
        if proof := self.attracts.prove(values):
            return refuted(values, sentences("The point is globally stable.", proof))
        return OPEN
