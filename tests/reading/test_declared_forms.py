"""Functions, starred compartments, polynomials with two sides and long formulas."""

import pytest
import sympy as sp

import tbcore as tb

S, E, I, I1, I2, E_star, a, b, g = sp.symbols("S E I I1 I2 E_star a b g")
TABLE = "parameters: {a: 1, b: 3, g: 2}\n"
SIS = "equations: {S: g*I - b*S*I, I: b*S*I - g*I}\n" + TABLE


def force(x):
    return b * x / (1 + a * x)


@pytest.mark.parametrize(
    "definitions",
    [
        "{f(I): bI/(1 + aI)}",
        "{f(I1): b*I1/(1 + a*I1)}",
        "{f(x): b*x/h(x), h(y): 1 + a*y}",
        "{f(I1): b*I1/h, h(I1): 1 + a*I1}",
    ],
)
def test_a_function_is_applied_to_each_compartment(read, definitions):
    equations = "{S: -S*f(I1) - Sf(I2(t)), I1: S*f(I1) - g*I1, I2: S*f(I1 + I2)}"
    variant = "variants: {v: {equations: {S: -S*f(I1), I1: S*f(I1)}}}"
    paper = read(f"definitions: {definitions}\nequations: {equations}\n{TABLE}{variant}")
    expected = [-S * force(I1) - S * force(I2), S * force(I1) - g * I1, S * force(I1 + I2)]
    assert list(paper.model.rhs) == expected
    assert paper.variant("v").rhs[1] == S * force(I1)


@pytest.mark.parametrize(
    ("definitions", "message"),
    [
        ("{f(x): f(x + 1)}", "circle"),
        ("{'f(x, y)': x*y}", "function of x, y"),
        ("{f(x): z*x}", "unknown name 'z'"),
    ],
)
def test_faulty_functions(refusal, definitions, message):
    assert message in refusal(f"definitions: {definitions}\nequations: {{I: -f(I)}}\n{TABLE}")


def test_a_compartment_with_a_bare_star(read):
    text = """\
equations:
  dE/dt: bI - (a + g)E - E*/2
  dE*/dt: aE − gE*(t)
  dI/dt: g*E* - b*I + E* I
infected: [E, E*, I]
initial: {E: 1, E*(0): 2, I: 3}
claims: [{id: c, quantity: endemic.E*, printed: E* = bI^*/g, with: {E*: 4}}]
"""
    paper = read(text + TABLE)
    assert list(paper.model.rhs) == [
        b * I - (a + g) * E - E_star / 2,
        a * E - g * E_star,
        g * E_star - b * I + E_star * I,
    ]
    assert (paper.model.initial[E_star], paper.claim("c").doubts) == (2, ())
    assert (
        "E times it, or the name E*"
        in read(text.replace("E* I", "E*I") + TABLE).claim("c").doubts[0].text
    )


@pytest.mark.parametrize(
    "printed",
    [
        "aI^2 + bI = g",
        "aI^2 = -bI + g",
        "bI = g - aI^2",
        "0 = aI^2 + bI - g",
        "I(aI + b) = g".replace("I(", "I*("),
        "P(I) = aI^2 + bI - g",
        "f(I) = h(I)",
    ],
)
def test_a_polynomial_with_two_sides(read, printed):
    claims = f"claims: [{{id: c, quantity: polynomial.I, printed: '{printed}'}}]"
    paper = read(f"{SIS}definitions: {{f(I): a*I^2 + b*I, h(I): g}}\n{claims}")
    assert list(paper.model.written_out(paper.claim("c").formula)) == [a, b, -g]


def test_a_long_formula_is_not_multiplied_out(read):
    levels = "".join(f"  x{k}: (a + b*x{k - 1})/(g + a + x{k - 1}/(a + b))\n" for k in range(1, 8))
    claims = "claims: [{id: c, quantity: endemic.I, printed: (x7 + a)^2/(x6 + x5)}]"
    assert read(f"{SIS}definitions:\n  x0: b/(a + g)\n{levels}{claims}").claim("c").formula


@pytest.mark.parametrize("continuation", ["&{}-", r"&\phantom{=} -", r"&\mathrel{\phantom{=}}{-}"])
def test_continuations(read, continuation):
    paper = read(f"equations: |\n  I' ={{}}& b I \\\\\n  {continuation} g I\n{TABLE}")
    assert (paper.model.equations, paper.warnings) == ({I: b * I - g * I}, ())


def test_an_error_from_a_legacy_code_page_names_the_encoding(read):
    with pytest.raises(tb.InputError, match="not UTF-8, and was read as Windows-1252"):
        read(SIS.replace("b", "δ").encode("cp1253"))
