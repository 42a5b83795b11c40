import math
from datetime import date

import pytest
from hypothesis import given, settings

import engine
from engine.base.errors import CannotComputeError
from engine.models import get_model
from engine.models.repatriation.inputs import RepatriationInputs, for_all_homes
from engine.models.repatriation.tables import HOMES
from engine.results.result import Note
from engine.runtime import service
from engine.scenarios.scenario import Scenario
from tests.engine.models.reports import report_of, sentence_of
from tests.strategies import valid_inputs

MODEL = get_model("repatriation")


def by_home(found, key):
    return [found.summary[home.key(key)].value for home in HOMES]


def answer(**changes):
    return service.answer(Scenario(MODEL, RepatriationInputs(**changes)))


@pytest.mark.parametrize(
    ("changes", "phrase"),
    [
        ({}, "takes 12 days with 337 trains and 3,270 buses, and adds 19,500 confirmed cases by 31 May."),
        ({"train_capacity": 1700}, "as in the baseline"),
        ({"arrival_detection": 0.5}, "fewer than the baseline"),
        ({"daily_arrivals_up": 200_000}, "more than the baseline"),
        (for_all_homes("total_workers", 0), "no trains or buses are needed"),
    ],
)
def test_the_answer_is_true_whichever_way_cases_move(changes, phrase):
    assert phrase in answer(**changes).sentence


def test_each_warning_is_given_once():
    bihar, waiting = answer(rate_set="printed", daily_arrivals_up=20_000).warnings
    assert bihar.startswith("Bihar")
    assert waiting.startswith("629,000 workers are still waiting on 31 May")  # 1,169,000 less 27 days of 20,000


def test_the_fleet_by_state():
    table = report_of(RepatriationInputs(), "fleet").blocks[0]
    first_row = dict(zip((column.label for column in table.columns), table.rows[0], strict=True))
    assert [first_row[label] for label in ("Trains", "Buses", "Workers", "Days needed")] == [106, 890, 1_169_000, 12]


def test_the_fleet_is_set_against_the_cited_supply():
    assert "37 trains short" in report_of(RepatriationInputs(), "fleet").blocks[-1].text
    assert "covers this plan" in report_of(RepatriationInputs(train_capacity=1700), "fleet").blocks[-1].text


@pytest.mark.parametrize(
    ("pace", "expected"), [(20_000, [1921, 2559, 6123]), (50_000, [3719, 5930, 6976]), (100_000, [4138, 6875, 7504])]
)
def test_going_slowly_mostly_postpones_cases(pace, expected):
    found = report_of(RepatriationInputs(daily_arrivals_up=pace), "pace")
    assert [figure.value for figure in found.summary.values()] == pytest.approx(expected, rel=1e-3)
    assert next(row[-3:] for row in found.blocks[-1].rows if row[0] == pace) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("pace", "opening", "flagged"), [(100_000, "Halving", False), (20_000, "Doubling", False), (5000, "Doubling", True)]
)
def test_a_pace_that_leaves_workers_uncounted_is_avoided_or_flagged(pace, opening, flagged):
    reading = report_of(RepatriationInputs(daily_arrivals_up=pace), "pace").reading
    assert (reading.split()[0], "not counted" in reading) == (opening, flagged)


@pytest.mark.parametrize("name", ["pace", "scenarios", "reality-check"])
def test_an_analysis_asked_for_on_its_own_keeps_the_warning_about_bihar(name):
    assert (
        engine.analyse(engine.Scenario.from_link("/repatriation?rate_set=printed"), name)
        .warnings[0]
        .startswith("Bihar")
    )


def test_a_state_with_no_workers_has_no_pace_to_vary():
    with pytest.raises(CannotComputeError, match="No workers are bound for Bihar"):
        report_of(RepatriationInputs(total_workers_br=0), "pace", state="br")


@pytest.mark.parametrize(("pace", "expected"), [("20000", [1333, 2257, 3183]), ("own", [2498, 4812, 7491])])
def test_quartiles_of_the_108_scenarios(pace, expected):
    summary = report_of(RepatriationInputs(), "scenarios", band_pace=pace).summary
    found = [summary[f"{name}_up"].value for name in ("lower_quartile", "median", "upper_quartile")]
    assert found == pytest.approx(expected, rel=1e-3)


def test_the_scenarios_follow_the_workers_entered():
    summary = report_of(RepatriationInputs(total_workers_up=0), "scenarios").summary
    assert summary["upper_quartile_up"].value == 0 < summary["lower_quartile_br"].value


def test_the_reality_check_stops_on_31_may_and_needs_no_installed_series():
    found = report_of(RepatriationInputs(end_date=date(2020, 7, 31)), "reality-check")
    assert by_home(found, "least_extra_confirmed") == pytest.approx([640, 408, 525, 921, 280], rel=2e-3)
    assert by_home(found, "most_extra_confirmed") == pytest.approx([20_077, 9710, 9108, 16_614, 3989], rel=1e-3)
    assert "Bihar and Rajasthan; too high for Madhya Pradesh; too low for Maharashtra" in found.reading
    assert "epiroute data download" in found.blocks[-1].text


def test_installed_series_are_drawn_as_dots_that_end_on_the_cited_totals(reported_series):
    blocks = report_of(RepatriationInputs(), "over-time", show="confirmed").blocks
    dots = [chart.lines[-1] for chart in blocks[:5]]
    assert all(line.style == "reported" and len(line.y) > 60 for line in dots)
    assert [line.y[-1] for line in dots] == [8075, 3807, 8831, 8089, 67_655]
    assert not any("download" in block.text for block in blocks if isinstance(block, Note))


@settings(max_examples=8)
@given(valid_inputs(MODEL))
def test_the_heavier_tabs_hold_only_finite_numbers_for_any_scenario(inputs):
    for name in ("scenarios", "reality-check"):
        found = report_of(inputs, name)
        assert all(math.isfinite(figure.value) for figure in found.summary.values())
        assert "–" not in found.reading


def test_the_population_forecast_names_the_rows_that_do_not_follow():
    reading = report_of(RepatriationInputs(), "population").reading
    assert "India (1,380 million, printed 1,568) and Bihar (126.1 million, printed 125.7)" in reading


def test_an_epidemic_that_arrivals_make_smaller_is_not_said_to_add_a_negative_number():
    burning_out = {"rate_set": "unrounded", "shielding_loss_br": 0.03, "transmission_br": 0.6, "onset_rate_br": 1}
    only_bihar = for_all_homes("total_workers", 0) | {"total_workers_br": 845_000}
    inputs = RepatriationInputs(
        **burning_out, **only_bihar, risk_multiplier=1000, asymptomatic_ratio=4.5, end_date="2020-07-31"
    )
    assert MODEL.simulate(inputs).number("extra_confirmed") < -1
    assert "fewer confirmed cases than no return by 31 Jul" in sentence_of(inputs)


def test_with_no_workers_no_state_is_said_to_have_the_most_cases():
    assert "no state has" in report_of(RepatriationInputs(**for_all_homes("total_workers", 0)), "scenarios").reading
