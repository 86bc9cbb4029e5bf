"""R0, thresholds and sensitivities against closed forms. Each model's file names its source."""

from dataclasses import replace

import pytest
import sympy as sp

import tbcore as tb
from tbmath.formulas.parser import read_number

PUBLISHED = {
    "seir": "beta*epsilon/((gamma + mu)*(epsilon + mu))",
    "closed": "beta/(gamma + d)",
    "reinfection": "beta1*nu/((d + nu + r1)*(d + r2) - nu*p*r2)",
    "vaccine": "beta/(d + gamma)*(d + theta + sigma*phi - d*a*(1 - sigma))/(d + theta + phi)",
    "saturating": "beta*A/(mu*(gamma + mu))",
    "media": "beta*A/(mu*(gamma + mu))",
    "vector": "sqrt(a*Lambda/(mu*m) * c*B/(m*(gamma + mu)))",
    "logistic": "beta*K/(2*r*(gamma + mu))*(r - mu + sqrt((r - mu)**2 + 4*r*A/K))",
}


def formula(model, text):
    return sp.sympify(text, {str(name): name for name in model.parameters})


@pytest.mark.parametrize("name", PUBLISHED)
def test_R0_is_the_published_formula(model, name):
    case = model(name)
    generation, expected = tb.next_generation(case), formula(case, PUBLISHED[name])
    positive = {x: sp.Dummy(positive=True) for x in case.parameters}
    assert sp.simplify((generation.formula - expected).xreplace(positive)) == 0
    assert generation.value == pytest.approx(float(case.evaluate(expected)), rel=1e-12)


@pytest.mark.parametrize("name", PUBLISHED)
def test_indices_are_the_formulas_logarithmic_derivatives(model, name):
    case = model(name)
    R0 = formula(case, PUBLISHED[name])
    expected = {p: float(case.evaluate(p * R0.diff(p) / R0)) for p in case.parameters}
    assert tb.sensitivity(case) == pytest.approx(expected, abs=1e-10)


def test_only_contacts_count_as_new_infections(model):
    case = model("reinfection", beta3=1)
    S, L, I, T, N, beta1, beta2 = case.symbols("S L I T N beta1 beta2")
    new = tb.next_generation(case).new_infections
    assert list(new) == [L]
    assert sp.cancel(new[L] - case.written_out((beta1 * S + beta2 * T) * I / N)) == 0


def test_the_stronger_of_two_strains_gives_R0(model):
    assert tb.next_generation(model("strains")).value == pytest.approx(1.5 / 0.5)
    assert tb.next_generation(model("strains", beta2=0.5)).value == pytest.approx(0.6 / 0.3)


def test_a_relapsing_class_counts_even_if_the_file_leaves_it_out():
    listed = tb.load("pseudo-recovery").model
    unlisted = replace(listed, infected=listed.infected[:2])
    assert tb.next_generation(unlisted).value == pytest.approx(2.5208, abs=1e-4)  # the paper's


def test_a_given_state_that_is_not_at_rest_is_refused(model):
    case = model("seir")
    with pytest.raises(tb.InputError, match="not at rest"):
        tb.disease_free(replace(case, disease_free={case.symbol("S"): sp.Integer(2)}))


def test_imported_infection_leaves_no_R0_but_an_endemic_point():
    immigration = tb.load("immigration").model
    with pytest.raises(tb.NotApplicable, match="no disease-free point"):
        tb.next_generation(immigration)
    assert [point.kind for point in tb.equilibria(immigration)] == ["endemic"]


@pytest.mark.parametrize(
    ("name", "parameter", "expected"),
    [("seir", "beta", "0.264"), ("seir", "gamma", "0.48"), ("vector", "a", "0.00075")],
)
def test_a_threshold_is_exact(model, name, parameter, expected):
    found = tb.threshold(model(name), parameter)
    assert found.crossings == (read_number(expected).value,)
    assert model(name).evaluate(found.formula) == found.crossings[0]


def test_an_index_that_does_not_exist_spoils_no_other_and_refutes_nothing(judged):
    text = """
equations: {S: 1 - S - S*I, I: b*(1 - sqrt(1 - c))*S*I/(1 + u^n) - I}
infected: [I]
parameters: {b: 3, c: 1, u: 0, n: 2}
"""
    assert {str(x): y for x, y in tb.sensitivity(tb.parse_model(text)).items()} == {
        "b": 1,
        "u": 0,
        "n": 0,
    }
    claims = "quantity: sensitivity.n, printed: 0", "quantity: sensitivity.c, printed: '> 0'"
    assert [each.agrees for each in judged(text, *claims)] == [True, None]


def test_a_parameter_that_R0_ignores_has_no_threshold(model):
    with pytest.raises(tb.NotApplicable, match="no value of k"):
        tb.threshold(model("saturating"), "k")


def test_indices_pass_through_powers_functions_and_a_value_of_zero():
    case = tb.parse_model("""
equations: {S: 1 - S - S*I, I: "b^k*exp(-h*g)*S*I - (min(g, c) + sqrt(d))*I"}
infected: [I]
parameters: {b: 3, k: 2, h: 0.5, g: 0.4, c: 1, d: 0}
""")
    expected = [2, 2 * float(sp.log(3)), -0.2, -1.2, 0, 0]
    assert list(tb.sensitivity(case).values()) == pytest.approx(expected)
