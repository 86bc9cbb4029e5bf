"""Findings and analyses as text for a terminal."""

from __future__ import annotations

import re
import shutil
import textwrap
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from tbmath.algebra.stability import stability_word
from tbmath.words import listed

from ..cards import tally
from ..claims.finding import Finding
from ..paper import VERDICTS, Paper

if TYPE_CHECKING:  # which spares `check` the import of every analysis
    from ..overview import Analysis

WIDEST = 24  # a longer value gets a line of its own


def findings_text(paper: Paper, findings: Sequence[Finding]) -> str:
    """Write a row for each claim with its remarks beneath, and then the causes and counts."""
    if not findings:
        advice = "mend the faults" if paper.faults else "list them under 'claims'"
        return _printable([f"{paper.name}: no claims to check; {advice}"])
    titles = ["", "claim", "verdict", "printed", "computed"]
    header, *rows = _columns([titles, *map(_row, findings)])
    lines, (own, shared) = [paper.name, header], tally.assumptions_apart(findings)
    for row, each in zip(rows, own, strict=True):
        lines += [row, *(_wrapped(remark, indent=8) for remark in _remarks(each) if remark)]
    for ids, texts in shared.items():
        lines.append(_wrapped(f"{listed(ids)} assume: {'; '.join(texts)}"))
    lines += _causes(tally.by_cause(findings, paper.causes, paper.copy_faults))
    counts = Counter(map(_verdict, findings))
    words = [f"{counts[x]} {x}" for x in (*VERDICTS, "unchecked", "faulty") if counts[x]]
    left_out = f"; {tally.counted(len(paper.faults), 'fault')} in the file" * bool(paper.faults)
    lines.append(f"  {', '.join(words)}{left_out}")
    failing = [each for each in findings if each.checked and not each.ok]
    lines += [_wrapped(f"!! {each.complaint}") for each in failing if each.recorded]
    if unrecorded := [each.id for each in failing if not each.recorded]:
        lines.append(_wrapped(f"!! what disagrees: {', '.join(unrecorded)}"))
    return _printable(lines)


def _verdict(found: Finding) -> str:
    return found.verdict if found.checked else tally.standing(found)


def _row(found: Finding) -> list[str]:
    sides = [
        x if len(x) <= WIDEST else f"{x[: WIDEST - 3]}..." for x in (found.printed, found.shown)
    ]
    return ["" if found.ok else "!!", found.id, _verdict(found), *sides]


def _remarks(found: Finding) -> Iterator[str]:
    if not found.agrees or not found.ok:
        yield ": ".join(filter(None, [found.where, found.says]))
        sides = {"printed": found.printed, "computed": found.shown}
        yield from (f"{side}: {text}" for side, text in sides.items() if len(text) > WIDEST)
    if read := tally.other_reading(found):
        yield f"read as: {textwrap.shorten(read, 80, placeholder=' ...') if found.agrees else read}"
    yield found.note
    if found.assumes:
        yield f"assumes: {'; '.join(found.assumes)}"
    if found.witness:
        yield f"counterexample: {tally.witness_text(found.witness)}"
    if found.explanation:
        yield f"explanation: {found.explanation}"


def _causes(causes: Sequence[tally.Cause]) -> Iterator[str]:
    if text := tally.headline(causes):
        yield f"  {text}"
    for cause in (each for each in causes if each.name):
        claims = ", ".join(each.id for each in cause.findings)
        said = cause.name if cause.sentence == cause.name else f"{cause.name}: {cause.sentence}"
        yield _wrapped(f"{said} ({claims})", indent=4)


def analysis_text(title: str, analysis: Analysis) -> str:
    """Write the analysis, section by section. A part that is empty is left out."""
    shares = ", in proportions" if analysis["in_proportions"] else ""
    writers: dict[str, tuple[str, Callable[[Any], Iterable[str]]]] = {
        "population": ("Population: N' is the sum of", _population),
        "disease_free": (f"Disease-free point{shares}", _assignments),
        "R0": ("Basic reproduction number", _reproduction),
        "polynomial": ("Endemic polynomial", _polynomial),
        "equilibria": (f"Equilibria{shares}", _equilibria),
        "global_stability": ("Global stability (proved)", lambda x: [_wrapped(x["argument"])]),
        "sensitivity": ("Sensitivity of R0", lambda x: _columns([[y, f"{x[y]: .6g}"] for y in x])),
        "bifurcation": ("Bifurcation", _bifurcation),
        "warnings": ("Warnings", partial(map, _wrapped)),
        "notes": ("Notes", partial(map, _wrapped)),
    }
    lines = [title]
    for key, (heading, write) in writers.items():
        if analysis.get(key) and (body := list(write(analysis[key]))):
            lines += ["", heading, *body]
    return _printable(lines)


def _population(population: Analysis) -> list[str]:
    rows = [["+", x["rate"], f"enters {x['compartment']}"] for x in population["entering"]]
    rows += [["-", x["rate"], f"leaves {x['compartment']}"] for x in population["leaving"]]
    return _columns(rows or [["nothing: the population is closed"]])


def _assignments(formulas: dict[str, str]) -> list[str]:
    return [_wrapped(", ".join(f"{x} = {y}" for x, y in formulas.items()))]


def _reproduction(R0: Analysis) -> Iterator[str]:
    for name, rate in R0["new_infections"].items():
        yield _wrapped(f"new infections into {name}: {rate}")
    for matrix in "FV":
        rows = zip(R0["infected"], R0[matrix], strict=True)
        yield from _columns([[matrix, *R0["infected"]], *([name, *row] for name, row in rows)])
    if R0["formula"]:
        yield _wrapped(f"R0 = {R0['formula']}")
    if R0["value"] is not None:
        yield f"  R0 = {R0['value']:.7g}"
    for strain in R0["strains"] if R0["strains"][1:] else ():
        value = None if strain["value"] is None else _figure(strain["value"])
        number = " = ".join(filter(None, [strain["formula"], value])) or "no closed form"
        yield _wrapped(f"the strain of {', '.join(strain['compartments'])}: {number}")


def _polynomial(polynomial: Analysis) -> Iterator[str]:
    degree = len(polynomial["coefficients"]) - 1
    yield f"  degree {degree} in {polynomial['variable']}, with coefficients"
    for k, each in enumerate(polynomial["coefficients"]):
        shown = each if len(each) < 400 else f"{each[:150]}... (in full with --json)"
        yield _wrapped(f"c{degree - k} = {shown}")


def _equilibria(points: list[Analysis]) -> list[str]:
    names = dict.fromkeys(name for point in points for name in point["state"])
    rows = [["", *("trivial" if point["trivial"] else point["kind"] for point in points)]]
    rows += [[x, *(_figure(point["state"].get(x)) for point in points)] for x in names]
    leading = [complex(*x["eigenvalues"][0]) if x["eigenvalues"] else None for x in points]
    rows.append(["leading eigenvalue", *map(_figure, leading)])
    return _columns([*rows, ["", *(stability_word(point["stable"]) for point in points)]])


def _bifurcation(found: Analysis) -> list[str]:
    name, rows = found["parameter"], []
    if found["threshold"] is not None:
        rows.append(["R0 = 1 at", f"{name} = {_figure(found['threshold'])}"])
    if found["direction"]:
        rows.append(["direction", "{direction} (a = {a:.6g}, b = {b:.6g})".format_map(found)])
    if found["range"]:
        low, high = found["range"]
        folds, hopf = (", ".join(map(_figure, found[x])) or "none" for x in ("folds", "hopf"))
        rows.append(["folds", folds])
        rows.append(["Hopf points", f"{hopf} (sought for {name} from {low:.4g} to {high:.4g})"])
    return _columns(rows)


def _figure(value: complex | None) -> str:
    if value is None:
        return "-"
    return f"{value.real:.4g} +/- {abs(value.imag):.4g}i" if value.imag else f"{value.real:.7g}"


def _columns(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return [("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows]


def _wrapped(text: str, indent: int = 2) -> str:
    width = max(60, min(shutil.get_terminal_size((100, 24)).columns, 120))
    wrapper = textwrap.TextWrapper(width, break_on_hyphens=False, break_long_words=False)
    wrapper.initial_indent, wrapper.subsequent_indent = " " * indent, " " * (indent + 2)
    return wrapper.fill(text)


def _printable(lines: list[str]) -> str:
    """Join lines, masking any control codes that a file's text would send to the terminal."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]", "?", "\n".join(lines))
