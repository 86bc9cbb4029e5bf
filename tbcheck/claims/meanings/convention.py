"""What a file means by R0. Its claims on R0 choose, and all its other claims are judged with that.

The choice has three parts: the convention, the population at which R0 is taken, and any cycle of
infection that the printed number leaves out. The convention is chosen by vote: each claim on R0, F
or V is a voter, and votes for every convention under which it holds.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import sympy as sp

from tbmath.errors import TbcoreError, Undecided
from tbmath.model import R0, Model
from tbmath.reproduction.conventions import Convention, conventions, has_several, with_every_cycle
from tbmath.reproduction.next_generation import next_generation
from tbmath.reproduction.other_populations import other_readings

from ...paper import Claim, Paper
from ..matching import Match
from ..quantities import QUANTITIES
from ..question import Question
from .omissions import omission
from .readings import best_reading, match_as_written

# The claims that choose, in order of authority: the matrices only break a tie.
VOTERS = (("R0",), ("F", "V", "next_generation"))
MATRICES = (*VOTERS[1], "V_inverse")
DEFAULT = "contacts alone as new infections"


def convention_for(paper: Paper, claim: Claim) -> Convention:
    """Return the R0 that the file chooses, on the claim's model with the claim's values."""
    if not depends_on_convention(claim):
        return Convention(_model(paper, claim))
    chosen = _chosen(paper, claim)
    if not _uses_value_of_R0(claim):
        return chosen
    return _partial(paper, claim, chosen) or next(_populations(paper, claim, chosen), chosen)


def rivals(paper: Paper, claim: Claim, used: Convention) -> Iterator[tuple[Convention, bool]]:
    """Yield each other R0, and whether the file's claims on R0 leave it open."""
    voters, chosen = _voters(paper, claim.variant), _chosen(paper, claim)

    if _uses_value_of_R0(claim):
        if _partial(paper, claim, chosen):
            if not is_theorem(claim):
                yield chosen, True
            return
        others = list(_populations(paper, claim, chosen))
        yield from ((each, True) for each in others[1:])
        if is_theorem(claim) and used.formula is not None:  # the equilibria may be meant there too
            yield chosen, True
    for each in _offered(paper, claim) if _needs_size_of_R0(claim) else ():
        if each.description != chosen.description:
            own, best = (_support(paper, voters, x.description) for x in (each, chosen))
            yield each, own >= best and claim.id not in voters


def depends_on_convention(claim: Claim) -> bool:
    """Whether the claim is about R0 or its parts, or mentions it."""
    quantity = QUANTITIES.get(claim.kind)
    return bool(quantity and quantity.is_of_R0) or _mentions_R0(claim)


def is_theorem(claim: Claim) -> bool:
    """Whether the claim is to be proved, and not computed."""
    return claim.when is not None or claim.kind not in QUANTITIES


def _mentions_R0(claim: Claim) -> bool:
    """Whether R0 stands in its formula or its hypotheses."""
    return any(each is not None and each.has(R0) for each in (*(claim.when or ()), claim.formula))


def _uses_value_of_R0(claim: Claim) -> bool:
    """Whether R0 is to be put in. A bifurcation is at the true threshold, whatever R0 is."""
    return _mentions_R0(claim) and claim.kind != "bifurcation"


def _needs_size_of_R0(claim: Claim) -> bool:
    """Whether more matters than the side of 1 that R0 is on, which all conventions share."""
    kind = claim.kind
    is_side = kind == "R0" and claim.relation and claim.number and claim.number.value == 1
    is_of_R0 = kind in QUANTITIES and QUANTITIES[kind].is_of_R0 and kind != "threshold"
    when = tuple(each for each in claim.when or () if set(each.args) != {R0, sp.S.One})
    return (is_of_R0 and not is_side) or _mentions_R0(replace(claim, when=when))


def assumption(claim: Claim, used: Convention) -> tuple[str, ...]:
    """Word the convention for `Finding.assumes`, if the verdict may depend on it."""
    with suppress(TbcoreError):
        if used.description or (_needs_size_of_R0(claim) and has_several(used.model)):
            return (f"R0 is taken with {used.description or DEFAULT}",)
    return ()


def ask(paper: Paper, claim: Claim, convention: Convention) -> Question:
    """Make the `Question` for a claim under this convention."""
    return Question(paper, claim, convention.model, convention.power, R0=convention.formula)


def fits(paper: Paper, claim: Claim, convention: Convention) -> bool:
    """Whether the claim holds under a convention. A rough test in numbers spares most algebra."""

    def match(form: Claim) -> Match:
        return best_reading(ask(paper, form, convention))[1]

    rough = replace(claim, within=sp.Rational(1, 50), relative=True)
    with suppress(Exception):  # as where the table lacks values
        if not claim.is_numeric and match(rough).agrees is False:
            return False
    with suppress(Exception):  # the claim's own finding will report it
        return match(claim).fits
    return False


def _voters(paper: Paper, variant: str | None) -> tuple[str, ...]:
    """Pick the ids that vote: the variant's own, the main model's, or those on like equations."""
    every = [
        claim
        for claim in paper.claims.values()
        if any(claim.kind in kinds for kinds in VOTERS)
        if not claim.relation and claim.verdict != "not-checkable"  # all cross 1 together
        if not any(each.is_unconditional for each in claim.doubts)
    ]
    own, main = ([x for x in every if x.variant == name] for name in (variant, None))
    alike = (x for x in every if paper.variant(x.variant).rhs == paper.variant(variant).rhs)
    return tuple(claim.id for claim in own or main or alike)


def _chosen(paper: Paper, claim: Claim) -> Convention:
    """Return the convention that wins the vote, on this claim's model."""
    return _described(paper, claim, _elected(paper, _voters(paper, claim.variant)))


def _described(paper: Paper, claim: Claim, description: str) -> Convention:
    """Return the convention of this description on the claim's model, or else the default."""
    offered = _offered(paper, claim) if description else ()
    if found := next((each for each in offered if each.description == description), None):
        return found
    model = _model(paper, claim)
    with suppress(TbcoreError):  # a printed F or V may be right even if it gives no R0
        model = model if claim.kind in MATRICES else with_every_cycle(model)
    return Convention(model)


@lru_cache(maxsize=64)
def _elected(paper: Paper, voters: tuple[str, ...]) -> str:
    """Return the description with most support. Of equals the simplest wins."""
    best = ""
    lost = [paper.claims[id] for id in voters if not _votes(paper, id, best)]
    by_variant = {each.variant: each for each in lost}
    for claim in (by_variant[name] for name in sorted(by_variant, key=str)):
        # Another convention can only win with the vote of a claim that the default has lost.
        for each in (x.description for x in _offered(paper, claim)):
            if not any(_votes(paper, x.id, each) for x in lost):
                continue
            if _support(paper, voters, each) > _support(paper, voters, best):
                best = each
            if all(_votes(paper, id, best) for id in voters):
                return best
    return best


def _support(paper: Paper, voters: tuple[str, ...], description: str) -> list[int]:
    """Count a convention's votes: from claims on R0, from matrices, and from formulas."""
    claims = [paper.claims[id] for id in voters if _votes(paper, id, description)]
    counts = [sum(each.kind in kinds for each in claims) for kinds in VOTERS]
    return [*counts, sum(each.number is None for each in claims)]


@lru_cache(maxsize=1024)
def _votes(paper: Paper, id: str, description: str) -> bool:
    convention = _described(paper, paper.claims[id], description)
    return convention.description == description and fits(paper, paper.claims[id], convention)


def _model(paper: Paper, claim: Claim) -> Model:
    model = paper.variant(claim.variant)
    return model.with_values(claim.overrides) if claim.overrides else model


def _offered(paper: Paper, claim: Claim) -> Iterator[Convention]:
    """Yield every convention that the claim's model allows."""
    with suppress(TbcoreError):
        model = _model(paper, claim)
        yield from conventions(model)
        for each in () if model.new_infections else _as_printed(paper, claim.variant, model):
            is_matrix = claim.kind in MATRICES
            yield each if is_matrix else replace(each, model=with_every_cycle(each.model))


def _as_printed(paper: Paper, variant: str | None, model: Model) -> Iterator[Convention]:
    """Yield the paper's own split, if it prints both F and V and they meet the hypotheses."""
    printed = {claim.kind: claim for claim in _on_these_equations(paper, variant)}
    if not printed.keys() >= {"F", "V"} or printed["F"].is_numeric:
        return
    F = Question(paper, printed["F"], model).disease_free.read(printed["F"].formula)
    for rows in (model.infected, next_generation(model).infected):
        if F.rows == len(rows):
            new = {x: rate for x, rate in zip(rows, F * sp.Matrix(rows), strict=True) if rate != 0}
            own = Convention(
                replace(model, new_infections=new), 1, "the printed F as new infections"
            )
            filled = Question(paper, printed["F"], own.model).in_symbols().model
            if fits(paper, printed["V"], own) and next_generation(filled).value > 0:
                yield own
            return


def _on_these_equations(paper: Paper, variant: str | None) -> list[Claim]:
    claims = (paper.claims[id] for id in _voters(paper, variant))
    return [x for x in claims if paper.variant(x.variant).rhs == paper.variant(variant).rhs]


def _printed_R0s(paper: Paper, claim: Claim) -> list[Claim]:
    return [each for each in _on_these_equations(paper, claim.variant) if each.quantity == "R0"]


def _partial(paper: Paper, claim: Claim, chosen: Convention) -> Convention | None:
    """Return the paper's own number, if all its formulas (or values) leave one thing out."""
    printed = _printed_R0s(paper, claim)
    formulas = [
        ask(paper, replace(each, overrides=claim.overrides), chosen)
        for each in printed
        if not (each.is_numeric or each.overrides)
    ]
    values = [ask(paper, x, _chosen(paper, x)) for x in printed if x.number and not formulas]
    found = []
    with suppress(TbcoreError):
        for question in formulas or values:
            if not (part := omission(question)):
                return None
            found.append(part)
    if len({each.words for each in found}) != 1:
        return None
    if found[0].formula is None:
        raise Undecided(f"the printed R0 leaves out {found[0].words}; add its formula as a claim")
    description = f"the printed number, which leaves out {found[0].words}"
    return replace(chosen, description=description, formula=found[0].formula)


def _populations(paper: Paper, claim: Claim, chosen: Convention) -> Iterator[Convention]:
    """Yield R0 at each population that the printed ones leave open, such as the start's."""

    def others(model: Model) -> dict[str, Model]:
        readings = other_readings(model)
        return {x.description: x.model for x in readings if x.only_R0 and not x.is_far_fetched}

    def holds(voter: Claim, words: str) -> bool:
        question = ask(paper, voter, _chosen(paper, voter))
        model = others(question.model).get(words, question.model)
        return match_as_written(replace(question, model=model))[1].fits

    with suppress(TbcoreError):
        if not (models := others(chosen.model)):
            return
        voters = _printed_R0s(paper, claim)
        support = {words: {x.id for x in voters if holds(x, words)} for words in ("", *models)}
        for words, own in support.items():
            if any(own < each for each in support.values()):
                continue
            if not words:
                yield chosen
            elif (formula := next_generation(models[words]).formula) is not None:
                description = " and ".join(filter(None, [chosen.description, words]))
                yield replace(chosen, description=description, formula=formula**chosen.power)
