"""The report's summary: the counts, the errors with the gravest first, and how the model acts."""

from collections import Counter
from collections.abc import Sequence
from urllib.parse import quote

from tbcore.outputs import legible, text_html
from tbmath.notation import number
from tbmath.words import listed

from ..cards.tally import OUR_COPY, by_cause, counted, counts, faults, standing, witness_text
from ..cards.verdicts import badge, bar, cause_list
from ..claims.finding import Finding
from ..paper import Claim, Paper
from .claims import chapter_only
from .markup import aside, attempt, callout, heading, paragraph
from .study import Study

MOST_ERRORS = 12
SHORT = 40  # characters of a value that can stand in a sentence
STABILITY = {True: "locally stable", False: "unstable", None: "of undecided stability"}
CAVEAT = (
    "All of this rests on the model as it was typed in. Before you quote a disagreement, compare "
    "the next section with the paper, symbol by symbol."
)


def summary_section(study: Study, findings: Sequence[Finding]) -> str:
    """Write the counts, the errors, and the main facts of the analysis."""
    paper = study.paper
    mistyped = [f"Line {x.line}: {x.cause}" for x in faults(paper, findings)]
    off = [each.complaint for each in findings if each.recorded and each.checked and not each.ok]
    shares = counts(findings, paper.copy_faults)
    key = "".join(f"<span>{badge(word)} {count}</span>" for word, count in shares.items())
    parts = [
        f'<p class="lead">{_outcome(findings, shares.get(OUR_COPY, 0))}</p>',
        _not_run(chapter_only(paper)),
        key and f'{bar(shares)}<p class="key">{key}</p>',
        callout("Faults in the paper file: these entries were not checked", mistyped, "faulty"),
        _errors(paper, findings),
        callout("Verdicts in the file that are not borne out", off, "faulty"),
        attempt(lambda: _behaviour(study), "The analysis"),
        aside(CAVEAT),
    ]
    return "".join(parts)


def _outcome(findings: Sequence[Finding], apart: int) -> str:
    """Sum up in a sentence. `apart` of the differences may come from our copy."""
    checked = [each for each in findings if each.checked]
    if not checked:
        return "No claim was checked."
    right, wrong = (sum(each.agrees is answer for each in checked) for answer in (True, False))
    if right == len(checked):
        return (
            "The one claim checked agrees." if right == 1 else f"All {right} claims checked agree."
        )
    parts = [
        f"{wrong - apart or 'none'} disagree{'s' * (wrong - apart < 2)} with the model",
        f"{right} agree{'s' * (right == 1)}",
    ]
    if apart:
        parts.append(f"{apart} may differ only in our copy of the paper")
    if undecided := len(checked) - right - wrong:
        parts.append(f"{undecided} could not be decided")
    return f"Of {counted(len(checked), 'claim')} checked, {listed(parts)}."


def _errors(paper: Paper, findings: Sequence[Finding]) -> str:
    """List the causes that the file names, and then the first few errors that have none."""
    causes = by_cause(findings, paper.causes, paper.copy_faults)
    html = cause_list(causes).rich if any(each.name for each in causes) else ""
    if others := [found for each in causes if not each.name for found in each.findings]:
        html += f'<ul class="errors">{"".join(map(_error, others[:MOST_ERRORS]))}</ul>'
    if len(others) > MOST_ERRORS:
        html += paragraph(f"Under Claims you will find {len(others) - MOST_ERRORS} more.")
    return html and heading("What disagrees") + html


def _error(found: Finding) -> str:
    remarks = []
    if found.witness:
        remarks.append(f"It fails for {witness_text(found.witness)}.")
    elif all(0 < len(x) <= SHORT for x in (found.printed, found.shown)) and not found.printed_latex:
        remarks.append(f"Printed {legible(found.printed)}, computed {found.shown}.")
    if found.rounding_explains:
        remarks.append("The rounding of the table could explain it.")
    remarks += [found.explanation] if found.explanation else []
    title = f'<a href="#claim-{quote(found.id)}">{text_html(found.says or found.id)}</a>'
    where = f' <span class="aside">· {text_html(found.where)}</span>' if found.where else ""
    detail = aside(" ".join(remarks))
    return f"<li><div>{badge(standing(found))}</div><div>{title}{where}{detail}</div></li>"


def _not_run(claims: Sequence[Claim]) -> str:
    if not claims:
        return ""
    recorded = Counter(each.verdict for each in claims if each.verdict)
    verdicts = ", ".join(f"{count} as {word}" for word, count in recorded.items())
    return (
        f'<p>Not checked here: <a href="#chapter">{counted(len(claims), "claim")}</a> that only a '
        f"chapter's code can compute.{verdicts and f' The file records {verdicts}.'}</p>"
    )


def _behaviour(study: Study) -> str:
    found, sentences = study.analysis, []
    if found["R0"] and found["R0"]["value"] is not None:
        sentences.append(f"At the table's values, R₀ is {number(found['R0']['value'], 4)}.")
    points = [each for each in found["equilibria"] if not each["trivial"]]
    for each in (x for x in points if x["kind"] == "disease-free"):
        sentences.append(f"The disease-free point is {STABILITY[each['stable']]}.")
    if points:
        endemic = [STABILITY[x["stable"]] for x in points if x["kind"] == "endemic"]
        count = counted(len(endemic), "endemic point") if endemic else "no endemic point"
        verb = "The model has" if found["exact"] else "A numerical search finds"
        kinds = f" ({', '.join(endemic)})" if endemic else ""
        sentences.append(f"{verb} {count}{kinds}.")
    if proved := found["global_stability"]:
        sentences.append(f"The {proved['point']} point is proved to be globally stable.")
    facts = paragraph(" ".join(sentences))
    warnings = callout("Warnings", found["warnings"], "warning")
    return (facts and heading("What the model does") + facts) + warnings
