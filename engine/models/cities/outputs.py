"""From states to the figures, series and table that users see."""

import contextlib
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base import prose
from engine.base.errors import InputError
from engine.models.cities.cautions import cautions
from engine.models.cities.equations import State
from engine.models.cities.inputs import CitiesInputs
from engine.models.cities.reproduction import network_r0
from engine.models.cities.solving import in_batches, refuse_if_slow, samples_a_day, trajectories
from engine.numerics.lanes import columns
from engine.results.result import Array, Figure, Quantity, Run, Series, Table, figures

ARRIVAL_SHARE = 1e-4
OUTPUTS = {
    "deaths": Quantity("Deaths"),
    "infections": Quantity("Infections"),
    "peak_infectious": Quantity("Most people infectious at once"),
    "days_over_capacity": Quantity("Days over capacity, worst city", "count"),
    "days_closed": Quantity("Days closed, per person", "number"),
    "r0_network": Quantity("Network R₀", "number"),
    "r_closed": Quantity("Network R with every city closed", "number"),
}
PEAK_DAY = Quantity("Day of the peak", "number", digits=5, better="neither")
BY_CITY = {
    "arrival_day": Quantity("Day it arrives", "number", digits=5, better="higher"),
    "peak_day": PEAK_DAY,
    "peak_infectious": OUTPUTS["peak_infectious"],
    "peak_share": Quantity("Highest share infectious", "share"),
    "days_over_capacity": Quantity("Days over capacity", "count"),
    "days_closed": Quantity("Days closed", "count"),
    "infections": OUTPUTS["infections"],
    "deaths": OUTPUTS["deaths"],
}
MEASURES = {
    "infectious": "Infectious, current",
    "prevalence": "Share infectious, current",
    "daily_infections": "New infections, daily",
    "infections": "Infections, cumulative",
    "deaths": "Deaths, cumulative",
    "susceptible": "Susceptible, current",
    "exposed": "Exposed, current",
    "recovered": "Recovered, current",
    "population": "Population, current",
    "closed": "Share in lockdown, current",
}
_MAIN = ("infectious", "daily_infections", "deaths", "closed")


def baseline(inputs: CitiesInputs) -> CitiesInputs:
    untouched = inputs.replace(schedule="none", exodus_share=0, caution=0)
    with contextlib.suppress(InputError):  # the table's travel may be allowed only when scaled down
        return untouched.replace(travel_multiplier=1)
    return untouched


def outcomes(runs: Sequence[CitiesInputs]) -> dict[str, Array]:
    def reduce(block: Sequence[CitiesInputs]) -> dict[str, Array]:
        states = trajectories(block)
        return _overall(block, states, _by_city(block, states))

    return in_batches(runs, reduce)


def _living(states: Array) -> Array:
    return states[:, : State.RECOVERED + 1].sum(axis=1)


def _share(part: Array, whole: Array) -> Array:
    return part / np.maximum(whole, 1e-9)


def _by_city(runs: Sequence[CitiesInputs], states: Array) -> dict[str, Array]:
    """Each figure as `[city, run]`."""
    fine = samples_a_day(runs[0])
    daily, infectious = states[::fine], states[:, State.INFECTIOUS]
    prevalence = _share(daily[:, State.INFECTIOUS], _living(daily))
    arrived, peak = prevalence >= ARRIVAL_SHARE, infectious.max(axis=0)
    over = (prevalence[1:] > columns(runs, "capacity")).sum(axis=0)
    return {
        "arrival_day": np.where(arrived.any(axis=0), arrived.argmax(axis=0), np.nan),
        "peak_day": np.where(peak > 0, infectious.argmax(axis=0) / fine, np.nan),
        "peak_infectious": peak,
        "peak_share": prevalence.max(axis=0),
        "days_over_capacity": over * (np.nan if runs[0].is_paper else 1.0),
        "days_closed": daily[:-1, State.CLOSED].round().sum(axis=0),
        "infections": states[-1, State.INFECTIONS],
        "deaths": states[-1, State.DEATHS],
    }


def _overall(runs: Sequence[CitiesInputs], states: Array, by_city: dict[str, Array]) -> dict[str, Array]:
    people = np.array([run.network.population for run in runs]).T
    return {
        "deaths": by_city["deaths"].sum(axis=0),
        "infections": by_city["infections"].sum(axis=0),
        "peak_infectious": states[:, State.INFECTIOUS].sum(axis=1).max(axis=0),
        "days_over_capacity": by_city["days_over_capacity"].max(axis=0),
        "days_closed": np.average(by_city["days_closed"], axis=0, weights=people),
        "r0_network": np.array([network_r0(run) for run in runs]),
        "r_closed": np.array([network_r0(run, closed=True) for run in runs]),
    }


def simulate(inputs: CitiesInputs) -> Run:
    refuse_if_slow([inputs])
    lanes, network, fine = trajectories([inputs]), inputs.network, samples_a_day(inputs)
    states, by_city = lanes[..., 0], _by_city([inputs], lanes)
    summary = figures(OUTPUTS, _overall([inputs], lanes, by_city))
    total = states[:, State.INFECTIOUS].sum(axis=1)
    summary["peak_day"] = Figure(PEAK_DAY, int(total.argmax()) / fine if total.any() else None)
    if inputs.is_paper and len(network.ids) == 2:
        label = f"Day {network.names[1]} overtakes {network.names[0]}"
        summary["overtakes_day"] = Figure(Quantity(label, "number"), _overtakes(states[:, State.INFECTIOUS], fine))
    for city, (key, name) in enumerate(zip(network.ids, network.names, strict=True)):
        for measure, figure in figures(BY_CITY, {m: values[city] for m, values in by_city.items()}).items():
            named = replace(figure.quantity, label=f"{name}: {figure.quantity.label}")
            summary[f"{measure}_{key}"] = Figure(named, figure.value)
    warnings = cautions(inputs, states, summary)
    series = _series(inputs, states[::fine])
    return Run(np.arange(inputs.days + 1), series, summary, {"cities": _table(inputs, summary)}, warnings)


def _overtakes(infectious: Array, fine: int) -> float | None:
    """The first moment after day 1 with more infectious people in the second city than in the first."""
    lead = infectious[fine:, 1] - infectious[fine:, 0]
    if not (lead > 0).any():
        return None
    first = int((lead > 0).argmax())
    back = lead[first] / (lead[first] - lead[first - 1]) if first else 0
    return 1 + float(first - back) / fine


def _series(inputs: CitiesInputs, states: Array) -> dict[str, Series]:
    """Every measure for all cities together, then for each."""
    network = inputs.network
    weights = network.population / network.population.sum()
    closed = states[:, State.CLOSED].round()
    states = np.concatenate([states.sum(axis=2, keepdims=True), states], axis=2)
    living, infections = _living(states), states[:, State.INFECTIONS]
    values = {
        "infectious": states[:, State.INFECTIOUS],
        "prevalence": _share(states[:, State.INFECTIOUS], living),
        "daily_infections": np.diff(infections, axis=0, prepend=0).clip(0),
        "infections": infections,
        "deaths": states[:, State.DEATHS],
        "susceptible": states[:, State.SUSCEPTIBLE],
        "exposed": states[:, State.EXPOSED],
        "recovered": states[:, State.RECOVERED],
        "population": living,
        "closed": np.column_stack([(closed @ weights).clip(max=1), closed]),
    }
    places = [("", ""), *((f"_{key}", f"{name}: ") for key, name in zip(network.ids, network.names, strict=True))]
    return {
        measure + suffix: Series(
            Quantity(prefix + label, "share" if measure in ("prevalence", "closed") else "people", brief=label),
            values[measure][:, column].copy(),
            main=not column and measure in _MAIN,
        )
        for column, (suffix, prefix) in enumerate(places)
        for measure, label in MEASURES.items()
    }


def worst_first(inputs: CitiesInputs, summary: dict[str, Figure]) -> list[int]:
    """The cities' positions in their table, by the share of each that is infectious at its peak."""
    peaks = np.array([summary[f"peak_share_{key}"].value for key in inputs.network.ids], np.float64)
    return np.argsort(-peaks, kind="stable").tolist()


def peak_day_cell(day: prose.Value, inputs: CitiesInputs) -> prose.Value:
    return "still rising" if isinstance(day, float) and math.isclose(day, inputs.days) else day


def _table(inputs: CitiesInputs, summary: dict[str, Figure]) -> Table:
    network = inputs.network
    shown = [key for key in BY_CITY if not (inputs.is_paper and key == "days_over_capacity")]

    def cell(measure: str, key: str) -> prose.Value:
        value = summary[f"{measure}_{key}"].value
        if measure == "arrival_day" and value is None:
            return "not reached"
        return peak_day_cell(value, inputs) if measure == "peak_day" else value

    order = worst_first(inputs, summary)
    return Table(
        "Each city, highest share infectious first",
        [Quantity("City", "text"), *(BY_CITY[key] for key in shown)],
        [[network.names[city], *(cell(key, network.ids[city]) for key in shown)] for city in order],
        caption=f"The outbreak arrives when 1 person in {prose.count(1 / ARRIVAL_SHARE)} is infectious. "
        "Infections include reinfections.",
    )
