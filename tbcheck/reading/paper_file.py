"""Read a paper file: its model, its variants and its claims. See docs/paper-file.md."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from warnings import warn

import sympy as sp

from tbcore.sources import PACKAGE
from tbmath.errors import InputError, unknown
from tbmath.formulas import limits
from tbmath.formulas.faults import Log, together
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import decimal_marks
from tbmath.formulas.text import quoted, read_text
from tbmath.model import Model, Number

from ..paper import Paper
from .claims import ReadModel, read_claims, read_override
from .dependence import RowDoubt
from .document import parse
from .models import MODEL_KEYS, Tables, read_model
from .nodes import Node, keyword
from .printed.quantities import PARAMETER, settable
from .rows import as_table
from .systems import sorted_out
from .variants import DECLARING, STATED, inherit

PAPERS = PACKAGE / "papers"
FORMAT = 1
FILE_KEYS = ("format", "chapter", *MODEL_KEYS, "variants", "causes", "copy_faults", "claims")
PROSE_KEYS = (
    *("format", "title", "compartments", "meaning", "unit", "source"),
    *("id", "where", "says", "reason", "cause", "causes"),
)
# In a subscript, a tuple or an equation's number, a comma or dot is no decimal mark.
SPURIOUS = re.compile(r"_\{[^{}]*\}|[(\[](?:[^()\[\]]|\([^()]*\))*+[)\]]")


def bundled() -> list[str]:
    """List the names of the papers that come with the package."""
    return sorted(path.stem for path in PAPERS.glob("*.yml"))


def load(name_or_path: str | os.PathLike[str]) -> Paper:
    """Read a paper file: its model, its variants and its claims.

    Parameters
    ----------
    name_or_path
        The name of a bundled paper, or the path of a YAML file.

    Returns
    -------
    Paper
        With `model`, `variants` and `claims`. A faulty file raises InputError with every fault.

    Examples
    --------
    >>> paper = tb.load("treatment")
    >>> paper.model.states
    (s, e, i)
    """
    return _sound(load_with_faults(name_or_path))


def load_with_faults(name_or_path: str | os.PathLike[str]) -> Paper:
    """Read as `load` does, but leave out a faulty claim or variant and list it in `faults`."""
    path = PAPERS / f"{name_or_path}.yml" if name_or_path in bundled() else Path(name_or_path)
    try:
        if not path.is_file():
            raise InputError(_why_no_file(path), path)
        return _read(path)
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", path) from None


def parse_model(yaml_text: str) -> Model:
    """Read a model from text in the format of a paper file.

    Parameters
    ----------
    yaml_text
        At least `equations`. Without `parameters`, every other name in them is a parameter.

    Returns
    -------
    Model
        The main model. Whatever the reader had to guess is raised as a warning.

    Examples
    --------
    >>> model = tb.parse_model("equations: {S: -beta*S*I, I: beta*S*I - gamma*I}")
    >>> model.states, list(model.parameters)
    ((S, I), [beta, gamma])
    """
    paper = _sound(_read(Path("model text"), yaml_text))
    for warning in paper.warnings:
        warn(warning, stacklevel=2)
    return paper.model


def read_parameter(text: str, model: Model) -> sp.Symbol:
    """Find the parameter of that name, in any of its spellings, to be set or varied."""
    return settable(text.strip(), list(model.parameters), PARAMETER, model, _names(model))


def read_assignment(text: str, model: Model) -> tuple[sp.Symbol, Number]:
    """Read NAME=VALUE as a parameter or compartment, and a number."""
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals and value):
        raise InputError(f"write {quoted(text)} as NAME=VALUE, as in beta=0.3")
    names = _names(model)
    found = read_override(name, value, model, names)
    names.log.refuse_doubts()
    return found


def _names(model: Model) -> Names:
    return Names([*model.states, *model.parameters, *model.definitions])


def _sound(paper: Paper) -> Paper:
    if paper.faults:
        raise together(paper.faults)
    return paper


def _read(path: Path, text: str | None = None) -> Paper:
    """Read a file. If taking out its layout leads to faults, try it with nothing taken out."""

    def attempt(log: Log) -> Paper | None:
        with log.trying(1):
            return _paper(parse(read_text(path, log) if text is None else text, log), path, log)
        return None

    paper = attempt(log := Log())
    if log.has_taken_out and log.faults(path):  # the file may need what looked like layout
        other = attempt(Log(is_literal=True))
        paper = other if other and len(other.faults) < len(log.faults(path)) else paper
    if paper is None:
        raise together(log.faults(path))
    return paper


def _why_no_file(path: Path) -> str:
    if path.exists():
        return "this is a folder, not a paper file" if path.is_dir() else "this is not a plain file"
    nearby = sorted(str(each) for each in path.parent.glob("*.y*ml*"))
    if path.parent == Path():
        return f"no such file, and {unknown('paper', path, [*nearby, *bundled()])}"
    return f"no such file; {unknown('paper', path, nearby)}" if nearby else "no such file"


def _paper(root: Node, path: Path, log: Log) -> Paper | None:
    """Build the paper, or return None if the file's keys or its main model are faulty."""
    if not isinstance(root.value, dict):
        cause = "a paper file is a table of 'key: value' lines, with at least 'equations'"
        raise root.fault or root.error(cause)
    _check_format(root)
    for each in _values(root):
        marks = decimal_marks(SPURIOUS.sub("", str(each.value)[: limits.FORMULA_CHARACTERS]))
        log.decimal_marks = marks | log.decimal_marks
    main = None
    with log.trying(root.line) as reading:
        tables, doubts = _tables(root, FILE_KEYS, log)
        model, names, more = read_model(tables, log)
        main = ReadModel(model, names, doubts + more)
    if main is None:
        return None
    tables = (
        dict.fromkeys(("chapter", "causes", "copy_faults", "variants", "claims"), Node()) | tables
    )
    chapter, causes = _chapter(tables["chapter"], log), _causes(tables["causes"], log)
    subjects = {None: main, **_variants(tables, main.model, doubts, log)}
    claims = read_claims(tables["claims"], subjects, causes, log)
    causes = causes or {claim.cause: claim.cause for claim in claims.values() if claim.cause}
    copy_faults = _copy_faults(tables["copy_faults"], causes, log)
    if reading.failed:
        return None
    return Paper(
        name=path.stem,
        path=path,
        model=main.model,
        variants={name: x.model for name, x in subjects.items() if name and x and x.is_sound},
        claims=claims,
        title=main.model.title,
        chapter=chapter,
        causes=causes,
        copy_faults=copy_faults,
        warnings=log.warnings(path),
        faults=log.faults(path),
    )


def _chapter(node: Node, log: Log) -> str:
    with log.trying(node.line):
        if not re.fullmatch(r"[\w-]{0,100}", node.text, re.ASCII):
            raise InputError("'chapter' is the plain name of a bundled chapter, such as therapy")
        return node.text
    return ""


def _causes(node: Node, log: Log) -> dict[str, str]:
    causes = {}
    with log.trying(node.line):
        for row in node.rows:
            causes[row.key] = row.key
            with log.trying(row.line, "causes"):
                causes[row.key] = row.text or row.key
    return causes


def _copy_faults(node: Node, causes: dict[str, str], log: Log) -> tuple[str, ...]:
    with log.trying(node.line, "copy_faults"):
        names = tuple(item.text for item in node.items)
        for name in (each for each in names if each not in causes):
            raise InputError(unknown("cause", name[:60], causes))
        return names
    return ()


def _variants(
    tables: Tables, main: Model, doubts: list[RowDoubt], log: Log
) -> dict[str | None, ReadModel | None]:
    """Read each variant, with None for one so faulty that not even its names are known.

    `doubts` are about which rows of the main model are equations.
    """
    subjects: dict[str | None, ReadModel | None] = {}
    with log.trying(tables["variants"].line):
        for row in tables["variants"].rows:
            subject = None
            with log.trying(row.line, f"variant {quoted(row.key)}") as attempt:
                if not row.key:
                    raise InputError("a variant needs a name")
                own, mine = _tables(row, MODEL_KEYS, log)
                whole = inherit(own, tables, main, _claims_on(row.key, tables["claims"]), log)
                model, names, more = read_model(whole, log)
                subject = ReadModel(model, names, (mine if "equations" in own else doubts) + more)
            subjects[row.key] = subject and subject._replace(is_sound=not attempt.failed)
    return subjects


def _claims_on(variant: str, claims: Node) -> list[Node]:
    return [
        claim
        for claim in (claims.value if isinstance(claims.value, list) else [])
        if isinstance(claim.value, dict)
        if any(keyword(row.key) == "variant" and row.value == variant for row in claim.rows)
    ]


def _check_format(root: Node) -> None:
    """Refuse a later format. This comes first, because such a file may have other keys."""
    for row in root.rows:
        if keyword(row.key) == "format" and not re.fullmatch(rf"({FORMAT}([.,]0)?)?", row.text):
            raise row.error(
                f"the file is in format {quoted(row.text)}, but this release reads only format "
                f"{FORMAT}; a later format needs a later release of tb-papers-book"
            )


def _tables(node: Node, keys: tuple[str, ...], log: Log) -> tuple[dict[str, Node], list[RowDoubt]]:
    """Return a model's tables, and any doubts about which rows are equations."""
    tables = node.fields(keys, log)
    is_block = not isinstance(tables.get("equations", Node()).value, dict)
    tables |= {key: as_table(tables[key]) for key in tables.keys() & {*DECLARING, *STATED}}
    for key, table in tables.items():
        if key in limits.ROWS and not isinstance(table.value, str):
            with table.blamed():
                limits.at_most(limits.ROWS[key], len(table.value), key)
    with log.trying(node.line) as sorting:
        tables = sorted_out(tables, is_block, log)
    return tables, [RowDoubt(each) for each in sorting.doubts]


def _values(node: Node) -> Iterator[Node]:
    if isinstance(node.value, str):
        yield node
        return
    for each in node.items if isinstance(node.value, list) else node.rows:
        if keyword(each.key) not in PROSE_KEYS:
            yield from _values(each)
