"""A new plan's regions: a country's provinces or the user's own, with their beds, first cases and links."""

import difflib
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from engine.base import prose
from engine.base.errors import InputError
from engine.inputs.fields import quoted
from engine.places import assumed
from engine.places.ages import likely_income
from engine.places.assumed import rounded
from engine.places.beds import BEDS
from engine.places.countries import Country
from engine.places.names import recognise
from engine.places.provinces import GAPS, Province, provinces
from engine.readers.cells.terms import key, words
from engine.tasks.new_plan.start import OwnRegion, Start, is_given

Row = dict[str, Any]
_LONGEST_ID = 16
_SMALL_KM2 = 1000  # in a larger region a tenth of a degree is near enough, and it shortens the link


@dataclass
class Places:
    regions: list[Row]  # as a scenario file holds them
    notes: list[str] = field(default_factory=list)  # every cell that was filled in for the user
    lack_beds: bool = False  # none were given, and none can be cited

    @property
    def population(self) -> float:
        return sum(region["population"] for region in self.regions)

    @property
    def on_the_map(self) -> bool:
        return all("latitude" in region for region in self.regions)


def places_of(start: Start, country: Country, r0: float) -> Places:
    units = provinces(country, start.start_date.year)
    places = _own(start.regions, units) if start.regions else _provinces(country, units)
    _add_beds(places, start, country)
    _add_intensive_care(places, country)
    first = _first_region(places.regions, start)
    first["exposed"] = start.first_cases
    if "vaccinated" in first:
        first["vaccinated"] = min(first["vaccinated"], first["population"] - start.first_cases)
    ids = _ids([region["name"] for region in places.regions])
    places.regions = [
        {"id": id_, **region, "r0": r0, "bed_occupancy": assumed.OCCUPANCY, "import_weight": int(region is first)}
        for id_, region in zip(ids, places.regions, strict=True)
    ]
    return places


def _located(unit: Province) -> Row:
    if unit.centre is None:
        return {}
    decimals = 1 if unit.area_km2 > _SMALL_KM2 else 2
    latitude, longitude = (round(degrees, decimals) for degrees in unit.centre)
    return {"latitude": latitude, "longitude": longitude, "area_km2": rounded(unit.area_km2, 2)}


def _provinces(country: Country, units: Sequence[Province]) -> Places:
    regions = [{"name": unit.name, "population": round(rounded(unit.population)), **_located(unit)} for unit in units]
    notes = [GAPS[country.code]] if country.code in GAPS else []
    if len(units) == 1:
        notes.append(f"The data has no provinces for {country.name}, so it is one region.")
    return Places(regions, notes)


def _own(rows: Sequence[OwnRegion], units: Sequence[Province]) -> Places:
    spellings = [key(row.name) or row.name for row in rows]
    for index, row in enumerate(rows):
        if spellings[index] in spellings[:index]:
            raise Start.regions.fault(index, "name", f"{quoted(row.name)} is already in the table.")
    places = Places([{"name": row.name, "population": row.population} for row in rows])
    _all_or_none(rows, "vaccinated", "{name} has no share vaccinated, and others have. Give one, or 0 for nobody.")
    _all_or_none(rows, "latitude", "{name} has no coordinates, and others have. Give them for all regions or for none.")
    for row, region in zip(rows, places.regions, strict=True):
        region |= {column: getattr(row, column) for column in ("beds", "icu_beds") if is_given(getattr(row, column))}
        if is_given(row.vaccinated):
            region["vaccinated"] = min(round(row.vaccinated * row.population), row.population)
        if is_given(row.latitude):
            region |= {"latitude": row.latitude, "longitude": row.longitude}
    # One known name among others may be a district that shares its province's, so it is all or none.
    found = recognise((row.name for row in rows), [unit.name for unit in units])
    if not places.on_the_map and len(found) == len(rows) > 1:
        for region in places.regions:
            region |= _located(units[found[region["name"]]])
        places.notes.append("Your regions have the names of provinces, so they were given those provinces' centres.")
    elif not places.on_the_map and len(rows) > 1:
        places.notes.append(
            "Your regions have no coordinates, so the plan has no map, and travel joins them by population alone, "
            "however far apart they are."
        )
    return places


def _all_or_none(rows: Sequence[OwnRegion], column: str, problem: str) -> None:
    blank = [index for index, row in enumerate(rows) if not is_given(getattr(row, column))]
    if 0 < len(blank) < len(rows):
        raise Start.regions.fault(blank[0], column, problem.format(name=rows[blank[0]].name))


def _add_beds(places: Places, start: Start, country: Country) -> None:
    without = [region for region in places.regions if "beds" not in region]
    per_1000 = start.beds_per_1000 if is_given(start.beds_per_1000) else _cited_beds(country)
    for region in without:
        region["beds"] = assumed.whole_beds(region["population"] * per_1000 / 1000) if per_1000 else 0
    who = "any region" if len(without) == len(places.regions) else prose.listing(region["name"] for region in without)
    places.lack_beds = bool(without) and not per_1000
    if places.lack_beds:
        places.notes.append(
            f"No beds were given for {who}, and we have no figure to cite for {country.name}, so the plan cannot say "
            "when they run out, and counts no deaths for want of one. Give the hospital beds per 1,000 people."
        )
    elif without and start.regions and per_1000:
        places.notes.append(f"No beds were given for {who}, so {prose.number(per_1000)} per 1,000 people were used.")
    if none := [row.name for row in start.regions if 0 in (row.beds, row.icu_beds)]:
        places.notes.append(f"0 beds means that they are not known, so they never run out in {prose.listing(none)}.")


def _add_intensive_care(places: Places, country: Country) -> None:
    income, without = likely_income(country), [region for region in places.regions if "icu_beds" not in region]
    for region in without:
        region["icu_beds"] = assumed.icu_beds(region["beds"], income)
    if 0 < len(without) < len(places.regions):  # where none were given, it is among the plan's assumptions
        who, share = prose.listing(region["name"] for region in without), assumed.ICU_SHARE_OF_BEDS[income]
        places.notes.append(f"No intensive-care beds were given for {who}, so {prose.share(share)} of beds were used.")


def _cited_beds(country: Country) -> float:
    """0 is not known, as in a plan."""
    return BEDS[country.name].per_1000 if country.name in BEDS else 0


def _first_region(regions: Sequence[Row], start: Start) -> Row:
    names, name = [region["name"] for region in regions], start.first_region
    if not name:
        first = max(regions, key=lambda region: region["population"])
    elif name in (found := recognise([name], names) | {same: at for at, same in enumerate(names)}):
        first = regions[found[name]]
    else:
        near = difflib.get_close_matches(name.title(), names)
        advice = f"Did you mean {prose.listing(near, 'or')}?" if near else f"Choose from {prose.listing(names, 'or')}."
        raise InputError("first_region", f"The plan has no region called {quoted(name)}. {advice}")
    if start.first_cases > first["population"]:
        raise InputError(
            "first_cases",
            f"People infected (first_cases) must be at most the {prose.count(first['population'])} who live in "
            f"{first['name']}, but it is {prose.count(start.first_cases)}.",
        )
    return first


def _ids(names: Sequence[str]) -> list[str]:
    ids: list[str] = []
    for number, name in enumerate(names, 1):
        stem = re.sub("[^a-z0-9_]", "", "_".join(words(name)))[:_LONGEST_ID].strip("_") or "region"
        while stem in ids:
            stem = f"{stem}_{number}"
        ids.append(stem)
    return ids


def links_by_size(places: Places) -> list[Row]:
    """Travel where distances are unknown: to and from the largest regions, in proportion to both populations."""
    regions = places.regions
    hubs = sorted(regions, key=lambda region: -region["population"])[: assumed.HUBS]
    pairs = [
        (one, other) for one in regions for other in regions if one is not other and (one in hubs or other in hubs)
    ]
    weights = [one["population"] * other["population"] for one, other in pairs]
    visitors = assumed.TRAVEL["estimated_visitors"] * places.population
    migrants = assumed.TRAVEL["estimated_migration"] * places.population / 365
    total = sum(weights)
    return [
        {"origin": one["id"], "destination": other["id"]}
        | {"visitors": rounded(visitors * weight / total), "migrants_per_day": rounded(migrants * weight / total, 2)}
        for (one, other), weight in zip(pairs, weights, strict=True)
    ]
