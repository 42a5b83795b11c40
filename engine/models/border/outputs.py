"""From daily states to the figures and series that users see."""

from collections.abc import Sequence

import numpy as np

from engine.base import prose
from engine.models.border import equations as model
from engine.models.border.equations import State
from engine.models.border.inputs import MAIN_LEVERS, BorderInputs
from engine.models.border.regions import DAY_ZERO, INDIA, PAKISTAN, REGIONS
from engine.models.border.reproduction import r0_alone, r0_combined
from engine.numerics.lanes import BLOCK, in_blocks
from engine.results.result import Array, Quantity, Run, Series, calendar, figures, peak_time

OUTPUTS = {
    **{region.key("deaths"): Quantity(f"Deaths in {region.name}") for region in (PAKISTAN, INDIA)},
    "deaths": Quantity("Deaths in both countries"),
    **{
        region.key("deaths_added"): Quantity(f"Deaths added by travel in {region.name}") for region in (PAKISTAN, INDIA)
    },
    "r0_combined": Quantity("R₀ of both countries together", "number", digits=4, better="neither"),
    **{region.key("r0"): Quantity(f"R₀ of {region.name} alone", "number", digits=4) for region in REGIONS},
}
_STAGES = {
    "deaths": (State.DEATHS, "Deaths in {}, cumulative"),
    "infections": (State.INFECTIONS, f"Infections in {{}} since {prose.day(DAY_ZERO)}, cumulative"),
    "susceptible": (State.SUSCEPTIBLE, "Susceptible in {}, current"),
    "exposed": (State.EXPOSED, "Exposed in {}, current"),
    "presymptomatic": (State.PRESYMPTOMATIC, "Infectious ahead of symptoms in {}, current"),
    "symptomatic": (State.SYMPTOMATIC, "Ill outside hospital in {}, current"),
    "asymptomatic": (State.ASYMPTOMATIC, "Infectious without symptoms in {}, current"),
    "in_hospital": (State.HOSPITAL, "Modelled hospital load in {}, current"),
    "recovered": (State.RECOVERED, "Recovered in {}, current"),
}


def baseline(inputs: BorderInputs) -> BorderInputs:
    return inputs.replace(**MAIN_LEVERS)


def _beside_closed(runs: Sequence[BorderInputs]) -> list[BorderInputs]:
    """The runs, then each with the border closed. Solved together they share their steps, so errors cancel."""
    return [*runs, *(run.with_closed_border() for run in runs)]


def outcomes(runs: Sequence[BorderInputs]) -> dict[str, Array]:
    def reduce(block: Sequence[BorderInputs]) -> dict[str, Array]:
        return _figures(block, model.final_deaths(_beside_closed(block)))

    return in_blocks(runs, reduce, together=lambda run: run.days, size=BLOCK // 2)


def _figures(runs: Sequence[BorderInputs], final_deaths: Array) -> dict[str, Array]:
    deaths, closed = np.split(final_deaths, 2, axis=1)
    found = {"deaths": deaths.sum(axis=0), "r0_combined": np.array([r0_combined(run) for run in runs])}
    for region in REGIONS:
        found[region.key("deaths")] = deaths[region.index]
        found[region.key("deaths_added")] = deaths[region.index] - closed[region.index]
        found[region.key("r0")] = np.array([r0_alone(run, region) for run in runs])
    return found


def simulate(inputs: BorderInputs) -> Run:
    course = model.course(_beside_closed([inputs]), inputs.days)
    dates, deaths = calendar(DAY_ZERO, inputs.days), course.states[:, :, State.DEATHS]
    series: dict[str, Series] = {}
    summary = figures(OUTPUTS, _figures([inputs], deaths[-1]))
    for region in REGIONS:
        k, name = region.index, region.name
        own = {
            "daily_deaths": Series(Quantity(f"Deaths in {name}, daily"), course.daily_deaths[:, k, 0], True),
            "deaths_added": Series(
                Quantity(f"Deaths added by travel in {name}, cumulative"), deaths[:, k, 0] - deaths[:, k, 1], True
            ),
            "daily_infections": Series(Quantity(f"New infections in {name}, daily"), course.daily_infections[:, k, 0]),
            "time_abroad": Series(Quantity(f"Time abroad, residents of {name}", "share"), course.time_abroad[:, k, 0]),
        }
        for stem, (stage, label) in _STAGES.items():
            own[stem] = Series(Quantity(label.format(name)), course.states[:, k, stage, 0], stem == "deaths")
        series |= {region.key(stem): values for stem, values in own.items()}
        peak = peak_time(f"Date of most deaths in {name}", dates, own["daily_deaths"].values)
        summary[region.key("peak_deaths_date")] = peak
    return Run(dates, series, summary, warnings=_warnings(inputs))


def _warnings(inputs: BorderInputs) -> list[str]:
    starts = {
        "Travel": (inputs.has_travel, inputs.travel_date),
        "The change in contact": (inputs.contact_change_a or inputs.contact_change_b, inputs.contact_change_date),
        **{f"The lockdown in {region.name}": (True, region.of(inputs, "lockdown_date")) for region in REGIONS},
    }
    return [
        f"{what} starts on {prose.day(start)}, too late to change any total by {prose.day(inputs.end_date)}."
        for what, (chosen, start) in starts.items()
        if chosen and start >= inputs.end_date
    ]
