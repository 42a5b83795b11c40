"""How the forecast, and plans from counts, did on real outbreaks that played no part in their design.

The counts cannot be carried, so the scores are stored: data/scores/README.md says how they are made.
"""

import csv
from collections.abc import Iterable
from dataclasses import replace
from statistics import geometric_mean

from engine.base.paths import DATA
from engine.base.prose import Value
from engine.calibration import lockdowns
from engine.results.result import Note, Quantity, Report, Table

_Row = dict[str, str]
_SETS = {
    "flu_us_2024": "Influenza admissions, US, 2024–26",
    "covid_us_2025": "COVID-19 admissions, US, 2025–26",
    "rsv_us_2025": "RSV admissions, US, 2025–26",
    "covid_eu_2022": "COVID-19 {series}, Europe, 2022–23",
    "india_heldout": "COVID-19 {series}, ten Indian states, 2020–21",
    "india_pakistan": "COVID-19 {series}, India and Pakistan, 2020–22",
    "measles_us_2025": "Measles cases, US, 2025–26",
}
_EPISODES = {
    ("all", "lockdown", "no_new_measures", "0 to 30%"): "Lockdowns, as planned here",
    ("indian_states", "lockdown", "no_new_measures", "0 to 30%"): "… in Indian states alone",
    ("all", "lockdown", "usual", "60%"): "Lockdowns, as a 60% cut on the usual reaction",
    ("all", "lockdown", "usual", "none"): "Lockdowns, as the usual reaction alone",
    ("all", "none", "no_new_measures", "none"): "Rises that no measure followed",
    ("all", "any_rise", "no_new_measures", "none"): "Rises, whatever followed",
}
_HELD = Quantity("Within the 90% band", "share", digits=2, better="neither")


def reports() -> list[Report]:
    return [_forecasts(), _plans()]


def _stored(name: str) -> list[_Row]:
    with (DATA / "scores" / f"{name}.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def _forecasts() -> Report:
    by_series: dict[tuple[str, str], dict[str, _Row]] = {}
    for row in sorted(_stored("forecasts"), key=lambda row: list(_SETS).index(row["set"])):
        by_series.setdefault((row["set"], row["series"]), {})[row["method"]] = row
    with_hub = [own for own in by_series.values() if "hub" in own]

    def error(series: Iterable[dict[str, _Row]], method: str) -> str:
        return f"{geometric_mean(float(own[method]['relative_wis']) for own in series):.2f}"

    rows: list[list[Value]] = [
        [
            _SETS[name].format(series=series),
            *(error([own], method) if method in own else None for method in ("blend", "hub", "fit")),
            float(own["blend"]["coverage_90"]),
        ]
        for (name, series), own in by_series.items()
    ]
    errors = (
        Quantity(label, "number") for label in ("Error of the forecast", "Of the hub’s ensemble", "Of the fit alone")
    )
    table = Table(
        "Forecasts one to four weeks ahead",
        [Quantity("Series", "text"), *errors, _HELD],
        rows,
        caption="The error is the weighted interval score over that of “next week is like this week”; below 1 is "
        "better. The series with a hub are as they were known at the time, and the others as later revised.",
    )
    reading = (
        f"On {len(rows)} real series the forecast’s error was {error(by_series.values(), 'blend')} of that of “next "
        f"week is like this week”. On the {len(with_hub)} that forecast hubs covered it was "
        f"{error(with_hub, 'blend')}, close to the {error(with_hub, 'hub')} of their ensembles."
    )
    weak_spots = (
        "The hubs forecast in real time, and this method was designed afterwards. It trails them on each US series, "
        "and its bands are too narrow for measles. It expects waves to turn, so it runs low while growth goes on "
        "unchecked, and a false zero in the last week misleads it."
    )
    return Report(reading, [table, Note(weak_spots)])


def _plans() -> Report:
    stored = {
        (row["places"], row["kind"], row["outlook"], row["strength"], row["series"]): row
        for row in _stored("lockdowns")
    }

    def cells(row: _Row) -> list[Value]:
        return [f"{float(row['ratio']):.2f}", float(row["coverage_90"])]

    rows: list[list[Value]] = [
        [label, int(stored[*key, "cases"]["episodes"]), *cells(stored[*key, "cases"]), *cells(stored[*key, "deaths"])]
        for key, label in _EPISODES.items()
    ]
    columns = [Quantity("Episodes of 2020–21", "text"), Quantity("How many", "count")]
    for series in ("Cases", "Deaths"):
        columns += [
            Quantity(f"{series}, planned over actual", "number"),
            replace(_HELD, label=f"{series} within the 90% band"),
        ]
    table = Table(
        "Plans from counts, over weeks 2 to 8",
        columns,
        rows,
        caption="Planned over actual is the median over episodes; 1 is best. Only COVID-19 is covered, with revised "
        "counts. Hospital load and other measures are untested.",
    )
    deaths = stored[*next(iter(_EPISODES)), "deaths"]
    reading = (
        f"After {deaths['episodes']} real lockdowns, a plan from counts gave {float(deaths['ratio']):.2f} of the "
        f"deaths that followed, and its 90% band held in {float(deaths['coverage_90']):.0%} of weeks."
    )
    return Report(reading, [table, Note(f"That tests the level, not the deaths averted. {lockdowns.NOT_MEASURED}")])
