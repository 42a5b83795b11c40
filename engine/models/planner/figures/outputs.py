"""The summary figures: what each is called, and how it comes from a solved batch."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from engine.base import limits, prose
from engine.base.errors import TooMuchWorkError
from engine.models.planner.dynamics.batch import in_batches
from engine.models.planner.dynamics.fleet import vehicles
from engine.models.planner.dynamics.network import ratio
from engine.models.planner.figures.reproduction import r0_network, r_with_measures
from engine.models.planner.figures.solved import Solved
from engine.models.planner.inputs.plan import PlannerInputs
from engine.results.result import Array, Quantity

_Figure = Callable[[Solved], Array]
_OVER = 0.5  # people without a bed; less is not a person


@dataclass(frozen=True)
class _Output:
    quantity: Quantity
    by_region: _Figure | None = None  # `[region, lane]`
    total: _Figure | None = None  # `[lane]`, where it is not the sum over regions


def _at_end(curve: str) -> _Figure:
    return lambda solved: solved[curve][-1]


def _days_of(curve: str) -> _Figure:
    """Of a stock, counted at the end of each day."""
    return lambda solved: solved[curve][1:].sum(axis=0)


def _in_force(solved: Solved, curve: str) -> Array:
    """Days of a measure, counted at the start of each day."""
    return solved[curve][:-1].sum(axis=0)


def _peak(label: str, curve: str) -> _Output:
    return _Output(
        Quantity(label), lambda solved: solved[curve].max(axis=0), lambda solved: solved[curve].sum(axis=1).max(axis=0)
    )


def _days_over(label: str, short: str) -> _Output:
    return _Output(
        Quantity(label, "count"),
        lambda solved: (solved[short] > _OVER).sum(axis=0),
        lambda solved: (solved[short] > _OVER).any(axis=1).sum(axis=0),
    )


def _person_days(solved: Solved, curve: str) -> Array:
    return _in_force(solved, curve) * solved.batch.table["population"]


def _average_days(curve: str) -> _Figure:
    return lambda solved: ratio(_person_days(solved, curve).sum(axis=0), solved.batch.table["population"].sum(axis=0))


def _each_run(figure: Callable[[PlannerInputs], float]) -> _Figure:
    return lambda solved: np.array([figure(run) for run in solved.batch.runs], float)


def _only(applies: Callable[[PlannerInputs], object], figure: _Figure) -> _Figure:
    def where_it_applies(solved: Solved) -> Array:
        runs = [bool(applies(run)) for run in solved.batch.runs]
        return np.where(runs, figure(solved) if any(runs) else 0, np.nan)

    return where_it_applies


def _fleet(key: str, label: str, kind: prose.Kind) -> _Output:
    def needed(solved: Solved) -> Array:
        return vehicles(solved.batch.runs, solved.each_row("boarded")[-1], key)

    return _Output(Quantity(label, kind, better="neither"), total=needed)


def _workers_waiting(solved: Solved) -> Array:
    waiting = solved.batch.table["workers"].sum(axis=0) - total(solved, "workers_moved")
    return np.where(waiting < 1e-3, 0, waiting)  # less is round-off in the boarding total


def _life_years(solved: Solved) -> Array:
    return (solved.by_age("dead") * solved.batch.by_age["life_years"]).sum(axis=0)


def _school_days(solved: Solved) -> Array:
    at_school = (solved.batch.table["age_shares"] * solved.batch.by_age["in_school"]).sum(axis=1)
    return (_person_days(solved, "schools_shut") * at_school).sum(axis=0)


def _cost(solved: Solved) -> Array:
    def amount(item: str) -> Array:
        if item == "contact_person_days":
            return _person_days(solved, "contact_lost").sum(axis=0)
        return np.nan_to_num(total(solved, item))

    runs = solved.batch.runs
    items = sorted({row.item for run in runs for row in run.prices})
    prices = ([sum(row.price for row in run.prices if row.item == item) for run in runs] for item in items)
    return np.sum([amount(item) * price for item, price in zip(items, prices, strict=True)], axis=0)


def _in_all(curve: str) -> _Figure:
    return lambda solved: solved[curve][-1].sum(axis=0)


# fmt: off
_OUTPUTS = {
    "deaths": _Output(Quantity("Deaths"), _at_end("dead")),
    "infections": _Output(Quantity("Infections"), _at_end("infections")),
    "peak_hospital": _peak("Most in hospital at once", "in_hospital"),
    "days_over_capacity": _days_over("Days over capacity", "beds_short"),
    "bed_days_short": _Output(Quantity("Bed-days short"), _days_of("beds_short")),
    "days_closed": _Output(
        Quantity("Days in lockdown, for the average person", "number"), lambda solved: _in_force(solved, "closed"),
        _average_days("closed")),
    "lockdown_person_days": _Output(Quantity("Person-days in lockdown"), lambda solved: _person_days(solved, "closed")),
    "doses": _Output(Quantity("Vaccine doses", better="neither"), _at_end("doses")),
    "quarantine_places": _peak("Quarantine places needed", "quarantine_places"),
    "quarantine_person_days": _Output(Quantity("Person-days in quarantine"), _days_of("quarantine_places")),
    "trains": _fleet("trains", "Trains", "count"),
    "buses": _fleet("buses", "Buses", "count"),
    "train_days": _fleet("train_days", "Train-days", "number"),
    "bus_days": _fleet("bus_days", "Bus-days", "number"),
    "workers_moved": _Output(Quantity("Workers brought home", better="higher"), total=_in_all("boarded")),
    "workers_waiting": _Output(Quantity("Workers still waiting"), total=_workers_waiting),
    "journey_infections": _Output(Quantity("Infections caught on board"), total=_in_all("caught_on_board")),
    "imported": _Output(Quantity("Infected people from outside"), total=_in_all("imported")),
    "r0_network": _Output(Quantity("Network R₀ with no measures", "number"), total=_each_run(r0_network)),
    "r_with_measures": _Output(
        Quantity("Network R with all measures at once, nobody immune", "number"), total=_each_run(r_with_measures)),
    "reported_deaths": _Output(
        Quantity("Reported deaths"), _at_end("reported_deaths"),
        _only(lambda run: run.fitted, _in_all("reported_deaths"))),
    "admissions": _Output(Quantity("Admissions"), _at_end("admissions")),
    "ward_bed_days": _Output(Quantity("Ward bed-days"), _days_of("in_hospital")),
    "peak_icu": _peak("Most in need of intensive care at once", "in_icu"),
    "days_over_icu": _days_over("Days over intensive-care capacity", "icu_beds_short"),
    "icu_bed_days": _Output(Quantity("Intensive-care bed-days"), _days_of("in_icu")),
    "icu_bed_days_short": _Output(Quantity("Intensive-care bed-days short"), _days_of("icu_beds_short")),
    "deaths_without_bed": _Output(Quantity("Deaths for want of a bed"), _at_end("deaths_without_bed")),
    "life_years_lost": _Output(Quantity("Years of life lost"), total=_only(lambda run: run.ages, _life_years)),
    "contact_days_lost": _Output(
        Quantity("Days of normal contact lost, for the average person", "number"), total=_average_days("contact_lost")),
    "school_days_lost": _Output(Quantity("Pupil-days of school lost"), total=_school_days),
    "total_cost": _Output(Quantity("Cost at your prices"), total=_only(lambda run: run.prices, _cost)),
}
# fmt: on
OUTPUTS = {key: output.quantity for key, output in _OUTPUTS.items()}
REGION = Quantity("Region", "text")


def total(solved: Solved, key: str) -> Array:
    """One of `OUTPUTS`, by lane."""
    own = _OUTPUTS[key].total
    return own(solved) if own else by_region(solved, [key])[key].sum(axis=0)


def totals(solved: Solved, keys: Iterable[str] = OUTPUTS) -> dict[str, Array]:
    return {key: total(solved, key) for key in keys}


def by_region(solved: Solved, keys: Iterable[str] = OUTPUTS) -> dict[str, Array]:
    """Those of the keys that regions have, as `[region, lane]`."""
    return {key: figure(solved) for key in keys if (figure := _OUTPUTS[key].by_region)}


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


def outcomes(runs: Sequence[PlannerInputs], keys: Iterable[str] = OUTPUTS) -> dict[str, Array]:
    """Each run's central figures, without its draws. Only those asked for are worked out."""
    check_work(len(runs), sum(run.work for run in runs) / max(len(runs), 1))
    check_fits(sum(count for _, count in {(run.average_disease, len(run.fitted)) for run in runs if run.fitted}))
    return in_batches(runs, lambda batch: totals(Solved(batch), keys))
