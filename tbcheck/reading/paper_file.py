"""Read a paper file (docs/paper-file.md), and the names and values that options set in it."""

import os
import re
from pathlib import Path
from warnings import warn

import sympy as sp

from tbcore.sources import PACKAGE
from tbmath.errors import InputError, unknown
from tbmath.formulas import limits
from tbmath.formulas.faults import Doubt, Log, quoted, together
from tbmath.formulas.names import Names
from tbmath.formulas.numerals import decimal_marks
from tbmath.model import Model, Number

from ..paper import Paper
from .claims import read_claims, read_override
from .document import parse
from .models import MODEL_KEYS, ReadModel, read_model
from .nodes import Fields, Node
from .printed.quantities import PARAMETER, settable
from .rows import DECLARING, STATED, as_table, sorted_out
from .source import read_text
from .variants import inherit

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
    return settable(text.strip(), PARAMETER, _names(model))


def read_assignment(text: str, model: Model) -> tuple[sp.Symbol, Number]:
    """Read NAME=VALUE as a parameter or compartment, and a number."""
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals and value):
        raise InputError(f"write {quoted(text)} as NAME=VALUE, as in beta=0.3")
    names = _names(model)
    found = read_override(name, value, names)
    names.log.refuse_doubts()
    return found


def _names(model: Model) -> Names:
    names = Names([*model.states, *model.parameters, *model.definitions])
    names.model = model
    return names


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
    version = root.peek("format")  # this comes first, because a later format may have other keys
    if not re.fullmatch(rf"({FORMAT}([.,]0)?)?", version.text):
        raise version.error(
            f"the file is in format {quoted(version.text)}, but this release reads only format "
            f"{FORMAT}; a later format needs a later release of tb-papers-book"
        )
    for text in (x.value for x in root.walk(skipped=PROSE_KEYS) if isinstance(x.value, str)):
        marks = decimal_marks(SPURIOUS.sub("", text[: limits.FORMULA_CHARACTERS]))
        log.decimal_marks = marks | log.decimal_marks
    main = None
    with log.trying(root.line) as reading:
        tables, doubts = _tables(root, FILE_KEYS, log)
        main = read_model(tables, doubts, log)
    if main is None:
        return None
    chapter, causes = tables["chapter"].text_if_sound(log), {}
    if not re.fullmatch(r"[\w-]{0,100}", chapter, re.ASCII):
        cause = "'chapter' is the plain name of a bundled chapter, such as therapy"
        log.fault(tables["chapter"].error(cause))
        chapter = ""
    with log.trying(tables["causes"].line):
        causes = {x.key: x.text_if_sound(log, "causes") or x.key for x in tables["causes"].rows}
    variants = _variants(tables, main.names.model, doubts, log)
    claims = read_claims(tables["claims"], variants | {"": main}, causes, log)
    causes = causes or {claim.cause: claim.cause for claim in claims.values() if claim.cause}
    with log.trying(tables["copy_faults"].line, "copy_faults") as listing:
        copy_faults = tuple(item.text for item in tables["copy_faults"].items)
        for name in (each for each in copy_faults if each not in causes):
            raise InputError(unknown("cause", name[:60], causes))
    if reading.failed:
        return None
    return Paper(
        name=path.stem,
        path=path,
        model=main.names.model,
        variants={name: x.names.model for name, x in variants.items() if x and x.is_sound},
        claims=claims,
        title=main.names.model.title,
        chapter=chapter,
        causes=causes,
        copy_faults=() if listing.failed else copy_faults,
        warnings=log.warnings(path),
        faults=log.faults(path),
    )


def _variants(
    tables: Fields, main: Model, doubts: tuple[Doubt, ...], log: Log
) -> dict[str, ReadModel | None]:
    """Read each variant, with None for one so faulty that not even its names are known.

    `doubts` are about which rows of the main model are equations.
    """
    variants: dict[str, ReadModel | None] = {}
    claims = tables["claims"].items if isinstance(tables["claims"].value, list) else []
    with log.trying(tables["variants"].line):
        for row in tables["variants"].rows:
            variant = None
            with log.trying(row.line, f"variant {quoted(row.key)}") as attempt:
                if not row.key:
                    raise InputError("a variant needs a name")
                own, its_doubts = _tables(row, MODEL_KEYS, log)
                its_claims = [x for x in claims if x.peek("variant").value == row.key]
                whole = inherit(own, tables, main, its_claims, log)
                variant = read_model(whole, its_doubts if own["equations"] else doubts, log)
            variants[row.key] = variant and variant._replace(is_sound=not attempt.failed)
    return variants


def _tables(node: Node, keys: tuple[str, ...], log: Log) -> tuple[Fields, tuple[Doubt, ...]]:
    """Return a model's tables, and any doubts about which rows are equations."""
    tables = node.fields(keys, log)
    is_block = not isinstance(tables["equations"].value, dict)
    tables |= {key: as_table(tables[key]) for key in (*DECLARING, *STATED)}
    for key, table in tables.items():
        if key in limits.ROWS and not isinstance(table.value, str):
            limits.at_most(limits.ROWS[key], len(table.value), key, table.line)
    with log.trying(node.line) as sorting:
        tables = sorted_out(tables, is_block, log)
    return tables, sorting.doubts
