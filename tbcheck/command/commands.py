"""What each command does. Each returns its exit status, and imports only what it needs."""

import json
import os
import re
from argparse import Namespace
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Any

import tbcore as tb
from tbmath.errors import InputError, SimulationError
from tbmath.formulas.parser import read_number
from tbmath.model import Model

from ..paper import Paper
from ..reading.paper_file import bundled, load, load_with_faults, read_assignment, read_parameter
from .writing import complain, require_replaceable, say, tell, write_whole

if TYPE_CHECKING:
    from ..claims.finding import Finding

MOST_POINTS = 1_000_000
PLOT_FORMATS = (".png", ".svg", ".pdf", ".jpg", ".jpeg")
HARMLESS = re.compile(r"' is read as (\S+\*\S+|[0-9.]+)$")  # a joined name, or a settled comma
JSON_KEYS = (
    *("paper", "id", "where", "says", "printed", "computed", "agrees", "verdict"),
    *("recorded", "ok", "note", "rounding_explains", "flips_conclusion"),
    *("cause", "witness", "explanation", "assumes", "read_as"),
)


def check(arguments: Namespace) -> int:
    from ..claims.check import check_all
    from .terminal import findings_text

    names, papers, everything = arguments.papers or bundled(), [], []
    for name in names:
        try:
            papers.append(_warned(load_with_faults(name)))
        except InputError as error:
            complain(error)
    is_faulty = len(papers) < len(names)
    for paper, findings in zip(papers, check_all(papers, tell), strict=True):
        everything += findings
        if not arguments.json:
            say(f"{findings_text(paper, findings)}\n")
        is_faulty |= _list_faults(paper, findings)
    if arguments.json and papers:
        say(_json([{key: getattr(each, key) for key in JSON_KEYS} for each in everything]))
    return 2 if is_faulty else 0 if all(each.ok for each in everything) else 1


def analyze(arguments: Namespace) -> int:
    from ..overview import analyse
    from .terminal import analysis_text

    paper, model = _model(arguments)
    found = analyse(model, read_parameter(arguments.vary, model) if arguments.vary else None)
    for each in paper.warnings:
        found["notes" if HARMLESS.search(each) else "warnings"].append(each)
    say(_json(found) if arguments.json else analysis_text(model.title or paper.name, found))
    return 0


def simulate(arguments: Namespace) -> int:
    from tbmath.simulation.trajectory import negative_report

    _, model = _model(arguments)
    if arguments.points > MOST_POINTS:
        raise InputError(f"--points can be at most {MOST_POINTS:,}")
    if arguments.plot is not None and Path(arguments.plot).suffix.lower() not in PLOT_FORMATS:
        raise InputError(f"a plot's name must end in {', '.join(PLOT_FORMATS)}", arguments.plot)
    until = float(read_number(arguments.until).value)
    run = tb.simulate(model, until, arguments.points, allow_negative=True)
    if arguments.plot:
        os.environ["MPLBACKEND"] = "Agg"
        tb.use_style()
        figure: Any = tb.plot_runs(run).figure
        figure.savefig(arguments.plot)
    else:
        rows = zip(run.t.tolist(), *run.values.T.tolist(), strict=True)
        say(",".join(map(str, ("t", *model.states))))
        say("\n".join(",".join(f"{value:.12g}" for value in row) for row in rows))
    if run.negative:
        raise SimulationError(
            f"{negative_report(run.negative)}; the values are written as computed"
        )
    return 0


def report(arguments: Namespace) -> int:
    os.environ["MPLBACKEND"] = "Agg"
    from tbmath.simulation.trajectory import output_times

    from ..claims.check import check_alone, needs_chapter
    from ..report.page import MARK, report_page
    from ..report.study import Study

    paper, target = _warned(load_with_faults(arguments.paper)), Path(arguments.html)
    require_replaceable(target, MARK.encode(), "a report")
    vary = read_parameter(arguments.vary, paper.model) if arguments.vary else None
    until = arguments.until and output_times(float(read_number(arguments.until).value), 2)[-1]
    findings = [check_alone(paper, x) for x in paper.claims.values() if not needs_chapter(x)]
    write_whole(target, report_page(Study(paper, vary, until or None), findings))
    tell(f"Wrote {target}")
    return 2 if _list_faults(paper, findings) else 0


def export(arguments: Namespace) -> int:
    from tbmath.sbml import to_sbml

    _, model = _model(arguments)
    target = Path(arguments.sbml)
    require_replaceable(target, b"<sbml", "SBML")
    write_whole(target, to_sbml(model))
    return 0


def new(arguments: Namespace) -> int:
    path = Path(re.sub(r"\.(yml|yaml|md)$", "", arguments.name))
    if not re.fullmatch(r"\w[\w-]*", path.name):
        raise InputError(f"'{arguments.name}' cannot name a paper: use letters, digits, - and _")
    targets = [path.with_suffix(suffix) for suffix in (".yml", ".md")]
    if taken := next(filter(os.path.lexists, targets), None):
        raise InputError("this file exists, so nothing was written; choose another name", taken)
    for target in targets:
        template = files(__package__).joinpath(f"templates/paper{target.suffix}")
        with target.open("x", encoding="utf-8") as file:
            file.write(template.read_text(encoding="utf-8").replace("PAPER_NAME", path.name))
    say(f"Wrote {targets[0]} and {targets[1]}. Next: tbcore check {targets[0]}")
    return 0


def book(arguments: Namespace) -> int:
    from tbcore.book import build_book

    front = build_book(
        Path(arguments.directory), solutions=not arguments.no_solutions, address=arguments.address
    )
    say(f"Open {front.resolve().as_uri()}")
    return 0


def _warned(paper: Paper) -> Paper:
    for warning in paper.warnings:
        tell(f"{'note' if HARMLESS.search(warning) else 'warning'}: {warning}")
    return paper


def _list_faults(paper: Paper, findings: list["Finding"]) -> bool:
    from ..cards.tally import faults

    for fault in (found := faults(paper, findings)):
        complain(fault)
    return bool(found)


def _model(arguments: Namespace) -> tuple[Paper, Model]:
    paper = _warned(load(arguments.paper))
    model = paper.variant(arguments.variant)
    values = dict(read_assignment(each, model) for each in arguments.set)
    return paper, model.with_values(model.with_starts_following(values))


def _json(data: object) -> str:
    """Write JSON. It has no infinity, so a number that is not finite is written as null."""
    return json.dumps(json.loads(json.dumps(data), parse_constant=lambda _: None), indent=2)
