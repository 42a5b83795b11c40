"""From a batch's daily states to its summary figures, by region and in total."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.base import limits, prose
from engine.base.errors import TooMuchWorkError
from engine.base.lazy import cached_property
from engine.models.planner.dynamics import equations as eq
from engine.models.planner.dynamics.batch import Batch, daily_states, in_batches, table_column
from engine.models.planner.dynamics.fleet import fleet_of
from engine.models.planner.dynamics.layout import Layout
from engine.models.planner.dynamics.network import ratio
from engine.models.planner.figures.reproduction import r0_network, r_with_measures
from engine.models.planner.figures.series import curve
from engine.models.planner.inputs.plan import PlannerInputs
from engine.numerics.lanes import columns
from engine.numerics.solver import Indices
from engine.results.result import Array, Quantity

OUTPUTS = {
    "deaths": Quantity("Deaths"),
    "infections": Quantity("Infections"),
    "peak_hospital": Quantity("Most in hospital at once"),
    "days_over_capacity": Quantity("Days over capacity", "count"),
    "bed_days_short": Quantity("Bed-days short"),
    "days_closed": Quantity("Days in lockdown, for the average person", "number"),
    "lockdown_person_days": Quantity("Person-days in lockdown"),
    "doses": Quantity("Vaccine doses", better="neither"),
    "quarantine_places": Quantity("Quarantine places needed"),
    "quarantine_person_days": Quantity("Person-days in quarantine"),
    "trains": Quantity("Trains", "count", better="neither"),
    "buses": Quantity("Buses", "count", better="neither"),
    "train_days": Quantity("Train-days", "number", better="neither"),
    "bus_days": Quantity("Bus-days", "number", better="neither"),
    "workers_moved": Quantity("Workers brought home", better="higher"),
    "workers_waiting": Quantity("Workers still waiting"),
    "journey_infections": Quantity("Infections caught on board"),
    "imported": Quantity("Infected people from outside"),
    "r0_network": Quantity("Network R₀ with no measures", "number"),
    "r_with_measures": Quantity("Network R with masks and lockdown, nobody immune", "number"),
    "reported_deaths": Quantity("Reported deaths"),  # only in a plan from reported counts
}
REGION = Quantity("Region", "text")
_BY_REGION = eq.HOSPITAL, eq.DEAD, eq.INFECTIONS, eq.DOSES, eq.IMPORTED, eq.ARRIVED, eq.CLOSED, eq.CAPS
_BY_ROUTE = eq.BOARDED, eq.CAUGHT_ON_BOARD


def summary_rows(layout: Layout, rows: tuple[int, ...] = _BY_REGION) -> Indices:
    """The state rows that the summary figures need."""
    return np.concatenate([layout.regions + row for row in rows] + [layout.routes + row for row in _BY_ROUTE])


@dataclass(frozen=True)
class Course:
    """A solved batch. Series are `[day, region, lane]`."""

    batch: Batch
    recorded: Array  # the summary's rows, without the solver's round-off below zero
    rows: tuple[int, ...] = _BY_REGION

    def region(self, row: int) -> Array:
        count, at = len(self.batch.layout.regions), self.rows.index(row)
        return self.recorded[:, at * count : (at + 1) * count]

    def curve(self, key: str) -> Array:
        return curve(key, self.region, self.batch.death_share)

    def route_total(self, row: int) -> Array:
        """On the last day, as `[route, lane]`."""
        count = len(self.batch.layout.routes)
        first = len(self.rows) * len(self.batch.layout.regions) + _BY_ROUTE.index(row) * count
        return self.recorded[-1, first : first + count]

    @property
    def caps(self) -> Indices:
        """By region, the bits of the caps that bound on any day in any lane."""
        return np.bitwise_or.reduce(self.region(eq.CAPS)[:-1].round().astype(np.int64), axis=(0, 2))

    @cached_property
    def quarantine_places(self) -> Array:
        """Each arrival is counted for the full stay."""
        arrived, places = self.region(eq.ARRIVED), self.region(eq.ARRIVED).copy()
        share, stays = columns(self.batch.runs, "quarantine_share", "quarantine_days")
        for stay in set(stays.astype(int).tolist()):
            np.subtract(arrived[stay:], arrived[:-stay], out=places[stay:], where=stays == stay)
        return share * places.clip(0)

    @cached_property
    def beds_short(self) -> Array:
        """From day 1: no measure can change the first day."""
        return (self.region(eq.HOSPITAL)[1:] - table_column(self.batch.runs, "free_beds")).clip(0)

    @cached_property
    def by_region(self) -> dict[str, Array]:
        """Summary figures as `[region, lane]`."""
        days_closed = self.region(eq.CLOSED)[:-1].sum(axis=0)
        fitted = any(run.fitted for run in self.batch.runs)
        return {
            "deaths": self.region(eq.DEAD)[-1],
            **({"reported_deaths": self.curve("reported_deaths")[-1]} if fitted else {}),
            "infections": self.region(eq.INFECTIONS)[-1],
            "peak_hospital": self.region(eq.HOSPITAL).max(axis=0),
            "days_over_capacity": (self.beds_short > 0.5).sum(axis=0),
            "bed_days_short": self.beds_short.sum(axis=0),
            "days_closed": days_closed,
            "lockdown_person_days": days_closed * table_column(self.batch.runs, "population"),
            "doses": self.region(eq.DOSES)[-1],
            "quarantine_places": self.quarantine_places.max(axis=0),
            "quarantine_person_days": self.quarantine_places[1:].sum(axis=0),
        }

    def _health(self, beds_short: Array) -> dict[str, Array]:
        summed = self.by_region.keys() & ("deaths", "reported_deaths", "infections")
        return {key: self.by_region[key].sum(axis=0) for key in sorted(summed)} | {
            "peak_hospital": self.region(eq.HOSPITAL).sum(axis=1).max(axis=0),
            "days_over_capacity": (beds_short > 0.5).any(axis=1).sum(axis=0),
            "bed_days_short": beds_short.sum(axis=(0, 1)),
        }

    def draw_totals(self) -> dict[str, Array]:
        """The totals that have bands, by lane. A region with no beds entered would make running out a certainty."""
        return self._health(self.beds_short * (table_column(self.batch.runs, "beds") > 0))

    def totals(self) -> dict[str, Array]:
        """Every one of `OUTPUTS`, by lane."""
        runs, boarded = self.batch.runs, self.route_total(eq.BOARDED)
        sums = {key: values.sum(axis=0) for key, values in self.by_region.items()}
        fleets = [fleet_of(run).totals(people) for run, people in zip(runs, boarded.T, strict=True)]
        waiting = (table_column(runs, "workers") - boarded).sum(axis=0)
        return {
            **sums,
            **{key: np.array([fleet[key] for fleet in fleets]) for key in fleets[0]},
            **self._health(self.beds_short),
            "reported_deaths": np.where([bool(run.fitted) for run in runs], sums.get("reported_deaths", 0), np.nan),
            "days_closed": ratio(sums["lockdown_person_days"], table_column(runs, "population").sum(axis=0)),
            "quarantine_places": self.quarantine_places.sum(axis=1).max(axis=0),
            "workers_moved": boarded.sum(axis=0),
            "workers_waiting": np.where(waiting < 1e-3, 0, waiting),  # less is round-off in the boarding total
            "journey_infections": self.route_total(eq.CAUGHT_ON_BOARD).sum(axis=0),
            "imported": self.region(eq.IMPORTED)[-1].sum(axis=0),
            "r0_network": np.array([r0_network(run) for run in runs]),
            "r_with_measures": np.array([r_with_measures(run) for run in runs]),
        }


def course_of(batch: Batch, also: tuple[int, ...] = ()) -> Course:
    """`also` names more rows of each region to keep."""
    rows = tuple(dict.fromkeys(_BY_REGION + also))
    recorded = daily_states(batch, summary_rows(batch.layout, rows))
    return Course(batch, recorded.clip(0, out=recorded), rows)


def check_work(runs: int, work: float, also: str = "") -> None:
    """Refuses an analysis that would keep the server for minutes. `work` is that of one run."""
    if runs * work > limits.PLANNER_ANALYSIS_WORK:
        raise TooMuchWorkError(
            f"This needs {prose.plural(runs, 'run')}, and at most {prose.count(limits.PLANNER_ANALYSIS_WORK // work)} "
            f"of this size are allowed. Use {also}a shorter run, or fewer regions, links and routes."
        )


def check_fits(fits: int) -> None:
    if fits > limits.PLANNER_FITS:
        raise TooMuchWorkError(
            f"Varying the disease means fitting the counts again, here {fits:,} times; the most allowed is "
            f"{limits.PLANNER_FITS:,}. Plan for fewer regions, or vary only a measure."
        )


def outcomes(runs: Sequence[PlannerInputs]) -> dict[str, Array]:
    """Each run's central figures, without its draws."""
    check_work(len(runs), sum(run.work for run in runs) / max(len(runs), 1))
    check_fits(sum(count for _, count in {(run.average_disease, len(run.fitted)) for run in runs if run.fitted}))
    return in_batches(runs, lambda batch: course_of(batch).totals())
