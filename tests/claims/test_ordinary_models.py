"""Verdicts on small models of the kinds that papers often have. Values are worked by hand."""

import pytest

import tbcore as tb

OUTBREAK = """
definitions: {N: S + I + R}
equations: {S: -c*S*I/N, I: c*S*I/N - r*I, R: r*I}
infected: [I]
parameters: {c: 0.6, r: 0.2}
initial: {S: 700, I: 50, R: 250}
"""
GROWING_HOSTS = """
definitions: {{N: S + I}}
equations:
  S: b*N - c*S*Y{0} - m*S + r*I
  I: c*S*Y{0} - (r + m)*I
  X: A - e*X*I{0} - u*X
  Y: e*X*I{0} - u*Y
infected: [I, Y]
parameters: {{b: 0.04, m: 0.01, c: 0.3, e: 0.2, r: 0.1, A: 50, u: 0.1}}
"""
GROWING = """
definitions: {N: S + I}
equations: {S: b*N - c*S*I/N - m*S + r*I, I: c*S*I/N - (r + m)*I}
infected: [I]
parameters: {b: 0.2, m: 0.1, c: 0.45, r: 0.3}
"""  # cases grow, as c > r + m, but their share falls, as c < r + b
TWO_OF_THREE_SHARES = """
equations:
  s: b - b*s - c*s*i + d*s*i
  i: c*s*i - (b + d + r)*i + d*i^2
infected: [i]
parameters: {b: 0.1, c: 1.1, d: 0.1, r: 0.1}
"""  # (0.3 - 0.1 i)(0.1 + i) = 0.11 at i = 0.3087 and at 2.591, which is no share
BIRTHS_AS_A_LOSS = """
equations: {S: b - p*b*I - c*S*I - b*S, I: c*S*I - (r + (1 - p)*b)*I}
infected: [I]
parameters: {b: 0.1, p: 0.3, c: 0.9, r: 0.2}
"""
ALL_VACCINATED = """
definitions: {N: S + I + R}
equations: {S: -c*S*I/N - v*S, I: c*S*I/N - r*I, R: r*I + v*S}
infected: [I]
parameters: {c: 0.6, r: 0.2, v: 0.01}
initial: {S: 1000, I: 1, R: 0}
"""
INFECTED_INFLOW = """
equations: {S: (1 - p)*A - c*S*I - m*S, I: p*A + c*S*I - (r + m)*I}
infected: [I]
parameters: {A: 2, p: 0.15, c: 0.03, m: 0.1, r: 0.1}
"""
INFLOW_AND_VECTORS = """
equations:
  S: (1 - p)*A - a*S*Y - m*S
  I: p*A + a*S*Y - (m + g)*I
  X: B - c*X*I - u*X
  Y: c*X*I - u*Y
infected: [I, Y]
parameters: {A: 10, p: 0.05, a: 0.0002, m: 0.02, g: 0.3, B: 100, c: 0.0009, u: 0.1}
"""
STRAINS_AND_VECTORS = """
equations:
  I: a*(1 - I - J)*X - g*I
  J: b*(1 - I - J)*Y - h*J
  X: c*(1 - X - Y)*I - u*X
  Y: d*(1 - X - Y)*J - u*Y
infected: [I, J, X, Y]
parameters: {a: 0.8, b: 0.45, c: 0.7, d: 0.55, g: 0.3, h: 0.35, u: 0.25}
"""
CASES_ON_TOP = """
equations: {S: w*R - c*S*I/N, I: c*S*I/N - r*I, R: r*I - w*R}
infected: [I]
parameters: {c: 0.5, r: 0.25, N: 1000, w: 0.1}
initial: {S: 999, I: 10, R: 0}
"""  # the start does not add up to N
SHARES_WITHOUT_R = """
equations: {S: -c*S*I, I: c*S*I - r*I}
infected: [I]
parameters: {c: 0.5, r: 0.2}
initial: {S: 0.79, I: 0.01}
"""
NO_EQUATION_FOR_S = """
definitions: {S: K - I - R, share: I/K}
equations: {I: c*S*I/K - r*I, R: r*I - w*R}
infected: [I]
parameters: {c: 0.8, r: 0.2, w: 0.05, K: 1000}
initial: {I: 10, R: 0}
"""  # it ends at S = 250, I = 150 and R = 600
BALANCED = GROWING.replace("b: 0.2", "b: 0.1") + "initial: {S: 90, I: 10}\n"
TWO_BIRTHS = """
equations:
  S: m - p*m*E - q*m*I - c*S*I - m*S
  E: c*S*I + p*m*E + q*m*I - (k + m)*E
  I: k*E - (r + m)*I
infected: [E, I]
parameters: {m: 0.1, p: 0.3, q: 0.6, c: 0.9, k: 0.5, r: 0.2}
"""
TIED = """
equations: {S: 1 - c*S*(X + Y) - S, X: c*S*X - a*X, Y: c*S*Y - b*Y}
infected: [X, Y]
parameters: {c: 6, a: 2, b: 2}
"""
MULTIPLIED_OUT = """
equations: {I: c*N*I - c*I^2 - c*I*R - (r + m)*I, R: r*I - m*R}
infected: [I]
parameters: {N: 500, c: 0.004, r: 0.3, m: 0.2}
"""
ROUND_TABLE = """
equations:
  S: A - c*S*I - m*S
  E: (1 - p)*c*S*I - (k + m)*E
  I: p*c*S*I + k*E - (d + m)*I
infected: [E, I]
parameters: {A: 3, c: 0.07, m: 0.2, p: 0.8, k: 0.45, d: 0.2}
"""  # by chance m + p = 1 and d = m
TWO_GROUPS = """
equations: {x: (1 - x)*(a*x + b*y) - r*x, y: (1 - y)*(c*x + d*y) - u*y}
infected: [x, y]
parameters: {a: 0.1, b: 0.2, c: 0.3, d: 0.9, r: 0.5, u: 0.7}
"""  # R0 = 1 where (r - a)(u - d) = b c
BITES = """
equations: {x: a*b*y*(1 - x) - r*x, y: a*c*x*(1 - y) - (u + v)*y}
infected: [x, y]
parameters: {a: 0.7, b: 0.2, c: 0.3, r: 0.05, u: 0.1, v: 0.04}
"""
REST_IN_NUMBERS = """
equations: {S: A - c*S*I - m*S, I: c*S*I - (r + m)*I}
infected: [I]
parameters: {A: 8, c: 0.002, m: 0.02, r: 0.18}
disease_free: {S: 400}
"""
CLOSED_REST_IN_NUMBERS = """
equations: {S: w*R - c*S*I - v*S, I: c*S*I - r*I, R: r*I + v*S - w*R}
infected: [I]
parameters: {c: 0.002, r: 0.1, v: 0.3, w: 0.1}
disease_free: {S: 200, R: 600}
"""  # S = 800 w/(v + w)
CASES = [
    (REST_IN_NUMBERS, "sensitivity.A", "1", True),
    (REST_IN_NUMBERS, "threshold.A", "2.000", True),
    (REST_IN_NUMBERS, "R0", "c*A/(m*(r + m))", True),
    (CLOSED_REST_IN_NUMBERS, "sensitivity.v", "-0.750", True),
    (CLOSED_REST_IN_NUMBERS, "threshold.v", "1.500", True),
    (BITES, "threshold.a", "sqrt(r*(u + v)/(b*c))", True),
    (BITES, "threshold.a", "-sqrt(r*(u + v)/(b*c))", False),
    (BITES, "threshold.v", "a^2*b*c/r - u", True),
    (TWO_GROUPS, "threshold.d", "u - b*c/(r - a)", True),
    (TWO_GROUPS, "threshold.d", "u + b*c/(r - a)", False),
    (OUTBREAK, "count.endemic", "0", True),
    (OUTBREAK, "R0", "3.00", True),
    (OUTBREAK, "R0", "2.10", True),  # 3 S(0)/N
    (OUTBREAK, "R0", "2.25", True),  # 3 (S(0) + I(0))/N
    (OUTBREAK, "R0", "2.50", False),
    (OUTBREAK, "R0", "c*S(0)/(r*N)", True),
    (GROWING_HOSTS.format("/N"), "R0", "2.0", None),
    (GROWING_HOSTS.format("/N"), "stable.endemic", "stable", None),
    (GROWING_HOSTS.format(""), "R0", "2.0", None),
    (GROWING, "stable.disease_free", "stable", True),
    (GROWING, "stable.disease_free", "unstable", None),
    (TWO_OF_THREE_SHARES, "count.endemic", "1", True),
    (TWO_OF_THREE_SHARES, "endemic.i", "0.3087", True),
    (TWO_OF_THREE_SHARES, "endemic.i", "2.591", False),
    (TWO_BIRTHS, "R0", "(c + q*m)*k/((k + m - p*m)*(r + m))", True),
    (BIRTHS_AS_A_LOSS, "R0", "(c + p*b)/(r + b)", True),
    (BIRTHS_AS_A_LOSS, "R0", "(c + 2*b)/(r + b)", False),
    (ALL_VACCINATED, "R0", "3.000", True),
    (ALL_VACCINATED, "R0", "3.300", None),
    (INFECTED_INFLOW, "R0", "3.000", None),
    (INFECTED_INFLOW, "R0", "3.300", False),
    (INFECTED_INFLOW, "R0", "c*A/(m*(r + m))", None),  # right with p = 0
    (INFECTED_INFLOW, "R0", "c*A/(m*r)", False),
    (INFECTED_INFLOW, "polynomial.I", "[c, m*(1 - R0), -p*m*A/(r + m)]", None),
    (INFLOW_AND_VECTORS, "R0", "1.677", None),
    (INFLOW_AND_VECTORS, "R0", "a*c*A*B/(m*u^2*(m + g))", None),  # the square
    (INFLOW_AND_VECTORS, "R0", "a*c*A*B/(m*u*(m + g))", False),
    (STRAINS_AND_VECTORS, "R0", "sqrt(a*c/(g*u))", True),  # rivals, with no equation for S
    (STRAINS_AND_VECTORS, "R0", "b*d/(h*u)", None),  # the square for the weaker strain
    (STRAINS_AND_VECTORS, "R0", "b*d/(g*u)", False),
    (CASES_ON_TOP, "R0", "c/r", True),
    (CASES_ON_TOP, "R0", "2.010", False),
    (CASES_ON_TOP, "endemic.I", "N*(1 - r/c)*w/(w + r)", True),
    (CASES_ON_TOP, "endemic.I", "N*(1 - r/c)", False),
    (CASES_ON_TOP, "eigenvalues.disease_free", "[0, -w, c - r]", True),
    (CASES_ON_TOP, "global.disease_free, when: c < r", "stable", None),
    (CASES_ON_TOP, "global.disease_free, when: c < 2*r", "stable", False),
    (SHARES_WITHOUT_R, "R0", "c/r", True),
    (SHARES_WITHOUT_R, "R0", "2.20", False),
    (NO_EQUATION_FOR_S, "endemic.I", "15.0%", True),
    (NO_EQUATION_FOR_S, "endemic.S", "25.0%", True),
    (NO_EQUATION_FOR_S, "endemic.share", "15.0%", True),
    (NO_EQUATION_FOR_S, "final.I", "20.0%", False),  # of I + R
    (BALANCED, "sensitivity.b", "-0.2500", True),
    (BALANCED, "sensitivity.b", "-0.3500", False),
    (TIED, "sensitivity.c", "1", True),
    (TIED, "sensitivity.a", "-1", None),
    (MULTIPLIED_OUT, "R0", "c*N/(r + m)", True),
    (ROUND_TABLE, "R0", "c*A*(k + p*m)/(m*(k + m)*(d + m))", True),
    (ROUND_TABLE, "R0", "c*A*(k + p*m)/((1 - p)*(k + m)*(d + m))", None),
    (ROUND_TABLE, "R0", "c*A*(k + p*m)/(d*(k + m)*(d + m))", None),
    (MULTIPLIED_OUT.replace("m: 0.2", "m: 0.025"), "sensitivity.r", "-1", False),  # -12/13
    (ROUND_TABLE.replace("d: 0.2", "d: 4"), "sensitivity.m", "-1", False),  # -1.093
]


@pytest.mark.parametrize(
    ("model", "quantity", "printed", "agrees"), CASES, ids=[f"{x[1]}={x[2]}" for x in CASES]
)
def test_verdict(tmp_path, model, quantity, printed, agrees):
    path = tmp_path / "mine.yml"
    path.write_text(f"{model}claims: [{{quantity: {quantity}, printed: '{printed}'}}]", "utf-8")
    (found,) = tb.check(tb.load(path))
    assert (found.agrees, found.fault) == (agrees, False), found.note


def test_a_total_that_the_table_names_moves_with_that_name():
    model = tb.parse_model("""
equations: {S: r*I - c*S*I/N, I: c*S*I/N - r*I}
infected: [I]
parameters: {N: 300, c: 0.8, r: 0.2}
initial: {S: N - I, I: 3}
""")
    assert tb.equilibria(model.with_values(N=900)).endemic[0]["S"] == pytest.approx(225)


CAPACITY = """
equations: {S: A - c*S*I - m*S, I: 'c*S*I - m*I - min(r*I, h)'}
infected: [I]
parameters: {A: 10, m: 0.1, c: 0.01, r: 0.5, h: 2}
"""
NEWBORNS_VACCINATED = """
equations: {S: (1 - v)*A - c*S*I - m*S, I: c*S*I - (r + m)*I}
infected: [I]
parameters: {A: 10, m: 0.02, c: 0.001, r: 0.2, v: {value: 80, range: [0, 1]}}
"""  # the percentage is typed without its sign


def test_the_first_cases_are_treated_below_capacity(judged):
    found = judged(
        CAPACITY,
        "quantity: R0, printed: c*A/(m*(m + r))",
        "quantity: V, printed: [[m + r]]",
        "quantity: V, printed: [[m]]",
    )
    assert [each.agrees for each in found] == [True, True, False]


def test_a_table_without_a_population_refutes_only_numbers(judged):
    claims = (
        "quantity: stable.disease_free, printed: stable, when: R0 < 1",
        "quantity: disease_free.S, printed: (1 - v)*A/m",
        "quantity: R0, printed: c*(1 - v)*A/(m*(r + m))",
        "quantity: disease_free.S, printed: 100",
    )
    assert [x.agrees for x in judged(NEWBORNS_VACCINATED, *claims)] == [None] * 3 + [False]
    always_negative = NEWBORNS_VACCINATED.replace("(1 - v)*A", "-v*A")
    assert [x.agrees for x in judged(always_negative, *claims)] == [False] * 4


@pytest.mark.parametrize("end", [r". \tag{4}", r", \label{eq:s}", r". \nonumber \end{align}"])
def test_a_stop_before_a_tag_ends_the_formula(judged, end):
    (found,) = judged(CAPACITY, rf"quantity: disease_free.S, printed: '\frac{{A}}{{m}}{end}'")
    assert found.agrees


def test_a_table_whose_mosquitoes_die_out_refutes_no_formula(judged):
    model = """
equations:
  S: A - b*S*Y - u*S
  I: b*S*Y - (g + u)*I
  X: f*(X + Y)*(1 - (X + Y)/K) - c*X*I - m*X
  Y: c*X*I - m*Y
infected: [I, Y]
parameters: {A: 4, u: 0.01, b: 0.002, g: 0.3, f: 0.06, K: 900, c: 0.001, m: 0.08}
"""
    usual, wrong = (f"quantity: disease_free.X, printed: K*(1 {x} m/f)" for x in "-+")
    other = ", with: {f: 0.2}"
    found = judged(model, usual, usual + other, wrong + other)
    assert [each.agrees for each in found] == [None, True, False]
