"""The planner's `ages` and `contacts` tables for one country and disease."""

from typing import Any

import numpy as np

from engine.disease.presets.diseases import AgeRows, DiseasePreset
from engine.disease.presets.pooling import deaths_per_infection, pooled
from engine.places import ages
from engine.places.assumed import rounded
from engine.places.contacts import contacts
from engine.places.countries import Country
from engine.results.result import Array

_IN_SCHOOL = {"5_19": 0.8}  # assumed; it counts the school days lost, and does not touch transmission
_SHIELDED = "65_up"


def age_tables(
    country: Country, disease: DiseasePreset, year: int, figures: int = 3
) -> dict[str, list[dict[str, Any]]]:
    """Both tables as a scenario file holds them, rounded to `figures`. All ages are offered doses alike."""
    people, illness = ages.people_by_age(country, year), illness_by_age(country, disease, year, figures)
    bands = [
        {"id": band, "name": band.replace("_up", "+").replace("_", "–"), "share": rounded(share, figures)}
        | illness[band]
        | {"in_school": _IN_SCHOOL.get(band, 0), "shielded": band == _SHIELDED}
        for band, share in zip(ages.FIRST_AGES, ages.in_bands(people) / people.sum(), strict=True)
    ]
    meetings = [
        {"setting": setting, "age": age, "other_age": other, "per_day": rounded(per_day, figures)}
        for setting, matrix in contacts(country, people).items()
        for age, met in zip(ages.FIRST_AGES, matrix, strict=True)
        for other, per_day in zip(ages.FIRST_AGES, met, strict=True)
        if per_day >= 10**-figures  # leaving out the rarest shortens the link
    ]
    return {"ages": bands, "contacts": meetings}


def rows_for(country: Country | None, disease: DiseasePreset) -> AgeRows:
    return disease.rows_high_income if country and ages.likely_income(country) == "high" else disease.rows


def illness_by_age(
    country: Country | None, disease: DiseasePreset, year: int, figures: int = 3
) -> dict[str, dict[str, float]]:
    """By band, the cells that follow the disease. Without a country: for the world's ages, and no life-years."""
    people, rows = ages.people_by_age(country, year), rows_for(country, disease)
    bands = [
        {column: rounded(value, figures) for column, value in band.items()} for band in pooled(rows, people, ages.BANDS)
    ]
    if country:
        for band, years in zip(bands, _years_lost(rows, people, ages.life_expectancy(country, year)), strict=True):
            band["life_years"] = rounded(years)
    return dict(zip(ages.FIRST_AGES, bands, strict=True))


def _years_lost(rows: AgeRows, people: Array, left_at_start: Array) -> Array:
    """For each death in a band. Those who die of a disease are often a band's oldest, so deaths weight the mean."""
    left = (left_at_start + np.append(left_at_start[1:], left_at_start[-1])) / 2
    groups = pooled(rows, people + 1, ages.GROUP_AGES.tolist())  # a small country may have nobody over 100
    deaths = people * [(1 - row["immune"]) * row["susceptibility"] * deaths_per_infection(row) for row in groups]
    return ages.in_bands(deaths * left) / ages.in_bands(deaths)
