"""The same theorem about the same model, said another way, is never both proved and refuted."""

import random
import re

import yaml

import tbcore as tb

from .theorems import THEOREMS, applies, claim, judged

LONGEST_R0 = 400  # characters


def compare(case, tally):
    general = [each for each in THEOREMS if each[2] and applies(case, *each)]
    if not general:
        return
    chance = random.Random(f"restatements {case.seed}")
    text = case.text([claim(case, 0, *chance.choice(general))])
    (first,) = judged(text)
    for restate in (renamed, reordered, with_r0_written_out, with_a_coincidence):
        if (other := restate(case, yaml.safe_load(text), chance)) is None:
            continue
        (found,) = judged(yaml.safe_dump(other, sort_keys=False, width=1000))
        topic = f"theorem {restate.__name__.replace('_', ' ')}"
        why = f"{other['claims'][0]} {other['parameters']}: {first.note} BUT {found.note}"
        if not found.checked or {first.agrees, found.agrees} == {True, False}:
            tally.wrong(topic, why)
        elif first.agrees is found.agrees:
            tally.right(topic)
        else:
            tally.undecided(topic, why)


def renamed(case, paper, chance):
    """With names that say nothing. A total N keeps its name, as it does in every paper."""
    names = {x: f"z{k}" for k, x in enumerate(chance.sample(case.states, len(case.states)))}
    names |= {x: f"c{k}" for k, x in enumerate(chance.sample(list(case.values), len(case.values)))}
    names |= {f"{x}_star": f"{names[x]}_star" for x in case.states}
    del paper["title"]
    text = yaml.safe_dump(paper, sort_keys=False, width=1000)
    return yaml.safe_load(re.sub(r"\b[A-Za-z]\w*", lambda x: names.get(x[0], x[0]), text))


def reordered(case, paper, chance):
    for key in ("equations", "parameters"):
        paper[key] = dict(chance.sample(list(paper[key].items()), len(paper[key])))
    chance.shuffle(paper["infected"])
    return paper


def with_r0_written_out(case, paper, chance):
    formula = tb.next_generation(tb.parse_model(case.text())).formula
    if formula is None or len(str(formula)) > LONGEST_R0:
        return None
    (theorem,) = paper["claims"]
    theorem["when"] = theorem["when"].replace("R0", str(formula).replace("Max", "max"))
    return paper


def with_a_coincidence(case, paper, chance):
    """One rate is given the value of another, or Λ/μ is given it."""
    rates = [x for x in case.values if x not in case.shares]
    moved, other = chance.sample(rates, 2)
    paper["parameters"][moved] = case.values[other]
    if "Lambda" in rates and chance.random() < 0.5:
        paper["parameters"][moved] = case.values[moved]
        paper["parameters"]["Lambda"] = float(f"{case.values['mu'] * case.values[other]:.12g}")
    return paper
