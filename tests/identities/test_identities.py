"""Formulas are decided by exact evaluation, and never by a coincidence of the table."""

import pytest
import sympy as sp

import tbcore as tb
from tbmath.identities import proof
from tbmath.identities.identity import formulas_agree
from tbmath.identities.proof import degrees

a, b, c, p = sp.symbols("a b c p")
TINY = sp.Rational(1, 10**60)  # below what the samples can show

SIR = """
equations:
  S: A - c*S*I/N - m*S
  I: c*S*I/N - (r + d + m)*I
  R: r*I - m*R
infected: [I]
parameters: {A: 14.29, m: 1/70, N: 1000, c: 0.61, r: 0.23, d: 0}
"""
CONGENITAL = """
equations:
  S: A - h*m*I - c*S*I - m*S
  I: c*S*I + h*m*I - (r + m)*I
infected: [I]
parameters: {A: 0.2, m: 0.2, h: 0.75, c: 0.9, r: 0.3}
"""


@pytest.fixture
def check(judged):
    def check(model, *claims):
        return judged(f"{model}\n", *(f'quantity: {x}, printed: "{y}"' for x, y in claims))

    return check


def verdicts(findings):
    assert [each.note for each in findings if each.fault] == []
    return [each.agrees for each in findings]


def stages_of_infection(count, shared=False):
    """S, then stages that all transmit, then R. Gives the model, and R0 worked by hand."""
    ks = range(1, count + 1)
    g, w = ({k: name if shared else f"{name}{k}" for k in ks} for name in "gw")
    force = "(" + " + ".join(f"{w[k]}*I{k}" for k in ks) + ")*S/N"
    gains = [force, *(f"{g[k]}*I{k}" for k in ks)]
    rates = {f"I{k}": f"{gains[k - 1]} - ({g[k]} + m)*I{k}" for k in ks}
    rates = {"S": f"A - {force} - m*S + z*R", **rates, "R": f"{gains[-1]} - (z + m)*R"}
    values = {g[k]: (31 + 7 * k) / 100 for k in ks} | {w[k]: (23 + 4 * k) / 100 for k in ks}
    model = f"""
definitions: {{N: {" + ".join(rates)}}}
equations: {rates}
infected: [{", ".join(f"I{k}" for k in ks)}]
parameters: {values | {"A": 17, "m": 0.013, "z": 0.057}}
"""
    times = ["*".join(["1", *(f"{g[j]}/({g[j]} + m)" for j in range(1, k))]) for k in ks]
    times = [f"{each}/({g[k]} + m)" for k, each in zip(ks, times, strict=True)]
    return model, " + ".join(f"{w[k]}*{each}" for k, each in zip(ks, times, strict=True)), times


def test_R0_of_eleven_compartments(check):
    model, R0, _ = stages_of_infection(9)
    true, false = check(model, ("R0", R0), ("R0", R0.replace("w9*", "w8*")))
    assert verdicts([true, false]) == [True, False]
    assert "chance of error is below 10⁻³⁰" in true.note


@pytest.mark.parametrize("shared", [False, True], ids=["own rates", "five parameters"])
def test_endemic_formulas_of_twelve_compartments(check, shared):
    model, R0, times = stages_of_infection(10, shared)
    recovered = f"{'g' if shared else 'g10'}*{times[-1]}/(z + m)"
    infections = f"(A/m - S)/({' + '.join(times)} + {recovered})"
    claims = [("endemic.S", f"A/(m*({R0}))"), ("endemic.R", f"{infections}*{recovered}")]
    claims += [("endemic.I7", f"{infections}*{times[k]}") for k in (6, 5)]
    assert verdicts(check(model, *claims)) == [True, True, True, False]


@pytest.mark.parametrize("id", ["endemic-i", "endemic-r"])
def test_the_roots_of_the_immigration_paper_take_few_steps(id, monkeypatch):
    monkeypatch.setattr(proof, "STEPS", 300_000)
    tb.Audit(tb.load("immigration")).check(id)


def test_an_equilibrium_with_no_parameter_to_solve_for(check):
    model = "equations: {S: 2 - I^2 - S^2, I: I*(S^2 - 2*I^2)}\ninfected: [I]"
    claims = ("endemic.I", "sqrt(S*S/2)"), ("endemic.I", "2/(3*I)"), ("endemic.I", "S/2")
    assert verdicts(check(model, *claims)) == [True, True, False]


def test_a_root_in_the_equations(check):
    model = """
equations: {S: A - c*S*sqrt(I) - m*S, I: c*S*sqrt(I) - g*I}
infected: [I]
parameters: {A: 3, c: 0.21, m: 0.11, g: 0.7}
"""
    claims = ("endemic.I", "(c*S/g)^2"), ("endemic.I", "(c*S/m)^2")
    assert verdicts(check(model, *claims)) == [True, False]


@pytest.mark.parametrize(
    ("left", "right"),
    [
        (1 / (a + b) + 1 / (a - b), 2 * a / (a**2 - b**2)),
        (sp.sqrt(a * b), sp.sqrt(a) * sp.sqrt(b)),
        (sp.sqrt(a**2 + 4 * b) - a, 4 * b / (a + sp.sqrt(a**2 + 4 * b))),
        (sp.sqrt(a + b + 2 * sp.sqrt(a * b)), sp.sqrt(a) + sp.sqrt(b)),
        (sp.cbrt(a**3 * b), a * sp.cbrt(b)),
        (sp.exp(-(a + b) * c), sp.exp(-a * c) / sp.exp(b * c)),
        ((a / b) ** (p + 1), a ** (p + 1) / (b * b**p)),
        (sp.log(a / b**2), sp.log(a) - 2 * sp.log(b)),
        (sp.Max(a / b + 1, c), sp.Max((a + b) / b, c)),
    ],
)
def test_an_identity_holds_but_not_with_a_difference_too_small_to_see(left, right):
    assert formulas_agree(left, right) is True
    assert formulas_agree(left, right + TINY * a) is not True


@pytest.mark.parametrize("printed", ["(r + d + m)*N/c", "A/(m + c*I/N)"])
def test_a_difference_too_small_to_see_is_no_agreement_at_an_equilibrium(check, printed):
    claims = ("endemic.S", printed), ("endemic.S", f"{printed} + I*(m/c)^40")
    assert verdicts(check(SIR, *claims)) == [True, None]


def test_the_other_root_is_not_accepted():
    assert formulas_agree(sp.sqrt(a**2 + 2 * a * b + b**2), -a - b) is False


def test_a_root_that_is_right_only_on_the_tables_side(check):
    claim = "R0", "c*A/(N*m*(r + d + m))*sqrt((c - r)^2)/(c - r)"
    assert verdicts(check(SIR, claim)) == [None]
    assert verdicts(check(f"{SIR}assume: [c > r]", claim)) == [True]


@pytest.mark.parametrize("fraction", [a / b + b / (a + c) ** 2, (a + 1 / b) ** -3 * c, a * b - 1])
def test_the_bounds_on_degrees_are_not_too_low(fraction):
    parts = sp.fraction(sp.cancel(fraction))
    assert all(sp.total_degree(x) <= y for x, y in zip(parts, degrees(fraction), strict=True))


def test_a_needed_relation_is_used_and_listed(check):
    (found,) = check(SIR, ("R0", "c/(r + d + m)"))
    assert (found.agrees, found.assumes) == (True, ("A = m N",))


@pytest.mark.parametrize(
    ("model", "printed", "line"),
    [
        (SIR, "c/(r + m)", "d = 0"),
        (CONGENITAL, "c/(r + m - h*m)", "A = m"),
        (CONGENITAL, "(c + h*m)/(r + m)", "A = m"),  # by another convention
    ],
)
def test_a_guess_leaves_it_open_and_the_advice_settles_it(check, model, printed, line):
    (found,) = check(model, ("R0", printed))
    assert found.agrees is None and f"`assume: [{line}]`" in found.note
    (found,) = check(f"{model}assume: [{line}]", ("R0", printed))
    assert found.agrees and line in found.assumes


def test_a_stated_relation_needs_no_values(check):
    model = CONGENITAL.partition("parameters")[0] + "parameters: {A, m, h, c, r}\nassume: [A = m]"
    claims = ("R0", "c/(r + m - h*m)"), ("R0", "c/(r + m + h*m)")
    assert verdicts(check(model, *claims)) == [True, False]


def test_a_rounded_abbreviation_in_the_table_refutes_nothing(check):
    model = SIR.replace("d: 0", "d: 0.1, k: 0.344")
    assert verdicts(check(model, ("R0", "c*A/(N*m*k)"), ("R0", "c*A/(N*m*(k + m))"))) == [
        None,
        False,
    ]


def test_a_constant_that_equals_the_population_is_not_tied_to_it(check):
    model = """
equations: {S: A - c*S*I - m*S, I: c*S*I - m*I - r*I/(K + I)}
infected: [I]
parameters: {A: 10, m: 0.01, c: 0.0007, r: 200, K: 1000}
"""
    assert verdicts(check(model, ("R0", "c*K/(m + r/K)"))) == [None]


def test_a_switch_in_the_equations(check):
    model = """
equations: {S: A - c*S*I - m*S, I: "c*S*I - (min(r, k) + m)*I"}
infected: [I]
parameters: {A: 6, c: 0.004, m: 0.03, k: 0.12, r: 0.17}
"""
    claims = [("endemic.S", f"({x} + m)/c") for x in ("min(k, r)", "k", "r")]
    claims += [("R0", f"c*A/(m*({x} + m))") for x in ("min(k, r)", "k", "r")]
    found = check(model, *claims)
    assert verdicts(found) == [True, None, False] * 2
    assert "`assume: [k <= r]`" in found[1].note
    assert verdicts(check(f"{model}assume: [k < r]", *claims)) == [True, True, False] * 2


def test_a_point_at_which_treatment_is_at_capacity(check):
    model = """
equations: {S: A - c*S*I - m*S, I: "c*S*I - m*I - min(r*I, K)"}
infected: [I]
parameters: {A: 6, c: 0.004, m: 0.03, K: 0.5, r: 0.17}
"""
    claims = ("endemic.S", "(m + K/I)/c"), ("endemic.S", "(m + r)/c")
    assert verdicts(check(model, *claims)) == [True, False]


def test_the_larger_of_two_numbers_written_as_a_root(check):
    model = """
equations: {S: 1 - a*S*X - b*S*Y - S, X: a*S*X - g*X, Y: b*S*Y - h*Y}
infected: [X, Y]
parameters: {a: 7, b: 10, g: 2, h: 4}
"""
    (found,) = check(model, ("R0", "(a/g + b/h + sqrt((a/g - b/h)^2))/2"))
    assert found.agrees and not found.assumes
