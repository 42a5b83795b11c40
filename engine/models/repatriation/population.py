"""The paper's forecast of 2020 populations, and the rate of infection at each origin that follows from them."""

from typing import NamedTuple

import numpy as np

from engine.base import prose
from engine.base.prose import Value
from engine.model.declaration import Case, NoOptions
from engine.models.repatriation.inputs import RepatriationInputs
from engine.models.repatriation.tables import ACTIVE, CENSUS_YEARS, MILLIONS, NAMES, POPULATION, PREVALENCE
from engine.results.result import Figure, Quantity, Report, Table

PRINTED_ROUNDING = 0.01  # the census figures are printed to two decimals
_DECADES = 0.9  # from 2011 to 2020
_REGION = Quantity("Region", "text")


class Forecast(NamedTuple):
    """In millions."""

    increase: float  # the mean from one census to the next
    change_in_increase: float
    population: float


def forecast(region: str) -> Forecast:
    """The incremental-increase method."""
    counts = [MILLIONS[region, year] for year in CENSUS_YEARS]
    p, q = float(np.diff(counts).mean()), float(np.diff(counts, 2).mean())
    return Forecast(p, q, counts[-1] + _DECADES * p + _DECADES * (_DECADES + 1) / 2 * q)


def report(case: Case[RepatriationInputs], options: NoOptions) -> Report:
    forecasts = {region: forecast(region) for region, year in MILLIONS if year == 2020}
    headings = (*map(str, CENSUS_YEARS), "Rise a decade", "Change in the rise", "2020, recomputed", "2020, printed")
    census: list[list[Value]] = [
        [
            NAMES[region],
            *(MILLIONS[region, year] for year in CENSUS_YEARS),
            *(round(value, 2) for value in found),
            MILLIONS[region, 2020],
        ]
        for region, found in forecasts.items()
    ]
    risk = case.inputs.risk_multiplier
    infection: list[list[Value]] = [
        [NAMES[region], POPULATION[region], ACTIVE[region], 1e6 * rate, 1e6 * risk * rate]
        for region, rate in sorted(PREVALENCE.items(), key=lambda item: -item[1])
        if region != "IN"
    ]
    tables = [
        Table(
            "Population in millions",
            [_REGION, *(Quantity(heading, "number", digits=6) for heading in headings)],
            census,
            caption="The model uses the printed figures, so that its results compare with the paper's.",
        ),
        Table(
            "Infection at each origin",
            [
                _REGION,
                Quantity("Population"),
                Quantity("Active cases on 29 Apr 2020", "count"),
                Quantity("Cases per million", "number"),
                Quantity(f"Workers with symptoms per million, at {prose.number(risk)} times the risk", "number"),
            ],
            infection,
            caption="The rest of India is the printed total less the nine states. "
            "The recomputed total would raise its rate.",
        ),
    ]
    apart = [
        f"{NAMES[region]} ({prose.number(found.population, 4)} million, "
        f"printed {prose.number(MILLIONS[region, 2020], 4)})"
        for region, found in forecasts.items()
        if abs(found.population - MILLIONS[region, 2020]) > PRINTED_ROUNDING
    ]
    summary = {
        f"population_{region.lower()}": Figure(Quantity(f"2020 population, {NAMES[region]}"), 1e6 * found.population)
        for region, found in forecasts.items()
    }
    reading = f"The paper's 2020 populations follow from the four censuses, except for {prose.listing(apart)}."
    return Report(reading, [*tables], summary)
