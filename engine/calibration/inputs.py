"""What a calibration is made from. All three are hashable, and together they decide every draw."""

import math
from collections.abc import Callable
from datetime import date, timedelta
from typing import NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from engine.disease.inputs import Disease
from engine.inputs import Choice, Date, Inputs, Number, Numbers, Share, Switch, Whole
from engine.results.result import Array

CASES, DEATHS, ADMISSIONS = MEASURES = ("cases", "deaths", "admissions")
WEEK = np.timedelta64(7, "D")
_MOST_SHARE = 10
_MOST_WEEKS = 1100


class Measure(NamedTuple):
    """What a reported series counts."""

    flow: str  # of `core.Course`
    delay_weeks: int  # from the flow to its report
    share: str  # the field of `Assumptions` that says how much of the flow is reported
    per_infection: Callable[[Disease], float]  # how much of the flow follows from one infection


# Those that follow infections most closely come first: the first that can be used sets the outbreak's size.
REPORTED = {
    CASES: Measure("onsets", 1, "case_share", lambda disease: 1.0),
    ADMISSIONS: Measure("admissions", 0, "admission_share", lambda disease: disease.admission_rate),
    DEATHS: Measure("deaths", 0, "death_share", lambda disease: disease.fatality),
}


def has_tested_timings(disease: Disease) -> bool:
    """Whether it spreads at the pace of the default disease, on which the fit and the outlooks were scored."""
    timings = "latent_days", "latent_stages", "presymptomatic_days", "symptomatic_days", "asymptomatic_days"
    return all(getattr(disease, name) == Disease.fields[name].default for name in timings)


class Weekly(Inputs):
    """One region's 7-day totals, oldest first. Every series ends on `last_date`; any may be empty."""

    last_date = Date("Last day of the last week", None)
    cases = Numbers("Weekly cases", (), (0, 1e15), longest=_MOST_WEEKS, gaps=True)
    deaths = Numbers("Weekly deaths", (), (0, 1e15), longest=_MOST_WEEKS, gaps=True)
    admissions = Numbers("Weekly admissions", (), (0, 1e15), longest=_MOST_WEEKS, gaps=True)

    @property
    def weeks(self) -> int:
        return max(len(getattr(self, measure)) for measure in MEASURES)

    @property
    def ends(self) -> NDArray[np.datetime64]:
        return np.datetime64(self.last_date) - WEEK * np.arange(self.weeks)[::-1]

    @property
    def totals(self) -> dict[str, Array]:
        """The series that were given, each as long as `ends`."""
        given = {measure: getattr(self, measure) for measure in REPORTED}
        return {name: np.r_[np.full(self.weeks - len(own), np.nan), own] for name, own in given.items() if own}

    @property
    def unpeopled(self) -> "Weekly":
        """The totals alone, which no fit is made to."""
        return Weekly(last_date=self.last_date).unchecked(**{measure: getattr(self, measure) for measure in MEASURES})

    def with_totals(self, **totals: ArrayLike) -> Self:
        """From arrays with NaN for a missing week. A total below zero is missing too."""
        arrays = {measure: np.asarray(own, np.float64)[-_MOST_WEEKS:] for measure, own in totals.items()}
        return self.replace(**{measure: np.where(own < 0, np.nan, own).tolist() for measure, own in arrays.items()})

    def first(self, weeks: int) -> Self:
        """The counts as they stood at the end of that many weeks."""
        return self.until(self.last_date - timedelta(weeks=self.weeks - weeks))

    def until(self, day: date) -> Self:
        """As they stood on that day: without later weeks, and with any that they do not reach as missing."""
        more = (day - self.last_date).days // 7
        series = {measure: own for measure in MEASURES if (own := getattr(self, measure))}
        kept = {measure: (own + (math.nan,) * more)[: max(len(own) + more, 0)] for measure, own in series.items()}
        return self.unchecked(last_date=self.last_date + timedelta(weeks=more), **kept)

    def from_first_known(self) -> Self:
        known = np.isfinite([np.full(self.weeks, np.nan), *self.totals.values()]).sum(axis=0) > 0
        if not known.any() or known[0]:
            return self
        return self.with_totals(**{measure: values[known.argmax() :] for measure, values in self.totals.items()})


class WeeklyCounts(Weekly):
    """With the population, which a fit needs."""

    population = Whole("Population", None, (1, 2e9), unit="people")

    @classmethod
    def of(
        cls, population: object, last_date: date, cases: ArrayLike = (), deaths: ArrayLike = (), **others: ArrayLike
    ) -> Self:
        return cls(population=population, last_date=last_date).with_totals(cases=cases, deaths=deaths, **others)


_W = TypeVar("_W", bound=Weekly)


class Outlook(NamedTuple):
    label: str
    momentum: float  # the part of one week's change in log transmission that repeats in the next
    pull: float  # the part of the gap to R = 1 that closes each week
    note: str


USUAL, NO_NEW_MEASURES, NO_REACTION = "usual", "no_new_measures", "no_reaction"
OUTLOOKS = {
    NO_NEW_MEASURES: Outlook(
        "No new measures", 0.7, 0.10,
        "Outlook: no new measures. Growth still slows, as people take care by themselves. Where no measure followed, "
        "this ran about 40% high on deaths.",
    ),
    USUAL: Outlook(
        "The usual reaction", 0.7, 0.15,
        "Outlook: the usual reaction. R drifts back towards 1, as it did in India in 2020–21, lockdowns included.",
    ),
    NO_REACTION: Outlook(
        "No reaction", 0.0, 0.0,
        "Outlook: no reaction. Today’s transmission wanders with nothing to pull it back: a what-if, not a forecast.",
    ),
}  # fmt: skip


class Assumptions(Inputs):
    """What reported counts cannot tell."""

    case_share = Share(
        "Infections reported as cases", 0.1, (0.001, 1), source="assumed",
        help="It matters little to R, and greatly to the size of a wave.",
    )  # fmt: skip
    death_share = Number(
        "Reported deaths for each death in the model", 0.3, (0.001, _MOST_SHARE), slider=(0.05, 2),
        source="assumed", help="With both cases and deaths this is only a first guess, and is fitted week by week.",
    )  # fmt: skip
    admission_share = Number(
        "Reported admissions for each admission in the model", 1.0, (0.001, _MOST_SHARE), slider=(0.05, 2),
        source="assumed", help="Beside cases this is only a first guess, and is fitted week by week.",
    )  # fmt: skip
    estimate_immune = Switch(
        "Estimate immunity from earlier weeks", True,
        help="It counts past infections only. Turn it off to allow for vaccination or a blood survey.",
    )  # fmt: skip
    immune_before = Share(
        "Immune before the first count", 0.0, (0, 0.9), source="assumed", only_when={"estimate_immune": (True,)},
        help="From vaccination or earlier outbreaks. The infections since then come on top.",
    )  # fmt: skip
    immune = Share(
        "Immune at the start", 0.0, (0, 0.9), source="assumed", only_when={"estimate_immune": (False,)},
        help="The share who could not catch it three weeks before the first fitted week.",
    )  # fmt: skip
    outlook = Choice(
        "Outlook", USUAL, {name: outlook.label for name, outlook in OUTLOOKS.items()}, source="assumed",
        help="Usually people and governments react, which draws R back towards 1. This holds for the fit too.",
    )  # fmt: skip
    ignore_last_cases = Switch(
        "Treat the last week’s cases as missing", False, help="For a backlog, or a week still filling in."
    )
    ignore_last_deaths = Switch(
        "Treat the last week’s deaths as missing", False, help="For a backlog, or a week still filling in."
    )
    ignore_last_admissions = Switch(
        "Treat the last week’s admissions as missing", False, help="For a backlog, or a week still filling in."
    )
    scale_steps = Switch(
        "Scale the fit to the disease’s pace", False,
        help="A disease that passes on sooner needs a smaller change in R for the same change in growth.",
    )  # fmt: skip

    @property
    def follows_forecast(self) -> bool:
        """Whether a plan's draws are matched to the forecast.

        The forecast allows for the usual measures, so a plan with no new ones keeps the draws that were tested on
        real lockdowns. For another disease those tests say nothing, and the forecast is the better guide.
        """
        return self.outlook == USUAL or (self.outlook == NO_NEW_MEASURES and self.scale_steps)

    def ignores_last(self, measure: str) -> bool:
        return getattr(self, f"ignore_last_{measure}")

    @property
    def ignoring_nothing(self) -> Self:
        """For a fit to earlier weeks, whose last week is another."""
        return self.replace(**{f"ignore_last_{measure}": False for measure in MEASURES})

    def kept(self, counts: _W) -> _W:
        """The counts, with a last week that is to be ignored marked as missing."""
        ignored = filter(self.ignores_last, counts.totals)
        return counts.replace(**{measure: (*getattr(counts, measure)[:-1], None) for measure in ignored})
