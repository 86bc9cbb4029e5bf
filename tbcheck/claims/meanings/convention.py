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
from tbmath.reproduction.conventions import conventions, has_several, with_every_cycle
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
ROUGHLY = sp.Rational(1, 50)


def ask(paper: Paper, claim: Claim) -> Question:
    """Make the `Question` for a claim, with the claim's values and the R0 that the file chooses."""
    if not depends_on_convention(claim):
        return _plain(paper, claim)
    chosen = _chosen(paper, claim)
    if not _uses_value_of_R0(claim):
        return chosen
    return _partial(chosen) or next(_populations(chosen), chosen)


def rivals(used: Question) -> Iterator[tuple[Question, bool]]:
    """Yield the question with each other R0, and whether the file's claims on R0 leave it open."""
    paper, claim = used.paper, used.claim
    voters, chosen = _voters(paper, claim.variant), _chosen(paper, claim)
    if _uses_value_of_R0(claim):
        if _partial(chosen):
            if not claim.is_theorem:
                yield chosen, True
            return
        yield from ((each, True) for each in list(_populations(chosen))[1:])
        if claim.is_theorem and used.R0 is not None:  # the equilibria may be meant there too
            yield chosen, True
    for each in _offered(paper, claim) if _needs_size_of_R0(claim) else ():
        if each.convention != chosen.convention:
            own, best = (_support(paper, voters, x.convention) for x in (each, chosen))
            is_outvoted = claim.id in voters and _votes(paper, claim.id, each.convention)
            yield each, own >= best and not is_outvoted


def assumption(question: Question) -> tuple[str, ...]:
    """Word the convention for `Finding.assumes`, if the verdict may depend on it."""
    with suppress(TbcoreError):
        if question.convention or _needs_size_of_R0(question.claim) and has_several(question.model):
            return (f"R0 is taken with {question.convention or DEFAULT}",)
    return ()


def tried(question: Question) -> Match:
    """Match the claim with this R0. A rough test in numbers spares most algebra."""
    rough = replace(question, claim=replace(question.claim, within=ROUGHLY, relative=True))
    with suppress(Exception):  # as where the table lacks values
        if not question.claim.is_numeric and (match := best_reading(rough)).agrees is False:
            return match
    with suppress(Exception):  # the claim's own finding will report it
        return best_reading(question)
    return Match(question)


def depends_on_convention(claim: Claim) -> bool:
    """Whether the claim is about R0 or its parts, or mentions it."""
    return (claim.kind in QUANTITIES and QUANTITIES[claim.kind].is_of_R0) or _mentions_R0(claim)


def _mentions_R0(claim: Claim) -> bool:
    """Whether R0 stands in its formula or its hypotheses."""
    return any(each is not None and each.has(R0) for each in (*(claim.when or ()), claim.formula))


def _uses_value_of_R0(claim: Claim) -> bool:
    """Whether R0 is to be put in. A bifurcation is at the true threshold, whatever R0 is."""
    return _mentions_R0(claim) and claim.kind != "bifurcation"


def _needs_size_of_R0(claim: Claim) -> bool:
    """Whether more matters than the side of 1 that R0 is on, which all conventions share."""
    is_side = claim.kind == "R0" and claim.relation and claim.number and claim.number.value == 1
    when = tuple(each for each in claim.when or () if set(each.args) != {R0, sp.S.One})
    if is_side or claim.kind == "threshold":
        return _mentions_R0(replace(claim, when=when))
    return depends_on_convention(replace(claim, when=when))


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


def _voters_on_its_equations(question: Question, *quantities: str) -> list[Claim]:
    paper, rhs = question.paper, question.model.rhs
    claims = (paper.claims[id] for id in _voters(paper, question.claim.variant))
    return [x for x in claims if x.quantity in quantities and paper.variant(x.variant).rhs == rhs]


def _plain(paper: Paper, claim: Claim) -> Question:
    model = paper.variant(claim.variant)
    return Question(paper, claim, model.with_values(claim.overrides) if claim.overrides else model)


def _chosen(paper: Paper, claim: Claim) -> Question:
    """Ask under the convention that wins the vote."""
    return _under(paper, claim, _elected(paper, _voters(paper, claim.variant)))


def _under(paper: Paper, claim: Claim, convention: str) -> Question:
    """Ask under this convention if the claim's model has it, and else under the default."""
    for each in _offered(paper, claim) if convention else ():
        if each.convention == convention:
            return each
    plain = _plain(paper, claim)
    with suppress(TbcoreError):
        return _with_every_cycle(plain)
    return plain


def _with_every_cycle(question: Question) -> Question:
    if question.claim.kind in MATRICES:  # a printed F or V may be right even if it gives no R0
        return question
    return replace(question, model=with_every_cycle(question.model))


@lru_cache(maxsize=64)
def _elected(paper: Paper, voters: tuple[str, ...]) -> str:
    """Return the convention with most support. Of equals the simplest wins."""
    best = ""
    # Another convention can only win with the vote of a claim that the default has lost.
    lost = [paper.claims[id] for id in voters if not _votes(paper, id, best)]
    claims = sorted({each.variant: each for each in lost}.values(), key=lambda x: str(x.variant))
    for each in (x.convention for claim in claims for x in _offered(paper, claim)):
        if any(_votes(paper, x.id, each) for x in lost):
            best = max(best, each, key=lambda x: _support(paper, voters, x))
            if all(_votes(paper, id, best) for id in voters):
                break
    return best


def _support(paper: Paper, voters: tuple[str, ...], convention: str) -> list[int]:
    """Count a convention's votes: from claims on R0, from matrices, and from formulas."""
    claims = [paper.claims[id] for id in voters if _votes(paper, id, convention)]
    counts = [sum(each.kind in kinds for each in claims) for kinds in VOTERS]
    return [*counts, sum(each.number is None for each in claims)]


@lru_cache(maxsize=1024)
def _votes(paper: Paper, id: str, convention: str) -> bool:
    question = _under(paper, paper.claims[id], convention)
    return question.convention == convention and tried(question).fits


def _offered(paper: Paper, claim: Claim) -> Iterator[Question]:
    """Ask under every convention that the claim's model allows."""
    with suppress(TbcoreError):
        plain = _plain(paper, claim)
        for each in conventions(plain.model):
            yield replace(plain, model=each.model, power=each.power, convention=each.description)
        if not plain.model.new_infections and (own := _with_printed_F(plain)):
            yield _with_every_cycle(own)


def _with_printed_F(plain: Question) -> Question | None:
    """Take the paper's own split, if it prints both F and V and they meet the hypotheses."""
    printed, model = {x.kind: x for x in _voters_on_its_equations(plain, "F", "V")}, plain.model
    if len(printed) < 2 or printed["F"].is_numeric:
        return None
    F = replace(plain, claim=printed["F"]).disease_free.read(printed["F"].formula)
    rows = model.infected if F.rows == len(model.infected) else next_generation(model).infected
    if F.rows != len(rows):
        return None
    new = {x: rate for x, rate in zip(rows, F * sp.Matrix(rows), strict=True) if rate != 0}
    model = replace(model, new_infections=new)
    own = replace(plain, model=model, convention="the printed F as new infections")
    is_valid = tried(replace(own, claim=printed["V"])).fits
    return own if is_valid and next_generation(own.in_symbols().model).value > 0 else None


def _partial(chosen: Question) -> Question | None:
    """Take the paper's own number for R0, if all its formulas (or values) leave one thing out."""
    printed, overrides = _voters_on_its_equations(chosen, "R0"), chosen.claim.overrides
    general = [each for each in printed if not (each.is_numeric or each.overrides)]
    formulas = [replace(chosen, claim=replace(each, overrides=overrides)) for each in general]
    questions, found = formulas or [_chosen(chosen.paper, x) for x in printed if x.number], []
    with suppress(TbcoreError):
        for question in questions:
            if not (part := omission(question)):
                return None
            found.append(part)
    if len({each.words for each in found}) != 1:
        return None
    words, formula = found[0]
    if formula is None:
        raise Undecided(f"the printed R0 leaves out {words}; add its formula as a claim")
    return replace(chosen, convention=f"the printed number, which leaves out {words}", R0=formula)


def _populations(chosen: Question) -> Iterator[Question]:
    """Take R0 at each population that the printed ones leave open, such as the start's."""

    def others(model: Model) -> dict[str, Model]:
        readings = other_readings(model)
        return {x.description: x.model for x in readings if x.only_R0 and not x.is_far_fetched}

    def holds(voter: Claim, words: str) -> bool:
        question = _chosen(chosen.paper, voter)
        model = others(question.model).get(words, question.model)
        return match_as_written(replace(question, model=model)).fits

    with suppress(TbcoreError):
        if not (models := others(chosen.model)):
            return
        voters = _voters_on_its_equations(chosen, "R0")
        support = {words: {x.id for x in voters if holds(x, words)} for words in ("", *models)}
        for words, own in support.items():
            if any(own < each for each in support.values()):
                continue
            if not words:
                yield chosen
            elif (formula := next_generation(models[words]).formula) is not None:
                convention = " and ".join(filter(None, [chosen.convention, words]))
                yield replace(chosen, convention=convention, R0=formula**chosen.power)
