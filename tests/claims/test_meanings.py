"""Where the checker guesses what is meant, it says so, and no coincidence confirms a claim."""

import pytest

from tbmath.population import rest

# At an endemic point (1 - I)(b + c I) = g + m, so I is 0.2 or 0.6.
BISTABLE = """
equations: {S: -b*S*I - c*S*I^2 + g*I + m - m*S, I: b*S*I + c*S*I^2 - (g + m)*I}
infected: [I]
parameters: {b: 0.2, c: 1, g: 0.22, m: 0.1}
"""
# R0 = b m/((g + m)(m + v)), which is 1 at v = 0.02667 and at b = 0.45.
VACCINE = """
equations:
  S: m*N - b*S*I/N - (m + v)*S
  I: b*S*I/N - (g + m)*I
  R: g*I + v*S - m*R
infected: [I]
parameters: {N: 500, b: 0.700, g: 0.280, m: 0.0200, v: 0.0100}
initial: {S: 490, I: 10, R: 0}
"""
HOSTS = """
equations:
  S: r*S - r*S*(S + a*H)/K - b*S*I
  I: b*S*I - g*I
  H: q*H - q*H*(H + c*S)/L
infected: [I]
parameters: {r: 0.5, q: 0.3, K: 90, L: 70, a: 0.3, c: 0.4, b: 0.01, g: 0.2}
"""


def verdicts(findings):
    return [each.agrees for each in findings]


@pytest.mark.parametrize(
    ("printed", "expected"),
    [("0.80, 0.20", [True, True]), ("0.40, 0.60", [True, True]), ("0.41, 0.60", [False, True])],
)
def test_a_point_is_matched_to_the_equilibrium_that_it_fits(judged, printed, expected):
    assert verdicts(judged(BISTABLE, f"quantity: endemic, printed: '({printed})'")) == expected


def test_coordinates_of_two_equilibria_are_no_point(judged):
    found = judged(BISTABLE, "quantity: endemic, printed: '(0.80, 0.60)'")
    assert set(verdicts(found)) == {True, False}
    assert all("endemic point" in each.assumes[0] for each in found)


def test_each_row_of_a_table_is_one_equilibrium(judged):
    rows = "[[0.20, unstable], [0.60, stable], [0.20, stable]]"
    found = judged(BISTABLE, f"table: {{columns: [endemic.I, stable.endemic], rows: {rows}}}")
    assert verdicts(found) == [True, True, True, True, True, False]


def test_a_point_has_one_total(judged):
    model = """
equations: {S: -b*S*I - v*S + w*V + g*I, V: v*S - w*V, I: b*S*I - g*I}
infected: [I]
parameters: {b: 0.001, g: 0.2, v: 0.1, w: 0.3}
initial: {S: 190, V: 0, I: 10}
disease_free: {S: 75, V: 25}
"""
    for point, is_one in (("75, 25", True), ("150, 50", True), ("75, 50", False)):
        found = judged(model, f"quantity: disease_free, printed: '({point}, 0)'")
        assert all(verdicts(found)) is is_one


@pytest.mark.parametrize(
    ("quantity", "printed", "agrees"),
    [
        ("disease_free.S", "66.7%", True),
        ("endemic.S", "42.9%", True),  # (g + m)/b
        ("final.S", "42.9%", True),
        ("endemic.S", "45.0%", False),
        ("endemic.S", "'< 50%'", True),
        ("endemic.S", "'> 50%'", False),
        ("threshold.v", "'v > 0.0267'", True),  # m (b/(g + m) - 1) = 0.02667
        ("threshold.v", "'v > 0.02666'", True),
        ("threshold.v", "'v > m*(b/(g + m) - 1)'", True),
        ("threshold.v", "'v > 0.02'", False),
        ("threshold.v", "'v > m'", False),
        ("threshold.v", "'v > 0.05'", None),  # enough, but no threshold
        ("threshold.v", "'v < 0.0266'", None),  # the condition for an outbreak
        ("threshold.v", "'> 0.02'", True),  # about the threshold itself
        ("threshold.b", "'b < 0.45'", True),
        ("threshold.b", "'b < 0.5'", None),
        ("threshold.b", "'b < 0.60'", False),
        ("eigenvalues.disease_free", "[0]", False),  # -m is small, but is never zero
        ("eigenvalues.disease_free, with: {b: 0.45}", "[0]", True),
        ("eigenvalues.disease_free, with: {v: 0.027}", "[0]", True),
        ("eigenvalues.disease_free, with: {v: 0.029}", "[0]", False),
    ],
)
def test_a_reading_neither_confirms_by_chance_nor_accuses(judged, quantity, printed, agrees):
    (found,) = judged(VACCINE, f"quantity: {quantity}, printed: {printed}")
    assert found.agrees is agrees
    assert found.assumes or not ("%" in printed or (agrees and "v >" in printed))


@pytest.mark.parametrize(
    ("claim", "agrees"),
    [
        ("final.I", None),  # 0.0119
        ("endemic.I", None),
        ("value.I, at: 900", None),
        ("final.I, with: {b: 0.1}", True),
        ("value.I, at: 50, with: {b: 0.1}", True),
    ],
)
def test_a_small_share_of_infected_is_not_none(judged, claim, agrees):
    shares = VACCINE.replace("N: 500", "N: 1").replace("S: 490, I: 10", "S: 0.98, I: 0.02")
    assert verdicts(judged(shares, f"quantity: {claim}, printed: 0")) == [agrees]


def test_a_linear_system_has_its_jacobian_without_the_point(judged):
    model = """
equations: {E: A - k*E, I: k*E - g*I - b*I^2}
infected: [E, I]
parameters: {A: 3, k: 0.2, g: 0.5, b: 0.1}
"""
    claim = "quantity: eigenvalues.disease_free, printed: [-k, -g]"
    wrong = "quantity: jacobian.disease_free, printed: [[-k, 0], [g, -g]], with: {b: 0}"
    assert verdicts(judged(model, claim + ", with: {b: 0}", wrong, claim)) == [True, False, False]


def test_a_relation_of_the_table_is_named(judged):
    model = VACCINE.replace("m*N -", "A -").replace("N: 500", "N: 500, A: 10")
    (found,) = judged(model, "quantity: R0, printed: b*m/((g + m)*(m + v))")
    assert found.agrees and found.assumes


@pytest.mark.parametrize("is_solved", [True, False])
def test_competing_hosts_have_a_formula_or_accuse_none(judged, monkeypatch, is_solved):
    model = HOSTS if is_solved else HOSTS.replace("K: 90", "K: 91")
    if not is_solved:
        monkeypatch.setattr(rest, "_in_symbols", lambda *_: None)
    found = judged(
        model,
        "quantity: disease_free.S, printed: (K - a*L)/(1 - a*c)",
        "quantity: sensitivity.a, printed: -a*L/(K - a*L) + a*c/(1 - a*c)",
        "quantity: disease_free.S, printed: (K - a*L)/(1 + a*c)",
    )
    assert verdicts(found) == [is_solved or None, is_solved or None, False]


def test_a_peak_before_a_deep_trough_needs_no_end(judged):
    model = """
equations: {S: m - b*S*I - m*S, I: b*S*I - (g + m)*I}
infected: [I]
parameters: {m: 0.00002, b: 1, g: 0.25}
initial: {S: 0.999, I: 0.001}
"""  # without births the peak is 1 - (1 + ln(4 × 0.999))/4 = 0.4037
    assert verdicts(judged(model, "quantity: peak.I, printed: 0.404")) == [True]


@pytest.mark.parametrize("start", ["0.98, i: 0.02", "0.97, i: 0.03", "0.9, i: 0.1"])
def test_a_run_that_rounding_drives_off_its_total_refutes_nothing(judged, start):
    """The sum n has n' = (m - d i)(1 - n), so the plane n = 1 repels once i > m/d."""
    model = f"""
equations: {{s: m - b*s*i - m*s + d*i*s, i: b*s*i - (m + d)*i + d*i^2}}
infected: [i]
parameters: {{m: 0.02, b: 0.5, d: 0.2}}
initial: {{s: {start}}}
"""
    # Within the plane i' = i (b - m - d - (b - d) i), which tends to 14/15.
    early, *late = judged(
        model,
        "quantity: value.s+i, at: 10, printed: '1.0000'",
        "quantity: value.i, at: 2000, printed: '0.9333'",
        "quantity: final.i, printed: '0.9333'",
    )
    assert early.agrees
    assert False not in [each.agrees for each in late]
