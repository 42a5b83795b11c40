from datetime import date

import numpy as np
import pytest
from hypothesis import given, settings

from engine.models import get_model
from engine.models.border.inputs import BorderInputs
from engine.models.border.long_run import elimination, peak
from engine.models.border.regions import date_of, in_both
from engine.results.encoding import encode
from engine.results.result import Chart, Contour, Table
from tests.engine.models.reports import blocks_of, report_of, sentence_of
from tests.strategies import valid_inputs

MODEL = get_model("border")


def test_the_answer_gives_the_effect_of_travel():
    assert "travel adds 2,200 deaths in Pakistan and averts" in sentence_of(MODEL.preset("semi1"))
    assert "would add 2,200 deaths in Pakistan" in sentence_of(BorderInputs())
    assert "less than one" in sentence_of(MODEL.preset("pre_pandemic"))


def test_the_answer_is_true_either_way():
    earlier = BorderInputs(lockdown_date_a=date_of(45))
    assert "India has 112,000 fewer deaths than in the baseline, with no change in Pakistan" in sentence_of(earlier)
    assert "India has 112,000 more deaths" in sentence_of(BorderInputs(), earlier)


def test_a_baseline_with_another_horizon_is_compared_over_the_same_days():
    sentence = sentence_of(BorderInputs(end_date=date_of(900)), BorderInputs())
    assert "4 Sep 2021" in sentence
    assert "as many deaths" in sentence


def test_travel_that_starts_too_late_is_pointed_out():
    run = MODEL.simulate(MODEL.preset("semi1").replace(travel_date=date_of(200)))
    assert run.number("deaths_added_b") == 0
    assert "too late" in run.warnings[0]


def test_each_map_point_is_the_r0_of_the_scenario_that_a_click_opens():
    inputs = MODEL.preset("uni1")
    for drawn in blocks_of(report_of(inputs, "r0"), Contour):
        clicked = inputs.replace(**{drawn.x.input: drawn.x.values[3], drawn.y.input: drawn.y.values[20]})
        assert drawn.values[20, 3] == pytest.approx(MODEL.simulate(clicked).number("r0_combined"))


def test_the_scenario_tables():
    contact, travel = (report_of(MODEL.preset("uni2"), name) for name in ("contact", "travel"))
    india = blocks_of(contact, Table)[0].rows[-1][1:4]
    assert india == pytest.approx([592_641, 30.30, 1.10519], rel=1e-3)
    assert travel.summary["deaths_semi2_plus20_b"].value == pytest.approx(41_735, abs=1)
    table = blocks_of(travel, Table)[0]
    opened = MODEL.simulate(BorderInputs(**table.actions[7]))
    assert table.rows[7][4:6] == pytest.approx([opened.number("deaths_b"), opened.number("deaths_added_b")], abs=0.01)


def test_a_lockdown_a_week_earlier():
    assert "112,000 fewer deaths in India and 2,390 fewer" in report_of(BorderInputs(), "lockdown").reading


def test_elimination_is_sought_past_the_horizon_and_follows_the_threshold():
    summary = report_of(MODEL.preset("semi1"), "peak-and-end").summary
    assert summary["elimination_date_b"].value == date(2022, 8, 3)
    assert summary["elimination_delay_b"].value == 65
    laxer = report_of(MODEL.preset("semi1"), "peak-and-end", elimination_threshold=50).summary
    assert laxer["elimination_date_b"].value < date(2022, 8, 3)


@pytest.mark.parametrize(
    ("infections", "expected"),
    [
        ([5, 0.5, 3, 0.9, 0.2], date_of(3)),
        ([0.5, 0.4], date_of(0)),
        ([5, 4, 3], "not reached"),
        ([5, 0.1, 0.2], "not reached"),
        ([5, 1e-9, 2e-9], date_of(1)),
    ],
)
def test_the_rule_for_elimination(infections, expected):
    assert elimination(np.array(infections), 1) == expected


def test_a_peak_at_either_end_is_not_given_a_date():
    days = np.arange(200.0)
    assert [peak(days), peak(200 - days), peak(200 - abs(days - 120))] == [
        "still rising",
        "already falling",
        date_of(120),
    ]


def test_without_installed_series_the_cited_totals_are_marked():
    report = report_of(BorderInputs(), "reported")
    assert blocks_of(report, Chart)[0].lines[1].y.tolist() == [157_248, 349_186, 440_533]
    gaps = [report.summary[f"excess_2021_06_06_{letter}"].value for letter in "ab"]
    assert gaps == pytest.approx([-232, -25], abs=1)
    assert "download" in report.blocks[-1].text


def test_installed_series_are_drawn_only_beside_the_real_country(tmp_path, monkeypatch):
    rows = [f"{date_of(day)},{name},{1000 + 3 * day}" for name in ("India", "Pakistan") for day in range(-9, 190)]
    (tmp_path / "india_pakistan_daily.csv").write_text("\n".join(["date,region,deaths", *rows]))
    monkeypatch.setenv("EPIROUTE_DATA_DIR", str(tmp_path))
    india, elsewhere = blocks_of(report_of(BorderInputs(population_b=5e7), "over-time"), Chart)[:2]
    assert india.lines[-1].y == pytest.approx(3)
    assert "reported" not in [line.style for line in elsewhere.lines]


def test_india_runs_up_to_7800_above_its_reports(reported_series):
    model, reports = blocks_of(report_of(BorderInputs(), "reported"), Chart)[0].lines
    assert (model.y - reports.y)[:98].max() == pytest.approx(7_800, abs=50)


@settings(max_examples=8)
@given(inputs=valid_inputs(MODEL))
def test_any_scenario_has_its_long_run(inputs):
    report = report_of(inputs.replace(**in_both("contact_change", 0.3)), "peak-and-end")
    assert encode(report)
    assert all((line.y[~np.isnan(line.y)] > 0).all() for chart in blocks_of(report, Chart) for line in chart.lines)


def test_no_change_is_not_worded_as_no_more_deaths():
    too_late = BorderInputs(contact_change_date="2022-01-01")
    assert report_of(too_late, "contact").reading.count("no change in deaths") == 2


def test_a_map_gives_the_least_travel_on_its_axis_and_not_zero():
    assert "“Time abroad, India” at 0.0001% " in report_of(BorderInputs(), "contour", points=5).reading
