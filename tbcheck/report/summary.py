"""What a reader must know if they read nothing else, the gravest first."""

from collections import Counter
from collections.abc import Sequence
from urllib.parse import quote

from tbcore.outputs import legible, text_html
from tbmath.notation import number

from ..cards.tally import by_cause, counted, counts, faults, gravest_first, standing, witness_text
from ..cards.verdicts import badge, bar, cause_list
from ..claims.finding import Finding
from ..paper import Claim
from .claims import chapter_only
from .markup import aside, attempt, callout, heading, paragraph
from .study import Study

MOST_ERRORS = 12
SHORT = 40  # characters of a value that can stand in a sentence
CAVEAT = (
    "All of this rests on the model as it was typed in. Before you quote a disagreement, compare "
    "the next section with the paper, symbol by symbol."
)


def summary_section(study: Study, findings: Sequence[Finding]) -> str:
    """Write the counts, the errors, and the main facts of the analysis."""
    paper = study.paper
    mistyped = [f"Line {x.line}: {x.cause}" for x in faults(paper, findings)]
    parts = [
        f'<p class="lead">{_outcome(findings)}</p>',
        _not_run(chapter_only(paper)),
        _tally(findings),
        callout("Faults in the paper file: these entries were not checked", mistyped, "faulty"),
        _errors(study, findings),
        callout("Verdicts in the file that are not borne out", _off_verdict(findings), "faulty"),
        attempt(lambda: _unasked(study), "The analysis"),
        aside(CAVEAT),
    ]
    return "".join(parts)


def _outcome(findings: Sequence[Finding]) -> str:
    checked = [each for each in findings if each.checked]
    if not checked:
        return "No claim was checked."
    right, wrong = (sum(each.agrees is answer for each in checked) for answer in (True, False))
    if right == len(checked):
        return (
            "The one claim checked agrees." if right == 1 else f"All {right} claims checked agree."
        )
    parts = [
        f"{wrong or 'none'} disagree{'s' * (wrong < 2)} with the model",
        f"{right} agree{'s' * (right == 1)}",
    ]
    if undecided := len(checked) - right - wrong:
        parts.append(f"{undecided} could not be decided")
    return f"Of {counted(len(checked), 'claim')} checked, {', '.join(parts[:-1])} and {parts[-1]}."


def _tally(findings: Sequence[Finding]) -> str:
    found = counts(findings)
    key = "".join(f"<span>{badge(word)} {count}</span>" for word, count in found.items())
    return key and f'{bar(found)}<p class="key">{key}</p>'


def _errors(study: Study, findings: Sequence[Finding]) -> str:
    errors = [each for each in gravest_first(findings) if each.checked and each.agrees is False]
    if not errors:
        return ""
    causes = by_cause(errors, study.paper.causes, study.paper.copy_faults)
    named = cause_list(causes).rich if any(each.name for each in causes) else ""
    others = [each for each in errors if not each.cause]
    items = "".join(map(_error, others[:MOST_ERRORS]))
    more = len(others) - MOST_ERRORS
    return (
        heading("What disagrees")
        + named
        + (f'<ul class="errors">{items}</ul>' if items else "")
        + (paragraph(f"Under Claims you will find {more} more.") if more > 0 else "")
    )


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
    detail = aside(" ".join(remarks)) if remarks else ""
    return f"<li><div>{badge(standing(found))}</div><div>{title}{where}{detail}</div></li>"


def _off_verdict(findings: Sequence[Finding]) -> list[str]:
    return [each.complaint for each in findings if each.recorded and each.checked and not each.ok]


def _not_run(claims: Sequence[Claim]) -> str:
    if not claims:
        return ""
    recorded = Counter(each.verdict for each in claims if each.verdict)
    verdicts = ", ".join(f"{count} as {word}" for word, count in recorded.items())
    return (
        f'<p>Not checked here: <a href="#chapter">{counted(len(claims), "claim")}</a> that only a '
        f"chapter's code can compute.{verdicts and f' The file records {verdicts}.'}</p>"
    )


def _unasked(study: Study) -> str:
    report, sentences = study.report, []
    if report["R0"] and report["R0"]["value"] is not None:
        sentences.append(f"At the table's values, R₀ is {number(report['R0']['value'], 4)}.")
    points = [each for each in report["equilibria"] if not each["trivial"]]
    for each in (x for x in points if x["kind"] == "disease-free"):
        sentences.append(f"The disease-free point is {_stability(each['stable'])}.")
    if points:
        endemic = [_stability(x["stable"]) for x in points if x["kind"] == "endemic"]
        count = counted(len(endemic), "endemic point") if endemic else "no endemic point"
        verb = "The model has" if report["exact"] else "A numerical search finds"
        kinds = f" ({', '.join(endemic)})" if endemic else ""
        sentences.append(f"{verb} {count}{kinds}.")
    if proved := report["global_stability"]:
        sentences.append(f"The {proved['point']} point is proved to be globally stable.")
    facts = paragraph(" ".join(sentences)) if sentences else ""
    warnings = callout("Warnings", report["warnings"], "warning")
    return (facts and heading("What the model does") + facts) + warnings


def _stability(stable: bool | None) -> str:
    return {True: "locally stable", False: "unstable", None: "of undecided stability"}[stable]
