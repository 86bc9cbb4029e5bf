"""A quick sample of the cross-check, and checks of the checker."""

import subprocess
import sys

import numpy as np
import pytest

from . import analysis, generator, oracle
from .case import Case, Flow
from .generator import generate
from .tally import Tally
from .trial import COMPARISONS, trial


@pytest.mark.parametrize("seed", [4, 9, 13])
def test_no_answer_is_wrong(seed):
    apart = "sweep", "browser", "theorems", "restatements", "layouts"
    tally = trial(seed, [name for name in COMPARISONS if name not in apart])
    assert tally.wrongs == []
    assert tally.rights.total() > 5 * len(tally.undecideds)


@pytest.mark.parametrize("seed", [4, 9, 17, 20, 23, 26])
def test_no_theorem_is_wrong(seed):
    tally = trial(seed, ["theorems"])
    assert (tally.wrongs, tally.undecideds, tally.rights.total()) == ([], [], 2)


@pytest.mark.parametrize("seed", [4, 17, 26])
def test_no_theorem_turns_when_it_is_restated(seed):
    tally = trial(seed, ["restatements"])
    assert tally.wrongs == []
    assert tally.rights.total() >= 3


def test_the_three_solvers_meet_a_pulse(browser):
    with browser.new_page() as page:
        tally = trial(12, ["simulate", "sweep", "browser"], page)
    assert "pulse" in generate(12).features
    assert tally.rights == {"simulate": 1, "sweep": 2, "browser": 1}


def test_every_feature_is_drawn():
    drawn = set().union(*(generate(seed).features for seed in range(60)))
    assert drawn == {*generator.POPULATIONS, *generator.INCIDENCES, *generator.CHANCES}


def test_the_oracle_knows_the_textbook_sir():
    flows = [Flow(None, "S", "2"), Flow("S", "I", "beta*S*I", True), Flow("I", "R", "0.3*I")]
    flows += [Flow(x, None, f"0.1*{x}") for x in "SIR"]
    case = Case(0, hosts=list("SIR"), strains=[["I"]], flows=flows, values={"beta": 0.05}, size=20)
    free, endemic = oracle.equilibria(case)
    assert (oracle.r0(case), oracle.loss_of_stability(case)) == pytest.approx((2.5, 0.02))
    assert np.array([free.state, endemic.state]) == pytest.approx(np.array([[20, 0, 0], [8, 3, 9]]))
    assert (free.stable, endemic.stable, oracle.direction(case)) == (False, True, "forward")


def test_a_wrong_answer_is_noticed():
    case, tally = generate(9), Tally()
    analysis.model_of(case)
    case.values["gamma"] *= 1.001  # tbcore has read the other value
    analysis.compare_threshold(case, tally)
    assert {each.topic for each in tally.wrongs} == {"R0", "R0 = 1"}


def test_the_oracle_shares_no_code(pytestconfig):
    code = "import sys, tests.crosscheck.generator; print({'tbcore', 'sympy'} & set(sys.modules))"
    shown = subprocess.check_output([sys.executable, "-c", code], cwd=pytestconfig.rootpath)
    assert shown.strip() == b"set()"
