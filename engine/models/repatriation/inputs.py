"""The repatriation model's inputs. The levers' defaults are the plan that Maji et al. (2020) recommend."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np

from engine.analysis import fleet
from engine.base import prose
from engine.inputs import Choice, Date, Depends, Field, Inputs, Number, Share
from engine.inputs.fields import Source
from engine.models.repatriation import tables, transport
from engine.models.repatriation.tables import HOMES, Home
from engine.numerics.lanes import columns
from engine.results.result import Array

EARLIEST_ARRIVAL = date(2020, 4, 30)
PAPER_END = date(2020, 5, 31)
LATEST_END = date(2020, 7, 31)
MOST_WORKERS = 20_000_000

_PACES = {"UP": 100_000, "BR": 100_000, "RJ": 50_000, "MP": 50_000, "MH": 20_000}
_RATE_SETS = {"planning": "For planning (ours)", "unrounded": "The paper's, refitted", "printed": "As printed"}
_RISK, _WORKERS, _EPIDEMIC = "Infection among arrivals", "Workers and dates", "Epidemic at home"


class _Rate(NamedTuple):
    column: str  # its name in rates.csv
    symbol: str
    label: str
    allowed: tuple[float, float]
    help: str
    log_slider: tuple[float, float] | None = None


# fmt: off
RATES = {
    "shielding_loss": _Rate(
        "alpha", "α", "Leaving shielding", (0.01, 0.3), "How fast shielded people become open to infection."),
    "transmission": _Rate(
        "beta", "β", "Transmission", (0.2, 1.5), "Infections a day by one undetected case, if nobody is shielded."),
    "onset_rate": _Rate("gamma", "γ", "Becoming infectious", (0.1, 1), "1 / the latent period."),
    "detection_rate": _Rate(
        "delta_1", "δ1", "Final detection rate", (0.1, 1.5), "How fast cases are found once testing has grown."),
    "detection_growth": _Rate(
        "delta_2", "δ2", "Growth of detection", (0.005, 0.2), "How fast detection nears its final rate."),
    "recovery_rate": _Rate(
        "lambda_1", "λ1", "Final recovery rate", (0.01, 1), "How fast active cases recover in the long run."),
    "recovery_growth": _Rate(
        "lambda_2", "λ2", "Growth of recovery", (0, 0.2), "How fast recovery nears its final rate.", (1e-4, 0.2)),
    "death_rate": _Rate(
        "kappa_1", "κ1", "First death rate", (0, 0.05), "The share of active cases who die each day at the start."),
    "death_decline": _Rate("kappa_2", "κ2", "Fall in the death rate", (0, 0.1), "How fast the death rate falls."),
}
# fmt: on


def _each_home(stem: str, declare: Callable[[Home], Field[Any]]) -> dict[str, Field[Any]]:
    return {home.key(stem): declare(home) for home in HOMES}


def _pace(home: Home) -> Number:
    def hint(inputs: "RepatriationInputs") -> str:
        workers, days = inputs.workers[home.index], inputs.days_needed[home.index]
        return (
            f"{prose.people(workers)} workers home in {prose.plural(days, 'day')}" if days else "nobody to bring home"
        )

    return Number(
        f"Arrivals in {home.name}", _PACES[home.code], (1000, 1_000_000), slider=(5000, 200_000), unit="a day",
        symbol="a", source="paper", hint=hint, help="Workers who arrive each day, by any means, until all are home.",
    )  # fmt: skip


def _workers(home: Home) -> Number:
    by_estimate = {estimate: float(tables.WORKERS[home.code, estimate]) for estimate in tables.ESTIMATES}
    return Number(
        f"Workers bound for {home.name}", Depends("worker_estimate", by_estimate), (0, MOST_WORKERS),
        slider=(0, 3_000_000), source="paper", group=_WORKERS, help="Everyone to be brought home to this state.",
    )  # fmt: skip


def _rates(home: Home) -> dict[str, Field[Any]]:
    def declare(rate: _Rate) -> Number:
        rows = {name: tables.RATES[name, home.code, rate.column] for name in _RATE_SETS}
        default = Depends("rate_set", {name: float(row["value"]) for name, row in rows.items()})
        return Number(
            f"{rate.label}, {home.name}", default, rate.allowed, slider=rate.log_slider, log=bool(rate.log_slider),
            unit="a day", symbol=rate.symbol, source=cast(Source, rows["planning"]["origin"]),
            group=f"Rates in {home.name}", help=rate.help,
        )  # fmt: skip

    return {home.key(stem): declare(rate) for stem, rate in RATES.items()}


def _trains_hint(inputs: "RepatriationInputs") -> str:
    return f"{prose.plural(transport.fleet_of(inputs).trains.sum(), 'train')} needed"


def _buses_hint(inputs: "RepatriationInputs") -> str:
    return f"{prose.plural(transport.fleet_of(inputs).buses.sum(), 'bus', 'buses')} needed"


def _risk_hint(inputs: "RepatriationInputs") -> str:
    rates = 100_000 * inputs.risk_multiplier * tables.HOME_PREVALENCE
    return f"{prose.number(rates.min(), 2)} to {prose.number(rates.max(), 2)} in every 100,000 arrive with symptoms"


def _silent_hint(inputs: "RepatriationInputs") -> str:
    silent = inputs.asymptomatic_ratio / (1 + inputs.asymptomatic_ratio)
    return f"{prose.share(silent, 2)} of infected arrivals have no symptoms"


_at_start = partial(Number, group=_EPIDEMIC, source="inferred")


# fmt: off
class RepatriationInputs(Inputs):
    """An input that every state has ends in the state's code: `daily_arrivals_up`, `transmission_br`."""

    vars().update(_each_home("daily_arrivals", _pace))
    train_capacity = replace(fleet.TRAIN_CAPACITY, group="", hint=_trains_hint)
    bus_capacity = replace(fleet.BUS_CAPACITY, group="", hint=_buses_hint)

    # At these upper limits, under two thirds of the arrivals from the worst-hit origin are infected.
    risk_multiplier = Number(
        "Risk among workers", 40, (0, 1000), slider=(1, 100), unit="×", symbol="m", source="assumed", group=_RISK,
        hint=_risk_hint, help="Their chance of being ill, against the reported rate where they left. Never measured.")
    asymptomatic_ratio = Number(
        "Silent cases for each with symptoms", 2 / 3, (0, 4.5), symbol="r", source="paper", group=_RISK,
        hint=_silent_hint, help="The paper uses 2/3, but also cites a figure near 2.")
    arrival_detection = Share(
        "Silent cases caught on arrival", 0, symbol="c", group=_RISK,
        help="The share that testing finds and isolates. The paper has none.")

    worker_estimate = Choice(
        "Estimate of workers", "middle", {estimate: estimate.capitalize() for estimate in tables.ESTIMATES},
        source="paper", group=_WORKERS, help="The paper's three estimates of how many want to return.")
    vars().update(_each_home("total_workers", _workers))
    first_arrival = Date(
        "First arrivals", date(2020, 5, 5), (EARLIEST_ARRIVAL, PAPER_END), source="paper", group=_WORKERS,
        help="The day the first workers reach home.")
    end_date = Date(
        "Last day", PAPER_END, (PAPER_END, LATEST_END), source="paper", group=_WORKERS, lever=False,
        help="Cases are counted up to this day.")

    train_speed = fleet.TRAIN_SPEED
    bus_speed = fleet.BUS_SPEED
    train_extra_hours = fleet.TRAIN_EXTRA_HOURS
    bus_extra_hours = fleet.BUS_EXTRA_HOURS
    bus_legs = fleet.BUS_LEGS

    rate_set = Choice(
        "Set of rates", "planning", _RATE_SETS, group=_EPIDEMIC,
        help="The planning set gives Bihar four of Uttar Pradesh's rates, because the paper's run away in May.")
    susceptible_factor = _at_start(
        "Unshielded people per first case", 2000, (500, 8000), source="paper",
        help="For each confirmed case on a state's first day; everyone else starts shielded.")
    exposed_factor = _at_start(
        "Exposed people per first case", 1, (0, 5), help="Infected but not yet infectious on a state's first day.")
    infectious_factor = _at_start(
        "Undetected people per first case", 1, (0, 5), help="Infectious but not yet found on a state's first day.")
    vars().update({name: rate for home in HOMES for name, rate in _rates(home).items()})
    # fmt: on

    @property
    def paces(self) -> Array:
        return by_home([self], "daily_arrivals")[0]

    @property
    def workers(self) -> Array:
        return by_home([self], "total_workers")[0]

    @property
    def days_needed(self) -> Array:
        return fleet.days_needed(self.workers, self.paces)

    def date_of(self, day: float) -> date:
        """The date of a plan's `day`, the first being 1."""
        return self.first_arrival + timedelta(day - 1)


def by_home(runs: Sequence[RepatriationInputs], stem: str) -> Array:
    """An input that every state has, as `[run, home]`."""
    return columns(runs, *(home.key(stem) for home in HOMES)).T


def for_all_homes(stem: str, values: float | Array) -> dict[str, float]:
    """Changes that set such an input in every state."""
    return dict(zip((home.key(stem) for home in HOMES), np.broadcast_to(values, len(HOMES)).tolist(), strict=True))


LEVERS = (
    *(home.key("daily_arrivals") for home in HOMES),
    *(name for name, field in RepatriationInputs.fields.items() if field.group == fleet.GROUP),
    "train_capacity",
    "bus_capacity",
    "arrival_detection",
    "first_arrival",
)
"""What an official decides. The other inputs are assumptions, which the baseline shares."""
