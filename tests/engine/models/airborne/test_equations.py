from datetime import date, timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import simpson

from engine.base.errors import InputError
from engine.models import get_model
from engine.models.airborne import equations
from engine.models.airborne.equations import State
from engine.models.airborne.inputs import DAY_ZERO, AirborneInputs
from engine.models.airborne.rates import in_effect, parts
from tests.strategies import valid_inputs

MODEL = get_model("airborne")


def run(**inputs):
    return MODEL.simulate(AirborneInputs(**inputs))


def test_surgical_masks_cut_bangalores_hospital_load_by_10_87_per_cent():
    masked = run(mask_type="surgical")
    assert round(masked.number("hospital_reduction_pct"), 2) == 10.87
    assert round(masked.number("notified_reduction_pct"), 2) == 11.63


@pytest.mark.parametrize(
    ("district", "r_effective", "below_one", "totals", "peak", "peak_day"),
    [
        ("bangalore", [1.994, 0.750, 0.868], 127, [7075.5, 4843.4, 9901], 27096, 128),
        ("chennai", [1.684, 0.746, 0.812], 134, [4113.8, 5129.7, 3454], 12355, 133),
    ],
)
def test_the_baseline(district, r_effective, below_one, totals, peak, peak_day):
    baseline = run(district=district)
    assert baseline["r_effective"][[0, 288, 380]] == pytest.approx(r_effective, abs=1e-3)
    keys = "notified_person_days", "hospital_person_days", "deaths", "peak_hospital"
    assert [baseline.number(key) for key in keys] == pytest.approx([*totals, peak], rel=1e-3)
    assert baseline.summary["r_below_one_date"].value == DAY_ZERO + timedelta(below_one)
    assert baseline.summary["peak_hospital_date"].value == DAY_ZERO + timedelta(peak_day)


@pytest.mark.parametrize(("district", "deaths", "cut"), [("bangalore", 4085, 60.33), ("chennai", 957, 75.10)])
def test_measures_before_the_spring_wave(district, deaths, cut):
    spring = run(district=district, **MODEL.presets["spring"].changes)
    assert [spring.number("deaths"), spring.number("hospital_reduction_pct")] == pytest.approx([deaths, cut], rel=1e-3)


@given(valid_inputs(MODEL))
def test_people_are_conserved(inputs):
    """What the compartments gain is births and arrivals, less deaths of every kind."""
    states = equations.trajectories([inputs])[:, :, 0]
    living = states[:, : State.PROTECTED + 1].sum(axis=1)
    born = inputs.turnover * (inputs.population * inputs.days - simpson(living))
    arrived = inputs.infected_arrivals * (inputs.days - inputs.switch_day)
    assert living[-1] == pytest.approx(living[0] + born + arrived - states[-1, State.DEATHS], rel=1e-6)
    assert states.min() > -1e-6


@given(valid_inputs(MODEL))
def test_levers_left_at_the_baseline_change_nothing_at_all(inputs):
    unchanged = MODEL.simulate(MODEL.baseline(inputs))
    assert unchanged.number("deaths_averted") == 0
    assert unchanged.summary["hospital_reduction_pct"].value in (0, None)


@given(valid_inputs(MODEL))
def test_a_longer_horizon_leaves_earlier_days_as_they_were(inputs):
    short, long = MODEL.simulate(inputs), MODEL.simulate(inputs.replace(end_date=AirborneInputs.end_date.allowed[1]))
    for key, series in short.series.items():
        np.testing.assert_allclose(long[key][: len(short.time)], series.values, rtol=1e-9, atol=1e-9, err_msg=key)


def test_measures_first_show_on_their_start_date():
    masked, plain = (run(measures_start="2021-04-01", mask_compliance=share)["exposed"] for share in (1, 0.1))
    first = (date(2021, 4, 1) - DAY_ZERO).days
    np.testing.assert_allclose(masked[:first], plain[:first], rtol=1e-6)
    assert masked[first] < 0.99 * plain[first]


def test_only_the_product_of_the_two_mask_levers_matters():
    one, other = run(mask_compliance=0.8, mask_efficacy=0.3), run(mask_compliance=0.4, mask_efficacy=0.6)
    np.testing.assert_allclose(one["in_hospital"], other["in_hospital"], rtol=1e-9)


def test_daily_counts_start_with_the_rate_and_add_up_to_the_totals():
    baseline = run()
    assert baseline["daily_deaths"][0] == pytest.approx(0.0017 * 282 + 0.0028 * 10)
    assert baseline["daily_cases"][0] == pytest.approx(0.2 * 0.2 * 121)
    assert baseline["daily_deaths"][1:].sum() == pytest.approx(baseline.number("deaths"))
    infected = baseline["infections_by_air"] + baseline["infections_by_contact"] + 121 - baseline["exposed"]
    assert baseline["daily_cases"][1:].sum() == pytest.approx(0.2 * infected[-1], rel=1e-3)


@given(valid_inputs(MODEL))
def test_r0_is_the_largest_eigenvalue_of_the_next_generation_matrix(inputs):
    x = in_effect(inputs)
    new = np.zeros((4, 4))  # exposed, undetected, detected, virus
    new[0, 1:] = x.contact_rate, x.detected_contact * x.contact_rate, x.air_rate * x.population
    leaving = [x.onset_rate, x.admission_undetected + x.recovery_undetected]
    leaving += [x.admission_detected + x.recovery_detected + x.death_detected]
    moves = np.diag([*np.add(leaving, x.turnover), x.air_clearance])
    moves[1:3, 0] = -x.onset_rate * np.array([1 - x.detected_share, x.detected_share])
    moves[3, 1:3] = -x.shedding_undetected, -x.shedding_detected
    assert sum(parts(inputs)) == pytest.approx(abs(np.linalg.eigvals(new @ np.linalg.inv(moves))).max())


@given(st.floats(0, 1))
def test_setting_the_air_share_keeps_r0(share):
    routes = parts(AirborneInputs(set_air_share=True, air_share=share))
    assert [sum(routes), routes.air] == pytest.approx([2.4403, 2.4403 * share], abs=1e-4)


def test_there_is_no_percentage_of_less_than_one_person_day():
    assert run(spread_multiplier=0.3, infected_arrivals=5).summary["hospital_reduction_pct"].value is None


def test_more_people_at_the_start_than_the_population_is_flagged():
    assert "more than the population" in run(population=1e5, seed_multiplier=1000).warnings[0]
    assert not run(susceptible_share=0.99, protected_share=0.01).warnings


def test_a_batch_may_mix_districts_start_dates_and_horizons():
    runs = [
        AirborneInputs(district=district, mask_compliance=0.6, measures_start=start, end_date=end)
        for district in ("bangalore", "chennai")
        for start in ("2021-01-17", "2021-05-05")
        for end in ("2021-06-01", "2023-01-01")
    ]
    batch = MODEL.outcomes(runs)
    for key in MODEL.outputs:
        assert batch[key] == pytest.approx([MODEL.simulate(inputs).number(key) for inputs in runs], rel=1e-4), key


@pytest.mark.parametrize(
    ("inputs", "named"),
    [
        ({"measures_start": "2022-01-25"}, "measures_start"),
        ({"protected_share": 0.31}, "protected_share"),
        ({"set_air_share": True, "shedding_undetected": 0, "shedding_detected": 0}, "set_air_share"),
    ],
)
def test_a_broken_rule_names_its_input(inputs, named):
    with pytest.raises(InputError, match=named):
        AirborneInputs(**inputs)
