"""A worksheet: a few claims of a paper as printed, each with a hint and a line for the answer."""

import re
import tomllib
from collections.abc import Callable, Mapping

import sympy as sp

from tbcore.outputs import Output, full_parameter_table, legible, math_html, scrolling, text_html
from tbcore.sources import source_root
from tbmath.errors import InputError
from tbmath.notation import latex

from ..claims.finding import printed_latex
from ..claims.typesetting.trees import tree_latex
from ..paper import Claim, Paper
from ..reading.paper_file import load


def load_worksheet(name: str) -> Paper:
    """Read the paper file that students get for one of the book's papers."""
    return load(source_root() / "chapters" / "worksheets" / f"{name}.yml")


def parameters(sheet: Paper, language: str = "en") -> Output:
    """Tabulate the file's parameters. In every language, values are written as in the file."""
    return full_parameter_table(sheet.model, _translator(sheet, language))


def questions(sheet: Paper, hints: Mapping[str, str], language: str = "en") -> Output:
    """List every claim of the file, numbered, with the hint for its id."""
    if list(hints) != list(sheet.claims):
        raise InputError(f"give a hint for each of {', '.join(sheet.claims)}", sheet.path)
    say = _translator(sheet, language)
    plain, items = [], []
    for claim in sheet.claims.values():
        note = f"{say('Source')}: {say(claim.where)}. {hints[claim.id]}"
        plain.append(f"{claim.id}: {say(claim.says)} {claim.printed}")
        items.append(
            f'<li style="break-inside:avoid"><b>{text_html(say(claim.says))}</b> {_printed(claim)}'
            f'<div style="font-size:.9em">{text_html(note)}</div>'
            '<div class="answer short"></div></li>'
        )
    return Output("\n".join(plain), "text/html", f"<ol>{''.join(items)}</ol>")


def originals(paper: Paper, id: str) -> list[Claim]:
    """Find the book's claims behind a worksheet's: that of its id, or one for each coefficient."""
    parts = [x for x in paper.claims.values() if re.fullmatch(rf"{re.escape(id)}-\d", x.id)]
    return parts if parts and id not in paper.claims else [paper.claim(id)]


def _translator(sheet: Paper, language: str) -> Callable[[str], str]:
    """Make a function that translates by ``LANGUAGE.toml``, and refuses English it lacks."""
    if language == "en":
        return str
    file = sheet.path.with_name(f"{language}.toml")
    words = tomllib.loads(file.read_text("utf-8"))

    def say(text: str) -> str:
        if text not in words and re.search("[A-Za-z]", text):
            raise InputError(f"no translation of {text!r}", file)
        return words.get(text, text)

    return say


def _printed(claim: Claim) -> str:
    """Typeset what a claim prints. For a word, a count or a theorem, `says` is enough."""
    kind, name = claim.kind, claim.subject
    if claim.as_printed is None:
        return text_html(legible(claim.printed)) if claim.number and kind != "count" else ""
    if kind in ("characteristic", "polynomial"):
        variable = sp.Symbol(name if kind == "polynomial" else "x")
        lines = [
            math_html(rf"{latex(variable)}^{len(claim.entries) - k}\colon\quad {tree_latex(each)}")
            for k, each in enumerate(claim.as_printed, start=1)
        ]
    elif kind == "eigenvalues":
        lines = [math_html(tree_latex(each)) for each in claim.as_printed]
    else:
        lines = [math_html(printed_latex(claim))]
    return scrolling("".join(f'<div style="padding:.25em 1em">{line}</div>' for line in lines))
