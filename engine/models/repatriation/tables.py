"""The paper's input tables, from `data/repatriation/`. Arrays by home follow the order of `HOMES`."""

import csv
from dataclasses import dataclass
from datetime import date

import numpy as np

from engine.base.paths import DATA


def _rows(name: str) -> list[dict[str, str]]:
    with (DATA / "repatriation" / f"{name}.csv").open(encoding="utf-8", newline="") as lines:
        return list(csv.DictReader(lines))


NAMES = {row["region"]: row["name"] for row in _rows("regions")} | {"OTHER": "Other states"}

CENSUS_YEARS = (1981, 1991, 2001, 2011)
MILLIONS = {(row["region"], int(row["year"])): float(row["population_millions"]) for row in _rows("census")}
POPULATION = {region: 1e6 * millions for (region, year), millions in MILLIONS.items() if year == 2020}
POPULATION["REST"] = POPULATION["IN"] - sum(people for region, people in POPULATION.items() if region != "IN")
ACTIVE = {row["region"]: int(row["active"]) for row in _rows("active_cases")}
PREVALENCE = {region: active / POPULATION[region] for region, active in ACTIVE.items()}

ESTIMATES = ("low", "middle", "high")
WORKERS = {(row["home"], ESTIMATES[int(row["scenario"]) - 1]): int(row["workers"]) for row in _rows("worker_totals")}
RATES = {(row["preset"], row["home"], row["parameter"]): row for row in _rows("rates")}


@dataclass(frozen=True)
class Home:
    """A state that workers return to, and its counts on the day its simulation starts."""

    code: str
    index: int  # also its colour
    start: date
    active: int
    recovered: int
    dead: int

    @property
    def name(self) -> str:
        return NAMES[self.code]

    def key(self, stem: str) -> str:
        """The name of this state's input, series or figure."""
        return f"{stem}_{self.code.lower()}"


HOMES = tuple(
    Home(
        row["home"],
        index,
        date.fromisoformat(row["start_date"]),
        *(int(row[column]) for column in ("active", "recovered", "deceased")),
    )
    for index, row in enumerate(_rows("initial_state"))
)
HOME = {home.code: home for home in HOMES}


@dataclass(frozen=True)
class Route:
    home: Home
    origin: str  # a group of origins
    km: float
    share: float  # of the home's workers
    prevalence: float
    by_train: float
    by_bus: float  # the rest make their own way


def _routes() -> list[Route]:
    origins = _rows("origin_shares")
    modes = {(row["home"], row["origin_group"]): row for row in _rows("modal_split")}
    routes = []
    for row in _rows("distances"):
        home, group = row["home"], row["origin_group"]
        into_home = [origin for origin in origins if origin["home"] == home]
        percents = {one["origin"]: float(one["share_percent"]) for one in into_home if one["origin_group"] == group}
        # The printed percentages are rounded, so a home's do not always add up to 100.
        share = sum(percents.values()) / sum(float(origin["share_percent"]) for origin in into_home)
        prevalence = float(np.average([PREVALENCE[origin] for origin in percents], weights=list(percents.values())))
        by_train, by_bus = (float(modes[home, group][column]) / 100 for column in ("train_percent", "bus_percent"))
        routes.append(Route(HOME[home], group, float(row["distance_km"]), share, prevalence, by_train, by_bus))
    return routes


ROUTES = tuple(_routes())
ROUTE_HOME = np.array([route.home.index for route in ROUTES])
ROUTE_KM, ROUTE_SHARE, ROUTE_PREVALENCE, BY_TRAIN, BY_BUS = np.array(
    [(route.km, route.share, route.prevalence, route.by_train, route.by_bus) for route in ROUTES]
).T
INTO_HOME = np.eye(len(HOMES))[ROUTE_HOME]
"""`[route, home]`: `by_route @ INTO_HOME` adds up each home's routes."""
HOME_PREVALENCE = (ROUTE_SHARE * ROUTE_PREVALENCE) @ INTO_HOME
