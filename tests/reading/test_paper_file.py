"""Whole files: how they are saved, typed and found, and what is refused."""

import random
import re
from dataclasses import fields
from pathlib import Path

import pytest
import sympy as sp
from sympy import Rational

import tbcore as tb
from tbcheck.reading.claims import CLAIM_KEYS
from tbcheck.reading.paper_file import FILE_KEYS, bundled, read_assignment, read_parameter
from tbcheck.reading.rows import ROW_KEYS
from tbmath.formulas import limits

FROZEN = Path(__file__).with_name("format-1.yml")
MANUAL = (Path(__file__).parents[2] / "docs" / "paper-file.md").read_text(encoding="utf-8")
S, I, R, N, N0, Lambda, beta, gamma, mu = sp.symbols("S I R N N0 Lambda beta gamma mu")
SIS = """\
title: Modèle
equations:
  S: -beta*S*I + mu*I
  I: beta*S*I - mu*I
infected: [I]
parameters:
  beta: 0.35
  mu: 0.5
initial: {S: 990, I: 10}
"""


def content(model):
    names = [x.name for x in fields(model) if x.name not in ("replaced", "starts")]
    parts = {name: getattr(model, name) for name in names}
    return parts | {"parameters": model.values}


def test_format_1_is_still_read():
    paper = tb.load(FROZEN)
    assert (paper.name, paper.chapter, paper.warnings) == ("format-1", "treatment", ())
    expected = {
        "title": "Every key",
        "time_unit": "day",
        "equations": {
            S: Lambda - beta * S * I / N - mu * S,
            I: beta * S * I / N - (gamma + mu) * I,
            R: gamma * I - mu * R,
        },
        "definitions": {N: S + I + R, Lambda: mu * N0},
        "parameters": {N0: 1000, mu: Rational(1, 50), beta: Rational(3, 5), gamma: Rational(1, 5)},
        "compartments": {S: "susceptible", I: "infectious", R: "recovered"},
        "infected": (I,),
        "initial": {S: 990, I: 10, R: 0},
        "disease_free": {S: N0},
        "new_infections": {I: beta * S * I / N},
    }
    assert {key: content(paper.model)[key] for key in expected} == expected
    row = paper.model.parameters[beta]
    assert (row.meaning, row.unit, row.source) == ("transmission", "per day", "Table 1")
    assert (row.number.text, row.range) == ("0.60", (0, 2))
    assert paper.variant("slower").values[beta] == Rational(3, 10)
    r0, formula, word, matrix, last = paper.claims.values()
    assert (r0.where, r0.says) == ("section 4", "R0 with slower recovery")
    assert (r0.quantity, r0.variant, r0.verdict, r0.line) == ("R0", "slower", "reproduced", 28)
    assert (r0.number.step, r0.within) == (Rational(1, 100), Rational(1, 20))
    assert r0.overrides[gamma].value == Rational(1, 10)
    assert (formula.formula, word.printed) == (gamma - mu, "stable")
    assert matrix.formula == sp.Matrix([[-mu, -beta], [0, sp.Symbol("A")]])
    assert (last.id, last.reason) == ("5", "no data are printed")


@pytest.mark.parametrize("name", bundled())
def test_bundled_papers_load_without_a_warning(name):
    paper = tb.load(name)
    assert (paper.name, paper.warnings) == (name, ())


@pytest.mark.parametrize("block", re.findall(r"```yaml\n(.*?)```", MANUAL, re.DOTALL), ids=len)
def test_examples_in_the_manual(read, block):
    paper = read(block)
    assert paper.warnings == ()
    for model in (paper.model, *paper.variants.values()):
        assert model.evaluate(model.rhs).free_symbols <= set(model.states)


def test_the_manual_states_every_key_and_limit():
    assert [key for key in (*FILE_KEYS, *ROW_KEYS, *CLAIM_KEYS) if f"`{key}`" not in MANUAL] == []
    numbers = [value for name, value in vars(limits).items() if type(value) is int]
    stated = re.findall(r"\d[\d,]*\d", MANUAL.partition("## Limits")[2])
    assert {f"{each:,}" for each in (*numbers, *limits.ROWS.values())} == set(stated)


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_encodings(read, encoding, line_end):
    saved = SIS.replace("mu", "µ").replace("\n", line_end).encode(encoding)
    paper = read(saved)
    assert content(paper.model) == content(read(SIS).model)
    assert len(paper.warnings) == (encoding == "cp1252")


@pytest.mark.parametrize(
    ("clean", "typed"),
    [
        ("equations", "EQUATIONS"),
        ("  S:", "  dS/dt:"),
        ("  S:", "  𝑑𝑆(𝑡)/𝑑𝑡:"),
        ("  S:", "  S':"),
        ("  S:", "  S′(t):"),
        ("  S:", "  Ṡ:"),
        ("-beta", "- beta"),
        ("beta*", "𝛽·"),
        ("  beta:", "  β:"),
        ("0.35", "0,35"),
        ("0.35", "{Value: '0,35'}"),
        ("0.35", "35%\u200b"),
        ("0.5", "1/(1 + 1)"),
        ("[I]", "I"),
        ("{S: 990, I: 10}", "{S(0): 1000 - I, I₀: 10}"),
        ("{S: 990, I: 10}", "{<<: {S: 990, I: 1}, I: 10}"),
        ("  ", "\t"),
        ("  ", "\xa0\xa0"),
        ("title", "```yaml\n---\ntitle"),
    ],
)
def test_typed_forms(read, clean, typed):
    assert content(read(SIS.replace(clean, typed)).model) == content(read(SIS).model)


@pytest.mark.parametrize(
    ("clean", "typed", "message"),
    [
        ("infected", "infectd", "5: unknown key 'infectd'; did you mean 'infected'"),
        ("title: Modèle", "format: 2\nnew_key: 1", "1: the file is in format '2'"),
        ("title: Modèle", "chapter: ../x", "1: 'chapter' is the plain name"),
        ("title: Modèle", "Initial: {}", "9: duplicate key 'initial', first given on line 1"),
        ("  mu:", "  beta: 1\n  mu:", "8: .*duplicate key 'beta', first given on line 7"),
        ("  mu:", "  β: 1\n  mu:", "8: 'β' is declared twice .first as 'beta'"),
        ("  mu:", "  ϕ: 1\n  φ: 1\n  mu:", "9: 'ϕ' and 'φ' both read as phi"),
        ("  mu:", "  S: 1\n  mu:", "8: 'S' is declared twice"),
        ("  mu:", "  mu?:", "8: 'mu.' is not a name"),
        ("- mu*I", "- Mu*I", "4: .*unknown name 'Mu'; did you mean 'mu'"),
        ("- mu*I", "- sqrt(-2)*I", "4: .*not a real number"),
        ("0.35", "{value: 0,35}", "7: .*splits '0,35' at the comma"),
        ("0.35", "{range: [0,1, 0,5]}", "7: .*splits '0,[15]'"),
        ("0.35", "{range: [2, 1]}", "7: range: .*low below high"),
        ("0.35", "{meaning: births, deaths}", "7: unknown key 'deaths'.*quotes"),
        ("0.35", "2*beta", "7: this goes in a circle: beta uses beta"),
        ("0.35", "!!python/name:os.getcwd", "7: .*YAML tag"),
        ("0.35", "*nowhere", "7: .*no anchor"),
        ("0.35", '"\\e[2J"', "7: .*the control character"),
        ("[I]", "[i]", "5: unknown compartment 'i'; did you mean 'I'"),
        ("[I]", "[I, I]", "5: I is given twice"),
        ("[I]", "[I", "5: this is not valid YAML"),
        ("  I:", "\tI:", "4: .*Line 4 is indented with a tab"),
        ("S: 990", "S:990", "9: .*a space after the colon"),
        ("990", "-1", "9: .*cannot be negative"),
        ("990, I: 10", "2*I", "9: .*needs a value for I"),
        ("initial", "disease_free", "9: .*infected compartment is 0"),
        ("initial: {S: 990, I: 10}", "disease_free: {S: I}", "9: .*formula of parameters"),
        ("initial", "new_infections", "9: .*not under 'infected'"),
        ("initial", "---\ninitial", "10: a second YAML document"),
        (SIS, "", "1: a paper file is a table"),
        (SIS, "title: x", "1: 'equations' must give"),
        (SIS, "equations:\n  dS/dt -S", "1: 'equations' must be a table"),
    ],
)
def test_errors_give_line_and_cause(refusal, clean, typed, message):
    assert re.match(message, refusal(SIS.replace(clean, typed)))


def test_mixed_encodings_are_refused(refusal):
    assert refusal(SIS.encode() + b"# \xb5").startswith("10: this is not valid UTF-8")


def chain(first, step, count):
    rows = [f"  x{k}: {step.format(f'x{k - 1}')}\n" for k in range(1, count)]
    return f"{SIS}definitions:\n  x0: {first}\n{''.join(rows)}"


BOMB = "a0: &a0 [x, x]\n" + "".join(f"a{k + 1}: &a{k + 1} [*a{k}, *a{k}]\n" for k in range(40))
TOO_LARGE = {
    "file": SIS + "#" * 500_000,
    "aliases": BOMB,
    "yaml nesting": "title: " + "[" * 100,
    "compartments": "equations:\n" + "".join(f"  x{k}: 1\n" for k in range(101)),
    "squared numbers": chain("9", "{0}*{0}", 60),
    "squared sums": chain("S + I", "{0}^2 + 1", 60),
    "doubled trees": chain("S", "sin({0}) + cos({0})", 60),
    "deep trees": chain("S", "sin({0})", 150),
    "values": SIS.replace("0.5", "1e50").replace("+ mu*I", "+ 9^mu"),
    "claim": SIS + "claims: [{printed: 9^9^9^9}]",
    "claim values": SIS + "claims: [{printed: 9^mu, with: {mu: 1e50}}]",
}


@pytest.mark.parametrize("name", TOO_LARGE)
def test_limits(refusal, name):
    assert "beyond the limit" in refusal(TOO_LARGE[name])


def test_warnings(read):
    dotted = SIS.replace("0.5", "1.351")
    assert read(dotted).warnings == ()
    paper = read(dotted.replace("0.35", "0,35"))
    assert paper.model.values[mu] == Rational(1351, 1000)
    assert re.match(r".*mine\.yml:8: '1\.351' could be 1351, as the file has 0,35", *paper.warnings)
    assert "3: pi could be 3.14" in read(SIS.replace("+ mu*I", "+ π")).warnings[0]
    assert read(SIS.replace("+ mu*I", "+ sin(π*t)")).warnings == ()


def test_without_a_table_names_become_parameters():
    model = tb.parse_model("equations: {S: -β₁*S*I + psi, I: beta_1*S*I - rate*I}")
    assert [str(name) for name in model.parameters] == ["beta1", "psi", "rate"]
    assert model.values == {}
    with pytest.raises(tb.InputError, match=r"model text:1: .*write beta\*S\*I"):
        tb.parse_model("equations: {S: -βSI, I: 0}")


def test_declared_names_beat_built_in_ones():
    model = tb.parse_model("{equations: {S: π - t*S}, parameters: {pi: 2, t: 3}}")
    assert model.evaluate(model.rhs[0]) == 2 - 3 * S


def test_finding_the_file(read, tmp_path, monkeypatch):
    path = read(SIS + "chapter: therapy").path
    monkeypatch.chdir(tmp_path)
    for name, message in [("therapi", "'therapy'"), ("mine", "'mine.yml'"), (".", "folder")]:
        with pytest.raises(tb.InputError, match=message):
            tb.load(name)
    monkeypatch.setenv("TBCORE_PAPER", str(path))
    assert tb.load("therapy").name == "therapy"


def test_command_line_values(read):
    model = read(SIS).model
    symbol, number = read_assignment("β = 0,4", model)
    assert (symbol, number.value, read_parameter("µ", model)) == (beta, Rational(2, 5), mu)
    for text, message in [("beta", "NAME=VALUE"), ("bta=1", "'beta'"), ("S=-1", "negative")]:
        with pytest.raises(tb.InputError, match=message):
            read_assignment(text, model)


def test_a_damaged_file_is_read_or_refused_with_a_line(read):
    rng, text = random.Random(3), FROZEN.read_text(encoding="utf-8")
    refused = 0
    for _ in range(150):
        at = rng.randrange(len(text))
        damage = rng.choice([*":,[]{}\n-*&'β0 ", "", "\n  "])
        try:
            assert read(text[:at] + damage + text[at + rng.randrange(6) :]).model.states
        except tb.InputError as error:
            assert 1 <= error.line <= text.count("\n") + 2
            refused += 1
    assert 50 < refused < 150
