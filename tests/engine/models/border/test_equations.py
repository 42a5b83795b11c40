from datetime import date

import numpy as np
import pytest
from hypothesis import given

from engine.base.errors import InputError
from engine.models import get_model
from engine.models.border.equations import State, course
from engine.models.border.inputs import CARE, SPREAD, BorderInputs
from engine.models.border.regions import INDIA, PAKISTAN, REGIONS, date_of, in_both
from engine.models.border.reproduction import parts, r0_combined
from tests.strategies import valid_inputs

MODEL = get_model("border")


def run_of(preset="closed", **changes):
    return MODEL.simulate(MODEL.preset(preset).replace(**changes))


def test_the_state_on_6_june():
    states = course([BorderInputs()], 97).states[-1, :, :, 0]
    expected = [[232_236, 121_188, 405_448, 135_415, 32_231, 348_954], [2_727, 1_415, 1_277, 1_560, 4_760, 21_298]]
    assert states[:, [*range(State.EXPOSED, State.HOSPITAL + 1), State.DEATHS]] == pytest.approx(
        np.array(expected), abs=1
    )


@pytest.mark.parametrize(("day", "india", "pakistan"), [(45, 342_810, 21_701), (59, 630_611, 26_939)])
def test_a_lockdown_date_moves_only_transmission(day, india, pakistan):
    run = run_of(**in_both("lockdown_date", date_of(day)))
    assert [run.number("deaths_a"), run.number("deaths_b")] == pytest.approx([india, pakistan], abs=1)


@pytest.mark.parametrize(("preset", "avoiding", "fearless"), [("uni2", 24_116, 24_921), ("semi1", 26_297, 27_052)])
def test_avoidance_spares_pakistan(preset, avoiding, fearless):
    assert run_of(preset).number("deaths_b") == pytest.approx(avoiding, abs=1)
    assert run_of(preset, avoidance=False).number("deaths_b") == pytest.approx(fearless, abs=1)


def test_pakistanis_make_little_of_their_set_travel():
    made = run_of("semi1")["time_abroad_b"] / 0.01
    assert not made[:97].any()
    assert [made[97], made[187]] == pytest.approx([0.02, 0.08], abs=0.01)
    assert run_of("uni1")["time_abroad_a"][97:].min() > 0.009


def test_ordinary_travel_adds_under_one_death():
    assert 0 < run_of("pre_pandemic").number("deaths_added_b") < 1


def test_the_rates_jump_on_22_april():
    run = run_of()
    assert run["daily_deaths_a"][51:53] == pytest.approx([1_886, 3_590], abs=1)
    assert run.summary["peak_deaths_date_a"].value == date(2021, 5, 5)


@pytest.mark.parametrize(
    ("region", "period", "expected"),
    [
        (INDIA, "before", (0.7891, 0.7107, 0.2951, 0.0406)),
        (INDIA, "during", (0.2940, 0.3463, 0.1403, 0.0089)),
        (PAKISTAN, "before", (0.3951, 0.1316, 0.2758, 0.6536)),
        (PAKISTAN, "during", (0.2240, 0.1740, 0.2504, 0.1532)),
    ],
)
def test_the_parts_of_r0(region, period, expected):
    assert parts(BorderInputs(), region, period) == pytest.approx(expected, abs=5.1e-5)


@pytest.mark.parametrize(("scale", "grows"), [(0.98, False), (1.02, True)])
def test_combined_r0_is_the_threshold_of_the_equations(scale, grows):
    inputs = BorderInputs(
        time_abroad_a=0.2, time_abroad_b=0.6, contact_change_a=-0.3, contact_change_b=0.3, avoidance=False,
        **in_both("initial_recovered", 0), **in_both("initial_exposed", 1), **in_both("initial_symptomatic", 0),
    )  # fmt: skip
    factor = scale / float(r0_combined(inputs))
    rates = [region.key(f"{rate}_during") for region in REGIONS for rate in SPREAD]
    scaled = inputs.replace(**{name: factor * getattr(inputs, name) for name in rates})
    daily = course([scaled], 600).daily_infections[:, 0, 0]
    assert (daily[600] > daily[500]) == grows


@given(inputs=valid_inputs(MODEL))
def test_people_are_conserved(inputs):
    states = course([inputs], inputs.days).states[..., 0]
    for region in REGIONS:
        own, population = states[:, region.index], region.of(inputs, "population")
        everyone = population + region.of(inputs, "initial_deaths")
        assert own[:, : State.INFECTIONS].sum(axis=1) == pytest.approx(everyone, rel=1e-9)
        assert own[:, State.SUSCEPTIBLE] + own[:, State.INFECTIONS] == pytest.approx(
            own[0, State.SUSCEPTIBLE], abs=1e-9 * population
        )


def test_a_closed_border_makes_the_regions_independent():
    changed = run_of(contact_change_a=0.5, lockdown_date_a=date_of(80))
    assert changed["deaths_b"] == pytest.approx(run_of()["deaths_b"], rel=1e-7)
    assert not changed["deaths_added_b"].any()


def test_swapping_the_regions_swaps_the_results():
    inputs = BorderInputs(time_abroad_a=0.03, time_abroad_b=0.1, contact_change_a=0.2, lockdown_date_b=date_of(40))
    stems = [name[:-2] for name in inputs.fields if name.endswith("_a")]
    assert len(stems) > 2 * len((*SPREAD, *CARE))
    swapped = inputs.replace(**{r.key(stem): r.neighbour.of(inputs, stem) for stem in stems for r in REGIONS})
    run, mirror = MODEL.simulate(inputs), MODEL.simulate(swapped)
    assert mirror["deaths_a"] == pytest.approx(run["deaths_b"], rel=1e-7)
    assert mirror.number("r0_combined") == pytest.approx(run.number("r0_combined"))


def test_a_longer_horizon_leaves_earlier_days_as_they_were():
    short, long = run_of("semi2"), run_of("semi2", end_date=date_of(2600))
    for key in short.series:
        assert np.array_equal(short[key], long[key][: len(short.time)]), key


def test_an_empty_region_gives_no_nan():
    everyone_ill = {"population_b": 1e4, "initial_recovered_b": 0, "initial_exposed_b": 0, "initial_symptomatic_b": 1e4}
    run = run_of("uni2", end_date=date_of(2600), time_abroad_b=0.99, **everyone_ill)
    assert all(np.isfinite(series.values).all() for series in run.series.values())


@pytest.mark.parametrize(
    "changes",
    [{"population_b": 500_000}, {"initial_exposed_a": 1.38e9}, {"time_abroad_a": 1}, {"end_date": "2021-02-01"}],
)
def test_an_impossible_input_is_named(changes):
    with pytest.raises(InputError) as refusal:
        BorderInputs(**changes)
    assert [refusal.value.input] == list(changes)
