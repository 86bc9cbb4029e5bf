"""No proved theorem is contradicted by simulation, and the oracle confirms every witness."""

import re
import tempfile
import unicodedata
from pathlib import Path

import numpy as np

import tbcore as tb

from . import oracle

CLAIMS_A_MODEL, VALUES_A_THEOREM, STARTS = 2, 4, 2
# Each is a quantity, what is printed, and the side of 1 on which R0 lies; 0 for the table alone.
THEOREMS = [
    ("global.disease_free", "stable", -1),
    ("global.endemic", "stable", 1),
    ("count.endemic", 0, -1),
    ("stable.endemic", "stable", 1),
    ("lyapunov.endemic", None, 0),
    ("count.endemic", 1, 1),
    ("global.endemic", "stable", 0),
    ("stable.disease_free", "stable", -1),
    ("global.disease_free", "stable", 0),
    ("lyapunov.disease_free", None, -1),
    ("positive", "yes", 0),
]


def compare(case, tally):
    chosen = [
        THEOREMS[(CLAIMS_A_MODEL * case.seed + k) % len(THEOREMS)] for k in range(CLAIMS_A_MODEL)
    ]
    chosen = [each for each in chosen if applies(case, *each)]
    claims = [claim(case, k, *each) for k, each in enumerate(chosen)]
    findings = judged(case.text(claims))
    for (quantity, printed, side), found in zip(chosen, findings, strict=True):
        why = f"{quantity} {printed} (side {side}): {found.note} {found.witness}"
        if not found.checked:
            tally.wrong("theorem", why)
        elif found.agrees is None:
            tally.undecided("theorem", why)
        elif found.agrees:
            trials = _admissible(case, side, is_tied=any(" = " in x for x in found.assumes))
            holds = all(_survives(case, quantity, printed, values) for values in trials)
            tally.expect("theorem proved", holds, why)
        else:
            tally.expect("theorem refuted", _confirms(case, quantity, printed, side, found), why)


def judged(text):
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder) / "theorems.yml").write_text(text, "utf-8")
        return tb.check(tb.load(path))


def applies(case, quantity, printed, side):
    if "imports" in case.features:
        return not side and "disease_free" not in quantity
    return not ("lyapunov" in quantity and {"growing", "eliminated"} & case.features)


def claim(case, k, quantity, printed, side):
    if quantity == "lyapunov.endemic":
        printed = " + ".join(f"{x} - {x}_star*ln({x})" for x in ("S", *case.infected))
    if quantity == "lyapunov.disease_free":
        printed = " + ".join(case.infected)
    when = {"when": "R0 < 1" if side < 0 else "R0 > 1"} if side else {}
    return {"id": f"theorem-{k}", "quantity": quantity, "printed": printed, **when}


def _is_on_side(case, side, values):
    return not side or side * (oracle.r0(case, values) - 1) > 0


def _admissible(case, side, is_tied):
    """Values far from the table's and near the threshold; if some are tied, only beta moves."""
    if not side:
        return [{}]
    random, found = np.random.default_rng(case.seed), []
    for _ in range(10 * VALUES_A_THEOREM):
        values = {
            x: random.uniform() if x in case.shares else value * 10 ** random.uniform(-0.7, 0.7)
            for x, value in case.values.items()
            if x == "beta" or not is_tied
        }
        if oracle.disease_free(case, values) and len(found) < VALUES_A_THEOREM:
            values["beta"] *= 10 ** (side * random.uniform(0.02, 0.5)) / oracle.r0(case, values)
            found += [values] * bool(_is_on_side(case, side, values))
    return found


def _survives(case, quantity, printed, values):
    """Whether the oracle finds nothing against the claim at these values."""
    random = np.random.default_rng(case.seed)
    states = [oracle.scattered(case, random) for _ in range(30)]
    points = oracle.equilibria(case, values)
    endemic = [each for each in points if each.endemic]
    kind, _, name = quantity.partition(".")
    meant = endemic if name == "endemic" else points[:1]
    if kind == "positive":
        faces = ((k, x * (np.arange(len(x)) != k)) for x in states[:5] for k in range(len(x)))
        return all(case.rates(x, values)[k] >= 0 for k, x in faces)
    if kind == "count":
        return len(endemic) <= printed
    if kind == "stable":
        return not meant or any(each.stable is not False for each in meant)
    if kind == "lyapunov":
        rest = oracle.disease_free(case, values).state if name != "endemic" else None
        inside = states if rest is None else [_within(case, x, rest) for x in states]
        return not meant or all(
            _change(case, name, x, meant[0].state, values) < 1e-9 for x in inside
        )
    ends = [oracle.settle(case, x, values) for x in states[:STARTS]]
    is_alone = len(endemic) <= (name == "endemic") and all(x.stable is not False for x in meant)
    return is_alone and all(each.endemic == (name == "endemic") for each in ends if each)


def _within(case, state, rest):
    """With no uninfected class above its disease-free size, and each total at its own."""
    state = np.where(rest > 0, np.minimum(state, rest), state)
    for group in filter(None, (case.hosts, case.vectors)):
        is_member = np.isin(case.states, group)
        others = is_member & (rest == 0)
        state[others] *= (rest - state)[is_member & ~others].sum() / state[others].sum()
    return state


def _change(case, name, state, point, values):
    """V′ for the function that `claim` prints."""
    used = np.isin(case.states, ["S", *case.infected] if name == "endemic" else case.infected)
    slopes = 1 - point[used] / state[used] if name == "endemic" else 1
    return (slopes * case.rates(state, values)[used]).sum() / case.size


def _confirms(case, quantity, printed, side, found):
    witness = found.witness
    values, kind, name = witness["parameters"], *quantity.partition(".")[::2]
    is_admissible = all(
        0 < value <= (1 if x in case.shares else np.inf) for x, value in values.items()
    )
    if not (is_admissible and _is_on_side(case, side, values)):
        return False
    points = oracle.equilibria(case, values)
    # Random starts miss a point with very few cases, so start from the note's too.
    for each in (oracle.polish(case, _as_array(case, x), values) for x in _points_in(found.note)):
        if each and not any(oracle.is_near(case, each.state, x.state) for x in points):
            points.append(each)
    if "state" not in witness:
        return name == "endemic" and sum(each.endemic for each in points) < max(printed == 1, 1)
    state = _as_array(case, witness["state"])
    if kind == "positive":
        return bool(((state == 0) & (case.rates(state, values) < 0)).any())
    if kind == "lyapunov":
        meant = [
            x for x in points if x.endemic and x.state[np.isin(case.states, case.infected)].all()
        ]
        meant = (
            [x for x in meant if x.stable is not False or len(meant) == 1]
            if name == "endemic"
            else points[:1]
        )
        return any(_change(case, name, state, each.state, values) > 0 for each in meant)
    return _is_rival(case, kind, name, printed, state, points, values)


def _as_array(case, sizes):
    sizes = {"S": 1 - sum(sizes.get(x, 0) for x in case.hosts)} | sizes
    return np.array([sizes.get(x, 0.0) for x in case.states])


def _points_in(note):
    """Each point that a note gives as (S = 1,200, I = 3.5 × 10⁻⁶)."""
    plain = unicodedata.normalize("NFKC", note).replace(" × 10", "e").replace("−", "-")
    for point in re.findall(r"(?: at \(|endemic point is (?=\w+ =))(.*?)(?:\)|\.$|\. )", plain):
        pairs = (each.split(" = ") for each in point.split(", "))
        yield {name: float(size.replace(",", "")) for name, size in pairs}


def _is_rival(case, kind, name, printed, state, points, values):
    """Whether the state is at rest, and is an equilibrium that the claim rules out."""
    gross = np.abs(oracle.jacobian(case, state, values)) @ state[oracle.free(case)]
    if (np.abs(oracle.field(case, state[oracle.free(case)], values)) > 1e-9 * gross + 1e-300).any():
        return False
    growth = np.linalg.eigvals(oracle.jacobian(case, state, values)).real.max()
    is_endemic = state[np.isin(case.states, case.infected)].any()
    has_other = any(x.endemic and not oracle.is_near(case, x.state, state) for x in points)
    if kind == "count":
        return is_endemic and (printed == 0 or has_other)
    if name == "disease_free":
        return growth > 0 or (kind == "global" and is_endemic)
    if not is_endemic:
        return growth < 0
    return growth > 0 or (kind == "global" and has_other)
