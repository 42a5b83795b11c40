import numpy as np
import pytest
from hypothesis import given, settings

from engine.models import get_model
from engine.models.airborne import equations, long_run
from engine.models.airborne.inputs import AirborneInputs
from engine.models.airborne.rates import parts
from engine.results.result import Contour
from tests.engine.models.reports import report_of, values_of
from tests.published import reference_rows
from tests.strategies import valid_inputs

MODEL = get_model("airborne")
REFERENCE = {row["id"]: float(row["reference"]) for row in reference_rows("airborne")}


@pytest.mark.parametrize(
    ("district", "four_parts", "r0", "air_share", "control"),
    [
        ("bangalore", [1.00934, 0.01815, 1.41272, 0.00012], 2.4403, 0.58, 0.1058),
        ("chennai", [0.92290, 0.00677, 0.37641, 0.72905], 2.0351, 0.54, 0.0882),
    ],
)
def test_r0_and_its_parts(district, four_parts, r0, air_share, control):
    found = report_of(AirborneInputs(district=district), "routes")
    keys = [f"r0_{route}_{case}" for route in ("contact", "air") for case in ("undetected", "detected")]
    assert values_of(found, *keys) == pytest.approx(four_parts, abs=1e-5)
    assert values_of(found, "r0", "r_control") == pytest.approx([r0, control], abs=1e-4)
    assert f"{air_share:.0%} of them through the air" in found.reading


def test_arrivals_leave_no_control_number_and_no_transmission_no_air_share():
    assert values_of(report_of(AirborneInputs(infected_arrivals=1), "routes"), "r_control") == [None]
    assert values_of(report_of(AirborneInputs(contact_rate=0, air_rate=0), "routes"), "air_share") == [None]


def test_the_example_districts_threshold():
    found = report_of(AirborneInputs(district="fig2"), "long-run")
    assert values_of(found, "threshold_contact_rate") == pytest.approx([0.234526], abs=1e-6)
    assert parts(AirborneInputs(district="fig2")) == pytest.approx([1.24755, 0.01294, 0, 0.01460], abs=1e-5)
    assert "stays for good" in found.reading
    assert "dies out" in report_of(AirborneInputs(district="fig2", contact_rate=0.15), "long-run").reading


def test_air_alone_keeps_both_districts_above_the_threshold():
    for district in ("bangalore", "chennai"):
        assert values_of(report_of(AirborneInputs(district=district), "long-run"), "threshold_contact_rate") == [None]


@given(valid_inputs(MODEL))
def test_the_threshold_diagram_rises_from_zero_at_one(inputs):
    line = long_run.long_run(MODEL.case(inputs), None).blocks[0].lines[0]
    assert line.y[line.x <= 1] == pytest.approx(0, abs=1e-3)
    assert (line.y[line.x > 1.001] > 0).all()
    assert (np.diff(line.y) > -1e-3).all()


@given(valid_inputs(MODEL))
def test_nothing_moves_in_the_long_run_state(inputs):
    state = long_run.settled(inputs)
    rows, parameters = equations.start_and_parameters([inputs])
    people = [state[key] for key in ("susceptible", "exposed", "undetected", "detected", "in_hospital", "recovered")]
    rows[: equations.State.DEATHS, 0] = *people, 0, state["virus"]
    parameters[equations.IN_FORCE : equations.CHOSEN, 0] = 0, 0, 1, 0, 0, 0  # no measures
    change = np.empty_like(rows)
    equations.SYSTEM.derivative(0.0, rows, parameters, np.zeros(0, np.int64), change)
    assert change[: equations.State.DEATHS, 0] == pytest.approx(0, abs=1e-6 * max(state["exposed"], 1))
    assert (state["exposed"] > 0) == (sum(parts(inputs)) > 1)


def test_the_bifurcation_coefficients_give_the_slope_of_the_branch():
    example = AirborneInputs(district="fig2")
    critical = long_run.threshold(example)
    a, b = long_run.bifurcation(example, critical)
    slope = long_run.settled(example.replace(contact_rate=critical + 1e-7))["exposed"] / 1e-7
    assert slope == pytest.approx(-2 * b / a, rel=1e-4)


@pytest.mark.parametrize("district", ["bangalore", "chennai"])
def test_the_strategies_tab_is_table_4(district):
    found = report_of(AirborneInputs(district=district), "strategies")
    cuts = {key: figure.value for key, figure in found.summary.items() if key.startswith("hospital")}
    assert len(cuts) == 14
    for key, cut in cuts.items():
        name = key.partition("strategy-")[2].replace("-", "_imports")
        assert cut == pytest.approx(REFERENCE[f"t4_s{name}_{district}_hospital"], abs=0.01)
    assert "II-b" in found.reading


def test_the_single_measures_are_table_3_with_both_labels():
    table = report_of(AirborneInputs(), "strategies", compared="single").blocks[0]
    expected = {cut for key, cut in REFERENCE.items() if key.startswith("t3_") and key.endswith("bangalore_hospital")}
    assert sorted(row[1] for row in table.rows) == pytest.approx(sorted(expected), abs=0.01)
    assert "Vaccinate 0.5% of the recovered a day (printed as 1%)" in [row[0] for row in table.rows]


@pytest.mark.parametrize("compared", ["strategies", "single"])
def test_opening_a_row_gives_its_figures(compared):
    here = {"mask_type": "n95", "infected_arrivals": 50, "measures_start": "2021-05-01"}
    table = report_of(AirborneInputs(**here), "strategies", compared=compared).blocks[0]
    for row, changes in zip(table.rows, table.actions, strict=True):
        opened = MODEL.simulate(AirborneInputs(**here | changes))
        assert opened.number("hospital_reduction_pct") == pytest.approx(row[1], abs=1e-3)


def test_the_four_maps_fall_along_every_lever_and_rise_with_arrivals():
    found = report_of(AirborneInputs(), "hospital-maps")
    for panel, drawn in zip("abcd", found.blocks, strict=True):
        assert drawn.values[-1, -1] == pytest.approx(REFERENCE[f"contour_{panel}_bangalore"], abs=0.5)
        assert (np.diff(drawn.values, axis=1) < 0).all()
        assert ((np.diff(drawn.values, axis=0) > 0) == (drawn.y.input == "infected_arrivals")).all()
    assert "1,420" in found.reading


def test_the_r_map_follows_the_mask_formula():
    drawn = next(block for block in report_of(AirborneInputs(), "r-map").blocks if isinstance(block, Contour))
    np.testing.assert_allclose(drawn.values, 2.4403 * (1 - np.outer(drawn.y.values, drawn.x.values)), rtol=1e-4)
    assert drawn.threshold.at == 1


@pytest.mark.parametrize(
    ("inputs", "told"),
    [
        ({}, "From 1 Nov 2021 to 31 Jan 2022, patients spend 4,840 days in hospital"),
        ({"mask_type": "surgical"}, "hospital load falls by 10.9% and the case load falls by 11.6%"),
        ({"infected_arrivals": 10}, "hospital load rises by 14.4% and the case load rises by 14.2%"),
        ({"treatment_speedup": 1.3}, "hospital load falls by 22.6% and the case load does not change"),
        ({"mask_compliance": 0.2, "mask_efficacy": 0.05}, "hospital load does not change"),
        ({"spread_multiplier": 0.3, "infected_arrivals": 5}, "person-days"),
    ],
)
def test_the_answer_is_true_whichever_way_things_move(inputs, told):
    assert told in MODEL.answer(MODEL.case(AirborneInputs(**inputs))).sentence


def test_the_main_view_says_when_measures_come_after_the_peak_or_the_peak_is_yet_to_come():
    assert "27,100 on 24 May 2021, before the measures start" in report_of(AirborneInputs(), "over-time").reading
    assert (
        "still rising"
        in report_of(AirborneInputs(measures_start="2021-02-01", end_date="2021-04-01"), "over-time").reading
    )


def test_the_main_view_names_no_peak_when_nobody_is_ill():
    assert (
        "below one person"
        in report_of(AirborneInputs(spread_multiplier=0.3, seed_multiplier=1e-4), "over-time").reading
    )


def test_the_vaccination_hint_gives_people_a_day():
    assert "about 170,000 people" in AirborneInputs.vaccination_rate.hint(AirborneInputs(vaccination_rate=0.05))


@settings(max_examples=6)
@given(valid_inputs(MODEL))
def test_the_r_map_has_a_value_everywhere_for_any_scenario(inputs):
    analysis = MODEL.analysis("r-map")
    assert (analysis.compute(MODEL.case(inputs), analysis.options(inputs)).blocks[0].values >= 0).all()
