"""What is known about TB, for the chapters to hold a model's values against."""

from dataclasses import dataclass

from tbmath.errors import InputError, unknown

TRAUER, TIEMERSMA = "Trauer et al. 2014", "Tiemersma et al. 2011"


@dataclass(frozen=True)
class Yardstick:
    """A figure with its source. As text, it is a cell for a table."""

    words: str  # with a place for `value`, `low` and `high`
    source: str
    value: float | None = None  # None where no single figure is fair
    low: float | None = None
    high: float | None = None
    assumed: bool = False  # an input of the source's model, and no observation

    def __str__(self) -> str:
        text = self.words.format(value=self.value, low=self.low, high=self.high)
        return f"{text} ({'assumed by ' * self.assumed}{self.source})"


YARDSTICKS = {
    "other_deaths": Yardstick("{value} a year", TRAUER, 0.016, assumed=True),
    "lifetime_risk": Yardstick("about {value:.0%} in a lifetime", "WHO", 0.1),
    "early_risk": Yardstick("{value:.1%} in 23 months", TRAUER, 0.129, assumed=True),
    "late_risk": Yardstick("{value:.1%} in 20 years", TRAUER, 0.075, assumed=True),
    "untreated_years": Yardstick("about {value}", TIEMERSMA, 3),
    "untreated_deaths": Yardstick(
        "{low:.0%} if smear-negative, {high:.0%} if smear-positive", TIEMERSMA, None, 0.2, 0.7
    ),
    "mixed_deaths": Yardstick("{value:.0%} of all untreated cases", TRAUER, 0.37, assumed=True),
    "infectious_share": Yardstick("{value:.0%}", TRAUER, 0.35, assumed=True),
    "detection": Yardstick("{value} a year", TRAUER, 0.72, assumed=True),
    "treatment_months": Yardstick("{value}", TRAUER, 6, assumed=True),
    "treated_infectiousness": Yardstick("{value}", TRAUER, 0.21, assumed=True),
    "dropout": Yardstick("{value} a year", TRAUER, 0.25, assumed=True),
    "recurrence": Yardstick("{value:.2%} a year after treatment", "Vega et al. 2021", 0.0226),
    "relapse_share": Yardstick("{value:.0%} of recurrences", "Vega et al. 2021", 0.7),
    "reinfection_ratio": Yardstick(
        "{value}, between {low:.2f} and {high:.2f}", "Andrews et al. 2012", 0.21, 0.14, 0.3
    ),
    "vaccinated_ratio": Yardstick("{value}, from studies of BCG", TRAUER, 0.49, assumed=True),
    "incidence": Yardstick("{value} in Indonesia in 2022", "estimate by WHO", 385, 335, 423),
}


def observed(name: str) -> Yardstick:
    """Look up a figure about TB, to hold a model's value against.

    Parameters
    ----------
    name
        Which figure. An unknown name raises an `InputError` that lists the known ones.

    Returns
    -------
    The figure, with its `value`, `low`, `high`, `source` and whether it is `assumed` by a model
    rather than observed. As text it is a cell for `table`.

    Examples
    --------
    >>> print(tb.observed("untreated_years"))
    about 3 (Tiemersma et al. 2011)
    """
    if name not in YARDSTICKS:
        raise InputError(unknown("figure", name, YARDSTICKS))
    return YARDSTICKS[name]
