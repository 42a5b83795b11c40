"""The practical mode against independent reference runs and theory."""

import csv
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from scipy.optimize import brentq

from engine.base.errors import InputError
from engine.models import get_model
from engine.models.cities.inputs import CitiesInputs
from tests.strategies import valid_inputs

MODEL = get_model("cities")
IDS = ("metropolis", "town", "rural")
USUAL_ARRIVAL = (38, 58, 78)
# fmt: off
REFERENCE = {  # peak, peak day, arrival, days over capacity, days closed, infections, deaths
    "no_action": ((1412614, 211621, 192893), (138, 157, 195), USUAL_ARRIVAL, (82, 76, 83), 0, 17239456, 83291),
    "one_off": ((1342622, 205821, 190707), (214, 233, 271), USUAL_ARRIVAL, (78, 77, 82), 60, 14773627, 72876),
    "punctuated": ((930893, 117826, 69603), (171, 201, 261), USUAL_ARRIVAL, (122, 75, 0), 100, 16294333, 78173),
    "triggered": ((124398, 22680, 32555), (96, 118, 161), USUAL_ARRIVAL, 0, (343, 265, 178), 4929145, 24227),
    "travel_only": ((1423232, 209670, 201786), (137, 188, 247), (37, 81, 104), (85, 83, 88), 540, 16881633, 81627),
    "exodus": ((1292891, 208243, 248725), (138, 158, 192), (38, 58, 57), (79, 78, 84), 0, 17059999, 82525),
    "caution": ((221035, 34158, 33964), (150, 171, 215), (38, 58, 79), 0, 0, 10541815, 51662),
}
# fmt: on


def by_city(run, figure):
    return np.array([run.number(f"{figure}_{key}") for key in IDS])


def run_of(**changes):
    return MODEL.simulate(CitiesInputs(**changes))


@pytest.mark.parametrize("preset", REFERENCE)
def test_presets_give_their_reference_outputs(preset):
    run = MODEL.simulate(MODEL.preset(preset))
    peaks, *days, infections, deaths = REFERENCE[preset]
    assert by_city(run, "peak_infectious") == pytest.approx(peaks, rel=1e-3)
    for figure, expected in zip(("peak_day", "arrival_day", "days_over_capacity", "days_closed"), days, strict=True):
        assert np.abs(by_city(run, figure) - expected).max() <= 1, figure
    assert (run.number("infections"), run.number("deaths")) == pytest.approx((infections, deaths), rel=1e-3)


def test_network_r0_open_and_closed():
    run = run_of()
    assert (run.number("r0_network"), run.number("r_closed")) == pytest.approx((2.4678, 0.7476), abs=5e-5)


@pytest.mark.parametrize("multiplier", [0, 1, 100])
def test_travel_does_not_move_r0_when_cities_have_equal_contact(multiplier):
    alike = [row | {"relative_contact": 1} for row in CitiesInputs().stored()["cities"]]
    assert run_of(cities=alike, travel_multiplier=multiplier).number("r0_network") == pytest.approx(2.5)


def test_a_lone_city_obeys_the_final_size_relation():
    city = {"id": "a", "population": 1e7, "initial_exposed": 1}
    run = run_of(cities=[city], travel=[], fatality_share=0, immunity_wanes=False, days=1000)
    attack = brentq(lambda z: 1 - np.exp(-2.5 * z) - z, 0.1, 1)
    assert run.number("infections") == pytest.approx(1e7 * attack, rel=1e-5)


def test_infection_returns_on_time_after_falling_far_below_one_person():
    run = run_of(schedule="one_off", start_day=0, length_days=400, contact_cut=1, travel_multiplier=0, days=900)
    sigma, gamma = 1 / 5.2, 1 / 8
    left = 100 * sigma / (sigma - gamma) * np.exp(-gamma * 400)
    rates, modes = np.linalg.eig([[-sigma, 2.5 * gamma], [sigma, -gamma]])
    regrown = modes @ (np.exp(rates * 500) * np.linalg.solve(modes, [0, left]))
    assert run["infectious"][-1] == pytest.approx(regrown[1], rel=0.02)


@given(valid_inputs(MODEL).filter(lambda inputs: not inputs.is_paper))
def test_the_living_and_the_dead_add_up(inputs):
    run = MODEL.simulate(inputs)
    assert run["population"] + run["deaths"] == pytest.approx(inputs.network.population.sum(), rel=1e-8)


def test_travel_keeps_city_sizes_and_an_exodus_moves_its_share():
    assert run_of(fatality_share=0, travel_multiplier=10)["population_town"] == pytest.approx(2e6)
    run = run_of(fatality_share=0, travel_multiplier=0, exodus_share=0.2, exodus_to="town")
    assert run["population_town"][[50, 60, 540]] == pytest.approx([2e6, 4e6, 4e6])


@pytest.mark.parametrize("preset", ["punctuated", "triggered", "exodus", "fig6"])
def test_a_longer_horizon_leaves_earlier_days_alone(preset):
    short, long = (MODEL.simulate(MODEL.preset(preset).replace(days=days)) for days in (115, 700))
    for key in short.series:
        np.testing.assert_array_equal(short[key], long[key][:116], key)


def test_the_cycle_begins_closed_and_stops_on_its_last_day():
    closed = run_of(schedule="punctuated", start_day=5, closed_days=3, open_days=2, end_day=12)["closed_town"]
    assert np.flatnonzero(closed).tolist() == [5, 6, 7, 10, 11]


def test_a_triggered_city_follows_its_own_cases():
    run = run_of(schedule="triggered", min_days=45)
    closed, share = run["closed_town"].astype(bool), run["prevalence_town"]
    closings, openings = np.flatnonzero(~closed[:-1] & closed[1:]) + 1, np.flatnonzero(closed[:-1] & ~closed[1:]) + 1
    assert len(openings) > 1
    assert (share[~closed] < 0.01).all() and (share[closings] >= 0.01).all() and (share[openings] <= 0.002).all()
    assert (openings - closings[: len(openings)] >= 45).all()


def test_the_order_of_rows_does_not_matter():
    stored = MODEL.preset("triggered").stored()
    ours, turned = run_of(**stored), run_of(**stored | {name: stored[name][::-1] for name in ("cities", "travel")})
    assert by_city(turned, "deaths") == pytest.approx(by_city(ours, "deaths"), rel=1e-7)


@pytest.mark.parametrize(
    ("changes", "name", "cell"),
    [
        ({"travel_multiplier": 400}, "travel_multiplier", None),
        ({"travel": [{"between": "town", "other": "rural", "travellers": 5e6}]}, "travel", None),
        ({"travel": [{"between": "town", "other": "town"}]}, "travel", (0, "other")),
        (
            {"travel": [{"between": "town", "other": "rural"}, {"between": "rural", "other": "town"}]},
            "travel",
            (1, "other"),
        ),
        ({"travel": [{"between": "town", "other": "port"}]}, "travel", (0, "other")),
        ({"cities": [{"id": "a", "population": 1e3, "initial_exposed": 2e3}]}, "cities", (0, "initial_exposed")),
        ({"schedule": "triggered", "trigger_off": 0.01}, "trigger_off", None),
        ({"schedule": "punctuated", "end_day": 79}, "end_day", None),
        ({"exodus_share": 0.1, "exodus_to": "metropolis"}, "exodus_to", None),
    ],
)
def test_bad_input_is_named(changes, name, cell):
    with pytest.raises(InputError) as caught:
        CitiesInputs(**changes)
    assert (caught.value.input, caught.value.row, caught.value.column) == (name, *(cell or (None, None)))


@pytest.fixture(scope="module")
def india(outside_files):
    with (outside_files / "data" / "india_interstate_migration_2011.csv").open(encoding="utf-8") as lines:
        flows = list(csv.DictReader(lines))
    sizes = {flow["origin"]: flow["origin_population"] for flow in flows}
    key = {name: "".join(filter(str.isalpha, name.lower())) for name in sizes}
    travellers = Counter()
    for flow in flows:
        pair = tuple(sorted((key[flow["origin"]], key[flow["destination"]])))
        travellers[pair] += float(flow["migrants_under_1_year"]) / 365 / 2
    assert len(sizes) == 35
    assert travellers["maharashtra", "uttarpradesh"] == pytest.approx(243.22, abs=0.005)
    return CitiesInputs(
        cities=[
            {"id": key[name], "name": name, "population": size, "initial_exposed": 100 * (name == "Maharashtra")}
            for name, size in sizes.items()
        ],
        travel=[{"between": a, "other": b, "travellers": count} for (a, b), count in travellers.items()],
    )


@pytest.mark.parametrize(
    ("multiplier", "arrivals", "peak", "day"),
    [(1, (64, 162, 170), 1.44788e8, 266), (100, (65, 113, 120), 1.48485e8, 214)],
)
def test_the_india_network(india, multiplier, arrivals, peak, day):
    run = MODEL.simulate(india.replace(travel_multiplier=multiplier))
    states = ("maharashtra", "uttarpradesh", "kerala")
    assert [run.number(f"arrival_day_{state}") for state in states] == pytest.approx(arrivals, abs=1)
    assert run.number("peak_infectious") == pytest.approx(peak, rel=1e-3)
    assert run.number("peak_day") == pytest.approx(day, abs=1)


def test_the_slider_reaches_a_thousand_times_the_census_flows(india):
    assert CitiesInputs.travel_multiplier.span(india) == (0, 1000)
    assert MODEL.simulate(india.replace(travel_multiplier=1000)).number("r0_network") == pytest.approx(2.5)
