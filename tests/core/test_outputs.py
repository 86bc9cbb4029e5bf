"""What a page shows is right, and a user's text stays text in it."""

from dataclasses import replace
from itertools import combinations

import matplotlib.pyplot as plt
import pytest
import sympy as sp
from bs4 import BeautifulSoup

import tbcore as tb
from tbmath.notation import label, latex
from tbmath.population.flows import flows

HOSTILE = "<script>alert(1)</script> $x$ \\(y\\) & $\\nope"


@pytest.fixture
def hostile(tmp_path, model_file):
    text = model_file("seir").read_text().replace("0.6", f"{{value: 0.6, meaning: '{HOSTILE}'}}")
    claim = f"{{id: a, quantity: R0, printed: 2, says: '{HOSTILE}', where: '{HOSTILE}'}}"
    path = tmp_path / "mine.yml"
    path.write_text(f"{text}title: '{HOSTILE}'\ntime_unit: '{HOSTILE}'\nclaims: [{claim}]")
    return tb.load(path)


def test_text_stays_text_in_tables_and_verdicts(hostile):
    for output in tb.parameter_table(hostile.model), tb.Audit(hostile).check("a"):
        page = BeautifulSoup(output.rich, "html.parser")
        assert page.find("script") is None
        assert HOSTILE in [each.text for each in page.select(".mathjax_ignore")]


def test_text_stays_text_in_a_plot(hostile):
    ax = tb.plot_runs(tb.simulate(hostile.model, 1))
    ax.figure.canvas.draw()
    assert HOSTILE in ax.get_xlabel()
    plt.close(ax.figure)


@pytest.mark.parametrize("name", ["treatment", "therapy", "immigration", "vaccination"])
def test_the_arrows_add_up_to_the_equations(name):
    model = tb.load(name).model
    for state, rate in model.equations.items():
        net = sum(x.rate * ((x.target == state) - (x.source == state)) for x in flows(model))
        assert sp.cancel(model.written_out(net - rate)) == 0


def test_a_diagram_labels_each_box_and_arrow(model):
    ax = tb.flow_diagram(model("closed"))
    labels = {text.get_text().strip("$") for text in ax.texts}
    assert labels == {"S", "I", "R", "D", r"\dfrac{\beta S I}{N}", r"\gamma I", "d I"}
    plt.close(ax.figure)


def test_twelve_boxes_carry_their_words_and_no_text_covers_another(model):
    dozen = model("dozen")
    ax = tb.flow_diagram(replace(dozen, compartments={x: f"${x} people" for x in dozen.states}))
    assert {f"${x} people" for x in dozen.states} <= {text.get_text() for text in ax.texts}
    boxes = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert ax.figure.get_figwidth() < 6
    plt.close(ax.figure)


def test_a_long_rate_goes_into_a_key():
    rate = "(a + b + c + d + e + f + g + h + k + m)*X"
    ax = tb.flow_diagram(tb.parse_model(f"equations: {{X: -{rate}, Y: {rate}}}"))
    assert sorted(text.get_text()[:9] for text in ax.texts)[2:] == ["[1]", "[1]  $\\le"]
    plt.close(ax.figure)


@pytest.mark.parametrize(
    ("name", "text", "tex"),
    [
        ("betatilde", "β̃", r"\tilde{\beta}"),
        ("betahat_1", "β̂₁", r"\hat{\beta}_{1}"),
        ("N_bar", "N̄", r"\bar{N}"),
        ("I1_star", "I₁*", "I_{1}^{*}"),
        ("S^*", "S*", "S^{*}"),
        ("betaprime", "β′", r"\beta^{\prime}"),
        ("kcal", "kcal", r"\,\mathrm{kcal}"),
        ("betah", "betah", r"\beta_{h}"),
        ("crowbar", "crowbar", r"\,\mathrm{crowbar}"),
    ],
)
def test_accents_are_typeset(name, text, tex):
    assert (label(name), latex(sp.Symbol(name))) == (text, tex)


def test_a_compartment_keeps_its_colour_and_shares_it_with_none(model):
    small, large = tb.colours(model("seir")), tb.colours(model("dozen"))
    assert len(set(large.values())) == 12
    assert small[sp.Symbol("R")] == large[sp.Symbol("R")]


@pytest.mark.parametrize(
    ("value", "text"), [(268700.4, "268,700"), (-0.5, "−0.5"), (4.19e-9, "4.19 × 10⁻⁹"), (0, "0")]
)
def test_numbers_are_written_for_people(value, text):
    assert tb.number(value) == text


def test_formulas_are_written_as_a_modeller_would():
    S, I, beta, mu, Lambda = sp.symbols("S I beta mu Lambda")
    assert latex(-mu * S - I * S * beta + Lambda, (S, I)) == r"\Lambda - \beta S I - \mu S"
    assert [label(name) for name in ("beta1", "Lambda", "mu_T")] == ["β₁", "Λ", "μ_T"]
