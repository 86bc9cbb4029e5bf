"""However a model is typed, R0 is the one that counting cases by hand gives."""

import pytest
import sympy as sp

import tbcore as tb

S = "S: m - b*S*I - m*S"
FAST_AND_SLOW = "E: (1 - p)*b*S*I - (v + m)*E; I: p*b*S*I + v*E - g*I"


@pytest.mark.parametrize(
    ("equations", "infected", "R0"),
    [
        # Recovery that slows as the beds fill.
        (f"{S}; I: b*S*I - (g + (h - g)*k/(k + I))*I", "I", "b/h"),
        # A counter, listed first, that also gains by progression.
        (f"{S}; C: v*E; {FAST_AND_SLOW}", "E, I", "b*(p + (1 - p)*v/(v + m))/g"),
        # The rate of leaving E is given as one number.
        (f"{S}; E: b*S*I - k*E; I: p*b*S*I + v*E - g*I", "E, I", "b*(p + v/k)/g"),
        # A virus is used up when it infects.
        ("S: m - b*S*V - m*S; I: b*S*V - g*I; V: p*I - c*V - b*S*V", "I, V", "b*p/(g*(c + b))"),
        # The susceptible are what is left over, and the equation is factored or multiplied out.
        ("I: I*(b*(1 - I) - g)", "I", "b/g"),
        ("V: v - (v + h)*V; I: b*I*(1 - V - I) + k*b*V*I - g*I", "I", "b*(h + k*v)/(g*(v + h))"),
        # Awareness lowers transmission, and nurses move the ill into treatment.
        (f"{S}; M: a - M; I: (b - c*M/(1 + M))*S*I - g*I", "I", "(b - c*a/(1 + a))/g"),
        (
            "S: m - b*S*(I + T) - m*S; M: a - M; I: b*S*(I + T) - (g + M)*I; T: M*I - h*T",
            "I, T",
            "b*(1 + a/h)/(g + a)",
        ),
    ],
)
def test_R0_does_not_depend_on_the_typing(equations, infected, R0):
    rows = "".join(f"  {row}\n" for row in equations.split("; "))
    model = tb.parse_model(f"equations:\n{rows}infected: [{infected}]")
    assert sp.cancel(tb.next_generation(model).formula - sp.sympify(R0)) == 0


def test_a_relapse_rate_of_zero_stays_in_the_formula():
    model = tb.parse_model(
        "equations: {S: m - b*S*I - m*S, I: b*S*I + w*R - (g + m)*I, R: g*I - (w + m)*R}\n"
        "infected: [I]\nparameters: {m: 1, b: 1.5, g: 1, w: 0}"
    )
    assert tb.threshold(model, "w").value == 1  # b = g + m - g w/(w + m)


def test_incidence_of_higher_order_has_equilibria_but_no_R0():
    model = tb.parse_model("equations: {I: 6*I^2*(1 - I) - 4*I/3}\ninfected: [I]")
    assert [point["I"] for point in tb.equilibria(model)] == pytest.approx([0, 1 / 3, 2 / 3])
    with pytest.raises(tb.NotApplicable, match="no R0"):
        tb.next_generation(model)
