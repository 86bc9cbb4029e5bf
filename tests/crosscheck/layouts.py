"""The same paper, however it is laid out, is read the same or doubted. It is never misread."""

import random
import tempfile
from decimal import Decimal
from pathlib import Path
from textwrap import indent

import numpy as np
import sympy as sp
import yaml

from tbcheck.reading.paper_file import load_with_faults
from tbmath.errors import InputError

from .typesetting import STYLES


def compare(case, tally):
    for name, style in STYLES.items():
        chance = random.Random(f"layout {name} {case.seed}")
        for part in (_system, _table, _results):
            plain = yaml.safe_load(case.text())
            plain["claims"] = [{"id": "any", "quantity": "R0", "printed": 1}]
            _compare(f"layout: {name}", *part(plain, style(chance), chance), tally)


def _compare(topic, text, expected, tally):
    """`expected` has, for each claim's id, a test of what was read."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "paper.yml")).write_text(text, encoding="utf-8")
        try:
            paper = load_with_faults(path)
        except InputError as error:
            tally.undecided(topic, f"refused: {error.cause}")
            return
    for id, is_right in expected.items():
        if id not in paper.claims:
            tally.undecided(topic, f"refused: {[x.cause for x in paper.faults if id in x.cause]}")
        elif doubts := paper.claim(id).doubts:
            tally.undecided(topic, doubts[0].text)
        else:
            tally.expect(topic, is_right(paper.model, paper.claim(id)), f"misread {id}:\n{text}")


def _dumped(paper):
    return yaml.safe_dump(paper, sort_keys=False, width=1000, allow_unicode=True)


def _system(paper, style, chance):
    """One block of numbered equations, with the definitions among them."""
    equations, definitions = paper.pop("equations"), paper.pop("definitions")
    derivative, labels = chance.choice(style.derivatives), chance.choice(["", "{}", "2.{}", "3{}"])
    rows = [(derivative.format(style.name(x)), text) for x, text in equations.items()]
    rows += [(f"{style.name(x)} =", text) for x, text in definitions.items()]
    lines = [
        f"{left} {style.displayed(text, labels.format(k))}"
        for k, (left, text) in enumerate(rows, 1)
    ]
    block = indent(f"{style.line_end}\n".join(lines), "  ")

    def is_right(model, _):
        pairs = ((model.equations, equations), (model.definitions, definitions))
        return all(
            list(map(_plain, read)) == list(typed)
            and all(_is_same(read[x], typed[_plain(x)]) for x in read)
            for read, typed in pairs
        )

    return f"{_dumped(paper)}equations: |\n{block}\n", {"any": is_right}


def _table(paper, style, chance):
    """Three of the parameters as a table prints them."""
    names = chance.sample(sorted(paper["parameters"]), 3)
    rows = {x: paper["parameters"][x] for x in names}
    values = {
        x: Decimal(str(row["value"] if isinstance(row, dict) else row)) for x, row in rows.items()
    }
    paper["parameters"] |= {x: style.remarked(value) for x, value in values.items()}

    def is_right(model, _):
        return all(_has_digits(model.parameters[sp.Symbol(x)].number, values[x]) for x in names)

    return _dumped(paper), {"any": is_right}


def _results(paper, style, chance):
    """A number, a formula and a list."""
    number, *roots = (
        Decimal(chance.choice([-1, 1]) * chance.randrange(11, 9999)).scaleb(-chance.randint(1, 6))
        for _ in range(4)
    )
    formula = chance.choice(list(paper["equations"].values()))
    printed = {
        "number": ("R0", style.remarked(number)),
        "formula": (
            "R0",
            "R_0 = " + style.displayed(formula, chance.choice(["", "7", "2.3", "4a"])),
        ),
        "list": ("eigenvalues.endemic", style.column(roots)),
    }
    paper["claims"] = [{"id": x, "quantity": y, "printed": z} for x, (y, z) in printed.items()]
    return _dumped(paper), {
        "number": lambda _, claim: _has_digits(claim.number, number),
        "formula": lambda _, claim: _is_same(claim.formula, formula),
        "list": lambda _, claim: (
            len(claim.entries) == len(roots)
            and all(map(_has_digits, (each.number for each in claim.entries), roots))
        ),
    }


def _plain(name):
    return str(name).replace("_", "")


def _has_digits(number, decimal):
    step = sp.Integer(10) ** decimal.as_tuple().exponent
    return number is not None and (number.value, number.step) == (sp.Rational(str(decimal)), step)


def _is_same(formula, text):
    """Python's own arithmetic reads the generator's plain text."""
    code = compile(text.replace("^", "**"), "formula", "eval")
    point = {x: random.Random(x).uniform(0.5, 2) for x in code.co_names}
    expected = eval(code, point | {"exp": np.exp, "step": lambda x: float(x >= 0)})
    found = formula.xreplace({x: sp.Float(point.get(_plain(x), 9)) for x in formula.free_symbols})
    return abs(float(found) - expected) < 1e-9
