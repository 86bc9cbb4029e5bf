"""A printed formula is shown as printed, and the computed one alike, with the difference boxed."""

import random
import re

import pytest
import sympy as sp

import tbcore as tb
from tbcheck.claims.typesetting.difference import marked
from tbcheck.claims.typesetting.sides import typeset
from tbcheck.claims.typesetting.trees import tree_latex
from tbmath.formulas.names import Names
from tbmath.formulas.parser import read_as_printed

MODEL = """
equations: {S: L - b*S*I - m*S, I: b*S*I - m*I}
definitions: {K: m + k}
parameters: {L: 1, b: 1, m: 1, k: 1, g: 1, d: 1, q: 1}
"""
L, b, m, k, g, d, q, S = sp.symbols("L b m k g d q S")


@pytest.fixture
def shown(tmp_path):
    def shown(printed, computed, *, agrees=False, given=None, tell=True):
        (tmp_path / "mine.yml").write_text(f"{MODEL}claims:\n  - id: x\n    printed: {printed}")
        paper = tb.load(tmp_path / "mine.yml")
        claim, model = paper.claims["x"], paper.model
        sides = tuple(model.written_out(x).xreplace(given or {}) for x in (claim.formula, computed))
        told = given if given and tell else {}
        fields = typeset(claim, model, computed, None if agrees else sides, told)
        texts = fields["printed_latex"], fields["computed_latex"]
        return [x.replace(r"\left", "").replace(r"\right", "").replace(" ", "") for x in texts]

    return shown


@pytest.mark.parametrize(
    ("printed", "tex"),
    [
        ("-(m + k)*S + q*b", "-(m+k)S+qb"),
        ("q/(m + g) + b*k/((m + k)*(m + d))", r"\frac{q}{m+g}+\frac{bk}{(m+k)(m+d)}"),
        ("L/m*(1 - 1/b)", r"\frac{L}{m}(1-\frac{1}{b})"),
        ("m - (k - g)", "m-(k-g)"),
        ("m - (-k)*2", r"m-(-k)\cdot2"),
        ("0.25*m^2 + sqrt(k + b)", r"0.25m^{2}+\sqrt{k+b}"),
        ("(-m)^2 - (k/g)^2", r"(-m)^{2}-(\frac{k}{g})^{2}"),
    ],
)
def test_the_order_of_terms_is_the_papers(shown, printed, tex):
    assert shown(printed, m, agrees=True)[0] == tex


@pytest.mark.parametrize(
    ("printed", "computed", "expected"),
    [
        ("b/(m + g)", b / (m + g + d), [r"\frac{b}{m+g}", r"\frac{b}{m+g+\boxed{d}}"]),
        ("b/(m + g + d)", b / (m + g), [r"\frac{b}{m+g+\boxed{d}}", r"\frac{b}{m+g}"]),
        (
            "q/(m + g) + b/(m + g)",
            sp.together(q / (m + g) + b / (m + d)),
            [r"\frac{q}{m+g}+\frac{b}{m+\boxed{g}}", r"\frac{q}{m+g}+\frac{b}{m+\boxed{d}}"],
        ),
        (
            "(q*K - b*k)/m",
            sp.expand((q * (m + k) + b * k) / m),
            [r"\frac{qK\;\boxed{-bk}}{m}", r"\frac{qK+\boxed{bk}}{m}"],
        ),
        ("b*S - m + q*k*S", b * S - m, [r"bS-m+\boxed{qkS}", "bS-m"]),
        ("m - q*k*b", m + b * k * q, [r"m\;\boxed{-qkb}", r"m+\boxed{qkb}"]),
        ("b*L/(m + g)", b * L / m / (m + g), [r"\frac{bL}{m+g}", r"\frac{bL}{(m+g)\boxed{m}}"]),
    ],
)
def test_the_differing_term_is_boxed(shown, printed, computed, expected):
    assert shown(printed, computed) == expected


def test_only_the_wrong_entry_of_a_matrix_is_boxed(shown):
    printed, computed = shown("[[-K, b], [k, g]]", sp.Matrix([[-k - m, b], [k, -g]]))
    assert printed == r"(\begin{matrix}-K&b\\[3pt]k&\boxed{g}\end{matrix})"
    assert computed == printed.replace("{g}", "{-g}")


def test_a_wrong_number_in_a_matrix_is_boxed_and_a_rounded_one_is_not(tmp_path):
    claim = "{id: x, quantity: jacobian.disease_free, printed: [[-0.33, -1.0], [0, 0.5]]}"
    text = MODEL.replace("m: 1", "m: 1/3").replace("L: 1", "L: 1/3")
    (tmp_path / "mine.yml").write_text(f"{text}infected: [I]\nclaims: [{claim}]")
    (found,) = tb.check(tb.load(tmp_path / "mine.yml"))
    assert re.findall(r"boxed{(.*?)}", found.printed_latex) == ["0.5"]
    assert re.findall(r"boxed{(.*?)}", found.computed_latex) == ["0.6667"]
    assert "0.3333" in found.computed_latex


def test_a_coordinate_that_stands_for_its_value_is_no_difference(shown):
    arguments = "b*S/(m + g)", b * L / m / (m + g + d)
    assert shown(*arguments, given={S: L / m})[1] == r"\frac{bS}{m+g+\boxed{d}}"
    assert "boxed" not in "".join(shown(*arguments, given={S: L / m}, tell=False))


def formula(dice, depth=3):
    if depth == 0 or dice.random() < 0.15:
        return dice.choice("bmkgdq2")
    form = dice.choice(["({} + {})", "({} - {})", "{}*{}", "({}/({}))", "(-{} + {})", "({})^2*{}"])
    return form.format(formula(dice, depth - 1), formula(dice, depth - 1))


def test_what_is_shown_reads_back_as_what_was_meant():
    dice, names, boxed = random.Random(1), Names([b, m, k, g, d, q]), 0
    point = {x: sp.Rational(sp.prime(9 + n), 13) for n, x in enumerate((b, m, k, g, d, q))}
    for _ in range(40):
        text = formula(dice)
        wrong = text.replace(*dice.choice([("+", "-"), ("m", "k"), ("^2", ""), ("b", "2*b")]), 1)
        try:
            right, printed = read_as_printed(text, names), read_as_printed(wrong, names)
        except tb.InputError:  # a division by zero
            continue
        pair = marked(printed.as_printed, sp.together(right.value), {})
        boxed += pair is not None
        trees = pair or (printed.as_printed, right.as_printed)
        for tree, meant in zip(trees, (printed, right), strict=True):
            tex = tree_latex(tree).replace(r"\; \boxed", "+").replace(r"\boxed", "")
            back = read_as_printed(re.sub(r"(?<=\b[a-z]) (?=\\left|{)", "*", tex), names)
            assert (back.value - meant.value).xreplace(point) == 0, (text, wrong, tex)
    assert boxed >= 15
