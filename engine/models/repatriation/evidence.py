"""Recomputes what Maji, Choudhari and Sushma (2020) published."""

from collections.abc import Sequence
from datetime import date, timedelta

import numpy as np

from engine.analysis.fleet import in_words
from engine.base import prose
from engine.base.prose import Value
from engine.model.evidence import SIMULATED_MARGIN, Check, Evidence, matches_printed_digits, published, verdict
from engine.models.repatriation import equations as model
from engine.models.repatriation import fit, population, reality, reported, spread, transport
from engine.models.repatriation.inputs import RepatriationInputs, for_all_homes
from engine.models.repatriation.outputs import simulate
from engine.models.repatriation.tables import HOME, HOMES, PREVALENCE, ROUTES
from engine.results.result import Array, Block, Note

_NO_DIFFERENCE_MARGIN = 0.1


class _Recomputed:
    """Each public method is a `result` of the published rows, and takes the rest of the row's setting."""

    def __init__(self) -> None:
        self._printed, self._unrounded = (RepatriationInputs(rate_set=name) for name in ("printed", "unrounded"))
        self._counts = {home.code: counts for home in HOMES if (counts := fit.observed(home)) is not None}
        self._fits = {code: fit.refit(self._printed, HOME[code], counts) for code, counts in self._counts.items()}
        self._extra_active = spread.grid(self._unrounded).extra_active
        self._at_pace = {
            str(pace): RepatriationInputs(**for_all_homes("daily_arrivals", pace)) for pace in spread.PACES
        }

    def census(self, figure: str, region: str) -> Value:
        return getattr(population.forecast(region), figure)

    def prevalence(self, region: str, risk: str) -> Value:
        return 1e6 * float(risk) * PREVALENCE[region]

    def refit(self, rate: str, home: str) -> Value:
        return self._fits[home].rates[HOME[home].key(rate)] if home in self._fits else None

    def worst_fits(self) -> Value:
        errors = {code: fit.error(self._unrounded, HOME[code], counts) for code, counts in self._counts.items()}
        return " ".join(sorted(sorted(errors, key=errors.__getitem__)[-2:])) if len(errors) == len(HOMES) else None

    def vehicles(self, mode: str, pace: str, home: str = "", origin: str = "") -> Value:
        picked = [home in ("", route.home.code) and origin in ("", route.origin) for route in ROUTES]
        return int(getattr(transport.fleet_of(self._at_pace[pace]), mode)[picked].sum())

    def days(self, home: str, estimate: str, pace: str) -> Value:
        inputs = RepatriationInputs(worker_estimate=estimate, **for_all_homes("daily_arrivals", float(pace)))
        return int(inputs.days_needed[HOME[home].index])

    def peak_date(self, home: str, pace: str, percentile: str) -> Value:
        runs = self._extra_active[:, spread.PACES.index(int(pace)), :, HOME[home].index]
        return model.DAY_ZERO + timedelta(int(np.percentile(runs, float(percentile), axis=1).argmax()))

    def earliest_peak(self, home: str) -> Value:
        means = self._extra_active[..., HOME[home].index].mean(axis=2)
        return model.DAY_ZERO + timedelta(int(means.argmax(axis=0).min()))

    def ratio(self, home: str, pace: str, day: str) -> Value:
        fast, slow = (self._mean(each, day)[HOME[home].index] for each in (pace, spread.PACES[0]))
        return float(fast / slow)

    def fewest(self, pace: str, day: str) -> Value:
        return HOMES[self._mean(pace, day).argmin()].code

    def most(self, pace: str, day: str) -> Value:
        return HOMES[self._mean(pace, day).argmax()].code

    def _mean(self, pace: str | int, day: str) -> Array:
        return self._extra_active[model.day_of(date.fromisoformat(day)), spread.PACES.index(int(pace))].mean(axis=0)


def agrees(result: str, computed: float | date | str, printed: str) -> bool:
    if isinstance(computed, str):
        return computed == printed
    if isinstance(computed, date):
        return abs((computed - date.fromisoformat(printed)).days) <= 1
    if result in ("census", "prevalence"):
        return abs(computed - float(printed)) <= population.PRINTED_ROUNDING
    if result == "ratio":
        low, _, high = printed.partition(" to ")
        margin = SIMULATED_MARGIN if high else _NO_DIFFERENCE_MARGIN
        return float(low) * (1 - margin) <= computed <= float(high or low) * (1 + margin)
    # A rate of zero switches its flow off, so no other rate counts as rounding to it.
    return matches_printed_digits(computed, printed) if float(printed) else computed == 0


def _rests_on_inference(result: str, asked: dict[str, str]) -> bool:
    if result == "vehicles":
        return asked.get("origin", "OTHER") == "OTHER"  # a sum over all origins holds that group too
    if result == "prevalence":
        return asked["region"] == "REST"
    return result not in ("census", "days")


def _checks() -> list[Check]:
    recomputed, found = _Recomputed(), []
    for row in published("repatriation"):
        asked = row.asked
        result = asked.pop("result")
        computed = getattr(recomputed, result)(**asked)
        if computed is None:
            found.append(Check(row, None, "needs-data"))
        else:
            status = verdict(agrees(result, computed, row.published), inferred=_rests_on_inference(result, asked))
            found.append(Check(row, computed, status))
    return found


def _findings(checks: Sequence[Check]) -> list[str]:
    def tally(result: str) -> str:
        counted = [check for check in checks if check.row.counts and check.row.asked["result"] == result]
        return f"{sum(check.status != 'differs' for check in counted)} of {len(counted)}"

    changes: list[dict[str, Value]] = [{}, {"rate_set": "unrounded"}, {"asymptomatic_ratio": 2}]
    plan, papers_rates, more_silent = (simulate(RepatriationInputs(**change)) for change in changes)
    peaks = [home.key("peak_extra_active") for home in HOMES]
    rises = [more_silent.number(key) / plan.number(key) for key in peaks]
    ratio = next(check for check in checks if check.row.id == "s42_ratio_UP_100k")
    return [
        f"The fleet is dependable: {tally('vehicles')} figures by route match, and the rest are one train or ten "
        f"buses away. The paper's own plan needs {in_words(plan.number('trains'), plan.number('buses'))}, where it "
        f"cites a supply of about {transport.CITED_TRAINS} trains.",
        "Do not plan on the paper's rates for Bihar. They fit April, then give "
        f"{prose.people(papers_rates['confirmed_without_arrivals_br'][-1])} cases by 31 May with nobody arriving; "
        f"{prose.count(reported.CONFIRMED_AT_PAPER_END['BR'])} were reported. EpiRoute opens on other rates there.",
        f"Only {tally('peak_date')} dates of the peak agree; ours come later. On 15 May, 100,000 arrivals a day give "
        f"Uttar Pradesh {prose.written(ratio.computed, 'number', 2)} times the extra active cases that 20,000 do, "
        f"where the paper says {ratio.row.published}.",
        "The paper assumes two silent cases for every three with symptoms, but also cites about two for each. That "
        f"would make the peaks {prose.number(min(rises), 2)} to {prose.number(max(rises), 2)} times as high.",
    ]


def _aftermath() -> list[Block]:
    report = reality.beside_reported(RepatriationInputs())
    return [Note(f"{report.reading} These use EpiRoute's planning rates."), *report.blocks]


EVIDENCE = Evidence(
    rule=(
        "Vehicles, days and states must match exactly, and refitted rates to the printed digits; a rate printed as "
        f"zero must be zero. Figures in or per million must be within {population.PRINTED_ROUNDING}, the step to which "
        f"the populations behind them are printed; dates within a day; a ratio within {prose.share(SIMULATED_MARGIN)} "
        f"of its printed range, or {prose.share(_NO_DIFFERENCE_MARGIN)} where the paper says only that the pace makes "
        "no difference."
    ),
    checks=_checks,
    findings=_findings,
    aftermath=_aftermath,
)
