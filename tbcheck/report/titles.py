"""A claim's title for a reader who has not seen the paper file."""

from dataclasses import replace

from tbmath.notation import label, number

from ..claims.finding import Finding
from ..paper import Claim

POINTS = {"disease_free": "the disease-free point", "endemic": "the endemic point"}
# For a claim that does not say what it is. A quantity that is missing here shows its own name.
TITLES = {
    "R0": "the basic reproduction number",
    "R0.": "the reproduction number of the strain in {}",
    "disease_free.": "{} at the disease-free point",
    "endemic.": "{} at the endemic point",
    "stable.": "the local stability of {}",
    "sensitivity.": "the sensitivity of R₀ to {}",
    "threshold.": "the value of {} at which R₀ = 1",
    "bifurcation.": "the direction of the bifurcation in {}",
    "constant.": "the value of {}",
    "value.": "the value of {}",
    "peak.": "the peak of {}",
    "peak_time.": "the time of the peak of {}",
    "final.": "the limit of {}",
    "jacobian": "the Jacobian",
    "jacobian.": "the Jacobian at {}",
    "F": "the matrix F of new infections",
    "V": "the matrix V of transitions",
    "V_inverse": "the inverse of V",
    "next_generation": "the next-generation matrix",
    "eigenvalues.": "the eigenvalues at {}",
    "characteristic.": "the characteristic polynomial at {}",
    "polynomial.": "the polynomial for the endemic {}",
    "count.": "the number of endemic points",
    "fold.": "the value of {} at a fold",
    "hopf.": "the value of {} at a Hopf point",
    "positive": "solutions stay non-negative",
    "bound.": "a bound on {}",
    "global.": "the global stability of {}",
    "lyapunov.": "a Lyapunov function for {}",
}


def with_title(found: Finding, claim: Claim) -> Finding:
    """Give a finding a title, and add to its `where` every setting that it was checked under."""
    changed = ", ".join(f"{label(x)} = {each.text}" for x, each in claim.overrides.items())
    when = " and ".join(map(str, claim.when or ())).replace("**", "^")
    parts = [
        claim.where,
        claim.at is not None and f"at t = {number(claim.at)}",
        claim.until is not None and f"until t = {number(claim.until)}",
        claim.variant and f"variant {claim.variant}",
        changed and f"with {changed}",
        claim.when is not None and (f"when {when}" if when else "always"),
        f"id {claim.id}",
    ]
    where = " · ".join(map(str, filter(None, parts)))
    return replace(found, says=claim.says or _title(claim.quantity or ""), where=where)


def _title(quantity: str) -> str:
    kind, dot, subject = quantity.partition(".")
    named = POINTS.get(subject) or " + ".join(map(label, subject.split("+")))
    return TITLES.get(kind + dot, quantity).format(named)
